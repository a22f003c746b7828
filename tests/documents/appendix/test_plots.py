import math

import pytest

import rfsym
from rfsym.assess.curves import curves
from rfsym.documents.appendix.drawing import Axis
from rfsym.documents.appendix.outline import calculations
from rfsym.documents.model import Figure, Label, Stroke
from tests.assess.devices import radio
from tests.documents.appendix.test_working import made_up
from tests.documents.samples import device


def figures(keys):
    return [each for each in calculations(rfsym.evaluate(keys)).blocks if isinstance(each, Figure)]


def threshold(gigahertz, centimetres):
    """47 CFR 1.1307(b)(3)(i)(B), in mW."""
    at_20_cm = min(2040 * gigahertz, 3060)
    return at_20_cm * (min(max(centimetres, 0.5), 20) / 20) ** math.log10(at_20_cm * math.sqrt(gigahertz) / 60)


def test_the_curves_are_the_rules_own_and_end_where_it_does():
    (result,) = (
        rfsym.evaluate(device(radio(frequency="900 MHz", power="30 mW"), distance="8 cm")).assessments[0].transmitters
    )
    by_distance, by_frequency = curves(result, result.route("sar-based"))
    ((*distances,),), ((*frequencies,),) = by_distance.pieces, by_frequency.pieces
    assert [each.limit for each in distances] == pytest.approx([threshold(0.9, each.at) for each in distances])
    assert [each.limit for each in frequencies] == pytest.approx([threshold(each.at / 1000, 8) for each in frequencies])
    assert (distances[-1].at, frequencies[0].at, frequencies[-1].at) == (40, 300, 6000)
    assert by_distance.device == pytest.approx((8, 30, threshold(0.9, 8)))


def test_a_bar_is_as_long_as_its_terms_and_each_looks_different_without_colour():
    bars = figures(device(radio("A", power="765 mW"), radio("B", power="1530 mW")))[-1]  # of 3060 mW
    places = {each.text: each.x for each in bars.marks if isinstance(each, Label)}
    first, second = [each for each in bars.marks if isinstance(each, Stroke) and each.fill is not None][-2:]
    ends = [(each.points[1][0] - places["0"]) / (places["Limit"] - places["0"]) for each in (first, second)]
    assert ends == pytest.approx([0.25, 0.75]) and abs(first.fill - second.fill) > 0.3


@pytest.mark.parametrize("seed", range(4))
def test_all_that_is_drawn_lies_inside_its_figure(seed):
    drawn = figures(made_up(seed))
    assert drawn
    for figure in drawn:
        points = [p for e in figure.marks for p in (e.points if isinstance(e, Stroke) else [(e.x, e.y)])]
        assert all(0 <= x <= figure.width and 0 <= y <= figure.height for x, y in points)


@pytest.mark.parametrize(
    ("low", "high", "ticks"),
    [
        (0, 1.15, [0, 0.2, 0.4, 0.6, 0.8, 1]),
        (-23, 17, [-20, -10, 0, 10]),
        (2402, 2480, [2420, 2440, 2460, 2480]),
        (0, 0.0031, [0, 0.0005, 0.001, 0.0015, 0.002, 0.0025, 0.003]),
    ],
)
def test_a_linear_axis_has_round_ticks(low, high, ticks):
    assert Axis(low, high, 0, 100, logarithmic=False).ticks() == ticks
