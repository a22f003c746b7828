"""Excel 97 to 2003. xlrd reads the cells; their formulas and their number are taken from the records first."""

import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any

import olefile
import xlrd

from rfsym.spreadsheets.grid import Area, Grid, Kind, Run, StoredCell, Workbook, Worksheet, mark_placeholders, text_cell
from rfsym.spreadsheets.limits import CellBudget, Limits, Unreadable, damaged, encrypted
from rfsym.spreadsheets.number_formats import number_cell

# The records of [MS-XLS], 2.3.
_FORMULA, _END, _PASSWORD, _UNCALCULATED, _SHEET, _NUMBERS, _BEGIN = 0x06, 0x0A, 0x2F, 0x5E, 0x85, 0xBD, 0x809
_ONE_CELL = frozenset((_FORMULA, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E))
_BLANK, _BLANKS, _PICTURES = 0x201, 0xBE, 0xEB
_BYTES_OF_A_NUMBER = 6
# xlrd keeps a place for each cell up to the last of its row, even if it is empty.
_PLACES_FOR_A_CELL = 10
_RISES = {1: 1, 2: -1}


@dataclass
class _Survey:
    cells: int
    places: int
    formulas: set[tuple[int, int]]
    awaits_calculation: bool


def open_xls(content: bytes, limits: Limits) -> Workbook:
    try:
        stream = _workbook_stream(content)
        common = list(_records(stream, 0))
        if any(code == _PASSWORD for code, _ in common):
            raise encrypted()
        # The sixth byte is zero for a worksheet. Charts and macros have sheets of their own.
        starts = [struct.unpack_from("<I", data)[0] for code, data in common if code == _SHEET and not data[5]]
        ends = dict(pairwise([*sorted(starts), len(stream)]))
        if len(ends) != len(starts):
            raise damaged()
        surveys = [_survey(stream[start : ends[start]]) for start in starts]
        CellBudget(limits).expect(sum(survey.cells for survey in surveys))
        if sum(survey.places for survey in surveys) > (most := _PLACES_FOR_A_CELL * limits.cells):
            raise limits.beyond("cells, empty ones included", most)
        book = xlrd.open_workbook(file_contents=stream, logfile=io.StringIO(), formatting_info=True, ragged_rows=True)
        sheets = [
            Worksheet(sheet.name, bool(sheet.visibility), partial(_grid, sheet, survey))
            for sheet, survey in zip(book.sheets(), surveys, strict=True)
        ]
    except Unreadable:
        raise
    except Exception:  # olefile and xlrd meet damage with whichever error comes first
        raise damaged() from None
    has_pictures = any(code == _PICTURES and (b"\x89PNG" in data or b"JFIF" in data) for code, data in common)
    return Workbook(sheets, has_pictures, any(survey.awaits_calculation for survey in surveys))


def _workbook_stream(content: bytes) -> bytes:
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise encrypted()
    with olefile.OleFileIO(io.BytesIO(content)) as file:
        for name in ("Workbook", "Book"):
            if file.exists(name):
                return bytes(file.openstream(name).read())
        if file.exists("WordDocument"):
            raise Unreadable("in the old binary format of Word (.doc). Save it as .docx or PDF.")
    raise Unreadable("in an old binary format of Office, and no workbook. Save it as .docx, .xlsx or PDF.")


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """Up to the end of the sheet, which may have charts with ends of their own inside it."""
    depth = 0
    while True:
        code, length = struct.unpack_from("<HH", stream, position)
        position += 4 + length
        depth += (code == _BEGIN) - (code == _END)
        if depth < 1:
            return
        if depth == 1:
            yield code, stream[position - length : position]


def _survey(stream: bytes) -> _Survey:
    survey = _Survey(0, 0, set(), False)
    widths: dict[int, int] = {}
    for code, data in _records(stream, 0):
        survey.awaits_calculation |= code == _UNCALCULATED
        if code in _ONE_CELL or code in (_NUMBERS, _BLANK, _BLANKS):
            row, column = struct.unpack_from("<HH", data)
            last = struct.unpack("<H", data[-2:])[0] if code in (_NUMBERS, _BLANKS) else column
            widths[row] = max(widths.get(row, 0), last + 1)
            survey.cells += len(data) // _BYTES_OF_A_NUMBER - 1 if code == _NUMBERS else code in _ONE_CELL
            if code == _FORMULA:
                survey.formulas.add((row, column))
    survey.places = sum(widths.values()) + max(widths, default=0)
    return survey


def _grid(sheet: Any, survey: _Survey) -> Grid:
    grid = Grid(merged=[Area(top + 1, left + 1, bottom, right) for top, bottom, left, right in sheet.merged_cells])
    try:
        # A program that writes formulas in this format stores empty text for them, as Excel does for ="".
        is_calculated = any(sheet.cell_value(*place) != "" for place in survey.formulas)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    continue
                cell = _cell(sheet, row, column, kind)
                if (row, column) in survey.formulas:
                    has_result = cell.text or is_calculated
                    cell = replace(cell, kind=cell.kind if has_result else Kind.UNCALCULATED, is_formula=True)
                if cell.text.strip() or cell.kind is not Kind.TEXT:
                    grid.rows.setdefault(row + 1, {})[column + 1] = cell
    except LookupError:
        raise damaged() from None
    return mark_placeholders(grid, awaits_calculation=survey.awaits_calculation)


def _cell(sheet: Any, row: int, column: int, kind: int) -> StoredCell:
    book, value = sheet.book, sheet.cell_value(row, column)
    if kind == xlrd.XL_CELL_BOOLEAN:
        return StoredCell(str(bool(value)).upper())
    if kind == xlrd.XL_CELL_ERROR:
        return StoredCell(xlrd.error_text_from_code.get(value, "#N/A"), Kind.ERROR)
    if kind != xlrd.XL_CELL_TEXT:
        format = book.format_map.get(book.xf_list[sheet.cell_xf_index(row, column)].format_key)
        # The dates of East Asia are built in, and have no format string.
        fallback = "yyyy-mm-dd" if kind == xlrd.XL_CELL_DATE else "General"
        return number_cell(value, (format and format.format_str) or fallback)
    changes = sheet.rich_text_runlist_map.get((row, column), [])
    starts = [start for start, _ in changes]
    runs = [Run(value[: starts[0]] if starts else value)]
    for (start, index), end in zip(changes, [*starts[1:], None], strict=False):
        font = book.font_list[index]
        runs.append(Run(value[start:end], _RISES.get(font.escapement, 0), font.name))
    return text_cell(runs)
