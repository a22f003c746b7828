"""Finds the lines of a transcript, in their order, in the text that a file shows."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from rfsym.documents.pages.pieces import Stream, letters
from rfsym.documents.pages.transcript import Line

_NUMBERED = ("heading", "table", "legend", "title")
_SENTENCE_ENDS = (".", "!", "?", '."')
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff]")
_FIGURES = re.compile(r"[\d.]+")
# Passages times letters. Beyond it, so much has been changed that a second look would only take long.
_MOST_SEARCHED = 200_000_000


class Span(NamedTuple):
    start: int
    end: int


@dataclass(frozen=True)
class Passage:
    """A line of the transcript, or one cell of it."""

    number: int  # of the line
    line: Line
    column: int | None = None

    @property
    def text(self) -> str:
        return self.line.text if self.column is None else self.line.cells[self.column]

    @cached_property
    def letters(self) -> str:
        return letters(self.text)

    @property
    def is_tabular(self) -> bool:
        return self.line.role in ("columns", "row")

    def cells(self) -> list["Passage"]:
        columns = range(len(self.line.cells)) if self.is_tabular else [None]
        return [cell for column in columns if (cell := Passage(self.number, self.line, column)).letters]


@dataclass(frozen=True)
class Gap:
    """What lies between two passages that were found: text that is not ours, and passages that are not there."""

    span: Span
    missing: Sequence[Passage]
    before: Passage | None
    after: Passage | None


@dataclass
class Alignment:
    found: list[tuple[Passage, Span]] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    interruptions: list[Span] = field(default_factory=list)  # at the top of a page, within a passage


_Chain: TypeAlias = "tuple[int, Span, _Chain] | None"


def align(lines: Sequence[Line], stream: Stream) -> Alignment:
    """Whole lines first. Then, between those, single cells, and passages with the lab's words before or after them."""
    passages = [passage for number, line in enumerate(lines) if (passage := Passage(number, line)).letters]
    whole, exact = Span(0, len(stream.letters)), cache(lambda line: list(_exactly(line, stream)))
    spans = _in_order(passages, lambda passage: exact(passage.line))
    for index in reversed(range(len(passages) - 1)):
        # Of two places, such as a lab's cover page and our own title, it is the one next to the following line.
        if index in spans and index + 1 in spans and spans[index].end != spans[index + 1].start:
            beside = (span for span in exact(passages[index].line) if span.end == spans[index + 1].start)
            spans[index] = next(beside, spans[index])
    alignment = Alignment(found=[(passages[index], span) for index, span in spans.items()])
    for gap in _gaps(passages, spans, Gap(whole, (), None, None)):
        _align_within_gap(gap, stream, alignment)
    return alignment


def _align_within_gap(gap: Gap, stream: Stream, alignment: Alignment) -> None:
    cells = [cell for passage in gap.missing for cell in passage.cells()]
    affordable = len(cells) * (gap.span.end - gap.span.start) <= _MOST_SEARCHED
    interrupted: dict[Span, Span] = {}

    def places(passage: Passage) -> list[Span]:
        broken = dict(_over_two_pages(passage, gap.span, stream))
        interrupted.update(broken)
        return sorted([*_loosely(passage, gap.span, stream), *broken, *_reordered(passage, gap.span, stream)])

    spans = _in_order(cells, places) if affordable else {}
    for index, span in spans.items():
        between = interrupted.get(span)
        parts = [Span(span.start, between.start), Span(between.end, span.end)] if between else [span]
        alignment.found += [(cells[index], part) for part in parts]
        alignment.interruptions += [between] if between else []
    alignment.gaps += _gaps(cells, spans, gap)


def _in_order(passages: Sequence[Passage], places: Callable[[Passage], Sequence[Span]]) -> dict[int, Span]:
    """A place for as many passages as can have one in their order, by Hunt and Szymanski's method."""
    ends: list[int] = []  # for each length of a chain, the least position at which one ends
    chains: list[_Chain] = []
    for index, passage in enumerate(passages):
        for span in reversed(places(passage)):
            length = bisect_right(ends, span.start)
            if length == len(ends) or span.end < ends[length]:
                chains[length : length + 1] = [(index, span, chains[length - 1] if length else None)]
                ends[length : length + 1] = [span.end]
    spans, chain = {}, chains[-1] if chains else None
    while chain:
        index, spans[index], chain = chain
    return spans


