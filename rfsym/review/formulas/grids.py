"""Holds a copied grid of thresholds, by frequency and distance, against the formula behind most of its cells."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise, product

from rfsym.core import Formula
from rfsym.errors import RfsymError
from rfsym.review.findings import CLOSE, Check, Operand, Status, Value
from rfsym.review.formulas.passage import Passage
from rfsym.rules import catalogue
from rfsym.units import UNITS

_NUMBER = re.compile(
    r"(?<![\w.,^(§-])(?<!\^\()(?:(?P<sign>[<≤>≥]) ?)?"
    r"(?P<digits>\d{1,3}(?:,\d{3})+|\d{1,6}(?:[.,]\d{1,4})?)(?![\d-]|[.,]\d| ?g\b)"
)
_FEWEST_COLUMNS = 3
_MOST_COLUMNS = 40
_BETWEEN = 70
_NUDGE = 1e-6
# Of frequency to MHz, and of distance to mm.
_SCALES = ((1, 1), (1000, 10), (1000, 1), (1, 10))


@dataclass(frozen=True, slots=True)
class _Figure:
    value: float
    half: float
    start: int
    end: int
    opens_line: bool
    apart: bool
    """Whether prose stands before it."""
    below: bool


@dataclass(frozen=True, eq=False)
class _Rule:
    formula: Formula
    options: dict[str, str]
    evaluate: Callable[[float, float], float]
    """From MHz and mm to mW."""

    reach: tuple[float, float, float, float]
    """The least and greatest frequency in MHz, and distance in mm."""

    def values(self, frequency: float, distance: float) -> Iterator[float]:
        """Just on either side of the point, since a cell on a table's edge may belong to either step."""
        lowest, highest, nearest, furthest = self.reach
        for down, across in product((1 + _NUDGE, 1 - _NUDGE), repeat=2):
            if lowest < frequency * down < highest and nearest < distance * across < furthest:
                try:
                    yield self.evaluate(frequency * down, distance * across)
                except RfsymError:
                    continue


@dataclass(frozen=True)
class _Layout:
    rule: _Rule
    scales: tuple[int, int]
    turned: bool
    """Whether the frequencies run across."""

    def point(self, row: _Figure, column: _Figure) -> tuple[float, float]:
        frequency, distance = (column, row) if self.turned else (row, column)
        return frequency.value * self.scales[0], distance.value * self.scales[1]

    def judged(self, row: _Figure, column: _Figure, cell: _Figure) -> tuple[Status, float]:
        values = []
        for value in self.rule.values(*self.point(row, column)):
            if abs(value - cell.value) <= cell.half + 10 * _NUDGE * value:
                return "agrees", value
            values.append(value)
        nearest = min(values, key=lambda value: abs(value - cell.value), default=math.nan)
        return "close" if abs(nearest - cell.value) <= CLOSE * nearest else "error", nearest

    def right(self, row: Sequence[_Figure], heading: Sequence[_Figure]) -> int:
        return sum(self.judged(row[0], *pair)[0] != "error" for pair in zip(heading, row[1:], strict=False))


@cache
def _rules() -> tuple[_Rule, ...]:
    """The confirmed ones first."""
    found = []
    for formula in catalogue.formulas().values():
        inputs = {each.name for each in formula.inputs}
        if formula.nature == "limit" and inputs == {"frequency", "distance"} and formula.result.unit.name == "mW":
            for chosen in product(*(option.choices for option in formula.options)):
                options = {option.name: choice for option, choice in zip(formula.options, chosen, strict=True)}
                evaluate = formula.evaluator(frequency="MHz", distance="mm", to="mW", **options)
                found.append(
                    _Rule(
                        formula,
                        options,
                        evaluate,
                        (*_reach(formula, "frequency", "MHz"), *_reach(formula, "distance", "mm")),
                    )
                )
    return tuple(sorted(found, key=lambda rule: rule.formula.source.evidence == "unconfirmed"))


def _reach(formula: Formula, name: str, unit: str) -> tuple[float, float]:
    declared = formula.input(name)
    interval = declared.interval.scaled(declared.symbol.unit.scale / UNITS[unit].scale)
    return float(interval.low or 0), float(interval.high or math.inf)


def check_grids(passage: Passage) -> Iterator[tuple[int, int, Check]]:
    """Each check with the stretch of text that it covers."""
    figures, position = list(_figures(passage.text)), 0
    while position < len(figures):
        grid = next((each for width in _widths(figures, position) if (each := _grid(figures, position, width))), None)
        if grid is None:
            position += 1
            continue
        layout, heading, rows, position = grid
        for row in rows:
            sure = layout.right(row, heading) * 2 >= len(heading)
            for column, cell in zip(heading, row[1:], strict=True):
                yield cell.start, cell.end, _check(passage, layout, row[0], column, cell, sure=sure)


