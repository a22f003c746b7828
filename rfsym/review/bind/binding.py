"""A binding: a figure's value as a relation of other figures, with how far their rounding can move it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

from rfsym.review.catalogue.relations import Relation
from rfsym.review.extract.figures import Figure
from rfsym.review.extract.outline import Reach
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import Reading
from rfsym.review.lexicon.roles import Role
from rfsym.review.lexicon.units import to_si
from rfsym.units import Unit

Changes = Mapping["Leaf", float]
AnyBinding = TypeVar("AnyBinding", bound="Binding")


def magnitude(number: float, reading: Reading) -> float:
    """The linear SI quantity. A loss or a duty cycle in dB is printed with either sign."""
    if reading.unit.decibels and reading.role in (r.LOSS, r.DUTY):
        number = abs(number) if reading.role == r.LOSS else -abs(number)
    return to_si(number, reading.unit)


def printed_span(figure: Figure, reading: Reading, half: float) -> tuple[float, float]:
    """The quantities that lie within `half` of a figure's printed number."""
    low, high = sorted(magnitude(figure.number.value + side * half, reading) for side in (-1, 1))
    return low, high


@dataclass(frozen=True, eq=False)
class Binding(ABC):
    role: Role
    value: float
    """Linear, in SI units."""
    cost: float

    @property
    @abstractmethod
    def leaves(self) -> tuple["Leaf", ...]:
        """Its inputs, the chief one first."""

    @property
    def steps(self) -> tuple["Step", ...]:
        """Its relations, the last one first."""
        return ()

    @abstractmethod
    def value_with(self, changes: Changes) -> float:
        """Its value if some inputs were others."""

    @cached_property
    def figures(self) -> tuple[Figure, ...]:
        return tuple(leaf.figure for leaf in self.leaves if leaf.figure)

    def span(self, *, loose: bool = False) -> tuple[float, float]:
        """The least and the greatest value that the rounding of its inputs allows."""
        return self._loose_span if loose else self._span

    @cached_property
    def _span(self) -> tuple[float, float]:
        return self._moved_by({leaf: leaf.rounding for leaf in self.leaves if leaf.rounding})

    @cached_property
    def _loose_span(self) -> tuple[float, float]:
        if all(leaf.loose == leaf.rounding for leaf in self.leaves):
            return self._span
        return self._moved_by({leaf: leaf.loose for leaf in self.leaves if leaf.loose})

    def _moved_by(self, roundings: Mapping["Leaf", tuple[float, float]]) -> tuple[float, float]:
        low = high = self.value
        for leaf, ends in roundings.items() if self.value > 0 else ():
            moved = [self.value_with({leaf: end}) / self.value for end in ends]
            moved = [1.0, *(factor for factor in moved if not math.isnan(factor))]
            low, high = low * min(moved), high * max(moved)
        return low, high

    @cached_property
    def play(self) -> float:
        """A factor by which rounding cannot move it, since no formula goes with more than the square of an input."""
        spans = (leaf.loose or leaf.rounding for leaf in self.leaves)
        return math.prod((high / low) ** 2 if low > 0 else math.inf for low, high in filter(None, spans))


@dataclass(frozen=True, eq=False)
class Leaf(Binding):
    """One input. It has no figure if the report does not print it."""

    unit: Unit
    reach: Reach
    figure: Figure | None = None
    rounding: tuple[float, float] | None = None
    """What it may have been before it was rounded, if it is not exact."""
    loose: tuple[float, float] | None = None
    """The same, if even a round number may be a rounded one."""
    is_sole: bool = True
    band: str = ""
    is_put_right: bool = False
    """Whether its value is not the figure as printed, but what that should have been."""

    @property
    def leaves(self) -> tuple["Leaf", ...]:
        return (self,)

    def value_with(self, changes: Changes) -> float:
        return changes.get(self, self.value)

    def put_right(self) -> "Leaf":
        if not self.figure or not self.figure.right:
            return self
        value, least, most = self.figure.right
        return replace(self, value=value, rounding=(least, most), loose=(least, most), is_put_right=True)


