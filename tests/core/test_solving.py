import math
import random
from fractions import Fraction

import pint
import pytest

from rfsym.core import Formula, Inverse, Source, Symbol
from rfsym.errors import RangeError, RfsymError
from rfsym.rules.catalogue import formula, formulas
from tests.core.points import answer, inside

THRESHOLD = formula("fcc.sar_exemption_threshold")
MPE = formula("fcc.mpe_power_density")
EXCLUSION = formula("kdb447498.exclusion_value")


def roots(found):
    return [float(each.quantity.value) for each in found.points]


def stretches(found):
    return [each.interval.words() for each in found.stretches]


def leaps(found):
    return [tuple(float(side.value) for side in (each.at, each.left, each.right)) for each in found.jumps]


@pytest.mark.parametrize(
    ("chosen", "name"),
    [(each, declared.name) for each in formulas().values() for declared in each.inputs],
    ids=lambda value: getattr(value, "id", value),
)
def test_every_input_of_every_formula_is_found_again(chosen, name):
    chance = random.Random(chosen.id + name)

    def attempt():
        given = {each.name: each.symbol.quantity(inside(chance, each.interval)) for each in chosen.inputs}
        given |= {each.name: chance.choice(each.choices) for each in chosen.options}
        return given, answer(chosen.trace, **given)

    valid = [(given, trace) for given, trace in (attempt() for _ in range(12)) if trace]
    assert valid
    for given, trace in valid[: 4 if chosen.breakpoints(name) else 1]:
        start = given.pop(name).value
        found = chosen.solve(name, result=trace.result, **given)
        for each in (*found.points, *found.stretches):
            assert float(each.trace.value) == pytest.approx(float(trace.value), rel=1e-11)
        on_stretch = any(start in each.interval for each in found.stretches)
        assert on_stretch or pytest.approx(float(start), rel=1e-6) in roots(found) or not found.complete, str(found)


def test_a_declared_inverse_gives_the_exact_solution():
    found = formula("physics.eirp_from_field").solve("field", result="0.3 W", distance="2 m")
    assert (found.outcome, found.points[0].method, found.points[0].quantity.value) == ("one", "inverse", Fraction(3, 2))
    assert found.value.m_as("V/m") == 1.5


def test_an_inverse_holds_only_where_it_is_declared():
    exponent = -math.log10(60 / (3060 * math.sqrt(5.825)))
    found = THRESHOLD.solve("distance", result="15 dBm", frequency="5825 MHz")
    assert roots(found) == pytest.approx([20 * (10**1.5 / 3060) ** (1 / exponent)], rel=1e-14)
    assert found.points[0].method == "inverse"
    # The inverse would put this at 22.7 cm.
    assert THRESHOLD.solve("distance", result="4 W", frequency="5825 MHz").outcome == "none"


def test_an_inverse_gives_no_solution_for_a_result_out_of_reach():
    # Squaring the negative field would give a power.
    found = formula("physics.e_field_from_eirp").solve("eirp", result="-3 V/m", distance="1 m")
    assert found.outcome == "none"
    assert "always above 0" in str(found)


def test_the_rest_of_the_range_is_searched_beside_an_inverse():
    x, y = Symbol("x", "x", "1"), Symbol("y", "y", "1")
    square = Formula(
        "test.square", "", source=Source(""), inputs=[x.within("[-9, 9]")], steps={y: x**2},
        claims=[Inverse(x, y**0.5, on="[0, 9]")],
    )  # fmt: skip
    found = square.solve("x", result=4)
    assert [(each.quantity.value, each.method) for each in found.points] == [(-2, "root-finding"), (2, "inverse")]


def test_several_solutions():
    found = MPE.solve("frequency", result="5 W/m2")
    assert found.outcome == "several"
    assert roots(found) == pytest.approx([math.sqrt(360), 750], rel=1e-14)
    assert found.values[1].m_as("MHz") == 750
    with pytest.raises(RangeError, match=r"Several solutions.*18.9737 MHz and 750 MHz"):
        _ = found.value


def test_solutions_either_side_of_a_turn_inside_a_piece():
    # Step b)1) at 100 mm is 150/√(f/1000) + f/3, which is least at f = (225·√1000)^(2/3).
    turn = (225 * math.sqrt(1000)) ** (2 / 3)
    least = 150 / math.sqrt(turn / 1000) + turn / 3
    solve = formula("kdb447498.exclusion_threshold").solve
    left, right = roots(solve("frequency", result=f"{least * (1 + 1e-9)} mW", distance="100 mm"))
    assert turn - 0.1 < left < turn < right < turn + 0.1
    assert solve("frequency", result=f"{least * (1 - 1e-9)} mW", distance="100 mm").outcome == "none"


@pytest.mark.parametrize(
    ("result", "expected"),
    [("5 mm", [0.3, 6.3]), ("4.000001 mm", [3.297172, 3.302828]), ("4 mm", [3.3]), ("3.9 mm", [])],
)
def test_a_turn_is_found_between_samples(result, expected):
    others = {"y1": "0 mm", "z1": "0 mm", "x2": "3.3 mm", "y2": "4 mm", "z2": "0 mm"}
    found = formula("kdb447498.peak_separation").solve("x1", result=result, **others)
    assert roots(found) == pytest.approx(expected, abs=1e-6)
    assert not found.stretches


