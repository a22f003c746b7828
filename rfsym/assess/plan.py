"""How one transmitter is judged, as data: its routes, and the rulings that lead from their ratios to a verdict."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache

from rfsym.assess import reasons
from rfsym.assess.names import Verdict
from rfsym.assess.picks import (
    ALWAYS,
    MOBILE,
    NOTHING,
    Pick,
    Ratio,
    Test,
    all_true,
    every,
    first,
    given,
    greatest,
    least,
    negated,
    over,
    passing,
    when,
)
from rfsym.assess.routes import MHZ, POWERS, SAR_EDGE, Field, Kind, Route, near_field_edge
from rfsym.core import Interval
from rfsym.rules.symbols import d
from rfsym.units import Quantity

_PARTS = (Interval(high=SAR_EDGE), Interval(SAR_EDGE, includes_low=False))

_OVER = "The evaluation {route} gives {ratio} times the limit."
_FROM_ABOVE = (
    "In portable use {route} is only an estimate from above, and it gives {ratio} times the limit. Measure the power "
    "density, and give it as measured_density."
)
_LOOP = (
    "Inside λ/2π the far-field formula does not hold, and the magnetic field of a small loop would give a ratio of "
    "{ratio}. {hint}"
)
_PIN_UNUSABLE = "The route {route} is pinned, but does not apply. {why}"
_NEAREST = "No exemption passes, and no evaluation applies. The nearest: {route}, at {ratio} times its threshold."
_PIN_FAILS = "The pinned exemption fails: {route}, at {ratio} times its threshold."
NO_ROUTE = "No route applies."
_STIMULATION = "Below {below} nerve stimulation must be evaluated too: the other routes do not cover it. {{why}}"
_STIMULATES = "The measured field is {ratio} times the level for nerve stimulation."


@dataclass(frozen=True, eq=False)
class Ruling:
    test: Test
    verdict: Verdict
    rests_on: Pick = NOTHING
    reason: str = ""  # may hold {route}, its {ratio} and {hint}, and {why} it does not apply, or else its ratio
    reported_route: Route | None = None  # the route that is reported where `rests_on` gives none


@dataclass(frozen=True, eq=False)
class BandPart:
    """The routes as they serve a transmitter's band, or the part of it on one side of 6 GHz."""

    ratios: Mapping[Route, Pick]
    pin: str | None

    def where(self, kind: Kind, wanted: Callable[[Route], bool] = lambda route: True) -> dict[Route, Pick]:
        return {route: pick for route, pick in self.ratios.items() if route.kind == kind and wanted(route)}

    def usable(self, kind: Kind, wanted: Callable[[Route], bool] = lambda route: True) -> dict[Route, Pick]:
        """Those that a pass may rest on, and that a pin leaves."""
        return self.where(kind, lambda route: wanted(route) and not route.only_fails and self.pin in (None, route.name))

    def varied(self, change: Callable[[Route], Route]) -> "BandPart":
        ratios: dict[Route, Pick] = {}
        for route, pick in self.ratios.items():
            other = change(route)
            ratios[other] = pick if other is route else when(given(pick), Ratio(other))
        return BandPart(ratios, self.pin)

    @cached_property
    def measurement(self) -> Pick:
        """The worst that may stand for the transmitter. No pin takes it away."""
        return greatest(*self.where("evaluation", lambda route: route.measured and not route.only_fails).values())

    @cached_property
    def measured_field(self) -> Pick:
        return first(
            *self.where("evaluation", lambda route: _is_measured_field(route) and not route.only_fails).values()
        )

    @cached_property
    def calculation(self) -> Pick:
        """The evaluation by calculation. A route that holds nearer in replaces the far-field formula."""
        found = self.usable("evaluation", lambda route: not route.measured)
        return first(*(found[route] for route in sorted(found, key=lambda route: route.far_field)))

    @cached_property
    def conclusive_calculation(self) -> Pick:
        """The calculation, where it can show that a limit is exceeded."""
        is_upper_bound = any(route.from_above for route in self.usable("evaluation"))
        return when(MOBILE if is_upper_bound else ALWAYS, self.calculation)

    @cached_property
    def near_field(self) -> Pick:
        """The estimate of the near field, where it decides."""
        return greatest(*self.where("estimate", lambda route: route.decides).values())

    @cached_property
    def condition(self) -> Pick:
        return least(*self.where("condition").values())

    @cached_property
    def rulings(self) -> tuple[Ruling, ...]:
        """The first whose test holds gives the verdict."""
        required, exceeds = Verdict.EVALUATION_REQUIRED, Verdict.EXCEEDS
        measured = greatest(*self.where("evaluation", lambda route: route.measured).values())
        pinned = next((route for route in self.ratios if route.name == self.pin), None)
        exemption = least(*self.usable("exemption").values())
        fields = first(*self.usable("evaluation", _is_measured_field).values())
        evaluation = least(self.calculation, *self.usable("evaluation", lambda route: route.local).values())
        far_condition = first(*self.where("condition", lambda route: route.far_field).values())
        rulings = [
            # An exemption only waives a measurement. One that was made and failed cannot be set aside.
            Ruling(over(measured), exceeds, measured, _OVER),
            *(
                [Ruling(negated(given(self.ratios[pinned])), required, NOTHING, _PIN_UNUSABLE, pinned)]
                if pinned
                else []
            ),
            Ruling(
                all_true(over(self.near_field), passing(exemption), given(far_condition)),
                required,
                self.near_field,
                _LOOP,
            ),
            Ruling(passing(exemption), Verdict.EXEMPT, exemption),
            Ruling(given(fields), Verdict.COMPLIES, self.measurement),
            # These go before a local SAR, which says nothing of the whole body.
            Ruling(over(self.conclusive_calculation), exceeds, self.conclusive_calculation, _OVER),
            Ruling(over(self.calculation), required, self.calculation, _FROM_ABOVE),
            Ruling(
                all_true(over(self.near_field), given(first(self.calculation, far_condition))),
                required,
                self.near_field,
                _LOOP,
            ),
            Ruling(given(evaluation), Verdict.COMPLIES, evaluation),
            Ruling(given(exemption), required, exemption, _PIN_FAILS if pinned else _NEAREST),
            Ruling(ALWAYS, required, NOTHING, NO_ROUTE),
        ]
        return tuple(ruling for ruling in rulings if negated(ruling.test) is not ALWAYS)


