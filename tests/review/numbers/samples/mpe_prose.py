"""MPE evaluations in lists, worked arithmetic and sentences."""

from math import pi

from tests.review.numbers.samples.arithmetic import *  # noqa: F403

LIST = "\n\n".join(
    f"""Prediction of MPE for {name} (FCC 1.1310)

Output power into the antenna (dBm): {p}
Output power into the antenna (mW): {v(lin(p))}
Prediction distance (cm): 20
Prediction frequency (MHz): {f}
Antenna gain, typical (dBi): {g}
Antenna gain (numeric): {v(lin(g), 3)}
Power density at prediction frequency and distance (mW/cm²): {v(density(p + g), 4)}
MPE limit for uncontrolled exposure at prediction frequency (mW/cm²): {v(mpe(f), 3)}

The highest power density at 20 cm is {v(density(p + g), 4)} mW/cm², so the device complies."""
    for name, f, p, g in [("the cellular radio", 836.6, 23.41, 1.8), ("Wi-Fi", 2437, 18.06, 3.3)]
)

CALCULATOR = f"""MPE Calculator, after OET Bulletin 65

Tx Frequency (MHz)      915
Output Power (Watts)    0.7200
Cable Loss (dB)         0.5
Antenna Gain (dBi)      5.15
Duty Cycle (%)          100

EIRP (dBm)              {v(db(720) + 4.65)}
EIRP (mW)               {v(720 * lin(4.65), 1)}
Limit (mW/cm2)          {v(mpe(915))}
Minimum safe distance (cm)    {v(safe_cm(db(720) + 4.65, mpe(915)), 1)}
Minimum safe distance (inches)    {v(safe_cm(db(720) + 4.65, mpe(915)) / 2.54, 1)}
"""

SENTENCES = f"""FCC RF exposure statement

The transmitter works from 902 to 928 MHz. Its highest conducted output power is 24.6 dBm ({v(lin(24.6), 1)} mW), and
its antenna has a gain of 2.2 dBi. The EIRP is therefore {v(26.8, 1)} dBm, or {v(lin(26.8), 1)} mW. At a distance
of 20 cm, this gives a power density of {v(density(26.8), 4)} mW/cm2. The limit for the general population
is {v(mpe(902), 3)} mW/cm2, so the device complies.
"""

WORKED = f"""RF exposure calculation to FCC 2.1091

Frequency = 2450 MHz
Pout = 19.3 dBm = {v(lin(19.3))} mW
G = 4 dBi = {v(lin(4))} (numeric)
R = 20 cm

S = P*G / (4*pi*R^2)
S = {lin(19.3):.2f} * {lin(4):.2f} / (4 * 3.14 * 20^2)
S = {v(density(23.3), 4)} mW/cm^2 < {v(1, 1)} mW/cm^2
"""

RUN_TOGETHER = f"""MPE under FCC rules. Max output power: 12.84dBm ({v(lin(12.84))}mW) Antenna gain: 1.5dBi, numeric gain: {v(lin(1.5))} Frequency: 2440MHz R=20cm Power density S={v(density(14.34), 5)}mW/cm2 Limit: {v(1, 1)}mW/cm2 Result: pass"""

SYMBOLS = f"""Maximum permissible exposure (FCC)

Operating band: 5725 - 5850 MHz

P = 316 mW
G = 23 dBi ({v(lin(23), 1)} linear)
S = {v(1, 1)} mW/cm² (limit)

Solving for the distance gives R = {v(safe_cm(db(316) + 23), 1)} cm.
The manual asks installers to keep people 100 cm away.
"""

FROM_FIELD = f"""RF exposure, FCC 1.1310

Frequency: 433.92 MHz
Field strength: 88.4 dBµV/m at 3 m
EIRP: {v(eirp_of(88.4))} dBm
EIRP: {v(lin(eirp_of(88.4)), 4)} mW
Power density at 20 cm: {sci(density(eirp_of(88.4)))} mW/cm²
Limit: {v(mpe(433.92), 3)} mW/cm²
"""

