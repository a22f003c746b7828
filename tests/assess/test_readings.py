"""Where a method holds, and what becomes of each thing that a file declares."""

import math

import pytest
from pytest import approx

import rfsym
from tests.assess.devices import alone, assessed, radio, together, warnings
from tests.assess.random_devices import EVERY_RULE_SET

COIL = {"coil_turns": 30, "coil_current": "0.5 A", "coil_size": "100 mm"}
LOOP = {"power": "1 W", "gain": "1.7609 dBi"}  # radiates 1 W


def manual(rules, distance, *transmitters):
    return (
        rfsym.evaluate({"rules": rules, "distance": distance, "transmitter": list(transmitters)}).headroom().separation
    )


# Small loops


def test_the_estimate_is_the_field_on_the_axis_of_a_dipole():
    # 10.4 A·m² at 7 MHz, where λ/2π is 6.816 m.
    row = alone("eu", "2 m", "7 MHz", **LOOP)["routes"]["near-field"]
    assert row["value"]["value"] == approx(10.4 * math.hypot(1, 2 / 6.816) / (2 * math.pi * 8), rel=0.002)
    assert row["limit"]["value"] == approx(0.73 / 7)


@pytest.mark.parametrize(
    ("rules", "antenna", "verdict", "warned"),
    [
        ("eu", None, "evaluation-required", False),
        ("eu", "dipole", "complies", False),
        ("fcc", None, "complies", True),
        ("fcc-v06", "loop", "evaluation-required", False),
        ("fcc", "dipole", "complies", False),
    ],
)
def test_where_the_estimate_decides(rules, antenna, verdict, warned):
    found = alone(rules, "1 m", "7 MHz", **LOOP, **({"antenna": antenna} if antenna else {}))
    assert (found["verdict"], "small loop" in found["told"]) == (verdict, warned)


def test_the_manual_carries_the_warning_about_a_loop():
    assert "small loop" in " ".join(manual(["fcc"], "1 m", radio("A", "7 MHz", **LOOP)).notes)


def test_a_low_power_does_not_exempt_a_coil_from_nerve_stimulation():
    assert alone("eu", "20 cm", "125 kHz", power="1 mW", **COIL | {"coil_current": "1 A"})["route"] == "near-field"


def test_an_exemption_for_nfc_stands_and_warns_only_of_a_strong_field():
    weak, strong = (alone("fcc", "20 cm", "13.56 MHz", field=f"{dB} dBµV/m @ 3 m", gain="0 dBi") for dB in (60, 90))
    assert (weak["verdict"], strong["verdict"]) == ("exempt", "exempt")
    assert ("small loop" in weak["told"], "small loop" in strong["told"]) == (False, True)


def test_no_conducted_power_is_worked_back_for_a_loop():
    found = alone("fcc", "5 mm", "13.56 MHz", eirp="1 µW", antenna="loop")
    assert (found["verdict"], found["powers"]["power"]) == ("evaluation-required", None)
    assert "Give power" in found["reason"]


@pytest.mark.parametrize(("keys", "verdict"), [({}, "evaluation-required"), ({"antenna": "dipole"}, "exempt")])
def test_nor_from_an_eirp_under_10_mhz_unless_a_wire_radiates_it(keys, verdict):
    assert alone("fcc", "0 mm", "111-205 kHz", eirp="0.1 mW", gain="0 dBi", **keys)["verdict"] == verdict


def test_no_sentence_rests_on_an_assumed_gain():
    assert manual(["fcc"], "5 mm", radio(eirp="0.5 mW")).sentence == ""
    assert "5 mm" in manual(["fcc"], "5 mm", radio(eirp="0.5 mW", gain="0 dBi")).sentence


# Measured fields


@pytest.mark.parametrize("rules", EVERY_RULE_SET)
def test_a_charger_needs_both_fields_and_mobile_use(rules):
    def verdict(distance="25 cm", **fields):
        return alone(rules, distance, "111-148 kHz", **fields)["verdict"]

    assert verdict(measured_e="4 V/m", measured_h="0.3 A/m") == "complies"
    assert verdict(measured_h="0.3 A/m") == verdict(measured_e="4 V/m") == "evaluation-required"
    assert verdict("5 cm", measured_e="4 V/m", measured_h="0.3 A/m") == "evaluation-required"
    assert verdict(measured_h="100 A/m") == verdict(measured_e="4 V/m", measured_h="100 A/m") == "exceeds"


