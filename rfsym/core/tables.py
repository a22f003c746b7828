"""The tables that a step can be: rows by range, rows by option, and a grid with interpolation."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias

from rfsym.core.expression import Expr, Operand, Term, constant, term
from rfsym.core.interval import Interval
from rfsym.core.symbols import Option, Symbol
from rfsym.errors import DeclarationError
from rfsym.units.figures import in_full


@dataclass(frozen=True, eq=False)
class Row:
    when: Interval | str  # a range of the table's symbol, or a choice of its option
    then: "Definition"
    label: str = ""  # the regulation's name for the row
    doubt: str = ""  # what is unconfirmed about this row, where the formula's source is better known


@dataclass(frozen=True, eq=False)
class Bands:
    """Rows by the range of one input. An edge that two rows share takes the lower value."""

    symbol: Symbol
    rows: tuple[Row, ...]

    @property
    def intervals(self) -> tuple[Interval, ...]:
        return tuple(row.when for row in self.rows if isinstance(row.when, Interval))


@dataclass(frozen=True, eq=False)
class Choice:
    """Rows by the choice of one option."""

    option: Option
    rows: tuple[Row, ...]

    def row(self, choice: str) -> Row:
        return next(row for row in self.rows if row.when == choice)


@dataclass(frozen=True)
class Cell:
    row: Fraction
    column: Fraction
    value: Fraction


@dataclass(frozen=True, eq=False)
class Grid:
    """A printed table of two inputs. The outer rows and columns hold beyond the table.

    Between rows it is linear. Between columns it takes the next smaller, or is linear if `interpolates_columns`.
    """

    down: Symbol
    across: Symbol
    columns: tuple[Fraction, ...]
    cells: Mapping[Fraction, tuple[Fraction, ...]] = field(repr=False)  # by row
    unit: str
    interpolates_columns: bool = False
    doubt_between_rows: str = ""
    doubt_beyond_rows: str = ""

    def interpolating_columns(self) -> "Grid":
        return replace(self, interpolates_columns=True)

    def around(self, down: Fraction, across: Fraction) -> tuple[tuple[Fraction, ...], tuple[Fraction, ...]]:
        """The one or two rows, and the one or two columns, that give the value at a point."""
        columns = _neighbours(self.columns, across)
        return _neighbours(tuple(self.cells), down), columns if self.interpolates_columns else columns[:1]

    def cell(self, row: Fraction, column: Fraction) -> Cell:
        return Cell(row, column, self.cells[row][self.columns.index(column)])

    def piece(self, rows: Sequence[Fraction], columns: Sequence[Fraction]) -> Expr:
        """The expression that holds between these rows and columns."""
        values = [
            _between(self.down, rows, [constant(in_full(self.cell(row, column).value), self.unit) for row in rows])
            for column in columns
        ]
        return _between(self.across, columns, values).expression

    @cached_property
    def bands(self) -> Bands:
        """The same table as rows within rows, for whatever does not know grids."""

        def column(columns: tuple[Fraction, ...]) -> Bands:
            rows = (Row(span, self.piece(ends, columns)) for span, ends in _spans(tuple(self.cells)))
            return Bands(self.down, tuple(rows))

        spans = list(_spans(self.columns))
        if not self.interpolates_columns:
            spans = [(Interval(None, self.columns[1], True, False), self.columns[:1])] + [
                (span, ends[:1]) for span, ends in spans[2:]
            ]
        return Bands(self.across, tuple(Row(span, column(ends)) for span, ends in spans))


Table: TypeAlias = Bands | Choice | Grid
Definition: TypeAlias = "Expr | Table"
Declared: TypeAlias = "Operand | Table | Row"


def _neighbours(nodes: tuple[Fraction, ...], value: Fraction) -> tuple[Fraction, ...]:
    for low, high in pairwise(nodes):
        if low < value < high:
            return low, high
    return (min(nodes, key=lambda node: abs(node - value)),)


def _spans(nodes: tuple[Fraction, ...]) -> Iterator[tuple[Interval, tuple[Fraction, ...]]]:
    yield Interval(None, nodes[0], True, False), nodes[:1]
    for low, high in pairwise(nodes):
        yield Interval(low, high, True, False), (low, high)
    yield Interval(nodes[-1], None), nodes[-1:]


def _between(symbol: Symbol, nodes: Sequence[Fraction], values: Sequence[Term]) -> Term:
    if len(nodes) == 1:
        return values[0]
    low, high = (constant(in_full(node), symbol.unit.name) for node in nodes)
    return values[0] + (symbol - low) / (high - low) * (values[1] - values[0])


def definition(declared: Declared) -> Definition:
    if isinstance(declared, Bands | Choice | Grid):
        return declared
    if not isinstance(declared, Term | int | float):
        raise DeclarationError(f"{declared!r} is not an expression of rfsym's symbols, a number or a table.")
    return term(declared).expression


def _row(when: Interval | str, declared: Declared) -> Row:
    return replace(declared, when=when) if isinstance(declared, Row) else Row(when, definition(declared))


def bands(symbol: Symbol, rows: Mapping[str, Declared]) -> Bands:
    """A table by ranges of `symbol`, in rising order. `Interval.read` says how to write a range."""
    return Bands(symbol, tuple(_row(Interval.read(when), then) for when, then in rows.items()))


def choice(option: Option, rows: Mapping[str, Declared]) -> Choice:
    """A table with one row for each choice of `option`."""
    if set(rows) != set(option.choices):
        raise DeclarationError(f"a table by {option.name} needs one row for each of {', '.join(option.choices)}.")
    return Choice(option, tuple(_row(when, rows[when]) for when in option.choices))


def grid(
    down: Symbol, across: Symbol, text: str, *, unit: str, doubt_between_rows: str = "", doubt_beyond_rows: str = ""
) -> Grid:
    """A table as it is printed: the columns' values on the first line, then each row's value and its cells."""
    heading, *lines = ([Fraction(word) for word in line.split()] for line in text.strip().splitlines())
    if any(len(line) != len(heading) + 1 for line in lines):
        raise DeclarationError(f"each row of a grid needs its value and {len(heading)} cells.")
    cells = {line[0]: tuple(line[1:]) for line in lines}
    return Grid(down, across, tuple(heading), cells, unit, False, doubt_between_rows, doubt_beyond_rows)


def labelled(label: str, then: Declared) -> Row:
    """A row with the regulation's name for it."""
    return replace(_row("", then), label=label)


