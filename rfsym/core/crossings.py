"""Where a function of one float meets a value: it is sampled piece by piece, and each change of side is bracketed."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

_STEPS = 64  # even steps across each piece
_STEPS_A_DECADE = 40
_SMALLEST = 1e-30
_MOST_TURNS = 24
_TURN_STEPS = 90
# As shares of the value sought: what floats may miss it by, and what is more than their noise.
_NOISE = 4e-15
_REAL = 1e-11
_STEEP = 1e3

Curve = Callable[[float], float | None]  # None where there is no value


class Run(NamedTuple):
    """The floats from `first` to `last`, over which the function keeps to one side of the value sought."""

    first: float
    last: float
    side: int | None  # -1 below, 0 on it, 1 above, None without a value


@dataclass(frozen=True)
class Survey:
    runs: tuple[Run, ...]  # in rising order, with no float between one and the next
    values: tuple[float, ...]  # all that were seen
    complete: bool  # false if the function turns too often to be followed


def survey(curve: Curve, sought: float, scale: float, cuts: Iterable[float]) -> Survey:
    """`cuts` are the ends of the range and of every piece. Noise is reckoned as a share of `scale`."""
    samples = {at: curve(at) for low, high in pairwise(sorted(cuts)) for at in _spread(low, high)}
    turns = list(_turns(samples))
    for low, high, sign in turns[:_MOST_TURNS]:
        at = _extreme(curve, low, high, sign)
        samples[at] = curve(at)

    def side(at: float) -> int | None:
        value = samples[at]
        return None if value is None else 0 if abs(value - sought) <= _NOISE * scale else 1 if value > sought else -1

    brackets = list(pairwise(sorted(samples)))
    while brackets:
        low, high = brackets.pop()
        middle = (low + high) / 2
        if side(low) != side(high) and low < middle < high:
            samples[middle] = curve(middle)
            brackets += [(low, middle), (middle, high)]
    groups = ((kind, list(points)) for kind, points in groupby(sorted(samples), side))
    return Survey(
        tuple(Run(points[0], points[-1], kind) for kind, points in groups),
        tuple(value for value in samples.values() if value is not None),
        len(turns) <= _MOST_TURNS,
    )


def _spread(low: float, high: float) -> Iterator[float]:
    """Both ends, their inner neighbours, and points between: evenly spaced, and evenly in the logarithm."""
    yield from (low, math.nextafter(low, high), math.nextafter(high, low), high)
    shares = (1e-6, *(step / _STEPS for step in range(1, _STEPS)), 1 - 1e-6)
    yield from (low + (high - low) * share for share in shares)
    if low < 0 < high:
        yield 0.0
    for sign, near, far in ((1, low, high), (-1, -high, -low)):
        if far > _SMALLEST:
            first, last = (math.log10(max(end, _SMALLEST)) * _STEPS_A_DECADE for end in (near, far))
            points = (10 ** (step / _STEPS_A_DECADE) for step in range(math.ceil(first), math.ceil(last)))
            yield from (sign * point for point in points if near < point < far)


def _turns(samples: dict[float, float | None]) -> Iterator[tuple[float, float, int]]:
    """Brackets in which the function turns round, with 1 for a peak and -1 for a trough."""
    start, heading = 0.0, 0
    for (low, before), (high, after) in pairwise(sorted(samples.items())):
        if before is None or after is None:
            heading = 0
        elif abs(after - before) > _REAL * abs(before):
            direction = 1 if after > before else -1
            if direction == -heading:
                yield start, high, heading
            start, heading = low, direction


def _extreme(curve: Curve, low: float, high: float, sign: int) -> float:
    def height(at: float) -> float:
        value = curve(at)
        return -math.inf if value is None else sign * value

    ends = low, high
    for _ in range(_TURN_STEPS):
        left, right = low + (high - low) / 3, high - (high - low) / 3
        low, high = (left, high) if height(left) < height(right) else (low, right)
    return max((at for at in roundings(low) if ends[0] <= at <= ends[1]), key=height)


def roundings(number: float) -> list[float]:
    """Zero, then the number to one significant figure, to two, and so on up to itself."""
    return [0.0, *(float(f"{number:.{places}e}") for places in range(17))]


def plainest(low: float, high: float) -> float:
    """The float with the fewest digits from `low` to `high`."""
    return next(at for at in roundings((low + high) / 2) if low <= at <= high)


def jumps(curve: Curve, low: float, high: float, scale: float) -> bool:
    """Whether the function jumps between two neighbouring floats, and is not merely steep there."""
    outer = math.nextafter(low, -math.inf), math.nextafter(high, math.inf)
    before, left, right, after = (curve(at) for at in (outer[0], low, high, outer[1]))
    if left is None or right is None:
        return False
    beside = [abs(near - far) for near, far in ((left, before), (right, after)) if far is not None]
    return abs(right - left) > max(_REAL * scale, _STEEP * min(beside, default=0))
