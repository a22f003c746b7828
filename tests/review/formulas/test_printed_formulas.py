"""The ways in which labs print their formulas. What is right was worked out from S = PG/4πR² and the rules' texts."""

import pytest

from tests.review.formulas.reports import cases, checks, statuses

POWER_DENSITY = r"""
S = PG/4πR²
S=PG/4πR2
S = PG / 4 π R 2
S = PG/(4πR^2)
S = P G / (4 π R²)
S = (P x G) / (4 x π x R²)
S=(PxG)/(4xπxR2)
S = (P × G) ÷ (4 × π × d²)
S = P·G/(4·π·r²)
S = (P*G)/(4*PI*R**2)
S = P*G/(4*Pi*R*R)
S = PG/4pR2
S = PG/4piR^2
S = PG/(4*3.14*R^2)
S = PG/(4*3.1416*R²)
S = PG/(12.56*R²)
S = PG/12.57R²
S = 0.0796 PG/R²
S = 0.08*P*G/d^2
S = PtGt/(4πR²)
S = Pt Gt / 4πd²
S = PoutG/4πR²
S = GP/(4πD²)
Pd = (Pout*G)/(4*pi*r2)
Pd=(Pout*G)\(4*pi*R2)
Pd = (Pout x G) / (4 x Pi x R²)
PD = EIRP / (4πd²)
P d = (P out * G) / (4 * pi * r 2)
Pd = (30*P*G) / (377*d2)
Pd = 30 × P × G / (377 × d²)
Pd (mW/cm2) = (30 x P x G) / (377 x d^2)
S = 30PG/(3770d²)
S = EIRP/4πR²
S = E.I.R.P./(4πR²)
S = e.i.r.p / (4*π*R²)
S = PG/4πR² = EIRP/4πR²
S = 1.64 ERP/(4πR²)
S = 0.41*ERP/(π R²)
S = 2.56 × EIRP / (4πR²)
S = 0.64 EIRP/(πR²)
S = 2.56 × 1.64 × ERP / (4πR²)
S = (1.6)² PG / (4πR²)
S = 33.4 ERP / R²
S (µW/cm²) = 33.4 × ERP (W) / R² 
MPE = EIRP / (4 * π * R^2)
MPE(mW/cm2) = P*G/(4πR²)
Power density = EIRP / (4 × π × R²)
Power Density (mW/cm2) = EIRP (mW) / (4 * π * (20 cm)^2)
Power density (S) = PG/4πR²
Power Density = (Output Power x Antenna Gain) / (4 x π x Distance²)
Power density = Power × Gain / (4π × distance^2)
S = EIRP / 5026.5
S = P*G/(4*π*20^2)
S = P*G/(4π*400)
S = PG/4π(R)²
S = PG / [4π(R^2)]
S = (P*G*DC)/(4πR²)
S = P × G × duty cycle / (4πR²)
S = 10^((P+G)/10)/(4πR²)
S = 10^(EIRP/10) / (4*π*R^2)
S = (10^(P/10) * 10^(G/10)) / (4πR²)
S = 10^((P + G - L)/10) / (4πR²)
S = 0.0795 * 10^((P+G)/10) / d^2
S = E²/3770
S = E2/377
S = E^2/(120π)
S = E²/120π
S = 37.7 H²
S = E²/3770 = 37.7H²
S (W/m²) = E²/377
Power Density: Pd (W/m2) = E2/377
S = (E·d)²/(30 × 4πR²)
Seq = PG/(4πr²)
S_{eq} = P_{t} G_{t} / (4 π r^{2})
$S = \frac{PG}{4\pi R^2}$
$$S=\frac{P \cdot G}{4 \cdot \pi \cdot R^{2}}$$
$S = \dfrac{P_{out} \times G}{4\pi r^2}$
$P_d = \frac{30 \times P \times G}{377 \times d^2}$
$$\text{Power Density} = \frac{\text{EIRP}}{4 \pi R^2}$$
\[ S = \frac{\mathrm{EIRP}}{4 \pi R^{2}} \]
$S = {PG \over 4\pi R^2}$
$$S(mW/cm^2) = \frac{P(mW) \times G}{4\pi R^2(cm^2)}$$
      PG¶S = ------¶     4πR²
     P G¶S =¶    4πR 2
S = PG¶    4πR2
S =¶PG¶4πR2
S = P × G¶    -------¶    4 π R²
PG¶S=¶4πR2
Equation from page 18 of OET Bulletin 65: S = PG/4πR² Where: S = power density P = power input G = gain R = distance
S = PG/4πR² (1)
S = PG/4πR² mW/cm²
S = PG/4πR² [mW/cm2]
Friis formula: Pd = (Pout*G)/(4*π*r²), where Pd = power density in mW/cm², Pout = power in mW, r = distance in cm
S = PG/4πR²¶where S = power density (mW/cm²)¶P = power input to the antenna (mW)¶G = antenna gain (dBi)¶R = distance (cm)
S = TP × AG / (4πR²)
W = PG/(4πR²)¶W = power density
S = A*B/(4πC²)¶A: output power in mW¶B: numeric antenna gain¶C: distance in cm
S = P/(4πR²)¶P = EIRP in mW
PG/4πR² = S
4πR²S = PG
S = PG/(4πR²) ≤ 1 mW/cm²
"""

