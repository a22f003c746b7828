"""What a figure can be. Most roles are those that the catalogue's symbols declare; a new one needs no entry here."""

from rfsym.rules import fcc, kdb447498, oet65, physics, symbols

Role = str

FREQUENCY, WAVELENGTH = symbols.f.role, symbols.wavelength.role
POWER, EIRP, ERP, THRESHOLD = symbols.P.role, symbols.EIRP.role, symbols.ERP.role, symbols.P_th.role
GAIN, TOLERANCE, LOSS, DUTY = symbols.G.role, physics.T.role, physics.L.role, physics.D.role
DISTANCE, MEASURING_DISTANCE, REACTIVE_DISTANCE = symbols.d.role, physics.d_measured.role, physics.R_min.role
DENSITY, FIELD, H_FIELD, SAR = symbols.S.role, symbols.E.role, symbols.H.role, symbols.SAR.role
DENSITY_LIMIT, FIELD_LIMIT, SAR_LIMIT = symbols.S_limit.role, symbols.E_limit.role, symbols.SAR_limit.role
H_FIELD_LIMIT = symbols.H_limit.role
EXCLUSION_VALUE, NUMERIC_THRESHOLD, SPLSR = kdb447498.X.role, kdb447498.N.role, kdb447498.SPLSR.role
EXPONENT = fcc.x.role
THRESHOLD_AT_20_CM = fcc.ERP_20cm.role
RATIO, TOTAL = symbols.ratio.role, symbols.total.role
DIAMETER, AREA, EFFICIENCY = oet65.diameter.role, oet65.A.role, oet65.eta.role
NEAR_FIELD_EXTENT, FAR_FIELD_DISTANCE = oet65.R_nf.role, oet65.R_ff.role

# What reports print beside the catalogue's quantities.
SAFE_DISTANCE, ALLOWED_GAIN, ALLOWED_POWER = "safe_distance", "allowed_gain", "allowed_power"
RATIO_LIMIT, MARGIN, SCALING, REFLECTION = "ratio_limit", "margin", "scaling_factor", "reflection_factor"
ROOT_FREQUENCY, ANTENNAS, ON_TIME, PERIOD = "root_frequency", "antennas", "on_time", "period"
FEED_DIAMETER, FEED_AREA, PEAK_SEPARATION = "feed_diameter", "feed_area", kdb447498.R_12.role

POWERS = (POWER, EIRP, ERP)

LIMIT_OF = {
    **dict.fromkeys(POWERS, THRESHOLD),
    **dict.fromkeys((RATIO, TOTAL), RATIO_LIMIT),
    **{role: f"{role}_limit" for role in (DENSITY, FIELD, H_FIELD, SAR, EXCLUSION_VALUE, SPLSR)},
}
"""What each kind of result is held against."""

_WORDS = {
    **{EIRP: "EIRP", ERP: "ERP", SAR: "SAR", SAR_LIMIT: "SAR limit", SPLSR: "SPLSR", TOTAL: "sum", DUTY: "duty cycle"},
    **{
        THRESHOLD_AT_20_CM: "ERP20cm",
        FIELD: "field strength",
        THRESHOLD: "power threshold",
        NUMERIC_THRESHOLD: "numeric threshold",
    },
    **{REACTIVE_DISTANCE: "λ/2π", ALLOWED_GAIN: "greatest gain", ALLOWED_POWER: "greatest power", ROOT_FREQUENCY: "√f"},
}


def is_limit(role: Role) -> bool:
    return role == THRESHOLD or role.endswith("limit")


def words_for(role: Role) -> str:
    return _WORDS.get(role, role.replace("_", " "))
