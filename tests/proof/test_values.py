from fractions import Fraction

import pytest

from rfsym.core import log10, only_if, sqrt
from rfsym.core.expression import Term
from rfsym.errors import RangeError
from rfsym.rules.rss102_i6 import coil_exemption_limit, x
from rfsym.rules.symbols import G_dBi, P, d, f
from tests.proof.samples import at, failure, formula, holds, z


@pytest.mark.parametrize(
    ("inputs", "expression", "cause"),
    [
        ([d.within(">= 0")], 1 / d, "division by zero"),
        ([d.within(">= 0")], d / d, "division by zero"),
        ([P, f.within("1-6000"), d], P / (d * (f - 2437.5)), "division by zero"),
        ([d], sqrt(d - 0.001), "root of a negative"),
        ([d], sqrt(5000 - d), "root of a negative"),
        ([G_dBi], log10(G_dBi), "logarithm"),
    ],
)
def test_a_step_without_a_value_is_found(inputs, expression, cause):
    entry = formula(inputs, expression)
    found = failure(entry, "finite")
    assert cause in found.reason
    with pytest.raises(RangeError, match=cause):
        entry.trace(**found.counterexample)


def test_a_pole_that_no_decimal_hits_is_undecided_and_does_not_hold():
    assert "near distance = 1.41421" in failure(formula([d], 1 / (d**2 - 2)), "finite", undecided=True).reason


def test_open_and_missing_ends_are_proved_at_once():
    assert holds(formula([P, d, G_dBi], P * 10 ** (G_dBi / 10) / d**2, nature="limit"), "positive") == {"interval"}


def test_halving_proves_what_one_enclosure_cannot():
    assert holds(formula([d.within("[0, 10]")], 1 / (d**2 - 2 * d + 1.1), nature="limit"), "positive") == {"interval"}


def test_a_requirement_can_make_a_formula_finite():
    nearer = only_if(z <= d, reason="too near")
    assert holds(formula([d, z], sqrt(d - z), requires=[nearer]), "finite")
    assert failure(formula([d, z], sqrt(z - d), requires=[nearer]), "finite")
    assert failure(formula([d, z], 1 / (d - z), requires=[nearer]), "finite")


def test_a_requirement_on_what_is_no_input():
    assert "uses f" in failure(formula([d], 2 * d, requires=[only_if(f > 1, reason="too low")]), "finite").reason


def test_a_limit_of_zero_is_not_positive():
    assert at(failure(formula([f.within("1-10")], f - 1, nature="limit"), "positive"), "frequency") == 1


def test_a_narrow_dip_below_zero_is_found():
    entry = formula([f.within("1-6000")], (f - 2437.5) ** 2 - 0.0001, nature="limit")
    assert abs(at(failure(entry, "positive"), "frequency") - Fraction("2437.5")) <= Fraction("0.01")


def test_the_limit_for_coils_turns_negative_beyond_its_range():
    wider = formula([x.within("0.15-100")], Term(coil_exemption_limit.steps[-1][1]), nature="limit")
    assert at(failure(wider, "positive"), "distance") > 80
