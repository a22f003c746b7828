"""Text that stands side by side, put into reading order: two columns of prose, or two calculations."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from rfsym.review.readers.cells import is_figure
from rfsym.review.readers.spans import GUTTER, Span, Words, pieces

_Kind = Literal["twins", "glossary", "prose"]
_LEAST_LINES: dict[_Kind, int] = {"twins": 1, "glossary": 1, "prose": 3}
_SENTENCE_WORDS = 5
_MOST_SIDES = 8
_LABEL = re.compile(r"([^=:]{1,60}?) ?[=:] ?\S")
_DEFINITION = re.compile(r"\S{1,12} ?= ?(?:[^\W\d]+,? ){2}")
_WORD = re.compile(r"[^\W\d]{2}")


@dataclass(frozen=True, slots=True)
class Passage:
    """Lines that are read one after the other: the words of each, by its position among all the lines."""

    lines: dict[int, Words]
    side: int = 0
    """From 1, among calculations of the same form."""


def passages(lines: Sequence[Words], *, prose_only: bool = False) -> list[Passage]:
    return [passage for passage in _passages(dict(enumerate(lines)), prose_only, _MOST_SIDES) if passage.lines]


def _passages(lines: dict[int, Words], prose_only: bool, most: int) -> Iterator[Passage]:
    done = line = min(lines, default=0)
    while line in lines and most:
        seed = next(_seeds(lines[line], prose_only), None)
        top, end, cut = _region(lines, done, line, *seed) if seed else (line, line + 1, 0)
        halves = {n: _halves(lines[n], cut) for n in range(top, end)} if seed else {}
        if seed and sum(_kind(*pair) == seed[0] for pair in halves.values()) >= _LEAST_LINES[seed[0]]:
            yield Passage({n: lines[n] for n in range(done, top)})
            left, right = ({n: pair[side] for n, pair in halves.items()} for side in (0, 1))
            parts = [*_passages(left, prose_only, most - 1), *_passages(right, prose_only, most - 1)]
            filled = [part for part in parts if any(part.lines.values())]
            yield from (replace(part, side=n) if seed[0] == "twins" else part for n, part in enumerate(filled, 1))
            done = end
        line = end
    yield Passage({n: words for n, words in lines.items() if n >= done})


def _seeds(words: Words, prose_only: bool) -> Iterator[tuple[_Kind, Span]]:
    """The gaps of a line that have a statement on each side."""
    gaps = [n for n, (before, word) in enumerate(pairwise(words), 1) if word.left - before.right >= GUTTER]
    for n in sorted(gaps, key=lambda n: words[n - 1].right - words[n].left)[:2]:
        kind = _kind(words[:n], words[n:])
        if kind == "prose" or (kind and not prose_only):
            yield kind, Span("", words[n - 1].right, words[n].left)


def _text(words: Words) -> str:
    return " ".join(word.text for word in words)


def _kind(left: Words, right: Words) -> _Kind | None:
    first, second = _text(left), _text(right)
    if not left or not right or first.endswith(("=", ":")):
        return None
    labels = _LABEL.match(first), _LABEL.match(second)
    if labels[0] and labels[1] and labels[0][1] == labels[1][1]:
        return "twins"
    if "=" in first and _DEFINITION.match(second):
        return "glossary"
    return "prose" if _is_sentence(pieces(left)[-1]) and _is_sentence(pieces(right)[0]) else None


def _is_sentence(piece: Span) -> bool:
    return sum(bool(_WORD.match(word)) for word in piece.text.split()) >= _SENTENCE_WORDS


def _halves(words: Words, cut: float) -> tuple[Words, Words]:
    return [word for word in words if word.middle < cut], [word for word in words if word.middle >= cut]


def _region(lines: dict[int, Words], floor: int, seed: int, kind: _Kind, gutter: Span) -> tuple[int, int, float]:
    """The first line that leaves the gutter free, the line after the last, and the gutter's middle."""
    ends = []
    for step in (-1, 1):
        n, last, blanks = seed + step, seed, 0
        while n in lines and n >= floor and blanks < 3:
            narrowed = _narrowed(gutter, lines[n])
            left, right = _halves(lines[n], narrowed.middle)
            if narrowed.right - narrowed.left < GUTTER or _reads_across(left, right):
                break
            if kind != "prose" and left and not right and _is_sentence(pieces(left)[0]):
                break
            if right or (left and kind == "prose" and step > 0):
                last, blanks = n, 0
            else:
                blanks += 1
            gutter, n = narrowed, n + step
        ends.append(last)
    return ends[0], ends[1] + 1, gutter.middle


def _narrowed(gutter: Span, words: Words) -> Span:
    """The widest part of a gutter that a line leaves free."""
    inside = [word for word in words if word.gap(gutter) < 0]
    starts, ends = [gutter.left, *(word.right for word in inside)], [*(word.left for word in inside), gutter.right]
    return Span("", *max(zip(starts, ends, strict=True), key=lambda gap: gap[1] - gap[0]))


def _reads_across(left: Words, right: Words) -> bool:
    """Whether a line is a label with its value, or a row of one table."""
    if not left or not right:
        return False
    before, after = pieces(left), pieces(right)
    if after[0].text.startswith(("=", ":")) or before[-1].text.endswith("="):
        return True
    beside_table = _is_sentence(before[-1]) and len(after) > 2
    return is_figure(after[0].text) and not beside_table
