"""Works a route out over a transmitter's bands, and finds the worst frequency.

That is an end of a band, a breakpoint inside it or either side of one, or a stationary point: `rfsym verify` proves
that the formulas are monotonic in between.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property

from rfsym.assess import reasons
from rfsym.assess.device.transmitter import Transmitter
from rfsym.assess.power import Powers, declared, needed, result_of
from rfsym.assess.results import Point, RouteResult, once
from rfsym.assess.routes import MHZ, Link, Method, Route, Use
from rfsym.core import Given, Interval, Trace
from rfsym.errors import RangeError
from rfsym.rules import oet65
from rfsym.units import Quantity, significant

_NUDGE = Fraction(1, 10**12)


class _DoesNotApply(Exception):
    pass


@dataclass(frozen=True)
class _Candidate:
    megahertz: Fraction
    where: str
    nudged: bool = False


@dataclass(frozen=True, eq=False)
class Emitter:
    """A transmitter in its setting: all that a route starts from."""

    transmitter: Transmitter
    powers: Powers
    distance: Quantity | None
    use: Use
    options: Mapping[str, str]  # body and tier
    # A calculation that two frequencies or two routes share is one trace.
    _traces: dict[object, Trace] = field(default_factory=dict, repr=False)

    @cached_property
    def bands(self) -> tuple[Interval, ...]:
        return bands_of(self.transmitter)

    @property
    def may_be_a_dish(self) -> bool:
        gain = self.powers.gain.quantity.magnitude("dBi")
        return self.transmitter.antenna_diameter is None and gain in oet65.DISH_GAINS.interval

    @cached_property
    def span(self) -> tuple[Quantity, Quantity]:
        """The lowest and the highest frequency."""
        ends = [end for band in self.bands for end in band.ends]
        return Quantity(min(ends), MHZ), Quantity(max(ends), MHZ)

    def given(self, route: Route) -> dict[str, Given]:
        """The named quantities with which the route's chains start, all but the frequency."""
        named = self.powers.named | needed(self.transmitter, route.needs)
        if self.distance is not None:
            named["distance"] = declared(self.distance, "distance")
            if route.floor:
                floored = self.run(Link(route.floor), named)
                if floored.value != floored["distance"].value:
                    named["distance"] = result_of(floored)
        return named

    def run(self, link: Link, named: Mapping[str, Given]) -> Trace:
        formula = link.formula
        inputs = {declared.name: named[link.takes.get(declared.name, declared.name)] for declared in formula.inputs}
        options = {option.name: link.options.get(option.name, self.options[option.name]) for option in formula.options}
        key = (
            formula.id,
            *(id(operand.trace) if operand.trace else operand for operand in inputs.values()),
            *options.values(),
        )
        if key not in self._traces:
            self._traces[key] = formula.trace(**inputs, **options)
        return self._traces[key]

    def judge(self, route: Route) -> RouteResult:
        if route.barred:
            return RouteResult(route, reason=route.barred)
        if missing := [key for key in route.needs.values() if getattr(self.transmitter, key) is None]:
            return RouteResult(route, reason=reasons.not_given(missing))
        named = self.given(route)
        distance = named["distance"].quantity if "distance" in named else None
        methods = [method for method in route.methods if method.holds_at(distance)]
        if not methods:
            return RouteResult(route, reason=reasons.wrong_use(route, self.distance))
        try:
            parts = route.parts_of(self.bands, self.use)
            parts = [_nearest_covered(part, methods) for part in parts] if route.kind == "caution" else parts
            found = [point for part in parts for point in self._search(route, methods, part, named)]
        except _DoesNotApply as refusal:
            return RouteResult(route, reason=str(refusal))
        point = max(found, key=_badness)[1]
        if route.only_fails and point.ratio <= 1:
            return RouteResult(route, reason=route.only_fails)
        relied = [candidate for at, candidate in found if candidate is point or not at.nudged]
        doubts = (d for point in relied if not point.method.only_stricter for t in point.traces for d in t.doubts)
        searched = once(point.frequency for _, point in sorted(found, key=lambda pair: pair[0].megahertz))
        worst_of = {other.method.field: other for _, other in sorted(found, key=_badness)} if route.measured else {}
        others = tuple(other for quantity, other in worst_of.items() if quantity != point.method.field)
        return RouteResult(route, point, searched=searched, doubts=once(doubts), others=others)

    def _search(
        self, route: Route, methods: list[Method], band: Interval, named: Mapping[str, Given]
    ) -> Iterator[tuple[_Candidate, Point]]:
        candidates = candidates_in(band, {point for method in methods for point in breakpoints_of(method)}, self.bands)
        for candidate in candidates:  # grows as stationary points turn up
            holding = [method for method in methods if candidate.megahertz in method.frequencies]
            if not holding:
                frequency = Quantity(candidate.megahertz, MHZ)
                raise _DoesNotApply(reasons.wrong_frequency(route, methods, frequency, band))
            for method in holding[:1] if route.exclusive else holding:
                try:
                    point = self._point(method, candidate, named)
                except _DoesNotApply:
                    if method.optional:
                        continue
                    raise
                yield candidate, point
                known = {candidate.megahertz for candidate in candidates}
                turns = {turn for turn in _stationary_points(point) if turn in band} - known
                candidates += [_Candidate(turn, "where the threshold is lowest") for turn in sorted(turns)]

    def _point(self, method: Method, candidate: _Candidate, start: Mapping[str, Given]) -> Point:
        frequency = Quantity(candidate.megahertz, MHZ)
        named = {**start, "frequency": Given(frequency, candidate.where or "the device file", "frequency")}
        floored = named["distance"].trace if "distance" in named else None
        traces = [floored] if isinstance(floored, Trace) else []
        for link in method.links:
            try:
                traces.append(self.run(link, named))
            except RangeError:
                raise _DoesNotApply(reasons.out_of_range(link, named)) from None
            named[link.result_name] = result_of(traces[-1])
        return Point(method, frequency, candidate.where, tuple(traces))


