"""The moves of a derivation, as they are declared. Declaring one computes nothing.

`says` is the step's sentence; in it `$P_th$` prints a symbol. `gives` is the right side in the form in which it shall
be printed. It may hold one new `unknown`, whose value rfsym computes, and those that earlier steps found.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, fields
from types import MappingProxyType
from typing import Any, ClassVar

import sympy

from rfsym.core.expression import Operand, Term
from rfsym.core.formula import Formula
from rfsym.core.symbols import Option, Symbol
from rfsym.core.total import Total
from rfsym.errors import DeclarationError, quoted
from rfsym.units.figures import Direction

# For a symbol, a range as `Interval.read` takes it, counted in that symbol's unit. For an option, a choice.
Where = Mapping[Symbol | Option, str]


class Unknown(sympy.Symbol):  # type: ignore[misc]
    """The name of a constant that is computed."""


def unknown(notation: str) -> Term:
    """A constant whose value rfsym computes, at the first step whose `gives` holds it."""
    return Term(Unknown(notation))


@dataclass(frozen=True, eq=False)
class Move:
    name: ClassVar[str]
    says: str

    def __post_init__(self) -> None:
        for argument in fields(self):
            kinds, wanted = _ARGUMENTS.get(argument.name, (object, ""))
            value = getattr(self, argument.name)
            if argument.name in _MAPPINGS and not isinstance(value, Mapping):
                raise DeclarationError(f"{type(self).__name__}: `{argument.name}` is a dictionary by {wanted}.")
            for part in value if argument.name in _MAPPINGS else (value,):
                if not isinstance(part, kinds):
                    raise DeclarationError(
                        f"{type(self).__name__}: `{argument.name}` takes {wanted}, not {quoted(part)}."
                    )

    @property
    def premises(self) -> tuple["Move", ...]:
        """The earlier moves whose equations this one uses."""
        return ()

    @property
    def cites(self) -> tuple[Formula | Total, ...]:
        return ()


@dataclass(frozen=True, eq=False)
class Start(Move):
    """Takes one step of a formula, by default its last. `where` chooses a row, and `writing` renames symbols.

    A sum is taken with its one kind of term, and each of that term's symbols `per_source`.
    """

    name = "start"
    formula: Formula | Total
    _: KW_ONLY
    step: Symbol | None = None
    where: Where = field(default_factory=dict)
    writing: Mapping[Symbol, Symbol] = field(default_factory=dict)

    @property
    def cites(self) -> tuple[Formula | Total, ...]:
        return (self.formula,)


@dataclass(frozen=True, eq=False)
class Onward(Move):
    """A move that goes on from the equation of an earlier one."""

    of: Move

    @property
    def premises(self) -> tuple[Move, ...]:
        return (self.of,)


@dataclass(frozen=True, eq=False)
class Rewrite(Onward):
    """A move that makes one equation from another."""

    _: KW_ONLY
    gives: Operand | None = None


@dataclass(frozen=True, eq=False)
class Substitute(Rewrite):
    """Puts in the right side of each of `using` for its left. With `gives`, it may also do the reverse."""

    name = "substitute"
    using: Move | tuple[Move, ...]

    @property
    def premises(self) -> tuple[Move, ...]:
        return (self.of, self.using) if not isinstance(self.using, tuple) else (self.of, *self.using)


@dataclass(frozen=True, eq=False)
class SolveFor(Rewrite):
    """Makes `symbol` the left side. It needs `gives`: the solution is stated, and then proved."""

    name = "solve for"
    symbol: Symbol


@dataclass(frozen=True, eq=False)
class Rearrange(Rewrite):
    """The same right side in another form, such as with its numbers gathered into one `unknown`."""

    name = "rearrange"


@dataclass(frozen=True, eq=False)
class Put(Rewrite):
    """Takes a special case: each symbol becomes a value, such as "2 cm", or another symbol."""

    name = "put in"
    values: Mapping[Symbol, str | Symbol]


@dataclass(frozen=True, eq=False)
class ChangeUnits(Rewrite):
    """Counts symbols in other linear units."""

    name = "change units"
    units: Mapping[Symbol, str]


@dataclass(frozen=True, eq=False)
class ToDecibels(Rewrite):
    """Counts symbols as levels, such as in dBm."""

    name = "go to decibels"
    units: Mapping[Symbol, str]


@dataclass(frozen=True, eq=False)
class Round(Rewrite):
    """Rounds the size of a computed constant to so many significant figures. Later equations are approximate."""

    name = "round"
    constant: Term
    _: KW_ONLY
    figures: int
    direction: Direction = "nearest"


@dataclass(frozen=True, eq=False)
class Compare(Onward):
    """Claims that two equations for one quantity differ by a constant factor, and by no more than `within`."""

    name = "compare"
    against: Move
    _: KW_ONLY
    within: str = "0 %"

    @property
    def premises(self) -> tuple[Move, ...]:
        return self.of, self.against


@dataclass(frozen=True, eq=False)
class Tabulate(Onward):
    """Puts in each row of the table `using`, and claims that the rows of `published` result.

    Each constant must come out as published, when rounded in `direction` to the figures that it is published with.
    """

    name = "tabulate"
    using: Formula
    published: Formula
    _: KW_ONLY
    where: Where = field(default_factory=dict)
    direction: Direction = "nearest"

    @property
    def cites(self) -> tuple[Formula | Total, ...]:
        return self.using, self.published


_MAPPINGS = frozenset({"where", "writing", "values", "units"})  # of which the keys are checked
_ARGUMENTS: Mapping[str, tuple[Any, str]] = MappingProxyType(
    {
        "says": (str, "a sentence"),
        "formula": (Formula | Total, "a Formula"),
        "published": (Formula, "a Formula"),
        "of": (Move, "an earlier move"),
        "against": (Move, "an earlier move"),
        "using": (Move | tuple | Formula, "an earlier move, or for a table a Formula"),
        "gives": (Term | int | float | None, "an expression of rfsym's symbols"),
        "constant": (Term, "an unknown"),
        "figures": (int, "a whole number"),
        "within": (str, 'a share such as "0.1 %"'),
        "step": (Symbol | None, "a Symbol"),
        "symbol": (Symbol, "a Symbol"),
        "where": (Symbol | Option, "a formula's symbols and options"),
        **dict.fromkeys(("writing", "values", "units"), (Symbol, "symbols")),
    }
)
