"""Which of a report's powers is held against an exemption threshold."""

from rfsym.review.numbers import roles as r
from rfsym.review.numbers.derivation import Derivation
from rfsym.review.numbers.figures import Figure
from rfsym.review.numbers.relations import Relation
from rfsym.review.numbers.scope import Scope
from rfsym.rules import fcc, rss102_i5, rss102_i6

RADIATED = {
    fcc.sar_exemption_threshold: r.ERP,
    rss102_i5.sar_exemption_limit: r.EIRP,
    rss102_i6.sar_exemption_limit: r.EIRP,
    fcc.erp_exemption_threshold: r.ERP,
    rss102_i5.eirp_exemption_limit: r.EIRP,
    rss102_i6.eirp_exemption_limit: r.EIRP,
}
"""The radiated power that each threshold is on."""
ON_THE_GREATER = (fcc.sar_exemption_threshold, rss102_i5.sar_exemption_limit, rss102_i6.sar_exemption_limit)
"""Those that are on the conducted power where that is the greater."""


def held_against(scope: Scope, threshold: Figure, relation: Relation | None) -> Derivation | None:
    """The power that the rule names. Where it names none, the report may compare any, so the least stands for all."""
    last = {
        scope.role(each): scope.as_printed(each)
        for each in scope.beside(threshold) or scope.around(threshold, 8, 2)
        if scope.role(each) in r.POWERS and not each.bound and (each.rows or not threshold.rows)
    }
    formula = relation.formula if relation else None
    named = last.get(RADIATED.get(formula, "")) if formula and formula not in ON_THE_GREATER else None
    return named or min(last.values(), key=lambda each: each.value, default=None)
