"""The record inside a workbook, and what has been changed since it was written."""

import base64
import math
import zlib
from dataclasses import replace

from rfsym.assess.assessment import DeviceResult
from rfsym.assess.device.table.sheets import LIMITS, RECORD_MARK
from rfsym.documents.workbook import inputs
from rfsym.documents.workbook.cells import Book
from rfsym.errors import FileError, quoted
from rfsym.spreadsheets import open_workbook
from rfsym.spreadsheets.grid import StoredCell, letters
from rfsym.spreadsheets.limits import Unreadable

_SHEET = "Record"
_IN_A_CELL = 30_000
# They allow for the working of the largest device.
_LIMITS = replace(LIMITS, unpacked_bytes=600_000_000, cells=20_000_000, remedy="Fetch it again.")
_MOST_RECORD = 200_000_000


def store(book: Book, record: bytes) -> None:
    """In cells, which every spreadsheet program keeps when it saves."""
    sheet, text = book.sheet(_SHEET, (60,)), base64.b64encode(zlib.compress(record, 9)).decode()
    sheet.hidden = True
    sheet.line(RECORD_MARK)
    for start in range(0, len(text), _IN_A_CELL):
        sheet.line(text[start : start + _IN_A_CELL])


def _rows(content: bytes, name: str) -> dict[int, dict[int, StoredCell]] | None:
    try:
        return next((sheet.read().rows for sheet in open_workbook(content, _LIMITS).sheets if sheet.name == name), None)
    except Unreadable as error:
        raise FileError(str(error)) from None


def record_in(content: bytes) -> bytes | None:
    """None if the workbook has no record."""
    texts = [row[1].text for row in (_rows(content, _SHEET) or {}).values() if 1 in row]
    if texts[:1] != [RECORD_MARK]:
        return None
    try:
        unpacker = zlib.decompressobj()
        record = unpacker.decompress(base64.b64decode("".join(texts[1:]), validate=True), _MOST_RECORD)
        if unpacker.eof:
            return record
    except (ValueError, zlib.error):
        pass
    raise FileError("its record has been changed or damaged. Fetch the file again, or write it anew.")


def changed_inputs(content: bytes, result: DeviceResult) -> tuple[str, ...]:
    """A sentence for each input cell that does not hold the value of `result`."""
    rows = _rows(content, inputs.SHEET)
    if rows is None:
        return (f"The sheet {inputs.SHEET} is missing.",)
    found = []
    for row, standalone in enumerate(result.transmitters, inputs.FIRST_ROW):
        for key, column, value in inputs.editable(standalone):
            cell = rows.get(row, {}).get(column)
            typed = None if cell is None or cell.is_formula else cell.number
            # The number of a cell that shows per cent is a hundred times what it stores.
            scale = 100 if cell and cell.text.endswith("%") else 1
            if typed is None or not math.isclose(typed / scale, value.value, rel_tol=1e-13):
                holds = _held(cell)
                found.append(
                    f"{inputs.SHEET}!{letters(column)}{row}, the {key} of {quoted(standalone.name)}, "
                    f"{holds}, and the record has {value}."
                )
    return tuple(found)


def _held(cell: StoredCell | None) -> str:
    if cell is None:
        return "is empty"
    return (
        "holds a formula" if cell.is_formula else f"holds {quoted(cell.text if cell.number is None else cell.number)}"
    )
