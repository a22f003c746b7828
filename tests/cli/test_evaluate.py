import json
import os
import subprocess
import sys

import pytest
from rich.cells import cell_len

from rfsym.examples import EXAMPLES

ALL_RULES = "fcc,fcc-v06,ised-5,ised-6,eu,icnirp-2020"


def process(*arguments, **environment):
    return subprocess.run(
        [sys.executable, *map(str, arguments)], capture_output=True, env=os.environ | environment, check=False
    )


@pytest.mark.parametrize("example", EXAMPLES)
def test_each_example_passes_and_fits_80_columns(cli, tmp_path, example):
    assert cli("init", tmp_path / "d.toml", "--example", example).status == 0
    run = cli("evaluate", tmp_path / "d.toml")
    assert (run.status, run.out.split(":")[0] in ("EXEMPT", "COMPLIES")) == (0, True)
    assert max(map(cell_len, cli("evaluate", tmp_path / "d.toml", "--rules", ALL_RULES).out.splitlines())) <= 80


def test_init_overwrites_nothing(cli, tmp_path):
    (tmp_path / "d.toml").write_text("mine")
    run = cli("init", tmp_path / "d.toml")
    assert (run.status, (tmp_path / "d.toml").read_text()) == (2, "mine")
    assert 'Did you mean "earbud"' in cli("init", tmp_path / "e.toml", "--example", "earbuds").err


def test_a_finding_has_status_1(cli):
    run = cli("evaluate", EXAMPLES["gateway"], "--distance", "5 mm")
    assert (run.status, run.out.startswith("EVALUATION-REQUIRED")) == (1, True)


def test_rules_replace_the_files_list(cli):
    run = cli("evaluate", EXAMPLES["gateway"], "--rules", "eu", "--rules", "fcc-v06", "--format", "json")
    assert [each["rules"] for each in run.json["assessments"]] == ["eu", "fcc-v06"]
    wrong = cli("evaluate", EXAMPLES["gateway"], "--rules", "fc")
    assert (wrong.status, 'Did you mean "fcc"' in wrong.err) == (2, True)


def test_groups_can_be_given_as_flags(cli):
    def groups(*flags):
        found = cli("evaluate", EXAMPLES["tracker"], "--format", "json", *flags).json["assessments"][0]
        return [each["transmitters"] for each in found["simultaneous"]]

    assert groups("--simultaneous", "none") == []
    assert groups("--simultaneous", "Band 2, Bluetooth LE") == [["Band 2", "Bluetooth LE"]]


def test_what_is_unconfirmed_stands_beside_the_verdict(cli):
    lines = cli("evaluate", EXAMPLES["earbud"]).out.splitlines()
    assert [("unconfirmed" in line) for line in lines[2:5]] == [False, True, False]


def test_the_json_file_holds_what_the_json_output_does(cli, tmp_path):
    printed = cli("evaluate", EXAMPLES["tracker"], "--format", "json", "-o", tmp_path / "a.json").json
    stored = json.loads((tmp_path / "a.json").read_text("utf-8"))
    assert {key: stored[key] for key in printed} == printed


@pytest.mark.parametrize(
    ("name", "cause"), [("no/a.pdf", "folder does not exist"), ("a.odt", "no format"), ("", "format")]
)
def test_an_output_that_cannot_be_written_leaves_no_other(cli, tmp_path, name, cause):
    run = cli("evaluate", EXAMPLES["gateway"], "-o", tmp_path / "a.json", "-o", tmp_path / name)
    assert (run.status, run.out, cause in run.err) == (2, "", True)
    assert not list(tmp_path.iterdir())


def test_the_device_file_is_never_overwritten(cli, tmp_path):
    device = tmp_path / "device.md"
    device.write_bytes(EXAMPLES["gateway"].read_bytes())
    assert cli("evaluate", device, "-o", device).status == 2
    assert device.read_bytes() == EXAMPLES["gateway"].read_bytes()


def test_names_stay_text_on_the_terminal(cli):
    out = cli("evaluate", EXAMPLES["gateway"], "--name", "[red]:smile:\x1b[2J " + "无线" * 60).out
    assert "[red]:smile:\\x1b[2J" in out
    assert max(map(cell_len, out.splitlines())) <= 80


def test_a_windows_code_page_gets_the_symbols_spelled_out():
    run = process("-m", "rfsym", "evaluate", EXAMPLES["gateway"], "--distance", "1 cm", PYTHONIOENCODING="cp1252")
    assert (run.returncode, run.stderr, b"lambda/2pi" in run.stdout) == (1, b"", True)


def test_help_imports_no_sympy():
    code = "import sys; from rfsym.cli import main; main(['--help']); sys.exit('sympy' in sys.modules)"
    run = process("-c", code)
    assert (run.returncode, b"evaluate" in run.stdout) == (0, True)


def test_a_fault_of_our_own_is_no_finding_and_no_traceback(cli, monkeypatch):
    monkeypatch.delenv("RFSYM_TRACEBACK")
    monkeypatch.setattr("rfsym.api.assessing.assess", lambda device: 1 / 0)
    run = cli("evaluate", EXAMPLES["gateway"])
    assert (run.status, run.err.count("\n"), "ZeroDivisionError" in run.err) == (2, 1, True)


def test_a_flag_gives_the_gain_that_a_table_lacks_and_never_replaces_a_column(cli, tmp_path):
    table = tmp_path / "radios.csv"
    command = ("evaluate", table, "--rules", "fcc", "--distance", "20 cm", "--format", "json")
    table.write_text("Name,Frequency (MHz),Conducted power (mW)\nA,2440,100\n", "utf-8")
    assert "--gain" in cli(*command).err
    routes = cli(*command, "--gain", "10 dBi").json["assessments"][0]["transmitters"][0]["routes"]
    # 1000 mW / (4π · 400 cm²)
    assert next(each for each in routes if each["route"] == "mpe")["ratio"] == pytest.approx(0.19894, rel=1e-4)
    assert "has no unit" in cli(*command, "--gain", "10").err
    table.write_text("Name,Frequency (MHz),Conducted power (mW),Gain (dBi)\nA,2440,100,12\n", "utf-8")
    assert '--gain "10 dBi" is not used in row 2' in cli(*command, "--gain", "10 dBi").err
