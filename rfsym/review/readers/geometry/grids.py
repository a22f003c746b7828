"""Tables whose cells are ruled off from each other. A missing rule merges the cells on either side."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from rfsym.review.readers import limits
from rfsym.review.readers.builder import Entry
from rfsym.review.readers.cells import is_blank_mark, is_figure
from rfsym.review.readers.geometry.setting import SetLine, set_lines
from rfsym.review.readers.geometry.shapes import Boxes, Rule
from rfsym.review.readers.wrapping import is_broken_number, rejoined

_TOUCH = 2.5
_NARROWEST = 4.0
_MOST_POSITIONS = 20_000
_PADDING = 12
"""In points, on both sides of a cell together."""


@dataclass(frozen=True, slots=True)
class PageTable:
    rows: list[list[Entry]]
    edges: tuple[float, ...]
    """Of the columns, from the left."""
    top: float
    bottom: float
    inferred: bool = False


@dataclass(frozen=True, slots=True)
class Grid:
    level: list[Rule]
    upright: list[Rule]

    @property
    def xs(self) -> list[float]:
        return _edges(self.upright, self.level)

    @property
    def ys(self) -> list[float]:
        return _edges(self.level, self.upright)


@dataclass(frozen=True, slots=True)
class _Area:
    row: int
    column: int
    end_row: int
    end_column: int


def grids(level: Sequence[Rule], upright: Sequence[Rule]) -> list[Grid]:
    """The sets of rules that touch each other, the smallest first."""
    upright = sorted(rule for rule in upright if rule.end - rule.start > 2 * _TOUCH)
    positions = [rule.at for rule in upright]
    leader = list(range(len(upright)))

    def find(n: int) -> int:
        while leader[n] != n:
            leader[n] = n = leader[leader[n]]
        return n

    crossing = []
    for rule in level:
        near = range(bisect_left(positions, rule.start - _TOUCH), bisect_right(positions, rule.end + _TOUCH))
        if met := [n for n in near if upright[n].start - _TOUCH <= rule.at <= upright[n].end + _TOUCH]:
            crossing.append((rule, met[0]))
            for n in met[1:]:
                leader[find(n)] = find(met[0])
    found: dict[int, Grid] = {}
    for rule, n in crossing:
        found.setdefault(find(n), Grid([], [])).level.append(rule)
    for n, rule in enumerate(upright):
        if find(n) in found:
            found[find(n)].upright.append(rule)
    tables = [grid for grid in found.values() if len(grid.xs) > 2 and len(grid.ys) > 1]
    return sorted(tables, key=lambda grid: (grid.xs[-1] - grid.xs[0]) * (grid.ys[-1] - grid.ys[0]))


def _edges(rules: Sequence[Rule], crossing: Sequence[Rule]) -> list[float]:
    """Where the rules lie, and where the crossing ones end, since a table's sides may be open."""
    ends = [min(rule.start for rule in crossing), max(rule.end for rule in crossing)]
    edges: list[float] = []
    for at in sorted([*(rule.at for rule in rules), *ends]):
        if not edges or at - edges[-1] > _NARROWEST:
            edges.append(at)
    return edges


def _ruled(rules: Sequence[Rule], own: Sequence[float], across: Sequence[float]) -> set[tuple[int, int]]:
    """Which sides of the positions are ruled: the edge, and the position along it."""
    return {
        (bisect_right(own, rule.at) - 1, n)
        for rule in rules
        for n in range(max(bisect_left(across, rule.start) - 1, 0), min(bisect_left(across, rule.end), len(across) - 1))
        if min(rule.end, across[n + 1]) - max(rule.start, across[n]) > 0.8 * (across[n + 1] - across[n]) - _TOUCH
    }


def _areas(grid: Grid, xs: Sequence[float], ys: Sequence[float]) -> Iterator[_Area]:
    tops, sides = _ruled(grid.level, ys, xs), _ruled(grid.upright, xs, ys)
    taken: set[tuple[int, int]] = set()
    for r in range(len(ys) - 1):
        for c in range(len(xs) - 1):
            if (r, c) in taken:
                continue
            right, below = c + 1, r + 1
            while right < len(xs) - 1 and (right, r) not in sides and (r, right) not in taken:
                right += 1
            while below < len(ys) - 1 and not any(
                (below, n) in tops or (n > c and (n, below) in sides) for n in range(c, right)
            ):
                below += 1
            taken.update((row, column) for row in range(r, below) for column in range(c, right))
            yield _Area(r, c, below, right)


def ruled_tables(grid: Grid, boxes: Boxes, others: Sequence[PageTable], tallest: float) -> list[PageTable]:
    """Take a grid's text from the page. Rows that only frame other tables or whole paragraphs are left there."""
    xs, ys = grid.xs, grid.ys
    if len(xs) * len(ys) > _MOST_POSITIONS or len(xs) > limits.COLUMNS:
        return []
    areas = list(_areas(grid, xs, ys))
    content = {a: boxes.within(xs[a.column], xs[a.end_column], ys[a.row], ys[a.end_row]) for a in areas}
    lines = {area: set_lines(own) for area, own in content.items() if own}
    frames: set[int] = set()
    for area in areas:
        left, right, top, bottom = xs[area.column], xs[area.end_column], ys[area.row], ys[area.end_row]
        wide = right - left > 0.9 * (xs[-1] - xs[0])
        holds = any(top < t.top < bottom and left < t.edges[1] < right for t in others)
        if holds or (wide and (bottom - top > tallest or len(lines.get(area, ())) > 3)):
            frames.update(range(area.row, area.end_row))
    tables = []
    for framed, group in groupby(range(len(ys) - 1), key=frames.__contains__):
        own_rows = set(group)
        own = [area for area in areas if area.row in own_rows]
        if not framed and sum(area in lines for area in own) > 1:
            boxes.remove(box for area in own for box in content[area])
            tables.append(_table(own, lines, xs, ys))
    return tables


