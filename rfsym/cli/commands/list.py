"""`rfsym list`."""

from typing import Annotated

import typer

from rfsym.cli.terminal import Format, FormatOption, print_json
from rfsym.errors import RfsymError, quoted


def command(
    words: Annotated[
        list[str] | None,
        typer.Argument(help="List only what has these words in its id, title, symbol, clause or market."),
    ] = None,
    format: FormatOption = Format.text,
) -> None:
    """List the formulas of the catalogue."""
    from rfsym.assess.names import FORMAT
    from rfsym.cli.views.catalogue import matches, show_list, summary
    from rfsym.rules.catalogue import entries

    found = [entry for entry in entries().values() if matches(entry, words or [])]
    if not found:
        raise RfsymError(f'no formula matches {quoted(" ".join(words or []))}. "rfsym list" alone shows all.')
    if format is Format.json:
        print_json({"format": FORMAT, "formulas": [summary(entry) for entry in found]})
    else:
        show_list(found)
