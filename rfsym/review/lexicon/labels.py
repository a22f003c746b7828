"""From the words of a label, and its unit, to the quantity that a figure is."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.roles import Role
from rfsym.rules import catalogue
from rfsym.units import UNITS, Unit


class Reading(NamedTuple):
    """What a figure may be, and the unit that it is then counted in."""

    role: Role
    unit: Unit


Rules = Sequence[tuple[str, tuple[Role, ...]]]

EIRP_WORDS = r"(?<![a-z])e\.?\s?i\.?\s?r\.?\s?p|isotropic(?:ally)? radiated|\bpire\b|\bp\s?[*x·]\s?g\b"
ERP_WORDS = r"(?<![a-z])e\.?r\.?p(?![a-z])|(?:effective|equivalent) radiated"
LIMIT_WORDS = (
    r"limit|lmt|lim\b|thresh|\bp_?\s?th\b|erp_?\s?(?:th|20)|requ?i?r[ei]*ment|criteri|ceiling|allow|permitted|exceed"
    r"|reference (?:level|value)|exemption (?:level|power|value)|exemption\W*$|exclusion (?:level|power)|at most"
    r"|no more than|grenzwert|specification|\bspec\b|\bstandard\b|restriction|permissible(?! exposure)|go above"
    r"|action level|_ref\b|guideline|exempt up to|(?-i:\b[SE]_?lim)"
)
TOTAL_WORDS = (
    r"total|\bsum(?!mar)|Σ|combined|composite|simultaneous|aggregate|cumulative|co-?locat|together|\bTER\b|\badd(?:s"
    r"|ed)? up"
)
_POWER = r"power|pwr|\bp(?:_?(?:out|t|max|cond|avg?|tx|o|in|pk|peak|tune))?\b|output|conducted|tune.?up|target|\bpep\b"
_DENSITY = (
    r"densit|\bden\b|\bp_?\s?d\b"
    r"|(?-i:\bS(?:_?\s?(?:eq|nf|ff|t|s|i|\d|surface|max|calc|lim\w*))?\b)|\bmpe\b|\bpfd\b"
)
_RATIO = (
    r"(?<![a-z])ratio|fraction|percent|% of|quotient|contribution|share of|utili[sz]ation|exposure index"
    r"|of (?:the )?(?:limit|level|allowance)"
    r"|(?:\b(?:s|seq|p|pd|mpe|erp|eirp|result|density|power|value|sar|e)(?:_?\w)?|\))\s?/\s?\(?(?:mpe.|[se]_?\s?)?"
    r"(?:lim|p_?\s?th|erp_?\s?th|thresh)"
)
_GAIN = r"gain|(?<![\d-])(?<!\d )\bg(?:_?(?:t|n|ant|i|max|es|num|lin))?\b"
_RESULT = r"result|calc|value|answer|outcome|evaluat|exclusion|exposure|worst"
_FIELD = r"field|(?-i:\b(?:E|FS)\b)"
_FREQUENCY = r"freq|\bf(?:_\w+)?\b"
_ROOT_FREQUENCY = r"^[^/*·]*(?:√|sqrt)\W*f\W*(?:ghz)?\W*$"
_DISTANCE = r"dist|separation|spacing|\bgap\b|radius|\b[rd]\b"
_NO_QUANTITY = (
    r"^\W*(?:ch(?:annel|\.)?(?:\s?(?:no|number|#))?|(?:sl\.? )?no|item|index|#|s/?n|test (?:no|mode)|mode|band"
    r"|port|chain"
    r"|ant(?:enna)?\.?(?:\s?(?:no|port|#))?|(?:\w+ )?(?:date|page|plot|table|figure|section|note|issue|version))\W*$"
    r"|data.?rate|bandwidth|\b[rv]?bw\b|(?:spacing|separation)\W*[km]?hz|channel spacing|\bmcs\b|\brb\b"
    r"|temperature|humidity|voltage|uncertaint|drift|setting|\btime \(min|averaging time|supply|consumption"
    r"|(?<!or a )factor of\W*$|serial|calibrat|firmware|for (?:information|reference)|not used"
)
_ALLOWED = (
    r"allow|permi|acceptable|overall|final"
    r"|\bmax\w*\.? (?:\w+ )?gain.{0,8} (?:to|for|by|per|from|under|based)\b|\bby (?:mpe|e|s[ev]|rule|part)"
    r"|to (?:meet|comply|satisfy)|\((?:mpe|e\.?i?\.?r\.?p)[^)]*\)"
)

# In each table the first pattern that a label matches decides, so the particular stand before the general.
_LENGTHS: Rules = (
    (r"(?-i:D)\W{0,2}[2²]\)? ?/ ?\(?4", (r.NEAR_FIELD_EXTENT,)),
    (r"(?:0[.,]60?|\b2) ?[*x·]? ?(?-i:D)\W{0,2}[2²]", (r.FAR_FIELD_DISTANCE,)),
    (r"(?:λ|lambda)\s?\)?/\s?\(?2", (r.REACTIVE_DISTANCE,)),
    (r"(?:^|[,;] ?| )(?:λ|lambda)\W*$", (r.WAVELENGTH,)),
    (r"near.{0,2}(?:field|zone)|\br_?\s?nf\b|(?-i:\bR_?n\b)", (r.NEAR_FIELD_EXTENT, r.REACTIVE_DISTANCE)),
    (r"far.{0,2}(?:field|zone)(?! (?:formula|equation|model))|\br_?\s?ff\b|(?-i:\bR_?f\b)", (r.FAR_FIELD_DISTANCE,)),
    (r"wave.?length|λ|lambda", (r.WAVELENGTH,)),
    (r"sub.?refl|feed|flange|horn", (r.FEED_DIAMETER,)),
    (r"diam|dish|reflector|aperture|ant\w*\s?size|largest dim|^\W*(?-i:D)\s?\((?-i:m)\)", (r.DIAMETER,)),
    (r"^\W*r_?i\b|peak (?:location|sep)|between (?:the )?peaks|3d dist", (r.PEAK_SEPARATION,)),
    (r"height|width|length|thick|dimension|measures|\bby\W*$|\bsize|elevation|cable|^\W*[xyz]\b", ()),
    (
        r"measur\w+ dist|dist\w+ of (?:the )?measur|of the measurement|test range|measured at\W*$",
        (r.MEASURING_DISTANCE,),
    ),
    (
        r"transition|\br_?t\b|install|declared|actual|manual|\buser?\b|\btest\b|evaluation|prediction|interest",
        (r.DISTANCE,),
    ),
    (
        r"safe|complian\w+ (?:dist|bound|sep)|mpe (?:\w+ )?dist|(?:calc|comput|requir)\w+\.? (?:\w+ ){0,2}(?:dist|sep)"
        r"|dist\w+ (?:to|at|for|where) .*(?:limit|mpe|complian)|limit dist|\b[rd]_?\s?min\b|keep.?out|boundary"
        r"|exclusion zone"
        r"|limit .{0,20}(?:reached|met) at|(?:meets?|reach\w*) the limit|(?:result is|yields|gives|we get) [rd] ?=",
        (r.SAFE_DISTANCE,),
    ),
    ("", (r.DISTANCE, r.SAFE_DISTANCE)),
)
_DECIBELS: Rules = (
    ("margin|headroom", (r.MARGIN,)),
    (r"duty|on.time|(?:averag\w+|division|frame) factor|dccf", (r.DUTY, r.TOLERANCE)),
    (r"(?:take\w* off|less|minus|los[et]s?|subtract\w*)\W*$|pigtail", (r.LOSS,)),
    (r"^(?!.*gain).*(?:loss|attenuat|suppress|discriminat)|loss(?:es)?\W*(?:of|is|db)?\W*$", (r.LOSS,)),
    (r"toleran|±|accuracy|variation|spread", (r.TOLERANCE,)),
    (EIRP_WORDS, (r.EIRP,)),
    (_GAIN, (r.GAIN,)),
    (r"^(?!.*power).*tune", (r.TOLERANCE,)),
    (_POWER, (r.POWER,)),
    ("antenna", (r.GAIN,)),
)
_PERCENTAGES: Rules = (
    (r"duty|on.time|\bdc\b|on.air|talk|time (?:spent )?transmit|transmit\w* time|of the time", (r.DUTY,)),
    (r"toleran|deviat|error", ()),
    ("efficien|η", (r.EFFICIENCY,)),
    ("margin", (r.MARGIN,)),
    (r"^\W*(?:ratio |sum )?limit\W*$", (r.RATIO_LIMIT,)),
    (TOTAL_WORDS, (r.TOTAL,)),
    (f"{_RATIO}|{_DENSITY}|{_RESULT}|limit", (r.RATIO, r.TOTAL)),
)
_TIMES: Rules = (
    (r"on.?time|time.?on|t_?on|on.air|pulse|burst|transmi\w+ (?:time|dur)|tx (?:time|on)", (r.ON_TIME,)),
    (r"period|cycle|interval|frame|every", (r.PERIOD,)),
)
RESULTS = (r.EXCLUSION_VALUE, r.DENSITY, r.RATIO, r.TOTAL, r.SAR)
"""What a number may be that is only called a result."""
LIMITS = (r.DENSITY_LIMIT, r.NUMERIC_THRESHOLD, r.THRESHOLD, r.FIELD_LIMIT, r.SAR_LIMIT, r.RATIO_LIMIT)
"""What a number may be that is only called a limit."""
_WITHOUT_UNIT: Rules = (
    (r"/\s?\(?\s?(?:d\b|min|dist|mm).{0,45}(?:√|sqrt)", (r.EXCLUSION_VALUE,)),
    (
        r"scal\w+ (?:up )?factor|tune.?up (?:scaling )?factor|scaling\W*$|scale.?up|correction factor|^\W*factor\W*$",
        (r.SCALING,),
    ),
    (r"reflection (?:factor|mult|coeff)", (r.REFLECTION,)),
    (
        r"(?:number|no\.?) of (?:tx |transmit\w* )?(?:ant|chain|carrier|channel)|\bn_?(?:ant|tx)\b|carriers\W*$"
        r"|^\W*(?:tx )?(?:chains|elements|antennas|n)\W*$",
        (r.ANTENNAS,),
    ),
    ("splsr|peak location sep", (r.SPLSR,)),
    (r"exponent|^\W*(?-i:x)\W*$", (r.EXPONENT,)),
    (r"duty|on.time", (r.DUTY,)),
    (r"efficien|η", (r.EFFICIENCY,)),
    (rf"^(?!.*(?:{_GAIN}|limit\W*$))(?=.*(?:{TOTAL_WORDS})).*(?:ratio|fraction|\bTER\b)", (r.TOTAL,)),
    (rf"^(?!.*(?:{_GAIN}))(?=.*(?:{TOTAL_WORDS}))(?!.*(?:(?<!/)(?<!/ )(?<!of )limit|power)\W*$)", (r.TOTAL, r.SAR)),
    (rf"^(?!.*(?:{_GAIN}))(?!.*ratio limit).*(?:{_RATIO})", (r.RATIO, r.TOTAL)),
    (r"^(?!.*(?:limit|thresh))(?=.*(?:calc|result|value))(?=.*exclu)", (r.EXCLUSION_VALUE,)),
    (r"^(?!.*limit)(?=.*(?:calc|result|value))(?=.*(?:thresh|exclu))", (r.EXCLUSION_VALUE, r.NUMERIC_THRESHOLD)),
    (r"^(?=.*(?:power|p_?th))(?=.*(?:thresh|limit|p_?th))(?!.*densit)", (r.THRESHOLD,)),
    (r"thresh", (r.NUMERIC_THRESHOLD, r.THRESHOLD, r.EXCLUSION_VALUE, r.DENSITY_LIMIT)),
    (rf"^(?=.*(?:{_DENSITY}))(?=.*(?:{LIMIT_WORDS}))", (r.DENSITY_LIMIT,)),
    (rf"^(?=.*(?:{_GAIN}))(?=.*(?:{_ALLOWED}))", (r.ALLOWED_GAIN, r.GAIN)),
    (r"^\W*dist", (r.DISTANCE,)),
    (LIMIT_WORDS, LIMITS),
    (r"margin", (r.MARGIN,)),
    (r"estimat.*sar|sar.*estimat|(?:reported|measured|scaled).*sar", (r.SAR,)),
    (_GAIN, (r.GAIN,)),
    (_DENSITY, (r.DENSITY, r.DENSITY_LIMIT)),
    (EIRP_WORDS, (r.EIRP,)),
    (ERP_WORDS, (r.ERP,)),
    (r"^(?!.*power).*toleran", (r.TOLERANCE,)),
    (r"loss", (r.LOSS,)),
    (_FREQUENCY, (r.FREQUENCY,)),
    (r"wave.?length|λ", (r.WAVELENGTH,)),
    (r"diameter", (r.DIAMETER,)),
    (_DISTANCE, (r.DISTANCE,)),
    (_FIELD, (r.FIELD,)),
    (_POWER, (r.POWER,)),
    (rf"{_RESULT}|\bsar\b", RESULTS),
)
_BY_DIMENSION = {"power density": r.DENSITY, "electric field": r.FIELD, "magnetic field": r.H_FIELD, "SAR": r.SAR}
_USUAL_UNITS: dict[Role, tuple[str, ...]] = {
    **dict.fromkeys((*r.POWERS, r.THRESHOLD), ("mW", "dBm", "W")),
    **dict.fromkeys((r.DENSITY, r.DENSITY_LIMIT), ("mW/cm²", "W/m²")),
    **dict.fromkeys((r.FIELD, r.FIELD_LIMIT), ("V/m", "dBµV/m")),
    **dict.fromkeys((r.DISTANCE, r.SAFE_DISTANCE), ("cm", "mm", "m")),
    **dict.fromkeys((r.RATIO, r.TOTAL, r.RATIO_LIMIT, r.DUTY, r.EFFICIENCY), ("1", "%")),
    **dict.fromkeys((r.GAIN, r.ALLOWED_GAIN), ("numeric", "dBi")),
    r.FREQUENCY: ("MHz", "GHz"),
    r.MARGIN: ("1", "dB"),
}


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE | re.DOTALL)


def has(pattern: str, words: str) -> bool:
    return bool(_compiled(pattern).search(words))


def _last(pattern: str, words: str) -> int:
    """Where the last match ends, or -1."""
    return max((found.end() for found in _compiled(pattern).finditer(words)), default=-1)


def _first_match(rules: Rules, label: str) -> tuple[Role, ...]:
    return next((roles for pattern, roles in rules if has(pattern, label)), ())


def _power_roles(label: str, unit: Unit) -> tuple[Role, ...]:
    if unit.decibels and has(r"^(?!.*(?:power|pwr|tune|max|includ|with|target|eirp|erp)).*toleran", label):
        return (r.TOLERANCE,)
    label = re.sub(
        r"(?i)tune.?up (?:\w+ )?limit|upper (?:\w+ )?limit|allow\w+ (?=.*(?:toleran|spread))", "tune-up ", label
    )
    eirp, erp, conducted = (_last(words, label) for words in (EIRP_WORDS, ERP_WORDS, "conduct"))
    named = tuple(role for at, role in sorted([(eirp, r.EIRP), (erp, r.ERP), (conducted, r.POWER)])[::-1] if at >= 0)
    if has("margin", label):
        return (r.MARGIN,)
    if has(r"erp_? ?\(?(?:at )?20", label) and not has("cm.*:|\bis\b", label[-3:]):
        return (r.THRESHOLD_AT_20_CM, r.ERP if " at " in label else r.THRESHOLD)
    if has(LIMIT_WORDS, label):
        if has(r"allow|permi", label) and not has("exempt|exclu|thresh", label):
            return (r.ALLOWED_POWER, r.THRESHOLD)
        return (r.THRESHOLD,)
    if has(r"greater|higher|larger|max\w*\.? ?(?:\(|of)[^)]*(?:,|and|or)", label):
        return (r.POWER,)
    if len(named) > 1 and not has(r"\bor\b|/", label):
        return named[:1]
    if not named and has(r"radiated|\bp_?rad", label):
        return (r.EIRP, r.ERP)
    if named or has(_POWER, label):
        return named or (r.POWER,)
    return (*r.POWERS, r.THRESHOLD)


def _exposure_roles(role: Role, label: str) -> tuple[Role, ...]:
    """A result or its limit. "MPE" is used for both."""
    if has("margin", label):
        return (r.MARGIN,)
    limit = r.LIMIT_OF[role]
    as_limit = _last(LIMIT_WORDS, label)
    as_result = _last(r"(?:calculated|measured|predicted|estimated|computed) (?!limit)|result|toleran", label)
    if as_limit > as_result and not has(r"/ ?\(?4? ?(?:π|pi)", label):
        return (limit,)
    if as_result < 0 and has(r"permissible|\bpublic\b|controlled|occupational|professional|population", label):
        return (limit, role)
    if as_result >= 0 or has(r"densit|strength|\bsar\b|\bp_?d\b|(?-i:\b[SEH]\b)|field", label):
        return (role,)
    return (role, limit)


def _roles(label: str, unit: Unit) -> tuple[Role, ...]:
    match unit.dimension:
        case "frequency":
            return (r.FREQUENCY,)
        case "length":
            return _first_match(_LENGTHS, label)
        case "area":
            return (r.FEED_AREA,) if has(r"sub.?refl|feed|flange|horn", label) else (r.AREA,)
        case "time":
            return _first_match(_TIMES, label)
        case "power":
            return _power_roles(label, unit)
        case "electric field" if unit.decibels:
            # A limit on a field in dB is one on emissions.
            return () if has(rf"(?:{LIMIT_WORDS}|margin)[^:=]{{0,15}}\W*$", label) else (r.FIELD,)
        case "gain" if has(rf"{_ALLOWED}|limit", label):
            return (r.ALLOWED_GAIN,)
        case "gain":
            return (r.GAIN, r.ALLOWED_GAIN) if has(r"max|highest|greatest", label) else (r.GAIN,)
        case "ratio":
            return _first_match(_DECIBELS if unit.decibels else _PERCENTAGES, label)
    return _exposure_roles(_BY_DIMENSION[unit.dimension], label) if unit.dimension in _BY_DIMENSION else ()


@cache
def _declared() -> dict[str, Reading]:
    """What the catalogue calls the inputs and results whose roles have no pattern here."""
    known = {role for role in vars(r).values() if isinstance(role, str)}
    return {
        words.lower(): Reading(symbol.role, symbol.unit)
        for formula in catalogue.formulas().values()
        for symbol in (*(declared.symbol for declared in formula.inputs), formula.result)
        if symbol.role not in known and symbol.role != "limit"
        for words in (symbol.meaning, r.words_for(symbol.role))
    }


@cache
def usual_units(role: Role) -> tuple[Unit, ...]:
    """The units in which a figure may be meant if the report gives it none, the likeliest first."""
    if role in _USUAL_UNITS:
        return tuple(UNITS[name] for name in _USUAL_UNITS[role])
    symbols = (symbol for formula in catalogue.formulas().values() for symbol in formula.symbols)
    return (next((symbol.unit for symbol in symbols if symbol.role == role), UNITS["1"]),)


def roles_named(words: str) -> tuple[Role, ...]:
    """What a description or a symbol can stand for, without regard to a unit."""
    return tuple(dict.fromkeys(reading.role for reading in readings(words, None)))


def names_no_quantity(label: str) -> bool:
    return has(_NO_QUANTITY, label)


@lru_cache(maxsize=4096)
def readings(label: str, unit: Unit | None) -> tuple[Reading, ...]:
    """What a figure may be, the likeliest first."""
    declared = _declared().get(re.sub(r"\s*[(\[].*|[\s:=]+$", "", label).strip().lower())
    if declared and (unit or UNITS["1"]).dimension == declared.unit.dimension:
        return (Reading(declared.role, unit or declared.unit),)
    if has(_ROOT_FREQUENCY, label):
        return (Reading(r.ROOT_FREQUENCY, UNITS["1"]),)
    if names_no_quantity(label) and not (unit and has(r"^\W*(?:ch|band|mode|ant|chain|port)", label)):
        return ()
    if unit is None or (unit.name == "numeric" and has("thresh|ratio", label) and not has(_GAIN, label)):
        roles = _first_match(_WITHOUT_UNIT, label)
        if roles == (r.GAIN,) and has("ratio|factor|absolute|numeric", label):
            return (Reading(r.GAIN, UNITS["numeric"]),)
        return tuple(Reading(role, usual) for role in roles for usual in usual_units(role))
    # Labs write dB for dBi, dBm and dBW, and dBm for a tolerance.
    meant = {r.GAIN: ("dBi",), r.POWER: ("dBm", "dBW"), r.EIRP: ("dBm", "dBW")} if unit.name == "dB" else {}
    meant[r.TOLERANCE] = ("dB",)
    return tuple(Reading(role, UNITS[name]) for role in _roles(label, unit) for name in meant.get(role, (unit.name,)))


# The sizes that are met with, in each unit. They tell units apart where none is printed, and columns where
# the layout is lost.
_SIZES = {
    "MHz": (0.1, 300_000), "GHz": (0.1, 300), "kHz": (3, 30_000), "dBm": (-100, 75), "dBW": (-60, 60), "dB": (-60, 60),
    "dBi": (-40, 65), "dBd": (-40, 65), "dBµV/m": (15, 160), "numeric": (1e-3, 1e6), "mW": (0, 1e8), "W": (0, 2e4),
    "cm": (0.3, 5000), "mm": (0, 1000), "m": (0.003, 2000), "%": (0, 1000), "mW/cm²": (0, 200), "W/m²": (0, 2000),
    "V/m": (0, 2000), "W/kg": (0, 30), "1": (0, 1000),
}  # fmt: skip


def is_usual_size(reading: Reading, value: float) -> bool:
    low, high = _SIZES.get(reading.unit.name, (0, 1e9))
    return low <= value <= high


def fits_without_unit(reading: Reading, value: float) -> bool:
    """Whether a bare number of this size can be meant in the reading's unit."""
    match reading.role, reading.unit.name:
        case r.FREQUENCY, name:
            return (value < 10) == (name == "GHz")
        case r.DISTANCE, name:
            return {"m": value < 5, "cm": value >= 20 or value < 5, "mm": value <= 60 or value >= 100}[name]
        case r.DUTY | r.EFFICIENCY | r.RATIO_LIMIT, name:
            return (value > 1) == (name == "%") and value <= 100
    return is_usual_size(reading, value)
