"""A wrong step is refused, for each kind of move: when it is declared wrongly, and when it is worked out wrongly."""

from dataclasses import replace
from fractions import Fraction

import pytest

from rfsym.core import Formula, Source, Symbol, bands, constant, log10, pi, sqrt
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
    over_sources,
    per_source,
    unknown,
)
from rfsym.core.derivation.steps import Scope
from rfsym.core.expression import Term
from rfsym.errors import DeclarationError
from rfsym.proof.derivations import checked, prove, prove_steps
from rfsym.rules import fcc, physics
from rfsym.rules.derivations import derivation, derivations
from rfsym.rules.symbols import EIRP, E, G, P, P_th, R, S, S_limit, d, f, total

k = unknown("k")
friis = Start("Start.", physics.power_density)
field = Start("Start.", physics.e_field)
wave = Start("Start.", physics.power_density_from_field)
radiated = Start("Start.", physics.eirp_from_field)
named = Rearrange("Name it.", friis, gives=k * P * G / R**2)
law = Start("Start.", fcc.sar_exemption_threshold, where={d: "<= 20"})
ratios = Start("Start.", fcc.mpe_sum)
P_i, G_i, S_i, S_limit_i = map(per_source, (P, G, S, S_limit))
one_source = Start("Start.", physics.power_density, writing={S: S_i, P: P_i, G: G_i})


def ending_in(move):
    def moves(last):
        return [*(each for premise in last.premises for each in moves(premise)), last]

    return Derivation("test.derivation", "Test", moves=dict.fromkeys(moves(move)))


def formula(inputs, steps):
    return Formula("test.formula", "Test", source=Source("Test"), inputs=inputs, steps=steps)


# Each move, the form that it gives, and slips that an engineer might make.
FORMS = {
    "substitute": (
        lambda form: Substitute("Go.", wave, field, gives=form),
        30 * P * G / (377 * d**2),
        [30 * P * G / (377 * d), 30 * P * G / (3770 * d**2), P * G / (4 * pi * d**2), k * P * G / d],
    ),
    "substitute in a sum": (
        lambda form: Substitute("Go.", ratios, one_source, gives=form),
        over_sources(P_i * G_i / S_limit_i) / (4 * pi * R**2),
        [
            over_sources(P_i * G_i) / over_sources(S_limit_i) / (4 * pi * R**2),
            over_sources(P_i * G_i) / (4 * pi * R**2 * S_limit_i),
            over_sources(sqrt(P_i * G_i / S_limit_i)) ** 2 / (4 * pi * R**2),
        ],
    ),
    "solve for": (
        lambda form: SolveFor("Go.", friis, R, gives=form),
        sqrt(P * G / (4 * pi * S)),
        [P * G / (4 * pi * S), -sqrt(P * G / (4 * pi * S)), 0.282 * sqrt(P * G / S), sqrt(P / (4 * pi * S * G))],
    ),
    "solve in an exponent": (
        lambda form: SolveFor("Go.", law, d, gives=form),
        20 * (P_th / fcc.ERP_20cm) ** (1 / fcc.x),
        [20 * (P_th / fcc.ERP_20cm) ** fcc.x, 2 * (P_th / fcc.ERP_20cm) ** (1 / fcc.x)],
    ),
    "rearrange": (
        lambda form: Rearrange("Go.", friis, gives=form),
        k * P * G / R**2,
        [k * P * G / R, 0.07957747154594767 * P * G / R**2, P * G / 4 * pi * R**2, P * G / R**2 + k],
    ),
    "put in": (
        lambda form: Put("Go.", friis, {R: "0.2 m"}, gives=form),
        P * G / (1600 * pi),
        [P * G / (4 * pi * 0.2**2), P * G / (80 * pi)],
    ),
    "put in a symbol": (
        lambda form: Put("Go.", friis, {R: d}, gives=form),
        P * G / (4 * pi * d**2),
        [P * G / (4 * pi * d)],
    ),
    "change units": (
        lambda form: ChangeUnits("Go.", wave, {S: "mW/cm²"}, gives=form),
        E**2 / 3770,
        [E**2 / 37.7, E**2 / 377],
    ),
    "change units on the right": (
        lambda form: ChangeUnits("Go.", field, {P: "mW", d: "cm"}, gives=form),
        100 * sqrt(30 * P / 1000 * G) / d,
        [100 * sqrt(30 * P * 1000 * G) / d, sqrt(30 * P / 1000 * G) / (100 * d)],
    ),
    "go to decibels": (
        lambda form: ToDecibels("Go.", field, {P: "dBm", G: "dBd"}, gives=form),
        sqrt(30) * 10 ** ((P - 30 + G + 2.15) / 20) / d,
        [
            sqrt(30) * 10 ** ((P - 30 + G + 2.15) / 10) / d,
            sqrt(30) * 10 ** ((P + G + 2.15) / 20) / d,
            sqrt(30) * 10 ** ((P - 30 + G) / 20) / d,
        ],
    ),
    "go to decibels on the left": (
        lambda form: ToDecibels("Go.", radiated, {EIRP: "dBm", E: "dBµV/m"}, gives=form),
        E + 20 * log10(d) - 90 - 10 * log10(30),
        [E + 10 * log10(d) - k, 2 * E + 20 * log10(d) - k, E + 20 * log10(d) - 104.77],
    ),
    "round": (
        lambda form: Round("Go.", named, k, figures=3, gives=form),
        0.0796 * P * G / R**2,
        [0.0795 * P * G / R**2, 0.08 * P * G / R**2, 0.0796 * P * G / R],
    ),
    "round down": (
        lambda form: Round("Go.", named, k, figures=3, direction="down", gives=form),
        0.0795 * P * G / R**2,
        [0.0796 * P * G / R**2],
    ),
}


