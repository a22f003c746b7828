"""A transmitter's frequencies: a figure, a range, the name of a band, or a name with the part of it that is used."""

import re
from dataclasses import dataclass

from rfsym import units
from rfsym.errors import UnitError, quoted
from rfsym.rules import band_names, bands

_NAME_AND_RANGE = re.compile(
    r"(?P<name>[^()]*?[^\s(),:])[\s,:]*\((?P<bracketed>[^()]*Hz)\s*\)"
    r"|(?P<leading>.*?[^\s,:])[\s,:]+(?P<trailing>[0-9][0-9.]*(?:\s*(?:[-–~]|to)\s*[0-9][0-9.]*)?\s*[kMG]Hz)",
    re.IGNORECASE,
)
_FIGURE = re.compile(r"\s*(?:[-+<>≤≥~≈(]|[0-9.,]|nan\b|inf|$)", re.IGNORECASE)


@dataclass(frozen=True)
class NamedRange(units.Band):
    """A range that was given by the name of its band. It prints both, in a form that can be read again."""

    band: bands.Band

    @property
    def figures(self) -> units.Band:
        return units.Band(self.low, self.high)

    def __str__(self) -> str:
        return f"{self.band} ({self.figures})"


def read_frequencies(text: str) -> tuple[units.Band, ...]:
    """One range, or several for a band that has a gap."""
    try:
        return (units.read_band(text),)
    except UnitError:
        if len(text) > band_names.LONGEST_NAME or (_FIGURE.match(text) and not _starts_a_name(text)):
            raise
    try:
        band = band_names.read_band(text)
    except UnitError:
        if found := _NAME_AND_RANGE.fullmatch(text.strip()):
            return (_part(found["name"] or found["leading"], found["bracketed"] or found["trailing"]),)
        raise
    return tuple(NamedRange(span.low, span.high, band) for span in band.ranges)


def _starts_a_name(text: str) -> bool:
    """Of text that starts with a figure, as "802.11b" and "5G NR n71" do. "2.4G" alone may be a frequency cut short."""
    return bool(re.search(r"802[.,]11|[^\W\d_]{2}", re.sub(r"(?i)[kmg]?hz|\bto\b", "", text))) and bool(
        band_names.bands_named(text) or re.match(r"\s*[2-5]G\b", text)
    )


def _part(name: str, figures: str) -> NamedRange:
    band, span = band_names.read_band(name), units.read_band(figures)
    if not any(bands.overlap(span, own) for own in band.ranges):
        raise UnitError(
            f"{quoted(figures)} is not in {band}, whose transmitters use {band.range_words}. "
            "Correct the name or the frequencies, or give the frequencies alone."
        )
    return NamedRange(span.low, span.high, band)
