"""ICNIRP's guidelines of 2020, from 100 kHz to 300 GHz."""

from rfsym.core import Agrees, Formula, Jumps, Source, Total, bands, choice, constant
from rfsym.rules import exposure, physics
from rfsym.rules.authorities import ICNIRP, STIMULATION
from rfsym.rules.symbols import E_limit, H_limit, S_limit, SAR_limit, body, f, t_avg, tier, total

GUIDELINES = Source(
    "ICNIRP 2020",
    "Health Physics 118:483-524",
    "quoted",
    address="https://www.icnirp.org/cms/upload/publications/ICNIRPrfgdl2020.pdf",
    authority=ICNIRP,
    cited_as=("ICNIRP 2020",),
)
# The field levels were seen only as ARPANSA RPS S-1, Table 4.
WHOLE_BODY_FIELDS = GUIDELINES.clause("Table 5", "unconfirmed")

FREQUENCIES = f.within("0.1-300000")
FIELD_FREQUENCIES = f.within("0.1-2000")
DENSITY_FREQUENCIES = f.within("(30, 300000]")
STIMULATION_FREQUENCIES = f.within("0.1-10")
S_SI = S_limit.counted_in("W/m²")

# Table 5: the whole body, over 30 minutes

power_density = Formula(
    "icnirp2020.power_density",
    "Whole-body reference level: power density",
    source=GUIDELINES.clause("Table 5"),
    inputs=[DENSITY_FREQUENCIES, tier],
    steps={
        S_SI: choice(tier, {
            "general":      bands(f, {"(30, 400]": 2,  "(400, 2000]": f / 200, "(2000, 300000]": 10}),
            "occupational": bands(f, {"(30, 400]": 10, "(400, 2000]": f / 40,  "(2000, 300000]": 50}),
        }),
    },
    nature="limit",
    note="Averaged over 30 minutes.",
)

e_field = Formula(
    "icnirp2020.e_field",
    "Whole-body reference level: electric field strength",
    source=WHOLE_BODY_FIELDS,
    inputs=[FIELD_FREQUENCIES, tier],
    steps={
        E_limit: choice(tier, {
            "general":      bands(f, {"0.1-30": 300 / f**0.7, "(30, 400]": 27.7, "(400, 2000]": 1.375 * f**0.5}),
            "occupational": bands(f, {"0.1-30": 660 / f**0.7, "(30, 400]": 61,   "(400, 2000]": 3 * f**0.5}),
        }),
    },
    nature="limit",
    claims=[
        Jumps(f, {30: "-0.15 %", 400: "-0.72 %"}, tier="general"),
        Jumps(f, {30: "-0.05 %", 400: "-1.64 %"}, tier="occupational"),
        Agrees(power_density, via=physics.power_density_from_field, within="4.51 %"),
    ],
)

h_field = Formula(
    "icnirp2020.h_field",
    "Whole-body reference level: magnetic field strength",
    source=WHOLE_BODY_FIELDS,
    inputs=[FIELD_FREQUENCIES, tier],
    steps={
        H_limit: choice(tier, {
            "general":      bands(f, {"0.1-30": 2.2 / f, "(30, 400]": 0.073, "(400, 2000]": 0.0037 * f**0.5}),
            "occupational": bands(f, {"0.1-30": 4.9 / f, "(30, 400]": 0.16,  "(400, 2000]": 0.008 * f**0.5}),
        }),
    },
    nature="limit",
    claims=[
        Jumps(f, {30: "-0.45 %", 400: "+1.37 %"}, tier="general"),
        Jumps(f, {30: "-2.04 %"}, tier="occupational"),
        Agrees(power_density, via=physics.power_density_from_h_field, within="3.49 %"),
    ],
)

# Table 6: local exposure, over 6 minutes

f_in_GHz = f / constant(1000, "MHz")

local_power_density = Formula(
    "icnirp2020.local_power_density",
    "Local reference level: power density",
    source=GUIDELINES.clause("Table 6").only_for("local"),
    inputs=[DENSITY_FREQUENCIES, tier],
    steps={
        S_SI: choice(tier, {
            "general": bands(f, {
                "(30, 400]":      10,
                "(400, 2000]":    0.058 * f**0.86,
                "(2000, 6000]":   40,
                "(6000, 300000)": 55 / f_in_GHz**0.177,
                "= 300000":       20,
            }),
            "occupational": bands(f, {
                "(30, 400]":      50,
                "(400, 2000]":    0.29 * f**0.86,
                "(2000, 6000]":   200,
                "(6000, 300000)": 275 / f_in_GHz**0.177,
                "= 300000":       100,
            }),
        }),
    },
    nature="limit",
    claims=[
        Jumps(f, {400: "+0.28 %", 2000: "-0.06 %", 6000: "+0.13 %", 300000: "-0.20 %"}, tier="general"),
        Jumps(f, {400: "+0.28 %", 2000: "-0.06 %", 6000: "+0.13 %", 300000: "-0.20 %"}, tier="occupational"),
    ],
    note="A spatial peak up to 6 GHz, and an average over 4 cm² above.",
)

