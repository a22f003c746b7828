"""What was found of one transmitter or one sum, as frozen data. Every number in it is the result of a trace."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

from rfsym.assess.device.transmitter import Body, Transmitter
from rfsym.assess.names import Verdict
from rfsym.assess.power import Powers
from rfsym.assess.routes import Method, Route, Use, use_at
from rfsym.core import Doubt, Given, TotalTrace, Trace
from rfsym.core.trace import AnyTrace
from rfsym.units import Quantity

Item = TypeVar("Item")


def once(items: Iterable[Item]) -> tuple[Item, ...]:
    return tuple(dict.fromkeys(items))


@dataclass(frozen=True, eq=False)
class Point:
    """A route worked out at one frequency."""

    method: Method
    frequency: Quantity
    where: str  # such as "the upper end of the band"; empty where the band is one frequency
    traces: tuple[Trace, ...]  # the route's own, in order; those that give the powers are in `Powers`

    @property
    def trace(self) -> Trace:
        return self.traces[-1]

    @property
    def given_frequency(self) -> Given:
        return Given(self.frequency, self.where or "the device file", "frequency")

    @property
    def ratio(self) -> Fraction:
        return self.trace.value

    @property
    def value(self) -> Quantity:
        return self.trace[self.method.value]

    @property
    def limit(self) -> Quantity:
        return self.trace[self.method.limit]


@dataclass(frozen=True, eq=False)
class RouteResult:
    route: Route
    worst: Point | None = None  # None where the route does not apply
    reason: str = ""  # why it does not
    searched: tuple[Quantity, ...] = ()  # the frequencies at which it was worked out
    doubts: tuple[Doubt, ...] = ()
    warnings: tuple[str, ...] = ()
    others: tuple[Point, ...] = ()  # the worst of each other quantity that was measured

    @property
    def name(self) -> str:
        return self.route.name

    @cached_property
    def quantities(self) -> tuple["RouteResult", ...]:
        """Itself, and the same for each of the `others`."""
        return self, *(replace(self, worst=point, others=()) for point in self.others)

    @property
    def citation(self) -> str:
        """A measurement may be held against one of several documents."""
        return (self.worst.traces[-2].formula if self.worst and self.route.measured else self.route).source.citation

    @property
    def applies(self) -> bool:
        return self.worst is not None

    @property
    def ratio(self) -> Fraction | None:
        return self.worst.ratio if self.worst else None

    @property
    def passes(self) -> bool:
        return self.worst is not None and self.worst.ratio <= 1

    def to_dict(self) -> dict[str, Any]:
        head = {"route": self.name, "kind": self.route.kind, "applies": self.applies}
        if self.worst is None:
            return head | {"reason": self.reason}
        return head | {
            "frequency": self.worst.frequency.to_dict(),
            "value": self.worst.value.to_dict(),
            "limit": self.worst.limit.to_dict(),
            "ratio": _ratio(self.worst.ratio),
            "squared": self.worst.method.squared,
            "passes": self.passes,
            "unconfirmed": ids_of(self.doubts),
            "warnings": list(self.warnings),
            "trace": self.worst.trace.to_dict() | {"earlier": [trace.to_dict() for trace in self.worst.traces[:-1]]},
        }


@dataclass(frozen=True, eq=False)
class TransmitterResult:
    transmitter: Transmitter
    distance: Quantity | None  # None only for an implant
    body: Body
    tier: str
    powers: Powers
    routes: tuple[RouteResult, ...]
    chosen: RouteResult | None  # the route that the verdict rests on, or that came nearest
    deciding: tuple[RouteResult, ...]  # that one, the one for the other side of 6 GHz, and the conditions
    pinned: bool
    verdict: Verdict
    reason: str  # why it does not pass; empty if it does
    doubts: tuple[Doubt, ...]
    warnings: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.transmitter.name

    @property
    def radio(self) -> str:
        """Of the transmitters of one radio, one is on at a time."""
        return self.transmitter.radio or self.name

    @property
    def use(self) -> Use:
        return "portable" if self.body == "implant" else use_at(self.distance)

    @property
    def ratio(self) -> Fraction | None:
        return self.chosen.ratio if self.chosen else None

    def has_replaced(self, route: RouteResult) -> bool:
        """Whether it is a far-field evaluation, and a route that holds nearer in stands in its place."""
        is_far_field = route.route.far_field and route.route.kind == "evaluation" and route not in self.deciding
        return is_far_field and any(other.applies and other.route.replaces_far_field for other in self.routes)

    def route(self, name: str) -> RouteResult | None:
        return next((route for route in self.routes if route.name == name), None)

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "tier": self.tier,
            "verdict": self.verdict.value,
            "route": self.chosen.name if self.chosen else None,
            "ratio": _ratio(self.ratio),
            "reason": self.reason,
            "unconfirmed": ids_of(self.doubts),
            "warnings": list(self.warnings),
            "powers": self.powers.to_dict(),
            "routes": [route.to_dict() for route in self.routes],
        }


@dataclass(frozen=True, eq=False)
class Term:
    """One source's part in a sum."""

    name: str  # the transmitter's; for SPLSR, the pair's
    basis: str  # the route, or "estimated-sar" or "splsr"
    trace: Trace
    evaluated: bool
    route: RouteResult | None = None  # the route that it is, or that it was estimated from

    @property
    def ratio(self) -> Fraction:
        return self.trace.value


