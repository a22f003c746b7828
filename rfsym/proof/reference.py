"""A second evaluator, in mpmath, to test the others against. It shares no arithmetic and no table look-up with them.

Each value comes with a bound on the error that double precision may make in it, so that the tests of the float
evaluators are tight, and still fair where a formula subtracts nearly equal numbers.
"""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

import mpmath
import sympy

from rfsym.core import Formula, Interval
from rfsym.core.expression import RELATIONS, Constant, Expr, Log10, Nearest
from rfsym.core.tables import Bands, Choice, Definition, Grid, Row
from rfsym.units import Unit

_DIGITS = 100
_TRUSTED_DIGITS = 75


class Estimate(NamedTuple):
    value: Any  # mpmath's float
    error: Any  # in units of a double's precision


@dataclass(frozen=True)
class Expected:
    value: Fraction
    float_error: float  # the most by which an evaluator in doubles may miss it
    rows: tuple[Row, ...]  # that may be taken; at a shared edge where both are equal, either


@cache
def _mp() -> Any:
    context = mpmath.mp.clone()
    context.dps = _DIGITS
    return context


def _number(value: Fraction) -> Estimate:
    number = _mp().mpf(value.numerator) / value.denominator
    return Estimate(number, abs(number))


def _fraction(number: Any) -> Fraction:
    return Fraction(_mp().nstr(number, _TRUSTED_DIGITS))


def convert(value: Fraction, source: Unit, target: Unit) -> Fraction:
    factor = source.scale / target.scale
    if source is target or not (source.decibels or target.decibels):
        return value * factor
    linear = _number(value + source.offset).value
    linear = (10 ** (linear / source.decibels) if source.decibels else linear) * _number(factor).value
    if not target.decibels:
        return _fraction(linear)
    return round(_fraction(target.decibels * _mp().log10(linear)) - target.offset, _TRUSTED_DIGITS - 5)


def holds(interval: Interval, value: Fraction) -> bool:
    if value in (interval.low, interval.high):
        return (value != interval.low or interval.includes_low) and (value != interval.high or interval.includes_high)
    return (interval.low is None or interval.low < value) and (interval.high is None or value < interval.high)


def expected(formula: Formula, inputs: Mapping[str, Fraction], options: Mapping[str, str]) -> Expected | None:
    """The result for inputs by notation, each counted in its own unit. None if the formula has to refuse them."""
    if not all(holds(each.interval, inputs[each.symbol.notation]) for each in formula.inputs):
        return None
    # A level in decibels may have come from a linear value, whose last bit is then an absolute error.
    levels = {each.symbol.notation for each in formula.inputs if each.symbol.unit.decibels}
    values = {name: _number(value) for name, value in inputs.items()}
    values |= {name: Estimate(values[name].value, values[name].error + 100) for name in levels}
    for needed in formula.requires:
        sides = [(each, _value(each.left, values), _value(each.right, values)) for each in needed.any_of]
        if not any(RELATIONS[each.relation](_fraction(a.value), _fraction(b.value)) for each, a, b in sides):
            return None
    exact, rows = dict(inputs), []
    for symbol, defined in formula.steps:
        values[symbol.notation], taken = _definition(defined, values, exact, options)
        exact[symbol.notation] = _fraction(values[symbol.notation].value)
        rows += taken
    error = values[formula.result.notation].error
    return Expected(exact[formula.result.notation], float(16 * error * 2.0**-52), tuple(rows))


def _definition(
    defined: Definition, values: Mapping[str, Estimate], exact: Mapping[str, Fraction], options: Mapping[str, str]
) -> tuple[Estimate, list[Row]]:
    if isinstance(defined, Grid):
        return _grid(defined, exact[defined.down.notation], exact[defined.across.notation]), []
    if isinstance(defined, Choice):
        rows = [row for row in defined.rows if row.when == options[defined.option.name]]
    elif isinstance(defined, Bands):
        at = exact[defined.symbol.notation]
        rows = [row for row in defined.rows if isinstance(row.when, Interval) and holds(row.when, at)]
    else:
        return _value(defined, values), []
    if not rows:
        raise AssertionError("no row of the table holds.")
    found = [(row, *_definition(row.then, values, exact, options)) for row in rows]
    lowest = min(estimate for _, estimate, _ in found)
    equal = [(row, inner) for row, estimate, inner in found if _fraction(estimate.value) == _fraction(lowest.value)]
    return lowest, [each for row, inner in equal for each in (row, *inner)]


def _along(nodes: Sequence[Fraction], values: Sequence[Fraction], at: Fraction, linear: bool) -> Fraction:
    index = bisect_right(nodes, at) - 1
    if index < 0 or index == len(nodes) - 1 or not linear:
        return values[max(index, 0)]
    share = (at - nodes[index]) / (nodes[index + 1] - nodes[index])
    return (1 - share) * values[index] + share * values[index + 1]


def _grid(table: Grid, down: Fraction, across: Fraction) -> Estimate:
    by_row = [_along(table.columns, cells, across, table.interpolates_columns) for cells in table.cells.values()]
    largest = max(abs(cell) for cells in table.cells.values() for cell in cells)
    return Estimate(_number(_along(list(table.cells), by_row, down, True)).value, 16 * _number(largest).value)


def _value(node: Expr, values: Mapping[str, Estimate]) -> Estimate:
    mp = _mp()
    if node.is_Symbol:
        return values[node.name]
    if isinstance(node, Constant) or node.is_Rational:
        return _number(Fraction(str(node)))
    if node is sympy.pi:
        return Estimate(+mp.pi, +mp.pi)
    parts = [_value(part, values) for part in node.args]
    if node.is_Add:
        value, error = mp.fsum(each.value for each in parts), mp.fsum(each.error for each in parts)
    elif node.is_Mul:
        a, b = parts
        value, error = a.value * b.value, abs(a.value) * b.error + abs(b.value) * a.error
    elif node.is_Pow:
        value, error = _power(*parts)
    elif isinstance(node, Log10):
        value, error = mp.log10(parts[0].value), parts[0].error / parts[0].value
    elif isinstance(node, Nearest):
        scale = 10 ** parts[1].value
        whole, error = _floor(Estimate(parts[0].value * scale + 0.5, parts[0].error * scale))
        value, error = whole / scale, error / scale
    elif isinstance(node, sympy.floor):
        value, error = _floor(parts[0])
    else:
        value = (max if isinstance(node, sympy.Max) else min)(each.value for each in parts)
        error = max(each.error for each in parts)
    if not isinstance(value, mp.mpf) or not mp.isfinite(value):
        raise AssertionError(f"{node} has no real, finite value.")
    return Estimate(value, error + abs(value))


def _power(base: Estimate, exponent: Estimate) -> Estimate:
    value = base.value**exponent.value
    if not base.value:
        return Estimate(value, (base.error * 2.0**-52) ** exponent.value * 2**52)
    relative = abs(exponent.value / base.value) * base.error + abs(_mp().log(abs(base.value))) * exponent.error
    return Estimate(value, abs(value) * relative)


def _floor(operand: Estimate) -> Estimate:
    """A tie must go up in every evaluator. A hair's breadth beside a tie, doubles may land on either side."""
    exact = _fraction(operand.value)
    beside_a_tie = 0 < abs(exact - round(exact)) <= float(16 * operand.error * 2.0**-52)
    return Estimate(_mp().mpf(exact // 1), _mp().mpf(2**48 + 2**40 if beside_a_tie else 0))
