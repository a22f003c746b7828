"""Whether an error changes a verdict: the comparisons with limits, as printed and with the error put right."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from rfsym.review.bind.binding import Binding, magnitude
from rfsym.review.bind.search import Search
from rfsym.review.extract.figures import Figure, Form
from rfsym.review.extract.outline import Reach
from rfsym.review.judge.decisions import Decision
from rfsym.review.judge.judge import Judge
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.traits import Trait

_NEAR = 12  # figures
_MOST_FOLLOWED = 500


@dataclass(frozen=True, eq=False)
class Comparison:
    """A result and the limit that it is held against, which the report may leave to the rule."""

    result: Figure
    limit: Figure | Binding | float
    is_certain: bool = True
    """Whether the report plainly compares these two."""


@dataclass(frozen=True, slots=True)
class Change:
    """A comparison that comes out the other way once an error is put right, with its values in SI units."""

    result: Figure
    value: float
    limit: float


def value_of(figure: Figure) -> float:
    return magnitude(figure.number.value, figure.readings[0]) if figure.readings else figure.number.value


def is_over(result: Figure, value: float, limit: float) -> bool:
    # KDB 447498 compares its exclusion value at one decimal.
    value = round(value + 1e-9, 1) if result.role == r.EXCLUSION_VALUE else value
    return value > limit * (1 + 1e-9)


class Consequences:
    def __init__(self, judge: Judge) -> None:
        self.judge = judge
        self.comparisons = [found for figure in judge.outline.figures for found in self._comparisons(figure)]
        self.involving: dict[Figure, list[Comparison]] = defaultdict(list)
        for comparison in self.comparisons:
            limit = comparison.limit
            for figure in (
                comparison.result,
                *([limit] if isinstance(limit, Figure) else getattr(limit, "figures", ())),
            ):
                self.involving[figure].append(comparison)
        self._following: dict[Figure, list[Decision]] = defaultdict(list)
        for decision in judge.decisions.values():
            for figure in self._inputs(decision):
                self._following[figure].append(decision)

    def _comparisons(self, figure: Figure) -> Iterator[Comparison]:
        if not figure.is_stated or figure.form is Form.HEADING:
            return
        if figure.limit:
            yield from [Comparison(figure, figure.limit)] if figure.limit in self.judge.decisions else []
        elif figure.role in (r.RATIO, r.TOTAL) and not figure.twin and not figure.group.having(r.NUMERIC_THRESHOLD):
            is_known = figure.is_labelled or self.judge.decisions[figure].is_confirmed
            yield Comparison(figure, 1.0, is_known and (figure.has_unit or self.judge.decisions[figure].is_confirmed))
        elif r.is_limit(figure.role) and not figure.twin:
            yield from self._held_against(figure)
        elif figure.role in (r.DENSITY, r.EXCLUSION_VALUE, r.SAR, r.FIELD) and not figure.group.having(
            r.LIMIT_OF[figure.role]
        ):
            decision = self.judge.decisions[figure]
            if (
                decision.status
                and not figure.twin
                and (decision.status == "error" or figure.group.verdicts or self.judge.history.get(figure))
            ):
                limits = Search(self.judge.outline, self.judge.history, figure).ways(
                    r.LIMIT_OF[figure.role], frozenset({r.RATIO})
                )
                for limit in [limit for limit in limits if not getattr(limit, "foreign", "")][:1]:
                    yield Comparison(figure, limit, is_certain=False)

    def _held_against(self, limit: Figure) -> Iterator[Comparison]:
        """The result nearest to a limit, in each row that the limit stands in. Of powers, the last."""
        sheet = limit.group.sheet
        at = self.judge.outline.position[limit.group]
        groups = self.judge.outline.groups[max(at - _NEAR, 0) : at + _NEAR] if sheet else []
        search = Search(self.judge.outline, self.judge.history, limit)
        for group in [
            limit.group,
            *(group for group in groups if group is not limit.group and limit in (*group.figures, *group.shared)),
        ]:
            results = [
                f
                for f in group.figures[-200:]
                if r.LIMIT_OF.get(f.role) == limit.role and f.is_stated and f.limit in (None, limit)
            ]
            results = [f for f in results if abs(f.order - limit.order) < _NEAR or sheet]
            results = [f for f in results if Trait.TARGET not in f.traits and search.is_of_same_market(f)]
            if limit.role == r.THRESHOLD:
                earlier = [figure for figure in results if figure.order < limit.order]
                results = (earlier if earlier and not sheet else results)[-1:]
            elif any(Trait.TOTAL in f.traits or Trait.SCALED in f.traits for f in results):
                results = [f for f in results if f.traits & {Trait.TOTAL, Trait.SCALED}]
            if results and not any(result.limit for result in results):
                result = min(results, key=lambda f: (f.order > limit.order, abs(f.order - limit.order)))
                is_certain = limit in group.figures and (bool(sheet) or len(group.having(limit.role)) == 1)
                yield Comparison(result, limit, is_certain)

    def _inputs(self, decision: Decision) -> tuple[Figure, ...]:
        is_bound = decision.proposal and decision.right is not None and not decision.by_arithmetic
        return decision.proposal.binding.figures if is_bound and decision.proposal else ()

    def change_by(self, error: Decision) -> Change | None:
        """The first comparison that this error alone turns round."""
        figure = error.figure
        if error.right is None:
            return None
        right = {figure: magnitude(error.right, figure.readings[0]) if figure.readings else error.right}
        queue = [figure]
        while queue and len(right) < _MOST_FOLLOWED:
            for later in self._following[queue.pop(0)]:
                value = (
                    self._put_right(later, right) if later.figure is not figure and later.status != "error" else None
                )
                if value and not math.isclose(value, right.get(later.figure, -1)):
                    right[later.figure] = value
                    queue.append(later.figure)
        for comparison in dict.fromkeys(found for changed in right for found in self.involving[changed]):
            result = comparison.result
            before, after = (
                (values.get(result, value_of(result)), _limit(comparison, values)) for values in ({}, right)
            )
            if is_over(result, *before) != is_over(result, *after):
                return Change(result, *after)
        return None

    def _put_right(self, decision: Decision, right: Mapping[Figure, float]) -> float | None:
        if decision.proposal and not decision.by_arithmetic:
            binding = decision.proposal.binding
            value = _value_with(binding, right)
            return value if math.isfinite(value) else None
        return None


def _value_with(binding: Binding, values: Mapping[Figure, float]) -> float:
    return binding.value_with(
        {
            leaf: values[leaf.figure]
            for leaf in binding.leaves
            if leaf.figure and leaf.figure in values and leaf.reach is not Reach.NAMED
        }
    )


def _limit(comparison: Comparison, values: Mapping[Figure, float]) -> float:
    limit = comparison.limit
    if isinstance(limit, Figure):
        return values.get(limit, value_of(limit))
    return _value_with(limit, values) if isinstance(limit, Binding) else limit


def printed_limit(comparison: Comparison) -> float:
    return _limit(comparison, {})
