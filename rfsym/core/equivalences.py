"""The claims that tie a formula to another formula. `rfsym verify` proves them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from rfsym.core.claims import Claim, check_kind, read_percentage
from rfsym.core.expression import Term
from rfsym.core.formula import Formula
from rfsym.core.symbols import Input


@dataclass(frozen=True, eq=False)
class Equivalent(Claim):
    """Another form of the result: an expression of the inputs and steps, or another formula.

    A formula takes the inputs that have its names, in whatever unit, and the expressions `given` for the rest, counted
    in its own units. The two are equal, or differ by at most `within` ("0.04 %") of the result. `where` narrows inputs.
    """

    form: Term | Formula
    given: Mapping[str, Term] = field(default_factory=dict)
    within: str = ""
    where: Sequence[Input] = ()

    def __post_init__(self) -> None:
        check_kind(self.form, Term, Formula)
        for value in self.given.values():
            check_kind(value, Term)
        for narrowed in self.where:
            check_kind(narrowed, Input)
        if self.within:
            read_percentage(self.within)


@dataclass(frozen=True, eq=False)
class Agrees(Claim):
    """The result and another `column` of its table differ by at most `within` ("0.45 %"), wherever both are defined.

    `via` turns the result into that column's quantity: a formula with one input, or an expression of the result.
    """

    column: Formula
    via: Term | Formula
    within: str

    def __post_init__(self) -> None:
        check_kind(self.column, Formula)
        check_kind(self.via, Term, Formula)
        read_percentage(self.within)
