"""Hypothesis strategies from a formula's declared ranges. They favour the ends of ranges and the edges of tables."""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction

from hypothesis import strategies as st

from rfsym.core import Formula, Interval
from rfsym.core.symbols import Input
from rfsym.core.tables import Bands, Grid, parts
from rfsym.proof import reference
from rfsym.proof.region import Point, narrowing

_DECADES = 6  # how far values reach towards an end that is missing or zero
_DECIBELS = 100  # the same, for a level


def typed(number: float) -> Fraction:
    """The decimal that a float prints as, which is how every evaluator reads it."""
    return Fraction(repr(number))


def around(edge: Fraction) -> list[Fraction]:
    """The edge as a float, and the floats next to it."""
    if not edge:
        return [typed(each) for each in (-(10.0**-_DECADES), 0.0, 10.0**-_DECADES)]
    at = float(edge)
    return [typed(each) for each in (math.nextafter(at, -math.inf), at, math.nextafter(at, math.inf))]


def edges(formula: Formula, declared: Input) -> list[Fraction]:
    """The ends of an input's range, and every edge of a table that goes by it."""
    found, notation = set(declared.interval.ends), declared.symbol.notation
    for table in (part for _, defined in formula.steps for part in parts(defined)):
        if isinstance(table, Bands) and table.symbol.notation == notation:
            found.update(end for interval in table.intervals for end in interval.ends)
        elif isinstance(table, Grid):
            found.update(table.cells if table.down.notation == notation else ())
            found.update(table.columns if table.across.notation == notation else ())
    return sorted(found)


def _spread(interval: Interval, is_level: bool) -> st.SearchStrategy[Fraction]:
    """Decimals of a few digits: evenly by decades where the range is positive, and evenly elsewhere."""
    reach = Fraction(_DECIBELS if is_level else 10**_DECADES)
    low = interval.low if interval.low is not None else min(interval.high or Fraction(0), Fraction(0)) - reach
    high = interval.high if interval.high is not None else max(low, Fraction(0)) + reach
    by_decades = low >= 0 and high > 0 and not is_level
    start = float(low or min(high, Fraction(1)) / 10**_DECADES) if by_decades else float(low)

    def value(step: int, digits: int) -> Fraction:
        share = (step / 10_000 + 0.5) % 1  # Hypothesis leans to small steps, which should be ordinary values
        number = start * (float(high) / start) ** share if by_decades else start + (float(high) - start) * share
        short = Fraction(f"{number:.{digits}g}")
        return short if short in interval else typed(number)

    return st.builds(value, st.integers(0, 9_999), st.sampled_from([6, 3, 2]))


def values(formula: Formula, declared: Input, interval: Interval) -> st.SearchStrategy[Fraction]:
    found = edges(formula, Input(declared.symbol, interval))
    # An open end at zero is only the sign of a quantity, and nothing happens near it.
    near_edges = [value for edge in found if edge or edge in interval for value in around(edge)]
    favoured = [value for value in near_edges if value in interval]
    spread = _spread(interval, bool(declared.symbol.unit.decibels)).filter(interval.__contains__)
    return st.one_of(spread, st.sampled_from(favoured)) if favoured else spread


def choices(formula: Formula) -> st.SearchStrategy[Mapping[str, str]]:
    return st.fixed_dictionaries({option.name: st.sampled_from(option.choices) for option in formula.options})


def points(formula: Formula, where: Iterable[Input] = ()) -> st.SearchStrategy[Point]:
    """Inputs by notation, each in its own unit and in its range. They may still miss a requirement."""
    narrowed = narrowing(formula, where)
    intervals = {each: each.interval & narrowed.get(each.symbol.notation, Interval()) for each in formula.inputs}
    if not all(intervals.values()):
        return st.nothing()
    return st.fixed_dictionaries({each.symbol.notation: values(formula, each, intervals[each]) for each in intervals})


def arguments(formula: Formula) -> st.SearchStrategy[dict[str, str]]:
    """Valid keyword arguments for the formula and for its `trace`, as text with units."""

    def written(drawn: tuple[Point, Mapping[str, str]]) -> dict[str, str]:
        at, options = drawn
        symbols = (each.symbol for each in formula.inputs)
        return {symbol.name: as_text(at[symbol.notation], symbol.unit.name) for symbol in symbols} | dict(options)

    valid = st.tuples(points(formula), choices(formula)).filter(lambda drawn: reference.expected(formula, *drawn))
    return valid.map(written)


def as_text(value: Fraction, unit: str) -> str:
    return repr(float(value)) + ("" if unit == "1" else f" {unit}")
