"""Dimensions agree, and so do the sizes of the units: mW over cm² is not W/m².

A law is checked in full. In an empirical rule, such as 180/f², a bare number carries whatever unit it needs, so there
the check covers the parts that have no such number. In both, decibels only add, and never to a linear quantity.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

import sympy

from rfsym.core import Formula, Symbol, Total
from rfsym.core.expression import Constant, Expr, Log10, Nearest
from rfsym.core.notation import TEXT
from rfsym.core.tables import Bands, Definition, Grid, parts, pieces
from rfsym.proof.enclosure import enclose, is_point
from rfsym.proof.outcome import Refuted
from rfsym.proof.result import Method
from rfsym.units import UNITS, Unit, significant
from rfsym.units.pint_bridge import default_registry


@dataclass(frozen=True)
class _Measure:
    """A unit as powers of base dimensions, such as "[length]", and of the primes of its size in SI units."""

    powers: frozenset[tuple[str | int, Fraction]] = frozenset()
    decibels: bool = False

    def __mul__(self, other: "_Measure") -> "_Measure":
        powers: dict[str | int, Fraction] = dict(self.powers)
        for base, power in other.powers:
            powers[base] = powers.get(base, Fraction(0)) + power
        return _Measure(frozenset(item for item in powers.items() if item[1]), self.decibels or other.decibels)

    def __pow__(self, exponent: Fraction) -> "_Measure":
        return _NUMBER * _Measure(frozenset((base, power * exponent) for base, power in self.powers))

    @property
    def dimension(self) -> frozenset[tuple[str | int, Fraction]]:
        return frozenset(item for item in self.powers if isinstance(item[0], str))

    @property
    def size(self) -> float:
        return float(sympy.prod(base ** float(power) for base, power in self.powers if isinstance(base, int)))


_NUMBER = _Measure()
_GAIN_OR_LOSS = _Measure(decibels=True)


@cache
def _measure(unit: Unit) -> _Measure:
    powers: Counter[str | int] = Counter(sympy.factorint(unit.scale.numerator))
    powers.subtract(sympy.factorint(unit.scale.denominator))
    # pint counts an angle as a plain number, which would let degrees pass for radians.
    dimensions = {"[angle]": 1} if unit.dimension == "angle" else default_registry().Unit(unit.pint).dimensionality
    items = [*powers.items(), *dimensions.items()]
    return _Measure(frozenset((base, Fraction(power)) for base, power in items if power), bool(unit.decibels))


def _differ(what: str, found: _Measure, wanted: _Measure, other: str) -> Refuted:
    if found.dimension != wanted.dimension:
        return Refuted(f"{what} does not have the dimension of {other}.")
    if found.decibels != wanted.decibels:
        return Refuted(f"Of {what} and {other}, one is in decibels and the other is not.")
    return Refuted(f"{what} is counted in a unit {significant(found.size / wanted.size, 6)} times that of {other}.")


@dataclass(frozen=True)
class _Reader:
    """Finds the unit of an expression. None is a unit that a bare number or a root leaves open."""

    units: Mapping[str, Unit]
    is_law: bool

    def of(self, node: Expr) -> _Measure | None:
        if node.is_Symbol:
            return _measure(self.units[node.name])
        if isinstance(node, Constant):
            return _measure(node.unit) if self.is_law or node.unit is not UNITS["1"] else None
        if not node.args:
            return _NUMBER
        if node.is_Add:
            return self._sum(node)
        if node.is_Mul:
            return self._product(node)
        if node.is_Pow:
            return self._power(node)
        if isinstance(node, sympy.Max | sympy.Min):
            return self.common(node.args)
        if isinstance(node, Nearest | sympy.floor) and not self.is_law:
            return self.of(node.args[0])
        self._plain(node.args[0])
        return None if isinstance(node, Log10) and not self.is_law else _NUMBER

    def common(self, nodes: Iterable[Expr]) -> _Measure | None:
        known = [(node, measure) for node in nodes if (measure := self.of(node)) is not None]
        for node, measure in known[1:]:
            if measure != known[0][1]:
                raise _differ(TEXT.expression(node), measure, known[0][1], TEXT.expression(known[0][0]))
        return known[0][1] if known else None

    def _plain(self, node: Expr) -> None:
        """What a logarithm or an exponent takes. Only a law needs that to be a plain number."""
        measure = self.of(node)
        if self.is_law and measure is not None and measure.powers:
            raise _differ(TEXT.expression(node), measure, _Measure(decibels=measure.decibels), "a plain number")

    def _sum(self, node: Expr) -> _Measure | None:
        terms = list(_signed(node, 1))
        measures = [self.of(term) for _, term in terms]
        known = [(sign, measure) for (sign, _), measure in zip(terms, measures, strict=True) if measure is not None]
        if not any(measure.decibels for _, measure in known):
            return self.common(term for _, term in terms)
        if not all(measure.decibels for _, measure in known):
            raise Refuted(f"{TEXT.expression(node)} adds decibels to a linear quantity.")
        total = _GAIN_OR_LOSS
        for sign, measure in known:
            total *= measure ** Fraction(sign)
        return total if len(known) == len(terms) else None

    def _product(self, node: Expr) -> _Measure | None:
        measures = [self.of(factor) for factor in node.args]
        quantities = [measure for factor, measure in zip(node.args, measures, strict=True) if factor.free_symbols]
        if any(each and each.decibels for each in quantities) and any(
            each and each.dimension and not each.decibels for each in quantities
        ):
            raise Refuted(f"{TEXT.expression(node)} takes decibels as a linear factor.")
        product = _NUMBER
        for measure in measures:
            if measure is None:
                return None
            product *= measure
        return product

    def _power(self, node: Expr) -> _Measure | None:
        base = self.of(node.base)
        self._plain(node.exp)
        if not node.base.free_symbols and base is None and node.exp is not sympy.S.NegativeOne:
            # 10^(G/10) is a plain factor, but 10^(P/10) has the unit of the level's reference.
            return None if any(_measure(self.units[each.name]).powers for each in node.exp.free_symbols) else _NUMBER
        if base is None or base == _NUMBER:
            return base
        if base.decibels:
            raise Refuted(f"{TEXT.expression(node)} takes decibels as a linear factor.")
        exponent = None if node.exp.free_symbols else enclose(node.exp, {})
        if exponent is not None and is_point(exponent) and (self.is_law or exponent.ends[0].denominator == 1):
            return base ** exponent.ends[0]
        self._plain(node.base)
        return None


def _signed(node: Expr, sign: int) -> Iterator[tuple[int, Expr]]:
    if node.is_Add:
        for term in node.args:
            yield from _signed(term, sign)
    elif node.is_Mul and node.args[0] is sympy.S.NegativeOne:
        yield from _signed(node.args[1], -sign)
    else:
        yield sign, node


def _keys(defined: Definition) -> Iterator[Symbol]:
    for part in parts(defined):
        if isinstance(part, Bands | Grid):
            yield from (part.symbol,) if isinstance(part, Bands) else (part.down, part.across)


def balanced(formula: Formula) -> Method:
    units = {symbol.notation: symbol.unit for symbol in formula.symbols}
    reader = _Reader(units, formula.nature == "law")
    for symbol, defined in formula.steps:
        for key in _keys(defined):
            if key.unit is not units[key.notation]:
                raise Refuted(f"A table counts {key.notation} in {key.unit}, and the formula in {units[key.notation]}.")
        for _, expression in pieces(defined):
            found, wanted = reader.of(expression), _measure(symbol.unit)
            if found is not None and found != wanted:
                raise _differ(TEXT.expression(expression), found, wanted, f"{symbol.notation} ({symbol.unit})")
    for comparison in (each for needed in formula.requires for each in needed.any_of):
        reader.common([comparison.left, comparison.right])
    return "symbolic"


def terms_match(total: Total) -> Method:
    unit = total.result.unit
    if not total.terms:
        raise Refuted("The sum has no term.")
    if unit.decibels:
        raise Refuted(f"The sum is in {unit}, and decibels do not add up over sources.")
    if total.relation and _measure(unit) != _NUMBER:
        raise Refuted(f"The sum is held against 1, but is counted in {unit}.")
    for term in total.terms:
        if _measure(term.result.unit) != _measure(unit):
            raise _differ(
                f"{term.id} ({term.result.unit})", _measure(term.result.unit), _measure(unit), f"the sum ({unit})"
            )
    return "symbolic"