DISTANCE_AND_FIELD = r"""
R = √(PG/4πS)
R = sqrt(P*G/(4*pi*S))
R = SQRT (PG / (4 π S))
R = (PG/4πS)^0.5
R = (PG/4πS)^(1/2)
R = (PG/4πS)1/2
R = [EIRP/(4πS)]^½
R = √PG/4πS
r = √(EIRP / (4π × Limit))
R² = PG/(4πS)
d = 0.282 √(PG/S)
d = 0.282 * 10 ^ ((P + G) / 20) / √S
d = 0.28 × √(EIRP/S)
d = √(30PG/(3770S))
d = √(30 × P × G)/E
D = √(EIRP/4π)
Rsafe = √(P × G / (4π × Slimit))
MPE distance = √(EIRP/(4π × S))
Minimum distance (cm) = SQRT(EIRP (mW) / (4 * π * Limit (mW/cm2)))
$R = \sqrt{\frac{PG}{4\pi S}}$
$r = \sqrt{\dfrac{2.56 \cdot EIRP}{4 \pi S}}$
G = 4πR²S/P
Gmax = S × 4πR² / P
G = 10 log(4πR²S/P)
P = 4πR²S/G
EIRP = S × 4πR²
E = √(30PG)/d
E = √30PG / d
E = √(30 x P x G) / d
E (V/m) = (30*P*G)0.5/d
E = (30 × P × G)^0.5 / r
E = sqrt(30*EIRP)/R
E = 5.5 √(PG)/d
E = 7 √ERP / d
E = √(49.2 ERP)/d
$E = \frac{\sqrt{30 \times P \times G}}{d}$
$$E\,(V/m) = \frac{\sqrt{30 P G}}{r}$$
       √30×P×G¶E (V/m) = ---------¶          d
E = √(377 S)
H = E/377
H = E/(120π)
E = 377 H
H = √(30PG)/(377 d)
EIRP = (E × d)²/30
EIRP = (Ed)2/30
eirp = pt x gt = (E x d)2/30
eirp = (E*D)^2 / 30
EIRP = E²d²/30
P = (E*d)^2/(30*G)
P = (Ed)²/30G
P(W) = (E × d)² / (30 × G)
pt = (E x d)^2 / (30 x gt)
ERP = (E·d)²/49.2
ERP = EIRP/1.64 = (E x d)²/(30 x 1.64)
EIRP = 0.3 E²
EIRP (mW) = (E × 3)² / 30 × 1000
EIRP = E + 20log(d) - 104.8
EIRP = E + 20 log d – 104.77
EIRP[dBm] = E[dBµV/m] + 20 log(d[m]) - 104.77
EIRP (dBm) = E (dBμV/m) + 20log10(D) - 104.8
EIRP = EMeas + 20log(dMeas) − 104.7
E = EIRP - 20log D + 104.8
E[dBµV/m] = EIRP[dBm] + 95.2
EIRP(dBm) = E(dBuV/m) - 95.2
EIRP = E - 95.23
EIRP (dBm) = Field Strength (dBuV/m) - 95.2
ERP = E - 97.4
P = E + 20log(d) - 104.8 - G
EIRP[dBm] = E[dBµV/m] + 20 log (3) − 104.8
"""

