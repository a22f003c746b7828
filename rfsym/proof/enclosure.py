"""Rigorous interval arithmetic: a range that holds every value of an expression as its symbols run through a box.

Ends are exact fractions, and may be open or missing, so that "above 0" times "above 0" is still above 0. Logarithms and
powers are rounded outwards. mpmath's own intervals cannot do the first, and are silently wrong for Max and Min.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any, NamedTuple

import sympy
from mpmath import libmp

from rfsym.core.expression import Constant, Expr, Log10, Nearest
from rfsym.core.interval import Interval

Box = Mapping[str, Interval]  # by notation

_BITS = 160
_SLACK = Fraction(1, 2**140)  # a million times mpmath's error at that precision
_LARGEST_EXPONENT = 2000  # of e; beyond it a value is only known to be large, or small
_LARGEST_EXACT_POWER = 64

POSITIVE = Interval(Fraction(0), None, False)
NOT_NEGATIVE = Interval(Fraction(0), None)
NOT_POSITIVE = Interval(None, Fraction(0))


class Undefined(ArithmeticError):
    """The expression may have no value somewhere in the box."""


class _End(NamedTuple):
    value: Fraction | float  # a float is infinite
    closed: bool


def point(value: Fraction | int) -> Interval:
    return Interval(Fraction(value), Fraction(value))


def is_point(interval: Interval) -> bool:
    return interval.low is not None and interval.low == interval.high


def inside(interval: Interval, outer: Interval) -> bool:
    (low, high), (outer_low, outer_high) = _ends(interval), _ends(outer)
    return (low.value, not low.closed) >= (outer_low.value, not outer_low.closed) and high <= outer_high


def sign(interval: Interval) -> int | None:
    """1 if it is never negative, -1 if never positive, 0 if both, and None if neither."""
    above, below = inside(interval, NOT_NEGATIVE), inside(interval, NOT_POSITIVE)
    return int(above) - int(below) if above or below else None


def _ends(interval: Interval) -> tuple[_End, _End]:
    return (
        _End(-math.inf, False) if interval.low is None else _End(interval.low, interval.includes_low),
        _End(math.inf, False) if interval.high is None else _End(interval.high, interval.includes_high),
    )


def _between(low: _End, high: _End) -> Interval:
    return Interval(
        None if isinstance(low.value, float) else low.value,
        None if isinstance(high.value, float) else high.value,
        low.closed,
        high.closed,
    )


def _hull(ends: Iterable[_End]) -> Interval:
    candidates = list(ends)
    return _between(min(candidates, key=lambda end: (end.value, not end.closed)), max(candidates))


def _add(a: Interval, b: Interval) -> Interval:
    return Interval(
        None if a.low is None or b.low is None else a.low + b.low,
        None if a.high is None or b.high is None else a.high + b.high,
        a.includes_low and b.includes_low,
        a.includes_high and b.includes_high,
    )


def _times(a: _End, b: _End) -> _End:
    if not a.value or not b.value:
        return _End(Fraction(0), any(end.closed and not end.value for end in (a, b)))
    if isinstance(a.value, float) or isinstance(b.value, float):
        return _End(math.inf if (a.value > 0) == (b.value > 0) else -math.inf, False)
    return _End(a.value * b.value, a.closed and b.closed)


def _multiply(a: Interval, b: Interval) -> Interval:
    if is_point(a) and is_point(b):
        return point(a.ends[0] * b.ends[0])
    return _hull(_times(left, right) for left in _ends(a) for right in _ends(b))


def _reciprocal(a: Interval) -> Interval:
    if Fraction(0) in a:
        raise Undefined("a division by zero")
    pole = math.inf if sign(a) == 1 else -math.inf
    return _hull(
        _End(Fraction(0) if isinstance(end.value, float) else 1 / end.value if end.value else pole, end.closed)
        for end in _ends(a)
    )


def _whole_power(base: Interval, exponent: int) -> Interval:
    if exponent <= 0:
        return _reciprocal(_whole_power(base, -exponent)) if exponent else point(1)
    through_zero = [_End(Fraction(0), True)] if Fraction(0) in base else []
    return _hull([*(_End(end.value**exponent, end.closed) for end in _ends(base)), *through_zero])


@lru_cache(maxsize=4096)
def _rounded(function: Callable[..., Any], value: Fraction, side: int) -> Fraction:
    """A bound below (side -1) or above (side 1) a rising function's value."""
    argument = libmp.from_rational(value.numerator, value.denominator, _BITS, "c" if side > 0 else "f")
    result = Fraction(*map(int, libmp.to_rational(function(argument, _BITS))))
    return result + side * abs(result) * _SLACK


