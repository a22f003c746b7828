"""RSS-102 Issue 6. Its text has not been seen, so every figure here is unconfirmed.

What it carries over from Issue 5 is imported from there. Table 12, for absorbed power density, is left out: neither
its cells nor its rule of interpolation are known well enough for a verdict.
"""

from rfsym.core import Equivalent, Formula, Jumps, Source, Symbol, Total, constant, grid, lesser
from rfsym.rules import exposure
from rfsym.rules.authorities import ISED
from rfsym.rules.rss102_i5 import (
    EIRP_JUMPS,
    EIRP_LIMITS,
    EIRP_W,
    FACTOR,
    FIRST_COLUMN,
    FREQUENCIES,
    IMPLANT_LIMIT,
    SAR_DISTANCES,
    SAR_FREQUENCIES,
    SAR_LIMITS,
    EIRP_th,
    P_table,
    SAR_est,
    d_mm,
    d_used,
    k,
    r_exempt,
)
from rfsym.rules.sc6 import STIMULATION_FREQUENCIES
from rfsym.rules.symbols import P_th, SAR_limit, body, f, ratio, tier, total

ISSUE_6 = Source(
    "RSS-102 Issue 6",
    "2023-12-15",
    "unconfirmed",
    address="https://ised-isde.canada.ca/site/spectrum-management-telecommunications/en/node/280",
    in_force="the only issue accepted from 2024-12-15",
    authority=ISED,
    cited_as=("RSS-102 Issue 6",),
)

# 6.2: exemption from the evaluation of nerve stimulation

x = d_mm.written("x", meaning="distance from the coil to the tissue")
n = Symbol("n", "coil_turns", "1", "turns of the coil")
current = Symbol("I_rms", "coil_current", "A", "rms current in the coil")
size = Symbol("D_coil", "coil_size", "mm", "outer dimension of the circular or square coil")
nI = Symbol("nI", "ampere_turns", "A", "ampere-turns")
nI_max = nI.written("nI_max", "limit", "greatest ampere-turns")

coil_exemption_limit = Formula(
    "rss102_i6.coil_exemption_limit",
    "Nerve-stimulation exemption limit for a coil",
    source=ISSUE_6.clause("6.2"),
    inputs=[x.within("0.15-50")],
    steps={nI_max: 24 / (7.827 / (x + 0.2786) ** 0.1557 - 3.953)},
    nature="limit",
    note="For inductively coupled systems. Table 10 is this formula rounded down. SAR needs its own exemption.",
)

FURTHEST = constant(str(coil_exemption_limit.input("distance").interval.high), "mm")

coil_distance = Formula(
    "rss102_i6.coil_distance",
    "A coil beyond 50 mm is taken at 50 mm",
    source=ISSUE_6.clause("6.2"),
    inputs=[x.within(">= 0")],
    steps={x.written("x_used", "distance_used", "distance that the formula takes"): lesser(x, FURTHEST)},
    nature="law",
    note="The formula ends there, and the field of a coil only falls with distance.",
)

coil_exemption_ratio = Formula(
    "rss102_i6.coil_exemption_ratio",
    "Ratio for the nerve-stimulation exemption",
    source=ISSUE_6.clause("6.2"),
    inputs=[n, current, size.within("(0, 100]"), STIMULATION_FREQUENCIES, nI_max],
    steps={nI: n * current, ratio: nI / nI_max},
    nature="law",
)

stimulation_sum = Total(
    "rss102_i6.stimulation_sum",
    "Total exposure ratio for nerve stimulation",
    ISSUE_6.clause("8"),
    total,
    [coil_exemption_ratio],
    note="The ratios are not squared, and are never added to the thermal sum.",
    alike=[exposure.stimulation_ratio, exposure.magnetic_stimulation_ratio],
)

# 6.3: exemption from SAR evaluation

TABLE_11 = grid(
    f,
    d_mm,
    """
             5   10   15   20   25   30   35   40   45   50
     300    45  116  139  163  189  216  246  280  319  362
     450    32   71   87  104  124  147  175  208  248  296
     835    21   32   41   54   72   96  129  172  228  298
    1900     6   10   18   33   57   92  138  194  257  323
    2450     3    7   16   32   56   89  128  170  209  245
    3500     2    6   15   29   50   72   94  114  134  158
    5800     1    5   13   23   32   41   54   74  102  128
    """,
    unit="mW",
    doubt_beyond_rows="Use of the 5800 MHz row of RSS-102 Issue 6, Table 11, up to 6 GHz",
)

