import ast
import json
import math
import subprocess
from fractions import Fraction

import numpy as np
import pytest

from rfsym.documents.export import export
from rfsym.rules.catalogue import entries, formula, formulas
from rfsym.units import UNITS, Quantity
from rfsym.units.quantity import convertible
from tests import needs
from tests.core.points import AWKWARD, agrees, answer, exactly, points

EVERYTHING = [*entries().values(), AWKWARD]

# Reads [name, arguments] pairs and answers each with a number, or with the message of a RangeError.
RUNNER = """
const revive = (_, value) => (["NaN", "Infinity", "-Infinity"].includes(value) ? Number(value) : value);
const answers = JSON.parse(readFileSync(0, "utf8"), revive).map(([name, values]) => {
  try {
    return (rfsym.FORMULAS[name] ?? rfsym[name])(...values);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return error.message;
  }
});
console.log(JSON.stringify(answers, (_, value) => (typeof value === "number" && !isFinite(value) ? [] : value)));
"""
LOADERS = {
    "javascript": 'import * as rfsym from "./formulas.mjs";',
    "script": '(await import("node:vm")).runInThisContext(readFileSync("formulas.mjs", "utf8"));',
}


@pytest.fixture(scope="module")
def cases():
    return [
        (chosen.id, [*numbers, *options.values()], exactly(chosen, numbers, options))
        for chosen in (*formulas().values(), AWKWARD)
        for numbers, options in points(chosen, 60 if chosen is AWKWARD else 8)
    ]


@pytest.fixture(scope="module")
def python_source():
    return export("python", EVERYTHING)


def in_node(to, folder):
    node = needs.program("node")
    (folder / "formulas.mjs").write_text(export(to, EVERYTHING), encoding="utf-8")
    (folder / "run.mjs").write_text('import { readFileSync } from "node:fs";' + LOADERS[to] + RUNNER, encoding="utf-8")

    def call(calls):
        text = json.dumps(json.loads(json.dumps(calls), parse_constant=str))
        done = subprocess.run([node, "run.mjs"], cwd=folder, input=text, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return call


@pytest.fixture(scope="module", params=["python", "javascript", "script"])
def run(request, python_source, tmp_path_factory):
    """Calls exported functions by id or name. A refusal comes back as its message."""
    if request.param != "python":
        return in_node(request.param, tmp_path_factory.mktemp("export"))
    module = {}
    exec(python_source, module)

    def one(name, values):
        try:
            return (module["FORMULAS"].get(name) or module[name])(*values)
        except module["RangeError"] as error:
            return str(error)

    return lambda calls: [one(*each) for each in calls]


def test_exported_code_agrees_with_the_exact_evaluator(run, cases):
    answers = run([(id, values) for id, values, _ in cases])
    for found, (id, values, expected) in zip(answers, cases, strict=True):
        assert agrees(None if isinstance(found, str) else found, expected), (id, values, found)
    assert {id for id, _, expected in cases if expected is not None} == {*formulas(), AWKWARD.id}


def test_functions_are_named_after_ids_and_take_options_last(run):
    calls = {
        ("fcc_sar_exemption_threshold", (5.825, 2.9)): 54.05,
        ("fcc_mpe_power_density", (900,)): 0.6,
        ("fcc_mpe_power_density", (900, "occupational")): 3,
        ("rss102_i5_sar_exemption_limit", (2450, 10, "limb")): 17.5,
        ("kdb447498_exclusion_value", (2.5, 4, 5)): 1.2,
        ("kdb447498_exclusion_value", (61, 2.25, 30)): 3.1,
        ("kdb447498_exclusion_value", (45, 0.49, 10)): 3.2,
        ("kdb447498_rounded_splsr", (0.145,)): 0.15,
        ("fcc_exemption_sum", (0.25, 0.5)): 0.75,
    }
    assert run(list(calls)) == pytest.approx(list(calls.values()), rel=1e-5)


def test_exported_code_refuses_bad_input(run):
    bad = (math.nan, math.inf, -math.inf, 0, -1, 1e-200, True)
    calls = [("physics_power_density", (1, 1, each)) for each in bad]
    calls += [("physics_milliwatts", (each,)) for each in (math.nan, -math.inf, -4000, 4000)]
    calls += [("fcc_exemption_sum", terms) for terms in ((), (0.5, -0.5), (math.nan,))]
    assert all(isinstance(each, str) for each in run(calls))
    assert run(
        [("fcc_sar_exemption_threshold", (7, 1)), ("fcc_erp_exemption_threshold", (1, 1)), ("sc6_e_field", (50, "x"))]
    ) in (
        [
            "frequency = 7 is outside the range of 47 CFR 1.1307(b)(3)(i)(B): 0.3 to 6 GHz.",
            "47 CFR 1.1307(b)(3)(i)(C), Table 1 does not apply: the distance is less than λ/2π.",
            f"tier is {quote}x{quote}, but must be one of general, occupational.",
        ]
        for quote in "'\""
    )


def test_javascript_takes_no_text_for_a_number(tmp_path):
    calls = [("fcc_mpe_power_density", values) for values in (["900"], [None], [[900]], [])]
    assert all("outside the range" in each for each in in_node("javascript", tmp_path)(calls))


def test_javascript_converts_units_as_we_do(tmp_path):
    pairs = [(source, target) for source in UNITS.values() for target in UNITS.values()]
    calls = [("convert", (2.9, source.name, target.name)) for source, target in pairs]
    *answers, edge, level, unknown = in_node("script", tmp_path)(
        calls + [("convert", values) for values in ((0.035, "m", "mm"), (0, "mW", "dBm"), (1, "toString", "toString"))]
    )
    for found, (source, target) in zip(answers, pairs, strict=True):
        expected = answer(Quantity(Fraction("2.9"), source).magnitude, target)
        assert agrees(found, float(expected)) if convertible(source, target) else isinstance(found, str)
    assert (edge, level) == (35, "0 mW has no value in dBm.")
    assert "cannot be converted" in unknown


def test_python_needs_only_math_and_keeps_what_is_known_of_each_formula(python_source):
    tree = ast.parse(python_source)
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.Import | ast.ImportFrom)]
    assert [node.module for node in imports] == ["math"]
    documented = {node.name: ast.get_docstring(node) for node in tree.body if isinstance(node, ast.FunctionDef)}
    for entry in entries().values():
        text = " ".join(documented[entry.id.replace(".", "_")].split())
        assert f"Source: {entry.source.citation}" in text
        assert f"Evidence: {entry.source.evidence}" in text
    assert "in GHz; 0.3 to 6 GHz" in documented["fcc_sar_exemption_threshold"]
    assert "Unconfirmed: Linear interpolation" in documented["rss102_i5_sar_exemption_limit"]


