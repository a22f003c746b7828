"""Every figure of a report, in reading order."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cache
from itertools import count

from rfsym.core.tables import Grid, parts
from rfsym.review.numbers import labels
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.figures import PASSING, SENTENCE, UNALIGNED, Figure, linear
from rfsym.review.numbers.notation import has_decimal_commas, plain
from rfsym.review.numbers.prose import Passage, prose_figures, terms_in
from rfsym.review.numbers.relations import LEAST_DISTANCE
from rfsym.review.numbers.roles import Role, role_of
from rfsym.review.numbers.runs import Way, run_figures, runs
from rfsym.review.numbers.tables import Sheet
from rfsym.review.report import Line, Report, Table
from rfsym.rules import catalogue

_LIMIT_ROW = re.compile(
    r"\d\s?/\s?\(?f\b|\bf\s?/\s?\d|\d\s?R\s?[²2^]|\*\s?\(?100\b|\b614\b.*\b1[.,]63\b|\b0[.,](?:163|073)\b"
)
_CONTENTS = re.compile(r"^\s*\d[\d.]*\s[^=:]*\.{6} ?\d{1,3}\s*$")
_CAPTION = re.compile(r"\s*Fig(?:ure|\.) ?\d")
_NO_LABEL = re.compile(r"[=:]|[a-z]\.\s*$|[1-9]\.?\d\.?\d\.?[1-9]|\.\d\d[1-9]\d")
_DECLARED = r"(?:distance|separation|frequency)(?: of| is)?$|(?:works|operat\w+|transmit\w*|used|worn|\bm?W) at$"
_TALLEST_CHART = 60
_SHORT_LINE = 200


def _is_flattened(report: Report, table: Table) -> bool:
    """Whether the reader put the table together from text with neither marks nor alignment."""
    return (
        table.inferred and report.format == "text" and not any("  " in each.text.strip() for each in table.lines[-2:])
    )


def _is_ragged(table: Table, sheet: Sheet) -> bool:
    """Whether the headings have slid to the left, as they do when a converter drops the merged cells among them."""
    body = next((at for at, row in enumerate(table.rows) if sum(map(sheet.holds_value, row)) > 2), 0)
    last = [max((at for at, cell in enumerate(row) if cell.text.strip()), default=-1) for row in table.rows[: body + 1]]
    return body > 0 and max(last[:-1]) < last[-1] - (body == 1 and not sheet.holds_value(table.rows[body][last[-1]]))


def _as_text(table: Table) -> list[Line]:
    if table.inferred:
        return list(table.lines)
    return [Line(" ".join(cell.text for cell in dict.fromkeys(row) if cell.text), row[0].place) for row in table.rows]


def figures_in(report: Report, copied: Collection[int] = (), way: Way = Way.REBUILT) -> list[Figure]:
    """`copied` are the lines of limit tables, whose cells say nothing of the device."""
    as_runs = way is not Way.REBUILT
    commas = has_decimal_commas("\n".join(line.text for line in report.lines))
    sheet = Sheet(commas, count(), count())
    figures: list[Figure] = []
    lines: list[Line] = []
    for block in report.blocks:
        own = list(block.lines)
        if isinstance(block, Table):
            is_copy = _is_copied(block, copied)
            doubtful = not is_copy and (_is_flattened(report, block) or _is_ragged(block, sheet))
            if is_copy or not (as_runs and (doubtful or block.inferred)):
                figures += _text_figures(Passage.of(lines), sheet, way)
                lines, marks = [], {UNALIGNED} if doubtful else set()
                figures += [] if is_copy else [replace(each, marks=each.marks | marks) for each in sheet.figures(block)]
                continue
            own = _as_text(block)
        if lines and block.place.index > lines[-1].place.index + (as_runs and report.format == "text"):
            lines.append(Line("", lines[-1].place))
        lines += [_kept(line, copied) for line in own]
    figures += _text_figures(Passage.of(lines), sheet, way)
    figures.sort(key=lambda figure: figure.order)
    return [_quoted(_after(before, figure)) for before, figure in zip([None, *figures], figures, strict=False)]


def chart_lines(report: Report) -> Iterator[int]:
    """The labels of a chart that is drawn in a PDF come out as loose words and round numbers above its caption."""
    for caption in (line for line in report.lines if report.pages and _CAPTION.match(line.text)):
        for line in reversed(report.lines[max(0, caption.place.index - _TALLEST_CHART) : caption.place.index]):
            if line.place.page != caption.place.page or _NO_LABEL.search(line.text):
                break
            yield line.place.index


def _after(before: Figure | None, figure: Figure) -> Figure:
    """A bare "Limit" is first of all the limit of what stands before it."""
    if (
        before
        and not figure.unit
        and len({each.role for each in figure.readings}) > 1
        and figure.readings[0].role in r.LIMITS
    ):
        likely = [each for each in labels.limit_beside(before.readings[:1], None) if each.role in dict(figure.readings)]
        return replace(figure, readings=tuple(dict.fromkeys((*likely, *figure.readings))))
    return figure


def _kept(line: Line, copied: Collection[int]) -> Line:
    text = plain(line.text)
    is_row = line.place.index in copied or (_LIMIT_ROW.search(text) and re.match(r"\W*[\d.,]+\s?[-–~]\s?\d", text))
    is_row = is_row or _CONTENTS.search(text)
    return Line("" if is_row and len(text) < _SHORT_LINE + text.count(".") else text, line.place)


def _is_copied(table: Table, copied: Collection[int]) -> bool:
    rows = [" ".join(plain(cell.text) for cell in row) for row in table.rows]
    if any(cell.place.index in copied for cell in table.cells):
        return True
    if any(len(set(re.findall(r"\b[1-5][05] ?mm", row))) > 2 or " 5 10 15 20 25" in row for row in rows[:5]):
        return True
    return any(_LIMIT_ROW.search(row) and re.match(r"\W*[\d.,]+\s?\w*\s?[-–~]", row) for row in rows)


def _text_figures(passage: Passage, sheet: Sheet, way: Way) -> Iterator[Figure]:
    """Prose, and between it the runs of bare numbers that are all that is left of a table."""
    terms = terms_in(passage.text, sheet.decimal_commas)
    done = 0
    for start, end in runs(passage.text, terms):
        yield from prose_figures(passage, terms[done:start], sheet.orders)
        yield from run_figures(passage, terms[start:end], sheet, way)
        done = end
    yield from prose_figures(passage, terms[done:], sheet.orders)


@cache
def _edges(*, grids: bool = True) -> dict[Role, set[float]]:
    """The frequencies and distances at which the rules change, which reports quote all the time.

    With `grids`, also those that only head a row or column of a printed table, such as 2450 MHz and 10 mm.
    """
    edges: dict[Role, set[float]] = {r.FREQUENCY: set(), r.DISTANCE: {LEAST_DISTANCE}}
    for formula in catalogue.formulas().values():
        inner = grids or not any(isinstance(part, Grid) for _, step in formula.steps for part in parts(step))
        for each in formula.inputs:
            if (role := role_of(each.symbol)) in edges:
                points = (*each.interval.ends, *(formula.breakpoints(each.name) if inner else ()))
                edges[role].update(float(f"{linear(float(point), each.symbol.unit):.6g}") for point in points)
    return edges


def _quoted(figure: Figure) -> Figure:
    if not figure.readings or figure.rows or figure.readings[0].role not in _edges():
        return figure
    role, unit = figure.readings[0]
    ends = [figure.value, *([figure.top] if figure.top else [])]
    edges = _edges(grids=bool(figure.top or figure.bound) or not figure.says(_DECLARED))[role]
    on_edge = all(float(f"{linear(end, unit):.6g}") in edges for end in ends)
    if (on_edge and (SENTENCE in figure.marks or figure.top)) or (
        figure.bound and (SENTENCE in figure.marks or on_edge)
    ):
        return replace(figure, marks=figure.marks | {PASSING})
    return figure
