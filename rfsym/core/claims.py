"""What a declaration claims about its formula. `rfsym verify` proves each claim."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from rfsym.core.expression import Term
from rfsym.core.interval import Interval
from rfsym.core.symbols import Input, Symbol
from rfsym.errors import DeclarationError, quoted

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

    def __post_init__(self) -> None:
        check_kind(self.symbol, Symbol)
        check_kind(self.at, Term)


@dataclass(frozen=True, eq=False)
class Inverse(Claim):
    """The input `symbol` that gives a result, wherever that input lies in the range `on` (by default its whole range).

    `equals` is written in the result, the other inputs and steps that do not depend on `symbol`.
    """

    symbol: Symbol
    equals: Term
    on: str = ""

    def __post_init__(self) -> None:
        check_kind(self.symbol, Symbol)
        check_kind(self.equals, Term)
        if self.on:
            Interval.read(self.on)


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
        check_kind(symbol, Symbol)
        for narrowed in self.where:
            check_kind(narrowed, Input)
        for at, size in self.sizes:
            for edge in at if isinstance(at, tuple) else (at,):
                check_kind(edge, int, float, Fraction)
            if not isinstance(size, Term):
                read_span(size)


def check_kind(value: object, *kinds: type) -> None:
    words = {Term: "an expression or a constant(…)", Input: 'a range, such as d.within("<= 50")', int: "a number"}
    if not isinstance(value, kinds):
        raise DeclarationError(
            f"a claim has {quoted(value)} where it needs {words.get(kinds[0], f'a {kinds[0].__name__}')}."
        )


def read_span(text: str) -> tuple[Interval, Interval]:
    """The least and the greatest change that the size of a jump stands for, each as all that rounds to its digits."""
    first, to, last = str(text).partition(" to ")
    (least, below), (most, above) = read_percentage(first), read_percentage(last if to else first)
    if least > most or least == most == 0:
        raise DeclarationError(f"{quoted(text)} is not the size of a jump. Give more digits, and the lower end first.")
    return Interval(least - below, least + below), Interval(most - above, most + above)


def read_percentage(text: str) -> tuple[Fraction, Fraction]:
    """The share that "+0.245 %" stands for, and half a unit of its last digit."""
    found = re.fullmatch(r"\s*([+-]?[0-9]+(?:\.([0-9]+))?)\s*%\s*", text) if isinstance(text, str) else None
    if not found:
        raise DeclarationError(f'{quoted(text)} is not a percentage. Write it as "0.45 %", "+7.64 %" or "-7.42 %".')
    return Fraction(found[1]) / 100, Fraction(1, 200 * 10 ** len(found[2] or ""))
