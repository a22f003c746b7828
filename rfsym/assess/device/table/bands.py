"""A row's frequencies: from its figures, from the name of a band, or from its labels.

"5 GHz" and "850" are more often the names of bands than frequencies. The row's labels say of which band.
"""

import re
from collections.abc import Sequence
from contextlib import suppress

from rfsym.assess.device.frequencies import read_frequencies
from rfsym.assess.device.table.cells import listed_parts, with_unit
from rfsym.assess.device.table.columns import CellFault, Column, Question, ask
from rfsym.assess.device.table.headings import IGNORE
from rfsym.assess.device.table.powers import Found, quantity_of
from rfsym.assess.device.table.reading import CellValue, RowReading
from rfsym.errors import UnitError, quoted
from rfsym.rules import band_names
from rfsym.rules.bands import overlap
from rfsym.units import Band, read_band

_NUMBER = r"\d+(?:[.,]\d+)?"
_HERTZ = r"\s*[kMG]Hz"
_RANGE = rf"{_NUMBER}(?:{_HERTZ})?\s*(?:[-–—~～〜]|to)\s*{_NUMBER}"
_FIGURES = re.compile(rf"(?<![\w.,])(?:{_RANGE}|{_NUMBER}){_HERTZ}", re.IGNORECASE)
_CHANNEL = r"(?:(?:low(?:est)?|mid(?:dle)?|high(?:est)?|[LMH](?=\W))\s*)?(?:ch(?:annel)?\.?\s*\d*)?"
_BESIDE_CHANNEL = re.compile(
    rf"{_CHANNEL}\s*[(:（]\s*(?P<after>{_NUMBER}(?:{_HERTZ})?)\s*[)）]?"
    rf"|(?P<before>{_NUMBER}(?:{_HERTZ})?)\s*[(（]{_CHANNEL}[)）]",
    re.IGNORECASE,
)
_HAS_WORDS = re.compile(r"(?![kMG]?Hz|to\b|and\b|e[-+]?\d)(?<![a-z])[a-z]", re.IGNORECASE)
_ROUND_FREQUENCY = re.compile(r"\d(?:[.,]\d)?\s*GHz|\d{1,2}[05]0\s*MHz", re.IGNORECASE)
# Words of a label that say nothing of its band.
_IGNORED_WORDS = re.compile(r"\b(?:mimo|siso|mode|radio|module|gfsk|ant(?:enna)? ?\d|main|aux)\b", re.IGNORECASE)
_WIDEST_CHANNEL_MHZ = 320
_CHANNEL_WIDTHS_MHZ = (5, 10, 15, 20, 40, 80, 100, 160, 320)
_GIVE_RANGE = 'Give its range, such as "5150-5850 MHz", or a name that "rfsym bands" lists, such as "Wi-Fi 5 GHz"'


def take_frequencies(found: Found, reading: RowReading, *, has_column: bool, given: object) -> None:
    """Takes them out of `found`. `given` is for a row that has none."""
    names = [entry.value for key in ("radio", "name") for entry in found.get(key, [])]
    names += [entry.value for entry in reading.labels if not entry.says("channel antenna position")]
    entries = _ends(found, reading)
    for entry in sorted(found.pop("frequency", []), key=lambda entry: entry.says("band")):
        if entries and entry.says("band") and not re.search(_RANGE, entry.value):
            reading.unused[entry.column] = f"only the name of the band of {entries[0].column}"
            continue
        with reading.at(entry.column):
            entries.append(CellValue(entry.column, _of_cell(entry, names, reading)))
    if not entries and not has_column:
        entries = _of_labels([*found.get("radio", []), *found.get("name", []), *reading.labels], names, reading)
    if entries:
        reading.take("frequency", [text for entry in entries for text in entry.value], entries[0].column)
        _note_other_band(names, reading)
    elif given is not None:
        reading.keys["frequency"] = given if isinstance(given, list) else [given]
        reading.notes.append(f"the frequency is {quoted(given)}, as you asked")
    else:
        raise _missing(reading)


def _missing(reading: RowReading) -> Question:
    remedy = 'Give it in a column "Frequency (MHz)", or for the rows without one with --frequency "2402-2480 MHz".'
    cause = "frequency is missing."
    if band := next((entry for entry in reading.labels if entry.column.meaning.words == {"band"}), None):
        cause = f"frequency is missing, as {quoted(band)} in {band.column} does not say which frequencies are used."
    return Question(f"{cause} {remedy}", reading.place, frequency="2402-2480 MHz")


def _ends(found: Found, reading: RowReading) -> list[CellValue]:
    lows, highs = found.pop("frequency_low", []), found.pop("frequency_high", [])
    if len(lows) != len(highs):
        cause = "a band needs its low and its high frequency. Give both."
        raise CellFault(cause, reading.place, (lows or highs)[0].column)
    ranges = []
    for low, high in zip(lows, highs, strict=True):
        is_one = quantity_of(low, reading) == quantity_of(high, reading)
        ranges.append(CellValue(low.column, [low.value if is_one else f"{low.value} to {high.value}"]))
    return ranges


