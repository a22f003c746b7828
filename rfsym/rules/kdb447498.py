"""KDB 447498 D01 v06: SAR test exclusion and simultaneous transmission."""

from rfsym.core import (
    Equivalent,
    Formula,
    Jumps,
    Source,
    Stationary,
    Symbol,
    Total,
    bands,
    choice,
    constant,
    either,
    greater,
    labelled,
    log10,
    nearest,
    sqrt,
)
from rfsym.rules import exposure, fcc, physics
from rfsym.rules.authorities import FCC
from rfsym.rules.symbols import SAR, P, P_th, body, d, f, ratio, total

D01 = Source(
    "KDB 447498 D01 v06",
    "v06",
    "quoted",
    address="https://apps.fcc.gov/oetcf/kdb/forms/FTSSearchResultPage.cfm?id=20676&switch=P",
    in_force="still permitted on 2026-10-23; not to be mixed with D04 in one filing",
    authority=FCC,
    cited_as=("447498", "SAR test exclusion", "exclusion threshold", "numeric threshold"),
)

d_mm, f_GHz = d.counted_in("mm"), f.counted_in("GHz")
NEAREST = constant(5, "mm")  # a smaller distance is taken as this
NEAR = constant(50, "mm")  # step a) holds up to here
LOWEST = constant(100, "MHz")  # step a) holds from here

# 4.3.1: a single source

d_used = d_mm.written("d_used", "distance_used", "distance that the formulas take")

least_distance = Formula(
    "kdb447498.least_distance",
    "Distances under 5 mm are taken as 5 mm",
    source=D01.clause("4.3.1 a)"),
    inputs=[d_mm.within(">= 0")],
    steps={d_used: greater(d_mm, NEAREST)},
    nature="law",
)

N = Symbol("N", "limit", "1", "numeric threshold", role="exclusion_value_limit")
N_1G, N_10G = constant(3.0), constant(7.5)
NUMERIC_THRESHOLD = choice(body, {"head-body": labelled("1 g", N_1G), "limb": labelled("10 g", N_10G)})

exclusion_limit = Formula(
    "kdb447498.exclusion_limit",
    "Numeric threshold for SAR test exclusion",
    source=D01.clause("4.3.1 a)"),
    inputs=[body],
    steps={N: NUMERIC_THRESHOLD},
    nature="limit",
)

P_r = P.written("P_r", "rounded_power", "power to the nearest mW")
d_r = d_mm.written("d_r", "rounded_distance", "distance to the nearest mm")
X_0 = Symbol("X_0", "unrounded_value", "1", "exclusion value before its last rounding", role="exclusion_value")
X = Symbol("X", "exclusion_value", "1", "exclusion value")

exclusion_value = Formula(
    "kdb447498.exclusion_value",
    "SAR test exclusion value",
    source=D01.clause("4.3.1 a)"),
    inputs=[P, f_GHz.within("0.1-6"), d_mm.within("(0, 50]")],
    steps={
        P_r: nearest(P),
        d_r: greater(nearest(d_mm), NEAREST),
        X_0: P_r / d_r * sqrt(f_GHz),
        X: nearest(X_0, places=1),
    },
    note="Power and distance are rounded first, and the result to one decimal. Ties go up.",
)

exclusion_ratio = Formula(
    "kdb447498.exclusion_ratio",
    "Exclusion value over its numeric threshold",
    source=D01.clause("4.3.1 a)"),
    inputs=[X.within(">= 0"), N],
    steps={ratio: X / N},
    nature="law",
)

P_50 = Symbol("P_50", "threshold_at_50_mm", "mW", "power that step a) allows at 50 mm, at 100 MHz or above")
MHZ_PER_GHZ = constant(1000)
SLOPE_DIVISOR = constant(150)
STEP_A = labelled("step a)", N * greater(d_mm, NEAREST) / sqrt(f / MHZ_PER_GHZ))
BELOW_LOWEST = 1 + log10(LOWEST / f)

