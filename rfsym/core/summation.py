"""Σ over any number of sources, as a node of an expression."""

import sympy

from rfsym.core.expression import Operand, Term, term
from rfsym.core.symbols import Symbol

INDEX = "i"


class OverSources(sympy.Function):  # type: ignore[misc]
    """Σ of its argument. A symbol whose last subscript is `INDEX` differs by source; the rest are shared."""

    nargs = 1


def over_sources(operand: Operand) -> Term:
    return Term(OverSources(term(operand).expression))


def per_source(symbol: Symbol) -> Symbol:
    """The symbol for one source of several."""
    return symbol.written(f"{symbol.notation}_{INDEX}")


def is_per_source(notation: str) -> bool:
    return notation.endswith(f"_{INDEX}")
