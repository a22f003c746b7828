"""The plots of one formula, around its worked example."""

from collections.abc import Iterator
from itertools import product

from rfsym.core import Formula, Symbol, TotalTrace, Trace
from rfsym.core.tables import Grid
from rfsym.core.trace import AnyTrace, Binding
from rfsym.documents.definition import symbol_of
from rfsym.documents.model import Figure, Text, joined
from rfsym.sphinx.plotting import Sweep, bars, chart, curve, merged, titled
from rfsym.units import Quantity

_REACH = 10  # an input without an end runs from so many times less than the example's to so many times more
_REACH_IN_DECIBELS = 20
_LONGEST_TITLE = 28


def plots(trace: AnyTrace) -> Iterator[Figure]:
    if isinstance(trace, TotalTrace):
        values = {f"Source {number}": float(term.value) for number, term in enumerate(trace.terms, 1)}
        limit = 1 if trace.formula.relation else None
        caption = "The worked example's terms and their sum." + (" The dashed line is its limit." if limit else "")
        yield bars(
            values | {"Sum": float(trace.value)}, titled(trace.symbol.meaning, trace.symbol.unit), caption, limit
        )
    elif not trace.inputs:
        values = {
            name or "Always": float(trace.formula.trace(**options).value) for name, options in _choices(trace.formula)
        }
        yield bars(values, titled(_words(trace.symbol), trace.symbol.unit), "It depends on no quantity.")
    else:
        usual = [entered for entered in trace.inputs if entered.symbol.name in ("frequency", "distance")]
        yield from (_against(trace, entered) for entered in usual or trace.inputs[:1])


def _words(symbol: Symbol) -> str:
    """Short enough for an axis."""
    meaning = symbol.meaning.split(";")[0]
    return meaning if len(meaning) <= _LONGEST_TITLE else symbol.notation.replace("_", " ")


def _choices(formula: Formula) -> list[tuple[str, dict[str, str]]]:
    names = [option.name for option in formula.options]
    combined = product(*(option.choices for option in formula.options))
    return [(", ".join(choices), dict(zip(names, choices, strict=True))) for choices in combined]


def _sweep(formula: Formula, binding: Binding) -> Sweep:
    symbol, interval, at = binding.symbol, formula.input(binding.symbol.name).interval, float(binding.value)
    if symbol.unit.decibels:
        low, high = at - _REACH_IN_DECIBELS, at + _REACH_IN_DECIBELS
    else:
        edges = [float(edge) for edge in formula.breakpoints(symbol.name)]
        low, high = min([at / _REACH, *(edge / 2 for edge in edges)]), max([at * _REACH, *(edge * 2 for edge in edges)])
    if interval.low is not None and (interval.low > 0 or symbol.unit.decibels):
        low = float(interval.low)
    for _, table in formula.steps:
        if isinstance(table, Grid) and table.down.name == symbol.name:
            low = max(low, float(min(table.cells)) / 3)  # the first row holds for all below it
    if interval.high is not None and (interval.low is None or interval.low >= 0):
        high = float(interval.high)
    return Sweep(symbol.name, symbol.unit, low, high, _words(symbol))


def _against(trace: Trace, binding: Binding) -> Figure:
    formula, sweep = trace.formula, _sweep(trace.formula, binding)
    fixed: dict[str, Quantity | str] = {entered.symbol.name: entered.given.quantity for entered in trace.inputs}
    curves = merged(
        curve(name, formula, sweep, fixed | options, trace.symbol.unit) for name, options in _choices(formula)
    )
    others: list[Text] = [[symbol_of(e.symbol), f" = {e.given.quantity}"] for e in trace.inputs if e is not binding]
    caption: list[Text] = [
        [symbol_of(trace.symbol), " against ", symbol_of(binding.symbol)],
        [", with ", joined(others)] if others else "",
        ". The dot is the worked example.",
    ]
    marked = float(binding.value), float(trace.value)
    return chart(curves, sweep, _words(trace.symbol), trace.symbol.unit, caption, marked)
