"""A route as data: the chains of catalogue formulas that lead from a transmitter to its ratio.

A chain runs over named quantities. It starts with `power`, `eirp`, `erp`, `duty`, `distance`, `frequency` and whatever
the route `needs`. Each formula takes its inputs by name and adds its result, and the last gives the ratio.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from rfsym.core import Formula, Interval, Source
from rfsym.core.symbols import Input
from rfsym.rules.fcc import PORTABLE_USE
from rfsym.units import UNITS, Quantity

MHZ = UNITS["MHz"]

Use = Literal["portable", "mobile"]
# A condition is something that must pass besides the route that a verdict rests on.
Kind = Literal["exemption", "evaluation", "condition"]

USE_BOUNDARY = PORTABLE_USE.symbol.quantity(PORTABLE_USE.interval.ends[0])


def use_at(distance: Quantity | None) -> Use:
    return "portable" if distance is None or covers(PORTABLE_USE, distance) else "mobile"


def covers(valid: Input, quantity: Quantity) -> bool:
    return quantity.magnitude(valid.symbol.unit) in valid.interval


def in_mhz(valid: Input) -> Interval:
    return valid.interval.scaled(valid.symbol.unit.scale / MHZ.scale)


@dataclass(frozen=True, eq=False)
class Link:
    """One formula of a chain."""

    formula: Formula
    gives: str = ""  # the name under which its result is kept, if not its own
    takes: Mapping[str, str] = field(default_factory=dict)  # for an input, the name that it is taken from
    options: Mapping[str, str] = field(default_factory=dict)  # fixed, whatever the device says

    @property
    def result_name(self) -> str:
        return self.gives or self.formula.result.name


@dataclass(frozen=True, eq=False)
class Method:
    """One way to a route's ratio, and where it holds."""

    links: tuple[Link, ...]
    value: str  # the name, in the last formula, of what is compared
    limit: str  # and of what it is compared with
    use: Use | None = None
    distances: Input | None = None
    within: Interval = field(default_factory=Interval)  # MHz, where that is less than its formulas cover
    only_stricter: bool = False  # another method would be enough, so no pass rests on this one
    squared: bool = False  # the ratio is the square of value over limit, as both are fields
    prefers_top: bool = False  # where rounding makes a band's ends tie, the top is the one to show

    @cached_property
    def frequencies(self) -> Interval:
        """In MHz."""
        common = self.within
        for link in self.links:
            if "frequency" in link.formula.input_names:
                common &= in_mhz(link.formula.input("frequency"))
        return common

    def holds_at(self, distance: Quantity | None) -> bool:
        near_enough = self.distances is None or (distance is not None and covers(self.distances, distance))
        return near_enough and self.use in (None, use_at(distance))


def chain(*links: Formula | Link) -> tuple[Link, ...]:
    return tuple(link if isinstance(link, Link) else Link(link) for link in links)


@dataclass(frozen=True, eq=False)
class Route:
    """Its ratio is the greatest over the band and over the methods that hold, or over the first if `exclusive`."""

    name: str
    title: str
    kind: Kind
    source: Source
    methods: tuple[Method, ...]
    exclusive: bool = False
    floor: Formula | None = None  # gives the distance that the methods take
    needs: Mapping[str, str] = field(default_factory=dict)  # for a name in the chain, the transmitter's key
    part: Interval | None = None  # MHz: only this part of the band is its business
    barred: str = ""  # why it does not apply, whatever the numbers
    hint: str = ""  # what else to try where the band reaches above its frequencies
    far_field: bool = False
    readings: tuple[str, ...] = ()