LABELS_AND_VALUES = f"""RF exposure to FCC 1.1310

{
    piped(
        ("Item", "Value", "Unit"),
        ("Frequency", 462.5, "MHz"),
        ("Transmitter power", 5, "W"),
        ("Transmitter power", v(db(5000)), "dBm"),
        ("Antenna gain", 3, "dBi"),
        ("Duty cycle", 50, "%"),
        ("Time-averaged EIRP", v(2.5 * lin(3)), "W"),
        ("Separation distance", 60, "cm"),
        ("Power density", v(density(db(2500) + 3, 60), 3), "mW/cm2"),
        ("General population limit", v(mpe(462.5), 3), "mW/cm2"),
        ("Percentage of limit", v(100 * density(db(2500) + 3, 60) / mpe(462.5), 1), "%"),
    )
}
"""

VALUES_BELOW = f"""RF exposure to FCC 1.1310

Frequency (MHz)
2405
Conducted power (dBm)
18.2
Conducted power (mW)
{v(lin(18.2))}
Antenna gain (dBi)
2.7
Distance (cm)
20
Power density (mW/cm2)
{v(density(20.9), 4)}
"""

TWO_RADIOS = f"""Co-located transmitters, FCC 2.1091, at 20 cm

Zigbee (2405 MHz)
Power = 63.1 mW, antenna gain = 2 dBi
Power density = {v(63.1 * density(2), 4)} mW/cm2
Limit = {v(1, 1)} mW/cm2
Ratio = {v(63.1 * density(2), 4)}

Sub-GHz radio (908 MHz)
Power = 251 mW, antenna gain = 1.2 dBi
Power density = {v(251 * density(1.2), 4)} mW/cm2
Limit = {v(mpe(908), 3)} mW/cm2
Ratio = {v(251 * density(1.2) / mpe(908), 4)}

Total ratio = {v(63.1 * density(2) + 251 * density(1.2) / mpe(908), 4)} < 1
"""

REFLECTION = f"""Amateur station evaluation after OET Bulletin 65, with ground reflection

Frequency: 146 MHz
Average power at the antenna: 50 W
Antenna gain: 6.5 dBi
Distance: 30 ft ({v(9.144)} m)
Estimated power density: {v(2.56 * density(db(50000) + 6.5, 914.4), 4)} mW/cm²
Controlled limit: {v(1, 2)} mW/cm²
Uncontrolled limit: {v(0.2, 2)} mW/cm²
"""

_D, _WAVE, _P, _G = 3.8, 299.79 / 14250, 120, lin(53.2)
_ETA = _G * _WAVE**2 / (pi * _D) ** 2
DISH = f"""Radiation hazard study of an earth station, after OET Bulletin 65

Antenna diameter: 3.8 m
Antenna surface area: {v(pi * _D**2 / 4)} m2
Frequency: 14250 MHz
Wavelength: {v(_WAVE, 5)} m
Power at the flange: 120 W
Antenna gain: 53.2 dBi
Antenna gain factor: {v(_G, 1)}
Aperture efficiency: {v(_ETA, 3)}

1. Far field
Distance to the far field: {v(0.6 * _D**2 / _WAVE, 1)} m
On-axis power density in the far field: {v(_P * _G / (4 * pi * (0.6 * _D**2 / _WAVE) ** 2), 3)} W/m2
 = {v(_P * _G / (40 * pi * (0.6 * _D**2 / _WAVE) ** 2), 3)} mW/cm2

2. Near field
Extent of the near field: {v(_D**2 / 4 / _WAVE, 1)} m
Near field power density: {v(1.6 * _ETA * _P / (pi * _D**2), 3)} mW/cm2

3. Main reflector
Power density at the main reflector surface: {v(1.6 * _P / (pi * _D**2), 3)} mW/cm2

4. Between reflector and ground
Power density between reflector and ground: {0.4 * _P / (pi * _D**2):.3f} mW/cm2

{
    piped(
        ("Region", "Power density (mW/cm2)", "Assessment"),
        ("Far field", v(_P * _G / (40 * pi * (0.6 * _D**2 / _WAVE) ** 2), 3), "Potential hazard"),
        ("Near field", v(1.6 * _ETA * _P / (pi * _D**2), 3), "Potential hazard"),
        ("Transition region", v(1.6 * _ETA * _P / (pi * _D**2), 3), "Potential hazard"),
        ("Main reflector", v(1.6 * _P / (pi * _D**2), 3), "Potential hazard"),
    )
}
"""
