"""Holds the rows of a copied table of limits against the schedule that most of its cells come from."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from rfsym.review.findings import CLOSE, Check, Status, Value
from rfsym.review.formulas import tree
from rfsym.review.formulas.passage import Passage
from rfsym.review.formulas.pieces import Piece
from rfsym.review.formulas.rows import Cell, Row, rows_of
from rfsym.review.formulas.schedules import ORDER, Column, Schedule, schedules
from rfsym.review.formulas.vocabulary import converted, units_in
from rfsym.units import UNITS, Unit

_DISTANCE = 1.7
_BETWEEN_ROWS = 260
_HEADING = 700
_COARSEST = 0.05
_TIERS = re.compile(
    r"(?i)(?P<general>general\s+p|un-?controlled|public)|(?P<occupational>occupational|\bcontrolled|workers)"
)
# As recalled, and not confirmed, RSS-102 Issue 5 was first published with this coefficient. Labs still copy it.
_EARLIER_PRINTINGS = frozenset({("RSS-102 Issue 5", 22.48)})


@dataclass(frozen=True)
class _Fit:
    """A cell against one column."""

    cell: Cell
    column: Column
    piece: Piece
    unit: Unit
    status: Status
    miss: float


@dataclass(frozen=True)
class _Reading:
    """A run of rows against one schedule."""

    schedule: Schedule
    fits: list[list[_Fit]]
    foreign_edges: int

    def count(self, *statuses: Status) -> int:
        return sum(fit.status in statuses for row in self.fits for fit in row)


def check_limit_tables(passage: Passage) -> Iterator[tuple[int, int, Check]]:
    """Each check with the stretch of text that it covers."""
    text, previous, units = passage.text, 0, list[Unit]()
    for run in _runs(text):
        heading = text[max(previous, run[0].start - _HEADING) : run[0].start]
        units = units_in(heading.replace("\t", " ")) or (units if run[0].start - previous < _HEADING else [])
        previous = max(cell.end for cell in run[-1].cells)
        tier = _tier(heading)
        readings = [_read(run, each, units) for each in schedules() if any(set(row.edges) <= each.edges for row in run)]
        best = max(
            readings,
            key=lambda each: (each.count("agrees"), -each.foreign_edges, each.schedule.tier == tier),
            default=None,
        )
        if best and (
            best.count("agrees") > 1
            or any(fit.cell.is_formula and fit.status == "agrees" for row in best.fits for fit in row)
        ):
            yield from _checks(passage, run, best, tier, units)


def _runs(text: str) -> Iterator[list[Row]]:
    """Rows that follow each other up the spectrum."""
    run: list[Row] = []
    for row in rows_of(text):
        if run:
            between = "".join(text[max(run[-1].end, run[-1].cells[-1].end) : row.start][: 20 * _BETWEEN_ROWS].split())
            falls = (row.high or math.inf) < (run[-1].high or math.inf) or row.low is None
            if falls or len(between) > _BETWEEN_ROWS or (_TIERS.search(between) and not row.prose) or len(run) > 40:
                yield run
                run = []
        run.append(row)
    if run:
        yield run


def _tier(heading: str) -> str:
    """The tier that the words just above a table name, if they name only one."""
    named = {found.lastgroup for found in _TIERS.finditer(" ".join(heading.split())[-260:])}
    return str(named.pop()) if len(named) == 1 else ""


def _read(run: list[Row], schedule: Schedule, units: list[Unit]) -> _Reading:
    low, high = min(schedule.edges), max(schedule.edges)
    foreign = {
        edge
        for row in run
        for edge in row.edges
        if edge not in schedule.edges and (low <= edge <= high or len(run) < 7)
    }
    options = [[_fits(cell, row, schedule, units) for cell in row.cells] for row in run]
    present = {name for row in options for cell in row for name, fit in cell.items() if fit.status == "agrees"}
    present |= {unit.dimension for unit in units}
    return _Reading(
        schedule, [_aligned(row, [name for name in ORDER if name in present]) for row in options], len(foreign)
    )


def _frequencies(row: Row, schedule: Schedule) -> list[float]:
    """Three frequencies well inside the row, in MHz."""
    low = row.low or max((edge for edge in schedule.edges if row.high and edge < row.high), default=0)
    high = row.high or min((edge for edge in schedule.edges if edge > low), default=0)
    return [low * (high / low) ** share for share in (0.5, 0.3, 0.7)] if low and high else []


def _fits(cell: Cell, row: Row, schedule: Schedule, units: list[Unit]) -> dict[str, _Fit]:
    """By dimension, the column that the cell comes nearest to."""
    found: dict[str, _Fit] = {}
    frequencies = _frequencies(row, schedule)
    for column in schedule.columns if frequencies else ():
        piece, own = column.piece(frequencies[0]), column.formula.result.unit
        if piece is None or (cell.unit and cell.unit.dimension != own.dimension):
            continue
        inside = [each for each in frequencies if column.piece(each) is piece]
        right = [column.value(each, _DISTANCE) for each in inside]
        headed = [unit for unit in units if unit.dimension == own.dimension and not unit.decibels]
        for unit in [cell.unit] if cell.unit else dict.fromkeys([*headed, own]):
            counted = {UNITS["GHz"]} if cell.gigahertz else {UNITS["MHz"], column.frequency.unit, row.unit}
            miss = min(
                _miss(cell, coefficient, each, unit, inside, right, own)
                for coefficient in cell.coefficients
                for each in counted
            )
            status: Status = (
                "agrees" if miss <= min(cell.rounding, _COARSEST) + 1e-9 else "close" if miss <= CLOSE else "error"
            )
            if (
                status != "error"
                and headed
                and unit not in headed
                and not cell.unit
                and own.dimension == "power density"
            ):
                status = "unchecked"
            known = found.get(own.dimension)
            if known is None or (
                known.status != "agrees" and miss < known.miss and (status != "error" or known.column is not column)
            ):
                found[own.dimension] = _Fit(cell, column, piece, unit, status, miss)
    return found


def _miss(
    cell: Cell, coefficient: float, counted: Unit, unit: Unit, frequencies: list[float], right: list[float], own: Unit
) -> float:
    factor = converted(coefficient, unit, own) * _DISTANCE**cell.distance_power
    printed = [factor * converted(each, UNITS["MHz"], counted) ** cell.frequency_power for each in frequencies]
    return max(abs(true / value - 1) if value else math.inf for value, true in zip(printed, right, strict=True))


def _aligned(options: Sequence[dict[str, _Fit]], dimensions: Sequence[str]) -> list[_Fit]:
    """Gives cells to columns from left to right, so that as many as can be are right and the others are near."""
    best: dict[int, tuple[float, list[_Fit]]] = {0: (0.0, [])}
    for cell in options:
        for used, (score, fits) in list(best.items()):
            for position in range(used, len(dimensions)):
                if fit := cell.get(dimensions[position]):
                    gain = {"agrees": 10.0, "error": 1 / (2 + math.log1p(min(fit.miss, 1e9)))}.get(fit.status, 5.0)
                    if score + gain > best.get(position + 1, (0.0, []))[0]:
                        best[position + 1] = score + gain, [*fits, fit]
    return max(best.values(), key=lambda each: each[0])[1]


def _checks(
    passage: Passage, run: list[Row], reading: _Reading, tier: str, units: list[Unit]
) -> Iterator[tuple[int, int, Check]]:
    schedule, agreeing = reading.schedule, reading.count("agrees")
    cells = sum(len(row.cells) for row in run)
    sure = agreeing >= max(3, 0.6 * reading.count("agrees", "close", "error")) and reading.foreign_edges <= 1
    if not sure and (reading.foreign_edges > 1 or agreeing < cells / 3):
        if agreeing > 2:
            message = "This table of limits is not one that rfsym knows. It may be from a superseded edition."
            yield run[0].start, run[-1].cells[-1].end, _at(passage, run[0].start, run[0].end, "unchecked", message)
        return
    following = _tier(passage.text[run[-1].cells[-1].end :][:260])
    mislabelled = sure and tier and schedule.tier and tier != schedule.tier and cells <= len(ORDER) * len(run)
    if mislabelled:
        message = f"The heading names the {tier} tier, but these are the {schedule.tier} limits of {schedule.document}."
        status: Status = (
            "unchecked"
            if following == schedule.tier or not reading.fits[0][0:1] or not reading.fits[0][0].piece.confirmed
            else "error"
        )
        yield run[0].start, run[0].end, _at(passage, run[0].start, run[0].end, status, message)
    for row, fits in zip(run, reading.fits, strict=True):
        if sure and (check := _range_check(passage, row, fits, schedule)):
            yield row.start, row.end, check
        for fit in fits:
            check = _cell_check(passage, row, fit, schedule, sure=sure and set(row.edges) <= schedule.edges)
            yield fit.cell.start, fit.cell.end, replace(check, status="unchecked") if mislabelled else check
        yield from _other_tier(passage, row, fits, schedule, units)


def _other_tier(
    passage: Passage, row: Row, fits: list[_Fit], schedule: Schedule, units: list[Unit]
) -> Iterator[tuple[int, int, Check]]:
    """Some tables have both tiers side by side."""
    rest = [cell for cell in row.cells if all(cell is not fit.cell for fit in fits)]
    for other in schedules() if rest else ():
        if other.document == schedule.document and other is not schedule:
            for fit in _aligned([_fits(cell, row, other, units) for cell in rest], ORDER):
                if fit.status == "agrees":
                    yield fit.cell.start, fit.cell.end, _cell_check(passage, row, fit, other, sure=False)


def _at(passage: Passage, start: int, end: int, status: Status, message: str) -> Check:
    return Check("table", passage.place(start), passage.printed(start, end), status, message, what="table of limits")


def _range_check(passage: Passage, row: Row, fits: list[_Fit], schedule: Schedule) -> Check | None:
    """An error if the row's range reaches to where its limits are too high."""
    for fit in fits:
        low, high = fit.column.spans[fit.piece]
        beyond = [
            edge * nudge for edge, nudge in ((row.low, 1.001), (row.high, 0.999)) if edge and not low <= edge <= high
        ]
        right = [(each, fit.column.value(each, _DISTANCE)) for each in beyond]
        extended = replace(
            fit.column, pieces=(replace(fit.piece, ranges={fit.column.frequency.notation: (0, math.inf)}),)
        )
        if (
            fit.status == "agrees"
            and fit.piece.confirmed
            and any(abs(extended.value(each, _DISTANCE) / value - 1) > CLOSE for each, value in right)
        ):
            source = fit.column.formula.source
            message = f"In {source.citation} these limits hold from {low:g} to {high:g} MHz."
            check = _at(passage, row.start, row.end, "error", message)
            return replace(
                check, recomputed=f"{low:g}-{high:g} MHz", formula=fit.column.formula.id, clause=source.citation
            )
    return None


