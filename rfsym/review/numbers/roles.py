"""What a figure is. The roles are the catalogue's symbols, in words, so that labels and formulas can meet."""

from rfsym.core import Symbol

Role = str

FREQUENCY = "frequency"
DISTANCE = "distance"
MEASURING_DISTANCE = "measuring distance"
SAFE_DISTANCE = "safe distance"
POWER, EIRP, ERP = "power", "EIRP", "ERP"
GAIN, LOSS, TOLERANCE, DUTY = "gain", "loss", "tolerance", "duty"
DENSITY, FIELD, H_FIELD, SAR = "power density", "electric field", "magnetic field", "SAR"
DENSITY_LIMIT, FIELD_LIMIT, H_FIELD_LIMIT, SAR_LIMIT = (f"{role} limit" for role in (DENSITY, FIELD, H_FIELD, SAR))
THRESHOLD = "power threshold"
EXCLUSION_VALUE = "exclusion value"
NUMERIC_THRESHOLD, RATIO_LIMIT = "numeric threshold", "limit of the ratio"
RATIO, TOTAL, MARGIN = "ratio", "sum", "margin"
WAVELENGTH = "wavelength"
REACTIVE_DISTANCE = "near field distance"
NEAR_FIELD_EXTENT, FAR_FIELD_DISTANCE = "near field extent", "far field distance"
DIAMETER, AREA, EFFICIENCY = "diameter", "area", "efficiency"
EXPONENT = "exponent"
ALLOWED_GAIN = "greatest allowed gain"
ROOT_FREQUENCY = "root of the frequency"
SPLSR, SCALING = "splsr", "scaling factor"

POWERS = (POWER, EIRP, ERP)
RADIATION = (*POWERS, FIELD)
"""Each of these can be worked out from the others, so the one that is printed first is taken as given."""

HELD_AGAINST = {
    DENSITY: DENSITY_LIMIT,
    FIELD: FIELD_LIMIT,
    H_FIELD: H_FIELD_LIMIT,
    SAR: SAR_LIMIT,
    EXCLUSION_VALUE: NUMERIC_THRESHOLD,
    **dict.fromkeys(POWERS, THRESHOLD),
    **dict.fromkeys((RATIO, TOTAL), RATIO_LIMIT),
}
LIMITS = frozenset(HELD_AGAINST.values())

RESULTS = LIMITS | {
    *(EIRP, ERP, DENSITY, H_FIELD, SAR, EXCLUSION_VALUE, RATIO, TOTAL, SAFE_DISTANCE, SPLSR),
    *(REACTIVE_DISTANCE, NEAR_FIELD_EXTENT, FAR_FIELD_DISTANCE, ALLOWED_GAIN),
}
"""A figure in one of these roles is listed as unchecked if nothing explains it. Any other is then taken as given."""

_STAGES = (
    (FREQUENCY, DISTANCE, MEASURING_DISTANCE, GAIN, LOSS, TOLERANCE, DUTY, DIAMETER),
    (WAVELENGTH, AREA, ROOT_FREQUENCY, EXPONENT),
    (*RADIATION, EFFICIENCY),
    (*LIMITS, SCALING, REACTIVE_DISTANCE, NEAR_FIELD_EXTENT, FAR_FIELD_DISTANCE),
    (DENSITY, H_FIELD, SAR, EXCLUSION_VALUE, SAFE_DISTANCE, ALLOWED_GAIN),
    (RATIO, MARGIN, SPLSR),
    (TOTAL,),
)
_STAGE = {role: stage for stage, roles in enumerate(_STAGES) for role in roles}


def stage(role: Role) -> int:
    """Figures are judged stage by stage, so that inputs are settled before their results."""
    return _STAGE.get(role, _STAGE[DENSITY])


_BY_KIND = {"conducted": POWER, "eirp": EIRP, "erp": ERP}
_BY_DIMENSION = (DENSITY, FIELD, H_FIELD, SAR, GAIN)


def role_of(symbol: Symbol) -> Role:
    dimension = symbol.unit.dimension
    if symbol.kind in _BY_KIND:
        return _BY_KIND[symbol.kind]
    if symbol.name == "limit":
        return NUMERIC_THRESHOLD if dimension == "ratio" else f"{dimension} limit"
    if dimension == "power":
        return THRESHOLD if "threshold" in symbol.name else POWER
    if symbol.name.startswith(DUTY):
        return DUTY
    if dimension in _BY_DIMENSION:
        return dimension
    return MEASURING_DISTANCE if symbol.meaning == MEASURING_DISTANCE else symbol.name.replace("_", " ")


_WITHIN_STAGE = {POWER: 1, EIRP: 2, ERP: 3, FIELD: 4}
_ONLY_AS_PRINTED = {(ERP, DENSITY), (FIELD, DENSITY), (ERP, EXCLUSION_VALUE)}


def leads_to(role: Role, result: Role) -> bool:
    """Whether this is the usual direction of a calculation. A chain runs against it only from a printed figure."""
    rank, result_rank = ((stage(each), _WITHIN_STAGE.get(each, 0)) for each in (role, result))
    return (rank < result_rank or not stage(role)) and (role, result) not in _ONLY_AS_PRINTED