def _gaps(passages: Sequence[Passage], spans: dict[int, Span], outer: Gap) -> Iterator[Gap]:
    position, first, before = outer.span.start, 0, outer.before
    for index in [*sorted(spans), len(passages)]:
        start, end = spans.get(index, Span(outer.span.end, outer.span.end))
        after = passages[index] if index in spans else outer.after
        if position < start or first < index:
            yield Gap(Span(position, start), passages[first:index], before, after)
        position, first, before = end, index + 1, after


def _exactly(line: Line, stream: Stream) -> Iterator[Span]:
    """Where the line stands alone, with each cell apart from the next."""
    cells = [letters(cell) for cell in line.cells]
    wanted, edges = "".join(cells), list(accumulate(map(len, cells)))
    for position in stream.openings(wanted):
        start = stream.numbered.get(position, position) if line.role in _NUMBERED else position
        if start in stream.edges and all(position + edge in stream.edges for edge in edges):
            yield Span(start, position + len(wanted))


def _loosely(passage: Passage, within: Span, stream: Stream) -> Iterator[Span]:
    """Whole sentences may stand before and after a paragraph. Nothing may be joined to a cell or a name."""
    role, wanted = passage.line.role, passage.letters
    is_free = role == "title" or passage.line.has_blanks
    is_prose = role in ("text", "legend", "table")
    for position in stream.occurrences(wanted, *within):
        start = max(stream.numbered.get(position, position), within.start) if role in _NUMBERED else position
        end = position + len(wanted)
        opens = start in stream.edges or (is_prose and wanted[0].isupper() and _ends_sentence(stream, start))
        closes = end in stream.edges or (is_prose and _ends_sentence(stream, end) and not stream.letters[end].isdigit())
        if (opens or role == "title") and (closes or is_free):
            yield Span(start, end)


def _ends_sentence(stream: Stream, position: int) -> bool:
    return stream.letters.endswith(_SENTENCE_ENDS, 0, position)


def _over_two_pages(passage: Passage, within: Span, stream: Stream) -> Iterator[tuple[Span, Span]]:
    """Where it runs on at the top of a later page, under a letterhead: its whole span, and what interrupts it."""
    wanted = passage.letters
    for turn in stream.page_turns:
        if not within.start < turn < within.end:
            continue
        for start in stream.starts[stream.index(max(within.start, turn - len(wanted))) : stream.index(turn)]:
            if start >= within.start and turn - start < len(wanted) and wanted.startswith(stream.letters[start:turn]):
                rest = wanted[turn - start :]
                for at in stream.occurrences(rest, turn + 1, within.end):
                    if at in stream.edges and at + len(rest) in stream.edges:
                        yield Span(start, at + len(rest)), Span(turn, at)


def _reordered(passage: Passage, within: Span, stream: Stream) -> Iterator[Span]:
    """A PDF holds Arabic and Hebrew, and the words beside them, in the order in which they are drawn."""
    wanted = passage.letters
    if not _RIGHT_TO_LEFT.search(wanted):
        return
    numbers = stream.numbered if passage.line.role in _NUMBERED else {}
    for at in sorted({*stream.starts[stream.index(within.start) : stream.index(within.end) + 1], *numbers}):
        end = at + len(wanted)
        if within.start <= at and end <= within.end and end in stream.edges and stream.piece(at).page:
            shown = stream.letters[at:end]
            if sorted(shown) == sorted(wanted) and _figures(stream.text(at, end)) == _figures(passage.text):
                yield Span(max(numbers.get(at, at), within.start), end)


def _figures(text: str) -> list[str]:
    return sorted(filter(None, (figure.strip(".") for figure in _FIGURES.findall(text))))
