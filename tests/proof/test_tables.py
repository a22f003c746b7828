"""Coverage, shared edges and jumps, each on tables made wrong on purpose."""

from fractions import Fraction

import pytest

from rfsym.core import Jumps, bands, choice, either, grid, sqrt
from rfsym.errors import DeclarationError
from rfsym.proof.verification import prove
from rfsym.rules.symbols import R, d, f, tier
from tests.proof.samples import at, failure, formula, holds, z

RANGE = f.within("1-100")


@pytest.mark.parametrize(
    ("rows", "reason", "low", "high"),
    [
        (("1-10", "20-100"), "No row holds", 10, 20),
        (("[1, 10)", "(10, 100]"), "No row holds", 10, 10),
        (("(1, 10]", "10-100"), "No row holds", 1, 1),
        (("1-10", "10-99"), "No row holds", 99, 100),
        (("1-20", "10-100"), "overlap", 10, 20),
        (("10-100", "1-10"), "rising order", 1, 10),
        (("1-10", "20-10", "10-100"), "empty", 10, 20),
    ],
)
def test_rows_that_do_not_cover_the_range(rows, reason, low, high):
    found = failure(formula([RANGE], bands(f, dict.fromkeys(rows, 1))), "coverage")
    assert reason in found.reason
    assert low <= at(found, "frequency") <= high


def test_a_gap_under_one_choice_and_in_an_inner_table():
    inner = bands(d, {"< 5": 1, "> 5": 1})
    table = choice(tier, {"general": 1, "occupational": bands(f, {"[1, 10)": 1, "10-100": inner})})
    found = failure(formula([RANGE, d, tier], table), "coverage")
    assert (at(found, "distance"), found.counterexample["tier"]) == (5, "occupational")
    assert at(found, "frequency") >= 10


def test_a_gap_that_a_requirement_closes_is_none():
    table = bands(f, {"[1, 10)": bands(d, {"< 200": 1}), "10-100": 1})
    assert holds(formula([RANGE, d], table, requires=[either(f >= 10, d < 200, reason="too far")]), "coverage")


def test_a_grid_out_of_order():
    table = grid(f, d, "5 10\n 50 1 2\n 20 3 4", unit="mW")
    assert "rising order" in failure(formula([RANGE, d], table), "coverage").reason


def test_a_table_by_a_step_is_not_taken_on_trust():
    entry = formula([RANGE], bands(z, {"< 10": 1, ">= 10": 2}), earlier={z: 2 * f})
    for kind in ("coverage", "continuity", "monotonic", "finite"):
        assert "step z" in failure(entry, kind, undecided=True).reason


def test_the_lower_row_at_an_edge_must_not_depend_on_other_inputs():
    entry = formula([RANGE, R], bands(f, {"1-10": 2 * R, "10-100": 3 * R**2}))
    found = failure(entry, "shared-edges")
    assert at(found, "frequency") == 10
    assert at(found, "distance") < Fraction(2, 3)
    exact = entry.trace(**found.counterexample).value
    assert entry.evaluator(frequency="MHz", distance="cm")(10, float(at(found, "distance"))) > exact


def test_a_shared_factor_does_not_change_the_lower_row():
    assert holds(formula([RANGE, R], bands(f, {"1-10": 2 * R**2, "10-100": R**2 * f / 6})), "shared-edges")


def test_rows_that_hold_tables_cannot_share_an_edge():
    entry = formula([RANGE, d], bands(f, {"1-10": bands(d, {"> 0": 1}), "10-100": 1}))
    assert "Give the edge to one" in failure(entry, "shared-edges").reason
    assert not prove(entry).holds


STEP = bands(f, {"1-10": 200, "10-50": 2010 / f, "50-100": 40.2})


def test_an_undeclared_jump_fails_and_is_listed():
    entry = formula([RANGE], STEP)
    found = failure(entry, "continuity")
    assert at(found, "frequency") == 10
    assert "200 and the right 201" in found.reason
    assert "+0.5 %" in found.reason
    (jump,) = prove(entry).jumps
    assert (jump.at.value, jump.left.value, jump.right.value, jump.size) == (10, 200, 201, "")


