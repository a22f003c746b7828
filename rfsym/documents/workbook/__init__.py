"""The appendix as a live workbook, whose cell formulas are generated from the catalogue and the routes' chains."""

from rfsym.assess.headroom import Headroom
from rfsym.assess.results import DeviceResult
from rfsym.documents.workbook.book import written
from rfsym.documents.workbook.pages import laid_out
from rfsym.documents.workbook.stored import changed_inputs, record_in, store

__all__ = ["changed_inputs", "record_in", "workbook"]


def workbook(result: DeviceResult, record: bytes, room: Headroom) -> bytes:
    book = laid_out(result, room)
    store(book, record)
    return written(book, result.device.name, result.device.appendix.paper)
