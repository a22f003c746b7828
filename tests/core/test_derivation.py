"""What each move makes of an equation, and how a move that cannot be made is refused."""

import json

import pytest

from rfsym.core import Symbol, pi, sqrt
from rfsym.core.derivation import (
    ChangeUnits,
    Compare,
    Derivation,
    Put,
    Rearrange,
    Round,
    SolveFor,
    Start,
    Substitute,
    Tabulate,
    ToDecibels,
    unknown,
)
from rfsym.errors import DeclarationError
from rfsym.proof.derivations import checked
from rfsym.rules import fcc, kdb447498, physics, rss102_i5, sc6
from rfsym.rules.symbols import EIRP, ERP, E, G, P, R, S, body, d, f, tier
from tests.proof.test_derivations import ending_in, field, formula, friis, k, law, named, radiated, wave

m = unknown("m")
levels = ToDecibels("Go.", friis, {P: "dBm"})
rounded = Round("Go.", named, k, figures=3)


@pytest.mark.parametrize(
    ("move", "text"),
    [
        (wave, "S = E² / 377"),
        (Start("Go.", fcc.mpe_power_density, where={tier: "general", f: "(300, 1500)"}), "S_limit = f / 1500"),
        (Start("Go.", fcc.sar_exemption_threshold, step=fcc.ERP_20cm, where={f: ">= 1500"}), "ERP_20cm = 3060"),
        (Start("Go.", kdb447498.least_distance, where={d: "<= 0.5"}), "d_used = 5"),
        (Start("Go.", kdb447498.least_distance, where={d: ">= 0.5"}), "d_used = d"),
        (Start("Go.", kdb447498.least_distance), "d_used = max(d, 5)"),
        (Start("Go.", fcc.mpe_sum), "r_total = Σ S_i / S_limit_i"),
        (Substitute("Go.", wave, field), "S = (√(30·P·G) / d)² / 377"),
        (Put("Go.", friis, {R: "0.2 m"}), "S = P·G / (4π × 20²)"),
        (Put("Go.", levels, {P: "-3 dBm"}), "S = 10^((-3) / 10)·G / (4π·R²)"),
        (ChangeUnits("Go.", friis, {R: "ft"}), "S = P·G / (4π·(30.48·R)²)"),
        (ChangeUnits("Go.", radiated, {EIRP: "mW"}), "EIRP = 1000·((E·d)² / 30)"),
        (ChangeUnits("Go.", field, {d: "in"}, gives=k * sqrt(P * G) / d), "E = k·√(P·G) / d"),
        (ToDecibels("Go.", field, {P: "dBm"}), "E = √(30 × 10^((P - 30) / 10)·G) / d"),
        (
            ToDecibels("Go.", field, {E: "dBµV/m", P: "dBW", G: "dBd"}),
            "E = 10·log10(30) + P + G + 2.15 - 20·log10(d) + 120",
        ),
        (ToDecibels("Go.", Start("Go.", physics.erp), {ERP: "dBm", EIRP: "dBW"}), "ERP = EIRP + 30 - 2.15"),
        (rounded, "S ≈ 0.0796·P·G / R²"),
        (Round("Go.", named, k, figures=2), "S ≈ 0.080·P·G / R²"),
        (Round("Go.", Put("Go.", friis, {R: "0.01 mm"}, gives=k * P * G), k, figures=2), "S ≈ 80000·P·G"),
        (Round("Go.", named, k, figures=4, direction="down"), "S ≈ 0.07957·P·G / R²"),
        (Rearrange("Go.", rounded, gives=P * G / (m * R**2)), "S ≈ P·G / (m·R²)"),
    ],
)
def test_a_move_keeps_the_form_of_the_formula(move, text):
    declared = ending_in(move)
    assert declared.to_dict()["steps"][-1]["equation"]["text"] == text
    assert checked(declared)


def test_ranges_follow_the_units():
    declared = ending_in(ChangeUnits("Go.", law, {d: "mm"}))
    assert declared.to_dict()["steps"][-1]["equation"]["conditions"] == ["0.3 ≤ f ≤ 6 GHz", "5 ≤ d ≤ 200 mm"]


