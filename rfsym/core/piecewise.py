"""A step's definition as one expression in sympy's own nodes, for those who take a formula into sympy."""

import sympy

from rfsym.core.arithmetic import owned_intervals
from rfsym.core.expression import Expr, plain
from rfsym.core.interval import Interval
from rfsym.core.tables import Bands, Choice, Definition, Grid


def piecewise(defined: Definition, inlined: dict[Expr, Expr]) -> Expr:
    if isinstance(defined, Grid):
        defined = defined.bands
    if isinstance(defined, Choice):
        option = sympy.Symbol(defined.option.name)
        conditions = [sympy.Eq(option, sympy.Symbol(str(row.when))) for row in defined.rows]
    elif isinstance(defined, Bands):
        variable = plain(defined.symbol.expression, inlined)
        conditions = [_within(variable, interval) for interval in owned_intervals(defined)]
    else:
        return plain(defined, inlined)
    values = [piecewise(row.then, inlined) for row in defined.rows]
    return sympy.Piecewise(*zip(values, conditions, strict=True), evaluate=False)


def _within(variable: Expr, interval: Interval) -> Expr:
    sides = []
    if interval.low is not None:
        sides.append((sympy.Ge if interval.includes_low else sympy.Gt)(variable, sympy.Rational(interval.low)))
    if interval.high is not None:
        sides.append((sympy.Le if interval.includes_high else sympy.Lt)(variable, sympy.Rational(interval.high)))
    return sympy.And(*sides)