def test_duty_lowers_a_field_against_heating_and_not_against_stimulation():
    found = alone("icnirp-2020", "20 cm", "200 kHz", measured_e="1 V/m", measured_h="22 A/m", duty="10 %")
    assert found["routes"]["measured-field"]["ratio"] == approx(0.1 * (22 / 11) ** 2)
    assert (found["routes"]["nerve-stimulation"]["ratio"], found["verdict"]) == (approx(22 / 21), "exceeds")
    low = alone("fcc", "20 cm", "85 kHz", measured_e="1 V/m", measured_h="91 A/m", duty="10 %")
    assert low["verdict"] == "exceeds"


def test_a_flux_density_counts_as_its_field_strength():
    found = alone("fcc", "20 cm", "150 kHz", measured_e="1 V/m", measured_h="1 µT")
    assert found["ratio"] == approx((1e-6 / (4e-7 * math.pi) / 1.63) ** 2, rel=1e-5)


def test_a_measured_field_sets_the_far_field_aside_alone_and_in_a_sum():
    keys = {"power": "50 W", "measured_e": "30 V/m"}
    found = alone("fcc", "20 cm", **keys)
    assert (found["verdict"], found["ratio"], found["told"]) == ("complies", approx(900 / 3770), "")
    assert together("fcc", "20 cm", radio("A", **keys), radio("B", **keys))["ratio"] == approx(1800 / 3770)


@pytest.mark.parametrize(("second", "verdict"), [(("1 V/m", "3 A/m"), "exceeds"), (("60 V/m", "0.1 A/m"), "complies")])
def test_the_eu_sums_e_and_h_apart(second, verdict):
    """3 of 5 A/m and 60 of 87 V/m are each over a half, unsquared."""
    pairs = zip("AB", [("1 V/m", "3 A/m"), second], strict=True)
    found = together("eu", "20 cm", *(radio(name, "125 kHz", measured_e=e, measured_h=h) for name, (e, h) in pairs))
    assert found["verdict"] == verdict


# Above 6 GHz


@pytest.mark.parametrize(
    ("keys", "verdict", "ratio"),
    [
        ({}, "evaluation-required", None),
        ({"sar_1g": "0.8 W/kg"}, "evaluation-required", 20 / (4 * math.pi * 0.25)),
        ({"measured_density": "6 W/m²"}, "evaluation-required", None),
        ({"sar_1g": "0.8 W/kg", "measured_density": "6 W/m²"}, "complies", 0.6),
        ({"sar_1g": "1.2 W/kg", "measured_density": "6 W/m²"}, "complies", 0.75),
        ({"sar_1g": "1.7 W/kg", "measured_density": "6 W/m²"}, "exceeds", 1.7 / 1.6),
    ],
)
@pytest.mark.parametrize("band", ["Wi-Fi 6 GHz", "6000-7125 MHz"])
def test_a_band_on_both_sides_of_6_ghz_needs_a_pass_on_each(band, keys, verdict, ratio):
    found = alone("fcc", "5 mm", band, power="20 mW", **keys)
    assert found["verdict"] == verdict
    assert ratio is None or found["ratio"] == approx(ratio)


@pytest.mark.parametrize("rules", EVERY_RULE_SET)
def test_a_portable_above_6_ghz_is_told_what_to_measure(rules):
    assert "measured_density" in alone(rules, "5 mm", "60 GHz", power="1 W")["reason"]


# SAR of another mass


@pytest.mark.parametrize("rules", ["fcc", "fcc-v06", "ised-5", "ised-6"])
@pytest.mark.parametrize(
    "keys", [{}, {"body": "implant"}, {"body": "limb", "distance": "30 cm"}, {"route": "sar-based"}]
)
def test_a_sar_over_10_g_that_is_over_the_limit_for_limbs_exceeds(rules, keys):
    found = assessed(rules, "5 mm", radio(power="0.5 mW", sar_10g="4.01 W/kg", **keys))
    assert found["verdict"] == "exceeds"