def test_rounding_one_term_of_a_sum_claims_no_factor():
    y = Symbol("y", "y", "1")
    gathered = Rearrange("Go.", Start("Go.", formula([G], {y: G + pi})), gives=G + k)
    declared = ending_in(Round("Go.", gathered, k, figures=2))
    assert checked(declared)
    assert declared.steps[-1].ratio is None
    assert "a relative error of −1.3 %." in " ".join(declared.text().split())


@pytest.mark.parametrize(
    ("move", "message"),
    [
        (Start("Go.", physics.e_field, where={f: "> 5"}), "f is no input of physics.e_field. `where` can name G, P, d"),
        (Start("Go.", physics.e_field, writing={d: "R"}), '"R" is not a Symbol'),
        (Start("Go.", fcc.sar_exemption_threshold), "has 2 rows for P_th here. Choose one with `where`"),
        (Start("Go.", fcc.sar_exemption_threshold, step=S), "has no step S"),
        (Start("Go.", fcc.sar_exemption_threshold, where={d: "> 50"}), "d cannot be both 0.5 to 40 cm and above 50"),
        (Start("Go.", kdb447498.exclusion_limit, where={body: "arm"}), "must be one of head-body, limb"),
        (Start("Go.", fcc.exemption_sum), "several kinds of term"),
        (Start("Go.", physics.power_density_from_eirp, writing={EIRP: ERP}), "ERP .* cannot stand for EIRP"),
        (Substitute("Go.", friis, field), "there is no E to substitute for"),
        (Substitute("Go.", ChangeUnits("Go.", wave, {E: "mV/m"}), field), "E is counted both in mV/m and in V/m"),
        (
            Substitute("Go.", law, Start("Go.", kdb447498.estimated_sar, step=kdb447498.x, where={body: "limb"})),
            "x means both exponent of the distance and divisor",
        ),
        (SolveFor("Go.", friis, R), "needs `gives`"),
        (SolveFor("Go.", friis, R, gives=R), "R stands on both sides"),
        (SolveFor("Go.", friis, R, gives=E), "E is in none of the equations"),
        (Rearrange("Go.", friis, gives=k * m * P), "one unknown, not k and m"),
        (Rearrange("Go.", friis, gives=sqrt(k) * P), "k cannot be found from this form"),
        (Rearrange("Go.", friis, gives=unknown("G") * P), "G is a symbol already"),
        (Put("Go.", law, {d: "25 cm"}), "d cannot be both 0.5 to 20 cm and 25 cm"),
        (Put("Go.", friis, {R: "0 cm"}), "R cannot be both above 0 cm and 0 cm"),
        (Put("Go.", friis, {R: "20"}), "has no unit"),
        (Put("Go.", friis, {R: "20 mW"}), "not of length"),
        (Put("Go.", friis, {P: "15 dBm"}), "no exact decimal in mW"),
        (Put("Go.", friis, {S: "1 mW/cm²"}), "S is the left side"),
        (Put("Go.", friis, {R: f}), "f .* cannot stand for R"),
        (ChangeUnits("Go.", friis, {R: "mW"}), "not of length"),
        (ChangeUnits("Go.", friis, {P: "dBm"}), "for dBm, use ToDecibels"),
        (ToDecibels("Go.", friis, {P: "W"}), "for W, use ChangeUnits"),
        (ToDecibels("Go.", friis, {G: "dB"}), "ambiguous"),
        (ToDecibels("Go.", levels, {P: "dBW"}), "P is in dBm already"),
        (Round("Go.", friis, k, figures=3), "has no constant k"),
        (Round("Go.", named, k, figures=0), "between 1 and 15 figures"),
        (Compare("Go.", friis, field), "one equation gives S and the other E"),
        (Compare("Go.", friis, wave), "S is counted both in mW/cm² and in W/m²"),
        (Rearrange("Go.", Compare("Go.", friis, friis), gives=P), "gives no equation"),
        (Tabulate("Go.", friis, fcc.mpe_power_density, fcc.erp_exemption_threshold), "no symbol S_limit"),
    ],
)
def test_a_move_that_cannot_be_made_is_refused(move, message):
    declared = ending_in(move)
    with pytest.raises(DeclarationError, match=rf"^test.derivation, step {len(declared.moves)}: .*{message}"):
        _ = declared.steps


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"moves": []}, "at least one move"),
        ({"moves": [physics.e_field]}, "is not a move"),
        ({"moves": [Start(" ", physics.e_field)]}, "begins with a sentence"),
        ({"moves": [named, friis]}, "not listed before it"),
        ({"moves": [friis], "results": [named]}, "each result must be one of its moves"),
    ],
)
def test_a_wrong_declaration_is_refused(keys, message):
    with pytest.raises(DeclarationError, match=message):
        Derivation("test.derivation", "Test", **keys)


