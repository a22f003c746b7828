"""One calculation, forwards or backwards, on the terminal and as JSON."""

from collections.abc import Iterable
from typing import Any

from rfsym.cli.views.page import WIDTH, Page
from rfsym.core import Doubt, Formula, Trace
from rfsym.core.code.signature import as_float
from rfsym.core.notation import TEXT
from rfsym.core.solutions import DIGITS as SOLUTION_DIGITS
from rfsym.core.solutions import Solutions
from rfsym.core.source import EVIDENCE_WORDS
from rfsym.core.trace import Binding
from rfsym.units import Unit, against, significant

_MOST_WORKINGS = 4
_METHODS = {"inverse": "by the proved inverse", "root-finding": "by root-finding"}


def _standing(formula: Formula, doubts: Iterable[Doubt]) -> dict[str, Any]:
    return {
        "id": formula.id,
        "source": formula.source.to_dict(),
        "unconfirmed": [doubt.text for doubt in doubts],
    }


def calculation_data(trace: Trace, unit: Unit) -> dict[str, Any]:
    value = as_float(trace.formula, trace.result.magnitude(unit))
    return {"value": value, "unit": unit.name, "trace": trace.to_dict()} | _standing(trace.formula, trace.doubts)


def solutions_data(found: Solutions, unit: Unit) -> dict[str, Any]:
    return found.to_dict(unit) | _standing(found.formula, found.doubts)


def show_calculation(trace: Trace, unit: Unit) -> None:
    page, value = Page(), trace.result.magnitude(unit)
    # A ratio is judged against 1, so 1.00004 must not read as 1.000.
    digits = against(value) if unit.name == "1" else significant(value)
    page.prose(f"{trace.symbol.notation} = {digits}{unit.suffix}", style="bold")
    _warnings(page, trace.formula, trace.doubts)
    page.line()
    page.prose(trace.formula.title)
    _working(page, trace)
    _source(page, trace.formula)


def show_solutions(found: Solutions, unit: Unit) -> None:
    page = Page()
    answer, *rest = found.sentences(unit)
    page.prose(answer, style="bold")
    for sentence in rest:
        page.prose(sentence)
    _warnings(page, found.formula, found.doubts)
    workings = [(f"solved {_METHODS[point.method]}", point.trace) for point in found.points]
    workings += [("at a point of the flat stretch", stretch.trace) for stretch in found.stretches]
    for words, trace in workings[:_MOST_WORKINGS]:
        page.line()
        page.prose(f"{found.formula.title}, {words}")
        _working(page, trace, found.symbol.name)
    _source(page, found.formula)


def _warnings(page: Page, formula: Formula, doubts: Iterable[Doubt]) -> None:
    for doubt in doubts:
        page.prose(f"this rests on {doubt.text}.", "Unconfirmed: ", style="yellow")
    if replacement := formula.source.superseded_by:
        page.prose(f"{replacement} has replaced this rule.", "Superseded: ", style="yellow")


def _input(binding: Binding, solved: bool) -> str:
    given, own = binding.given.quantity, binding.quantity
    if solved:
        return f"{binding.symbol.notation} = {significant(own.value, SOLUTION_DIGITS)}{own.unit.suffix}"
    return " = ".join(dict.fromkeys([binding.symbol.notation, str(given), str(own)]))


def _working(page: Page, trace: Trace, solved_for: str = "") -> None:
    rows = [(entered.symbol.name, _input(entered, entered.symbol.name == solved_for)) for entered in trace.inputs]
    rows += trace.options
    width = max((len(name) for name, _ in rows), default=0)
    for name, text in rows:
        page.prose(text, f"  {name:{width}}  ")
    for step in trace.steps:
        page.line()
        symbol, *sides = trace.working(step, TEXT)
        if step.selection.grid:
            # Interpolation in symbols is long, and says no more than it does in numbers.
            sides = sides[-2:]
        line = f"  {' = '.join([symbol, *sides])}"
        if len(line) <= WIDTH:
            page.line(line)
        else:
            for place, side in enumerate(sides):
                page.prose(side, f"  {' ' * len(symbol) if place else symbol} = ")
        conditions = step.conditions()
        cells = len(step.selection.cells)
        rows_taken, cells_taken = conditions[: len(conditions) - cells], conditions[len(conditions) - cells :]
        if rows_taken:
            labels = f" ({', '.join(step.labels)})" if step.labels else ""
            edge = "; two rows share this edge, and the lower is taken" if step.selection.on_shared_edge else ""
            page.prose(", ".join(rows_taken) + labels + edge, "    row:  ", style="dim")
        for cell in cells_taken:
            page.prose(cell, "    cell: ", style="dim")


def _source(page: Page, formula: Formula) -> None:
    source = formula.source
    page.line()
    page.prose(source.citation, "Source:   ")
    page.prose(f"{source.evidence}: {EVIDENCE_WORDS[source.evidence]}", "Evidence: ")
    if formula.note:
        page.prose(formula.note, "Note:     ")
    page.print()
