"""The exhibit as labs file it: only what the verdicts rest on, with each formula once."""

from collections.abc import Iterator

from rfsym.assess.assessment import RuleSetResult
from rfsym.assess.headroom import Headroom
from rfsym.assess.reasons import near_field_words
from rfsym.assess.results import RouteResult, SumResult, TransmitterResult, once
from rfsym.core import Trace
from rfsym.core.trace import lineage
from rfsym.documents.appendix import inputs, routes, sources, summary, sums, wording
from rfsym.documents.appendix.dishes import studies
from rfsym.documents.appendix.gains import greatest_gains
from rfsym.documents.appendix.headroom import manual
from rfsym.documents.appendix.sheet import FEW, Sheet
from rfsym.documents.appendix.statements import Statements
from rfsym.documents.model import Block, Break, Cell, Heading, Paragraph, Quiet, Strong, Table, Text
from rfsym.units import UNITS, significant
from rfsym.units.figures import in_full

_POWERS = {"power": "Conducted power", "eirp": "EIRP", "erp": "ERP"}
_KEY = "Each band is taken at its worst frequency. A ratio is the value over its limit, and may be 1 at most."
_POWERS_KEY = " Powers include the tune-up tolerance, and are averaged over time."


def brief(sheet: Sheet, room: Headroom, *, carries_record: bool) -> list[Block]:
    blocks: list[Block] = [summary.cover(sheet), *inputs.inputs(sheet, "Device")]
    for result in sheet.result.assessments:
        blocks += [Heading(result.rules.title, 1, f"rules-{result.rules.name}"), *_rules(sheet, result)]
        blocks += [*_results(result), *_sums(sheet, result), *studies(sheet, result, with_working=False)]
    return [
        *blocks,
        *greatest_gains(sheet, room),
        Heading("Conclusion", 1, "conclusion"),
        summary.verdict(sheet),
        *summary.cautions(sheet, most_names=None),
        *summary.confirmed(sheet),
        *(manual(sheet, room.separation) if sheet.result.verdict.passes else ()),
        *sources.signed(sheet, carries_record=carries_record),
    ]


def _shown(part: TransmitterResult) -> tuple[RouteResult, ...]:
    estimates = (route for route in part.routes if route.route.decides and part.verdict.passes)
    return once(quantity for route in (*part.deciding, *estimates) for quantity in route.quantities)


def _rules(sheet: Sheet, result: RuleSetResult) -> Iterator[Block]:
    """Each route that a verdict or a sum rests on, with its formulas."""
    terms = [term for group in result.sums for attempt in group.relied_on for term in attempt.terms]
    used = [*(route for part in result.transmitters for route in _shown(part)), *(term.route for term in terms)]
    by_title: dict[tuple[str, str], list[Trace]] = {}
    for route in filter(None, used):
        if route.worst:
            traces = [trace for trace in lineage(route.worst.trace) if isinstance(trace, Trace)]
            by_title.setdefault((route.route.title, route.citation), []).extend(traces)
    for term in terms:
        if sums.is_own(term):
            traces = [trace for trace in lineage(term.trace) if isinstance(trace, Trace)]
            by_title.setdefault((sums.basis(term), ""), []).extend(traces)
    statements = Statements(sheet.working)
    for (title, citation), traces in by_title.items():
        yield Paragraph([Strong(title), Quiet(f" ({citation})") if citation else ""], "lead")
        yield from statements.of(traces)
    points = [point for route in used if route and (point := route.worst) and routes.holds_beyond_near_field(point)]
    if points:
        lowest = min(
            (at for route in used if route and route.worst in points for at in route.searched), key=lambda at: at.value
        )
        yield Paragraph(f"The threshold holds from λ/2π on, which is at most {near_field_words(lowest)}.")
    yield from routes.cells(sheet, [route.worst for route in used if route and route.worst])
    yield from statements.legend()


