"""Every way in which a figure could follow from the figures in its scope, by short chains of relations."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from operator import itemgetter

from rfsym.review.numbers import labels
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.context import DISH, Standing
from rfsym.review.numbers.derivation import Derivation
from rfsym.review.numbers.figures import SENTENCE, SPREAD, Figure, Reading
from rfsym.review.numbers.relations import DIFFERENCE, MOBILE_DISTANCE, NEUTRAL, QUOTIENT, Relation
from rfsym.review.numbers.roles import Role
from rfsym.review.numbers.scope import Scope

_KEPT = 12
"""The most values that one input of a chain may take."""
_TRIED = (12, 36)
"""The most sets of inputs tried on one relation: inside a chain, and at its end."""
_DEAREST = 7.0
"""How much more than its cheapest explanation a figure's may cost."""
_REGION = r"surf|near|far|transition|reflector|ground|feed|axis|\bs_?\s?(?:nf|ff|t|s)"


def _stage(figure: Figure) -> tuple[bool, ...]:
    return tuple(
        figure.says(words) for words in (labels.TUNED_WORDS, labels.AVERAGED_WORDS, labels.TOTAL_WORDS + "|mimo")
    )


class Search:
    """The derivations of one figure. With `later`, figures may explain one that is printed before them."""

    def __init__(self, scope: Scope, target: Figure, *, later: bool = False) -> None:
        self.scope, self.target, self.later = scope, target, later
        self.surroundings = scope.context.surroundings(target)
        self._role = ""
        self._results: dict[Role, list[Derivation]] = {}
        self._leaves: dict[tuple[Role, bool], list[Derivation]] = {}
        self._values: dict[Hashable, list[Derivation]] = {}

    def derivations(self, reading: Reading) -> list[Derivation]:
        """The cheapest first."""
        self._role = role = reading.role
        if role not in self._results:
            derived = self._derived(role, last=True)
            self._results[role] = _flat_limits_bind(derived) if role in r.LIMITS else derived
        found = [*self._conversions(reading), *self._results[role]]
        if role == r.MARGIN:
            way = QUOTIENT if reading.unit.dimension == "ratio" or reading.unit.decibels else DIFFERENCE
            found = [each for each in found if each.relation and each.relation.way == way]
        found.sort(key=lambda each: each.cost)
        return [each for each in found if each.cost <= found[0].cost + _DEAREST]

    def like(self, model: Derivation) -> Derivation | None:
        """What the model did in its row, done in the target's."""
        if model.relation:
            inputs = tuple(same for each in model.inputs if (same := self.like(each)))
            value = model.relation(*[each.value for each in inputs]) if len(inputs) == len(model.inputs) else None
            return None if value is None else replace(model, value=value, inputs=inputs)
        if not model.figure:
            return model
        return next((each for each in self.scope.leaves(self.target, model.role, False) if each.key == model.key), None)

    def printed(self, role: Role) -> list[Derivation]:
        same_family = role == self._role or (role in r.RADIATION and self._role in r.RADIATION)
        key = role, same_family and not self.later
        if key not in self._leaves:
            self._leaves[key] = self.scope.leaves(self.target, *key)
            if self.later:
                # What a later figure should be may have been worked out from the target itself.
                self._leaves[key] = [each for each in self._leaves[key] if each.figure not in self.scope.corrections]
        return self._leaves[key]

    def values(self, role: Role) -> list[Derivation]:
        """What an input may be: printed, or itself derived."""
        key = role, self._role in r.RADIATION and self._role, self._role == role
        if key not in self._values:
            self._values[key] = found = self.printed(role)
            if role == r.GAIN or r.stage(role):
                self._values[key] = _cheapest([*found, *self._derived(role, last=False)])
        return self._values[key]

    def _conversions(self, reading: Reading) -> Iterator[Derivation]:
        """The same quantity, printed in another unit."""
        target, scope = self.target, self.scope
        if target.twin is not None:
            yield from scope.twin_of(target)
            return
        for leaf in self.printed(reading.role):
            source = leaf.figure
            if not source or not leaf.unit or source.top or SPREAD in target.marks:
                continue
            in_row = bool(set(source.rows) & set(target.rows))
            if not in_row and (
                source.table == target.table is not None or (not r.stage(reading.role) and reading.role != r.GAIN)
            ):
                continue
            if leaf.unit is reading.unit or (reading.unit.decibels and target.step >= 1 and not in_row):
                continue
            lines = target.place.index - source.place.index
            listed = not target.rows and not source.rows and lines <= 4 and SENTENCE not in target.marks | source.marks
            only_gain = reading.role == r.GAIN and leaf.unit.decibels and not target.rows and lines <= 20
            same_stage = _stage(source) == _stage(target) or not any(_stage(target))
            if reading.role in (r.DENSITY, r.DENSITY_LIMIT) and scope.context.mentions(DISH):
                same_stage = source.label == target.label
            paired = scope.is_paired(target) or (scope.is_paired(source) and reading.role != r.GAIN)
            # Values in one cell that are not twins are a list.
            paired = paired or bool(
                in_row and source.column and target.column and source.column[:2] == target.column[:2]
            )
            near = in_row or listed or bool(only_gain)
            binds = leaf.binds and bool(target.unit or only_gain) and near and same_stage and not paired
            yield replace(leaf, cost=leaf.cost + 0.5, sure=leaf.sure and (near or not target.rows), binds=binds)

    def _derived(self, role: Role, *, last: bool) -> list[Derivation]:
        """`last` is true for the step that gives the target itself."""
        found: list[Derivation] = []
        adjusting = []
        known = not last and any(each.sure for each in self.printed(role))
        for each in self.scope.context.relations(role, self.surroundings):
            relation = each[0]
            if relation.heading and not (last and self.target.says(relation.heading, in_row=True)):
                continue
            if role in relation.inputs:
                adjusting.append(each)
            elif last or not ((each[1] < Standing.MEANT and known) or self._turns_back(relation, known)):
                found += self._applied(*each, (self._choices(name, role) for name in relation.inputs), last)
        # Tolerance, duty and loss turn a quantity into another of its own role.
        bases = _cheapest([*self.printed(role), *found]) if adjusting else []
        for each in adjusting:
            found += self._applied(
                *each, (bases if name == role else self._choices(name, role) for name in each[0].inputs), last
            )
        if (
            not last
            and role == r.EIRP
            and self._role not in r.POWERS
            and not any(each.value != 1 and each.cost < 2 for each in self.printed(r.GAIN))
        ):
            found += [replace(each, cost=each.cost + 1.5, binds=False) for each in self.values(r.POWER)]
        return found

    def _turns_back(self, relation: Relation, known: bool) -> bool:
        """Whether a step inside a chain runs against the usual direction for no reason, or back to the target."""
        backward = [name for name in relation.inputs if not r.leads_to(name, relation.result)]
        return bool(backward) and (known or self._role in backward)

    def _choices(self, role: Role, result: Role) -> list[Derivation]:
        if role in NEUTRAL:
            found = [each for each in self.printed(role) if each.value != 1 or role == r.DUTY][:6]
            return [*found, Derivation(role, 1.0, 0.3 * any(each.sure for each in found), True, True, None)]
        if role == r.FIELD and result in r.POWERS:
            return _cheapest([*self.printed(role), *self._with_tolerance(self.printed(role))])
        return self.values(role) if r.leads_to(role, result) else self.printed(role)

    def _with_tolerance(self, fields: list[Derivation]) -> Iterator[Derivation]:
        for each in self.scope.context.relations(r.FIELD, self.surroundings):
            if each[0].inputs[0] == r.FIELD:
                yield from self._applied(*each, [fields, self._choices(each[0].inputs[-1], r.FIELD)], False)

    def _applied(
        self, relation: Relation, standing: Standing, cost: float, choices: Iterable[list[Derivation]], last: bool
    ) -> Iterator[Derivation]:
        combined: list[tuple[float, tuple[Derivation, ...]]] = [(0.0, ())]
        for values in choices:
            if not values:
                return
            combined = [(so_far + each.cost, (*inputs, each)) for so_far, inputs in combined for each in values]
            if len(combined) > _TRIED[last]:
                combined = sorted(combined, key=itemgetter(0))[: _TRIED[last]]
        meant = standing == Standing.MEANT
        accuses = meant and relation.accuses
        if last and relation.result == r.DENSITY and not relation.heading and self.scope.context.mentions(DISH):
            accuses = accuses and not self.target.says(_REGION, in_row=True)
        for so_far, inputs in combined:
            extra = self._doubt(relation, inputs, last)
            if extra is None or (value := relation.at(*[each.value for each in inputs])) is None:
                continue
            sure = meant and not extra and all(each.sure for each in inputs)
            binds = sure and accuses and all(each.binds for each in inputs)
            key = (relation, *[each.key for each in inputs])
            yield Derivation(
                relation.result, value, relation.cost + cost + extra + so_far, sure, binds, key, relation, inputs
            )

    def _doubt(self, relation: Relation, inputs: Sequence[Derivation], last: bool) -> float | None:
        """What it costs to take these inputs together: nothing if it is natural, and None if it makes no sense."""
        figures = [each.figure for each in inputs if each.figure]
        if len(set(figures)) < len(figures):
            return None
        if relation.inputs == (relation.result,) and not self._may_scale(relation, inputs[0]):
            return None
        doubt = 0.0
        if relation.result in relation.inputs and len(inputs) > 1:
            adjustments = [each for each in inputs if each.role in NEUTRAL and each.unit]
            if not adjustments and any(name in NEUTRAL for name in relation.inputs):
                return None
            if adjustments and inputs[0].relation and _overlap(inputs[0], adjustments):
                return None
            doubt += sum(self._adjustment_doubt(inputs[0], each, last) for each in adjustments)
        for name, each in zip(relation.inputs, inputs, strict=True):
            if name == r.DISTANCE and relation.result in (r.DENSITY, r.FIELD) and each.value < MOBILE_DISTANCE * 0.999:
                elsewhere = not (each.figure and set(each.figure.rows) & set(self.target.rows))
                doubt += elsewhere and (
                    self.scope.states(r.DISTANCE, far=True) > 0
                    or not self.scope.states(r.DISTANCE)
                    or (each.figure is not None and SENTENCE in each.figure.marks and each.figure.step < 1)
                )
            elif name == r.DISTANCE and relation.result == r.EXCLUSION_VALUE and each.value >= MOBILE_DISTANCE * 0.999:
                doubt += 2
            elif name == r.NEAR_FIELD_EXTENT and relation.result == r.DENSITY and each.value > inputs[-1].value:
                return None
            elif name == r.FIELD and relation.result == r.DENSITY and each.unit and each.unit.decibels:
                doubt += 2
        return doubt

    def _may_scale(self, factor: Relation, limit: Derivation) -> bool:
        """The FCC's factor for limbs applies neither to another authority's limit, nor to that of another row."""
        if limit.relation:
            return not factor.id.startswith("kdb") or limit.relation.id.startswith(("fcc", "kdb"))
        return not (limit.figure and limit.figure.rows) or bool(set(limit.figure.rows) & set(self.target.rows))

    def _adjustment_doubt(self, base: Derivation, adjustment: Derivation, last: bool) -> float:
        target, source, by = self.target, base.figure, adjustment.figure
        if by is None:
            return 0
        if adjustment.role != r.TOLERANCE:
            return float(last and bool(by.order > target.order or not (target.says(labels.AVERAGED_WORDS + "|av"))))
        if source and SPREAD in source.marks and by.order == source.order + 1:
            return 0
        already = source and source.order > by.order and source.says(labels.TUNED_WORDS + "|max")
        asked = not last or (
            target.says(f"{labels.TUNED_WORDS}|{labels.AVERAGED_WORDS}|max") and by.order < target.order
        )
        own = self.scope.by_order.get(by.order - 1)
        measured = source and last and source.says("measur") and target.digits < source.digits
        return 1.0 * bool(already or not asked or measured or (own and SPREAD in own.marks))


def _overlap(base: Derivation, adjustments: Sequence[Derivation]) -> bool:
    """Whether a tolerance, a duty cycle or a loss would be applied a second time."""
    applied = {leaf.role for leaf in base.leaves() if leaf.role in NEUTRAL and leaf.unit}
    return any(each.role in applied for each in adjustments)


def _flat_limits_bind(found: list[Derivation]) -> list[Derivation]:
    """It does not matter which frequency is meant, if all of them give the same limit."""
    values: dict[Relation | None, set[float]] = defaultdict(set)
    for each in found:
        if each.inputs and each.inputs[0].figure and each.sure:
            values[each.relation].add(each.value)
    return [
        replace(each, binds=True)
        if each.sure
        and each.relation
        and each.relation.accuses
        and len(each.inputs) == 1
        and len(values[each.relation]) == 1
        else each
        for each in found
    ]


def _cheapest(found: list[Derivation]) -> list[Derivation]:
    kept: dict[tuple[str, bool], Derivation] = {}
    for each in sorted(found, key=lambda each: each.cost):
        kept.setdefault((f"{each.value:.5e}", each.binds), each)
        if len(kept) == _KEPT:
            break
    return list(kept.values())
