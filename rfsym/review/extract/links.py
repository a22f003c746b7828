"""What joins a number to the one before it: a range, a tolerance, a comparison, or the same value in another unit."""

import re
from enum import Enum

from rfsym.review.extract.figures import Figure
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import LIMITS, Reading, fits_without_unit, usual_units
from rfsym.review.lexicon.numbers import Number
from rfsym.review.lexicon.units import converted
from rfsym.units import UNITS, Unit


class Link(Enum):
    RANGE = "range"
    TOLERANCE = "tolerance"
    COMPARISON = "comparison"
    RESTATEMENT = "restatement"


_RANGE = re.compile(r"\s{0,12}(?:-|~|to|up to|\.\.\.?|…)\s{0,12}")
_TOLERANCE = re.compile(r"[\s(]{0,4}±\s{0,2}")
_COMPARISON = re.compile(
    r"[\s)]{0,4}[<≤>≥]=?\s{0,3}(?:(?:the )?(?:limit|threshold)\W{0,3})?"
    r"|(?i:[\s),]{0,4}(?:(?:which|that|and|both) )?(?:(?:is|are|stays|remains|lies) )?(?:(?:well|far|still) )?"
    r"(?:below|under|(?:less|lower|smaller) than(?: or equal to)?|does not exceed)\s(?:the )?)"
)
_RESTATEMENT = re.compile(
    r"(?i)[\s,;()\[\]=/~]*(?:(?:or|i\.e\.|that is|which is|which equals|equals?|equal to|equivalent to|is|comes to"
    r"|corresponds to|corresponding to|about|approx\w*\.?|so|a (?:factor|ratio) of|rounds to|rounded to)[\s,(=~]+){0,3}"
)
# What a bare number in brackets after a level is counted in.
_LINEAR = {"dBi": "numeric", "dBd": "numeric", "dBm": "mW", "dBW": "W"}


def link_between(first: Number, gap: str, second: Number) -> Link | None:
    if len(gap) > 60:
        return None
    alike = not first.unit or (second.unit is not None and first.unit.dimension == second.unit.dimension)
    if _TOLERANCE.fullmatch(gap):
        return Link.TOLERANCE
    # "2402 -2480" is a range too, though its dash reads as a sign.
    dashed = gap == " " and first.value >= 100 and second.value < 0
    if alike and (dashed or _RANGE.fullmatch(gap)) and upper_end(first, second) > first.value > 0:
        return Link.RANGE
    if _COMPARISON.fullmatch(gap):
        return Link.COMPARISON
    if _RESTATEMENT.fullmatch(gap) and gap.strip(" )") not in (",", ";"):
        return Link.RESTATEMENT
    return None


def upper_end(first: Number, second: Number) -> float:
    """The second number of a range, in the unit of the first."""
    return converted(abs(second.value), second.unit, first.unit) if first.unit and second.unit else abs(second.value)


def restated(figure: Figure, number: Number, is_bracketed: bool) -> tuple[Reading, ...]:
    """What a number is that gives a figure again in another unit. Nothing, if it cannot be that."""
    unit = number.unit
    if not unit and figure.readings and is_bracketed and figure.readings[0].unit.name in _LINEAR:
        unit = UNITS[_LINEAR[figure.readings[0].unit.name]]
    earlier: Figure | None = figure
    while earlier and unit:
        if earlier.has_unit and earlier.readings and earlier.readings[0].unit is unit:
            return ()
        earlier = earlier.twin
    roles = [role for role, own in figure.readings if unit and own.dimension == unit.dimension]
    return tuple(Reading(role, unit) for role in dict.fromkeys(roles) if unit)


def make_result(figure: Figure) -> None:
    """The `a` of `a < b` is the result, though its label may name the limit."""
    results = {limit: role for role, limit in reversed(r.LIMIT_OF.items())}
    figure.readings = tuple(dict.fromkeys(Reading(results.get(role, role), unit) for role, unit in figure.readings))


def limit_of(figure: Figure, number: Number, unit: Unit | None) -> tuple[Reading, ...]:
    """What the `b` of `a < b` may be."""
    found = []
    for role, own in figure.readings:
        if role in r.LIMIT_OF and (unit or own).dimension == own.dimension:
            found.append(Reading(r.LIMIT_OF[role], unit or own))
    if not figure.readings and not unit:
        found = [Reading(role, usual) for role in LIMITS for usual in usual_units(role)[:1]]
    return tuple(reading for reading in dict.fromkeys(found) if unit or fits_without_unit(reading, number.value))
