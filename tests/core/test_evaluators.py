import inspect
import math
import random
import tracemalloc
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pint
import pytest

from rfsym.core.code import blocks
from rfsym.core.code.signature import Signature
from rfsym.errors import RangeError, RfsymError, UnitError
from rfsym.rules.catalogue import formula, formulas
from rfsym.units import UNITS
from rfsym.units.quantity import convertible
from tests.core.points import AWKWARD, agrees, answer, exactly, points

THRESHOLD = formula("fcc.sar_exemption_threshold")
MPE = formula("fcc.mpe_power_density")
DENSITY = formula("physics.power_density")
EXCLUSION = formula("kdb447498.exclusion_value")


def threshold_by_hand(f, d):
    erp = np.where(f < 1.5, 2040 * f, 3060)
    return erp * (np.minimum(d, 20) / 20) ** -np.log10(60 / (erp * np.sqrt(f)))


@pytest.fixture(scope="module")
def registry():
    return pint.UnitRegistry()


@pytest.fixture(params=["floats", "arrays"])
def evaluator(request):
    """Either kind of evaluator, as a function of floats."""

    def make(chosen, **units):
        if request.param == "floats":
            return chosen.evaluator(**units)
        many = chosen.array_evaluator(**units)
        return lambda *numbers: float(np.ravel(many(*([number] for number in numbers)))[0])

    return make


@pytest.mark.parametrize("chosen", [*formulas().values(), AWKWARD], ids=lambda each: each.id)
def test_generated_code_agrees_with_the_exact_evaluator_in_any_units(chosen, evaluator):
    chance, results = random.Random(chosen.id), 0
    for own in (True, False):
        *units, to = (
            symbol.unit if own else chance.choice([each for each in UNITS.values() if convertible(each, symbol.unit)])
            for symbol in (*(each.symbol for each in chosen.inputs), chosen.result)
        )
        named = {each.name: unit.name for each, unit in zip(chosen.inputs, units, strict=True)}
        for numbers, options in points(chosen, 60 if chosen is AWKWARD else 5, units):
            expected = exactly(chosen, numbers, options, units, to)
            found = answer(evaluator(chosen, to=to.name, **named, **options), *numbers)
            assert agrees(found, expected), (numbers, named, options, to)
            results += expected is not None
    assert results


def test_generated_code_answers_by_itself_inside_the_range(monkeypatch, evaluator):
    """The exact evaluator stands behind it, and would hide generated code that never worked."""
    monkeypatch.setattr(Signature, "exactly", lambda *_, **__: math.nan)
    for chosen in formulas().values():
        named = {each.name: each.symbol.unit.name for each in chosen.inputs}
        for numbers, options in points(chosen, 4)[:4]:
            if (expected := exactly(chosen, numbers, options)) is not None:
                assert agrees(evaluator(chosen, **named, **options)(*numbers), expected), chosen.id


def test_arguments_come_in_the_order_and_units_named(evaluator):
    expected = threshold_by_hand(5.825, 2.9)
    assert expected == pytest.approx(54.05, abs=0.005)
    assert evaluator(THRESHOLD, distance="mm", frequency="MHz", to="W")(29, 5825) == pytest.approx(expected / 1000)
    in_decibels = evaluator(DENSITY, power="dBW", gain="dBd", distance="m", to="W/m2")
    assert in_decibels(0, 7.85, 2) == pytest.approx(10 / (16 * math.pi))


def test_an_evaluator_describes_itself_and_takes_keywords():
    for make in (THRESHOLD.evaluator, THRESHOLD.array_evaluator):
        function = make(distance="mm", frequency="GHz")
        assert list(inspect.signature(function).parameters) == ["distance", "frequency"]
        assert "distance in mm, frequency in GHz; gives mW" in function.__doc__
        assert function(frequency=2, distance=300) == 3060


