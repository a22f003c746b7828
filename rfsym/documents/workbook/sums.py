"""The sums of transmitters that are on together, tried in the order in which each rule set tries them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

from rfsym.assess.device.model import Device
from rfsym.assess.headroom.shares import far_enough_apart
from rfsym.assess.names import Verdict
from rfsym.assess.results import SumResult
from rfsym.assess.routes import MHZ, Link, chain
from rfsym.assess.rulesets import common
from rfsym.documents.workbook.cells import (
    AGAIN,
    AS_ASSESSED,
    CHANGED,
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
    number,
    of_all,
    passes,
    words,
)
from rfsym.documents.workbook.inputs import Source
from rfsym.documents.workbook.routes import route_rows
from rfsym.documents.workbook.standalone import MEASURED, ROUTE, Live, settled
from rfsym.documents.workbook.working import Named
from rfsym.rules import exposure, fcc, kdb447498, rss102_i5, rss102_i6
from rfsym.units import UNITS

Term = Callable[[Live], str]  # the cell of a transmitter's term

WIDTHS = (34, 20, *[18] * 6)
_ONE_MILLIWATT = "one-milliwatt"
_MOST_ARGUMENTS = 50  # so that a formula stays within the 8,192 characters that Excel takes
_STATE, _FIRST_TERM = 2, 3
# For each issue of RSS-102: the SAR limit that an estimate is held against, and the estimate.
_ISED_ESTIMATES = {
    "ised-5": chain(Link(rss102_i5.sar_limit, options=common.HEAD_BODY | common.GENERAL), rss102_i5.estimated_sar),
    "ised-6": chain(rss102_i6.sar_limit, rss102_i6.estimated_sar),
}


@dataclass(frozen=True)
class Way:
    """One try at a sum."""

    title: str
    term: Term
    verdict: Verdict | None  # if it passes; None for a sum that is only compared
    evaluation: Term | None = None  # it complies, and is not exempt, if a radio's term is this one
    reported: bool = False  # its sum is the one to show if no try passes
    function: str = "SUM"


def _exemption(live: Live) -> str:
    routes = [each for each in live.usable("exemption") if (each, live.sheet.name) != (_ONE_MILLIWATT, "fcc")]
    best = live.best("best exemption that may enter a sum", routes)
    return _unless_measured(live, best, words(NONE))


def _evaluation(live: Live, ratios: dict[str, str] | None = None) -> str:
    best = live.best("best evaluation", live.usable("evaluation"), ratios)
    return _unless_measured(live, best, (ratios or live.ratios)[MEASURED])


def _unless_measured(live: Live, cell: str, instead: str) -> str:
    """A measurement that failed takes the place of a pinned route."""
    return live.chains.row("term", f"IF({live.failed_measurement},{instead},{cell})").cell if live.pin else cell


def _smallest(live: Live) -> str:
    ratios = None
    if live.sheet.name == "fcc" and live.options["tier"] != "general":
        ratios, options = {}, {**live.options, **common.GENERAL}
        for each in (each for each in live.result.routes if each.route.kind == "evaluation"):
            points = route_rows(live.chains, each.route, live.result, live.named, options, "fcc, general")
            live.chains.purpose = "fcc, term in a sum"
            ratios[each.name] = live.chains.row("ratio over the general-population limit", points.ratio).cell
    return live.chains.row("smallest ratio", least([_exemption(live), _evaluation(live, ratios)])).cell


def _one_milliwatt(live: Live) -> str:
    ratio = live.ratios[_ONE_MILLIWATT]
    return live.chains.row("power, if it is at most 1 mW", f"IF({passes(ratio)},{ratio},{words(NONE)})").cell


def _top(live: Live) -> Source:
    return live.chains.frequency(max(band.high.magnitude(MHZ) for band in live.result.transmitter.frequency))


def _sar_ratio(live: Live, links: tuple[Link, ...], named: Named) -> str:
    """`links` give a SAR and its limit."""
    last = live.chains.through((*links, Link(exposure.sar_ratio)), named, live.options)
    return last[exposure.sar_ratio.result.name].cell


def _evaluated_or_estimated(live: Live) -> str:
    evaluation = _evaluation(live)
    if live.result.body == "implant":
        return evaluation
    exclusion = next(each.route for each in live.result.routes if each.route.kind == "exemption")
    named = {**live.chains.floored(exclusion, live.named), "frequency": _top(live)}
    estimate = _sar_ratio(live, chain(kdb447498.estimated_sar, Link(fcc.sar_limit, options=common.GENERAL)), named)
    cases = [(f"ISNUMBER({evaluation})", evaluation), (passes(_exemption(live)), estimate)]
    return live.chains.row("evaluation, or else the estimate if excluded", first_of(cases, words(NONE))).cell


def _measured(live: Live) -> str:
    return live.chains.row("measured SAR", words(NONE)).cell if live.pin else live.ratios[MEASURED]


def _ised_estimate(live: Live) -> str:
    chains = live.chains
    ratio = Source(live.best("best exemption", live.usable("exemption")), UNITS["1"])
    named = {"exemption_ratio": ratio, "frequency": _top(live)}
    estimate = _sar_ratio(live, _ISED_ESTIMATES[live.sheet.name], named)
    may = both([chains.portable(live.named), f"{live.verdict}={words(Verdict.EXEMPT)}"])
    cases = [("TRUE" if live.result.body == "implant" else f"NOT({may})", words(NONE))]
    cases.append((f"ISNUMBER({_measured(live)})", _measured(live)))
    if _ONE_MILLIWATT in live.ratios:
        small = chains.run(Link(rss102_i6.one_milliwatt_term), named, live.options).cell
        cases.append((f"{live.sheet.at(live.row, ROUTE)}={words(_ONE_MILLIWATT)}", small))
    return chains.row("term in the sum of estimated SAR", first_of(cases, estimate)).cell


def _conditions(live: Live) -> list[str]:
    return [live.ratios[each.name] for each in live.result.routes if each.route.kind == "condition"]


def _stimulation(live: Live) -> str:
    return live.chains.row("ratio for nerve stimulation", least(_conditions(live)) if _conditions(live) else "0").cell


def _once(term: Term) -> Term:
    """A transmitter may be in many groups, and its term is written once."""
    cells: dict[int, str] = {}

    def written(live: Live) -> str:
        if live.row not in cells:
            live.chains.purpose = f"{live.sheet.name}, term in a sum"
            cells[live.row] = term(live)
        return cells[live.row]

    return written


def ways(device: Device, rules: str) -> list[Way]:
    """The last two are the evaluations alone, which decide whether it exceeds, and nerve stimulation."""
    once = cache(_once)
    occupational = rules == "fcc" and device.tier != "general"
    found = [
        Way("Best exemption", once(_exemption), Verdict.EXEMPT),
        Way("Smallest ratio", once(_smallest), Verdict.COMPLIES, reported=True),
    ]
    if rules == "fcc":
        apart = [Way("Up to 1 mW each, far enough apart", once(_one_milliwatt), Verdict.EXEMPT, function="MAX")]
        found[:0] = [Way("Up to 1 mW each", once(_one_milliwatt), Verdict.EXEMPT), *apart * far_enough_apart(device)]
    elif rules == "fcc-v06":
        found = [Way("SAR and MPE ratios", once(_evaluated_or_estimated), Verdict.EXEMPT, once(_evaluation), True)]
    elif rules in _ISED_ESTIMATES:
        found.append(Way("Estimated SAR", once(_ised_estimate), Verdict.EXEMPT, once(_measured)))
    alone = Way("Evaluations alone", once(_evaluation), Verdict.COMPLIES if occupational else None, None, occupational)
    return [*found, alone, Way("Nerve stimulation", once(_stimulation), None)]


def _folded(live: Live, cells: Sequence[str], combine: Callable[[Sequence[str]], str]) -> str:
    """A formula over any number of cells, though a function takes only so many."""
    while len(cells) > _MOST_ARGUMENTS:
        parts = (cells[at : at + _MOST_ARGUMENTS] for at in range(0, len(cells), _MOST_ARGUMENTS))
        cells = [live.chains.row("the worst of several modes", combine(part)).cell for part in parts]
    return cells[0] if len(cells) == 1 else combine(cells)


def _worst(cells: Sequence[str]) -> str:
    return of_all("MAX", ",".join(cells), len(cells))


def _worst_state(cells: Sequence[str]) -> str:
    cases = [(either(f"{each}={words(state)}" for each in cells), words(state)) for state in (CHECK, AGAIN, MEASURE)]
    same = both(f"{each}={words(AS_ASSESSED)}" for each in cells)
    return first_of([*cases, (same, words(AS_ASSESSED))], words(CHANGED))


def _state(live: Live) -> str:
    """Its inputs' state, unless floats cannot decide on which side of a limit it is, or its SAR is out of date."""
    inputs, close = live.chains.inputs, either([f"{live.verdict}={words(AGAIN)}", *map(is_close, live.ratios.values())])
    cases = [(f"AND({close},NOT({inputs.unchanged}))", words(AGAIN)), (live.outdated_measurement, words(MEASURE))]
    return live.chains.row("state", first_of(cases, inputs.state)).cell


