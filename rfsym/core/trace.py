"""The record of one calculation. Every number in every output comes from one."""

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

from rfsym.core import layout
from rfsym.core.arithmetic import Selection, value_of
from rfsym.core.expression import Constant
from rfsym.core.notation import LATEX, TEXT, Notation
from rfsym.core.source import Doubt
from rfsym.core.symbols import Symbol
from rfsym.units import Quantity, Unit, significant
from rfsym.units.figures import DIGITS, in_full, rounded

if TYPE_CHECKING:
    from rfsym.core.formula import Formula
    from rfsym.core.total import TotalTrace

_MOST_SHOWN_DIGITS = 45

AnyTrace: TypeAlias = "Trace | TotalTrace"


@dataclass(frozen=True)
class Given:
    """An input, and where it came from."""

    quantity: Quantity
    origin: str = ""  # in words
    key: str = ""  # the key of the device file that it is the value of
    trace: "AnyTrace | None" = None  # the calculation that it is the result of


@dataclass(frozen=True)
class Binding:
    symbol: Symbol
    value: Fraction  # counted in the symbol's unit
    given: Given

    @property
    def quantity(self) -> Quantity:
        return self.symbol.quantity(self.value)


@dataclass(frozen=True)
class Step:
    symbol: Symbol
    selection: Selection

    @property
    def quantity(self) -> Quantity:
        return self.symbol.quantity(self.selection.value)

    def conditions(self, notation: Notation = TEXT) -> list[str]:
        """Why this expression was the one: the rows taken, and the cells of a grid."""
        taken = [layout.condition(condition, notation) for condition in self.selection.conditions]
        if table := self.selection.grid:
            taken += [
                f"{notation.number(in_full(cell.row), table.down.unit)}{notation.words(' and ')}"
                f"{notation.number(in_full(cell.column), table.across.unit)}{notation.words(': ')}"
                f"{notation.number(in_full(cell.value), self.symbol.unit)}"
                for cell in self.selection.cells
            ]
        return taken

    @property
    def labels(self) -> list[str]:
        """The regulation's names for the rows taken."""
        return [condition.row.label for condition in self.selection.conditions if condition.row.label]


@dataclass(frozen=True)
class Trace:
    formula: "Formula"
    inputs: tuple[Binding, ...]
    options: tuple[tuple[str, str], ...]
    steps: tuple[Step, ...]

    @property
    def symbol(self) -> Symbol:
        return self.steps[-1].symbol

    @property
    def value(self) -> Fraction:
        """The result, counted in the unit of its symbol."""
        return self.steps[-1].selection.value

    @property
    def result(self) -> Quantity:
        return self.steps[-1].quantity

    @property
    def quantities(self) -> dict[str, Quantity]:
        """Every input and step, by its notation."""
        return {named.symbol.notation: named.quantity for named in self._named}

    @property
    def _named(self) -> tuple[Binding | Step, ...]:
        return *self.inputs, *self.steps

    def __getitem__(self, name: str) -> Quantity:
        """An input or a step, by its name."""
        return {named.symbol.name: named for named in self._named}[name].quantity

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """What is unconfirmed in this calculation itself, apart from those that gave its inputs."""
        texts = [self.formula.doubt] if self.formula.source.evidence == "unconfirmed" else []
        texts += [text for step in self.steps for text in step.selection.doubts]
        return tuple(Doubt(self.formula.id, text) for text in dict.fromkeys(texts))

    @property
    def earlier(self) -> tuple[AnyTrace, ...]:
        """The calculations that gave this one its inputs."""
        return tuple(declared.given.trace for declared in self.inputs if declared.given.trace)

    def working(self, step: Step, notation: Notation = LATEX, digits: int = DIGITS) -> list[str]:
        """The sides of one line: symbol, formula, the formula with values put in, result. None is repeated.

        The values put in have as many figures as it takes for a calculator to give the printed result.
        """
        expression, known = step.selection.expression, self.quantities
        result = significant(step.selection.value, digits)
        values = {symbol.name: known[symbol.name].value for symbol in expression.free_symbols}
        shown = digits
        while shown < _MOST_SHOWN_DIGITS and not self._redoes(step, values, shown, digits):
            shown += 1

        def substitute(name: str) -> tuple[str, Unit]:
            return significant(values[name], shown), known[name].unit

        sides = [notation.symbol(step.symbol.notation)]
        if not isinstance(expression, Constant):
            sides.append(notation.expression(expression))
            if values and not expression.is_Symbol:
                sides.append(notation.expression(expression, substitute))
        elif Fraction(result) == expression.value and "e" not in expression.text:
            result = expression.text
        return list(dict.fromkeys([*sides, notation.number(result, step.symbol.unit)]))

    @staticmethod
    def _redoes(step: Step, values: dict[str, Fraction], shown: int, digits: int) -> bool:
        printed = {name: Fraction(significant(value, shown)) for name, value in values.items()}
        try:
            redone = value_of(step.selection.expression, printed)
        except ArithmeticError:
            return False
        return rounded(redone, digits) == rounded(step.selection.value, digits)

    def latex(self) -> str:
        lines = []
        for step in self.steps:
            symbol, *sides = self.working(step)
            why = r",\; ".join(step.conditions(LATEX))
            lines.append(f"{symbol} &= {' = '.join(sides)}" + (rf" \qquad ({why})" if why else ""))
        return layout.aligned(lines)

    def _repr_latex_(self) -> str:
        return f"$${self.latex()}$$"

    def __repr__(self) -> str:
        return f"<Trace {self.formula.id}: {self.symbol.notation} = {self.result}>"

    def __str__(self) -> str:
        return "\n".join(" = ".join(self.working(step, TEXT)) for step in self.steps)

    def to_dict(self) -> dict[str, Any]:
        return {
            "formula": self.formula.id,
            "inputs": {
                declared.symbol.name: declared.quantity.to_dict()
                | {
                    "symbol": declared.symbol.notation,
                    "given": str(declared.given.quantity),
                    "origin": declared.given.origin,
                }
                for declared in self.inputs
            },
            "options": dict(self.options),
            "steps": [
                step.quantity.to_dict() | {"symbol": step.symbol.notation, "conditions": step.conditions()}
                for step in self.steps
            ],
            "result": self.result.to_dict(),
            "source": self.formula.source.citation,
            "evidence": "unconfirmed" if self.doubts else self.formula.source.evidence,
            "unconfirmed": [doubt.text for doubt in self.doubts],
        }


def lineage(*last: AnyTrace) -> tuple[AnyTrace, ...]:
    """These calculations and all that fed them, each once, and each after those that it uses."""
    ordered: dict[int, AnyTrace] = {}

    def visit(trace: AnyTrace) -> None:
        if id(trace) not in ordered:
            for earlier in trace.earlier:
                visit(earlier)
            ordered[id(trace)] = trace

    for trace in last:
        visit(trace)
    return tuple(ordered.values())
