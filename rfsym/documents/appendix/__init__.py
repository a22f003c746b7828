"""The calculation appendix of an assessed device, in every format."""

import json
from dataclasses import replace
from functools import lru_cache

from rfsym.assess.headroom import headroom as headroom_of
from rfsym.assess.results import DeviceResult
from rfsym.documents import writers
from rfsym.documents.model import Rendered
from rfsym.documents.options import Options
from rfsym.documents.record import record

ENDINGS = (*writers.ENDINGS, ".xlsx", ".json")
_WITHOUT_RECORD = (".tex", ".md")

# Several formats of one result are written in a row, and finding the headroom takes longer than writing any of them.
_headroom = lru_cache(maxsize=1)(headroom_of)


def render(result: DeviceResult, ending: str, options: Options) -> Rendered:
    room = _headroom(result)
    if ending == ".json":
        return Rendered((json.dumps(record(result, options, room), indent=1, allow_nan=False) + "\n").encode())
    carried = b"" if ending in _WITHOUT_RECORD else _carried(result, options)
    if ending == ".xlsx":
        from rfsym.documents.workbook import workbook

        return Rendered(workbook(result, carried, room))
    from rfsym.documents.appendix.outline import appendix

    document = appendix(result, room, options, carries_record=bool(carried))
    return writers.write(replace(document, record=carried), ending, options)


def _carried(result: DeviceResult, options: Options) -> bytes:
    return json.dumps(record(result, options), separators=(",", ":"), allow_nan=False).encode()


def notebook_html(result: DeviceResult) -> str:
    """The verdict and the calculations, for Jupyter."""
    from rfsym.documents.appendix.outline import calculations
    from rfsym.documents.writers.html import fragment

    return fragment(calculations(result))