@pytest.mark.parametrize(
    ("unit", "edge"), [("MHz", 1.34), ("GHz", 0.00134), ("kHz", 1340), ("Hz", 1_340_000)]
)  # fmt: skip
def test_a_shared_edge_takes_the_lower_row_however_it_is_typed(evaluator, unit, edge):
    limit = evaluator(MPE, frequency=unit)
    assert limit(edge) == 100
    assert limit(math.nextafter(edge, math.inf)) == pytest.approx(180 / 1.34**2)


@pytest.mark.parametrize(("unit", "edge"), [("mm", 35), ("cm", 3.5), ("m", 0.035), ("km", 0.000035)])
def test_a_grid_changes_column_on_its_edge_however_it_is_typed(evaluator, unit, edge):
    limit = evaluator(formula("rss102_i5.sar_exemption_limit"), frequency="MHz", distance=unit)
    assert (limit(2450, math.nextafter(edge, 0)), limit(2450, edge)) == (83, 123)


@pytest.mark.parametrize(("unit", "tie"), [("mW", 2.5), ("W", 0.0025), ("µW", 2500), ("kW", 2.5e-6)])
def test_half_a_milliwatt_rounds_up(evaluator, unit, tie):
    value = evaluator(EXCLUSION, power=unit, frequency="GHz", distance="mm")
    assert (value(math.nextafter(tie, 0), 4, 5), value(tie, 4, 5)) == (0.8, 1.2)


def test_ties_in_one_decimal_round_up(evaluator):
    value = evaluator(EXCLUSION, power="mW", frequency="MHz", distance="mm")
    ties = 0
    for root in (Fraction(tenths, 10) for tenths in (7, 9, 11, 15, 21)):
        for distance in (6, 10, 14, 22, 30):
            for power in range(1, 70):
                tenths = 10 * power * root / distance
                if tenths.denominator == 2:
                    ties += 1
                    assert value(power, float(1000 * root**2), distance) == math.ceil(tenths) / 10
    assert ties > 100


def test_a_requirement_holds_on_its_boundary_across_units(evaluator):
    density = evaluator(
        formula("oet65.dish_transition_density"), near_field_density="W/m2", near_field_extent="m", distance="cm"
    )
    for centimetres in range(1, 100):
        assert density(2, float(f"{centimetres}e-3"), float(f"{centimetres}e-1")) == pytest.approx(2)
    with pytest.raises(RangeError, match="near field"):
        density(2, 0.007, math.nextafter(0.7, 0))


@pytest.mark.parametrize("bad", [math.nan, math.inf, -math.inf, 0.0, -0.0, -1.0, 1e-200, 1e200])
@pytest.mark.parametrize(("place", "name"), list(enumerate(["power", "gain", "distance"])))
def test_no_number_comes_of_a_bad_input(evaluator, bad, place, name):
    numbers = [1.0, 1.0, 1.0]
    numbers[place] = bad
    with pytest.raises(RangeError, match=name):
        evaluator(DENSITY, power="mW", gain="numeric", distance="cm")(*numbers)


@pytest.mark.parametrize("bad", [math.nan, math.inf, -math.inf, -4000.0, 4000.0])
def test_no_number_comes_of_a_bad_level(evaluator, bad):
    with pytest.raises(RangeError, match="power"):
        evaluator(DENSITY, power="dBm", gain="dBi", distance="cm")(bad, 0, 20)


def test_a_refusal_names_the_input_the_range_and_the_clause(evaluator):
    with pytest.raises(RangeError, match=r"frequency = 6001 MHz .* 47 CFR 1\.1307\(b\)\(3\)\(i\)\(B\): 0.3 to 6 GHz"):
        evaluator(THRESHOLD, frequency="MHz", distance="cm")(6001, 1)


@pytest.mark.parametrize(
    ("units", "words"),
    [
        ({"frequency": "GHz"}, "missing.*distance"),
        ({"frequency": "GHz", "distanse": "cm"}, 'Did you mean "distance"'),
        ({"frequency": "GHz", "distance": "mW"}, "distance: mW is a unit of power"),
        ({"frequency": "GHz", "distance": 5}, "distance: .* not the name of a unit"),
        ({"frequency": "GHz", "distance": "cm", "to": "V/m"}, "to: V/m"),
    ],
)
def test_bad_units_are_refused_when_the_evaluator_is_made(evaluator, units, words):
    with pytest.raises(RfsymError, match=words):
        evaluator(THRESHOLD, **units)


