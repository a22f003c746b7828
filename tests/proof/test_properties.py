"""The generated property tests fail when an evaluator or a claim is wrong."""

from fractions import Fraction

import pytest
from hypothesis import find, given, settings

from rfsym import testing
from rfsym.core import Equivalent, Formula, Interval, Inverse, Jumps, Total, bands, only_if, sqrt
from rfsym.errors import RfsymError
from rfsym.proof.properties import properties
from rfsym.rules import fcc
from rfsym.rules.symbols import P, d, f
from tests.proof.samples import formula, y

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=30)
RANGE = f.within("1-100")
ROWS = {"[1, 10)": 1, "10-100": 2}


def table(rows=ROWS, inputs=(RANGE,)):
    return formula(inputs, bands(f, rows), Jumps(f, {10: "+100 %"}))


def with_evaluator_of(other, name):
    """A formula, one of whose evaluators is that of another."""
    entry = table()
    setattr(entry, name, getattr(other, name))
    return entry


def test_a_sound_formula_passes():
    testing.check(table())


@pytest.mark.parametrize(
    ("name", "words"),
    [("evaluator", "float evaluator"), ("array_evaluator", "NumPy"), ("trace", "exact"), ("_caller", "the call")],
)
def test_an_evaluator_that_is_slightly_off(name, words):
    entry = formula([RANGE], 2 * f)
    setattr(entry, name, getattr(formula([RANGE], 2.00000000001 * f), name))
    with pytest.raises(AssertionError, match=words):
        properties(entry)["evaluators"]()


@pytest.mark.parametrize("name", ["evaluator", "array_evaluator"])
def test_an_edge_given_to_the_wrong_row(name):
    with pytest.raises(AssertionError, match=r"10\.0 MHz.*gives 1\.0, not 2\.0"):
        properties(with_evaluator_of(table({"1-10": 1, "(10, 100]": 2}), name))["boundaries"]()


@pytest.mark.parametrize("name", ["evaluator", "array_evaluator", "_caller"])
def test_an_evaluator_that_takes_input_out_of_range(name):
    lenient = table({"< 10": 1, ">= 10": 2}, [f.within("1-100.0000001")])
    with pytest.raises(AssertionError, match="must refuse"):
        properties(with_evaluator_of(lenient, name))["range"]()


def test_an_evaluator_that_ignores_units():
    entry = formula([P], 2 * P)
    entry.evaluator = lambda **units: Formula.evaluator(entry, power="mW", to=units["to"])
    properties(entry)["evaluators"]()
    with pytest.raises(AssertionError, match="float evaluator"):
        properties(entry)["units"]()


@pytest.mark.parametrize("claim", [Equivalent(d**3), Equivalent(1.02 * d**2, within="1 %"), Inverse(d, sqrt(2 * y))])
def test_a_form_that_disagrees(claim):
    with pytest.raises(AssertionError, match="claim gives"):
        properties(formula([d], d**2, claim))["form-1"]()


def test_a_sum_that_drops_a_term(monkeypatch):
    whole = Total.trace
    monkeypatch.setattr(Total, "trace", lambda total, terms: whole(total, terms[1:]))
    with pytest.raises(AssertionError, match=r"fcc\.mpe_sum"):
        properties(fcc.mpe_sum)["sum"]()


@pytest.mark.parametrize("name", ["evaluators", "units", "range", "boundaries", "form-1"])
def test_a_property_without_a_valid_example_fails(name):
    never = formula([f.within("= 10")], bands(f, ROWS), Equivalent(f), requires=[only_if(f > 1000, reason="too low")])
    with pytest.raises(AssertionError, match="no valid example"):
        properties(never, examples=2)[name]()


def test_a_failed_proof_fails_the_check():
    with pytest.raises(AssertionError, match="no jump is declared"):
        testing.check(formula([RANGE], bands(f, ROWS)))


def test_nothing_to_test_is_refused():
    with pytest.raises(RfsymError, match="nothing to test"):
        testing.suite()


@SEEDED
@given(testing.inputs(fcc.erp_exemption_threshold))
def test_drawn_inputs_are_valid(inputs):
    assert fcc.erp_exemption_threshold.trace(**inputs).value > 0


@pytest.mark.parametrize("wanted", ["= 1.34", "(1.3399999999, 1.34)", "= 100000"])
def test_drawn_inputs_favour_boundaries(wanted):
    def hits(inputs):
        return Fraction(inputs["frequency"].removesuffix(" MHz")) in Interval.read(wanted)

    assert hits(find(testing.inputs(fcc.mpe_power_density), hits, settings=settings(SEEDED, max_examples=200)))
