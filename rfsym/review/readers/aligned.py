"""Tables that only alignment marks: in plain text, in a PDF without rules, and on a scan.

The rows of figures fix the columns, and the headings above are then shared out among them. Positions are counted in
character widths.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from rfsym.review.readers.cells import NUMBER, is_blank_mark, is_figure, is_prose
from rfsym.review.readers.draft import Entry

_GUTTER = 1.6
_WIDEST = 40
_HEADING_LINES = 10
_LINES_BETWEEN_ROWS = 3
# A piece further than this from every column opens a new one.
_STRAY = 7.0
_NUMBER = re.compile(NUMBER)
_GROUPED = re.compile(r"[1-9] \d{3}(?:[.,]\d+)?|\d+[.,]\d{3} \d{1,3}")
"""One number whose digits are set in groups of three."""
_LINKS = frozenset(["~", "±", "+/-", "to", "～"])
_UNIT_ONLY = re.compile(r"[(\[].*[)\]]|dB\w{0,2}|m?W|numeric|linear", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Span:
    text: str
    left: float
    right: float

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    def gap(self, other: "Span") -> float:
        """Negative where the two overlap."""
        return max(self.left, other.left) - min(self.right, other.right)


Words = Sequence[Span]
_Choice = tuple[float, tuple[int | None, ...]]


@dataclass(frozen=True, slots=True)
class Found:
    """A table among some lines: its rows, by the position of the line that each comes from."""

    rows: dict[int, list[Entry]]

    @property
    def start(self) -> int:
        return min(self.rows)

    @property
    def end(self) -> int:
        return max(self.rows) + 1


def spans(line: str) -> list[Span]:
    return [Span(word[0], word.start(), word.end()) for word in re.finditer(r"\S+", line)]


def aligned_tables(lines: Sequence[Words]) -> Iterator[Found]:
    pieces = [_pieces(words) for words in lines]
    figures = [_figures(row) for row in pieces]
    floor = first = 0
    while first < len(lines):
        if not figures[first] or _heads_next_row(pieces, figures, first):
            first += 1
            continue
        body = _body(pieces, figures, first)
        columns = _columns([pieces[n] for n in body])
        head = _head(pieces, figures, floor, first, columns)
        headed = any(len(pieces[n]) > 1 for n in head)
        full_rows = sum(figures[n] > 1 for n in body)
        first = body[-1] + 1
        bare = all(any(_NUMBER.fullmatch(piece.text) for piece in pieces[n]) for n in body)
        simple = bare and (len(body) > 1 or len(columns) > 2)
        if len(columns) <= _WIDEST and (full_rows > 1 or (headed and (full_rows or simple))):
            if first < len(lines) and not figures[first] and _ends_a_cell(pieces[first], pieces[body[-1]], columns):
                first += 1
            yield _table(lines, pieces, head, [n for n in range(body[0], first) if pieces[n]], columns)
            floor = first


def _joined(words: Words) -> Span:
    return Span(" ".join(word.text for word in words), words[0].left, words[-1].right)


def _pieces(words: Words) -> list[Span]:
    """Words joined into what may be cells. Two numbers are never one cell, unless a sign links them."""
    groups: list[list[Span]] = []
    guttered = any(b.left - a.right >= _GUTTER for a, b in pairwise(words))
    sparse = 2 * sum(b.left - a.right >= _GUTTER for a, b in pairwise(words)) >= len(words) - 2
    for n, word in enumerate(words):
        before = words[n - 1]
        linked = (word.text in _LINKS and before.text[-1].isdigit()) or (
            n > 1 and before.text in _LINKS and words[n - 2].text[-1].isdigit() and word.text[0].isdigit()
        )
        two_numbers = _NUMBER.fullmatch(before.text) and _NUMBER.fullmatch(word.text) and word.text[0] not in "±<≤~"
        grouped = word.text == "000" or (sparse and _GROUPED.fullmatch(f"{before.text} {word.text}"))
        apart = word.left - before.right >= _GUTTER or (guttered and two_numbers and not grouped)
        if not n or (apart and not linked):
            groups.append([])
        groups[-1].append(word)
    return [_joined(group) for group in groups]


def _figures(row: Words) -> int:
    """How many figures a line has as a row of a table's body; none if it is prose, or labels with their values."""
    if not 1 < len(row) <= _WIDEST or any("=" in p.text.replace("<=", "") and not is_figure(p.text) for p in row):
        return 0
    count = sum(is_figure(piece.text) for piece in row)
    if any(piece.text.endswith(":") for piece in row[1:]) or (count < 3 and any(is_prose(p.text) for p in row)):
        return count if count > 1 and not any(is_prose(piece.text) for piece in row[1:]) else 0
    # A lone figure on the left numbers a list's item or a heading.
    if count == 1 and len(row) == 2 and is_figure(row[0].text) and not is_blank_mark(row[1].text):
        return 0
    return count


