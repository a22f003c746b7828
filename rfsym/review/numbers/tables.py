"""The figures of tables, whichever way up they are, and the cells that turn out to be prose."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from rfsym.review.numbers import labels
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.figures import HEADING, IGNORED, PASSING, SPREAD, Figure, Reading, Row
from rfsym.review.numbers.notation import is_unit, numbers_in, plain, units_in
from rfsym.review.numbers.prose import Passage, Term, as_twin, bound_before, prose_figures, terms_in, tolerance
from rfsym.review.report import Cell, Line, Table
from rfsym.units import Unit

Grid = Sequence[Sequence[Cell]]

_FILLER = re.compile(r"(?i)\b(?:to|of|max|min|note\s?\d?|pass|peak|avg?|eirp|erp|limit)\b|\^\{[^}]*\}|[^\w]|[\d_]")


@dataclass(frozen=True)
class Sheet:
    """Reads the tables of one report."""

    decimal_commas: bool
    orders: Iterator[int]
    tables: Iterator[int]

    def holds_value(self, cell: Cell) -> bool:
        """Whether the cell is one or a few numbers, and little else."""
        text = plain(cell.text)
        numbers = list(numbers_in(text, self.decimal_commas)) if len(text) < 80 else []
        for number in reversed(numbers):
            text = f"{text[: number.start]} {text[number.end :]}"
        return bool(numbers) and not _FILLER.sub("", text)

    def figures(self, table: Table) -> list[Figure]:
        values = {id(cell) for cell in table.cells if self.holds_value(cell)}
        across, down = table.rows, list(zip(*table.rows, strict=True))
        if not values:
            return self._prose([Line(plain(cell.text), cell.place) for cell in table.cells])
        if _named_columns(down, values) <= _named_columns(across, values):
            return self._by_rows(across, values, table.inferred)
        lengths = [len({id(cell) for cell in row} & values) for row in across if _label(row, values)]
        if sum(length > 1 for length in lengths) * 4 < len(lengths) or _has_pairs(across, values):
            return self._prose([line for row in across for line in _as_lines(row, values)])
        return self._transposed(across, values)

    def _prose(self, lines: Sequence[Line]) -> list[Figure]:
        passage = Passage.of(lines)
        return prose_figures(passage, terms_in(passage.text, self.decimal_commas), self.orders)

    def _by_rows(self, grid: Grid, values: set[int], inferred: bool) -> list[Figure]:
        found: dict[tuple[int, int], list[Figure]] = {}
        heads: list[Sequence[Cell]] = []
        headings: list[str] = []
        title, table, in_body = "", next(self.tables), False
        for number, cells in enumerate(grid):
            filled = list({id(cell): cell for cell in cells if cell.text.strip()}.values())
            if _is_body(cells, values, in_body):
                if not in_body:
                    headings, in_body = _headings(heads, len(cells)), True
                    found[number, -1] = self._within_headings(headings, heads, Row(table, -1))
                row = _row(table, number, title, [cell for cell in filled if id(cell) not in values])
                for at, cell in enumerate(cells):
                    key = (cell.row, cell.column)
                    if key not in found:
                        found[key] = self._cell(cell, headings[at], row, at, id(cell) in values)
                    elif cell.column == at and cell.row_span < 40:
                        found[key] = [replace(each, rows=(*each.rows, row)) for each in found[key]]
            elif len(filled) == 1 and (in_body or filled[0].column_span > len(cells) / 2 or len(filled[0].text) > 60):
                title = plain(filled[0].text)
                found[number, -2] = self._prose([Line(title, filled[0].place)])
            elif not in_body:
                heads.append(cells)
            elif sum(bool(_readings(plain(cell.text))) for cell in filled) >= 2 + inferred:
                if _headings([cells], len(cells)) != _headings(heads[:1], len(cells)):
                    table = next(self.tables)
                heads, in_body = [cells], False
            else:
                found[number, -2] = self._prose([Line(plain(cell.text), cell.place) for cell in filled])
        return _without_bounds([figure for figures in found.values() for figure in figures])

    def _transposed(self, grid: Grid, values: set[int]) -> list[Figure]:
        table, figures = next(self.tables), []
        names = [_label(cells, values) for cells in grid]
        for at in range(1, len(grid)):
            # A label's unit that wrapped on to a line of its own
            if is_unit(names[at]) and not any(id(cell) in values for cell in grid[at]):
                names[at - 1] += f" {names[at]}"
        seen: set[str] = set()
        first = 0
        for number, (cells, name) in enumerate(zip(grid, names, strict=True)):
            if not any(id(cell) in values for cell in cells):
                continue
            if name and name in seen:
                seen, first = set(), number
            seen.add(name)
            made: dict[int, list[Figure]] = {}
            for at, cell in enumerate(cells):
                if at == 0 or plain(cell.text) in name:
                    continue
                above = [row[at] for row in grid[max(0, first - 2) : first + 2] if id(row[at]) not in values]
                row = _row(table, first * len(cells) + at, "", above)
                if id(cell) in made:
                    made[id(cell)] = [replace(each, rows=(*each.rows, row)) for each in made[id(cell)]]
                else:
                    made[id(cell)] = self._cell(cell, name, row, number - first, id(cell) in values)
            figures += self._within_headings([name], [cells[:1]], Row(table, -1))
            figures += [figure for each in made.values() for figure in each]
        return figures

    def _within_headings(self, headings: Sequence[str], heads: Grid, row: Row) -> list[Figure]:
        """Such as the distance in "Power density at 20 cm"."""
        return [
            replace(figure, rows=(row,), column=(row.table, at, -1), marks=frozenset({HEADING}))
            for at, heading in enumerate(headings)
            if heads
            for figure in self._prose([Line(heading, heads[-1][at].place)])
            if figure.readings and re.search(rf"{re.escape(figure.printed)}\s?[^\s)\]]", heading) and figure.unit
        ]

    def _cell(self, cell: Cell, heading: str, row: Row, at: int, holds_value: bool) -> list[Figure]:
        text = re.sub(r"^([-−–]) (?=\d)", r"\1", plain(cell.text).strip())
        if not holds_value:
            return [
                replace(figure, rows=(row,), column=(row.table, at, part), marks=figure.marks | _in_name(figure))
                for part, figure in enumerate(self._prose([Line(f"{heading}: {text}", cell.place)])[::-1])
                if figure.unit and figure.printed in text
            ][::-1]
        first = _readings(heading)
        terms = terms_in(text, self.decimal_commas, frequencies=bool(first) and first[0].role == r.FREQUENCY)
        return cell_figures(text, terms, heading, Line(text, cell.place), row, at, self.orders)


def _without_bounds(figures: list[Figure]) -> list[Figure]:
    """A row of bounds says how far each input could go, and its figures are no inputs of each other."""
    bounds = Counter(each.rows for each in figures if each.bound and each.rows)
    return [
        replace(each, readings=(), marks=frozenset({IGNORED})) if each.bound and bounds[each.rows] > 2 else each
        for each in figures
    ]


def _in_name(figure: Figure) -> set[str]:
    """The "2.4 GHz" of a mode's name is no channel."""
    nominal = figure.unit and figure.unit.dimension == "frequency" and figure.digits < 3 and not figure.top
    return {PASSING} if nominal else set()


