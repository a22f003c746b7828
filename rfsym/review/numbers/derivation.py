"""One way to arrive at a value from printed figures, and whether a figure fits it."""

import math
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from itertools import product

from rfsym.review.findings import CLOSE
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.figures import Figure, Reading, linear
from rfsym.review.numbers.relations import Relation
from rfsym.review.numbers.roles import Role
from rfsym.units import Unit

Span = tuple[float, float]

# Labs take 3e8 for the speed of light, 3.14 for π and 0.0795 for 1/4π. Their own rounding must not make them wrong.
SLACK = 7.5e-4
_EXACT = (r.DISTANCE, r.MEASURING_DISTANCE, r.TOLERANCE, r.NUMERIC_THRESHOLD, r.DIAMETER)


@dataclass(frozen=True, eq=False, slots=True)
class Derivation:
    """A printed or assumed value, or a relation applied to other derivations. Values are linear, in SI units."""

    role: Role
    value: float
    cost: float
    sure: bool
    """Whether these are plainly the inputs that the report means, so that a match is no luck."""
    binds: bool
    """Whether a figure that does not match is wrong."""
    key: Hashable
    """The same for derivations that do the same in different rows."""
    relation: Relation | None = None
    inputs: tuple["Derivation", ...] = ()
    figure: Figure | None = None
    unit: Unit | None = None
    span: Span | None = None
    """For a printed value: what its digits allow."""

    def leaves(self) -> Iterator["Derivation"]:
        if not self.relation:
            yield self
        for each in self.inputs:
            yield from each.leaves()

    def steps(self) -> Iterator["Derivation"]:
        if self.relation:
            yield self
        for each in self.inputs:
            yield from each.steps()

    def bounds(self) -> Span:
        """The least and greatest values that the digits of its inputs allow."""
        if not self.relation:
            return self.span or (self.value, self.value)
        spans = [each.bounds() for each in self.inputs]
        # A sum rises with each of its terms, and may have too many for every corner to be tried.
        corners = product(*map(set, spans)) if len(spans) <= 4 else zip(*spans, strict=True)
        values = [self.value, *(value for corner in corners if (value := self.relation(*corner)) is not None)]
        return min(values), max(values)

    def given(self, values: Mapping["Derivation", float]) -> float | None:
        """Its value if some of its parts had other values."""
        if self in values or not self.relation:
            return values.get(self, self.value)
        inputs = [each.given(values) for each in self.inputs]
        return None if None in inputs else self.relation(*(each for each in inputs if each is not None))


def magnitude(figure: Figure, reading: Reading) -> float:
    """The figure as a linear quantity. A loss or a duty factor in decibels is printed with either sign."""
    value = figure.value
    if not reading.unit.decibels or reading.role in (r.LOSS, r.TOLERANCE):
        value = value if reading.role == r.MARGIN else abs(value)
    elif reading.role == r.DUTY:
        value = -abs(value)
    return linear(value, reading.unit)


def span_of(figure: Figure, reading: Reading, steps: float = 0.5) -> Span:
    """What the printed digits stand for."""
    value, unit, reach = magnitude(figure, reading), reading.unit, steps * figure.step
    if unit.decibels:
        factor = 10 ** min(30, reach / unit.decibels)
        return value / factor, value * factor
    return value - linear(reach, unit), value + linear(reach, unit)


def input_span(figure: Figure, reading: Reading) -> Span:
    """As an input, a declared value such as 20 cm, 2 dBi or a limit of 1.0 is exact."""
    whole = figure.step >= 1 and (reading.unit.decibels or reading.role in (r.GAIN, r.DUTY, r.FREQUENCY))
    rated = reading.role in (*r.LIMITS, r.GAIN, r.DUTY) or (
        reading.role == r.POWER and reading.unit.scale >= 1 and figure.step >= 0.1
    )
    if whole or reading.role in _EXACT or (rated and figure.digits <= 1):
        return span_of(figure, reading, 0)
    low, high = span_of(figure, reading)
    return max(low, high / 1000), high


def fits(printed: Span, derivation: Derivation) -> bool:
    low, high = printed
    if derivation.value > 0 and not low / 4 <= derivation.value <= high * 4:
        return False
    if low <= derivation.value <= high:
        return True
    least, most = derivation.bounds()
    return least - abs(least) * SLACK <= high and low <= most + abs(most) * SLACK


def is_close(printed: float, derivation: Derivation) -> bool:
    return abs(printed - derivation.value) <= CLOSE * abs(derivation.value)


def width(span: Span) -> float:
    """Of a span, as a share of its size."""
    return math.log(span[1] / span[0]) if span[0] > 0 else 3.0
