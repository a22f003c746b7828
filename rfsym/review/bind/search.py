"""The search for the ways in which the figures around a result give a quantity."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from rfsym.review.bind import weights as w
from rfsym.review.bind.binding import Binding, Leaf, Step, cheapest, step
from rfsym.review.bind.inputs import ALWAYS_PRINTED, History, Inputs
from rfsym.review.catalogue.relations import (
    MOBILE_DISTANCE,
    UNROUNDED,
    Relation,
    relations_giving,
)
from rfsym.review.extract.conditions import Citation, Setting
from rfsym.review.extract.figures import Figure
from rfsym.review.extract.outline import Outline, Reach
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.citations import AUTHORITY, GENERAL, HEAD_AND_BODY, TIER, named_in
from rfsym.review.lexicon.labels import has
from rfsym.review.lexicon.roles import Role
from rfsym.rules.authorities import ISED

_FAR_FIELD = r"far.{0,2}(?:field|zone)|\bs_?\s?ff?\b|\br_?ff?\^?\(?2?\b"
_DEEPEST = 3
_MOST_INPUTS = 12

# A calculation runs down this list. A step up it, such as from EIRP to power, needs its input printed first.
_ORDER = (
    r.FREQUENCY,
    r.DIAMETER,
    r.WAVELENGTH,
    r.AREA,
    r.GAIN,
    r.EFFICIENCY,
    r.POWER,
    r.EIRP,
    r.ERP,
    r.FIELD,
    r.H_FIELD,
)
_MAY_RECUR = (r.FREQUENCY, r.DISTANCE, r.DIAMETER, r.WAVELENGTH, r.GAIN)


class Search(Inputs):
    """The search on behalf of one result. `fixed` gives roles whose value is not to be looked for."""

    def __init__(self, outline: Outline, history: History, result: Figure, fixed: Sequence[Leaf] = ()) -> None:
        super().__init__(outline, history, result)
        self.fixed = {leaf.role: leaf for leaf in fixed}
        self._ways: dict[tuple[Role, frozenset[Role]], list[Binding]] = {}
        self._settings: dict[str, Setting] = {}
        self._citations: dict[Role, list[Citation | None]] = {}

    def ways(self, role: Role, above: frozenset[Role] = frozenset()) -> list[Binding]:
        """The bindings of an input: as it is printed, and as it follows from other figures."""
        if role in self.fixed:
            return [self.fixed[role]]
        if (role, above) not in self._ways:
            leaves = self.printed(role)
            found = [binding for leaf in leaves for binding in self.scaled(leaf)]
            if role not in ALWAYS_PRINTED and len(above) < _DEEPEST:
                has_own = any(leaf.reach is Reach.OWN for leaf in leaves)
                for binding in self.derived(role, above):
                    if not has_own or self.fixed or (binding.leaves and binding.leaves[0].reach is Reach.OWN):
                        found.append(binding)
            self._ways[role, above] = cheapest(found, w.MOST_KEPT)
        return self._ways[role, above]

    def derived(self, role: Role, above: frozenset[Role] = frozenset()) -> Iterator[Step]:
        """The bindings by a formula of the catalogue. `above` are the roles that this one is needed for."""
        relations = relations_giving(role)
        if role not in self._citations:
            self._citations[role] = [self._citation(relation) for relation in relations]
        citations = self._citations[role]
        is_top = not above
        for at, (relation, citation) in enumerate(zip(relations, citations, strict=True)):
            wraps = role in relation.inputs
            if not above.isdisjoint(set(relation.inputs) - {role}) or (wraps and role in above):
                continue
            if citation is Citation.NOWHERE and (relation.is_special_case or self._is_unheard_of(relation)):
                continue
            cost = w.STEP + w.VARIANT * (bool(relation.way) + at / len(relations))
            if citation is not None:
                cost += w.CITATION[citation] - (w.STEP if citation is Citation.LABEL else 0)
            if role == r.THRESHOLD and not relation.inputs and citation is not Citation.LABEL:
                cost += w.FIXED_THRESHOLD
            if role == r.THRESHOLD and r.DISTANCE not in relation.inputs and self._is_portable():
                cost += w.RIVAL * (relation.authority == ISED.name)
            # The rule rounds this to one decimal, so a figure with more is not rounded as the rule asks.
            if role == r.EXCLUSION_VALUE and (relation.way == UNROUNDED) != (self.result.number.step < 0.1):
                cost += w.STEP
            if is_top and citation is not Citation.LABEL and Citation.LABEL in citations:
                cost += w.CITATION[Citation.NOWHERE]
            inputs = self._inputs_of(relation, above | {role})
            for binding in self._combined(relation, inputs, cost) if inputs is not None else ():
                if not binding.foreign or is_top or r.is_limit(role):
                    yield binding

    def _is_in_far_field(self) -> bool:
        """Whether the result is that of a dish at the start of its far field."""
        before = self.outline.figures[max(self.result.order - 1, 0) : self.result.order]
        is_after_start = any(figure.role == r.FAR_FIELD_DISTANCE for figure in before)
        return is_after_start or has(_FAR_FIELD, f"{self.result.label} {self.result.group.name}")

    def _is_portable(self) -> bool:
        return any(
            leaf.reach is not Reach.FAR and leaf.value < MOBILE_DISTANCE / 2 for leaf in self.printed(r.DISTANCE)[:1]
        )

    def _is_unheard_of(self, relation: Relation) -> bool:
        """Whether it is a less usual form of the rule of an authority that the report does not name."""
        is_usual = not relation.way and all(choice in (GENERAL, HEAD_AND_BODY) for _, choice in relation.options)
        allowed = self.setting(AUTHORITY).allowed
        is_fixed = not relation.inputs and relation.result in (r.DENSITY_LIMIT, r.FIELD_LIMIT)
        return (is_fixed or (not is_usual and bool(allowed))) and relation.authority not in allowed

    def _citation(self, relation: Relation) -> Citation | None:
        source = relation.source
        return self.outline.conditions.citation(source, self.result) if source and relation.needs_citing else None

    def _inputs_of(self, relation: Relation, above: frozenset[Role]) -> list[list[Binding]] | None:
        found: list[list[Binding]] = []
        for role in relation.inputs:
            ways = [*self.ways(role, above), *([] if role in self.fixed else self.assumed(role, relation))]
            if role == r.DISTANCE and role not in self.fixed and self._is_in_far_field():
                ways = self.ways(r.FAR_FIELD_DISTANCE, above) or ways
            stand_ins = {r.POWER: (r.EIRP, r.ERP) if relation.authority else (), r.MEASURING_DISTANCE: (r.DISTANCE,)}
            for other in stand_ins.get(role, ()):
                others = self.ways(other, above | {role} if role != r.POWER else above)
                ways += [
                    replace(way, cost=way.cost + w.STAND_IN) for way in others if other != r.DISTANCE or way.value >= 1
                ]
            if role in _ORDER and relation.result in _ORDER[: _ORDER.index(role)]:
                ways = [way for way in ways if self._comes_first(way)]
            elif role == r.FIELD:
                ways = [way for way in ways if not any(leaf.unit.decibels == 20 for leaf in way.leaves)]
            elif relation.result in _ORDER and role not in _ORDER and role not in ALWAYS_PRINTED:
                ways = [way for way in ways if self._comes_first(way)]
            if not ways:
                return None
            found.append(sorted(ways, key=lambda way: way.cost)[: w.MOST_KEPT if len(found) == 0 else _MOST_INPUTS])
        return found

    def _comes_first(self, way: Binding) -> bool:
        chief = way.leaves[0] if way.leaves else None
        if not chief or not chief.figure or chief.role not in (way.role, r.FIELD):
            return False
        if chief.role == r.FIELD:
            return chief.unit.decibels == 20 or (
                chief.figure.order < self.result.order and not _is_far_field_result(chief, self.history)
            )
        return chief.figure.order < self.result.order

    def _combined(self, relation: Relation, inputs: list[list[Binding]], cost: float) -> Iterator[Step]:
        extra, foreign, is_stated = self._setting(relation)
        choices = sorted(product(*inputs), key=lambda choice: sum(way.cost for way in choice))
        for choice in choices[: w.MOST_KEPT]:
            figures = [figure for way in choice for figure in way.figures if figure.role not in _MAY_RECUR]
            if len(set(figures)) == len(figures) or relation.result == r.RATIO:
                found = step(relation, choice, cost + extra)
                if 0 < found.value < math.inf:
                    inner = next((way for way in choice if isinstance(way, Step) and way.foreign), None)
                    words, stated = (inner.foreign, inner.against_statement) if inner else (foreign, is_stated)
                    yield (
                        replace(found, foreign=words, against_statement=stated, cost=found.cost + w.RIVAL)
                        if words
                        else found
                    )

    def setting(self, kind: str) -> Setting:
        if kind not in self._settings:
            self._settings[kind] = self.outline.conditions.setting(kind, self.result)
        return self._settings[kind]

    def _setting(self, relation: Relation) -> tuple[float, str, bool]:
        """What a relation's authority and options cost here, or which of them the outline does not allow."""
        cost = 0.0
        choices = [*([(AUTHORITY, relation.authority)] if relation.authority else []), *relation.options]
        for kind, choice in (pair for pair in choices if pair[0] in named_in("")):
            setting = self.setting(kind)
            # Anyone may hold a device to the public's stricter limits, except under a heading that names the others.
            is_stricter = choice == GENERAL and not named_in(self.result.label)[TIER]
            if setting.allowed and choice not in setting.allowed and not is_stricter:
                words = {"limb": "limit for limbs", "head-body": "limit for head and body"}.get(
                    choice, f"{choice} limit"
                )
                return cost, f"the {words} is used", setting.is_stated
            cost += w.LESS_LIKELY_SETTING * (choice not in (setting.likeliest or {choice}))
        return cost, "", False


def _is_far_field_result(field: Leaf, history: History) -> bool:
    return bool(field.figure and any(figure.role in r.POWERS for figure in history.get(field.figure, ())))