def holds(span, value):
    above = span["low"] is None or value > span["low"] or (span["includes_low"] and value == span["low"])
    return above and (span["high"] is None or value < span["high"] or (span["includes_high"] and value == span["high"]))


def worked_out(data, values):
    """A reader of the JSON, written from its description in the docs."""
    known = {
        "_nearest": lambda value, places: math.floor(value * 10**places + 0.5 + 1e-12) / 10**places,
        "_floor": math.floor,
        **{name: getattr(math, name) for name in ("pi", "sqrt", "log10")},
        **dict(
            zip([each.get("variable", each["name"]) for each in data["inputs"] + data["options"]], values, strict=True)
        ),
    }

    def value(defined):
        if defined["kind"] == "expression":
            return eval(defined["expression"], known)
        if defined["kind"] == "grid":
            row = [np.interp(known[defined["down"]], defined["rows"], each) for each in np.transpose(defined["cells"])]
            columns, across = defined["columns"], known[defined["across"]]
            if defined["interpolates_columns"]:
                return np.interp(across, columns, row)
            return row[sum(column <= across for column in columns[1:])]
        at = known[defined["by"]]
        taken = [
            each for each in defined["rows"] if (each["when"] == at or (at != str(at) and holds(each["when"], at)))
        ]
        assert len(taken) == 1
        return value(taken[0]["then"])

    if not all(holds(each["range"], known[each["variable"]]) for each in data["inputs"]):
        return None
    if not all(any(eval(side, known) for side in each["any_of"]) for each in data["requires"]):
        return None
    for step in data["steps"]:
        known[step["variable"]] = result = value(step["definition"])
    return result


def test_the_json_is_enough_to_work_every_formula_out(cases):
    data = json.loads(export("json"))
    by_id = {each["id"]: each for each in data["formulas"]}
    assert {*by_id, *(each["id"] for each in data["sums"])} == set(entries())
    for id, values, expected in cases:
        if id in by_id:
            assert agrees(worked_out(by_id[id], values), expected), (id, values)
    assert by_id["rss102_i6.sar_exemption_limit"]["evidence"] == "unconfirmed"
    assert data["units"]["dBd"] == {"dimension": "gain", "scale": 1, "decibels": 10, "offset": 2.15}


def test_the_command_writes_utf_8_to_standard_output_or_a_file(cli, tmp_path):
    printed = cli("export", "--to", "python")
    assert printed.status == 0
    assert formula("fcc.mpe_power_density").title in printed.out
    assert cli("export", "--to", "python", "-o", tmp_path / "rf.py").status == 0
    assert (tmp_path / "rf.py").read_bytes() == printed.out.encode()
    assert cli("export", "--to", "json", "-o", tmp_path / "none" / "rf.json").status == 2
    assert cli("export", "--to", "fortran").status == 2
