"""A derivation as plain text, as Markdown for Jupyter, as mathematics and as data."""

import re
import textwrap
from typing import TYPE_CHECKING, Any

from rfsym.core import layout
from rfsym.core.derivation.account import (
    Display,
    Heading,
    Id,
    Math,
    Part,
    Passage,
    Runs,
    account,
    conditions,
    constant,
    equation,
)
from rfsym.core.derivation.steps import Equation, Rounding, Scope, Step
from rfsym.core.notation import LATEX, TEXT
from rfsym.errors import visible

if TYPE_CHECKING:
    from rfsym.core.derivation.declaration import Derivation

FORMAT = 1
_INDENT = " " * 4
_GLUE = "\N{NO-BREAK SPACE}"


def _plain(runs: Runs, space: str = " ") -> str:
    return "".join(
        run.source.replace(" ", space) if isinstance(run, Math) else run.id if isinstance(run, Id) else run
        for run in runs
    )


def _wrapped(text: str, width: int, first: str = "", rest: str = "") -> list[str]:
    text = re.sub(r"(?<=\d) (?=%|dB)", _GLUE, text)
    lines = textwrap.wrap(
        text, width, initial_indent=first, subsequent_indent=rest, break_long_words=False, break_on_hyphens=False
    )
    return [line.replace(_GLUE, " ") for line in lines]


def _text_lines(part: Part, width: int) -> list[str]:
    if isinstance(part, Heading):
        return ["", part.text, "-" * len(part.text)]
    if isinstance(part, Passage):
        text = f"{part.lead} {_plain(part.runs, _GLUE)}".strip()
        aside = _wrapped(_plain(part.aside, _GLUE), width, _INDENT, _INDENT)
        return ["", *_wrapped(text, width, rest=_INDENT * bool(part.lead)), *aside]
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


def _marked(runs: Runs) -> str:
    return "".join(
        f"${run.source}$" if isinstance(run, Math) else _escaped(run.id if isinstance(run, Id) else run) for run in runs
    )


def _markdown_block(part: Part) -> str:
    if isinstance(part, Heading):
        return f"#### {part.text}"
    if isinstance(part, Passage):
        words = (f"**{part.lead}** " if part.lead else "") + _marked(part.runs)
        return f"{words}  \n{_marked(part.aside)}" if part.aside else words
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
            counted = (each for each in shown.symbols if each.unit.suffix)
            units = r",\; ".join(f"{LATEX.symbol(each.notation)}\\,[{LATEX.unit(each.unit)}]" for each in counted)
            lines.append(rf"({step.number}) \quad & {equation(shown, LATEX)} && {units}")
        if step.found and not step.found.digits:
            lines.append(f"& {constant(step.found, LATEX)}")
    return layout.aligned(lines) if len(lines) > 1 else lines[0].replace("&&", r"\qquad").replace("&", "")


def _scope(scope: Scope) -> list[str]:
    return [_plain(runs) for runs in conditions(scope, TEXT)]


def _equation(shown: Equation) -> dict[str, Any]:
    return {
        "text": equation(shown, TEXT),
        "latex": equation(shown, LATEX),
        "approximate": shown.approximate,
        "units": {each.notation: each.unit.name for each in shown.symbols},
        "constants": {
            each.notation: {"value": float(each.value), "exact": TEXT.expression(each.definition)}
            for each in shown.constants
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
        "from": [each.number for each in step.premises],
        "formulas": [
            {"id": each.id, "source": each.source.citation, "evidence": each.source.evidence}
            for each in step.move.cites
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
