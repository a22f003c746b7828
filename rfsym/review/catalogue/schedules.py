"""The catalogue's limits as the regulations print them: by frequency for each document and tier, or in a grid."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product

from rfsym.core import Formula
from rfsym.errors import RfsymError
from rfsym.review.catalogue import tree
from rfsym.review.catalogue.pieces import Piece, all_pieces
from rfsym.review.lexicon.units import converted
from rfsym.rules import catalogue, symbols
from rfsym.units import UNITS, Unit

ORDER = ("electric field", "magnetic field", "flux density", "power density", "power", "time")
"""The dimensions of a table's columns, from left to right."""
MHZ, MM, MW = UNITS["MHz"], UNITS["mm"], UNITS["mW"]
NUDGE = 1e-6
_FREQUENCY, _DISTANCE, _TIER = symbols.f.name, symbols.d.name, symbols.tier.name


@dataclass(frozen=True, eq=False)
class Band:
    """One cell of a regulation's table."""

    formula: Formula
    piece: Piece

    @cached_property
    def frequency_unit(self) -> Unit:
        return self.formula.input(_FREQUENCY).symbol.unit

    @cached_property
    def span(self) -> tuple[float, ...]:
        """In MHz."""
        ends = self.piece.ranges[self.formula.input(_FREQUENCY).symbol.notation]
        return tuple(round(converted(end, self.frequency_unit, MHZ), 9) for end in ends)

    def holds_at(self, megahertz: float) -> bool:
        return self.span[0] <= megahertz <= self.span[1]

    def value(self, megahertz: float, distance: float) -> float:
        """In the result's unit, with the distance in the formula's own."""
        frequency = converted(megahertz, MHZ, self.frequency_unit)
        inputs = self.piece.inputs
        return self.piece.evaluate({s.notation: frequency if s.name == _FREQUENCY else distance for s in inputs})


@dataclass(frozen=True, eq=False)
class Schedule:
    document: str
    tier: str
    """Empty if the document's limits have no tiers."""
    bands: tuple[Band, ...]

    @cached_property
    def edges(self) -> frozenset[float]:
        """In MHz."""
        return frozenset(end for band in self.bands for end in band.span)

    def at(self, megahertz: float) -> list[Band]:
        """One for each column."""
        return list({band.formula: band for band in reversed(self.bands) if band.holds_at(megahertz)}.values())[::-1]


@cache
def schedules() -> tuple[Schedule, ...]:
    by_document: dict[str, list[Band]] = {}
    for piece in all_pieces():
        formula = piece.formula
        if isinstance(formula, Formula) and piece.is_limit and len(formula.steps) == 1 and piece.is_final:
            is_by_frequency = {_FREQUENCY} <= set(formula.input_names) <= {_FREQUENCY, _DISTANCE, _TIER}
            if is_by_frequency and piece.result.unit.dimension in ORDER:
                by_document.setdefault(formula.source.document, []).append(Band(formula, piece))
    return tuple(
        Schedule(document, tier, tuple(band for band in bands if band.piece.options.get(_TIER, tier) == tier))
        for document, bands in by_document.items()
        for tier in dict.fromkeys(band.piece.options[_TIER] for band in bands if band.piece.options) or [""]
    )


@cache
def exponents() -> frozenset[float]:
    """Those that the schedules use, by which one that has lost its height is told from the next cell."""
    nodes = (node for schedule in schedules() for band in schedule.bands for _, node in tree.walk(band.piece.tree))
    powers = (power for node in nodes for power in tree.arguments_of(node, "^")[1:])
    return frozenset(power.value for power in powers if isinstance(power, tree.Literal))


@dataclass(frozen=True, eq=False)
class GridRule:
    """A threshold by frequency and distance, with one choice of its options. It counts in MHz, mm and mW."""

    formula: Formula
    options: Mapping[str, str]

    @cached_property
    def _evaluate(self) -> Callable[[float, float], float]:
        return self.formula.evaluator(frequency=MHZ.name, distance=MM.name, to=MW.name, **self.options)

    @cached_property
    def _reach(self) -> list[float]:
        inputs = ((self.formula.input(_FREQUENCY), MHZ), (self.formula.input(_DISTANCE), MM))
        intervals = (declared.interval.scaled(declared.symbol.unit.scale / unit.scale) for declared, unit in inputs)
        return [float(end) for interval in intervals for end in (interval.low or 0, interval.high or math.inf)]

    def values(self, frequency: float, distance: float) -> Iterator[float]:
        """Just on either side of the point, since a cell on a table's edge may belong to either step."""
        lowest, highest, nearest, furthest = self._reach
        for down, across in product((1 + NUDGE, 1 - NUDGE), repeat=2):
            if lowest < frequency * down < highest and nearest < distance * across < furthest:
                try:
                    yield self._evaluate(frequency * down, distance * across)
                except RfsymError:
                    continue

    def is_confirmed_at(self, frequency: float, distance: float) -> bool:
        try:
            trace = self.formula.trace(frequency=f"{frequency:f} MHz", distance=f"{distance:f} mm", **self.options)
        except RfsymError:
            return False
        return not trace.doubts


@cache
def grid_rules() -> tuple[GridRule, ...]:
    """The confirmed ones first."""
    rules = (
        GridRule(formula, dict(zip((option.name for option in formula.options), chosen, strict=True)))
        for formula in catalogue.formulas().values()
        if formula.nature == "limit" and formula.result.unit is MW
        if {declared.name for declared in formula.inputs} == {_FREQUENCY, _DISTANCE}
        for chosen in product(*(option.choices for option in formula.options))
    )
    return tuple(sorted(rules, key=lambda rule: rule.formula.source.evidence == "unconfirmed"))
