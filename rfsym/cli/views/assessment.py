"""An assessment on the terminal: the verdict first, then a table for each rule set."""

from collections import defaultdict
from collections.abc import Sequence

from rfsym.api.assessing import Assessment
from rfsym.assess.assessment import RuleSetResult
from rfsym.assess.confirmations import statements
from rfsym.assess.names import Verdict
from rfsym.assess.results import Point, RouteResult, SumResult, TransmitterResult, once
from rfsym.cli.views.page import Page
from rfsym.units import against, significant

_STYLES = {
    Verdict.EXEMPT: "bold green",
    Verdict.COMPLIES: "bold green",
    Verdict.EVALUATION_REQUIRED: "bold yellow",
    Verdict.EXCEEDS: "bold red",
}
_MOST_IN_FULL = 12  # transmitters; beyond that, one that passes shows only the route that it rests on
_MOST_NAMES = 8
_ROUTE_WIDTH = 21
_ALL_AT_ONCE = (
    'All radios were taken to be on at once. Bands or modes that take turns get the same "radio", as a key or a '
    'column; "simultaneous" says which radios are on together.'
)


def show_assessment(assessment: Assessment, *, every_route: bool, headroom: bool) -> None:
    page, verdict = Page(), assessment.verdict
    page.prose(f"{verdict.upper()}: {verdict.meaning}", style=_STYLES[verdict])
    page.prose(assessment.device.name)
    for assessed in assessment.assessments:
        unconfirmed = ", rests on unconfirmed figures" if assessed.doubts else ""
        page.line(f"  {assessed.rules.name:12} {assessed.verdict}{unconfirmed}", _STYLES[assessed.verdict])
    every_route = every_route or len(assessment.device.transmitters) <= _MOST_IN_FULL
    for assessed in assessment.assessments:
        _rule_set(page, assessed, every_route)
        for statement in statements(assessment.device, assessed):
            page.prose(statement, "Confirmed ", "  ")
    page.line()
    page.line("* marks the route that decides. A ratio of 1 or less passes.", "dim")
    if not every_route:
        page.line("--detail full shows every route of every transmitter.", "dim")
    if assessment.device.simultaneous is None and any(
        not group.verdict.passes for assessed in assessment.assessments for group in assessed.sums
    ):
        page.prose(_ALL_AT_ONCE)
    if headroom or (not verdict.passes and every_route):
        from rfsym.cli.views.headroom import add_headroom, add_remedies

        room = assessment.headroom()
        add_remedies(page, room)
        if headroom:
            add_headroom(page, room)
    elif not verdict.passes:
        page.line("--headroom shows what would make it pass.", "dim")
    if assessment.columns:
        page.line()
        page.line("How the table was read", "bold")
        for sentence in assessment.columns:
            page.prose(sentence, "  ", "    ")
    page.print()


def _rule_set(page: Page, result: RuleSetResult, every_route: bool) -> None:
    page.line()
    page.line(result.rules.title, "bold underline")
    page.line(_row("Route", "Frequency", "Value", "Limit", "Ratio"), "dim")
    for standalone in result.transmitters:
        _transmitter(page, standalone, every_route)
    for group in result.sums:
        _sum(page, group, result.transmitters)
    for doubt in once(doubt.text for doubt in result.doubts):
        page.prose(f"{doubt}.", "Unconfirmed: ", "  ", "yellow")
    for warning in result.warnings:
        about = f"{_names(warning.transmitters, ', ')}: " if warning.transmitters else ""
        page.prose(about + warning.text, "Warning: ", "  ", "yellow")


def _row(route: str, frequency: str, value: str, limit: str, ratio: str, mark: str = " ") -> str:
    return f"  {mark} {route:{_ROUTE_WIDTH - 4}}{frequency:>11} {value:>18} {limit:>15} {ratio:>11}"


def _transmitter(page: Page, result: TransmitterResult, every_route: bool) -> None:
    where = [str(result.distance)] if result.distance else []
    where += [result.body if result.body != "head-body" else result.use]
    where += [result.tier] if result.tier != "general" else []
    where += [f"duty {result.transmitter.duty}"] if result.transmitter.duty else []
    page.prose(f"{result.name} ({', '.join(where)}): {result.verdict}", "", "    ", _STYLES[result.verdict])
    for route in result.routes:
        if every_route or route is result.chosen or not result.verdict.passes:
            _route(page, route, "*" if route in result.deciding and route.route.kind != "condition" else " ")
            for other in route.quantities[1:]:
                _route(page, other, " ")
        if every_route and result.has_replaced(route) and not route.passes and route.applies:
            page.line(f"{'':{_ROUTE_WIDTH}} The far-field formula is replaced here.", "dim")
    if result.reason:
        page.prose(result.reason, "    ", style=_STYLES[result.verdict].removeprefix("bold "))


def _route(page: Page, route: RouteResult, mark: str) -> None:
    if route.worst is None:
        page.prose(f"n/a: {route.reason}", f"  {mark} {route.name:{_ROUTE_WIDTH - 4}} ", style="dim")
        return
    point = route.worst
    value, limit = point.value.to(point.limit.unit), point.limit
    found, allowed = (against(a.value, b.value) + a.unit.suffix for a, b in ((value, limit), (limit, value)))
    page.line(_row(route.name, _frequency(point), found, allowed, against(point.ratio), mark))
    if point.method.squared:
        page.line(f"{'':{_ROUTE_WIDTH}} The ratio of fields is squared.", "dim")


def _frequency(point: Point) -> str:
    side = {"just under": "<", "just above": ">"}.get(point.where[:10], "")
    digits = significant(point.frequency.value, 6)
    return f"{side}{digits.rstrip('0').rstrip('.') if '.' in digits else digits} {point.frequency.unit}"


def _sum(page: Page, result: SumResult, transmitters: Sequence[TransmitterResult]) -> None:
    members, modes = set(result.transmitters), defaultdict(list)
    for transmitter in transmitters:
        if transmitter.name in members:
            modes[transmitter.radio].append(transmitter.name)
    radios = [f"{radio} (worst of {len(names)})" if names[1:] else names[0] for radio, names in modes.items()]
    radios = list(result.transmitters) if len(modes) == 1 else radios  # they share time
    page.prose(f"{_names(radios, ' + ')}: {result.verdict}", "Together: ", "    ", _STYLES[result.verdict])
    for attempt in (*result.attempts, *result.relied_on[1:]):
        mark = "*" if attempt is result.decisive else " "
        page.line(f"  {mark} {attempt.title:62} {'n/a' if attempt.ratio is None else against(attempt.ratio):>12}")
        if attempt.remark:
            page.prose(attempt.remark, "      ", style="dim")


def _names(names: Sequence[str], joint: str) -> str:
    if len(names) <= _MOST_NAMES:
        return joint.join(names)
    return f"{joint.join(names[: _MOST_NAMES - 1])} and {len(names) - _MOST_NAMES + 1} more"
