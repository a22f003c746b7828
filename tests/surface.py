"""The public surface, as lines of text. `python -m tests.surface` adds what is new to the stored list."""

import contextlib
import inspect
import io
import json
import tempfile
from pathlib import Path
from typing import get_args
from unittest.mock import Mock

import typer.main

import rfsym
import rfsym.declare
import rfsym.sphinx
import rfsym.testing
from rfsym.api.checking import Review
from rfsym.assess.device.schema import device_schema
from rfsym.assess.names import RouteName, RuleSetName
from rfsym.cli import application, main
from rfsym.examples import EXAMPLES
from rfsym.rules.catalogue import totals
from rfsym.rules.derivations import derivations

STORED = Path(__file__).parent / "stored" / "surface.txt"

METHODS = {
    rfsym.Formula: ("trace", "evaluator", "array_evaluator", "solve", "latex", "expression"),
    rfsym.Trace: ("to_dict", "latex"),
    rfsym.Assessment: ("verdict", "to_dict", "write", "headroom"),
    Review: ("to_dict", "write", "mark", "write_draft"),
}
# The fields of these objects are names of inputs, options or formulas.
KEYED_BY_NAME = ("inputs", "options", "where", "fingerprints", "formulas")

SUPERSEDED = "\nAfter RSS-102 Issue 4."  # so that the review has a note
REPORT = """\
At a distance of 20 cm:

| Frequency (MHz) | Power (mW) | Gain (numeric) | Power density (mW/cm2) | Limit (mW/cm2) |
|---|---|---|---|---|
| 2412 | 100.0 | 1.00 | 0.0199 | 1.0 |
| 2437 | 200.0 | 1.00 | 0.3979 | 1.0 |
"""


def _commands():
    for name, command in typer.main.get_command(application()).commands.items():
        yield f"command {name}"
        yield from (f"command {name} {flag}" for each in command.params for flag in each.opts if flag[0] == "-")


def _callable(name, value):
    yield f"python {name}"
    if inspect.isfunction(value):
        for place, each in enumerate(inspect.signature(value).parameters.values()):
            if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY) and each.name != "self":
                yield f"python {name}({each.name})" + f" at {place}" * (each.kind == each.POSITIONAL_OR_KEYWORD)


def _names():
    for module in (rfsym, rfsym.declare, rfsym.testing):
        for name in module.__all__:
            yield from _callable(f"{module.__name__}.{name}", getattr(module, name))
    for kind, names in METHODS.items():
        for name in names:
            yield from _callable(f"rfsym.{kind.__name__}.{name}", getattr(kind, name))


def _ids():
    for id, formula in rfsym.formulas().items():
        # Exported functions take their arguments in this order and these units.
        inputs = [f"{each.name}: {each.symbol.unit.name}" for each in formula.inputs]
        options = [f"{each.name} = {each.default}" for each in formula.options]
        yield f"formula {id}({', '.join([*inputs, *options])}): {formula.result.unit.name}"
    yield from (f"sum {id}" for id in totals())
    yield from (f"derivation {id}" for id in derivations())
    yield from (f"rule set {name}" for name in get_args(RuleSetName))
    yield from (f"route {name}" for name in get_args(RouteName))
    yield from (f"example {name}" for name in EXAMPLES)


def _sphinx():
    app = Mock()
    rfsym.sphinx.setup(app)
    yield from (f"role {call.args[0]}" for call in app.add_role.call_args_list)
    for name, directive in (call.args for call in app.add_directive.call_args_list):
        yield f"directive {name}"
        yield from (f"directive {name} :{option}:" for option in directive.option_spec)


def _keys():
    schema = device_schema()
    for table in (schema, *schema["$defs"].values()):
        yield from (f"key {table['title']}: {key}" for key in table.get("properties", ()))


def _fields(path, data):
    if isinstance(data, list):
        for each in data:
            yield from _fields(path, each)
    elif isinstance(data, dict) and path.rpartition(".")[2] not in KEYED_BY_NAME:
        for name, each in data.items():
            yield f"{path}.{name}"
            if name not in ("trace", "traces", "powers") or path == "json calc ":
                yield from _fields(f"{path}.{name}", each)


def _json():
    with tempfile.TemporaryDirectory() as folder:
        record, report = Path(folder, "record.json"), Path(folder, "report.md")
        report.write_text(REPORT + SUPERSEDED, "utf-8")
        for arguments in (
            ("evaluate", EXAMPLES["tracker"], "-o", record),
            ("evaluate", EXAMPLES["cellular-module"], "--headroom"),
            ("replay", record),
            ("confirm", "--rules", "ised-6", "-o", Path(folder, "confirmations.toml")),
            ("check", report, "--explain"),
            ("check-formula", "S = PG/4πR²"),
            ("calc", "fcc.mpe_power_density", "frequency=900MHz"),
            ("calc", "fcc.mpe_power_density", "result=1mW/cm2", "--solve-for", "frequency"),
            ("verify", "fcc.mpe_e_field"),
            ("bands", "LTE B13"),
        ):
            with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()):
                main([*map(str, arguments), "--format", "json"])
            yield from _fields(f"json {arguments[0]} ", json.loads(out.getvalue()))


def surface():
    return {line for part in (_commands, _names, _ids, _sphinx, _keys, _json) for line in part()}


def stored():
    return set(STORED.read_text("utf-8").splitlines())


if __name__ == "__main__":
    STORED.write_text("".join(f"{line}\n" for line in sorted(stored() | surface())), "utf-8", newline="\n")
