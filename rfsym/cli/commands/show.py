"""`rfsym show`."""

from enum import StrEnum
from typing import Annotated

import typer

from rfsym.cli.terminal import print_json
from rfsym.errors import RfsymError


class Shape(StrEnum):
    text = "text"
    latex = "latex"
    json = "json"


def command(
    id: Annotated[str, typer.Argument(help='A formula\'s id, as "rfsym list" gives it.')],
    format: Annotated[Shape, typer.Option("--format", help="latex prints the mathematics alone.")] = Shape.text,
) -> None:
    """Show one formula, with its symbols, ranges and source."""
    from rfsym.cli.views.catalogue import described, show_entry
    from rfsym.rules.catalogue import entries, entry
    from rfsym.rules.derivations import derivations

    if id not in entries() and id in derivations():
        raise RfsymError(f'{id} is a derivation, not a formula. "rfsym derive {id}" shows it.')
    found = entry(id)
    if format is Shape.json:
        print_json(described(found))
    elif format is Shape.latex:
        print(found.latex())
    else:
        show_entry(found)
