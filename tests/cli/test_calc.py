import math
import random

import pytest

from rfsym.cli.views.calculation import show_calculation
from rfsym.rules.catalogue import formulas
from tests.core.points import answer, inside

THRESHOLD = ("calc", "fcc.sar_exemption_threshold")
MPE = ("calc", "fcc.mpe_power_density")


def test_the_result_comes_first_then_the_working_the_rows_and_the_clause(cli):
    run = cli(*THRESHOLD, "frequency=5.825 GHz", "distance=29mm")
    expected = ["P_th = 54.05 mW\n", "29 mm = 2.9 cm", "1.5 ≤ f ≤ 6 GHz", "(2.9 cm / 20 cm)^2.09", "1.1307(b)(3)(i)(B)"]
    places = [run.out.index(each) for each in expected]
    assert (run.status, places[0], places) == (0, 0, sorted(places))
    assert "Unconfirmed" not in run.out


def test_json_in_another_unit(cli):
    data = cli(*THRESHOLD, "frequency=2", "GHz", "distance=", "30", "cm", "--to", "dBm", "--format", "json").json
    assert (data["value"], data["unit"]) == (pytest.approx(10 * math.log10(3060)), "dBm")
    assert data["trace"]["result"] == {"value": 3060, "unit": "mW"}


def test_what_is_unconfirmed_or_superseded_is_said_beside_the_result(cli):
    given = ("calc", "rss102_i6.sar_exemption_limit", "frequency=2450MHz")
    for more in (["distance=5mm"], ["result=3mW", "--solve-for", "distance"], ["result=9W", "--solve-for", "distance"]):
        assert "\nUnconfirmed:" in cli(*given, *more).out.partition("\n\n")[0]
        assert cli(*given, *more, "--format", "json").json["unconfirmed"]
    second = cli("calc", "kdb447498.superseded_threshold", "frequency=2.4GHz").out.splitlines()[1]
    assert second.startswith("Superseded: KDB 447498 D01 v06")


def test_a_ratio_just_over_one_does_not_read_as_one(cli):
    assert cli("calc", "fcc.mpe_ratio", "power_density=10.0004W/m2", "limit=1mW/cm2").out.startswith("r = 1.00004\n")


def test_a_shared_edge_and_the_cells_of_a_grid_are_named(cli):
    assert "share this edge" in cli(*MPE, "frequency=1340kHz").out
    out = cli("calc", "rss102_i5.sar_exemption_limit", "frequency=2175MHz", "distance=12mm").out
    assert out.startswith("P_th = 8.5 mW")
    assert "1900 MHz and 10 mm: 10 mW" in out
    assert "2450 MHz and 10 mm: 7 mW" in out


def test_every_formula_fits_80_columns(capsys):
    for chosen in formulas().values():
        chance = random.Random(chosen.id)
        tries = (
            {each.name: each.symbol.quantity(inside(chance, each.interval)) for each in chosen.inputs}
            for _ in range(30)
        )
        show_calculation(next(filter(None, (answer(chosen.trace, **each) for each in tries))), chosen.result.unit)
        assert max(map(len, capsys.readouterr().out.splitlines())) <= 80, chosen.id


def test_solving_gives_the_solution_in_the_unit_asked_for(cli):
    question = (
        "calc",
        "physics.power_density",
        "result=1mW/cm2",
        "gain=10dBi",
        "distance=20cm",
        "--solve-for",
        "power",
    )
    run = cli(*question, "--to", "dBm", "--format", "json")
    assert (run.status, run.json["unit"], run.json["outcome"]) == (0, "dBm", "one")
    assert run.json["value"] == pytest.approx(10 * math.log10(160 * math.pi))
    assert run.json["trace"]["result"]["value"] == 1
    assert cli(*question).out.startswith("power = 502.655 mW gives S = 1 mW/cm².")


@pytest.mark.parametrize(
    ("question", "outcome", "status", "words"),
    [
        ((*MPE, "result=0.5mW/cm2"), "several", 0, "Several solutions"),
        ((*MPE, "result=0.2mW/cm2"), "flat", 0, "flat stretch"),
        (("calc", "rss102_i5.eirp_exemption_limit", "result=0.62W"), "jump", 1, "jumps over"),
        ((*MPE, "result=0.1mW/cm2"), "none", 1, "No solution"),
    ],
)
def test_any_other_outcome_is_reported_as_such_and_has_no_value(cli, question, outcome, status, words):
    run = cli(*question, "--solve-for", "frequency")
    assert run.status == status
    assert words in run.out.splitlines()[0]
    data = cli(*question, "--solve-for", "frequency", "--format", "json").json
    assert (data["outcome"], data["value"], data["trace"]) == (outcome, None, None)


def test_a_stretch_from_zero_has_no_lower_end_in_decibels(cli):
    question = (
        "exposure.power_ratio",
        "result=1",
        "eirp=10mW",
        "threshold=10mW",
        "--solve-for",
        "power",
        "--to",
        "dBm",
    )
    assert "up to 10 dBm" in cli("calc", *question).out
    assert cli("calc", *question, "--format", "json").json["stretches"] == [
        {"low": None, "high": {"value": 10, "unit": "dBm"}, "includes_low": False, "includes_high": True}
    ]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("calc", "fcc.mpe_power_densty"), 'Did you mean "fcc.mpe_power_density"'),
        (("calc", "fcc.mpe_sum"), "is a sum"),
        (MPE, "Give frequency (0.3 to 100000 MHz)"),
        ((*MPE, "900MHz"), "is not NAME=VALUE"),
        ((*MPE, "=900MHz"), "is not NAME=VALUE"),
        ((*MPE, "frequency=900"), "has no unit"),
        ((*MPE, "frequency=200GHz"), "outside the range of 47 CFR 1.1310"),
        ((*MPE, "frequency=9**9**9MHz"), "frequency"),
        ((*MPE, "frequency=1MHz", "frequency=2MHz"), "given twice"),
        ((*MPE, "frequency=1MHz", "self=1"), 'no input "self"'),
        ((*MPE, "frequency=1MHz", "\x1b[2J=1"), r"\x1b[2J"),
        ((*MPE, "frequency=1MHz", "--to", "mW"), "--to: mW is a unit of power"),
        ((*MPE, "frequency=1MHz", "result=1W/m2"), "Add --solve-for"),
        ((*MPE, "--solve-for", "frequency"), '"result=1 mW/cm²"'),
        ((*MPE, "result=1W/m2", "--solve-for", "tier"), "choice of words"),
    ],
)
def test_bad_input_gets_one_message(cli, arguments, words):
    run = cli(*arguments)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert words in run.err


def test_a_gain_that_is_solved_for_says_that_it_is_numeric(cli):
    # 4π · 400 cm² · 1 mW/cm² / 1000 mW
    inputs = ("power=1W", "distance=20cm", "result=1mW/cm2")
    assert "gain = 5.02655 numeric" in cli("calc", "physics.power_density", *inputs, "--solve-for", "gain").out
