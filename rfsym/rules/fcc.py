"""47 CFR 1.1310 (the limits), 1.1307(b)(3) (the exemptions), 2.1091 and 2.1093 (mobile and portable use)."""

from dataclasses import replace

from rfsym.core import (
    Agrees,
    Equivalent,
    Formula,
    Inverse,
    Jumps,
    Symbol,
    Total,
    bands,
    choice,
    constant,
    greater,
    log10,
    only_if,
    pi,
    sqrt,
)
from rfsym.rules import exposure, physics
from rfsym.rules.physics import CFR_1_1307, SPEED_OF_LIGHT
from rfsym.rules.symbols import (
    ERP,
    E_limit,
    H_limit,
    P,
    P_max,
    P_th,
    R,
    S,
    S_limit,
    SAR_limit,
    body,
    d,
    f,
    ratio,
    t_avg,
    tier,
    total,
)

CFR_1_1310 = replace(CFR_1_1307, document="47 CFR 1.1310", address="https://www.ecfr.gov/current/title-47/section-1.1310")
CFR_2_1091_AND_2_1093 = replace(CFR_1_1307, document="47 CFR 2.1091 and 2.1093", address="")
TABLE_1 = CFR_1_1310.clause("(e)(1), Table 1")

# 2.1093(b). From this distance on, use is mobile: 2.1091(b).
PORTABLE_USE = d.within("< 20")
# 1.1310(a). Above it the MPE limits hold for portable devices too: 1.1310(d)(3).
SAR_FREQUENCIES = f.within("0.1-6000")
MPE_FREQUENCIES = f.within("0.3-100000")
FIELD_FREQUENCIES = f.within("0.3-300")

# The limits

mpe_power_density = Formula(
    "fcc.mpe_power_density",
    "MPE limit: power density",
    source=TABLE_1,
    inputs=[MPE_FREQUENCIES, tier],
    steps={
        S_limit: choice(tier, {
            "occupational": bands(f, {
                "0.3-3.0":     100,
                "3.0-30":      900 / f**2,
                "30-300":      1.0,
                "300-1500":    f / 300,
                "1500-100000": 5,
            }),
            "general": bands(f, {
                "0.3-1.34":    100,
                "1.34-30":     180 / f**2,
                "30-300":      0.2,
                "300-1500":    f / 1500,
                "1500-100000": 1.0,
            }),
        }),
    },
    nature="limit",
    claims=[Jumps(f, {1.34: "+0.25 %"}, tier="general")],
    note="Below 30 MHz the limit is a plane-wave equivalent.",
)

mpe_e_field = Formula(
    "fcc.mpe_e_field",
    "MPE limit: electric field strength",
    source=TABLE_1,
    inputs=[FIELD_FREQUENCIES, tier],
    steps={
        E_limit: choice(tier, {
            "occupational": bands(f, {"0.3-3.0":  614, "3.0-30":  1842 / f, "30-300": 61.4}),
            "general":      bands(f, {"0.3-1.34": 614, "1.34-30": 824 / f,  "30-300": 27.5}),
        }),
    },
    nature="limit",
    claims=[
        Jumps(f, {1.34: "+0.15 %", 30: "+0.12 %"}, tier="general"),
        Agrees(mpe_power_density, via=physics.power_density_from_field, within="0.30 %"),
    ],
)

mpe_h_field = Formula(
    "fcc.mpe_h_field",
    "MPE limit: magnetic field strength",
    source=TABLE_1,
    inputs=[FIELD_FREQUENCIES, tier],
    steps={
        H_limit: choice(tier, {
            "occupational": bands(f, {"0.3-3.0":  1.63, "3.0-30":  4.89 / f, "30-300": 0.163}),
            "general":      bands(f, {"0.3-1.34": 1.63, "1.34-30": 2.19 / f, "30-300": 0.073}),
        }),
    },
    nature="limit",
    claims=[
        Jumps(f, {1.34: "+0.27 %"}, tier="general"),
        Agrees(mpe_power_density, via=physics.power_density_from_h_field, within="0.46 %"),
    ],
)

mpe_averaging_time = Formula(
    "fcc.mpe_averaging_time",
    "MPE limit: longest averaging time",
    source=TABLE_1,
    inputs=[MPE_FREQUENCIES, tier],
    steps={t_avg: choice(tier, {"occupational": 6, "general": 30})},
    nature="limit",
)

sar_limit = Formula(
    "fcc.sar_limit",
    "Limit of peak spatial-average SAR",
    source=CFR_1_1310.clause("(b) and (c)"),
    inputs=[SAR_FREQUENCIES, body, tier],
    steps={
        SAR_limit: choice(tier, {
            "occupational": choice(body, {"head-body": 8,   "limb": 20}),
            "general":      choice(body, {"head-body": 1.6, "limb": 4}),
        }),
    },
    nature="limit",
    note="Over 1 g for head and body; over 10 g for hands, wrists, feet, ankles and pinnae.",
)

whole_body_sar_limit = Formula(
    "fcc.whole_body_sar_limit",
    "Limit of whole-body SAR",
    source=CFR_1_1310.clause("(b) and (c)").only_for("whole body"),
    inputs=[SAR_FREQUENCIES, tier],
    steps={SAR_limit: choice(tier, {"occupational": 0.4, "general": 0.08})},
    nature="limit",
)

mpe_ratio = Formula(
    "fcc.mpe_ratio",
    "MPE ratio",
    source=CFR_1_1310.clause("(d)"),
    inputs=[S, S_limit],
    steps={ratio: S / S_limit},
    nature="law",
)

