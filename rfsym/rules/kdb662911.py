"""KDB 662911 D01: the directional gain of several antennas. It multiplies the total power of all chains."""

from rfsym.core import Equivalent, Formula, Source, Symbol, Total, either, lesser, log10, only_if
from rfsym.rules.symbols import G_dBi

KDB_662911 = Source(
    "KDB 662911 D01",
    "v02r01",
    "quoted",
    address="https://apps.fcc.gov/oetcf/kdb/forms/FTSSearchResultPage.cfm?id=49466&switch=P",
)

N = Symbol("N", "antennas", "1", "number of antennas")
N_ss = Symbol("N_ss", "streams", "1", "number of spatial streams")
G_dir = G_dBi.written("G_dir", "directional_gain", "directional gain")
term = Symbol("g", "term", "1", "one antenna's term")
term_sum = Symbol("g_sum", "total", "1", "sum of the antennas' terms")

field_term = Formula(
    "kdb662911.field_term",
    "One antenna's field gain",
    source=KDB_662911,
    inputs=[G_dBi],
    steps={term: 10 ** (G_dBi / 20)},
)

field_sum = Total("kdb662911.field_sum", "Sum of the field gains", KDB_662911, term_sum, [field_term], relation="")

correlated_gain = Formula(
    "kdb662911.correlated_gain",
    "Directional gain with correlated signals",
    source=KDB_662911,
    inputs=[term_sum, N.within(">= 1")],
    steps={G_dir: 10 * log10(term_sum**2 / N)},
    note="The total is the sum of the field gains, kdb662911.field_sum.",
)

power_term = Formula(
    "kdb662911.power_term",
    "One antenna's power gain",
    source=KDB_662911,
    inputs=[G_dBi],
    steps={term: 10 ** (G_dBi / 10)},
)

power_sum = Total("kdb662911.power_sum", "Sum of the power gains", KDB_662911, term_sum, [power_term], relation="")

uncorrelated_gain = Formula(
    "kdb662911.uncorrelated_gain",
    "Directional gain with fully uncorrelated signals",
    source=KDB_662911,
    inputs=[term_sum, N.within(">= 1")],
    steps={G_dir: 10 * log10(term_sum / N)},
    note="The total is the sum of the power gains, kdb662911.power_sum.",
)

array_gain = Formula(
    "kdb662911.array_gain",
    "Directional gain of equal antennas with correlated signals",
    source=KDB_662911,
    inputs=[G_dBi, N.within(">= 1")],
    steps={G_dir: G_dBi + 10 * log10(N)},
    claims=[Equivalent(correlated_gain, given={"total": N * 10 ** (G_dBi / 20)})],
)

multiplexing_gain = Formula(
    "kdb662911.multiplexing_gain",
    "Directional gain of equal antennas with spatial multiplexing",
    source=KDB_662911,
    inputs=[G_dBi, N.within(">= 1"), N_ss.within(">= 1")],
    requires=[only_if(N_ss <= N, reason="there are more streams than antennas")],
    steps={G_dir: G_dBi + 10 * log10(N / N_ss)},
    claims=[Equivalent(array_gain, where=[N_ss.within("= 1")])],
    note="It is also the gain for spectral density with cyclic delay diversity, though that is not confirmed.",
)

# Cyclic delay diversity (CDD) in 802.11: the gain for power

B = Symbol("B", "bandwidth", "MHz", "width of the channel")

cdd_gain = Formula(
    "kdb662911.cdd_gain",
    "Directional gain with cyclic delay diversity, for up to 4 antennas or a wide channel",
    source=KDB_662911,
    inputs=[G_dBi, N.within(">= 1"), B],
    requires=[either(N <= 4, B >= 40, reason="more antennas in a narrow channel have an array gain")],
    steps={G_dir: G_dBi},
)

narrow_cdd_gain = Formula(
    "kdb662911.narrow_cdd_gain",
    "Directional gain with cyclic delay diversity, for 5 antennas or more in 20 MHz",
    source=KDB_662911.clause("", "unconfirmed"),
    inputs=[G_dBi, N.within(">= 5"), N_ss.within(">= 1")],
    requires=[only_if(N_ss <= N, reason="there are more streams than antennas")],
    steps={G_dir: G_dBi + lesser(5 * log10(N / N_ss), 3)},
)
