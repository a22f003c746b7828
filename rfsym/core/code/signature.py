"""What a generated function takes and gives, and the exact evaluation that it falls back on."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from rfsym.core.symbols import Input, Symbol
from rfsym.errors import RangeError, UnitError, quoted
from rfsym.units import Quantity, Unit, read_unit
from rfsym.units.pint_bridge import exact_number
from rfsym.units.reader import checked

if TYPE_CHECKING:
    from rfsym.core.formula import Formula


@dataclass(frozen=True, eq=False)
class Signature:
    formula: "Formula"
    arguments: tuple[tuple[Input, Unit], ...]  # in the order of the call, each with the unit that it is typed in
    options: Mapping[str, str]
    to: Unit

    @classmethod
    def read(cls, formula: "Formula", units: Mapping[str, object], to: object) -> "Signature":
        """`units` gives a unit for each input, and may give a choice for each option."""
        formula.check_names(units)
        inputs = {declared.name: declared for declared in formula.inputs}
        arguments = tuple(
            (inputs[name], unit_for(formula, name, inputs[name].symbol, unit))
            for name, unit in units.items()
            if name in inputs
        )
        result = formula.result.unit if to is None else unit_for(formula, "to", formula.result, to)
        return cls(formula, arguments, formula.read_options(units), result)

    @property
    def description(self) -> str:
        taken = ", ".join(f"{declared.name} in {unit}" for declared, unit in self.arguments) or "nothing"
        fixed = "".join(f", {name} {choice}" for name, choice in self.options.items())
        formula = self.formula
        return f"{formula.title} ({formula.source.citation}){fixed}. Takes {taken}; gives {self.to}."

    def exactly(self, *numbers: object, index: str = "") -> float:
        """The result by the exact evaluator, or its refusal. Generated code comes here with whatever is in doubt.

        `index` says which element of an array this is.
        """
        formula = self.formula
        try:
            given = {
                declared.name: self._quantity(declared, unit, number)
                for (declared, unit), number in zip(self.arguments, numbers, strict=True)
            }
            result = formula.trace(**given, **self.options).result
            try:
                return as_float(formula, result.magnitude(self.to))
            except UnitError as error:
                raise UnitError(f"{formula.id}: {error}") from None
        except (RangeError, UnitError) as error:
            if not index:
                raise error from None
            cause = str(error).removeprefix(f"{formula.id}: ")
            raise type(error)(f"{formula.id}: at index {index}: {cause}") from None

    def _quantity(self, declared: Input, unit: Unit, number: object) -> Quantity:
        place = f"{self.formula.id}: {declared.name}"
        if isinstance(number, float) and number - number != 0:
            raise self.formula.out_of_range(declared.name, f"{number}{unit.suffix}")
        if getattr(number, "ndim", 0) or isinstance(number, list | tuple):
            raise UnitError(f"{place}: this evaluator takes one number. For arrays, use array_evaluator.")
        if hasattr(number, "units") or not hasattr(number, "__float__"):
            raise UnitError(f"{place}: {quoted(number)} is not a plain number. Give the number of {unit} alone.")
        try:
            return checked(Quantity(exact_number(number), unit))
        except UnitError as error:
            raise RangeError(f"{place}: {error}") from None


def as_float(formula: "Formula", result: Fraction) -> float:
    try:
        return float(result)
    except OverflowError:
        raise RangeError(f"{formula.id}: the result is absurdly large. Check the inputs.") from None


def unit_for(formula: "Formula", name: str, symbol: Symbol, unit: object) -> Unit:
    """The unit that a caller names for a symbol."""
    try:
        if not isinstance(unit, str | Unit):
            raise UnitError(f'{quoted(unit)} is not the name of a unit. Give it as text, such as "{symbol.unit}".')
        return read_unit(str(unit), symbol.unit)
    except UnitError as error:
        raise UnitError(f"{formula.id}: {name}: {error}") from None