def test_a_flat_stretch_with_its_ends():
    found = THRESHOLD.solve("distance", result="3.06 W", frequency="2.45 GHz")
    assert (found.outcome, stretches(found), roots(found)) == ("flat", ["20 to 40"], [])
    found = MPE.solve("frequency", result="1 mW/cm2")
    assert (stretches(found), roots(found)) == (["1500 to 100000"], pytest.approx([math.sqrt(180)]))
    found = formula("exposure.power_ratio").solve("power", result="0.5", eirp="10 mW", threshold="20 mW")
    assert stretches(found) == ["above 0 to 10"]


def test_rounding_makes_stretches_and_jumps():
    # 19/10·√2.45 is 2.97; 9/5·√2.45 is 2.82 and 10/5·√2.45 is 3.13.
    found = EXCLUSION.solve("power", result="3.0", frequency="2.45 GHz", distance="10 mm")
    assert stretches(found) == ["18.5 to under 19.5"]
    found = EXCLUSION.solve("power", result="3.0", frequency="2.45 GHz", distance="5 mm")
    assert (found.outcome, leaps(found)) == ("jump", [(9.5, 2.8, 3.1)])


def test_a_jump_between_columns():
    found = formula("rss102_i5.sar_exemption_limit").solve("distance", result="10 mW", frequency="2450 MHz")
    assert (found.outcome, leaps(found), roots(found)) == ("jump", [(15, 7, 15)], [])
    assert "At distance = 15 mm it jumps from 7 mW to 15 mW." in str(found)


def test_a_jump_is_reported_beside_a_solution():
    found = MPE.solve("frequency", result="100.1 mW/cm2")
    assert (found.outcome, roots(found)) == ("one", pytest.approx([math.sqrt(180 / 100.1)]))
    assert leaps(found) == [(1.34, 100, pytest.approx(180 / 1.34**2))]


def test_a_value_that_is_only_approached_is_no_solution():
    # 3·√f would be 60 at 400 MHz, which belongs to the row below.
    found = formula("icnirp2020.e_field").solve("frequency", result="60 V/m", tier="occupational")
    assert (found.outcome, leaps(found)) == ("jump", [(400, 61, 60)])
    found = formula("kdb447498.splsr").solve("sar1", result="0.1", sar2="1 W/kg", distance="10 mm")
    assert found.outcome == "none"


def test_a_solution_on_an_end_of_the_range():
    assert roots(formula("physics.tune_up_power").solve("tolerance", result="1 mW", power="0 dBm")) == [0]
    assert roots(formula("kdb447498.superseded_threshold").solve("frequency", result="10 mW")) == [6]


def test_no_solution_says_how_far_the_formula_reaches():
    assert "never below 0.2 mW/cm²" in str(MPE.solve("frequency", result="0.1 mW/cm2"))
    assert "never above 3060 mW" in str(THRESHOLD.solve("distance", result="4 W", frequency="2 GHz"))


def test_requirements_bound_the_search():
    solve = formula("fcc.erp_exemption_threshold").solve
    # 3.83·R², from λ/2π = 0.4771 m.
    assert roots(solve("distance", result="0.873 W", frequency="100 MHz")) == pytest.approx([math.sqrt(0.873 / 3.83)])
    assert solve("distance", result="0.871 W", frequency="100 MHz").outcome == "none"
    with pytest.raises(RangeError, match="λ/2π"):
        solve("frequency", result="1 W", distance="0.1 mm")


def test_a_sawtooth_says_that_solutions_may_be_missing():
    solve = formula("oet65.on_air_share").solve
    found = solve("averaging_time", result="0.5", on_time="2 min", off_time="2 min")
    assert (found.outcome, roots(found)[:3], found.complete) == ("several", [4, 8, 12], False)
    assert "may be more" in str(found)
    assert solve("on_time", result="0.5", averaging_time="6 min", off_time="2 min").complete


def test_another_input_a_hair_past_an_edge_keeps_its_row():
    solve = formula("kdb447498.estimated_sar").solve
    found = solve("power", result="0.4 W/kg", frequency="1 GHz", distance="50.00000000000000000001 mm")
    assert stretches(found) == ["above 0"]
    assert roots(solve("power", result="0.4 W/kg", frequency="1 GHz", distance="50 mm")) == [150]


def test_the_solution_is_in_the_callers_registry():
    own = pint.UnitRegistry()
    assert MPE.solve("frequency", result=0.5 * own("mW/cm**2")).values[1] == 750 * own.MHz


@pytest.mark.parametrize(
    ("name", "given", "words"),
    [
        ("tier", {}, "choice of words"),
        ("frequncy", {}, 'Did you mean "frequency"'),
        ("frequency", {"frequency": "1 MHz"}, "cannot be given too"),
        ("frequency", {"result": "1 mW"}, "result: mW is a unit of power"),
        ("frequency", {"result": "nan W/m2"}, "result: .* not a finite number"),
        ("frequency", {"tier": "all"}, "general, occupational"),
    ],
)
def test_bad_questions_are_refused(name, given, words):
    with pytest.raises(RfsymError, match=words):
        MPE.solve(name, **{"result": "1 W/m2"} | given)
