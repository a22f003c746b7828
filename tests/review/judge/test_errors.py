"""What is said of a wrong figure, and when a figure is not accused."""

import pytest

from tests.review.judge.reports import reviewed, statuses

# 20 dBm into 3 dBi is 199.5 mW EIRP and 121.6 mW ERP. At 20 cm that is 199.5 / 5026.5 = 0.0397 mW/cm².
MPE = """RF exposure, FCC 1.1310
Frequency: 2437 MHz
Output power: 20 dBm
Antenna gain: 3 dBi
Distance: 20 cm
"""
EXCLUSION = """SAR test exclusion, KDB 447498 D01 v06
Frequency: 2450 MHz
Max. power: 7 mW
Distance: 5 mm
"""
SLIPS = [
    (MPE + "Power density: 0.794 mW/cm²", "20 times too large: the distance is not squared"),
    (MPE + "Power density: 0.0597 mW/cm²", "the gain in dBi is used as if it were linear"),
    (MPE + "Power density: 0.00794 mW/cm²", "the power in dBm is used as if it were linear"),
    (MPE + "Power density: 0.0199 mW/cm²", "the gain is left out"),
    (MPE + "Power density: 0.1247 mW/cm²", "π is left out"),
    (MPE + "Power density: 0.397 mW/cm²", "10 times too large: a value in W/m² is given as mW/cm²"),
    (MPE + "Power density: 0.0242 mW/cm²", "ERP is taken for EIRP"),
    (MPE + "ERP: 199.5 mW", "EIRP is taken for ERP"),
    (MPE + "EIRP: 17.00 dBm", "6.00 dB too low: the sign of the gain is lost"),
    (MPE + "Power density: 0.0397 mW/cm²\nGeneral population limit: 5.0 mW/cm²", "the occupational limit is used"),
    (MPE.replace("2437", "915") + "Power density: 0.0397 mW/cm²\nLimit: 1.0 mW/cm²", "the limit for 1500 MHz is used"),
    (MPE + "Power density: 0.0697 mW/cm²", "one digit is mistyped"),
    (MPE + "EIRP: 919.5 mW", "two digits are swapped"),
    # √(3000 mW / 4π) is 15.45 cm, and with the factor 1.64 it is 19.79 cm.
    ("RF exposure, FCC\nERP: 3000 mW\nLimit: 1.0 mW/cm²\nSolving gives r = 15.45 cm", "ERP is taken for EIRP"),
    (EXCLUSION + "Exclusion value: 3.43", "the root of the frequency is not taken"),
    (
        "RF exposure, FCC\nField strength: 2.16 mV/m at 3 m\nEIRP: 1.40 mW",
        "1000 times too large: mV/m is taken as V/m",
    ),
]


def errors(text):
    return [(check.place.line, check.printed) for check in reviewed(text).errors]


@pytest.mark.parametrize(("text", "slip"), SLIPS, ids=[slip for _, slip in SLIPS])
def test_a_known_slip_is_an_error(text, slip):
    assert [line for line, _ in errors(text)] == [text.count("\n") + 1], slip


def test_an_error_gives_the_right_value_with_its_inputs_and_clause():
    found = reviewed(MPE + "Power density: 0.794 mW/cm²").errors[0].to_dict()
    assert found["recomputed"] == {"value": pytest.approx(0.039694, rel=1e-4), "unit": "mW/cm²"}
    assert found["formula"] == "physics.power_density"
    assert "OET" in found["clause"]
    assert {name: (each["value"], each["line"]) for name, each in found["inputs"].items()} == {
        "power": (20, 3),
        "gain": (3, 4),
        "distance": (20, 5),
    }


@pytest.mark.parametrize(
    ("printed", "status"),
    [("0.0397", "agrees"), ("0.04", "agrees"), ("0.0396945", "agrees"), ("0.0405", "close"), ("0.0415", "error")],
)
def test_printed_digits_are_intervals(printed, status):
    (check,) = reviewed(f"{MPE}Power density: {printed} mW/cm²").checks
    assert check.status == status


@pytest.mark.parametrize("density", ["0.0795", "0.0397"], ids=["carried on", "not carried on"])
def test_only_the_first_wrong_figure_is_blamed(density):
    text = f"{MPE}EIRP: 399.5 mW\nPower density: {density} mW/cm²\nLimit: 1.0 mW/cm²\nRatio: {density}"
    assert errors(text) == [(6, "399.5")]


def test_sibling_rows_bind_the_row_that_departs_from_them():
    # No gain is printed. The other rows show that the power is all that is radiated.
    rows = [(2402, 12.5, "0.00249"), (2440, 31.6, "0.00629"), (2462, 57.3, "0.0414"), (2480, 88.1, "0.0175")]
    table = "\n".join("\t".join(map(str, row)) for row in rows)
    assert errors(f"MPE at 20 cm\nf (MHz)\tPower (mW)\tPower density (mW/cm²)\n{table}") == [(5, "0.0414")]


@pytest.mark.parametrize(
    "text",
    [
        MPE + "The duty cycle is given in the operational description.\nPower density: 0.0123 mW/cm²",
        MPE + "Both MIMO chains are active.\nPower density: 0.0794 mW/cm²",
        "RF exposure, FCC 1.1310\nPower density: 0.0123 mW/cm²",
    ],
    ids=["duty cycle", "two chains", "no inputs"],
)
def test_a_figure_whose_inputs_are_in_doubt_is_unchecked_with_a_reason(text):
    (check,) = reviewed(text).checks
    assert check.status == "unchecked"
    assert check.message


