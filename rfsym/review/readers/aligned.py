"""Tables that only alignment marks: in plain text, in a PDF without rules, and on a scan.

The rows of figures fix the columns, and the headings above are then shared out among them. Positions are counted in
character widths.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, groupby, pairwise

from rfsym.review.readers.builder import Entry
from rfsym.review.readers.cells import NUMBER, is_blank_mark, is_figure, is_prose, numbering
from rfsym.review.readers.spans import Span, Words, joined, pieces
from rfsym.review.readers.stacking import Part, body_rows, heading_rows, part_of
from rfsym.review.readers.wrapping import is_broken_number, runs_on
from rfsym.review.report import Place

_WIDEST = 40
_LONGEST_SYMBOL = 3
"""A heading may end in "R = 20 cm"."""
_HEADING_LINES = 10
_LINES_BETWEEN_ROWS = 3
# A piece further than this from every column opens a new one.
_STRAY = 7.0
_NUMBER = re.compile(NUMBER)
_UNIT_ONLY = re.compile(r"[(\[].*[)\]]|dB\w{0,2}|m?W|numeric|linear", re.IGNORECASE)
_UNIT_IN_BRACKETS = re.compile(r"[(\[][^\W\d]|cm(?:2|²|\^\{2\})[)\]]")
_DENSITY_UNIT = re.compile(r"m?W/\S{1,8}(?: sq)?")
_DITTO = ("“", "”", "〃", '"')
_Choice = tuple[float, tuple[int | None, ...]]
_Placed = tuple[Span, int, int]
"""A piece, with the first and last column that it covers."""


@dataclass(frozen=True, slots=True)
class Found:
    """A table, and the positions of the lines that it comes from."""

    rows: list[list[Entry]]
    lines: list[int]


def aligned_tables(lines: Sequence[Words], places: Sequence[Place]) -> Iterator[Found]:
    pieces = [_cells(words) for words in lines]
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
        bare = all(any(_is_value(piece.text) for piece in pieces[n]) for n in body)
        simple = bare and (len(body) > 1 or len(columns) > 2)
        if len(columns) <= _WIDEST and (full_rows > 1 or (headed and (full_rows or simple))):
            start, fullest = body[0], max((pieces[n] for n in body), key=len)
            if first < len(lines) and not figures[first] and _ends_a_cell(pieces[first], pieces[body[-1]], fullest):
                first += 1
            if head[-1:] == [start - 1] and _starts_a_cell(*pieces[start - 1 : start + 2]):
                start = head.pop()
            own = [n for n in range(start, first) if pieces[n]]
            columns = _with_empty_columns(columns, [pieces[n] for n in head], [pieces[n] for n in own])
            upper = _parts(_placed_head(lines, pieces, head, columns), places)
            lower = _parts({n: _placed(pieces[n], columns) for n in own}, places)
            yield Found(heading_rows(upper, columns) + body_rows(lower, set(body), columns), [*head, *own])
            floor = first


def _parts(placed: dict[int, list[_Placed]], places: Sequence[Place]) -> dict[int, list[Part]]:
    return {n: [part_of(*cell, n, places[n]) for cell in cells] for n, cells in placed.items()}


def _is_value(text: str) -> bool:
    number, _, unit = text.partition(" ")
    return bool(_NUMBER.fullmatch(number) and (not unit or _DENSITY_UNIT.fullmatch(unit)))


def _cells(words: Words) -> list[Span]:
    """A line's pieces. Within a row, a label keeps the value after its equals sign, and a density its unit."""
    row = pieces(words)
    cells = row[:1]
    for piece in row[1:]:
        before = cells[-1].text
        stated = len(cells) == 1 and "=" in before and before.endswith(("=", "/"))
        unit = _NUMBER.fullmatch(before) and _DENSITY_UNIT.fullmatch(piece.text) and piece is not row[-1]
        if stated or unit or (piece.text in _DITTO and before[-1] in _DITTO):
            cells[-1] = joined([cells[-1], piece])
        else:
            cells.append(piece)
    return cells


def _figures(row: Words) -> int:
    """How many figures a line has as a row of a table's body; none if it is prose, or labels with their values."""
    if not 1 < len(row) <= _WIDEST or numbering([piece.text for piece in row]):
        return 0
    equations = [piece for piece in row if "=" in piece.text.replace("<=", "") and not is_figure(piece.text)]
    if equations:
        # The name of a region may give its distance, and the level and the verdict follow.
        return int(equations == [row[0]] and [_is_value(piece.text.lstrip("<")) for piece in row[1:]] == [True, False])
    count = sum(is_figure(piece.text) or (" " in piece.text and _is_value(piece.text)) for piece in row)
    if any(piece.text.endswith(":") for piece in row[1:]) or (count < 3 and any(is_prose(p.text) for p in row)):
        return count if count > 1 and not any(is_prose(piece.text) for piece in row[1:]) else 0
    # A lone figure on the left numbers a list's item or a heading.
    if count == 1 and len(row) == 2 and is_figure(row[0].text) and not is_blank_mark(row[1].text):
        return 0
    return count


