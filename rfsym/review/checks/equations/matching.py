"""Holds a printed equation against the points of trials."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from rfsym.core import Total
from rfsym.review.catalogue import tree
from rfsym.review.catalogue.chains import POINTS
from rfsym.review.catalogue.tree import Call, Evaluator, Literal, Name, Node, Path, arguments_of, call
from rfsym.review.checks.equations.trials import PUT_IN, Trial
from rfsym.review.findings import CLOSE
from rfsym.review.lexicon.roles import ANTENNAS
from rfsym.review.lexicon.units import to_si

SLACK = 0.0015
"""What the usual stand-ins for constants differ by: 377 for 120π, 3e8 for c, 1.64 for 2.15 dB."""
_COARSE = 0.12
"""No rounding of a constant explains more."""
_EXACT_FRACTIONS = ("0.5", "1.5", "0.25", "0.1")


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

    @cached_property
    def with_a_literal_put_in(self) -> list[tuple[Literal | None, "Equation"]]:
        literals = tree.literals(self.both)
        if len(literals) == 1 and any(term is literals[0][1] for _, term in tree.terms(self.both)):
            return []  # the 1.5 of "P + 1.5" could be any correction
        return [(literal, self.replaced(path, PUT_IN)) for path, literal in literals]

    def replaced(self, path: Path, new: Node) -> "Equation":
        """The path is one into `both`."""
        return Equation(*arguments_of(tree.replaced(self.both, path, new), "-"))

    def sides(self, point: Mapping[str, float]) -> tuple[float, float]:
        left, right = self._evaluators
        return left(point), right(point)

    def decibels(self, trial: Trial) -> float:
        return trial.units[self.left].decibels if isinstance(self.left, Name) else 0

    def miss(self, trial: Trial, point: Mapping[str, float]) -> float:
        """The logarithm of the right side over the left, as linear quantities; infinite where they do not compare."""
        left, right = self.sides(point)
        if (decibels := self.decibels(trial)) and math.isfinite(right - left):
            return (right - left) * math.log(10) / decibels
        ratio = right / left if left else math.nan
        return math.log(ratio) if 0 < ratio < math.inf else math.inf

    def misses(self, trial: Trial) -> list[float]:
        return [self.miss(trial, trial.point(number)) for number in range(POINTS)]


@dataclass(frozen=True)
class Match:
    equation: Equation
    trial: Trial
    miss: float = 0
    """The largest relative difference."""
    rounding: float = 0
    """How much of it the rounding of the printed constants can explain."""
    literal: Literal | None = None
    """The literal that is the value of the chain's fixed input."""

    @property
    def is_exact(self) -> bool:
        return self.miss <= min(self.rounding + SLACK, CLOSE)


def exact_match(equations: Iterable[Equation], trials: Iterable[Trial]) -> Match | None:
    return next((match for match in matches(equations, trials) if match.is_exact), None)


def near_match(equations: Iterable[Equation], trials: Iterable[Trial]) -> Match | None:
    """The nearest that is close, or whose constants are coarsely rounded."""
    near = (match for match in matches(equations, trials) if match.miss <= max(CLOSE, match.rounding))
    return min(near, key=lambda match: match.miss, default=None)


def matches(equations: Iterable[Equation], trials: Iterable[Trial]) -> Iterator[Match]:
    for equation in equations:
        for trial in trials:
            for literal, form in equation.with_a_literal_put_in if PUT_IN in trial.units else ((None, equation),):
                if abs(form.miss(trial, trial.first)) < _COARSE and (literal is None or _in_range(literal, trial)):
                    miss = math.expm1(min(max(map(abs, form.misses(trial))), 1))
                    if miss < _COARSE and _has_same_extremes(equation, trial):
                        yield Match(equation, trial, miss, _rounding(form, trial), literal)


def _has_same_extremes(equation: Equation, trial: Trial) -> bool:
    """The points lie on one side of a floor such as max(d, 5 mm), so they cannot tell whether it is right."""
    printed, root = _extremes(equation.both), trial.chain.piece.tree
    anywhere = {extreme for link in trial.chain.links for extreme in _extremes(link.tree)}
    return printed <= anywhere and (printed == _extremes(root) or not arguments_of(root, "max", "min"))


def _extremes(node: Node) -> set[tuple[str, tuple[float, ...]]]:
    return {
        (part.function, tuple(argument.value for argument in part.arguments if isinstance(argument, Literal)))
        for _, part in tree.walk(node)
        if isinstance(part, Call) and part.function in ("max", "min")
    }


def _in_range(literal: Literal, trial: Trial) -> bool:
    slot, unit = trial.slots[PUT_IN], trial.units[PUT_IN]
    sums = [link for link in trial.chain.links if isinstance(link.formula, Total)]
    if sums and slot.role == ANTENNAS:
        return literal.value == len(sums[0].inputs)
    needs_no_unit = literal.unit is None and unit.dimension not in ("power", "frequency")
    return (needs_no_unit or literal.unit is unit) and slot.range[0] <= to_si(literal.value, unit) <= slot.range[1]


def _rounding(equation: Equation, trial: Trial) -> float:
    """Small whole numbers and round ones, such as 4, 20 and 1000, are exact."""
    base, total = equation.misses(trial), 0.0
    for path, literal in tree.literals(equation.both):
        is_round = literal.is_whole and (abs(literal.value) <= 10 or literal.value % 10 == 0)
        if not is_round and literal.text not in _EXACT_FRACTIONS:
            nudged = equation.replaced(path, replace(literal, value=literal.value - literal.half))
            total += max(abs(moved - miss) for moved, miss in zip(nudged.misses(trial), base, strict=True))
    return math.expm1(min(total, 1))


def linear_names(equation: Equation) -> frozenset[Name]:
    """The names that are raised, rooted, logged, or multiplied or divided by another name."""
    found: set[Name] = set()
    for _, node in tree.walk(equation.both):
        if arguments := arguments_of(node, "sqrt", "log", "ln", "^"):
            found.update(_factors(arguments[0]))
        elif (arguments := arguments_of(node, "/")[1:] or arguments_of(node, "*")) and all(map(tree.names, arguments)):
            found.update(_factors(node))
    return frozenset(found)


def _factors(node: Node) -> Iterator[Name]:
    if isinstance(node, Name):
        yield node
    for argument in arguments_of(node, "*", "/"):
        yield from _factors(argument)
