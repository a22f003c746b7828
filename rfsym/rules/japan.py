"""Japan's limits. No verdict rests on them: the rules for sums, the methods and the exemptions were not seen."""

from rfsym.core import Agrees, Formula, Jumps, Source, bands, choice
from rfsym.rules import physics
from rfsym.rules.authorities import JAPAN, STIMULATION
from rfsym.rules.icnirp1998 import B_limit
from rfsym.rules.symbols import E_limit, H_limit, S_limit, SAR_limit, body, f

ENFORCEMENT = Source(
    "Radio Act Enforcement Regulations",
    "e-Gov's text of 2026",
    "rule-text",
    "Appended Table 2-3-3",
    in_force="in force in 2026",
    authority=JAPAN,
)
EQUIPMENT = Source(
    "Radio Equipment Regulations",
    "e-Gov's text of 2026",
    "rule-text",
    "Article 14-2",
    in_force="in force in 2026",
    authority=JAPAN,
)
SECOND_TABLE = ENFORCEMENT.only_for(*STIMULATION)

FREQUENCIES = f.within("(0.1, 300000]")
STIMULATION_FREQUENCIES = f.within("(0.01, 10]")
WHERE = "It holds where people gather or pass. Moving stations, and those of 20 mW mean power or less, are exempt."
AVERAGED = f"{WHERE} That it is an average over 6 minutes is not confirmed."
INSTANTANEOUS = f"{WHERE} That it holds at every instant is not confirmed."

# Fields

power_density = Formula(
    "japan.power_density",
    "Reference level: power density",
    source=ENFORCEMENT,
    inputs=[f.within("(30, 300000]")],
    steps={
        S_limit: bands(f, {
            "(30, 300]":      0.2,
            "(300, 1500]":    f / 1500,
            "(1500, 300000]": 1,
        }),
    },
    nature="limit",
    note=AVERAGED,
)

e_field = Formula(
    "japan.e_field",
    "Reference level: electric field strength",
    source=ENFORCEMENT,
    inputs=[FREQUENCIES],
    steps={
        E_limit: bands(f, {
            "(0.1, 3]":       275,
            "(3, 30]":        824 / f,
            "(30, 300]":      27.5,
            "(300, 1500]":    1.585 * f**0.5,
            "(1500, 300000]": 61.4,
        }),
    },
    nature="limit",
    claims=[
        Jumps(f, {3: "-0.12 %", 30: "+0.12 %", 300: "-0.17 %", 1500: "+0.02 %"}),
        Agrees(power_density, via=physics.power_density_from_field, within="0.3 %"),
    ],
    note=AVERAGED,
)

h_field = Formula(
    "japan.h_field",
    "Reference level: magnetic field strength",
    source=ENFORCEMENT,
    inputs=[FREQUENCIES],
    steps={
        H_limit: bands(f, {
            "(0.1, 30]":      2.18 / f,
            "(30, 300]":      0.0728,
            "(300, 1500]":    f**0.5 / 237.8,
            "(1500, 300000]": 0.163,
        }),
    },
    nature="limit",
    claims=[
        Jumps(f, {30: "+0.18 %", 300: "+0.05 %", 1500: "+0.08 %"}),
        Agrees(power_density, via=physics.power_density_from_h_field, within="0.2 %"),
    ],
    note=AVERAGED,
)

stimulation_e_field = Formula(
    "japan.stimulation_e_field",
    "Reference level up to 10 MHz: electric field strength",
    source=SECOND_TABLE,
    inputs=[STIMULATION_FREQUENCIES],
    steps={E_limit: 83},
    nature="limit",
    note=INSTANTANEOUS,
)

stimulation_h_field = Formula(
    "japan.stimulation_h_field",
    "Reference level up to 10 MHz: magnetic field strength",
    source=SECOND_TABLE,
    inputs=[STIMULATION_FREQUENCIES],
    steps={H_limit: 21},
    nature="limit",
    note=INSTANTANEOUS,
)

stimulation_b_field = Formula(
    "japan.stimulation_b_field",
    "Reference level up to 10 MHz: magnetic flux density",
    source=SECOND_TABLE,
    inputs=[STIMULATION_FREQUENCIES],
    steps={B_limit: 27},
    nature="limit",
    note=INSTANTANEOUS,
)

# Within 20 cm of the body, for the classes of station that the article lists

sar_limit = Formula(
    "japan.sar_limit",
    "Local SAR limit",
    source=EQUIPMENT,
    inputs=[f.within("0.1-6000"), body],
    steps={SAR_limit: choice(body, {"head-body": 2, "limb": 4})},
    nature="limit",
    note="Over 10 g and 6 minutes. It does not cover the hands.",
)

local_power_density = Formula(
    "japan.local_power_density",
    "Local power density limit",
    source=EQUIPMENT.only_for("14-2", "local", "incident power density"),
    inputs=[f.within("(6000, 300000]")],
    steps={S_limit: 2},
    nature="limit",
    note="Incident power density over 6 minutes and 4 cm², or 1 cm² above 30 GHz. Up to 10 GHz the absorbed power "
    "density may stand for it. It does not cover the hands, nor above 30 GHz the side of the head.",
)
