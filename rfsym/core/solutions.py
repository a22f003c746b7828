"""What solving a formula for one of its inputs has found."""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Literal

from rfsym.core.interval import Interval
from rfsym.core.source import Doubt
from rfsym.core.symbols import Symbol
from rfsym.core.trace import Trace
from rfsym.errors import RangeError
from rfsym.prose import listed
from rfsym.units import Quantity, Unit, significant
from rfsym.units.figures import digits_apart, rounded
from rfsym.units.pint_bridge import to_pint

if TYPE_CHECKING:
    from rfsym.core.formula import Formula

# More than a result has, as a solution is typed in again as an input.
DIGITS = 6
_MOST_LISTED = 8

Outcome = Literal["one", "several", "flat", "jump", "none"]


@dataclass(frozen=True)
class Solution:
    quantity: Quantity
    method: Literal["inverse", "root-finding"]
    trace: Trace  # the formula worked forwards from here


@dataclass(frozen=True)
class Stretch:
    """A range of the input, all of which gives the result."""

    interval: Interval  # counted in the input's unit
    trace: Trace  # at a point inside


@dataclass(frozen=True)
class Leap:
    """A place where the formula passes the result without giving it."""

    at: Quantity
    left: Quantity
    right: Quantity
    traces: tuple[Trace, Trace]  # just either side


@dataclass(frozen=True)
class Solutions:
    """Every value of one input at which a formula gives a result, and every jump over that result."""

    formula: "Formula"
    symbol: Symbol  # the input solved for
    result: Quantity
    points: tuple[Solution, ...]
    stretches: tuple[Stretch, ...]
    jumps: tuple[Leap, ...]
    reach: tuple[Quantity, Quantity]  # the least and the greatest result
    complete: bool  # false if the result rises and falls too often for every solution to be found
    doubts: tuple[Doubt, ...]
    registry: Any = field(default=None, compare=False)

    @property
    def outcome(self) -> Outcome:
        if self.stretches:
            return "flat"
        if self.points:
            return "one" if len(self.points) == 1 else "several"
        return "jump" if self.jumps else "none"

    @property
    def values(self) -> tuple[Any, ...]:
        """The separate solutions, as pint Quantities."""
        return tuple(to_pint(float(point.quantity.value), self.symbol.unit, self.registry) for point in self.points)

    @property
    def value(self) -> Any:
        """The solution as a pint Quantity. Refuses unless there is exactly one."""
        if self.outcome != "one":
            raise RangeError(f"{self.formula.id}: {' '.join(self.sentences())}")
        return self.values[0]

    def sentences(self, unit: Unit | None = None) -> list[str]:
        """What was found, the answer first, with the input in `unit`."""
        unit = unit or self.symbol.unit
        name, sought = self.symbol.name, f"{self.formula.result.notation} = {self.result}"
        values = [point.quantity.magnitude(unit) for point in self.points]
        digits = max((digits_apart(low, high, DIGITS) for low, high in pairwise(values)), default=DIGITS)
        # A bare gain would be read as dBi.
        points = [
            significant(value, digits) + (unit.suffix or " numeric" * (unit.name == "numeric")) for value in values
        ]
        stretches = [self._in(stretch.interval, unit, DIGITS).words(unit.suffix) for stretch in self.stretches]
        opening = {
            "one": f"{name} = {''.join(points)} gives {sought}.",
            "several": f"Several solutions: {sought} at {name} = {listed(points, most=_MOST_LISTED)}.",
            "flat": f"A flat stretch: {sought} throughout {name} {listed(stretches, most=_MOST_LISTED)}.",
            "jump": f"No solution: the formula jumps over {sought}.",
            "none": f"No solution: no {name} in the formula's range gives {sought}.",
        }
        sentences = [opening[self.outcome]]
        if stretches and points:
            sentences.append(f"It is also reached at {name} = {listed(points, most=_MOST_LISTED)}.")
        sentences += [
            f"At {name} = {significant(jump.at.magnitude(unit), DIGITS)}{unit.suffix} it jumps from "
            f"{self._beside(jump.left)} to {self._beside(jump.right)}."
            for jump in self.jumps
        ]
        if self.outcome == "none":
            sentences += self._out_of_reach()
        if not self.complete:
            sentences.append("The result rises and falls too often to be followed, so there may be more solutions.")
        return sentences

    @property
    def _sought(self) -> Fraction:
        return self.result.magnitude(self.formula.result.unit)

    def _beside(self, value: Quantity) -> str:
        """A value of the result, with enough figures to tell it from the one sought."""
        return significant(value.value, digits_apart(value.value, self._sought)) + value.unit.suffix

    def _out_of_reach(self) -> list[str]:
        least, greatest = self.reach
        if self._sought in (least.value, greatest.value):
            return ["With these inputs it comes ever closer, but never gets there."]
        if self._sought <= 0 < least.value and not least.unit.decibels:
            return ["With these inputs it is always above 0."]
        if self._sought < least.value:
            return [f"With these inputs it is never below {self._beside(least)}."]
        return (
            [f"With these inputs it is never above {self._beside(greatest)}."] if self._sought > greatest.value else []
        )

    def _in(self, interval: Interval, unit: Unit, digits: int = 17) -> Interval:
        own = self.symbol.unit
        low, high = (
            None
            if end is None or (unit.decibels and not own.decibels and end <= 0)
            else rounded(Quantity(end, own).magnitude(unit), digits)
            for end in (interval.low, interval.high)
        )
        return Interval(low, high, interval.includes_low, interval.includes_high)

    def __str__(self) -> str:
        return " ".join(self.sentences())

    def __repr__(self) -> str:
        return f"<Solutions {self.formula.id}: {self}>"

    def to_dict(self, unit: Unit | None = None) -> dict[str, Any]:
        """`value` and `trace` are null unless there is exactly one solution."""
        unit = unit or self.symbol.unit
        points = [
            point.quantity.to(unit).to_dict() | {"method": point.method, "trace": point.trace.to_dict()}
            for point in self.points
        ]
        only = points[0] if self.outcome == "one" else {}
        return {
            "value": only.get("value"),
            "unit": unit.name,
            "trace": only.get("trace"),
            "solve_for": self.symbol.name,
            "result": self.result.to_dict(),
            "outcome": self.outcome,
            "message": " ".join(self.sentences(unit)),
            "solutions": points,
            "stretches": [
                {
                    "low": None if span.low is None else Quantity(span.low, unit).to_dict(),
                    "high": None if span.high is None else Quantity(span.high, unit).to_dict(),
                    "includes_low": span.includes_low and span.low is not None,
                    "includes_high": span.includes_high and span.high is not None,
                }
                for span in (self._in(stretch.interval, unit) for stretch in self.stretches)
            ],
            "jumps": [
                {"at": jump.at.to(unit).to_dict(), "left": jump.left.to_dict(), "right": jump.right.to_dict()}
                for jump in self.jumps
            ],
            "complete": self.complete,
            "unconfirmed": [doubt.text for doubt in self.doubts],
        }
