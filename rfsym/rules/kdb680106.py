"""KDB 680106 D01: the limits for wireless power transfer under 300 kHz, where 47 CFR 1.1310 has none for fields."""

from rfsym.core import Formula, Source, Total
from rfsym.rules import exposure
from rfsym.rules.authorities import FCC
from rfsym.rules.symbols import E_limit, H_limit, f, total

KDB_680106 = Source("KDB 680106 D01", "v04", "quoted", authority=FCC).cited("680106", "wireless power")

FREQUENCIES = f.within("0.1-0.3")
# The guidance names no lower end. This is that of the other rules for nerve stimulation.
STIMULATION_FREQUENCIES = f.within("[0.003, 0.1)")

e_field = Formula(
    "kdb680106.e_field",
    "Limit from 100 to 300 kHz: electric field strength",
    source=KDB_680106,
    inputs=[FREQUENCIES],
    steps={E_limit: 614},
    nature="limit",
)

h_field = Formula(
    "kdb680106.h_field",
    "Limit from 100 to 300 kHz: magnetic field strength",
    source=KDB_680106,
    inputs=[FREQUENCIES],
    steps={H_limit: 1.63},
    nature="limit",
)

stimulation_e_field = Formula(
    "kdb680106.stimulation_e_field",
    "Limit under 100 kHz: electric field strength",
    source=KDB_680106,
    inputs=[STIMULATION_FREQUENCIES],
    steps={E_limit: 83},
    nature="limit",
)

stimulation_h_field = Formula(
    "kdb680106.stimulation_h_field",
    "Limit under 100 kHz: magnetic field strength",
    source=KDB_680106,
    inputs=[STIMULATION_FREQUENCIES],
    steps={H_limit: 90},
    nature="limit",
)

stimulation_sum = Total(
    "kdb680106.stimulation_sum",
    "Sum of the ratios for nerve stimulation",
    KDB_680106.clause("", "unconfirmed"),
    total,
    [exposure.stimulation_ratio],
    alike=[exposure.magnetic_stimulation_ratio],
)
