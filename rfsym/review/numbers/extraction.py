"""Every figure of a report, in reading order."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import count, groupby

from rfsym.review.numbers import labels
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.figures import PASSING, SENTENCE, Figure, Row, linear
from rfsym.review.numbers.notation import has_decimal_commas, plain, units_in
from rfsym.review.numbers.prose import Passage, Term, prose_figures, terms_in
from rfsym.review.numbers.roles import Role, role_of
from rfsym.review.numbers.tables import Sheet, cell_figures
from rfsym.review.report import Line, Report, Table
from rfsym.rules import catalogue

_LIMIT_ROW = re.compile(
    r"\d\s?/\s?\(?f\b|\bf\s?/\s?\d|\d\s?R\s?[²2^]|\*\s?\(?100\b|\b614\b.*\b1[.,]63\b|\b0[.,](?:163|073)\b"
)
_SHORT_LINE = 200
_FEWEST_IN_A_RUN = 4


def figures_in(report: Report, copied: Collection[int] = ()) -> list[Figure]:
    """`copied` are the lines of limit tables, whose cells say nothing of the device."""
    commas = has_decimal_commas("\n".join(line.text for line in report.lines))
    sheet = Sheet(commas, count(), count())
    figures: list[Figure] = []
    for is_table, blocks in groupby(report.blocks, lambda block: isinstance(block, Table)):
        lines: list[Line] = []
        for block in blocks:
            if not isinstance(block, Table):
                lines += [*(_kept(line, copied) for line in block.lines), Line("", block.lines[-1].place)]
            elif not _is_copied(block, copied):
                figures += sheet.figures(block)
        if not is_table:
            figures += _text_figures(Passage.of(lines), sheet)
    figures.sort(key=lambda figure: figure.order)
    return [_quoted(_after(before, figure)) for before, figure in zip([None, *figures], figures, strict=False)]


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
    return Line("" if is_row and len(text) < _SHORT_LINE else text, line.place)


def _is_copied(table: Table, copied: Collection[int]) -> bool:
    rows = [" ".join(plain(cell.text) for cell in row) for row in table.rows]
    if any(cell.place.index in copied for cell in table.cells):
        return True
    if any(len(set(re.findall(r"\b[1-5][05] ?mm", row))) > 2 or " 5 10 15 20 25" in row for row in rows[:5]):
        return True
    return any(_LIMIT_ROW.search(row) and re.match(r"\W*[\d.,]+\s?\w*\s?[-–~]", row) for row in rows)


def _text_figures(passage: Passage, sheet: Sheet) -> Iterator[Figure]:
    """Prose, and between it the runs of bare numbers that are all that is left of a table."""
    terms = terms_in(passage.text, sheet.decimal_commas)
    done = 0
    for start, end in _runs(passage.text, terms):
        yield from prose_figures(passage, terms[done:start], sheet.orders)
        yield from _run_figures(passage, terms[start:end], sheet)
        done = end
    yield from prose_figures(passage, terms[done:], sheet.orders)


def _runs(text: str, terms: Sequence[Term]) -> Iterator[tuple[int, int]]:
    start, blanks = 0, 0
    for at in range(1, len(terms) + 1):
        gap = text[terms[at - 1].number.end : terms[at].number.start] if at < len(terms) else "="
        blank = not gap.strip(" \t\n|<±~/-–")
        if re.search(r"[=:*×·√^+]|[a-z]{3}\W+[a-z]{3,}\W+[a-z]{3}", gap) or len(gap.split()) > 5 or units_in(gap):
            if blanks >= _FEWEST_IN_A_RUN - 1 and 2 * blanks >= at - start:
                yield start, at
            start, blanks = at, 0
        else:
            blanks += blank and gap.strip() != "/"


def _run_figures(passage: Passage, terms: Sequence[Term], sheet: Sheet) -> Iterator[Figure]:
    lines = [list(each) for _, each in groupby(terms, lambda term: passage.place_at(term.number.start))]
    if max(map(len, lines)) < _FEWEST_IN_A_RUN:
        lines = [list(terms)]
    table = next(sheet.tables)
    full = next((line for line in lines if len(line) >= _FEWEST_IN_A_RUN), lines[0])
    headings = _headings(passage.text[max(0, full[0].number.start - 500) : full[0].number.start])
    for number, line in enumerate(lines):
        cells = _cells(passage.text, line)
        start = passage.text.rfind("\n", max(0, line[0].number.start - 60), line[0].number.start)
        name = passage.text[start + 1 : line[0].number.start].strip() if start >= 0 else ""
        row = Row(table, number, name, name)
        for at, cell in enumerate(cells):
            place = passage.place_at(cell[0].number.start)
            heading = headings[at] if len(headings) == len(cells) else ""
            offset = max(0, cell[0].number.start - 1)
            text = passage.text[offset : cell[-1].number.end]
            own = [
                replace(
                    term, number=replace(term.number, start=term.number.start - offset, end=term.number.end - offset)
                )
                for term in cell
            ]
            # Columns are counted from the right, since names and merged cells make the left ragged.
            yield from cell_figures(text, own, heading, Line(text, place), row, at - len(cells), sheet.orders)


def _cells(text: str, terms: Sequence[Term]) -> list[list[Term]]:
    cells: list[list[Term]] = []
    for term in terms:
        last = cells[-1][-1].number if cells else None
        gap = text[last.end : term.number.start] if last else ""
        if last and gap in ("-", "–", "~", " - ", " ~ ", " – ") and 300 < last.value < term.number.value:
            cells[-1][-1] = Term(replace(last, end=term.number.end), term.number.value)
        elif last and term.is_tolerance and gap.startswith("±"):
            cells[-1].append(term)
        else:
            cells.append([term])
    return cells


def _headings(text: str) -> list[str]:
    """Headings that run on in one line, cut after each unit."""
    text = re.split(r"[.:]\s*\n|\n\n\n", text.rstrip())[-1]
    parts = re.findall(r"[^()]*\([^()]*\)", text)
    return [" ".join(part.split()[-8:]) for part in parts if units_in(part)]


@cache
def _edges() -> dict[Role, set[float]]:
    """The frequencies and distances at which the rules change, which reports quote all the time."""
    edges: dict[Role, set[float]] = {r.FREQUENCY: set(), r.DISTANCE: set()}
    for formula in catalogue.formulas().values():
        for each in formula.inputs:
            if (role := role_of(each.symbol)) in edges:
                points = (*each.interval.ends, *formula.breakpoints(each.name))
                edges[role].update(float(f"{linear(float(point), each.symbol.unit):.6g}") for point in points)
    return edges


def _quoted(figure: Figure) -> Figure:
    if not figure.readings or figure.rows or figure.readings[0].role not in _edges():
        return figure
    role, unit = figure.readings[0]
    ends = [figure.value, *([figure.top] if figure.top else [])]
    on_edge = all(float(f"{linear(end, unit):.6g}") in _edges()[role] for end in ends)
    if (on_edge and (SENTENCE in figure.marks or figure.top)) or (
        figure.bound and (SENTENCE in figure.marks or on_edge)
    ):
        return replace(figure, marks=figure.marks | {PASSING})
    return figure
