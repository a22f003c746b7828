"""What a column's heading means. Every word of it must be understood, or the column is unknown."""

import re
import unicodedata
from dataclasses import dataclass

from rfsym.assess.device.transmitter import Transmitter
from rfsym.errors import UnitError, quoted, suggestion
from rfsym.units import UNITS, Unit, read_unit

IGNORE = "ignore"
# What a column can be besides a transmitter's key.
ROLES = ("tune_up", "frequency_low", "frequency_high", "field_distance", "label", IGNORE)
KEYS = (*Transmitter.model_fields, *ROLES)

# For each key that holds a quantity, a unit that it can be given in.
LIKE = {
    key: UNITS[unit]
    for unit, keys in {
        "MHz": "frequency frequency_low frequency_high",
        "mW": "power tune_up eirp erp",
        "V/m": "field",
        "dB": "tolerance loss",
        "dBi": "gain",
        "%": "duty",
        "min": "on_time off_time",
        "cm": "distance field_distance sar_peak coil_size antenna_spacing",
        "W/kg": "sar_1g sar_10g",
        "A": "coil_current",
    }.items()
    for key in keys.split()
}

_SPELLINGS = (
    (r"e\.? ?i\.? ?r\.? ?p\b\.?", "eirp"),
    (r"\be\.r\.p\b\.?", "erp"),
    (r"tune[ _-]*up", "tuneup"),
    (r"(1|10)[ -]?g\b", r" \1g"),
    (r"\b(freq|frequencies)\b", "frequency"),
    (r"\bant\b", "antenna"),
    (r"\bpwr\b", "power"),
    (r"\btol\b", "tolerance"),
    (r"\b(dist|distances)\b", "distance"),
    (r"\bnote ?\d\b|\bworst[ -]case\b", " "),
    (r"\bmaximum\b", "max"),
    (r"\bminimum\b", "min"),
    (r"\b(incl|includes|including|with|plus|adjusted for)\b", "including"),
)
_POWER = (
    r"(?:(?:max|rated|nominal|target|declared|measured|peak|burst|average|avg|av|conducted|output|rf|tx|transmit"
    r"|total) )*"
)
_TUNED = r"(?: including(?: tuneup| tolerance)+)"
_FED = r"(?: (?:conducted|output|(?:to|at|into) antenna))?"
_LOW, _HIGH = "(?:low|lower|lowest|min|start|from)", "(?:high|higher|highest|upper|max|stop|end|to)"
_MEANINGS = {
    "name": r"(?:transmitter|tx|source|emitter)(?: name| id)?|name",
    "radio": r"radio(?: name| module)?",
    "label": r"(?:(?:operating|operation|test|wireless|rf) )?(?:mode|technology|modulation|protocol|band|standard)s?"
    r"(?: mode| band| name| type)?|(?:test )?channel(?: no| number)?|ch|antenna(?: no| port| id)?|description|function"
    r"|module|system|service|rat",
    "frequency_low": rf"{_LOW} (?:frequency|f)|(?:frequency|f)(?: range| band)? ?{_LOW}",
    "frequency_high": rf"{_HIGH} (?:frequency|f)|(?:frequency|f)(?: range| band)? ?{_HIGH}",
    "frequency": r"(?:(?:operating|operation|tx|transmit|channel|test|center|centre|carrier) )?frequency"
    r"(?: range| bands?)?|f",
    "tolerance": r"(?:tuneup |power |manufacturing |production )?tolerance",
    "tune_up": rf"{_POWER}tuneup(?: {_POWER}(?:power|limit|max|tolerance limit))*{_TUNED}?"
    rf"|{_POWER}power{_FED}(?:{_TUNED}| tuneup(?: limit)?)",
    "power": rf"{_POWER}(?:power|conducted|output|target){_FED}|p|pout",
    **{key: rf"{_POWER}(?:tuneup )?{key}(?: power)?{_TUNED}?" for key in ("eirp", "erp")},
    "field": r"(?:max |measured )?(?:e |electric )?field(?: strength)?|e",
    "field_distance": r"(?:field|measuring|measurement) distance",
    "gain": r"(?:(?:max|peak|antenna|directional|numeric|linear|tx) )*gain(?: of antenna)?|g",
    "loss": r"(?:(?:cable|feeder|feed ?line|line|insertion) )?loss(?:es)?|cable attenuation",
    "duty": r"(?:max |source based )?duty(?: cycle| factor)?",
    "distance": r"(?:(?:min|test|evaluation|exposure|user|antenna) )*(?:separation(?: distance)?|distance)|d|r",
    "body": r"body(?: part)?|exposure condition",
    "sar_1g": r"(?:reported |max )*(?:sar 1g|1g sar)",
    "sar_10g": r"(?:reported |max )*(?:sar 10g|10g sar)",
    # What rfsym works out itself, and remarks.
    IGNORE: r"(?:(?:calculated|calculation|mpe|sar|fcc|ised|exposure|exemption|exclusion|test) )*"
    r"(?:power density(?: limit)?|limits?|ratio|results?|verdict|margin|threshold|mpe|pass fail|conclusion|exclusion)"
    r"|calculated value|(?:erp|eirp) (?:limit|threshold)|p ?th|fraction of limit|compliance|complies|exempt|exemption"
    r"|antenna type|data rate(?: mbps)?|(?:channel )?bandwidth|bw|notes?|remarks?|comments?|no|nr|item|index|#",
}
_ONE_CHAIN = re.compile(r"\b(chain|antenna|port) ?\d\b")
_BY_CHAIN = (
    "it is for one antenna of several. Give the power of all chains together in one column, and their gains in one "
    'cell, as "2 / 3", beside a column "Correlated"'
)
_FOOTNOTE = re.compile("[¹³⁴†‡]|(?<!m)²")
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_MEASURED_AT = re.compile(r"(?:@|\bat\b)\s*([0-9][0-9.,]*\s*[a-z]+)", re.IGNORECASE)
_LONGEST = 200


