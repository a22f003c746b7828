"""A worked example, and the same calculation as a command and in Python."""

from collections.abc import Iterator, Sequence

from rfsym.core import Total, TotalTrace, Trace
from rfsym.core.notation import LATEX
from rfsym.core.trace import AnyTrace, Binding
from rfsym.documents.model import Block, Code, Equation, Math, Paragraph, Quiet, Text, joined
from rfsym.sphinx.blocks import Listing
from rfsym.sphinx.formula.inputs import terms
from rfsym.units import significant
from rfsym.units.figures import in_full

_ASCII = str.maketrans({"²": "2", "µ": "u", "·": None})  # what every keyboard and every console has
_WIDTH = 72


def worked(trace: AnyTrace) -> Iterator[Block]:
    if isinstance(trace, Trace):
        yield from _lines(trace, "With ")
        return
    for number, term in enumerate(trace.terms, 1):
        yield from _lines(term, f"Source {number}, with ")
    yield Paragraph("Together:", "lead")
    yield equation(trace.working())
    if trace.formula.relation:
        yield Paragraph("The sum passes." if trace.passes else "The sum does not pass.")


def equation(sides: Sequence[str]) -> Equation:
    return Equation((sides[0], *(f"= {side}" for side in sides[1:])))


def _given(binding: Binding) -> Math:
    given, own = binding.given.quantity, binding.quantity
    sides = [LATEX.symbol(binding.symbol.notation), LATEX.number(in_full(given.value), given.unit)]
    return Math(" = ".join(dict.fromkeys([*sides, LATEX.number(in_full(own.value), own.unit)])))


def _lines(trace: Trace, start: str) -> Iterator[Block]:
    given: list[Text] = [*map(_given, trace.inputs), *(f"{name}: {choice}" for name, choice in trace.options)]
    yield Paragraph([start, joined(given, "; "), "."] if given else "It takes no input.", "lead")
    for step in trace.steps:
        if why := [*step.labels, *step.conditions()]:
            yield Paragraph(Quiet(f"{'From the cells' if step.selection.grid else 'For'} {'; '.join(why)}:"), "lead")
        yield equation(trace.working(step))
    for doubt in trace.doubts:
        yield Paragraph(f"Unconfirmed: {doubt.text}.", "note")


def _arguments(trace: Trace) -> dict[str, str]:
    given = {entered.symbol.name: str(entered.given.quantity).translate(_ASCII) for entered in trace.inputs}
    return given | dict(trace.options)


def _command(trace: Trace) -> str:
    words = (f"{name}={text.replace(' ', '')}" for name, text in _arguments(trace).items())
    return " ".join(["rfsym calc", trace.formula.id, *words])


def _call(start: str, trace: Trace) -> str:
    arguments = [f'{name}="{text}"' for name, text in _arguments(trace).items()]
    line = f"{start}({', '.join(arguments)})"
    return (
        line if len(line) <= _WIDTH else "\n".join([f"{start}(", *(f"    {argument}," for argument in arguments), ")"])
    )


def to_copy(trace: AnyTrace) -> Iterator[Block]:
    if isinstance(trace.formula, Total):
        yield Paragraph([Code("rfsym calc"), " works out each term."], "lead")
    yield Listing("\n".join(map(_command, terms(trace))), "shell")
    lines, names = ["import rfsym", ""], ("first", "second") if isinstance(trace, TotalTrace) else ("result",)
    # A call gives a pint Quantity, which is linear. A trace keeps a level in decibels.
    call, end = (".trace", ".result") if trace.symbol.unit.decibels else ("", "")
    for name, term in zip(names, terms(trace), strict=True):
        lines += [f'formula = rfsym.formula("{term.formula.id}")', _call(f"{name} = formula{call}", term) + end]
    lines += ["result = first + second"] if isinstance(trace, TotalTrace) else []
    lines.append(f"print(result)  # {significant(trace.value)}{trace.symbol.unit.suffix}")
    yield Listing("\n".join(lines), "python")
