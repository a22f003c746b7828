"""CSV files and Excel workbooks as grids of text, read within limits."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from rfsym.errors import FileError, RfsymError, UnitError, quoted
from rfsym.units import read_unit

MOST_BYTES = 10_000_000
MOST_UNPACKED = 40_000_000
MOST_PARTS = 2000
MOST_CELLS = 500_000  # empty ones between filled ones too
MOST_COLUMNS = 200
# The first cell of a hidden sheet in an appendix that rfsym wrote.
RECORD_MARK = "rfsym record: JSON, compressed with zlib, in Base64"

_SEPARATORS = ",;\t|"
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})""")
_FORMAT_TEXT = re.compile(r'"([^"]*)"|\\(.)')
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))
# Excel keeps 15 digits; what a binary float holds beyond them was never typed.
_EXCEL_DIGITS = 15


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
    hidden: bool = False


def letters(column: int) -> str:
    return letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""


def _too_large(what: str, most: int) -> FileError:
    return FileError(f"more than the limit of {most:,} {what}. Keep only the table of transmitters.")


def _cleaned(text: str) -> str:
    return text.translate(_INVISIBLE).strip()


def csv_readings(text: str) -> Iterator[Sheet]:
    """The file as each separator would part it, unless its first line names one."""
    named = re.match(r'"?sep=([^\n"])"?[,;\t]*\n', text)
    body = "\n" + text[named.end() :] if named else text
    for separator in [named[1]] if named else [each for each in _SEPARATORS if each in text]:
        reader = csv.reader(io.StringIO(body), delimiter=separator, skipinitialspace=separator != " ")
        rows, count = {}, 0
        try:
            for number, fields in enumerate(reader, 1):
                if (count := count + len(fields)) > MOST_CELLS:
                    raise _too_large("cells", MOST_CELLS)
                if row := {n: Cell(own, number, n) for n, each in enumerate(fields, 1) if (own := _cleaned(each))}:
                    rows[number] = row
        except csv.Error:
            raise FileError(f"line {reader.line_num}: a cell never ends. Look for a missing quotation mark.") from None
        yield Sheet("", rows, separator)


def opened(content: bytes, *, most_unpacked: int = MOST_UNPACKED) -> zipfile.ZipFile:
    """A workbook's archive, once it is known to be safe to unpack and parse."""
    if content.count(b"PK\x01\x02") > MOST_PARTS:
        raise _too_large("parts", MOST_PARTS)
    archive = zipfile.ZipFile(io.BytesIO(content))
    parts = archive.infolist()
    # zipfile never unpacks more of a deflated part than it declares.
    if sum(each.file_size for each in parts) > most_unpacked:
        raise _too_large("MB when unpacked", most_unpacked // 1_000_000)
    for each in parts:
        if each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile
        with archive.open(each) as part:
            if b"<!DOCTYPE" in part.read(each.file_size).replace(b"\0", b"") and "/media/" not in each.filename:
                raise FileError("it holds XML entities, which Excel never writes. Save it anew from Excel.")
    return archive


def excel_sheets(content: bytes) -> list[Sheet]:
    import openpyxl

    try:
        archive = opened(content)
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=stored, keep_links=False)
                for stored in (True, False)
            )
            sheets, left = [], MOST_CELLS
            for one, other in zip(values.worksheets, formulas.worksheets, strict=True):
                rows, left = _filled(one, other, left)
                _spread_merged(rows, archive.read(one._worksheet_path))
                sheets.append(Sheet(one.title, rows, hidden=one.sheet_state != "visible"))
            return sheets
    except RfsymError:
        raise
    except Exception:  # openpyxl meets damage with whichever error comes first
        raise FileError("not an Excel workbook, or a damaged one. Save it again as .xlsx or CSV.") from None


def _filled(values: Any, formulas: Any, left: int) -> tuple[dict[int, Row], int]:
    # The size that a sheet declares is often wrong.
    values.reset_dimensions()
    formulas.reset_dimensions()
    rows = {}
    for number, (stored, written) in enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=True), 1):
        if (left := left - len(stored)) < 0 or number > 2**20:
            raise _too_large("cells", MOST_CELLS)
        cells = (_cell(one, other, number, n) for n, (one, other) in enumerate(zip(stored, written, strict=True), 1))
        if row := {each.column: each for each in cells if each.text}:
            rows[number] = row
    return rows, left


def _cell(stored: Any, written: Any, row: int, column: int) -> Cell:
    value = stored.value
    if value is None:
        if written.data_type == "f" and stored.data_type not in ("s", "str"):
            fault = "its formula has no stored result. Open the workbook in Excel and save it."
            return Cell(written.value if isinstance(written.value, str) else "=", row, column, fault=fault)
        return Cell("", row, column)
    if stored.data_type == "e":
        return Cell(str(value), row, column, fault=f"it holds the error {quoted(value)}. Mend its formula.")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        fault = "Excel has made a date or time of it. Format the cell as text, and type it again."
        return Cell(str(value).removesuffix(" 00:00:00"), row, column, fault=fault)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return Cell(_cleaned(str(value)), row, column)
    return Cell(_number(value, stored.number_format or ""), row, column, is_number=True)


def _number(value: float, number_format: str) -> str:
    """In full, however few digits the cell shows, and with the unit that its format adds."""
    number, section = Decimal(f"{value:.{_EXCEL_DIGITS}g}"), number_format.split(";")[0]
    if "%" in _FORMAT_TEXT.sub("", section):
        return f"{number.scaleb(2):f} %"
    suffix = "".join(a + b for a, b in _FORMAT_TEXT.findall(section)).strip()
    try:
        return f"{number} {suffix}" if read_unit(suffix) else ""
    except UnitError:
        return str(number)


def _spread_merged(rows: dict[int, Row], source: bytes) -> None:
    """Put each merged cell at every place that it covers, in the rows that hold anything else."""
    from openpyxl.utils import column_index_from_string

    numbers, count = list(rows), 0
    for left, top, right, bottom in _MERGED.findall(source):
        first, last = (column_index_from_string(each.decode()) for each in (left, right))
        cell = rows.get(int(top), {}).get(first)
        for number in numbers[bisect_left(numbers, int(top)) : bisect_left(numbers, int(bottom) + 1)] if cell else ():
            assert cell
            columns = range(first, min(last, MOST_COLUMNS) + 1)
            if (count := count + len(columns) + 1) > MOST_CELLS:
                raise _too_large("merged cells", MOST_CELLS)
            rows[number] = dict(sorted((rows[number] | dict.fromkeys(columns, cell)).items()))
