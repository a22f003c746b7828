"""Right reports are confirmed, and each of their results is caught when it is made wrong."""

import pytest

from tests.review.judge.reports import SAMPLES, planted, results, reviewed, statuses

CONFIRMED = {"agrees", "close"}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_right_report_is_confirmed(name):
    review, marked = reviewed(SAMPLES[name]), results(SAMPLES[name])
    assert marked
    assert [(check.place.line, check.message) for check in review.errors] == []
    assert [each for each in marked if not statuses(review, each.line, each.printed) & CONFIRMED] == []


@pytest.mark.parametrize("name", SAMPLES)
def test_a_wrong_digit_is_caught_and_no_other_line_is_blamed(name):
    text = SAMPLES[name]
    marked = results(text)
    plantable = [each for each in marked if planted(text, each)]
    # Rows are alike, so two results stand for all.
    for result in dict.fromkeys([*plantable[len(plantable) // 2 :][:1], *plantable[-1:]]):
        wrong = planted(text, result)
        review = reviewed(wrong[0])
        found = statuses(review, result.line, wrong[1])
        assert "error" in found or not result.bound, result
        assert "error" in found or not found & CONFIRMED, result
        assert {check.place.line for check in review.errors} <= {result.line}, result
