"""The exact evaluator: the value of an expression or a table, and which rows gave it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

import sympy

from rfsym.core.expression import RELATIONS, Comparison, Constant, Expr, Log10, Nearest
from rfsym.core.interval import Interval
from rfsym.core.tables import Bands, Cell, Choice, Condition, Definition, Grid, Row
from rfsym.errors import DeclarationError
from rfsym.units import exact

Values = Mapping[str, Fraction]  # by notation, each counted in its symbol's unit

_OPERATIONS: dict[object, Callable[..., Fraction]] = {
    sympy.Add: lambda *terms: sum(terms[1:], terms[0]),
    sympy.Mul: lambda *factors: math.prod(factors[1:], start=factors[0]),
    sympy.Pow: exact.power,
    sympy.Max: max,
    sympy.Min: min,
    sympy.floor: exact.floor,
    Log10: exact.log10,
    Nearest: lambda value, places: exact.nearest(value, int(places)),
}


@lru_cache(maxsize=4096)
def _compiled(expression: Expr) -> Callable[[Values], Fraction]:
    if expression.is_Symbol:
        name: str = expression.name
        return lambda values: values[name]
    if isinstance(expression, Constant):
        number = expression.value
    elif expression.is_Rational:
        number = Fraction(expression.p, expression.q)
    elif expression is sympy.pi:
        number = exact.PI
    elif expression.func in _OPERATIONS:
        operation, operands = _OPERATIONS[expression.func], [_compiled(part) for part in expression.args]
        if expression.is_Pow and expression.exp is sympy.S.NegativeOne:
            return lambda values: 1 / operands[0](values)
        return lambda values: operation(*[operand(values) for operand in operands])
    else:
        raise DeclarationError(f"rfsym cannot evaluate {expression.func.__name__}.")
    return lambda values: number


def value_of(expression: Expr, values: Values) -> Fraction:
    return exact.settle(_compiled(expression)(values))


def holds(comparison: Comparison, values: Values) -> bool:
    left, right = value_of(comparison.left, values), value_of(comparison.right, values)
    return bool(RELATIONS[comparison.relation](left, right))


@dataclass(frozen=True)
class Selection:
    """The expression that a definition comes down to at one point."""

    expression: Expr
    value: Fraction
    conditions: tuple[Condition, ...] = ()
    doubts: tuple[str, ...] = ()
    on_shared_edge: bool = False  # two rows held and differed, and the lower was taken
    grid: Grid | None = None
    cells: tuple[Cell, ...] = ()


def select(defined: Definition, values: Values, options: Mapping[str, str]) -> Selection:
    if isinstance(defined, Grid):
        return _select_cells(defined, values)
    if isinstance(defined, Choice):
        return _select_row(defined, defined.row(options[defined.option.name]), values, options)
    if not isinstance(defined, Bands):
        return Selection(defined, value_of(defined, values))
    at = values[defined.symbol.notation]
    found = [
        _select_row(defined, row, values, options)
        for row, interval in zip(defined.rows, defined.intervals, strict=True)
        if at in interval
    ]
    if not found:
        raise ArithmeticError(f"no row holds {defined.symbol.name} = {defined.symbol.quantity(at)}")
    lowest = min(found, key=lambda selection: (selection.value, bool(selection.doubts)))
    return (
        replace(lowest, on_shared_edge=True) if any(selection.value != lowest.value for selection in found) else lowest
    )


def _select_row(table: Bands | Choice, row: Row, values: Values, options: Mapping[str, str]) -> Selection:
    inner = select(row.then, values, options)
    conditions = (Condition(table, row), *inner.conditions)
    doubts = (row.doubt, *inner.doubts) if row.doubt else inner.doubts
    return Selection(inner.expression, inner.value, conditions, doubts, inner.on_shared_edge, inner.grid, inner.cells)


@lru_cache(maxsize=1024)
def _piece(table: Grid, rows: tuple[Fraction, ...], columns: tuple[Fraction, ...]) -> Expr:
    return table.piece(rows, columns)


def _select_cells(table: Grid, values: Values) -> Selection:
    down = values[table.down.notation]
    rows, columns = table.around(down, values[table.across.notation])
    expression = _piece(table, rows, columns)
    doubt = table.doubt_between_rows if len(rows) > 1 else table.doubt_beyond_rows if down > max(table.cells) else ""
    return Selection(
        expression,
        value_of(expression, values),
        doubts=(doubt,) if doubt else (),
        grid=table,
        cells=tuple(table.cell(row, column) for column in columns for row in rows),
    )


class _Ones(dict[str, Fraction]):
    def __missing__(self, notation: str) -> Fraction:
        return Fraction(1)


def owned_intervals(table: Bands) -> tuple[Interval, ...]:
    """The rows' ranges with each shared edge given to the row that is lower there, for generated code.

    Other symbols are taken as 1: which row is lower must not depend on them.
    """
    intervals = list(table.intervals)
    for index in range(len(intervals) - 1):
        left, right = intervals[index : index + 2]
        if left.high is None or left.high != right.low or not (left.includes_high and right.includes_low):
            continue
        sides = [row.then for row in table.rows[index : index + 2]]
        if any(isinstance(side, Bands | Choice | Grid) for side in sides):
            raise DeclarationError("rows that hold tables cannot share an edge. Give the edge to one of them.")
        below, above = (value_of(side, _Ones({table.symbol.notation: left.high})) for side in sides)
        intervals[index] = replace(left, includes_high=below <= above)
        intervals[index + 1] = replace(right, includes_low=below > above)
    return tuple(intervals)
