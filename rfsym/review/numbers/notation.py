"""Numbers and units as reports print them, after text extraction has had its way."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from rfsym.units import UNITS, Unit

_SQUARE = r"(?:\s?(?:\^\s?\{?\s?2\}?|²)|2(?![\d.])|\s2(?![\d.,]?\d)|\s\^\s2)"
_MICRO = "[µμu]"
_PER = r"\s?/\s?"
_SPELLINGS = (
    (rf"dB\s?\(?{_MICRO}V{_PER}m\)?|dB{_MICRO}V|dB\s?V/m(?=\s*(?:@|at))", "dBµV/m"),
    (rf"dB\s?\(?{_MICRO}A{_PER}m\)?", "dBµA/m"),
    (rf"dBmV{_PER}m", "dBmV/m"),
    (rf"dBV{_PER}m", "dBV/m"),
    (rf"(?:mW|milliwatts?)(?:{_PER}|\sper\s)(?:cm{_SQUARE}?|sq(?:uare|\.)?\s?c(?:m|entimeter))", "mW/cm²"),
    (rf"{_MICRO}W{_PER}cm{_SQUARE}?", "µW/cm²"),
    (rf"mW{_PER}m{_SQUARE}", "mW/m²"),
    (rf"{_MICRO}W{_PER}m{_SQUARE}", "µW/m²"),
    (rf"W{_PER}cm{_SQUARE}", "W/cm²"),
    (rf"W(?:atts?)?{_PER}m{_SQUARE}?", "W/m²"),
    (rf"W{_PER}kg", "W/kg"),
    (rf"mW{_PER}g", "mW/g"),
    (rf"mV{_PER}m", "mV/m"),
    (rf"{_MICRO}V{_PER}m", "µV/m"),
    (rf"V{_PER}m", "V/m"),
    (rf"mA{_PER}m", "mA/m"),
    (rf"A{_PER}m", "A/m"),
    (rf"{_MICRO}T", "µT"),
    (r"dBmW?", "dBm"),
    ("dBW", "dBW"),
    ("dBic?", "dBi"),
    ("dBd", "dBd"),
    ("dB", "dB"),
    (r"mW|milli-?\s?watts?|mWatts?", "mW"),
    (rf"{_MICRO}W|microwatts?", "µW"),
    ("nW", "nW"),
    ("pW", "pW"),
    ("kW|kilowatts?", "kW"),
    ("W|watts?", "W"),
    ("GHz", "GHz"),
    ("MHz", "MHz"),
    ("kHz", "kHz"),
    (rf"cm{_SQUARE}", "cm²"),
    (rf"m{_SQUARE}|sq(?:uare|\.)?\s?met(?:er|re)s?", "m²"),
    ("cm|centimet(?:er|re)s?", "cm"),
    ("mm|millimet(?:er|re)s?", "mm"),
    ("km", "km"),
    ("(?-i:m)|met(?:er|re)s?", "m"),
    (r"inch(?:es)?|(?:(?<=[\d(\[])in|in(?=[.)\]]|$))", "in"),
    ("ft|feet|foot", "ft"),
    ("%|percent", "%"),
    ("(?:in )?(?:n[ue]meric(?:al)?|linear)|unitless|num|lin", "numeric"),
    ("min(?:ute)?s|minute", "min"),
    ("ms|msec", "ms"),
)
_UNIT_TEXT = "(?:" + "|".join(f"({pattern})" for pattern, _ in _SPELLINGS) + ")(?![^\\W\\d_])"
_UNIT_AFTER = re.compile(rf"(?:[ \t]*\n?[ \t]*|-|[ \t]*(?P<open>[(\[]) ?){_UNIT_TEXT}(?(open) ?[)\]])", re.IGNORECASE)
_UNIT_WITHIN = re.compile(rf"(?<![^\W_]){_UNIT_TEXT}", re.IGNORECASE)
_UNIT_ALONE = re.compile(rf"[(\[]?\s*(?:{_UNIT_TEXT}(?:{_PER}(?:dBm|mW|W|numeric))?)\s*[)\]]?", re.IGNORECASE)
_NEW_SENTENCE = re.compile(r"[ \t]*\n[ \t]*(?:Numeric|Linear|Percent|In)\w* [a-z]")
_PER_BANDWIDTH = re.compile(r"\s?/\s?\d*\s?[kM]?Hz")
_NUMBER_BEFORE = re.compile(r"(?<![^\W\d_])(?<![_^{])\d\s?$")

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−–—", "0123456789----")
_NUMBER = re.compile(
    r"""(?P<sign>(?<![\w)\]%.])[-−–—+])?
    (?<![\d.])(?P<digits>\d{1,3}(?:,\d{3})+\.\d+ | \d\d?_\d{3}(?:[.,]\d+)? | \d+[.,]\d{3}(?:_\d{1,3})+
                           | \d+(?:[.,]\d+)+ | \d+ | (?<![\w)])\.\d+)
    (?:\s?[eE](?P<exponent>[-−–+]\d{1,3}|\d\d?(?!\d))
     | \s?[x×*·]\s?10\s?(?P<power>\^\s?\{\s?[-−–]?\d\d?\s?\} | \^\s?\([-−–]?\d\d?\) | \^\s?[-−–]?\d\d?
                                  | [-−–]\s?\d\d?(?![\d.]) | ⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,2}))?""",
    re.VERBOSE | re.ASCII,
)
_MOST_DIGITS = 24
# Digits in groups of three, where they fill a cell or where a unit or a range shows them to be one number.
_GROUPED = re.compile(
    r"\A(?:[1-9]\d? \d{3}(?:[.,]\d+)?|\d+[.,]\d{3}(?: \d{3})? \d{1,3})\Z"
    r"|(?<![\d.,])(?<![a-zA-Z.] )(?:[1-9]\d? \d{3}(?:[.,]\d+)?(?= ?(?:MHz|~|[-–] ?\d \d{3}))"
    r"|\d+[.,]\d{3} \d{1,3}(?= ?m?W))"
    r"|(?<![\d.,])(?:2 4|5 [1-8])\d\d(?:[.,]\d+)?(?= ?MHz)(?<!Band . ...)|(?<=[~–] )[1-9] \d{3}(?![\d])"
)

_COMMANDS = {
    **{"times": "×", "cdot": "·", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "pm": "±", "pi": "π", "mu": "µ"},
    **{"lambda": "λ", "eta": "η", "approx": "≈", "sqrt": "√", "sum": "Σ", "log": "log", "sim": "~", "land": "^"},
    **{"lt": "<", "gt": ">", "div": "/", "max": "max", "min": "min", "quad": "; ", "qquad": "; "},
}
_WRAPPER = re.compile(r"\\(?:text\w*|math\w+|operatorname|mbox)\s?\{([^{}]*)\}")
_GROUP = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
_FRACTION = re.compile(rf"\\[dt]?frac\s?{_GROUP}\s?{_GROUP}")


def plain(text: str) -> str:
    """One line without its LaTeX and Markdown. The digits of its numbers stay as they are."""
    if "\\" in text:
        text = _WRAPPER.sub(r"\1", _WRAPPER.sub(r"\1", text))
        text = _FRACTION.sub(r"(\1)/(\2)", _FRACTION.sub(r"(\1)/(\2)", text))
        text = re.sub(r"\\(?:begin|end)\{\w+\*?\}", "", text).replace("\\\\", "; ").replace("&", "")
        text = re.sub(r"\\([A-Za-z]+)", lambda found: _COMMANDS.get(found[1], ""), text)
        text = re.sub(r"\\[,;:! ]", " ", text).replace("\\", "")
    text = re.sub(r"_\{([^{}]*)\}", lambda found: "_" + re.sub(r"[\s,]", "", found[1]), text)
    text = re.sub(r"(?<=[\w)])\*\*(?=\d)", "^", text)
    return re.sub(r"\$|\*\*|</?su[bp]>", "", text).replace("{,}", ",").replace("+/-", "±")


@dataclass(frozen=True, slots=True)
class Number:
    printed: str
    value: float
    step: float
    """One unit of the last printed digit."""
    unit: Unit | None
    start: int
    end: int
    """After its unit."""
    signed: bool = False


def has_decimal_commas(text: str) -> bool:
    """Whether `1,234` is a little over one in this report."""
    commas = len(re.findall(r"(?<![\d.,])(?:0,\d+|\d+,\d\d?|\d{1,3},\d{4,})(?![.,]?\d)", text))
    return 2 * commas > len(re.findall(r"(?<![\d.§])\d+\.\d{1,3}(?!\.?\d)", text)) / 2 and commas > 0


def _named(found: re.Match[str], first_group: int) -> Unit:
    groups = found.groups()[first_group:]
    return UNITS[next(name for (_, name), group in zip(_SPELLINGS, groups, strict=True) if group)]


def units_in(label: str) -> list[Unit]:
    """The units that a label names for its own figure, and not those of numbers inside it."""
    found = [
        each
        for each in _UNIT_WITHIN.finditer(label)
        if not _NUMBER_BEFORE.search(label[max(0, each.start() - 3) : each.start()])
    ]
    bracketed = [each for each in found if re.search(r"[(\[]", label[max(0, each.start() - 8) : each.start()])]
    # Outside brackets, a lone "W" or "m" is more likely a symbol, unless it ends the label.
    chosen = bracketed or [each for each in found if len(each[0]) > 1 or not label[each.end() :].strip(" :=)]")]
    return [_named(each, 0) for each in chosen]


def is_unit(text: str) -> bool:
    return bool(_UNIT_ALONE.fullmatch(text.strip()))


def _decimal(digits: str, decimal_commas: bool) -> str | None:
    if re.fullmatch(r"[1-9]\d{0,2}(?:,\d{3})+\.\d+", digits) or (
        re.fullmatch(r"[1-9]\d{0,2}(?:,\d{3})+", digits) and not (decimal_commas and digits.count(",") == 1)
    ):
        return digits.replace(",", "")
    if decimal_commas and re.fullmatch(r"[1-9]\d{0,2}(?:\.\d{3})+,\d+", digits):
        return digits.replace(".", "").replace(",", ".")
    if len(re.findall("[.,]", digits)) > 1 or re.fullmatch(r"\d{4},\d{4}", digits):
        return None
    return digits.replace(",", ".")


def numbers_in(text: str, decimal_commas: bool) -> Iterator[Number]:
    """The numbers of a text with their units, leaving out exponents and parts of names."""
    after = 0
    for found in _NUMBER.finditer(_GROUPED.sub(lambda each: each[0].replace(" ", "_"), text)):
        start, end = found.span()
        digits = (
            _decimal(found["digits"].replace("_", ""), decimal_commas) if len(found["digits"]) <= _MOST_DIGITS else None
        )
        before = text[max(0, start - 4) : start]
        if (
            start < after
            or digits is None
            or re.search(r"(?:[_§#]|λ ?/ ?\(?|\^\s?\{?|§ |[^\W\d_xXπ]|[^\W\d_][xX])\Z", before)
        ):
            continue
        exponent = int(re.sub(r"[^-\d]", "", (found["exponent"] or found["power"] or "0").translate(_RAISED)))
        if abs(exponent) > _MOST_DIGITS:
            continue
        unit = None
        if (named := _UNIT_AFTER.match(text, end)) and not _NEW_SENTENCE.match(text, end):
            unit, end = _named(named, 1), named.end()
            if _PER_BANDWIDTH.match(text, end):
                continue
        elif re.match(r"[^\W\d_xXπ]|-g\b", text[end : end + 2 + 1]):
            continue
        after = end
        negative = found["sign"] not in (None, "+")
        value = float(f"{'-' if negative else ''}{digits}e{exponent}")
        step = 10.0 ** (exponent - len(digits.partition(".")[2]))
        yield Number(text[start : found.end()], value, step, unit, start, end, found["sign"] is not None)