def _figures(text: str) -> Iterator[_Figure]:
    end = 0
    for found in _NUMBER.finditer(text):
        digits, between = found["digits"], text[end : found.start()]
        digits = digits.replace(",", "" if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", digits) else ".")
        half = 0.5 * 10.0 ** -len(digits.partition(".")[2])
        apart = len(between) > _BETWEEN and len("".join(between.split())) > _BETWEEN
        yield _Figure(float(digits), half, *found.span("digits"), "\n" in between, apart, found["sign"] == "<")
        end = found.end()


def _widths(figures: Sequence[_Figure], start: int) -> list[int]:
    """The numbers of columns that a heading which starts here can have. Headings rise in round steps."""
    width, step = 0, 0.5 if figures[start].value < 5 else 5
    for before, figure in pairwise([None, *figures[start : start + _MOST_COLUMNS]]):
        assert figure
        rises = before is None or (not figure.apart and (figure.value > before.value or before.below))
        if not rises or figure.value % step or not figure.value:
            break
        width += 1
    return [each for each in (width, width - 1, width - 2) if each >= _FEWEST_COLUMNS]


def _rows(figures: Sequence[_Figure], start: int, width: int) -> Iterator[tuple[Sequence[_Figure], int]]:
    """Whole rows, each with the position after it: by lines where there are lines, and otherwise by count."""
    while start + width < len(figures) and not figures[start].apart:
        end = start + width + 1
        if figures[start].opens_line and not figures[start + 1].opens_line:
            ahead = range(start + 1, min(start + 2 * width + 3, len(figures)))
            end = next(
                (each for each in ahead if figures[each].opens_line or figures[each].apart), min(end, len(figures))
            )
        yield figures[start:end], end
        start = end


def _grid(
    figures: Sequence[_Figure], start: int, width: int
) -> tuple[_Layout, Sequence[_Figure], list[Sequence[_Figure]], int] | None:
    heading = figures[start : start + width]
    rows: list[Sequence[_Figure]] = []
    layout, end, failed = None, start, 0
    for row, after in _rows(figures, start + width, width):
        whole = len(row) == width + 1
        layout = layout or (_layout(heading, row) if whole else None)
        if layout and whole and layout.right(row, heading) * 2 >= width:
            rows, end, failed = [*rows, row], after, 0
        elif (failed := failed + 1) > 1:
            break
        elif layout and whole and row[0].opens_line:
            rows.append(row)
    rows = [row for row in rows if row[0].start < figures[end - 1].end]
    return (layout, heading, rows, end) if layout and (len(rows) > 1 or width > 4) else None


def _layout(heading: Sequence[_Figure], row: Sequence[_Figure]) -> _Layout | None:
    turned = heading[0].value >= 100 and heading[-1].value > 400
    if not turned and any(second.value < first.value for first, second in pairwise(row[2:-1])) and len(row) < 7:
        return None
    layouts = [
        _Layout(rule, scales, turned)
        for scales in _SCALES
        if (scales[0] == 1 or (not turned and row[0].value <= 6))
        and (scales[1] == 1 or heading[-1].value <= 40 or turned)
        for rule in _rules()
    ]
    likely = [each for each in layouts if each.right(row[:4], heading) > 1]
    best = max(likely, key=lambda each: each.right(row, heading), default=None)
    return best if best and best.right(row, heading) >= max(0.6 * len(heading), _FEWEST_COLUMNS) else None


def _check(passage: Passage, layout: _Layout, row: _Figure, column: _Figure, cell: _Figure, *, sure: bool) -> Check:
    formula, (frequency, distance) = layout.rule.formula, layout.point(row, column)
    status, value = layout.judged(row, column, cell)
    place, printed = passage.place(cell.start), passage.printed(cell.start, cell.end)
    where = f"{frequency:g} MHz and {distance:g} mm"
    if math.isnan(value):
        return Check("table", place, printed, "unchecked", f"{formula.source.citation} does not reach to {where}.")
    options = ", ".join(
        choice for option in formula.options if (choice := layout.rule.options[option.name]) != option.default
    )
    message = f"{formula.source.citation} gives {Value(value, 'mW')} at {where}{f' ({options})' if options else ''}."
    if status == "error" and not (sure and _confirmed(layout.rule, frequency, distance)):
        status = "unchecked"
        message += (
            " That figure is unconfirmed, so this is not called an error."
            if sure
            else " Most of this row differs: its first cell may be wrong."
        )
    elif formula.source.evidence == "unconfirmed":
        message += " rfsym's copy of that table is unconfirmed."
    inputs = (
        Operand("frequency", Value(frequency, "MHz"), passage.place(row.start)),
        Operand("distance", Value(distance, "mm"), passage.place(column.start)),
    )
    clause, what = formula.source.citation, formula.result.meaning
    return Check(
        "table", place, printed, status, message, Value(value, "mW"), formula.id, inputs, clause=clause, what=what
    )


def _confirmed(rule: _Rule, frequency: float, distance: float) -> bool:
    try:
        return not rule.formula.trace(
            frequency=f"{frequency:f} MHz", distance=f"{distance:f} mm", **rule.options
        ).doubts
    except RfsymError:
        return False
