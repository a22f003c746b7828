"""The far field, radiated power and decibels, as OET Bulletin 65 and KDB 412172 give them."""

from rfsym.core import Equivalent, Formula, Inverse, Source, Symbol, constant, greater, log10, pi, sqrt
from rfsym.rules.authorities import FCC
from rfsym.rules.symbols import EIRP, ERP, E, G, G_dBi, H, P, P_max, R, S, S_limit, d, f, wavelength
from rfsym.units.table import DIPOLE_GAIN_DB

OET_65 = Source("OET Bulletin 65", "Edition 97-01", "quoted")
KDB_412172 = Source(
    "KDB 412172 D01",
    "v01r01",
    "quoted",
    address="https://apps.fcc.gov/oetcf/kdb/forms/FTSSearchResultPage.cfm?id=47469&switch=P",
)
CFR_1_1307 = Source(
    "47 CFR 1.1307",
    "eCFR of 2026-09-23",
    "rule-text",
    address="https://www.ecfr.gov/current/title-47/section-1.1307",
    in_force="in force on 2026-09-23",
    authority=FCC,
)
DEFINITIONS = CFR_1_1307.clause("(b)(2)")
DECIBELS = Source("Definition of the decibel", evidence="quoted")

IMPEDANCE = constant(377, "Ω")
IMPEDANCE_OVER_4_PI = constant(30, "Ω")
SPEED_OF_LIGHT = constant("299.792458", "m·MHz")
DIPOLE_GAIN = constant(DIPOLE_GAIN_DB, "dB")
MU_0 = 0.4 * pi  # µT per A/m
NUMERIC_DIPOLE_GAIN = constant(1.64)  # as 47 CFR 1.1307 and OET Bulletin 65 round it

P_W, EIRP_W, d_m, S_SI = P.counted_in("W"), EIRP.counted_in("W"), d.counted_in("m"), S.counted_in("W/m²")

# The far field

power_density = Formula(
    "physics.power_density",
    "Far-field power density",
    source=OET_65.clause("equation 3"),
    inputs=[P, G, R],
    steps={S: P * G / (4 * pi * R**2)},
    nature="law",
    claims=[
        Inverse(P, 4 * pi * R**2 * S / G),
        Inverse(G, 4 * pi * R**2 * S / P),
        Inverse(R, sqrt(P * G / (4 * pi * S))),
    ],
    note="In the near field it overestimates, and serves as a worst case.",
)

power_density_from_eirp = Formula(
    "physics.power_density_from_eirp",
    "Far-field power density from EIRP",
    source=OET_65.clause("equation 4"),
    inputs=[EIRP, R],
    steps={S: EIRP / (4 * pi * R**2)},
    nature="law",
    claims=[
        Inverse(EIRP, 4 * pi * R**2 * S),
        Inverse(R, sqrt(EIRP / (4 * pi * S))),
        Equivalent(power_density, given={"power": EIRP, "gain": constant(1)}),
    ],
)

safe_distance = Formula(
    "physics.safe_distance",
    "Distance at which the power density meets its limit",
    source=OET_65.clause("equation 3"),
    inputs=[P, G, S_limit],
    steps={R: sqrt(P * G / (4 * pi * S_limit))},
    nature="law",
    claims=[
        Inverse(P, 4 * pi * R**2 * S_limit / G),
        Inverse(G, 4 * pi * R**2 * S_limit / P),
        Inverse(S_limit, P * G / (4 * pi * R**2)),
    ],
)

e_field = Formula(
    "physics.e_field",
    "Far-field electric field strength",
    source=KDB_412172,
    inputs=[P_W, G, d_m],
    steps={E: sqrt(IMPEDANCE_OVER_4_PI * P_W * G) / d_m},
    nature="law",
    claims=[
        Inverse(P_W, (E * d_m) ** 2 / (IMPEDANCE_OVER_4_PI * G)),
        Inverse(G, (E * d_m) ** 2 / (IMPEDANCE_OVER_4_PI * P_W)),
        Inverse(d_m, sqrt(IMPEDANCE_OVER_4_PI * P_W * G) / E),
    ],
)

