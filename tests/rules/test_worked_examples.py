"""Published results that take several formulas, and facts about the rules that were worked out apart from the code."""

from fractions import Fraction

import pytest

from rfsym.errors import RangeError
from rfsym.rules import catalogue, fcc
from tests.rules.figures import as_printed


def trace(id, **inputs):
    return catalogue.formula(id).trace(**inputs)


# Nokia's RSS-102 user guide for AirScale: the band's lower edge in MHz, the gain in dBi, and the distance in m that
# workers must keep at each power.
WATTS = (1, 10, 50, 100, 200, 250)
NOKIA = """
      420    15  0.44  1.38  3.08  4.36  6.17  6.90
    462.5    15  0.43  1.35  3.01  4.26  6.02  6.73
      617  15.6  0.42  1.34  3.00  4.24  6.00  6.71
      698  15.8  0.42  1.33  2.98  4.21  5.96  6.66
     1452  16.6  0.38  1.22  2.72  3.85  5.44  6.08
     1710  17.6  0.41  1.31  2.93  4.14  5.86  6.55
     3400  16.5  0.31  0.97  2.17  3.07  4.35  4.86
     5150  5.84  0.08  0.26  0.57  0.81  1.15  1.28
     5725  5.81  0.08  0.25  0.56  0.79  1.11  1.25
"""


@pytest.mark.parametrize("row", NOKIA.strip().splitlines(), ids=lambda row: row.split()[0])
def test_distances_for_workers_under_safety_code_6(row):
    megahertz, gain, *distances = row.split()
    limit = trace("sc6.power_density", frequency=f"{megahertz} MHz", tier="occupational")
    for watts, metres in zip(WATTS, distances, strict=True):
        assert as_printed(
            trace("physics.safe_distance", power=f"{watts} W", gain=f"{gain} dBi", limit=limit), f"{metres} m"
        )


@pytest.mark.parametrize(
    ("emission", "watts", "on", "off", "window", "seconds_on", "average"),
    [  # OET Bulletin 65, Supplement B. Times are in seconds.
        ("ssb", 1500, 240, 120, 360, 240, "200"),
        ("ssb", 1500, 240, 120, 1800, 1200, "200"),
        ("ssb", 1500, 420, 420, 360, 360, "300"),
        ("ssb", 1500, 420, 420, 1800, 960, "160"),  # It prints 159, having rounded 16/30 to 0.53.
        ("cw", 500, 15, 105, 360, 45, "25"),
        ("cw", 500, 15, 105, 1800, 225, "25"),
        ("fm", 250, 300, 300, 360, 300, "208.3"),
        ("fm", 250, 300, 300, 1800, 900, "125"),
    ],
)
def test_time_averaging_for_amateurs(emission, watts, on, off, window, seconds_on, average):
    share = trace("oet65.on_air_share", on_time=f"{on} s", off_time=f"{off} s", averaging_time=f"{window} s")
    assert share.value == Fraction(seconds_on, window)
    factor = trace("oet65.duty_factor", emission=emission)
    power = trace("oet65.average_power", peak_power=f"{watts} W", duty_factor=factor, on_air_share=share)
    assert as_printed(power, f"{average} W")


@pytest.mark.parametrize(
    ("kind", "gain", "antennas", "printed"),
    [  # Filed reports that apply KDB 662911.
        ("field", "correlated_gain", (1.41, 1.41, 1.41, 0.86), "7.30 dBi"),
        ("power", "uncorrelated_gain", (2.66, 2.76), "2.71 dBi"),
    ],
)
def test_directional_gain(kind, gain, antennas, printed):
    terms = [trace(f"kdb662911.{kind}_term", gain=f"{each} dBi") for each in antennas]
    total = catalogue.entry(f"kdb662911.{kind}_sum").trace(terms)
    assert as_printed(trace(f"kdb662911.{gain}", total=total.result, antennas=len(antennas)), printed)


def test_splsr_of_a_filed_report():
    peaks = {"x1": "4.90", "y1": "-80.80", "z1": "-1.41", "x2": "-39.86", "y2": "62.80", "z2": "-0.20"}
    distance = trace("kdb447498.peak_separation", **{name: f"{value} mm" for name, value in peaks.items()})
    splsr = trace("kdb447498.splsr", sar1="1 W/kg", sar2="1 W/kg", distance=distance)
    assert as_printed(splsr, "0.0188")
    assert trace("kdb447498.rounded_splsr", splsr=splsr).value == Fraction("0.02")