def sum_block(
    sheet: Sheet, title: str, members: Sequence[Live], tries: Sequence[Way], result: SumResult
) -> tuple[str, str]:
    """Writes one group's sums, and gives the formulas of its verdict and its ratio."""
    radios: dict[str, list[Live]] = {}
    for each in members:
        radios.setdefault(each.radio, []).append(each)
    tries = tries if result.condition else tries[:-1]
    judged = next((each for each in tries if each.evaluation), None)
    sheet.new_row()
    sheet.prose(title, "section")
    first = 1 + sheet.line(
        "Radio, with its worst mode",
        "Inputs",
        *(each.title for each in tries),
        *["Is an evaluation"] * bool(judged),
        style="heading",
    )
    for radio, modes in radios.items():
        row, some = sheet.line(radio), modes[0]
        terms = [
            sheet.compute(row, column, _folded(some, [way.term(each) for each in modes], _worst), "ratio")
            for column, way in enumerate(tries, _FIRST_TERM)
        ]
        sheet.compute(row, _STATE, _folded(some, list(map(_state, modes)), _worst_state), "verdict")
        if judged and judged.evaluation:
            most = _folded(some, list(map(judged.evaluation, modes)), lambda cells: f"MAX({','.join(cells)})")
            is_one = f"AND(ISNUMBER({most}),{most}={terms[tries.index(judged)]})"
            sheet.compute(row, _FIRST_TERM + len(tries), f'IF({is_one},"yes","no")', "ratio")
    last, row = sheet.rows, sheet.line("Together", style="together", span=2)
    totals = [
        sheet.compute(row, column, of_all(way.function, sheet.at(first, column, last), len(radios)), "total")
        for column, way in enumerate(tries, _FIRST_TERM)
    ]
    evaluated = f'COUNTIF({sheet.at(first, _FIRST_TERM + len(tries), last)},"yes")>0'
    peaks = any(each.result.transmitter.sar_peak for each in members) and members[0].sheet.name == "fcc-v06"
    states = sheet.at(first, _STATE, last)
    measured = any(each.outdated_measurement != "FALSE" for each in members)
    outdated = f"COUNTIF({states},{words(MEASURE)})>0" if measured else "FALSE"
    verdict, ratio, close = _decision(tries, totals, evaluated, outdated, result.condition is not None, peaks)
    unchanged, unusable = f"COUNTIF({states},{words(AS_ASSESSED)})={len(radios)}", f"COUNTIF({states},{words(CHECK)})>0"
    close = either([close, f"COUNTIF({states},{words(AGAIN)})>0"])
    if result.decisive.terms and result.decisive.terms[0].basis == "splsr":
        ratio = first_of([(unchanged, number(result.ratio or 0))], ratio)
    return settled(sheet, verdict, unusable=unusable, close=close, unchanged=unchanged, assessed=result.verdict), ratio