e_field_from_eirp = Formula(
    "physics.e_field_from_eirp",
    "Far-field electric field strength from EIRP",
    source=KDB_412172,
    inputs=[EIRP_W, d_m],
    steps={E: sqrt(IMPEDANCE_OVER_4_PI * EIRP_W) / d_m},
    nature="law",
    claims=[
        Inverse(EIRP_W, (E * d_m) ** 2 / IMPEDANCE_OVER_4_PI),
        Inverse(d_m, sqrt(IMPEDANCE_OVER_4_PI * EIRP_W) / E),
        Equivalent(sqrt(IMPEDANCE * EIRP_W / (4 * pi)) / d_m, within="0.0012 %"),
    ],
)

h_field = Formula(
    "physics.h_field",
    "Magnetic field strength of a plane wave",
    source=DEFINITIONS,
    inputs=[E],
    steps={H: E / IMPEDANCE},
    nature="law",
    claims=[Inverse(E, IMPEDANCE * H)],
)

B = Symbol("B", "flux_density", "µT", "magnetic flux density")

h_field_from_flux_density = Formula(
    "physics.h_field_from_flux_density",
    "Magnetic field strength from flux density",
    source=Source("Definition of the magnetic constant", evidence="quoted"),
    inputs=[B],
    steps={H: B / MU_0},
)

power_density_from_field = Formula(
    "physics.power_density_from_field",
    "Plane-wave equivalent power density from the electric field",
    source=DEFINITIONS,
    inputs=[E],
    steps={S_SI: E**2 / IMPEDANCE},
    nature="law",
    claims=[Inverse(E, sqrt(IMPEDANCE * S_SI))],
)

power_density_from_h_field = Formula(
    "physics.power_density_from_h_field",
    "Plane-wave equivalent power density from the magnetic field",
    source=DEFINITIONS,
    inputs=[H],
    steps={S_SI: IMPEDANCE * H**2},
    nature="law",
    claims=[
        Inverse(H, sqrt(S_SI / IMPEDANCE)),
        Equivalent(power_density_from_field, given={"field": IMPEDANCE * H}),
    ],
)

free_space_wavelength = Formula(
    "physics.wavelength",
    "Free-space wavelength",
    source=CFR_1_1307.clause("(b)(3)(i)(C)"),
    inputs=[f],
    steps={wavelength: SPEED_OF_LIGHT / f},
    nature="law",
    claims=[Inverse(f, SPEED_OF_LIGHT / wavelength)],
)

R_min = Symbol("R_min", "near_field_distance", "m", "edge of the reactive near field")

near_field_distance = Formula(
    "physics.near_field_distance",
    "Edge of the reactive near field, λ/2π",
    source=CFR_1_1307.clause("(b)(3)(i)(C)"),
    inputs=[f],
    steps={wavelength: SPEED_OF_LIGHT / f, R_min: wavelength / (2 * pi)},
    nature="law",
    claims=[Inverse(f, SPEED_OF_LIGHT / (2 * pi * R_min)), Equivalent(47.7 / f, within="0.03 %")],
)

# Power from a measured field

d_measured = d_m.written("d", meaning="measuring distance", role="measuring_distance")

eirp_from_field = Formula(
    "physics.eirp_from_field",
    "EIRP from field strength",
    source=KDB_412172,
    inputs=[E, d_measured],
    steps={EIRP_W: (E * d_measured) ** 2 / IMPEDANCE_OVER_4_PI},
    nature="law",
    claims=[
        Inverse(E, sqrt(IMPEDANCE_OVER_4_PI * EIRP_W) / d_measured),
        Inverse(d_measured, sqrt(IMPEDANCE_OVER_4_PI * EIRP_W) / E),
    ],
    note="The field must have been measured in the far field.",
)

