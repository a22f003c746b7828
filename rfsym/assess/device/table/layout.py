"""Finds the table in a sheet: the rows above it, its heading of one to three rows, and its columns."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice

from rfsym.assess.device.table.cells import is_blank
from rfsym.assess.device.table.columns import Column
from rfsym.assess.device.table.headings import IGNORE, LIKE, SOURCES, Meaning, meaning_of, told
from rfsym.assess.device.table.settings import device_key
from rfsym.assess.device.table.sheets import MOST_COLUMNS, Cell, Row, Sheet, distinct
from rfsym.assess.device.table.words import split_unit, unit_in
from rfsym.spreadsheets.grid import letters

_ROWS_SEARCHED = 300
_MOST_HEADING_ROWS = 3
_FIGURE = re.compile(r"[-+−±<≤]?\s*[.,]?\d(?!\d?[ -]?g\b)")
_SUBHEADING = re.compile(r"(low|high|min|max|start|stop|from|to)\b\W*\w*\W*", re.IGNORECASE)
_CONNECTOR = re.compile(r"[-–—~～〜±]|to|\+/-")
_TOLERANCE = re.compile(r"(?:±|\+/-)\s*\d.*")
_UNHEADED = "it has no heading. If a row has slipped, look for a comma that is not in quotes"


@dataclass(frozen=True)
class Layout:
    """`heading` and `body` of a table that runs sideways are turned: their keys are the sheet's columns."""

    sheet: Sheet
    above: dict[int, Row]
    heading: dict[int, Row]
    body: dict[int, Row]
    is_sideways: bool = False

    def columns(self, answers: Mapping[str, str]) -> list[Column]:
        """`answers` say what columns are, by heading or by address."""
        return list(_columns(self, answers))

    def known(self, answers: Mapping[str, str]) -> set[str]:
        """The keys of quantities that its headings give."""
        return {column.key for column in _columns(replace(self, body={}), answers)} & set(LIKE)

    @property
    def line_word(self) -> str:
        return "column" if self.is_sideways else "row"

    def line(self, number: int) -> str:
        """The address of a transmitter's row or column."""
        return letters(number) if self.is_sideways else str(number)


def find_table(sheet: Sheet, answers: Mapping[str, str]) -> Layout | None:
    """The first with two known quantities; or else one that runs sideways; or else one with no more than a power."""
    barest = None
    for layout in _upright(sheet, answers):
        known = layout.known(answers)
        if len(known) > 1:
            return _with_cells_joined(layout)
        if not barest and known & set(SOURCES) and _has_figures(next(iter(layout.body.values()), {})):
            barest = layout
    return _sideways(sheet, answers) or (barest and _with_cells_joined(barest))


def _upright(sheet: Sheet, answers: Mapping[str, str]) -> Iterator[Layout]:
    numbers = list(sheet.rows)
    for index, number in enumerate(islice(numbers, _ROWS_SEARCHED)):
        row = sheet.rows[number]
        if len(distinct(row)) < 2 or max(row) > MOST_COLUMNS or _has_figures(row) or not _names_any(row, answers):
            continue
        first, end = index, index + 1
        if end < len(numbers) and _is_setting(row, sheet.rows[numbers[end]]):
            continue
        while end < len(numbers) and end - index < _MOST_HEADING_ROWS and _continues(sheet.rows[numbers[end]]):
            end += 1
        if index and numbers[index - 1] == number - 1 and _spans(sheet.rows[number - 1], row):
            first -= 1
        parts = (numbers[:first], numbers[first:end], numbers[end:])
        above, heading, body = ({own: sheet.rows[own] for own in part} for part in parts)
        yield Layout(sheet, above, heading, body)


def _is_setting(row: Row, below: Row) -> bool:
    """`Route | mpe` is no heading, though both its cells could be."""
    first = min(row)
    starts_anew = first in below and below[first] != row[first] and not _has_figures(below)
    return len(distinct(row)) == 2 and bool(device_key(row[first].text)) and starts_anew


def _sideways(sheet: Sheet, answers: Mapping[str, str]) -> Layout | None:
    """A table with a row for each quantity, and a column for each transmitter."""
    if not 0 < len(sheet.rows) <= MOST_COLUMNS:
        return None
    left = min(min(row) for row in sheet.rows.values())
    above: dict[int, Row] = {}
    turned: dict[int, Row] = {}
    for number, row in sheet.rows.items():
        label = row[left].text if left in row else ""
        is_setting = device_key(label) and meaning_of(label).key not in ("name", "distance", "body")
        if (label and len(distinct(row)) == 1) or is_setting or label.startswith("#"):
            above[number] = row
            continue
        for column, cell in row.items():
            if not re.fullmatch("(?i)values?|units?", cell.text):
                turned.setdefault(column, {})[number] = replace(cell, row=cell.column, column=cell.row)
    heading = {left: turned.pop(left, {})}
    body: dict[int, Row] = {}
    for column, cells in sorted(turned.items()):
        is_units = all(unit_in(cell.text) or is_blank(cell) for cell in cells.values())
        (heading if is_units else body)[column] = cells
    # A column of notes beside the values is headed as one.
    body = {column: cells for column, cells in body.items() if not _is_notes(cells)}
    layout = Layout(sheet, above, heading, body, is_sideways=True)
    known = layout.known(answers)
    return layout if len(known) > 1 and known & set(SOURCES) and any(map(_has_figures, body.values())) else None


def _is_notes(cells: Row) -> bool:
    return meaning_of(next(iter(cells.values())).text).words in ({"note"}, {"remark"}, {"comment"})


def _has_figures(row: Row) -> bool:
    return any(_FIGURE.match(cell.text) for cell in row.values())


