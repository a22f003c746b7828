"""Every proof by intervals rests on this: an enclosure holds the value at each point of its box."""

from fractions import Fraction

import mpmath
import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from rfsym.core import Interval, constant, floor, greater, lesser, log10, nearest, pi, sqrt
from rfsym.core.arithmetic import value_of
from rfsym.proof.enclosure import Undefined, enclose
from rfsym.rules.symbols import d, f

ENDS = [Fraction(each) for each in ("-3", "-1", "-0.5", "0", "0.5", "1", "2", "10")]
BINARY = [lambda a, b: a + b, lambda a, b: a - b, lambda a, b: a * b, lambda a, b: a / b, greater, lesser]
UNARY = [sqrt, log10, floor, nearest, lambda a: a**2, lambda a: a**3, lambda a: a**-2, lambda a: a**-0.7]
UNARY.append(lambda a: 0.5 ** lesser(greater(a, -9), 9))

terms = st.recursive(
    st.sampled_from([d, f, d, f, constant(0), constant(1.5), constant(-2), pi]),
    lambda inner: st.one_of(
        st.builds(lambda combine, a, b: combine(a, b), st.sampled_from(BINARY), inner, inner),
        st.builds(lambda apply, a: apply(a), st.sampled_from(UNARY), inner),
    ),
    max_leaves=4,
)


@st.composite
def intervals_with_points(draw):
    inside = draw(st.sampled_from(ENDS))
    low = draw(st.sampled_from([None, *(each for each in ENDS if each <= inside)]))
    high = draw(st.sampled_from([None, *(each for each in ENDS if each >= inside)]))
    return Interval(low, high, low == inside or draw(st.booleans()), high == inside or draw(st.booleans())), inside


@settings(max_examples=400, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))
@given(terms, intervals_with_points(), intervals_with_points())
def test_an_enclosure_holds_every_value(term, first, second):
    try:
        found = enclose(term.expression, {"d": first[0], "f": second[0]})
    except Undefined:
        assume(False)
    assert value_of(term.expression, {"d": first[1], "f": second[1]}) in found


@pytest.mark.parametrize(
    ("term", "box", "wanted"),
    [
        (greater(d, 5), "3-7", "5-7"),
        (lesser(d, 5), "3-7", "3-5"),
        (1 / d, "(0, 2]", ">= 0.5"),
        (d * d, "> 0", "> 0"),
        (d**2, "(-1, 2)", "[0, 4)"),
        (d - 50, "> 50", "> 0"),
        (sqrt(d), ">= 0", ">= 0"),
        (10**d, "<= 0", "(0, 1]"),
        (nearest(d, places=1), "0.25-0.34", "= 0.3"),
    ],
)
def test_ends_are_exact(term, box, wanted):
    assert enclose(term.expression, {"d": Interval.read(box)}).words() == Interval.read(wanted).words()


@pytest.mark.parametrize(
    ("term", "box"), [(1 / d, "[0, 1]"), (sqrt(d), "[-1, 1]"), (log10(d), ">= 0"), (d**-0.5, ">= 0")]
)
def test_where_there_may_be_no_value(term, box):
    with pytest.raises(Undefined):
        enclose(term.expression, {"d": Interval.read(box)})


def test_irrational_values_are_rounded_outwards_and_only_just():
    found = enclose((pi * log10(d) * d**0.6834).expression, {"d": Interval.read("= 2450")})
    with mpmath.workdps(90):
        exact = Fraction(str(mpmath.pi * mpmath.log10(2450) * 2450 ** mpmath.mpf("0.6834")))
    assert found.low < exact < found.high < found.low * (1 + Fraction(1, 10**38))


def test_an_absurd_exponent_is_only_known_to_be_large():
    assert enclose((10**d).expression, {"d": Interval.read("= 1000000000000")}).high is None
