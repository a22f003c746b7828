import pickle

import pytest
import sympy
from pytest import approx

import rfsym
from rfsym.core import Formula, Source, Symbol, bands, constant, log10
from rfsym.core.notation import TEXT
from rfsym.rules.catalogue import entry

THRESHOLD = rfsym.formula("fcc.sar_exemption_threshold")
x, y = Symbol("x", "length", "m"), Symbol("y", "width", "m")


def declared(expression, title="Example", valid="1-9"):
    return Formula("own.example", title, source=Source("Test"), inputs=[x.within(valid)], steps={y: expression})


def test_a_trace_is_data():
    trace = THRESHOLD.trace(frequency="5825 MHz", distance="29 mm").to_dict()
    assert trace["formula"] == "fcc.sar_exemption_threshold"
    assert trace["inputs"]["distance"] | {"value": 2.9, "unit": "cm", "given": "29 mm"} == trace["inputs"]["distance"]
    assert [step["value"] for step in trace["steps"]] == approx([3060, 2.09019, 54.05], rel=1e-4)
    assert trace["steps"][0]["conditions"] == ["1.5 ≤ f ≤ 6 GHz"]
    assert trace["source"] == "47 CFR 1.1307(b)(3)(i)(B)"


def test_the_working_has_the_digits_that_a_calculator_needs():
    trace = THRESHOLD.trace(frequency="5.825 GHz", distance="29 mm")
    _, _, filled, result = trace.working(trace.steps[-1], TEXT)
    assert f"{3060 * (2.9 / 20) ** float(filled.rpartition('^')[2]):.2f} mW" == result


def test_the_expression_is_sympy_and_keeps_the_regulations_form():
    value = THRESHOLD.expression.subs({sympy.Symbol("f"): sympy.Rational(9, 4), sympy.Symbol("d"): 2})
    assert float(value) == approx(60 / 1.5)
    assert r"\frac{60}{\text{ERP}_{\text{20cm}}" in THRESHOLD.latex()
    assert THRESHOLD._repr_latex_().startswith("$$")


@pytest.mark.parametrize(
    ("inputs", "error", "cause"),
    [
        ({"frequency": "7 GHz", "distance": "1 cm"}, rfsym.RangeError, r"frequency = 7 GHz.*1\.1307.*0\.3 to 6 GHz"),
        ({"frequency": "1 GHz", "distance": "0 cm"}, rfsym.RangeError, "distance"),
        ({"frequency": "1 GHz", "distance": 2}, rfsym.UnitError, "no unit"),
        ({"frequency": "1 GHz", "distance": "2 mW"}, rfsym.UnitError, "not of length"),
        ({"frequency": "1 GHz"}, rfsym.RfsymError, "missing.*distance"),
        ({"frequency": "1 GHz", "distanse": "1 cm"}, rfsym.RfsymError, 'Did you mean "distance"'),
    ],
)
def test_refusals(inputs, error, cause):
    with pytest.raises(error, match=cause):
        THRESHOLD.trace(**inputs)


def test_erp_cannot_stand_for_eirp():
    erp = rfsym.formula("physics.erp").trace(eirp="1 W")
    with pytest.raises(rfsym.UnitError, match="Convert it first"):
        rfsym.formula("physics.power_density_from_eirp").trace(eirp=erp, distance="1 m")


def test_an_unknown_id_gets_a_suggestion():
    with pytest.raises(rfsym.RfsymError, match=r'Did you mean "physics\.power_density"'):
        rfsym.formula("physics.power_densty")


def test_a_sum_takes_only_its_own_terms():
    one_milliwatt = rfsym.formula("fcc.one_milliwatt_ratio").trace(power="0.5 mW", threshold="1 mW")
    assert not entry("fcc.one_milliwatt_sum").trace([one_milliwatt] * 2).passes
    with pytest.raises(rfsym.RfsymError, match="not one of its terms"):
        entry("fcc.exemption_sum").trace([one_milliwatt])


def test_a_fingerprint_follows_the_arithmetic_and_not_the_words():
    prints = [each.fingerprint for each in (declared(2 * x), declared(2 * x, "Other"))]
    others = [each.fingerprint for each in (declared(3 * x), declared(2 + x), declared(2 * x, valid="1-8"))]
    assert prints[0] == prints[1]
    assert len({prints[0], *others}) == 4


@pytest.mark.parametrize("expression", [1 / (x - 2), log10(x - 2), bands(x, {"5-9": constant(1)})])
def test_arithmetic_without_a_value_is_refused(expression):
    with pytest.raises(rfsym.RangeError, match="no value"):
        declared(expression).trace(length="2 m")


def test_a_step_may_use_only_what_is_declared():
    with pytest.raises(rfsym.DeclarationError, match="neither an input nor an earlier step"):
        declared(x * Symbol("z", "depth", "m"))


def test_a_formula_survives_pickling():
    copy = pickle.loads(pickle.dumps(THRESHOLD))
    assert copy.trace(frequency="2.25 GHz", distance="2 cm").value == 40


def test_every_formula_keeps_its_printed_form_through_a_pickle():
    for formula in rfsym.formulas().values():
        assert pickle.loads(pickle.dumps(formula)).latex() == formula.latex()