def cell_figures(
    text: str, terms: Sequence[Term], heading: str, line: Line, row: Row, at: int, orders: Iterator[int]
) -> list[Figure]:
    units = units_in(heading)
    figures: list[Figure] = []
    end = 0
    for part, term in enumerate(terms):
        number, gap = term.number, text[end : term.number.start]
        end = number.end
        unit = number.unit or _unit_of(units, part, len(terms))
        label = f"{heading} {'total' if re.search(labels.TOTAL_WORDS, row.name, re.IGNORECASE) else ''}".strip()
        found = labels.readings(label if not unit or unit.name == "%" else heading, unit)
        found = found if unit else labels.plausible(found, number.value)
        ignored = not found and labels.names_no_quantity(heading)
        if ignored and number.value > 300 and re.match(r"(?i)\W*(?:ch|band)", heading):
            found, ignored = labels.usual([r.FREQUENCY])[:1], False
        figure = Figure(
            *(number.printed, number.value, number.step, line.place, next(orders), label, found, unit),
            rows=(row,),
            column=(row.table, at, part),
            top=term.top,
            bound=bound_before(gap),
            marks=frozenset({IGNORED} if ignored else ()),
        )
        if term.is_tolerance:
            figure = tolerance(figure)
            if figures:
                figures[-1] = replace(figures[-1], marks=frozenset({SPREAD}), readings=_as_level(figures[-1]))
        elif figures and figure.bound:
            own = figures[-1].readings
            if any(each.role == r.EXCLUSION_VALUE for each in own):
                own = labels.usual([r.EXCLUSION_VALUE])
            figures[-1] = replace(figures[-1], readings=tuple(each for each in own if each.role not in r.LIMITS))
            figure = replace(figure, readings=labels.limit_beside(own, number.unit), label="limit", bound="")
        elif figures:
            figure = as_twin(figure, figures[-1], gap) or figure
        figures.append(figure)
    return figures


