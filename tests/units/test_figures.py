from fractions import Fraction

import pytest

from rfsym.units import against, significant


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ("54.04632", "54.05"),
        ("0.000085", "0.000085"),
        ("0.00000019223", "1.922e-7"),
        ("123456.7", "123457"),
        ("3060", "3060"),
        ("0.99996", "1.000"),
        ("0", "0"),
    ],
)
def test_significant_figures(value, text):
    assert significant(Fraction(value)) == text


def test_rounding_to_the_safe_side():
    assert [significant(Fraction("12.34"), 3, side) for side in ("down", "up")] == ["12.3", "12.4"]


@pytest.mark.parametrize(
    ("value", "text"), [("1.0004", "1.0004"), ("0.99999", "0.99999"), ("1", "1"), ("2.00004", "2.000")]
)
def test_a_ratio_shows_its_side_of_the_limit(value, text):
    assert against(Fraction(value)) == text
