"""Checks the tables of limits and thresholds that a report copies from the regulations."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from rfsym.core import Formula
from rfsym.review.catalogue import tree
from rfsym.review.checks.tables.grids import GridDecision, decide_grids
from rfsym.review.checks.tables.ranges import CellDecision, Doubt, UnknownTable, WrongRange, WrongTier, decide_ranges
from rfsym.review.extract.passage import Passage
from rfsym.review.findings import Check, Operand, Status, Value
from rfsym.review.lexicon.units import converted

_DOUBTS = {
    Doubt.UNCONFIRMED: "rfsym's copy of that limit is unconfirmed, so this is not called an error.",
    Doubt.EARLIER_PRINTING: "The printed one may be that of the rule's first printing.",
    Doubt.LOST_EXPONENT: "It was probably lost when the text was extracted.",
    Doubt.PLACE: "It is not certain that the cell stands in that column of that table.",
    Doubt.HEADING: "The table's heading names another tier.",
}


@dataclass(frozen=True)
class CopiedTables:
    checks: tuple[Check, ...]
    lines: frozenset[int]
    """The indexes of the lines that are a copied table, and so hold no figure of the device."""
    cells: frozenset[int]
    """The offsets in the passage of what is checked here."""


@lru_cache(maxsize=1)
def copied_tables(passage: Passage) -> CopiedTables:
    checks, lines, cells = [], set[int](), set[int]()
    for check, start, end, others in _worded(passage):
        checks.append(replace(check, place=passage.place(start), printed=passage.printed(start, end)))
        lines.update(passage.place(offset).index for offset in (start, *others))
        cells.update(range(start, end if check.status == "agrees" else max(end, *others)))
    return CopiedTables(tuple(checks), frozenset(lines), frozenset(cells))


def _worded(passage: Passage) -> Iterator[tuple[Check, int, int, list[int]]]:
    """Each check with its stretch of the text, and offsets in the other parts of the table that it speaks of."""
    for decision in decide_ranges(passage.text):
        match decision:
            case CellDecision(row, fit):
                yield _cell_check(decision), fit.cell.start, fit.cell.end, [row.start]
            case WrongRange(row, band):
                low, high = band.span
                message = f"In {band.formula.source.citation} these limits hold from {low:g} to {high:g} MHz."
                yield _check("error", message, f"{low:g}-{high:g} MHz", band.formula), row.start, row.end, [row.start]
            case WrongTier(row, named, schedule, is_sure):
                message = f"The heading names the {named} tier, but these are the {schedule.tier} limits"
                message += f" of {schedule.document}."
                check = replace(_check("error" if is_sure else "unchecked", message), query=not is_sure)
                yield check, row.start, row.end, [row.start]
            case UnknownTable(rows):
                message = "This table of limits is not one that rfsym knows. It may be from a superseded edition."
                ends = [cell.end - 1 for row in rows for cell in row.cells]
                yield _check("unchecked", message), rows[0].start, rows[0].end, ends
    for found in decide_grids(passage.text):
        yield (
            _grid_check(passage, found),
            found.cell.start,
            found.cell.end,
            [found.frequency[1].start, found.distance[1].start],
        )


def _check(status: Status, message: str, right: Value | str | None = None, formula: Formula | None = None) -> Check:
    check = Check("table", None, "", status, message, right, what="table of limits")
    return (
        replace(check, formula=formula.id, clause=formula.source.citation, what=formula.result.meaning)
        if formula
        else check
    )


def _cell_check(decision: CellDecision) -> Check:
    fit, doubt = decision.fit, decision.doubt
    formula, piece, (low, high) = fit.band.formula, fit.band.piece, fit.band.span
    own = formula.result.unit
    right = (
        tree.shown(piece.tree) if piece.inputs else Value(converted(piece.evaluate({}), own, fit.unit), fit.unit.name)
    )
    tier = f", {fit.schedule.tier} tier" if piece.options else ""
    given = f"{right}{own.suffix if piece.inputs else ''}"
    sentences = [f"{formula.source.citation} gives {given} from {low:g} to {high:g} MHz{tier}."]
    if fit.status == "unchecked":
        sentences.append(f"The cell is right in {own}, but the heading seems to give another unit.")
    elif decision.taken_from:
        sentences.append(f"The cell is that of the {decision.taken_from.tier} tier.")
    elif fit.status != "agrees" and fit.lacks_exponent:
        sentences.append("An exponent is missing.")
    sentences += [_DOUBTS[doubt]] if doubt else []
    check = _check("unchecked" if doubt else fit.status, " ".join(sentences), right, formula)
    return replace(check, query=check.status == "unchecked" and doubt not in (Doubt.HEADING, Doubt.LOST_EXPONENT))


def _grid_check(passage: Passage, decision: GridDecision) -> Check:
    rule, (frequency, row), (distance, column) = decision.rule, decision.frequency, decision.distance
    formula, status, right = rule.formula, decision.status, Value(decision.right, "mW")
    where = f"{frequency:g} MHz and {distance:g} mm"
    if math.isnan(decision.right):
        return _check("unchecked", f"{formula.source.citation} does not reach to {where}.")
    options = ", ".join(choice for option in formula.options if (choice := rule.options[option.name]) != option.default)
    message = f"{formula.source.citation} gives {right} at {where}{f' ({options})' if options else ''}."
    if status == "error" and not decision.is_row_right:
        status, message = "unchecked", f"{message} Most of this row differs: its first cell may be wrong."
    elif status == "error" and not rule.is_confirmed_at(frequency, distance):
        status, message = "unchecked", f"{message} {_DOUBTS[Doubt.UNCONFIRMED]}"
    elif formula.source.evidence == "unconfirmed":
        message += " rfsym's copy of that table is unconfirmed."
    inputs = (
        Operand("frequency", Value(frequency, "MHz"), passage.place(row.start)),
        Operand("distance", Value(distance, "mm"), passage.place(column.start)),
    )
    return replace(_check(status, message, right, formula), inputs=inputs, query=status == "unchecked")
