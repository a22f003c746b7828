"""Written-out arithmetic. Each case ends in " ⇒ " and the result that it is about."""

import pytest

from rfsym.review.extract.arithmetic import worked_arithmetic
from rfsym.review.lexicon.numbers import numbers_in
from tests.review.checks.printed_reports import cases, checks, passage

RIGHT = r"""
S = 31.6 × 1.9 / (4π × 20²) = 0.0119 mW/cm² ⇒ 0.0119
S = (31.6 x 1.9)/(4 x 3.14 x 20^2) = 0.012 mW/cm2 ⇒ 0.012
S = 31.6*1.9/(4*3.1416*400) = 0.01194 ⇒ 0.01194
S = (31.6 mW)(1.9)/(4π(20 cm)²) = 0.0119 mW/cm² ⇒ 0.0119
S = (31.6 mW × 1.9) / (4 × π × (20cm)2) = 0.0119 mW/cm2 ⇒ 0.0119
S = 60.04 mW / (4π × 400 cm²) = 0.0119 mW/cm² ⇒ 0.0119
S = 60.04/(4*π*202) = 0.0119 ⇒ 0.0119
S = 60.04/(4 π 20 2) = 0.0119 ⇒ 0.0119
S = 31.6 × 1.9 / 4π(20)² = 0.0119 ⇒ 0.0119
S = 31.6*1.9/4*3.14*20^2 = 0.0120 ⇒ 0.0120
S = 31,6 × 1,9 / (4π × 20²) = 0,0119 mW/cm² ⇒ 0,0119
S = 31.6 × 1.9 / (4π × 20²) = 60.04/5026.5 = 0.0119 mW/cm² ⇒ 0.0119
S = 31.6 × 1.9 / (4π × 20²) = 1.19E-02 mW/cm² ⇒ 1.19E-02
S = 31.6 × 1.9 / (4π × 20²) = 1.19 × 10^-2 mW/cm² ⇒ 1.19 × 10^-2
S = 31.6 × 1.9 / (4π × 20²) ≈ 0.012 mW/cm² < 1 mW/cm² ⇒ 0.012
S = 31.6 × 1.9 / (4π × 20²)¶  = 0.0119 mW/cm² ⇒ 0.0119
S = 31.6 × 1.9 / (4π × 20²)¶¶S = 0.0119 mW/cm² ⇒ 0.0119
S = 31.6 × 1.9 / (4π × 20²) =¶0.0119 mW/cm² ⇒ 0.0119
S = PG/4πR² = 31.6 × 1.9 / (4π × 20²) = 0.0119 (mW/cm²) ⇒ 0.0119
S = 0.0316 W × 1.9 / (4π × (0.2 m)²) = 0.0119 mW/cm² ⇒ 0.0119
S = 0.0316 × 1.9 / (4π × 0.2²) = 0.0119 mW/cm² ⇒ 0.0119
S = 1,585 × 2 / (4π × 20²) = 0.631 mW/cm² ⇒ 0.631
Pd = (30 × 0.0316 × 1.9)/(377 × 0.2²) = 0.119 W/m² ⇒ 0.119
$S = \frac{31.6 \times 1.9}{4\pi \times 20^2} = 0.0119\ \text{mW/cm}^2$ ⇒ 0.0119
     31.6 x 1.9¶S = ------------- = 0.0119 mW/cm2¶     4π x 20² ⇒ 0.0119
S = 10^((15 + 2.8)/10)/(4π × 20²) = 0.0120 ⇒ 0.0120
R = √(60.04/(4π × 1)) = 2.19 cm ⇒ 2.19
R = SQRT(1000*4/(4*3.14*0.6)) = 23.0 cm ⇒ 23.0
d = 0.282 × 10^((15 + 2.8)/20)/√1 = 2.19 cm ⇒ 2.19
EIRP = 15 dBm + 2.8 dBi = 17.8 dBm ⇒ 17.8
EIRP = 15 dBm + 2.8 dBi = 60.26 mW ⇒ 60.26
EIRP = 15 + (-1.5) = 13.5 dBm ⇒ 13.5
EIRP = -3.2dBm+1.5dBi=-1.7dBm ⇒ -1.7
EIRP = 15 dBm + 2.8 dBi = 17.8 dBm (60.3 mW) ⇒ 17.8
ERP = 15 + 2.8 - 2.15 = 15.65 dBm ⇒ 15.65
ERP = 15 + 2.8 = 17.8 - 2.15 = 15.65 dBm ⇒ 15.65
EIRP = 94.93 - 95.2 = -0.27 dBm ⇒ -0.27
EIRP = 94.93 dBµV/m − 95.2 = −0.27 dBm ⇒ −0.27
EIRP = 94.93 + 20log(3) - 104.8 = -0.33 dBm ⇒ -0.33
EIRP = 94.93 + 20 log 3 – 104.77 = -0.30 dBm ⇒ -0.30
EIRP = (0.0558 × 3)²/30 = 0.000934 W ⇒ 0.000934
EIRP = (0.0558 V/m × 3 m)²/30 = 0.934 mW ⇒ 0.934
EIRP = (0.0558*3)^2/30*1000 = 0.934 mW ⇒ 0.934
Total power = 10 dBm + 10 dBm = 13.01 dBm ⇒ 13.01
P = 10^(15/10) = 31.62 mW ⇒ 31.62
P = 10(15/10) = 31.62 mW ⇒ 31.62
P = 10^1.5 = 31.62 mW ⇒ 31.62
P = 10 log(31.62) = 15.0 dBm ⇒ 15.0
P = 100 mW × 50% = 50 mW ⇒ 50
P = 2 W × 0.125 = 250 mW ⇒ 250
Duty cycle = 1.2 ms / 10 ms = 12 % ⇒ 12
Duty cycle = (0.38/1.25) × 100% = 30.4% ⇒ 30.4
Duty factor = 10 log(1/0.304) = 5.17 dB ⇒ 5.17
(2.51 mW / 5 mm) × √2.48 GHz = 0.79 < 3.0 ⇒ 0.79
[2.51/5]·[√2.48] = 0.79 ≤ 3.0 ⇒ 0.79
(2.51/5)*sqrt(2.480)=0.791<3 ⇒ 0.791
2.51/5*√2.48=0.8 ⇒ 0.8
Result: (3 mW/5 mm) x (2.48)^0.5 = 0.9 ⇒ 0.9
[(2.51 mW)/(5 mm)] [√2.48(GHz)] = 0.79 ⇒ 0.79
BT: 2.51 / 5 * 2.48^(1/2) = 0.79 ⇒ 0.79
Pth = 3.0 × 5/√2.48 = 9.5 mW ⇒ 9.5
Pth = 96 + (100 - 50) × 10 = 596 mW ⇒ 596
474 × [1 + log(100/13.56)]/2 = 443 mW ⇒ 443
Limit = 915/1500 = 0.61 mW/cm² ⇒ 0.61
Limit = 180/13.56² = 0.979 mW/cm² ⇒ 0.979
Limit = 1.31 × 10^-2 × 2412^0.6834 = 2.68 W ⇒ 2.68
Limit = 1.31 x 10-2 x (2412)0.6834 W = 2.68 W ⇒ 2.68
Limit = 0.02619 × 2412^0.6834 = 5.37 W/m² ⇒ 5.37
ERP = 19.2 × 0.2² = 768 mW ⇒ 768
0.0119/1 + 0.25/0.61 = 0.422 < 1 ⇒ 0.422
WLAN + BT = 0.52 + 0.01 = 0.53 < 1 ⇒ 0.53
Sum = 12.5 % + 3.1 % = 15.6 % ⇒ 15.6
X = round(0.6299,1) = 0.6 ⇒ 0.6
60/2.48 = 24.19 mW ⇒ 24.19
λ/2π = 0.125/(2 × 3.14) = 0.0199 m ⇒ 0.0199
"""

