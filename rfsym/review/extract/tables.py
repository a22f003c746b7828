"""Tables of results, either way up: which heading explains each cell, and which cells are one calculation."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from rfsym.review.extract.cells import Heading, figures_of_cell, values_in
from rfsym.review.extract.figures import Figure, Form, Group, Sheet, Verdict
from rfsym.review.extract.keys import Key, words_of
from rfsym.review.extract.prose import figures_in
from rfsym.review.extract.text import PlainText
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import has, names_no_quantity
from rfsym.review.lexicon.numbers import Number
from rfsym.review.lexicon.radios import radios_in
from rfsym.review.lexicon.traits import Trait, traits_in
from rfsym.review.lexicon.units import unit_spans
from rfsym.review.lexicon.verdicts import verdict_in
from rfsym.review.report import Cell, Place, Table

# What a row's name adds to the meaning of a heading.
_QUALIFIES = (
    r"^\W*(?:total|sum|Σ|combined|aggregate)|near.{0,2}field|far.{0,2}field|transition|reflector|surface|ground"
)
_INSTRUMENTS = r"^(?:last |next )?cal(?:ibrat\w+|\.) ?(?:due|date|interval)|^due date"
_BLANK = re.compile(r"(?i)[\s/*\"-]*|n/?a")


@dataclass(frozen=True, eq=False)
class Entry:
    """A cell's plain text, with its numbers if it holds nothing else."""

    cell: Cell
    text: str
    values: list[Number]

    @property
    def is_words(self) -> bool:
        return not self.values and not _BLANK.fullmatch(self.text)


Row = list[Entry]


@dataclass
class Part:
    """Rows under one set of headings."""

    headings: list[list[Entry]]
    rows: list[Row] = field(default_factory=list)

    def heading(self, column: int) -> Heading:
        return Heading(" ".join(entry.text for entry in self.headings[column]))

    @property
    def value_columns(self) -> list[int]:
        return [column for column in range(len(self.headings)) if any(row[column].values for row in self.rows)]

    @property
    def is_upright(self) -> bool:
        """Whether each column is a quantity, and not each row."""
        columns = [self.heading(column) for column in self.value_columns]
        rows = [_row_heading(row) for row in self.rows if any(entry.values for entry in row)]
        by_columns = sum(heading.names_quantity for heading in columns) / max(len(columns), 1)
        by_rows = sum(heading.names_quantity for heading in rows) / max(len(rows), 1)
        is_mixed = any(len({entry.values[0].unit for entry in row if entry.values}) > 1 for row in self.rows[:3])
        has_units = any(heading.units for heading in columns) or (is_mixed and by_columns >= 0.5)
        return by_columns > 0 and (
            (has_units and (by_rows < 0.8 or by_columns >= 0.5)) or by_columns >= by_rows or by_rows < 0.5
        )