def test_far_field_of_a_dish():
    """The earth station study SES-LIC-INTR2009-07567 prints 3.499 mW/cm², from a gain with more digits."""
    dish = {"diameter": "4.6 m", "wavelength": "0.0211 m"}
    start = trace("oet65.dish_far_field_distance", **dish)
    far = trace("physics.power_density", power="573.97 W", gain="2.773e5 numeric", distance=start)
    assert as_printed(far, "3.498 mW/cm²")
    efficiency = trace("oet65.dish_efficiency", gain="2.773e5 numeric", **dish)
    near = trace("oet65.dish_near_field_density", efficiency=efficiency, power="573.97 W", diameter="4.6 m")
    extent = trace("oet65.dish_near_field_extent", **dish)
    between = trace("oet65.dish_transition_density", near_field_density=near, near_field_extent=extent, distance=start)
    assert float(far.value / between.result.magnitude("mW/cm²")) == pytest.approx(1.028, abs=0.0005)


def test_broadcast_example_as_a_second_transcription():
    site = {"erp": "10 kW", "distance": "52 m"}
    assert as_printed(trace("oet65.broadcast_power_density", **site), "123.5 µW/cm²")
    assert as_printed(trace("oet65.off_beam_power_density", relative_field=0.5, **site), "31 µW/cm²")


def test_portable_use_ends_at_20_cm():
    use = fcc.PORTABLE_USE
    assert use.symbol.unit.name == "cm"
    assert Fraction("19.999") in use.interval
    assert Fraction(20) not in use.interval


def test_erp_exemption_starts_at_a_wavelength_over_two_pi():
    """At 100 MHz that is 299.792458 / (200π) = 0.47713 m."""
    assert trace("fcc.erp_exemption_threshold", frequency="100 MHz", distance="0.47714 m").value > 0
    with pytest.raises(RangeError, match="λ/2π"):
        trace("fcc.erp_exemption_threshold", frequency="100 MHz", distance="0.47713 m")


@pytest.mark.parametrize(("distance", "rises"), [("4.30 cm", False), ("4.32 cm", True)])
def test_either_end_of_a_band_can_be_the_worse_for_the_sar_based_threshold(distance, rises):
    low, high = (trace("fcc.sar_exemption_threshold", frequency=f, distance=distance) for f in ("824 MHz", "849 MHz"))
    assert (high.value > low.value) == rises


def test_issue_6_against_issue_5():
    """37 cells are lower, 6 equal and 27 higher."""
    places = [(f, d) for f in (300, 450, 835, 1900, 2450, 3500, 5800) for d in range(5, 55, 5)]
    changes = [
        trace("rss102_i6.sar_exemption_limit", **at).value - trace("rss102_i5.sar_exemption_limit", **at).value
        for at in ({"frequency": f"{f} MHz", "distance": f"{d} mm"} for f, d in places)
    ]
    assert (sum(each < 0 for each in changes), changes.count(0), sum(each > 0 for each in changes)) == (37, 6, 27)


def test_the_controlled_level_in_canada_is_not_five_times_the_public_one():
    assert as_printed(trace("sc6.power_density", frequency="2450 MHz", tier="occupational"), "31.95 W/m²")
    assert float(5 * trace("sc6.power_density", frequency="2450 MHz").value) == pytest.approx(27.12, abs=0.005)


# Slips in filed reports, put right.


def test_the_threshold_is_not_57_3_mw():
    """The report rounds the exponent to 2.06, and takes the bottom of the band although the top is worse."""
    bottom, top = (trace("fcc.sar_exemption_threshold", frequency=f"{f} MHz", distance="29 mm") for f in (5180, 5825))
    assert as_printed(bottom, "56.78 mW")
    assert as_printed(top, "54.05 mW")


def test_erp_can_be_greater_than_the_conducted_power():
    erp = trace("physics.erp", eirp=trace("physics.eirp", power="15 dBm", gain="2.8 dBi", loss="0 dB"))
    assert as_printed(erp, "36.7 mW")
    assert trace("fcc.sar_exemption_ratio", power="15 dBm", erp=erp, threshold="1 mW").value == erp.value