def _heads_next_row(pieces: Sequence[Words], figures: Sequence[int], n: int) -> bool:
    """A line of headings may hold a figure, such as the "20 cm" under "Power density at"."""
    few = figures[n] * 3 <= len(pieces[n]) or any(_UNIT_IN_BRACKETS.search(piece.text) for piece in pieces[n])
    few = few and not any(_is_value(piece.text) for piece in pieces[n])
    return few and any(count > 2 * figures[n] for count in figures[n + 1 : n + 5])


def _body(pieces: Sequence[Words], figures: Sequence[int], first: int) -> list[int]:
    body, last = [first], pieces[first]
    for n in range(first + 1, len(pieces)):
        if figures[n] and not _heads_next_row(pieces, figures, n):
            met = sum(any(piece.gap(other) < 3 for other in last) for piece in pieces[n])
            if met * 2 <= min(len(last), len(pieces[n])) and len(last) != len(pieces[n]):
                break
            body.append(n)
            last = pieces[n] if len(pieces[n]) * 2 > len(last) else last
        elif n - body[-1] > _LINES_BETWEEN_ROWS or not _is_filler(pieces[n], last, close=bool(pieces[n - 1])):
            break
    return body


def _is_filler(row: Words, neighbour: Words, *, close: bool = False) -> bool:
    """A blank line, or part of a wrapped or merged cell, beside a row of figures."""
    short = all(len(piece.text) <= 28 and not is_prose(piece.text) and "=" not in piece.text for piece in row)
    return short and len(row) * 2 <= len(neighbour) + (
        close and len(neighbour) == 3 and not is_figure(neighbour[0].text)
    )


def _ends_a_cell(row: Words, above: Words, fullest: Words) -> bool:
    """Whether the line under a table is the rest of a cell: one that wraps, or one that is centred on the last row."""
    stacked = [(upper.text, piece.text) for piece in row for upper in above if piece.gap(upper) <= 0]
    wraps = len(stacked) == len(row) and all(runs_on(*pair) or is_broken_number(*pair) for pair in stacked)
    return bool(row) and _is_filler(row, fullest) and (wraps or (not stacked and row[-1].right < fullest[-1].right))


def _starts_a_cell(row: Words, below: Words, after: Words = ()) -> bool:
    """Whether the line over a table's first row is the upper half of a cell that is centred on that row."""
    beside = all(piece.gap(lower) > 0 for piece in row for lower in below)
    ends = _is_filler(after, below) and all(any(piece.gap(lower) < 0 for lower in after) for piece in row)
    wraps = len(row) == 1 and row[0].gap(below[0]) < 0 and runs_on(row[0].text, below[0].text)
    centred = beside and (ends or all(is_figure(piece.text) for piece in row))
    return _is_filler(row, below) and (centred or (wraps and not is_figure(below[0].text)))


def _columns(rows: Sequence[Words]) -> Words:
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
        if any(piece.text.endswith(":") for piece in row) or any(_is_sentence(piece, row) for piece in row):
            break
        if _is_statement(row):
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


def _is_statement(row: Words) -> bool:
    """Whether a line is a label with its value."""
    label, equals, value = row[0].text.partition("= ")
    if equals and len(label) > _LONGEST_SYMBOL and value[:1].isdigit():
        return True
    return len(row) == 2 and not is_figure(label) and is_figure(row[1].text) and row[1].text[0] != "("


def _is_sentence(piece: Span, row: Words) -> bool:
    """In a line of many headings, long ones may have run together. Those hold units in brackets."""
    return is_prose(piece.text) and (len(row) < 3 or (piece.text[0].islower() and "(" not in piece.text))


def _is_title(piece: Span, columns: Words, width: float) -> bool:
    covered = sum(piece.gap(column) < 0 for column in columns)
    return covered > 2 or piece.right - piece.left > max(width / 2, 12) or ":" in piece.text