def _decision(
    tries: Sequence[Way], totals: Sequence[str], evaluated: str, outdated: str, stimulates: bool, peaks: bool
) -> tuple[str, str, str]:
    """The verdict, the ratio, and the test that the sheet cannot decide."""
    reported = least([total for way, total in zip(tries, totals, strict=True) if way.reported])
    verdicts, ratios = [], []
    for way, total in zip(tries, totals, strict=True):
        if way.verdict:
            may_be_measured = way.evaluation or way.verdict is Verdict.COMPLIES
            cases = [(outdated if may_be_measured else "FALSE", words(MEASURE))]
            cases += [(evaluated, words(Verdict.COMPLIES))] if way.evaluation else []
            verdict = first_of(cases, words(way.verdict))
            if stimulates:
                verdict = first_of([(passes(totals[-1]), verdict)], words(Verdict.EVALUATION_REQUIRED))
            verdicts.append((passes(total), verdict))
            ratios.append((passes(total), reported if way.reported else total))
    verdicts.append((is_over(totals[-2 if stimulates else -1]), words(Verdict.EXCEEDS)))
    # The separation of SAR peaks can save a sum that is over 1. It is worked out for each pair, by rfsym alone.
    close = either([*map(is_close, totals), is_over(totals[0]) if peaks else "FALSE"])
    return first_of(verdicts, words(Verdict.EVALUATION_REQUIRED)), first_of(ratios, reported), close