@pytest.mark.parametrize(
    ("field", "eirp"),
    [("66.70", "0.0014 mW"), ("54.53", "-40.70 dBm"), ("54.53", "0.000085 mW"), ("94.93", "0.934 mW")],
)
def test_eirp_from_a_field_at_3_m(field, eirp):
    """The reports have 1.40 mW, -40.49 dBm, 0.0000085 mW and 1.332 mW."""
    assert as_printed(trace("physics.eirp_from_field", field=f"{field} dBµV/m", distance="3 m"), eirp)


def test_the_gain_divides():
    assert as_printed(
        trace("physics.power_from_field", field="94.93 dBµV/m", distance="3 m", gain="0.5 dBi"), "0.832 mW"
    )


def test_the_power_is_rounded_before_the_exclusion_value():
    """The report has 0.8, from 2.51 mW as it stands."""
    value = trace("kdb447498.exclusion_value", power="2.51 mW", frequency="2450 MHz", distance="5 mm").value
    assert value == Fraction("0.9")


def test_the_limit_for_nfc():
    assert as_printed(trace("fcc.mpe_power_density", frequency="13.56 MHz"), "0.98 mW/cm²")


def solved(id, name, result, unit, **inputs):
    [solution] = catalogue.formula(id).solve(name, result=result, **inputs).points
    assert solution.method == "inverse"
    return float(solution.quantity.magnitude(unit))


def test_the_earth_station_study_of_a_4_6_m_dish():
    """SES-LIC-INTR2009-07567. It prints half the density at the surface."""
    dish, power, wavelength = {"diameter": "4.6 m"}, {"power": "573.97 W"}, {"wavelength": "0.0211 m"}
    near = trace("oet65.dish_near_field_density", efficiency="0.698", **dish, **power)
    extent = trace("oet65.dish_near_field_extent", **dish, **wavelength)
    start = trace("oet65.dish_far_field_distance", **dish, **wavelength)
    far = trace("physics.power_density", gain="2.773e5 numeric", distance=start, **power)
    off_axis = trace("oet65.dish_off_axis_density", axis_density=near)
    densities = [float(region.result.magnitude("mW/cm²")) for region in (near, far, off_axis)]
    assert densities == pytest.approx([9.645, 3.499, 0.09645], rel=0.003)
    assert [float(extent.value), float(start.value)] == pytest.approx([250.711, 601.706], rel=0.003)
    transition = {"near_field_density": near, "near_field_extent": extent}
    for_workers = solved("oet65.dish_transition_density", "distance", "5 mW/cm²", "m", **transition)
    assert for_workers == pytest.approx(9.645 * 250.711 / 5, rel=0.003)


def test_the_earth_station_study_of_a_2_4_m_dish():
    """0640-EX-ST-2004. It prints 1/π of the near field's extent."""
    dish, wavelength = {"diameter": "2.4 m"}, trace("physics.wavelength", frequency="14200 MHz")
    efficiency = trace("oet65.dish_efficiency", gain="49.2 dBi", wavelength=wavelength, **dish)
    found = [
        trace("oet65.dish_surface_density", power="2.17 W", **dish),
        efficiency,
        trace("oet65.dish_near_field_density", efficiency=efficiency, power="2.17 W", **dish),
        trace("oet65.dish_near_field_extent", wavelength=wavelength, **dish),
    ]
    assert [float(step.value) for step in found] == pytest.approx([1.92, 0.653, 1.25, 68.2], rel=0.003)


def test_the_safe_distance_with_ground_reflection():
    """An amateur station's published evaluation has 0.0546 mW/cm² at 100 ft from 1500 W into 2.2 dBi."""
    feet = solved("oet65.ground_reflection", "distance", "0.0546 mW/cm²", "ft", eirp="33.961 dBW")
    assert feet == pytest.approx(100, rel=0.001)


def test_the_greatest_gain_under_a_limit_on_erp():
    """24 dBm under 3 W ERP: 34.77 + 2.15 - 24."""
    limit = trace("physics.eirp_from_erp", erp="3 W").result
    assert solved("physics.eirp", "gain", limit, "dBi", power="24 dBm", loss="0 dB") == pytest.approx(12.92, abs=0.005)
