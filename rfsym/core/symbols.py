"""The symbols of formulas, and the inputs and options that a formula takes."""

from dataclasses import dataclass
from fractions import Fraction

import sympy

from rfsym.core.expression import Comparison, Term
from rfsym.core.interval import Interval
from rfsym.errors import DeclarationError, RangeError, quoted, suggestion
from rfsym.units import UNITS, Quantity, Unit, read_unit


class Symbol(Term):
    """A quantity in a formula. In expressions it stands for the number that the quantity is in `unit`.

    `notation` is how it is printed, with `_` before a subscript. `name` is what callers call it. `kind` tells apart
    what shares a dimension: conducted power, EIRP and ERP. `role` is what the quantity is under any name, by which the
    checker finds it in a report. It is the name unless given, and the limit of a role `x` has the role `x_limit`.
    """

    def __init__(
        self, notation: str, name: str, unit: str, meaning: str = "", *, kind: str = "", role: str = ""
    ) -> None:
        super().__init__(sympy.Symbol(notation))
        self.notation = notation
        self.name = name
        self.unit: Unit = UNITS.get(unit) or read_unit(unit)
        self.meaning = meaning or name.replace("_", " ")
        self.kind = kind or self.unit.dimension
        self.role = role or name

    def __repr__(self) -> str:
        return f"Symbol({self.notation!r}, {self.name!r}, {self.unit.name!r})"

    def counted_in(self, unit: str) -> "Symbol":
        """The same quantity in another unit."""
        return Symbol(self.notation, self.name, unit, self.meaning, kind=self.kind, role=self.role)

    def written(self, notation: str, name: str = "", meaning: str = "", *, role: str = "") -> "Symbol":
        """The same kind of quantity under another letter, and perhaps another name. Named `limit`, it is the limit."""
        role = role or (f"{self.role}_limit" if name == "limit" and self.name != "limit" else self.role)
        return Symbol(notation, name or self.name, self.unit.name, meaning or self.meaning, kind=self.kind, role=role)

    def within(self, interval: str | Interval) -> "Input":
        """This symbol as an input that is valid in a range, counted in the symbol's unit."""
        return Input(self, Interval.read(interval) if isinstance(interval, str) else interval)

    def quantity(self, value: Fraction) -> Quantity:
        return Quantity(value, self.unit)


@dataclass(frozen=True)
class Input:
    symbol: Symbol
    interval: Interval

    @classmethod
    def of(cls, declared: "Input | Symbol") -> "Input":
        """A bare symbol is valid wherever it is positive, or at any level if it is in decibels."""
        if isinstance(declared, Input):
            return declared
        if not isinstance(declared, Symbol):
            raise DeclarationError(f"{declared!r} is not a Symbol, so it cannot be an input.")
        return declared.within(Interval() if declared.unit.decibels else "> 0")

    @property
    def name(self) -> str:
        return self.symbol.name

    @property
    def range_words(self) -> str:
        return self.interval.words(self.symbol.unit.suffix)


@dataclass(frozen=True)
class Option:
    """An input that is one of a few words. The first is the default."""

    name: str
    choices: tuple[str, ...]
    meaning: str = ""
    aliases: tuple[tuple[str, str], ...] = ()  # other words, each with the choice that it stands for

    @property
    def words(self) -> tuple[str, ...]:
        """The choices, then their aliases."""
        return *self.choices, *(alias for alias, _ in self.aliases)

    @property
    def default(self) -> str:
        return self.choices[0]

    def read(self, choice: object) -> str:
        if not isinstance(choice, str) or choice not in self.words:
            raise RangeError(
                f"{self.name} is {quoted(choice)}, but must be one of {', '.join(self.words)}."
                + suggestion(str(choice), self.words)
            )
        return dict(self.aliases).get(choice, choice)


@dataclass(frozen=True)
class Requirement:
    """A condition between inputs, which holds if any one of its comparisons does."""

    any_of: tuple[Comparison, ...]
    reason: str


def either(*comparisons: Comparison, reason: str) -> Requirement:
    return Requirement(comparisons, reason)


def only_if(comparison: Comparison, *, reason: str) -> Requirement:
    return Requirement((comparison,), reason)
