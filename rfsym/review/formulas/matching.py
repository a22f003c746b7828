"""Holds a printed equation against the points of trials."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from rfsym.review.findings import CLOSE
from rfsym.review.formulas import tree
from rfsym.review.formulas.tree import Call, Evaluator, Name, Node, Number, call
from rfsym.review.formulas.trials import FIXED, POINTS, Trial
from rfsym.review.formulas.vocabulary import converted

SLACK = 0.0015
"""What the usual stand-ins for constants differ by: 377 for 120π, 3e8 for c, 1.64 for 2.15 dB."""
_COARSE = 0.12


@dataclass(frozen=True)
class Equation:
    left: Node
    right: Node

    @cached_property
    def _evaluators(self) -> tuple[Evaluator, Evaluator]:
        return tree.evaluator(self.left), tree.evaluator(self.right)

    @property
    def both(self) -> Call:
        return call("-", self.left, self.right)

    @classmethod
    def of(cls, both: Node) -> "Equation":
        assert isinstance(both, Call)
        return cls(*both.arguments)

    def sides(self, point: Mapping[str, float]) -> tuple[float, float]:
        left, right = self._evaluators
        return left(point), right(point)

    def miss(self, trial: Trial, point: Mapping[str, float]) -> float:
        """The logarithm of the right side over the left, as linear quantities; infinite where they do not compare."""
        left, right = self.sides(point)
        decibels = trial.units[self.left].decibels if isinstance(self.left, Name) else 0
        if decibels and math.isfinite(right - left):
            return (right - left) * math.log(10) / decibels
        ratio = right / left if left else math.nan
        return math.log(ratio) if 0 < ratio < math.inf else math.inf

    def misses(self, trial: Trial) -> list[float]:
        return [self.miss(trial, trial.point(number)) for number in range(POINTS)]


@dataclass(frozen=True)
class Match:
    equation: Equation
    trial: Trial
    miss: float
    """The largest relative difference."""
    rounding: float
    """How much of it the rounding of the printed constants can explain."""
    literal: Number | None = None
    """The literal that is the value of the chain's fixed input."""

    @property
    def exact(self) -> bool:
        return self.miss <= min(self.rounding + SLACK, CLOSE)


def best_match(equations: Iterable[Equation], trials: Iterable[Trial], *, exact: bool = False) -> Match | None:
    """The first match within rounding; failing that and unless `exact`, the nearest one that is close or coarse."""
    near: list[Match] = []
    for equation in equations:
        for match in _matches(equation, trials):
            if match.exact:
                return match
            if not match.trial.chain.fixed and match.miss <= max(CLOSE, match.rounding):
                near.append(match)
    return None if exact else min(near, key=lambda match: match.miss, default=None)


def _matches(equation: Equation, trials: Iterable[Trial]) -> Iterator[Match]:
    promoted: list[tuple[Number | None, Equation]] | None = None
    for trial in trials:
        forms: list[tuple[Number | None, Equation]] = [(None, equation)]
        if FIXED in trial.units:
            if promoted is None:
                both = equation.both
                promoted = [(each, Equation.of(tree.replaced(both, path, FIXED))) for path, each in tree.literals(both)]
            forms = promoted
        for literal, form in forms:
            if abs(form.miss(trial, trial.first)) < _COARSE and (literal is None or _in_range(literal, trial)):
                miss = math.expm1(min(max(map(abs, form.misses(trial))), 1))
                if miss < _COARSE and _same_extremes(equation, trial):
                    yield Match(equation, trial, miss, _rounding(form, trial), literal)


def _same_extremes(equation: Equation, trial: Trial) -> bool:
    """The points lie on one side of a floor such as max(d, 5 mm), so they cannot tell whether it is right."""
    printed, known = _extremes(equation.both), _extremes(trial.chain.root.tree)
    anywhere = {each for link in trial.chain.links for piece in link.pieces for each in _extremes(piece.tree)}
    return printed <= anywhere and (printed == known or not tree.is_call(trial.chain.root.tree, "max", "min"))


def _extremes(node: Node) -> set[tuple[str, tuple[float, ...]]]:
    return {
        (each.function, tuple(part.value for part in each.arguments if isinstance(part, Number)))
        for _, each in tree.walk(node)
        if isinstance(each, Call) and each.function in ("max", "min")
    }


def exact_matches(equations: Iterable[Equation], trials: Iterable[Trial]) -> list[Match]:
    return [match for equation in equations for match in _matches(equation, trials) if match.exact]


def _in_range(literal: Number, trial: Trial) -> bool:
    slot, unit = trial.binding.slots[FIXED], trial.units[FIXED]
    value = converted(literal.value, unit, slot.symbol.unit)
    plain = literal.unit is None and slot.symbol.unit.dimension not in ("power", "frequency")
    return (plain or literal.unit is unit) and slot.range[0] <= value <= slot.range[1]


def may_be_rounded(literal: Number) -> bool:
    """Small whole numbers and round ones, such as 4, 20 and 1000, are exact."""
    return not literal.whole or (abs(literal.value) > 10 and literal.value % 10 != 0)


def _rounding(equation: Equation, trial: Trial) -> float:
    both, base, total = equation.both, equation.misses(trial), 0.0
    for path, literal in tree.literals(both):
        if may_be_rounded(literal) and literal.text not in ("0.5", "1.5", "0.25", "0.1"):
            nudged = Equation.of(tree.replaced(both, path, replace(literal, value=literal.value - literal.half)))
            total += max(abs(moved - miss) for moved, miss in zip(nudged.misses(trial), base, strict=True))
    return math.expm1(min(total, 1))


def linear_names(node: Node) -> frozenset[Name]:
    """The names that are raised, rooted, logged, or multiplied or divided by another name."""
    found: set[Name] = set()
    for _, each in tree.walk(node):
        if not isinstance(each, Call):
            continue
        first, last = each.arguments[0], each.arguments[-1]
        if each.function in ("sqrt", "log", "ln", "^"):
            found.update(_factors(first))
        elif each.function in ("*", "/") and tree.names(last) and (each.function == "/" or tree.names(first)):
            found.update(_factors(each))
    return frozenset(found)


def _factors(node: Node) -> Iterator[Name]:
    if isinstance(node, Name):
        yield node
    elif isinstance(node, Call) and node.function in ("*", "/"):
        for each in node.arguments:
            yield from _factors(each)
