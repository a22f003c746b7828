"""Canadian and European assessments."""

from math import sqrt

from tests.review.numbers.samples.arithmetic import *  # noqa: F403

SOURCES = [(902.3, 20.4, 1.1), (2402, 8.7, 2.3), (5180, 16.2, 4.4)]

EIRP_EXEMPTION = f"""Exemption from RF exposure evaluation, RSS-102 Issue 5, section 2.5.2

{
    piped(
        (
            "Frequency (MHz)",
            "Conducted power (dBm)",
            "Gain (dBi)",
            "e.i.r.p. (dBm)",
            "e.i.r.p. (W)",
            "Exemption limit (W)",
            "Verdict",
        ),
        *((f, p, g, v(p + g, 1), v(lin(p + g) / 1000, 4), v(ised_eirp(f), 3), "Exempt") for f, p, g in SOURCES),
    )
}
"""

SAR_EXEMPTION = f"""SAR exemption, RSS-102 Issue 5, Table 1, with linear interpolation

{
    piped(
        (
            "Frequency (MHz)",
            "Separation (mm)",
            "Conducted power (mW)",
            "Antenna gain (dBi)",
            "EIRP (mW)",
            "Exemption limit (mW)",
        ),
        (2402, 5, 2.14, 1.5, v(2.14 * lin(1.5)), v(7 - 3 * 502 / 550)),
        (2480, 10, 3.02, 1.5, v(3.02 * lin(1.5)), v(7 - 30 / 1050)),
        (915, 15, 19.5, -0.5, v(19.5 * lin(-0.5)), v(42 - 24 * 80 / 1065)),
    )
}
"""

FCC_AND_ISED = f"""RF exposure under FCC 1.1310 and ISED RSS-102 Issue 5, at 20 cm

{
    aligned(
        ("Frequency", "Power", "Gain", "FCC density", "FCC limit", "IC density", "IC limit"),
        ("(MHz)", "(dBm)", "(dBi)", "(mW/cm^2)", "(mW/cm^2)", "(W/m^2)", "(W/m^2)"),
        *(
            (f, p, g, v(density(p + g), 4), v(mpe(f)), v(10 * density(p + g), 3), v(ised_density(f)))
            for f, p, g in SOURCES
        ),
    )
}
"""

CANADIAN_LIST = f"""Industry Canada RSS-102, reference level

Frequency: 2412 MHz
EIRP: 0.214 W
Distance: 0.2 m
Power density: {v(10 * density(db(214)), 3)} W/m²
RSS-102 limit: {v(ised_density(2412))} W/m²
"""

FIELD_STRENGTH = f"""Assessment to EN 62311, against Council Recommendation 1999/519/EC. The distance is 0.2 m.

{
    tabbed(
        (
            "Frequency (MHz)",
            "Output power (dBm)",
            "Output power (W)",
            "Antenna gain (dBi)",
            "E-field strength (V/m)",
            "E-field limit (V/m)",
            "Result",
        ),
        *((f, p, v(lin(p) / 1000, 4), g, v(field(p + g)), v(min(61, 1.375 * sqrt(f))), "Pass") for f, p, g in SOURCES),
    )
}
"""

FOUR_QUANTITIES = commas(f"""EN IEC 62311, general public, r = 20 cm

{
    piped(
        ("Frequency (MHz)", "EIRP (mW)", "S (W/m²)", "S limit (W/m²)", "E (V/m)", "H (A/m)"),
        *(
            (f, e, v(10 * density(db(e)), 3), v(min(10, f / 200)), v(field(db(e))), v(field(db(e)) / 377, 4))
            for f, e in [(868.3, 25.1), (1747, 398.5), (2442, 87.3)]
        ),
    )
}
""")

LOW_POWER = f"""Assessment to EN 62479

The highest conducted power is 5.3 dBm at 2440 MHz, and the antenna gain is 1.9 dBi.
Max. EIRP = {v(7.2, 1)} dBm = {v(lin(7.2))} mW
Low-power exclusion level: {v(20, 0)} mW
The product complies.
"""

ISSUE_SIX = f"""RSS-102 Issue 6, field reference level exposure exemption

{
    piped(
        ("Frequency (MHz)", "Tune-up power (dBm)", "Gain (dBi)", "EIRP (mW)", "Limit (mW)"),
        *((f, p, g, v(lin(p + g)), f"{1000 * ised_eirp(f):.0f}") for f, p, g in SOURCES),
    )
}
"""