def _with_empty_columns(columns: Words, head: Sequence[Words], body: Sequence[Words]) -> Words:
    """A column whose cells are all empty or wrapped shows only in the fullest line of headings, or between the rows."""
    fullest = max(head, key=len, default=[])
    for row in [fullest, *(row for row in body if len(row) * 2 <= len(columns))]:
        strays = [piece for piece, column in zip(row, _matched(row, columns), strict=True) if column is None]
        strays = [piece for piece in strays if all(piece.gap(column) > 0 for column in columns)]
        if len(columns) < _WIDEST and (row is fullest or all(piece.right < columns[0].left for piece in strays)):
            columns = sorted([*columns, *strays], key=lambda column: column.middle)
    return columns


def _placed(row: Words, columns: Words) -> list[_Placed]:
    """The cells of a line of the body. Words may run across columns, and figures never do."""
    placed = []
    for piece, matched in zip(row, _matched(row, columns), strict=True):
        column = _nearest(piece, columns) if matched is None else matched
        over = [] if len(row) == len(columns) or is_figure(piece.text) else _under(piece, columns)
        placed.append((piece, min([column, *over]), max([column, *over])))
    return _in_order(placed)


def _placed_head(
    lines: Sequence[Words], pieces: Sequence[Words], head: list[int], columns: Words
) -> dict[int, list[_Placed]]:
    placed: dict[int, list[_Placed]] = {}
    below: list[_Placed] = []
    for n in reversed(head):
        placed[n] = below = _headings(lines[n], pieces[n], columns, below)
    return dict(reversed(placed.items()))


def _under(piece: Span, columns: Words) -> list[int]:
    return [c for c, column in enumerate(columns) if piece.left <= column.middle <= piece.right]


def _nearest(piece: Span, columns: Words) -> int:
    return min(range(len(columns)), key=lambda c: max(piece.gap(columns[c]), 0) + abs(piece.middle - columns[c].middle))


def _headings(words: Words, row: Words, columns: Words, below: Sequence[_Placed]) -> list[_Placed]:
    if len(row) == len(columns):
        return [(piece, c, c) for c, piece in enumerate(row)]
    placed: list[_Placed] = []
    reaches = [_reach(piece, columns) for piece in row]
    # A line with nothing but wide headings is an upper level, and each of them names a group of columns.
    groups = len(row) > 1 and all(first < last for first, last in reaches)
    for piece, (first, last) in zip(row, reaches, strict=True):
        own = [word for word in words if piece.left <= word.left < piece.right]
        units = [unit for unit, column, _ in below if first <= column <= last and _UNIT_ONLY.fullmatch(unit.text)]
        apart = first < last and (") " in piece.text or not (groups or len(units) > 1))
        placed += (_run_together(own, columns) if apart else []) or [(piece, first, last)]
    # A heading reaches over no column that has one of its own on the same line.
    alone = {first for _, first, last in placed if first == last}
    for n, (piece, first, last) in enumerate(placed):
        free = [c for c in range(first, last + 1) if c not in alone] or [_nearest(piece, columns)]
        placed[n] = (piece, free[0], free[-1]) if first < last else placed[n]
    return _in_order(placed)


def _reach(piece: Span, columns: Words) -> tuple[int, int]:
    """The first and last column under a heading: the run on whose middle it is best centred."""
    near = _nearest(piece, columns)
    over = _under(piece, columns)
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


def _run_together(words: Words, columns: Words) -> list[_Placed]:
    """The headings of several columns that only one space parts, if each part then stands over its column."""
    parts = [(joined(list(group)), c) for c, group in groupby(words, key=lambda word: _nearest(word, columns))]
    closed = all(part.text.endswith((")", "]")) for part, _ in parts[:-1])
    if len(parts) <= 3 and len(words) <= 20 and not closed:
        over = [c for _, c in parts]
        bounds = (pairwise([0, *at, len(words)]) for at in combinations(range(1, len(words)), len(parts) - 1))
        cuts = ([(joined(words[start:end]), c) for (start, end), c in zip(cut, over, strict=True)] for cut in bounds)
        parts = min(cuts, key=lambda cut: sum((part.middle - columns[c].middle) ** 2 for part, c in cut))
        closed = all(part.text.endswith((")", "]")) for part, _ in parts[:-1])
    centred = all(min(abs(p.middle - columns[c].middle), abs(p.left - columns[c].left) * 2) <= 3.5 for p, c in parts)
    return [(part, c, c) for part, c in parts] if len(parts) > 1 and (closed or centred) else []


def _in_order(placed: Sequence[_Placed]) -> list[_Placed]:
    """With no two pieces in one column."""
    cells: list[_Placed] = []
    for piece, first, last in placed:
        if cells and last <= cells[-1][2]:
            cells[-1] = (joined([cells[-1][0], piece]), *cells[-1][1:])
        else:
            cells.append((piece, max(first, cells[-1][2] + 1) if cells else first, last))
    return cells
