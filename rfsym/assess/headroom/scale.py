"""The round values of an input, and the search for the last of them that passes."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol

from rfsym.units import Quantity, Unit
from rfsym.units.reader import LARGEST_EXPONENT, LARGEST_LEVEL

_PER_DECADE = 900  # 1.00 to 9.99
_PER_DECIBEL = 10
_PREDICTIONS = 6  # after so many, every other try halves what is left
_LONG_STRIDE = 20


class Outcome(Protocol):
    @property
    def passes(self) -> bool: ...

    @property
    def load(self) -> float:
        """The share of what is allowed that is used. It only guides the search."""


@dataclass(frozen=True)
class Scale:
    """Three significant figures, or tenths of a decibel, numbered from the safe end."""

    unit: Unit
    sign: int = 1  # -1 where a greater value is safer
    law: int = 1  # the power of a linear value that exposure goes with, far from the antenna

    @property
    def last(self) -> int:
        """The steps run from minus this to this, which is all that a device file can hold."""
        return LARGEST_LEVEL * _PER_DECIBEL if self.unit.decibels else LARGEST_EXPONENT * _PER_DECADE

    def at(self, step: int) -> Quantity:
        if self.unit.decibels:
            return Quantity(Fraction(self.sign * step, _PER_DECIBEL), self.unit)
        decade, figures = divmod(self.sign * step, _PER_DECADE)
        return Quantity(Fraction(100 + figures, 100) * Fraction(10) ** decade, self.unit)

    def level(self, quantity: Quantity) -> float:
        """In decibels of exposure, from some origin."""
        value = float(quantity.magnitude(self.unit))
        return self.sign * (value if self.unit.decibels else 10 * self.law * math.log10(value))

    def near(self, level: float) -> int:
        """The step at a level, or the next on the safe side."""
        if self.unit.decibels:
            return math.floor(level * _PER_DECIBEL + 1e-9)
        decade, rest = divmod(self.sign * level / (10 * self.law), 1)
        return math.floor(self.sign * (decade * _PER_DECADE + 100 * math.pow(10, rest) - 100) + 1e-9)

    def step(self, quantity: Quantity) -> int:
        """The step of a value, or the next on the safe side."""
        step, value = self.near(self.level(quantity)), quantity.magnitude(self.unit)
        return step if self.sign * self.at(step).value <= self.sign * value else step - 1


def last_passing(
    trial: Callable[[Quantity], Outcome],
    scale: Scale,
    start: Quantity,
    *,
    ends: tuple[int, int] | None = None,
    jumps: Iterable[int] = (),
    curved: bool = False,
) -> int | None:
    """The last step that passes, of a run in which all before it pass too. `start` is a value to predict from.

    After each of `jumps` the load may leap. If `curved`, its slope comes from the tries, not from the scale's law.
    """
    first, last = ends or (-scale.last, scale.last)
    good, bad, leaps = first - 1, last + 1, sorted(jumps)
    step, stride, tries = scale.step(start), 0, 0
    points = [(scale.level(start), trial(start).load)]
    passes = trial(start).passes
    while bad - good > 1:
        bracketed = first <= good and bad <= last
        guess = _predicted(points, scale, curved)
        if tries >= _PREDICTIONS and (tries % 2 or not bracketed):
            guess = None
        if guess is None and stride < _LONG_STRIDE and math.isfinite(points[-1][1]):
            guess = step + (3 if passes else -3) * max(stride, 1)  # on the tread of a stair: stride out
            guess = guess if good < guess < bad else None
        if guess is None:
            guess = (good + bad) // 2 if bracketed else first if good < first else last
        if inside := [leap for leap in leaps if good < leap < bad]:
            guess = min(inside, key=lambda leap: abs(leap - (guess or 0)))
        elif good in leaps:
            guess = good + 1
        guess = min(max(guess, good + 1), bad - 1)
        step, stride, tries = guess, abs(guess - step), tries + 1
        outcome = trial(scale.at(step))
        passes = outcome.passes
        good, bad = (step, bad) if passes else (good, step)
        points.append((scale.level(scale.at(step)), outcome.load))
    return good if good >= first else None


def _predicted(points: list[tuple[float, float]], scale: Scale, curved: bool) -> int | None:
    """The step at which the load is 1, if the last tries tell."""
    level, load = points[-1]
    if not 0 < load < math.inf:
        return None
    slope = 1.0
    if len(points) > 1 and 0 < points[-2][1] < math.inf and points[-2][0] != level:
        found = 10 * math.log10(load / points[-2][1]) / (level - points[-2][0])
        if found < 1e-9:
            return None
        slope = found if curved else slope
    return scale.near(level - 10 * math.log10(load) / slope)
