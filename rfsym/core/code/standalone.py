"""A formula's body as code for people to read, which needs nothing of rfsym: in Python and in JavaScript."""

import json
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar, Self

from rfsym.core.code.printer import identifier
from rfsym.core.code.statements import StatementPrinter
from rfsym.core.interval import Interval
from rfsym.core.symbols import Input, Option
from rfsym.core.tables import Bands, Choice, Grid, Row
from rfsym.units.reader import LARGEST_LEVEL

if TYPE_CHECKING:
    from rfsym.core.formula import Formula

WIDTH = 100
_LEVELS = Interval(Fraction(-LARGEST_LEVEL), Fraction(LARGEST_LEVEL))
# What the printed code uses itself, and the words that JavaScript keeps. Python's are known to `identifier`.
_RESERVED = frozenset(
    """clause floor log10 max min pi sqrt Math arguments case catch const debugger default delete do enum eval export
    extends false function implements instanceof interface let new null package private protected public static super
    switch this throw true typeof var void""".split()  # noqa: SIM905
)


def variable(name: str) -> str:
    """An id, or the name of an input or option, as both languages spell it."""
    return identifier(name, _RESERVED)


def literal(value: object) -> str:
    """Text, or a list of it, as both languages spell it."""
    return json.dumps(value, ensure_ascii=False)


@dataclass(frozen=True)
class PythonPrinter(StatementPrinter):
    grids: Mapping[int, str] = field(default_factory=dict)  # the name of each grid, by the id of its cells

    PI = "pi"
    NO_VALUE = '_require(clause, False, "no row of its table holds")'
    COMMENT: ClassVar[str] = "# "
    CONSTANT: ClassVar[str] = ""

    @classmethod
    def of(cls, formula: "Formula", grids: Mapping[int, str]) -> Self:
        taken = _RESERVED | set(map(variable, formula.input_names))
        variables = {symbol.notation: identifier(symbol.notation, taken) for symbol in formula.symbols}
        return cls(variables, {declared.symbol.notation: declared.interval for declared in formula.inputs}, {}, grids)

    def call(self, function: str, *arguments: str) -> str:
        return f"{self.function(function)}({', '.join(arguments)})"

    def function(self, name: str) -> str:
        return name if name in ("sqrt", "log10", "max", "min") else f"_{name}"

    def all_of(self, conditions: Sequence[str]) -> str:
        return " and ".join(conditions) or "True"

    def is_chosen(self, option: Option, choice: str) -> str:
        return f"{variable(option.name)} == {literal(choice)}"

    def look_up(self, table: Grid) -> str:
        down, across = (self.variables[symbol.notation] for symbol in (table.down, table.across))
        function = "interpolated" if table.interpolates_columns else "look_up"
        return self.call(function, self.grids[id(table.cells)], down, across)

    def remarks(self, row: Row) -> list[str]:
        texts = filter(None, (row.label, row.doubt and f"Unconfirmed: {row.doubt}"))
        return [self.COMMENT + line for text in texts for line in textwrap.wrap(text, WIDTH - 20)]

    def declaration(self, name: str) -> list[str]:
        """What must come before a variable is set in the rows of a table."""
        return []

    def _statement(self, start: str, function: str, *arguments: str) -> list[str]:
        line = start + self.call(function, *arguments) + self.END
        if len(self.INDENT + line) <= WIDTH:
            return [line]
        lines = [", ".join(arguments)]
        if len(2 * self.INDENT + lines[0]) > WIDTH:
            lines = [f"{argument}," for argument in arguments]
        return [f"{start}{self.function(function)}(", *(self.INDENT + line for line in lines), f"){self.END}"]

    def _checked(self, declared: Input) -> list[str]:
        symbol, name = declared.symbol, variable(declared.name)
        span = declared.interval & _LEVELS if symbol.unit.decibels else declared.interval
        conditions = replace(self, variables={symbol.notation: name}).within(symbol.notation, span)
        words = literal(span.words(symbol.unit.suffix))
        start = f"{self.CONSTANT}{self.variables[symbol.notation]} = "
        return self._statement(start, "checked", "clause", literal(declared.name), name, self.all_of(conditions), words)

    def body(self, formula: "Formula") -> Iterator[str]:
        """The checks, then the steps."""
        if formula.input_names or formula.requires:
            yield f"{self.CONSTANT}clause = {literal(formula.source.citation)}{self.END}"
        for declared in formula.inputs:
            yield from self._checked(declared)
        for option in formula.options:
            yield from self._statement(
                "", "chosen", literal(option.name), variable(option.name), literal(option.choices)
            )
        for needed in formula.requires:
            yield from self._statement("", "require", "clause", self.requirement(needed), literal(needed.reason))
        for symbol, defined in formula.steps:
            name, table = self.variables[symbol.notation], isinstance(defined, Bands | Choice)
            yield self.COMMENT + symbol.meaning + (f", in {symbol.unit}" if symbol.unit.suffix else "")
            if symbol is formula.result:
                yield from self.statements("return ", defined)
            else:
                yield from self.declaration(name) if table else []
                yield from self.statements(f"{'' if table else self.CONSTANT}{name} = ", defined)


@dataclass(frozen=True)
class JavaScriptPrinter(PythonPrinter):
    PI = "Math.PI"
    NO_VALUE = '_require(clause, false, "no row of its table holds")'
    COMMENT = "// "
    CONSTANT = "const "
    IF = "if ({}) {{"
    ELSE_IF = "}} else if ({}) {{"
    ELSE = "} else {"
    END_IF = ("}",)
    END = ";"
    INDENT = "  "

    def function(self, name: str) -> str:
        own = super().function(name)
        return own if own.startswith("_") else f"Math.{name}"

    def conditional(self, condition: str, then: str, otherwise: str) -> str:
        return f"({condition} ? {then} : {otherwise})"

    def any_of(self, conditions: Sequence[str]) -> str:
        return " || ".join(conditions)

    def all_of(self, conditions: Sequence[str]) -> str:
        return " && ".join(conditions) or "true"

    def is_chosen(self, option: Option, choice: str) -> str:
        return f"{variable(option.name)} === {literal(choice)}"

    def declaration(self, name: str) -> list[str]:
        return [f"let {name};"]
