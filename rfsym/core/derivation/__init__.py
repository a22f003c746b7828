"""Derivations as data: formulas of the catalogue, and the named moves that lead from them to another form."""

from rfsym.core.derivation.declaration import Derivation
from rfsym.core.derivation.moves import (
    ChangeUnits,
    Compare,
    Put,
    Rearrange,
    Round,
    SolveFor,
    Start,
    Substitute,
    Tabulate,
    ToDecibels,
    unknown,
)
from rfsym.core.summation import over_sources, per_source

__all__ = [
    "ChangeUnits",
    "Compare",
    "Derivation",
    "Put",
    "Rearrange",
    "Round",
    "SolveFor",
    "Start",
    "Substitute",
    "Tabulate",
    "ToDecibels",
    "over_sources",
    "per_source",
    "unknown",
]
