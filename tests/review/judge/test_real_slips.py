"""Slips that labs make, other than a mistyped digit. `[right|wrong]` gives a report and its faulty twin."""

import re

import pytest

from tests.review.judge.reports import reviewed, statuses

_TWINS = re.compile(r"\[([^|\]]*)\|([^|\]]*)\]")
SOURCES = """RF exposure, FCC 1.1310
Radio\tFreq (MHz)\tEIRP (mW)\tDistance (cm)\tS (mW/cm2)\tLimit (mW/cm2)
LoRa\t915\t2400\t20\t0.4775\t{}
LTE\t699\t630.96\t20\t0.1255\t0.466
"""
REPORTS = {
    # 0.4775/0.61 + 0.1255/0.466, or 0.4775 + 0.1255
    "densities added for ratios": SOURCES.format("0.61") + "\nSum of the MPE ratios: [1.052|0.6030]",
    # 0.0821 + 0.153/0.61. LoRa's limit is not that of the band named above it.
    "densities added in prose": """Simultaneous MPE
WiFi: 0.0821 mW/cm2, limit 1.0 mW/cm2
LoRa: 0.1530 mW/cm2, limit 0.61 mW/cm2
Sum of ratios = [0.3329|0.2351] < 1""",
    # 16.3 dBm or 15.3 dBm, over 5026.5 cm²
    "target power in one row": """MPE at 20 cm
Frequency (MHz)\tTarget power (dBm)\tTolerance (dB)\tMax tune-up (dBm)\tGain (dBi)\tMPE (mW/cm2)
2412\t17\t1\t18.0\t2.3\t0.0213
2437\t15\t1\t16.0\t2.3\t0.0135
2462\t13\t1\t14.0\t2.3\t[0.0085|0.0067]""",
    "another report's gain in the arithmetic": """MPE calculation
P = 112.2 mW, G = 1.58 (numeric), R = 20 cm, f = 2437 MHz
S = PG/4πR² = (112.2 x [1.58|2.51]) / (4 x 3.1416 x 20²) = [0.0353|0.0560] mW/cm²""",
    "the next column of a table": """ISED SAR exemption, RSS-102 Issue 5 Table 1
The unit works at 2450 MHz and is used at a separation distance of 10 mm.
Its output power is 5.25 mW.
The exemption limit at 2450 MHz and 10 mm is [7|15] mW.""",
    # 9/10 × √2.45, or 9/5 × √2.45
    "the template's distance": """The transmitter works at 2.45 GHz with 9 mW at a separation of 10 mm.
Under KDB 447498 the exclusion calculation gives [1.41|2.82], which is less than 3.0.""",
    "a lost prefix after words": "RF exposure\nEIRP = -14.76 dBm\nwhich equals 0.0334 [mW|W].",
    "duty applied twice": "RF exposure\nPeak power 24.5 dBm, duty cycle 10 %, so the average power is [14.5|4.5] dBm.",
    "the dipole's gain is added": """Field strength at 3 m: 85.2 dBuV/m (433.92 MHz)
EIRP = 85.2 - 95.2 = -10.0 dBm
ERP = -10.0 [- 2.15 = -12.15|+ 2.15 = -7.85] dBm""",
    "divided by the root": """KDB 447498 D01
Frequency: 2480 MHz
Max power: 6 mW
Distance: 5 mm
(6 / 5) [× √2.48 = 1.89|/ √2.48 = 0.762] < 3.0""",
    "the tolerance is taken off": """Target power: 18 dBm
Tune-up tolerance: 1.5 dB
Maximum tune-up power = 18 [+ 1.5 = 19.5|- 1.5 = 16.5] dBm""",
    "a gain as a voltage ratio": "MPE\nAntenna gain: 6 dBi\nNumeric gain = [10^(6/10) = 3.98|10^(6/20) = 2.0]",
    "a constant's decimal point": """d = MPE distance in cm, P = power in dBm, G = antenna gain in dBi
S = power density limit in mW/cm^2
d = [0.282|0.0282] * 10 ^ ((P + G) / 20) / √S""",
}


