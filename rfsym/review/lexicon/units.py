"""How labs spell units, and the floats that the checker counts them in."""

import math
import re
from functools import cache

from rfsym.units import UNITS, Unit

# Extraction often leaves the 2 of a square on the baseline, or drops it.
_SQUARE = r"(?:\s{0,2}\^\s?\(\s?2\s?\)|\s?\^\s?2|\s?²|\s?2(?![.,]?\d)|\s(?:squared|sq\b\.?))"
_PER = r"\s?(?:/|per\s)\s?"
_MICRO = "[uµ]"
_WATT, _METRE = r"w(?:atts?)?", r"m(?:et(?:er|re)s?)?"
_MILLIWATT, _CENTIMETRE = rf"(?:m|milli-?\s?){_WATT}", r"(?:cm|centimet(?:er|re)s?)"


def _per_area(power: str, length: str) -> str:
    return rf"{power}(?:{_PER}(?:(?:square|sq\.?)\s?{length}|{length}{_SQUARE}?)|[ ·]?{length}\^?\(?-2\)?)"


# Where one spelling begins another, the longer comes first.
_SPELLINGS = (
    ("mW/cm²", _per_area(_MILLIWATT, _CENTIMETRE)),
    ("µW/cm²", _per_area(rf"(?:{_MICRO}|micro){_WATT}", _CENTIMETRE)),
    ("W/cm²", _per_area(_WATT, _CENTIMETRE)),
    ("mW/m²", rf"mw/m{_SQUARE}"),
    ("µW/m²", rf"{_MICRO}w/m{_SQUARE}"),
    ("W/m²", _per_area(_WATT, _METRE)),
    ("W/kg", rf"w{_PER}kg"),
    ("mW/g", r"mw/g"),
    ("mW/kg", r"mw/kg"),
    ("dBµV/m", rf"db\s?\({_MICRO}v\s?/\s?m\)|db\s?{_MICRO}\s?v(?:\s?/\s?m)?|db v/m"),
    ("dBµA/m", rf"db\s?\({_MICRO}a/m\)|db\s?{_MICRO}a/m"),
    ("dBV/m", r"dbv/m"),
    ("dBmV/m", r"dbmv/m"),
    ("mV/m", r"mv/m"),
    ("µV/m", rf"{_MICRO}v/m"),
    ("V/m", rf"v(?:olts?)?{_PER}{_METRE}"),
    ("mA/m", r"ma/m"),
    ("A/m", rf"a(?:mp(?:ere)?s?)?{_PER}{_METRE}"),
    ("m/s", r"m/s(?:ec)?"),
    ("m·MHz", r"m·mhz"),
    ("dBm", r"dbmw?"),
    ("dBi", r"dbic?"),
    *((name, name.lower()) for name in ("dBW", "dBd", "dB", "nW", "pW", "kHz", "Hz", "km")),
    ("GHz", r"ghz|gigahertz"),
    ("MHz", r"mhz|megahertz"),
    ("kW", r"kw|kilowatts?"),
    ("mW", _MILLIWATT),
    ("µW", rf"{_MICRO}w|microwatts?"),
    ("W", r"(?-i:W)|watts?|(?<=[\d(])w"),
    ("cm²", rf"cm{_SQUARE}|sq(?:uare|\.)?\s?{_CENTIMETRE}"),
    ("m²", rf"(?-i:m)(?:\s?\^\s?\(?2\)?|\s?²|2(?![.,]?\d))|sq(?:uare|\.)?\s?{_METRE}"),
    ("cm", _CENTIMETRE),
    ("mm", r"mm|millimet(?:er|re)s?"),
    ("min", r"minutes?|min(?![.(\w]| ?\()(?<=\d min)|(?<=\()min(?=\))"),
    ("ms", r"ms(?:ec)?"),
    ("µs", r"µs|(?<=\d)us"),
    ("s", r"seconds?|secs?|(?<=\d )(?-i:s)(?![\w/.=])|(?<=\()(?-i:s)(?=\))"),
    ("m", r"met(?:er|re)s?|(?-i:m)"),
    ("ft", r"feet|foot|(?-i:ft)"),
    ("in", r"inch(?:es)?|(?<=[\d(\[])in(?! \w)|(?<=\d)in|(?<=\d )in(?=[.,)\]]|$| \()"),
    ("µT", rf"(?-i:{_MICRO}T)"),
    ("%", r"%|percent"),
    ("Ω", r"Ω|ohms?"),
    ("numeric", r"n[ue]meric(?:al)?|linear|unitless|dimensionless|lin|num"),
)
_END = r"(?![A-WYZa-wyz_]|[xX][A-Za-z])"  # an x may be the times sign of arithmetic
UNIT = "(?i:" + "|".join(f"(?:{pattern})" for _, pattern in _SPELLINGS) + ")" + _END
"""A pattern for any unit."""
_UNIT = re.compile("(?i:" + "|".join(f"({pattern})" for _, pattern in _SPELLINGS) + ")" + _END)
_WORD_START = re.compile(r"(?<![A-Za-z_µ])(?<![A-Za-z]/)[A-Za-zµ%Ω]")
_AFTER_NUMBER = re.compile(r"(?<![A-Za-z_^])(?<!\^\()\d\s?$")


def unit_at(text: str, position: int) -> tuple[Unit, int] | None:
    """The unit that is spelled from here on, and where it ends."""
    found = _UNIT.match(text, position)
    return (UNITS[_SPELLINGS[(found.lastindex or 1) - 1][0]], found.end()) if found else None


def unit_spans(text: str) -> list[tuple[Unit, int, int]]:
    """The units that words name, with their starts and ends. Those of values, as in "at 20 cm", are left out."""
    spans, position = [], 0
    for letter in _WORD_START.finditer(text):
        start = letter.start()
        if start >= position and (spelled := unit_at(text, start)):
            unit, position = spelled
            if not _AFTER_NUMBER.search(text, max(start - 2, 0), start):
                spans.append((unit, start, position))
    return spans


@cache
def _scale_and_offset(unit: Unit) -> tuple[float, float]:
    return float(unit.scale), float(unit.offset)


def to_si(number: float, unit: Unit) -> float:
    """The linear quantity in SI units. A level that is too great for a float gives infinity."""
    scale, offset = _scale_and_offset(unit)
    if not unit.decibels:
        return number * scale
    exponent = (number + offset) / unit.decibels
    return math.inf if exponent > 300 else math.pow(10, exponent) * scale


def from_si(quantity: float, unit: Unit) -> float:
    """The number that a linear SI quantity is in a unit. A quantity that has no level gives NaN."""
    scale, offset = _scale_and_offset(unit)
    if not unit.decibels:
        return quantity / scale
    return unit.decibels * math.log10(quantity / scale) - offset if quantity > 0 else math.nan


def converted(number: float, source: Unit, target: Unit) -> float:
    """As `Quantity.magnitude`, in floats."""
    return number if source is target else from_si(to_si(number, source), target)
