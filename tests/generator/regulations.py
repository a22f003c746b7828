"""The regulations' arithmetic, typed apart from rfsym's. Frequencies are in MHz."""

import math
from itertools import pairwise

DIPOLE_DB = 2.15
LIGHT = 299.792458
"""In m·MHz."""


def fcc_limit(frequency, occupational=False):
    """47 CFR 1.1310 in mW/cm², from 3 MHz."""
    public = 180 / frequency**2 if frequency < 30 else min(max(frequency, 300), 1500) / 1500
    return 5 * public if occupational else public


def ised_limit(frequency, occupational=False):
    """RSS-102 in W/m², from 48 MHz to 150 GHz."""
    if occupational:
        return 50.0 if frequency > 6000 else 0.6455 * math.sqrt(max(frequency, 100))
    if frequency < 300:
        return 1.291
    return 10.0 if frequency > 6000 else 0.02619 * frequency**0.6834


def eu_limit(frequency, occupational=False):
    """ICNIRP 1998 in W/m², from 10 MHz."""
    return min(max(frequency, 400), 2000) / (40 if occupational else 200)


def eu_field_limit(frequency):
    """1999/519/EC in V/m, from 10 MHz."""
    if frequency < 400:
        return 28.0
    return 61.0 if frequency > 2000 else 1.375 * math.sqrt(frequency)


DENSITY_LIMITS = {"fcc": (fcc_limit, "mW/cm²"), "ised": (ised_limit, "W/m²"), "eu": (eu_limit, "W/m²")}


def erp_at_20_cm(frequency):
    """In mW."""
    return 2.04 * frequency if frequency < 1500 else 3060.0


def threshold_exponent(frequency):
    return math.log10(erp_at_20_cm(frequency) * math.sqrt(frequency / 1000) / 60)


def sar_based_threshold(frequency, centimetres):
    """1.1307(b)(3)(i)(B) in mW."""
    return erp_at_20_cm(frequency) * min(centimetres / 20, 1) ** threshold_exponent(frequency)


def erp_threshold(frequency, metres):
    """1.1307(b)(3)(i)(C) in W, from 30 MHz."""
    return metres**2 * (3.83 if frequency < 300 else 0.0128 * min(frequency, 1500))


def exclusion_power(frequency, millimetres, numeric_threshold):
    """KDB 447498 D01 4.3.1 a) and b) in mW."""
    near = numeric_threshold * min(max(millimetres, 5), 50) / math.sqrt(frequency / 1000)
    return near + max(millimetres - 50, 0) * min(frequency / 150, 10)


def ised_eirp_threshold(frequency):
    """RSS-102 Issue 5, 2.5.2 in W, from 48 MHz."""
    if frequency < 300:
        return 0.6
    return 5.0 if frequency >= 6000 else 0.0131 * frequency**0.6834


ISED_SEPARATIONS = (5, 10, 15, 20, 25)
ISED_EXEMPTIONS = {
    300: (71, 101, 132, 162, 193),
    450: (52, 70, 88, 106, 123),
    835: (17, 30, 42, 55, 67),
    1900: (7, 10, 18, 34, 60),
    2450: (4, 7, 15, 30, 52),
    3500: (2, 6, 16, 32, 55),
    5800: (1, 6, 15, 27, 41),
}


def ised_exemption(frequency, millimetres):
    """RSS-102 Issue 5, Table 1 in mW, at one of its separations, interpolated in frequency."""
    column = ISED_SEPARATIONS.index(round(millimetres))
    frequency = min(max(frequency, 300), 5800)
    low, high = next(pair for pair in pairwise(ISED_EXEMPTIONS) if frequency <= pair[1])
    share = (frequency - low) / (high - low)
    return (1 - share) * ISED_EXEMPTIONS[low][column] + share * ISED_EXEMPTIONS[high][column]


def correlated_gain(*gains):
    """KDB 662911 in dBi."""
    return 10 * math.log10(sum(10 ** (gain / 20) for gain in gains) ** 2 / len(gains))


def uncorrelated_gain(*gains):
    return 10 * math.log10(sum(10 ** (gain / 10) for gain in gains) / len(gains))
