"""What a route compares, and its limit, along distance and along frequency: the data of the plots.

They come from the route's own chain, run with the catalogue's float evaluators. No verdict rests on them.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from rfsym.assess.power import needed
from rfsym.assess.results import Point, RouteResult, TransmitterResult
from rfsym.assess.routes import MHZ, USE_BOUNDARY, Link, Method, Route
from rfsym.core import Formula
from rfsym.errors import RangeError, UnitError
from rfsym.units import Quantity, Unit

Along = Literal["distance", "frequency"]

_SAMPLES = 90
_REACH = 8  # the curves run from so many times less than the device's figure to so many times more
_BESIDE = 1e-9


class Sample(NamedTuple):
    at: float
    value: float
    limit: float


@dataclass(frozen=True)
class Curve:
    along: Along
    unit: Unit  # of `Sample.at`; values and limits are in the unit of the route's limit
    pieces: tuple[tuple[Sample, ...], ...]  # the stretches over which the comparison holds
    device: Sample
    band: tuple[float, float] | None = None  # the lowest and highest frequency

    @property
    def round_samples(self) -> list[Sample]:
        """Those at 1, 2 and 5 times a power of ten."""
        return [sample for piece in self.pieces for sample in piece if sample.at in _round_places(sample.at, sample.at)]


def _round_places(first: float, last: float) -> set[float]:
    decades = range(math.floor(math.log10(first)), math.floor(math.log10(last)) + 1)
    return {at for decade in decades for lead in (1, 2, 5) if first <= (at := float(f"{lead}e{decade}")) <= last}


def varies(route: RouteResult) -> bool:
    """Whether the distance or the frequency changes the ratio."""
    if route.worst is None:
        return False
    formulas = [link.formula for link in route.worst.method.links]
    return any(
        "distance" in e.input_names or ("frequency" in e.input_names and e.breakpoints("frequency")) for e in formulas
    )


def curves(result: TransmitterResult, route: RouteResult) -> tuple[Curve, ...]:
    """Along distance at the worst frequency, and along frequency at the device's distance."""
    point = route.worst
    assert point
    chain = _Chain.of(result, route.route, point)
    ends = [float(end.magnitude(MHZ)) for band in result.transmitter.frequency for end in (band.low, band.high)]
    found = [chain.curve("frequency", point.frequency, min(ends), max(ends))]
    if result.distance and result.distance.value:
        found.insert(0, chain.curve("distance", result.distance, *[float(result.distance.value)] * 2))
    return tuple(found)


_Named = dict[str, tuple[float, Unit]]


@lru_cache(maxsize=512)
def _evaluator(formula: Formula, units: tuple[tuple[str, str], ...]) -> Callable[..., float]:
    return formula.evaluator(**dict(units))


def _run(link: Link, named: _Named, options: Mapping[str, str]) -> tuple[float, Unit]:
    formula = link.formula
    inputs = {declared.name: named[link.takes.get(declared.name, declared.name)] for declared in formula.inputs}
    chosen = ((option.name, link.options.get(option.name, options[option.name])) for option in formula.options)
    evaluate = _evaluator(formula, (*((name, unit.name) for name, (_, unit) in inputs.items()), *chosen))
    return evaluate(*(value for value, _ in inputs.values())), formula.result.unit


def _exactly(value: float, unit: Unit) -> Quantity:
    return Quantity(Fraction(repr(value)), unit)


@dataclass(frozen=True)
class _Chain:
    route: Route
    point: Point
    methods: Sequence[Method]  # those that make the same comparison as the worst point's
    start: _Named
    options: Mapping[str, str]

    @classmethod
    def of(cls, result: TransmitterResult, route: Route, point: Point) -> "_Chain":
        given = result.powers.named | needed(result.transmitter, route.needs)
        start = {name: value.quantity for name, value in given.items()} | {"frequency": point.frequency}
        start |= {"distance": result.distance} if result.distance else {}
        methods = [method for method in route.methods if method.links[-1].formula is point.trace.formula]
        options = {"tier": result.tier, "body": "limb" if result.body == "limb" else "head-body"}
        return cls(route, point, methods, {name: (float(q.value), q.unit) for name, q in start.items()}, options)

    def curve(self, along: Along, own: Quantity, low: float, high: float) -> Curve:
        first, last = low / _REACH, high * _REACH
        places = {first * (last / first) ** (index / _SAMPLES) for index in range(_SAMPLES + 1)} | {low, high}
        places |= _round_places(first, last)
        for edge in self._edges(along, own.unit):
            places |= {at for at in (edge * (1 - _BESIDE), edge, edge * (1 + _BESIDE)) if first <= at <= last}
        pieces: list[list[Sample]] = [[]]
        for at in sorted(places):
            if found := self._compared(self.start | {along: (at, own.unit)}):
                pieces[-1].append(Sample(at, *found))
            elif pieces[-1]:
                pieces.append([])
        limit = self.point.limit
        device = Sample(float(own.value), float(self.point.value.magnitude(limit.unit)), float(limit.value))
        drawn = tuple(tuple(piece) for piece in pieces if len(piece) > 1)
        return Curve(along, own.unit, drawn, device, (low, high) if low < high else None)

    def _edges(self, along: Along, unit: Unit) -> set[float]:
        """Where a table changes row or a range ends, so that corners and jumps are drawn sharp."""
        edges = [USE_BOUNDARY] if along == "distance" else []
        for formula in (link.formula for method in self.methods for link in method.links):
            if along in formula.input_names:
                declared = formula.input(along)
                edges += map(declared.symbol.quantity, (*formula.breakpoints(along), *declared.interval.ends))
        return {float(edge.magnitude(unit)) for edge in edges}

    def _compared(self, named: _Named) -> tuple[float, float] | None:
        """The value and its limit, by the method with the worst ratio."""
        found = []
        if self.route.floor and "distance" in named:
            named = named | {"distance": _run(Link(self.route.floor), named, self.options)}
        distance = _exactly(*named["distance"]) if "distance" in named else None
        megahertz = _exactly(*named["frequency"]).value
        for method in self.methods:
            if method.holds_at(distance) and megahertz in method.frequencies:
                try:
                    found.append(self._ends(method, dict(named)))
                except (RangeError, UnitError):
                    if method.optional:
                        continue
                    return None
                if self.route.exclusive:
                    break
        return max(found, key=lambda pair: pair[0] / pair[1], default=None)

    def _ends(self, method: Method, named: _Named) -> tuple[float, float]:
        for link in method.links:
            named[link.result_name] = _run(link, named, self.options)
        last = method.links[-1]
        limit, unit = named[last.takes.get(method.limit, method.limit)]
        limit *= float(unit.scale / self.point.limit.unit.scale)
        ratio = named[last.result_name][0]
        return limit * (math.sqrt(ratio) if method.squared else ratio), limit
