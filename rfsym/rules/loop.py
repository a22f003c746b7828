"""The magnetic field of a small loop, which is that of a magnetic dipole. All values are rms.

Near such a loop the field rises as 1/R³, where the far-field formulas let it rise as 1/R.
"""

from rfsym.core import Formula, Source, Symbol, constant, pi, sqrt
from rfsym.rules.physics import EIRP_W, IMPEDANCE, R_min, d_measured
from rfsym.rules.symbols import H, R, f

MAGNETIC_DIPOLE = Source("Field of a magnetic dipole", evidence="quoted").only_for("magnetic moment", "small loop")

# Above this, coils and loops give way to antennas whose reactive field ends within a body's length.
LOOP_FREQUENCIES = f.within("< 30")
# Below this, what gives a field at a test site is a coil, which radiates next to nothing of its power.
INDUCTIVE_FREQUENCIES = f.within("< 10")
DIRECTIVITY = constant(1.5)

m = Symbol("m", "moment", "A·m²", "magnetic moment")
n = Symbol("n", "coil_turns", "1", "turns of the coil")
current = Symbol("I_rms", "coil_current", "A", "rms current in the coil")
size = Symbol("D_coil", "coil_size", "m", "outer dimension of the circular or square coil")
P_rad = Symbol("P_rad", "radiated_power", "W", "total radiated power")
R_m = R.counted_in("m")

axial_field = Formula(
    "loop.axial_field",
    "Magnetic field on the axis of a small loop",
    source=MAGNETIC_DIPOLE,
    inputs=[m, R_m, R_min],
    steps={H: m * sqrt(1 + (R_m / R_min) ** 2) / (2 * pi * R_m**3)},
    nature="law",
    note="Inside λ/2π no other direction has more. Nearer than the loop is wide, it overestimates.",
)

plane_field = Formula(
    "loop.plane_field",
    "Magnetic field in the plane of a small loop",
    source=MAGNETIC_DIPOLE,
    inputs=[m, R_m, R_min],
    steps={H: m * sqrt((1 - (R_m / R_min) ** 2) ** 2 + (R_m / R_min) ** 2) / (4 * pi * R_m**3)},
    nature="law",
)

far_field = Formula(
    "loop.far_field",
    "Magnetic far field in the plane of a small loop",
    source=MAGNETIC_DIPOLE,
    inputs=[m, R_m, R_min],
    steps={H: m / (4 * pi * R_min**2 * R_m)},
    nature="law",
    note="What is left of loop.plane_field far beyond λ/2π.",
)

moment_from_coil = Formula(
    "loop.moment_from_coil",
    "Magnetic moment of a coil",
    source=MAGNETIC_DIPOLE,
    inputs=[n, current, size],
    steps={m: n * current * size**2},
    nature="law",
    note="For a square coil. A circular one of the same outer dimension has less.",
)

moment_from_field = Formula(
    "loop.moment_from_field",
    "Magnetic moment from a measured field",
    source=MAGNETIC_DIPOLE,
    inputs=[H, d_measured, R_min],
    steps={m: 4 * pi * d_measured**3 * H / sqrt((1 - (d_measured / R_min) ** 2) ** 2 + (d_measured / R_min) ** 2)},
    nature="law",
    note="The field is taken to have been measured in the loop's plane. Inside λ/2π that gives the greatest moment.",
)

radiated_power = Formula(
    "loop.radiated_power",
    "Power that a small loop radiates",
    source=MAGNETIC_DIPOLE,
    inputs=[EIRP_W],
    steps={P_rad: EIRP_W / DIRECTIVITY},
    nature="law",
)

moment_from_power = Formula(
    "loop.moment_from_power",
    "Magnetic moment from radiated power",
    source=MAGNETIC_DIPOLE,
    inputs=[P_rad, R_min],
    steps={m: R_min**2 * sqrt(6 * pi * P_rad / IMPEDANCE)},
    nature="law",
)
