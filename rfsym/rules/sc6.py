"""Health Canada's Safety Code 6 (2015): the reference levels that RSS-102 applies."""

from rfsym.core import Agrees, Formula, Jumps, Source, bands, choice, constant, unconfirmed
from rfsym.rules import physics
from rfsym.rules.authorities import ISED, STIMULATION
from rfsym.rules.symbols import E_limit, H_limit, S_limit, f, t_avg, tier

SAFETY_CODE_6 = Source(
    "Safety Code 6",
    "2015",
    "quoted",
    address="https://www.canada.ca/en/health-canada/services/publications/health-risks-safety/"
    "limits-human-exposure-radiofrequency-electromagnetic-energy-range-3-300.html",
    authority=ISED,
)
REFERENCE_LEVELS = SAFETY_CODE_6.clause("reference levels")

FREQUENCIES = f.within("10-300000")
STIMULATION_FREQUENCIES = f.within("0.003-10")
RECALLED_E = "Safety Code 6's electric field level in this row"

power_density = Formula(
    "sc6.power_density",
    "Reference level: power density",
    source=REFERENCE_LEVELS,
    inputs=[FREQUENCIES, tier],
    steps={
        S_limit.counted_in("W/m²"): choice(tier, {
            "general": bands(f, {
                "10-20":         2,
                "20-48":         8.944 / f**0.5,
                "48-300":        1.291,
                "300-6000":      0.02619 * f**0.6834,
                "6000-150000":   10,
                "150000-300000": constant("6.67e-5") * f,
            }),
            "occupational": bands(f, {
                "10-20":         10,
                "20-48":         44.72 / f**0.5,
                "48-100":        6.455,
                "100-6000":      0.6455 * f**0.5,
                "6000-150000":   50,
                "150000-300000": constant("3.33e-4") * f,
            }),
        }),
    },
    nature="limit",
    claims=[
        Jumps(f, {20: "-0.003 %", 48: "+0.003 %", 300: "+0.02 %", 6000: "-0.03 %", 150000: "+0.05 %"}, tier="general"),
        Jumps(f, {20: "-0.003 %", 48: "+0.003 %", 6000: "-0.0004 %", 150000: "-0.10 %"}, tier="occupational"),
    ],
    note="From 100 to 6000 MHz the controlled level is not 5 times the public one.",
)

e_field = Formula(
    "sc6.e_field",
    "Reference level: electric field strength",
    source=REFERENCE_LEVELS,
    inputs=[FREQUENCIES, tier],
    steps={
        E_limit: choice(tier, {
            "general": bands(f, {
                "10-20":         unconfirmed(27.46, RECALLED_E),
                "20-48":         58.07 / f**0.25,
                "48-300":        22.06,
                "300-6000":      3.142 * f**0.3417,
                "6000-150000":   unconfirmed(61.4, RECALLED_E),
                "150000-300000": unconfirmed(0.158 * f**0.5, RECALLED_E),
            }),
            "occupational": unconfirmed(bands(f, {
                "10-20":         61.4,
                "20-48":         129.8 / f**0.25,
                "48-100":        49.33,
                "100-6000":      constant("15.60") * f**0.25,
                "6000-150000":   137,
                "150000-300000": 0.354 * f**0.5,
            }), RECALLED_E),
        }),
    },
    nature="limit",
    claims=[
        Jumps(f, {20: "-0.001 %", 48: "-0.01 %", 300: "+0.01 %", 6000: "-0.01 %", 150000: "-0.34 %"}, tier="general"),
        Jumps(f, {
            20: "-0.03 %", 48: "+0.03 %", 100: "+0.003 %", 6000: "-0.22 %", 150000: "+0.08 %",
        }, tier="occupational"),
        Agrees(power_density, via=physics.power_density_from_field, within="0.73 %"),
    ],
)

h_field = Formula(
    "sc6.h_field",
    "Reference level: magnetic field strength",
    source=SAFETY_CODE_6.clause("reference levels", "unconfirmed"),
    inputs=[FREQUENCIES, tier],
    steps={
        H_limit: choice(tier, {
            "general": bands(f, {
                "10-20":         0.0728,
                "20-48":         constant("0.1540") / f**0.25,
                "48-300":        0.05852,
                "300-6000":      0.008335 * f**0.3417,
                "6000-150000":   0.163,
                "150000-300000": constant("4.21e-4") * f**0.5,
            }),
            "occupational": bands(f, {
                "10-20":         0.163,
                "20-48":         0.3444 / f**0.25,
                "48-100":        0.1309,
                "100-6000":      0.04138 * f**0.25,
                "6000-150000":   0.364,
                "150000-300000": constant("9.40e-4") * f**0.5,
            }),
        }),
    },
    nature="limit",
    claims=[
        Jumps(f, {20: "+0.03 %", 48: "+0.02 %", 300: "+0.01 %", 6000: "+0.07 %", 150000: "+0.03 %"}, tier="general"),
        Jumps(f, {
            20: "-0.09 %", 48: "+0.04 %", 100: "-0.03 %", 6000: "-0.05 %", 150000: "+0.02 %",
        }, tier="occupational"),
        Agrees(power_density, via=physics.power_density_from_h_field, within="0.19 %"),
    ],
)

averaging_time = Formula(
    "sc6.averaging_time",
    "Reference period",
    source=REFERENCE_LEVELS,
    inputs=[f.within("0.1-300000")],
    steps={t_avg: bands(f, {"0.1-15000": 6, "15000-300000": 616000 / f**1.2})},
    nature="limit",
    claims=[Jumps(f, {15000: "+0.03 %"})],
)

# Below 10 MHz there is no power density level. These rows overlap, and all of them apply.

stimulation_e_field = Formula(
    "sc6.stimulation_e_field",
    "Reference level against nerve stimulation: electric field strength",
    source=REFERENCE_LEVELS.only_for(*STIMULATION),
    inputs=[STIMULATION_FREQUENCIES, tier],
    steps={E_limit: choice(tier, {"general": 83, "occupational": 170})},
    nature="limit",
    note="Instantaneous: no averaging over time.",
)

stimulation_h_field = Formula(
    "sc6.stimulation_h_field",
    "Reference level against nerve stimulation: magnetic field strength",
    source=REFERENCE_LEVELS.only_for(*STIMULATION),
    inputs=[STIMULATION_FREQUENCIES, tier],
    steps={H_limit: choice(tier, {"general": 90, "occupational": 180})},
    nature="limit",
    note="Instantaneous: no averaging over time.",
)

sar_based_e_field = Formula(
    "sc6.sar_based_e_field",
    "SAR-based reference level below 10 MHz: electric field strength",
    source=REFERENCE_LEVELS,
    inputs=[f.within("1.1-10"), tier],
    steps={E_limit: choice(tier, {"general": 87 / f**0.5, "occupational": 193 / f**0.5})},
    nature="limit",
    note="The controlled row starts at 1.29 MHz; below that the level against nerve stimulation is the lower one. "
    "Both starting points are unconfirmed.",
)

sar_based_h_field = Formula(
    "sc6.sar_based_h_field",
    "SAR-based reference level below 10 MHz: magnetic field strength",
    source=REFERENCE_LEVELS,
    inputs=[f.within("0.1-10"), tier],
    steps={H_limit: choice(tier, {"general": 0.73 / f, "occupational": 1.6 / f})},
    nature="limit",
)
