"""MPE evaluations in tables."""

from tests.review.numbers.samples.arithmetic import *  # noqa: F403

INTRO = """RF Exposure Evaluation

The device is mobile in the sense of 47 CFR 2.1091, and is held to the general population limits of 1.1310.
Users stay at least 20 cm from the antenna.
"""
RADIOS = [
    ("802.11b", 2437, 17.43, 2.5),
    ("802.11g", 2462, 21.08, 2.5),
    ("802.11a", 5785, 14.66, 4.12),
    ("LoRa", 915, 19.2, 1.3),
]

CLASSIC = f"""{INTRO}
{
    piped(
        (
            "Mode",
            "Frequency (MHz)",
            "Antenna Gain (dBi)",
            "Antenna Gain (numeric)",
            "Peak Output Power (dBm)",
            "Peak Output Power (mW)",
            "Power Density (S) (mW/cm2)",
            "Limit of Power Density (S) (mW/cm2)",
            "Test Result",
        ),
        *(
            (m, f, g, v(lin(g), 4), p, v(lin(p), 4), v(density(p + g), 6), v(mpe(f), 3), "Complies")
            for m, f, p, g in RADIOS
        ),
    )
}
"""

UNITS_BELOW = f"""{INTRO}
{
    aligned(
        ("Band", "Freq.", "Ant. gain", "Max power", "Max EIRP", "Avg EIRP", "Pd at 20cm", "Limit", "Pd / Limit"),
        ("", "(MHz)", "(dBi)", "(dBm)", "(dBm)", "(mW)", "(mW/cm^2)", "(mW/cm^2)", ""),
        *(
            (m, f, g, p, v(p + g), v(lin(p + g)), v(density(p + g), 4), v(mpe(f), 3), v(density(p + g) / mpe(f), 4))
            for m, f, p, g in RADIOS
        ),
    )
}

WLAN and LoRa can be on together. The sum of the ratios is {
    v(density(23.58) + density(20.5) / mpe(915), 4)
}, which is less than 1.
"""

TUNE_UP = f"""{INTRO}
{
    tabbed(
        (
            "Mode",
            "Frequency Range (MHz)",
            "Measured power (dBm)",
            "Tune up tolerance (dBm)",
            "Max. Tune up Power (dBm)",
            "Max. Tune up Power (mW)",
            "Antenna Gain (Linear)",
            "Distance (cm)",
            "Result (mW/cm²)",
            "MPE Limits (mW/cm²)",
        ),
        *(
            (m, f, p, f"{t}±1", v(t + 1, 0), v(lin(t + 1)), 1.58, 20, v(lin(t + 1) * 1.58 * density(0), 5), v(1, 1))
            for m, f, p, t in [
                ("BLE", "2402-2480", 4.31, 4),
                ("EDR", "2402-2480", 7.62, 7),
                ("WIFI", "2412~2462", 15.87, 16),
            ]
        ),
    )
}
"""

GAIN_IN_A_NOTE = f"""{INTRO}
Antenna gain: 3.2 dBi

{
    aligned(
        ("Channel", "Channel Frequency", "Output Power to Antenna", "Power Density", "Limit of Power"),
        ("", "(MHz)", "(mW)", "(mW/cm2)", "Density (mW/cm2)"),
        *(
            (c, f, p, v(p * density(3.2), 4), v(1, 1))
            for c, f, p in [(1, 2412, 61.376), (6, 2437, 148.252), (11, 2462, 57.943)]
        ),
    )
}
"""

ONE_ROW = f"""{INTRO}
{
    aligned(
        ("Frequency Band", "Max Power", "Antenna Gain", "Distance", "Power Density", "Limit"),
        ("(MHz)", "(mW)", "(dBi)", "(cm)", "(mW/cm2)", "(mW/cm2)"),
        ("2412-2462", 254.683, 3.76, 20, v(254.683 * density(3.76), 5), "«1»"),
    )
}
"""

TRANSPOSED = f"""{INTRO}
{
    tabbed(
        ("Parameter", *(m for m, *_ in RADIOS)),
        ("Frequency (MHz)", *(f for _, f, _, _ in RADIOS)),
        ("Conducted power (dBm)", *(p for _, _, p, _ in RADIOS)),
        ("Antenna gain (dBi)", *(g for *_, g in RADIOS)),
        ("EIRP (W)", *(v(lin(p + g) / 1000, 4) for _, _, p, g in RADIOS)),
        ("Power density at 20 cm (mW/cm²)", *(v(density(p + g), 4) for _, _, p, g in RADIOS)),
        ("MPE limit (mW/cm²)", *(v(mpe(f)) for _, f, _, _ in RADIOS)),
        ("Minimum safe distance (cm)", *(v(safe_cm(p + g, mpe(f))) for _, f, p, g in RADIOS)),
    )
}
"""