def _table(
    areas: Sequence[_Area], lines: dict[_Area, list[SetLine]], xs: Sequence[float], ys: Sequence[float]
) -> PageTable:
    # Double rules and ragged edges make rows and columns in which no cell starts with any text or room for it.
    starts = sorted({area.row for area in areas if area in lines})
    roomy = (a for a in areas if a in lines or xs[a.end_column] - xs[a.column] > 3 * _NARROWEST)
    columns = sorted({area.column for area in roomy})
    # A frame round the page may touch the table, and leaves an empty strip on each side.
    strips = [a for a in areas if a not in lines and a.row <= starts[0] and a.end_row > starts[-1]]
    if len(starts) > 1 and {columns[0], columns[-1]} <= {strip.column for strip in strips}:
        columns, xs = columns[1:-1], xs[: columns[-1] + 1]
        areas = [area for area in areas if columns[0] < area.end_column < len(xs)]
    rows: list[list[Entry]] = []
    pending: list[tuple[int, int, int]] = []
    first_rows: list[int] = []
    by_row = {row: list(group) for row, group in groupby(areas, key=lambda area: area.row)}
    for start in starts:
        own = [a for a in by_row[start] if bisect_left(columns, a.end_column) > bisect_left(columns, a.column)]
        ends = [bisect_left(starts, area.end_row) for area in own]
        single = [end == len(first_rows) + 1 for end in ends]
        first_rows.append(len(rows))
        widths = {area: xs[area.end_column] - xs[area.column] for area in own}
        bases = _figure_rows([(lines.get(a, []), widths[a]) for a, one in zip(own, single, strict=True) if one])
        rows += [[] for _ in range(max(len(bases), 1))]
        for area, end, one in zip(own, ends, single, strict=True):
            column = bisect_left(columns, area.column)
            across = bisect_left(columns, area.end_column) - column
            parts = _shared_out(lines.get(area, []), bases if one else [])
            for n, part in enumerate(parts, first_rows[-1]):
                rows[n].append(unwrapped(part, column, across, widths[area]))
            if len(parts) == 1:
                pending.append((first_rows[-1], len(rows[first_rows[-1]]) - 1, end))
    first_rows.append(len(rows))
    for r, n, end in pending:
        rows[r][n] = replace(rows[r][n], row_span=first_rows[end] - r)
    edges = (*(xs[column] for column in columns), xs[-1])
    return PageTable(rows, edges, ys[areas[0].row], ys[max(area.end_row for area in areas)])


def _figure_rows(cells: Sequence[tuple[Sequence[SetLine], float]]) -> list[float]:
    """The baselines of several rows of figures that have no rule between them. Each cell comes with its width."""
    stacks = [
        (cell, width)
        for cell, width in cells
        if len(cell) > 1
        and all(is_blank_mark(line.text) or (is_figure(line.text) and line.text[0] != "(") for line in cell)
        and not any(line.text.endswith(("-", "–", "~", "/", "±", "to")) and is_figure(line.text) for line in cell)
    ]
    fullest = max((cell for cell, _ in stacks), key=len, default=[])
    level = [(cell, width) for cell, width in stacks if all(_on(line, [own.base for own in fullest]) for line in cell)]
    wrapped = all(
        len(cell) == 2 and _fills(cell[0], width) and is_broken_number(cell[0].text, cell[1].text)
        for cell, width in level
    )
    return [line.base for line in fullest] if len(level) > 1 and not wrapped else []


def _on(line: SetLine, bases: Sequence[float]) -> bool:
    return any(abs(line.base - base) < 0.3 * line.size for base in bases)


def _shared_out(lines: Sequence[SetLine], bases: Sequence[float]) -> Sequence[Sequence[SetLine]]:
    """A cell's lines for each of the rows at these baselines, or all together if it belongs to them all."""
    centred = len(lines) == 1 and bases and abs(lines[0].base - (bases[0] + bases[-1]) / 2) < 0.3 * lines[0].size
    label = len(lines) < len(bases) and not any(is_figure(line.text) for line in lines)
    if not bases or not lines or centred or label or not any(_on(line, bases) for line in lines):
        return [lines]
    parts: list[list[SetLine]] = [[] for _ in bases]
    for line in lines:
        parts[max(bisect_right(bases, line.base + 0.7 * line.size) - 1, 0)].append(line)
    return parts


def _fills(line: SetLine, width: float) -> bool:
    return len(line.words) == 1 and width - (line.words[0].right - line.words[0].left) < _PADDING + 0.6 * line.size


def unwrapped(lines: Sequence[SetLine], column: int, across: int, width: float) -> Entry:
    """A cell's lines as one text."""
    text = lines[0].text if lines else ""
    for above, line in pairwise(lines):
        text = rejoined(text, line.text, full=_fills(above, width))
    printed = tuple(box for line in lines for word in line.words for box in word.printed)
    return Entry(text, column, 1, across, printed=printed)
