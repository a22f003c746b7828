"""The calculation appendix of an assessed device, in every format."""

import json
from dataclasses import replace
from functools import lru_cache

from rfsym.assess.assessment import DeviceResult
from rfsym.assess.headroom import headroom as headroom_of
from rfsym.documents import writers
from rfsym.documents.model import Document, Rendered
from rfsym.documents.options import Options
from rfsym.documents.pages.transcript import packed, transcribe
from rfsym.documents.record import record

ENDINGS = (*writers.ENDINGS, ".xlsx", ".json")
_WITHOUT_RECORD = (".tex", ".md")

# Several formats of one result are written in a row, and finding the headroom takes longer than writing any of them.
_headroom = lru_cache(maxsize=1)(headroom_of)


def render(result: DeviceResult, ending: str, options: Options) -> Rendered:
    room = _headroom(result)
    if ending == ".json":
        return Rendered((json.dumps(record(result, options, room=room), indent=1, allow_nan=False) + "\n").encode())
    if ending == ".xlsx":
        from rfsym.documents.pages.workbook import transcribe as cells_of
        from rfsym.documents.workbook import workbook

        return Rendered(workbook(result, lambda book: _carried(result, options, cells_of(book)), room))
    document = _document(result, options, carries_record=ending not in _WITHOUT_RECORD)
    carried = b"" if ending in _WITHOUT_RECORD else _carried(result, options, transcribe(document))
    return writers.write(replace(document, record=carried), ending, options)


def transcript(result: DeviceResult, ending: str, options: Options) -> object:
    """What the pages say, without writing them."""
    if ending == ".xlsx":
        from rfsym.documents.pages.workbook import transcribe as cells_of
        from rfsym.documents.workbook import laid_out

        return cells_of(laid_out(result, _headroom(result)))
    return transcribe(_document(result, options, carries_record=True))


def _document(result: DeviceResult, options: Options, *, carries_record: bool) -> Document:
    from rfsym.documents.appendix.outline import appendix

    return appendix(result, _headroom(result), options, carries_record=carries_record)


def _carried(result: DeviceResult, options: Options, pages: object) -> bytes:
    return json.dumps(record(result, options, pages=packed(pages)), separators=(",", ":"), allow_nan=False).encode()


def notebook_html(result: DeviceResult) -> str:
    """The verdict and the calculations, for Jupyter."""
    from rfsym.documents.appendix.outline import calculations
    from rfsym.documents.writers.html import fragment

    return fragment(calculations(result))