class TableReader:
    def __init__(self, table: Table, caption: str, key: Key, decimal_commas: bool) -> None:
        self.key, self.decimal_commas = key, decimal_commas
        self.sheet = Sheet(caption, aligned=table.inferred)
        entries = {id(cell): self._entry(cell) for cell in table.cells}
        self.rows = [[entries[id(cell)] for cell in row] for row in table.rows]
        self.parts = _parts(self.rows)
        self._columns: dict[int, Group] = {}
        self._read: dict[Entry, list[Figure]] = {}

    def _entry(self, cell: Cell) -> Entry:
        text = self.key.spelled_out(words_of(cell), cell.row)
        return Entry(cell, text, [] if cell.numbering else values_in(text, self.decimal_commas))

    @property
    def is_of_instruments(self) -> bool:
        return any(has(_INSTRUMENTS, entry.text) for row in self.rows[:2] for entry in row if len(row) > 2)

    @property
    def is_ragged(self) -> bool:
        """Whether its headings have slipped from their columns, as they do where merged cells are lost."""
        for part in self.parts[:1]:
            top = [headings[0] for headings in part.headings if headings]
            for column in part.value_columns:
                stack = part.headings[column]
                dimensions = [{unit.dimension for unit in Heading(entry.text).units} for entry in stack]
                if len(stack) == 2 and _is_unit(stack[1].text) and dimensions[0] and dimensions[0] != dimensions[1]:
                    return True
            unheaded = [column for column in part.value_columns if not part.headings[column]]
            if len(top) > 2 and unheaded and unheaded[-1] == part.value_columns[-1]:
                return True
            last = max(column for row in part.rows for column, entry in enumerate(row) if entry.text or not column)
            if (
                len(top) > 2
                and not part.headings[last]
                and len(part.headings[0]) > 1
                and unit_spans(part.headings[0][1].text)
            ):
                return True
        return False

    @property
    def is_list(self) -> bool:
        """Whether it is entries of a label and a value, which read as prose does."""
        if any(part.is_upright or _is_matrix(part) for part in self.parts):
            return False
        alternates = any(
            re.search("vw+v", "".join("v" if e.values else "w" * e.is_words for e in row)) for row in self.rows
        )
        return alternates or all(len(part.value_columns) < 2 for part in self.parts)

    def as_list(self) -> Iterator[tuple[str, Place]]:
        """Its rows as lines. Symbols and formulas between a label and its value are left out."""
        for row in self.rows:
            entries = [entry for entry in dict.fromkeys(row) if entry.text]
            valued = [at for at, entry in enumerate(entries) if entry.values]
            if len(valued) == 1 and valued[0] > 1 and Heading(entries[0].text).readings:
                units = [entry for entry in entries[1 : valued[0]] if _is_unit(entry.text)]
                entries = [entries[0], *units, *entries[valued[0] :]]
            for entry in entries:
                yield entry.cell.text.replace("\n", " ") + ("\n" if entry is entries[-1] else "\t"), entry.cell.place

    def read(self) -> Sheet:
        for number, part in enumerate(self.parts):
            if part.is_upright or (self._columns and part.headings[0]) or _is_matrix(part):
                self._read_rows(number, part)
            else:
                self._read_columns(number, part)
        return self.sheet

    def _in_words(self, entry: Entry, form: Form = Form.HEADING) -> list[Figure]:
        """The figures with units in a heading or a name."""
        if entry not in self._read:
            source = PlainText([(entry.text, entry.cell.place)])
            found = figures_in(source, 0, len(source.text), self.decimal_commas) if re.search(r"\d", entry.text) else ()
            self._read[entry] = [figure for figure in found if figure.readings and figure.number.unit]
            for figure in self._read[entry]:
                figure.form = form if figure.is_stated or figure.role == r.DISTANCE else figure.form
        return self._read[entry]

    def _add(self, group: Group, entry: Entry, heading: Heading, family: object, beside: list[Figure]) -> list[Figure]:
        """A merged cell is read once, and stands in every group that it covers."""
        if entry not in self._read:
            self._read[entry] = figures_of_cell(entry.text, entry.values, entry.cell.place, heading)
            for at, figure in enumerate(self._read[entry]):
                figure.group, figure.family, figure.beside = group, (id(self.sheet), family, at), tuple(beside)
        figures = self._read[entry]
        group.figures += [figure for figure in figures if figure.readings and figure not in group.figures]
        if not names_no_quantity(heading.label):
            group.unread += [figure.number for figure in figures if not figure.readings]
        return figures

    def _read_rows(self, number: int, part: Part) -> None:
        headings = [part.heading(column) for column in range(len(part.headings))]
        crossing = [[figure for entry in stack for figure in self._in_words(entry)] for stack in part.headings]
        self.sheet.figures += [figure for figures in crossing for figure in figures]
        if self._columns or _is_matrix(part):
            headings, crossing = self._matrix_headings(part, headings, crossing)
        headings = _with_terms(headings)
        section: list[Entry] = []
        names: dict[int, Entry] = {}
        filled: list[tuple[Group, dict[int, list[Figure]]]] = []
        for row in part.rows:
            if not any(entry.values for entry in row):
                section = [entry for entry in dict.fromkeys(row) if entry.is_words] if _is_section(row) else section
                continue
            first_words = next((entry.text for entry in row if entry.is_words), "")
            is_total = has(_QUALIFIES, first_words)
            first_value = next(
                column
                for column, entry in enumerate(row)
                if (entry.values and headings[column].readings) or column == len(row) - 1
            )
            own = {column: entry for column, entry in enumerate(row) if _is_name(entry, headings[column])}
            # A name that is left out at the start of a row is the one above it.
            inherited = {column: entry for column, entry in names.items() if column < min([*own, first_value])}
            names = own if is_total else inherited | own
            group = Group(_name(names, headings), sheet=self.sheet)
            group.words = " ".join([*(entry.text for entry in section), group.name])
            for entry in dict.fromkeys([*section, *names.values()]):
                for figure in self._in_words(entry):
                    figure.group = figure.group if figure.group.figures else group
                    group.figures.append(figure)
            cells = {}
            for column, entry in enumerate(row):
                heading = headings[column]
                if entry.values:
                    heading = Heading(f"{first_words} {heading.label}") if is_total else heading
                    if not heading.units and column + 1 < len(row) and _is_unit(row[column + 1].text):
                        heading = Heading(f"{heading.label} ({row[column + 1].text})")
                    cells[column] = self._add(group, entry, heading, (number, column, is_total), crossing[column])
                elif said := verdict_in(entry.text, heading.label):
                    group.verdicts.append(Verdict(said[0], entry.text, entry.cell.place, heading.label))
            self.sheet.groups.append(group)
            if not is_total:
                filled.append((group, cells))
        _share_cells(filled, len(headings))

    def _matrix_headings(
        self, part: Part, headings: list[Heading], crossing: list[list[Figure]]
    ) -> tuple[list[Heading], list[list[Figure]]]:
        """In a matrix one heading, or the caption, names all the cells, and each column has inputs of its own."""
        words = (" ".join(entry.text for entry in stack if entry.is_words) for stack in part.headings[1:])
        named = [heading for heading in map(Heading, words) if heading.names_quantity]
        cells = named[0] if named else self._title()
        for column, group in self._columns.items():
            crossing[column] = [*crossing[column], *group.figures]
        rest = (
            heading if heading.names_quantity and not any(entry.values for entry in stack) else cells
            for heading, stack in zip(headings[1:], part.headings[1:], strict=True)
        )
        return [headings[0], *rest], crossing

    def _title(self) -> Heading:
        """What the cell above all the columns says, or else the caption."""
        tops = [entry.text for row in self.rows[:2] for entry in row[1:] if entry.is_words]
        lines = [*tops[:1], *self.sheet.caption.split("\n")[-1:]]
        return next((Heading(line) for line in lines if Heading(line).names_quantity), Heading(""))

    def _read_columns(self, number: int, part: Part) -> None:
        _line_up(part)
        columns = part.value_columns
        for column in columns:
            stack = part.headings[column]
            if column not in self._columns:
                self._columns[column] = Group(part.heading(column).label, part.heading(column).label, self.sheet)
                self.sheet.groups.append(self._columns[column])
            for figure in (figure for entry in stack for figure in self._in_words(entry)):
                figure.group = self._columns[column]
                figure.group.figures.append(figure)
        section = ""
        for at, row in enumerate(part.rows):
            section = next(entry.text for entry in row if entry.is_words) if _is_section(row) else section
            heading = _row_heading(row)
            heading = Heading(f"{section} {heading.label}") if section and not Heading(section).readings else heading
            beside = [figure for entry in row[: columns[0] if columns else 0] for figure in self._in_words(entry)]
            self.sheet.figures += beside
            for column in columns:
                entry, group = row[column], self._columns[column]
                if entry.values:
                    self._add(group, entry, heading, (number, at), beside)
                elif said := verdict_in(entry.text, heading.label):
                    group.verdicts.append(Verdict(said[0], entry.text, entry.cell.place, heading.label))
                elif entry.is_words and entry is not row[0] and names_no_quantity(heading.label) and not group.name:
                    group.name = group.words = entry.text
            if len(given := [row[column] for column in columns if row[column].values]) == 1:
                for column in columns:
                    self._columns[column].shared += self._read[given[0]]