def test_nothing_is_an_error_on_the_strength_of_an_unconfirmed_figure():
    text = "RSS-102 Issue 6\nFrequency: 2450 MHz\nDistance: 15 mm\nEIRP: 3.1 mW\nSAR exemption limit: 61.5 mW"
    (limit,) = reviewed(text).checks
    assert (limit.status, limit.query) == ("unchecked", True)


def test_a_second_unit_is_not_confirmed_by_another_figure():
    assert errors("RF exposure, FCC\nEIRP: 33.0 dBm\n2.00 W\nWorst-case EIRP: ~37.0 dBm\n~2.00 W") == [(5, "2.00")]


def test_a_measured_figure_is_taken_as_given():
    assert reviewed(MPE + "Measured power density: 0.0123 mW/cm²").checks == ()


def test_swapped_headings_are_an_error_and_the_figures_under_them_are_confirmed():
    review = reviewed(
        "EN 62311 at 0.2 m\n"
        "Frequency (MHz)\tEIRP (W)\tLimit (V/m)\tE-field result (V/m)\n"
        "2412\t0.050\t6.12\t61\n2437\t0.080\t7.75\t61\n2462\t0.063\t6.87\t61\n"
    )
    assert [(check.kind, check.what) for check in review.errors] == [("table", "headings")]
    assert review.counts["agrees"] == 6


def test_of_a_value_in_two_units_the_one_that_is_a_digit_off_is_blamed():
    assert errors("RF exposure\nEIRP: 534 mW (23.7 dBm)") == [(2, "534")]
    assert errors("RF exposure\nEIRP: 234 mW (26.7 dBm)") == [(2, "26.7")]


def test_a_result_that_is_miscopied_is_an_error():
    text = f"{MPE}Power density: 0.03969 mW/cm²\n\nThe worst case, {{}}, is well under the limit."
    assert errors(text.format("0.03969")) == []
    assert errors(text.format("0.03169")) == [(8, "0.03169")]


@pytest.mark.parametrize(
    "line",
    [
        "MPE limit: 47 CFR 1.1310",
        "Power density limit (1500 ≤ f ≤ 100000 MHz)",
        "4.2 MPE LIMIT ................ 12",
        "The distance is more than λ/2π, which is 1.958 cm.",
        "X = 0.9\nNumeric threshold for SAR test exclusion",
        "Under another rule it passes with every antenna at 10.1 m or more.",
        "For the second radio, EIRP = 182 mW.",
    ],
)
def test_numbers_that_are_no_result_of_these_inputs_are_not_accused(line):
    assert errors(f"{MPE}Power density: 0.0397 mW/cm²\n{line}") == []


def test_a_report_of_measurements_says_how_little_was_checked():
    review = reviewed(
        "SAR test report\nThe probe scans the liquid in the phantom, and the drift is recorded.\n"
        "Position\tPower (dBm)\tPower (W)\tMeasured SAR (W/kg)\nFace\t29.95\t0.989\t0.412\nBody\t26.86\t0.485\t0.735\n"
    )
    assert [(check.printed, check.status) for check in review.checks] == [("0.989", "agrees"), ("0.485", "agrees")]
    assert review.notes[-1].topic == "coverage"


def test_the_number_of_a_step_is_no_threshold():
    review = reviewed("SAR test exclusion, KDB 447498 D01 v06\nThe numeric threshold of Step c) 1)\nis not needed.")
    assert review.checks == ()


@pytest.mark.parametrize(("percent", "status"), [("37.50", "agrees"), ("73.50", "error")])
def test_a_share_that_is_given_again_as_a_percentage_is_checked(percent, status):
    review = reviewed(f"RF exposure, FCC\nDuty cycle: 0.3750, or {percent}%")
    assert statuses(review, 2, percent) == {status}


def test_one_limit_in_a_column_is_not_confirmed_by_another_regulators_rule():
    # Safety Code 6 gives 0.002619·f^0.6834 mW/cm², which is 0.27 at 902 MHz. 0.62 is the FCC's 928/1500.
    rows = (("902-928", "0.60", "0.62"), ("1850-1910", "1.0", "0.45"), ("2412-2462", "1.0", "0.54"))
    rows += (("3550-3700", "1.0", "0.70"), ("5150-5250", "1.0", "0.90"))
    heading = "RF exposure, FCC and ISED RSS-102\n\n| Frequency (MHz) | FCC limit (mW/cm²) | ISED limit (mW/cm²) |\n"
    text = heading + "|---|---|---|\n" + "".join(f"| {' | '.join(row)} |\n" for row in rows)
    assert errors(text) == [(5, "0.62")]


def test_a_condition_among_flattened_headings_is_kept():
    # √(1 W × 10^1.1 / (4π × 10 W/m²)) = 0.317 m
    lines = "FCC MPE at 4900 MHz.|Gain (dBi)|Fixed use (1 W)|Safe distance (m)|Safe distance (ft)"
    review = reviewed(f"{lines}|11|0.32|1.04|12|0.36|1.17|13|0.40|1.31".replace("|", "\n"))
    assert [check.printed for check in review.checks if check.status == "agrees"][::2] == ["0.32", "0.36", "0.40"]


def test_sums_of_sar_without_headings_may_stand_beside_a_frequency():
    rows = "Back 1880 0.472 0.538 1.010\nFront 1880 0.265 0.417 0.682\nTop 2437 0.594 0.283 0.877"
    review = reviewed(f"Simultaneous SAR, W/kg\n{rows}")
    assert [check.printed for check in review.checks if check.status == "agrees"] == ["1.010", "0.682", "0.877"]
