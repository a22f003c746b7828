"""Solves a formula backwards: by a proved inverse where one is declared, and by bracketing elsewhere.

Floats find the places. The exact evaluator then says what each one is, and gives its working.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

from rfsym.core.arithmetic import value_of
from rfsym.core.claims import Inverse
from rfsym.core.code.conversions import bounds
from rfsym.core.crossings import Curve, Run, jumps, plainest, survey
from rfsym.core.interval import Interval
from rfsym.core.solutions import Leap, Solution, Solutions, Stretch
from rfsym.core.symbols import Input
from rfsym.core.trace import Binding, Given, Trace
from rfsym.errors import RangeError, RfsymError, UnitError
from rfsym.units.exact import PI
from rfsym.units.figures import rounded
from rfsym.units.pint_bridge import as_quantity, registry_of

if TYPE_CHECKING:
    from rfsym.core.formula import Formula

_CLOSE = 1e-12  # what bracketing with floats can tell apart, as a share
_TOUCH = 1e-6  # the width, as a share, over which floats cannot tell a curve from a value that it touches
_SURE_DIGITS = 13


def solve(formula: "Formula", name: str, result: object, inputs: Mapping[str, object]) -> Solutions:
    """Every value of the input `name` that gives `result`, with the other inputs as for `Formula.trace`."""
    unknown, unit = formula.input(name), formula.result.unit
    if name in inputs:
        raise RfsymError(f"{formula.id}: {name} is to be solved for, so it cannot be given too. Leave it out.")
    formula.check_names([name, *inputs])
    try:
        sought = result.result if isinstance(result, Trace) else as_quantity(result, unit)
        target = sought.magnitude(unit)
    except UnitError as error:
        raise UnitError(f"{formula.id}: result: {error}") from None
    others = tuple(
        formula.bind(declared, inputs[declared.name]) for declared in formula.inputs if declared is not unknown
    )
    problem = _Problem(formula, unknown, others, formula.read_options(inputs), target)

    seen = survey(problem.curve, float(target), problem.scale, problem.cuts)
    found = list(problem.findings(seen.runs))
    stretches = tuple(outcome for outcome in found if isinstance(outcome, Stretch))
    leaps = tuple(outcome for outcome in found if isinstance(outcome, Leap))
    points = [outcome for outcome in found if isinstance(outcome, Solution)]
    for span, inverted in problem.inverses():
        points = [point for point in points if point.quantity.value not in span] + inverted
    separate = {
        point.quantity.value: point
        for point in points
        if not any(point.quantity.value in stretch.interval for stretch in stretches)
    }
    traces = [point.trace for point in separate.values()] + [stretch.trace for stretch in stretches]
    traces += [trace for leap in leaps for trace in leap.traces]
    least, greatest = (formula.result.quantity(_tidied(pick(seen.values))) for pick in (min, max))
    return Solutions(
        formula,
        unknown.symbol,
        sought,
        tuple(separate[value] for value in sorted(separate)),
        stretches,
        leaps,
        (least, greatest),
        seen.complete,
        tuple(dict.fromkeys(doubt for trace in traces or [problem.somewhere] for doubt in trace.doubts)),
        registry_of([result, *inputs.values()]),
    )


def _decimal(number: float) -> Fraction:
    return Fraction(repr(number))


def _tidied(number: float) -> Fraction:
    return rounded(_decimal(number), _SURE_DIGITS)


def _float(value: Fraction) -> float:
    """The nearest float that is on the same side as `value` of any edge that a rule could name."""
    number = float(value)
    if _decimal(number) != value and _tidied(number) == _decimal(number):
        return math.nextafter(number, math.inf if value > _decimal(number) else -math.inf)
    return number


@dataclass(frozen=True)
class _Problem:
    """Every number is counted in its symbol's unit."""

    formula: "Formula"
    unknown: Input
    others: tuple[Binding, ...]
    options: Mapping[str, str]
    target: Fraction

    @cached_property
    def scale(self) -> float:
        return max(abs(float(self.target)), 1.0 if self.formula.result.unit.decibels else 0.0)

    @cached_property
    def ends(self) -> tuple[float, float]:
        return bounds(self.unknown, self.unknown.symbol.unit)

    @cached_property
    def curve(self) -> Curve:
        symbols = (self.unknown.symbol, *(binding.symbol for binding in self.others))
        function = self.formula.evaluator(**{symbol.name: symbol.unit.name for symbol in symbols}, **self.options)
        fixed = [_float(binding.value) for binding in self.others]

        def value(at: float) -> float | None:
            try:
                return function(at, *fixed)
            except RangeError:
                return None

        return value

    def trace(self, at: Fraction | float) -> Trace:
        given = Given(self.unknown.symbol.quantity(_decimal(at) if isinstance(at, float) else at), "solved for")
        others = {binding.symbol.name: binding.given for binding in self.others}
        return self.formula.trace(**{self.unknown.name: given}, **others, **self.options)

    @cached_property
    def somewhere(self) -> Trace:
        """The working at any one point. If there is none, the refusal that says why."""
        low, high = self.ends
        for at in (min(max(1.0, low), high), (low + high) / 2, high, low):
            with suppress(RangeError):
                return self.trace(at)
        runs = survey(self.curve, 0.0, 0.0, self.ends).runs
        return self.trace(next((run.first for run in runs if run.side is not None), high))

    @cached_property
    def cuts(self) -> frozenset[float]:
        name, (low, high) = self.unknown.name, self.ends
        inner = (*self.formula.breakpoints(name), *self.formula.stationary_points(name, self.somewhere))
        return frozenset((low, high, *(float(at) for at in inner if low < at < high)))

    def gives_target(self, at: Fraction | float) -> bool:
        try:
            return abs(self.trace(at).value - self.target) <= _CLOSE * self.scale
        except RangeError:
            return False

    def inverses(self) -> Iterator[tuple[Interval, list[Solution]]]:
        """Each range on which an inverse is proved, with the solution that lies in it, if one does."""
        values = {notation: quantity.value for notation, quantity in self.somewhere.quantities.items()}
        values[self.formula.result.notation] = self.target
        for claim in self.formula.claims:
            if not (isinstance(claim, Inverse) and claim.symbol.notation == self.unknown.symbol.notation):
                continue
            span, solutions = Interval.read(claim.on) if claim.on else self.unknown.interval, []
            with suppress(ArithmeticError):
                at = value_of(claim.equals.expression, values)
                if at in span and self.ends[0] <= float(at) <= self.ends[1] and self.gives_target(at):
                    solutions.append(Solution(self.unknown.symbol.quantity(at), "inverse", self.trace(at)))
            yield span, solutions

    def findings(self, runs: tuple[Run, ...]) -> Iterator[Solution | Stretch | Leap]:
        outside = Run(math.nan, math.nan, None)
        for (before, run), after in zip(pairwise((outside, *runs)), (*runs[1:], outside), strict=True):
            if run.side == 0:
                yield from self._on_target(before, run, after)
            elif run.side and after.side == -run.side:
                gap = run.last, after.first
                yield self._leap(*gap) if jumps(self.curve, *gap, self.scale) else self._root(plainest(*gap))

    def _on_target(self, before: Run, run: Run, after: Run) -> Iterator[Solution | Stretch | Leap]:
        first, last = run.first, run.last
        width, size = last - first, max(abs(first), abs(last))
        # At irrational shares of the way, a curve that is symmetric or periodic cannot pass for flat.
        probes = [Fraction(first) + Fraction(width) * share / PI for share in (1, 2)]
        if width > _CLOSE * size and self.trace(probes[0]).value == self.trace(probes[1]).value:
            yield Stretch(self._span(run), self.trace(plainest(float(probes[0]), float(probes[1]))))
            return
        if self.trace(at := plainest(first, last)).value == self.target:
            yield self._root(at)
            return
        # A row may approach the value at an edge that belongs to the next row, or to no row.
        for edge, gap in ((before.last, (before.last, first)), (after.first, (last, after.first))):
            if edge in self.cuts and jumps(self.curve, *gap, self.scale):
                yield self._leap(*gap)
                return
        for end, limit in zip((first, last), self.ends, strict=True):
            if end == limit and _decimal(end) not in self.unknown.interval.ends:
                return
        crosses = before.side is not None and after.side == -before.side
        if crosses or width <= _TOUCH * size:
            yield self._root(next((end for end in (first, last) if end in self.cuts), (first + last) / 2))

    def _root(self, at: float) -> Solution:
        return Solution(self.unknown.symbol.quantity(_decimal(at)), "root-finding", self.trace(at))

    def _leap(self, low: float, high: float) -> Leap:
        sides = [self.formula.result.quantity(_tidied(self.curve(at) or 0.0)) for at in (low, high)]
        at = self.unknown.symbol.quantity(_tidied(plainest(low, high)))
        return Leap(at, sides[0], sides[1], (self.trace(low), self.trace(high)))

    def _span(self, run: Run) -> Interval:
        """A flat run between the plain numbers that its ends stand for."""
        whole = self.unknown.interval
        low, high = (_decimal(plainest(at - abs(at) * _CLOSE, at + abs(at) * _CLOSE)) for at in (run.first, run.last))
        return Interval(
            whole.low if run.first == self.ends[0] else low,
            whole.high if run.last == self.ends[1] else high,
            whole.includes_low if run.first == self.ends[0] else self.gives_target(low),
            whole.includes_high if run.last == self.ends[1] else self.gives_target(high),
        )
