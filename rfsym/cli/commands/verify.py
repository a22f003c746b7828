"""`rfsym verify`."""

from typing import Annotated

import typer

from rfsym.cli.terminal import FINDING, Format, FormatOption, print_json


def command(
    ids: Annotated[
        list[str] | None,
        typer.Argument(metavar="ID", help='Only these, with each proof listed. "fcc" stands for all of fcc.*.'),
    ] = None,
    module: Annotated[
        list[str] | None,
        typer.Option(
            "--module", metavar="FILE", help="Run your own Python file or module, and prove what it declares."
        ),
    ] = None,
    format: FormatOption = Format.text,
) -> None:
    """Prove the catalogue's formulas and derivations, and list the jumps."""
    import sys
    from contextlib import redirect_stdout

    from rfsym.api.verifying import verify
    from rfsym.cli.views.proofs import show_verification

    # Whatever a user's module prints must not end up in the JSON.
    with redirect_stdout(sys.stderr):
        verification = verify(*ids or (), modules=module or ())
    if format is Format.json:
        print_json(verification.to_dict())
    else:
        show_verification(verification, each_proof=bool(ids or module))
    if not verification.holds:
        raise typer.Exit(FINDING)
