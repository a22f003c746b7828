"""Finds written-out arithmetic with its result, and works it out: `S = 31.6 × 1.9 / (4π × 20²) = 0.0119 mW/cm²`."""

import re
from dataclasses import dataclass, replace

from rfsym.core import Formula
from rfsym.review.catalogue import tree
from rfsym.review.extract.expressions.calculations import Calculation, mathematics_of
from rfsym.review.extract.expressions.values import Outcome
from rfsym.review.extract.passage import Passage
from rfsym.review.lexicon.roles import Role
from rfsym.review.report import Place
from rfsym.units import Unit

_BROKEN = "A step on the way does not follow from the one before."


@dataclass(frozen=True, slots=True)
class WorkedOperand:
    place: Place
    printed: str
    value: float
    unit: Unit | None
    """As printed on it; with a role, the unit in which the formula takes it."""
    role: Role | None = None


@dataclass(frozen=True, slots=True)
class Worked:
    """A printed result, and the arithmetic that is said to give it."""

    place: Place
    printed: str
    unit: Unit | None
    text: str
    readings: tuple[Outcome, ...]
    """At least one, the likeliest first."""
    intact: bool
    """Whether a mismatch or a misuse is evidence against the report."""
    operands: tuple[WorkedOperand, ...] = ()
    formula: Formula | None = None
    addends: tuple[float, ...] = ()
    misuse: tuple[float, str] | None = None
    """The right value and the slip, where it adds up but applies a formula wrongly."""
    doubt: str = ""
    """Why it is not intact."""


def worked_arithmetic(passage: Passage) -> list[Worked]:
    found = []
    for _, calculations in mathematics_of(passage).statements:
        is_broken = False
        for calculation in calculations:
            result = calculation.right.tree if calculation.right else None
            if not isinstance(result, tree.Literal):
                is_broken |= calculation.status == "error" and not calculation.doubt
            elif not calculation.left.is_lone and not _has_own_label(passage, calculation, result):
                worked = _worked(passage, calculation, result)
                found.append(_from_first_step(worked, calculations[0], calculation, passage) if is_broken else worked)
    return found


def _has_own_label(passage: Passage, calculation: Calculation, result: tree.Literal) -> bool:
    """Whether the result stands on a later line, after words of its own."""
    _, newline, line = passage.text[calculation.left.end : result.start].rpartition("\n")
    return bool(newline and re.match(r"\s*[A-Z][a-z]+ [a-z]+.*=", line))


def _from_first_step(worked: Worked, first: Calculation, last: Calculation, passage: Passage) -> Worked:
    """Where a step on the way does not follow, a last step that adds up confirms nothing."""
    text = passage.printed(first.left.start, first.left.end)
    if last.status == "error" or first.status != "error":
        return worked
    return replace(worked, text=text, readings=first.outcomes, intact=False, operands=(), addends=(), doubt=_BROKEN)


def _worked(passage: Passage, calculation: Calculation, result: tree.Literal) -> Worked:
    left, instance = calculation.left, calculation.instance
    puts = {put.literal.start: put for put in instance.puts} if instance else {}
    operands = tuple(
        WorkedOperand(passage.place(literal.start), literal.text, literal.value, put.unit, put.slot.symbol.role)
        if (put := puts.get(literal.start))
        else WorkedOperand(passage.place(literal.start), literal.text, literal.value, literal.unit)
        for _, literal in tree.literals(left.tree)
    )
    formula, terms = instance.chain.piece.formula if instance else None, tree.terms(left.tree)
    return Worked(
        passage.place(result.start),
        passage.text[result.start : result.end],
        calculation.unit,
        passage.printed(left.start, left.end),
        calculation.outcomes,
        calculation.doubt is None and passage.place(result.start).index - passage.place(left.end - 1).index < 3,
        operands,
        formula if isinstance(formula, Formula) else None,
        tuple(tree.value_of(term) for _, term in terms) if len(terms) > 1 else (),
        None
        if calculation.unit
        and {operand.unit for _, operand in tree.literals(left.tree)} == {calculation.unit}
        and not calculation.unit.decibels
        and len(terms) > 1
        else calculation.misuse,
        calculation.doubt.value if calculation.doubt else "",
    )