WRONG = r"""
S = 31.6 × 1.9 / (4π × 20²) = 0.0419 mW/cm² ⇒ 0.0419
S = 31.6 × 1.9 / (4π × 20²) = 0.239 mW/cm² ⇒ 0.239
S = 31.6 × 1.9 / (4π × 20²) = 0.119 mW/cm² ⇒ 0.119
S = 31.6 mW × 1.9 / (4π × (20 cm)²) = 0.119 mW/cm² ⇒ 0.119
S = 31.6 × 1.9 / (4π × 20²)¶S = 0.0419 mW/cm² ⇒ 0.0419
The distance is 20 cm.¶S = 31.6 × 1.9 / (4π × 20) = 0.239 mW/cm² ⇒ 0.239
The gain is 2.85 dBi.¶S = 31.6 × 2.85 / (4π × 20²) = 0.0179 mW/cm² ⇒ 0.0179
The power is 15.2 dBm.¶S = 15.2 × 1.9 / (4π × 20²) = 0.0057 mW/cm² ⇒ 0.0057
The field is 2.163 mV/m at 3 m.¶EIRP = (2.163 × 3)²/30 = 1.40 mW ⇒ 1.40
At 2.48 GHz: (2.51/5) × 2.48 = 1.24 ⇒ 1.24
EIRP = 15 dBm + 2.8 dBi = 18.8 dBm ⇒ 18.8
EIRP = 15 + 2.8 = 47.8 dBm ⇒ 47.8
EIRP = 0.832 mW + 0.5 dBi = 1.332 mW ⇒ 1.332
EIRP = 94.93 - 95.2 = 0.27 dBm ⇒ 0.27
(2.51 mW / 5 mm) × √2.48 = 0.49 < 3.0 ⇒ 0.49
2.51/5*√2.48=0.39 ⇒ 0.39
0.0119/1 + 0.25/0.61 = 0.722 < 1 ⇒ 0.722
WLAN + BT = 0.52 + 0.01 = 0.83 < 1 ⇒ 0.83
P = 10^(15/10) = 61.62 mW ⇒ 61.62
Limit = 915/1500 = 0.91 mW/cm² ⇒ 0.91
Pth = 3.0 × 5/√2.48 = 6.53 mW ⇒ 6.53
"""


