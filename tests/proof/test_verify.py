"""`rfsym verify` and `rfsym.verify`, on the catalogue and on users' own modules."""

import json
import subprocess
import sys
from collections import Counter

import pytest

import rfsym
from rfsym.rules import fcc
from rfsym.rules.catalogue import entries
from rfsym.rules.derivations import derivations
from rfsym.testing import suite

OWN = """
from rfsym.declare import Formula, Jumps, Source, Symbol, bands
from rfsym.rules.physics import power_density

print("loading")
f, S = Symbol("f", "frequency", "MHz"), Symbol("S", "limit", "W/m²")
level = Formula(
    "site.level", "Site level", source=Source("Site rules"), inputs=[f.within("10-6000")], nature="limit",
    steps={S: bands(f, {"10-400": 2, "400-6000": f / 160})}, claims=[Jumps(f, {400: "+25 %"})],
)
"""

DERIVATION = """
from rfsym.declare import ChangeUnits, Derivation, Start, unknown
from rfsym.rules.physics import power_density

P, G, R, S = power_density.symbols
start = Start("The far field.", power_density)
in_feet = ChangeUnits("Count in feet.", start, {R: "ft"}, gives=unknown("k") * P * G / R**2)
derivation = Derivation("site.in_feet", "In feet", moves=[start, in_feet])
"""


@pytest.fixture(scope="module")
def whole():
    """The JSON of a run in a process that has neither pytest nor Hypothesis, as in the plain install."""
    code = "import sys; sys.modules.update(pytest=None, hypothesis=None); from rfsym.cli import main; sys.exit(main())"
    run = subprocess.run([sys.executable, "-c", code, "verify", "--format", "json"], capture_output=True, text=True)
    assert run.returncode in (0, 1), run.stderr
    return json.loads(run.stdout)


