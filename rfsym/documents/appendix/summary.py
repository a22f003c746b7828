"""The first page: the verdict, what must be known beside it, and a table of the results."""

from collections.abc import Iterator

from rfsym.assess.margins import Margin, least_margin, margins_of
from rfsym.assess.results import Attempt, RouteResult, RuleSetResult, SumResult, TransmitterResult, once
from rfsym.core.trace import AnyTrace
from rfsym.documents.appendix import wording
from rfsym.documents.appendix.sheet import Sheet
from rfsym.documents.appendix.wording import NONE, margin_words, market, part_name, ratio_words
from rfsym.documents.model import (
    Block,
    Break,
    Bullets,
    Callout,
    Cell,
    Link,
    Paragraph,
    Strong,
    Table,
    Text,
)

_COVER = {
    "applicant": "Applicant",
    "model": "Model",
    "fcc_id": "FCC ID",
    "ic_number": "IC number",
    "report_number": "Report number",
    "date": "Date",
    "author": "Prepared by",
}
_MOST_FAILURES = 4


def summary(sheet: Sheet) -> list[Block]:
    first, *others = sheet.result.assessments
    tables = [_by_market(sheet), _markets(sheet)] if others else [results(sheet, first)]
    note = (
        "A ratio is a value over its threshold or limit, and 1 or less passes. The margin is the same in decibels, "
        "and is negative over the limit."
    )
    return [_cover(sheet), _verdict(sheet), *_cautions(sheet), *tables, Paragraph(note, "note")]


def _editions(result: RuleSetResult) -> str:
    return "; ".join(f"{e.document} ({e.edition})" if e.edition else e.document for e in result.rules.sources)


def _cover(sheet: Sheet) -> Table:
    device, assessments = sheet.result.device, sheet.result.assessments
    facts = [[Strong(words), value] for key, words in _COVER.items() if (value := getattr(device.appendix, key))]
    rows: list[list[Text | Cell]] = [[*one, *other] for one, other in zip(facts[::2], facts[1::2], strict=False)]
    wide = [facts[-1]] if len(facts) % 2 else []
    if len(assessments) == 1:
        wide.append([Strong("Rules"), f"{market(assessments[0])}: {_editions(assessments[0])}"])
    tier = "Occupational (controlled)" if device.tier == "occupational" else "General population (uncontrolled)"
    wide.append([Strong("Exposure"), tier])
    return Table((), [*rows, *([name, Cell(value, 3 if rows else 1)] for name, value in wide)])


def _trace(basis: RouteResult | Attempt) -> "AnyTrace | None":
    if isinstance(basis, RouteResult):
        return basis.worst.trace if basis.worst else None
    return basis.total or next((each.trace for each in basis.terms if each.ratio == basis.ratio), None)


def _ratio(sheet: Sheet, margin: Margin | None) -> Text:
    return sheet.working.link(ratio_words(margin.ratio), _trace(margin.basis)) if margin else NONE


def _basis(basis: RouteResult | Attempt) -> str:
    return (
        basis.route.title if isinstance(basis, RouteResult) else f"Together: {basis.title[0].lower()}{basis.title[1:]}"
    )


def _verdict(sheet: Sheet) -> Callout:
    verdict, assessments = sheet.result.verdict, sheet.result.assessments
    doubted = " It rests on unconfirmed figures." if any(each.doubts for each in assessments) else ""
    blocks: list[Block] = [
        Paragraph([Strong(f"Verdict: {verdict.replace('-', ' ')}."), f" {wording.capital(verdict.meaning)}.{doubted}"])
    ]
    margins = [(margin, each) for each in assessments if (margin := least_margin(each))]
    failing = [(part, each) for each in assessments for part in each.parts if not part.verdict.passes]
    if margins:
        margin, result = max(margins, key=lambda pair: pair[0].ratio)
        where = [part_name(margin.part), _basis(margin.basis), *([market(result)] if sheet.several_markets else [])]
        decibels = ["" if margin.decibels is None else [", a margin of ", Strong(f"{margin_words(margin)} dB")]]
        lacking = " Not everything has a ratio." if any(part.ratio is None for part, _ in failing) else ""
        words = ["The worst ratio is ", Strong(_ratio(sheet, margin)), decibels, f" ({'; '.join(where)}).{lacking}"]
        blocks.append(Paragraph(words))
    failing.sort(key=lambda pair: pair[0].verdict != verdict)
    items: list[Text] = [
        [Strong(part_name(part)), f", {market(result)}" if sheet.several_markets else "", f": {part.reason}"]
        for part, result in failing[:_MOST_FAILURES]
    ]
    if len(failing) > _MOST_FAILURES:
        items.append(f"{len(failing) - _MOST_FAILURES} more results do not pass: see the table below.")
    if failing:
        blocks += [Bullets(items), Paragraph(["What would pass is given under ", Link("Headroom", "#headroom"), "."])]
    return Callout(blocks, wording.TONES[verdict])


