"""Each route's ratio at one frequency, in plain floats, written from the regulations and sharing no code with rfsym.

Power is in mW, frequency in MHz and distance in mm. None means that the route does not apply.
"""

import math
from dataclasses import dataclass

import numpy as np

ROWS = (300, 450, 835, 1900, 2450, 3500, 5800)
ISSUE_5 = (
    (71, 101, 132, 162, 193, 223, 254, 284, 315, 345),
    (52, 70, 88, 106, 123, 141, 159, 177, 195, 213),
    (17, 30, 42, 55, 67, 80, 92, 105, 117, 130),
    (7, 10, 18, 34, 60, 99, 153, 225, 316, 431),
    (4, 7, 15, 30, 52, 83, 123, 173, 235, 309),
    (2, 6, 16, 32, 55, 86, 124, 170, 225, 290),
    (1, 6, 15, 27, 41, 56, 71, 85, 97, 106),
)
# A second transcription of an unconfirmed table. It does not confirm it.
ISSUE_6 = (
    (45, 116, 139, 163, 189, 216, 246, 280, 319, 362),
    (32, 71, 87, 104, 124, 147, 175, 208, 248, 296),
    (21, 32, 41, 54, 72, 96, 129, 172, 228, 298),
    (6, 10, 18, 33, 57, 92, 138, 194, 257, 323),
    (3, 7, 16, 32, 56, 89, 128, 170, 209, 245),
    (2, 6, 15, 29, 50, 72, 94, 114, 134, 158),
    (1, 5, 13, 23, 32, 41, 54, 74, 102, 128),
)
EDGES = (20, 30, 48, 100, 300, 400, 1500, 2000, 6000, 30000, *ROWS)


@dataclass
class Source:
    power: float
    eirp: float
    distance: float
    limb: bool = False

    @property
    def erp(self):
        return self.eirp / 10**0.215

    @property
    def portable(self):
        return self.distance < 200

    @property
    def density(self):
        """W/m²"""
        return self.eirp / 1000 / (4 * math.pi * (self.distance / 1000) ** 2)


def sar_based(s, f):
    d, ghz = max(s.distance, 5) / 10, f / 1000
    if not 0.3 <= ghz <= 6 or d > 40:
        return None
    at_20 = min(2040 * ghz, 3060)
    threshold = at_20 * (min(d, 20) / 20) ** math.log10(at_20 * math.sqrt(ghz) / 60)
    return max(s.power, s.erp) / threshold / (2.5 if s.limb and s.portable else 1)


def erp_based(s, f):
    r = s.distance / 1000
    if r < 299.792458 / f / (2 * math.pi):
        return None
    factor = 3450 / f**2 if f < 30 else 3.83 if f <= 300 else min(0.0128 * f, 19.2)
    return s.erp / 1000 / (factor * r**2)


def mobile_mpe(s, f):
    return None if s.portable else mpe(s, f)


def mpe(s, f):
    limit = 180 / f**2 if f < 30 else 0.2 if f < 300 else min(f / 1500, 1)
    poor_antenna = max(s.power / s.eirp, 1) if s.portable else 1
    return None if s.portable and f <= 6000 else poor_antenna * s.density / 10 / limit


def sar_exclusion(s, f):
    if not s.portable or f > 6000:
        return None
    n, d = 7.5 if s.limb else 3.0, s.distance
    if f >= 100 and d <= 50:
        value = math.floor(s.power + 0.5) / max(math.floor(d + 0.5), 5) * math.sqrt(f / 1000)
        return math.floor(value * 10 + 0.5 + 1e-9) / 10 / n
    if f >= 100:
        return s.power / (n * 50 / math.sqrt(f / 1000) + (d - 50) * min(f / 150, 10))
    at_100 = n * 50 / math.sqrt(0.1)
    return s.power / ((at_100 + (d - 50) * 100 / 150 if d > 50 else at_100 / 2) * (1 + math.log10(100 / f)))


