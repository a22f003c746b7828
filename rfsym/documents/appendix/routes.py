"""Each route of a rule set: a row for every transmitter, the working, and the cells of tables that it took."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from rfsym.assess.assessment import RuleSetResult
from rfsym.assess.reasons import near_field_words
from rfsym.assess.results import Point, RouteResult, TransmitterResult, once
from rfsym.core import Symbol, Trace
from rfsym.core.tables import Grid
from rfsym.core.trace import Binding
from rfsym.documents.appendix import plots, wording
from rfsym.documents.appendix.sheet import FEW, Sheet
from rfsym.documents.model import Block, Break, Cell, Heading, Paragraph, Quiet, Strong, Table, Text
from rfsym.rules import physics
from rfsym.units import UNITS
from rfsym.units.figures import in_full

Case = tuple[TransmitterResult, RouteResult]

_POWERS = ("power", "eirp", "erp")
_NAMES_IN_A_ROW = 12  # a row is never broken over two pages
_OUTCOMES = {
    "exemption": ("the exemption is met", "the exemption is not met"),
    "evaluation": ("within the limit", "over the limit"),
    "condition": ("the condition is met", "the condition is not met"),
    "estimate": ("the estimate is within the limit", "the estimate is over the limit"),
}


def _point(case: Case) -> Point:
    assert case[1].worst
    return case[1].worst


def _by_route(result: RuleSetResult) -> dict[str, list[Case]]:
    cases: dict[str, list[Case]] = {}
    for transmitter in result.transmitters:
        for route in transmitter.routes:
            cases.setdefault(route.name, []).extend((transmitter, quantity) for quantity in route.quantities)
    return cases


def _by_comparison(cases: Sequence[Case]) -> list[list[Case]]:
    """Those that apply, grouped by what they compare, so that each group fits one table."""
    groups: dict[object, list[Case]] = {}
    for case in cases:
        if case[1].worst:
            groups.setdefault((_point(case).trace.formula, *_starting_powers(_point(case))), []).append(case)
    return list(groups.values())


def _worst_cases(cases: Sequence[Case]) -> list[Case]:
    """The worst of all, and the worst of those whose verdict rests on the route."""
    found: list[Case] = []
    for group in _by_comparison(cases):
        resting = [case for case in group if _decides(case)]
        found += (max(cases, key=lambda case: _point(case).ratio) for cases in (group, resting) if cases)
    return list(once(found))


def _worked(sheet: Sheet, cases: Sequence[Case]) -> list[Case]:
    cases = [case for case in cases if sheet.full or not case[0].has_replaced(case[1])]
    if not sheet.every_transmitter:
        return _worst_cases(cases)
    applying = [case for case in cases if case[1].worst]
    besides = applying if sheet.every_route else _worst_cases(cases)
    return [
        case for case in applying if sheet.full or _decides(case) or (case in besides and not _is_plain(_point(case)))
    ]


def _decides(case: Case) -> bool:
    return case[1] in case[0].deciding and case[1].route.kind != "condition"


def _is_plain(point: Point) -> bool:
    """Whether it only holds a power against a fixed figure, so that its row in the table is all its working."""
    steps = [step for trace in point.traces for step in trace.steps]
    return not any(step.selection.expression.free_symbols or step.selection.conditions for step in steps[:-1])


def worked(sheet: Sheet, result: RuleSetResult) -> list[Case]:
    """The cases whose working is shown."""
    return [case for cases in _by_route(result).values() for case in _worked(sheet, cases)]


def routes(sheet: Sheet, result: RuleSetResult) -> Iterator[Block]:
    by_route, plotted = _by_route(result), plots.plotted(sheet, result)
    # Those that verdicts rest on come first.
    for name, cases in sorted(by_route.items(), key=lambda pair: not any(map(_decides, pair[1]))):
        if groups := _by_comparison(cases):
            yield Heading(cases[0][1].route.title, 2, f"route-{result.rules.name}-{name}")
            for group in groups:
                yield from _rows(sheet, group)
            yield from cells(sheet, [_point(case) for group in groups for case in group])
            for case in _worked(sheet, cases):
                yield from _working(sheet, case)
            yield from (plots.threshold(*case) for case in cases if case in plotted)
    yield from _reasons(result, by_route)


def _reasons(result: RuleSetResult, by_route: dict[str, list[Case]]) -> Iterator[Block]:
    reasons: dict[tuple[str, str], list[str]] = {}
    for transmitter, route in (case for cases in by_route.values() for case in cases if not case[1].applies):
        reasons.setdefault((route.route.title, route.reason), []).append(transmitter.name)
    alike: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for (title, reason), names in reasons.items():
        alike.setdefault((reason, ("All",) if len(names) == len(result.transmitters) > 1 else tuple(names)), []).append(
            title
        )
    rows = [
        ["; ".join(titles), ", ".join(listed[at : at + _NAMES_IN_A_ROW]), reason]
        for (reason, listed), titles in alike.items()
        for at in range(0, len(listed), _NAMES_IN_A_ROW)
    ]
    if rows:
        yield Heading("Routes that do not apply", 2)
        yield Table(["Route", "Transmitters", "Reason"], rows)


def _starting_powers(point: Point) -> dict[str, Binding]:
    """The powers that the route takes, as its first formula to take each counts it."""
    found: dict[str, Binding] = {}
    for trace in point.traces:
        for entered in trace.inputs:
            if entered.symbol.name in _POWERS and entered.symbol.name in point.method.starts - {point.method.value}:
                found.setdefault(entered.symbol.name, entered)
    return found


def _rows(sheet: Sheet, cases: Sequence[Case]) -> Iterator[Block]:
    """Many transmitters that rest on another route, and all fare alike on this one, need no row each."""
    kind, passing = cases[0][1].route.kind, {case[1].passes for case in cases}
    alike = passing == {True} or (passing == {False} and kind == "exemption")
    if sheet.full or len(cases) <= FEW or not alike or kind == "condition" or any(map(_decides, cases)):
        yield _table(sheet, cases)
        return
    ranked = sorted(cases, key=lambda case: _point(case).ratio)
    yield _table(sheet, [ranked[0], ranked[-1]])
    outcome = "all meet it" if True in passing else "none meets it"
    yield Paragraph(f"These are the best and the worst of {len(cases)}: {outcome}, and no verdict rests on it.", "note")


def _table(sheet: Sheet, cases: Sequence[Case]) -> Table:
    first, route, working = _point(cases[0]), cases[0][1].route, sheet.working
    value, limit = wording.compared_symbols(first)
    powers = _starting_powers(first)
    distances = [case[0].distance for case in cases]
    unit = next((distance.unit for distance in distances if distance), None)
    rows: list[list[Text | Cell]] = []
    for case, distance in zip(cases, distances, strict=True):
        point, taken = _point(case), _starting_powers(_point(case))
        figures = zip(wording.apart(point.value, point.limit), (value.name, limit.name), strict=True)
        rows.append(
            [
                case[0].name,
                wording.megahertz(point.frequency),
                *([in_full(distance.magnitude(unit)) if distance else wording.NONE] if unit else []),
                *(working.result(taken[e].quantity, "mW", taken[e].given.trace) for e in powers),
                *(working.figure(digits, point.trace, name) for digits, name in figures),
                working.link(wording.ratio_words(point.ratio), point.trace),
                wording.route_outcome(*case, " †" if _decides(case) else ""),
            ]
        )
    heading: list[Text] = [
        "Transmitter",
        ["Frequency", Break(), "(MHz)"],
        *([wording.heading("Distance", unit)] if unit else []),
        *(wording.heading(wording.label(power.symbol), UNITS["mW"]) for power in powers.values()),
        *(wording.heading(wording.label(symbol), limit.unit) for symbol in (value, limit)),
        "Ratio, squared" if first.method.squared else "Ratio",
        "Result",
    ]
    citations = "; ".join(once(case[1].citation for case in cases))
    limbs = [case[0].name for case in cases if case[0].body == "limb"]
    remark = "" if not limbs else " On a limb." if len(limbs) == len(cases) else f" On a limb: {wording.names(limbs)}."
    remark += power_remark([_point(case) for case in cases])
    remark += " † The verdict rests on this route." if any(map(_decides, cases)) else ""
    return Table(heading, rows, "l" + "r" * (len(heading) - 2), f"{route.title}: {citations}.{remark}", wide=True)


def power_remark(points: Sequence[Point]) -> str:
    takes_greater = any(trace.formula is physics.greater_power for point in points for trace in point.traces)
    return " In portable use, the greater of conducted power and EIRP is taken as the EIRP." if takes_greater else ""


def cells(sheet: Sheet, points: Sequence[Point]) -> Iterator[Table]:
    """The rows and columns of a printed table that hold the cells used, to be held against the standard."""
    used: dict[int, tuple[Grid, Trace, Symbol, set[tuple[Fraction, Fraction]]]] = {}
    for trace in (trace for point in points for trace in point.traces):
        for step in trace.steps:
            if grid := step.selection.grid:
                entry = used.setdefault(id(grid.cells), (grid, trace, step.symbol, set()))
                entry[3].update((cell.row, cell.column) for cell in step.selection.cells)
    for grid, trace, symbol, taken in used.values():
        rows, columns = (sorted(set(places)) for places in zip(*taken, strict=True))
        heading = [
            wording.heading(wording.label(grid.down), grid.down.unit),
            *(wording.heading(f"At {grid.across.quantity(column)}", symbol.unit) for column in columns),
        ]
        body = [
            [in_full(row), *(_cell(grid, row, column, (row, column) in taken) for column in columns)] for row in rows
        ]
        source = trace.formula.source
        doubt = " They are unconfirmed: hold them against the standard." if source.evidence == "unconfirmed" else ""
        if doubt and (signers := sheet.working.confirmations.signers(trace.doubts[:1])):  # the first is the table's own
            doubt = f" They were confirmed {signers}."
        yield Table(heading, body, "r" * len(heading), f"From {source.citation}. The cells used are in bold.{doubt}")


def _cell(grid: Grid, row: Fraction, column: Fraction, used: bool) -> Text:
    digits = in_full(grid.cell(row, column).value)
    return Strong(digits) if used else digits


def _follows_frequency(point: Point) -> bool:
    for trace in (trace for trace in point.traces if "frequency" in trace.formula.input_names):
        used = {symbol.name for step in trace.steps for symbol in step.selection.expression.free_symbols}
        if trace.formula.input("frequency").symbol.notation in used or trace.formula.breakpoints("frequency"):
            return True
    return False


def holds_beyond_near_field(point: Point) -> bool:
    return any("λ/2π" in condition.reason for trace in point.traces for condition in trace.formula.requires)


def _working(sheet: Sheet, case: Case) -> Iterator[Block]:
    (transmitter, route), point = case, _point(case)
    distance = f" and {transmitter.distance}" if transmitter.distance else ""
    yield Heading(f"{transmitter.name}, at {wording.megahertz(point.frequency)} MHz{distance}", 3)
    remarks = []
    if len(route.searched) > 1 and point.where and _follows_frequency(point):
        remarks.append(f"This is {point.where}, and no frequency in the band is worse.")
    if holds_beyond_near_field(point):
        lowest = min(route.searched, key=lambda frequency: frequency.magnitude("MHz"))
        remarks.append(f"The route holds from λ/2π on, which is {near_field_words(lowest)}.")
    if remarks:
        yield Paragraph(Quiet(" ".join(remarks)), "lead")
    yield from sheet.working.chain(point.traces, ratio=point.trace)
    value, limit = (digits + point.limit.unit.suffix for digits in wording.apart(point.value, point.limit))
    outcome = _OUTCOMES[route.route.kind][not route.passes]
    yield Paragraph([f"{value} {'≤' if route.passes else '>'} {limit}: ", Strong(f"{outcome}.")])