# Exemption of a single source

one_milliwatt_threshold = Formula(
    "fcc.one_milliwatt_threshold",
    "1 mW exemption threshold",
    source=CFR_1_1307.clause("(b)(3)(i)(A)").cited("1 mW exemption", "1 mW test exemption", "(3)(i)(A)", "option A"),
    inputs=[f.within("0.1-100000")],
    steps={P_th: 1},
    nature="limit",
    note="It holds at any distance. The rule names no frequencies; the range is that of KDB 447498 D04.",
)

one_milliwatt_ratio = Formula(
    "fcc.one_milliwatt_ratio",
    "Ratio for the 1 mW exemption",
    source=CFR_1_1307.clause("(b)(3)(i)(A)"),
    inputs=[P, P_th],
    steps={ratio: P / P_th},
    nature="law",
)

f_GHz = f.counted_in("GHz")
ERP_20cm = Symbol("ERP_20cm", "threshold_at_20_cm", "mW", "threshold from 20 cm on")
x = Symbol("x", "exponent", "1", "exponent of the distance")
d_20 = constant(20, "cm")

sar_exemption_threshold = Formula(
    "fcc.sar_exemption_threshold",
    "SAR-based exemption threshold",
    # The rule prints the formula as a picture, which was read only in documents that quote it.
    source=CFR_1_1307.clause("(b)(3)(i)(B)", "quoted").cited("SAR-based", "Pth", "(3)(i)(B)", "option B"),
    inputs=[f_GHz.within("0.3-6"), d.within("0.5-40")],
    steps={
        ERP_20cm: bands(f_GHz, {"[0.3, 1.5)": 2040 * f_GHz, "[1.5, 6]": 3060}),
        x: -log10(60 / (ERP_20cm * sqrt(f_GHz))),
        P_th: bands(d, {"[0.5, 20]": ERP_20cm * (d / d_20) ** x, "(20, 40]": ERP_20cm}),
    },
    nature="limit",
    claims=[
        Inverse(d, d_20 * (P_th / ERP_20cm) ** (1 / x), on="[0.5, 20]"),
        Equivalent(60 / sqrt(f_GHz), where=[d.within("= 2")]),
    ],
    note="Pth has no rounding. Either end of a band can be the worse one.",
)

sar_exemption_ratio = Formula(
    "fcc.sar_exemption_ratio",
    "Ratio for the SAR-based exemption",
    source=CFR_1_1307.clause("(b)(3)(i)(B)"),
    inputs=[P, ERP, P_th],
    steps={P_max: greater(P, ERP), ratio: P_max / P_th},
    nature="law",
)

R_m, ERP_W = R.counted_in("m"), ERP.counted_in("W")
ERP_th = Symbol("ERP_th", "threshold", "W", "ERP threshold")

erp_exemption_threshold = Formula(
    "fcc.erp_exemption_threshold",
    "ERP-based exemption threshold",
    source=CFR_1_1307.clause("(b)(3)(i)(C), Table 1").cited(
        "MPE-based", "ERPth", "ERP threshold", "threshold ERP", "(3)(i)(C)", "option C"
    ),
    inputs=[MPE_FREQUENCIES, R_m],
    requires=[only_if(R_m >= SPEED_OF_LIGHT / (2 * pi * f), reason="the distance is less than λ/2π")],
    steps={
        ERP_th: bands(f, {
            "0.3-1.34":    1920 * R_m**2,
            "1.34-30":     3450 * R_m**2 / f**2,
            "30-300":      3.83 * R_m**2,
            "300-1500":    0.0128 * R_m**2 * f,
            "1500-100000": 19.2 * R_m**2,
        }),
    },
    nature="limit",
    claims=[Jumps(f, {1.34: "+0.071 %", 30: "-0.087 %", 300: "+0.26 %"})],
    note="Also called the MPE-based exemption.",
)

erp_exemption_ratio = Formula(
    "fcc.erp_exemption_ratio",
    "Ratio for the ERP-based exemption",
    source=CFR_1_1307.clause("(b)(3)(i)(C)"),
    inputs=[ERP_W, ERP_th],
    steps={ratio: ERP_W / ERP_th},
    nature="law",
)

# Several sources

one_milliwatt_sum = Total(
    "fcc.one_milliwatt_sum",
    "Several sources that together stay under 1 mW",
    CFR_1_1307.clause("(b)(3)(ii)(A)"),
    total,
    [one_milliwatt_ratio],
    relation="<",
)

least_antenna_spacing = Formula(
    "fcc.least_antenna_spacing",
    "Least spacing between sources of up to 1 mW each",
    source=CFR_1_1307.clause("(b)(3)(ii)(A)"),
    inputs=[],
    steps={Symbol("s_min", "least_spacing", "cm", "least distance between two radiators"): 2},
    nature="limit",
)

exemption_sum = Total(
    "fcc.exemption_sum",
    "Exemption of several sources",
    CFR_1_1307.clause("(b)(3)(ii)(B)", "quoted"),
    total,
    [sar_exemption_ratio, erp_exemption_ratio, mpe_ratio, exposure.sar_ratio],
    note="It has no term for the 1 mW exemption. An evaluation counts over the general-population limit.",
    alike=exposure.FIELD_RATIOS,
)

mpe_sum = Total(
    "fcc.mpe_sum",
    "Sum of MPE ratios",
    CFR_1_1310.clause("(e)(1)", "quoted"),
    total,
    [mpe_ratio],
    note="Each source is held against the limit at its own frequency.",
    alike=exposure.FIELD_RATIOS,
)
