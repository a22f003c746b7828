"""A formula as one Python function of floats. What floats cannot decide, it leaves to the exact evaluator."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Self

from rfsym.core.code.conversions import bounds, converted, threshold
from rfsym.core.code.printer import ATOM, POWER, PRODUCT, SLACK, Code, identifier
from rfsym.core.code.signature import Signature
from rfsym.core.code.statements import StatementPrinter
from rfsym.core.expression import Comparison, Constant, Expr
from rfsym.core.symbols import Symbol
from rfsym.core.tables import Grid
from rfsym.units import Unit

# Two computed sides of a condition that are closer than this share of one are compared exactly.
_MARGIN = 1e-13


@dataclass(frozen=True)
class Argument:
    """An input as the caller typed it."""

    name: str
    symbol: Symbol
    unit: Unit


@dataclass(frozen=True)
class FloatPrinter(StatementPrinter):
    """The functions that its code calls begin with an underscore, and the steps with two. No argument does."""

    arguments: Mapping[str, Argument] = field(default_factory=dict)  # by notation
    names: dict[str, object] = field(default_factory=dict)  # gathers the tables that the code refers to

    PI = repr(math.pi)
    NO_VALUE = "_no_row()"

    @classmethod
    def of(cls, signature: Signature) -> Self:
        arguments = {
            declared.symbol.notation: Argument(identifier(declared.name.lstrip("_")), declared.symbol, unit)
            for declared, unit in signature.arguments
        }
        variables = {symbol.notation: f"__{place}" for place, symbol in enumerate(signature.formula.symbols)}
        variables |= {
            notation: argument.name for notation, argument in arguments.items() if argument.unit is argument.symbol.unit
        }
        ranges = {declared.symbol.notation: declared.interval for declared, _ in signature.arguments}
        return cls(variables, ranges, signature.options, arguments)

    def call(self, function: str, *arguments: str) -> str:
        return f"_{function}({', '.join(arguments)})"

    def number(self, value: Fraction, printed: str) -> str:
        return repr(float(value))

    def power(self, base: Expr, exponent: Expr) -> Code:
        if base.is_Symbol and isinstance(exponent, Constant) and exponent.value == 2:
            return Code(f"{self.expression(base)} * {self.expression(base)}", PRODUCT)
        if isinstance(base, Constant) and base.value > 0:
            return Code(f"{self.expression(base)} ** {self.code(exponent).at_least(ATOM)}", POWER)
        # ** would give a complex number for a negative base.
        return Code(self.call("pow", self.expression(base), self.expression(exponent)))

    def nearest(self, operand: Expr, places: int) -> Code:
        step = Fraction(10) ** -places
        typed = self.arguments.get(operand.name) if operand.is_Symbol else None
        if typed and not (typed.unit.decibels or typed.symbol.unit.decibels):
            number, step = typed.name, step * typed.symbol.unit.scale / typed.unit.scale
        else:
            number = self.call("nudged", self.expression(operand))
        count = self.call("steps", number, f"{step.numerator}.0", f"{step.denominator}.0")
        return Code(f"{count} / {10.0**places!r}", PRODUCT) if places else Code(count)

    def typed(self, notation: str) -> str:
        """The code for a symbol's number in the unit that its edges are converted to."""
        return self.arguments[notation].name if notation in self.arguments else self.variables[notation]

    def edge(self, notation: str, relation: str, edge: Fraction) -> float:
        typed = self.arguments.get(notation)
        return threshold(relation, edge, typed.symbol.unit, typed.unit) if typed else float(edge)

    def compare(self, notation: str, relation: str, edge: Fraction) -> str:
        return f"{self.typed(notation)} {relation} {self.edge(notation, relation, edge)!r}"

    def comparison(self, comparison: Comparison) -> str:
        """Holds only where floats can be sure."""
        left, right = comparison.left, comparison.right
        unconverted = all(side.is_Symbol and self.typed(side.name) == self.expression(side) for side in (left, right))
        if unconverted or (left.is_Symbol and isinstance(right, Constant)):
            return super().comparison(comparison)
        lower, upper = (self.code(side).at_least(PRODUCT) for side in (left, right))
        if ">" in comparison.relation:
            lower, upper = upper, lower
        return f"{upper} - {lower} > {_MARGIN} * _abs({lower})"

    def look_up(self, table: Grid) -> str:
        down, across = table.down.notation, table.across.notation
        # Only the choice of a column can jump, so only that is made on the number as typed.
        starts = [self.edge(across, ">=", column) for column in table.columns[1:]]
        name = f"_grid{len(self.names)}"
        self.names[name] = self.reader(table, starts)
        return f"{name}({self.variables[down]}, {self.variables[across]}, {self.typed(across)})"

    def reader(self, table: Grid, starts: list[float]) -> Callable[[Any, Any, Any], Any]:
        """A function that reads a grid. `starts` are where the second and later columns start."""
        rows, columns = [float(row) for row in table.cells], [float(column) for column in table.columns]
        cells = [[float(line[place]) for line in table.cells.values()] for place in range(len(columns))]

        def read(down: float, across: float, typed: float) -> float:
            column = bisect_right(starts, typed)
            if not table.interpolates_columns:
                return _interpolated(down, rows, cells[column])
            values = [_interpolated(down, rows, column_cells) for column_cells in cells[column : column + 2]]
            return _interpolated(across, columns[column : column + 2], values)

        return read

    def conversions(self) -> Iterator[str]:
        """Statements that count the arguments in their symbols' units."""
        for notation, argument in self.arguments.items():
            if argument.unit is not argument.symbol.unit:
                value = self.converting(argument.name, argument.unit, argument.symbol.unit)
                yield f"{self.variables[notation]} = {value}"

    def converting(self, variable: str, source: Unit, target: Unit) -> str:
        return replace(self, variables={"x": variable}).expression(converted("x", source, target))


