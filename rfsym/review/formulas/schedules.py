"""The catalogue's limits by frequency, as the regulations print them: a schedule for each document and tier."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property

from rfsym.core import Formula, Symbol
from rfsym.review.formulas import tree
from rfsym.review.formulas.pieces import Piece, all_pieces
from rfsym.review.formulas.tree import Call, Number
from rfsym.review.formulas.vocabulary import converted
from rfsym.units import UNITS

ORDER = ("electric field", "magnetic field", "flux density", "power density", "power", "time")
"""The dimensions of a table's columns, from left to right."""


@dataclass(frozen=True, eq=False)
class Column:
    formula: Formula
    frequency: Symbol
    pieces: tuple[Piece, ...]

    @property
    def dimension(self) -> str:
        return self.formula.result.unit.dimension

    @cached_property
    def spans(self) -> Mapping[Piece, tuple[float, ...]]:
        """In MHz."""
        unit, notation = self.frequency.unit, self.frequency.notation
        return {
            piece: tuple(round(converted(end, unit, UNITS["MHz"]), 9) for end in piece.ranges[notation])
            for piece in self.pieces
        }

    def piece(self, megahertz: float) -> Piece | None:
        return next((piece for piece, (low, high) in self.spans.items() if low <= megahertz <= high), None)

    def value(self, megahertz: float, distance: float) -> float:
        """In the result's unit, with the distance in the formula's own. NaN outside its range."""
        piece = self.piece(megahertz)
        if piece is None:
            return math.nan
        values = {symbol.notation: distance for symbol in piece.inputs}
        return piece.evaluate(
            {**values, self.frequency.notation: converted(megahertz, UNITS["MHz"], self.frequency.unit)}
        )


@dataclass(frozen=True, eq=False)
class Schedule:
    document: str
    tier: str
    """Empty if the document's limits have no tiers."""
    columns: tuple[Column, ...]

    @cached_property
    def edges(self) -> frozenset[float]:
        """In MHz."""
        return frozenset(end for column in self.columns for span in column.spans.values() for end in span)


@cache
def schedules() -> tuple[Schedule, ...]:
    by_formula: dict[Formula, list[Piece]] = {}
    for piece in all_pieces():
        formula = piece.formula
        if isinstance(formula, Formula) and piece.is_limit and len(formula.steps) == 1 and piece.final:
            by_tier = set(formula.input_names) <= {"frequency", "distance", "tier"}
            if by_tier and "frequency" in formula.input_names and piece.result.unit.dimension in ORDER:
                by_formula.setdefault(formula, []).append(piece)
    tiers: dict[str, dict[str, None]] = {}
    for formula, pieces in by_formula.items():
        tiers.setdefault(formula.source.document, {}).update(
            {each.options["tier"]: None for each in pieces if each.options}
        )
    return tuple(
        Schedule(
            document,
            tier,
            tuple(
                Column(
                    formula,
                    formula.input("frequency").symbol,
                    tuple(each for each in pieces if each.options.get("tier", tier) == tier),
                )
                for formula, pieces in by_formula.items()
                if formula.source.document == document
            ),
        )
        for document, names in tiers.items()
        for tier in names or [""]
    )


@cache
def exponents() -> frozenset[float]:
    """Those that the schedules use, by which one that has lost its height is told from the next cell."""
    trees = (piece.tree for each in schedules() for column in each.columns for piece in column.pieces)
    powers = (node for each in trees for _, node in tree.walk(each) if isinstance(node, Call) and node.function == "^")
    return frozenset(node.arguments[1].value for node in powers if isinstance(node.arguments[1], Number))
