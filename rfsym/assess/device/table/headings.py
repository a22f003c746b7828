"""What a column's heading means. Every word of it must be understood, in any order, or the column is asked about."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from rfsym.assess.device.table.words import split_unit, unit_in, unit_pair
from rfsym.assess.device.transmitter import Transmitter
from rfsym.errors import UnitError, quoted, suggestion
from rfsym.units import UNITS, Unit, read_unit

IGNORE = "ignore"
# What a column can be besides a transmitter's key.
ROLES = ("tune_up", "frequency_low", "frequency_high", "field_distance", "label", IGNORE)
KEYS = (*Transmitter.model_fields, *ROLES)
POWERS = ("tune_up", "power", "eirp", "erp")
MEASURED = ("measured_e", "measured_h", "measured_density")
SOURCES = (*POWERS, "field", *MEASURED)

# For each key that holds a quantity, a unit that it can be given in.
LIKE = {
    key: UNITS[unit]
    for unit, keys in {
        "MHz": "frequency frequency_low frequency_high",
        "mW": "power tune_up eirp erp",
        "V/m": "field measured_e",
        "A/m": "measured_h",
        "W/m²": "measured_density",
        "dB": "tolerance loss",
        "dBi": "gain",
        "%": "duty aperture_efficiency",
        "min": "on_time off_time",
        "cm": "distance field_distance sar_peak coil_size antenna_spacing antenna_diameter",
        "W/kg": "sar_1g sar_10g",
        "A": "coil_current",
    }.items()
    for key in keys.split()
}


@dataclass(frozen=True)
class Meaning:
    key: str  # empty if it is not known
    unit: Unit | None = None
    words: frozenset[str] = frozenset()  # the heading without its unit, in one spelling
    measured_at: str = ""  # for a field strength
    doubt: str = ""  # why the column cannot be read as it stands
    choices: tuple[str, ...] = ()  # what --column may say of a doubtful column, the likeliest first
    second_unit: Unit | None = None  # of a heading such as "Power (dBm/mW)"

    def says(self, words: str) -> bool:
        """Whether the heading has any of these words."""
        return not self.words.isdisjoint(words.split())


@dataclass(frozen=True)
class _Sense:
    """A heading has this key if it has a word of each group in `needs`, and no word outside those and `allows`."""

    key: str
    needs: str
    allows: str = ""

    def fits(self, words: frozenset[str]) -> bool:
        groups = [set(group.split("|")) for group in self.needs.split()]
        return all(group & words for group in groups) and words <= set(self.allows.split()).union(*groups)


_LEVEL = "max rated nominal target declared measured typical peak burst average averaged rf tx total level power output"
_CONDUCTED = f"{_LEVEL} p conducted transmitter fed terminal port connector"
_TUNED = "tuneup tolerance including manufacturing production"
_FREQUENCY = "frequency f range band operating tx channel test edge"
_FIELD = "field strength intensity level max peak average rms"
_SAR = "sar reported scaled max highest"
_SEPARATION = "distance separation spacing gap min test evaluation exposure user use body person human to from"
_SENSES = (
    _Sense("name", "name|transmitter|tx|source|emitter", "id rf"),
    _Sense("radio", "radio", "name module"),
    _Sense(
        "label",
        "mode|technology|modulation|protocol|band|standard|channel|description|function|module|system|service|rat"
        "|position|configuration|parameter|interface",
        "operating test wireless rf radio tx name type no air",
    ),
    _Sense("label", "antenna|port|chain", "no id tx"),
    _Sense("label", "type|item"),
    _Sense("label", "power state|class|setting|mode"),
    _Sense("frequency_low", "frequency|f low|lower|lowest|min|start|from", _FREQUENCY),
    _Sense("frequency_high", "frequency|f high|higher|highest|upper|max|stop|end|to", _FREQUENCY),
    _Sense("frequency", "frequency|f", f"{_FREQUENCY} center carrier fundamental prediction evaluation rf"),
    _Sense("frequency", "uplink", _FREQUENCY),
    _Sense(IGNORE, "rx|receive|receiver|receiving frequency|f|band", _FREQUENCY.replace(" tx", "")),
    _Sense("tolerance", "tolerance", "tuneup power manufacturing production"),
    _Sense(IGNORE, "tuneup|target min|lower", f"{_CONDUCTED} {_TUNED} limit"),
    _Sense("tune_up", "tuneup|tolerance", f"{_CONDUCTED} {_TUNED} limit upper range"),
    _Sense("tune_up", "upper power|conducted|output|target", f"{_CONDUCTED} limit"),
    _Sense("power", "power|conducted|output|target|p", _CONDUCTED),
    *(_Sense(key, key, f"{_LEVEL} {_TUNED} radiated calculated") for key in ("eirp", "erp")),
    _Sense("measured_h", "measured h|b|magnetic", f"{_FIELD} flux density"),
    _Sense("measured_density", "measured density|s", "max"),
    _Sense("field", "field|e", f"{_FIELD} electric measured calculated fundamental radiated"),
    _Sense("field_distance", "field|measuring|measurement|measured distance"),
    _Sense("gain", "gain|g", "max peak antenna directional numeric tx typical declared"),
    _Sense("loss", "loss", "cable feeder line insertion"),
    _Sense("loss", "cable attenuation"),
    _Sense("duty", "duty", "cycle factor ratio max averaged tx"),
    _Sense("antenna_diameter", "diameter", "antenna dish reflector aperture"),
    _Sense("aperture_efficiency", "aperture efficiency"),
    _Sense("distance", "distance|separation|gap", f"{_SEPARATION} antenna installed declared prediction r d"),
    _Sense("distance", "test separation", f"{_SEPARATION} required condition"),
    _Sense("distance", "r|d"),
    _Sense("body", "body", "part"),
    _Sense("body", "exposure condition"),
    _Sense("tier", "exposure tier|category|environment"),
    _Sense("sar_1g", "sar 1g", _SAR),
    _Sense("sar_10g", "sar 10g", _SAR),
    _Sense(IGNORE, "antenna type|model|manufacturer|brand"),
    _Sense(IGNORE, "bandwidth|bw|rate", "channel data mbps"),
    _Sense(IGNORE, "rb", "size offset allocation"),
    _Sense(IGNORE, "note|remark|comment|no|index|#", "sl sr serial plot item"),
    _Sense(IGNORE, "drift|scaling", "power factor tuneup duty cycle tolerance 0 2db"),
)

# A column of what rfsym works out itself has one of these words. Which of them tell depends on what it measures.
_LIMITS = "limit threshold pth th requirement allowed exemption exclusion"
_RESULTS = f"{_LIMITS} ratio result verdict margin mpe density pd s pass fail conclusion calculated compliance"
_RESULTS += " complies compliant exempt excluded fraction"
_BESIDE_RESULTS = "sar fcc ised ic eu exposure rf test evaluation max total sum 1g 10g option required at r cm mm m"
_TELLING = {
    "power": _LIMITS,
    "electric field": _LIMITS,
    "magnetic field": _LIMITS,
    "flux density": _LIMITS,
    "SAR": f"{_LIMITS} calculated",
    "gain": "limit allowed mpe erp eirp",
    "length": "limit safe safety compliance compliant boundary mpe calculated controlled uncontrolled wavelength λ "
    "rnf rff",
}
# What a doubtful column may be, by what its unit measures.
_CANDIDATES = {
    "power": ("power", "tune_up", "eirp"),
    "frequency": ("frequency",),
    "gain": ("gain",),
    "length": ("distance",),
    "electric field": ("field @ 3 m", "measured_e"),
    "magnetic field": ("measured_h",),
    "flux density": ("measured_h",),
    "power density": ("measured_density",),
    "SAR": ("sar_1g", "sar_10g"),
    "": ("label", "power dBm"),
}
_USUAL_UNITS = {"dBi": ("dBi", "dBd"), "mW": ("dBm", "mW"), "cm": ("cm", "mm"), "%": ("%", "linear")}
_ONE_CHAIN = re.compile(r"\b(chain|ant(enna)?|port) ?\d\b")
_BY_CHAIN = (
    "it is for one antenna of several. Give the power of all chains together in one column, and their gains in one "
    'cell, as "2 / 3", beside a column "Correlated"'
)
_MEASURED_AT = re.compile(r"(?:@|\bat\b)\s*([0-9][0-9.,]*\s*[a-z]+)", re.IGNORECASE)


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning:
    at = _MEASURED_AT.search(heading)
    text, unit_text = split_unit(heading.replace(at[0], " ") if at else heading)
    pair = unit_pair(unit_text)
    bare = Meaning("", pair[0] if pair else unit_in(unit_text), frozenset(text.split()), at[1] if at else "")
    key = _by_unit(bare, _by_words(text, bare.words))
    if not key and _is_result(bare):
        key = IGNORE
    if not key or (at and key not in ("field", IGNORE)):
        return _unknown(bare, text)
    if bare.words == {"d"}:
        doubt = "D could be the separation or the diameter of a dish"
        return replace(bare, doubt=doubt, choices=("distance", "antenna_diameter", IGNORE))
    if key == "gain" and not unit_text and bare.says("numeric"):
        unit_text = "numeric"
    return _with_unit(replace(bare, key=key), unit_text)


def _by_words(text: str, words: frozenset[str]) -> str:
    # Under "Antenna" labs write "Ant 0" or "PCB". Its cells show when it is the key.
    if (key := text.replace(" ", "_")) in KEYS and key != "antenna":
        return key
    return next((sense.key for sense in _SENSES if sense.fits(words)), "")


def _dimension(meaning: Meaning) -> str:
    return meaning.unit.dimension if meaning.unit else ""


def _by_unit(meaning: Meaning, key: str) -> str:
    """The key of a heading whose words alone would mislead."""
    dimension, words = _dimension(meaning), meaning.words
    if dimension == "frequency" and words in ({"low"}, {"high"}):
        return f"frequency_{next(iter(words))}"
    if dimension == "frequency" and (words == {"range"} or (key == "label" and meaning.says("band channel"))):
        return "frequency"
    if words == {"antenna"} and dimension == "gain":
        return "gain"
    if key == "tune_up" and dimension == "ratio" and words <= {"tuneup", "max", "tolerance"}:
        return "tolerance"
    if key == "tolerance" and dimension == "power":
        return "tune_up"  # labs write the target with its tolerance here, and the cells must show that they do
    if key == "power" and dimension == "electric field":
        return "field"
    # A field in dBµV/m is an emission, measured on a test site and not where a person is.
    is_exposure = meaning.unit and not meaning.unit.decibels and not meaning.measured_at
    if key == "field" and meaning.says("measured") and is_exposure:
        return "measured_e"
    if key == "measured_e" and meaning.measured_at:
        return "field"
    return key


def _is_result(meaning: Meaning) -> bool:
    dimension = _dimension(meaning)
    if meaning.says("tuneup tolerance target upper measured"):
        return False
    if dimension == "power density":
        return True
    if dimension in _TELLING:
        return meaning.says(_TELLING[dimension])
    known = {*_RESULTS.split(), *_BESIDE_RESULTS.split()}
    is_understood = all(word in known or re.fullmatch(r"\d+[cm]*", word) for word in meaning.words)
    return meaning.says("limit threshold") or (meaning.says(_RESULTS) and is_understood)


def _unknown(meaning: Meaning, text: str) -> Meaning:
    doubt, candidates = "rfsym does not know this heading", _CANDIDATES.get(_dimension(meaning), ())
    if _ONE_CHAIN.search(text):
        doubt, candidates = _BY_CHAIN, ()
    elif meaning.says("sar") and not meaning.says("1g 10g"):
        doubt, candidates = "it does not say whether the SAR is over 1 g or 10 g", _CANDIDATES["SAR"]
    elif meaning.says("sar") and meaning.says("measured"):
        doubt = "a measured SAR is not yet scaled to the tune-up limit, as the reported SAR is"
    elif meaning.says("gain") and meaning.says("beamforming bf array mimo txbf"):
        doubt, candidates = "it is a gain on top of the antenna's. Ignore it only once the antenna gain includes it", ()
    elif meaning.unit is UNITS["dB"]:
        candidates = ("tolerance", "loss", "gain dBi")
    return replace(meaning, doubt=doubt, choices=(IGNORE, *candidates))


def is_plainly_separation(meaning: Meaning) -> bool:
    """Not so "Test distance", which may be the test site's, "Minimum distance", which may be a result, and "Antenna
    separation", which may be that between two antennas."""
    if meaning.says("user use body person human installed declared") or {"test", "separation"} <= meaning.words:
        return True
    return not meaning.says("test min antenna") and meaning.words != {"r"}


