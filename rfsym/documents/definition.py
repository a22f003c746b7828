"""A formula as its regulation prints it, in the document model."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rfsym.core import Formula, Symbol, Total, layout
from rfsym.core.notation import LATEX, TEXT
from rfsym.core.tables import Bands, Choice, Condition, Definition, Grid, doubts_in, pieces
from rfsym.documents.appendix.wording import capital
from rfsym.documents.model import (
    Block,
    Break,
    Cell,
    Equation,
    Math,
    Paragraph,
    Quiet,
    Strong,
    Table,
    Text,
    joined,
)
from rfsym.proof import coverage

_MOST_CASES = 3  # behind a brace; more make a table
IN_A_CELL = replace(LATEX, slashes=True)


def symbol_of(symbol: Symbol) -> Math:
    return Math(LATEX.symbol(symbol.notation))


def definition(entry: Formula | Total) -> Iterator[Block]:
    if isinstance(entry, Total):
        yield Equation(tuple(re.split(r" (?=\+ \\sum|\\le|<|=)", entry.latex())))
    else:
        is_known = entry.source.evidence != "unconfirmed"
        yield from (_step(symbol, defined, is_known) for symbol, defined in entry.steps)
        if any(True for table in coverage.tables(entry) for _ in coverage.shared_edges(table)):
            yield Paragraph("At an edge that two rows share, rfsym takes the lower value.", "note")
        for needed in entry.requires:
            sides = joined((Math(LATEX.comparison(comparison)) for comparison in needed.any_of), " or ")
            yield Paragraph(["It holds only where ", sides, "."])
    if entry.note:
        yield Paragraph(entry.note)


def _step(symbol: Symbol, defined: Definition, is_known: bool) -> Block:
    """Rows are marked only in a formula that is otherwise known, or those without a mark would look confirmed."""
    if isinstance(defined, Grid):
        return _grid(symbol, defined)
    if len(rows := list(pieces(defined))) > _MOST_CASES or any(doubts_in(defined)):
        return _rows(symbol, [(path, Math(IN_A_CELL.expression(value))) for path, value in rows], is_known)
    return Equation(tuple(layout.step_latex(symbol, defined)[0].split(" &", 1)))


def _with_unit(symbol: Symbol) -> Text:
    return [symbol_of(symbol), f" ({symbol.unit})" if symbol.unit.suffix else ""]


def _grid(symbol: Symbol, table: Grid) -> Table:
    (_, *columns), *rows = layout.grid_rows(table)
    heading = [_with_unit(table.down), *(f"{column} {table.across.unit}" for column in columns)]
    caption: Text = [
        symbol_of(symbol),
        f" in {table.unit}: {layout.grid_reading(table)}. The outer rows and columns hold beyond.",
    ]
    return Table(heading, rows, "r" * len(heading), caption)


def _condition(taken: Condition) -> Text:
    return layout.condition(taken, TEXT) if isinstance(taken.table, Choice) else Math(layout.condition(taken, LATEX))


def _rows(symbol: Symbol, rows: Sequence[tuple[Sequence[Condition], Math]], is_known: bool) -> Table:
    """Rows by range. Where an option chooses between tables, each has a heading row, as in the regulations."""
    body: list[Sequence[Text | Cell]] = []
    part: Sequence[Condition] = ()
    for path, value in rows:
        first = next((index for index, condition in enumerate(path) if isinstance(condition.table, Bands)), 0)
        if path[:first] != part:
            part = path[:first]
            body.append([Cell(Strong(capital(", ".join(layout.condition(condition, TEXT) for condition in part))), 2)])
        when = joined(map(_condition, path[first:]), Break())
        labels = [condition.row.label for condition in path if condition.row.label]
        doubt: Text = (
            [" ", Quiet("(unconfirmed)")] if is_known and any(condition.row.doubt for condition in path) else ""
        )
        body.append([[when, [Break(), Quiet("; ".join(labels))] if labels else ""], [value, doubt]])
    return Table(["For", _with_unit(symbol)], body)


def symbol_table(entry: Formula) -> Table:
    rows: list[list[Text]] = [[*_described(declared.symbol), declared.range_words] for declared in entry.inputs]
    rows += [[option.name, capital(option.meaning), "", ", ".join(option.choices)] for option in entry.options]
    rows += [[*_described(symbol), Quiet("result" if symbol is entry.result else "step")] for symbol, _ in entry.steps]
    return Table(["Symbol", "Meaning", "Unit", "Range"], rows)


def _described(symbol: Symbol) -> list[Text]:
    return [symbol_of(symbol), capital(symbol.meaning), "" if symbol.unit.name == "1" else symbol.unit.name]
