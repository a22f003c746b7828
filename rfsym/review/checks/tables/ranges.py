"""Holds the rows of a copied table of limits against the schedule that most of its cells come from."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import product

from rfsym.review.catalogue import tree
from rfsym.review.catalogue.schedules import MHZ, ORDER, Band, Schedule, schedules
from rfsym.review.extract.expressions.names import units_in
from rfsym.review.extract.limit_rows import LimitCell, LimitRow, limit_rows
from rfsym.review.findings import CLOSE, Status
from rfsym.review.lexicon.citations import TIER, named_in
from rfsym.review.lexicon.units import converted
from rfsym.units import UNITS, Unit

_DISTANCE = 1.7
"""Any distance whose powers differ from each other."""
_BETWEEN_ROWS, _HEADING, _CAPTION = 260, 700, 260
"""How many characters may part two rows, hold the units of the columns, and name the tier."""
_MOST_ROWS = 40
_COARSEST = 0.05
_WORTH = {"agrees": 10.0, "close": 5.0, "unchecked": 5.0}
"""What a cell gains by standing in a column. A wrong one gains under 1, and less the further off it is."""


class Doubt(Enum):
    UNCONFIRMED = auto()
    EARLIER_PRINTING = auto()
    LOST_EXPONENT = auto()
    PLACE = auto()
    HEADING = auto()


@dataclass(frozen=True)
class Fit:
    """A printed cell against a regulation's."""

    cell: LimitCell
    band: Band
    schedule: Schedule
    unit: Unit
    status: Status
    """Unchecked if it is right, but not in the unit of the heading."""
    miss: float

    @property
    def lacks_exponent(self) -> bool:
        node, cell = self.band.piece.tree, self.cell
        is_raised = any(tree.arguments_of(part, "^") for _, part in tree.walk(node))
        is_same = any(math.isclose(cell.coefficients[0], literal.value) for _, literal in tree.literals(node))
        return is_raised and is_same and 1 in (abs(cell.frequency_power), abs(cell.distance_power))


@dataclass(frozen=True)
class CellDecision:
    row: LimitRow
    fit: Fit
    doubt: Doubt | None = None
    taken_from: Schedule | None = None
    """The other tier, if a wrong cell is right there."""


@dataclass(frozen=True)
class WrongRange:
    row: LimitRow
    band: Band


@dataclass(frozen=True)
class WrongTier:
    row: LimitRow
    named: str
    schedule: Schedule
    is_sure: bool


@dataclass(frozen=True)
class UnknownTable:
    rows: Sequence[LimitRow]


RangeDecision = CellDecision | WrongRange | WrongTier | UnknownTable


@dataclass(frozen=True)
class _Reading:
    """A run of rows against one schedule."""

    schedule: Schedule
    fits: list[list[Fit]]
    foreign_edges: int

    def count(self, *statuses: Status) -> int:
        return sum(fit.status in statuses for row in self.fits for fit in row)


def decide_ranges(text: str) -> Iterator[RangeDecision]:
    previous, units = 0, tuple[Unit, ...]()
    for run in _runs(text):
        heading = text[max(previous, run[0].start - _HEADING) : run[0].start]
        units = units_in(heading.replace("\t", " ")) or (units if run[0].start - previous < _HEADING else ())
        previous, tier = run[-1].cells[-1].end, _tier(heading)
        likely = (schedule for schedule in schedules() if any(set(row.edges) <= schedule.edges for row in run))
        best = max(
            (_read(run, schedule, units) for schedule in likely),
            key=lambda reading: (reading.count("agrees"), -reading.foreign_edges, reading.schedule.tier == tier),
            default=None,
        )
        right = [fit for row in best.fits for fit in row if fit.status == "agrees"] if best else []
        if best and (len(right) > 1 or any(fit.cell.is_formula for fit in right)):
            yield from _decisions(text, run, best, tier, units)


