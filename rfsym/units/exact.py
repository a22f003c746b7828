"""Arithmetic for verdicts: every number is a Fraction, exact where it can be and good to 80 digits elsewhere.

`settle` returns a result that went through irrational numbers to the short decimal that it really is, so that
-3 dBm + 3 dB is 1 mW exactly and an ordinary `<=` decides a value that lies on its limit.
"""

import math
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache

from mpmath import libmp

_BITS = 280
_WORKING = Context(prec=80)
_SHORT = Context(prec=45)
# Far below anything that can be typed (40 digits), far above the error of a chain of formulas.
_NOISE = Decimal("1e-64")
_SMALL_BITS = 150
_LARGEST_EXACT_EXPONENT = 400

_Float = tuple[int, int, int, int]


def _to_float(value: Fraction) -> _Float:
    number: _Float = libmp.from_rational(value.numerator, value.denominator, _BITS)
    return number


def _to_fraction(number: _Float) -> Fraction:
    numerator, denominator = libmp.to_rational(number)
    return Fraction(int(numerator), int(denominator))


PI = _to_fraction(libmp.mpf_pi(_BITS))
_LN_10 = libmp.mpf_ln10(_BITS)


def settle(value: Fraction) -> Fraction:
    """The value with its arithmetic noise removed."""
    if value.denominator.bit_length() <= _SMALL_BITS:
        return value
    long = _WORKING.divide(Decimal(value.numerator), Decimal(value.denominator))
    short = _SHORT.plus(long)
    noise = _WORKING.divide(_WORKING.subtract(long, short), long).copy_abs() <= _NOISE
    return Fraction(short if noise else long)


@lru_cache(maxsize=4096)
def power(base: Fraction, exponent: Fraction) -> Fraction:
    if exponent.denominator == 1 and abs(exponent) <= _LARGEST_EXACT_EXPONENT:
        return base**exponent.numerator
    if base < 0:
        raise ArithmeticError("a root of a negative number")
    return settle(_to_fraction(libmp.mpf_pow(_to_float(base), _to_float(exponent), _BITS)))


@lru_cache(maxsize=4096)
def log10(value: Fraction) -> Fraction:
    if value <= 0:
        raise ArithmeticError("the logarithm of a number that is not positive")
    return settle(_to_fraction(libmp.mpf_div(libmp.mpf_log(_to_float(settle(value)), _BITS), _LN_10, _BITS)))


def floor(value: Fraction) -> Fraction:
    return Fraction(math.floor(settle(value)))


def nearest(value: Fraction, places: int = 0) -> Fraction:
    """Rounded to so many decimal places, with ties going up."""
    scale = Fraction(10) ** places
    return floor(value * scale + Fraction(1, 2)) / scale