DECIBELS = r"""
EIRP = P + G
EIRP = P × G
EIRP = PG
EIRP = P + G - L
EIRP = PT + GT - LC
E.I.R.P. = Conducted power + Antenna gain
EIRP (dBm) = Output Power (dBm) + Antenna Gain (dBi)
EIRP = Max. tune-up power + Ant. gain
EIRP = Conducted Output Power + Antenna Gain – Cable Loss
EIRP(mW) = Power(mW) * Gain(numeric)
EIRP (mW) = 10^((P + G)/10)
ERP = EIRP - 2.15
ERP = EIRP – 2.15 dB
ERP(dBm) = EIRP(dBm) - 2.15dB
ERP = EIRP/1.64
EIRP = 1.64 × ERP
EIRP = ERP + 2.15
ERP = P + G - 2.15
ERP = Conducted power + Antenna gain (dBi) - 2.15
ERP (dBm) = P (dBm) + G (dBd)
ERP = P × G / 1.64
G(dBd) = G(dBi) - 2.15
dBd = dBi - 2.15
Gain (dBi) = Gain (dBd) + 2.15
G = 10^(G/10)
G = 10^(dBi/10)
G = 10(dBi/10)
Numeric gain = 10^(antenna gain/10)
G(numeric) = 10^(0.1 × G(dBi))
G (dBi) = 10 log G (numeric)
P(mW) = 10^(P(dBm)/10)
mW = 10^(dBm/10)
P (dBm) = 10 log (P (mW))
P(W) = P(mW)/1000
P(dBW) = P(dBm) - 30
$P_{mW} = 10^{P_{dBm}/10}$
S (W/m²) = 10 × S (mW/cm²)
d (m) = d (cm) / 100
E (V/m) = 10^((E (dBµV/m) - 120)/20)
Average power = Peak power × Duty cycle
Pavg = Ppeak + 10 log(duty cycle)
Time-averaged power = Max power + 10 log (Duty Cycle)
Max tune-up power = Target power + Tolerance
Directional gain = GANT + 10 log(NANT)
Directional gain = 10 log[(10^(G1/20) + 10^(G2/20))²/2]
Directional gain = 10log[(10^(G1/20) + 10^(G2/20) + … + 10^(GN/20))^2 / NANT] dBi
Directional Gain = 10 log[(10G1/20 + 10G2/20)2/N]
λ = c/f
λ = 300/f
λ (m) = 3×10^8 / f (Hz)
"""

