"""`rfsym calc`."""

from typing import Annotated

import typer

from rfsym.cli.terminal import FINDING, Format, FormatOption, print_json
from rfsym.errors import RfsymError, quoted

_RESULT = "result"


def command(
    id: Annotated[str, typer.Argument(help='A formula\'s id, as "rfsym list" gives it.')],
    inputs: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME=VALUE]...", help="Such as frequency=2.44GHz or tier=occupational."),
    ] = None,
    to: Annotated[str | None, typer.Option(metavar="UNIT", help="The unit of the answer.")] = None,
    solve_for: Annotated[
        str | None, typer.Option(metavar="NAME", help="Find the value of this input that gives result=VALUE.")
    ] = None,
    format: FormatOption = Format.text,
) -> None:
    """Work out one formula, or solve it for an input.

    Solving exits with 1 if no value gives the result.
    """
    from rfsym.cli.views.calculation import calculation_data, show_calculation, show_solutions, solutions_data
    from rfsym.core.code.signature import unit_for
    from rfsym.rules.catalogue import formula

    chosen, given = formula(id), _by_name(inputs or [])
    answer = chosen.result if solve_for is None else chosen.input(solve_for).symbol
    unit = answer.unit if to is None else unit_for(chosen, "--to", answer, to)
    if solve_for is None:
        if _RESULT in given:
            raise RfsymError(f"{id}: a result is given, but nothing to solve for. Add --solve-for NAME.")
        chosen.check_names(given)
        trace = chosen.trace(**given)
        if format is Format.json:
            print_json(calculation_data(trace, unit))
        else:
            show_calculation(trace, unit)
        return
    if _RESULT not in given:
        example = f'"{_RESULT}=1{chosen.result.unit.suffix}"'
        raise RfsymError(f"{id}: --solve-for needs the result to aim at. Add it, such as {example}.")
    result = given.pop(_RESULT)
    found = chosen.solve(solve_for, result=result, **given)
    if format is Format.json:
        print_json(solutions_data(found, unit))
    else:
        show_solutions(found, unit)
    if found.outcome in ("jump", "none"):
        raise typer.Exit(FINDING)


def _by_name(words: list[str]) -> dict[str, str]:
    """A word without "=" carries on the value before it, so that distance=20 cm needs no quotes."""
    given: dict[str, str] = {}
    name = ""
    for word in words:
        before, sign, value = word.partition("=")
        if not sign and name:
            given[name] = f"{given[name]} {word}".strip()
            continue
        name = before.strip()
        if not (sign and name):
            raise RfsymError(f"{quoted(word)} is not NAME=VALUE. Write each input like frequency=2.44GHz.")
        if name in given:
            raise RfsymError(f"{quoted(name)} is given twice. Give each input once.")
        given[name] = value.strip()
    return given
