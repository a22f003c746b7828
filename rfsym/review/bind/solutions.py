"""The distance, gain or power at which a result just meets its limit: the catalogue's formulas, solved."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from rfsym.review.bind import weights as w
from rfsym.review.bind.binding import Binding, Leaf, Solution, Step, cheapest, solved
from rfsym.review.bind.search import Search
from rfsym.review.catalogue.relations import MOBILE_DISTANCE, arithmetic
from rfsym.review.extract.outline import Reach
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import EIRP_WORDS, ERP_WORDS, has
from rfsym.review.lexicon.roles import Role
from rfsym.review.lexicon.traits import Trait
from rfsym.review.lexicon.units import to_si
from rfsym.rules import physics
from rfsym.units import UNITS

_UNKNOWNS = {
    r.SAFE_DISTANCE: Leaf(r.DISTANCE, MOBILE_DISTANCE, 0, UNITS["cm"], Reach.OWN),
    r.ALLOWED_GAIN: Leaf(r.GAIN, 1, 0, UNITS["dBi"], Reach.OWN),
    r.ALLOWED_POWER: Leaf(r.POWER, 0.1, 0, UNITS["mW"], Reach.OWN),
}
_MOST_RESULTS, _MOST_LIMITS = 12, 8
_BY_SERVICE = "the service's limit"


def solutions(search: Search, role: Role) -> Iterator[Step]:
    figure, unknown = search.result, _UNKNOWNS[role]
    trial = Search(search.outline, search.history, figure, fixed=[unknown])
    by_exposure, by_service = (trait in figure.traits for trait in (Trait.BY_EXPOSURE, Trait.BY_SERVICE))
    kinds = [r.DENSITY, r.FIELD] if by_exposure or not by_service or role == r.SAFE_DISTANCE else []
    kinds += [r.EIRP, r.ERP] if by_service or not by_exposure else []
    for kind in kinds:
        limits = list(trial.ways(r.LIMIT_OF[kind], frozenset({role})))
        if role != r.SAFE_DISTANCE and not any(leaf.reach is Reach.OWN for leaf in search.printed(r.THRESHOLD)):
            limits += service_limits(search, kind)
        limits = [limit for limit in limits if _limits(limit, kind)]
        own = [limit.value for limit in limits if isinstance(limit, Leaf) and limit.reach is Reach.OWN]
        limits = [
            limit
            for limit in limits
            if not own
            or any(math.isclose(limit.value, value, rel_tol=0.1) for value in own)
            or (isinstance(limit, Step) and limit.foreign)
        ]
        if limits:
            results = [
                way for way in trial.derived(kind, frozenset({role})) if unknown in way.leaves or kind in r.POWERS
            ]
            pairs = product(cheapest(results, _MOST_RESULTS), cheapest(limits, _MOST_LIMITS))
            for result, limit in sorted(pairs, key=lambda pair: pair[0].cost + pair[1].cost)[: w.MOST_KEPT]:
                yield from _solution(role, result, limit, unknown, w.STEP * (kind != r.DENSITY))


def _solution(role: Role, result: Step, limit: Binding, unknown: Leaf, cost: float) -> Iterator[Solution]:
    value = solved(result, limit, unknown, {})
    if 0 < value < math.inf:
        formula = result.relation.formula
        is_plain = formula in (physics.power_density, physics.power_density_from_eirp) and role == r.SAFE_DISTANCE
        way = "" if is_plain else f"solved for the {r.words_for(unknown.role)}"
        relation = replace(
            result.relation, result=role, formula=physics.safe_distance if is_plain else formula, way=way
        )
        foreign, is_stated = (limit.foreign, limit.against_statement) if isinstance(limit, Step) else ("", False)
        cost += result.cost + limit.cost
        yield Solution(role, value, cost, relation, (result, limit), foreign, is_stated, unknown=unknown)


def _limits(limit: Binding, kind: Role) -> bool:
    """Whether a limit on power is one on this kind of power."""
    if kind not in r.POWERS:
        return True
    if isinstance(limit, Step):
        formula = limit.relation.formula
        words = formula.result.notation if formula else ""
        return not formula or words.startswith(r.words_for(kind) + "_")
    label = limit.figures[0].label if limit.figures else ""
    ends = {role: max(label.lower().replace(".", "").rfind(role), -1) for role in (r.EIRP, r.ERP)}
    is_either = has(
        rf"(?:{ERP_WORDS})\W*(?:/|or)\W*(?:{EIRP_WORDS})[^/]*$|(?:{EIRP_WORDS})\W*(?:/|or)\W*(?:{ERP_WORDS})[^/]*$",
        label,
    )
    is_named_last = label.lower().replace(".", "").rstrip(" )").endswith((r.EIRP, r.ERP))
    return (is_either and not is_named_last) or ends[kind] == max(ends.values())


def service_limits(search: Search, kind: Role) -> Iterator[Step]:
    """The limits on EIRP or ERP of the services of the band that the row names."""
    for band in search.outline.bands(search.result):
        for at, limit in enumerate(limit for limit in band.limits if limit.quantity.lower() == kind):
            value = to_si(float(limit.power.value), limit.power.unit)
            way = f"{_BY_SERVICE} in {band.name}, {limit} ({limit.source.citation})"
            relation = arithmetic(r.THRESHOLD, (), lambda value=value: value, way)
            yield Step(r.THRESHOLD, value, w.REACH[Reach.NAMED] + w.RANK * at, relation, ())
