"""RSS-102 Issue 5. Its reference levels are in `sc6`."""

from rfsym.core import Formula, Jumps, Source, Symbol, Total, bands, choice, constant, greater, grid, unconfirmed
from rfsym.rules import exposure
from rfsym.rules.authorities import ISED
from rfsym.rules.symbols import EIRP, SAR, P_th, SAR_limit, body, d, f, ratio, tier, total

ISSUE_5 = Source(
    "RSS-102 Issue 5",
    "2015-03-19, with Amendment 1 of 2021-02-02",
    "quoted",
    address="https://ised-isde.canada.ca/site/spectrum-management-telecommunications/en/official-publications/"
    "standards/radio-equipment-standards/licence-exempt-radio-apparatus-standards-list/"
    "rss-102-radio-frequency-rf-exposure-compliance-radiocommunication-apparatus-all-frequency-bands",
    in_force="accepted for new filings through 2024-12-14",
    superseded_by="RSS-102 Issue 6",
    authority=ISED,
    cited_as=("RSS-102 Issue 5",),
)

d_mm, EIRP_W = d.counted_in("mm"), EIRP.counted_in("W")
FREQUENCIES = f.within("0.003-300000")
SAR_FREQUENCIES = f.within("0.003-6000")
SAR_DISTANCES = d_mm.within("(0, 200]")

# 2.5.1: exemption from SAR evaluation

TABLE_1 = grid(
    f,
    d_mm,
    """
             5   10   15   20   25   30   35   40   45   50
     300    71  101  132  162  193  223  254  284  315  345
     450    52   70   88  106  123  141  159  177  195  213
     835    17   30   42   55   67   80   92  105  117  130
    1900     7   10   18   34   60   99  153  225  316  431
    2450     4    7   15   30   52   83  123  173  235  309
    3500     2    6   16   32   55   86  124  170  225  290
    5800     1    6   15   27   41   56   71   85   97  106
    """,
    unit="mW",
    doubt_between_rows="Linear interpolation between the frequencies of RSS-102 Issue 5, Table 1",
    doubt_beyond_rows="Use of the 5800 MHz row of RSS-102 Issue 5, Table 1, up to 6 GHz",
)

d_used = d_mm.written("d_used", "distance_used", "distance that the table takes")
FIRST_COLUMN = greater(d_mm, constant(str(TABLE_1.columns[0]), "mm"))

least_distance = Formula(
    "rss102_i5.least_distance",
    "Distances under 5 mm take the first column",
    source=ISSUE_5.clause("Table 1"),
    inputs=[d_mm.within(">= 0")],
    steps={d_used: FIRST_COLUMN},
    nature="law",
)

P_table = P_th.written("P_table", "table_value", "limit from the table")
k = Symbol("k", "factor", "1", "factor for limbs or controlled use")
FACTOR = choice(tier, {
    "general":      choice(body, {"head-body": 1, "limb": 2.5}),
    "occupational": unconfirmed(5, "The factor on RSS-102's SAR exemption limits for controlled use"),
})

sar_exemption_limit = Formula(
    "rss102_i5.sar_exemption_limit",
    "SAR exemption limit",
    source=ISSUE_5.clause("2.5.1, Table 1"),
    inputs=[SAR_FREQUENCIES, SAR_DISTANCES, body, tier],
    steps={P_table: TABLE_1, k: FACTOR, P_th: k * P_table},
    nature="limit",
    claims=[Jumps(d_mm, {TABLE_1.columns[1:]: "+9.2 % to +500 %"})],
    note="For the greater of conducted power and e.i.r.p. No combined factor is stated for controlled use on a limb.",
)

IMPLANT_LIMIT = constant(1)

implant_exemption_limit = Formula(
    "rss102_i5.implant_exemption_limit",
    "SAR exemption limit for medical implants",
    source=ISSUE_5.clause("2.5.1", "unconfirmed").only_for("implant"),
    inputs=[SAR_FREQUENCIES],
    steps={P_th: IMPLANT_LIMIT},
    nature="limit",
)

# 2.5.2: exemption from evaluation against the reference levels

