"""The exposure ratios that several regulations form in the same way."""

from rfsym.core import Formula, Source, greater
from rfsym.rules.authorities import STIMULATION
from rfsym.rules.symbols import EIRP, SAR, E, E_limit, H, H_limit, P, P_max, P_th, S, S_limit, SAR_limit, f, ratio

RATIOS = Source("Definition of the exposure ratio", evidence="quoted")

# Below these the limits guard against nerve stimulation alone, so nothing is averaged over time.
HEATING_FREQUENCIES = f.within(">= 0.1")
# Where one measured quantity stands for the others. Lower down, the rules limit E and H apart.
DENSITY_ALONE = f.within("> 30")
ONE_FIELD_ALONE = f.within("> 300")

S_SI, S_limit_SI = S.counted_in("W/m²"), S_limit.counted_in("W/m²")

power_ratio = Formula(
    "exposure.power_ratio",
    "The greater of conducted power and EIRP, over its threshold",
    source=RATIOS,
    inputs=[P, EIRP, P_th],
    steps={P_max: greater(P, EIRP), ratio: P_max / P_th},
    nature="law",
)

power_density_ratio = Formula(
    "exposure.power_density_ratio",
    "Power density over its limit",
    source=RATIOS,
    inputs=[S_SI, S_limit_SI],
    steps={ratio: S_SI / S_limit_SI},
    nature="law",
)

e_field_ratio = Formula(
    "exposure.e_field_ratio",
    "Electric field over its limit, squared",
    source=RATIOS,
    inputs=[E, E_limit],
    steps={ratio: (E / E_limit) ** 2},
    nature="law",
    note="Heating goes with power, so the ratio of fields is squared.",
)

h_field_ratio = Formula(
    "exposure.h_field_ratio",
    "Magnetic field over its limit, squared",
    source=RATIOS,
    inputs=[H, H_limit],
    steps={ratio: (H / H_limit) ** 2},
    nature="law",
    note="Heating goes with power, so the ratio of fields is squared.",
)

stimulation_ratio = Formula(
    "exposure.stimulation_ratio",
    "Electric field over its limit for nerve stimulation",
    source=RATIOS.only_for(*STIMULATION),
    inputs=[E, E_limit],
    steps={ratio: E / E_limit},
    nature="law",
    note="Stimulation goes with the field itself, so the ratio is neither squared nor averaged over time.",
)

magnetic_stimulation_ratio = Formula(
    "exposure.magnetic_stimulation_ratio",
    "Magnetic field over its limit for nerve stimulation",
    source=RATIOS.only_for(*STIMULATION),
    inputs=[H, H_limit],
    steps={ratio: H / H_limit},
    nature="law",
    note=stimulation_ratio.note,
)

FIELD_RATIOS = (e_field_ratio, h_field_ratio)

sar_ratio = Formula(
    "exposure.sar_ratio",
    "SAR over its limit",
    source=RATIOS,
    inputs=[SAR, SAR_limit],
    steps={ratio: SAR / SAR_limit},
    nature="law",
)