def _heads_next_row(pieces: Sequence[Words], figures: Sequence[int], n: int) -> bool:
    """A line of headings may hold a figure, such as the "20 cm" under "Power density at"."""
    few = figures[n] * 3 <= len(pieces[n]) and not any(_NUMBER.fullmatch(piece.text) for piece in pieces[n])
    return few and any(count > 2 * figures[n] for count in figures[n + 1 : n + 5])


def _body(pieces: Sequence[Words], figures: Sequence[int], first: int) -> list[int]:
    body = [first]
    for n in range(first + 1, len(pieces)):
        last = pieces[body[-1]]
        if figures[n] and not _heads_next_row(pieces, figures, n):
            met = sum(any(piece.gap(other) < 3 for other in last) for piece in pieces[n])
            if met * 2 <= min(len(last), len(pieces[n])) and len(last) != len(pieces[n]):
                break
            body.append(n)
        elif n - body[-1] > _LINES_BETWEEN_ROWS or not _is_filler(pieces[n], last):
            break
    return body


def _is_filler(row: Words, neighbour: Words) -> bool:
    """A blank line, or part of a wrapped or merged cell, beside a row of figures."""
    short = all(len(piece.text) <= 24 and not is_prose(piece.text) and "=" not in piece.text for piece in row)
    return short and len(row) * 2 <= len(neighbour)


def _ends_a_cell(row: Words, above: Words, columns: Words) -> bool:
    """Whether the line under a table is the second half of a cell that is centred on the last row."""
    beside = all(piece.gap(other) > 0 for piece in row for other in above)
    return bool(row) and beside and _is_filler(row, above) and row[-1].right < columns[-1].right


def _columns(rows: Sequence[Words]) -> list[Span]:
    columns: list[Span] = []
    for row in sorted(rows, key=len, reverse=True):
        strays = []
        for piece, c in zip(row, _matched(row, columns), strict=True):
            if c is None:
                strays.append(piece)
            elif not any(piece.gap(other) < 0 for other in columns[max(c - 1, 0) : c] + columns[c + 1 : c + 2]):
                columns[c] = Span("", min(piece.left, columns[c].left), max(piece.right, columns[c].right))
        columns = sorted(columns + strays, key=lambda column: column.middle)
        if len(columns) > _WIDEST:
            break
    return columns


def _matched(row: Words, columns: Words) -> list[int | None]:
    """The column of each piece: the assignment that keeps their order and moves them least."""
    if len(row) == len(columns) and all(piece.gap(column) < 0 for piece, column in zip(row, columns, strict=True)):
        return list(range(len(row)))
    best: list[_Choice] = [(0, ())] * (len(columns) + 1)
    for piece in row:
        step: list[_Choice] = [(best[0][0] + _STRAY, (*best[0][1], None))]
        for c, column in enumerate(columns):
            cost = max(piece.gap(column), 0) + abs(piece.middle - column.middle) / 50
            options: list[_Choice] = [
                step[c],
                (best[c][0] + cost, (*best[c][1], c)),
                (best[c + 1][0] + _STRAY, (*best[c + 1][1], None)),
            ]
            step.append(min(options, key=lambda option: option[0]))
        best = step
    return list(best[-1][1])


def _head(pieces: Sequence[Words], figures: Sequence[int], floor: int, first: int, columns: Words) -> list[int]:
    """The lines of headings above a table's first row."""
    head: list[int] = []
    width = columns[-1].right - columns[0].left
    for n in range(first - 1, max(floor, first - _HEADING_LINES) - 1, -1):
        row = pieces[n]
        skipped = (head[-1] if head else first) - n - 1
        if not row:
            continue
        if skipped > (0 if any(len(pieces[h]) > 1 for h in head) else 2) or len(row) > _WIDEST:
            break
        if any(piece.text.endswith(":") for piece in row) or (len(row) < 3 and any(is_prose(p.text) for p in row)):
            break
        if figures[n] > 1 and not _heads_next_row(pieces, figures, n):
            break
        if len(row) == 1 and (_is_title(row[0], columns, width) and row[0].text.count("(") < 2):
            break
        head.append(n)
    # A lone word at the margin above the headings is a caption.
    while head and len(pieces[head[-1]]) == 1 and pieces[head[-1]][0].left < min(columns[0].left - 1, 1):
        head.pop()
    return head[::-1]


def _is_title(piece: Span, columns: Words, width: float) -> bool:
    covered = sum(piece.gap(column) < 0 for column in columns)
    return covered > 2 or piece.right - piece.left > max(width / 2, 12) or ":" in piece.text


