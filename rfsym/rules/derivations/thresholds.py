"""Where the regulators' exemption thresholds come from, and what follows from them."""

from rfsym.core import pi, sqrt
from rfsym.core.derivation import (
    ChangeUnits,
    Compare,
    Derivation,
    Put,
    SolveFor,
    Start,
    Substitute,
    Tabulate,
    unknown,
)
from rfsym.rules import fcc, kdb447498, oet65, physics, rss102_i5, rss102_i6, sc6
from rfsym.rules.derivations.radiated_power import TO_DIPOLE_GAIN, dipole, k_1
from rfsym.rules.fcc import ERP_20cm, ERP_th, x
from rfsym.rules.kdb447498 import X_0, N, P_r, d_mm, d_r
from rfsym.rules.rss102_i5 import EIRP_th
from rfsym.rules.symbols import EIRP, ERP, P, P_max, P_th, R, S, S_limit, body, d, f, tier

k = unknown("k")

erp_thresholds = Derivation(
    "fcc.erp_thresholds_from_mpe",
    "The ERP thresholds from the MPE limits",
    summary="Each row of the FCC's table of ERP thresholds is the ERP that just reaches the general-population limit "
    "at a distance $R$, if the ground reflects the whole wave. The rule applies the table only from a distance of "
    "λ/2π. An assessment uses the published constants, not the exact ones.",
    moves=[
        *TO_DIPOLE_GAIN,
        reflected := Start(
            "A full reflection doubles the field, and so makes the power density four times as great.",
            oet65.full_reflection,
        ),
        in_erp := Substitute("State that in terms of the ERP.", reflected, dipole),
        solved := SolveFor("This ERP gives a power density $S$.", in_erp, ERP, gives=pi * S * R**2 / k_1),
        at_limit := Put("The threshold is the ERP that reaches the limit.", solved, {ERP: ERP_th, S: S_limit}),
        in_watts := ChangeUnits(
            "The table counts the ERP in W and the distance in m.",
            at_limit,
            {ERP_th: "W", R: "m"},
            gives=k * S_limit * R**2,
        ),
        Tabulate(
            "Put in each row of the limits.",
            in_watts,
            fcc.mpe_power_density,
            fcc.erp_exemption_threshold,
            where={tier: "general"},
        ),
    ],
    explains=[fcc.erp_exemption_threshold],
    far_field=True,
)

eirp_limits = Derivation(
    "rss102_i5.eirp_limits_from_sc6",
    "The RSS-102 e.i.r.p. limits from Safety Code 6",
    summary="From 10 MHz to 150 GHz, each exemption limit of RSS-102 is the e.i.r.p. that just reaches the public "
    "reference level of Safety Code 6 at 20 cm, rounded down. Issues 5 and 6 have the same limits. Below 10 MHz "
    "there is no level for power density. Above 150 GHz the level rises, and the exemption limit does not follow it.",
    moves=[
        spread := Start("The radiated power spreads over a sphere of radius $R$.", physics.power_density_from_eirp),
        in_si := ChangeUnits(
            "Safety Code 6 counts in W/m². The factors of the units cancel.",
            spread,
            {S: "W/m²", EIRP: "W", R: "m"},
            gives=EIRP / (4 * pi * R**2),
        ),
        solved := SolveFor("This e.i.r.p. gives a power density $S$.", in_si, EIRP, gives=4 * pi * R**2 * S),
        at_20_cm := Put(
            "The exemption limit is the e.i.r.p. that reaches the reference level at 20 cm.",
            solved,
            {EIRP: EIRP_th, S: S_limit, R: "20 cm"},
            gives=k * S_limit,
        ),
        Tabulate(
            "Put in each row of the reference levels. The middle row is published to one figure, "
            "which is why the limit jumps at both its ends.",
            at_20_cm,
            sc6.power_density,
            rss102_i5.eirp_exemption_limit,
            where={tier: "general", f: "10-150000"},
            direction="down",
        ),
    ],
    explains=[rss102_i5.eirp_exemption_limit, rss102_i6.eirp_exemption_limit],
    far_field=True,
)