def _log(a: Interval) -> Interval:
    if not inside(a, POSITIVE):
        raise Undefined("the logarithm of a number that is not positive")
    low = _rounded(libmp.mpf_log, a.low, -1) if a.low else None
    high = None if a.high is None else _rounded(libmp.mpf_log, a.high, 1)
    return Interval(low, high, a.includes_low, a.includes_high)


def _exp(a: Interval) -> Interval:
    def bound(value: Fraction, side: int) -> Fraction:
        largest = Fraction(_LARGEST_EXPONENT)
        return _rounded(libmp.mpf_exp, max(-largest, min(value, largest)), side) if value else Fraction(1)

    low = Fraction(0) if a.low is None or a.low < -_LARGEST_EXPONENT else bound(a.low, -1)
    high = None if a.high is None or a.high > _LARGEST_EXPONENT else bound(a.high, 1)
    return Interval(low, high, bool(low) and a.includes_low, a.includes_high)


def _power(base: Interval, exponent: Interval) -> Interval:
    if is_point(exponent) and exponent.ends[0].denominator == 1 and abs(exponent.ends[0]) <= _LARGEST_EXACT_POWER:
        return _whole_power(base, exponent.ends[0].numerator)
    if not inside(base, NOT_NEGATIVE):
        raise Undefined("a root of a negative number")
    if Fraction(0) not in base:
        return _exp(_multiply(exponent, _log(base)))
    if not inside(exponent, POSITIVE):
        raise Undefined("a division by zero")
    rest = base & POSITIVE
    return _hull([_End(Fraction(0), True), *(_ends(_power(rest, exponent)) if rest else ())])


def _greater(a: Interval, b: Interval) -> Interval:
    (a_low, a_high), (b_low, b_high) = _ends(a), _ends(b)
    return _between(max(a_low, b_low, key=lambda end: (end.value, not end.closed)), max(a_high, b_high))


def _negated(a: Interval) -> Interval:
    return _multiply(point(-1), a)


def _floor(a: Interval) -> Interval:
    low, high = (None if end is None else Fraction(math.floor(end)) for end in (a.low, a.high))
    return Interval(low, high)


def _nearest(a: Interval, places: Interval) -> Interval:
    scale = Fraction(10) ** places.ends[0].numerator
    return _floor(_add(a.scaled(scale), point(Fraction(1, 2)))).scaled(1 / scale)


def _pi() -> Interval:
    near = Fraction(*map(int, libmp.to_rational(libmp.mpf_pi(_BITS))))
    return Interval(near * (1 - _SLACK), near * (1 + _SLACK))


def _folding(operation: Callable[[Interval, Interval], Interval]) -> Callable[..., Interval]:
    def folded(*operands: Interval) -> Interval:
        return reduce(operation, operands)

    return folded


_OPERATIONS: dict[object, Callable[..., Interval]] = {
    sympy.Add: _folding(_add),
    sympy.Mul: _folding(_multiply),
    sympy.Pow: _power,
    sympy.Max: _folding(_greater),
    sympy.Min: _folding(lambda a, b: _negated(_greater(_negated(a), _negated(b)))),
    sympy.floor: _floor,
    sympy.ceiling: lambda a: _negated(_floor(_negated(a))),
    sympy.Abs: lambda a: _greater(a, _negated(a)) & NOT_NEGATIVE,
    sympy.log: _log,
    sympy.exp: _exp,
    Log10: lambda a: _multiply(_log(a), _reciprocal(_log(point(10)))),
    Nearest: _nearest,
}


def enclose(expression: Expr, box: Box, known: Mapping[Expr, Interval] | None = None) -> Interval:
    """The enclosure of a declared or an evaluated expression. `known` has bounds that some of its parts obey."""
    if expression.is_Symbol:
        return box[expression.name]
    if isinstance(expression, Constant):
        return point(expression.value)
    if expression.is_Rational:
        return point(Fraction(expression.p, expression.q))
    if expression is sympy.pi:
        return _pi()
    if expression.func not in _OPERATIONS:
        raise Undefined("a value that is not a real number")
    found = _OPERATIONS[expression.func](*[enclose(part, box, known) for part in expression.args])
    return (found & known[expression]) or found if known and expression in known else found
