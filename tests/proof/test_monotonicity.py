from copy import copy
from fractions import Fraction

import pytest

from rfsym.core import Jumps, Stationary, bands, constant, either, greater, log10, nearest, only_if, sqrt
from rfsym.rules.kdb447498 import exclusion_threshold
from rfsym.rules.symbols import G_dBi, P, d, f
from tests.proof.samples import at, failure, formula, holds, z

RANGE = f.within("1-100")


@pytest.mark.parametrize(
    "expression",
    [
        180 / f**2,
        nearest(nearest(P) / d * sqrt(f), places=1),
        greater(f, 20) * P,
        G_dBi * f,  # rises or falls, as the other input has it
        (d / 20) ** log10(f),
        f / (1 + f),
        f**2 - f,
    ],
)
def test_monotonic_pieces_hold(expression):
    assert holds(formula([RANGE, P, d, G_dBi], expression), "monotonic") <= {"symbolic", "interval"}


@pytest.mark.parametrize(
    ("expression", "turn"),
    [(f + 400 / f, 20), (f * (90 - f), 45), (greater(f, 900 / f), 30), (nearest(f) + 400 / nearest(f), 20)],
)
def test_an_undeclared_turn_is_found(expression, turn):
    assert at(failure(formula([RANGE], expression), "monotonic"), "frequency") == pytest.approx(turn, rel=0.2)


def test_a_turn_too_narrow_for_a_sweep_does_not_hold():
    notch = f - 0.002 * greater(0, 1 - (1000 * (f - 37.123)) ** 2)
    assert failure(formula([RANGE], notch), "monotonic", undecided=True)


def test_a_turn_at_a_breakpoint_needs_no_claim():
    assert holds(formula([RANGE], bands(f, {"1-30": 900 / f, "30-100": f})), "monotonic")


def test_a_declared_turn_holds():
    assert holds(formula([RANGE, d], f + d / f, Stationary(f, sqrt(d))), "monotonic") == {"interval"}


def test_a_turn_declared_in_the_wrong_place():
    assert "dip" in failure(formula([RANGE], f + 400 / f, Stationary(f, constant(60))), "monotonic").reason
    assert failure(formula([RANGE], f + 400 / f, Stationary(f, constant(20.001))), "monotonic", undecided=True)


def test_every_turn_must_be_declared():
    cubic, turns = f**3 - 120 * f**2 + 3600 * f, [Stationary(f, constant(20)), Stationary(f, constant(60))]
    assert holds(formula([RANGE], cubic, *turns), "monotonic")
    assert at(failure(formula([RANGE], cubic, turns[0]), "monotonic"), "frequency") == pytest.approx(60, rel=0.1)


def test_a_turn_outside_the_piece_does_not_excuse_one_inside():
    entry = formula([f.within("45-100")], f**3 - 120 * f**2 + 3600 * f, Stationary(f, constant(20)))
    assert "dip" in failure(entry, "monotonic").reason


def test_a_declared_turn_that_is_not_there():
    assert "no piece turns" in failure(formula([RANGE], 2 * f, Stationary(f, constant(20))), "monotonic").reason


def test_a_turn_cannot_depend_on_the_frequency():
    entry = formula([RANGE], f + 400 / f, Stationary(f, z), earlier={z: bands(f, {"1-100": 20})})
    assert "must not depend on z" in failure(entry, "monotonic").reason


def test_step_b1_of_the_kdb_needs_its_stationary_point():
    bare = copy(exclusion_threshold)
    bare.claims = tuple(claim for claim in bare.claims if isinstance(claim, Jumps))
    found = failure(bare, "monotonic")
    assert 100 < at(found, "frequency") < 1500
    assert at(found, "distance") > 50


@pytest.mark.parametrize(("last", "follows"), [(0.5, True), (1, True), (2, False)])
def test_a_row_at_the_very_end_is_no_breakpoint_so_it_must_not_turn_back(last, follows):
    entry = formula([RANGE], bands(f, {"[1, 100)": 100 / f, "= 100": last}))
    assert entry.breakpoints("frequency") == ()
    if follows:
        assert holds(entry, "monotonic")
    else:
        assert at(failure(entry, "monotonic"), "frequency") == Fraction(100)


def test_a_flat_piece_between_two_higher_ends():
    assert failure(formula([RANGE], bands(f, {"= 1": 2, "(1, 100)": 1, "= 100": 2})), "monotonic")


def test_requirements_must_leave_no_hole_in_a_band():
    assert holds(formula([RANGE, d], d, requires=[only_if(d >= 48 / f, reason="it is too near")]), "monotonic")
    holed = formula([RANGE], 1, requires=[either(f < 10, f > 20, reason="the band is closed")])
    assert "the band is closed" in failure(holed, "monotonic", undecided=True).reason
