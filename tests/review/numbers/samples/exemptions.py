"""SAR test exclusion under KDB 447498, and the exemptions of 47 CFR 1.1307(b)(3)."""

from math import pi, sqrt

from tests.review.numbers.samples.arithmetic import *  # noqa: F403

KDB = """RF exposure of a portable device, after KDB 447498 D01 v06

From 100 MHz to 6 GHz, and at distances ≤ 50 mm, SAR testing is excluded if
[(max. power of channel, mW)/(min. test separation distance, mm)] · [√f(GHz)] ≤ 3.0 for 1-g SAR and ≤ 7.5 for 10-g extremity SAR.
A distance < 5 mm is taken as 5 mm.
"""
RULE = "RF exposure exemption under 47 CFR 1.1307(b)(3) and KDB 447498 D04\n"
CHANNELS = [(2402, 3.62), (2441, 4.85), (2480, 2.17)]

UNROUNDED = f"""{KDB}
{
    aligned(
        ("Channel", "Frequency", "Max power", "Max power", "Distance", "Calculated", "Exclusion"),
        ("", "(GHz)", "(dBm)", "(mW)", "(mm)", "value", "threshold"),
        *(
            (c, f / 1000, p, v(lin(p), 3), 5, v(exclusion(lin(p), f), 3), v(3, 1))
            for c, (f, p) in zip(("Low", "Mid", "High"), CHANNELS, strict=True)
        ),
    )
}
"""

ROUNDED = f"""{KDB}
{
    piped(
        (
            "Mode",
            "Frequency (MHz)",
            "Tune-up power (dBm)",
            "Power (mW)",
            "Rounded power (mW)",
            "Separation (mm)",
            "Result",
            "Limit",
            "SAR test",
        ),
        *(
            (m, f, p, v(lin(p)), round(lin(p)), d, v(exclusion(round(lin(p)), f, d), 1), v(3, 1), "Not required")
            for m, f, p, d in [("BT", 2480, 8.5, 5), ("WLAN", 2462, 12, 10), ("WLAN", 5825, 10.5, 15)]
        ),
    )
}
"""

TOLERANCE_COLUMN = f"""{KDB}
{
    tabbed(
        (
            "Test channel",
            "Peak output power (dBm)",
            "Tune up tolerance (dBm)",
            "Maximum tune-up power",
            "",
            "Calculated value",
            "Exclusion threshold",
        ),
        ("", "", "", "(dBm)", "(mW)", "", ""),
        *(
            (
                f"{c} ({f}MHz)",
                p,
                f"{round(p)}±1",
                v(round(p) + 1, 1),
                v(lin(round(p) + 1)),
                v(exclusion(lin(round(p) + 1), f)),
                v(3, 1) * (c == "Middle"),
            )
            for c, (f, p) in zip(("Lowest", "Middle", "Highest"), CHANNELS, strict=True)
        ),
    )
}
"""

WORKED_EXCLUSION = f"""{KDB}
The highest output power is 2.91 dBm at 2480 MHz.
Tune-up tolerance: ±1 dB
Maximum tune-up power = {v(3.91)} dBm = {v(lin(3.91))} mW

({lin(3.91):.2f} mW / 5 mm) × √2.48 = {v(exclusion(lin(3.91), 2480))} < 3.0

So no SAR test is needed.
"""

EXCLUSION_LIST = f"""{KDB}
Frequency: 915 MHz
Max. conducted power: 11.2 dBm
Max. conducted power: {v(lin(11.2))} mW
Test separation distance: 10 mm
Calculation result: {v(exclusion(lin(11.2), 915, 10))}
Limit: {v(3, 1)}
"""

EXCLUSION_SENTENCE = f"""{KDB}
The worst case is GFSK at 2402 MHz, with an output power of -1.35 dBm ({v(lin(-1.35), 3)} mW). At a separation of 5 mm the
exclusion value is {v(exclusion(lin(-1.35), 2402), 3)}, which is below 3.0.
"""