EXEMPTIONS = r"""
[(max. power of channel, including tune-up tolerance, mW)/(min. test separation distance, mm)]·[√f(GHz)] ≤ 3.0
[(max. power of channel, including tune-up tolerance, mW) / (min. test separation distance, mm)] x [√f(GHz)] ≤ 3.0
[(max. power of channel, including tune-up tolerance, mW)/(min. test separation distance, mm)] * [√f(GHz)] ≤ 7.5
[(max. power of channel, including tune-up tolerance, mW)/(min. test separation distance, mm)] [√f(GHz)] ≤ 3.0
[(max. power of channel, including tune-up tolerance, mW)/(min. test separation distance,¶mm)]¶·[√f(GHz)] ≤ 3.0
[(max. power of channel, including tune-up tolerance, mW)/¶¶(min. test separation distance, mm)] • [√f (GHz)] <= 3.0
[(max. power of channel, including tune-up tolerance, mW)/(min. test separation distance, mm)].[√f_{(GHz)}] ≤ 3.0
[(max. power of channel, including tune-up tolerance, mW)/(min. test separation distance, mm)] ·[sqrt(f(GHz))] ≦ 3.0
[(max. power of channel, including tune-up tolerance, mW)/(min. test separation distance, mm)] · [√f(GHz)]  3.0
(max. power of channel, including tune-up tolerance, mW)/(min. test separation distance, mm)]·[√f(GHz)] ≤ 3.0
[(max.power of channel,including tune-up tolerance,mW)/(min.test separation distance,mm)]*[√f(GHz)]≤3.0
[(maximum power of channel including tune-up tolerance in mW)/(minimum test distance in mm)]·[√f in GHz] ≤ 3
[Max power (mW) / Distance (mm)] × √f (GHz) ≤ 3.0
Max Power of Channel (mW) / Test Separation Dist (mm) * √Frequency (GHz) ≤ 3.0
(P/d)·√f ≤ 3.0
P/d × √f < 3
(P/D)*SQRT(F) ≤ 3.0
P√f/d ≤ 7.5
[P(mW)/d(mm)]·[f(GHz)]^0.5 ≤ 3.0
(mW/mm)·√f(GHz) ≤ 3.0
Result = P√F/D
Result = (P/d) × √f
SAR test exclusion value = (Power / Distance) × √Frequency
Exclusion Thresholds = P√F / D
P ≤ 3.0 × d/√f
Pmax = 3 × d / √f(GHz)
$\frac{P}{d}\sqrt{f} \leq 3.0$
$$\frac{\text{Max Power (mW)}}{\text{Distance (mm)}} \times \sqrt{f_{(GHz)}} \le 3.0$$
$$\left[\frac{(\text{max. power of channel, including tune-up tolerance, mW})}{(\text{min. test separation distance, mm})}\right] \cdot \left[\sqrt{f_{\text{GHz}}}\right] \leq 3.0$$
{[Power allowed at numeric threshold for 50 mm in step a)] + [(test separation distance – 50 mm)·(f(MHz)/150)]} mW
[Power allowed at numeric threshold for 50 mm in step 1) + (test separation distance - 50 mm)·10] mW at > 1500 MHz
[Threshold at 50 mm in step 1) + (test separation distance - 50 mm)·( f(MHz)/150)] mW, at 100 MHz to 1500 MHz
Pth = 3.0 × 50/√f + (d - 50) × 10
the threshold is multiplied by [1 + log(100/f(MHz))]
[(max. power of channel, including tune-up tolerance, mW)/(min. test separation distance, mm)]·[√f(GHz)/x] W/kg
Estimated SAR = (P/d) × √f / 7.5
SAR = (P/d)·(√f/18.75)
SPLSR = (SAR1 + SAR2)^1.5/Ri
(SAR1 + SAR2)1.5/Ri ≤ 0.04
Pth = ERP20cm (d/20 cm)^x
Pth (mW) = ERP20 cm (d/20 cm)x   d ≤ 20 cm
Pth = ERP20cm(d/20cm)x d ≤ 20 cm
P_th = ERP_20cm * (d/20)^x
x = -log10(60/(ERP20cm √f))
x = −log10 (60 / (ERP20 cm √f)) and f is in GHz
x = log10(ERP20cm × √f / 60)
ERP20cm (mW) = 2040f   0.3 GHz ≤ f < 1.5 GHz
ERP20 cm = 2040 f 0.3 GHz ≤ f < 1.5 GHz
Pth = 3060 (d/20)^x
ERP = 19.2 R²
ERPth = 0.0128 R² f
Threshold ERP = 19.2 × R^2
R ≥ λ/2π
the threshold is 60/f(GHz) mW
Limit = f/1500
S = f/1500 mW/cm²
Limit = 0.02619 f^0.6834
Limit = 0.02619f0.6834 W/m2
EIRP limit = 1.31 x 10-2 f0.6834 W
1.31 × 10⁻² f⁰·⁶⁸³⁴ W
e.i.r.p. ≤ 0.0131 × f^0.6834
1.31 x 10-2 f 0.6834 W
E = 1.375 √f
Rnf = D²/4λ
Rff = 0.6 D²/λ
R = 2D²/λ
Snf = 16ηP/(πD²)
η = Gλ²/(π²D²)
St = Snf Rnf / R
"""