def sar_exemption(table):
    def ratio(s, f):
        if not s.portable or f > 6000:
            return None
        column = min(max(int(s.distance // 5), 1), 10) - 1
        return max(s.power, s.eirp) / np.interp(f, ROWS, [row[column] for row in table]) / (2.5 if s.limb else 1)

    return ratio


def eirp_exemption(s, f):
    limit = 1 if f < 20 else 4.49 / f**0.5 if f < 48 else 0.6 if f < 300 else 0.0131 * f**0.6834 if f < 6000 else 5
    return None if s.portable else s.eirp / 1000 / limit


def safety_code_6(s, f):
    limit = 2 if f < 20 else 8.944 / f**0.5 if f < 48 else 1.291 if f < 300 else min(0.02619 * f**0.6834, 10)
    return None if s.portable else s.density / limit


def worst_column(s, density, e, h):
    field = math.sqrt(30 * s.eirp / 1000) / (s.distance / 1000)
    ratios = [density and s.density / density, e and (field / e) ** 2, h and (field / 377 / h) ** 2]
    return None if s.portable else max(filter(None, ratios))


def eu_levels(s, f):
    if f < 400:
        return worst_column(s, 2, 28, 0.073)
    return worst_column(s, f / 200, 1.375 * f**0.5, 0.0037 * f**0.5) if f < 2000 else worst_column(s, 10, 61, 0.16)


def icnirp_levels(s, f):
    if f <= 30:
        return worst_column(s, None, 300 / f**0.7, 2.2 / f)
    if f <= 400:
        return worst_column(s, 2, 27.7, 0.073)
    return worst_column(s, f / 200, 1.375 * f**0.5, 0.0037 * f**0.5) if f <= 2000 else worst_column(s, 10, None, None)


def small_loop(s, f, h_limit):
    """On the axis of a loop with this EIRP, H is 2·√(1 + x²)/x² times its far field, where x = kR."""
    r = s.distance / 1000
    x = r * 2 * math.pi * f / 299.792458
    return (math.sqrt(s.density / 377) * 2 * math.sqrt(1 + x**2) / x**2 / h_limit(f)) ** 2


# From 10 to 30 MHz, for the rule sets in which the estimate decides.
H_LIMITS = {
    "ised-5": lambda f: min(0.0728, 0.154 / f**0.25),
    "ised-6": lambda f: min(0.0728, 0.154 / f**0.25),
    "eu": lambda f: 0.073,
    "icnirp-2020": lambda f: 2.2 / f,
}
ROUTES = {
    "fcc": {"one-milliwatt": lambda s, f: s.power, "sar-based": sar_based, "erp-based": erp_based, "mpe": mpe},
    "fcc-v06": {"sar-exclusion": sar_exclusion, "mpe": mobile_mpe},
    "ised-5": {
        "sar-exemption": sar_exemption(ISSUE_5),
        "eirp-exemption": eirp_exemption,
        "reference-level": safety_code_6,
    },
    "ised-6": {
        "sar-exemption": sar_exemption(ISSUE_6),
        "one-milliwatt": lambda s, f: max(s.power, s.eirp) if 6000 <= f <= 30000 else None,
        "eirp-exemption": eirp_exemption,
        "reference-level": safety_code_6,
    },
    "eu": {
        "low-power": lambda s, f: max(s.power, s.eirp) / (40 if s.limb and s.portable else 20),
        "reference-level": eu_levels,
    },
    "icnirp-2020": {"reference-level": icnirp_levels},
}
EVALUATIONS = ("mpe", "reference-level")


def over_band(route, source, low, high):
    """The worst ratio of a sweep, or None if the route fails to apply somewhere."""
    near_edges = [edge * side for edge in EDGES for side in (1 - 1e-9, 1, 1 + 1e-9)]
    sweep = [low, high, *np.geomspace(low, high, 200)[1:-1], *near_edges]
    ratios = [route(source, f) for f in sweep if low <= f <= high]
    return None if None in ratios else max(ratios)


VERDICTS = ["exempt", "complies", "evaluation-required", "exceeds"]


def verdict(rules, source, low, high, lowest=None):
    if source.portable and low <= 6000 < high:
        parts = verdict(rules, source, low, 6000), verdict(rules, source, 6000.000001, high, low)
        return max(parts, key=VERDICTS.index)
    ratios = {name: over_band(route, source, low, high) for name, route in ROUTES[rules].items()}
    if lowest and erp_based(source, lowest) is None:  # it holds for the whole band or not at all
        ratios.pop("erp-based", None)
    applying = {route: ratio for route, ratio in ratios.items() if ratio is not None}
    if any(ratio <= 1 for route, ratio in applying.items() if route not in EVALUATIONS):
        return "exempt"
    evaluated = [ratio for route, ratio in applying.items() if route in EVALUATIONS]
    if not evaluated:
        return "evaluation-required"
    if min(evaluated) > 1:
        return "evaluation-required" if source.portable else "exceeds"
    is_near = rules in H_LIMITS and low < 30 and source.distance < 299792.458 / low / (2 * math.pi)
    return "evaluation-required" if is_near and small_loop(source, low, H_LIMITS[rules]) > 1 else "complies"