@pytest.mark.parametrize("text", REPORTS.values(), ids=REPORTS)
def test_the_slip_is_an_error_and_its_twin_is_confirmed(text):
    last = text.count("\n") + 1
    right, wrong = (reviewed(_TWINS.sub(side, text)) for side in (r"\1", r"\2"))
    assert not right.errors
    assert {check.status for check in right.checks if check.place.line == last} == {"agrees"}
    assert [check.place.line for check in wrong.errors] == [last]


def test_a_stated_distance_is_not_replaced_by_the_usual_one():
    # 6.31/5 × √2.48 / 7.5
    text = "Bluetooth: power 6.31 mW, 2.48 GHz, body distance 10 mm\nEstimated 1-g SAR = 0.265 W/kg"
    assert statuses(reviewed(text), 2, "0.265") == {"unchecked"}


def test_a_term_of_a_sum_is_not_read_as_a_square():
    assert statuses(reviewed("RF exposure\nTotal: 0.052 + 0.135 + 0.402 = 0.540"), 2, "0.540") == {"error"}


@pytest.mark.parametrize(
    ("terms", "changes"), [("0.4775/1.0 + 0.1255/0.466 = 0.747", True), ("0.1255/0.466 + 0.1 = 0.369", False)]
)
def test_a_wrong_limit_is_followed_into_a_sum_that_repeats_it(terms, changes):
    (error,) = reviewed(f"{SOURCES.format('1.0')}\nTogether: {terms} < 1.0").errors
    assert (error.printed, error.changes_verdict) == ("1.0", changes)


def test_a_sum_that_only_adds_up_does_not_clear_a_figure_with_other_inputs():
    text = "RF exposure, with tune-up\nOutput power: 20 dBm\nAntenna gain: 3 dBi\nEIRP = 17.3 + 3 = 20.3 dBm"
    (check,) = reviewed(text).checks
    assert check.status == "unchecked"
    assert check.recomputed.value == pytest.approx(23)


def test_a_wrong_distance_is_put_right_with_the_duty_cycle():
    # √(25000 × 1.995 / (4π × 0.2))
    inputs = "MPE\nFrequency: 155 MHz\nPower: 50 W\nGain: 3 dBi\nDuty cycle: 50 %\nLimit: 0.2 mW/cm²"
    (error,) = reviewed(f"{inputs}\nSafe distance: 44.5 cm").errors
    assert error.recomputed.value == pytest.approx(140.9, abs=0.05)


@pytest.mark.parametrize(
    "text",
    [
        "Target power: 18 dBm\nTune-up tolerance: 1.5 dB\nMinimum tune-up power = 18 - 1.5 = 16.5 dBm",
        "Frequency: 824 MHz\nPower density: 0.21 mW/cm²\nLimit: 0.549 mW/cm²\nSafety factor = 0.549 / 0.21 = 2.61",
        "Measured power: 30 dBm\nCable loss: 1.5 dB\nAntenna gain: 6 dBi\nEIRP = 30 + 1.5 + 6 = 37.5 dBm",
        "KDB 447498\nFrequency: 2480 MHz\nPower: 6 mW\nDistance: 5 mm\nP/d = 6 / 5 = 1.2\n1.2 x √2.48 = 1.89 < 3.0",
    ],
    ids=["the low end of a tolerance", "the inverse of a ratio", "a test cable", "one step of two"],
)
def test_another_use_of_the_same_inputs_is_no_error(text):
    review = reviewed(f"RF exposure, FCC\n{text}")
    assert review.checks
    assert not review.errors


def test_the_arithmetic_of_a_wrong_result_is_not_confirmed_as_a_formula():
    review = reviewed("Target power: 18 dBm\nTolerance: 1.5 dB\nMaximum tune-up power = 18 - 1.5 = 16.5 dBm")
    assert [check.status for check in review.checks] == ["error"]


def test_the_factor_before_a_logarithm_is_no_duty_cycle():
    text = "Peak power: 30 dBm\nDuty factor = 10 log(0.25) = -6.02 dB\nAverage power: 20.00 dBm"
    assert reviewed(text).errors[0].recomputed.value == pytest.approx(23.98, abs=0.005)
