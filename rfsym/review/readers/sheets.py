"""CSV files and Excel workbooks: grids in which titles, notes and several tables share the rows."""

import csv
import io
import re
import warnings
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any
from zipfile import ZipFile

from rfsym.review.readers import limits
from rfsym.review.readers.archive import check_size, damaged, unpacked
from rfsym.review.readers.cells import holds_figures, is_figure
from rfsym.review.readers.characters import Script, from_symbol_font, scripted
from rfsym.review.readers.draft import Draft, Entry, row_text
from rfsym.review.readers.number_formats import displayed

_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})"')
_NEVER_CALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_SCRIPTS = {"superscript": Script.RAISED, "subscript": Script.LOWERED}
_SEPARATORS = "\t;|,"


@dataclass(frozen=True, slots=True)
class _Row:
    number: int
    """From 1; rows whose numbers follow each other have no empty row between them."""
    line: int
    entries: list[Entry]


def separator(text: str) -> tuple[str, float]:
    """The character that parts a CSV file's fields, and the share of lines that it parts alike."""
    lines = [re.sub(r'"[^"]*"', "", line) for line in text[:50_000].split("\n") if line.strip()]
    shares = {}
    for mark in _SEPARATORS:
        counts = Counter(line.count(mark) for line in lines if mark in line)
        shares[mark] = max(counts.values(), default=0) / max(len(lines), 1)
    # Where semicolons or tabs part the fields, commas are often decimal marks and just as regular.
    best = next(mark for mark in _SEPARATORS if shares[mark] >= max(shares.values()) / 2)
    return best, shares[best]


def looks_like_csv(text: str) -> bool:
    mark, share = separator(text)
    lines = text[:50_000].strip().split("\n")
    terse = not any(re.search(r", \w+ \w+ \w+ |\d  +\d", line) for line in lines)
    figures = any(sum(is_figure(field.strip('" ')) for field in line.split(mark)) > 2 for line in lines)
    return text.startswith("sep=") or (mark in ",;" and share >= 0.8 and len(lines) > 1 and terse and figures)


def read_csv(text: str, draft: Draft) -> None:
    named = re.match(r'"?sep=([^\n"\r])"?\n', text)
    text = "\n" + text[named.end() :] if named else text
    stream = io.StringIO(text.replace("\r", " "))
    reader = csv.reader(stream, delimiter=named[1] if named else separator(text)[0], skipinitialspace=not named)
    rows, line, cells = [], 1, 0
    try:
        for number, fields in enumerate(reader, 1):
            if entries := [Entry(text, column) for column, text in enumerate(fields) if text.strip()]:
                rows.append(_Row(number, line, entries))
            line, cells = reader.line_num + 1, cells + len(entries)
            if cells > limits.CELLS:
                raise limits.beyond("table cells", limits.CELLS)
    except csv.Error:
        raise limits.Unreadable(f"line {line}: a field never ends. Look for a missing quotation mark.") from None
    _add_rows(rows, None, draft)


def read_excel(archive: ZipFile, content: bytes, draft: Draft) -> None:
    import openpyxl

    names = [name for name in archive.namelist() if not re.search(r"/(?:media|embeddings|printerSettings)/", name)]
    check_size(archive, names)
    for name in names:
        if _NEVER_CALCULATED.search(unpacked(archive, name)):
            draft.note(
                "Some cells hold formulas without a stored result. Open the workbook and save it to have them read."
            )
    if any("/media/" in name for name in archive.namelist()):
        draft.note("The report has pictures, which were not read.")
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, rich_text=True, keep_links=False
            )
            budget = iter(range(5 * limits.CELLS))
            for sheet in book.worksheets:
                if sheet.sheet_state == "visible":
                    source = unpacked(archive, sheet._worksheet_path)
                    _add_rows(_merged(list(_filled_rows(sheet, budget)), source), sheet.title, draft)
                else:
                    draft.note("Hidden worksheets were not read.")
    except limits.Unreadable:
        raise
    except Exception:
        # openpyxl meets damage with whichever error comes first.
        raise damaged() from None


