"""`rfsym replay`."""

from pathlib import Path
from typing import Annotated

import typer

from rfsym.cli.terminal import FINDING, Format, FormatOption, print_json


def command(
    file: Annotated[Path, typer.Argument(help="An appendix that rfsym wrote: PDF, Word, HTML, Excel or JSON.")],
    format: FormatOption = Format.text,
) -> None:
    """Recompute an appendix from the record inside it, and say what differs."""
    from rfsym.api.replaying import replay
    from rfsym.cli.views.replay import show_replay

    outcome = replay(file)
    if format is Format.json:
        print_json(outcome.to_dict())
    else:
        show_replay(outcome)
    if not outcome.agrees:
        raise typer.Exit(FINDING)
