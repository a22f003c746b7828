"""The catalogue as plain data: enough to work every formula out, and to say where it comes from."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from rfsym.core import Formula, Interval, Symbol, Total
from rfsym.core.arithmetic import owned_intervals
from rfsym.core.code.standalone import PythonPrinter, variable
from rfsym.core.tables import Bands, Choice, Definition, Grid, doubts_in
from rfsym.units import UNITS
from rfsym.units.quantity import convertible
from rfsym.version import __version__

FORMAT = 1

Data = dict[str, Any]


def catalogue_data(entries: Sequence[Formula | Total]) -> Data:
    return {
        "format": FORMAT,
        "version": __version__,
        "formulas": [_formula(entry) for entry in entries if isinstance(entry, Formula)],
        "sums": [_sum(entry) for entry in entries if isinstance(entry, Total)],
        "units": unit_data(),
    }


def unit_data() -> dict[str, Data]:
    """A number x is `scale * x` in SI units or, with `decibels`, `scale * 10 ** ((x + offset) / decibels)`."""
    return {
        name: {
            "dimension": unit.dimension,
            "scale": number(unit.scale),
            "decibels": unit.decibels,
            "offset": number(unit.offset),
        }
        for name, unit in UNITS.items()
    }


def number(value: Fraction) -> int | float:
    return int(value) if value.denominator == 1 else float(value)


def unconfirmed_parts(entry: Formula | Total) -> list[str]:
    """What is unconfirmed in some rows only."""
    steps = entry.steps if isinstance(entry, Formula) else ()
    return list(dict.fromkeys(doubt for _, defined in steps for doubt in doubts_in(defined)))


def _entry(entry: Formula | Total) -> Data:
    return {
        "id": entry.id,
        "function": variable(entry.id),
        "title": entry.title,
        "source": entry.source.to_dict(),
        "evidence": entry.source.evidence,
        "unconfirmed_parts": unconfirmed_parts(entry),
        "note": entry.note,
        "result": _symbol(entry.result),
        "text": entry.text(),
        "latex": entry.latex(),
        "fingerprint": entry.fingerprint,
    }


def _sum(total: Total) -> Data:
    return _entry(total) | {"terms": [term.id for term in total.terms], "relation": total.relation or None}


def _formula(formula: Formula) -> Data:
    printer = PythonPrinter.of(formula, {})

    def named(symbol: Symbol) -> Data:
        return _symbol(symbol) | {"variable": printer.variables[symbol.notation]}

    return _entry(formula) | {
        "inputs": [
            named(declared.symbol) | {"range": _range(declared.interval) | {"words": declared.range_words}}
            for declared in formula.inputs
        ],
        "options": [
            {"name": option.name, "meaning": option.meaning, "choices": list(option.choices), "default": option.default}
            for option in formula.options
        ],
        "requires": [
            {"any_of": [printer.comparison(side) for side in requirement.any_of], "reason": requirement.reason}
            for requirement in formula.requires
        ],
        "steps": [named(symbol) | {"definition": _definition(defined, printer)} for symbol, defined in formula.steps],
    }


def _symbol(symbol: Symbol) -> Data:
    return {
        "name": symbol.name,
        "symbol": symbol.notation,
        "meaning": symbol.meaning,
        "unit": symbol.unit.name,
        "units": [name for name, unit in UNITS.items() if convertible(unit, symbol.unit)],
    }


def _range(interval: Interval) -> Data:
    return {
        "low": None if interval.low is None else number(interval.low),
        "high": None if interval.high is None else number(interval.high),
        "includes_low": interval.includes_low and interval.low is not None,
        "includes_high": interval.includes_high and interval.high is not None,
    }


def _definition(defined: Definition, printer: PythonPrinter) -> Data:
    if isinstance(defined, Grid):
        return {
            "kind": "grid",
            "down": printer.variables[defined.down.notation],
            "across": printer.variables[defined.across.notation],
            "rows": list(map(number, defined.cells)),
            "columns": list(map(number, defined.columns)),
            "cells": [list(map(number, cells)) for cells in defined.cells.values()],
            "interpolates_columns": defined.interpolates_columns,
            "unconfirmed_between_rows": defined.doubt_between_rows,
            "unconfirmed_beyond_rows": defined.doubt_beyond_rows,
        }
    conditions: list[Any]
    if isinstance(defined, Bands):
        kind, by = "bands", printer.variables[defined.symbol.notation]
        conditions = list(map(_range, owned_intervals(defined)))
    elif isinstance(defined, Choice):
        kind, by, conditions = "choice", defined.option.name, [row.when for row in defined.rows]
    else:
        return {"kind": "expression", "expression": printer.expression(defined)}
    rows = [
        {"when": when, "then": _definition(row.then, printer), "label": row.label, "unconfirmed": row.doubt}
        for when, row in zip(conditions, defined.rows, strict=True)
    ]
    return {"kind": kind, "by": by, "rows": rows}
