"""Tables that have level rules only, as books set them. The gaps that run down between the rules part the columns."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from rfsym.review.readers.builder import Entry
from rfsym.review.readers.cells import holds_figures, is_figure, numbering
from rfsym.review.readers.geometry.grids import PageTable, unwrapped
from rfsym.review.readers.geometry.setting import SetLine
from rfsym.review.readers.geometry.shapes import Rule
from rfsym.review.readers.spans import Span, joined
from rfsym.review.readers.wrapping import is_broken_number, runs_on

# In ems.
_GUTTER = 0.65
_SHORTEST_RULE = 60
_WIDEST = 40
Gap = tuple[float, float]


@dataclass(frozen=True, slots=True)
class _Band:
    """The lines between two rules."""

    lines: list[SetLine]
    top: float
    bottom: float


def banded_tables(rules: Sequence[Rule], lines: Sequence[SetLine]) -> tuple[list[PageTable], list[SetLine]]:
    """The tables, and the lines outside them."""
    rest, tables = list(lines), []
    for own in _alike(rules):
        run: list[_Band] = []
        for upper, lower in pairwise([*own, None]):
            assert upper
            inside = [line for line in rest if lower and upper.at < line.base < lower.at]
            band = _Band(inside, upper.at, lower.at if lower else upper.at)
            if lower and not inside and lower.at - upper.at < 5:
                continue
            if _is_tabular(band, upper, first=not run):
                run.append(band)
                continue
            while run and not _gaps(run[-1].lines):
                run.pop()
            if table := _table(run, upper, rules):
                tables.append(table)
                rest = [line for line in rest if not table.top < line.base < table.bottom]
            run = []
    return tables, rest


def _alike(rules: Sequence[Rule]) -> Iterator[list[Rule]]:
    groups: list[list[Rule]] = []
    for rule in sorted(rule for rule in rules if rule.end - rule.start > _SHORTEST_RULE):
        group = next((g for g in groups if abs(g[0].start - rule.start) + abs(g[0].end - rule.end) < 4), None)
        groups.append([rule]) if group is None else group.append(rule)
    return (group for group in groups if len(group) > 1)


def _gaps(lines: Sequence[SetLine]) -> list[Gap]:
    """The gaps that every line leaves."""
    words = sorted((word for line in lines for word in line.words), key=lambda word: word.left)
    least = _GUTTER * min((line.size for line in lines), default=0)
    gaps, reach = [], words[0].right if words else 0
    for word in words[1:]:
        if word.left - reach > least:
            gaps.append((reach, word.left))
        reach = max(reach, word.right)
    return gaps


def _is_tabular(band: _Band, rule: Rule, *, first: bool) -> bool:
    lines = band.lines
    if not lines or any(line.words[0].left < rule.start - 3 or line.words[-1].right > rule.end + 3 for line in lines):
        return False
    # Rules hug a table's text. Those of a page's header and footer, or of two tables, leave room.
    if max(lines[0].top - band.top, band.bottom - lines[-1].bottom) > 1.25 * lines[0].size:
        return False
    parted = sum(bool(_gaps([line])) for line in lines)
    return bool(_gaps(lines) and parted) or parted * 2 > len(lines) or (len(lines) == 1 and not first)


def _table(bands: Sequence[_Band], rule: Rule, rules: Sequence[Rule]) -> PageTable | None:
    if len(bands) < 2:
        return None
    lines = [line for band in bands[1:] for line in band.lines]
    parted = [line for line in lines if _gaps([line])]
    # Rows of figures show the columns best: a subheading, or a total's label, may run across them.
    figures = [line for line in parted if sum(is_figure(piece.text) for piece in _pieces(line)) > 1]
    most = max((len(_pieces(line)) for line in figures), default=0)
    fullest = [line for line in figures if len(_pieces(line)) == most <= len(_gaps(bands[0].lines)) + 1]
    body = max(figures, parted, fullest, key=lambda own: len(_gaps(own)))
    # The headings count twice: a cut goes through a cell that spans columns sooner than through one of them.
    cuts = _cuts(body, [*bands[0].lines * 2, *(line for line in lines if line not in body)])
    if not 0 < len(cuts) < _WIDEST:
        return None
    edges = (rule.start, *cuts, rule.end)
    rows: list[list[Entry]] = []
    for band in bands:
        if band is bands[0] and not any(map(_is_row, band.lines)):
            rows += _heading_rows(band, edges, rules)
        else:
            rows += [_row(own, edges) for own in _row_lines(band.lines, edges, ruled=len(bands) > 2)]
    return PageTable(rows, edges, bands[0].top, bands[-1].bottom)


def _is_row(line: SetLine) -> bool:
    """The "20 cm" of a wrapped heading makes no row of figures."""
    texts = [piece.text for piece in _pieces(line)]
    return (
        holds_figures(texts) and any(text[-1].isdigit() and is_figure(text) for text in texts) and not numbering(texts)
    )


def _cuts(body: Sequence[SetLine], others: Sequence[SetLine]) -> list[float]:
    """One position in each gap of the body, or more where other lines show a column that the body leaves empty."""
    pieces = [piece for line in others for piece in _pieces(line)]
    cuts = []
    for left, right in _gaps(body):
        near = [piece for piece in pieces if piece.left < right and piece.right > left]
        ends = sorted({left, right, *(x for p in near for x in (p.left, p.right) if left < x < right)})
        crossed = {gap: sum(p.left < sum(gap) / 2 < p.right for p in near) for gap in pairwise(ends)}
        clear = [(a, b) for (a, b), count in crossed.items() if not count and b - a > _GUTTER * body[0].size]
        # Figures that are aligned at their decimal points, or before their units, leave gaps within one column.
        if min(crossed.values()) == 0 or right - left > 0.8 * body[0].size:
            best = min(crossed, key=lambda gap: (crossed[gap], gap[0] - gap[1]))
            cuts += [(a + b) / 2 for a, b in clear or [best]]
    return cuts


def _pieces(line: SetLine) -> list[Span]:
    pieces = [line.words[0]]
    for word in line.words[1:]:
        if word.left - pieces[-1].right > _GUTTER * line.size:
            pieces.append(word)
        else:
            pieces[-1] = joined([pieces[-1], word])
    return pieces


def _column(x: float, edges: Sequence[float]) -> int:
    return min(max(bisect_right(edges, x) - 1, 0), len(edges) - 2)


def _heading_rows(band: _Band, edges: Sequence[float], rules: Sequence[Rule]) -> list[list[Entry]]:
    """One row, unless a heading stands over several columns: by its width, or by a short rule under it."""
    short = [r for r in rules if band.top + 3 < r.at < band.bottom - 3]
    lines = [_underlined(line, short) for line in band.lines]
    spanning = [n for n, line in enumerate(lines) if any(entry.column_span > 1 for entry in _row([line], edges))]
    split = spanning[-1] + 1 if spanning else 0
    return [_row(own, edges) for own in [*([line] for line in lines[:split]), lines[split:]] if own]


def _underlined(line: SetLine, rules: Sequence[Rule]) -> SetLine:
    pieces = _pieces(line)
    for rule in rules:
        over = [n for n, piece in enumerate(pieces) if rule.start < piece.middle < rule.end]
        if len(over) == 1 and 0 < rule.at - line.base < line.size:
            pieces[over[0]] = replace(pieces[over[0]], left=rule.start + line.size, right=rule.end - line.size)
            line = replace(line, words=tuple(pieces))
    return line


def _row_lines(lines: Sequence[SetLine], edges: Sequence[float], *, ruled: bool) -> list[list[SetLine]]:
    """The lines of each row. The later lines of a wrapped cell follow more closely, or fill few columns.

    Where most rows are `ruled` off, any close line belongs to the row, unless it has a second figure for a column.
    """
    steps = [line.base - above.base for above, line in pairwise(lines)]
    filled = [{_column(piece.middle, edges): piece.text for piece in _pieces(line)} for line in lines]
    rows, row = [[lines[0]]], dict(filled[0])
    for n, line in enumerate(lines[1:], 1):
        figures = [c for c, text in filled[n].items() if is_figure(text)]
        broken = [c for c in figures if is_broken_number(row.get(c, ""), filled[n][c]) and len(filled[n]) < len(row)]
        restated = any(is_figure(row.get(c, "")) and row[c][-1] not in "-–~" and c not in broken for c in figures)
        close = steps[n - 1] < 1.45 * line.size and (steps[n - 1] < 0.85 * max(steps) or figures == broken)
        sparse = len(filled[n]) < len(row) or steps[n - 1] < 0.85 * max(steps)
        wraps = steps[n - 1] < 0.9 * line.size or (close and sparse) or (ruled and steps[n - 1] < 1.45 * line.size)
        above = filled[n - 1]
        begun = len(rows[-1]) == len(above) == 1 and any(
            runs_on(above[c], filled[n][c]) for c in above if c in filled[n]
        )
        if restated or not (wraps or begun):
            rows.append([])
            row = {}
        rows[-1].append(line)
        row.update(filled[n])
    return rows


def _row(lines: Sequence[SetLine], edges: Sequence[float]) -> list[Entry]:
    placed = sorted(
        (
            (_column(piece.left + 1, edges), _column(piece.right - 1, edges), n, piece)
            for n, line in enumerate(lines)
            for piece in _pieces(line)
        ),
        key=lambda place: place[0],
    )
    cells: list[tuple[int, int, dict[int, list[Span]]]] = []
    for first, last, n, piece in placed:
        if cells and first <= cells[-1][1]:
            cells[-1] = (cells[-1][0], max(last, cells[-1][1]), cells[-1][2])
        else:
            cells.append((first, last, {}))
        cells[-1][2].setdefault(n, []).append(piece)
    return [
        unwrapped(
            [replace(lines[n], words=tuple(own[n])) for n in sorted(own)],
            first,
            max(last - first, 0) + 1,
            edges[max(first, last) + 1] - edges[first],
        )
        for first, last, own in cells
    ]