UNIT_COLUMN = f"""{INTRO}
{
    piped(
        ("Quantity", "Unit", "Low", "Mid", "High"),
        ("Frequency", "MHz", 903, 915, 927),
        ("Output power", "dBm", 27.1, 27.6, 26.4),
        ("Cable loss", "dB", 1.2, 1.2, 1.2),
        ("Antenna gain", "dBi", 6, 6, 6),
        ("EIRP", "mW", *(v(lin(p + 4.8), 1) for p in (27.1, 27.6, 26.4))),
        ("Distance", "cm", 25, 25, 25),
        ("Power density", "mW/cm²", *(v(density(p + 4.8, 25), 3) for p in (27.1, 27.6, 26.4))),
        ("Limit", "mW/cm²", *(v(mpe(f), 3) for f in (903, 915, 927))),
    )
}
"""

DUTY_CYCLE = f"""{INTRO}
{
    piped(
        (
            "Band",
            "Frequency [MHz]",
            "Burst power [dBm]",
            "Gain [dBi]",
            "Duty cycle [%]",
            "Average EIRP [mW]",
            "S [mW/cm²]",
            "S limit [mW/cm²]",
            "% of limit",
        ),
        *(
            (
                m,
                f,
                p,
                g,
                d,
                v(lin(p + g) * d / 100, 1),
                v(density(p + g) * d / 100, 3),
                v(mpe(f), 3),
                v(density(p + g) * d / mpe(f), 1),
            )
            for m, f, p, g, d in [
                ("GSM 850", 824.2, 33.5, 1.5, 25),
                ("GSM 1900", 1850.2, 30.5, 2.8, 25),
                ("LTE 12", 699.7, 24.5, 0.8, 100),
                ("LTE 4", 1710.7, 24, 3.1, 100),
            ]
        ),
    )
}
"""

SINGLE_SPACES = f"""{INTRO}
Mode Frequency (MHz) Output Power (dBm) Output Power (mW) Antenna Gain (dBi) Power Density (mW/cm2) Limit (mW/cm2) Result
{spaced(*((m, f, p, v(lin(p)), g, v(density(p + g), 4), v(mpe(f)), "Pass") for m, f, p, g in RADIOS))}
"""

LOST_HEADINGS = f"""{INTRO}
Antenna Max Power Power Channel
Gain Output Density Limit Mode Freq

{spaced(*((m, f, p, v(lin(p), 3), g, v(lin(g), 3), v(density(p + g), 5), v(mpe(f)), "Pass") for m, f, p, g in RADIOS))}
"""

CELL_TO_A_LINE = f"""{INTRO}
{
    stacked(
        (
            "Frequency",
            "(MHz)",
            "Conducted Power",
            "(dBm)",
            "Antenna Gain",
            "(dBi)",
            "EIRP",
            "(mW)",
            "Power Density",
            "(mW/cm2)",
            "Limit",
            "(mW/cm2)",
        ),
        *((f, p, g, v(lin(p + g)), v(density(p + g), 4), v(mpe(f))) for _, f, p, g in RADIOS),
    )
}
"""

NO_UNITS = f"""{INTRO}
{
    piped(
        ("Mode", "Frequency", "Power", "Gain", "Distance", "MPE", "Limit"),
        *((m, f, p, g, 20, v(density(p + g), 4), v(mpe(f))) for m, f, p, g in RADIOS),
    )
}
"""

TWO_CHAINS = f"""{INTRO}
{
    piped(
        (
            "Mode",
            "Freq. (MHz)",
            "Ant 1 Power (dBm)",
            "Ant 2 Power (dBm)",
            "Total Power (dBm)",
            "Directional Gain (dBi)",
            "Power Density (mW/cm²)",
            "Limit (mW/cm²)",
        ),
        *(
            (m, f, a, b, v(db(lin(a) + lin(b))), 5.51, v((lin(a) + lin(b)) * density(5.51), 4), v(1))
            for m, f, a, b in [("HT20", 2437, 17.2, 16.75), ("HT40", 2422, 14.31, 14.9), ("VHT80", 5775, 12.4, 13.05)]
        ),
    )
}
"""

SIMULTANEOUS = f"""{INTRO}
{
    tabbed(
        ("Radio", "Frequency (MHz)", "EIRP (dBm)", "Power Density (mW/cm²)", "Limit (mW/cm²)", "MPE Ratio"),
        *(
            (m, f, e, v(density(e), 4), v(mpe(f), 3), v(density(e) / mpe(f), 4))
            for m, f, e in [("LTE B13", 777, 26.3), ("WLAN", 2412, 22.4), ("BT", 2402, 11.7)]
        ),
        ("Total", "", "", "", "", v(density(26.3) / mpe(777) + density(22.4) + density(11.7), 4)),
    )
}
"""

