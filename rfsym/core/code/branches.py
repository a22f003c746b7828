"""A table by ranges as a chain of tests, each against one edge."""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from rfsym.core.arithmetic import owned_intervals
from rfsym.core.interval import Interval
from rfsym.core.tables import Bands, Row
from rfsym.errors import DeclarationError


class Branch(NamedTuple):
    """Taken if no earlier branch was, and the table's symbol is `relation` `edge`."""

    relation: str  # "<" or "<="
    edge: Fraction | None  # None in the last branch, which takes all that is left
    row: Row | None  # None where the table has a gap


@lru_cache(maxsize=1024)
def branches(table: Bands, within: Interval) -> tuple[Branch, ...]:
    """The branches, in rising order, for a symbol that is known to lie `within` a range."""
    found: list[Branch] = []
    rest = within
    for interval, row in zip(owned_intervals(table), table.rows, strict=True):
        span = interval & within
        if not span:
            continue
        if (found and found[-1].edge is None) or span & rest != span:
            raise DeclarationError(f"the rows by {table.symbol.name} overlap, or are not in rising order.")
        if span.low is not None and rest & Interval(None, span.low, True, not span.includes_low):
            found.append(Branch("<" if span.includes_low else "<=", span.low, None))
        rest = within & Interval(span.high, None, not span.includes_high)
        found.append(Branch("<=" if span.includes_high else "<", span.high if rest else None, row))
    if not found or found[-1].edge is not None:
        found.append(Branch("<", None, None))
    return tuple(found)
