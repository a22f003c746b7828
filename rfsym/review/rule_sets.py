"""Which rule sets and routes a formula belongs to."""

from collections.abc import Mapping
from functools import cache
from typing import get_args

from rfsym.assess.names import RouteName, RuleSetName
from rfsym.core import Formula

RULE_SETS: tuple[str, ...] = get_args(RuleSetName)


@cache
def routes_of(name: str) -> Mapping[Formula, frozenset[str]]:
    """For each regulation's formula in a rule set, the routes that use it and that a device file can name."""
    from rfsym.assess.ruleset import Setting
    from rfsym.assess.rulesets import rule_set

    settings = (Setting("head-body", False, False), Setting("limb", False, True))
    found: dict[Formula, frozenset[str]] = {}
    routes = (route for setting in settings for route in rule_set(name).routes(setting))
    for route in (route for route in routes if route.name in get_args(RouteName)):
        for formula in (link.formula for method in route.methods for link in method.links):
            if formula.source.authority and formula.nature != "law" and not formula.id.startswith("physics."):
                found[formula] = found.get(formula, frozenset()) | {route.name}
    return found


@cache
def documents_of(name: str) -> frozenset[str]:
    return frozenset(formula.source.document for formula in routes_of(name))


@cache
def authority_of(name: str) -> str:
    return next(formula.source.authority.name for formula in routes_of(name) if formula.source.authority)


def rule_sets_with(formula: Formula) -> frozenset[str]:
    return frozenset(name for name in RULE_SETS if formula.source.document in documents_of(name))
