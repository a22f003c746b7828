"""What must hold for every device."""

from hypothesis import given, settings
from hypothesis import strategies as st

import rfsym

RULES = ["fcc", "fcc-v06", "ised-5", "ised-6", "eu", "icnirp-2020"]
ORDER = ["exempt", "complies", "evaluation-required", "exceeds"]
BANDS = [
    "125 kHz",
    "13.56 MHz",
    "88-108 MHz",
    "150-1400 MHz",
    "902-928 MHz",
    "2402-2480 MHz",
    "5150-7125 MHz",
    "24 GHz",
]
QUICK = settings(max_examples=40, derandomize=True, deadline=None, database=None)

transmitters = st.fixed_dictionaries(
    {
        "frequency": st.sampled_from(BANDS),
        "power": st.integers(-8, 38),
        "gain": st.integers(-5, 10),
        "distance": st.sampled_from(["0 mm", "12 mm", "50 mm", "15 cm", "20 cm", "40 cm", "70 cm"]),
        "body": st.sampled_from(["head-body", "head-body", "limb"]),
    },
    optional={"sar_1g": st.sampled_from(["0.3 W/kg", "1.1 W/kg"]), "radio": st.just("shared")},
)
devices = st.lists(transmitters, min_size=1, max_size=3).map(
    lambda found: [each | {"name": str(n)} for n, each in enumerate(found)]
)
tiers = st.sampled_from(["general", "occupational"])


def assessed(radios, tier):
    written = [each | {"power": f"{each['power']} dBm", "gain": f"{each['gain']} dBi"} for each in radios]
    return rfsym.evaluate({"rules": RULES, "tier": tier, "transmitter": written}).to_dict()["assessments"]


def ranks(assessments):
    parts = (part for each in assessments for part in (*each["transmitters"], *each["simultaneous"]))
    return [ORDER.index(part["verdict"]) for part in parts]


@QUICK
@given(devices, tiers, st.sampled_from(["power", "gain"]), st.integers(1, 12))
def test_more_power_or_gain_never_improves_a_verdict(radios, tier, key, decibels):
    raised = [radios[0] | {key: radios[0][key] + decibels}, *radios[1:]]
    before, after = ranks(assessed(radios, tier)), ranks(assessed(raised, tier))
    assert all(new >= old for old, new in zip(before, after, strict=True))


@QUICK
@given(devices, tiers, st.randoms(use_true_random=False))
def test_the_order_of_transmitters_does_not_matter(radios, tier, chance):
    def summary(assessments):
        return [
            (
                {part["name"]: (part["verdict"], part["route"], part["ratio"]) for part in each["transmitters"]},
                [(part["verdict"], part["ratio"]) for part in each["simultaneous"]],
            )
            for each in assessments
        ]

    assert summary(assessed(chance.sample(radios, len(radios)), tier)) == summary(assessed(radios, tier))


@QUICK
@given(transmitters, tiers, st.integers(1, 9000), st.integers(1, 9000), st.fractions(0, 1, max_denominator=100))
def test_no_frequency_in_a_band_is_worse_than_the_one_reported(radio, tier, low, width, share):
    inside = f"{float(low + width * share):.3f} MHz"
    band, one = (assessed([radio | {"name": "A", "frequency": f}], tier) for f in (f"{low}-{low + width} MHz", inside))
    for whole, single in zip(band, one, strict=True):
        at_one = {route["route"]: route for route in single["transmitters"][0]["routes"]}
        for route in whole["transmitters"][0]["routes"]:
            if route["applies"] and at_one.get(route["route"], {}).get("applies"):
                assert at_one[route["route"]]["ratio"] <= route["ratio"]
        assert ORDER.index(single["verdict"]) <= ORDER.index(whole["verdict"]) or whole["verdict"] == ORDER[2]
