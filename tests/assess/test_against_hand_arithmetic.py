"""Filed devices and random ones, under all six rule sets, against arithmetic that shares no code with rfsym."""

import math
import random

import pytest
from pytest import approx

from tests.assess import by_hand
from tests.assess.devices import alone, assessed, radio


def mw(dbm):
    return 10 ** (dbm / 10)


def field_eirp(level):
    return (10 ** (level / 20) * 1e-6 * 3) ** 2 / 30 * 1000


def conducted(low, high, dbm, gain):
    return low, high, {"power": f"{dbm} dBm", "gain": f"{gain} dBi"}, mw(dbm), mw(dbm + gain)


def measured(frequency, level, gain=0):
    keys = {"field": f"{level} dBµV/m @ 3 m", "gain": f"{gain} dBi"}
    return frequency, frequency, keys, field_eirp(level) / mw(gain), field_eirp(level)


# The radios of five public filings: distance in mm, whether on a limb, and the transmitters.
FILED = {
    "radar": (29, True, [(320, 3500, {"eirp": "-2.2 dBm"}, mw(-2.2), mw(-2.2)), conducted(5180, 5825, 15, 2.8)]),
    "gateway": (200, False, [conducted(2412, 2462, 14.4, 0.5), measured(2480, 94.93, 0.5)]),
    "dual-band": (
        200,
        False,
        [conducted(2402, 2480, 11, 4.94), conducted(2412, 2462, 19, 4.94), conducted(5180, 5825, 16.5, 3.43)],
    ),
    "portable": (5, False, [conducted(2402, 2480, 4, 0), conducted(2402, 2480, -1, 0), measured(13.56, 54.53)]),
    "terminal": (
        200,
        False,
        [
            conducted(2402, 2480, 7.95, 2.36),
            conducted(2402, 2480, 3.53, 2.36),
            conducted(2412, 2462, 20.71, 2.36),
            conducted(5150, 5850, 16.28, 1.97),
            measured(13.56, 66.70),
        ],
    ),
}


def agrees(rules, distance, limb, low, high, keys, power, eirp):
    found = alone(rules, f"{distance} mm", f"{low}-{high} MHz", body="limb" if limb else "head-body", **keys)
    source = by_hand.Source(power, eirp, distance, limb)
    spans = [(low, high), *([(low, 6000), (6000.000001, high)] if source.portable and low <= 6000 < high else [])]
    expected = {
        name: next((ratio for span in spans if (ratio := by_hand.over_band(route, source, *span)) is not None), None)
        for name, route in by_hand.ROUTES[rules].items()
    }
    if "erp-based" in expected:
        expected["erp-based"] = by_hand.over_band(by_hand.erp_based, source, low, high)
    case = (rules, distance, limb, low, high, keys)
    for name, ratio in expected.items():
        assert found["routes"][name].get("ratio") == (None if ratio is None else approx(ratio, rel=5e-4)), (name, case)
    assert found["verdict"] == by_hand.verdict(rules, source, low, high), case
    assert all(route["applies"] or route["reason"].endswith(".") for route in found["routes"].values())
    return found["verdict"]


@pytest.mark.parametrize("rules", by_hand.ROUTES)
@pytest.mark.parametrize("device", FILED)
def test_filed_devices(device, rules):
    distance, limb, transmitters = FILED[device]
    for transmitter in transmitters:
        agrees(rules, distance, limb, *transmitter)


@pytest.mark.parametrize(
    ("device", "rules", "members", "keys", "ratio", "verdict"),
    [
        ("radar", "fcc", [0, 1], {}, 0.27541, "exempt"),
        ("radar", "ised-5", [0, 1], {}, 0.5925, "exempt"),
        ("dual-band", "fcc", [0, 1], {"route": "erp-based"}, 0.22779, "exempt"),
        ("dual-band", "fcc", [0, 2], {"route": "erp-based"}, 0.10926, "exempt"),
        ("portable", "fcc-v06", [0, 2], {}, 0.065929, "exempt"),
        ("portable", "fcc-v06", [1, 2], {}, 0.020849, "exempt"),
        ("terminal", "fcc-v06", [0, 1, 2, 3, 4], {}, 0.056545, "complies"),
    ],
)
def test_sums_of_filed_devices(device, rules, members, keys, ratio, verdict):
    distance, limb, transmitters = FILED[device]
    radios = [radio(str(n), "{}-{} MHz".format(*transmitters[n]), **transmitters[n][2]) for n in members]
    (found,) = assessed(rules, f"{distance} mm", *radios, body="limb" if limb else "head-body", **keys)["simultaneous"]
    assert (found["ratio"], found["verdict"]) == (approx(ratio, rel=1e-4), verdict)


@pytest.mark.parametrize("rules", by_hand.ROUTES)
def test_random_devices(rules):
    """The sweep also shows that no frequency in a band is worse than the one reported."""
    chance, verdicts = random.Random(rules), set()
    for _ in range(150):
        low = round(math.exp(chance.uniform(math.log(13.56), math.log(40000))), 2)
        high = round(min(low * chance.choice([1, 1.03, 1.5, 4, 12]), 64000), 2)
        distance = chance.choice([3, 5, 50, 200, 400, *(round(chance.uniform(3, top), 1) for top in (60, 200, 700))])
        transmitter = conducted(low, high, round(chance.uniform(-10, 42), 2), round(chance.uniform(-6, 9), 2))
        verdicts.add(agrees(rules, distance, chance.random() < 0.3, *transmitter))
    assert len(verdicts) >= 3
