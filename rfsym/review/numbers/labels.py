"""From a label and a unit to what the figure may be."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache

from rfsym.review.numbers import roles as r
from rfsym.review.numbers.figures import Reading
from rfsym.review.numbers.roles import Role, role_of
from rfsym.rules import catalogue
from rfsym.units import UNITS, Unit

EIRP_WORDS = r"(?<![a-z])e\.?\s?i\.?\s?r\.?\s?p|isotropic(?:ally)? radiated|\bpire\b|\bp\s?[*x×·]?\s?g\b"
ERP_WORDS = r"(?<![a-z])e\.?r\.?p(?![a-z])|effective radiated"
LIMIT_WORDS = (
    r"limit|lmt|lim\b|thresh|\bp_?\s?th\b|erp_?\s?(?:th|20)|requ?i?r[ei]*ment|criteri|ceiling|allow|permitted|exceed"
    r"|reference level|exemption(?: level| power| value|\W*$)|exclusion (?:level|power)|at most|no more than|grenzwert"
    r"|specification|\bspec\b|\bstandard\b|restriction"
)
TOTAL_WORDS = r"total|\bsum|Σ|∑|combined|simultaneous|aggregate|cumulative|co-?locat|together|\bTER\b"
TUNED_WORDS = r"tune|toleran|upper"
AVERAGED_WORDS = r"time.?av|source.?based|duty|frame|average|\bavg"
_POWER_WORDS = r"power|pwr|\bp(?:_?(?:out|t|max|cond|avg|tx|o|in))?\b|output|conducted|tune.?up|target|\bpep\b"
_DENSITY_WORDS = r"densit|\bden\b|\bp_?\s?d\b|(?-i:\bS(?:_?\s?(?:eq|nf|ff|t|s|surface)\w*)?\b)|\bmpe\b|\bpfd\b"
_RATIO_WORDS = (
    r"(?<![a-z])ratio|fraction|percent|% of|quotient|contribution|"
    r"(?:\b(?:s|seq|p|pd|mpe|erp|eirp|result|density)|\))\s?/\s?\(?(?:mpe.|s_?\s?)?(?:lim|p_?\s?th|erp_?\s?th)"
)
_GAIN_WORDS = r"gain|(?<![\d-])(?<!\d )\bg(?:_?(?:t|n|ant|i|max))?\b"
_RESULT_WORDS = r"result|calc|value|answer|outcome|evaluat|exclusion|\bsar\b|exposure"
_NO_QUANTITY = (
    r"^\W*(?:ch(?:annel|\.)?(?:\s?(?:no|number|#))?|no|item|index|#|s/?n|test (?:no|mode)|mode|band|port|chain"
    r"|ant(?:enna)?\.?(?:\s?(?:no|port|#))?|(?:\w+ )?(?:date|page|plot|table|figure|section|note|issue|version))\W*$"
    r"|data.?rate|bandwidth|\b[rv]?bw\b|(?:spacing|separation)\W*[km]?hz|channel spacing|\bmcs\b|\brb\b"
    r"|temperature|humidity|voltage|uncertaint|drift|setting|\btime \(min|averaging time"
)

# The first pattern that a label matches decides, so the particular stand before the general.
_LENGTHS: tuple[tuple[str, tuple[Role, ...]], ...] = (
    (r"(?:λ|lambda)\s?/\s?\(?2", (r.REACTIVE_DISTANCE,)),
    (r"near.{0,2}(?:field|zone)|\br_?\s?nf\b|(?-i:\bR_?n\b)", (r.NEAR_FIELD_EXTENT, r.REACTIVE_DISTANCE)),
    (r"far.{0,2}(?:field|zone)|\br_?\s?ff\b|(?-i:\bR_?f\b)", (r.FAR_FIELD_DISTANCE,)),
    (r"wave.?length|λ|lambda", (r.WAVELENGTH,)),
    (r"diam|dish|reflector|aperture|ant\w*\s?size|largest dim|^\W*(?-i:D)\s?\((?-i:m)\)", (r.DIAMETER,)),
    (r"height|width|length|thick|dimension|elevation", ()),
    (r"measur\w+ dist|dist\w+ of (?:the )?measur|of the measurement", (r.MEASURING_DISTANCE,)),
    (
        r"safe|complian\w+ (?:dist|bound)|mpe (?:\w+ )?dist|(?:calc|comput|requir)\w+ (?:\w+ ){0,2}(?:dist|sep)"
        r"|dist\w+ (?:to|at|for|where) .*(?:limit|mpe)|limit dist|r_?\s?min|keep.?out|boundary"
        r"|limit .{0,20}(?:reached|met) at|(?:meets?|reach\w*) the limit|(?:result is|yields|gives|we get) [rd] ?=",
        (r.SAFE_DISTANCE, r.DISTANCE),
    ),
    ("", (r.DISTANCE, r.SAFE_DISTANCE)),
)
_DECIBELS: tuple[tuple[str, tuple[Role, ...]], ...] = (
    ("margin", (r.MARGIN,)),
    (r"duty|(?:averag\w+|division|frame) factor|dccf", (r.DUTY, r.TOLERANCE)),
    (r"^(?!.*gain).*(?:loss|attenuat)|loss\W*(?:db)?\W*$", (r.LOSS,)),
    (_GAIN_WORDS + "|antenna", (r.GAIN,)),
    (r"toleran|±|accuracy|variation", (r.TOLERANCE,)),
    (EIRP_WORDS, (r.EIRP,)),
    (r"^(?!.*power).*tune", (r.TOLERANCE,)),
    (_POWER_WORDS, (r.POWER,)),
)
_USUAL_UNITS: dict[Role, tuple[str, ...]] = {
    **dict.fromkeys((*r.POWERS, r.THRESHOLD), ("mW", "dBm", "W")),
    **dict.fromkeys((r.DENSITY, r.DENSITY_LIMIT), ("mW/cm²", "W/m²")),
    **dict.fromkeys((r.FIELD, r.FIELD_LIMIT), ("V/m", "dBµV/m")),
    **dict.fromkeys((r.SAR, r.SAR_LIMIT), ("W/kg",)),
    **dict.fromkeys((r.DISTANCE, r.SAFE_DISTANCE), ("cm", "mm", "m")),
    **dict.fromkeys((r.RATIO, r.TOTAL, r.DUTY, r.EFFICIENCY), ("1", "%")),
    **dict.fromkeys((r.TOLERANCE, r.LOSS), ("dB",)),
    **dict.fromkeys((r.WAVELENGTH, r.DIAMETER), ("m",)),
    r.RATIO_LIMIT: ("1", "%"),
    r.FREQUENCY: ("MHz", "GHz"),
    r.GAIN: ("numeric", "dBi"),
}
RESULT = (r.EXCLUSION_VALUE, r.DENSITY, r.RATIO, r.TOTAL, r.SAR)
"""What a number may be that is only called a result."""
_LIMIT = (r.DENSITY_LIMIT, r.NUMERIC_THRESHOLD, r.THRESHOLD, r.FIELD_LIMIT, r.SAR_LIMIT, r.RATIO_LIMIT)
_UNITLESS: tuple[tuple[str, tuple[Role, ...]], ...] = (
    (r"^\W*(?:so\s)?(?:√|sqrt)\W*f\W*(?:ghz)?\W*$", (r.ROOT_FREQUENCY,)),
    (r"/\s?\(?\s?(?:d\b|min|dist|mm).{0,45}(?:√|sqrt)", (r.EXCLUSION_VALUE,)),
    (r"scal\w+ factor|tune.?up (?:scaling )?factor", (r.SCALING,)),
    ("splsr", (r.SPLSR,)),
    (r"duty", (r.DUTY,)),
    (r"efficien|η", (r.EFFICIENCY,)),
    (rf"^(?!.*{_GAIN_WORDS})(?=.*(?:{TOTAL_WORDS}))(?!.*(?:limit\W*$|power\W*$))", (r.TOTAL,)),
    (rf"^(?!.*{_GAIN_WORDS})(?!.*ratio limit).*(?:{_RATIO_WORDS})", (r.RATIO, r.TOTAL)),
    (r"^(?=.*(?:calc|result|value))(?=.*(?:thresh|exclu))", (r.EXCLUSION_VALUE, r.NUMERIC_THRESHOLD, r.THRESHOLD)),
    (r"^(?=.*(?:\bsar\b|exclu|\b10?.?g\b|numeric))(?=.*(?:thresh|limit))", (*_LIMIT[1:3], r.EXCLUSION_VALUE)),
    (r"thresh", (r.THRESHOLD, r.NUMERIC_THRESHOLD, r.EXCLUSION_VALUE, r.DENSITY_LIMIT)),
    (rf"^(?=.*(?:{_DENSITY_WORDS}))(?=.*(?:{LIMIT_WORDS}))", (r.DENSITY_LIMIT,)),
    (LIMIT_WORDS, _LIMIT),
    (r"margin", (r.MARGIN,)),
    (r"estimat.*sar|sar.*estimat|(?:reported|measured|scaled).*sar", (r.SAR,)),
    (_GAIN_WORDS, (r.GAIN,)),
    (_DENSITY_WORDS, (r.DENSITY, r.DENSITY_LIMIT)),
    (EIRP_WORDS, (r.EIRP,)),
    (ERP_WORDS, (r.ERP,)),
    (r"^(?!.*power).*toleran", (r.TOLERANCE,)),
    (r"loss", (r.LOSS,)),
    (r"freq|\bf\b", (r.FREQUENCY,)),
    (r"wave.?length|λ", (r.WAVELENGTH,)),
    (r"dist|separation|\b[rd]\b", (r.DISTANCE,)),
    (r"field", (r.FIELD,)),
    (_POWER_WORDS, (r.POWER,)),
    (r"(?:^|min\.?\s)\W*x\W*$", (r.EXPONENT,)),
    (_RESULT_WORDS, (*RESULT, r.NUMERIC_THRESHOLD)),
)


def has(pattern: str, label: str) -> bool:
    return bool(re.search(pattern, label, re.IGNORECASE))


def last_of(pattern: str, label: str) -> int:
    return max((found.end() for found in re.finditer(pattern, label, re.IGNORECASE)), default=-1)


def _first_match(table: Sequence[tuple[str, tuple[Role, ...]]], label: str) -> tuple[Role, ...]:
    return next((roles for pattern, roles in table if has(pattern, label)), ())


def names_no_quantity(label: str) -> bool:
    return has(_NO_QUANTITY, label)


def _power_roles(label: str, sentence: bool) -> tuple[Role, ...]:
    label = re.sub(r"(?i)tune.?up (?:\w+ )?limit|upper limit|allowed (?=.*toleran)", "tune-up ", label)
    if has("margin", label):
        return (r.MARGIN,)
    eirp, erp, conducted = (last_of(words, label) for words in (EIRP_WORDS, ERP_WORDS, r"conduct"))
    named: tuple[Role, ...] = r.POWERS
    if max(eirp, erp, conducted) >= 0:
        found = sorted(zip((eirp, erp, conducted), (r.EIRP, r.ERP, r.POWER), strict=True), reverse=True)
        named = tuple(role for at, role in found if at >= 0)
        if has(r"\bor\b|greater|higher|max\s?\(", label):
            named = tuple(dict.fromkeys((*named, r.POWER)))
    elif has(r"radiated|\bp_?rad", label):
        named = (r.EIRP, r.ERP)
    if has(LIMIT_WORDS, label):
        return (r.THRESHOLD, *named) if sentence else (r.THRESHOLD,)
    return (*named, r.THRESHOLD) if sentence or has(r"exempt|exclu|^\W*(?:result|calculation)\W*$", label) else named


def _exposure_roles(role: Role, label: str) -> tuple[Role, ...]:
    """Either may be the other: headings get swapped, and "MPE" is used for both."""
    if has("margin", label):
        return (r.MARGIN,)
    limit = r.HELD_AGAINST[role]
    words = last_of(LIMIT_WORDS + r"|permissible (?!exposure)|\bpublic\b|controlled|occupational|professional", label)
    result = last_of(r"(?:calculated|measured|predicted|estimated) (?!limit)|result", label)
    return (limit, role) if words > result and not has("toleran", label) else (role, limit)


def _roles(label: str, unit: Unit, sentence: bool) -> tuple[Role, ...]:
    match unit.dimension:
        case "frequency":
            return (r.FREQUENCY,)
        case "length":
            return _first_match(_LENGTHS, label)
        case "area":
            return (r.AREA,)
        case "power":
            if unit.decibels and has(r"^(?!.*(?:power|tune|max|includ|with)).*toleran", label):
                return (r.TOLERANCE,)
            return _power_roles(label, sentence)
        case "gain":
            if has(r"allow|permi|max\w* (?:\w+ )?gain (?:to|for) ", label):
                return (r.ALLOWED_GAIN, r.GAIN)
            return (r.GAIN,)
        case r.DENSITY | r.FIELD | r.H_FIELD | r.SAR:
            return _exposure_roles(unit.dimension, label)
        case "ratio" if unit.decibels:
            return _first_match(_DECIBELS, label)
        case "ratio":
            for words, role in (("duty|on.time", r.DUTY), ("efficien|η", r.EFFICIENCY), ("margin", r.MARGIN)):
                if has(words, label):
                    return (role,)
            if has(r"^\W*(?:ratio )?limit\W*$", label):
                return (r.RATIO_LIMIT,)
            if has(TOTAL_WORDS, label):
                return (r.TOTAL,)
            return (r.RATIO, r.TOTAL) if has(f"{_RATIO_WORDS}|{_DENSITY_WORDS}|{_RESULT_WORDS}|limit", label) else ()
    return ()


@cache
def _catalogue_words() -> dict[str, Reading]:
    """What the catalogue calls its own symbols, for roles that have no pattern here."""
    known = {role for role in vars(r).values() if isinstance(role, str)}
    return {
        words.lower(): Reading(role_of(symbol), symbol.unit)
        for formula in catalogue.formulas().values()
        for symbol in (*(each.symbol for each in formula.inputs), formula.result)
        if role_of(symbol) not in known
        for words in (symbol.meaning, role_of(symbol))
    }


def usual(roles: Sequence[Role]) -> tuple[Reading, ...]:
    """The readings of a figure that is printed with no unit."""
    return tuple(Reading(role, UNITS[name]) for role in roles for name in _USUAL_UNITS.get(role, ("1",)))


@lru_cache(maxsize=4096)
def readings(label: str, unit: Unit | None, sentence: bool = False) -> tuple[Reading, ...]:
    """What a figure may be, the likeliest first. In a sentence, the label is only the words that lead up to it."""
    named = _catalogue_words().get(re.sub(r"\s*[(\[].*|[\s:=]+$", "", label).strip().lower())
    if named and (unit or UNITS["1"]).dimension == named.unit.dimension:
        return (Reading(named.role, unit or named.unit),)
    if names_no_quantity(label[-40:] if sentence else label) and not (unit and has(r"^\W*(?:ch|band|mode|ant)", label)):
        return ()
    if has(r"\bdb\w* to db", label):
        return ()
    if unit is None and has(r"gain\W+log\W*$", label):
        return (Reading(r.GAIN, UNITS["dBi"]),)
    if unit is None or (unit.name == "numeric" and has("thresh", label)):
        return usual(_first_match(_UNITLESS, label))
    # Labs write dB for dBi and for dBm, and dBm for a tolerance.
    meant = {r.GAIN: "dBi", r.POWER: "dBm", r.EIRP: "dBm"} if unit.name == "dB" else {r.TOLERANCE: "dB"}
    return tuple(Reading(role, UNITS[meant.get(role, unit.name)]) for role in _roles(label, unit, sentence))


def plausible(found: tuple[Reading, ...], value: float) -> tuple[Reading, ...]:
    """Of the units that a bare number might have, those that its size allows."""

    def fits(reading: Reading) -> bool:
        match reading.role, reading.unit.name:
            case r.FREQUENCY, name:
                return (value < 10) == (name == "GHz")
            case r.DISTANCE, name:
                return {"m": value < 5, "cm": value >= 20 or value < 5, "mm": value <= 60 or value >= 100}[name]
            case r.DUTY | r.EFFICIENCY, name:
                return (value > 1) == (name == "%")
        return abs(value) < 150 if reading.unit.decibels else value >= 0

    return tuple(filter(fits, found))


def limit_beside(found: tuple[Reading, ...], unit: Unit | None) -> tuple[Reading, ...]:
    """What the `b` of `a < b` may be, given what `a` may be."""
    limits = [Reading(r.HELD_AGAINST[role], own) for role, own in found if role in r.HELD_AGAINST]
    if unit:
        limits = [Reading(role, unit) for role, own in limits if own.dimension == unit.dimension]
    return tuple(dict.fromkeys(limits))
