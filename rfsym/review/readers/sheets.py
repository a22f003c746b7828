"""CSV files and workbooks: grids in which titles, notes and several tables share the rows."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from rfsym.review.readers import limits
from rfsym.review.readers.builder import Entry, ReportBuilder, row_text
from rfsym.review.readers.cells import holds_figures, is_figure
from rfsym.review.readers.characters import Script, from_symbol_font, scripted
from rfsym.spreadsheets import open_workbook
from rfsym.spreadsheets.delimited import SEPARATORS, named_separator, read_delimited
from rfsym.spreadsheets.grid import Grid, Kind, StoredCell

_SCRIPTS = {1: Script.RAISED, 0: Script.LEVEL, -1: Script.LOWERED}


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
    for mark in SEPARATORS:
        counts = Counter(line.count(mark) for line in lines if mark in line)
        shares[mark] = max(counts.values(), default=0) / max(len(lines), 1)
    # Where semicolons or tabs part the fields, commas are often decimal marks and just as regular.
    best = next(mark for mark in SEPARATORS if shares[mark] >= max(shares.values()) / 2)
    return best, shares[best]


def looks_like_csv(text: str) -> bool:
    mark, share = separator(text)
    lines = text[:50_000].strip().split("\n")
    terse = not any(re.search(r", \w+ \w+ \w+ |\d  +\d", line) for line in lines)
    figures = any(sum(is_figure(field.strip('" ')) for field in line.split(mark)) > 2 for line in lines)
    return text.startswith("sep=") or (mark in ",;" and share >= 0.8 and len(lines) > 1 and terse and figures)


def read_csv(text: str, builder: ReportBuilder) -> None:
    grid = read_delimited(text, named_separator(text) or separator(text)[0], limits.of_files())
    _add_rows(_rows(grid), None, builder)


def read_workbook(content: bytes, builder: ReportBuilder) -> None:
    book = open_workbook(content, limits.of_files())
    for sheet in book.sheets:
        if sheet.hidden:
            builder.note("Hidden worksheets were not read.")
            continue
        grid = sheet.read()
        if any(cell.kind is Kind.UNCALCULATED for row in grid.rows.values() for cell in row.values()):
            builder.note(
                "Some cells hold formulas without a stored result, or with a 0 that was never calculated. "
                "Open the workbook, recalculate it and save it to have them read."
            )
        _add_rows(_rows(grid), sheet.name, builder)
    if book.has_pictures:
        builder.note("The report has pictures, which were not read.")


def _rows(grid: Grid) -> list[_Row]:
    """Cells as they are displayed, since the printed digits are what the checker judges."""
    ends = {(area.top, area.left): (area.bottom, area.right) for area in grid.merged}
    numbers = [number for number, row in grid.rows.items() if any(cell.text.strip() for cell in row.values())]
    rows = []
    for index, number in enumerate(numbers):
        entries = []
        for column, cell in grid.rows[number].items():
            if cell.text.strip():
                bottom, right = ends.get((number, column), (number, column))
                down = bisect_left(numbers, bottom + 1) - index if bottom > number else 1
                entries.append(Entry(_shown(cell), column - 1, down, max(right - column + 1, 1)))
        rows.append(_Row(number, grid.lines.get(number, number), entries))
    return rows


def _shown(cell: StoredCell) -> str:
    runs = [(from_symbol_font(run.text) if run.font == "Symbol" else run.text, _SCRIPTS[run.rise]) for run in cell.runs]
    return scripted(runs) if runs else cell.text


def _add_rows(rows: Sequence[_Row], sheet: str | None, builder: ReportBuilder) -> None:
    start = 0
    for end in range(1, len(rows) + 1):
        if end == len(rows) or not _follows(rows[end - 1], rows[end]):
            _add_run(rows[start:end], sheet, builder)
            start = end


def _follows(above: _Row, row: _Row) -> bool:
    """A table goes on over an empty row, as long as figures stand in the same columns."""
    shared = {entry.column for entry in above.entries} & {entry.column for entry in row.entries}
    resumes = len(shared) > 2 and holds_figures([entry.text for entry in row.entries])
    return row.number == above.number + 1 or (resumes and row.number <= above.number + 3)


def _add_run(rows: Sequence[_Row], sheet: str | None, builder: ReportBuilder) -> None:
    """Rows with no gap between them. Those at either end that hold one cell are a title or a note."""
    # Columns that are empty throughout only space the sheet out.
    columns = sorted({entry.column or 0 for row in rows for entry in row.entries})
    packed = [[_packed(entry, columns) for entry in row.entries] for row in rows]
    places = [builder.show(row_text(own), line=row.line, sheet=sheet) for row, own in zip(rows, packed, strict=True)]
    wide = [r for r, own in enumerate(packed) if len(own) > 1]
    first, end = (wide[0], wide[-1] + 1) if wide else (0, 0)
    while first and packed[first - 1][0].column:
        first -= 1
    while wide and end < len(rows) and is_figure(packed[end][0].text):
        end += 1
    for r in range(first):
        builder.write(" ".join(packed[r][0].text.split()), places[r])
    builder.table(packed[first:end], places[first:end])
    for r in range(end, len(rows)):
        builder.write(" ".join(packed[r][0].text.split()), places[r])
    builder.end_paragraph()


def _packed(entry: Entry, columns: Sequence[int]) -> Entry:
    first = bisect_left(columns, entry.column or 0)
    return replace(
        entry, column=first, column_span=bisect_left(columns, (entry.column or 0) + entry.column_span) - first
    )
