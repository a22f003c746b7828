"""Says of each gap in an alignment whether it is an edit or an addition, and where it is."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import groupby

from rfsym.documents.pages.alignment import Gap, Passage, Span, align
from rfsym.documents.pages.findings import Findings, excerpt
from rfsym.documents.pages.pieces import Piece, Stream, letters
from rfsym.documents.pages.transcript import Line

_CONTEXT = 3  # words on each side of a change
_LONGEST_NAME = 50  # characters of a heading or caption in a place
_MOST_PAIRED = 20_000  # letters in a gap; in a longer one, passages are only said to be missing
_LEAST_SHARE = 0.5  # of a passage's letters that must be left, for it to count as edited and not as removed
_LEAST_RUN = 3  # letters; shorter runs agree by chance


class Comparison:
    """A transcript against the pieces of a file."""

    def __init__(self, lines: Sequence[Line], pieces: Sequence[Piece]) -> None:
        self.findings = Findings()
        self._lines, self._stream = lines, Stream(pieces)
        self._sections, self._tables = _outline(lines)
        alignment = align(lines, self._stream)
        self.ours: dict[Piece, Passage] = {
            piece: passage for passage, span in alignment.found for piece, _ in self._stream.parts(*span)
        }
        self.foreign: list[Piece] = []  # those that are wholly added
        self._our_tables = {piece.table for piece, passage in self.ours.items() if passage.is_tabular} - {None}
        self._lost = Counter(passage.number for gap in alignment.gaps for passage in gap.missing)
        for gap in alignment.gaps:
            self._edited(gap) if gap.missing else self._surplus(gap.span, gap)
        for span in alignment.interruptions:
            self._added(span, None)

    def place(self, passage: Passage, page: int | None = None) -> str:
        line, table = passage.line, self._tables[passage.number]
        parts = [f"page {page}" if page else "", self._sections[passage.number]]
        if line.role in ("title", "subtitle", "footer"):
            parts[1] = line.role
        elif table is not None and passage.is_tabular:
            caption, columns = self._lines[table].text, self._lines[table + 1].cells
            parts.append(f"table {_named(caption)}" if caption else "table")
            parts.append(f"row {_named(next(filter(None, line.cells)))}" if line.role == "row" else "its headings")
            if line.role == "row" and passage.column and any(columns[passage.column : passage.column + 1]):
                parts.append(f"column {_named(columns[passage.column])}")
        elif line.role == "plot":
            parts.append("a plot's labels")
        return ", ".join(filter(None, parts))

    def _page(self, position: int) -> int | None:
        return self._stream.piece(min(position, len(self._stream.letters) - 1)).page if self._stream.pieces else None

    def _edited(self, gap: Gap) -> None:
        spans, position = _counterparts(gap, self._stream), gap.span.start
        for number, group in groupby(gap.missing, lambda passage: passage.number):
            passages, whole = list(group), Passage(number, self._lines[number])
            if len(passages) == len(whole.cells()) and not any(passage in spans for passage in passages):
                passages = [whole]
            for passage in passages:
                if span := spans.get(passage):
                    self._surplus(Span(position, span.start), gap)
                    place, shown = self.place(passage, self._page(span.start)), self._stream.text(*span)
                    self.findings.changed(place, passage.text, shown, _around_the_change(passage.text, shown))
                    position = span.end
                else:
                    self.findings.missing(self.place(passage, self._page(position)), passage.text)
        self._surplus(Span(position, gap.span.end), gap)

    def _surplus(self, span: Span, gap: Gap) -> None:
        """Text within one of our tables is an edit, unless it fills a blank or stands at the turn of a page."""
        if span.start >= span.end:
            return
        before, after, stream = gap.before, gap.after, self._stream
        beside = next((passage for passage in (before, after) if passage and passage.is_tabular), None)
        if beside is None or any(passage and passage.line.has_blanks for passage in (before, after)):
            self._added(span, before)
            return
        table = self._tables[beside.number]
        is_between = all(p and p.is_tabular and self._tables[p.number] == table for p in (before, after))
        if is_between and self._page(span.start - 1) != self._page(span.end):
            self._added(self._without_headings(span, beside), before)
            return
        for inside, group in groupby(stream.parts(*span), lambda part: is_between or part[0].table in self._our_tables):
            parts = list(group)
            if inside:
                text, place = " ".join(text for _, text in parts), self.place(beside, parts[0][0].page)
                self.findings.differ(place, f"{excerpt(text)} has been put into the table beside it.", None, text)
            else:
                self._note(parts, before)

    def _without_headings(self, span: Span, row: Passage) -> Span:
        """A table's headings are repeated on each page."""
        table = self._tables[row.number]
        headings = "" if table is None else letters(self._lines[table + 1].text)
        return Span(span.start, span.end - len(headings)) if self._stream.letters.endswith(headings, *span) else span

    def _added(self, span: Span, before: Passage | None) -> None:
        self._note(list(self._stream.parts(*span)), before)

    def _note(self, parts: Sequence[tuple[Piece, str]], before: Passage | None) -> None:
        self.foreign += [piece for piece, _ in parts if piece not in self.ours]
        for page, group in groupby(parts, lambda part: part[0].page):
            place = f"page {page}" if page else self._sections[before.number] if before else "before the title"
            self.findings.add(place, " ".join(text for _, text in group))


