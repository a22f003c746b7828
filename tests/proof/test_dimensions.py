import pytest

from rfsym.core import Symbol, Total, bands, constant, greater, log10, only_if, pi, sqrt
from rfsym.rules import fcc, physics
from rfsym.rules.symbols import EIRP, E, G, G_dBi, P, R, S, d, f, ratio, total
from tests.proof.samples import SOURCE, failure, formula, holds, y

S_SI, d_mm = S.counted_in("W/m²"), d.counted_in("mm")
level, other_level = Symbol("L_1", "first", "dBm"), Symbol("L_2", "second", "dBm")
sum_level = Symbol("L", "sum", "dBm")


@pytest.mark.parametrize(
    ("inputs", "symbol", "expression", "reason"),
    [
        ([P, G, R], S, P * G / (4 * pi * R), "does not have the dimension of S"),
        ([P, G, R], S_SI, P * G / (4 * pi * R**2), "unit 10 times that of S"),
        ([physics.P_W, physics.d_m], E, physics.IMPEDANCE_OVER_4_PI * physics.P_W / physics.d_m, "dimension"),
        ([physics.P_W, physics.d_m], E, sqrt(30 * physics.P_W) / physics.d_m, "dimension"),
        ([P, R], y, P + R, "dimension"),
        ([P], y, P + 1, "dimension"),
        ([P, R], y, P * log10(R), "a plain number"),
        ([P, R], y, P * 2**R, "a plain number"),
        ([P, R, G], y, P * R**G, "a plain number"),
        ([P, G_dBi, R], S, P * G_dBi / (4 * pi * R**2), "decibels as a linear factor"),
    ],
)
def test_a_law_is_checked_in_full(inputs, symbol, expression, reason):
    assert reason in failure(formula(inputs, expression, symbol=symbol, nature="law"), "dimensions").reason


@pytest.mark.parametrize(
    ("inputs", "symbol", "expression", "reason"),
    [
        ([d_mm], y, 10 * (d_mm - constant(5, "cm")), "unit 10 times"),
        ([d, f], y, 3 * greater(d, f), "dimension"),
        ([P, G], EIRP.counted_in("W"), P * G, "unit 0.001 times"),
        ([P, G_dBi], EIRP, P * G_dBi, "decibels as a linear factor"),
        ([P, G_dBi], EIRP, P + G_dBi, "adds decibels to a linear quantity"),
        ([level, other_level], sum_level, level + other_level, "dimension"),
        ([level, G_dBi], y, level + G_dBi, "one is in decibels"),
        ([f], y, bands(f.counted_in("GHz"), {"> 0": 1}), "counts f in GHz, and the formula in MHz"),
    ],
)
def test_a_rule_is_checked_where_its_units_are_known(inputs, symbol, expression, reason):
    assert reason in failure(formula(inputs, expression, symbol=symbol), "dimensions").reason


def test_a_requirement_is_checked():
    wrong = formula([P, R], P, requires=[only_if(R >= P, reason="too near")])
    assert "dimension" in failure(wrong, "dimensions").reason


@pytest.mark.parametrize(
    ("inputs", "symbol", "expression"),
    [
        ([f], S, 180 / f**2),
        ([P, G_dBi], EIRP, P * 10 ** (G_dBi / 10)),
        ([level, G_dBi], sum_level, level + G_dBi),
        ([level, other_level], Symbol("M", "margin", "dB"), level - other_level),
        ([level, G_dBi], y, 10 ** ((level + G_dBi) / 10)),
    ],
)
def test_sound_rules_hold(inputs, symbol, expression):
    assert holds(formula(inputs, expression, symbol=symbol), "dimensions") == {"symbolic"}


@pytest.mark.parametrize(
    ("result", "terms", "relation", "reason"),
    [
        (total, [fcc.mpe_ratio, physics.power_density], "<=", "physics.power_density (mW/cm²) does not have"),
        (S, [physics.power_density, physics.power_density_from_field], "", "unit 0.1 times"),
        (total, [formula([P], 3 * P, symbol=ratio.counted_in("%"))], "<=", "unit 0.01 times"),
        (S, [physics.power_density], "<=", "held against 1"),
        (sum_level, [physics.dbm], "", "decibels"),
        (total, [], "<=", "no term"),
    ],
)
def test_the_terms_of_a_sum_must_match(result, terms, relation, reason):
    assert reason in failure(Total("test.sum", "A test", SOURCE, result, terms, relation), "dimensions").reason
