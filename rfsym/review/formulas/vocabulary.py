"""How labs spell units and symbols, and which quantity their words mean.

A role is what a quantity is: a dimension, or something narrower where a dimension is shared.
"""

import math
import re
from functools import lru_cache
from types import MappingProxyType

from rfsym.core import Symbol
from rfsym.units import UNITS, Unit

Roles = frozenset[str]

POWERS = frozenset({"conducted", "eirp", "erp"})
LIMITED = frozenset({"power density", "electric field", "magnetic field", "SAR", "threshold", "limit"})

_SQUARE = r"\s{0,2}(?:\^\s?\(\s?2\s?\)|\^\s?2|2(?![\d.,]\d|\d))"
_PER = r"\s?(?:/|per\s)\s?"
_WATT, _METRE = r"w(?:atts?)?", r"m(?:et(?:er|re)s?)?"
_MILLIWATT, _CENTIMETRE = rf"(?:m|milli-?){_WATT}", r"(?:cm|centimet(?:er|re)s?)"


def _per_area(power: str, length: str) -> str:
    return rf"{power}{_PER}(?:(?:square|sq\.?)\s?{length}|{length}(?:{_SQUARE}|\ssquared)?)"


# Where one spelling begins another, the longer comes first.
_SPELLINGS = (
    ("mW/cm²", _per_area(_MILLIWATT, _CENTIMETRE)),
    ("µW/cm²", _per_area(rf"(?:[uµ]|micro){_WATT}", _CENTIMETRE)),
    ("W/cm²", _per_area(_WATT, _CENTIMETRE)),
    ("mW/m²", rf"mw/m{_SQUARE}"),
    ("W/m²", _per_area(_WATT, _METRE)),
    ("W/kg", r"w\s?/\s?kg|mw/g"),
    ("dBµV/m", r"db\s?\(?[uµ ]\s?v(?:\s?/\s?m)?(?:(?<=\(.v/m)\))?"),
    ("dBµA/m", r"db\s?[uµ]a/m"),
    ("dBV/m", r"dbv/m"),
    ("mV/m", r"mv/m"),
    ("µV/m", r"[uµ]v/m"),
    ("V/m", rf"v(?:olts?)?{_PER}{_METRE}"),
    ("A/m", rf"a(?:mp(?:ere)?s?)?{_PER}{_METRE}"),
    ("m/s", r"m/s(?:ec)?"),
    ("m·MHz", r"m·mhz"),
    *((name, name.lower()) for name in ("dBm", "dBW", "dBi", "dBd", "dB", "kW", "nW", "pW", "kHz", "Hz", "km")),
    ("GHz", r"ghz|gigahertz"),
    ("MHz", r"mhz|megahertz"),
    ("mW", _MILLIWATT),
    ("µW", r"[uµ]w|microwatts?"),
    ("W", r"(?-i:W)|watts?|(?<=[\d(])w"),
    ("cm²", r"cm\^\(?2\)?"),
    ("m²", r"(?-i:m)\^\(?2\)?|(?<=\()m2(?=\))"),
    ("cm", _CENTIMETRE),
    ("mm", r"mm|millimet(?:er|re)s?"),
    ("min", r"minutes?|min(?![.(\w]| ?\()(?<=\d min)"),
    ("ms", r"ms(?:ec)?"),
    ("µs", r"µs"),
    ("m", r"met(?:er|re)s?|(?-i:m)"),
    ("ft", r"feet|(?-i:ft)"),
    ("in", r"inch(?:es)?"),
    ("µT", r"(?-i:[uµ]T)"),
    ("%", r"%|percent"),
    ("Ω", r"Ω|ohms?"),
    ("numeric", r"numeric(?:al)?|linear|unitless|dimensionless|lin|num"),
)
UNIT = "(?i:" + "|".join(f"(?:{pattern})" for _, pattern in _SPELLINGS) + r")(?![A-WYZa-wyz_]|[xX][A-Za-z])"
_UNIT = re.compile("(?i:" + "|".join(f"({pattern})" for _, pattern in _SPELLINGS) + r")(?![A-WYZa-wyz_]|[xX][A-Za-z])")
_UNIT_WORD = re.compile(rf"(?<![A-Za-z_/]){UNIT}")


def unit_at(text: str, position: int) -> tuple[Unit, int] | None:
    """The unit that is spelled from here on, and where it ends."""
    found = _UNIT.match(text, position)
    return (UNITS[_SPELLINGS[(found.lastindex or 1) - 1][0]], found.end()) if found else None


def units_in(text: str) -> list[Unit]:
    """The units that the words name, apart from those of values."""
    starts = (found.start() for found in _UNIT_WORD.finditer(text))
    spelled = (unit_at(text, start) for start in starts if not re.search(r"\d\s?$", text[max(start - 2, 0) : start]))
    return list(dict.fromkeys(each[0] for each in spelled if each))


