"""Each reading of the rules for a single transmitter."""

import math

import pytest
from pytest import approx

from rfsym import evaluate
from tests.assess.devices import alone, assessed, radio, warnings


def power(found, name):
    return found["powers"][name]["value"] * {"mW": 1, "W": 1000}[found["powers"][name]["unit"]]


# Power


def test_tolerance_duty_loss_and_gain():
    found = alone("fcc", "20 cm", power="20 dBm", tolerance="±1 dB", duty="25 %", loss="2 dB", gain="3 dBd")
    assert power(found, "power") == approx(10**2.1 / 4)
    assert power(found, "eirp") == approx(10 ** (2.1 - 0.2 + 0.515) / 4)
    assert power(found, "erp") == approx(10 ** (2.1 - 0.2 + 0.3) / 4)


@pytest.mark.parametrize(
    ("source", "eirp"),
    [({"eirp": "20 dBm"}, 100), ({"erp": "0.1 W"}, 164.059), ({"field": "1 V/m at 3 m"}, 300)],
)
def test_tolerance_and_duty_apply_to_a_radiated_figure(source, eirp):
    found = alone("fcc", "20 cm", tolerance="1 dB", duty="50 %", gain="4 dBi", loss="1 dB", **source)
    assert power(found, "eirp") == approx(eirp * 10**0.1 / 2, rel=1e-5)
    assert power(found, "power") == approx(eirp * 10**0.1 / 2 / 10**0.3, rel=1e-5)


def test_a_verdict_on_a_power_from_an_assumed_gain_says_so():
    assert "must be confirmed" in alone("fcc", "5 mm", eirp="0.5 mW")["told"]
    assert "must be confirmed" not in alone("fcc", "5 mm", eirp="0.5 mW", gain="0 dBi")["told"]
    assert "must be confirmed" not in alone("fcc-v06", "20 cm", eirp="0.5 mW")["told"]


@pytest.mark.parametrize(
    ("gains", "correlated", "dbi"), [([1.41, 1.41, 1.41, 0.86], True, 7.30), ([2.66, 2.76], False, 2.71)]
)
def test_directional_gain_as_in_filed_reports(gains, correlated, dbi):
    found = alone("fcc", "20 cm", power="1 mW", gain=[f"{gain} dBi" for gain in gains], correlated=correlated)
    assert 10 * math.log10(power(found, "eirp")) == approx(dbi, abs=0.006)


@pytest.mark.parametrize(
    ("rules", "tier", "watts"), [("fcc", "general", 160), ("fcc", "occupational", 300), ("ised-6", "general", 300)]
)
def test_supplement_b_averages_over_the_rule_sets_own_time(rules, tier, watts):
    keys = {"power": "1500 W", "emission": "SSB", "on_time": "7 min", "off_time": "7 min"}
    assert power(alone(rules, "10 m", "28 MHz", device={"tier": tier}, **keys), "power") == approx(watts * 1000)


def test_pauses_lower_nothing_where_the_averaging_time_changes_over_the_band():
    found = alone("eu", "1 m", "24-25 GHz", power="1 W", on_time="1 s", off_time="9 s")
    assert power(found, "power") == 1000
    assert "lower nothing" in found["told"]


# On the limit


@pytest.mark.parametrize("written", ["0 dBm", "1 mW", "0.001 W", "-30 dBW", "1000 µW"])
def test_a_value_on_its_limit_passes_however_it_is_typed(written):
    found = alone("fcc", "1 mm", "13.56 MHz", power=written)
    assert (found["verdict"], found["route"], found["ratio"]) == ("exempt", "one-milliwatt", 1)


@pytest.mark.parametrize("keys", [{"power": "-3 dBm", "tolerance": "3 dB"}, {"eirp": "7 dBm", "gain": "7 dBi"}])
def test_decibels_that_cancel_stay_on_the_limit(keys):
    assert alone("fcc", "1 mm", "13.56 MHz", **keys)["verdict"] == "exempt"


@pytest.mark.parametrize("written", ["1.0000001 mW", "1.00000000000000000000000001 mW", "1e-25 dBm"])
def test_the_least_excess_fails(written):
    found = alone("fcc", "1 mm", "13.56 MHz", power=written)
    assert (found["verdict"], found["ratio"] > 1) == ("evaluation-required", True)