exclusion_threshold = Formula(
    "kdb447498.exclusion_threshold",
    "SAR test exclusion power threshold",
    source=D01.clause("4.3.1"),
    inputs=[fcc.SAR_FREQUENCIES, d_mm, body],
    requires=[either(f >= LOWEST, d_mm < constant(200, "mm"), reason="step c) ends at 200 mm")],
    steps={
        N: NUMERIC_THRESHOLD,
        P_50: N * NEAR / sqrt(greater(f, LOWEST) / MHZ_PER_GHZ),
        P_th: bands(f, {
            "< 100": bands(d_mm, {
                "<= 50": labelled("step c)2)", P_50 * BELOW_LOWEST / 2),
                "> 50":  labelled("step c)1)", (P_50 + (d_mm - NEAR) * LOWEST / SLOPE_DIVISOR) * BELOW_LOWEST),
            }),
            "100-1500": bands(d_mm, {
                "<= 50": STEP_A,
                "> 50":  labelled("step b)1)", P_50 + (d_mm - NEAR) * f / SLOPE_DIVISOR),
            }),
            "> 1500": bands(d_mm, {
                "<= 50": STEP_A,
                "> 50":  labelled("step b)2)", P_50 + (d_mm - NEAR) * 10),
            }),
        }),
    },
    nature="limit",
    claims=[
        Jumps(f, {100: "-80 % to +100 %"}, where=[d_mm.within("<= 50")]),
        Jumps(d_mm, {50: "+100 %"}, where=[f.within("< 100")]),
        # In step b)1) the first term falls with frequency and the second rises.
        Stationary(f, (N * NEAR * sqrt(MHZ_PER_GHZ) * SLOPE_DIVISOR / (2 * (d_mm - NEAR))) ** (constant(2) / 3)),
    ],
    note="Not rounded: in step a) the exclusion value decides. Step c)2) keeps the frequency factor, as filings do.",
)

exclusion_power_ratio = Formula(
    "kdb447498.exclusion_power_ratio",
    "Power over the exclusion threshold",
    source=D01.clause("4.3.1 b) and c)"),
    inputs=[P, P_th],
    steps={ratio: P / P_th},
    nature="law",
)

# 4.3.2: simultaneous transmission

x = Symbol("x", "divisor", "1", "divisor for 1 g or 10 g")
SAR_est = SAR.written("SAR_est", "sar", "estimated SAR")

estimated_sar = Formula(
    "kdb447498.estimated_sar",
    "Estimated SAR of an excluded source",
    source=D01.clause("4.3.2 b)", "unconfirmed"),
    inputs=[P, f_GHz.within("0.0001-6"), d_mm, body],
    steps={
        x: choice(body, {"head-body": 7.5, "limb": 18.75}),
        SAR_est: bands(d_mm, {
            "<= 50": P / greater(d_mm, NEAREST) * sqrt(f_GHz) / x,
            "> 50":  choice(body, {"head-body": 0.4, "limb": 1.0}),
        }),
    },
    claims=[
        # For 1 g the two sides meet at the power that step a) allows at 50 mm. For 10 g it takes 2.5 times that.
        Jumps(d_mm, {50: N_1G * NEAR / (P * sqrt(f_GHz))}, body="head-body"),
        Jumps(d_mm, {50: x * NEAR / (P * sqrt(f_GHz))}, body="limb"),
    ],
)

SAR_meas = SAR.written("SAR_meas", "measured_sar", "measured SAR")
P_tune = P.written("P_tune", "tune_up_power", "tune-up limit")
P_meas = P.written("P_meas", "measured_power", "power during the measurement")

reported_sar = Formula(
    "kdb447498.reported_sar",
    "Reported SAR: the measured SAR, scaled to the tune-up limit",
    source=D01,
    inputs=[SAR_meas, P_tune, P_meas],
    steps={SAR: SAR_meas * P_tune / P_meas},
    nature="law",
)

k_tune = Symbol("k_tune", "scaling_factor", "1", "scaling factor for the tune-up limit")
k_duty = k_tune.written("k_duty", "duty_scaling_factor", "scaling factor for the duty cycle")
D_meas = physics.D.written("D_meas", "measured_duty", "duty cycle during the measurement")

scaling_factor = Formula(
    "kdb447498.scaling_factor",
    "Factor that scales a measured SAR to the tune-up limit",
    source=D01,
    inputs=[P_tune, P_meas],
    steps={k_tune: P_tune / P_meas},
    nature="law",
)

