"""A route as data: the chains of catalogue formulas that lead from a transmitter to its ratio.

A chain runs over named quantities. It starts with `power`, `eirp`, `erp`, `gain`, `duty`, `distance`, `frequency` and
whatever the route `needs`. Each formula takes its inputs by name and adds its result, and the last gives the ratio.
"""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Literal

from rfsym.core import Formula, Interval, Source
from rfsym.core.symbols import Input
from rfsym.rules import physics
from rfsym.rules.fcc import PORTABLE_USE, SAR_FREQUENCIES
from rfsym.units import UNITS, Quantity

MHZ = UNITS["MHz"]

Use = Literal["portable", "mobile"]
# A condition must pass besides the route that a verdict rests on. An estimate can only take a pass away. A caution is
# never listed and never decides: it warns if it is over its limit, taken at the nearest frequency that has one.
Kind = Literal["exemption", "evaluation", "condition", "estimate", "caution"]
Field = Literal["E", "H"]

FIELD_WORDS = {"E": "electric field", "H": "magnetic field"}
POWERS = frozenset(("power", "eirp", "erp"))

USE_BOUNDARY = PORTABLE_USE.symbol.quantity(PORTABLE_USE.interval.ends[0])


def use_at(distance: Quantity | None) -> Use:
    return "portable" if distance is None or covers(PORTABLE_USE, distance) else "mobile"


def covers(valid: Input, quantity: Quantity) -> bool:
    return quantity.magnitude(valid.symbol.unit) in valid.interval


def in_mhz(valid: Input) -> Interval:
    return valid.interval.scaled(valid.symbol.unit.scale / MHZ.scale)


SAR_EDGE = in_mhz(SAR_FREQUENCIES).ends[-1]  # above it, portable use is judged by the power density


@lru_cache(maxsize=256)
def near_field_edge(frequency: Quantity) -> Quantity:
    """λ/2π."""
    return physics.near_field_distance.trace(frequency=frequency).result


@dataclass(frozen=True, eq=False)
class Link:
    """One formula of a chain."""

    formula: Formula
    gives: str = ""  # the name under which its result is kept, if not its own
    takes: Mapping[str, str] = dataclasses.field(default_factory=dict)  # for an input, the name that it is taken from
    options: Mapping[str, str] = dataclasses.field(default_factory=dict)  # fixed, whatever the device says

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
    within: Interval = dataclasses.field(default_factory=Interval)  # MHz, where that is less than its formulas cover
    only_stricter: bool = False  # another method would be enough, so no pass rests on this one
    squared: bool = False  # the ratio is the square of value over limit, as both are fields
    prefers_top: bool = False  # where rounding makes a band's ends tie, the top is the one to show
    linear: bool = False  # the ratio goes with a field or a current, not with power
    field: Field | None = None  # the measured field that it compares
    optional: bool = False  # outside the ranges of its formulas it is left out, and the route still applies

    @cached_property
    def starts(self) -> frozenset[str]:
        """The names that its chain takes before it gives them."""
        taken: set[str] = set()
        for link in reversed(self.links):
            taken.discard(link.result_name)
            taken.update(link.takes.get(name, name) for name in link.formula.input_names)
        return frozenset(taken)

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
    needs: Mapping[str, str] = dataclasses.field(default_factory=dict)  # for a name in the chain, the transmitter's key
    part: Interval | None = None  # MHz: only this part of the band is its business
    barred: str = ""  # why it does not apply, whatever the numbers
    hint: str = ""  # what else to try where the band reaches above its frequencies, or an estimate is over
    far_field: bool = False
    readings: tuple[str, ...] = ()
    enters_sums: bool = True
    # The term in a sum of estimated SAR. It starts as the methods do, at the top of the band, with `exemption_ratio`.
    estimate: tuple[Link, ...] = ()
    measured: bool = False
    local: bool = False  # a SAR, which says nothing of the whole body
    from_above: bool = False  # in portable use it is an estimate from above, which cannot show a limit exceeded
    only_fails: str = ""  # why it shows nothing while it is within its limit
    decides: bool = False  # of an estimate; if not, it only warns
    warning: str = ""  # beside a pass, if it is over its limit; {ratio} stands for its ratio
    summed_as: str = ""  # what a warning calls these ratios, if those of a passing group sum to over 1
    rare: bool = False  # while it is barred, it is listed only if it is pinned
    quiet: bool = False  # it is listed only where it applies
    portable_part: Interval | None = None  # MHz: the side of 6 GHz that it covers in portable use, of a band on both

    @property
    def replaces_far_field(self) -> bool:
        return self.kind == "evaluation" and not (self.far_field or self.local)

    def parts_of(self, bands: Sequence[Interval], use: Use) -> list[Interval]:
        """What it judges of these bands, in MHz."""
        own = (self.portable_part if use == "portable" else None) or self.part
        return [part for band in bands if (part := band & (own or band))]

    def top_of(self, bands: Sequence[Interval]) -> Fraction:
        """The highest frequency that it judges in portable use."""
        return max(part.ends[-1] for part in self.parts_of(bands, "portable"))