@pytest.mark.parametrize(
    ("declare", "message"),
    [
        (lambda: Start("Go.", "physics.e_field"), 'Start: `formula` takes a Formula, not "physics.e_field"'),
        (lambda: Start(physics.e_field, "Go."), "`says` takes a sentence"),
        (lambda: Start("Go.", fcc.sar_limit, where={"tier": "general"}), "symbols and options, not .tier."),
        (lambda: ChangeUnits("Go.", friis, "W"), "`units` is a dictionary by symbols"),
        (lambda: Rearrange("Go.", physics.e_field, gives=P), "`of` takes an earlier move"),
        (lambda: Rearrange("Go.", friis, gives="P*G"), "`gives` takes an expression"),
        (lambda: SolveFor("Go.", friis, "R", gives=P), "`symbol` takes a Symbol"),
        (lambda: Round("Go.", named, "k", figures=3), "`constant` takes an unknown"),
        (lambda: Compare("Go.", named, friis, within=0.1), "`within` takes a share"),
    ],
)
def test_an_argument_of_the_wrong_kind_is_refused(declare, message):
    with pytest.raises(DeclarationError, match=message):
        declare()


def test_declaring_computes_nothing():
    assert "steps" not in vars(ending_in(rounded))


def test_what_is_unconfirmed_is_said_at_the_step_and_at_the_result():
    row = Start("Go.", sc6.e_field, where={tier: "general", f: "(10, 20)"})
    text = " ".join(ending_in(row).text().split())
    assert "Unconfirmed: Safety Code 6's electric field level in this row." in text
    assert "It rests on a figure that is unconfirmed." in text
    assert "nconfirmed" not in ending_in(Start("Go.", sc6.e_field, where={tier: "general", f: "(48, 300)"})).text()
    assert "not confirmed" in " ".join(ending_in(Start("Go.", rss102_i5.estimated_sar)).text().split())


def test_a_requirement_of_the_formula_is_said():
    start = Start("Go.", fcc.erp_exemption_threshold, where={f: "> 1500"})
    assert "It needs R ≥ 299.792458 / (2π·f)" in " ".join(ending_in(start).text().split())


def test_sentences_stay_text():
    hostile = "Costs $5 or $6 <b>x</b> *y* [z](u) \x1b[31m, at $P_th$."
    declared = Derivation("test.derivation", "<i>Title</i>", moves=[Start(hostile, physics.e_field)])
    assert "\x1b" not in declared.text()
    assert "at P_th." in declared.text()
    shown = declared._repr_markdown_()
    assert not any(mark in shown for mark in ("<b>", "<i>", "*y*", "[z]", "$5", "\x1b"))
    assert r"at $P_{\text{th}}$." in shown


def test_jupyter_shows_sentences_and_mathematics():
    shown = ending_in(rounded)._repr_markdown_()
    assert r"$$S \approx \frac{0.0796\,P\,G}{R^{2}}$$" in shown
    assert "**3. Round.** Go." in shown


def test_a_derivation_survives_json():
    declared = ending_in(Put("Go.", rounded, {R: Symbol("r", "radius", "m")}))
    data = declared.to_dict()
    assert json.loads(json.dumps(data)) == data