def _named(text: str) -> str:
    """A caption is known by what stands before its colon."""
    name = " ".join(re.split(r": |\.$", text)[0].split())
    return f'"{name[:_LONGEST_NAME]}{"…" if len(name) > _LONGEST_NAME else ""}"'


def _outline(lines: Sequence[Line]) -> tuple[list[str], list[int | None]]:
    """For each line, its section, and the number of the line at which its table starts."""
    sections: list[str] = []
    tables: list[int | None] = []
    section, table = "the opening", None
    for number, line in enumerate(lines):
        if line.role == "heading":
            section = f"section {_named(line.text)}"
        table = number if line.role == "table" else table if line.role in ("columns", "row") else None
        sections.append(section)
        tables.append(table)
    return sections, tables


def _counterparts(gap: Gap, stream: Stream) -> dict[Passage, Span]:
    """The text that stands in the place of each missing passage, where any does. It only words the difference."""
    start, end = gap.span
    edges = [start, *stream.starts[stream.index(start) + 1 : stream.index(end - 1) + 1], end] if start < end else []
    if len(edges) - 1 == len(gap.missing):
        return {passage: Span(*edges[index : index + 2]) for index, passage in enumerate(gap.missing)}
    wanted = "".join(passage.letters for passage in gap.missing)
    if not edges or max(end - start, len(wanted)) > _MOST_PAIRED:
        return {}
    spans = {}
    for passage, kept in _remains(gap, wanted, stream):
        if len(kept) >= _LEAST_SHARE * len(passage.letters):
            first, last = stream.starts[stream.index(kept[0])], stream.starts[stream.index(kept[-1]) + 1]
            if (first := max(first, start)) < (last := min(last, end)):
                spans[passage], start = Span(first, last), last
    if not spans and len(gap.missing) == 1 and gap.missing[0].is_tabular:
        return {gap.missing[0]: gap.span}
    return spans


def _remains(gap: Gap, wanted: str, stream: Stream) -> Iterator[tuple[Passage, list[int]]]:
    """For each missing passage, the positions at which its letters still stand."""
    shown = stream.letters[gap.span.start : gap.span.end]
    positions: dict[int, int] = {}
    for run in SequenceMatcher(None, _runs(wanted), _runs(shown), autojunk=False).get_matching_blocks():
        length = run.size + _LEAST_RUN - 1 if run.size else 0
        positions |= {run.a + offset: gap.span.start + run.b + offset for offset in range(length)}
    first = 0
    for passage in gap.missing:
        last = first + len(passage.letters)
        yield passage, sorted(positions[at] for at in range(first, last) if at in positions)
        first = last


def _runs(text: str) -> list[str]:
    return [text[start : start + _LEAST_RUN] for start in range(len(text) - _LEAST_RUN + 1)]


def _around_the_change(recorded: str, shown: str) -> tuple[str, str]:
    one, other = letters(recorded), letters(shown)
    head = _shared_start(one, other)
    tail = _shared_start(one[head:][::-1], other[head:][::-1])
    return _around(recorded, head, len(one) - tail), _around(shown, head, len(other) - tail)


def _shared_start(one: str, other: str) -> int:
    differing = (index for index, (first, second) in enumerate(zip(one, other, strict=False)) if first != second)
    return next(differing, min(len(one), len(other)))


def _around(text: str, start: int, end: int) -> str:
    """The words that hold these letters, with a few on each side."""
    words, position, touched = text.split(), 0, []
    for index, word in enumerate(words):
        length = len(letters(word))
        if position <= max(start, end - 1) and position + length >= start:
            touched.append(index)
        position += length
    first, last = max(touched[0] - _CONTEXT, 0), touched[-1] + _CONTEXT + 1
    return ("… " if first > 0 else "") + " ".join(words[first:last]) + (" …" if last < len(words) else "")