# Frequency and distance


def test_the_top_of_the_5_ghz_band_is_the_worst_for_pth():
    route = alone("fcc", "29 mm", "5180-5825 MHz", power="15 dBm")["routes"]["sar-based"]
    assert (route["frequency"]["value"], route["limit"]["value"]) == (5825, approx(54.05, abs=0.005))


def test_the_worst_frequency_can_lie_just_under_a_breakpoint():
    found = alone("fcc-v06", "50 mm", "88-108 MHz", power="245 mW")
    route = found["routes"]["sar-exclusion"]
    assert found["verdict"] == "evaluation-required"
    assert 99.999 < route["frequency"]["value"] < 100
    assert route["limit"]["value"] == approx(150 / math.sqrt(0.1) / 2)


def test_the_worst_frequency_can_be_a_stationary_point():
    route = alone("fcc-v06", "100 mm", "150-1400 MHz", power="100 mW")["routes"]["sar-exclusion"]
    lowest, at = min((150 / math.sqrt(f / 1000) + 50 * f / 150, f) for f in range(150, 1400))
    assert route["frequency"]["value"] == approx(at, abs=1)
    assert route["limit"]["value"] == approx(lowest, rel=1e-6)


def test_a_route_must_cover_the_whole_band():
    assert not alone("fcc", "30 cm", "5925-7125 MHz", power="2 mW")["routes"]["sar-based"]["applies"]
    assert not alone("fcc", "10 mm", ["915 MHz", "250 MHz"], power="2 mW")["routes"]["sar-based"]["applies"]


def test_a_shared_edge_takes_the_lower_limit():
    found = alone("fcc", "1 m", "300 MHz", power="1 W")
    assert found["routes"]["erp-based"]["limit"]["value"] == 3.83
    assert any("two rows" in reading for reading in found["rule_set"]["readings"])


@pytest.mark.parametrize(("distance", "mobile"), [("199.9 mm", False), ("20 cm", True), ("0.2 m", True)])
def test_mobile_use_starts_at_20_cm(distance, mobile):
    routes = alone("fcc-v06", distance, power="1 mW")["routes"]
    assert (routes["mpe"]["applies"], routes["sar-exclusion"]["applies"]) == (mobile, not mobile)


@pytest.mark.parametrize(("rules", "route"), [("fcc", "sar-based"), ("eu", "low-power")])
def test_the_allowance_for_limbs_is_for_portable_use_only(rules, route):
    def gain(distance):
        head, limb = (alone(rules, distance, power="1 mW", body=b)["routes"][route] for b in ("head-body", "limb"))
        return head["ratio"] / limb["ratio"]

    assert (gain("19 cm"), gain("20 cm")) == (approx(2.5 if rules == "fcc" else 2), 1)


@pytest.mark.parametrize("rules", ["fcc", "fcc-v06", "ised-5", "ised-6"])
@pytest.mark.parametrize("distance", ["0 mm", "3 mm"])
def test_under_5_mm_is_taken_as_5_mm(rules, distance):
    assert alone(rules, distance, power="2 mW")["ratio"] == alone(rules, "5 mm", power="2 mW")["ratio"] < 1


@pytest.mark.parametrize("rules", ["ised-5", "ised-6"])
def test_exactly_20_cm_warns_where_the_sar_table_would_fail(rules):
    assert "more than 20 cm" in alone(rules, "200 mm", power="1 W")["told"]
    assert "more than 20 cm" not in alone(rules, "200 mm", power="100 mW")["told"]
    assert "more than 20 cm" not in alone(rules, "201 mm", power="1 W")["told"]


def test_a_far_field_result_inside_the_reactive_field_warns():
    assert "λ/2π" in alone("fcc-v06", "3.5 m", "13.56 MHz", power="1 W")["told"]
    assert "λ/2π" not in alone("fcc-v06", "3.6 m", "13.56 MHz", power="1 W")["told"]


def test_the_kdbs_step_is_chosen_by_the_unrounded_distance():
    assert alone("fcc-v06", "50 mm", power="2.51 mW")["routes"]["sar-exclusion"]["limit"]["value"] == 3
    beyond = alone("fcc-v06", "50.4 mm", power="2.51 mW")["routes"]["sar-exclusion"]
    assert beyond["limit"]["value"] == approx(150 / math.sqrt(2.45) + 4)


