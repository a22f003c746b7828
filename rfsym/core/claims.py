"""What a declaration claims about its formula. `rfsym verify` proves each claim."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

from rfsym.core.expression import Term
from rfsym.core.symbols import Input, Symbol
from rfsym.errors import DeclarationError, quoted

if TYPE_CHECKING:
    from rfsym.core.formula import Formula

Edge: TypeAlias = int | float | Fraction


class Claim:
    """The base of all claims."""


@dataclass(frozen=True, eq=False)
class Stationary(Claim):
    """Where the result turns round inside a piece, as `symbol` runs. Elsewhere each piece is monotonic.

    `at` is written in the other inputs and in steps that do not depend on `symbol`. It may lie outside the range, or
    have no value, where the result does not turn.
    """

    symbol: Symbol
    at: Term


@dataclass(frozen=True, eq=False)
class Inverse(Claim):
    """The input `symbol` that gives a result, wherever that input lies in the range `on` (by default its whole range).

    `equals` is written in the result, the other inputs and steps that do not depend on `symbol`.
    """

    symbol: Symbol
    equals: Term
    on: str = ""


class Jumps(Claim):
    """The boundaries at which the result jumps as `symbol` rises, each with its size. Elsewhere the two sides agree.

    A size is the change from left to right, to its last digit: "+0.245 %". If it depends on other inputs it is a span,
    "+9.3 % to +500 %", or the exact ratio of right to left as an expression. Several boundaries may share one span.
    `where` and the choices of options, such as `tier="general"`, narrow the claim.
    """

    def __init__(
        self,
        symbol: Symbol,
        sizes: Mapping[Edge | tuple[Edge, ...], str | Term],
        *,
        where: Sequence[Input] = (),
        **options: str,
    ) -> None:
        self.symbol = symbol
        self.sizes = tuple(sizes.items())
        self.where = tuple(where)
        self.options = options


@dataclass(frozen=True, eq=False)
class Equivalent(Claim):
    """Another form of the result: an expression of the inputs and steps, or another formula.

    A formula takes the inputs that have its names, in whatever unit, and the expressions `given` for the rest, counted
    in its own units. The two are equal, or differ by at most `within` ("0.04 %") of the result. `where` narrows inputs.
    """

    form: "Term | Formula"
    given: Mapping[str, Term] = field(default_factory=dict)
    within: str = ""
    where: Sequence[Input] = ()


@dataclass(frozen=True, eq=False)
class Agrees(Claim):
    """The result and another `column` of its table differ by at most `within` ("0.45 %"), wherever both are defined.

    `via` turns the result into that column's quantity: a formula with one input, or an expression of the result.
    """

    column: "Formula"
    via: "Term | Formula"
    within: str


def read_percentage(text: str) -> tuple[Fraction, Fraction]:
    """The share that "+0.245 %" stands for, and half a unit of its last digit."""
    found = re.fullmatch(r"\s*([+-]?[0-9]+(?:\.([0-9]+))?)\s*%\s*", text) if isinstance(text, str) else None
    if not found:
        raise DeclarationError(f'{quoted(text)} is not a percentage. Write it as "0.45 %", "+7.64 %" or "-7.42 %".')
    return Fraction(found[1]) / 100, Fraction(1, 200 * 10 ** len(found[2] or ""))
