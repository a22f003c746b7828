"""The record inside a workbook, and what has been changed since it was written."""

import base64
import io
import math
import warnings
import zlib
from typing import Any

from rfsym.assess.device.table.sheets import RECORD_MARK, letters, opened
from rfsym.assess.results import DeviceResult
from rfsym.documents.workbook import inputs
from rfsym.documents.workbook.cells import Book
from rfsym.errors import FileError, RfsymError, quoted

_SHEET = "Record"
_IN_A_CELL = 30_000
_MOST_UNPACKED = 600_000_000  # the working of the largest device
_MOST_RECORD = 200_000_000
_MOST_ROWS = 10_000


def store(book: Book, record: bytes) -> None:
    """In cells, which every spreadsheet program keeps when it saves."""
    sheet, text = book.sheet(_SHEET, (60,)), base64.b64encode(zlib.compress(record, 9)).decode()
    sheet.hidden = True
    sheet.line(RECORD_MARK)
    for start in range(0, len(text), _IN_A_CELL):
        sheet.line(text[start : start + _IN_A_CELL])


def _rows(content: bytes, name: str, columns: int) -> list[tuple[Any, ...]] | None:
    import openpyxl

    try:
        opened(content, most_unpacked=_MOST_UNPACKED)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, keep_links=False)
            if name not in book.sheetnames:
                return None
            return list(book[name].iter_rows(max_row=_MOST_ROWS, max_col=columns, values_only=True))
    except RfsymError:
        raise
    except Exception:  # openpyxl meets damage with whichever error comes first
        raise FileError("not an Excel workbook, or a damaged one. Fetch it again.") from None


def record_in(content: bytes) -> bytes | None:
    """None if the workbook has no record."""
    texts = [row[0] for row in _rows(content, _SHEET, 1) or [] if row[0] is not None]
    if texts[:1] != [RECORD_MARK]:
        return None
    try:
        unpacker = zlib.decompressobj()
        record = unpacker.decompress(base64.b64decode("".join(map(str, texts[1:])), validate=True), _MOST_RECORD)
        if unpacker.eof:
            return record
    except (ValueError, zlib.error):
        pass
    raise FileError("its record has been changed or damaged. Fetch the file again, or write it anew.")


def changed_inputs(content: bytes, result: DeviceResult) -> tuple[str, ...]:
    """A sentence for each input cell that does not hold the value of `result`."""
    rows = _rows(content, inputs.SHEET, 26)
    if rows is None:
        return (f"The sheet {inputs.SHEET} is missing.",)
    found = []
    for row, each in enumerate(result.assessments[0].transmitters, inputs.FIRST_ROW):
        for key, column, value in inputs.editable(each):
            cell = rows[row - 1][column - 1] if row <= len(rows) else None
            if type(cell) not in (int, float) or not math.isclose(cell or 0, value.value, rel_tol=1e-13):
                found.append(
                    f"{inputs.SHEET}!{letters(column)}{row}, the {key} of {quoted(each.name)}, "
                    f"{'is empty' if cell is None else f'holds {quoted(cell)}'}, and the record has {value}."
                )
    return tuple(found)
