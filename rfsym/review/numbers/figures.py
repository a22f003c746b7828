"""A printed number, with what its label says of it and where it stands."""

import math
import re
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from rfsym.review.numbers.roles import Role
from rfsym.review.report import Place
from rfsym.units import Unit


class Reading(NamedTuple):
    """One thing that a figure may be."""

    role: Role
    unit: Unit


@dataclass(frozen=True, slots=True)
class Row:
    """The figures of one mode or channel: a table's row, or its column if the table is transposed."""

    table: int
    number: int
    words: str = ""
    """Its cells that hold no figure, after the title of its part of the table."""
    name: str = ""


@dataclass(frozen=True, eq=False, slots=True)
class Figure:
    printed: str
    value: float
    step: float
    """One unit of the last printed digit."""
    place: Place
    order: int
    """Its position among the report's figures."""
    label: str = ""
    readings: tuple[Reading, ...] = ()
    """The likeliest first. None if the label says nothing that the checker knows."""
    unit: Unit | None = None
    """As printed."""
    rows: tuple[Row, ...] = ()
    """None in prose; several for a merged cell."""
    column: tuple[int, ...] | None = None
    """The same for the figures that stand under one heading."""
    top: float | None = None
    """The upper end, if it is a band of frequencies."""
    bound: str = ""
    """The "<" or ">" before it."""
    twin: int | None = None
    """The order of the figure that it repeats in another unit, as in `20 dBm (100 mW)`."""
    marks: frozenset[str] = frozenset()

    @property
    def table(self) -> int | None:
        return self.rows[0].table if self.rows else None

    @property
    def digits(self) -> int:
        """Its significant digits, without the zeros at either end."""
        return len(re.sub(r"\D", "", re.split(r"[eEx×*·]", self.printed)[0]).strip("0"))

    def says(self, pattern: str, *, in_row: bool = False) -> bool:
        """Whether its label matches, or with `in_row` the name of its row."""
        words = f"{self.rows[0].name} {self.label}" if in_row and self.rows else self.label
        return bool(re.search(pattern, words, re.IGNORECASE))


# Marks
OPERAND = "operand"  # a term of written-out arithmetic
WORKED = "worked"  # the result of written-out arithmetic
SENTENCE = "sentence"  # in running text, with no label of its own
PASSING = "passing"  # mentioned in passing, or in a quoted rule: it may explain a figure, but binds none
HEADING = "heading"  # inside a heading, so that it holds for the whole table
GUESSED = "guessed"  # its role was worked out from the numbers, and not read from a label
UNALIGNED = "unaligned"  # in a table that has lost its layout, so that its heading may be another's
IGNORED = "ignored"  # a channel number, a data rate or the like
SPREAD = "spread"  # followed by its tolerance, as in 7±1


@cache
def _factors(unit: Unit) -> tuple[float, float]:
    return float(unit.scale), float(unit.offset)


def linear(value: float, unit: Unit) -> float:
    """The number as a linear quantity in SI units."""
    scale, offset = _factors(unit)
    if not unit.decibels:
        return value * scale
    return scale * math.pow(10, max(-60.0, min(60.0, (value + offset) / unit.decibels)))


def counted(quantity: float, unit: Unit) -> float:
    """The inverse of `linear`."""
    scale, offset = _factors(unit)
    if not unit.decibels:
        return quantity / scale
    return unit.decibels * math.log10(max(quantity, 1e-60) / scale) - offset
