"""What all commands share: the `--format` option, the exit statuses, and printing that keeps text as text."""

import json
import sys
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from rich.console import Console

FINDING = 1
UNUSABLE = 2


class Format(StrEnum):
    text = "text"
    json = "json"


FormatOption = Annotated[Format, typer.Option("--format", help="json prints JSON alone on standard output.")]


def console(*, stderr: bool = False) -> "Console":
    """A console that reads no markup or emoji codes. Pass users' text through `errors.visible` all the same."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def print_json(data: object) -> None:
    # ASCII only, so that it is the same JSON in every console encoding.
    sys.stdout.write(json.dumps(data, indent=1, allow_nan=False) + "\n")