def _results(result: RuleSetResult) -> Iterator[Block]:
    cases = [(part, route) for part in result.transmitters for route in _shown(part) or (None,)]
    points = [route.worst for _, route in cases if route and route.worst]
    taken = {name for point in points for name in point.method.starts}
    powers = [name for name in _POWERS if name in taken or (name == "power" and taken & _POWERS.keys())]
    titles = once(route.route.title if route else "" for _, route in cases)
    units = once(point.limit.unit for point in points)
    values = once(wording.label(wording.compared_symbols(point)[0]) for point in points)
    unit = units[0] if len(units) == 1 else None
    is_repeated = len(values) == 1 and unit is not None and values[0] in (_POWERS[name] for name in powers)
    powers = [name for name in powers if not (is_repeated and _POWERS[name] == values[0])]
    length = next((part.distance.unit for part, _ in cases if part.distance), UNITS["mm"])
    rows: list[list[Text | Cell]] = []
    for part, route in cases:
        point, known = route.worst if route else None, part.powers.by_name
        title = [route.route.title if route else wording.NONE] if len(titles) > 1 else []
        compared: list[Text | Cell] = [Cell("Does not apply" if route else "No route applies", 3 if unit else 4)]
        if point:
            compared = [*wording.apart(point.value, point.limit), *([] if unit else [point.limit.unit.suffix.strip()])]
            compared.append(wording.ratio_words(point.ratio) + (" (squared)" if point.method.squared else ""))
        rows.append(
            [
                part.name,
                *title,
                wording.megahertz(point.frequency) if point else wording.NONE,
                in_full(part.distance.magnitude(length)) if part.distance else wording.NONE,
                *(
                    significant(known[name].result.magnitude("mW")) if name in known else wording.NONE
                    for name in powers
                ),
                *compared,
                wording.verdict_words(part.verdict, doubted=bool(part.doubts)),
            ]
        )
    limit = "Threshold" if all(point.method.limit == "threshold" for point in points) else "Limit"
    compared_words = (values[0] if len(values) == 1 else "Value", limit)
    heading: list[Text] = [
        "Transmitter",
        *(["Route"] if len(titles) > 1 else []),
        ["Frequency", Break(), "(MHz)"],
        wording.heading("Distance", length),
        *(wording.heading(_POWERS[name], UNITS["mW"]) for name in powers),
        *(wording.heading(words, unit) if unit else words for words in compared_words),
        *([] if unit else ["Unit"]),
        "Ratio",
        "Verdict",
    ]
    names = 2 if len(titles) > 1 else 1
    caption = f"Results: {titles[0]}." if len(titles) == 1 and titles[0] else "Results."
    yield Table(heading, rows, "l" * names + "r" * (len(heading) - names - 1) + "l", caption, wide=True)
    key = [
        _KEY,
        _POWERS_KEY if taken & _POWERS.keys() else "",
        " * It rests on unconfirmed figures." if result.doubts else "",
    ]
    yield Paragraph([key, routes.power_remark(points)], "note")


def _sums(sheet: Sheet, result: RuleSetResult) -> Iterator[Block]:
    if not result.sums:
        return
    yield Heading("Simultaneous transmission", 2, f"sums-{result.rules.name}")
    totals = [attempt.total for group in result.sums for attempt in group.relied_on if attempt.total]
    yield from Statements(sheet.working).of_sums(totals)
    yield sums.table(sheet, result.sums, "Sums, over the worst mode of each radio.")
    apart = [group for group in result.sums if _has_own_terms(group, result)]
    for group in apart if len(apart) <= FEW else [max(apart, key=lambda group: group.ratio or 0)]:
        yield from (
            sums.terms(sheet, tried, f"{sheet.name(group)}: the terms.") for tried in group.relied_on if tried.terms
        )


def _has_own_terms(group: SumResult, result: RuleSetResult) -> bool:
    """Whether some term is no row of the results."""
    terms = (term for attempt in group.relied_on for term in attempt.terms)
    return any(sums.is_own(term) or term.route not in result.named[term.name].deciding for term in terms)
