"""`rfsym derive`."""

import sys
import textwrap
from collections.abc import Iterable
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rfsym.cli.commands.show import Shape
from rfsym.cli.terminal import console, print_json
from rfsym.errors import RfsymError, visible

if TYPE_CHECKING:
    from rfsym.core.derivation import Derivation

_WIDEST = 100


def command(
    id: Annotated[str | None, typer.Argument(help="A derivation's id. Without one, all are listed.")] = None,
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "-o", "--output", metavar="FILE", help="Write it: .pdf, .docx, .html, .tex or .md. May be repeated."
        ),
    ] = None,
    format: Annotated[Shape, typer.Option("--format", help="latex prints a whole document.")] = Shape.text,
    fragment: Annotated[bool, typer.Option("--fragment", help="Give the LaTeX as a fragment to include.")] = False,
    folder: Annotated[
        Path | None,
        typer.Option(
            "--all", metavar="FOLDER", help="Write every derivation there as .tex, and README.md as an index."
        ),
    ] = None,
    module: Annotated[
        str | None, typer.Option(metavar="FILE", help="Run your own Python file or module, and take its derivations.")
    ] = None,
) -> None:
    """Show where a formula or a constant comes from, with each step checked."""
    from rfsym.api.deriving import available, derivation, write_all
    from rfsym.core.derivation.account import assurance

    outputs = output or []
    if folder and (id is not None or outputs or fragment or module or format is not Shape.text):
        raise RfsymError("--all writes every derivation as LaTeX. Give it no id and no other option.")
    if id is None and (outputs or fragment or format is Shape.latex):
        raise RfsymError('no derivation is named. Give its id; "rfsym derive" alone lists all.')
    if fragment and format is not Shape.latex and not any(path.suffix.lower() == ".tex" for path in outputs):
        raise RfsymError("--fragment is for LaTeX, and none is asked for. Add --format latex, or -o FILE.tex.")
    if folder:
        console().print(visible(f"Wrote {len(write_all(folder))} files in {folder}"), soft_wrap=True)
        return
    with redirect_stdout(sys.stderr):  # whatever a user's module prints must not end up in the JSON
        found = derivation(id, module=module) if id is not None else None
        listed = () if found else available([module] if module else []).values()
    if found is None:
        _list(listed, format)
        return
    warnings = found.write(*outputs, fragment=fragment) if outputs else ()
    if format is Shape.json:
        print_json(found.to_dict())
    elif format is Shape.latex:
        from rfsym.documents.derivation import render

        print(render(found.declaration, ".tex", fragment=fragment).content.decode(), end="")
    elif not outputs:
        terminal = console()
        text = found.declaration.text(min(terminal.width, _WIDEST))
        terminal.print(f"{text}\n\n{assurance(len(found.proofs))}", soft_wrap=True)
    for remark in (*(f"Warning: {warning}" for warning in warnings), *(f"Wrote {path}" for path in outputs)):
        console(stderr=format is not Shape.text).print(visible(remark), soft_wrap=True)


def _list(derivations: "Iterable[Derivation]", format: Shape) -> None:
    from rfsym.core.derivation.account import headlines
    from rfsym.core.derivation.outputs import FORMAT
    from rfsym.core.notation import TEXT

    listed = [
        {"id": derivation.id, "title": derivation.title, "results": headlines(derivation, TEXT)}
        for derivation in derivations
    ]
    if format is Shape.json:
        print_json({"format": FORMAT, "derivations": listed})
        return
    terminal = console()
    for derivation in derivations:
        terminal.print(visible(derivation.id), style="bold")
        for line in (derivation.title, *headlines(derivation, TEXT)):
            terminal.print(
                textwrap.fill(visible(line), terminal.width, initial_indent=" " * 4, subsequent_indent=" " * 6)
            )
    terminal.print('\n"rfsym derive ID" shows the steps.')
