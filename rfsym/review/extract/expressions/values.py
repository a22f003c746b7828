"""What written-out arithmetic comes to, with its printed digits as intervals and its units taken into account."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from rfsym.review.catalogue import tree
from rfsym.review.catalogue.pieces import counted_as
from rfsym.review.catalogue.tree import TEN, Literal, Node, arguments_of, call
from rfsym.review.findings import CLOSE, Status
from rfsym.review.lexicon.units import converted
from rfsym.units import UNITS, Unit
from rfsym.units.table import units_of

_NOISE = 1e-9
_CONSTANTS = (1, 2, 4, 10, 20, 30, 1000)
"""Whole numbers that are never rounded values."""


@dataclass(frozen=True, slots=True)
class Outcome:
    """What arithmetic comes to in its result's unit, and how far the rounding of its operands can move that."""

    value: float
    low: float
    high: float
    repair: str = ""
    """What was assumed, if it was not read exactly as printed."""

    def converted(self, source: Unit, target: Unit) -> "Outcome":
        value, low, high = (converted(number, source, target) for number in (self.value, self.low, self.high))
        return Outcome(value, -math.inf if math.isnan(low) else low, high, self.repair)


def outcome_of(node: Node, *, loosely: bool = False) -> Outcome:
    """Whole numbers under 100 are exact unless `loosely`: most are constants, or distances that were chosen."""
    value, below, above = tree.value_of(node), 0.0, 0.0
    exponents = {(*path, 1) for path, part in tree.walk(node) if arguments_of(part, "^")}
    for path, literal in tree.literals(node):
        is_round = literal.is_whole and (abs(literal.value) < 100 or literal.value % 10 == 0)
        is_constant = literal.is_whole and not literal.unit and abs(literal.value) in _CONSTANTS
        is_exponent = path in exponents and (literal.is_whole or literal.text in ("0.5", "1.5"))
        if not path or not (is_constant or is_exponent or (is_round and not loosely)):
            ends = (replace(literal, value=literal.value + sign * literal.half * (1 - _NOISE)) for sign in (-1, 1))
            moved = [
                0.0,
                *filter(math.isfinite, (tree.value_of(tree.replaced(node, path, end)) - value for end in ends)),
            ]
            below, above = below + min(moved), above + max(moved)
    return Outcome(value, value + below, value + above)


def compare(computed: Outcome, printed: Outcome, unit: Unit | None) -> Status:
    difference = abs(printed.value - computed.value)
    if not math.isfinite(difference):
        return "error"
    noise = 1e-6 * abs(computed.value) + 1e-3 * (printed.high - printed.value)
    if computed.low - noise <= printed.high and printed.low <= computed.high + noise:
        return "agrees"
    room = unit.decibels * math.log10(1 + CLOSE) if unit and unit.decibels else CLOSE * abs(computed.value)
    return "close" if difference <= room else "error"


def outcomes(node: Node, own: Unit | None, wanted: Unit | None, *, loosely: bool = False) -> Iterator[Outcome]:
    """The values that arithmetic can be meant to have in the wanted unit. `own` is the unit printed at its end."""
    plain = outcome_of(node, loosely=loosely)
    if wanted is None:
        yield plain
    elif isinstance(node, Literal):
        yield from [plain.converted(own, unit) for unit in counted_as(wanted, own)] or [plain] if own else [plain]
    else:
        if wanted.dimension == "power" and (watts := _sum_in_watts(node)):
            yield outcome_of(watts, loosely=loosely).converted(UNITS["W"], wanted)
            if adds_unlike(node):
                return
        yield plain
        if wanted.name == "%":
            yield plain.converted(UNITS["1"], wanted)
        if own and own is not wanted and own.dimension == wanted.dimension:
            yield plain.converted(own, wanted)
        units = [literal.unit for _, literal in tree.literals(node) if literal.unit]
        base = next((unit for unit in units_of(wanted.dimension) if unit.scale == 1 and not unit.decibels), None)
        if base and units and not any(unit.decibels for unit in units):
            yield outcome_of(tree.rewritten(node, _in_si), loosely=loosely).converted(base, wanted)


def _in_si(node: Node) -> Node:
    if not (isinstance(node, Literal) and node.unit):
        return node
    scale = float(node.unit.scale)
    return replace(node, value=node.value * scale, half=0 if node.is_whole else node.half * scale, text="")


def adds_unlike(node: Node) -> bool:
    """Whether decibels are added to a linear power, as in 0.8 mW + 0.5 dBi."""
    units = [term.unit for _, term in tree.terms(node) if isinstance(term, Literal) and term.unit]
    return any(unit.decibels for unit in units) and any(u.dimension == "power" and not u.decibels for u in units)


def _sum_in_watts(node: Node) -> Node | None:
    """A sum of powers and gains in which every term has its unit: powers add up linearly, and gains multiply."""
    total: Node = Literal(0, "")
    gains: list[tuple[str, Node]] = []
    for sign, term in tree.terms(node):
        if not (isinstance(term, Literal) and (unit := term.unit)):
            return None
        linear = call(
            "*", call("^", TEN, call("/", term, TEN)) if unit.decibels else term, Literal(float(unit.scale), "")
        )
        if unit.dimension == "power":
            total = call("+" if sign > 0 else "-", total, linear)
        elif unit.decibels and unit.dimension in ("gain", "ratio"):
            gains.append(("*" if sign > 0 else "/", linear))
        else:
            return None
    if isinstance(total, Literal):
        return None
    for function, gain in gains:
        total = call(function, total, gain)
    return total