SUM_TABLE = f"""{INTRO}
{
    piped(
        ("Mode", "Frequency (MHz)", "Tune-up (dBm)", "Gain (dBi)", "MPE (mW/cm2)", "Limit (mW/cm2)"),
        *(
            (m, f, p, g, v(density(p + g), 4), v(1, 4))
            for m, f, p, g in [("2.4G WLAN", 2412, 19, 2.1), ("5G WLAN", 5180, 17, 3.4)]
        ),
    )
}

Simultaneous transmission

{
    piped(
        ("2.4G WLAN MPE Ratio", "5G WLAN MPE Ratio", "Σ MPE ratios", "Limit", "Result"),
        (v(density(21.1), 4), v(density(20.4), 4), v(density(21.1) + density(20.4), 4), v(1, 1), "Pass"),
    )
}
"""

TWO_TABLES = f"""{INTRO}
Conducted power

{
    piped(
        ("Mode", "Frequency (MHz)", "Power (dBm)", "Power (mW)"),
        *((m, f, p, v(lin(p))) for m, f, p, _ in RADIOS),
    )
}

Evaluation

{
    piped(
        ("Mode", "Frequency (MHz)", "Gain (dBi)", "R (cm)", "S (mW/cm²)", "Limit (mW/cm²)"),
        *((m, f, g, 20, v(density(p + g), 4), v(mpe(f))) for m, f, p, g in RADIOS),
    )
}
"""

MERGED_CELLS = f"""{INTRO}
{
    aligned(
        ("Mode", "Frequency", "Output power", "Gain", "Distance", "Power density", "Limit"),
        ("", "(MHz)", "(dBm)", "(dBi)", "(cm)", "(mW/cm2)", "(mW/cm2)"),
        *(
            (
                m * (f == 2441),
                f,
                p,
                "1.9" * (f == 2441),
                "20" * (f == 2441),
                v(density(p + 1.9), 5),
                v(1, 1) * (f == 2441),
            )
            for m, f, p in [
                ("GFSK", 2402, 6.12),
                ("GFSK", 2441, 7.35),
                ("GFSK", 2480, 5.48),
                ("8DPSK", 2402, 4.02),
                ("8DPSK", 2441, 5.16),
                ("8DPSK", 2480, 3.77),
            ]
        ),
    )
}
"""

LAND_MOBILE = f"""Exposure of a land mobile radio to FCC 1.1310. The push-to-talk duty cycle is 50 %.

{
    piped(
        (
            "Frequency (MHz)",
            "Power (W)",
            "Gain (dBd)",
            "Controlled limit (mW/cm²)",
            "Controlled safe distance (cm)",
            "Uncontrolled limit (mW/cm²)",
            "Uncontrolled safe distance (cm)",
        ),
        *(
            (
                f,
                w,
                g,
                v(5 * mpe(f)),
                v(safe_cm(db(w * 500) + g + 2.15, 5 * mpe(f)), 1),
                v(mpe(f), 3),
                v(safe_cm(db(w * 500) + g + 2.15, mpe(f)), 1),
            )
            for f, w, g in [(406.1, 45, 0), (450, 40, 3), (470, 25, 5)]
        ),
    )
}
"""

UNITS_IN_CELLS = f"""{INTRO}
{
    piped(
        ("Radio", "Frequency", "Output power", "Antenna gain", "EIRP", "Power density", "Limit", "Margin"),
        *(
            (
                m,
                f"{f} MHz",
                f"{p} dBm ({v(lin(p), 1)} mW)",
                f"{g} dBi",
                f"{v(p + g)} dBm",
                f"{sci(density(p + g))} mW/cm²",
                f"{v(mpe(f))} mW/cm²",
                f"{v(mpe(f) - density(p + g), 3)} mW/cm²",
            )
            for m, f, p, g in RADIOS
        ),
    )
}
"""

DECIMAL_COMMAS = commas(f"""RF exposure to FCC rules, at a distance of 20 cm

{
    tabbed(
        ("f / MHz", "P / dBm", "G / dBi", "EIRP / mW", "S / mW/cm²", "Limit / mW/cm²"),
        *((f, p, g, v(lin(p + g), 3), v(density(p + g), 3), v(mpe(f), 3)) for _, f, p, g in RADIOS),
    )
}
""")

ALLOWED_GAIN = f"""{INTRO}
{
    piped(
        (
            "Band",
            "Frequency (MHz)",
            "Max conducted power (dBm)",
            "MPE limit (mW/cm²)",
            "Max allowed antenna gain (dBi)",
        ),
        *(
            (m, f, p, v(mpe(f), 3), v(db(mpe(f) / density(p))))
            for m, f, p in [("B5", 824, 25), ("B12", 699, 24.5), ("B2", 1850, 24)]
        ),
    )
}
"""

ONE_LINE = f"""RF exposure to FCC 2.1091 at 20 cm. Antenna Gain (dBi) Antenna Gain (numeric) Output Power (dBm) Output Power (mW) Power Density (mW/cm2) Limit (mW/cm2) Result 2.15 {v(lin(2.15), 3)} 18.37 {v(lin(18.37), 3)} {v(density(20.52), 5)} 1 Pass"""
