"""The appendix as a live workbook, whose cell formulas are generated from the catalogue and the routes' chains."""

from collections.abc import Callable

from rfsym.assess.assessment import DeviceResult
from rfsym.assess.headroom import Headroom
from rfsym.documents.workbook.book import written
from rfsym.documents.workbook.cells import Book
from rfsym.documents.workbook.pages import laid_out
from rfsym.documents.workbook.stored import changed_inputs, record_in, store

__all__ = ["changed_inputs", "laid_out", "record_in", "workbook"]


def workbook(result: DeviceResult, record: Callable[[Book], bytes], room: Headroom) -> bytes:
    """`record` gives the record for the sheets as they are laid out."""
    book = laid_out(result, room)
    store(book, record(book))
    return written(book, result.device.name, result.device.appendix.paper)