def _cautions(sheet: Sheet) -> Iterator[Block]:
    result = sheet.result
    warnings: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for each in result.assessments:
        for caution in each.warnings:
            warnings.setdefault((caution.text, caution.transmitters), []).append(each.rules.name)
    items: list[Text] = []
    for (text, transmitters), rules in warnings.items():
        everyone = len(transmitters) == len(result.device.transmitters) > 1
        about = ["All transmitters" if everyone else wording.names(transmitters), ", ".join(rules)]
        scope = "; ".join(filter(None, about if len(rules) < len(result.assessments) else about[:1]))
        items.append([Strong("Warning"), f" ({scope})" if scope else "", f": {text}"])
    for each in result.assessments:
        if doubts := once(doubt.text for doubt in each.doubts):
            scope = f" ({each.rules.name})" if sheet.several_markets else ""
            items.append([Strong("Unconfirmed"), f"{scope}: {'; '.join(doubts)}."])
    if items:
        advice = "What is unconfirmed was not seen in a copy of the rule. Hold it against the rule before you sign."
        doubted = any(each.doubts for each in result.assessments)
        yield Callout([Bullets(items), *([Paragraph(advice)] if doubted else [])], "caution")


def _verdict_cell(part: TransmitterResult | SumResult | RuleSetResult) -> Cell:
    cell = wording.verdict_cell(part.verdict)
    return Cell([cell.text, "*" if part.doubts else ""], tone=cell.tone)


def _starred(caption: str, *results: RuleSetResult) -> str:
    return caption + (" An asterisk marks what rests on unconfirmed figures." if any(e.doubts for e in results) else "")


def results(sheet: Sheet, result: RuleSetResult) -> Table:
    """Each transmitter with the route that its verdict rests on, then each sum."""
    rows: list[list[Text | Cell]] = []
    for part in result.parts:
        margins = {id(each.basis): each for each in margins_of(part)}
        bases: list[RouteResult | Attempt | None] = [*part.relied_on] if isinstance(part, SumResult) else [part.chosen]
        bases += [each.basis for each in margins.values() if each.basis not in bases]
        for basis in bases:
            margin = margins.get(id(basis))
            figures = [_ratio(sheet, margin), margin_words(margin), _verdict_cell(part)]
            rows.append([part_name(part), *_comparison(sheet, basis), *figures])
    heading = ["Transmitter", "Route", ["Frequency", Break(), "(MHz)"], "Value", "Limit", "Ratio"]
    caption = _starred("Results: the route that each verdict rests on, at its worst frequency.", result)
    return Table([*heading, ["Margin", Break(), "(dB)"], "Verdict"], rows, "llrrrrrl", caption)


def _comparison(sheet: Sheet, basis: RouteResult | Attempt | None) -> list[Text | Cell]:
    if not isinstance(basis, RouteResult) or basis.worst is None:
        return [Cell(_basis(basis) if basis else "No route applies", 4)]
    point = basis.worst
    value, limit = (
        sheet.working.figure(digits + point.limit.unit.suffix, point, name)
        for digits, name in zip(wording.compared(point), (point.method.value, point.method.limit), strict=True)
    )
    title = _basis(basis) + (" (ratio squared)" if point.method.squared else "")
    return [title, wording.megahertz(point.frequency), value, limit]


def _worst(part: TransmitterResult | SumResult) -> Margin | None:
    return None if part.ratio is None else max(margins_of(part), key=lambda each: each.ratio)


def _by_market(sheet: Sheet) -> Table:
    assessments = sheet.result.assessments
    rows: list[list[Text | Cell]] = []
    for parts in zip(*(each.parts for each in assessments), strict=True):
        name = ["Together: " if isinstance(parts[0], SumResult) else "", part_name(parts[0])]
        cells = [[Cell(_ratio(sheet, _worst(part))), _verdict_cell(part)] for part in parts]
        rows.append([name, *(Cell([verdict.text, Break(), ratio.text], tone=verdict.tone) for ratio, verdict in cells)])
    heading = ["Transmitter", *([each.rules.market, Break(), f"({each.rules.name})"] for each in assessments)]
    return Table(heading, rows, "", _starred("The verdict and its ratio in each market.", *assessments))


def _markets(sheet: Sheet) -> Table:
    rows: list[list[Text | Cell]] = []
    for each in sheet.result.assessments:
        margin, name = least_margin(each), Link(market(each), f"#rules-{each.rules.name}")
        rows.append([name, _editions(each), _ratio(sheet, margin), margin_words(margin), _verdict_cell(each)])
    heading = ["Market", "Rules and editions", "Worst ratio", ["Margin", Break(), "(dB)"], "Verdict"]
    return Table(heading, rows, "llrrl", "The rule sets.")