def _is_measured_field(route: Route) -> bool:
    return route.measured and not route.local


TermOf = Callable[[BandPart], Pick]


@dataclass(frozen=True, eq=False)
class Plan:
    routes: tuple[Route, ...]  # all but the cautions
    cautions: tuple[Route, ...]
    parts: tuple[BandPart, ...]  # the worse one counts
    pin: str | None
    _terms: dict[object, Pick] = field(default_factory=dict, repr=False)

    @cached_property
    def conditions(self) -> tuple[Ruling, ...]:
        """Each one whose test holds makes the verdict no better than its own."""
        found = []
        for route, ratio in self.parts[0].where("condition").items():
            assert route.part
            if route.measured:
                found.append(Ruling(all_true(MOBILE, over(ratio)), Verdict.EXCEEDS, ratio, _STIMULATES))
            words = _STIMULATION.format(below=Quantity(route.part.ends[-1], MHZ))
            words += "" if route.measured else " Measured fields would decide: measured_e and measured_h."
            test = all_true(negated(passing(ratio)), *(negated(ruling.test) for ruling in found))
            found.append(Ruling(test, Verdict.EVALUATION_REQUIRED, ratio, words, route))
        return tuple(found)

    @cached_property
    def has_fields(self) -> bool:
        """Whether its measured E and H have ratios of their own."""
        return any(_of_one_field(route, "E") is not route for route in self.routes)

    def term(self, term_of: TermOf, only: Field | None = None) -> Pick:
        """Its term in a sum: in that of one field, if `only` says so."""
        only = only if self.has_fields else None
        if (term_of, only) not in self._terms:
            parts = [part.varied(lambda route: _of_one_field(route, only)) if only else part for part in self.parts]
            self._terms[term_of, only] = every(*map(term_of, parts))
        return self._terms[term_of, only]

    def any_term(self, term_of: TermOf, only: Field | None = None) -> Pick:
        """As `term`, though a part of its band may have none."""
        if len(self.parts) == 1:
            return self.term(term_of, only)
        if (term_of, "any") not in self._terms:
            self._terms[term_of, "any"] = greatest(*map(term_of, self.parts))
        return self._terms[term_of, "any"]