def unconfirmed(then: Declared, doubt: str) -> Row:
    """A row that is known less well than the rest of its formula."""
    return replace(_row("", then), doubt=doubt)


@dataclass(frozen=True)
class Condition:
    """One row that was taken on the way to an expression."""

    table: Bands | Choice
    row: Row


def pieces(defined: Definition, path: tuple[Condition, ...] = ()) -> Iterator[tuple[tuple[Condition, ...], Expr]]:
    """Every expression in a definition, with the rows that lead to it."""
    if isinstance(defined, Grid):
        defined = defined.bands
    if isinstance(defined, Bands | Choice):
        for row in defined.rows:
            yield from pieces(row.then, (*path, Condition(defined, row)))
    else:
        yield path, defined


def parts(defined: Definition) -> Iterator[Definition]:
    """A definition and all that is nested in it. A grid is left whole."""
    yield defined
    if isinstance(defined, Bands | Choice):
        for row in defined.rows:
            yield from parts(row.then)


def doubts_in(defined: Definition) -> Iterator[str]:
    """What is unconfirmed about any row of a definition."""
    for part in parts(defined):
        if isinstance(part, Grid):
            yield from filter(None, (part.doubt_between_rows, part.doubt_beyond_rows))
        elif isinstance(part, Bands | Choice):
            yield from (row.doubt for row in part.rows if row.doubt)
