"""A pass that the figures contradict, and the errors that change a verdict."""

import pytest

from tests.review.judge.reports import reviewed

MPE = "FCC 1.1310\nFrequency (MHz)\tEIRP (mW)\tDistance (cm)\tPower density (mW/cm²)\tLimit (mW/cm²)\tResult\n"
EXCLUSION = "KDB 447498 D01 v06\nFrequency (MHz)\tPower (mW)\tDistance (mm)\tExclusion value\tLimit\tResult\n"
EXEMPTION = "1.1307(b)(3), SAR-based\nFrequency (MHz)\tDistance (mm)\tERP (mW)\tPth (mW)\tResult\n"
SUM = """RF exposure, FCC 1.1310, at 20 cm
Radio\tFrequency (MHz)\tEIRP (mW)\tPower density (mW/cm²)\tLimit (mW/cm²)\tRatio
LTE\t1880\t3311\t0.659\t1.0\t0.659
WLAN\t2437\t2239\t0.445\t1.0\t0.445

Sum of the ratios: {}
The device complies.
"""


def errors(text):
    return [(check.what, check.printed, check.changes_verdict) for check in reviewed(text).errors]


@pytest.mark.parametrize(
    ("text", "word"),
    [
        (MPE + "915\t3981\t20\t0.792\t0.61\tPass", "Pass"),
        (EXCLUSION + "2450\t12\t5\t3.8\t3.0\tExcluded", "Excluded"),
        (EXEMPTION + "2480\t5\t4.47\t2.72\tExempt", "Exempt"),
        (SUM.format("1.104"), "complies"),
    ],
    ids=["density", "exclusion", "exemption", "sum"],
)
def test_a_pass_that_right_figures_contradict_is_an_error(text, word):
    assert errors(text) == [("conclusion", word, True)]


@pytest.mark.parametrize(
    "text",
    [
        MPE + "915\t3981\t20\t0.792\t0.61\tFail",
        MPE + "915\t2512\t20\t0.500\t0.61\tPass",
        EXCLUSION + "2310\t10\t5\t3.04\t3.0\tExcluded",
        EXEMPTION + "2480\t5\t4.47\t2.72\tNot exempt",
        EXEMPTION + "2480\t5\t4.47\t2.72\tNot met\n\nBy its measured SAR, the device complies.",
    ],
    ids=["admitted", "under the limit", "rounds to the threshold", "not exempt", "not met"],
)
def test_a_conclusion_that_follows_is_no_error(text):
    assert reviewed(text).checked >= 1
    assert errors(text) == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (MPE + "2437\t7943\t20\t0.158\t1.0\tPass", ("power density", "0.158", True)),
        (MPE + "2437\t794.3\t20\t0.0158\t1.0\tPass", ("power density", "0.0158", False)),
        (MPE + "915\t3981\t20\t0.792\t1.0\tPass", ("power density limit", "1.0", True)),
        (MPE + "915\t398.1\t20\t0.0792\t1.0\tPass", ("power density limit", "1.0", False)),
        (EXEMPTION + "2480\t5\t4.47\t27.2\tExempt", ("power threshold", "27.2", True)),
        (SUM.format("0.804"), ("sum", "0.804", True)),
    ],
)
def test_an_error_says_whether_it_changes_the_verdict(text, expected):
    assert errors(text) == [expected]


def test_a_verdict_is_traced_back_to_the_wrong_figure_behind_it():
    text = """RF exposure, FCC 1.1310
Frequency: 2437 MHz
Output power: 30 dBm
Antenna gain: 9 dBi
EIRP: 794.3 mW
Power density at 20 cm: 0.158 mW/cm²
Limit: 1.0 mW/cm²
The device complies.
"""
    assert errors(text) == [("EIRP", "794.3", True)]


def test_no_under_test_required_is_a_pass():
    text = """KDB 447498 D01 v06
Frequency (MHz)\tTune-up (dBm)\tMax power (dBm)\tMax power (mW)\tDistance (mm)\tResult\tThreshold\tSAR required
2480\t9.5±1\t9.5\t8.91\t5\t2.81\t3.0\tNo
2480\t7±1\t8\t6.31\t5\t1.99\t3.0\tNo
2480\t4±1\t5\t3.16\t5\t0.59\t3.0\tNo
"""
    assert errors(text) == [("power", "9.5", True), ("exclusion value", "0.59", False)]


@pytest.mark.parametrize(
    ("conducted", "eirp", "changes"), [(29, "32 dBm = 1.585", True), (27, "30 dBm = 1.000", False)]
)
def test_a_limit_on_eirp_is_held_against_the_eirp(conducted, eirp, changes):
    # 0.0131 × 902^0.6834 = 1.37 W
    text = f"RSS-102 Issue 5\nFrequency: 902 MHz\nConducted power: {conducted} dBm\nGain: 3 dBi\nEIRP: {eirp} W\n"
    assert errors(text + "Exemption limit: 2.67 W\nThe device is exempt.") == [("power threshold", "2.67", changes)]


@pytest.mark.parametrize(("level", "printed", "changes"), [("14.2", "16.3", True), ("12.2", "6.6", False)])
def test_a_wrong_power_is_held_against_a_quoted_threshold(level, printed, changes):
    text = f"EN 62479\nThe EIRP is {level} dBm ({printed} mW), which is below the exclusion level of 20 mW."
    assert errors(text) == [("EIRP", printed, changes)]


@pytest.mark.parametrize(("last", "changes"), [("0.251", True), ("0.051", False)])
def test_wrong_arithmetic_is_held_against_the_limit_after_it(last, changes):
    (error,) = reviewed(f"MPE\nTotal ratio = 0.574 + 0.315 + {last} = 0.889 < 1").errors
    assert (error.printed, error.changes_verdict) == ("0.889", changes)
