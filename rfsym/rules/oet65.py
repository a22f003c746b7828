"""OET Bulletin 65, section 2, and its Supplement B. Equations 3, 4 and 18 are in `physics`."""

from rfsym.core import (
    Equivalent,
    Formula,
    Inverse,
    Option,
    Source,
    Symbol,
    choice,
    constant,
    floor,
    greater,
    lesser,
    only_if,
    pi,
    sqrt,
)
from rfsym.rules import physics
from rfsym.rules.physics import DUTY, NUMERIC_DIPOLE_GAIN, OET_65, D
from rfsym.rules.symbols import EIRP, ERP, E, G, P, R, S, t_avg, wavelength

SUPPLEMENT_B = Source("OET Bulletin 65, Supplement B", "Edition 97-01", "rule-text")

P_W, ERP_W, R_m = P.counted_in("W"), ERP.counted_in("W"), R.counted_in("m")
S_SI, S_micro = S.counted_in("W/m²"), S.counted_in("µW/cm²")

# Reflection

GROUND_FIELD_FACTOR = constant(1.6)
GROUND_POWER_FACTOR = constant(2.56)

power_density_from_erp = Formula(
    "oet65.power_density_from_erp",
    "Far-field power density from ERP",
    source=OET_65.clause("equation 5"),
    inputs=[ERP, R],
    steps={S: NUMERIC_DIPOLE_GAIN * ERP / (4 * pi * R**2)},
    nature="law",
    claims=[Equivalent(0.41 * ERP / (pi * R**2)), Inverse(R, sqrt(NUMERIC_DIPOLE_GAIN * ERP / (4 * pi * S)))],
)

full_reflection = Formula(
    "oet65.full_reflection",
    "Power density with full reflection",
    source=OET_65.clause("equation 6").only_for("100 % reflection", "full reflection", "perfect reflection"),
    inputs=[EIRP, R],
    steps={S: EIRP / (pi * R**2)},
    nature="law",
    claims=[
        Equivalent(physics.power_density_from_eirp, given={"eirp": 4 * EIRP}),
        Inverse(EIRP, pi * R**2 * S),
        Inverse(R, sqrt(EIRP / (pi * S))),
    ],
)

ground_reflection = Formula(
    "oet65.ground_reflection",
    "Power density with ground reflection",
    source=OET_65.clause("equation 7").only_for("reflection", "reflected", "2.56"),
    inputs=[EIRP, R],
    steps={S: GROUND_POWER_FACTOR * EIRP / (4 * pi * R**2)},
    nature="law",
    claims=[
        Equivalent(0.64 * EIRP / (pi * R**2)),
        Equivalent(physics.power_density_from_eirp, given={"eirp": GROUND_FIELD_FACTOR**2 * EIRP}),
        Inverse(EIRP, 4 * pi * R**2 * S / GROUND_POWER_FACTOR),
        Inverse(R, sqrt(GROUND_POWER_FACTOR * EIRP / (4 * pi * S))),
    ],
)

E_r = E.written("E_r", "reflected_field", "field strength with ground reflection")

ground_reflection_field = Formula(
    "oet65.ground_reflection_field",
    "Field strength with ground reflection",
    source=OET_65.clause("equation 7").only_for("reflection", "reflected", "2.56"),
    inputs=[E],
    steps={E_r: GROUND_FIELD_FACTOR * E},
    nature="law",
)

ground_reflection_from_erp = Formula(
    "oet65.ground_reflection_from_erp",
    "Power density with ground reflection, from ERP",
    source=OET_65.clause("equation 8", "unconfirmed").only_for("reflection", "reflected", "2.56"),
    inputs=[ERP, R],
    steps={S: 1.05 * ERP / (pi * R**2)},
    nature="law",
    claims=[Equivalent(ground_reflection, given={"eirp": NUMERIC_DIPOLE_GAIN * ERP}, within="0.04 %")],
)

BROADCAST_FACTOR = constant(33.4)
F = Symbol("F", "relative_field", "1", "relative field factor")