def _of_cell(entry: CellValue, names: Sequence[str], reading: RowReading) -> list[str]:
    text, unit = entry.value, entry.column.meaning.unit
    if channel := _BESIDE_CHANNEL.fullmatch(text):
        text = channel["after"] or channel["before"]
    if _HAS_WORDS.search(text):
        return _of_words(text, names, reading)
    if run := re.search(r"\d{3,},\d{4,}|\d{4,},\d{3,}", text):
        raise UnitError(f"{quoted(run[0])} could be one number or two. In a list, put a space after each comma.")
    return [_of_figure(part, entry.column, names, reading) for part in listed_parts(text, unit)]


def _of_words(text: str, names: Sequence[str], reading: RowReading) -> list[str]:
    """A name, a list such as `LTE B2/B4` or `NFC, 2440 MHz`, or the rest of a name that a label starts."""
    if _is_readable(text):
        return [text]
    first, *others = parts = [part for part in re.split(r"\s*(?:[;/\n&、,]|\band\b)\s*", text) if part] or [text]
    technology = first.split()[0]
    whole = [first, *(part if _is_readable(part) else f"{technology} {part}" for part in others)]
    if len(parts) > 1 and all(map(_is_readable, whole)):
        return whole
    if name := _band_named(names, text):
        reading.notes.append(f"{quoted(text)} is taken as the band {name}")
        return [name]
    return [text]  # for the transmitter's own refusal, which lists the choices


def _is_readable(text: str) -> bool:
    try:
        return bool(read_frequencies(text))
    except UnitError:
        return False


def _figures(text: str) -> Band | None:
    try:
        return read_band(text)
    except UnitError:
        return None


def _of_figure(text: str, column: Column, names: Sequence[str], reading: RowReading) -> str:
    span, meaning = _figures(text), column.meaning
    if column.asked or span is None or span.low != span.high:
        return text
    megahertz = span.low.magnitude("MHz")
    if meaning.says("channel") and not meaning.says("frequency f") and megahertz in _CHANNEL_WIDTHS_MHZ:
        doubt = f"{quoted(text)} could be the width of the channel"
        raise ask(doubt, reading.place, column, (IGNORE, "frequency"))
    is_name = meaning.says("band") and megahertz % 1 == 0
    if (is_name or _ROUND_FREQUENCY.fullmatch(text)) and (name := _band_named(names, text)):
        reading.notes.append(f"{quoted(text)} is taken as the band {name}")
        return name
    if is_name or re.fullmatch(r"(?i)5\s*GHz", text):
        raise Question(
            f"{quoted(text)} is more likely the name of a band than a frequency. {_GIVE_RANGE}. "
            f"If it is the frequency, add {column.flag('frequency')}.",
            reading.place,
            column,
            columns={column.address: "frequency"},
        )
    return text


def _band_named(names: Sequence[str], more: str = "") -> str:
    """The one band that the labels name, together or by themselves, with `more`. Each must be understood whole."""
    cleaned = [" ".join(_IGNORED_WORDS.sub(" ", name).split()) for name in names]
    for texts in ([" ".join(cleaned)], cleaned):
        named = set()
        for text in texts:
            with suppress(UnitError):
                named.add(str(band_names.read_band(f"{text} {more}".strip())))
        if len(named) == 1:
            return named.pop()
    return ""


def _of_labels(labels: Sequence[CellValue], names: Sequence[str], reading: RowReading) -> list[CellValue]:
    """For a table with no column of frequencies."""
    for label in labels:
        if spans := [found[0] for found in _FIGURES.finditer(label.value) if _is_used(found[0], label)]:
            reading.notes.append(f"the frequency is taken from {label.column}")
            return [CellValue(label.column, spans)]
    for label in labels:
        if label.column.meaning.words == {"band"} and not _band_named(names):
            listed = _of_words(label.value, [], reading)
            if len(listed) > 1 and not any(map(_figures, listed)):
                return [CellValue(label.column, listed)]
    if name := _band_named(names):
        reading.notes.append(f"the frequencies are those of the band {name}, which its labels name")
        return [CellValue(labels[0].column, [name])]
    return []


def _is_used(text: str, label: CellValue) -> bool:
    """Whether a figure in a label is what the transmitter uses, and neither a band's name nor a channel's width."""
    span = _figures(with_unit(text, None))
    if span is None:
        return False
    low = span.low.magnitude("MHz")
    if span.low != span.high:
        return label.value == text or low > _WIDEST_CHANNEL_MHZ
    if label.says("channel"):
        return bool(low > _WIDEST_CHANNEL_MHZ) and "g" not in text.casefold()
    return label.column.meaning.words == {"band"} and label.value == text and low % 1 != 0


def _note_other_band(names: Sequence[str], reading: RowReading) -> None:
    named = band_names.bands_named(" ".join(names))
    spans = [span for text in reading.keys["frequency"] if (span := _figures(text))]
    own = [span for band in named for span in band.ranges]
    if named and spans and not any(overlap(span, other) for span in spans for other in own):
        reading.notes.append(f"the frequency is not in {named[0]} ({named[0].range_words}), which its labels name")
