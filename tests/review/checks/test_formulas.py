"""The ways in which labs print their formulas. What is right was worked out from S = PG/4πR² and the rules' texts."""

from pathlib import Path

import pytest

from tests.review.checks.printed_reports import cases, checks, statuses


def printed(*names):
    return [
        case for name in names for case in cases((Path(__file__).parent / f"printed/{name}.txt").read_text("utf-8"))
    ]


@pytest.mark.parametrize("text", printed("power-density", "distance-and-field", "decibels", "exemptions", "sums"))
def test_a_right_formula_is_confirmed(text):
    found = checks(text, "formula")
    assert found
    assert {check.status for check in found} <= {"agrees", "close"}, [check.message for check in found]


@pytest.mark.parametrize("text", printed("wrong"))
def test_a_wrong_formula_is_an_error_with_its_right_form(text):
    found = checks(text, "formula")
    assert [check.status for check in found] == ["error"], [check.message for check in found]
    assert found[0].recomputed in found[0].message


@pytest.mark.parametrize("text", printed("undecided"))
def test_a_doubtful_formula_is_neither_confirmed_nor_an_error(text):
    assert statuses(text) == {"unchecked"}, [check.message for check in checks(text)]


@pytest.mark.parametrize("text", printed("prose"))
def test_prose_and_other_subjects_get_no_verdict(text):
    assert statuses(text) <= {"unchecked"}, [check.message for check in checks(text)]


def test_arithmetic_with_values_put_in_is_also_confirmed_as_a_formula():
    (check,) = checks("R = √(5.94*2.31 / 4π)", "formula")
    assert (check.status, check.formula) == ("agrees", "physics.safe_distance")
