"""Units in generated code. An edge is converted when the code is printed, so that no float is converted to meet it."""

import math
from fractions import Fraction
from functools import lru_cache

import sympy

from rfsym.core.expression import RELATIONS, Expr, Term, constant, log10
from rfsym.core.symbols import Input
from rfsym.units import Quantity, Unit
from rfsym.units.reader import LARGEST_EXPONENT, LARGEST_LEVEL


@lru_cache(maxsize=1024)
def converted(notation: str, source: Unit, target: Unit) -> Expr:
    """The expression that takes a symbol's number from one unit to another."""
    value, factor = Term(sympy.Symbol(notation)), source.scale / target.scale
    if source.decibels and target.decibels:
        return _shifted(value, Quantity(Fraction(0), source).magnitude(target)).expression
    if source.decibels:
        value = 10 ** (_shifted(value, source.offset) / source.decibels)
    if factor.numerator != 1:
        value *= factor.numerator
    if factor.denominator != 1:
        value /= factor.denominator
    return (_shifted(target.decibels * log10(value), -target.offset) if target.decibels else value).expression


def _shifted(value: Term, shift: Fraction) -> Term:
    if not shift:
        return value
    return value + constant(str(shift)) if shift > 0 else value - constant(str(-shift))


@lru_cache(maxsize=4096)
def threshold(relation: str, edge: Fraction, source: Unit, typed: Unit) -> float:
    """The float t for which `x relation t` holds just when x, read as the decimal that it prints as, does so exactly.

    x is counted in `typed`, and `edge` in `source`.
    """
    if typed.decibels and not source.decibels and edge <= 0:
        return -math.inf
    wanted = Quantity(edge, source).magnitude(typed)
    nearest = float(wanted)
    wrong_side, towards = ("<", math.inf) if relation in ("<", ">=") else (">", -math.inf)
    return math.nextafter(nearest, towards) if RELATIONS[wrong_side](Fraction(repr(nearest)), wanted) else nearest


def bounds(declared: Input, typed: Unit) -> tuple[float, float]:
    """The least and the greatest float that an input may be. An open range ends where numbers become absurd."""
    interval, unit = declared.interval, declared.symbol.unit
    high = float(LARGEST_LEVEL if typed.decibels else 10**LARGEST_EXPONENT)
    low = -high
    if interval.low is not None:
        edge = threshold(">=" if interval.includes_low else ">", interval.low, unit, typed)
        low = max(low, edge if interval.includes_low else math.nextafter(edge, math.inf))
    if interval.high is not None:
        edge = threshold("<=" if interval.includes_high else "<", interval.high, unit, typed)
        high = min(high, edge if interval.includes_high else math.nextafter(edge, -math.inf))
    if not typed.decibels and (low > 0 or unit.decibels):
        low = max(low, float(Fraction(1, 10**LARGEST_EXPONENT)))
    return low, high