def _interpolated(at: float, nodes: list[float], values: list[float]) -> float:
    after = bisect_right(nodes, at)
    if after in (0, len(nodes)):
        return values[-1 if after else 0]
    share = (at - nodes[after - 1]) / (nodes[after] - nodes[after - 1])
    return values[after - 1] + share * (values[after] - values[after - 1])


def _steps(number: float, numerator: float, denominator: float) -> float:
    """The nearest count of steps of numerator/denominator. One division gives the very float that a tie is typed as."""
    below = number * denominator / numerator // 1.0
    return below + (number >= (below + 0.5) * numerator / denominator)


def _nudged(number: float) -> float:
    return number + abs(number) * SLACK


def _no_row() -> float:
    raise ArithmeticError


def float_functions() -> dict[str, object]:
    """What the generated code calls. The rounding is plain arithmetic, which serves arrays too."""
    return {
        "inf": math.inf,
        "_abs": abs,
        "_sqrt": math.sqrt,
        "_log10": math.log10,
        "_pow": math.pow,
        "_max": max,
        "_min": min,
        "_floor": lambda number: _nudged(number) // 1.0,
        "_nudged": _nudged,
        "_steps": _steps,
        "_no_row": _no_row,
        "_doubts": (ArithmeticError, TypeError, ValueError),
    }


def defined_function(signature: Signature, lines: Sequence[str], names: dict[str, Any]) -> Callable[..., Any]:
    """The function `_evaluate` that these lines define. They hold no text but numbers and identifiers."""
    exec(compile("\n".join(lines), f"<rfsym {signature.formula.id}>", "exec"), names)
    function: Callable[..., Any] = names["_evaluate"]
    return function


def float_function(signature: Signature) -> Callable[..., float]:
    printer, formula = FloatPrinter.of(signature), signature.formula
    parameters = ", ".join(argument.name for argument in printer.arguments.values())
    checks = []
    for (declared, unit), argument in zip(signature.arguments, printer.arguments.values(), strict=True):
        low, high = bounds(declared, unit)
        checks.append(f"{argument.name} >= {low!r} and {argument.name} <= {high!r}")
    body = list(printer.conversions())
    body += [f"if not ({printer.requirement(requirement)}): _no_row()" for requirement in formula.requires]
    direct = signature.to is formula.result.unit
    for symbol, defined in formula.steps:
        start = "return " if direct and symbol is formula.result else f"{printer.variables[symbol.notation]} = "
        body += printer.statements(start, defined)
    if not direct:
        result = printer.variables[formula.result.notation]
        body.append(f"return {printer.converting(result, formula.result.unit, signature.to)}")
    lines = [
        f"def _evaluate({parameters}):",
        " try:",
        f"  if {' and '.join(checks) or True}:",
        *(f"   {line}" for line in body),
        " except _doubts:",
        "  pass",
        f" return _exactly({parameters})",
    ]
    return defined_function(signature, lines, float_functions() | printer.names | {"_exactly": signature.exactly})
