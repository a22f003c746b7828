"""The command line: a thin front end to `rfsym.api`."""

import importlib
import pkgutil
import sys
from collections.abc import Sequence

import typer

from rfsym.cli import commands
from rfsym.cli.terminal import UNUSABLE
from rfsym.errors import RfsymError


def application() -> typer.Typer:
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(lambda: None)
    for each in pkgutil.iter_modules(commands.__path__):
        module = importlib.import_module(f"{commands.__name__}.{each.name}")
        app.command(each.name.replace("_", "-"))(module.command)
    return app


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        application()(arguments, prog_name="rfsym")
    except RfsymError as error:
        print(f"rfsym: {error}", file=sys.stderr)
        return UNUSABLE
    except SystemExit as stop:
        return int(stop.code or 0)
    return 0