def test_options_are_fixed_when_the_evaluator_is_made(evaluator):
    assert evaluator(MPE, frequency="MHz", tier="occupational")(900) == 3
    with pytest.raises(RangeError, match="general, occupational"):
        evaluator(MPE, frequency="MHz", tier="worker")


def test_a_float_evaluator_takes_only_plain_numbers(registry):
    limit = MPE.evaluator(frequency="MHz")
    assert limit(Decimal("750")) == limit(Fraction(750)) == limit(np.int64(750)) == 0.5
    for bad in ("750", None, 750j, 750 * registry.MHz, [750], np.array([750.0, 760.0])):
        with pytest.raises(UnitError, match="frequency"):
            limit(bad)


@pytest.mark.parametrize("shapes", [[(1000,), ()], [(40, 1), (50,)], [(3, 1, 70), (9, 1)], [(), ()], [(0, 3), (3,)]])
def test_arrays_broadcast_across_blocks_and_threads(monkeypatch, shapes):
    monkeypatch.setattr(blocks, "BLOCK", 64)
    chance = np.random.default_rng(1)
    f, d = chance.uniform(0.3, 6, shapes[0]), chance.uniform(0.5, 40, shapes[1])
    found = THRESHOLD.array_evaluator(frequency="GHz", distance="cm")(f, d)
    assert found.shape == np.broadcast_shapes(f.shape, d.shape)
    np.testing.assert_allclose(found, threshold_by_hand(f, d), rtol=1e-13)


def test_whole_columns_of_mixed_rows_agree_with_single_points():
    for chosen in formulas().values():
        named = {each.name: each.symbol.unit.name for each in chosen.inputs}
        one = chosen.evaluator(**named)
        rows = [numbers for numbers, _ in points(chosen, 30) if answer(one, *numbers) is not None]
        found = chosen.array_evaluator(**named)(*np.array(rows).T)
        np.testing.assert_allclose(
            found, [one(*numbers) for numbers in rows], rtol=1e-12, atol=1e-14, err_msg=chosen.id
        )


def test_arrays_of_any_real_kind_are_taken_and_left_unchanged():
    limit = MPE.array_evaluator(frequency="MHz")
    whole = np.array([750, 1, 100, 2], np.int16)
    for frequencies in (whole[::2], whole[::2].astype(">f4"), whole[::2].astype(float), [750, 100]):
        assert limit(frequencies).tolist() == [0.5, 0.2]
        assert list(frequencies) == [750, 100]


@pytest.mark.parametrize("bad", [math.nan, math.inf, 0.2])
def test_the_first_bad_element_is_refused_with_its_index(monkeypatch, bad):
    monkeypatch.setattr(blocks, "BLOCK", 64)
    threshold = THRESHOLD.array_evaluator(frequency="GHz", distance="cm")
    f, d = np.full(5000, 2.0), np.full(5000, 2.0)
    f[3777:], d[3700] = bad, bad
    with pytest.raises(RangeError, match="at index 3700: distance"):
        threshold(f, d)
    with pytest.raises(RangeError, match=r"at index \(37, 77\): frequency"):
        threshold(f.reshape(50, 100), 2)


def test_an_element_that_fails_a_requirement_is_refused_with_its_index():
    with pytest.raises(RangeError, match="at index 1: the distance is less than λ/2π"):
        formula("fcc.erp_exemption_threshold").array_evaluator(frequency="MHz", distance="m")([100, 10], 1)


