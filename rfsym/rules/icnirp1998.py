"""ICNIRP 1998. Its levels for the public are those of Recommendation 1999/519/EC, which EN 62311 applies.

E, H and S disagree by up to 4.5 %, so each is stored on its own. European workplace law is a different table.
"""

from rfsym.core import Agrees, Formula, Jumps, Source, Symbol, Total, bands, choice, constant, unconfirmed
from rfsym.rules import exposure, physics
from rfsym.rules.authorities import ICNIRP, STIMULATION
from rfsym.rules.symbols import E_limit, H_limit, S_limit, SAR_limit, body, f, t_avg, tier, total

# Its tables were read as the Spanish and French laws copy them.
RECOMMENDATION = Source(
    "1999/519/EC and ICNIRP 1998",
    evidence="quoted",
    address="https://eur-lex.europa.eu/eli/reco/1999/519/oj",
    authority=ICNIRP,
)
REFERENCE_LEVELS = RECOMMENDATION.clause("reference levels")

FREQUENCIES = f.within("0.003-300000")
SAR_FREQUENCIES = f.within("0.1-10000")
RECALLED = "ICNIRP 1998's level for workers in this row"
WORKERS_TOP_ROW = constant(50)  # stored records hold the fingerprint of this row in two parts

power_density = Formula(
    "icnirp1998.power_density",
    "Reference level: power density",
    source=REFERENCE_LEVELS,
    inputs=[f.within("10-300000"), tier],
    steps={
        S_limit.counted_in("W/m²"): choice(tier, {
            "general": bands(f, {
                "10-400":      2,
                "400-2000":    f / 200,
                "2000-300000": 10,
            }),
            "occupational": bands(f, {
                "10-400":          10,
                "400-2000":        f / 40,
                "2000-10000":      WORKERS_TOP_ROW,
                "(10000, 300000]": WORKERS_TOP_ROW,
            }),
        }),
    },
    nature="limit",
)

e_field = Formula(
    "icnirp1998.e_field",
    "Reference level: electric field strength",
    source=REFERENCE_LEVELS,
    inputs=[FREQUENCIES, tier],
    steps={
        E_limit: choice(tier, {
            "general": bands(f, {
                "0.003-1":     87,
                "1-10":        87 / f**0.5,
                "10-400":      28,
                "400-2000":    1.375 * f**0.5,
                "2000-300000": 61,
            }),
            "occupational": bands(f, {
                "0.003-1":     610,
                "1-10":        610 / f,
                "10-400":      61,
                "400-2000":    3 * f**0.5,
                "2000-300000": 137,
            }),
        }),
    },
    nature="limit",
    claims=[
        Jumps(f, {10: "+1.77 %", 400: "-1.79 %", 2000: "-0.80 %"}, tier="general"),
        Jumps(f, {400: "-1.64 %", 2000: "+2.11 %"}, tier="occupational"),
        Agrees(power_density, via=physics.power_density_from_field, within="4.51 %"),
    ],
)

h_field = Formula(
    "icnirp1998.h_field",
    "Reference level: magnetic field strength",
    source=REFERENCE_LEVELS,
    inputs=[FREQUENCIES, tier],
    steps={
        H_limit: choice(tier, {
            "general": bands(f, {
                "0.003-0.15":  5,
                "0.15-10":     0.73 / f,
                "10-400":      0.073,
                "400-2000":    0.0037 * f**0.5,
                "2000-300000": 0.16,
            }),
            "occupational": bands(f, {
                "0.003-0.065": 24.4,
                "0.065-10":    1.6 / f,
                "10-400":      0.16,
                "400-2000":    0.008 * f**0.5,
                "2000-300000": 0.36,
            }),
        }),
    },
    nature="limit",
    claims=[
        Jumps(f, {0.15: "-2.67 %", 400: "+1.37 %", 2000: "-3.31 %"}, tier="general"),
        Jumps(f, {0.065: "+0.88 %", 2000: "+0.62 %"}, tier="occupational"),
        Agrees(power_density, via=physics.power_density_from_h_field, within="3.49 %"),
    ],
)

B_limit = Symbol("B_limit", "limit", "µT", "flux density limit")