least_distance = Formula(
    "rss102_i6.least_distance",
    "Distances under 5 mm take the first column",
    source=ISSUE_6.clause("Table 11"),
    inputs=[d_mm.within(">= 0")],
    steps={d_used: FIRST_COLUMN},
    nature="law",
)

sar_exemption_limit = Formula(
    "rss102_i6.sar_exemption_limit",
    "SAR exemption limit",
    source=ISSUE_6.clause("6.3, Table 11"),
    inputs=[SAR_FREQUENCIES, SAR_DISTANCES, body, tier],
    steps={P_table: TABLE_11, k: FACTOR, P_th: k * P_table},
    nature="limit",
    claims=[Jumps(d_mm, {TABLE_11.columns[1:]: "+13.5 % to +400 %"})],
    note="For the greater of conducted power and e.i.r.p., with the column of the next smaller distance.",
)

interpolated_sar_exemption_limit = Formula(
    "rss102_i6.interpolated_sar_exemption_limit",
    "SAR exemption limit, interpolated in distance",
    source=ISSUE_6.clause("6.3, Table 11"),
    inputs=[SAR_FREQUENCIES, SAR_DISTANCES, body, tier],
    steps={P_table: TABLE_11.interpolating_columns(), k: FACTOR, P_th: k * P_table},
    nature="limit",
    claims=[Equivalent(sar_exemption_limit, where=[d_mm.within(">= 50")])],
)

implant_exemption_limit = Formula(
    "rss102_i6.implant_exemption_limit",
    "Exemption limit for medical implants",
    source=ISSUE_6.clause("6.3").only_for("implant"),
    inputs=[FREQUENCIES],
    steps={P_th: IMPLANT_LIMIT},
    nature="limit",
)

sar_limit = Formula(
    "rss102_i6.sar_limit",
    "Limit of local SAR",
    source=ISSUE_6,
    inputs=[SAR_FREQUENCIES, body, tier],
    steps={SAR_limit: SAR_LIMITS},
    nature="limit",
    note="Over 1 g for head, neck and trunk; over 10 g for limbs.",
)

# 6.5 and 6.6: exemptions from the evaluation of power density

one_milliwatt_limit = Formula(
    "rss102_i6.one_milliwatt_limit",
    "1 mW exemption limit from 6 to 30 GHz",
    source=ISSUE_6.clause("6.5").only_for("1 mW"),
    inputs=[f.counted_in("GHz").within("6-30")],
    steps={P_th: 1},
    nature="limit",
    note="For the greater of conducted power and e.i.r.p. The whole 99 % bandwidth must lie in the range.",
)

eirp_exemption_limit = Formula(
    "rss102_i6.eirp_exemption_limit",
    "E.i.r.p. exemption limit",
    source=ISSUE_6.clause("6.6"),
    inputs=[FREQUENCIES],
    steps={EIRP_th: EIRP_LIMITS},
    nature="limit",
    claims=[EIRP_JUMPS],
    note="For separations of more than 20 cm.",
)

eirp_exemption_ratio = Formula(
    "rss102_i6.eirp_exemption_ratio",
    "Ratio for the e.i.r.p. exemption",
    source=ISSUE_6.clause("6.6"),
    inputs=[EIRP_W, EIRP_th],
    steps={ratio: EIRP_W / EIRP_th},
    nature="law",
)

# 7.1.8 and 8: simultaneous transmission

ratio_sum = Total(
    "rss102_i6.ratio_sum",
    "Sum of the ratios of sources that transmit together",
    ISSUE_6.clause("8"),
    total,
    [exposure.power_ratio, eirp_exemption_ratio, exposure.power_density_ratio, exposure.sar_ratio],
    alike=exposure.FIELD_RATIOS,
)

estimated_sar = Formula(
    "rss102_i6.estimated_sar",
    "Estimated SAR of an exempt source",
    source=ISSUE_6.clause("7.1.8"),
    inputs=[r_exempt.within("(0, 1]"), SAR_limit],
    steps={SAR_est: r_exempt * 0.25 * SAR_limit},
    nature="law",
)

one_milliwatt_term = Formula(
    "rss102_i6.one_milliwatt_term",
    "Exposure ratio of a source with the 1 mW exemption",
    source=ISSUE_6.clause("8"),
    inputs=[r_exempt.within("(0, 1]")],
    steps={ratio: constant(0.1) * r_exempt},
    nature="law",
)

total_exposure_ratio = Total(
    "rss102_i6.total_exposure_ratio",
    "Total exposure ratio",
    ISSUE_6.clause("8"),
    total,
    [exposure.sar_ratio, one_milliwatt_term],
    note="Exempt sources count by their estimates.",
    alike=[exposure.power_density_ratio, *exposure.FIELD_RATIOS],
)
