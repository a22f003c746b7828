"""A transmitter under a rule set, with its picks and tests worked out exactly."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from rfsym.assess.picks import All, Among, Estimate, Is, Not, Pick, Portable, Ratio, Test, When
from rfsym.assess.plan import Plan
from rfsym.assess.power import result_of
from rfsym.assess.results import RouteResult, Term, TransmitterResult
from rfsym.assess.routes import MHZ, Route
from rfsym.assess.search import Emitter
from rfsym.core import Given
from rfsym.units import Quantity


@dataclass(frozen=True, eq=False)
class Ratios:
    emitter: Emitter
    judge: Callable[[Route], RouteResult]
    _routes: dict[Route, RouteResult] = field(default_factory=dict, repr=False)
    _terms: dict[Pick, Term | None] = field(default_factory=dict, repr=False)

    def route(self, route: Route) -> RouteResult:
        if route not in self._routes:
            self._routes[route] = self.judge(route)
        return self._routes[route]

    def term(self, pick: Pick) -> Term | None:
        if pick not in self._terms:
            self._terms[pick] = self._picked(pick)
        return self._terms[pick]

    def holds(self, test: Test) -> bool:
        match test:
            case Is(pick, state):
                term = self.term(pick)
                return term is not None and (state == "given" or (term.ratio <= 1) == (state == "passing"))
            case Portable():
                return self.emitter.use == "portable"
            case Not(inner):
                return not self.holds(inner)
            case All(tests):
                return all(map(self.holds, tests))

    def _picked(self, pick: Pick) -> Term | None:
        match pick:
            case Ratio(route):
                found, name = self.route(route), self.emitter.transmitter.name
                if found.worst is None:
                    return None
                return Term(name, route.name, found.worst.trace, route.kind == "evaluation", found)
            case Estimate():
                return self._estimate(pick)
            case When(test, inner):
                return self.term(inner) if self.holds(test) else None
            case Among(rule, picks):
                terms = [term for inner in picks if (term := self.term(inner))]
                if not terms or (rule == "every" and len(terms) < len(picks)):
                    return None
                return terms[0] if rule == "first" else (min if rule == "least" else max)(terms, key=lambda t: t.ratio)

    def _estimate(self, pick: Estimate) -> Term | None:
        exemption, emitter = self.route(pick.route), self.emitter
        if exemption.worst is None or not exemption.passes:
            return None
        top = Quantity(pick.route.top_of(emitter.bands), MHZ)
        named = emitter.given(pick.route) | {"frequency": Given(top, "the top of the band", "frequency")}
        named["exemption_ratio"] = result_of(exemption.worst.trace)
        for link in pick.route.estimate:
            trace = emitter.run(link, named)
            named[link.result_name] = result_of(trace)
        return Term(emitter.transmitter.name, "estimated-sar", trace, False, exemption)


@dataclass(frozen=True, eq=False)
class Member:
    """A transmitter as a sum sees it."""

    plan: Plan
    ratios: Ratios
    result: TransmitterResult
    shares_time: bool
    pauses_depend_on_use: bool  # they lower its power in mobile use only

    @property
    def name(self) -> str:
        return self.result.name

    @property
    def radio(self) -> str:
        return self.result.radio

    @cached_property
    def turn(self) -> str:
        """Of a radio's turns, one counts in a sum. The modes that share time are one turn."""
        return "" if self.shares_time else self.name


def turns_of(members: Sequence[Member]) -> dict[str, dict[str, list[Member]]]:
    """By radio, and by turn."""
    radios: dict[str, dict[str, list[Member]]] = {}
    for member in members:
        radios.setdefault(member.radio, {}).setdefault(member.turn, []).append(member)
    return radios


def are_several(members: Sequence[Member]) -> bool:
    """Whether a sum of these has more than one term."""
    return len({member.radio for member in members}) > 1 or sum(member.shares_time for member in members) > 1