def with_usual_units(key: str) -> tuple[str, ...]:
    """What --column may say of a column whose key is known, and whose unit is not."""
    like = LIKE[key].name
    return tuple(f"{key} {unit}" for unit in _USUAL_UNITS.get(like, (like,)))


def _with_unit(meaning: Meaning, unit_text: str) -> Meaning:
    key = meaning.key
    if not unit_text or key == IGNORE:
        return meaning
    if key not in LIKE:
        doubt = f"a {key} takes no unit, and the heading has {quoted(unit_text)}"
        return replace(meaning, doubt=doubt, choices=(IGNORE, *_CANDIDATES.get(_dimension(meaning), ())))
    if (pair := unit_pair(unit_text)) and key in POWERS and pair[0].dimension == "power":
        return replace(meaning, unit=pair[0], second_unit=pair[1])
    is_flux = key == "measured_h" and (own := unit_in(unit_text)) and own.dimension == "flux density"
    try:
        unit = read_unit(unit_text, UNITS["µT"] if is_flux else LIKE[key])
    except UnitError as error:
        usual = with_usual_units(key)
        is_other_thing = meaning.unit and _dimension(meaning) != "ratio"
        choices = (IGNORE, *usual) if is_other_thing else (*usual, IGNORE)
        return replace(meaning, unit=None, doubt=str(error).rstrip("."), choices=choices)
    if key == "duty" and unit.decibels:
        doubt = "a duty factor in dB is a correction of the measured power, and its sign varies from lab to lab"
        return replace(meaning, doubt=doubt, choices=(IGNORE,))
    return replace(meaning, unit=unit)


def told(heading: str, answer: str) -> Meaning:
    """What the user says that a column is: a key, and perhaps a unit."""
    key, _, unit = answer.strip().partition(" ")
    key = key.casefold().replace("-", "_")
    if key not in KEYS:
        hint = suggestion(key, KEYS) or f" The keys: {', '.join(KEYS)}."
        return Meaning("", doubt=f"--column names the key {quoted(key)}, and there is none.{hint}".rstrip("."))
    at = _MEASURED_AT.search(unit) or _MEASURED_AT.search(heading)
    own = split_unit(_MEASURED_AT.sub(" ", heading))[1] if key in LIKE else ""
    meaning = Meaning(key, measured_at=at[1] if at else "")
    return _with_unit(meaning, _MEASURED_AT.sub("", unit).strip() or own)