power_from_field = Formula(
    "physics.power_from_field",
    "Conducted power from field strength",
    source=KDB_412172,
    inputs=[E, d_measured, G],
    steps={P_W: (E * d_measured) ** 2 / (IMPEDANCE_OVER_4_PI * G)},
    nature="law",
    claims=[
        Inverse(E, sqrt(IMPEDANCE_OVER_4_PI * P_W * G) / d_measured),
        Equivalent(eirp_from_field, given={"field": E / sqrt(G)}),
    ],
    note="The gain divides. The field must have been measured in the far field.",
)

# Tune-up, duty, loss and gain

P_0 = P.written("P_0", "rated_power", "conducted power before tolerance and duty")
EIRP_0 = EIRP.written("EIRP_0", "rated_eirp", "EIRP before tolerance and duty")
P_dBm = Symbol("P_dBm", "power", "dBm", "power level")
P_tune = Symbol("P_tune", "tune_up_power", "dBm", "greatest power level, with tune-up tolerance", role="power")
EIRP_pk = EIRP.written("EIRP_pk", "peak_eirp", "EIRP while transmitting")
T = Symbol("T", "tolerance", "dB", "tune-up tolerance")
L = Symbol("L", "loss", "dB", "cable loss")
D = Symbol("D", "duty", "1", "duty cycle")
DUTY = D.within("(0, 1]")

tune_up_power = Formula(
    "physics.tune_up_power",
    "Greatest power with tune-up tolerance",
    source=DECIBELS,
    inputs=[P_dBm, T.within(">= 0")],
    steps={P_tune: P_dBm + T},
)

time_averaged_power = Formula(
    "physics.time_averaged_power",
    "Greatest time-averaged power",
    source=DEFINITIONS,
    inputs=[P_0, T.within(">= 0"), DUTY],
    steps={P: P_0 * 10 ** (T / 10) * D},
)

time_averaged_eirp = Formula(
    "physics.time_averaged_eirp",
    "Greatest time-averaged EIRP",
    source=DEFINITIONS,
    inputs=[EIRP_0, T.within(">= 0"), DUTY],
    steps={EIRP: EIRP_0 * 10 ** (T / 10) * D},
)

peak_eirp = Formula(
    "physics.peak_eirp",
    "EIRP without time averaging",
    source=DEFINITIONS,
    inputs=[EIRP, DUTY],
    steps={EIRP_pk: EIRP / D},
    nature="law",
)

greater_power = Formula(
    "physics.greater_power",
    "The greater of conducted power and EIRP",
    source=OET_65.clause("equation 4"),
    inputs=[P, EIRP],
    steps={P_max: greater(P, EIRP)},
    nature="law",
    note="Close to an antenna, a negative far-field gain takes nothing from the power that goes into it.",
)

E_avg = E.written("E_avg", "averaged_field", "electric field, averaged over time")
H_avg = H.written("H_avg", "averaged_field", "magnetic field, averaged over time")

time_averaged_e_field = Formula(
    "physics.time_averaged_e_field",
    "Electric field, averaged over time",
    source=DEFINITIONS,
    inputs=[E, DUTY],
    steps={E_avg: E * sqrt(D)},
    nature="law",
    note="It is the square of a field that is averaged.",
)

time_averaged_h_field = Formula(
    "physics.time_averaged_h_field",
    "Magnetic field, averaged over time",
    source=DEFINITIONS,
    inputs=[H, DUTY],
    steps={H_avg: H * sqrt(D)},
    nature="law",
    note=time_averaged_e_field.note,
)

S_avg = S_SI.written("S_avg", "averaged_density", "power density, averaged over time")

time_averaged_density = Formula(
    "physics.time_averaged_density",
    "Power density, averaged over time",
    source=DEFINITIONS,
    inputs=[S_SI, DUTY],
    steps={S_avg: S_SI * D},
    nature="law",
)

