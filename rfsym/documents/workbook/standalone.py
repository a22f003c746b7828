"""A transmitter's row under one rule set: each route's ratio, the route that it rests on, and its verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rfsym.assess.names import Verdict
from rfsym.assess.results import TransmitterResult
from rfsym.assess.routes import Kind
from rfsym.documents.workbook.cells import (
    AGAIN,
    CHECK,
    MEASURE,
    NONE,
    Sheet,
    both,
    either,
    first_of,
    is_close,
    is_over,
    least,
    passes,
    words,
)
from rfsym.documents.workbook.routes import SHOWN, route_rows
from rfsym.documents.workbook.working import Chains, Named

VERDICT, ROUTE, RATIO = 2, 3, 4
FIRST_ROUTE = RATIO + 1 + len(SHOWN)
MEASURED = "measured-sar"


@dataclass(frozen=True)
class Live:
    """The cells of a transmitter under a rule set."""

    result: TransmitterResult
    chains: Chains
    named: Named
    options: Mapping[str, str]
    ratios: Mapping[str, str]  # by route
    row: int
    sheet: Sheet

    @property
    def radio(self) -> str:
        return self.result.radio

    @property
    def verdict(self) -> str:
        return self.sheet.at(self.row, VERDICT)

    @property
    def failed_measurement(self) -> str:
        return is_over(self.ratios[MEASURED])

    @property
    def outdated_measurement(self) -> str:
        """A measured SAR is not scaled, so no pass may rest on it once the power is higher or the distance less."""
        measured = self.result.route(MEASURED)
        assert measured
        outdated = self.chains.inputs.outdated.get(measured.route.needs["sar"], "FALSE")
        return outdated if outdated == "FALSE" else f"IF(ISNUMBER({self.ratios[MEASURED]}),{outdated},FALSE)"

    def usable(self, kind: Kind) -> list[str]:
        """The routes of one kind that a pin leaves."""
        routes = self.result.routes
        return [each.name for each in routes if each.route.kind == kind and self.pin in (None, each.name)]

    @property
    def pin(self) -> str | None:
        return self.options.get("route")

    def best(self, meaning: str, routes: Sequence[str], ratios: Mapping[str, str] | None = None) -> str:
        return self.chains.row(meaning, least([(ratios or self.ratios)[each] for each in routes])).cell


def settled(sheet: Sheet, live: str, *, unusable: str, close: str, unchanged: str, assessed: str) -> str:
    """A verdict's formula. Where floats cannot decide, it is rfsym's own until an input changes, and then none."""
    deferred = first_of([(unchanged, words(assessed))], words(AGAIN))
    formula = first_of([(unusable, words(CHECK)), (close, deferred)], live)
    return formula if sheet.book.value(formula) == assessed else first_of([(unusable, words(CHECK))], deferred)


def transmitter_row(
    sheet: Sheet, columns: Sequence[str], result: TransmitterResult, chains: Chains, options: Mapping[str, str]
) -> Live:
    row, named, inputs = sheet.line(result.name), chains.start(result), chains.inputs
    ratios, points = {}, {}
    for each in result.routes:
        points[each.name] = route_rows(chains, each.route, result, named, options, sheet.name)
        formula = first_of([(inputs.unusable, words(NONE))], points[each.name].ratio)
        ratios[each.name] = sheet.compute(row, FIRST_ROUTE + columns.index(each.name), formula, "ratio")
    live = Live(result, chains, named, options, ratios, row, sheet)

    chains.purpose = f"{sheet.name}, choice of the route"
    exemptions, evaluations = live.usable("exemption"), live.usable("evaluation")
    exemption, evaluated_ratios = live.best("best exemption", exemptions), [ratios[each] for each in evaluations]
    failed_or_best = first_of(((is_over(each), each) for each in evaluated_ratios), least(evaluated_ratios))
    evaluation = chains.row("evaluation that fails, or else the best", failed_or_best).cell
    exempt, evaluated, over = passes(exemption), f"ISNUMBER({evaluation})", live.failed_measurement

    def route_with(ratio: str, routes: Sequence[str]) -> str:
        return first_of(((f"{ratios[each]}={ratio}", words(each)) for each in routes), words(NONE))

    route = first_of(
        [
            (inputs.unusable, words(NONE)),
            (over, words(MEASURED)),
            ("TRUE" if live.pin else "FALSE", words(live.pin or "")),
            (f"AND({evaluated},NOT({exempt}))", route_with(evaluation, evaluations)),
            (f"ISNUMBER({exemption})", route_with(exemption, exemptions)),
        ],
        words(NONE),
    )
    chosen = result.chosen.name if result.chosen else NONE
    if sheet.book.value(route) != chosen:  # two ratios that floats cannot tell apart
        route = first_of([(inputs.unchanged, words(chosen))], route)
    cell = sheet.compute(row, ROUTE, route, "text")
    rests = {name: f"AND({cell}={words(name)},ISNUMBER({ratios[name]}))" for name in ratios if points[name].count}
    ratio = sheet.compute(row, RATIO, first_of(((rests[name], ratios[name]) for name in rests), words(NONE)), "ratio")
    for index, (_, style) in enumerate(SHOWN.values()):
        cases = ((rests[name], points[name].at_worst(ratio)[index]) for name in rests)
        sheet.compute(row, RATIO + 1 + index, first_of(cases, words("")), style)

    stimulates = either(f"NOT({passes(ratios[each.name])})" for each in result.routes if each.route.kind == "condition")
    verdict = first_of(
        [
            (f"OR({over},AND(NOT({exempt}),{is_over(evaluation)}))", words(Verdict.EXCEEDS)),
            (stimulates, words(Verdict.EVALUATION_REQUIRED)),
            (exempt, words(Verdict.EXEMPT)),
            (both([f"{cell}={words(MEASURED)}", passes(evaluation), live.outdated_measurement]), words(MEASURE)),
            (passes(evaluation), words(Verdict.COMPLIES)),
        ],
        words(Verdict.EVALUATION_REQUIRED),
    )
    deciding = [
        exemption,
        *(ratios[each] for each in evaluations if each != MEASURED),
        ratios[MEASURED],
        *(ratios[e.name] for e in result.routes if e.route.kind == "condition"),
    ]
    close = either(map(is_close, deciding))
    formula = settled(
        sheet, verdict, unusable=inputs.unusable, close=close, unchanged=inputs.unchanged, assessed=result.verdict
    )
    sheet.compute(row, VERDICT, formula, "verdict")
    return live
