"""Workers in Europe: Directive 2013/35/EU, from 3 kHz.

The Directive was not seen. These are the tables of the British law that implements it, which counts f in Hz where it is
in MHz here. Member states differ a little: Germany has 614, 61.4 and 137.3 V/m.
"""

from rfsym.core import Agrees, Formula, Jumps, Source, bands, choice
from rfsym.rules import icnirp1998
from rfsym.rules.authorities import ICNIRP, STIMULATION
from rfsym.rules.icnirp1998 import B_limit
from rfsym.rules.physics import MU_0
from rfsym.rules.symbols import E_limit, H_limit, S_limit, SAR_limit, body, f

DIRECTIVE = Source(
    "Directive 2013/35/EU",
    "as Great Britain's SI 2016/588 gives it",
    "quoted",
    address="https://eur-lex.europa.eu/eli/dir/2013/35/oj",
    authority=ICNIRP,
    cited_as=("2013/35", "2016/588", "action level"),
)
THERMAL = DIRECTIVE.clause("action levels for thermal effects")
NON_THERMAL = DIRECTIVE.clause("action levels for non-thermal effects")
LIMIT_VALUES = DIRECTIVE.clause("exposure limit values")

FREQUENCIES = f.within("0.1-300000")
STIMULATION_FREQUENCIES = f.within("0.003-10")
SAR_FREQUENCIES = f.within("0.1-6000")
FROM_FLUX_DENSITY = "The law gives the flux density B. This is the field strength that it stands for in air."

# Heating

e_field = Formula(
    "eu_workers.e_field",
    "Action level: electric field strength",
    source=THERMAL,
    inputs=[FREQUENCIES],
    steps={
        E_limit: bands(f, {
            "[0.1, 1)":       610,
            "[1, 10)":        610 / f,
            "[10, 400)":      61,
            "[400, 2000)":    3 * f**0.5,
            "[2000, 300000]": 140,
        }),
    },
    nature="limit",
    claims=[Jumps(f, {400: "-1.64 %", 2000: "+4.35 %"})],
)

FLUX_DENSITY = bands(f, {
    "[0.1, 10)":      2.0 / f,
    "[10, 400)":      0.2,
    "[400, 2000)":    0.01 * f**0.5,
    "[2000, 300000]": 0.45,
})
FLUX_DENSITY_JUMPS = Jumps(f, {2000: "+0.62 %"})
B_step = B_limit.written("B_limit", "flux_density_limit")

b_field = Formula(
    "eu_workers.b_field",
    "Action level: magnetic flux density",
    source=THERMAL,
    inputs=[FREQUENCIES],
    steps={B_limit: FLUX_DENSITY},
    nature="limit",
    claims=[FLUX_DENSITY_JUMPS],
)

h_field = Formula(
    "eu_workers.h_field",
    "Action level: magnetic field strength",
    source=THERMAL,
    inputs=[FREQUENCIES],
    steps={B_step: FLUX_DENSITY, H_limit: B_step / MU_0},
    nature="limit",
    claims=[FLUX_DENSITY_JUMPS, Agrees(b_field, via=H_limit * MU_0, within="0 %")],
    note=FROM_FLUX_DENSITY,
)

power_density = Formula(
    "eu_workers.power_density",
    "Action level and limit value: power density",
    source=THERMAL,
    inputs=[f.within("6000-300000")],
    steps={S_limit.counted_in("W/m²"): 50},
    nature="limit",
    note="Over 20 cm².",
)

averaging_time = Formula(
    "eu_workers.averaging_time",
    "Averaging time",
    source=THERMAL,
    inputs=icnirp1998.averaging_time.inputs,
    steps=dict(icnirp1998.averaging_time.steps),
    nature="limit",
    claims=icnirp1998.averaging_time.claims,
    note="It is that of ICNIRP 1998.",
)

sar_limit = Formula(
    "eu_workers.sar_limit",
    "Limit value: local SAR",
    source=LIMIT_VALUES,
    inputs=[SAR_FREQUENCIES, body],
    steps={SAR_limit: choice(body, {"head-body": 10, "limb": 20})},
    nature="limit",
    note="Over 10 g.",
)

whole_body_sar_limit = Formula(
    "eu_workers.whole_body_sar_limit",
    "Limit value: whole-body SAR",
    source=LIMIT_VALUES.only_for("whole body"),
    inputs=[SAR_FREQUENCIES],
    steps={SAR_limit: 0.4},
    nature="limit",
)

# Nerve stimulation

stimulation_e_field = Formula(
    "eu_workers.stimulation_e_field",
    "Low action level: electric field strength",
    source=NON_THERMAL.only_for(*STIMULATION),
    inputs=[STIMULATION_FREQUENCIES],
    steps={E_limit: 170},
    nature="limit",
)

high_stimulation_e_field = Formula(
    "eu_workers.high_stimulation_e_field",
    "High action level: electric field strength",
    source=NON_THERMAL.only_for("high action level", "high AL"),
    inputs=[STIMULATION_FREQUENCIES],
    steps={E_limit: 610},
    nature="limit",
    note="No verdict rests on it: the rule set takes the low action level.",
)

STIMULATION_FLUX_DENSITY = choice(body, {"head-body": 100, "limb": 300})

stimulation_b_field = Formula(
    "eu_workers.stimulation_b_field",
    "Action level for nerve stimulation: magnetic flux density",
    source=NON_THERMAL.only_for(*STIMULATION),
    inputs=[STIMULATION_FREQUENCIES, body],
    steps={B_limit: STIMULATION_FLUX_DENSITY},
    nature="limit",
    note="The low and the high action level are the same.",
)

stimulation_h_field = Formula(
    "eu_workers.stimulation_h_field",
    "Action level for nerve stimulation: magnetic field strength",
    source=NON_THERMAL.only_for(*STIMULATION),
    inputs=[STIMULATION_FREQUENCIES, body],
    steps={B_step: STIMULATION_FLUX_DENSITY, H_limit: B_step / MU_0},
    nature="limit",
    note=FROM_FLUX_DENSITY,
)
