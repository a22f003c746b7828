"""A transmitter's row under one rule set: each route's ratio, the route that it rests on, and its verdict."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rfsym.assess.member import Member
from rfsym.assess.names import Verdict
from rfsym.assess.picks import NOTHING, Estimate, Ratio
from rfsym.assess.plan import BandPart
from rfsym.documents.workbook.cells import (
    AGAIN,
    CHECK,
    MEASURE,
    NONE,
    NOT_APPLYING,
    Sheet,
    either,
    first_of,
    is_close,
    negated,
    words,
)
from rfsym.documents.workbook.picks import Cells
from rfsym.documents.workbook.routes import SHOWN, route_rows
from rfsym.documents.workbook.working import Chains
from rfsym.errors import FileError

VERDICT, ROUTE, RATIO = 2, 3, 4
FIRST_ROUTE = RATIO + 1 + len(SHOWN)


@dataclass(frozen=True, eq=False)
class Live:
    """The cells of a transmitter under a rule set."""

    member: Member
    cells: Cells
    verdict: str


class _Finding(NamedTuple):
    """Each is a formula."""

    rank: str  # of the verdict, from 0 for the best
    route: str
    ratio: str


def settled(sheet: Sheet, live: str, *, unusable: str, close: str, unchanged: str, assessed: str) -> str:
    """A verdict's formula. Where the cells cannot decide, it is rfsym's own until an input changes, and then none."""
    deferred = first_of([(unchanged, words(assessed))], words(AGAIN))
    formula = first_of([(unusable, words(CHECK)), (close, deferred)], live)
    if (found := sheet.book.value(formula)) != assessed:
        raise FileError(
            f"the workbook's cells would give {found} where rfsym finds {assessed}. That is a fault in rfsym: please "
            "report it with the device file, and choose another format."
        )
    return formula


def _rank(verdict: Verdict) -> str:
    return str(list(Verdict).index(verdict))


def _finding(cells: Cells, part: BandPart) -> _Finding:
    def name(leaf: Ratio | Estimate) -> str:
        return words(leaf.route.name)

    ranks, routes, ratios = [], [], []
    for ruling in part.rulings:
        test, rests = cells.holds(ruling.test), ruling.rests_on
        ranks.append((test, _rank(ruling.verdict)))
        routes.append(
            (test, cells.about(rests, name, words(ruling.reported_route.name if ruling.reported_route else NONE)))
        )
        ratios.append((test, words(NONE) if rests is NOTHING else cells.ratio(rests)))
    row = cells.chains.row
    return _Finding(
        row(f"verdict, counted from 0: {', '.join(Verdict)}", first_of(ranks, "")).cell,
        first_of(routes, ""),
        first_of(ratios, ""),
    )


def _worse(cells: Cells, one: _Finding, other: _Finding) -> _Finding:
    """Text is greater than any number, as a part without a ratio is worse than one with."""
    row = cells.chains.row
    first, second = (row("ratio of a part of the band", part.ratio).cell for part in (one, other))
    test = f"OR({one.rank}>{other.rank},AND({one.rank}={other.rank},{first}>={second}))"
    routes = [row("route of a part of the band", part.route).cell for part in (one, other)]
    return _Finding(f"MAX({one.rank},{other.rank})", f"IF({test},{routes[0]},{routes[1]})", "")


def transmitter_row(sheet: Sheet, columns: Sequence[str], member: Member, chains: Chains) -> Live:
    result, plan, inputs = member.result, member.plan, chains.inputs
    row, named = sheet.line(result.name), chains.start(result)
    cells, points = Cells(result, chains, named, member.ratios.emitter.options, sheet.name, {}), {}
    for column in range(FIRST_ROUTE, FIRST_ROUTE + len(columns)):
        sheet.put(row, column, NOT_APPLYING, "ratio")
    for route in plan.routes:
        points[route] = route_rows(chains, route, result, named, cells.options, sheet.name)
        formula = first_of([(inputs.unusable, words(NONE))], points[route].ratio)
        cells.routes[route] = sheet.compute(row, FIRST_ROUTE + columns.index(route.name), formula, "ratio")

    chains.purpose = f"{sheet.name}, choice of the route"
    finding, *others = (_finding(cells, part) for part in plan.parts)
    finding = _worse(cells, finding, others[0]) if others else finding
    named_route = first_of([(inputs.unusable, words(NONE))], finding.route)
    chosen = result.chosen.name if result.chosen else NONE
    if sheet.book.value(named_route) != chosen:  # two ratios that floats cannot tell apart
        named_route = first_of([(inputs.unchanged, words(chosen))], named_route)
    cell = sheet.compute(row, ROUTE, named_route, "text")
    rests = {
        route: f"AND({cell}={words(route.name)},ISNUMBER({ratio}))"
        for route, ratio in cells.routes.items()
        if points[route].count
    }
    ratios = ((test, cells.routes[route]) for route, test in rests.items())
    ratio = sheet.compute(row, RATIO, first_of(ratios, words(NONE)), "ratio")
    for index, (_, style) in enumerate(SHOWN.values()):
        cases = ((test, points[route].at_worst(ratio)[index]) for route, test in rests.items())
        sheet.compute(row, RATIO + 1 + index, first_of(cases, words("")), style)

    unmet = [first_of([(cells.holds(ruling.test), _rank(ruling.verdict))], "0") for ruling in plan.conditions]
    rank = chains.row("verdict, with the conditions", f"MAX({','.join([finding.rank, *unmet])})").cell
    outdated = {
        Verdict.EXEMPT: cells.outdated(route for route in plan.routes if route.kind == "condition"),
        Verdict.COMPLIES: cells.outdated(plan.routes),
    }
    verdicts = (
        (f"{rank}={_rank(verdict)}", first_of([(outdated.get(verdict, "FALSE"), words(MEASURE))], words(verdict)))
        for verdict in Verdict
    )
    close = either(
        [_other_use(member, cells), *map(is_close, cells.compared), *(points[route].close for route in plan.routes)]
    )
    formula = settled(
        sheet,
        first_of(verdicts, words(AGAIN)),
        unusable=inputs.unusable,
        close=close,
        unchanged=inputs.unchanged,
        assessed=result.verdict,
    )
    return Live(member, cells, sheet.compute(row, VERDICT, formula, "verdict"))


def _other_use(member: Member, cells: Cells) -> str:
    """The powers are written for the use that was assessed, and the credit for pauses may depend on that."""
    if not member.pauses_depend_on_use:
        return "FALSE"
    portable = cells.chains.portable(cells.named)
    return negated(portable) if member.result.use == "portable" else portable