@cache
def _of_one_field(route: Route, only: Field) -> Route:
    if route.only_fails or not {"E", "H"} <= {method.field for method in route.methods}:
        return route
    return replace(route, methods=tuple(method for method in route.methods if method.field in (None, only)))


@lru_cache(maxsize=512)  # the headroom asks at every try
def plan_of(routes: tuple[Route, ...], bands: tuple[Interval, ...], powers: frozenset[str], pin: str | None) -> Plan:
    """`bands` are in MHz, and `powers` says which of power, eirp and erp are known."""
    kept = [_with_powers(route, powers) for route in routes if _concerns(route, bands, pin)]
    kept = [_inside_near_field(route, bands) if route.kind == "estimate" else route for route in kept]
    cautions = tuple(route for route in kept if route.kind == "caution")
    kept = [route for route in kept if route.kind != "caution"]
    pin = pin if any(route.name == pin for route in kept) else None
    if not all(any(band & part for band in bands) for part in _PARTS):
        return Plan(tuple(kept), cautions, (BandPart({route: _ratio(route) for route in kept}, pin),), pin)
    kept = [_split(route, bands) for route in kept]
    ratios = {route: _ratio(route) for route in kept}
    parts = tuple(
        BandPart(
            {r: when(ALWAYS if r.portable_part in (None, part) else MOBILE, pick) for r, pick in ratios.items()}, pin
        )
        for part in _PARTS
    )
    return Plan(tuple(kept), cautions, parts, pin)


def _ratio(route: Route) -> Pick:
    return NOTHING if route.barred else Ratio(route)


def _concerns(route: Route, bands: tuple[Interval, ...], pin: str | None) -> bool:
    """A route for one part of the spectrum concerns only a transmitter that reaches into it from above."""
    if route.barred and route.rare:
        return route.name == pin
    if route.part is None:
        return True
    return min(band.ends[0] for band in bands) < route.part.ends[-1] and any(band & route.part for band in bands)


@cache
def _with_powers(route: Route, powers: frozenset[str]) -> Route:
    methods = tuple(method for method in route.methods if method.starts & POWERS <= powers)
    if route.barred or len(methods) == len(route.methods):
        return route
    if not methods:
        return replace(route, barred=reasons.NO_CONDUCTED_POWER if powers else reasons.NO_POWER)
    return replace(route, methods=methods)


def _inside_near_field(route: Route, bands: tuple[Interval, ...]) -> Route:
    edge = near_field_edge(Quantity(min(band.ends[0] for band in bands), MHZ))
    inside = d.within(Interval(high=edge.magnitude(d.unit), includes_high=False))
    return replace(route, methods=tuple(replace(method, distances=inside) for method in route.methods))


def _split(route: Route, bands: tuple[Interval, ...]) -> Route:
    """The route with the one side of 6 GHz that it covers in portable use, if it does not cover both."""
    ranges = [method.frequencies for method in route.methods if method.use != "mobile"]

    def is_covered(part: Interval) -> bool:
        inside = [band & part for band in bands if band & part]
        return all(any(span & valid == span for valid in ranges) for span in inside)

    covered = [part for part in _PARTS if is_covered(part)]
    return replace(route, portable_part=covered[0]) if len(covered) == 1 and route.part is None else route