def bands_of(transmitter: Transmitter) -> tuple[Interval, ...]:
    """In MHz."""
    return tuple(Interval(span.low.magnitude(MHZ), span.high.magnitude(MHZ)) for span in transmitter.frequency)


def _nearest_covered(band: Interval, methods: list[Method]) -> Interval:
    ends = [end for method in methods for end in method.frequencies.ends if end in method.frequencies]
    low, high = (min(max(end, min(ends)), max(ends)) for end in band.ends)
    return Interval(low, high)


def _badness(found: tuple[_Candidate, Point]) -> tuple[Fraction, bool, Fraction]:
    candidate, point = found
    return point.ratio, not candidate.nudged, candidate.megahertz * (1 if point.method.prefers_top else -1)


@cache
def breakpoints_of(method: Method) -> frozenset[Fraction]:
    points = set(method.frequencies.ends)
    for formula in (link.formula for link in method.links if "frequency" in link.formula.input_names):
        scale = formula.input("frequency").symbol.unit.scale / MHZ.scale
        points.update(point * scale for point in formula.breakpoints("frequency"))
    return frozenset(points)


def _stationary_points(point: Point) -> Iterator[Fraction]:
    for trace in point.traces:
        if trace.formula.claims and "frequency" in trace.formula.input_names:
            symbol = trace.formula.input("frequency").symbol
            yield from (
                symbol.quantity(at).magnitude(MHZ) for at in trace.formula.stationary_points("frequency", trace)
            )


def candidates_in(band: Interval, breakpoints: set[Fraction], whole: tuple[Interval, ...]) -> list[_Candidate]:
    """`band` is one of the `whole` bands, or a part of one."""
    low, high = band.ends
    if low == high:
        return [_Candidate(low, "")]
    found = {low: _Candidate(low, "the lower end of the band"), high: _Candidate(high, "the upper end of the band")}
    cuts = set(band.ends) - {end for own in whole for end in own.ends}
    found |= {cut: _Candidate(cut, "the end of the part of the band that the route covers") for cut in cuts}
    found = {end: candidate for end, candidate in found.items() if end in band}
    for point in sorted({edge for edge in breakpoints if low <= edge <= high} | (set(band.ends) - set(found))):
        words = f"{significant(point)} {MHZ}"
        for candidate in (
            _Candidate(point, "a breakpoint inside the band"),
            _Candidate(point * (1 - _NUDGE), f"just under {words}", nudged=True),
            _Candidate(point * (1 + _NUDGE), f"just above {words}", nudged=True),
        ):
            if candidate.megahertz in band:
                found.setdefault(candidate.megahertz, candidate)
    return list(found.values())