@dataclass(frozen=True, eq=False)
class Attempt:
    """One try at showing that transmitters may be on together."""

    title: str
    terms: tuple[Term, ...] = ()  # the worst mode of each radio
    total: TotalTrace | None = None  # None where the terms are judged one by one, or where one is missing
    ratio: Fraction | None = None
    passes: bool = False
    remark: str = ""  # why it has no ratio, or what was judged besides the terms
    besides: tuple[AnyTrace, ...] = ()  # the calculations that the remark speaks of
    doubts: tuple[Doubt, ...] = ()
    evaluated: bool = False  # the term of some mode is an evaluation

    def to_dict(self) -> dict[str, Any]:
        return {
            "title": self.title,
            "formula": self.total.formula.id if self.total else None,
            "terms": [{"transmitter": t.name, "basis": t.basis, "ratio": _ratio(t.ratio)} for t in self.terms],
            "ratio": _ratio(self.ratio),
            "passes": self.passes,
            "remark": self.remark,
        }


@dataclass(frozen=True, eq=False)
class SumResult:
    transmitters: tuple[str, ...]
    attempts: tuple[Attempt, ...]  # in the order in which they were tried
    decisive: Attempt
    verdict: Verdict
    condition: Attempt | None = None  # the sum for nerve stimulation, which must pass too

    @property
    def ratio(self) -> Fraction | None:
        return self.decisive.ratio

    @property
    def relied_on(self) -> tuple[Attempt, ...]:
        return (self.decisive, self.condition) if self.condition else (self.decisive,)

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        return once(doubt for attempt in self.relied_on for doubt in attempt.doubts)

    @property
    def reason(self) -> str:
        """Why it does not pass; empty if it does."""
        failed = next((attempt for attempt in self.relied_on if not attempt.passes), None)
        return (
            ""
            if failed is None
            else failed.remark or f"The sum is over 1 ({failed.title[0].lower()}{failed.title[1:]})."
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "transmitters": list(self.transmitters),
            "ratio": _ratio(self.ratio),
            "verdict": self.verdict.value,
            "reason": self.reason,
            "unconfirmed": ids_of(self.doubts),
            "attempts": [attempt.to_dict() for attempt in (*self.attempts, *self.relied_on[1:])],
        }


def ids_of(doubts: Iterable[Doubt]) -> list[str]:
    return list(once(doubt.formula for doubt in doubts))


def _ratio(ratio: Fraction | None) -> float | None:
    """As a float that lies on the same side of 1."""
    if ratio is None:
        return None
    return 1.0000000000000002 if ratio > 1 and float(ratio) == 1 else float(ratio)