broadcast_power_density = Formula(
    "oet65.broadcast_power_density",
    "Power density near a broadcast antenna",
    source=OET_65.clause("equation 9").only_for("33.4", "broadcast"),
    inputs=[ERP_W, R_m],
    steps={S_micro: BROADCAST_FACTOR * ERP_W / R_m**2},
    claims=[
        Equivalent(ground_reflection_from_erp, within="0.07 %"),
        Inverse(R_m, sqrt(BROADCAST_FACTOR * ERP_W / S_micro)),
    ],
    note="It holds ground reflection already. ERP is the sum of both polarizations.",
)

off_beam_power_density = Formula(
    "oet65.off_beam_power_density",
    "Power density off the main beam of a broadcast antenna",
    source=OET_65.clause("equation 10", "unconfirmed").only_for("33.4", "broadcast"),
    inputs=[F.within("(0, 1]"), ERP_W, R_m],
    steps={S_micro: BROADCAST_FACTOR * F**2 * ERP_W / R_m**2},
    claims=[Equivalent(broadcast_power_density, where=[F.within("= 1")])],
)

# Dishes. In the far field, equation 18 is physics.power_density.

diameter = Symbol("D", "diameter", "m", "diameter of the dish")
A = Symbol("A", "area", "m²", "physical area of the aperture")
eta = Symbol("η", "efficiency", "1", "aperture efficiency")
R_nf = Symbol("R_nf", "near_field_extent", "m", "extent of the near field")
R_ff = Symbol("R_ff", "far_field_distance", "m", "start of the far field")
S_nf = S_SI.written("S_nf", "near_field_density", "greatest power density in the near field")
DISH_AREA = pi * diameter**2 / 4
# An antenna with such a gain is likely to be a dish.
DISH_GAINS = physics.numeric_gain.input("gain").symbol.within(">= 20")

dish_area = Formula(
    "oet65.dish_area",
    "Area of a dish's aperture",
    source=OET_65.clause("equation 11"),
    inputs=[diameter],
    steps={A: DISH_AREA},
    nature="law",
    claims=[Inverse(diameter, sqrt(4 * A / pi))],
)

dish_surface_density = Formula(
    "oet65.dish_surface_density",
    "Power density at the surface of a dish",
    source=OET_65.clause("equation 11").only_for("surface", "reflector", "aperture", "radome"),
    inputs=[P_W, diameter],
    steps={A: DISH_AREA, S_SI: 4 * P_W / A},
    nature="law",
)

dish_near_field_extent = Formula(
    "oet65.dish_near_field_extent",
    "Extent of a dish's near field",
    source=OET_65.clause("equation 12"),
    inputs=[diameter, wavelength],
    steps={R_nf: diameter**2 / (4 * wavelength)},
    nature="law",
)

dish_near_field_density = Formula(
    "oet65.dish_near_field_density",
    "Greatest power density in a dish's near field",
    source=OET_65.clause("equation 13").only_for("near field", "near zone", "Snf", "S nf", "16 η P", "16 n P"),
    inputs=[eta.within("(0, 1]"), P_W, diameter],
    steps={S_nf: 16 * eta * P_W / (pi * diameter**2)},
    nature="law",
    claims=[Equivalent(dish_surface_density, given={"power": eta * P_W})],
)

dish_efficiency = Formula(
    "oet65.dish_efficiency",
    "Aperture efficiency of a dish",
    source=OET_65.clause("equation 14"),
    inputs=[G, wavelength, diameter],
    steps={A: DISH_AREA, eta: G * wavelength**2 / (4 * pi * A)},
    nature="law",
)

dish_gain = Formula(
    "oet65.dish_gain",
    "Gain of a dish",
    source=OET_65.clause("equation 15", "unconfirmed"),
    inputs=[eta.within("(0, 1]"), diameter, wavelength],
    steps={A: DISH_AREA, G: 4 * pi * eta * A / wavelength**2},
    nature="law",
)

dish_far_field_distance = Formula(
    "oet65.dish_far_field_distance",
    "Start of a dish's far field",
    source=OET_65.clause("equation 16"),
    inputs=[diameter, wavelength],
    steps={R_ff: 0.6 * diameter**2 / wavelength},
    nature="law",
)

