"""Each reading of the rules for transmitters that are on together."""

import math

import pytest
from pytest import approx

from tests.assess.devices import assessed, radio, together, warnings

SPHERE_20_CM = 4 * math.pi * 20**2


def outcome(found):
    return found["verdict"], found["ratio"]


def pair(first, second=None, **keys):
    return radio("A", power=first, **keys), radio("B", power=second or first, **keys)


def test_all_are_on_at_once_unless_the_file_says_otherwise():
    def groups(**keys):
        found = assessed("fcc", "20 cm", *pair("1 W"), radio("C", power="1 W"), **keys)
        return [each["transmitters"] for each in found["simultaneous"]]

    assert groups() == [["A", "B", "C"]]
    assert groups(simultaneous=[]) == []
    assert groups(simultaneous=[["C", "A"], ["B"]]) == [["C", "A"]]


def test_each_radio_enters_with_its_worst_mode():
    modes = [radio(name, power=power, radio="WLAN") for name, power in (("b", "306 mW"), ("g", "612 mW"))]
    for keys in ({}, {"simultaneous": [["WLAN", "C"]]}):
        found = together("fcc", "30 cm", *modes, radio("C", power="306 mW"), **keys)
        assert (found["transmitters"], found["ratio"]) == (["b", "g", "C"], approx(0.3))
    assert assessed("fcc", "30 cm", *modes)["simultaneous"] == []


# fcc


@pytest.mark.parametrize(
    ("second", "spacing", "expected"),
    [
        ("0.49 mW", None, ("exempt", approx(0.99))),
        ("0.5 mW", None, ("evaluation-required", None)),
        ("1 mW", "2 cm", ("exempt", 1)),
        ("1 mW", "19.9 mm", ("evaluation-required", None)),
        ("1.01 mW", "5 cm", ("evaluation-required", None)),
    ],
)
def test_sources_of_up_to_1_mw(second, spacing, expected):
    keys = {"antenna_spacing": spacing} if spacing else {}
    assert outcome(together("fcc", "5 mm", *pair("0.5 mW", second, frequency="13.56 MHz"), **keys)) == expected


def test_the_1_mw_exemption_enters_no_other_sum():
    found = together("fcc", "5 mm", radio("BLE", power="2 mW"), radio("NFC", "13.56 MHz", power="1 nW"))
    assert (*outcome(found), '"NFC"' in found["reason"]) == ("evaluation-required", None, True)


def test_exemptions_are_tried_first():
    assert outcome(together("fcc", "20 cm", *pair("1530 mW"))) == ("exempt", 1)


def test_then_each_sources_smallest_ratio():
    assert outcome(together("fcc", "20 cm", *pair("2 W"))) == ("complies", approx(4000 / SPHERE_20_CM))


def test_a_sum_exceeds_only_if_evaluations_alone_do():
    assert outcome(together("fcc", "20 cm", *pair("3 W"))) == ("exceeds", approx(6000 / SPHERE_20_CM))
    portable = radio("B", "2250 MHz", power="39 mW", distance="2 cm")  # Pth is 60/√2.25 = 40 mW
    found = together("fcc", "20 cm", radio("A", power="3 W"), portable)
    assert outcome(found) == ("evaluation-required", approx(3000 / SPHERE_20_CM + 39 / 40))


def test_a_pinned_route_is_used_in_both_tries():
    assert outcome(together("fcc", "20 cm", *pair("2 W"), route="sar-based")) == (
        "evaluation-required",
        approx(4000 / 3060),
    )
    assert outcome(together("fcc", "20 cm", *pair("1 W"), route="mpe")) == ("complies", approx(2000 / SPHERE_20_CM))


def test_beside_an_exemption_an_evaluation_counts_over_the_general_limit():
    measured = radio("A", power="1 W", sar_1g="1.2 W/kg")
    found = together("fcc", "2 cm", measured, radio("B", "2250 MHz", power="20 mW"), tier="occupational")
    assert outcome(found) == ("evaluation-required", approx(1.2 / 1.6 + 0.5))


def test_evaluations_alone_may_use_the_occupational_limits():
    found = together("fcc", "20 cm", *pair("10 W"), tier="occupational")
    assert outcome(found) == ("complies", approx(20000 / SPHERE_20_CM / 5))


def test_an_assumed_gain_is_told_where_only_a_sum_rests_on_it():
    sources = [radio(name, "60 GHz", eirp="0.4 mW") for name in "AB"]
    assert "must be confirmed" not in warnings(assessed("fcc", "1 m", *sources, simultaneous=[]))
    assert "must be confirmed" in warnings(assessed("fcc", "1 m", *sources))


# fcc-v06


def estimate(milliwatts, ghz=2.45, mm=5):
    return milliwatts / mm * math.sqrt(ghz) / 7.5


def test_estimates_take_the_unrounded_power_at_the_top_of_the_band():
    found = together("fcc-v06", "3 mm", radio("A", "2402-2480 MHz", power="2.4 mW"), radio("B", "27 MHz", power="9 mW"))
    assert outcome(found) == ("exempt", approx((estimate(2.4, 2.48) + estimate(9, 0.027)) / 1.6))
    assert found["unconfirmed"] == ["kdb447498.estimated_sar"]


@pytest.mark.parametrize("body", ["head-body", "limb"])
def test_beyond_50_mm_the_estimate_is_flat(body):
    assert outcome(together("fcc-v06", "51 mm", *pair("1 mW"), body=body)) == ("exempt", 0.5)


