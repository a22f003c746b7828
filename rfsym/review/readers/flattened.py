"""Repairs to text whose layout an extraction has lost: stray scripts, and tables with no alignment left."""

import math
import re
from collections.abc import Iterator, Sequence

from rfsym.review.readers.cells import NUMBER, is_blank_mark, is_figure
from rfsym.review.readers.draft import Entry
from rfsym.review.readers.headings import headings
from rfsym.review.report import Line

Rows = list[list[Entry]]
Rebuilt = tuple[int, int, Rows]
"""The first line of a table, the line after it, and its rows. Each entry has its own place."""

_WIDEST = 16
_NUMBER = re.compile(NUMBER)
_LONE_TWO = re.compile(r"(?:^|(?<=  ))2(?=  |$)")
_LACKS_SQUARE = re.compile(r"(?:/ ?c?m|\(c?m(?= \))|(?:π|pi)[ *·×]{0,3}[Rrd])(?= |$)")
_TAKES_SQUARE = re.compile(r"(?:/ ?c?m|\(c?m|(?<![A-Za-z])[RrdDEHf](?:_\{\w+\})?)$")
_TAKES_POWER = re.compile(r"(?:[x×*·] ?10|\d ?[x×*·]? ?f|\d ?[x×*·] ?freq\w* ?(?:\([\w ]{1,12}\))?)$")
_TAKES_INDEX = re.compile(r"(?<![\w/.°'’-])(?:[PGRSEDdfp]|ERP|EIRP|SAR)$")
_INDEX = re.compile(r"[a-zA-Z]|min|max|out|th|lim|limit|avg?|eq|nf|ff|20 ?cm")
_EXPONENT = re.compile(r"[-−–]\d{1,2}|0[.,]\d{1,4}")
_VERDICT = re.compile(r"pass(?:ed)?|fail(?:ed)?|yes|no|complie[sd]|complian(?:t|ce)|exempt", re.IGNORECASE)


def with_scripts_restored(lines: Sequence[Line]) -> list[Line]:
    """Put back the exponents and indices that fell on a line of their own."""
    kept: list[Line] = []
    for n, line in enumerate(lines):
        text, above = line.text.strip(), kept[-1].text.rstrip() if kept else ""
        following = lines[n + 1].text.strip() if n + 1 < len(lines) else ""
        if len(text) <= 6 and line.text[:1] == text[:1] and (mark := _script(above[-40:], text, following)):
            kept[-1] = Line(f"{above}{mark}{{{text}}}", kept[-1].place)
        elif kept and "2" in above and (squared := _squared(above, line.text)):
            kept[-1:] = [
                Line(new, old.place) for new, old in zip(squared, (kept[-1], line), strict=True) if new.strip()
            ]
        else:
            kept.append(line)
    return kept


def _script(above: str, text: str, following: str) -> str | None:
    if above.count("_{") + above.count("^{") > 3:
        return None
    if text == "2" and _TAKES_SQUARE.search(above) and not above.endswith(("V/m", "A/m")):
        return "^"
    if _EXPONENT.fullmatch(text) and _TAKES_POWER.search(above):
        return "^"
    carries_on = following == "2" or (following and not following[0].isdigit() and not _INDEX.fullmatch(following))
    return "_" if carries_on and _INDEX.fullmatch(text) and _TAKES_INDEX.search(above) else None


def _squared(above: str, line: str) -> tuple[str, str] | None:
    """In aligned text a raised 2 lands on the line above, roughly over the gap that it left."""
    if len(above) + len(line) > 1000 or sum(map(is_figure, above.split())) > above.split().count("2"):
        return None
    before = above
    for two in _LONE_TWO.finditer(before):
        gaps = [gap.end() for gap in _LACKS_SQUARE.finditer(line) if not line[: gap.end()].endswith(("V/m", "A/m"))]
        at = min(gaps, key=lambda at: abs(at - two.start()), default=None)
        if at is not None and abs(at - two.start()) <= 8:
            above = f"{above[: two.start()]} {above[two.end() :]}"
            line = f"{line[:at]}²{line[at + 1 :] if line[at : at + 2] in (' )', '  ') else line[at:]}"
    return (above, line) if above != before else None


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
