"""One module for each market: its routes as data, and its sums. Each is imported when it is asked for."""

import importlib

from rfsym.assess.ruleset import RuleSet

_DECLARED = {
    "fcc": ("fcc", "FCC"),
    "fcc-v06": ("fcc_v06", "FCC_V06"),
    "ised-5": ("ised", "ISSUE_5"),
    "ised-6": ("ised", "ISSUE_6"),
    "eu": ("international", "EU"),
    "eu-workers": ("eu_workers", "EU_WORKERS"),
    "icnirp-2020": ("international", "ICNIRP_2020"),
}


def rule_set(name: str) -> RuleSet:
    module, attribute = _DECLARED[name]
    found: RuleSet = getattr(importlib.import_module(f"{__name__}.{module}"), attribute)
    return found