def _cell_check(passage: Passage, row: Row, fit: _Fit, schedule: Schedule, *, sure: bool) -> Check:
    cell, piece, formula = fit.cell, fit.piece, fit.column.formula
    own, status = formula.result.unit, fit.status
    right: Value | str = (
        tree.shown(piece.tree) if piece.inputs else Value(converted(piece.evaluate({}), own, fit.unit), fit.unit.name)
    )
    low, high = fit.column.spans[piece]
    tier = f", {schedule.tier} tier" if "tier" in formula.input_names else ""
    given = f"{right}{own.suffix * isinstance(right, str)}"
    message = f"{formula.source.citation} gives {given} from {low:g} to {high:g} MHz{tier}."
    if status == "unchecked":
        message += f" The cell is right in {own}, but the heading seems to give another unit."
    elif status != "agrees":
        message += _slip(fit, row, schedule)
    doubt = _doubt(passage, row, fit, schedule, sure=sure) if status == "error" else ""
    check = _at(passage, cell.start, cell.end, "unchecked" if doubt else status, f"{message} {doubt}".strip())
    return replace(
        check, recomputed=right, formula=formula.id, clause=formula.source.citation, what=formula.result.meaning
    )


def _slip(fit: _Fit, row: Row, schedule: Schedule) -> str:
    for other in schedules():
        if other.document == schedule.document and other is not schedule:
            there = _fits(fit.cell, row, other, [fit.unit]).get(fit.column.dimension)
            if there and there.status == "agrees":
                return f" The cell is that of the {other.tier} tier."
    return " An exponent is missing." if _lacks_exponent(fit) else ""