def test_only_an_excluded_source_has_an_estimate():
    assert outcome(together("fcc-v06", "5 mm", *pair("1 mW", "11 mW"))) == ("evaluation-required", None)


def test_measured_sar_estimates_and_mpe_ratios_add():
    sources = radio("A", power="1 W", sar_1g="0.8 W/kg"), radio("B", power="5 mW")
    found = together("fcc-v06", "5 mm", *sources, radio("C", power="1 W", distance="20 cm"))
    assert outcome(found) == ("complies", approx(0.5 + estimate(5) / 1.6 + 1000 / SPHERE_20_CM))


def peaks(*places, sar="1 W/kg"):
    return [
        radio(str(n), power="1 W", sar_1g=sar, **({"sar_peak": [f"{x} mm" for x in place]} if place else {}))
        for n, place in enumerate(places)
    ]


def test_splsr_as_in_a_filed_report():
    found = together("fcc-v06", "5 mm", *peaks((4.90, -80.80, -1.41), (-39.86, 62.80, -0.20)))
    assert (*outcome(found), found["unconfirmed"]) == ("complies", approx(0.0188 / 0.04, rel=1e-3), [])


@pytest.mark.parametrize(("apart", "verdict"), [(64, "complies"), (62, "exceeds")])
def test_splsr_is_rounded_where_that_matters(apart, verdict):
    found = together("fcc-v06", "5 mm", *peaks((0, 0, 0), (apart, 0, 0)))
    assert found["verdict"] == verdict
    assert ("kdb447498.rounded_splsr" in found["unconfirmed"]) == (verdict == "complies")


@pytest.mark.parametrize("third", [None, (0, 0, 0), (0, 10, 0)])
def test_splsr_must_hold_for_every_pair(third):
    assert together("fcc-v06", "5 mm", *peaks((0, 0, 0), (200, 0, 0), third))["verdict"] == "exceeds"


@pytest.mark.parametrize(("power", "verdict"), [("2 W", "complies"), ("3 W", "exceeds")])
def test_beside_splsr_the_mpe_ratios_are_summed(power, verdict):
    mobile = pair(power, distance="20 cm")
    assert together("fcc-v06", "5 mm", *peaks((0, 0, 0), (200, 0, 0)), *mobile)["verdict"] == verdict


# ISED, EU and ICNIRP


@pytest.mark.parametrize(("rules", "limit"), [("ised-5", 4), ("ised-6", 3)])
def test_ised_falls_back_on_estimated_sar(rules, limit):
    assert outcome(together(rules, "5 mm", *pair("1 mW"))) == ("exempt", approx(2 / limit))
    assert outcome(together(rules, "5 mm", *pair("3 mW"))) == ("exempt", approx(6 / limit / 4))
    assert outcome(together(rules, "5 mm", *pair("1 mW", "5 mW"))) == ("evaluation-required", approx(6 / limit))
    five = [radio(name, power=f"{limit} mW") for name in "ABCDE"]
    assert outcome(together(rules, "5 mm", *five)) == ("evaluation-required", 5)


def test_a_1_mw_exemption_adds_a_tenth_to_the_total_exposure_ratio():
    found = together("ised-6", "5 mm", radio("A", power="3 mW"), radio("B", "8 GHz", power="0.5 mW"))
    assert outcome(found) == ("exempt", approx(0.25 + 0.05))


def test_mobile_use_has_no_estimates():
    limit = 0.02619 * 2450**0.6834 / 10
    assert outcome(together("ised-5", "20 cm", *pair("2 W"))) == ("exceeds", approx(4000 / SPHERE_20_CM / limit))


def test_coils_are_summed_for_nerve_stimulation():
    def verdict(current):
        coil = {"frequency": "125 kHz", "coil_turns": 10, "coil_current": current, "coil_size": "30 mm"}
        return together("ised-6", "5 mm", *pair("1 mW", **coil))["verdict"]

    assert (verdict("0.57 A"), verdict("0.58 A")) == ("exempt", "evaluation-required")


def test_the_eu_sums_low_powers_then_levels():
    assert outcome(together("eu", "20 cm", *pair("10 mW"))) == ("exempt", 1)
    magnetic = 30 / 0.2**2 / (377 * 0.16) ** 2
    assert outcome(together("eu", "20 cm", *pair("1 W"))) == ("complies", approx(2 * magnetic))


def test_fields_add_unsquared_for_nerve_stimulation():
    sources = [radio(name, "500 kHz", field="50 V/m @ 10 m") for name in "AB"]
    found = together("eu", "10 m", *sources)
    assert outcome(found) == ("evaluation-required", approx(2 * (50 / 87) ** 2))


@pytest.mark.parametrize(("sar", "verdict"), [("0.8 W/kg", "complies"), ("0.81 W/kg", "exceeds")])
def test_an_exemption_does_not_replace_a_reported_sar(sar, verdict):
    assert together("fcc", "5 mm", *pair("1 mW", sar_1g=sar))["verdict"] == verdict


@pytest.mark.parametrize(("named", "told"), [("B2", ["B12"]), ("LTE", [])])
def test_a_mode_that_is_left_out_of_its_radios_group_is_named(named, told):
    modes = [radio(name, power="10 mW", radio="LTE") for name in ("B2", "B12")]
    found = assessed("fcc", "20 cm", *modes, radio("Wi-Fi", power="10 mW"), simultaneous=[[named, "Wi-Fi"]])
    left_out = [each for each in found["warnings"] if "no simultaneous group" in each["text"]]
    assert [name for each in left_out for name in each["transmitters"]] == told
