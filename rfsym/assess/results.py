"""What an assessment found, as frozen data. Every number in it is the result of a trace."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeVar

from rfsym.assess.device.model import Device
from rfsym.assess.device.transmitter import Body, Transmitter
from rfsym.assess.names import FORMAT, Verdict, worst
from rfsym.assess.power import Powers
from rfsym.assess.routes import Method, Route, Use, use_at
from rfsym.core import Doubt, TotalTrace, Trace
from rfsym.core.trace import AnyTrace, lineage
from rfsym.units import Quantity

if TYPE_CHECKING:
    from rfsym.assess.ruleset import RuleSet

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

    @property
    def name(self) -> str:
        return self.route.name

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
            "unconfirmed": _ids(self.doubts),
            "warnings": list(self.warnings),
            "trace": self.worst.trace.to_dict() | {"earlier": [each.to_dict() for each in self.worst.traces[:-1]]},
        }


@dataclass(frozen=True, eq=False)
class TransmitterResult:
    transmitter: Transmitter
    distance: Quantity | None  # None only for an implant
    body: Body
    powers: Powers
    routes: tuple[RouteResult, ...]
    chosen: RouteResult | None  # the route that the verdict rests on, or that came nearest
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

    def route(self, name: str) -> RouteResult | None:
        return next((each for each in self.routes if each.name == name), None)

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "verdict": self.verdict.value,
            "route": self.chosen.name if self.chosen else None,
            "ratio": _ratio(self.ratio),
            "reason": self.reason,
            "unconfirmed": _ids(self.doubts),
            "warnings": list(self.warnings),
            "powers": self.powers.to_dict(),
            "routes": [each.to_dict() for each in self.routes],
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
            "unconfirmed": _ids(self.doubts),
            "attempts": [each.to_dict() for each in (*self.attempts, *self.relied_on[1:])],
        }


@dataclass(frozen=True)
class Caution:
    """A warning that every output shows, with the transmitters that it is about."""

    text: str
    transmitters: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class RuleSetResult:
    rules: "RuleSet"
    transmitters: tuple[TransmitterResult, ...]
    sums: tuple[SumResult, ...]
    warnings: tuple[Caution, ...]  # about the rule set as a whole, then about transmitters
    readings: tuple[str, ...]  # how the rules were read where they are silent

    @property
    def parts(self) -> tuple[TransmitterResult | SumResult, ...]:
        return *self.transmitters, *self.sums

    @property
    def verdict(self) -> Verdict:
        return worst(*(each.verdict for each in self.parts))

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        return once(doubt for each in self.parts for doubt in each.doubts)

    @property
    def traces(self) -> tuple[AnyTrace, ...]:
        """Every calculation, each once and after those that it uses."""
        last: list[AnyTrace] = []
        for each in self.transmitters:
            last += [*each.powers.traces, *(route.worst.trace for route in each.routes if route.worst)]
        for attempt in (attempt for group in self.sums for attempt in (*group.attempts, *group.relied_on)):
            last += [*(term.trace for term in attempt.terms), *attempt.besides, *filter(None, [attempt.total])]
        return lineage(*last)

    def to_dict(self) -> dict[str, Any]:
        return {
            "rules": self.rules.name,
            "verdict": self.verdict.value,
            "unconfirmed": _ids(self.doubts),
            "unconfirmed_notes": list(once(doubt.text for doubt in self.doubts)),
            "warnings": [{"text": each.text, "transmitters": list(each.transmitters)} for each in self.warnings],
            "readings": list(self.readings),
            "transmitters": [each.to_dict() for each in self.transmitters],
            "simultaneous": [each.to_dict() for each in self.sums],
        }


@dataclass(frozen=True, eq=False)
class DeviceResult:
    device: Device
    assessments: tuple[RuleSetResult, ...]

    @property
    def verdict(self) -> Verdict:
        return worst(*(each.verdict for each in self.assessments))

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "name": self.device.name,
            "verdict": self.verdict.value,
            "assessments": [each.to_dict() for each in self.assessments],
        }


def _ids(doubts: Iterable[Doubt]) -> list[str]:
    return list(once(doubt.formula for doubt in doubts))


def _ratio(ratio: Fraction | None) -> float | None:
    """As a float that lies on the same side of 1."""
    if ratio is None:
        return None
    return 1.0000000000000002 if ratio > 1 and float(ratio) == 1 else float(ratio)
