"""EN 62311: the field regions. It has no limits of its own, and its far-field formulas are in `physics`."""

from rfsym.core import Formula, Source, Symbol
from rfsym.rules.symbols import wavelength

EN_62311 = Source("EN 62311", evidence="unconfirmed")

D = Symbol("D", "diameter", "m", "largest dimension of the antenna")

reactive_near_field = Formula(
    "en62311.reactive_near_field",
    "Extent of the reactive near field",
    source=EN_62311,
    inputs=[wavelength],
    steps={Symbol("r_nf", "near_field_extent", "m", "extent of the reactive near field"): wavelength / 4},
    nature="law",
    note="Inside it the far-field formulas are not valid.",
)

far_field_distance = Formula(
    "en62311.far_field_distance",
    "Start of the far field",
    source=EN_62311,
    inputs=[D, wavelength],
    steps={Symbol("r_ff", "far_field_distance", "m", "start of the far field"): 2 * D**2 / wavelength},
    nature="law",
)