def test_step_a_compares_the_rounded_value():
    assert alone("fcc-v06", "5 mm", power="2.51 mW")["ratio"] == approx(0.9 / 3)
    assert alone("fcc-v06", "5 mm", power="9.49 mW")["verdict"] == "exempt"
    assert alone("fcc-v06", "5 mm", power="9.5 mW")["verdict"] == "evaluation-required"


def test_issue_6_interpolates_in_distance_only_on_request():
    def limit(rules, **device):
        return alone(rules, "12.5 mm", power="1 mW", device=device)["routes"]["sar-exemption"]["limit"]["value"]

    assert (limit("ised-6"), limit("ised-6", interpolate=True), limit("ised-5", interpolate=True)) == (7, 11.5, 7)


def test_controlled_use_on_a_limb_takes_its_own_factor_alone():
    found = alone("ised-5", "5 mm", power="1 mW", body="limb", device={"tier": "occupational"})
    assert found["routes"]["sar-exemption"]["limit"]["value"] == 20


@pytest.mark.parametrize(("rules", "other"), [("fcc-v06", "rule set fcc."), ("ised-5", "ised-6")])
def test_a_portable_above_6_ghz_is_pointed_to_the_newer_rules(rules, other):
    found = alone(rules, "5 mm", "24 GHz", power="0.1 mW")
    assert (found["verdict"], found["route"]) == ("evaluation-required", None)
    assert other in " ".join(route["reason"] for route in found["routes"].values())
    assert other in found["reason"]


# Verdicts


def test_15_watts_into_20_dbi_at_a_metre_exceeds():
    found = alone("fcc", "1 m", power="15 W", gain="20 dBi")
    assert (found["verdict"], found["route"], found["ratio"]) == ("exceeds", "mpe", approx(11.937, rel=1e-4))


def test_a_failed_exemption_calls_for_an_evaluation_and_names_the_nearest():
    found = alone("fcc", "5 mm", power="1 W")
    assert (found["verdict"], found["route"]) == ("evaluation-required", "sar-based")


def test_an_exemption_goes_before_an_evaluation_with_a_smaller_ratio():
    found = alone("fcc", "50 cm", power="1 W")
    assert found["routes"]["mpe"]["ratio"] < found["ratio"]
    assert (found["verdict"], found["route"]) == ("exempt", "erp-based")


def test_a_pinned_route_is_used_alone():
    assert alone("fcc", "50 cm", power="1 W", route="mpe")["verdict"] == "complies"
    assert alone("fcc", "50 cm", power="1 W", route="one-milliwatt")["verdict"] == "evaluation-required"
    absent = alone("fcc", "50 cm", power="1 W", device={"route": "sar-based"})
    assert (absent["verdict"], "does not apply" in absent["reason"]) == ("evaluation-required", True)


def test_a_pin_binds_only_the_rule_sets_that_have_the_route():
    found = alone("ised-6", "50 cm", power="1 W", route="mpe")
    assert (found["route"], "pinned route mpe" in found["told"]) == ("eirp-exemption", True)


@pytest.mark.parametrize(
    ("rules", "body", "ratio"),
    [
        ("fcc", "head-body", 1.2 / 1.6),
        ("fcc-v06", "limb", 0.9 / 4),
        ("ised-6", "head-body", 1.2 / 1.6),
        ("eu", "head-body", 0.9 / 2),
        ("icnirp-2020", "limb", 0.9 / 4),
    ],
)
def test_measured_sar_uses_the_mass_that_the_limit_names(rules, body, ratio):
    found = alone(rules, "5 mm", power="1 W", body=body, sar_1g="1.2 W/kg", sar_10g="0.9 W/kg")
    assert (found["verdict"], found["route"], found["ratio"]) == ("complies", "measured-sar", approx(ratio))


def test_sar_over_another_mass_is_not_used():
    assert alone("eu", "5 mm", power="1 W", sar_1g="0.1 W/kg")["verdict"] == "evaluation-required"