def _parts(rows: list[Row]) -> list[Part]:
    parts = [Part([[] for _ in rows[0]])]
    for row in rows:
        part = parts[-1]
        has_body = any(entry.values for body_row in part.rows[-3:] for entry in body_row)
        if not _is_heading(row, is_top=not has_body) or (_is_section(row) and any(part.headings)):
            part.rows.append(row)
            continue
        if has_body:
            parts.append(part := Part([[] for _ in row]))
        for column, entry in enumerate(row):
            if entry.text and entry not in part.headings[column] and not (_is_section(row) and len(row) > 2):
                part.headings[column].append(entry)
        if _is_section(row):
            part.rows.append(row)
    return [part for part in parts if part.rows]


def _is_heading(row: Row, is_top: bool) -> bool:
    values = [entry for entry in row if entry.values]
    if values:
        # The top of a matrix: "Power (W) | 3 dBi | 6 dBi".
        own = Heading(row[0].text).units
        units = [entry.values[-1].unit for entry in values]
        is_across = bool(own) and all(unit and unit.dimension != own[0].dimension for unit in units)
        is_named = not Heading(row[0].text).readings and all(unit and unit.dimension == "length" for unit in units)
        return is_top and (is_across or ((is_named or not row[0].text) and all(units) and len(values) > 1))
    named = [entry for entry in dict.fromkeys(row) if Heading(entry.text).names_quantity or _is_unit(entry.text)]
    return is_top or len(named) > 1