POWER_THRESHOLDS = f"""{KDB}
{
    piped(
        (
            "Edge",
            "Frequency (MHz)",
            "Power (dBm)",
            "Power (mW)",
            "Distance (mm)",
            "SAR exclusion threshold (mW)",
            "SAR test required",
        ),
        *(
            (
                e,
                2462,
                16.5,
                v(lin(16.5), 1),
                d,
                v(3 * min(d, 50) / sqrt(2.462) + 10 * max(0, d - 50), 1),
                "Yes" if d < 24 else "No",
            )
            for e, d in [("Rear", 5), ("Top", 18), ("Left", 42), ("Right", 85), ("Bottom", 140)]
        ),
    )
}
"""

FIELD_TO_EXCLUSION = f"""{KDB}
EIRP = E + 20 log(d) - 104.77, measured at 3 m.

{
    piped(
        (
            "Frequency (MHz)",
            "Field strength (dBuV/m)",
            "EIRP (dBm)",
            "EIRP (mW)",
            "Min. distance (mm)",
            "Calc. thresholds",
            "Limit",
        ),
        *(
            (f, e, v(eirp_of(e)), v(lin(eirp_of(e)), 4), 5, v(exclusion(lin(eirp_of(e)), f), 4), v(3, 1))
            for f, e in [(2405, 91.26), (2440, 93.71), (2475, 89.95)]
        ),
    )
}
"""

EXTREMITY = f"""{KDB}
The watch is worn on the wrist.

{
    piped(
        ("Band", "f (GHz)", "P (mW)", "d (mm)", "(P/d)·√f", "10-g extremity limit"),
        ("WLAN", 2.462, 19.95, 5, v(exclusion(19.95, 2462)), v(7.5, 1)),
    )
}
"""

ESTIMATED_SAR = f"""{KDB}
Estimated SAR for simultaneous transmission

{
    piped(
        ("Radio", "Frequency (GHz)", "Max power (dBm)", "Max power (mW)", "Distance (mm)", "Estimated 1-g SAR (W/kg)"),
        *(
            (m, f / 1000, p, v(lin(p)), 5, v(exclusion(lin(p), f) / 7.5, 3))
            for m, f, p in [("BT", 2480, 6), ("WLAN", 2462, 9), ("SRD", 915, 8.2)]
        ),
    )
}

The sum of the estimated SAR is {
    v((exclusion(lin(6), 2480) + exclusion(lin(9), 2462) + exclusion(lin(8.2), 915)) / 7.5, 3)
} W/kg, under the limit of {v(1.6, 1)} W/kg.
"""

REPORTED_SAR = f"""SAR results under FCC 2.1093

{
    piped(
        (
            "Position",
            "Frequency (MHz)",
            "Measured power (dBm)",
            "Tune-up limit (dBm)",
            "Scaling factor",
            "Measured SAR (W/kg)",
            "Reported SAR (W/kg)",
        ),
        *(
            (w, f, p, t, v(lin(t - p), 3), s, v(s * lin(t - p), 3))
            for w, f, p, t, s in [
                ("Front", 836.6, 23.12, 24, 0.412),
                ("Back", 1880, 22.4, 23.5, 0.735),
                ("Edge", 2437, 15.71, 16, 0.268),
            ]
        ),
    )
}
"""

SAR_BASED = f"""{RULE}
{
    aligned(
        ("Mode", "Frequency", "Distance", "Pth", "Tune-up power", "Gain", "ERP", "ERP", "Result"),
        ("", "(MHz)", "(mm)", "(mW)", "(dBm)", "(dBi)", "(dBm)", "(mW)", ""),
        *(
            (m, f, d, v(p_th(f, d / 10)), p, g, v(p + g - 2.15), v(lin(p + g - 2.15)), "Exempt")
            for m, f, d, p, g in [
                ("BLE", 2480, 5, 2.5, 1.1),
                ("Wi-Fi", 5825, 25, 12, 3.6),
                ("SRD", 433.92, 10, 9.5, -1.5),
            ]
        ),
    )
}
"""

