"""KDB 447498 D04 v01: what the guidance adds to the exemptions of 47 CFR 1.1307(b)(3)."""

from dataclasses import replace

from rfsym.core import Formula, Total, greater
from rfsym.rules import exposure, fcc
from rfsym.rules.kdb447498 import D01, NEAREST, d_mm, d_used
from rfsym.rules.symbols import P_th, total

D04 = replace(
    D01, document="KDB 447498 D04", edition="v01", in_force="may be used from 2022-08-13", cited_as=("447498 D04",)
)

least_distance = Formula(
    "kdb447498_d04.least_distance",
    "Distances under 5 mm are taken as 5 mm",
    source=D04,
    inputs=[d_mm.within(">= 0")],
    steps={d_used: greater(d_mm, NEAREST)},
    nature="law",
    note="The rule itself stops at 0.5 cm.",
)

P_limb = P_th.written("P_th_limb", "limb_threshold", "threshold for 10 g extremity exposure")

limb_threshold = Formula(
    "kdb447498_d04.limb_threshold",
    "Factor on the SAR-based threshold for limbs",
    source=D04.clause("", "unconfirmed").only_for("extremity", "extremities", "limb"),
    inputs=[P_th],
    steps={P_limb: 2.5 * P_th},
    nature="limit",
)

total_exposure_ratio = Total(
    "kdb447498_d04.total_exposure_ratio",
    "Total exposure ratio of evaluated sources",
    D04.clause("", "unconfirmed"),
    total,
    [exposure.sar_ratio, fcc.mpe_ratio],
    alike=exposure.FIELD_RATIOS,
)
