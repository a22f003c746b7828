"""Runs of bare numbers in a text: what is left of a table's body when its layout is lost."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from rfsym.review.extract.links import Link, link_between
from rfsym.review.lexicon.numbers import Number, numbers_in
from rfsym.review.lexicon.units import unit_spans

_LONGEST_NAME = 8  # words
_IN_NAME = re.compile(r"°|(?:ft|in) [a-z]|['\"] ?[A-Za-z]")
_BLANK = re.compile(r"(?<!\S)(?:-{1,3}|/|N/?A)(?!\S)")


@dataclass(frozen=True)
class Value:
    """The text of one cell, with no numbers if it is a mark for an empty one."""

    start: int
    end: int
    numbers: tuple[Number, ...]
    words_before: str

    @property
    def decimals(self) -> float:
        return self.numbers[0].step if self.numbers else 0


def runs_in(text: str, decimal_commas: bool) -> Iterator[list[Value]]:
    """Stretches in which bare numbers follow one another, with at most a name between them."""
    run: list[Value] = []
    for value in values_of(text, decimal_commas):
        words = value.words_before
        if run and (len(words.split()) > _LONGEST_NAME or re.search(r"[=:]|\.\s+[A-Z]", words) or _has_unit(words)):
            yield from _if_table(run)
            run = []
        # A number with its unit at the start belongs to the last heading: "at 20 cm".
        if run or (value.numbers and not value.numbers[0].unit) or is_frequency(value):
            run.append(value)
    yield from _if_table(run)


def _has_unit(words: str) -> bool:
    return any(not words[:start][-1:].isdigit() for _, start, _ in unit_spans(words))


def is_frequency(value: Value) -> bool:
    unit = value.numbers[-1].unit if value.numbers else None
    return unit is not None and unit.dimension == "frequency"


def _if_table(run: list[Value]) -> Iterator[list[Value]]:
    is_bare = [bool(value.numbers) and not value.numbers[0].unit for value in run]
    adjacent = [at for at in range(1, len(run)) if is_bare[at] and is_bare[at - 1] and not run[at].words_before.strip()]
    if len(adjacent) >= 2:
        end = adjacent[-1] + 1
        while end < len(run) and not run[end].words_before.strip():
            end += 1
        yield run[:end]


def values_of(text: str, decimal_commas: bool) -> Iterator[Value]:
    cells: list[list[Number]] = []
    for number in numbers_in(text, decimal_commas):
        if _IN_NAME.match(text, number.end):
            continue
        gap = text[cells[-1][-1].unit_end : number.start] if cells else ""
        link = link_between(cells[-1][-1], gap, number) if cells else None
        is_spaced_blank = link is Link.RANGE and gap.strip() == "-" and number.value < 100
        if (link in (Link.RANGE, Link.TOLERANCE) and not is_spaced_blank) or (link and gap.strip() == "("):
            cells[-1].append(number)
        else:
            cells.append([number])
    position = 0
    for numbers in cells:
        start, end = numbers[0].start, numbers[-1].unit_end
        for blank in _BLANK.finditer(text, position, start):
            yield Value(blank.start(), blank.end(), (), text[position : blank.start()])
            position = blank.end()
        start -= text[start - 1 : start] in ("<", "≤", "±")
        end += text[end : end + 1] == ")" and "(" in text[start:end]
        yield Value(start, end, tuple(numbers), text[position:start].replace("|", " "))
        position = end