SUMS = r"""
CPD1 / LPD1 + CPD2 / LPD2 + ……etc. < 1
CPD1/LPD1 + CPD2/LPD2 + ... + CPDn/LPDn ≤ 1
S1/Slimit1 + S2/Slimit2 ≤ 1
MPE1/Limit1 + MPE2/Limit2 < 1
Σ Si/Slimit,i ≤ 1
∑(Si / SLi) ≤ 1
Σ MPE ratios ≤ 1.0
$\sum_{i=1}^{n} \frac{S_i}{S_{lim,i}} \le 1$
$$\sum_{i=1}^{n} \frac{MPE_i}{MPE_{limit}} < 1$$
$\sum_i \left(\frac{E_i}{E_{L,i}}\right)^2 \le 1$
Σ Pi/Pth,i + Σ ERPj/ERPth,j + Σ Evaluatedk/Exposure Limitk ≤ 1
$$\sum_{i=1}^{a}\frac{P_i}{P_{th,i}}+\sum_{j=1}^{b}\frac{ERP_j}{ERP_{th,j}}+\sum_{k=1}^{c}\frac{Evaluated_k}{Exposure\,Limit_k}\leq 1$$
Σ SAR/1.6 + Σ MPE ratios ≤ 1
MPE ratio = S / Slimit
Ratio = Power density / Limit
"""

WRONG = r"""
S = PG/(4πR)
S = PG/(4πR³)
S = PG/(2πR²)
S = PG/(4πR)²
S = P*G/4*π*R²
S = (P + G)/(4πR²)
S = 4πR²/(PG)
S = P/(4πR²G)
S = ERP/(4πR²)
S = 0.795 × 10^((P+G)/10)/d²¶where S = power density in mW/cm², P = power in dBm, G = gain in dBi, d = distance in cm
S = 0.0795 × 10^((P+G)/20)/d²
S (mW/cm²) = E²/377
S = E²/377¶where S = power density in mW/cm², E = field strength in V/m
S = E/3770
Pd = 30PG/(377d)
$R = \frac{PG}{4\pi S}$
R = √(PG/4πS²)
R = √(PG)/(4πS)
d = 0.282 × 10^((P+G)/10)/√S
d = 0.828 √(PG/S)
E = √(30PG/d)
E = √(30PG)/d²
EIRP = (E × d)/30
EIRP = E × d²/30
P = (E × d)² × G/30
EIRP = E + 10 log(d) - 104.8
EIRP = E - 20 log(d) - 104.8
EIRP = E + 20 log(d) + 104.8
EIRP (dBm) = E (dBµV/m) + 95.2
EIRP = P - G
EIRP = P + G + L
ERP = EIRP + 2.15
ERP = 1.64 × EIRP
G(dBd) = G(dBi) + 2.15
G (numeric) = 10^(G (dBi)/20)
P(mW) = 10^(P(dBm)/20)
P(dBm) = 20 log(P(mW))
P(W) = 1000 × P(mW)
d (m) = 100 × d (cm)
[(max. power of channel, including tune-up tolerance, mW)/(min. test separation distance, mm)]·[f(GHz)] ≤ 3.0
[(max. power of channel, including tune-up tolerance, mW)/(min. test separation distance, mm)]·[√f(MHz)] ≤ 3.0
[(max. power of channel, including tune-up tolerance, mW)/(min. test separation distance, mm)]/[√f(GHz)] ≤ 3.0
[(max. power of channel, including tune-up tolerance, mW)/(min. test separation distance, cm)]·[√f(GHz)] ≤ 3.0
[P(mW)/d(mm)]·√f(GHz) ≤ 5.0
x = log10(60/(ERP20cm √f))
$x = -\log_{10}\frac{60}{ERP_{20cm} f}$
Pth = ERP20cm (20/d)^x
Snf = 16ηP/(πD)
Σ Slimit/S ≤ 1
"""

