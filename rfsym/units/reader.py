"""Reads quantities as people type them. No text from a user reaches pint's or sympy's parser."""

import re
import unicodedata
from decimal import Decimal
from fractions import Fraction

from rfsym.errors import UnitError, quoted
from rfsym.prose import listed
from rfsym.units.quantity import Band, Quantity, convertible
from rfsym.units.table import UNITS, Unit, units_of

LONGEST_TEXT = 120
MOST_DIGITS = 40
LARGEST_EXPONENT = 30
LARGEST_LEVEL = 10 * LARGEST_EXPONENT

_SIGNS = str.maketrans(dict.fromkeys("−–—‐‑‒―", "-") | {"\u200b": "", "\ufeff": "", "〜": "~"})
_SUPERSCRIPT = re.compile(r"(?<=\d)[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_DIGITS = r"(?:[0-9]{1,3}(?:[ '’][0-9]{3}(?![0-9]))+(?:[.,][0-9]+)?|[.,]?[0-9][0-9.,]*)"
_EXPONENT = r"(?:[eE]|\s*[x×*·]\s*10\s*\^\s*)(?P<exponent>[-+]?[0-9]+)"
_NUMBER = re.compile(rf"(?P<sign>[-+]?)\s*(?P<digits>{_DIGITS})(?:{_EXPONENT})?")
_RANGE_SIGN = re.compile(r"(?<![eE^])\s*(?:-+|~|\bto\b|\.\.+|…)\s*(?=[.,]?[0-9])")
_TWO_CHANNELS = re.compile(r"(?<![0-9.,])(?:[0-9]{3,},[0-9]{4,}|[0-9]{4,},[0-9]{3})")
_ALIASES = {
    "1": ("linear", "ratio", "dimensionless", "unitless"),
    "%": ("percent",),
    "W": ("watt", "watts"),
    "mW": ("milliwatt", "milliwatts"),
    "dBm": ("dbmw",),
    "m": ("meter", "meters", "metre", "metres"),
    "cm": ("centimeter", "centimeters", "centimetre", "centimetres"),
    "mm": ("millimeter", "millimeters", "millimetre", "millimetres"),
    "in": ("inch", "inches"),
    "ft": ("foot", "feet"),
    "s": ("sec", "second", "seconds"),
    "min": ("mins", "minute", "minutes"),
    "h": ("hour", "hours"),
    "deg": ("°", "degree", "degrees"),
    "A·m²": ("am2",),
    "Ω": ("ohm", "ohms"),
}


def _folded(name: str) -> str:
    return re.sub(r"[\s^*(){}]", "", unicodedata.normalize("NFKC", name).casefold()).replace("μ", "u")


_BY_SPELLING = {_folded(name): unit for name, unit in UNITS.items()} | {
    alias: UNITS[name] for name, aliases in _ALIASES.items() for alias in aliases
}


def read_unit(text: str, like: Unit | None = None) -> Unit:
    """The unit that `text` spells, which must be able to stand for `like`."""
    unit = _BY_SPELLING.get(_folded(text[:LONGEST_TEXT]))
    if unit is None:
        raise UnitError(f"{quoted(text)} is not a unit that rfsym knows.{_choices(like)}")
    if re.match("M(?!(?i:illi))", text.strip()) and unit.pint.startswith("milli") and unit.dimension != "length":
        raise UnitError(f"{quoted(text)} is ambiguous: a capital M means mega. For milli, write {unit}.")
    if text.strip() == "mHz":
        raise UnitError(f"{quoted(text)} is ambiguous: a small m means milli. For mega, write {unit}.")
    if like and not convertible(unit, like):
        if like.dimension == "gain" and unit.name == "dB":
            raise UnitError("a gain in dB is ambiguous. Write dBi (over isotropic) or dBd (over a dipole).")
        if like.dimension == unit.dimension:
            raise UnitError(f"{unit} cannot stand for {like} here. Give it in {like}.")
        raise UnitError(f"{unit} is a unit of {unit.dimension}, not of {like.dimension}.{_choices(like)}")
    return unit


def read_number(text: str) -> Fraction:
    """A number alone, with a decimal point or comma."""
    value, rest = _leading_number(_tidied(text))
    if rest:
        raise UnitError(f"{quoted(text)} is not a number.")
    return value


def read_quantity(text: str, like: Unit | None = None) -> Quantity:
    """A number with its unit, which must be able to stand for `like`. Only a plain ratio needs no unit."""
    value, rest = _leading_number(_tidied(text))
    if not rest and like is not UNITS["1"]:
        raise UnitError(f"{quoted(text)} has no unit.{_choices(like)}")
    if rest.startswith(("±", "+/-", "+-")):
        raise UnitError(f"{quoted(text)} holds a tolerance. Give one value, and the tolerance on its own.")
    if rest and rest != "1" and not (rest[0].isalpha() or rest[0] in "%°("):
        raise UnitError(f"{quoted(text)} is not one number with a unit.{_choices(like)}")
    if rest == "1":
        raise UnitError(f'{quoted(text)} holds two numbers. For a plain ratio, write "numeric" after the number.')
    return checked(Quantity(value, read_unit(rest or "1", like)))


def read_band(text: str) -> Band:
    """One frequency, or a range such as `2402-2480 MHz` or `902 MHz to 2.4 GHz`."""
    tidy, like = _tidied(text), UNITS["MHz"]
    if channels := _TWO_CHANNELS.search(tidy):
        raise UnitError(
            f"{quoted(channels[0])} is ambiguous: it could be one frequency or two. "
            "Write one with a decimal point, or give two as a list."
        )
    sign = _RANGE_SIGN.search(tidy, 1)
    high = read_quantity(tidy[sign.end() :] if sign else text, like)
    low = high
    if sign:
        value, unit = _leading_number(tidy[: sign.start()])
        low = Quantity(value, read_unit(unit, like) if unit else high.unit)
    if low.value <= 0:
        raise UnitError(f"{quoted(text)} is not above zero. Give a positive frequency.")
    if low.magnitude(like) > high.magnitude(like):
        raise UnitError(f"the band {quoted(text)} is reversed. Put the lower frequency first.")
    return Band(low, high)


def checked(quantity: Quantity) -> Quantity:
    """The quantity, unless its size is absurd."""
    size = abs(quantity.value)
    if quantity.unit.decibels and size > LARGEST_LEVEL:
        raise UnitError(f"{quantity} is an absurd level: the limit is ±{LARGEST_LEVEL} dB. Check the number and unit.")
    if size and not Fraction(1, 10**LARGEST_EXPONENT) <= size <= 10**LARGEST_EXPONENT:
        raise _absurd(str(quantity))
    return quantity


def _tidied(text: str) -> str:
    if len(text) > LONGEST_TEXT:
        raise UnitError(f"{quoted(text)} is too long for a quantity: the limit is {LONGEST_TEXT} characters.")
    # Normalising alone would turn 10² into 102.
    marked = _SUPERSCRIPT.sub(lambda raised: "^" + raised[0], text)
    return unicodedata.normalize("NFKC", marked).translate(_SIGNS).strip()


def _leading_number(text: str) -> tuple[Fraction, str]:
    found = _NUMBER.match(text)
    if not found:
        if re.match(r"[-+]?\s*(nan|inf|∞)", text, re.IGNORECASE):
            raise UnitError(f"{quoted(text)} is not a finite number. Give a real value.")
        if text[:1] in tuple("<>≤≥~≈"):
            raise UnitError(f"{quoted(text)} is a bound, not a value. Give the worst-case value itself.")
        raise UnitError(f"{quoted(text)} does not start with a number. Give a number, then its unit.")
    digits = _with_decimal_point(found["sign"], re.sub(r"[ '’]", "", found["digits"]), text)
    if sum(map(str.isdigit, digits.lstrip("0."))) > MOST_DIGITS:
        raise UnitError(f"{quoted(text)} has more than {MOST_DIGITS} digits. Round it.")
    exponent = int(found["exponent"] or 0)
    number = Decimal(found["sign"] + digits)
    if abs(exponent) > LONGEST_TEXT or (number and abs(number.adjusted() + exponent) > LARGEST_EXPONENT):
        raise _absurd(text)
    return Fraction(number) * Fraction(10) ** exponent, text[found.end() :].strip()


def _with_decimal_point(sign: str, digits: str, text: str) -> str:
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", digits):
        whole, decimal = sign + digits.replace(",", ""), sign + digits.replace(",", ".")
        raise UnitError(
            f"{quoted(text)} is ambiguous: the comma could mark thousands or decimals. Write {whole} or {decimal}."
        )
    if re.fullmatch(r"[0-9]*[.,]?[0-9]*", digits):
        return digits.replace(",", ".")
    if re.fullmatch(r"[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?", digits):
        return digits.replace(",", "")
    if re.fullmatch(r"[1-9][0-9]{0,2}(\.[0-9]{3})+,[0-9]+", digits):
        return digits.replace(".", "").replace(",", ".")
    raise UnitError(f"{quoted(text)} is not one number: it has too many points or commas.")


def _absurd(text: str) -> UnitError:
    return UnitError(
        f"{quoted(text)} has an absurd exponent: numbers run from 1e-{LARGEST_EXPONENT} to 1e{LARGEST_EXPONENT}."
    )


def _choices(like: Unit | None) -> str:
    if like is None:
        return ""
    names = [unit.name for unit in units_of(like.dimension) if convertible(unit, like) and unit.name != "1"]
    return f" Use {listed(names, ' or ')}."
