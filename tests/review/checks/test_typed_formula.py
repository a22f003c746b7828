"""Formulas and arithmetic that a user types. What is right was worked out by hand."""

import pytest

from rfsym import check_formula

SI = {"P": "W", "G": "numeric", "d": "m"}


@pytest.mark.parametrize(
    ("text", "where", "status"),
    [
        ("E = sqrt(30*P*G)/d", {**SI, "E": "V/m"}, "agrees"),
        ("E = 30*P*G/d", {**SI, "E": "V/m"}, "error"),
        ("S = 0.0795*P*G/d^2", {**SI, "S": "W/m2"}, "agrees"),
        ("S = 0.0795*P*G/d^2", {**SI, "S": "mW/cm2"}, "error"),
        ("S = 0.0810*P*G/d^2", {**SI, "S": "W/m2"}, "close"),
        ("S = P/(4*pi*d^2)", {}, "unchecked"),
        ("S = X/(4*pi*d^2)", {"X": "EIRP in mW"}, "agrees"),
        ("λ = c/f", {}, "agrees"),
        ("(P/d)*sqrt(f) >= 3.0", {}, "error"),
        ("G = 10 log[(10^(G1/20) + 10^(G2/20))²/2]", {}, "agrees"),
        ("S = 31.60 × 1.900 / (4π × 20²) = 0.0122", {}, "close"),
        ("S = 31.6 × 1.9 / (4π × 20²) = 0.0119 mW/cm² = 0.119 W/m²", {}, "agrees"),
        ("S = 31.6 × 1.9 / (4π × 20²) = 0.0119 mW/cm² = 1.19 W/m²", {}, "error"),
        ("EIRP = 15 + 2.8 = 17.8 dBm = 60.26 mW", {}, "agrees"),
        ("EIRP = 15 + 2.8 = 17.8 dBm = 90.26 mW", {}, "error"),
        ("ERP = 19.2 × 0.2² = 0.768 W = 768 mW", {}, "agrees"),
        ("S = 31.6 mW × 1.9 / (4π × 20 cm) = 0.239 mW/cm²", {}, "error"),
    ],
)
def test_a_typed_formula_gets_its_status(text, where, status):
    check = check_formula(text, where)
    assert (check.status, check.place, check.printed) == (status, None, text), check.message


def test_a_sum_of_two_gains_is_not_divided_by_three():
    assert check_formula("G = 10 log[(10^(G1/20) + 10^(G2/20))²/3]").status != "agrees"
