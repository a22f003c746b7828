"""What written-out arithmetic comes to, with its printed digits as intervals and its units taken into account."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from rfsym.review.findings import CLOSE, Status
from rfsym.review.formulas import tree
from rfsym.review.formulas.tree import Call, Node, Number, call
from rfsym.review.formulas.vocabulary import converted, counted_as
from rfsym.units import UNITS, Unit
from rfsym.units.table import units_of

_NOISE = 1e-9


@dataclass(frozen=True)
class Span:
    """A value, and how far the rounding of the digits that went into it can move it."""

    value: float
    below: float = 0.0
    above: float = 0.0

    def scaled(self, source: Unit, target: Unit) -> "Span":
        low, value, high = (
            converted(each, source, target) for each in (self.value - self.below, self.value, self.value + self.above)
        )
        return Span(value, value - low if math.isfinite(low) else math.inf, high - value)


def span_of(node: Node, *, loosely: bool = False) -> Span:
    """Whole numbers under 100 are exact unless `loosely`: most are constants, or distances that were chosen."""
    value, below, above = tree.value_of(node), 0.0, 0.0
    for path, literal in tree.literals(node):
        round_number = literal.whole and (abs(literal.value) < 100 or literal.value % 10 == 0)
        structural = literal.whole and not literal.unit and abs(literal.value) in (1, 2, 4, 10, 20, 30, 1000)
        if path and (structural or (round_number and not loosely) or _is_exact_exponent(node, path, literal)):
            continue
        moved = [
            tree.value_of(tree.replaced(node, path, replace(literal, value=literal.value + step))) - value
            for step in (-literal.half * (1 - _NOISE), literal.half * (1 - _NOISE))
        ]
        below -= min([0.0, *filter(math.isfinite, moved)])
        above += max([0.0, *filter(math.isfinite, moved)])
    return Span(value, below, above)


def _is_exact_exponent(node: Node, path: tree.Path, literal: Number) -> bool:
    parent = dict(tree.walk(node))[path[:-1]]
    return tree.is_call(parent, "^") and path[-1] == 1 and (literal.whole or literal.text in ("0.5", "1.5"))


def compare(computed: Span, printed: Span, unit: Unit | None) -> Status:
    if not math.isfinite(computed.value - printed.value):
        return "error"
    difference = printed.value - computed.value
    room = computed.above + printed.below if difference > 0 else computed.below + printed.above
    if abs(difference) <= room + 1e-6 * abs(computed.value) + 1e-3 * printed.above:
        return "agrees"
    if unit and unit.decibels:
        return "close" if abs(difference) <= unit.decibels * math.log10(1 + CLOSE) else "error"
    return "close" if abs(difference) <= CLOSE * abs(computed.value) else "error"


def meant(node: Node, own: Unit | None, wanted: Unit | None, *, loosely: bool = False) -> Iterator[Span]:
    """The values that arithmetic can be meant to have in the wanted unit. `own` is the unit printed at its end."""
    units = [literal.unit for _, literal in tree.literals(node) if literal.unit]
    plain = span_of(node, loosely=loosely)
    if isinstance(node, Number):
        targets = counted_as(wanted, own) if own and wanted else ()
        yield from (plain.scaled(own, target) for target in targets if own) if targets else [plain]
        return
    summed = _sum_of_quantities(node, wanted, loosely)
    yield from summed
    if summed and adds_unlike(node):
        return
    yield plain
    if wanted is None:
        return
    if wanted.name == "%":
        yield plain.scaled(UNITS["1"], wanted)
    if own and own is not wanted and own.dimension == wanted.dimension:
        yield plain.scaled(own, wanted)
    base = next((unit for unit in units_of(wanted.dimension) if unit.scale == 1 and not unit.decibels), None)
    if base and units and not any(unit.decibels for unit in units):
        yield span_of(tree.rewritten(node, _in_si), loosely=loosely).scaled(base, wanted)


def _in_si(node: Node) -> Node:
    if isinstance(node, Number) and node.unit:
        scale = float(node.unit.scale)
        return replace(node, value=node.value * scale, half=node.half * scale * (not node.whole), text="")
    return node


def _signed_terms(node: Node, sign: int = 1) -> Iterator[tuple[int, Node]]:
    if isinstance(node, Call) and node.function in ("+", "-"):
        yield from _signed_terms(node.arguments[0], sign)
        yield from _signed_terms(node.arguments[1], sign if node.function == "+" else -sign)
    else:
        yield sign, node


def adds_unlike(node: Node) -> bool:
    """Whether decibels are added to a linear power, as in 0.8 mW + 0.5 dBi."""
    units = [each.unit for _, each in _signed_terms(node) if isinstance(each, Number) and each.unit]
    return any(unit.decibels for unit in units) and any(
        unit.dimension == "power" and not unit.decibels for unit in units
    )


def _sum_of_quantities(node: Node, wanted: Unit | None, loosely: bool) -> list[Span]:
    """A sum of powers and gains in which every term has its unit: powers add up linearly, and gains multiply."""
    terms = [(sign, each, each.unit) for sign, each in _signed_terms(node) if isinstance(each, Number) and each.unit]
    if wanted is None or len(terms) < 2 or len(terms) < len(list(_signed_terms(node))):
        return []
    powers = [term for term in terms if term[2].dimension == "power"]
    gains = [term for term in terms if term[2].decibels and term[2].dimension in ("gain", "ratio")]
    if wanted.dimension != "power" or not powers or len(powers) + len(gains) < len(terms):
        return []

    def linear(literal: Number, unit: Unit) -> Node:
        ten = Number(10, "10", 0.5)
        number = call("^", ten, call("/", literal, ten)) if unit.decibels else literal
        return call("*", number, Number(float(unit.scale), ""))

    total: Node = Number(0, "")
    for sign, literal, unit in powers:
        total = call("+" if sign > 0 else "-", total, linear(literal, unit))
    for sign, literal, unit in gains:
        total = call("*" if sign > 0 else "/", total, linear(literal, unit))
    return [span_of(total, loosely=loosely).scaled(UNITS["W"], wanted)]