@pytest.mark.parametrize("kind", FORMS)
def test_the_right_form_is_proved(kind):
    move, right, _ = FORMS[kind]
    proofs = checked(ending_in(move(right)))
    assert {(each.holds, each.method, each.kind) for each in proofs} == {(True, "symbolic", "derivation")}


@pytest.mark.parametrize(("kind", "slip"), [(kind, n) for kind, row in FORMS.items() for n in range(len(row[2]))])
def test_a_wrong_form_is_refused_with_a_counterexample(kind, slip):
    move, _, wrong = FORMS[kind]
    declared = ending_in(move(wrong[slip]))
    *earlier, last = prove(declared)
    assert all(each.holds for each in earlier)
    assert (last.holds, last.undecided) == (False, False)
    assert last.counterexample
    with pytest.raises(DeclarationError, match=rf"test.derivation: fails: Step {len(earlier) + 1} .* It gives"):
        checked(declared)


def failure(move):
    last = prove(ending_in(move))[-1]
    assert not last.holds
    return last


def test_a_counterexample_is_one():
    at = failure(SolveFor("Go.", friis, R, gives=P * G / (4 * pi * S))).counterexample
    assert at["R"].unit.name == "cm"
    assert at["R"].value ** 2 != at["R"].value


def test_a_comparison_beyond_its_bound_is_refused():
    rounded = Round("Go.", named, k, figures=1)
    assert checked(ending_in(Compare("Go.", rounded, friis, within="0.54 %")))
    assert "differ by 0.531 %" in failure(Compare("Go.", rounded, friis, within="0.53 %")).reason  # 0.32π = 1.00531
    assert "more than 0 %" in failure(Compare("Go.", rounded, friis)).reason


def test_a_comparison_of_forms_that_agree_only_at_1_is_refused():
    other = Start("Start.", formula([P, G, R], {S: P * G / (4 * pi * R)}))
    assert "constant factor" in failure(Compare("Go.", friis, other, within="50 %")).reason


def test_constants_alone_can_be_rounded_and_compared():
    fixed = Put("Go.", friis, {P: "1 W", G: "1 numeric", R: "20 cm"}, gives=k)
    declared = ending_in(Compare("Go.", Round("Go.", fixed, k, figures=2), fixed, within="1 %"))
    assert checked(declared)
    assert float(declared.steps[-1].ratio) == pytest.approx(0.2 / 0.19894368)


@pytest.mark.parametrize(
    ("rows", "direction", "reason"),
    [
        ({"30-300": 2.51, "300-1500": 0.00838 * f, "1500-100000": 12.6}, "nearest", None),
        ({"30-300": 2.51, "300-1500": 0.00837 * f, "1500-100000": 12.5}, "down", None),
        ({"30-300": 2.15, "300-1500": 0.00838 * f, "1500-100000": 12.6}, "nearest", "does not round to 2.15"),
        ({"30-300": 2.51, "300-1500": 0.00838 * f, "1500-100000": 12.6}, "down", "does not round down"),
        ({"30-300": 2.51, "300-1500": 0.00838 / f, "1500-100000": 12.6}, "nearest", "constant factor"),
        ({"30-300": 2.51, "300-1050": 0.00838 * f, "1050-100000": 12.6}, "nearest", "constant factor"),
    ],
)
def test_a_table_must_come_out_as_published(rows, direction, reason):
    """At 1 cm the EIRP is 4π times the limit: 2.513, 0.008378 f and 12.57."""
    spread = Start("Start.", physics.power_density_from_eirp, writing={S: S_limit})
    at_1_cm = Put("Go.", SolveFor("Go.", spread, EIRP, gives=4 * pi * R**2 * S_limit), {R: "1 cm"})
    published = formula([f.within("30-100000")], {EIRP: bands(f, rows)})
    table = Tabulate("Go.", at_1_cm, fcc.mpe_power_density, published, where={fcc.tier: "general"}, direction=direction)
    if reason:
        assert reason in failure(table).reason
    else:
        assert checked(ending_in(table))