SAR_BASED_LIST = f"""{RULE}
SAR-based exemption

Frequency: 2.48 GHz
Separation distance: 0.5 cm
Conducted power with tune-up: 1.5 dBm ({v(lin(1.5))} mW)
Antenna gain: 2.9 dBi
ERP: {v(2.25)} dBm ({v(lin(2.25))} mW)
Pth: {v(p_th(2480, 0.5))} mW
The device is exempt.
"""

ERP_BASED = f"""{RULE}
MPE-based exemption

{
    piped(
        (
            "Band",
            "Frequency (MHz)",
            "λ/2π (m)",
            "R (m)",
            "Conducted power (dBm)",
            "Antenna gain (dBi)",
            "Antenna gain (dBd)",
            "ERP (dBm)",
            "ERP (W)",
            "Threshold ERP (W)",
            "Ratio",
        ),
        *(
            (
                m,
                f,
                v(299.79 / f / 2 / pi, 4),
                0.25,
                p,
                g,
                v(g - 2.15),
                v(p + g - 2.15),
                v(lin(p + g - 2.15) / 1000, 4),
                v(erp_th(f, 0.25), 3),
                v(lin(p + g - 2.15) / 1000 / erp_th(f, 0.25), 3),
            )
            for m, f, p, g in [("LTE 12", 699, 24, 1.4), ("LTE 2", 1850, 23.5, 3.7), ("WLAN", 2412, 18, 2.6)]
        ),
    )
}

LTE 12 and WLAN transmit at the same time. Sum of ratios: {
    v(lin(23.25) / 1000 / erp_th(699, 0.25) + lin(18.45) / 1200, 3)
}
"""

ERP_SENTENCES = f"""{RULE}
The gateway transmits at 915 MHz, and people stay 30 cm away from it. Its conducted power is 26.2 dBm into an antenna of 3 dBi, so
that the ERP is {v(27.05)} dBm ({v(lin(27.05) / 1000, 3)} W). The MPE-based exemption threshold is {v(erp_th(915, 0.3), 3)} W. It is exempt.
"""

BOTH_ROUTES = f"""{RULE}
{
    tabbed(
        (
            "Source",
            "Frequency (MHz)",
            "Max power (mW)",
            "Max ERP (mW)",
            "Distance (cm)",
            "Limit threshold (mW)",
            "Fraction",
        ),
        *(
            (m, f, p, e, 20, v(p_th(f, 20), 0), v(max(p, e) / p_th(f, 20), 4))
            for m, f, p, e in [("WWAN", 824, 316.2, 251.8), ("WLAN", 2412, 112.2, 158.5), ("BT", 2402, 7.9, 11.2)]
        ),
        ("Sum", "", "", "", "", "", v(316.2 / p_th(824, 20) + 169.7 / 3060, 4)),
    )
}
"""

ONE_MILLIWATT = f"""{RULE}
The 1-mW test exemption applies.

{
    piped(
        (
            "Frequency (MHz)",
            "E-field at 3 m (dBμV/m)",
            "EIRP (dBm)",
            "Antenna gain (dBi)",
            "Conducted power (dBm)",
            "Conducted power (mW)",
            "Limit (mW)",
        ),
        (315, 74.35, v(eirp_of(74.35)), -3.5, v(eirp_of(74.35) + 3.5), v(lin(eirp_of(74.35) + 3.5), 4), "«1»"),
    )
}
"""

SIXTY_OVER_F = f"""RF exposure under the 60/f rule of KDB 447498

Frequency: 2441 MHz
Output power: 3.8 dBm = {v(lin(3.8))} mW
Antenna gain: 1.6 dBi
EIRP = {v(5.4, 1)} dBm = {v(lin(5.4))} mW
Low threshold: {v(60 / 2.441)} mW
"""
