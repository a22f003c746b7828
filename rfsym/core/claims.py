"""What a declaration claims about its formula. `rfsym verify` proves each claim."""

from dataclasses import dataclass

from rfsym.core.expression import Term
from rfsym.core.symbols import Symbol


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