@pytest.mark.parametrize("keys", [{"power": "1 W"}, {"power": "2 mW"}, {"power": "2 mW", "route": "sar-based"}])
def test_a_measured_sar_over_its_limit_is_never_set_aside(keys):
    assert alone("fcc", "5 mm", sar_1g="1.61 W/kg", **keys)["verdict"] == "exceeds"


def test_a_failed_calculation_beside_a_passing_exemption_is_mentioned():
    found = alone("fcc", "20 cm", "60 GHz", power="1 mW", gain="40 dBi")
    assert (found["verdict"], "mpe is over its limit" in found["told"]) == ("exempt", True)


@pytest.mark.parametrize(
    ("rules", "exempt"), [("fcc", True), ("fcc-v06", False), ("ised-5", True), ("ised-6", True), ("eu", False)]
)
def test_implants_have_only_the_1_mw_routes(rules, exempt):
    def verdict(milliwatts):
        return alone(rules, None, "402-405 MHz", power=f"{milliwatts} mW", body="implant")["verdict"]

    assert (verdict(1), verdict(1.1)) == ("exempt" if exempt else "evaluation-required", "evaluation-required")


@pytest.mark.parametrize("rules", ["ised-5", "ised-6"])
@pytest.mark.parametrize("distance", ["5 mm", "30 cm"])
def test_an_ised_exemption_does_not_cover_nerve_stimulation(rules, distance):
    found = alone(rules, distance, "125 kHz", power="1 mW")
    assert (found["verdict"], "nerve stimulation" in found["reason"]) == ("evaluation-required", True)
    assert alone(rules, distance, "10 MHz", power="1 mW")["verdict"] == "exempt"


@pytest.mark.parametrize(
    ("rules", "current", "size", "verdict"),
    [
        ("ised-6", "1.14 A", "100 mm", "exempt"),
        ("ised-6", "1.15 A", "100 mm", "evaluation-required"),
        ("ised-6", "0.1 A", "101 mm", "evaluation-required"),
        ("ised-5", "0.1 A", "10 mm", "evaluation-required"),
    ],
)
def test_the_exemption_for_coils(rules, current, size, verdict):
    coil = {"coil_turns": 10, "coil_current": current, "coil_size": size}
    assert alone(rules, "5 mm", "125 kHz", power="1 mW", **coil)["verdict"] == verdict


def test_icnirp_holds_the_unaveraged_field_against_nerve_stimulation():
    """100 V/m at 1 MHz is a third of the level for heating, and over the 83 V/m for stimulation."""
    found = alone("icnirp-2020", "3 m", "1 MHz", field="100 V/m @ 3 m", duty="10 %")
    assert found["routes"]["reference-level"]["ratio"] == approx(0.1 / 9)
    assert found["routes"]["nerve-stimulation"]["ratio"] == approx(100 / 83)
    assert found["verdict"] == "evaluation-required"


@pytest.mark.parametrize("rules", ["fcc", "fcc-v06", "ised-5", "ised-6", "eu", "icnirp-2020"])
def test_ground_reflection_raises_evaluations_only(rules):
    plain, reflected = (
        alone(rules, "30 cm", "915 MHz", power="1 W", device={"ground_reflection": on})["routes"]
        for on in (False, True)
    )
    for name, route in plain.items():
        if route["applies"]:
            assert reflected[name]["ratio"] / route["ratio"] == approx(2.56 if route["kind"] == "evaluation" else 1)


@pytest.mark.parametrize("rules", ["fcc", "fcc-v06", "ised-5", "ised-6", "eu", "icnirp-2020"])
@pytest.mark.parametrize("frequency", ["1 kHz", "400 GHz"])
def test_what_no_route_covers_is_not_bad_input(rules, frequency):
    assert alone(rules, "1 m", frequency, power="1 nW")["verdict"] == "evaluation-required"


# What is said beside the verdict


