"""A derivation's equations as relations between physical quantities, in which units and decibels play no part.

Each symbol becomes one variable in SI units, so a change of units is right only if it changes nothing here.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

import sympy

from rfsym.core import Interval, Symbol
from rfsym.core.derivation.steps import Equation, Scope
from rfsym.core.expression import Expr
from rfsym.core.summation import OverSources, is_per_source
from rfsym.proof.algebra import apart, converted, evaluated, identical, rational, value_at, variable
from rfsym.proof.enclosure import POSITIVE, Box, Undefined, enclose, inside
from rfsym.proof.outcome import Refuted, Undecided
from rfsym.proof.region import Point, middle
from rfsym.units.table import Unit, units_of

_TRIES = 3
_TOLERANCE = Fraction(1, 10**36)


def si(unit: Unit) -> Unit:
    return next(each for each in units_of(unit.dimension) if each.scale == 1 and not each.decibels)


def in_si(symbol: Symbol, interval: Interval) -> Interval:
    unit = symbol.unit
    low, high = (
        None if end is None else symbol.quantity(end).magnitude(si(unit)) for end in (interval.low, interval.high)
    )
    return replace(interval, low=low, high=high) & (POSITIVE if unit.decibels else Interval())


def box_of(scope: Scope) -> Box:
    return common(*({each.symbol.notation: in_si(each.symbol, each.interval)} for each in scope.ranges))


def common(*boxes: Box) -> Box:
    found: dict[str, Interval] = {}
    for name, interval in (item for box in boxes for item in box.items()):
        found[name] = found.get(name, Interval()) & interval
    return found


def quantity(symbol: Symbol, box: Box) -> Expr:
    return variable(symbol.within(box.get(symbol.notation, Interval())))


def physical(expression: Expr, unit: Unit, symbols: Mapping[str, Symbol], box: Box, **constants: Expr) -> Expr:
    """The quantity that an expression gives in `unit`. `symbols` are by the names that they have in the expression."""
    numbers = {name: converted(quantity(each, box), si(each.unit), each.unit) for name, each in symbols.items()}
    whole = {each.notation: Interval() for each in symbols.values()} | dict(box)
    return converted(evaluated(expression, numbers | constants, whole), unit, si(unit))


def right_side(equation: Equation, box: Box) -> Expr:
    constants = {
        each.notation: rational(Fraction(each.digits)) if each.digits else evaluated(each.definition, {}, {})
        for each in equation.constants
    }
    symbols = {each.notation: each for each in equation.symbols}
    return physical(equation.right, equation.left.unit, symbols, box, **constants)


def without_sums(expression: Expr) -> Expr:
    """With shared factors taken out of each Σ, and what is left as a variable. This holds for any number of sources."""

    def named(summand: Expr) -> Iterator[Expr]:
        for part in sympy.Add.make_args(sympy.expand(summand)):
            indexed = [each for each in part.free_symbols if is_per_source(each.name)]
            shared, own = part.as_independent(*indexed, as_Add=False) if indexed else (part, sympy.S.One)
            yield shared * sympy.Symbol(f"Σ({own})", **{"positive" if own.is_positive else "real": True})

    return expression.replace(OverSources, lambda summand: sympy.Add(*named(summand)))


def _covering(box: Box, *expressions: Expr) -> Box:
    """A range for each variable of the expressions."""
    symbols = sorted((each for expression in expressions for each in expression.free_symbols), key=str)
    return {each.name: box.get(each.name, POSITIVE if each.is_positive else Interval()) for each in symbols}


def values(expression: Expr, box: Box) -> Interval:
    """All that it may come to. It raises `Undefined` where it may have no value."""
    plain = without_sums(expression)
    return enclose(plain, _covering(box, plain))


def bounds(expression: Expr, box: Box) -> Interval:
    try:
        return values(expression, box)
    except Undefined:
        return Interval()


def _points(box: Box) -> Iterator[Point]:
    """A few points at which no two variables are alike, and none is 1 unless it must be."""
    for turn in range(_TRIES):
        at = {}
        for index, (name, interval) in enumerate(box.items()):
            centre, share = middle(interval), Fraction(1 + (3 * index + 2 * turn) % 7, 10)
            at[name] = centre + share * (
                max(Fraction(1), abs(centre)) if interval.high is None else interval.high - centre
            )
        yield at


def require_equal(stated: Expr, implied: Expr, box: Box, symbols: Iterable[Symbol], left: Symbol) -> None:
    """Prove that two expressions for the quantity `left` are equal throughout the box, or say where they are not."""
    stated, implied = without_sums(stated), without_sums(implied)
    box = _covering(box, stated, implied)
    if stated == implied:
        return
    for at in _points(box):
        one, other = value_at(stated, at), value_at(implied, at)
        if one is not None and other is not None and not one & other:
            unit = si(left.unit) if left.unit.decibels else left.unit
            said, true = apart(one.scaled(1 / unit.scale), other.scaled(1 / unit.scale))
            place = {
                each.notation: each.counted_in(si(each.unit).name).quantity(at[each.notation]).to(each.unit)
                for each in symbols
                if each.notation in at
            }
            raise Refuted(f"It gives {left.notation} = {said}{unit.suffix} for {true}{unit.suffix}.", place)
    if not identical(stated, implied, box):
        raise Undecided("Algebra does not show that it follows. Take smaller steps.")


def constant_ratio(above: Expr, below: Expr, box: Box, symbols: Iterable[Symbol], left: Symbol) -> Expr:
    """The quotient of two expressions, proved to be the same throughout the box."""
    above, below = without_sums(above), without_sums(below)
    quotient = above / below
    at = next(_points(_covering(box, above, below)))
    ratio = quotient.xreplace({each: rational(at[each.name]) for each in quotient.free_symbols})
    try:
        require_equal(above, ratio * below, box, symbols, left)
    except Refuted as error:
        raise Refuted("The two do not differ by a constant factor.", error.counterexample) from None
    return ratio


def require_value(stated: Fraction, exact: Expr, what: str) -> None:
    slack = abs(stated) * _TOLERANCE or _TOLERANCE
    if not inside(found := enclose(exact, {}), Interval(stated - slack, stated + slack)):
        said, true = apart(Interval(stated, stated), found)
        raise Refuted(f"{what} is {true}, not {said}.")