EIRP_th = Symbol("EIRP_th", "threshold", "W", "e.i.r.p. exemption limit")
EIRP_LIMITS = bands(f, {
    "< 20":        1,
    "[20, 48)":    4.49 / f**0.5,
    "[48, 300)":   0.6,
    "[300, 6000)": constant("1.31e-2") * f**0.6834,
    ">= 6000":     5,
})
EIRP_JUMPS = Jumps(f, {20: "+0.40 %", 48: "-7.42 %", 300: "+7.64 %", 6000: "-0.07 %"})

eirp_exemption_limit = Formula(
    "rss102_i5.eirp_exemption_limit",
    "E.i.r.p. exemption limit",
    source=ISSUE_5.clause("2.5.2"),
    inputs=[FREQUENCIES],
    steps={EIRP_th: EIRP_LIMITS},
    nature="limit",
    claims=[EIRP_JUMPS],
    note="For separations of more than 20 cm. As recalled, and not confirmed, the first printing had 22.48/f^0.5.",
)

eirp_exemption_ratio = Formula(
    "rss102_i5.eirp_exemption_ratio",
    "Ratio for the e.i.r.p. exemption",
    source=ISSUE_5.clause("2.5.2"),
    inputs=[EIRP_W, EIRP_th],
    steps={ratio: EIRP_W / EIRP_th},
    nature="law",
)

# SAR limits

RECALLED_SAR = "RSS-102's SAR limit for limbs or for controlled use"
SAR_LIMITS = choice(tier, {
    "general":      choice(body, {"head-body": 1.6, "limb": unconfirmed(4, RECALLED_SAR)}),
    "occupational": unconfirmed(choice(body, {"head-body": 8, "limb": 20}), RECALLED_SAR),
})

sar_limit = Formula(
    "rss102_i5.sar_limit",
    "Limit of local SAR",
    source=ISSUE_5.clause("Tables 3 and 5"),
    inputs=[SAR_FREQUENCIES, body, tier],
    steps={SAR_limit: SAR_LIMITS},
    nature="limit",
    note="Over 1 g for head, neck and trunk; over 10 g for limbs.",
)

whole_body_sar_limit = Formula(
    "rss102_i5.whole_body_sar_limit",
    "Limit of whole-body SAR",
    source=ISSUE_5.clause("Tables 3 and 5", "unconfirmed").only_for("whole body"),
    inputs=[SAR_FREQUENCIES, tier],
    steps={SAR_limit: choice(tier, {"general": 0.08, "occupational": 0.4})},
    nature="limit",
)

# Simultaneous transmission

ratio_sum = Total(
    "rss102_i5.ratio_sum",
    "Sum of the ratios of sources that transmit together",
    ISSUE_5.clause("simultaneous transmission", "unconfirmed"),
    total,
    [exposure.power_ratio, eirp_exemption_ratio, exposure.power_density_ratio, exposure.sar_ratio],
    alike=exposure.FIELD_RATIOS,
)

NOTICE = Source("ISED Notice 2016-DRS001", superseded_by=ISSUE_5.superseded_by, authority=ISED)
r_exempt = ratio.written("r_exempt", "exemption_ratio", "power over its exemption limit")
SAR_est = SAR.written("SAR_est", "sar", "estimated SAR")

estimated_sar = Formula(
    "rss102_i5.estimated_sar",
    "Estimated 1 g SAR of an exempt source",
    source=NOTICE,
    inputs=[r_exempt.within("(0, 1]")],
    steps={SAR_est: r_exempt * constant(0.4, "W/kg")},
    nature="law",
)

estimated_sar_sum = Total(
    "rss102_i5.estimated_sar_sum",
    "Sum of estimated SAR",
    NOTICE,
    total,
    [exposure.sar_ratio],
    alike=[exposure.power_density_ratio, *exposure.FIELD_RATIOS],
)

stimulation_sum = Total(
    "rss102_i5.stimulation_sum",
    "Sum of the ratios for nerve stimulation",
    ISSUE_5.clause("simultaneous transmission", "unconfirmed"),
    total,
    [exposure.stimulation_ratio],
    alike=[exposure.magnetic_stimulation_ratio],
)