@pytest.mark.parametrize(
    ("rules", "distance", "keys", "ids"),
    [
        ("fcc", "5 mm", {}, []),
        ("fcc", "5 mm", {"body": "limb"}, ["kdb447498_d04.limb_threshold"]),
        ("ised-5", "5 mm", {}, []),
        ("ised-5", "5 mm", {"frequency": "2402-2450 MHz"}, ["rss102_i5.sar_exemption_limit"]),
        ("ised-6", "5 mm", {}, ["rss102_i6.sar_exemption_limit"]),
        ("icnirp-2020", "1 m", {"frequency": "915 MHz"}, []),
        ("icnirp-2020", "1 m", {"frequency": "27 MHz"}, ["icnirp2020.e_field", "icnirp2020.h_field"]),
    ],
)
def test_unconfirmed_figures_are_named_unless_they_only_tighten(rules, distance, keys, ids):
    assert alone(rules, distance, power="2 mW", **keys)["rule_set"]["unconfirmed"] == ids


def test_issue_5_says_that_it_is_replaced():
    assert "Issue 6 has replaced" in alone("ised-5", "5 mm", power="1 mW")["told"]


def test_both_fcc_procedures_are_assessed_with_a_note():
    assert "only one" not in warnings(assessed("fcc", "5 mm", radio(power="1 mW")))
    both = evaluate({"rules": ["fcc", "fcc-v06"], "distance": "5 mm", "transmitter": [radio(power="5 mW")]}).to_dict()
    assert [each["verdict"] for each in both["assessments"]] == ["evaluation-required", "exempt"]
    assert all("only one" in warnings(each) for each in both["assessments"])
    assert both["verdict"] == "evaluation-required"


def test_contact_is_inside_the_reactive_near_field_and_the_reason_says_so():
    # 299.79 / 2450 / 2π = 0.019475 m, rounded up.
    reason = alone("fcc", "0 mm", power="1 mW")["routes"]["erp-based"]["reason"]
    assert "less than λ/2π, which is 1.948 cm" in reason


@pytest.mark.parametrize("rules", ["fcc", "fcc-v06", "ised-5", "ised-6", "eu", "icnirp-2020"])
def test_the_sar_limit_for_limbs_is_for_portable_use_only(rules):
    keys = {"power": "10 W", "body": "limb", "sar_10g": "3 W/kg"}
    assert alone(rules, "19 cm", **keys)["routes"]["measured-sar"]["ratio"] == 3 / 4
    assert alone(rules, "20 cm", **keys)["verdict"] == "exceeds"  # 10 W / (4π · 0.04 m²) is 19.9 W/m²


@pytest.mark.parametrize(
    ("frequency", "keys"),
    [("6115-7125 MHz", {"sar_1g": "3 W/kg"}), ("2450 MHz", {"sar_10g": "3 W/kg"})],
)
def test_a_pass_says_when_a_reported_sar_was_not_used(frequency, keys):
    found = alone("fcc", "5 mm", frequency, power="1 mW", **keys)
    assert found["verdict"] == "exempt"
    assert "reported SAR is not held against a limit" in found["told"]
    assert "reported SAR" not in alone("fcc", "5 mm", frequency, power="1 mW")["told"]


@pytest.mark.parametrize("rules", ["fcc", "fcc-v06", "ised-5", "ised-6", "eu", "icnirp-2020"])
def test_a_local_sar_does_not_set_a_failed_far_field_evaluation_aside(rules):
    # 50 W / (4π · 0.09 m²) is 44 W/m², over every limit for the public.
    keys = {"power": "50 W", "sar_1g": "1 W/kg", "sar_10g": "1 W/kg"}
    found = alone(rules, "30 cm", **keys)
    assert (found["verdict"], found["routes"]["measured-sar"]["passes"]) == ("exceeds", True)
    assert found["route"] in ("mpe", "reference-level")
    pinned = alone(rules, "30 cm", route="measured-sar", **keys)
    assert pinned["verdict"] == "complies"
    assert "is over its limit" in pinned["told"]


def test_a_duty_cycle_that_may_be_a_mistyped_share_is_queried():
    assert "meant as 77 %" in alone("fcc", "5 mm", power="10 mW", duty="0.77 %")["told"]
    assert "duty" not in alone("fcc", "5 mm", power="10 mW", duty="1 %")["told"]


@pytest.mark.parametrize("tolerance", ["+1/-3 dB", "+1.0 dB / −3 dB", "±1 dB", "+/-1 dB"])
def test_a_tolerance_counts_with_its_upper_side(tolerance):
    found = alone("fcc", "5 mm", power="-1 dBm", tolerance=tolerance)
    assert found["routes"]["one-milliwatt"]["ratio"] == 1