@dataclass(frozen=True)
class Meaning:
    key: str  # empty if it is not known
    unit: Unit | None = None
    words: str = ""  # the heading without its unit, in one spelling
    measured_at: str = ""  # for a field strength
    doubt: str = ""  # why the column cannot be read as it stands


def unit_in(text: str) -> Unit | None:
    try:
        return read_unit(text.strip(" ()[]±")) if text.strip(" ()[]") != "1" else None
    except UnitError:
        return None


def split_unit(heading: str) -> tuple[str, str]:
    """The heading's words in one spelling, and the text of its unit."""
    text, unit = (
        unicodedata.normalize("NFKC", _FOOTNOTE.sub("", heading[:_LONGEST].replace(" ²", "²"))).replace("_", " "),
        "",
    )
    for found in _BRACKETS.finditer(text):
        if _spells_unit(inside := re.sub(r"^\s*(in\s+|±|\+/-)", "", found[1])):
            text, unit = text.replace(found[0], " "), inside
            break
    else:
        text = _BRACKETS.sub(r" \1 ", text)
        found_end = re.search(r"(?:\s+in\s+|\s*[,:]\s*|\s+/\s*|\s+|(?=%))([^\s,]+)\s*$", text)
        found_end = found_end if found_end and _spells_unit(found_end[1]) else re.search(r"/(\w+)\s*$", text)
        if found_end and _spells_unit(found_end[1]) and found_end[1].casefold() not in ("min", "ratio"):
            text, unit = text[: found_end.start()], found_end[1]
    text = text.casefold()
    for pattern, spelling in _SPELLINGS:
        text = re.sub(pattern, spelling, text)
    return " ".join(re.findall(r"[^\W_]+|#", text)), unit


def _spells_unit(text: str) -> bool:
    # "MW" is a unit too, and is refused later with its reason.
    return bool(unit_in(text) or unit_in(text.lower()))


def meaning_of(heading: str) -> Meaning:
    at = _MEASURED_AT.search(heading)
    words, unit_text = split_unit(heading.replace(at[0], " ") if at else heading)
    key = next((key for key, pattern in _MEANINGS.items() if re.fullmatch(pattern, words)), "")
    key = key or next((each for each in KEYS if each.replace("_", " ") == words), "")
    unit = unit_in(unit_text)
    dimension = unit.dimension if unit else ""
    if dimension == "frequency" and (key == "label" or words in ("range", "low", "high")):
        key = "frequency" if key == "label" or words == "range" else f"frequency_{words}"
    elif words == "antenna" and unit and unit.name in ("dBi", "dBd"):
        key = "gain"
    elif not key and dimension == UNITS["W/m²"].dimension:
        key = IGNORE
    elif words == "tuneup" and unit and unit.name == "dB":
        key = "tolerance"
    elif key == "gain" and not unit_text and re.search("numeric|linear", words):
        unit_text = "numeric"
    if words.endswith("sar") and not key:
        return Meaning("", None, words, doubt="it does not say whether the SAR is over 1 g or 10 g")
    if not key and _ONE_CHAIN.search(words):
        return Meaning("", None, words, doubt=_BY_CHAIN)
    if not key or (at and key not in ("field", IGNORE)):
        return Meaning("", None, words, doubt="rfsym does not know this heading")
    if key == "tolerance" and dimension == "power":
        # Labs write the target power with its tolerance under this heading. Its cells must show that they do.
        return Meaning("tune_up", unit, "tolerance")
    return with_unit(key, unit_text, words, at[1] if at else "")


def with_unit(key: str, unit_text: str, words: str, measured_at: str = "") -> Meaning:
    if not unit_text or key == IGNORE:
        return Meaning(key, None, words, measured_at)
    if key not in LIKE:
        return Meaning(key, None, words, doubt=f"{key} takes no unit, and the heading has {quoted(unit_text)}")
    try:
        return Meaning(key, read_unit(unit_text, LIKE[key]), words, measured_at)
    except UnitError as error:
        return Meaning(key, None, words, doubt=str(error).rstrip("."))


def told(heading: str, answer: str) -> Meaning:
    """What the user says that a column is: a key, and perhaps a unit."""
    key, _, unit = answer.strip().partition(" ")
    key = key.casefold().replace("-", "_")
    if key not in KEYS:
        hint = suggestion(key, KEYS) or f" The keys: {', '.join(KEYS)}."
        return Meaning("", doubt=f"--column names the key {quoted(key)}, and there is none.{hint}".rstrip("."))
    at = _MEASURED_AT.search(unit) or _MEASURED_AT.search(heading)
    own = split_unit(_MEASURED_AT.sub(" ", heading))[1] if key in LIKE else ""
    return with_unit(key, _MEASURED_AT.sub("", unit).strip() or own, "max", at[1] if at else "")
