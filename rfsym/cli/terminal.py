"""What all commands share: the `--format` option, the exit statuses, and printing that keeps text as text."""

import json
import sys
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from rfsym.errors import RfsymError, quoted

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


def read_columns(options: list[str] | None) -> dict[str, str] | None:
    """The values of `--column`, by heading."""
    columns = {}
    for text in options or ():
        heading, _, key = text.rpartition("=")
        if not (heading.strip() and key.strip()):
            raise RfsymError(f'--column {quoted(text)} is not a heading and a key. Write it as "Notes=ignore".')
        columns[heading.strip()] = key.strip()
    return columns or None