sar_threshold = Derivation(
    "fcc.sar_threshold_by_distance",
    "The SAR-based threshold at 2 cm, and the least distance for a power",
    summary="Up to 20 cm the threshold is a power law in the distance, which passes through a simple value at 2 cm. "
    "Turned round, the law gives the least distance at which a source is exempt. The rule stops at 0.5 cm, and "
    "by this route a power above $ERP_20cm$ is exempt at no distance. The factor for limbs is left out here.",
    moves=[
        law := Start("Up to 20 cm, the threshold is this.", fcc.sar_exemption_threshold, where={d: "<= 20"}),
        exponent := Start("Its exponent depends on the frequency.", fcc.sar_exemption_threshold, step=x),
        Start(
            "Below 1.5 GHz, the threshold at 20 cm rises with the frequency.",
            fcc.sar_exemption_threshold,
            step=ERP_20cm,
            where={fcc.f_GHz: "< 1.5"},
        ),
        Start("From there on it is flat.", fcc.sar_exemption_threshold, step=ERP_20cm, where={fcc.f_GHz: ">= 1.5"}),
        tenth := Put("At 2 cm, the base of the power is one tenth.", law, {d: "2 cm"}, gives=ERP_20cm * 10**-x),
        at_2_cm := Substitute(
            "The power of ten undoes the logarithm, and $ERP_20cm$ cancels, whichever row it comes from.",
            tenth,
            exponent,
            gives=k / sqrt(f),
        ),
        inverse := SolveFor(
            "The exponent is positive at every frequency, so the threshold rises with the distance, "
            "and each threshold belongs to one distance.",
            law,
            d,
            gives=20 * (P_th / ERP_20cm) ** (1 / x),
        ),
        least := Put(
            "A source is exempt from the distance at which the threshold reaches $P_max$, "
            "the greater of its time-averaged power and its ERP.",
            inverse,
            {P_th: P_max},
        ),
    ],
    results=[at_2_cm, least, exponent],
    explains=[fcc.sar_exemption_threshold],
)

STEP_A_DISTANCES = "5-50"  # mm

exclusion_threshold = Derivation(
    "kdb447498.threshold_from_value",
    "The KDB's power threshold from its exclusion value, and the SAR there",
    summary="Step a) of KDB 447498 D01 holds an exclusion value against a numeric threshold. The same test can be put "
    "as a power threshold, at which the estimated SAR is the same at every frequency and distance. "
    "The KDB rounds the power, the distance and the value, so near the threshold it is the value that decides.",
    moves=[
        value := Start(
            "The exclusion value, before its last rounding, is this.",
            kdb447498.exclusion_value,
            step=X_0,
            where={d_mm: STEP_A_DISTANCES},
        ),
        at_limit := Put(
            "Leave out the rounding of power and distance. At the threshold power, the value is the numeric threshold.",
            value,
            {X_0: N, P_r: P_th, d_r: d},
        ),
        threshold := SolveFor("That gives the threshold power.", at_limit, P_th, gives=N * d / sqrt(f)),
        in_mhz := ChangeUnits("Count the frequency in MHz.", threshold, {f: "MHz"}),
        stated := Start(
            "The threshold of step a) is this.",
            kdb447498.exclusion_threshold,
            where={d_mm: STEP_A_DISTANCES, f: ">= 100"},
        ),
        Compare("That is the formula derived.", in_mhz, stated),
        estimate := Start(
            "For simultaneous transmission, the KDB estimates the SAR of an excluded source.",
            kdb447498.estimated_sar,
            where={d_mm: STEP_A_DISTANCES},
            writing={P: P_th},
        ),
        cancelled := Substitute(
            "At the threshold power, distance and frequency cancel.", estimate, threshold, gives=N / kdb447498.x
        ),
        numeric := Start(
            "For head and body, over 1 g, the numeric threshold is this.",
            kdb447498.exclusion_limit,
            where={body: "head-body"},
        ),
        divisor := Start(
            "The divisor for 1 g is this.", kdb447498.estimated_sar, step=kdb447498.x, where={body: "head-body"}
        ),
        one_gram := Substitute(
            "This is the SAR, in W/kg, that the threshold stands for.", cancelled, (numeric, divisor), gives=k
        ),
    ],
    results=[threshold, one_gram],
    explains=[kdb447498.exclusion_threshold, kdb447498.exclusion_value, kdb447498.estimated_sar],
)