local_e_field = Formula(
    "icnirp2020.local_e_field",
    "Local reference level: electric field strength",
    source=GUIDELINES.clause("Table 6").only_for("local"),
    inputs=[FIELD_FREQUENCIES, tier],
    steps={
        E_limit: choice(tier, {
            "general":      bands(f, {"0.1-30": 671 / f**0.7,  "(30, 400]": 62,  "(400, 2000]": 4.72 * f**0.43}),
            "occupational": bands(f, {"0.1-30": 1504 / f**0.7, "(30, 400]": 139, "(400, 2000]": 10.58 * f**0.43}),
        }),
    },
    nature="limit",
    claims=[
        Jumps(f, {30: "-0.08 %", 400: "+0.10 %"}, tier="general"),
        Jumps(f, {30: "-0.06 %", 400: "+0.08 %"}, tier="occupational"),
        Agrees(local_power_density, via=physics.power_density_from_field, within="2.50 %"),
    ],
)

local_h_field = Formula(
    "icnirp2020.local_h_field",
    "Local reference level: magnetic field strength",
    source=GUIDELINES.clause("Table 6").only_for("local"),
    inputs=[FIELD_FREQUENCIES, tier],
    steps={
        H_limit: choice(tier, {
            "general":      bands(f, {"0.1-30": 4.9 / f,  "(30, 400]": 0.163, "(400, 2000]": 0.0123 * f**0.43}),
            "occupational": bands(f, {"0.1-30": 10.8 / f, "(30, 400]": 0.36,  "(400, 2000]": 0.0274 * f**0.43}),
        }),
    },
    nature="limit",
    claims=[
        Jumps(f, {30: "-0.20 %", 400: "-0.78 %"}, tier="general"),
        Jumps(f, {400: "+0.08 %"}, tier="occupational"),
        Agrees(local_power_density, via=physics.power_density_from_h_field, within="2.41 %"),
    ],
)

local_averaging_time = Formula(
    "icnirp2020.local_averaging_time",
    "Averaging time for local exposure",
    source=GUIDELINES.clause("Table 6").only_for("local"),
    inputs=[FREQUENCIES],
    steps={t_avg: 6},
    nature="limit",
)

# Table 8: peak fields, against nerve stimulation

stimulation_e_field = Formula(
    "icnirp2020.stimulation_e_field",
    "Peak reference level: electric field strength",
    source=GUIDELINES.clause("Table 8").only_for(*STIMULATION),
    inputs=[STIMULATION_FREQUENCIES, tier],
    steps={E_limit: choice(tier, {"general": 83, "occupational": 170})},
    nature="limit",
)

stimulation_h_field = Formula(
    "icnirp2020.stimulation_h_field",
    "Peak reference level: magnetic field strength",
    source=GUIDELINES.clause("Table 8").only_for(*STIMULATION),
    inputs=[STIMULATION_FREQUENCIES, tier],
    steps={H_limit: choice(tier, {"general": 21, "occupational": 80})},
    nature="limit",
)

# Table 2: basic restrictions

sar_limit = Formula(
    "icnirp2020.sar_limit",
    "Basic restriction: local SAR",
    source=GUIDELINES.clause("Table 2"),
    inputs=[f.within("0.1-6000"), body, tier],
    steps={
        SAR_limit: choice(tier, {
            "general":      choice(body, {"head-body": 2,  "limb": 4}),
            "occupational": choice(body, {"head-body": 10, "limb": 20}),
        }),
    },
    nature="limit",
    note="Over a cube of 10 g.",
)

whole_body_sar_limit = Formula(
    "icnirp2020.whole_body_sar_limit",
    "Basic restriction: whole-body SAR",
    source=GUIDELINES.clause("Table 2").only_for("whole body"),
    inputs=[FREQUENCIES, tier],
    steps={SAR_limit: choice(tier, {"general": 0.08, "occupational": 0.4})},
    nature="limit",
)

absorbed_power_density_limit = Formula(
    "icnirp2020.absorbed_power_density_limit",
    "Basic restriction: absorbed power density",
    source=GUIDELINES.clause("Table 2").only_for("absorbed", "APD"),
    inputs=[f.within("(6000, 300000]"), tier],
    steps={S_SI: choice(tier, {"general": 20, "occupational": 100})},
    nature="limit",
    note="Over 4 cm². Above 30 GHz the average over 1 cm² must also stay within twice this.",
)

# Several frequencies

thermal_sum = Total(
    "icnirp2020.thermal_sum",
    "Sum of the ratios for heating",
    GUIDELINES.clause("simultaneous exposure", "unconfirmed"),
    total,
    [exposure.power_density_ratio, exposure.e_field_ratio, exposure.h_field_ratio, exposure.sar_ratio],
    note="Each source enters with its worst ratio, which is never less than the separate sums for Tables 5 and 6 give.",
)

stimulation_sum = Total(
    "icnirp2020.stimulation_sum",
    "Sum of the ratios for nerve stimulation",
    GUIDELINES.clause("simultaneous exposure", "unconfirmed"),
    total,
    [exposure.stimulation_ratio],
    alike=[exposure.magnetic_stimulation_ratio],
)
