"""The sizes that figures have in real reports. They are no rule's, and only tell one column from another."""

from rfsym.review.numbers import roles as r
from rfsym.review.numbers.figures import Reading

SIZES: dict[r.Role, dict[str, tuple[float, float]]] = {
    **{role: {"dBm": (-70, 70), "mW": (1e-7, 1e6), "W": (1e-4, 100)} for role in (*r.POWERS, r.THRESHOLD)},
    r.GAIN: {"dBi": (-15, 45), "numeric": (0.03, 3e4)},
    r.FREQUENCY: {"MHz": (100, 1e5), "GHz": (0.3, 7.2)},
    r.DISTANCE: {"cm": (20, 1000), "mm": (5, 400), "m": (0.2, 3)},
    r.TOLERANCE: {"dB": (0.25, 3)},
    r.DUTY: {"%": (5, 100)},
    r.DENSITY: {"mW/cm²": (0, 10), "W/m²": (0, 100)},
    r.FIELD: {"V/m": (0, 200)},
    r.EXCLUSION_VALUE: {"1": (0, 10)},
}
"""What a column may be taken for when it has no heading."""

_UNDER_A_HEADING: dict[r.Role, dict[str, tuple[float, float]]] = {
    r.FREQUENCY: {"MHz": (13, 1e5), "GHz": (0.01, 100)},
    r.DISTANCE: {"cm": (0.5, 1000), "mm": (0, 400), "m": (0.005, 30)},
    r.TOLERANCE: {"dB": (0, 5)},
    r.LOSS: {"dB": (-20, 20)},
    r.DUTY: {"%": (0, 100), "1": (0, 1)},
    r.GAIN: {"dBd": (-15, 45)},
    r.FIELD: {"dBµV/m": (20, 140)},
    r.DENSITY_LIMIT: {"mW/cm²": (0.2, 5), "W/m²": (1, 50)},
    r.NUMERIC_THRESHOLD: {"1": (3, 7.5)},
    r.RATIO: {"1": (0, 2), "%": (0, 200)},
    r.SAR: {"W/kg": (0, 10)},
    **{role: {"W": (0, 1000)} for role in (*r.POWERS, r.THRESHOLD)},
}


def is_usual(reading: Reading, value: float) -> bool:
    sizes = SIZES.get(reading.role, {}) | _UNDER_A_HEADING.get(reading.role, {})
    low, high = sizes.get(reading.unit.name, (-200, 200) if reading.unit.decibels else (0, 1e6))
    return low <= value <= high
