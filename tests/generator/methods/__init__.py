"""Each method draws a device, works it out on a sheet, and returns a `Study`."""

from tests.generator.methods import dishes, exemptions, far_field, measured_sar, sites

METHODS = {
    "mpe": (far_field.mpe, 22),
    "field-strength": (far_field.field_strength, 3),
    "safe-distance": (far_field.distances, 7),
    "distance-matrix": (far_field.matrix, 3),
    "greatest-gain": (far_field.greatest_gain, 6),
    "sar-exclusion": (exemptions.exclusion, 12),
    "sar-based": (exemptions.sar_based, 7),
    "erp-based": (exemptions.erp_based, 5),
    "ised-eirp": (exemptions.ised_eirp, 3),
    "ised-table": (exemptions.ised_sar, 4),
    "one-milliwatt": (exemptions.one_milliwatt, 2),
    "low-power": (exemptions.low_power, 2),
    "two-markets": (exemptions.two_markets, 5),
    "sar-sums": (measured_sar.sar_sums, 5),
    "mast": (sites.mast, 4),
    "beam-profile": (sites.profile, 3),
    "dish": (dishes.dish, 5),
}
"""By name: the method, and how many reports in a hundred use it."""
