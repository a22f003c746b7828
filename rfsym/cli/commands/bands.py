"""`rfsym bands`."""

from typing import Annotated

import typer

from rfsym.cli.terminal import Format, FormatOption, print_json


def command(
    words: Annotated[
        list[str] | None,
        typer.Argument(help='List only a name ("LTE B13"), a frequency ("915 MHz"), or what has these words ("NR").'),
    ] = None,
    format: FormatOption = Format.text,
) -> None:
    """List the bands' names, ranges and service limits."""
    from rfsym.api.bands import bands
    from rfsym.assess.names import FORMAT
    from rfsym.cli.views.bands import show_bands

    found = bands(*words or ())
    if format is Format.json:
        print_json({"format": FORMAT, "bands": [band.to_dict() for band in found]})
    else:
        show_bands(found)