b_field = Formula(
    "icnirp1998.b_field",
    "Reference level: magnetic flux density",
    source=REFERENCE_LEVELS,
    inputs=[FREQUENCIES, tier],
    steps={
        B_limit: choice(tier, {
            "general": bands(f, {
                "0.003-0.15":  6.25,
                "0.15-10":     0.92 / f,
                "10-400":      0.092,
                "400-2000":    0.0046 * f**0.5,
                "2000-300000": constant("0.20"),
            }),
            "occupational": bands(f, {
                "0.003-0.065": unconfirmed(30.7, RECALLED),
                "0.065-10":    2.0 / f,
                "10-400":      0.2,
                "400-2000":    0.01 * f**0.5,
                "2000-300000": 0.45,
            }),
        }),
    },
    nature="limit",
    claims=[
        Jumps(f, {0.15: "-1.87 %", 2000: "-2.78 %"}, tier="general"),
        Jumps(f, {0.065: "+0.23 %", 2000: "+0.62 %"}, tier="occupational"),
        Agrees(h_field, via=B_limit / physics.MU_0, within="1.1 %"),
    ],
)

f_GHz = f.counted_in("GHz")

averaging_time = Formula(
    "icnirp1998.averaging_time",
    "Averaging time",
    source=REFERENCE_LEVELS,
    inputs=[f_GHz.within("0.0001-300")],
    steps={t_avg: bands(f_GHz, {"0.0001-10": 6, "(10, 300]": 68 / f_GHz**1.05})},
    nature="limit",
    claims=[Jumps(f_GHz, {10: "+1.01 %"})],
)

sar_limit = Formula(
    "icnirp1998.sar_limit",
    "Basic restriction: local SAR",
    source=RECOMMENDATION.clause("basic restrictions"),
    inputs=[SAR_FREQUENCIES, body, tier],
    steps={
        SAR_limit: choice(tier, {
            "general":      choice(body, {"head-body": 2,  "limb": 4}),
            "occupational": choice(body, {"head-body": 10, "limb": 20}),
        }),
    },
    nature="limit",
    note="Over 10 g of contiguous tissue.",
)

whole_body_sar_limit = Formula(
    "icnirp1998.whole_body_sar_limit",
    "Basic restriction: whole-body SAR",
    source=RECOMMENDATION.clause("basic restrictions").only_for("whole body"),
    inputs=[SAR_FREQUENCIES, tier],
    steps={SAR_limit: choice(tier, {"general": 0.08, "occupational": 0.4})},
    nature="limit",
)

# Annex IV: several frequencies

stimulation_e_field = Formula(
    "icnirp1998.stimulation_e_field",
    "Electric field level in the sum for nerve stimulation",
    source=RECOMMENDATION.clause("Annex IV").only_for(*STIMULATION),
    inputs=[f.within("0.003-10"), tier],
    steps={E_limit: choice(tier, {"general": 87, "occupational": unconfirmed(610, RECALLED)})},
    nature="limit",
)

stimulation_h_field = Formula(
    "icnirp1998.stimulation_h_field",
    "Magnetic field level in the sum for nerve stimulation",
    source=RECOMMENDATION.clause("Annex IV").only_for(*STIMULATION),
    inputs=[f.within("0.003-10"), tier],
    steps={H_limit: choice(tier, {"general": 5, "occupational": unconfirmed(24.4, RECALLED)})},
    nature="limit",
)

thermal_sum = Total(
    "icnirp1998.thermal_sum",
    "Sum of the ratios for heating",
    RECOMMENDATION.clause("Annex IV", "unconfirmed"),
    total,
    [
        exposure.power_ratio,
        exposure.power_density_ratio,
        exposure.e_field_ratio,
        exposure.h_field_ratio,
        exposure.sar_ratio,
    ],
    note="Measured E and H are summed apart. A calculated source enters both sums with its worst ratio.",
)

stimulation_sum = Total(
    "icnirp1998.stimulation_sum",
    "Sum of the ratios for nerve stimulation",
    RECOMMENDATION.clause("Annex IV", "unconfirmed"),
    total,
    [exposure.stimulation_ratio],
    alike=[exposure.magnetic_stimulation_ratio],
)
