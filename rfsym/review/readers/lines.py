"""Find the tables among lines of text, however they are marked, and add the rest as paragraphs."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from rfsym.review.readers.aligned import aligned_tables
from rfsym.review.readers.builder import Entry, ReportBuilder
from rfsym.review.readers.cells import holds_figures, is_figure
from rfsym.review.readers.characters import plain
from rfsym.review.readers.scripts import with_scripts_restored
from rfsym.review.readers.sides import passages
from rfsym.review.readers.spans import Words, spans
from rfsym.review.report import Line

_BULLET = re.compile(r"[^\w\s]|\(?[a-z]{1,3}[.)]|\(?\d{1,2}[.)]")
_LONGEST_ROW = 1000


def add_lines(lines: Sequence[Line], builder: ReportBuilder) -> None:
    lines = [Line(plain(line.text), line.place) for line in lines]
    done = start = 0
    while start < len(lines):
        end = _tabbed_end(lines, start)
        rows = [line for line in lines[start:end] if line.text.strip()]
        if _is_tabbed_table(rows):
            _add_untabbed(lines[done:start], builder)
            builder.table(with_group_headings(_tabbed_cells(rows)), [row.place for row in rows])
            done = end
        start = max(end, start + 1)
    _add_untabbed(lines[done:], builder)
    builder.end_paragraph()


def add_aligned(lines: Sequence[Line], words: Sequence[Words], builder: ReportBuilder) -> None:
    """Add lines whose words have known positions."""
    parted = passages(words)
    for passage in parted:
        parts = [_part(lines[n], words[n], part) for n, part in passage.lines.items()]
        builder.side = passage.side
        _add_passage([line for line, _ in parts], [own for _, own in parts], builder)
        if len(parted) > 1:
            builder.end_paragraph()
    builder.side = 0


def _part(line: Line, words: Words, part: Words) -> tuple[Line, Words]:
    """The line with only some of its words, and those with their offsets in it."""
    if len(part) == len(words):
        return line, words
    start, end = (part[0].offset, part[-1].offset + len(part[-1].text)) if part else (0, 0)
    place = replace(line.place, column=(line.place.column or 0) + start)
    return Line(line.text[start:end], place), [replace(word, offset=word.offset - start) for word in part]


def _add_passage(lines: Sequence[Line], words: Sequence[Words], builder: ReportBuilder) -> None:
    done = 0
    for table in aligned_tables(words, [line.place for line in lines]):
        _add_unaligned(lines[done : table.lines[0]], builder)
        own = [lines[n] for n in table.lines]
        places = [replace(row[0].place or own[0].place, column=None) for row in table.rows]
        builder.table(table.rows, places, lines=own, inferred=True)
        done = table.lines[-1] + 1
    _add_unaligned(lines[done:], builder)


def _add_unaligned(lines: Sequence[Line], builder: ReportBuilder) -> None:
    for n, line in enumerate(lines):
        if line.text.strip() or not _is_between_cells(lines, n):
            builder.write(line.text, line.place)


def _is_between_cells(lines: Sequence[Line], n: int) -> bool:
    """Some extractions leave a blank line after every cell."""
    near = [text for line in lines[max(n - 3, 0) : n + 4] if (text := line.text.strip())]
    alternate = len(near) == 4 and len(list(groupby(bool(line.text.strip()) for line in lines[n - 3 : n + 4]))) == 7
    return alternate and all(len(text) <= 24 for text in near) and any(map(is_figure, near))


def with_group_headings(rows: Sequence[Sequence[str]]) -> list[list[Entry]]:
    """For formats that cannot merge cells. A heading covers the blanks after it that have headings below them."""
    entries = [[Entry(text, column) for column, text in enumerate(row)] for row in rows]
    if len(rows) > 2 and not any(map(is_figure, rows[1])):
        named = {column for column, text in enumerate(rows[1]) if text.strip()}
        upper, entries[0] = entries[0], []
        for column, entry in enumerate(upper):
            if not entry.text.strip() and {column - 1, column} <= named and entries[0][-1].text.strip():
                entries[0][-1] = replace(entries[0][-1], column_span=entries[0][-1].column_span + 1)
            else:
                entries[0].append(entry)
    return entries


def _tabbed_end(lines: Sequence[Line], start: int) -> int:
    """Where a run of tabbed lines ends. It goes on over a blank line or a subheading if the same columns do."""
    end = start
    while end < len(lines):
        if "\t" in lines[end].text:
            end += 1
            continue
        following = lines[end + 1].text.split("\t") if start < end < len(lines) - 1 else []
        same = len(following) > 2 and len(following) == lines[end - 1].text.count("\t") + 1
        if not (same and holds_figures(following) and len(lines[end].text) < 80):
            break
        end += 1
    return end


def _is_tabbed_table(rows: Sequence[Line]) -> bool:
    """Tabs also indent paragraphs and follow the marks of a list."""
    filled = [[cell.strip() for cell in row.text.split("\t") if cell.strip()] for row in rows]
    return len(rows) > 1 and any(len(c) > 2 or (len(c) == 2 and not _BULLET.fullmatch(c[0])) for c in filled)


def _tabbed_cells(rows: Sequence[Line]) -> list[list[str]]:
    """Typists press Tab until the columns line up, so empty cells count only if the rows differ without them."""
    cells = [row.text.split("\t") for row in rows]
    filled = [[text for text in row if text.strip()] for row in cells]
    return filled if len(set(map(len, filled))) == 1 and len(set(map(len, cells))) > 1 else cells


def _add_untabbed(lines: Sequence[Line], builder: ReportBuilder) -> None:
    lines = with_scripts_restored(lines)
    words = [spans(line.text) if len(line.text) <= _LONGEST_ROW else spans("text:") for line in lines]
    add_aligned(lines, words, builder)