def _lacks_exponent(fit: _Fit) -> bool:
    printed = {abs(fit.cell.frequency_power), abs(fit.cell.distance_power)}
    coefficients = [literal.value for _, literal in tree.literals(fit.piece.tree)]
    raised = any(tree.is_call(node, "^") for _, node in tree.walk(fit.piece.tree))
    return raised and 1 in printed and any(math.isclose(fit.cell.coefficients[0], each) for each in coefficients)


def _doubt(passage: Passage, row: Row, fit: _Fit, schedule: Schedule, *, sure: bool) -> str:
    """Why a cell that differs is not called an error."""
    cell, text = fit.cell, passage.text
    if not fit.piece.confirmed:
        return "rfsym's copy of that limit is unconfirmed, so this is not called an error."
    if (schedule.document, cell.coefficients[0]) in _EARLIER_PRINTINGS:
        return "The printed one may be that of the rule's first printing."
    around = text[max(text.rfind("\n", 0, row.start) - 120, 0) : cell.end + 160]
    stray = re.search(r"\n[ \t]*(?:[012](?:[.,]\d+)?[ \t]*)+\n", around) or re.match(
        r" +\)|\s*\d(?!\d)[.)]", text[cell.end : cell.end + 4]
    )
    if _lacks_exponent(fit) and stray:
        return "It was probably lost when the text was extracted."
    if not sure or (re.match(r"[^\s*)\].,;|^]", text[cell.end : cell.end + 1]) and not cell.unit):
        return "It is not certain that the cell stands in that column of that table."
    return ""
