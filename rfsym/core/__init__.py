"""Symbols, formulas, tables, sources and traces: what a declaration is written with."""

from rfsym.core.claims import Inverse, Jumps, Stationary
from rfsym.core.equivalences import Agrees, Equivalent
from rfsym.core.expression import constant, floor, greater, lesser, log10, nearest, pi, sqrt
from rfsym.core.formula import Formula
from rfsym.core.interval import Interval
from rfsym.core.source import Authority, Doubt, Source
from rfsym.core.symbols import Option, Symbol, either, only_if
from rfsym.core.tables import bands, choice, grid, labelled, unconfirmed
from rfsym.core.total import Total, TotalTrace
from rfsym.core.trace import Given, Trace

__all__ = [
    "Agrees",
    "Authority",
    "Doubt",
    "Equivalent",
    "Formula",
    "Given",
    "Interval",
    "Inverse",
    "Jumps",
    "Option",
    "Source",
    "Stationary",
    "Symbol",
    "Total",
    "TotalTrace",
    "Trace",
    "bands",
    "choice",
    "constant",
    "either",
    "floor",
    "greater",
    "grid",
    "labelled",
    "lesser",
    "log10",
    "nearest",
    "only_if",
    "pi",
    "sqrt",
    "unconfirmed",
]
