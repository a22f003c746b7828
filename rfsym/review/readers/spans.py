"""Words at known positions along a line, and the pieces that they form between wide gaps."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from rfsym.review.readers.cells import NUMBER

GUTTER = 1.6
"""The narrowest gap between two cells, in character widths."""

_GROUPED = re.compile(r"[1-9] \d{3}(?:[.,]\d+)?|\d+[.,]\d{3} \d{1,3}")
"""One number whose digits are set in groups of three."""
_LINKS = frozenset(["~", "±", "+/-", "to", "～"])
_NUMBER = re.compile(NUMBER)


class PrintedWord(NamedTuple):
    """A word and its box on a page, in points."""

    text: str
    left: float
    top: float
    right: float
    bottom: float


@dataclass(frozen=True, slots=True)
class Span:
    text: str
    left: float
    right: float
    offset: int = 0
    """Where it starts in the text of its line."""
    printed: tuple[PrintedWord, ...] = ()

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    def gap(self, other: "Span") -> float:
        """Negative where the two overlap."""
        return max(self.left, other.left) - min(self.right, other.right)


Words = Sequence[Span]


def spans(line: str) -> list[Span]:
    """The words of a line of plain text."""
    words = zip(re.finditer(r"\S+", line.expandtabs()), re.finditer(r"\S+", line), strict=True)
    return [Span(word[0], word.start(), word.end(), typed.start()) for word, typed in words]


def joined(words: Words) -> Span:
    if len(words) == 1:
        return words[0]
    printed = tuple(box for word in words for box in word.printed)
    return Span(" ".join(word.text for word in words), words[0].left, words[-1].right, words[0].offset, printed)


def pieces(words: Words) -> list[Span]:
    """Words joined into what may be cells. Two numbers are never one cell, unless a sign links them."""
    groups: list[list[Span]] = []
    gutters = sum(word.left - before.right >= GUTTER for before, word in pairwise(words))
    if not gutters:
        return [joined(words)] if words else []
    sparse = 2 * gutters >= len(words) - 2
    for n, word in enumerate(words):
        before = words[n - 1]
        linked = (word.text in _LINKS and before.text[-1].isdigit()) or (
            n > 1 and before.text in _LINKS and words[n - 2].text[-1].isdigit() and word.text[0].isdigit()
        )
        two_numbers = _NUMBER.fullmatch(before.text) and _NUMBER.fullmatch(word.text) and word.text[0] not in "±<≤~"
        grouped = word.text == "000" or (sparse and _GROUPED.fullmatch(f"{before.text} {word.text}"))
        apart = word.left - before.right >= GUTTER or (two_numbers and not grouped)
        if not n or (apart and not linked):
            groups.append([])
        groups[-1].append(word)
    return [joined(group) for group in groups]
