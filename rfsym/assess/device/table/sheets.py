"""A file's sheets as a device needs them: numbers in full, and each cell with the reason why it cannot be an input."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from rfsym.files import decode, marked_encoding
from rfsym.spreadsheets import code_pages
from rfsym.spreadsheets.delimited import SEPARATORS, named_separator, read_delimited
from rfsym.spreadsheets.grid import Grid, Kind, Run, StoredCell, Workbook, Worksheet
from rfsym.spreadsheets.limits import Limits, Unreadable

MOST_BYTES = 10_000_000
MOST_COLUMNS = 200
LIMITS = Limits(parts=2000, unpacked_bytes=40_000_000, cells=500_000, remedy="Keep only the table of transmitters.")
# The first cell of a hidden sheet in an appendix that rfsym wrote.
RECORD_MARK = "rfsym record: JSON, compressed with zlib, in Base64"

# Word keeps the Symbol font's signs at private codes.
_CLEANED = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\r")) | str.maketrans("\uf06d\uf0b1\uf0a3", "µ±≤")
_RAISED = str.maketrans("0123456789+-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻")
_SHOWN_NUMBER = re.compile(r"\d[\d.,\s']*(?:[Ee][-+]\d+)?")
_RECALCULATE = "Open the workbook, recalculate it (Ctrl+Shift+F9 in LibreOffice) and save it, or type in the value."
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|html|table|meta)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Cell:
    text: str
    row: int  # from 1; a merged cell has its first row and column at every place that it covers
    column: int
    is_number: bool = False  # stored as a number, so its decimal mark is beyond doubt
    fault: str = ""  # why it cannot be read as a quantity


Row = dict[int, Cell]  # the filled cells, by column


@dataclass(frozen=True)
class Sheet:
    name: str  # empty for a CSV file
    rows: dict[int, Row]  # the filled rows, in order
    separator: str = ""


def distinct(row: Row) -> list[Cell]:
    """With a merged cell once."""
    return list(dict.fromkeys(row.values()))


def decoded(content: bytes, name: str) -> tuple[str, str | None]:
    """The text with a line feed for each line end, and the name of its code page if that had to be guessed."""
    if content.startswith((b"%PDF", b"{\\rtf")):
        raise Unreadable('a document, not a table. Copy its table into a sheet, or check it with "rfsym check".')
    encoding = None if _is_unicode(content) else code_pages.code_page(content)
    guessed = None
    if encoding and encoding != code_pages.WESTERN:
        with suppress(UnicodeDecodeError):
            content, guessed = content.decode(encoding).encode(), code_pages.NAMES.get(encoding, encoding)
    text = decode(content, name)
    if _MARKUP.match(text):
        raise Unreadable("a web page or XML, whatever its name ends in. Open it in Excel, and save it as .xlsx or CSV.")
    return text.removesuffix("\x1a"), guessed


def _is_unicode(content: bytes) -> bool:
    """Or meant to be: a stray byte in UTF-8, or a binary file, must not pass for another code page."""
    if marked_encoding(content) or b"\0" in content:
        return True
    text = content.decode("utf-8", "surrogateescape")
    strays = len(re.findall("[\udc80-\udcff]", text))
    return strays <= len(re.findall(f"[{code_pages.SIGNS}À-ÿ]", text))


def csv_readings(text: str) -> Iterator[Sheet]:
    """The file as each separator would part it, unless its first line names one."""
    named = named_separator(text)
    for separator in [named] if named else [mark for mark in reversed(SEPARATORS) if mark in text]:
        if text.count(separator) > LIMITS.cells:
            raise LIMITS.beyond("cells", LIMITS.cells)
        yield Sheet("", _rows(read_delimited(text, separator, LIMITS)), separator)


def is_appendix(book: Workbook) -> bool:
    first_rows = (sheet.read().rows.get(1, {}) for sheet in book.sheets if sheet.name == "Record")
    return any(cell.text == RECORD_MARK for row in first_rows for cell in row.values())


def read_sheet(sheet: Worksheet, book: Workbook) -> Sheet:
    grid = sheet.read()
    rows = _rows(grid, is_stale=book.awaits_calculation)
    _spread_merged(rows, grid)
    return Sheet(sheet.name, rows)


def _rows(grid: Grid, *, is_stale: bool = False) -> dict[int, Row]:
    rows = {}
    for number, stored_row in grid.rows.items():
        cells = (_cell(stored, number, column, is_stale) for column, stored in stored_row.items())
        if row := {cell.column: cell for cell in cells if cell.text}:
            rows[number] = row
    return rows


def _cell(stored: StoredCell, row: int, column: int, is_stale: bool) -> Cell:
    if stored.kind is Kind.UNCALCULATED:
        cause = "its formula has no stored result, or only the 0 that a program stores before anything is calculated."
        return Cell("=", row, column, fault=f"{cause} {_RECALCULATE}")
    if stored.kind is Kind.ERROR:
        return Cell(stored.text, row, column, fault=f'it holds the error "{stored.text[:20]}". Mend its formula.')
    if stored.kind is Kind.DATE:
        fault = "Excel has made a date or time of it. Format the cell as text, and type it again."
        return Cell(stored.text, row, column, fault=fault)
    stale = f"the workbook says that its formula's stored result may be out of date. {_RECALCULATE}"
    fault = stale if is_stale and stored.is_formula else ""
    if stored.number is None:
        text = "".join(map(_run_text, stored.runs)) or stored.text
        return Cell(text.translate(_CLEANED).strip(), row, column, fault=fault)
    # In full, however few digits the cell shows, and with the unit that its format adds.
    shown = _SHOWN_NUMBER.search(stored.text)
    suffix = stored.text[shown.end() :].strip() if shown else ""
    number = f"{stored.number:f}" if suffix.startswith("%") else str(stored.number)
    return Cell(f"{number} {suffix}" if re.search(r"[\w%]", suffix) else number, row, column, True, fault)


def _run_text(run: Run) -> str:
    """A raised footnote mark must not become one more digit of the number before it."""
    text = run.text.replace("m", "µ") if run.font == "Symbol" else run.text
    return text.translate(_RAISED) if run.rise > 0 else text


def _spread_merged(rows: dict[int, Row], grid: Grid) -> None:
    """Put each merged cell at every place that it covers, in the rows that hold anything else."""
    numbers, count, changed = list(rows), 0, set()
    for top, left, bottom, right in grid.merged:
        if cell := rows.get(top, {}).get(left):
            columns = range(left, min(right, MOST_COLUMNS) + 1)
            for number in numbers[bisect_left(numbers, top) : bisect_left(numbers, bottom + 1)]:
                if (count := count + len(columns) + 1) > LIMITS.cells:
                    raise LIMITS.beyond("merged cells", LIMITS.cells)
                rows[number] |= dict.fromkeys(columns, cell)
                changed.add(number)
    for number in changed:
        rows[number] = dict(sorted(rows[number].items()))