dish_transition_density = Formula(
    "oet65.dish_transition_density",
    "Power density between a dish's near and far field",
    source=OET_65.clause("equation 17").only_for("transition", "St"),
    inputs=[S_nf, R_nf, R_m],
    requires=[only_if(R_m >= R_nf, reason="the point lies in the near field")],
    steps={S_SI: S_nf * R_nf / R_m},
    nature="law",
    claims=[Inverse(R_m, S_nf * R_nf / S_SI)],
    note="It holds up to the start of the far field. Solved for R at the limit, it gives a safe distance there.",
)

dish_power = Formula(
    "oet65.dish_power",
    "Power fed to a dish",
    source=OET_65.clause("equation 18"),
    inputs=[EIRP.counted_in("W"), G],
    steps={P_W: EIRP / G},
    nature="law",
)

dish_beam_density = Formula(
    "oet65.dish_beam_density",
    "Power density on the axis of a dish, before its far field",
    source=OET_65.clause("equations 13 and 17"),
    inputs=[S_nf, R_nf, R_ff, R_m],
    requires=[only_if(R_m < R_ff, reason="the point lies in the far field")],
    steps={S_SI: S_nf * R_nf / greater(R_m, R_nf)},
    nature="law",
    note="It is level in the near field, and falls as 1/R in the transition region.",
)

dish_far_field_reach = Formula(
    "oet65.dish_far_field_reach",
    "The nearest point of a dish's far field that a person can reach",
    source=OET_65.clause("equation 16"),
    inputs=[R_m, R_ff],
    steps={R_m.written("R_far", "far_distance", "distance in the far field"): greater(R_m, R_ff)},
    nature="law",
)

# The other regions of an earth-station study. The bulletin gives them no equation.

STUDIES = Source("Filed earth-station studies", evidence="quoted")
TWENTY_DB = constant(100)
S_axis = S_SI.written("S_axis", "axis_density", "power density on the axis of the beam")
S_surface = S_SI.written("S_surface", "surface_density", "power density at the surface of the dish")
feed_diameter = Symbol("d_feed", "feed_diameter", "m", "diameter of the feed or subreflector")

dish_ground_density = Formula(
    "oet65.dish_ground_density",
    "Power density between a dish and the ground",
    source=STUDIES.only_for("and ground", "and the ground", "to ground"),
    inputs=[P_W, diameter],
    steps={A: DISH_AREA, S_SI: P_W / A},
    nature="law",
    note="It takes the reflector as evenly lit. Other studies take oet65.dish_rim_density, which is 25 times lower.",
)

dish_rim_density = Formula(
    "oet65.dish_rim_density",
    "Power density between a dish and the ground, as 20 dB under that at its surface",
    source=STUDIES.only_for("and ground", "and the ground", "to ground"),
    inputs=[S_surface],
    steps={S_SI: S_surface / TWENTY_DB},
    nature="law",
)

dish_feed_density = Formula(
    "oet65.dish_feed_density",
    "Power density at the feed or subreflector of a dish",
    source=OET_65.clause("equation 11, on the area of the feed", "unconfirmed").only_for("feed", "sub-reflector"),
    inputs=[P_W, feed_diameter],
    steps={A: pi * feed_diameter**2 / 4, S_SI: 4 * P_W / A},
    nature="law",
    claims=[Equivalent(dish_surface_density, given={"diameter": feed_diameter})],
)

dish_off_axis_density = Formula(
    "oet65.dish_off_axis_density",
    "Power density one diameter off the axis of a dish",
    source=OET_65.clause("section 2", "unconfirmed").only_for("off-axis"),
    inputs=[S_axis],
    steps={S_SI: S_axis / TWENTY_DB},
    nature="law",
    note="In the near field and the transition region it is at least 20 dB under the value on the axis. In the far "
    "field, take physics.power_density with the gain in that direction.",
)

# The cylindrical model

