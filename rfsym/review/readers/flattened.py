"""Tables with no alignment left."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from rfsym.review.readers.cells import NUMBER, is_blank_mark, is_figure
from rfsym.review.readers.draft import Draft, Entry
from rfsym.review.readers.headings import headings
from rfsym.review.report import Line

Rows = list[list[Entry]]
Rebuilt = tuple[int, int, Rows]
"""The first line of a table, the line after it, and its rows. Each entry has its own place."""

_WIDEST = 16
_NUMBER = re.compile(NUMBER)
_VERDICT = re.compile(r"pass(?:ed)?|fail(?:ed)?|yes|no|complie[sd]|complian(?:t|ce)|exempt", re.IGNORECASE)


def add_unaligned(lines: Sequence[Line], draft: Draft) -> None:
    # Some extractions leave a blank line after every cell.
    lines = [line for n, line in enumerate(lines) if line.text.strip() or not _between_cells(lines, n)]
    done = 0
    for start, end, rows in flattened_tables(lines):
        for line in lines[done:start]:
            draft.write(line.text, line.place)
        draft.table(rows, [row[0].place or lines[start].place for row in rows], lines=lines[start:end], inferred=True)
        done = end
    for line in lines[done:]:
        draft.write(line.text, line.place)


def _between_cells(lines: Sequence[Line], n: int) -> bool:
    near = [text for line in lines[max(n - 3, 0) : n + 4] if (text := line.text.strip())]
    alternate = len(near) == 4 and len(list(groupby(bool(line.text.strip()) for line in lines[n - 3 : n + 4]))) == 7
    return alternate and all(len(text) <= 24 for text in near) and any(map(is_figure, near))


def flattened_tables(lines: Sequence[Line]) -> Iterator[Rebuilt]:
    """Tables with one cell on each line, or one row on each line with single spaces between its cells."""
    texts = [line.text.strip() for line in lines]
    floor = start = 0
    while start < len(lines):
        end, body = _spaced_rows(lines, start)
        if not body:
            end, body = _stacked_rows(lines, texts, floor, start)
        if body:
            first = next(n for n in range(end - 1, -1, -1) if lines[n].place == body[0][0].place)
            top, head = headings(lines, floor, first, body[0])
            if head or len(body) > 1:
                yield top, end, head + body
                floor = end
        start = max(end, start + 1)


def _spaced_cells(text: str) -> list[str]:
    """A row's label, its figures and its verdict, or nothing if the line is no such row."""
    if len(text) > 200 or "=" in text:
        return []
    words = re.sub(r"(?<=\d) ?(±|\+/-|~) ?(?=\d)", r"\1", re.sub(r"(?<=\d) ([-–]) (?=\d)", r"\1", text)).split()
    verdict = [words.pop()] if words and _VERDICT.fullmatch(words[-1]) else []
    count = next(
        (n for n, word in enumerate(reversed(words)) if not (is_figure(word) or is_blank_mark(word))), len(words)
    )
    label, figures = words[: len(words) - count], words[len(words) - count :]
    listed = any(word.endswith((",", ";", ".")) for word in figures)
    if sum(bool(_NUMBER.fullmatch(word)) for word in figures) < 3 or len(label) > 5 or listed:
        return []
    return [" ".join(label), *figures, *verdict]


def _spaced_rows(lines: Sequence[Line], start: int) -> tuple[int, Rows]:
    rows: Rows = []
    end = start
    while end < len(lines) and (cells := _spaced_cells(lines[end].text)) and (not rows or len(cells) == len(rows[0])):
        rows.append([Entry(cell, place=lines[end].place) for cell in cells])
        end += 1
    return end, rows if any(row[0].text for row in rows) else [row[1:] for row in rows]


def _stacked_rows(lines: Sequence[Line], texts: Sequence[str], floor: int, start: int) -> tuple[int, Rows]:
    """Rows from a run of short lines, at the width with which each column is most alike."""
    if not (is_figure(texts[start]) and sum(map(is_figure, texts[start : start + 4])) >= 3):
        return start, []
    end = start
    while end < len(texts) and 0 < len(texts[end]) <= 24 and any(map(is_figure, texts[max(start, end - 2) : end + 1])):
        end += 1
    options = []
    for labels in range(min(2, start - floor) + 1):
        cells = texts[start - labels : end]
        for width in range(2 + labels, min(_WIDEST, len(cells) // 2) + 1):
            count = _like_rows(cells, width)
            rest = sum(map(is_figure, cells[count * width :]))
            if count > 1 and rest <= count * width // 8 and all(0 < len(cell) <= 24 for cell in cells[:labels]):
                options.append((_unlikeness(cells[: min(count, 40) * width], width), width, -labels, count))
    if not options:
        return end, []
    least = min(options)[0]
    # Twice the width fits as well as the width itself, so the narrowest of the good fits is taken.
    good = [option for option in options if option[0] <= least * 1.25 + 0.02]
    unlike, width, shift, count = min(good, key=lambda option: (option[1], option[2]))
    first = start + shift
    if width * count < 6 or unlike > 0.75 * _unlikeness(texts[first : first + 400][: count * width], 1):
        return end, []
    cells_read = [Entry(texts[n], place=lines[n].place) for n in range(first, first + count * width)]
    return first + count * width, [cells_read[n : n + width] for n in range(0, len(cells_read), width)]


def _like_rows(cells: Sequence[str], width: int) -> int:
    """How many rows have their figures in the same columns as the first."""
    kinds = [is_figure(cell) or is_blank_mark(cell) for cell in cells[:width]]
    for n in range(width, len(cells)):
        if (is_figure(cells[n]) or is_blank_mark(cells[n])) != kinds[n % width]:
            return n // width
    return len(cells) // width


def _unlikeness(cells: Sequence[str], width: int) -> float:
    """How much a cell differs from the one above it, on average, in kind, size and decimals."""
    shapes = [_shape(cell) for cell in cells]
    steps = [
        2.0 if a is None or b is None else min(abs(a[0] - b[0]), 1.5) + 0.5 * (a[1] != b[1])
        for a, b in zip(shapes, shapes[width:], strict=False)
        if a or b
    ]
    return sum(steps) / max(len(steps), 1)


def _shape(cell: str) -> tuple[float, int] | None:
    number = re.search(r"(\d+)(?:[.,](\d+))?", cell) if is_figure(cell) else None
    return (math.log10(float(f"{number[1]}.{number[2] or 0}") + 1e-6), len(number[2] or "")) if number else None