def _runs(text: str) -> Iterator[list[LimitRow]]:
    """Rows that follow each other up the spectrum."""
    run: list[LimitRow] = []
    for row in limit_rows(text):
        if run:
            between = text[max(run[-1].end, run[-1].cells[-1].end) : row.start][: 20 * _BETWEEN_ROWS].split()
            falls = (row.high or math.inf) < (run[-1].high or math.inf) or row.low is None
            is_far = sum(map(len, between)) > _BETWEEN_ROWS or len(run) > _MOST_ROWS
            if falls or is_far or (not row.is_prose and named_in(" ".join(between))[TIER]):
                yield run
                run = []
        run.append(row)
    if run:
        yield run


def _tier(words: str) -> str:
    """The tier that the last of these words name, if they name only one."""
    named = named_in(" ".join(words.split())[-_CAPTION:])[TIER]
    return min(named) if len(named) == 1 else ""


def _read(run: list[LimitRow], schedule: Schedule, units: Sequence[Unit]) -> _Reading:
    foreign = {edge for row in run for edge in row.edges} - schedule.edges
    if len(run) > 6:
        # A long table may go on beyond the frequencies that the catalogue covers.
        foreign = {edge for edge in foreign if min(schedule.edges) <= edge <= max(schedule.edges)}
    options = [[_fits(cell, row, schedule, units) for cell in row.cells] for row in run]
    present = {name for row in options for cell in row for name, fit in cell.items() if fit.status == "agrees"}
    columns = [name for name in ORDER if name in present or any(unit.dimension == name for unit in units)]
    return _Reading(schedule, [_aligned(row, columns) for row in options], len(foreign))


def _fits(cell: LimitCell, row: LimitRow, schedule: Schedule, units: Sequence[Unit]) -> dict[str, Fit]:
    """By dimension, the limit that the cell comes nearest to, at three frequencies well inside the row."""
    low = row.low or max((edge for edge in schedule.edges if row.high and edge < row.high), default=0)
    high = row.high or min((edge for edge in schedule.edges if edge > low), default=0)
    frequencies = [low * (high / low) ** share for share in (0.5, 0.3, 0.7)] if low and high else []
    found: dict[str, Fit] = {}
    for band in schedule.at(frequencies[0]) if frequencies else ():
        own = band.formula.result.unit
        if cell.unit and cell.unit.dimension != own.dimension:
            continue
        right = {frequency: band.value(frequency, _DISTANCE) for frequency in frequencies if band.holds_at(frequency)}
        headed = [unit for unit in units if unit.dimension == own.dimension and not unit.decibels]
        counted = {UNITS["GHz"]} if cell.is_in_gigahertz else {MHZ, band.frequency_unit, row.unit}
        for unit in [cell.unit] if cell.unit else dict.fromkeys([*headed, own]):
            factors = (converted(number, unit, own) * _DISTANCE**cell.distance_power for number in cell.coefficients)
            miss = min(_miss(factor, hertz, cell.frequency_power, right) for factor, hertz in product(factors, counted))
            is_same = miss <= min(cell.rounding, _COARSEST) + 1e-9
            status: Status = "agrees" if is_same else "close" if miss <= CLOSE else "error"
            if status != "error" and headed and unit not in (*headed, cell.unit) and own.dimension == "power density":
                status = "unchecked"
            known = found.get(own.dimension)
            is_nearer = known and known.status != "agrees" and miss < known.miss
            if not known or (is_nearer and (status != "error" or known.band is not band)):
                found[own.dimension] = Fit(cell, band, schedule, unit, status, miss)
    return found


def _miss(factor: float, frequency_unit: Unit, power: float, right: dict[float, float]) -> float:
    printed = {frequency: factor * converted(frequency, MHZ, frequency_unit) ** power for frequency in right}
    return max(abs(right[frequency] / value - 1) if value else math.inf for frequency, value in printed.items())


def _aligned(options: Sequence[dict[str, Fit]], dimensions: Sequence[str]) -> list[Fit]:
    """Gives cells to columns from left to right, so that as many as can be are right and the others are near."""
    best: dict[int, tuple[float, list[Fit]]] = {0: (0.0, [])}
    for cell in options:
        for used, (score, fits) in list(best.items()):
            for position in range(used, len(dimensions)):
                if fit := cell.get(dimensions[position]):
                    total = score + _WORTH.get(fit.status, 1 / (2 + math.log1p(min(fit.miss, 1e9))))
                    if total > best.get(position + 1, (0.0, []))[0]:
                        best[position + 1] = total, [*fits, fit]
    return max(best.values(), key=lambda scored: scored[0])[1]