@dataclass(frozen=True, eq=False)
class Step(Binding):
    relation: Relation
    inputs: tuple[Binding, ...]
    foreign: str = ""
    """What it uses that the outline does not allow here, such as "the occupational limit"."""
    against_statement: bool = False
    """Whether the report says otherwise in so many words."""

    @cached_property
    def leaves(self) -> tuple[Leaf, ...]:
        return tuple(leaf for given in self.inputs for leaf in given.leaves)

    @cached_property
    def steps(self) -> tuple["Step", ...]:
        return (self, *(step for given in self.inputs for step in given.steps))

    @property
    def arguments(self) -> tuple[float, ...]:
        return tuple(given.value for given in self.inputs)

    def value_with(self, changes: Changes) -> float:
        return self.relation.at(*[given.value_with(changes) for given in self.inputs])


@dataclass(frozen=True, eq=False)
class Solution(Step):
    """The value of one input at which a result, the first of `inputs`, meets its limit, the second."""

    unknown: Leaf = field(kw_only=True)

    @cached_property
    def leaves(self) -> tuple[Leaf, ...]:
        return tuple(leaf for given in self.inputs for leaf in given.leaves if leaf is not self.unknown)

    def value_with(self, changes: Changes) -> float:
        return solved(self.inputs[0], self.inputs[1], self.unknown, changes)


def solved(result: Binding, limit: Binding, unknown: Leaf, changes: Changes) -> float:
    """Exposure goes with a power of the distance, the gain or the power, so two trials fix the solution."""

    def ratio(trial: float) -> float:
        tried = {**changes, unknown: trial}
        return result.value_with(tried) / limit.value_with(tried)

    try:
        first, second = ratio(unknown.value), ratio(2 * unknown.value)
        solution = unknown.value * math.pow(first, -1 / math.log2(second / first))
        return solution if math.isclose(ratio(solution), 1, rel_tol=1e-6) else math.nan
    except (ArithmeticError, ValueError):
        return math.nan


def step(relation: Relation, inputs: tuple[Binding, ...], cost: float = 0) -> Step:
    value = relation.at(*[given.value for given in inputs])
    return Step(relation.result, value, cost + sum(given.cost for given in inputs), relation, inputs)


@dataclass(frozen=True, eq=False, slots=True)
class Proposal:
    """A binding for one reading of a figure, with what the labels say of it."""

    binding: Binding
    reading: Reading
    cost: float
    is_meant: bool = True
    """Whether the labels say that the figure is worked out so. If not, a mismatch is no sign of an error."""
    slip: str = ""
    """What is wrong with it, if it is a way in which labs go wrong."""
    is_sure_slip: bool = False
    """Whether the report itself rules that way out."""
    is_repeat: bool = False
    """Whether it merely repeats an earlier result."""
    rounds_down: bool = False
    """Whether labs round this figure down, to a coarser step than its last digit."""


def cheapest(bindings: Iterable[AnyBinding], count: int) -> list[AnyBinding]:
    """The likeliest bindings. Of those that give one value from the same figures, the cheapest stands for all."""
    found: dict[object, AnyBinding] = {}
    for binding in sorted(bindings, key=lambda binding: binding.cost):
        if len(found) == count:
            break
        found.setdefault((f"{binding.value:.4g}", binding.figures, getattr(binding, "foreign", "")), binding)
    return list(found.values())


def put_right(proposal: Proposal) -> Proposal | None:
    """The same binding with what its wrong inputs should have been, if it has any."""

    def mended(binding: Binding) -> Binding:
        if isinstance(binding, Step):
            return step(binding.relation, tuple(map(mended, binding.inputs)))
        return binding.put_right() if isinstance(binding, Leaf) else binding

    is_affected = any(figure.right for figure in proposal.binding.figures)
    return replace(proposal, binding=mended(proposal.binding)) if is_affected else None
