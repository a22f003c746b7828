"""`rfsym evaluate`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, get_args

import typer

from rfsym.assess.names import RuleSetName
from rfsym.cli.terminal import FINDING, Format, FormatOption, console, print_json, read_columns
from rfsym.errors import RfsymError, visible


class Detail(StrEnum):
    brief = "brief"
    summary = "summary"
    full = "full"


def _key(help: str, metavar: str) -> Any:
    return typer.Option(help=f"{help} Replaces the device's key.", metavar=metavar, show_default=False)


def command(
    device: Annotated[Path, typer.Argument(help="A device file (TOML), or a table of transmitters (CSV or Excel).")],
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "-o",
            "--output",
            metavar="FILE",
            help="Write an appendix: .pdf, .docx, .html, .tex, .md, .xlsx or .json. May be repeated.",
        ),
    ] = None,
    rules: Annotated[list[str] | None, _key(f"{', '.join(get_args(RuleSetName))}. May be repeated.", "NAME")] = None,
    format: FormatOption = Format.text,
    detail: Annotated[
        Detail, typer.Option(help="brief is the exhibit as labs file it; full shows all the working.")
    ] = Detail.summary,
    derivations: Annotated[bool, typer.Option("--derivations", help="Add the derivations to the appendix.")] = False,
    template: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A Word file whose styles, header and footer the .docx takes.")
    ] = None,
    fragment: Annotated[bool, typer.Option("--fragment", help="Write the .tex as a fragment to include.")] = False,
    name: Annotated[str | None, _key("The device's name.", "TEXT")] = None,
    distance: Annotated[str | None, _key('Such as "20 cm".', "LENGTH")] = None,
    body: Annotated[str | None, _key("head-body, limb or implant.", "PART")] = None,
    tier: Annotated[str | None, _key("general or occupational.", "NAME")] = None,
    route: Annotated[str | None, _key("The route that verdicts must rest on.", "NAME")] = None,
    simultaneous: Annotated[
        list[str] | None, _key('Names that are on together, such as "Wi-Fi, NFC", or "none". May be repeated.', "NAMES")
    ] = None,
    antenna_spacing: Annotated[str | None, _key("The least distance between two radiators.", "LENGTH")] = None,
    ground_reflection: Annotated[
        bool, typer.Option("--ground-reflection", help="Allow for ground reflection in evaluations.")
    ] = False,
    interpolate: Annotated[
        bool, typer.Option("--interpolate", help="Interpolate RSS-102 Issue 6's table in distance.")
    ] = False,
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="HEADING=KEY", help='How to read a column of a table: a key, or "ignore". May be repeated.'
        ),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The worksheet that holds the table.")] = None,
    gain: Annotated[
        str | None,
        typer.Option("--gain", metavar="GAIN", help='Such as "2 dBi", for the rows of a table that give none.'),
    ] = None,
    frequency: Annotated[
        str | None,
        typer.Option(metavar="BAND", help='Such as "2402-2480 MHz", for the rows of a table that give none.'),
    ] = None,
    headroom: Annotated[
        bool, typer.Option("--headroom", help="Also print the distance, power and gain that would just pass.")
    ] = False,
    confirmations: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help='A file of "rfsym confirm" that an engineer has marked. May be repeated.'),
    ] = None,
) -> None:
    """Give a device's verdict, and write its calculation appendix."""
    from rfsym.api.assessing import evaluate

    outputs = output or []
    for flag, given, ending in (("--template", template, ".docx"), ("--fragment", fragment, ".tex")):
        if given and not any(path.suffix.lower() == ending for path in outputs):
            raise RfsymError(f"{flag} is for a {ending} file, and none is to be written. Add -o appendix{ending}.")
    keys: dict[str, Any] = {
        "rules": [name for listed in rules for name in listed.split(",")] if rules else None,
        "name": name,
        "distance": distance,
        "body": body,
        "tier": tier,
        "route": route,
        "simultaneous": [group.split(",") for group in simultaneous if group != "none"] if simultaneous else None,
        "antenna_spacing": antenna_spacing,
        "ground_reflection": ground_reflection or None,
        "interpolate": interpolate or None,
        "columns": read_columns(column),
        "sheet": sheet,
        "gain": gain,
        "frequency": frequency,
    }
    replaced = {key: value for key, value in keys.items() if value is not None}
    assessment = evaluate(device, confirmations=confirmations, **replaced)
    warnings: tuple[str, ...] = ()
    if outputs:
        warnings = assessment.write(
            *outputs, detail=detail.value, derivations=derivations, fragment=fragment, template=template
        )
    remarks = [*(f"Warning: {warning}" for warning in warnings), *(f"Wrote {path}" for path in outputs)]
    if format is Format.json:
        print_json(assessment.to_dict() | ({"headroom": assessment.headroom().to_dict()} if headroom else {}))
        remarks = [*assessment.columns, *remarks[: len(warnings)]]
    else:
        from rfsym.cli.views.assessment import show_assessment

        show_assessment(assessment, every_route=detail is Detail.full, headroom=headroom)
    for remark in remarks:
        console(stderr=format is Format.json).print(visible(remark), soft_wrap=remark.startswith("Wrote"))
    if not assessment.verdict.passes:
        raise typer.Exit(FINDING)
