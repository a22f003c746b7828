"""The name of a transmitter, from the words that head its rows or blocks."""

import re
from collections.abc import Iterator

from rfsym.review.draft.calculation import Calculation
from rfsym.review.extract.figures import Group
from rfsym.review.extract.outline import Outline
from rfsym.review.lexicon.radios import radios_in
from rfsym.review.readable import readable
from rfsym.rules.band_names import bands_named

_LEVEL = r"(?! (?:band|energy|power|gain))(?: ch(?:annel)?\b)?"
_LATER_CHANNEL = re.compile(rf"(?i)\b(?:mid(?:dle)?|high(?:est)?)\b{_LEVEL}")
_CHANNEL_OR_POSITION = re.compile(
    rf"(?i)\blow(?:est)?\b{_LEVEL}|{_LATER_CHANNEL.pattern[4:]}|\bch(?:annel|\.)? ?\d+\b"
    r"|\b(?:left|right|front|back|rear|top|bottom)\b(?: (?:cheek|tilt|touch|edge|face|side))?"
)
_ANNOUNCED = re.compile(
    r"(?i)^\W*(?:(?:mode|radio|band|transmitter) ?:|results? for\b|for\b|in\b|the\b)\s*(?P<after>.{2,40}?)"
    r"(?: (?:mode|transmitter|radio)\b|[,:;]|$)|^\W*(?P<before>.{2,40}?)(?: transmitter\W*$|:)"
)
_PLAINLY_ANNOUNCED = re.compile(r"(?i)^\W*(?:mode ?:|results for)|transmitter\W*$")
_MODULATION = re.compile(r"(?i)(?<!\w)(?:(?:π/4.?|O-|8.?)?(?:D?[QB]?PSK|G[FM]SK)|OFDM|DSSS|CCK|CSS|\d+.?QAM)\b")
_NEAR = 4  # lines
_LONGEST, _MOST_WORDS = 60, 5


def squeezed(words: str) -> str:
    return re.sub(r"\W+", "", words.lower())


def is_later_channel(calculation: Calculation, outline: Outline) -> bool:
    return any(
        _LATER_CHANNEL.search(words) for group in calculation.groups for words in _heads(group, calculation, outline)
    )


def name_of(calculation: Calculation, outline: Outline) -> str:
    """That of a radio or a band, if there is one among them. It is empty if they have none."""
    names = [
        name
        for group in calculation.groups
        for words in _heads(group, calculation, outline)
        if re.search(r"[^\W\d]", name := _tidied(words if group.sheet else _in_words(words)))
    ]
    return next((name for name in names if is_radio(name)), names[0] if names else "")[:_LONGEST]


def is_radio(words: str) -> bool:
    return bool(radios_in(words) or bands_named(words))


def _tidied(words: str) -> str:
    """Without its channel and position, and without its modulation if there is more to it."""
    name = _CHANNEL_OR_POSITION.sub("", readable(words))
    names = (" ".join(each.split()).strip(" ,;:-/") for each in (_MODULATION.sub("", name), name))
    return next(filter(None, names), "")


def _heads(group: Group, calculation: Calculation, outline: Outline) -> Iterator[str]:
    """The words that may name a row or a block."""
    if group.sheet:
        yield from (group.name, group.words)
        yield _in_words(group.sheet.caption.rpartition("\n")[2])
    elif group is calculation.source.figure.group or group is calculation.result.group:
        own = calculation.source.figure if group is calculation.source.figure.group else calculation.result
        lines = outline.conditions.lines
        yield from (lines[own.place.index], group.name)
        above = lines[max(own.place.index - _NEAR, 0) : own.place.index]
        yield from [line for line in above if _PLAINLY_ANNOUNCED.search(line)][-1:]


def _in_words(words: str) -> str:
    """The name that a heading or the opening of a sentence gives."""
    found = _ANNOUNCED.search(words)
    name = found["after"] or found["before"] if found else words
    is_name = is_radio(name) or (found and _PLAINLY_ANNOUNCED.search(words))
    return name if is_name and len(name.split()) <= _MOST_WORDS and not re.search(r"\d ?MHz$", name) else ""