def converted(value: float, source: Unit, target: Unit) -> float:
    """As `Quantity.magnitude`, in floats. A value that has no level gives NaN."""
    if source is target:
        return value
    (scale, offset), (target_scale, target_offset) = _floats(source), _floats(target)
    try:
        linear = (math.pow(10, (value + offset) / source.decibels) if source.decibels else value) * scale / target_scale
        return target.decibels * math.log10(linear) - target_offset if target.decibels else linear
    except (ValueError, OverflowError):
        return math.nan


@lru_cache(maxsize=len(UNITS))
def _floats(unit: Unit) -> tuple[float, float]:
    return float(unit.scale), float(unit.offset)


def counted_as(unit: Unit, like: Unit) -> tuple[Unit, ...]:
    """What a printed unit can mean for a quantity that the catalogue counts in `like`."""
    if unit.name == "dB" and like.dimension in _PLAIN_DECIBELS:
        return tuple(UNITS[name] for name in _PLAIN_DECIBELS[like.dimension])
    if unit.name in ("numeric", "1") and like.dimension in ("gain", "ratio"):
        return (UNITS["numeric" if like.dimension == "gain" else "1"],)
    return (unit,) if unit.dimension == like.dimension else ()


_PLAIN_DECIBELS = MappingProxyType({"gain": ("dBi", "dBd"), "power": ("dBm", "dBW"), "electric field": ("dBµV/m",)})
_USUAL = MappingProxyType(
    {
        "power": ("mW", "W", "dBm", "dBW"),
        "length": ("cm", "m", "mm"),
        "gain": ("numeric", "dBi", "dBd"),
        "frequency": ("MHz", "GHz", "Hz"),
        "power density": ("mW/cm²", "W/m²", "µW/cm²"),
        "electric field": ("V/m", "dBµV/m", "µV/m"),
        "area": ("m²", "cm²"),
        "duty": ("1", "%", "dB"),
        "efficiency": ("1", "%"),
        "ratio": ("1", "%"),
        "loss": ("dB", "1"),
    }
)


def usual_units(role: str, own: Unit) -> tuple[Unit, ...]:
    """The units in which a symbol may be meant if the report gives it none, the catalogue's first."""
    others = _USUAL.get(role, () if own.dimension == "ratio" else _USUAL.get(own.dimension, ()))
    return tuple(dict.fromkeys([own, *(UNITS[name] for name in others)]))


def role_of(symbol: Symbol) -> str:
    """The role of a symbol of the catalogue. Plain "power" stands for any of `POWERS`."""
    if symbol.kind == "power":
        return "threshold" if "threshold" in symbol.name else "power"
    if symbol.kind == "length":
        return "distance" if "distance" in symbol.name or "extent" in symbol.name else symbol.name
    if symbol.kind == "ratio":
        return next((word for word in ("duty", "ratio", "value", "splsr") if word in symbol.name), symbol.name)
    return symbol.kind


def _table(*rows: tuple[str, str]) -> tuple[tuple[re.Pattern[str], Roles], ...]:
    return tuple((re.compile(pattern), frozenset(roles.split(","))) for pattern, roles in rows)


# The first of these words in a description says what it describes. At the same place, the upper row wins.
_WORDS = _table(
    (r"(?:mpe|exposure|sar|density) ratios?|\bter\b", "ratio"),
    (r"power\s+(?:flux\s+)?densit|densit|\bpfd\b|\b[cl]?pd\b", "power density"),
    (r"(?:power|antenna|numeric\w*|directional)\s+gain|gain|\bant\b\.?$", "gain"),
    (r"(?:power|tune.?up)\s+tolerance$|^(?:max\w*\.? )?tolerance|^tune.?up$", "tolerance"),
    (r"(?:power\s+)?allowed at|power\s+threshold", "threshold"),
    (r"numeric\s+threshold", "limit"),
    (r"e\.?i\.?r\.?p|isotropic(?:ally)?\s+radiated", "eirp"),
    (r"\be\.?r\.?p|effective\s+radiated", "erp"),
    (r"radiated", "eirp,erp"),
    (r"conducted", "conducted"),
    (r"magnetic|\bh.field", "magnetic field"),
    (r"(?:near|far).field(?!.*(?:densit|strength))", "distance"),
    (r"electric|field|emission level", "electric field"),
    (r"wave\s?length|lambda", "wavelength"),
    (r"diameter|dimension|antenna size", "diameter"),
    (r"distance|separation|spacing|radius|\bdist\b|^range", "distance"),
    (r"\bfreq", "frequency"),
    (r"\bloss|attenuation", "loss"),
    (r"\bduty", "duty"),
    (r"efficiency", "efficiency"),
    (r"\barea", "area"),
    (r"height", "height"),
    (r"beam\s?width", "beamwidth"),
    (r"number of (?:\w+ )?(?:antenna|output|chain)", "antennas"),
    (r"power|\bpwr\b|^output$|tune.?up", "conducted"),
    (r"tolerance", "tolerance"),
    (r"splsr", "splsr"),
    (r"\bsar\b(?!.*(?:exclusion|threshold|exempt))", "SAR"),
    (r"\bmpe\b(?!.*(?:dist|separ))", "power density,ratio"),
    (r"threshold", "threshold,value"),
    (r"\bratios?\b", "ratio"),
    (r"evaluated", "power density,SAR"),
)
_LIMIT_WORD = re.compile(
    r"limit|lim[ijkn\d]?\b|^(?-i:[SEH]_?L)[ijkn\d]?$|thresh|reference level"
    r"|(?:\b|[p_])th(?:_?[a-z\d])?\b|^lpd|allow|permi",
    re.I,
)


