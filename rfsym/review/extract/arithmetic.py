"""Finds written-out arithmetic with its result, and works it out: `S = 31.6 × 1.9 / (4π × 20²) = 0.0119 mW/cm²`."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from rfsym.core import Formula
from rfsym.review.extract.passage import Passage
from rfsym.review.findings import Check, Value
from rfsym.review.formulas import arithmetic, tree, values
from rfsym.review.formulas.glossary import Glossary
from rfsym.review.formulas.statements import statements
from rfsym.review.lexicon.roles import Role
from rfsym.review.report import Place
from rfsym.units import Unit


@dataclass(frozen=True, slots=True)
class Outcome:
    """What arithmetic comes to in its result's unit, and how far the rounding of its operands can move that."""

    value: float
    low: float
    high: float
    repair: str = ""
    """What was assumed, if it was not read exactly as printed."""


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
    found: list[Worked] = []
    source: Any = passage

    class Collector(arithmetic.Arithmetic):
        def _link(self, link: Any, *, named: bool = True) -> Iterator[Check]:
            result = link.right.tree
            checks = [] if link.left.lone or not isinstance(result, tree.Number) else list(super()._link(link))
            if not checks or not isinstance(checks[0].recomputed, Value):
                return iter(())
            check, right = checks[0], checks[0].recomputed.value
            misuse = (
                (right, check.message.split("but ")[1].split(". By")[0]) if "adds up, but" in check.message else None
            )
            spans = [span for node in link.left.trees for span in values.meant(node, link.left.unit, link.unit)]
            readings = [Outcome(s.value, s.value - s.below, s.value + s.above) for s in spans if math.isfinite(s.value)]
            if not misuse and not any(math.isclose(reading.value, right) for reading in readings):
                readings.append(Outcome(right, right * 0.995, right * 1.005, "brackets or a change of unit"))
            readings.sort(key=lambda reading: not math.isclose(reading.value, right))
            instance = self._instance(link, link.left.tree)
            puts = {put.literal.start: put for put in instance.puts} if instance else {}
            operands = tuple(
                WorkedOperand(passage.place(number.start), number.text, number.value, put.unit, put.slot.symbol.role)
                if (put := puts.get(number.start))
                else WorkedOperand(passage.place(number.start), number.text, number.value, number.unit)
                for _, number in tree.literals(link.left.tree)
            )
            formula = instance.chain.root.formula if instance else None
            terms = tree.terms(link.left.tree)
            found.append(
                Worked(
                    passage.place(result.start),
                    passage.text[result.start : result.end],
                    link.unit,
                    passage.printed(link.left.start, link.left.end),
                    tuple(readings),
                    link.sure and check.status != "unchecked",
                    operands,
                    formula if isinstance(formula, Formula) else None,
                    tuple(map(tree.value_of, terms)) if len(terms) > 1 else (),
                    misuse,
                )
            )
            return iter(())

    collector = Collector(source, Glossary(passage.text))
    for statement in statements(passage.text):
        list(collector.checks(statement))
    return found