eirp = Formula(
    "physics.eirp",
    "EIRP from conducted power",
    source=KDB_412172,
    inputs=[P, G_dBi, L.within(">= 0")],
    steps={EIRP: P * 10 ** ((G_dBi - L) / 10)},
    claims=[Inverse(P, EIRP * 10 ** ((L - G_dBi) / 10)), Inverse(G_dBi, 10 * log10(EIRP / P) + L)],
    note="In decibels: EIRP = P + G − L.",
)

power_from_eirp = Formula(
    "physics.power_from_eirp",
    "Conducted power from EIRP",
    source=KDB_412172,
    inputs=[EIRP, G_dBi, L.within(">= 0")],
    steps={P: EIRP * 10 ** ((L - G_dBi) / 10)},
    claims=[Inverse(EIRP, P * 10 ** ((G_dBi - L) / 10))],
)

erp = Formula(
    "physics.erp",
    "ERP from EIRP",
    source=KDB_412172,
    inputs=[EIRP],
    steps={ERP: EIRP / 10 ** (DIPOLE_GAIN / 10)},
    claims=[Inverse(EIRP, ERP * 10 ** (DIPOLE_GAIN / 10)), Equivalent(EIRP / NUMERIC_DIPOLE_GAIN, within="0.04 %")],
)

eirp_from_erp = Formula(
    "physics.eirp_from_erp",
    "EIRP from ERP",
    source=KDB_412172,
    inputs=[ERP],
    steps={EIRP: ERP * 10 ** (DIPOLE_GAIN / 10)},
    claims=[Inverse(ERP, EIRP / 10 ** (DIPOLE_GAIN / 10))],
)

# Decibels

P_mW = Symbol("P_mW", "linear_power", "mW", "power", role="power")
P_dBW = Symbol("P_dBW", "level", "dBW", "power level", role="power")
G_dBd = Symbol("G_dBd", "dipole_gain", "dBd", "antenna gain over a dipole", role="gain")
G_numeric = G.written("G", "numeric_gain")
E_dB = Symbol("E_dB", "level", "dBµV/m", "field strength level", role="field")
E_micro = E.counted_in("µV/m")

milliwatts = Formula(
    "physics.milliwatts",
    "Power in mW from dBm",
    source=DECIBELS,
    inputs=[P_dBm],
    steps={P_mW: 10 ** (P_dBm / 10)},
    claims=[Inverse(P_dBm, 10 * log10(P_mW))],
)

dbm = Formula(
    "physics.dbm",
    "Power in dBm from mW",
    source=DECIBELS,
    inputs=[P_mW.written("P_mW", "power")],
    steps={P_dBm.written("P_dBm", "level"): 10 * log10(P_mW)},
    claims=[Inverse(P_mW, 10 ** (P_dBm / 10))],
)

dbw = Formula(
    "physics.dbw",
    "Power in dBW from dBm",
    source=DECIBELS,
    inputs=[P_dBm],
    steps={P_dBW: P_dBm - 30},
)

numeric_gain = Formula(
    "physics.numeric_gain",
    "Numeric gain from dBi",
    source=DECIBELS,
    inputs=[G_dBi],
    steps={G_numeric: 10 ** (G_dBi / 10)},
    claims=[Inverse(G_dBi, 10 * log10(G_numeric))],
)

dbi = Formula(
    "physics.dbi",
    "Gain in dBi from dBd",
    source=KDB_412172,
    inputs=[G_dBd.written("G_dBd", "gain")],
    steps={G_dBi.written("G_dBi", "isotropic_gain"): G_dBd + DIPOLE_GAIN},
)

field_from_level = Formula(
    "physics.field_from_level",
    "Field strength from dBµV/m",
    source=DECIBELS,
    inputs=[E_dB],
    steps={E_micro: 10 ** (E_dB / 20)},
    claims=[Inverse(E_dB, 20 * log10(E_micro))],
)