def _as_level(figure: Figure) -> tuple[Reading, ...]:
    """What stands before ± is a power level, even under the heading "Tolerance (dB)"."""
    if figure.readings and figure.readings[0].role != r.TOLERANCE and figure.unit:
        return figure.readings
    return tuple(each for each in labels.usual([r.POWER]) if each.unit.decibels)


def _unit_of(units: Sequence[Unit], part: int, parts: int) -> Unit | None:
    if not units:
        return None
    return units[part] if len(units) == parts else units[-1]


def _readings(label: str) -> tuple[Reading, ...]:
    return labels.readings(label, _unit_of(units_in(label), 0, 1)) if len(label) < 160 else ()


def _row(table: int, number: int, title: str, texts: Sequence[Cell]) -> Row:
    words = [plain(cell.text).strip() for cell in texts if cell.text.strip()]
    return Row(table, number, " ".join([title, *words]).strip(), words[0] if words else "")


def _is_body(cells: Sequence[Cell], values: set[int], in_body: bool) -> bool:
    numbers = len({id(cell) for cell in cells} & values)
    if in_body or not numbers:
        return numbers > 0
    # A heading may hold a number of its own, as in "20 cm" under "Power density at".
    return numbers >= sum(bool(units_in(plain(cell.text))) for cell in cells if id(cell) not in values)


def _headings(heads: Grid, width: int) -> list[str]:
    headings: list[str] = []
    shared = ""
    for at in range(width):
        parts = [
            text for cell in {id(row[at]): row[at] for row in heads}.values() if (text := plain(cell.text).strip())
        ]
        if len(parts) == 1 and is_unit(parts[0]) and len(heads) > 1 and not heads[0][at].text.strip():
            parts.insert(0, shared)
        elif parts:
            shared = " ".join(part for part in parts if not is_unit(part))
        headings.append(
            " ".join(" ".join(f"({part})" if is_unit(part) and part[0] not in "([" else part for part in parts).split())
        )
    return headings


def _label(cells: Sequence[Cell], values: set[int]) -> str:
    """What stands before the first value of a row, with a unit that stands after the last."""
    texts = [plain(cell.text).strip() for cell in dict.fromkeys(cells)]
    numeric = [id(cell) in values for cell in dict.fromkeys(cells)]
    first = numeric.index(True) if any(numeric) else 1
    parts = [text for at, text in enumerate(texts) if text and not numeric[at] and (at < first or is_unit(text))]
    return " ".join(f"({part.strip('()[]')})" if is_unit(part) else part for part in parts)


def _named_columns(grid: Grid, values: set[int]) -> int:
    """How many different quantities the headings name, if the table is read this way up."""
    body = next((number for number, cells in enumerate(grid) if _is_body(cells, values, False)), len(grid))
    headings = _headings(grid[:body][-8:], len(grid[0]))
    if body == len(grid):
        return 0
    named: set[Reading] = set()
    for at, heading in enumerate(headings):
        if cell := next((row[at] for row in grid[body : body + 20] if id(row[at]) in values), None):
            own = next(numbers_in(plain(cell.text), False), None)
            found = labels.readings(heading, own.unit) if own and own.unit and heading else _readings(heading)
            named.update(found[:1])
    return len(named)


def _has_pairs(grid: Grid, values: set[int]) -> bool:
    """Whether labels and values alternate along the rows."""
    pattern = [
        "".join(
            "v" if id(cell) in values else "l" if _readings(plain(cell.text)) and not is_unit(cell.text) else ""
            for cell in row
        )
        for row in grid
    ]
    return sum("vlv" in each for each in pattern) * 3 > len(grid)


def _as_lines(cells: Sequence[Cell], values: set[int]) -> Iterator[Line]:
    """A row of labels and values as lines of `label: value unit`."""
    text, valued = "", False
    distinct = [cell for cell in dict.fromkeys(cells) if cell.text.strip()]
    for at, cell in enumerate(distinct):
        own = plain(cell.text).strip()
        if id(cell) in values:
            text, valued = f"{text}{' / ' if valued else ': '}{own}", True
        elif text and not valued and re.search(r"[/^π×*√]", own) and not units_in(own) and len(own) < 30:
            continue  # the formula for the value
        elif valued and (not is_unit(own) or any(id(each) in values for each in distinct[at + 1 : at + 2])):
            yield Line(text, distinct[at - 1].place)
            text, valued = own, False
        else:
            text += f" ({own.strip('()[]')})" if is_unit(own) else f"{': ' if at == 1 else ' '}{own}" if text else own
    if distinct:
        yield Line(text, distinct[-1].place)