def test_a_declared_jump_holds():
    assert prove(formula([RANGE], STEP, Jumps(f, {10: "+0.50 %"}))).holds


@pytest.mark.parametrize("size", ["+0.51 %", "-0.5 %", "+5 %", "+0.6 % to +2 %"])
def test_a_jump_of_another_size(size):
    assert "It is +0.5 %" in failure(formula([RANGE], STEP, Jumps(f, {10: size})), "jump").reason


@pytest.mark.parametrize("edge", [50, 30])
def test_a_declared_jump_that_is_not_there(edge):
    found = failure(formula([RANGE], STEP, Jumps(f, {10: "+0.5 %", edge: "+0.5 %"})), "jump")
    assert (found.reason, at(found, "frequency")) == ("There is no jump here.", edge)


def test_a_jump_in_a_formula_without_a_table():
    assert failure(formula([RANGE], 2 * f, Jumps(f, {10: "+1 %"})), "jump")


def test_a_jump_is_declared_for_the_choices_that_have_it():
    table = choice(tier, {"general": STEP, "occupational": bands(f, {"1-10": 1, "10-100": 1})})
    assert prove(formula([RANGE, tier], table, Jumps(f, {10: "+0.5 %"}, tier="general"))).holds
    assert (
        failure(formula([RANGE, tier], table, Jumps(f, {10: "+0.5 %"})), "jump").counterexample["tier"]
        == "occupational"
    )
    wrong = formula([RANGE, tier], table, Jumps(f, {10: "+0.5 %"}, tier="occupational"))
    assert failure(wrong, "continuity").counterexample["tier"] == "general"
    assert (
        "no such choice" in failure(formula([RANGE, tier], table, Jumps(f, {10: "+1 %"}, tier="public")), "jump").reason
    )


def test_a_tiny_jump_is_still_a_jump():
    assert failure(formula([RANGE], bands(f, {"[1, 2)": sqrt(f), "2-100": 1.414213562373095})), "continuity")


def test_sides_that_agree_at_one_value_of_another_input_only():
    entry = formula([RANGE, R], bands(f, {"[1, 10)": R, "10-100": R**2}))
    assert at(failure(entry, "continuity"), "distance") != 1


def varying(size):
    return formula([RANGE, d.within("2-3")], bands(f, {"[1, 10)": d, "10-100": d**2}), Jumps(f, {10: size}))


def test_a_jump_that_depends_on_another_input():
    assert holds(varying("+100 % to +200 %"), "jump") == {"interval"}
    assert holds(varying(d), "jump") == {"symbolic"}
    assert at(failure(varying("+100 % to +150 %"), "jump"), "distance") > Fraction("2.5")
    assert failure(varying(2 * d), "jump").counterexample
    assert "from +100 % to +200 %" in failure(varying("+50 % to +200 %"), "jump", undecided=True).reason


def test_a_narrowed_claim_leaves_the_rest_undeclared():
    table = bands(f, {"[1, 10)": 1, "10-100": bands(d, {"<= 5": 2, "> 5": 2})})
    entry = formula([RANGE, d], table, Jumps(f, {10: "+100 %"}, where=[d.within("<= 5")]))
    assert at(failure(entry, "continuity"), "distance") > 5


def test_jumps_are_listed_in_megahertz():
    in_ghz = f.counted_in("GHz")
    (jump,) = prove(formula([in_ghz], bands(in_ghz, {"< 1.5": 1, ">= 1.5": 2}))).jumps
    assert jump.to_dict()["at"] == {"value": 1500, "unit": "MHz"}


@pytest.mark.parametrize("size", ["0.5", 0.5, "0 %", "+2 % to +1 %", "large"])
def test_a_size_that_cannot_be_read(size):
    with pytest.raises(DeclarationError, match=r"percentage|size of a jump"):
        Jumps(f, {10: size})
