"""`rfsym check-formula`."""

import re
from typing import Annotated

import typer

from rfsym.cli.terminal import FINDING, Format, FormatOption, console, print_json
from rfsym.errors import RfsymError, quoted, visible

_HEADLINES = {"agrees": ("Agrees", "green"), "close": ("Close", "yellow"), "error": ("Wrong", "red")}


def command(
    text: Annotated[str, typer.Argument(metavar="TEXT", help="The formula, plain or LaTeX, in quotes.")],
    where: Annotated[
        list[str] | None,
        typer.Option(metavar='"SYMBOL: UNIT"', help='Such as "P: dBm", "G: numeric" or "P: EIRP in mW". Repeat it.'),
    ] = None,
    format: FormatOption = Format.text,
) -> None:
    """Check one formula against the catalogue."""
    from rfsym.api.formula_checking import check_formula

    check = check_formula(text, _symbols(where or []))
    if format is Format.json:
        print_json(check.to_dict())
    if check.status == "unchecked":
        raise RfsymError(f"{quoted(text)} was not checked. {visible(check.message)}")
    if format is Format.text:
        out, (headline, colour) = console(), _HEADLINES[check.status]
        out.print(f"{headline}: {visible(' '.join(check.printed.split()))}", style=f"bold {colour}")
        out.print(visible(check.message))
        if check.status == "error":
            out.print(f"Right: {visible(str(check.recomputed))}", style="bold")
        if check.formula:
            out.print(f"More: rfsym show {check.formula}")
    if check.status == "error":
        raise typer.Exit(FINDING)


def _symbols(where: list[str]) -> dict[str, str]:
    given: dict[str, str] = {}
    for entry in (part for text in where for part in re.split(r"[,;](?=[^,;:=]+[:=])", text)):
        found = re.fullmatch(r"([^:=]*[^:=\s])\s*[:=](.*\S)\s*", entry.strip(), re.DOTALL)
        if not found:
            raise RfsymError(f'--where {quoted(entry)} is not a symbol with its unit. Write it as "P: dBm".')
        symbol, unit = found[1], found[2].strip()
        if given.setdefault(symbol, unit) != unit:
            raise RfsymError(f"--where gives {quoted(symbol)} twice, with different units. Keep one.")
    return given
