"""Finds the table in a sheet: the rows above it, its heading of one to three rows, and its columns."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import islice

from rfsym.assess.device.table.cells import is_blank
from rfsym.assess.device.table.headings import IGNORE, LIKE, Meaning, meaning_of, split_unit, told, unit_in
from rfsym.assess.device.table.sheets import MOST_COLUMNS, Cell, Row, Sheet
from rfsym.errors import quoted
from rfsym.spreadsheets.grid import letters

_ROWS_SEARCHED = 300
_MOST_HEADING_ROWS = 3
_FIGURE = re.compile(r"[-+−±]?\s*[.,]?\d(?!\d?[ -]?g\b)")
_SUBHEADING = re.compile(r"(low|high|min|max|start|stop|from|to)\b\W*\w*\W*", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    number: int
    heading: str
    meaning: Meaning
    asked: str = ""  # how the user named it, if they said what it is

    @property
    def key(self) -> str:
        return self.meaning.key

    def __str__(self) -> str:
        return f"column {letters(self.number)}" + (f" ({quoted(self.heading)})" if self.heading else "")


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    above: dict[int, Row]
    heading: dict[int, Row]
    body: dict[int, Row]
    columns: tuple[Column, ...]

    @property
    def known(self) -> int:
        return sum(each.key in LIKE for each in self.columns)


def distinct(row: Row) -> list[Cell]:
    """With a merged cell once."""
    return list(dict.fromkeys(row.values()))


def _plain(text: str) -> str:
    return "".join(text.casefold().split())


def find_table(sheet: Sheet, answers: Mapping[str, str]) -> Layout | None:
    """`answers` say what columns are, by heading or by letter."""
    numbers = list(sheet.rows)
    for index, number in enumerate(islice(numbers, _ROWS_SEARCHED)):
        row = sheet.rows[number]
        if len(distinct(row)) < 2 or max(row) > MOST_COLUMNS or _has_figures(row):
            continue
        first, end = index, index + 1
        while end < len(numbers) and end - index < _MOST_HEADING_ROWS and _continues(sheet.rows[numbers[end]]):
            end += 1
        if index and numbers[index - 1] == number - 1 and _spans(sheet.rows[number - 1], row):
            first -= 1
        above, heading, body = (
            {n: sheet.rows[n] for n in part} for part in (numbers[:first], numbers[first:end], numbers[end:])
        )
        if len({each.key for each in _columns(heading, {}, answers)} & set(LIKE)) < 2 or not _names_any(row, answers):
            continue
        return Layout(sheet, above, heading, body, _columns(heading, body, answers))
    return None


def _has_figures(row: Row) -> bool:
    return any(_FIGURE.match(each.text) for each in row.values())


def _names_any(row: Row, answers: Mapping[str, str]) -> bool:
    return sum(bool(meaning_of(each.text).key) for each in distinct(row)) + len(answers) >= 2


def _is_subheading(text: str) -> bool:
    return bool(unit_in(text) or _SUBHEADING.fullmatch(text))


def _continues(row: Row) -> bool:
    """Whether a row under a heading is more of it: units, or the parts of a heading that spans columns."""
    own = [each for each in distinct(row) if each.row == max(cell.row for cell in row.values())]
    parts = sum(_is_subheading(each.text) or meaning_of(each.text).key in LIKE for each in own)
    return not _has_figures(row) and (parts > 0 or len(own) < len(distinct(row)))


def _spans(upper: Row, row: Row) -> bool:
    """Whether the row above a heading names some of its columns, where a title would stand over all of them."""
    return min(upper) > min(row) and not _has_figures(upper) and any(meaning_of(c.text).key for c in upper.values())


def _columns(heading: dict[int, Row], body: dict[int, Row], answers: Mapping[str, str]) -> tuple[Column, ...]:
    headed = {n for row in heading.values() for n in row}
    # A note that is merged across the sheet makes no columns.
    filled = {cell.column for row in body.values() if len(distinct(row)) > 1 for cell in row.values()}
    columns, left = [], ""
    for number in sorted(headed | filled):
        cells = dict.fromkeys(row[number] for row in heading.values() if number in row)
        parts = [each.text for each in cells if not is_blank(each)]
        top = next(iter(heading.values())).get(number)
        if top is None and parts and _is_subheading(parts[0]) and number - 1 in headed:
            parts.insert(0, left)  # CSV keeps a merged heading only in its first column
        if len(parts) > 1 and (unit := unit_in(parts[-1])) and unit is unit_in(split_unit(parts[-2])[1]):
            parts.pop()  # a row of units that repeats the heading's
        left = top.text if top else left
        text = " ".join(" ".join(parts).split())
        names = [each for each in answers if text and _plain(each) == _plain(text)]
        names += [each for each in answers if each.strip() == letters(number)]
        meaning = told(text, answers[names[0]]) if names else _meaning(parts, text)
        if not names and not meaning.key and body and not any(number in row for row in body.values()):
            meaning = Meaning(IGNORE, words="empty")
        columns.append(Column(number, text, meaning, names[0] if names else ""))
    if any(each.key.startswith("frequency") for each in columns):
        return tuple(columns)
    # Without a column of frequencies, "Band" can only be that.
    band = Meaning("label", words="band")
    return tuple(replace(each, meaning=Meaning("frequency")) if each.meaning == band else each for each in columns)


def _meaning(parts: list[str], text: str) -> Meaning:
    if not text:
        return Meaning("", doubt="it has no heading. If a row has slipped, look for a comma that is not in quotes")
    whole = meaning_of(text)
    # "Antenna" over "Gain" joins well; "Frequency (MHz)" over "Low" does too, once the unit is set aside.
    if whole.key or len(parts) < 2:
        return whole
    words, unit = split_unit(parts[0])
    return meaning_of(f"{words} {' '.join(parts[1:])} ({unit})") if unit else whole
