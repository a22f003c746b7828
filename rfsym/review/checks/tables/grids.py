"""Holds a copied grid of thresholds, by frequency and distance, against the formula behind most of its cells."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from rfsym.review.catalogue.schedules import NUDGE, GridRule, grid_rules
from rfsym.review.findings import CLOSE, Status
from rfsym.review.lexicon.numbers import number_at

# Not parts of names, clauses, ranges and masses such as 10 g.
_FREE_DIGITS = re.compile(r"(?<![\w.,^(§-])(?<!\^\()\d+(?:[.,]\d+)*(?![\d-]|[.,]\d| ?g\b)")
_FEWEST_COLUMNS, _MOST_COLUMNS = 3, 40
_BETWEEN = 70
"""More letters than this between two numbers are prose."""
_SCALES = ((1, 1), (1000, 10), (1000, 1), (1, 10))
"""Of the printed frequency to MHz, and of the printed distance to mm."""


@dataclass(frozen=True, slots=True)
class Entry:
    value: float
    half: float
    start: int
    end: int
    opens_line: bool
    follows_prose: bool
    follows_less_than: bool


@dataclass(frozen=True)
class GridDecision:
    rule: GridRule
    frequency: tuple[float, Entry]
    """In MHz, and as printed."""
    distance: tuple[float, Entry]
    """In mm, and as printed."""
    cell: Entry
    status: Status
    right: float
    """In mW, or NaN where the rule does not reach."""
    is_row_right: bool
    """Whether most of its row is right, which is the evidence that the row's heading is."""


@dataclass(frozen=True)
class _Layout:
    rule: GridRule
    scales: tuple[int, int]
    is_turned: bool
    """Whether the frequencies run across."""

    def decision(self, row: Entry, column: Entry, cell: Entry, is_row_right: bool = False) -> GridDecision:
        first, second = (column, row) if self.is_turned else (row, column)
        frequency, distance = first.value * self.scales[0], second.value * self.scales[1]
        right = math.nan
        for value in self.rule.values(frequency, distance):
            right = right if abs(right - cell.value) <= abs(value - cell.value) else value
            if abs(right - cell.value) <= cell.half:
                break
        miss = abs(right - cell.value)
        status: Status = (
            "agrees" if miss <= cell.half + 10 * NUDGE * right else "close" if miss <= CLOSE * right else "error"
        )
        return GridDecision(self.rule, (frequency, first), (distance, second), cell, status, right, is_row_right)

    def count_right(self, row: Sequence[Entry], heading: Sequence[Entry]) -> int:
        return sum(self.decision(row[0], *pair).status != "error" for pair in zip(heading, row[1:], strict=False))


def decide_grids(text: str) -> Iterator[GridDecision]:
    entries, position = list(_entries(text)), 0
    while position < len(entries):
        found = next(filter(None, (_grid(entries, position, width) for width in _widths(entries, position))), None)
        decisions, position = found or ([], position + 1)
        yield from decisions


def _entries(text: str) -> Iterator[Entry]:
    end = 0
    for found in _FREE_DIGITS.finditer(text):
        if number := number_at(found[0], 0):
            between, end = text[end : found.start()], found.end()
            is_prose = len(between) > _BETWEEN and len("".join(between.split())) > _BETWEEN
            yield Entry(number.value, number.step / 2, *found.span(), "\n" in between, is_prose, "<" in between[-2:])


def _widths(entries: Sequence[Entry], start: int) -> list[int]:
    """The numbers of columns that a heading which starts here can have. Headings rise in round steps."""
    opening = [entry.opens_line for entry in entries[start : start + 3]]
    if opening in ([False, True, False], [True, True, False], [False, True, True]) and entries[start].value < 5:
        return []  # it is the number of the table
    width, step = 0, 0.5 if entries[start].value < 5 else 5
    for entry in entries[start : start + _MOST_COLUMNS]:
        before = entries[start + width - 1]
        rises = not width or (not entry.follows_prose and (entry.value > before.value or before.follows_less_than))
        if not rises or entry.value % step or not entry.value:
            break
        width += 1
    return [count for count in (width, width - 1, width - 2) if count >= _FEWEST_COLUMNS]


def _rows(entries: Sequence[Entry], start: int, width: int) -> Iterator[tuple[Sequence[Entry], int]]:
    """Rows, each with the position after it: by lines where there are lines, and otherwise by count."""
    while start + width < len(entries) and not entries[start].follows_prose:
        end = start + width + 1
        if entries[start].opens_line and not entries[start + 1].opens_line:
            ahead = range(start + 1, min(start + 2 * width + 3, len(entries)))
            end = next((at for at in ahead if entries[at].opens_line or entries[at].follows_prose), end)
        yield entries[start:end], end
        start = end


def _grid(entries: Sequence[Entry], start: int, width: int) -> tuple[list[GridDecision], int] | None:
    """A grid ends before two rows in a row that are mostly wrong."""
    heading, layout, end, failed = entries[start : start + width], None, start, False
    rows: list[tuple[Sequence[Entry], bool]] = []
    pending: list[tuple[Sequence[Entry], bool]] = []
    for row, after in _rows(entries, start + width, width):
        is_whole = len(row) == width + 1
        layout = layout or (_layout(heading, row) if is_whole else None)
        if layout and is_whole and layout.count_right(row, heading) * 2 >= width:
            rows += [*pending, (row, True)]
            pending, end, failed = [], after, False
        elif failed:
            break
        else:
            pending, failed = [(row, False)] if layout and is_whole and row[0].opens_line else [], True
    if not layout or (len(rows) < 2 and width < 5):
        return None
    cells = ((row[0], *pair, is_right) for row, is_right in rows for pair in zip(heading, row[1:], strict=True))
    return [layout.decision(*cell) for cell in cells], end


def _layout(heading: Sequence[Entry], row: Sequence[Entry]) -> _Layout | None:
    is_turned = heading[0].value >= 100 and heading[-1].value > 400
    # A threshold rises with the distance.
    if not is_turned and len(row) < 7 and any(second.value < first.value for first, second in pairwise(row[2:-1])):
        return None
    may_be_gigahertz, may_be_centimetres = not is_turned and row[0].value <= 6, is_turned or heading[-1].value <= 40
    layouts = (
        _Layout(rule, scales, is_turned)
        for scales in _SCALES
        if (scales[0] == 1 or may_be_gigahertz) and (scales[1] == 1 or may_be_centimetres)
        for rule in grid_rules()
    )
    counts = {
        layout: layout.count_right(row, heading) for layout in layouts if layout.count_right(row[:4], heading) > 1
    }
    best = max(counts, key=counts.__getitem__, default=None)
    return best if best and counts[best] >= max(0.6 * len(heading), _FEWEST_COLUMNS) else None
