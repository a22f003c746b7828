"""`rfsym.bands`: the bands that have names, or those that some words pick."""

from contextlib import suppress

from rfsym import units
from rfsym.errors import RfsymError, UnitError, quoted
from rfsym.rules.band_names import bands_named, read_band
from rfsym.rules.bands import BANDS, Band, overlap


def bands(*words: str) -> tuple[Band, ...]:
    """Every band, or those that the words pick: a name ("LTE B13"), a frequency ("915 MHz"), or part of a name or of
    a clause ("NR", "27.50").
    """
    text = " ".join(map(str, words)).strip()
    with suppress(UnitError):
        span = units.read_band(text)
        return _some(text, tuple(band for band in BANDS.values() if any(overlap(span, own) for own in band.ranges)))
    parts = _folded(text).split()
    found = bands_named(text) or tuple(band for band in BANDS.values() if all(part in _about(band) for part in parts))
    if not found and any(character.isdigit() for character in text):
        return (read_band(text),)  # which says why, as of a band with no uplink
    return _some(text, found)


def _some(text: str, found: tuple[Band, ...]) -> tuple[Band, ...]:
    if not found:
        raise RfsymError(f'no band matches {quoted(text)}. "rfsym bands" alone shows all.')
    return found


def _about(band: Band) -> str:
    clauses = (limit.source.citation for limit in band.limits)
    return _folded(" ".join([band.name, *clauses, "unlicensed" if band.unlicensed else ""]))


def _folded(text: str) -> str:
    return text.casefold().replace("-", "")