# Damaged, or perhaps right by a rule that is not in the catalogue.
UNDECIDED = r"""
E =  (30 * P * G) / d
S = PG/4  R2
S = PG/(4πR
S = 0.5 × PG/(4πR²)
Sg = P/A
S = P.G / 4.π.R²
Rnf = D²/(2λ)
E = 1.585 f^0.5
Pmax = P + 1.5
EIRP = P + G + 3
S = PG/(4πR²) × K
[(max. power of channel, including tune-up tolerance, mW)/(min. test separation distance, mm)]·[ f(GHz)] 3.0
"""

PROSE = r"""
Tested to KDB 447498 D01 v06 and 47 CFR 1.1307(b)(3)(i)(B), 2.1091/2.1093.
Modes: 802.11a/b/g/n, 3G/4G, π/4-DQPSK, Tx/Rx, N/A.
P = power - the conducted one - in mW
d = distance (m) --- 3m
Frequency range = 2402-2480 MHz
Channel 1/6/11 = 15 dBm
Ant 1 + Ant 2 = 20 dBm
Antenna gain 2.4/5 GHz = 3 dBi
Tune-up power = 8 ± 1 dBm
Power = 15.0 dBm / 31.6 mW
Max power = 10 dBm (10 mW)
Temperature = 23 °C, humidity = 50 %, date = 2024/01/15
Model: XR-2000/F, S/N = 12/345, H/W = V1.0
WLAN + BT = 0.52 + 0.01
E-field/H-field probe, R = 20 cm, f = 2450 MHz, G = 2 dBi
Uplink/Downlink = 1/8
RBW = 1 MHz, VBW = 3 × RBW
Margin = Limit - Result
Result = Reading + Antenna Factor + Cable Loss - Amplifier Gain
Level (dBµV/m) = Reading (dBµV) + Factor (dB/m)
Limit = 20 log(2400/F) + 40 log(300/3)
Attenuation = 43 + 10 log(P) dB
Duty cycle = Ton / (Ton + Toff)
SAR = σE²/ρ
Limit = 30 - (G - 6)
Total gain = Antenna gain - Cable loss
Separation distance ≥ 20 cm, output power < 1 mW, ratio ≤ 1.0
"""


@pytest.mark.parametrize("text", cases(POWER_DENSITY + DISTANCE_AND_FIELD + DECIBELS + EXEMPTIONS + SUMS))
def test_a_right_formula_is_confirmed(text):
    found = checks(text, "formula")
    assert found
    assert {check.status for check in found} <= {"agrees", "close"}, [check.message for check in found]


@pytest.mark.parametrize("text", cases(WRONG))
def test_a_wrong_formula_is_an_error_with_its_right_form(text):
    found = checks(text, "formula")
    assert [check.status for check in found] == ["error"], [check.message for check in found]
    assert found[0].recomputed in found[0].message


@pytest.mark.parametrize("text", cases(UNDECIDED))
def test_a_doubtful_formula_is_neither_confirmed_nor_an_error(text):
    assert statuses(text) == {"unchecked"}, [check.message for check in checks(text)]


@pytest.mark.parametrize("text", cases(PROSE))
def test_prose_and_other_subjects_get_no_verdict(text):
    assert statuses(text) <= {"unchecked"}, [check.message for check in checks(text)]