def _filled_rows(sheet: Any, budget: Iterator[int]) -> Iterator[_Row]:
    # The size that a sheet declares is often far too large, and openpyxl would fill it with empty cells.
    sheet.reset_dimensions()
    for number, cells in enumerate(sheet.iter_rows(), 1):
        if len(list(zip(range(len(cells) + 1), budget, strict=False))) <= len(cells):
            raise limits.beyond("worksheet cells, empty ones included", 5 * limits.CELLS)
        if entries := [Entry(text, c) for c, cell in enumerate(cells) if (text := _shown(cell)).strip()]:
            yield _Row(number, number, entries)


def _shown(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return displayed(value, cell.number_format or "General")
    if isinstance(value, list):
        return scripted(map(_run, value))
    return str(value).removesuffix(" 00:00:00")


def _run(part: Any) -> tuple[str, Script]:
    if isinstance(part, str):
        return part, Script.LEVEL
    text = from_symbol_font(part.text) if part.font.rFont == "Symbol" else part.text
    return text, _SCRIPTS.get(part.font.vertAlign, Script.LEVEL)


def _merged(rows: Sequence[_Row], source: bytes) -> list[_Row]:
    """With the spans of merged cells, which openpyxl leaves out when it streams a sheet."""
    from openpyxl.utils import column_index_from_string

    ends = {
        (int(top), column_index_from_string(left.decode()) - 1): (int(bottom), column_index_from_string(right.decode()))
        for left, top, right, bottom in _MERGED.findall(source)
    }
    numbers = [row.number for row in rows]

    def spanned(r: int, entry: Entry) -> Entry:
        column = entry.column or 0
        bottom, end = ends.get((numbers[r], column), (numbers[r], column + 1))
        return replace(entry, row_span=bisect_left(numbers, bottom + 1) - r, column_span=max(end - column, 1))

    return [replace(row, entries=[spanned(r, entry) for entry in row.entries]) for r, row in enumerate(rows)]


def _add_rows(rows: Sequence[_Row], sheet: str | None, draft: Draft) -> None:
    start = 0
    for end in range(1, len(rows) + 1):
        if end == len(rows) or not _follows(rows[end - 1], rows[end]):
            _add_run(rows[start:end], sheet, draft)
            start = end


def _follows(above: _Row, row: _Row) -> bool:
    """A table goes on over an empty row, as long as figures stand in the same columns."""
    shared = {entry.column for entry in above.entries} & {entry.column for entry in row.entries}
    resumes = len(shared) > 2 and holds_figures([entry.text for entry in row.entries])
    return row.number == above.number + 1 or (resumes and row.number <= above.number + 3)


def _add_run(rows: Sequence[_Row], sheet: str | None, draft: Draft) -> None:
    """Rows with no gap between them. Those at either end that hold one cell are a title or a note."""
    # Columns that are empty throughout only space the sheet out.
    columns = sorted({entry.column or 0 for row in rows for entry in row.entries})
    packed = [[_packed(entry, columns) for entry in row.entries] for row in rows]
    places = [draft.show(row_text(own), line=row.line, sheet=sheet) for row, own in zip(rows, packed, strict=True)]
    wide = [r for r, own in enumerate(packed) if len(own) > 1]
    first, end = (wide[0], wide[-1] + 1) if wide else (0, 0)
    while first and packed[first - 1][0].column:
        first -= 1
    while wide and end < len(rows) and is_figure(packed[end][0].text):
        end += 1
    for r in range(first):
        draft.write(" ".join(packed[r][0].text.split()), places[r])
    draft.table(packed[first:end], places[first:end])
    for r in range(end, len(rows)):
        draft.write(" ".join(packed[r][0].text.split()), places[r])
    draft.end_paragraph()


def _packed(entry: Entry, columns: Sequence[int]) -> Entry:
    first = bisect_left(columns, entry.column or 0)
    return replace(
        entry, column=first, column_span=bisect_left(columns, (entry.column or 0) + entry.column_span) - first
    )