@pytest.fixture
def own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(text=OWN, name="site_rules.py"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return name

    return write


def test_everything_is_proved(whole):
    assert whole["format"] == 1
    assert {proof["id"] for proof in whole["proofs"]} == {*entries(), *derivations()}
    assert [proof for proof in whole["proofs"] if proof["holds"] is not True] == []
    assert whole["holds"]


def test_at_most_a_tenth_is_sampled(whole):
    methods = Counter(proof["method"] for proof in whole["proofs"])
    assert set(methods) <= {"symbolic", "interval", "sampled"}
    assert methods["sampled"] <= methods.total() / 10


def test_every_formula_of_frequency_is_proved_for_the_search(whole):
    wanted = {id for id, formula in rfsym.formulas().items() if "frequency" in formula.input_names}
    proved = (proof for proof in whole["proofs"] if proof["kind"] == "monotonic")
    assert {proof["id"] for proof in proved if "monotonic in frequency" in proof["claim"]} == wanted


@pytest.mark.parametrize(
    ("id", "sides"),
    [  # Worked out from the printed tables.
        ("fcc.mpe_power_density", {1.34: (100, 100.245)}),
        ("fcc.mpe_e_field", {1.34: (614, 614.93), 30: (27.467, 27.5)}),
        ("fcc.mpe_h_field", {1.34: (1.63, 1.6343)}),
        ("fcc.erp_exemption_threshold", {1.34: (1920, 1921.4), 30: (3.8333, 3.83), 300: (3.83, 3.84)}),
        (
            "rss102_i5.eirp_exemption_limit",
            {20: (1, 1.004), 48: (0.64808, 0.6), 300: (0.6, 0.64586), 6000: (5.0033, 5)},
        ),
        ("icnirp1998.averaging_time", {10000: (6, 6.0605)}),
        ("fcc.sar_exemption_threshold", {}),
        ("rss102_i6.interpolated_sar_exemption_limit", {}),
    ],
)
def test_the_jumps_are_listed(whole, id, sides):
    listed = [jump for jump in whole["jumps"] if jump["id"] == id]
    assert [jump["at"] for jump in listed] == [{"value": at, "unit": "MHz"} for at in sides]
    for jump, wanted in zip(listed, sides.values(), strict=True):
        assert (jump["left"]["value"], jump["right"]["value"]) == pytest.approx(wanted, rel=3e-5)


def test_one_formula_with_each_proof(cli):
    run = cli("verify", "fcc.mpe_e_field")
    assert run.status == 0
    assert run.out.startswith("All ")
    assert "The result jumps by +0.12 % at f = 30 MHz (general)." in run.out
    assert "27.467 to 27.5 V/m" in run.out
    assert max(map(len, run.out.splitlines())) <= 80


def test_the_whole_catalogue_is_summed_up(cli, monkeypatch):
    monkeypatch.setattr("rfsym.api.verifying.built_in", lambda: {each.id: each for each in [fcc.mpe_e_field]})
    rows = [line.split() for line in cli("verify").out.splitlines()]
    assert ["Proved", "symbolic", "interval", "sampled"] in rows
    assert ["jump", "0", "2", "0"] in rows


def test_ids_prefixes_and_formulas():
    assert {proof.id for proof in rfsym.verify("en62311", fcc.mpe_sum).proofs} == {
        "en62311.reactive_near_field",
        "en62311.far_field_distance",
        "fcc.mpe_sum",
    }
    assert [jump.at.value for jump in rfsym.verify("fcc.mpe_e_field", "fcc.mpe_sum").of("fcc.mpe_e_field").jumps][
        1
    ] == 30


@pytest.mark.parametrize(("wanted", "hint"), [("fcc.mpe_efield", '"fcc.mpe_e_field"?'), ("mine.py", "--module FILE")])
def test_an_unknown_id(cli, wanted, hint):
    run = cli("verify", wanted)
    assert (run.status, run.out) == (2, "")
    assert hint in run.err


@pytest.mark.parametrize("named", ["site_rules.py", "site_rules"])
def test_a_module_of_ones_own(cli, own, named):
    own()
    before = list(sys.path)
    run = cli("verify", "--module", named, "--format", "json")
    assert run.status == 0
    assert {proof["id"] for proof in run.json["proofs"]} == {"site.level"}
    assert sys.path == before


def test_a_module_that_imports_its_neighbour(own):
    first, second = own(), own("from site_rules import level", "more.py")
    for modules in ([first, second], [second, first]):
        assert [proof.kind for proof in rfsym.verify(modules=modules).proofs].count("finite") == 1


def test_two_modules_cannot_share_an_id(cli, own):
    run = cli("verify", "--module", own(), "--module", own(OWN.replace("+25 %", "+26 %"), "more.py"))
    assert run.status == 2
    assert "more.py: the id site.level is taken" in run.err


def test_an_edit_takes_effect(own):
    assert rfsym.verify(modules=own()).holds
    assert not rfsym.verify(modules=own(OWN.replace("+25 %", "+26 %"))).holds


def test_a_failure_is_a_finding_with_a_counterexample(cli, own):
    name = own(OWN.replace("f / 160", "f / 150"))
    run = cli("verify", "--module", name)
    assert run.status == 1
    assert run.out.startswith("1 of ")
    assert "It is +33.33 %." in run.out
    assert "frequency = 400 MHz" in run.out
    (failed,) = [
        each for each in cli("verify", "--module", name, "--format", "json").json["proofs"] if not each["holds"]
    ]
    assert failed["counterexample"] == {"frequency": {"value": 400, "unit": "MHz"}}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = (", "site_rules.py, line 1: it is not Python"),
        ("\nundefined", "site_rules.py, line 2: NameError"),
        ("import no_such_library", "line 1: ModuleNotFoundError"),
        ("raise SystemExit(0)", "line 1: SystemExit"),
        ("raise ValueError('\\x1b[2J')", "ValueError: \\x1b[2J"),
        ("\0", "site_rules.py"),
        ("", "declares no formula"),
        ("from rfsym.rules.fcc import mpe_ratio", "declares no formula"),
        (OWN.replace('"10-400"', '"10 to 400"'), 'line 9: "10 to 400" is not a range'),
        (OWN.replace("site.level", "fcc.mpe_ratio"), "the id fcc.mpe_ratio is taken"),
    ],
)
def test_a_module_that_cannot_be_used(cli, own, text, message):
    run = cli("verify", "--module", own(text))
    assert (run.status, run.out) == (2, "")
    assert message in run.err
    assert "Traceback" not in run.err


@pytest.mark.parametrize("name", ["missing.py", "missing", "missing.rules", ".", "", "x" * 5000 + ".py"])
def test_a_module_that_is_not_there(cli, own, name):
    run = cli("verify", "--module", name)
    assert run.status == 2
    assert "there is no such" in run.err


def test_the_same_module_as_a_pytest_suite(own):
    test = suite(own(), examples=6)
    cases = {each.id: each.values[0] for each in test.pytestmark[0].args[1]}
    assert list(cases) == [f"site.level-{name}" for name in ("proofs", "evaluators", "units", "range", "boundaries")]
    for case in cases.values():
        test(case)


def test_a_derivation_of_ones_own_is_proved(own):
    steps = rfsym.verify(modules=own(DERIVATION)).proofs
    assert [(each.id, each.kind, each.holds) for each in steps] == [("site.in_feet", "derivation", True)] * 2
    assert [each.holds for each in rfsym.verify(modules=own(DERIVATION.replace("R**2", "R"))).proofs] == [True, False]