@pytest.mark.parametrize(("rules", "body"), [("fcc", "limb"), ("eu", "head-body")])
@pytest.mark.parametrize(("sar", "warned"), [("1.6 W/kg", False), ("2.4 W/kg", True)])
def test_a_sar_over_1_g_that_is_not_used_warns_with_its_ratio(rules, body, sar, warned):
    found = alone(rules, "5 mm", power="1 W", body=body, sar_1g=sar, sar_10g="1 W/kg")
    assert (found["verdict"], "ratio of 1.5" in found["told"]) == ("complies", warned)


def test_evaluations_that_sum_to_over_1_exceed_beside_a_source_without_one():
    measured = (radio(name, power="1 W", sar_1g="0.9 W/kg") for name in "AB")
    found = together("fcc", "5 mm", *measured, radio("C", "13.56 MHz", power="2 mW"))
    assert (found["verdict"], found["ratio"]) == ("exceeds", approx(1.8 / 1.6))


# On together


def modes(duty="45 %", **keys):
    return [radio(name, "2250 MHz", power="60 mW", duty=duty, radio="SoC", **keys) for name in "AB"]


def test_modes_that_could_share_time_warn_until_the_file_says():
    # Pth is 60/√2.25 = 40 mW, so each has 0.675.
    assert "1.35" in warnings(assessed("fcc", "2 cm", *modes()))
    assert warnings(assessed("fcc", "2 cm", *modes(shares_time=False))) == ""
    assert warnings(assessed("fcc", "2 cm", *modes("30 %"))) == warnings(assessed("fcc", "2 cm", *modes("51 %"))) == ""
    assert together("fcc", "2 cm", *modes(shares_time=True))["ratio"] == approx(1.35)
    assert together("fcc", "2 cm", *modes(shares_time=True), simultaneous=[])["ratio"] == approx(1.35)


def test_those_that_share_time_are_one_turn_of_their_radio_in_any_group():
    others = radio("C", "2250 MHz", power="20 mW", radio="SoC"), radio("D", "2250 MHz", power="4 mW")
    for keys in ({}, {"simultaneous": [["A", "D"]]}):
        assert together("fcc", "2 cm", *modes("20 %", shares_time=True), *others, **keys)["ratio"] == approx(0.7)


@pytest.mark.parametrize(
    ("groups", "power", "warned"),
    [
        ([["A", "B"]], "1 W", False),
        ([["A", "B"]], "2 W", True),
        ([["A", "B"], ["C"]], "2 W", False),
        ([], "2 W", False),
    ],
)
def test_a_transmitter_left_out_of_the_groups_warns_if_it_would_matter(groups, power, warned):
    found = assessed("fcc", "20 cm", *(radio(name, power=power) for name in "ABC"), simultaneous=groups)
    assert ('names "C"' in warnings(found)) == warned


# Tiers and markets


def test_a_work_radio_with_wifi_in_it():
    sources = radio("VHF", "150 MHz", power="2 W", tier="occupational"), radio("WLAN", "Wi-Fi 2.4 GHz", power="1 W")
    for tier in ("general", "occupational"):
        found = together("fcc", "20 cm", *sources, tier=tier)
        assert (found["verdict"], found["ratio"]) == ("complies", approx(3000 / (4 * math.pi * 400)))


def test_a_sum_in_a_u_nii_band_warns_where_only_the_occupational_limit_is_met():
    def told(**keys):
        sources = (radio(name, "5800 MHz", power="4 W", **keys) for name in "AB")
        return warnings(assessed("fcc", "20 cm", *sources, tier="occupational"))

    assert "1.592" in told() and told(unlicensed=False) == ""