def follows(worked):
    (number,) = numbers_in(worked.printed, decimal_commas=True)
    half = number.step / 2
    return not worked.misuse and any(o.low - half <= number.value <= o.high + half for o in worked.readings)


def accused(text):
    return [worked.printed for worked in worked_arithmetic(passage(text)) if worked.intact and not follows(worked)]


def result(case):
    text, digits = case.split(" ⇒ ")
    digits = passage(digits).text.split("\n")[2]
    (worked,) = (worked for worked in worked_arithmetic(passage(text)) if worked.printed == digits)
    return text, worked


@pytest.mark.parametrize("case", cases(RIGHT))
def test_a_right_result_follows_from_its_arithmetic(case):
    text, worked = result(case)
    assert follows(worked), worked
    assert accused(text) == []
    assert "error" not in {check.status for check in checks(text)}


@pytest.mark.parametrize("case", cases(WRONG))
def test_the_arithmetic_is_evidence_against_a_wrong_result(case):
    text, worked = result(case)
    assert accused(text) == [worked.printed], worked


def test_the_formula_its_inputs_and_the_right_value_are_found():
    _, worked = result("S = 31.6 mW × 1.9 / (4π × 20²) = 0.0419 mW/cm² ⇒ 0.0419")
    assert worked.formula.id == "physics.power_density"
    assert {o.role: o.value for o in worked.operands if o.role} == {"power": 31.6, "gain": 1.9, "distance": 20}
    assert worked.readings[0].value == pytest.approx(60.04 / 5026.548)
    assert worked.place.line == 3


def test_a_last_step_that_adds_up_does_not_confirm_a_wrong_step_before_it():
    _, worked = result("S = 31.6 × 1.9 / (4π × 20²) = 90.04/5026.5 = 0.0179 mW/cm² ⇒ 0.0179")
    assert not follows(worked)
    assert worked.readings[0].value == pytest.approx(60.04 / 5026.548)


@pytest.mark.parametrize(
    "text",
    [
        "S = 31.6 × 1.9 / (4π × 20²)\nThe limit is S = 1 mW/cm²",
        "Power = 3.91 dBm = 2.46 mW (2.46 mW / 5 mm) × √2.48 = 0.77 < 3.0",
        "Channel 1/6/11 = 15 dBm",
        "Antenna gain 2.4/5 GHz = 3 dBi",
    ],
)
def test_what_only_looks_like_arithmetic_is_no_evidence(text):
    assert accused(text) == []