def _names_any(row: Row, answers: Mapping[str, str]) -> bool:
    return sum(bool(meaning_of(cell.text).key) for cell in distinct(row)) + len(answers) >= 2


def _is_subheading(text: str) -> bool:
    return bool(unit_in(text) or _SUBHEADING.fullmatch(text))


def _continues(row: Row) -> bool:
    """Whether a row under a heading is more of it: units, or the parts of a heading that spans columns."""
    lowest = max(cell.row for cell in row.values())
    own = [cell for cell in distinct(row) if cell.row == lowest]
    if _has_figures(row):
        return False
    if len(own) < len(distinct(row)):
        return True
    results = [cell for cell in own if meaning_of(cell.text).key == IGNORE]
    return len(results) > 1 or any(_is_subheading(cell.text) or meaning_of(cell.text).key in LIKE for cell in own)


def _spans(upper: Row, row: Row) -> bool:
    """Whether the row above a heading names some of its columns, where a title would stand over all of them."""
    is_known = any(meaning_of(cell.text).key for cell in upper.values())
    return min(upper) > min(row) and not _has_figures(upper) and is_known


def _with_cells_joined(layout: Layout) -> Layout:
    """`2402 | ~ | 2480` and `7 | ±1` under one heading are one cell."""

    def is_under_left(number: int) -> bool:
        return all(number not in row or row[number].column != number for row in layout.heading.values())

    texts: dict[int, list[str]] = {}
    for row in layout.body.values():
        for number, cell in row.items() if _has_figures(row) else ():
            texts.setdefault(number, []).append(cell.text)
    into = {}
    for number in filter(is_under_left, texts):
        if all(map(_TOLERANCE.fullmatch, texts[number])):
            into[number] = number - 1
        elif all(map(_CONNECTOR.fullmatch, texts[number])) and number + 1 in texts and is_under_left(number + 1):
            into |= dict.fromkeys((number, number + 1), number - 1)
    if not into:
        return layout
    heading = {number: _without(row, into) for number, row in layout.heading.items()}
    return replace(layout, heading=heading, body={number: _joined(row, into) for number, row in layout.body.items()})


def _without(row: Row, numbers: Mapping[int, int]) -> Row:
    return {number: cell for number, cell in row.items() if number not in numbers}


def _joined(row: Row, into: Mapping[int, int]) -> Row:
    joined = _without(row, into)
    for number, cell in row.items():
        if number in into and cell.column == number:
            left = joined.get(into[number], Cell("", cell.row, into[number]))
            text = f"{left.text} {cell.text}".strip()
            joined[into[number]] = Cell(text, left.row, left.column, fault=left.fault or cell.fault)
    return dict(sorted(joined.items()))


def _plain(text: str) -> str:
    return "".join(text.casefold().split())


def _columns(layout: Layout, answers: Mapping[str, str]) -> Iterator[Column]:
    headed = {number for row in layout.heading.values() for number in row}
    # A note that is merged across the sheet makes no columns.
    filled = {cell.column for row in layout.body.values() if len(distinct(row)) > 1 for cell in row.values()}
    tops, span = next(iter(layout.heading.values())), ""
    for number in sorted(headed | filled):
        parts = _parts(layout, number)
        if number in tops or layout.is_sideways:
            span = tops[number].text if number in tops else ""
        elif parts and number - 1 in headed and _is_under(span, parts):
            parts.insert(0, span)  # CSV keeps a merged heading only in its first column
        column = Column(number, " ".join(" ".join(parts).split()), _meaning(parts), is_sideways=layout.is_sideways)
        names = [name for name in answers if name.strip() == column.address]
        names += [name for name in answers if column.heading and _plain(name) == _plain(column.heading)]
        cells = [row[number].text for row in layout.body.values() if number in row]
        if names:
            column = replace(column, meaning=told(column.heading, answers[names[0]]), asked=names[0])
        elif layout.body and not cells and (column.meaning.doubt or not column.key):
            column = replace(column, meaning=Meaning(IGNORE))
        elif not parts and number < min(headed, default=0) and all(re.search(r"[^\W\d]", text) for text in cells):
            column = replace(column, meaning=Meaning("label"))  # the corner of a table is often left empty
        yield column


def _parts(layout: Layout, number: int) -> list[str]:
    """A column's headings from the top, each once."""
    cells = [row[number] for row in layout.heading.values() if number in row]
    parts = list(dict.fromkeys(cell.text for cell in cells if not is_blank(cell)))
    if len(parts) > 1 and (unit := unit_in(parts[-1])) and unit is unit_in(split_unit(parts[-2])[1]):
        parts.pop()  # a row of units that repeats the heading's
    return parts


def _is_under(span: str, parts: list[str]) -> bool:
    """Whether a heading with nothing over it belongs to the nearest one on its left."""
    if not span:
        return False
    alone, joined = _meaning(parts), _meaning([span, *parts])
    if _is_subheading(parts[0]) or (joined.key and not joined.doubt):
        return True
    # What seems a result may be a part of the input that spans it, and is then asked about.
    return alone.key == IGNORE and alone.says("limit") and meaning_of(span).key == "tune_up"


def _meaning(parts: list[str]) -> Meaning:
    if not parts:
        return Meaning("", doubt=_UNHEADED, choices=(IGNORE,))
    whole = meaning_of(" ".join(" ".join(parts).split()))
    # "Antenna" over "Gain" joins well; "Frequency (MHz)" over "Low" does too, once the unit is set aside.
    if whole.key or len(parts) < 2:
        return whole
    words, unit = split_unit(parts[0])
    return meaning_of(f"{words} {' '.join(parts[1:])} ({unit})") if unit else whole
