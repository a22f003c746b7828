"""Numbers as text: significant figures, never fixed decimals."""

from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from typing import Literal

DIGITS = 4
_MOST_DIGITS = 45
_PLAIN_EXPONENTS = range(-5, 9)
_MODES = {"nearest": ROUND_HALF_UP, "up": ROUND_CEILING, "down": ROUND_FLOOR}

Direction = Literal["nearest", "up", "down"]


def _decimal(value: Fraction, digits: int, direction: Direction = "nearest") -> Decimal:
    return Context(prec=digits, rounding=_MODES[direction]).divide(Decimal(value.numerator), Decimal(value.denominator))


def rounded(value: Fraction, digits: int = DIGITS, direction: Direction = "nearest") -> Fraction:
    """The value at so many significant figures."""
    return Fraction(_decimal(value, digits, direction))


def significant(value: Fraction | float, digits: int = DIGITS, direction: Direction = "nearest") -> str:
    """The value at so many significant figures, as `54.05`, `0.000085` or `1.922e-7`.

    A value that needs fewer is printed with fewer, and whole digits are never rounded away.
    """
    exact = Fraction(repr(value)) if isinstance(value, float) else Fraction(value)
    number = _decimal(exact, digits, direction)
    if number.adjusted() not in _PLAIN_EXPONENTS:
        return f"{number.normalize(Context(prec=digits)) if number == exact else number:e}".replace("e+", "e")
    if number.adjusted() >= digits:
        number = _decimal(exact, number.adjusted() + 1, direction)
    return f"{number:f}"


def in_full(value: Fraction, otherwise: int = DIGITS) -> str:
    """Every digit of a number that was typed; a computed number at `otherwise` significant figures."""
    return significant(value, _MOST_DIGITS if rounded(value, _MOST_DIGITS) == value else otherwise)


def digits_apart(value: Fraction, limit: Fraction, digits: int = DIGITS) -> int:
    """The fewest significant figures, from `digits` on, at which two different numbers print differently."""
    while value != limit and digits < _MOST_DIGITS and rounded(value, digits) == rounded(limit, digits):
        digits += 1
    return digits


def against(value: Fraction, limit: Fraction = Fraction(1), digits: int = DIGITS) -> str:
    """The value with enough figures to show which side of the limit it is on: 1.0004 never prints as 1.000."""
    return significant(value, digits_apart(value, limit, digits))
