"""A derivation as plain text, as Markdown for Jupyter, as mathematics and as data."""

import re
import textwrap
from typing import TYPE_CHECKING, Any

from rfsym.core import layout
from rfsym.core.derivation.account import Part, account, conditions, constant, equation
from rfsym.core.derivation.steps import Equation, Rounding, Scope, Step
from rfsym.core.notation import LATEX, TEXT
from rfsym.errors import visible
from rfsym.prose import Break, Cell, Heading, Math, Paragraph, Quiet, Run, Strong, Text, plain, runs
from rfsym.prose import Equation as Display

if TYPE_CHECKING:
    from rfsym.core.derivation.declaration import Derivation

FORMAT = 1
_INDENT = " " * 4
_GLUE = "\N{NO-BREAK SPACE}"


def _plain(text: Text | Cell, space: str = " ") -> str:
    """`space` stands for the spaces within mathematics."""
    return "".join(_plain_run(run, space) for run in runs(text.text if isinstance(text, Cell) else text))


def _plain_run(run: Run, space: str) -> str:
    if isinstance(run, Math):
        return run.latex.replace(" ", space)
    return _plain(run.text, space) if isinstance(run, Quiet) else plain(run)


def _wrapped(text: str, width: int, first: str = "", rest: str = "") -> list[str]:
    text = re.sub(r"(?<=\d) (?=%|dB)", _GLUE, text)
    lines = textwrap.wrap(
        text, width, initial_indent=first, subsequent_indent=rest, break_long_words=False, break_on_hyphens=False
    )
    return [line.replace(_GLUE, " ") for line in lines]


def _text_lines(part: Part, width: int) -> list[str]:
    if isinstance(part, Heading):
        return ["", title := _plain(part.text), "-" * len(title)]
    if isinstance(part, Paragraph):
        parts = runs(part.text)
        end = parts.index(Break()) if Break() in parts else len(parts)
        text, aside = _plain(parts[:end], _GLUE), _plain(parts[end + 1 :], _GLUE)
        rest = _INDENT if part.style == "lead" else ""
        return ["", *_wrapped(text.strip(), width, rest=rest), *_wrapped(aside, width, _INDENT, _INDENT)]
    if isinstance(part, Display):
        left, *rights = part.sides
        whole = f"{_INDENT * 2}{' '.join(part.sides)}"
        if len(whole) <= width:
            return [whole]
        return [f"{_INDENT * 2}{' ' * len(left) if index else left} {right}" for index, right in enumerate(rights)]
    cells = [[_plain(cell) for cell in row] for row in (part.heading, *part.rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    rows = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
    indent = _INDENT * (max(map(len, rows)) + len(_INDENT) <= width)
    return ["", *(indent + row for row in rows)]


def plain_text(derivation: "Derivation", width: int) -> str:
    lines = [*_wrapped(derivation.title, width), derivation.id]
    before: Part | None = None
    for part in account(derivation, TEXT):
        new = _text_lines(part, width)
        if isinstance(before, Heading) and not new[0]:
            new = new[1:]
        lines += new
        before = part
    return "\n".join(map(visible, lines))


def _escaped(text: str) -> str:
    # A numeric reference is inert in Markdown and HTML; MathJax needs a dollar sign in an element of its own.
    text = re.sub(r"[\\`*_\[\]<>&#|~]", lambda found: f"&#{ord(found[0])};", visible(text))
    return text.replace("$", "<span>&#36;</span>")


def _marked(text: Text | Cell) -> str:
    return "".join(map(_marked_run, runs(text.text if isinstance(text, Cell) else text)))


def _marked_run(run: Run) -> str:
    if isinstance(run, Math):
        return f"${run.latex}$"
    if isinstance(run, Strong):
        return f"**{_marked(run.text)}**"
    if isinstance(run, Break):
        return "  \n"
    return _escaped(run) if isinstance(run, str) else _marked(run.text)


def _markdown_block(part: Part) -> str:
    if isinstance(part, Heading):
        return f"#### {_marked(part.text)}"
    if isinstance(part, Paragraph):
        return _marked(part.text)
    if isinstance(part, Display):
        return f"$${' '.join(part.sides)}$$"
    heading, *rows = (f"| {' | '.join(map(_marked, row))} |" for row in (part.heading, *part.rows))
    return "\n".join([heading, "|---" * len(part.heading) + "|", *rows])


def markdown(derivation: "Derivation") -> str:
    return "\n\n".join([f"### {_escaped(derivation.title)}", *map(_markdown_block, account(derivation, LATEX))])


def mathematics(derivation: "Derivation") -> str:
    lines = []
    for step in derivation.steps:
        if shown := step.equation:
            counted = (symbol for symbol in shown.symbols if symbol.unit.suffix)
            units = r",\; ".join(f"{LATEX.symbol(symbol.notation)}\\,[{LATEX.unit(symbol.unit)}]" for symbol in counted)
            lines.append(rf"({step.number}) \quad & {equation(shown, LATEX)} && {units}")
        if step.found and not step.found.digits:
            lines.append(f"& {constant(step.found, LATEX)}")
    return layout.aligned(lines) if len(lines) > 1 else lines[0].replace("&&", r"\qquad").replace("&", "")


def _scope(scope: Scope) -> list[str]:
    return [_plain(condition) for condition in conditions(scope, TEXT)]


def _equation(shown: Equation) -> dict[str, Any]:
    return {
        "text": equation(shown, TEXT),
        "latex": equation(shown, LATEX),
        "approximate": shown.approximate,
        "units": {symbol.notation: symbol.unit.name for symbol in shown.symbols},
        "constants": {
            constant.notation: {"value": float(constant.value), "exact": TEXT.expression(constant.definition)}
            for constant in shown.constants
        },
        "conditions": _scope(shown.scope),
    }


def _rounding(rounding: Rounding) -> dict[str, float]:
    return {"exact": float(rounding.exact), "rounded": float(rounding.rounded), "relative_error": float(rounding.error)}


def _step(step: Step) -> dict[str, Any]:
    return {
        "step": step.number,
        "move": step.move.name,
        "says": step.move.says.replace("$", ""),
        "from": [premise.number for premise in step.premises],
        "formulas": [
            {"id": cited.id, "source": cited.source.citation, "evidence": cited.source.evidence}
            for cited in step.move.cites
        ],
        "equation": _equation(step.equation) if step.equation else None,
        "rounding": _rounding(step.rounding) if step.rounding else None,
        "ratio": None if step.ratio is None else float(step.ratio),
        "rows": [
            {"conditions": _scope(row.scope), "limit": TEXT.expression(row.limit)}
            | {"published": TEXT.expression(row.published)}
            | _rounding(row.rounding)
            for row in step.rows
        ],
    }


def record(derivation: "Derivation") -> dict[str, Any]:
    return {
        "format": FORMAT,
        "id": derivation.id,
        "title": derivation.title,
        "summary": derivation.summary.replace("$", ""),
        "cites": list(derivation.cites),
        "explains": list(derivation.explains),
        "results": [step.number for step in derivation.results],
        "steps": [_step(step) for step in derivation.steps],
    }