def _is_matrix(part: Part) -> bool:
    """Whether its first column is one input, and the tops of the others are values of another."""
    tops = [entry for stack in part.headings[1:] for entry in stack if entry.values]
    if len(tops) < 2:
        return False
    rows = [_row_heading(row) for row in part.rows if any(entry.values for entry in row)]
    return part.heading(0).names_quantity if 0 in part.value_columns else not any(row.units for row in rows)


def _is_section(row: Row) -> bool:
    """Whether one cell of words is all that it holds."""
    entries = [entry for entry in dict.fromkeys(row) if entry.text]
    return len(entries) == 1 and entries[0].is_words and (entries[0] is row[0] or entries[0].cell.column_span > 2)


def _is_unit(text: str) -> bool:
    spans = unit_spans(text)
    return len(spans) == 1 and not (text[: spans[0][1]] + text[spans[0][2] :]).strip("()[] ")


def _is_name(entry: Entry, heading: Heading) -> bool:
    if entry.values:
        return has(r"^\W*(?:\w+ )?band\W*$", heading.label) and not entry.values[0].unit
    return entry.is_words and not verdict_in(entry.text, heading.label) and not _is_unit(entry.text)


def _name(names: dict[int, Entry], headings: list[Heading]) -> str:
    words = (f"{headings[column].label} " * bool(entry.values) + entry.text for column, entry in sorted(names.items()))
    return " ".join(dict.fromkeys(words))


def _row_heading(row: Row) -> Heading:
    """The words before a row's first value, and a unit in a cell of its own."""
    first = next((column for column, entry in enumerate(row) if entry.values), len(row))
    entries = [entry for column, entry in enumerate(row) if entry.is_words and (column < first or _is_unit(entry.text))]
    words = (f"({entry.text})" if _is_unit(entry.text) else entry.text for entry in dict.fromkeys(entries))
    return Heading(" ".join(words))


def _share_cells(rows: list[tuple[Group, dict[int, list[Figure]]]], width: int) -> None:
    """A value that holds for several rows is printed in the first of them, or in the middle one."""
    for column in range(width):
        for ordered in (rows, rows[::-1]):
            nearest: list[Figure] = []
            for group, cells in ordered:
                if column in cells:
                    nearest = cells[column]
                else:
                    group.shared += [figure for figure in nearest if figure.readings]


def _with_terms(headings: list[Heading]) -> list[Heading]:
    """Before a column of sums, one that is headed only by a radio's name holds a term of the sum."""
    at = next(
        (at for at, heading in enumerate(headings) if Trait.TOTAL in traits_in(heading.label) and heading.readings), 0
    )
    role, unit = headings[at].readings[0] if at else ("", None)
    words = {
        r.SAR: f"SAR ({unit})",
        r.TOTAL: "ratio" + " (%)" * bool(headings[at].units),
        r.DENSITY: f"power density ({unit})",
    }
    return [
        Heading(f"{heading.label} {words[role]}")
        if role in words
        and 0 < column < at
        and not heading.names_quantity
        and radios_in(heading.label)
        and not has("band|mode", heading.label)
        else heading
        for column, heading in enumerate(headings)
    ]


def _line_up(part: Part) -> None:
    """Where ragged spacing has put a row's values a column off, give them the columns of most rows."""
    valued = [tuple(column for column, entry in enumerate(row) if entry.values) for row in part.rows]
    usual = max(valued, key=lambda columns: (len(columns), valued.count(columns)))
    for row, own in zip(part.rows, valued, strict=True):
        if own != usual and len(own) == len(usual):
            entries, blank = [row[column] for column in own], Entry(row[0].cell, "", [])
            moved = dict.fromkeys(own, blank) | dict(zip(usual, entries, strict=True))
            units = [entry for column, entry in enumerate(row) if column in usual and _is_unit(entry.text)]
            row[:] = [*(moved.get(column, entry) for column, entry in enumerate(row)), *units]
