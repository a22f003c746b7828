"""Axes for the plots, drawn with the strokes and labels of the document model."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from rfsym.documents.model import Label, Stroke
from rfsym.units import significant

Mark = Stroke | Label

_MOST_TICKS = 7
_GRID = 0.86
_DIGIT = 4.2  # points


@dataclass(frozen=True)
class Axis:
    """Maps figures from `low` to `high` onto the points from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float
    logarithmic: bool

    @classmethod
    def around(cls, values: Iterable[float], start: float, end: float, room: float) -> "Axis":
        """Logarithmic unless a value is zero, with a share `room` of the span to spare at each end."""
        listed = list(values)
        low, high = min(listed), max(listed)
        if low <= 0:
            return cls(0, high * (1 + room), start, end, False)
        spare = max((high / low) ** room, math.sqrt(2 / (high / low)))
        return cls(low / spare, high * spare, start, end, True)

    def __call__(self, value: float) -> float:
        if self.logarithmic:
            share = math.log(value / self.low) / math.log(self.high / self.low)
        else:
            share = (value - self.low) / (self.high - self.low)
        return self.start + share * (self.end - self.start)

    def ticks(self) -> list[float]:
        """Round figures: as many as fit."""
        if self.logarithmic:
            decades = range(math.floor(math.log10(self.low)), math.floor(math.log10(self.high)) + 1)
            leads = ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,))
            choices = [[float(f"{lead}e{decade}") for decade in decades for lead in series] for series in leads]
        else:
            decade = math.floor(math.log10((self.high - self.low) / _MOST_TICKS))
            counts = range(math.floor(self.low / 10.0**decade), math.ceil(self.high / 10.0**decade) + 1)
            choices = [[float(f"{n}e{decade}") for n in counts if n % step == 0] for step in (1, 2, 5, 10, 20)]
        fitting = [[tick for tick in choice if self.low <= tick <= self.high] for choice in choices]
        ticks = next((ticks for ticks in fitting if len(ticks) <= _MOST_TICKS), fitting[-1])
        return ticks[:: math.ceil(len(ticks) / _MOST_TICKS) or 1]


def box(left: float, bottom: float, right: float, top: float, fill: float | None, width: float = 0.5) -> Stroke:
    return Stroke(((left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)), width, fill=fill)


def dot(x: float, y: float, radius: float = 3) -> Stroke:
    angles = (index * math.tau / 16 for index in range(16))
    return Stroke(
        tuple((x + radius * math.cos(angle), y + radius * math.sin(angle)) for angle in angles), 0.7, 1, fill=0
    )


def along_bottom(across: Axis, bottom: float, top: float, title: str) -> Iterator[Mark]:
    taken = -math.inf
    for tick in across.ticks():
        yield Stroke(((across(tick), bottom - 2), (across(tick), top)), 0.4, _GRID)
        half = len(digits := significant(tick)) * _DIGIT / 2
        if across(tick) - half > taken + _DIGIT:
            yield Label(digits, across(tick), bottom - 8)
            taken = across(tick) + half
    yield Label(title, (across.start + across.end) / 2, bottom - 20)


def beside(up: Axis) -> float:
    """The room from an upright axis to the middle of its title."""
    return 13 + _DIGIT * max((len(significant(tick)) for tick in up.ticks()), default=0)


def axes(across: Axis, up: Axis, across_title: str, up_title: str) -> Iterator[Mark]:
    yield from along_bottom(across, up.start, up.end, across_title)
    ticks = {tick: significant(tick) for tick in up.ticks()}
    for tick, digits in ticks.items():
        yield Stroke(((across.start - 2, up(tick)), (across.end, up(tick))), 0.4, _GRID)
        yield Label(digits, across.start - 4, up(tick), "right")
    yield Label(up_title, across.start - beside(up), (up.start + up.end) / 2, upright=False)
    yield box(across.start, up.start, across.end, up.end, None)