def _table(lines: Sequence[Words], pieces: Sequence[Words], head: list[int], body: list[int], columns: Words) -> Found:
    # A column whose cells are all empty or wrapped shows only in the fullest line of headings, or between the rows.
    fullest = max((pieces[n] for n in head), key=len, default=[])
    for row in (fullest, *(pieces[n] for n in body if len(pieces[n]) * 2 <= len(columns))):
        strays = [p for p, c in zip(row, _matched(row, columns), strict=True) if c is None]
        strays = [p for p in strays if all(p.gap(column) > 0 for column in columns)]
        if len(columns) < _WIDEST and (row is fullest or all(p.right < columns[0].left for p in strays)):
            columns = sorted([*columns, *strays], key=lambda column: column.middle)
    rows: dict[int, list[Entry]] = {}
    below: list[Entry] = []
    for n in reversed(head):
        rows[n] = below = _headings(lines[n], pieces[n], columns, below)
    for n in body:
        places = zip(pieces[n], _matched(pieces[n], columns), strict=True)
        rows[n] = _entries([(p, k, k) for p, c in places for k in [_nearest(p, columns) if c is None else c]])
    return Found(dict(sorted(rows.items())))


def _nearest(piece: Span, columns: Words) -> int:
    return min(range(len(columns)), key=lambda c: max(piece.gap(columns[c]), 0) + abs(piece.middle - columns[c].middle))


def _headings(words: Words, row: Words, columns: Words, below: Sequence[Entry]) -> list[Entry]:
    if len(row) == len(columns):
        return [Entry(piece.text, c) for c, piece in enumerate(row)]
    placed: list[tuple[Span, int, int]] = []
    for piece in row:
        first, last = _reach(piece, columns)
        own = [word for word in words if piece.left <= word.left < piece.right]
        units = [entry for entry in below if first <= (entry.column or 0) <= last and _UNIT_ONLY.fullmatch(entry.text)]
        parts = _run_together(own, columns) if first < last and (len(units) < 2 or ") " in piece.text) else []
        placed += [(part, c, c) for part, c in parts] or [(piece, first, last)]
    # A heading reaches over no column that has one of its own on the same line.
    alone = {first for _, first, last in placed if first == last}
    for n, (piece, first, last) in enumerate(placed):
        free = [c for c in range(first, last + 1) if c not in alone] or [_nearest(piece, columns)]
        placed[n] = (piece, free[0], free[-1]) if first < last else placed[n]
    return _entries(placed)


def _reach(piece: Span, columns: Words) -> tuple[int, int]:
    """The first and last column under a heading: the run on whose middle it is best centred."""
    near = _nearest(piece, columns)
    over = [c for c, column in enumerate(columns) if piece.left <= column.middle <= piece.right]
    if abs(piece.left - columns[near].left) < 0.6 and len(over) < 2:
        return near, near
    first, last = (over[0], over[-1]) if over else (near, near)
    runs = [(a, b) for a in (first, first - 1) for b in (last, last + 1) if a >= 0 and b < len(columns)]

    def off_centre(run: tuple[int, int]) -> float:
        a, b = run
        widened = (b - a) - (last - first)
        off = abs((columns[a].middle + columns[b].middle) / 2 - piece.middle)
        return off * (2.5 if widened else 1) + 1.5 * widened**2

    return min(runs, key=off_centre)


def _run_together(words: Words, columns: Words) -> list[tuple[Span, int]]:
    """The headings of several columns that only one space parts, if each part then stands over its column."""
    parts = [(_joined(list(group)), c) for c, group in groupby(words, key=lambda word: _nearest(word, columns))]
    if len(parts) == 2 and not parts[0][0].text.endswith(")"):
        (_, a), (_, b) = parts
        cuts = [[(_joined(words[:n]), a), (_joined(words[n:]), b)] for n in range(1, min(len(words), 20))]
        parts = min(cuts, key=lambda cut: sum(abs(part.middle - columns[c].middle) for part, c in cut))
    closed = all(part.text.endswith((")", "]")) for part, _ in parts[:-1])
    centred = all(min(abs(p.middle - columns[c].middle), abs(p.left - columns[c].left) * 2) <= 3.5 for p, c in parts)
    return parts if len(parts) > 1 and (closed or centred) else []


def _entries(placed: Sequence[tuple[Span, int, int]]) -> list[Entry]:
    entries: list[Entry] = []
    end = -1
    for piece, first, last in placed:
        if last <= end:
            old = entries.pop()
            entries.append(Entry(f"{old.text} {piece.text}", old.column, column_span=old.column_span))
        else:
            first, end = max(first, end + 1), last
            entries.append(Entry(piece.text, first, column_span=last - first + 1))
    return entries