def _decisions(
    text: str, run: list[LimitRow], reading: _Reading, tier: str, units: Sequence[Unit]
) -> Iterator[RangeDecision]:
    schedule, agreeing, cells = reading.schedule, reading.count("agrees"), sum(len(row.cells) for row in run)
    # The evidence that a cell is miscopied is that most of its table is copied right.
    is_sure = agreeing >= max(3, 0.6 * reading.count("agrees", "close", "error")) and reading.foreign_edges <= 1
    if not is_sure and (reading.foreign_edges > 1 or agreeing < cells / 3):
        yield from [UnknownTable(run)] if agreeing > 2 else []
        return
    is_mislabelled = is_sure and tier not in ("", schedule.tier) and schedule.tier and cells <= len(ORDER) * len(run)
    if is_mislabelled:
        is_caption_below = _tier(text[(end := run[-1].cells[-1].end) : end + _CAPTION]) == schedule.tier
        is_confirmed = any(fit.band.piece.is_confirmed for fit in reading.fits[0][:1])
        yield WrongTier(run[0], tier, schedule, is_confirmed and not is_caption_below)
    other_tiers = [other for other in schedules() if other.document == schedule.document and other is not schedule]
    for row, fits in zip(run, reading.fits, strict=True):
        if is_sure and (overreaching := next((fit for fit in fits if _overreaches(row, fit)), None)):
            yield WrongRange(row, overreaching.band)
        for fit in fits:
            if fit.status == "agrees" or is_mislabelled:
                yield CellDecision(row, fit, Doubt.HEADING if is_mislabelled else None)
                continue
            there = (_fits(fit.cell, row, other, [fit.unit]).get(fit.unit.dimension) for other in other_tiers)
            taken_from = next((other.schedule for other in there if other and other.status == "agrees"), None)
            yield CellDecision(row, fit, _doubt(text, row, fit, is_sure) if fit.status == "error" else None, taken_from)
        # Some tables have both tiers side by side.
        rest = [cell for cell in row.cells if all(cell is not fit.cell for fit in fits)]
        for other in other_tiers:
            beside = _aligned([_fits(cell, row, other, units) for cell in rest], ORDER)
            yield from (CellDecision(row, fit) for fit in beside if fit.status == "agrees")


def _overreaches(row: LimitRow, fit: Fit) -> bool:
    """Whether the row's range reaches to where the regulation sets another limit."""
    ends = [edge * inwards for edge, inwards in ((row.low, 1.001), (row.high, 0.999)) if edge]
    return (fit.status == "agrees" and fit.band.piece.is_confirmed) and any(
        abs(fit.band.value(end, _DISTANCE) / band.value(end, _DISTANCE) - 1) > CLOSE
        for end in ends
        for band in fit.schedule.at(end)
        if band.formula is fit.band.formula
    )


def _doubt(text: str, row: LimitRow, fit: Fit, is_sure: bool) -> Doubt | None:
    cell = fit.cell
    if not fit.band.piece.is_confirmed:
        return Doubt.UNCONFIRMED
    # Labs still copy a coefficient that an erratum replaced. The formula's note has it.
    if cell.is_formula and f" {cell.coefficients[0]:g}/f" in fit.band.formula.note:
        return Doubt.EARLIER_PRINTING
    around, after = text[max(row.start - 240, 0) : cell.end + 160], text[cell.end : cell.end + 4]
    is_stray = re.search(r"\n[ \t]*(?:[012](?:[.,]\d+)?[ \t]*){1,8}\n", around) or re.match(
        r" +\)|\s*\d(?!\d)[.)]", after
    )
    if fit.lacks_exponent and is_stray:
        return Doubt.LOST_EXPONENT
    goes_on = re.match(r"[^\s*)\].,;|^]", after) and not cell.unit
    goes_on = goes_on or bool(re.match(r"\s*/\s*f", text[cell.end : cell.end + 12]))
    return None if is_sure and set(row.edges) <= fit.schedule.edges and not goes_on else Doubt.PLACE
