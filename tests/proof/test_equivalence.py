from fractions import Fraction

import pytest

from rfsym.core import Agrees, Equivalent, Inverse, bands, choice, constant, floor, greater, lesser, log10, pi, sqrt
from rfsym.errors import DeclarationError
from rfsym.rules import fcc, physics
from rfsym.rules.symbols import EIRP, E_limit, G, G_dBi, P, R, S, d, f, tier
from tests.proof.samples import at, failure, formula, holds, proofs, y, z

FRIIS = P * G / (4 * pi * R**2)


def density(*claims):
    return formula([P, G, R], FRIIS, *claims, symbol=S, nature="law")


def test_an_exact_form():
    assert holds(density(Equivalent(G * (sqrt(P) / (2 * R)) ** 2 / pi)), "equivalent") == {"symbolic"}


def test_a_rounded_form_needs_its_bound():
    rounded = 0.0796 * P * G / R**2  # 1/4π is 0.079577, so this is 0.0283 % more
    assert failure(density(Equivalent(rounded)), "equivalent").counterexample
    assert holds(density(Equivalent(rounded, within="0.03 %")), "equivalent") == {"interval"}
    assert "+0.02831 %" in failure(density(Equivalent(rounded, within="0.028 %")), "equivalent").reason


@pytest.mark.parametrize("within", ["", "3 %"])
def test_a_lost_square_is_right_at_1_and_still_fails(within):
    assert at(failure(density(Equivalent(P * G / (4 * pi * R), within=within)), "equivalent"), "distance") != 1


def test_a_form_that_holds_in_part_of_the_range():
    form = P * G / (1600 * pi)
    assert holds(density(Equivalent(form, where=[R.within("= 20")])), "equivalent")
    assert failure(density(Equivalent(form, where=[R.within("20-21")])), "equivalent")
    assert "nowhere" in failure(density(Equivalent(form, where=[R.within("< 0")])), "equivalent").reason
    in_metres = Equivalent(form, where=[R.counted_in("m").within("= 20")])
    assert "counts R in cm, not in m" in failure(density(in_metres), "equivalent").reason


def test_a_form_must_have_a_value_wherever_the_formula_has():
    assert "no value" in failure(density(Equivalent(FRIIS * (R - 20) / (R - 20))), "equivalent").reason


def test_what_algebra_cannot_show_is_sampled_and_says_so():
    entry = formula([d], floor(d) + floor(d + 0.5), Equivalent(floor(2 * d)))
    assert holds(entry, "equivalent") == {"sampled"}
    assert failure(formula([d], greater(d, 300), Equivalent(lesser(d, 300))), "equivalent")


def test_another_formula_in_other_units():
    watts, metres, si = P.counted_in("W"), R.counted_in("m"), S.counted_in("W/m²")
    same = Equivalent(physics.power_density)
    right = formula([watts, G_dBi, metres], watts * 10 ** (G_dBi / 10) / (4 * pi * metres**2), same, symbol=si)
    assert holds(right, "equivalent") == {"symbolic"}
    wrong = formula([watts, G_dBi, metres], watts * 10 ** (G_dBi / 20) / (4 * pi * metres**2), same, symbol=si)
    assert at(failure(wrong, "equivalent"), "gain") != 0


@pytest.mark.parametrize(
    ("claim", "reason"),
    [
        (Equivalent(physics.power_density_from_eirp), "nothing is given for the input eirp"),
        (Equivalent(physics.power_density, given={"watts": P}), "has no input watts"),
        (Equivalent(physics.e_field), "cannot be given in"),
        (Equivalent(EIRP / R**2), "uses EIRP"),
    ],
)
def test_a_claim_that_is_declared_wrongly_fails(claim, reason):
    assert reason in failure(density(claim), "equivalent").reason


def test_a_table_cannot_be_followed_through_an_expression():
    entry = formula([f.within("1-2")], 100, Equivalent(fcc.mpe_power_density, given={"frequency": f**2}), symbol=S)
    assert "not given as a plain input" in failure(entry, "equivalent", undecided=True).reason


def column(middle, within):
    rows = {"0.3-1.34": 614, "1.34-30": middle / f, "30-300": 27.5}
    table = choice(tier, {"general": bands(f, rows), "occupational": 614})
    claim = Agrees(fcc.mpe_power_density, via=physics.power_density_from_field, within=within)
    return formula([f.within("0.3-3"), tier], table, claim, symbol=E_limit)


def test_columns():
    assert holds(column(824, "0.1 %"), "columns") == {"interval"}
    found = failure(column(842, "0.1 %"), "columns")
    assert found.counterexample["tier"] == "general"
    assert at(found, "frequency") > Fraction("1.34")
    assert failure(column(824, "0.05 %"), "columns")  # 824²/3770 is 180.1


def test_columns_that_share_no_range():
    entry = formula([f.within("0.01-0.2")], 1, Agrees(fcc.mpe_power_density, via=y, within="1 %"))
    assert "nowhere" in failure(entry, "columns").reason


def test_an_inverse():
    (proof,) = proofs(density(Inverse(R, sqrt(P * G / (4 * pi * S)))), "inverse")
    assert (proof.holds, proof.method) == (True, "symbolic")
    assert proof.latex.startswith(r"R = \sqrt")
    assert failure(density(Inverse(R, P * G / (4 * pi * S))), "inverse").counterexample
    assert failure(formula([G_dBi], 10 ** (G_dBi / 10), Inverse(G_dBi, 20 * log10(y))), "inverse")


def test_an_inverse_holds_only_where_the_formula_is_one_to_one():
    assert holds(formula([G_dBi], G_dBi**2, Inverse(G_dBi, sqrt(y), on=">= 0")), "inverse")
    assert at(failure(formula([G_dBi], G_dBi**2, Inverse(G_dBi, sqrt(y))), "inverse"), "gain") < 0
    flat = formula([d], bands(d, {"<= 20": d, "> 20": 20}), Inverse(d, y))
    assert at(failure(flat, "inverse"), "distance") > 20


@pytest.mark.parametrize("equals", [d, z / 2])
def test_an_inverse_must_not_use_what_it_looks_for(equals):
    assert "must not use" in failure(formula([d], 3 * z, Inverse(d, equals), earlier={z: 2 * d}), "inverse").reason


@pytest.mark.parametrize(
    "declare",
    [
        lambda: Equivalent(5),
        lambda: Equivalent(constant(5), within=0.01),
        lambda: Equivalent(constant(5), where=[d]),
        lambda: Equivalent(physics.power_density, given={"gain": 1}),
        lambda: Agrees(y, via=y, within="1 %"),
        lambda: Inverse("d", y),
        lambda: Inverse(d, y, on="near"),
    ],
)
def test_a_claim_of_the_wrong_shape_is_refused_where_it_is_written(declare):
    with pytest.raises(DeclarationError):
        declare()