scaled_sar = Formula(
    "kdb447498.scaled_sar",
    "Reported SAR, from the measured SAR and its scaling factor",
    source=D01,
    inputs=[SAR_meas, k_tune],
    steps={SAR: SAR_meas * k_tune},
    nature="law",
)

full_duty_sar = Formula(
    "kdb447498.full_duty_sar",
    "Reported SAR, scaled to the tune-up limit and to continuous transmission",
    source=D01.clause("", "unconfirmed"),
    inputs=[SAR_meas, k_tune, D_meas.within("(0, 1]")],
    steps={k_duty: 1 / D_meas, SAR: SAR_meas * k_tune * k_duty},
    nature="law",
    claims=[Equivalent(scaled_sar, where=[D_meas.within("= 1")])],
    note="Wi-Fi and Bluetooth are reported so, where the test mode pauses. No verdict rests on it.",
)

mixed_sum = Total(
    "kdb447498.mixed_sum",
    "Sum of SAR and MPE ratios",
    D01.clause("simultaneous transmission"),
    total,
    [exposure.sar_ratio, fcc.mpe_ratio],
    note="SAR is the highest measured or estimated value.",
    alike=exposure.FIELD_RATIOS,
)

R_12 = Symbol("R", "distance", "mm", "distance between the two SAR peaks", role="peak_separation")
COORDINATES = [Symbol(f"{axis}_{n}", f"{axis}{n}", "mm", f"{axis} of peak {n}") for n in "12" for axis in "xyz"]
x_1, y_1, z_1, x_2, y_2, z_2 = COORDINATES

peak_separation = Formula(
    "kdb447498.peak_separation",
    "Distance between two SAR peaks",
    source=D01.clause("4.3.2"),
    inputs=[coordinate.within("[-10000, 10000]") for coordinate in COORDINATES],
    steps={R_12: sqrt((x_1 - x_2) ** 2 + (y_1 - y_2) ** 2 + (z_1 - z_2) ** 2)},
    nature="law",
)

SAR_1, SAR_2 = SAR.written("SAR_1", "sar1", "SAR of one source"), SAR.written("SAR_2", "sar2", "SAR of the other")
SPLSR = Symbol("SPLSR", "splsr", "1", "SAR to peak location separation ratio")
SPLSR_r = SPLSR.written("SPLSR_r", "rounded_splsr", "SPLSR to two decimals")
SPLSR_limit = SPLSR.written("SPLSR_limit", "limit", "SPLSR limit")

splsr = Formula(
    "kdb447498.splsr",
    "SAR to peak location separation ratio",
    source=D01.clause("4.3.2"),
    inputs=[SAR_1, SAR_2, R_12],
    steps={SPLSR: (SAR_1 + SAR_2) ** 1.5 / R_12},
)

rounded_splsr = Formula(
    "kdb447498.rounded_splsr",
    "Rounding of SPLSR to two decimals",
    source=D01.clause("4.3.2", "unconfirmed"),
    inputs=[SPLSR],
    steps={SPLSR_r: nearest(SPLSR, places=2)},
)

splsr_limit = Formula(
    "kdb447498.splsr_limit",
    "SPLSR limit",
    source=D01.clause("4.3.2"),
    inputs=[body],
    steps={SPLSR_limit: choice(body, {"head-body": 0.04, "limb": constant("0.10")})},
    nature="limit",
)

splsr_ratio = Formula(
    "kdb447498.splsr_ratio",
    "SPLSR over its limit",
    source=D01.clause("4.3.2"),
    inputs=[SPLSR.within(">= 0"), SPLSR_limit],
    steps={ratio: SPLSR / SPLSR_limit},
    nature="law",
)

# Before v06

superseded_threshold = Formula(
    "kdb447498.superseded_threshold",
    "Superseded low-power threshold, 60/f",
    source=Source(
        "KDB 447498", "editions before v06", "quoted", superseded_by=D01.document, authority=FCC, cited_as=("60/f",)
    ),
    inputs=[f_GHz.within("(0, 6]")],
    steps={P_th: 60 / f_GHz},
    nature="limit",
    note="For checking old filings. No verdict rests on it.",
)