def test_a_root_is_not_taken_of_what_may_be_negative():
    a, y = Symbol("a", "a", "1"), Symbol("y", "y", "1")
    for interval, holds in (("[1, 5]", True), ("[-5, 5]", False), ("[-5, -1]", False)):
        square = Start("Start.", formula([a.within(interval)], {y: a**2}))
        assert prove(ending_in(SolveFor("Go.", square, a, gives=sqrt(y))))[-1].holds is holds


def test_a_step_that_may_divide_by_zero_is_undecided():
    a, b, y = (Symbol(name, name, "1") for name in "aby")
    product = Start("Start.", formula([a, b.within("[0, 1]")], {y: a * b}))
    last = failure(SolveFor("Go.", product, a, gives=y / b))
    assert last.undecided
    assert "division by zero" in last.reason


def test_a_value_that_a_step_never_takes_cannot_be_put_in():
    assert "No value of x" in failure(Put("Go.", law, {fcc.x: "0.1"})).reason


def test_what_rests_on_a_wrong_step_is_undecided():
    wrong = Rearrange("Go.", friis, gives=P * G / R**2)
    last = failure(SolveFor("Go.", wrong, R, gives=sqrt(P * G / S)))
    assert last.undecided
    assert "step 2" in last.reason


def test_moves_that_cannot_be_made_are_one_failed_proof():
    (proof,) = prove(ending_in(SolveFor("Go.", friis, E, gives=S)))
    assert not proof.holds
    assert "step 2: the equation has no symbol E" in proof.reason


# The checks trust nothing of the working: each step of the catalogue is spoiled in every way that applies to it.


def spoiled_equations(equation):
    yield "right side", replace(equation, right=(Term(equation.right) * constant("1.000001")).expression)
    for symbol in equation.symbols[1:]:
        other = {"mW": "W", "W": "mW", "dBm": "dBW", "dBi": "dBd", "cm": "m", "m": "cm", "mW/cm²": "W/m²"}
        if unit := other.get(symbol.unit.name):
            symbols = tuple(each.counted_in(unit) if each is symbol else each for each in equation.symbols)
            yield f"unit of {symbol.notation}", replace(equation, symbols=symbols)
    if equation.scope.ranges or equation.scope.options:
        yield "scope", replace(equation, scope=Scope())
    if equation.approximate:
        yield "exactness", replace(equation, approximate=False)
    for each in equation.constants:
        wrong = replace(each, value=each.value * Fraction("1.0000001"))
        yield "constant", replace(equation, constants=tuple(wrong if c is each else c for c in equation.constants))


def spoiled(step):
    for side in ("equation", "working"):
        for what, equation in spoiled_equations(getattr(step, side)) if getattr(step, side) else ():
            if side == "equation" or what == "right side":
                yield f"{side}: {what}", replace(step, **{side: equation})
    if step.found:
        yield "found", replace(step, found=replace(step.found, value=step.found.value + 1))
    if step.rounding:
        yield "exact", replace(step, rounding=replace(step.rounding, exact=step.rounding.rounded))
        yield "rounded", replace(step, rounding=replace(step.rounding, rounded=step.rounding.rounded * 2))
    if step.ratio is not None:
        yield "ratio", replace(step, ratio=step.ratio * Fraction("1.000001"))
    if step.rows:
        first, second, *rest = step.rows
        yield "row left out", replace(step, rows=(second, *rest))
        yield "row twice", replace(step, rows=(first, replace(first), second, *rest))
        for name in ("limit", "published", "rounding"):
            yield name, replace(step, rows=(replace(first, **{name: getattr(second, name)}), second, *rest))


@pytest.mark.parametrize("id", derivations())
def test_a_step_that_was_worked_out_wrongly_is_refused(id):
    steps, tried = derivation(id).steps, 0
    for step in steps:
        needed = [each for each in steps if each.move in ending_in(step.move).moves and each is not step]
        for what, wrong in spoiled(step):
            *earlier, last = prove_steps(id, [*needed, wrong])
            assert all(each.holds for each in earlier)
            assert not last.holds, f"step {step.number}, {what}"
            tried += 1
    assert tried > len(steps)


def test_the_sum_is_what_is_solved():
    summed = Substitute("Go.", ratios, one_source)
    assert not failure(SolveFor("Go.", summed, P_i, gives=total * 4 * pi * R**2 * S_limit_i / G_i)).undecided
