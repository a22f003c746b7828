"""Formulas for spreadsheet cells, without the leading `=`, in functions that every Excel and LibreOffice has."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Self

from rfsym.core.code.conversions import converted
from rfsym.core.code.printer import ATOM, POWER, Code, Printer
from rfsym.core.expression import Expr
from rfsym.core.symbols import Input, Option
from rfsym.core.tables import Grid
from rfsym.units import Unit

if TYPE_CHECKING:
    from rfsym.core.formula import Formula

_NOISE_PLACES = 12


@dataclass(frozen=True)
class ExcelPrinter(Printer):
    """`variables` holds a cell reference, or anything in brackets, for each notation."""

    option_cells: Mapping[str, str] = field(default_factory=dict)  # by name, for the options that are not fixed

    PI = "PI()"
    NO_VALUE = "NA()"
    SPACE = ""

    @classmethod
    def of(
        cls,
        formula: "Formula",
        cells: Mapping[str, str],
        *,
        options: Mapping[str, str] | None = None,
        option_cells: Mapping[str, str] | None = None,
    ) -> Self:
        """A printer for one use of a formula. Its steps mean something only where `valid` holds."""
        ranges = {declared.symbol.notation: declared.interval for declared in formula.inputs}
        return cls(cells, ranges, options or {}, option_cells or {})

    def call(self, function: str, *arguments: str) -> str:
        if function == "floor":
            return f"INT(ROUND({arguments[0]},{_NOISE_PLACES}))"
        # ROUND takes ties away from zero, which is up for all that the rules round.
        return f"{'ROUND' if function == 'nearest' else function.upper()}({','.join(arguments)})"

    def conditional(self, condition: str, then: str, otherwise: str) -> str:
        return self.call("if", condition, then, otherwise)

    def any_of(self, conditions: Sequence[str]) -> str:
        return conditions[0] if len(conditions) == 1 else self.call("or", *conditions)

    def all_of(self, conditions: Sequence[str]) -> str:
        return conditions[0] if len(conditions) == 1 else self.call("and", *conditions or ["TRUE"])

    def is_chosen(self, option: Option, choice: str) -> str:
        if option.name not in self.option_cells:
            return super().is_chosen(option, choice)
        return f'{self.option_cells[option.name]}="{choice}"'

    def number(self, value: Fraction, printed: str) -> str:
        return super().number(value, printed).upper()

    def power(self, base: Expr, exponent: Expr) -> Code:
        return Code(f"{self.code(base).at_least(ATOM)}^{self.code(exponent).at_least(ATOM)}", POWER)

    def look_up(self, table: Grid) -> str:
        cells = self._array(table.cells.values())
        row, down = self._place(table.down.notation, tuple(table.cells))

        def read(column: str) -> str:
            return f"(INDEX({cells},{row},{column})*(1-{down})+INDEX({cells},{row}+1,{column})*{down})"

        if not table.interpolates_columns:
            across = self.call("max", self.variables[table.across.notation], self.number(table.columns[0], ""))
            return read(f"MATCH({across},{self._array([table.columns])},1)")
        column, across = self._place(table.across.notation, table.columns)
        return f"({read(column)}*(1-{across})+{read(f'{column}+1')}*{across})"

    def _array(self, rows: Iterable[Sequence[Fraction]]) -> str:
        return "{" + ";".join(",".join(self.number(cell, "") for cell in row) for row in rows) + "}"

    def _place(self, notation: str, nodes: Sequence[Fraction]) -> tuple[str, str]:
        """The number of the node at or before a symbol's value, and the share of the way to the next."""
        at = self.call("median", self.number(nodes[0], ""), self.variables[notation], self.number(nodes[-1], ""))
        starts, ends = self._array([nodes[:-1]]), self._array([nodes[1:]])
        start = f"LOOKUP({at},{starts})"
        return f"MATCH({at},{starts},1)", f"({at}-{start})/(LOOKUP({at},{starts},{ends})-{start})"

    def in_range(self, declared: Input) -> str:
        """Whether an input's cell holds a number in its range."""
        notation = declared.symbol.notation
        return self.all_of([self.call("isnumber", self.variables[notation]), *self.within(notation, declared.interval)])

    def valid(self, formula: "Formula") -> str:
        """Whether the inputs are in range, the options known and the requirements met. It is never an error itself."""
        conditions = [self.in_range(declared) for declared in formula.inputs]
        conditions += [
            self.any_of([self.is_chosen(option, choice) for choice in option.choices])
            for option in formula.options
            if option.name not in self.options
        ]
        conditions += [self.requirement(requirement) for requirement in formula.requires]
        return self.call("iferror", self.all_of(conditions), "FALSE") if conditions else "TRUE"

    def result(self, formula: "Formula") -> str:
        """A whole formula in one cell, with its steps written in, and #N/A where it is not valid."""
        printer, text = self, ""
        for symbol, defined in formula.steps:
            text = printer.definition(defined)
            printer = replace(printer, variables={**printer.variables, symbol.notation: f"({text})"})
        return self.conditional(self.valid(formula), text, self.NO_VALUE)


def in_unit(cell: str, source: Unit, target: Unit) -> str:
    """A cell's number in another unit, in brackets if it needs them to stand for a symbol."""
    return cell if source is target else ExcelPrinter({"x": cell}).code(converted("x", source, target)).at_least(ATOM)
