"""`rfsym confirm`."""

import os
from pathlib import Path
from typing import Annotated, get_args

import typer

from rfsym.assess.names import RuleSetName
from rfsym.cli.terminal import Format, FormatOption, console, print_json
from rfsym.errors import visible


def command(
    rules: Annotated[
        list[str], typer.Option(metavar="NAME", help=f"{', '.join(get_args(RuleSetName))}. May be repeated.")
    ],
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "-o",
            "--output",
            metavar="FILE",
            help="Name the sheet (.pdf, .docx, .html, .tex or .md) or the file of confirmations (.toml). May be "
            "repeated. Without it they are NAME-sheet.pdf and NAME-confirmations.toml.",
        ),
    ] = None,
    format: FormatOption = Format.text,
) -> None:
    """Write the sheet on which to hold unconfirmed figures against the standard."""
    from rfsym.api.confirming import FILE_ENDING, confirm

    found = confirm([name for listed in rules for name in listed.split(",")])
    stem, named = "-".join(found.rules), output or []
    folder = named[0].parent if named else Path()
    sheets = [path for path in named if path.suffix.lower() != FILE_ENDING] or [folder / f"{stem}-sheet.pdf"]
    files = [path for path in named if path.suffix.lower() == FILE_ENDING]
    marked = files[0] if files else folder / f"{stem}-confirmations{FILE_ENDING}"
    is_kept = not files and os.access(marked, os.F_OK)
    outputs = [*sheets, *(() if is_kept else files or [marked])]
    remarks = [f"Nothing in {', '.join(found.rules)} is unconfirmed, so no file was written."]
    if found.items:
        remarks = [*(f"Warning: {text}" for text in found.write(*outputs)), *(f"Wrote {path}" for path in outputs)]
        remarks += [f"Kept {marked}, which exists already. For a new one, add -o NEW.toml."] if is_kept else []
        remarks += [
            f"Hold the sheet's {len(found.items)} items against the standard, mark them in that file, then run:",
            "  rfsym evaluate DEVICE --confirmations " + (f'"{marked}"' if " " in str(marked) else str(marked)),
        ]
    if format is Format.json:
        print_json(found.to_dict() | {"files": [str(path) for path in outputs if found.items]})
    for remark in remarks:
        console(stderr=format is Format.json).print(visible(remark), soft_wrap=True)
