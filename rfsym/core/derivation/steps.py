"""What the moves of a derivation come to. `rfsym.proof.derivations` checks this data, and trusts none of it."""

from dataclasses import dataclass
from fractions import Fraction

from rfsym.core.derivation.moves import Move
from rfsym.core.expression import Expr
from rfsym.core.symbols import Input, Symbol
from rfsym.errors import DeclarationError


@dataclass(frozen=True)
class Exact:
    """A constant that was computed."""

    notation: str
    definition: Expr  # in numbers alone
    value: Fraction
    digits: str = ""  # if it is a short decimal, which is then printed in place of its name


@dataclass(frozen=True)
class Scope:
    """Where an equation holds."""

    ranges: tuple[Input, ...] = ()
    options: tuple[tuple[str, str], ...] = ()

    def range_of(self, notation: str) -> Input | None:
        return next((declared for declared in self.ranges if declared.symbol.notation == notation), None)


@dataclass(frozen=True)
class Equation:
    """Each symbol stands for the number that its quantity is in the symbol's unit."""

    left: Symbol
    right: Expr
    symbols: tuple[Symbol, ...]  # the left side, then those of the right
    constants: tuple[Exact, ...] = ()
    scope: Scope = Scope()
    approximate: bool = False  # it rests on a rounded constant

    def symbol(self, notation: str) -> Symbol:
        for symbol in self.symbols:
            if symbol.notation == notation:
                return symbol
        known = ", ".join(symbol.notation for symbol in self.symbols)
        raise DeclarationError(f"the equation has no symbol {notation}. It has {known}.")

    def constant(self, notation: str) -> Exact:
        for constant in self.constants:
            if constant.notation == notation:
                return constant
        raise DeclarationError(f"the equation has no constant {notation}. Give it one with Rearrange and an unknown.")


@dataclass(frozen=True)
class Rounding:
    exact: Fraction
    rounded: Fraction

    @property
    def error(self) -> Fraction:
        """Relative to the exact value."""
        return self.rounded / self.exact - 1


@dataclass(frozen=True)
class TableRow:
    scope: Scope
    limit: Expr  # what was put in
    published: Expr
    rounding: Rounding


@dataclass(frozen=True)
class Step:
    number: int
    move: Move
    premises: tuple["Step", ...] = ()
    equation: Equation | None = None  # a comparison and a table have none
    working: Equation | None = None  # the same before it was given its printed form
    found: Exact | None = None  # the constant that this step computes
    rounding: Rounding | None = None
    # Of the linear quantity on the left: after rounding over before, or the first of a comparison over the second.
    ratio: Fraction | None = None
    rows: tuple[TableRow, ...] = ()

    @property
    def given(self) -> tuple[Equation, ...]:
        """The equations of the premises."""
        return tuple(premise.equation for premise in self.premises if premise.equation)