def test_what_is_no_array_of_numbers_is_refused(registry):
    threshold = THRESHOLD.array_evaluator(frequency="GHz", distance="cm")
    for bad in (["2"], [2j], [True], [None], [[1], [1, 2]], np.array([2.0]) * registry.MHz):
        with pytest.raises(UnitError, match="frequency"):
            threshold(bad, 1)
    with pytest.raises(RangeError, match="at index 1"):
        threshold(np.ma.array([2, 2], mask=[False, True]), 1)
    with pytest.raises(RfsymError, match=r"frequency \(2,\), distance \(3,\)"):
        threshold([1, 2], [1, 2, 3])


def test_memory_beyond_input_and_output_does_not_grow(monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK", 1024)
    threshold = THRESHOLD.array_evaluator(frequency="MHz", distance="cm")
    f, d = np.arange(300, 6000, 10)[:, None], np.linspace(0.5, 40, 1000, dtype=np.float32)
    threshold(f[:9], d)
    tracemalloc.start()
    size = threshold(f, d).nbytes
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert size <= peak < 1.1 * size


def test_text_gives_a_pint_quantity():
    result = THRESHOLD(frequency="5.825 GHz", distance="29 mm")
    assert (result + pint.Quantity(0, "W")).m_as("mW") == pytest.approx(threshold_by_hand(5.825, 2.9))
    assert formula("fcc.least_antenna_spacing")().m_as("mm") == 20
    assert formula("kdb447498.exclusion_limit")(body="limb") == 7.5


def test_the_result_is_in_the_callers_registry(registry):
    for own in (registry, pint.UnitRegistry()):
        for distance in ("30 cm", 300 * own.mm, own.Quantity(Decimal("0.3"), "m"), 0.33 * own.yard):
            assert THRESHOLD(frequency=2 * own.GHz, distance=distance) + 40 * own.mW == 3100 * own.mW


def test_quantities_keep_edges_and_take_options(registry):
    assert MPE(frequency=0.00134 * registry.GHz).magnitude == 100
    assert MPE(tier="occupational", frequency=900 * registry.MHz).magnitude == 3
    result = DENSITY(power=registry.Quantity(30, "dBm"), gain=registry.Quantity(2.0), distance=1 * registry.m)
    assert result.m_as("W/m**2") == pytest.approx(2 / (4 * math.pi))


def test_arrays_in_quantities_mix_with_text(registry):
    f = np.array([900.0, 2450.0])
    result = THRESHOLD(frequency=f * registry.MHz, distance="29 mm")
    np.testing.assert_allclose(result.m_as(registry.mW), threshold_by_hand(f / 1000, 2.9))
    duty = formula("physics.peak_eirp")(eirp="1 mW", duty=np.array([0.5, 0.25]))
    assert duty.m_as("mW").tolist() == [2, 4]
    with pytest.raises(RangeError, match="at index 1: frequency = 24500 MHz"):
        THRESHOLD(frequency=f * [1, 10] * registry.MHz, distance=1 * registry.cm)


def test_levels_come_back_as_pint_can_hold_them():
    assert formula("physics.dbm")(power="1 W").m_as("dBm") == 30
    assert formula("physics.dbi")(gain="7.85 dBd").m_as("") == pytest.approx(10)


def test_bad_quantities_are_refused(registry):
    good = {"power": 1 * registry.mW, "gain": registry.Quantity(1.0), "distance": 20 * registry.cm}
    for bad, words in [
        ({"gain": registry.Quantity(2.0, "dBi")}, "pint reads dBi"),
        ({"gain": registry.Quantity(2.0, "dB")}, "ambiguous"),
        ({"distance": 1 * registry.mW}, "distance: mW is a unit of power"),
        ({"distance": 1 / registry.cm}, "distance: .* not a unit of length"),
        ({"distance": 20.0}, "distance: .* no unit"),
        ({"distance": np.array([20.0])}, "distance: the array has no unit"),
        ({"distance": math.nan * registry.cm}, "distance = nan"),
        ({"range": 1 * registry.cm}, 'no input "range"'),
    ]:
        with pytest.raises(RfsymError, match=words):
            DENSITY(**good | bad)
    with pytest.raises(RfsymError, match="missing"):
        DENSITY(power=good["power"])