@lru_cache(maxsize=4096)
def roles_in(words: str) -> Roles:
    """What a description describes."""
    text = " ".join(words.lower().replace("_", " ").split())
    found = [(hit.start(), row) for row, (pattern, _) in enumerate(_WORDS) if (hit := pattern.search(text))]
    if not found:
        return LIMITED if re.search(r"\blimit", text) else frozenset()
    roles = _WORDS[min(found)[1]][1]
    if roles <= POWERS:
        kinds = [_WORDS[row][1] for _, row in sorted(found) if _WORDS[row][1] in ({"eirp"}, {"erp"})]
        roles = kinds[0] if kinds and "conducted" not in text else roles
        return roles | {"threshold"} if is_limit(text) else roles
    return roles


def is_limit(words: str) -> bool:
    return bool(_LIMIT_WORD.search(words))


_SUBSCRIPT = r"(?:_\w+|\d{1,2}|[ijkn])?"
_LETTERS = _table(
    (r"(?i:p_?th|erp_?th|erp_?20|eirp_?th|p_?50|p_?lim)\w*", "threshold"),
    (
        rf"(?i:[cl]?p_?d|pfd|mpe){_SUBSCRIPT}|S(?:_\w+|\d|[a-z]|nf|ff|(?:t|nf)?max|surface|(?:lim(?:it)?|L)[ijn\d]?|eq)?",
        "power density",
    ),
    (r"(?i:e\.?i\.?r\.?p\.?|p_?eirp)\w*", "eirp"),
    (r"(?i:e\.?r\.?p\.?|p_?erp)\w*", "erp"),
    (r"(?i:sar)(?:_\w+|\d\w*|[ijkn]|est)?", "SAR"),
    (r"(?:P|p(?=$|_|t|out))(?:_\w+|\d|(?i:t|o|out|in|tx|max|avg?|ave|peak|pk|cond|meas)|[aci])?|TP|PEP", "conducted"),
    (r"(?:G|g(?=$|_|t))(?:_\w+|\d|(?i:t|tx|ant|max|num)|[ainN])?|AG", "gain"),
    (r"[Rr](?:_\w+|\d|i|nf|ff|t|min|safe)?|d(?:_\w+|\d|min|[Mm]eas)", "distance"),
    (r"d", "distance,diameter"),
    (r"D", "distance,diameter,duty"),
    (r"[fF](?:_\w+|c)?", "frequency"),
    (r"E(?:_\w+|\d|i|max|[Mm]eas|lim(?:it)?|L)?|FS", "electric field"),
    (r"H(?:_\w+|\d|i|lim(?:it)?|L)?", "magnetic field"),
    (r"λ|W[lL1]", "wavelength"),
    (r"η|eta", "efficiency"),
    (r"n", "efficiency,antennas"),
    (r"N(?:_?(?i:ant|tx))?", "antennas,limit"),
    (r"N_?(?i:ss)", "streams"),
    (r"A(?:_\w+)?", "area"),
    (r"L(?:_\w+|[cC])?|CL", "loss"),
    (r"DC|DF|D_?[cC]", "duty"),
    (r"θ\w*", "beamwidth"),
    (r"h", "height"),
    (r"c", "speed"),
    (r"TER", "ratio"),
)


@lru_cache(maxsize=4096)
def roles_of_letters(symbol: str) -> Roles:
    """What a symbol customarily stands for."""
    return next((roles for pattern, roles in _LETTERS if pattern.fullmatch(symbol)), frozenset())


_DIMENSIONS = MappingProxyType(
    dict.fromkeys((*POWERS, "threshold"), "power")
    | dict.fromkeys(("distance", "wavelength", "diameter", "height"), "length")
    | dict.fromkeys(("duty", "loss", "tolerance", "efficiency"), "ratio")
)


def roles_of_unit(unit: Unit) -> Roles:
    """What a quantity in this unit can be."""
    if unit.name in ("dB", "numeric", "1"):
        return frozenset({"gain", "loss", "tolerance", "duty", "efficiency", "ratio"})
    return frozenset({unit.dimension, *(role for role, each in _DIMENSIONS.items() if each == unit.dimension)})
