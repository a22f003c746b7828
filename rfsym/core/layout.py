"""Lays out a step's whole definition, tables and all, as LaTeX or as plain text."""

from collections.abc import Iterator

from rfsym.core.interval import Interval
from rfsym.core.notation import LATEX, TEXT, Notation
from rfsym.core.symbols import Symbol
from rfsym.core.tables import Bands, Choice, Condition, Definition, Grid
from rfsym.units.figures import in_full


def condition(taken: Condition, notation: Notation) -> str:
    """Such as `1.5 ≤ f ≤ 6 GHz` or `tier: general`."""
    table, when = taken.table, taken.row.when
    if isinstance(table, Choice):
        return notation.words(f"{table.option.name}: {when}")
    assert isinstance(when, Interval)
    return notation.interval(table.symbol.notation, when, table.symbol.unit)


def grid_rows(table: Grid) -> list[list[str]]:
    """A grid as it is printed: the heading, then each row."""
    heading = [f"{table.down.unit} \\ {table.across.unit}", *map(in_full, table.columns)]
    return [heading, *([in_full(row), *map(in_full, cells)] for row, cells in table.cells.items())]


def grid_reading(table: Grid) -> str:
    between = "linear" if table.interpolates_columns else "the next smaller column"
    return f"linear in {table.down.notation}, {between} in {table.across.notation}"


def _cases(defined: Definition, path: tuple[Condition, ...] = ()) -> Iterator[tuple[tuple[Condition, ...], Definition]]:
    if isinstance(defined, Bands | Choice):
        for row in defined.rows:
            yield from _cases(row.then, (*path, Condition(defined, row)))
    else:
        yield path, defined


def _leaf(defined: Definition, notation: Notation) -> str:
    if isinstance(defined, Grid):
        return notation.words(f"table ({grid_reading(defined)})")
    return notation.expression(defined)


def _grids(defined: Definition) -> list[Grid]:
    return list({id(leaf.cells): leaf for _, leaf in _cases(defined) if isinstance(leaf, Grid)}.values())


def step_latex(symbol: Symbol, defined: Definition) -> list[str]:
    """Lines for an `aligned` block: the step, then any grid that it looks up."""
    cases = [
        (_leaf(leaf, LATEX), r",\; ".join(condition(taken, LATEX) for taken in path)) for path, leaf in _cases(defined)
    ]
    body = cases[0][0]
    if cases[0][1]:
        body = r"\begin{cases} " + r" \\ ".join(f"{value} & {when}" for value, when in cases) + r" \end{cases}"
    lines = [f"{LATEX.symbol(symbol.notation)} &= {body}"]
    for table in _grids(defined):
        heading, *rows = grid_rows(table)
        heading[0] = LATEX.words(f"{table.down.unit} / {table.across.unit}")
        cells = r" \\ ".join(" & ".join(row) for row in (heading, *rows))
        lines.append(rf"& \begin{{array}}{{{'r' * len(heading)}}} {cells} \end{{array}}")
    return lines


def step_text(symbol: Symbol, defined: Definition) -> list[str]:
    """Lines of plain text: the step, one line for each row, then any grid that it looks up."""
    cases = [(_leaf(leaf, TEXT), ", ".join(condition(taken, TEXT) for taken in path)) for path, leaf in _cases(defined)]
    width, start = max(len(value) for value, _ in cases), f"{symbol.notation} = "
    lines = [
        (" " * len(start) if index else start) + (f"{value:{width}}  if {when}" if when else value)
        for index, (value, when) in enumerate(cases)
    ]
    for table in _grids(defined):
        lines += [f"{row[0]:>10}" + "".join(f"{cell:>6}" for cell in row[1:]) for row in grid_rows(table)]
    return lines


def aligned(lines: list[str]) -> str:
    """Lines that each hold an `&`, as one piece of LaTeX mathematics."""
    if len(lines) == 1:
        return lines[0].replace("&", "", 1)
    return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"
