"""A part of a formula's range, the points in it, and proof by cutting it into ever smaller boxes."""

import itertools
import math
import random
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from rfsym.core import Formula, Interval
from rfsym.core.arithmetic import holds
from rfsym.core.expression import Comparison, Expr, Term
from rfsym.core.symbols import Input
from rfsym.errors import DeclarationError
from rfsym.proof.enclosure import Box, Undefined, enclose, is_point, point
from rfsym.proof.outcome import Refuted, Undecided
from rfsym.proof.result import Method, Place, place_words
from rfsym.units.figures import rounded

Point = Mapping[str, Fraction]  # by notation

_MOST_BOXES = 400
_DEEPEST = 60  # halvings
_MOST_CORNERS = 64
_DECADES = 6  # how far samples reach towards an end that is missing, or is zero


def middle(interval: Interval) -> Fraction:
    """A short decimal well inside the interval, so that halving hits the numbers that people type."""
    low, high = interval.low, interval.high
    if low is None:
        return Fraction(0) if high is None else -middle(Interval(-high, None))
    if high is None:
        return rounded(low * 10, 1) if low > 0 else Fraction(1 if low == 0 else 0)
    if low == high:
        return low
    if low > 0 and high > 100 * low:
        return Fraction(10) ** round((_decade(low) + _decade(high)) / 2)
    centre, quarter = (low + high) / 2, (high - low) / 4
    if abs(centre) <= quarter:
        return Fraction(0)
    return next(near for digits in itertools.count(1) if abs((near := rounded(centre, digits)) - centre) <= quarter)


def _decade(value: Fraction) -> float:
    return math.log10(value.numerator) - math.log10(value.denominator)


def _anywhere(interval: Interval, chance: random.Random) -> Fraction:
    low, high = interval.low, interval.high
    size = Fraction(f"{10 ** chance.uniform(-_DECADES / 2, _DECADES / 2):.4g}")
    if low is None:
        return high - size if high is not None else Fraction(f"{chance.uniform(-60, 60):.4g}")
    if high is None:
        return low + size
    share = chance.random() if chance.random() < 0.5 else 10 ** chance.uniform(-_DECADES, 0)
    return low + (high - low) * Fraction(f"{share:.4g}")


def difference(comparison: Comparison) -> tuple[Expr, Interval]:
    """A comparison's larger side less its smaller, and the range in which that lies if the comparison holds."""
    left, right = Term(comparison.left), Term(comparison.right)
    larger = left - right if ">" in comparison.relation else right - left
    return larger.expression, Interval(Fraction(0), None, "=" in comparison.relation)


def boxed(at: Point) -> Box:
    return {notation: point(value) for notation, value in at.items()}


@dataclass(frozen=True, eq=False)
class Region:
    """The points of a box that meet the formula's requirements, under one choice of each option."""

    formula: Formula
    options: Mapping[str, str]
    box: Box

    def cut(self, box: Box) -> "Region | None":
        """The part that also lies in `box`, if there may be one."""
        common = {**self.box, **{notation: self.box[notation] & interval for notation, interval in box.items()}}
        return replace(self, box=common) if all(common.values()) and not self._excludes(common) else None

    def at(self, notation: str, value: Fraction) -> "Region":
        """With one input held at a value, which may be an open end of its range."""
        return replace(self, box={**self.box, notation: point(value)})

    def place(self, at: Point) -> Place:
        inputs = (each.symbol for each in self.formula.inputs if each.symbol.notation in at)
        return {**{symbol.name: symbol.quantity(at[symbol.notation]) for symbol in inputs}, **self.options}

    @property
    def centre(self) -> Point:
        return {notation: middle(interval) for notation, interval in self.box.items()}

    def admits(self, at: Point) -> bool:
        try:
            return all(any(holds(each, at) for each in needed.any_of) for needed in self.formula.requires)
        except ArithmeticError:
            return False

    def _excludes(self, box: Box) -> bool:
        try:
            return any(
                not any(enclose(larger, box) & allowed for larger, allowed in map(difference, needed.any_of))
                for needed in self.formula.requires
            )
        except Undefined:
            return False

    def corners(self) -> Iterator[Point]:
        """The centre and the corners, open ones too, whether or not they meet the requirements."""
        yield self.centre
        ends = [dict.fromkeys(interval.ends or (middle(interval),)) for interval in self.box.values()]
        for corner in itertools.islice(itertools.product(*ends), _MOST_CORNERS):
            yield dict(zip(self.box, corner, strict=True))

    def samples(self, count: int) -> Iterator[Point]:
        """Up to so many points of the region, the same on every run."""
        chance = random.Random(0)
        drawn = (
            {notation: _anywhere(interval, chance) for notation, interval in self.box.items()}
            for _ in range(0 if all(map(is_point, self.box.values())) else 20 * count)
        )
        within = (
            at
            for at in itertools.chain(self.corners(), drawn)
            if all(at[notation] in interval for notation, interval in self.box.items()) and self.admits(at)
        )
        return itertools.islice(within, count)

    def everywhere(self, proves: Callable[[Box], bool], refutes: Callable[[Point], str]) -> Method:
        """Halve the box until `proves` holds on every part, or `refutes` says what is wrong at a point."""

        def proved(box: Box) -> bool:
            try:
                return proves(box) or self._excludes(box)
            except Undefined:
                return self._excludes(box)

        def look_at(points: Iterable[Point]) -> None:
            for at in points:
                if self.admits(at) and (reason := refutes(at)):
                    raise Refuted(reason, self.place(at), "interval")

        if proved(self.box):
            return "interval"
        look_at(self.samples(16))
        waiting = deque([(self.box, 0)])
        for _ in range(_MOST_BOXES):
            box, depth = waiting.popleft()
            centre = replace(self, box=box).centre
            look_at([centre])
            wide = [notation for notation, interval in box.items() if not is_point(interval)]
            if not wide or depth > _DEEPEST:
                break
            # Halving helps most where holding that one input still would settle the matter.
            wide = [each for each in wide if proved({**box, each: point(centre[each])})] or wide
            notation = wide[depth % len(wide)]
            for half in (Interval(None, centre[notation]), Interval(centre[notation], None)):
                if not proved(part := {**box, notation: box[notation] & half}):
                    waiting.append((part, depth + 1))
            if not waiting:
                return "interval"
        look_at(self.samples(400))
        near = place_words(self.place(centre))
        raise Undecided(f"Intervals do not settle it{f' near {near}' if near else ''}, and no sample refutes it.")


def narrowing(formula: Formula, where: Iterable[Input]) -> Box:
    """A claim's `where` as a box."""
    symbols = {each.symbol.notation: each.symbol for each in formula.inputs}
    box = {}
    for each in where:
        if each.symbol.notation not in symbols:
            raise DeclarationError(f"{each.symbol.notation} is not an input of the formula.")
        if each.symbol.unit is not (unit := symbols[each.symbol.notation].unit):
            raise DeclarationError(f"the formula counts {each.symbol.notation} in {unit}, not in {each.symbol.unit}.")
        box[each.symbol.notation] = each.interval
    return box
