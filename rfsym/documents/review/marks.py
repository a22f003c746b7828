"""Which characters of a report's lines a check is about, and which are its inputs."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from rfsym.review.findings import Check, Operand, Review, Section
from rfsym.review.report import Line, Place

AUTHOR = "rfsym"
COLOURS: dict[Section, str] = {
    "deciding": "FF8A80",
    "error": "FFB3AB",
    "query": "FFE14D",
    "close": "B3DAFF",
    "agrees": "1E9E4A",
}
"""Of the marks in a copy of the report. What was not checked gets none, and what agrees is only underlined."""

_NUMBER = re.compile(r"(?:(?<![\w.,)])[-−–])?\d+(?:[.,]\d+)*")
_WORD = re.compile(r"\S+")
_CELL_LINES = 3
"""Over so many lines the text of a wrapped cell is sought."""


class Extent(NamedTuple):
    """The characters from `start` to `end` of one of `Review.lines`."""

    line: int
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Mark:
    check: Check
    extent: Extent | None
    inputs: tuple[Extent, ...] = ()


def marks(review: Review, *, with_inputs: bool = False) -> list[Mark]:
    """A mark for every check, with what matters first."""
    found = []
    taken: defaultdict[str, set[Extent]] = defaultdict(set)
    for check in review.ranked:
        extent = None
        if check.place:
            extent = _extent(review.lines, check.place, check.printed, taken[check.kind])
            # A finding must be seen somewhere, but no figure may look confirmed that was not.
            if not extent and (check.status != "agrees" or check.kind == "formula"):
                extent = whole_line(review.lines, check.place)
        if extent:
            taken[check.kind].add(extent)
        operands = check.inputs if with_inputs else ()
        inputs = [_input(review.lines, operand, {extent} if extent else ()) for operand in operands]
        found.append(Mark(check, extent, tuple(filter(None, inputs))))
    return found


def occurrences(printed: str, text: str) -> list[re.Match[str]]:
    """Where a text holds these characters, other than as a part of a longer number."""
    if not (words := printed.split()):
        return []
    pattern = r"\s*".join(re.sub(r"\\-|[−–]", "[-−–]", re.escape(word)) for word in words)
    before = r"(?<!\d)(?<!\d\.)(?<![\^_]\{)" if words[0][0].isdigit() else ""
    after = r"(?!\.?\d)" if words[-1][-1].isdigit() else ""
    return list(re.finditer(before + pattern + after, text))


def whole_line(lines: Sequence[Line], place: Place) -> Extent | None:
    text = lines[place.index].text
    return Extent(place.index, len(text) - len(text.lstrip()), len(text.rstrip())) if text.strip() else None


def _extent(lines: Sequence[Line], place: Place, printed: str, taken: Collection[Extent]) -> Extent | None:
    first_line = printed.strip().partition("\n")[0]
    if found := _nearest(occurrences(first_line, lines[place.index].text), place, place.index, taken):
        return found
    if place.column is None:
        return None
    # A narrow cell has broken the figure, or has wrapped before it.
    word = _WORD.search(lines[place.index].text, place.column)
    if word and first_line.replace("−", "-").startswith(word[0].replace("−", "-")):
        return Extent(place.index, *word.span())
    for index in range(place.index + 1, min(place.index + _CELL_LINES, len(lines))):
        below = [hit for hit in occurrences(first_line, lines[index].text) if _is_under(hit, word)]
        if lines[index].place.page == place.page and (found := _nearest(below, place, index, taken)):
            return found
    return None


def _is_under(hit: re.Match[str], word: re.Match[str] | None) -> bool:
    return word is not None and abs(hit.start() - word.start()) <= len(word[0]) + len(hit[0])


def _nearest(hits: Sequence[re.Match[str]], place: Place, index: int, taken: Collection[Extent]) -> Extent | None:
    """The first from the place's column on. Without a column the last that is free, as a result follows its inputs."""
    extents = [Extent(index, *hit.span()) for hit in hits]
    if place.column is None:
        return next((extent for extent in reversed(extents) if extent not in taken), extents[-1] if extents else None)
    return next((extent for extent in extents if extent.end > place.column), extents[-1] if extents else None)


def _input(lines: Sequence[Line], operand: Operand, taken: Collection[Extent]) -> Extent | None:
    if operand.place is None:
        return None
    printed = operand.printed or _digits(operand, lines[operand.place.index].text)
    return _extent(lines, operand.place, printed, taken) or whole_line(lines, operand.place)


def _digits(operand: Operand, text: str) -> str:
    for number in _NUMBER.findall(text):
        with suppress(ValueError):
            if float(re.sub("[−–]", "-", number).replace(",", ".")) == operand.value.value:
                return str(number)
    return ""
