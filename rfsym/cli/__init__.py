"""The command line: a thin front end to `rfsym.api`."""

import gc
import importlib
import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from rfsym.cli.encoding import spell_out_unencodable
from rfsym.cli.pipes import outliving_closed_pipes
from rfsym.cli.terminal import UNUSABLE
from rfsym.errors import RfsymError, visible
from rfsym.version import __version__

_COMMANDS = (
    "init",
    "evaluate",
    "replay",
    "confirm",
    "check",
    "check-formula",
    "list",
    "show",
    "bands",
    "calc",
    "derive",
    "verify",
    "export",
)


def _version(asked: bool) -> None:
    if asked:
        print(f"rfsym {__version__}")
        raise typer.Exit


def _rfsym(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """RF-exposure compliance for the FCC, ISED and the EU. Start with "rfsym init".

    Exit status: 0 all is well, 1 a finding, 2 the input cannot be used.
    """


def application() -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_rfsym)
    for name in _COMMANDS:
        app.command(name)(importlib.import_module(f"{__name__}.commands.{name.replace('-', '_')}").command)
    return app


def main(arguments: Sequence[str] | None = None) -> int:
    spell_out_unencodable()
    # Imports and traces make many objects and little garbage, which Python's default would look for every 700.
    gc.set_threshold(100_000)
    with outliving_closed_pipes():
        return _status(arguments)


def _status(arguments: Sequence[str] | None) -> int:
    try:
        try:
            application()(arguments, prog_name="rfsym")
        finally:
            sys.stdout.flush()  # so that a full disk is reported like any other error
    except SystemExit as stop:
        return int(stop.code or 0)
    except RfsymError as error:
        print("rfsym:", *(visible(line) for line in str(error).split("\n")), file=sys.stderr)
    except Exception as error:
        # Python's own status for this would be 1, which scripts read as a finding.
        if os.environ.get("RFSYM_TRACEBACK"):
            raise
        print(
            f"rfsym: stopped with no result, by {type(error).__name__}: {visible(str(error))[:300]}. "
            "If the cause is not your machine's, it is a fault in rfsym: please report it. "
            "RFSYM_TRACEBACK=1 shows where it arose.",
            file=sys.stderr,
        )
    return UNUSABLE