h = Symbol("h", "height", "m", "height of the aperture")
theta = Symbol("θ", "beamwidth", "deg", "azimuth beamwidth")
CYLINDER = "A spatial average close to the antenna. Where the far-field value is lower, that is the better model."

cylinder_density = Formula(
    "oet65.cylinder_density",
    "Power density near an omnidirectional antenna",
    source=OET_65.clause("equation 19", "unconfirmed").only_for("cylinder", "cylindrical"),
    inputs=[P_W, R_m, h],
    steps={S_SI: P_W / (2 * pi * R_m * h)},
    nature="law",
    note=CYLINDER,
)

sector_density = Formula(
    "oet65.sector_density",
    "Power density near a sector antenna",
    source=OET_65.clause("equation 20", "unconfirmed").only_for("cylinder", "cylindrical"),
    inputs=[P_W, R_m, h, theta.within("(0, 360]")],
    steps={S_SI: constant(180, "deg") / theta * (P_W / (pi * R_m * h))},
    nature="law",
    claims=[Equivalent(cylinder_density, where=[theta.within("= 360")])],
    note=CYLINDER,
)

# Supplement B: time averaging

# Table 2 is older than these modes. Each takes the row of its kind, which is a full carrier while it is on.
LATER_MODES = {
    "fsk":     ("ft8", "ft4", "jt65", "jt9", "js8", "q65", "fst4", "msk144", "wspr", "olivia", "mfsk"),
    "afsk":    ("psk31", "psk63", "packet", "aprs", "pactor", "vara", "sstv", "digital"),
    "fm":      ("dmr", "d-star", "c4fm", "p25", "nxdn"),
}
emission = Option(
    "emission",
    ("carrier", "fm", "fsk", "rtty", "afsk", "ssb", "ssb-processed", "cw"),
    "the mode of emission",
    aliases=tuple((mode, row) for row, modes in LATER_MODES.items() for mode in modes),
)
D_mode = D.written("D_mode", "duty_factor", "duty factor of the mode")
D_air = D.written("D_air", "on_air_share", "worst-case share of the averaging time on air")
t_on = Symbol("t_on", "on_time", "min", "length of a transmission")
t_off = Symbol("t_off", "off_time", "min", "pause between transmissions")
n = Symbol("n", "cycles", "1", "whole cycles in the averaging time")
PEP = P_W.written("PEP", "peak_power", "peak envelope power")

duty_factor = Formula(
    "oet65.duty_factor",
    "Duty factor of a mode of emission",
    source=SUPPLEMENT_B.clause("Table 2"),
    inputs=[emission],
    steps={
        D_mode: choice(emission, {
            "ssb":           0.2,
            "ssb-processed": 0.5,
            "fm":            1,
            "fsk":           1,
            "rtty":          1,
            "afsk":          1,
            "cw":            0.4,
            "carrier":       1,
        }),
    },
    note="ssb is voice without speech processing, ssb-processed with heavy processing; cw is conversational. "
    "ft8 and the other digital modes count as fsk, afsk or fm: a full carrier.",
)

on_air_share = Formula(
    "oet65.on_air_share",
    "Worst-case share of the averaging time on air",
    source=SUPPLEMENT_B,
    inputs=[t_on, t_off.within(">= 0"), t_avg],
    steps={
        n: floor(t_avg / (t_on + t_off)),
        D_air: (n * t_on + lesser(t_on, t_avg - n * (t_on + t_off))) / t_avg,
    },
    nature="law",
    note="The worst window opens with a transmission.",
)

overall_duty = Formula(
    "oet65.overall_duty",
    "Duty cycle from the mode and the time on air",
    source=SUPPLEMENT_B,
    inputs=[D_mode.within(DUTY.interval), D_air.within(DUTY.interval)],
    steps={D: D_mode * D_air},
    nature="law",
)

average_power = Formula(
    "oet65.average_power",
    "Average power from peak envelope power",
    source=SUPPLEMENT_B,
    inputs=[PEP, D_mode.within(DUTY.interval), D_air.within(DUTY.interval)],
    steps={P_W: PEP * D_mode * D_air},
    nature="law",
)