@pytest.mark.parametrize(
    ("rules", "distance", "tier", "milliwatts"),
    [
        ("fcc", "5 cm", "general", 500),
        ("fcc", "20 cm", "general", 50),
        ("fcc", "5 cm", "occupational", 50),
        ("eu", "5 cm", "general", 50),
    ],
)
def test_pauses_count_except_for_the_fccs_portable_consumers(rules, distance, tier, milliwatts):
    found = alone(rules, distance, power="500 mW", on_time="6 s", off_time="54 s", tier=tier)
    assert found["powers"]["power"]["value"] == approx(milliwatts)


def test_the_eus_levels_for_workers_point_to_the_law_at_work():
    keys = {"field": "200 V/m @ 100 m", "antenna": "dipole", "tier": "occupational"}
    ours, law = (alone(rules, "100 m", "1 MHz", **keys) for rules in ("eu", "eu-workers"))
    assert (ours["verdict"], law["verdict"]) == ("complies", "evaluation-required")
    assert "Under eu-workers it would need an evaluation, at a ratio of 1.176" in ours["told"]  # 200 of 170 V/m


def test_each_market_sums_only_its_own_transmitters():
    sources = [
        radio("US", power="1 W", rules=["fcc"]),
        radio("EU", power="5 mW", rules="eu"),
        radio("BT", power="5 mW"),
    ]
    result = rfsym.evaluate({"rules": ["fcc", "eu"], "distance": "20 cm", "transmitter": sources})
    assert [part.sums[0].transmitters for part in result.assessments] == [("US", "BT"), ("EU", "BT")]
    assert [[own.name for own in rooms.transmitters] for rooms in result.headroom().rule_sets] == [
        ["US", "BT"],
        ["EU", "BT"],
    ]
    assert "leaves it out" in warnings(assessed("fcc-v06", "20 cm", *sources))


def test_the_manual_is_in_french_too_for_canada():
    assert manual(["fcc"], "22.5 cm", radio(power="1 W")).french == ""
    assert "d'au moins 22,5 cm" in manual(["fcc", "ised-6"], "22.5 cm", radio(power="1 W")).french


# Dishes


def test_a_high_gain_antenna_that_fails_is_told_of_the_diameter():
    keys = {"power": "0.1 W", "gain": "44 dBi"}
    assert "antenna_diameter" in alone("fcc", "1 m", "18 GHz", **keys)["reason"]
    assert alone("fcc", "1 m", "18 GHz", antenna_diameter="1 m", **keys)["verdict"] == "complies"


def test_a_gain_that_the_diameter_cannot_give_gets_no_credit():
    found = alone("fcc", "1 m", "18 GHz", power="0.1 W", gain="44 dBi", antenna_diameter="0.5 m")
    assert (found["verdict"], "efficiency" in found["routes"]["aperture"]["reason"]) == ("exceeds", True)


def test_a_surface_over_the_limit_warns():
    found = alone("fcc", "1 m", "18 GHz", power="2.5 W", gain="43 dBi", antenna_diameter="1 m")
    assert (found["verdict"], "1.273" in found["told"]) == ("complies", True)  # 4 × 2.5 W / 0.7854 m², of 10 W/m²


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"power": "1 W", "tier": "workers"}, "not one of general, occupational"),
        ({"power": "1 W", "unlicensed": "yes"}, "not true or false"),
        ({"power": "1 W", "shares_time": 1}, "not true or false"),
        ({"power": "1 W", "antenna": "yagi"}, "not one of loop, dipole"),
        ({"power": "1 W", "antenna": "dipole", **COIL}, "which is a loop"),
        ({"power": "1 W", "aperture_efficiency": "60 %"}, "antenna_diameter must be given"),
        ({"eirp": "1 W", "antenna_diameter": "1 m"}, "needs its one gain"),
        ({"power": "1 W", "rules": ["eu"]}, "no transmitter is left for fcc"),
        ({"measured_e": "4 A/m"}, "measured_e"),
        ({"measured_h": "-1 A/m"}, "measured_h"),
        ({"measured_density": "3 W/m²", "tolerance": "1 dB"}, "Scale the measured fields"),
    ],
)
def test_a_bad_value_is_refused_with_its_cause(keys, cause):
    with pytest.raises(rfsym.RfsymError, match=cause):
        assessed("fcc", "20 cm", radio(**keys))
