"""A transmitter's picks and tests, printed as cell formulas."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from rfsym.assess.picks import NOTHING, All, Among, Estimate, Is, Not, Pick, Portable, Ratio, Test, When
from rfsym.assess.results import TransmitterResult
from rfsym.assess.routes import Route
from rfsym.assess.search import bands_of
from rfsym.documents.workbook.cells import NONE, both, either, first_of, is_over, least, negated, of_all, passes, words
from rfsym.documents.workbook.inputs import QuantityCell
from rfsym.documents.workbook.routes import route_rows
from rfsym.documents.workbook.working import Chains, Named
from rfsym.units import UNITS

_MEANINGS = {
    "first": "the first of several ratios that applies",
    "least": "the least of several ratios",
    "greatest": "the greatest of several ratios",
    "every": "the worse of the parts of the band",
}


@dataclass(frozen=True)
class Cells:
    result: TransmitterResult
    chains: Chains
    named: Named
    options: Mapping[str, str]
    rules: str
    routes: dict[Route, str]  # the cell of each route's ratio
    compared: dict[str, None] = field(default_factory=dict)  # the cells that a test holds against 1
    _picks: dict[Pick, str] = field(default_factory=dict)

    def ratio(self, pick: Pick) -> str:
        """A cell that holds it, or text if there is none."""
        if pick not in self._picks:
            self._picks[pick] = self._written(pick)
        return self._picks[pick]

    def holds(self, test: Test) -> str:
        match test:
            case Is(pick, "given"):
                return f"ISNUMBER({self.ratio(pick)})"
            case Is(pick, state):
                self.compared[cell := self.ratio(pick)] = None
                return passes(cell) if state == "passing" else is_over(cell)
            case Portable():
                return self.chains.portable(self.named)
            case Not(inner):
                return negated(self.holds(inner))
            case All(tests):
                return both(map(self.holds, tests))

    def about(self, pick: Pick, say: Callable[[Ratio | Estimate], str], otherwise: str) -> str:
        """A formula for what `say` gives of the ratio that is picked."""
        match pick:
            case Ratio() | Estimate():
                return say(pick)
            case When(_, inner):
                return self.about(inner, say, otherwise)
            case Among(_, picks):
                said = [self.about(inner, say, otherwise) for inner in picks]
                if len(set(said)) < 2:
                    return said[0] if said else otherwise
                tests = (f"{self.ratio(inner)}={self.ratio(pick)}" for inner in picks[:-1])
                return first_of(zip(tests, said, strict=False), said[-1])

    def is_evaluation(self, pick: Pick) -> str:
        def say(leaf: Ratio | Estimate) -> str:
            return "TRUE" if isinstance(leaf, Ratio) and leaf.route.kind == "evaluation" else "FALSE"

        return both([f"ISNUMBER({self.ratio(pick)})", self.about(pick, say, "FALSE")])

    def outdated(self, routes: Iterable[Route]) -> str:
        """A measurement is not scaled, so no pass may rest on it once the power is higher or the distance less."""
        tests = self.chains.inputs.outdated
        return either(
            f"IF(ISNUMBER({self.routes[route]}),{either(tests[key] for key in route.needs.values())},FALSE)"
            for route in routes
            if route.measured and not route.barred
        )

    def _written(self, pick: Pick) -> str:
        match pick:
            case Ratio(route) if route in self.routes:
                return self.routes[route]
            case Ratio(route):
                purpose, label = self.chains.purpose, f"{self.rules}, in a sum"
                points = route_rows(self.chains, route, self.result, self.named, self.options, label)
                self.chains.purpose = purpose
                return self.chains.row(f"ratio of {route.name}, as the sum takes it", points.ratio).cell
            case Estimate():
                return self._estimate(pick)
            case When(test, inner):
                formula = first_of([(self.holds(test), self.ratio(inner))], words(NONE))
                return self.chains.row("a ratio, where it may count", formula).cell
            case Among(rule, picks):
                cells = [self.ratio(inner) for inner in picks]
                listed = ",".join(cells)
                formula = (
                    words(NONE)
                    if pick is NOTHING
                    else {
                        "first": first_of(((f"ISNUMBER({cell})", cell) for cell in cells), words(NONE)),
                        "least": least(cells),
                        "greatest": f"IF(COUNT({listed})>0,MAX({listed}),{words(NONE)})",
                        "every": of_all("MAX", listed, len(cells)),
                    }[rule]
                )
                return self.chains.row("no ratio" if pick is NOTHING else _MEANINGS[rule], formula).cell

    def _estimate(self, pick: Estimate) -> str:
        chains, route = self.chains, pick.route
        self.compared[exemption := self.routes[route]] = None
        named = {
            **chains.floored(route, self.named),
            "frequency": chains.frequency(route.top_of(bands_of(self.result.transmitter))),
            "exemption_ratio": QuantityCell(exemption, UNITS["1"]),
        }
        last = chains.through(route.estimate, named, self.options)[route.estimate[-1].formula.result.name]
        return chains.row("estimate, if it is exempt", first_of([(passes(exemption), last.cell)], words(NONE))).cell
