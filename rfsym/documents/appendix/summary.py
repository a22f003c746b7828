"""The first page: what was assessed, the verdict, the results that decide it, and what must be known beside it."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from rfsym.assess.assessment import RuleSetResult
from rfsym.assess.confirmations import statements
from rfsym.assess.margins import least_margin
from rfsym.assess.results import RouteResult, TransmitterResult, once
from rfsym.documents.appendix import results, wording
from rfsym.documents.appendix.sheet import Sheet
from rfsym.documents.model import Block, Bullets, Callout, Cell, Link, Paragraph, Strong, Table, Text
from rfsym.prose import listed

_COVER = {
    "applicant": "Applicant",
    "model": "Model",
    "fcc_id": "FCC ID",
    "ic_number": "IC number",
    "report_number": "Report number",
    "date": "Date",
    "author": "Prepared by",
}
_BODIES = {"head-body": "portable use, head or body", "limb": "portable use, limb", "implant": "implant"}
_TIERS = {"general": "General population (uncontrolled)", "occupational": "Occupational (controlled)"}
_MOST_FAILURES = 3
_MOST_REMEDIES = 2


def summary(sheet: Sheet, remedies: Sequence[str] = ()) -> list[Block]:
    return [cover(sheet), verdict(sheet, remedies), *results.overview(sheet), *cautions(sheet), *confirmed(sheet)]


def _editions(result: RuleSetResult) -> str:
    """Documents of one edition share its mention."""
    runs = groupby(
        result.rules.sources, lambda source: "" if source.edition in source.document else f" ({source.edition})"
    )
    return "; ".join(", ".join(source.document for source in sources) + edition for edition, sources in runs)


def _use(result: TransmitterResult) -> str:
    if result.use == "mobile":
        return f"mobile or fixed use at {result.distance}"
    return _BODIES[result.body] + (f" at {result.distance}" if result.distance else "")


def _exposure(sheet: Sheet) -> str:
    uses = once(map(_use, sheet.result.transmitters))
    tiers: dict[str, list[str]] = {}
    for result in sheet.result.assessments:
        for part in result.transmitters:
            scope = f" under {result.rules.name}" if sheet.several_markets else ""
            tiers.setdefault(part.tier, []).append(part.name + scope)
    who = _TIERS[next(iter(tiers))]
    if len(tiers) > 1:
        workers = wording.names(tiers["occupational"], most=4)
        who = f"{_TIERS['occupational']} for {workers}, and otherwise general population"
    return f"{who}; {'; '.join(uses) if len(uses) <= 3 else 'the distances are given under Inputs'}"


def cover(sheet: Sheet) -> Table:
    keys = sheet.result.device.appendix
    facts: list[list[Text]] = [[Strong(words), value] for key, words in _COVER.items() if (value := getattr(keys, key))]
    rows: list[list[Text | Cell]] = [[*one, *other] for one, other in zip(facts[::2], facts[1::2], strict=False)]
    wide = [facts[-1]] if len(facts) % 2 else []
    wide.append([Strong("Exposure"), _exposure(sheet)])
    for assessed in sheet.result.assessments:
        wide.append([Strong(Link(wording.market(assessed), f"#rules-{assessed.rules.name}")), _editions(assessed)])
    return Table((), [*rows, *([name, Cell(value, 3 if rows else 1)] for name, value in wide)], wide=True)


def verdict(sheet: Sheet, remedies: Sequence[str] = ()) -> Callout:
    overall, assessments = sheet.result.verdict, sheet.result.assessments
    sentences = [f" {wording.capital(overall.meaning)}."]
    sentences += [" It rests on unconfirmed figures."] if any(assessed.doubts for assessed in assessments) else []
    sentences += [" See the warnings below."] if any(assessed.warnings for assessed in assessments) else []
    blocks: list[Block] = [Paragraph([Strong(f"Verdict: {overall.replace('-', ' ')}."), sentences]), *_worst(sheet)]
    failing = [(part, assessed) for assessed in assessments for part in assessed.parts if not part.verdict.passes]
    failing.sort(key=lambda pair: (pair[0].verdict != overall, -(pair[0].ratio or 0)))
    items: list[Text] = [
        [Strong(sheet.name(part)), _under(sheet, result), f": {part.reason}"]
        for part, result in failing[:_MOST_FAILURES]
    ]
    if len(failing) > _MOST_FAILURES:
        items.append(f"Results that do not pass: {len(failing)} in all.")
    blocks.append(Bullets(items))
    if remedies:
        more: Text = ["There is more under ", Link("Headroom", "#headroom"), "."]
        blocks.append(Paragraph([Strong("What would pass. "), *(f"{e} " for e in remedies[:_MOST_REMEDIES]), more]))
    return Callout(blocks, wording.TONES[overall])


def _under(sheet: Sheet, result: RuleSetResult) -> str:
    return f", under {result.rules.name}" if sheet.several_markets else ""


def _worst(sheet: Sheet) -> Iterator[Block]:
    margins = [(margin, assessed) for assessed in sheet.result.assessments if (margin := least_margin(assessed))]
    if not margins:
        return
    margin, result = max(margins, key=lambda pair: pair[0].ratio)
    whole = all(results.has_every_ratio(assessed) for assessed in sheet.result.assessments)
    start = "The worst ratio is " if whole else "Some failing results have no ratio. Of the rest, the worst ratio is "
    decibels: Text = "" if margin.decibels is None else [", a margin of ", Strong(f"{wording.margin_words(margin)} dB")]
    where = sheet.name(margin.part) + (
        f" ({margin.basis.route.title})" if isinstance(margin.basis, RouteResult) else ""
    )
    yield Paragraph([start, Strong(results.ratio(sheet, margin)), decibels, f": {where}{_under(sheet, result)}."])


def cautions(sheet: Sheet, most_names: int | None = wording.MOST_NAMES) -> Iterator[Block]:
    result = sheet.result
    warnings: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for assessed in result.assessments:
        for caution in assessed.warnings:
            warnings.setdefault((caution.text, caution.transmitters), []).append(assessed.rules.name)
    items: list[Text] = []
    for (text, transmitters), rules in warnings.items():
        everyone = len(transmitters) == len(result.device.transmitters) > 1
        about = ["all transmitters" if everyone else listed(transmitters, ", ", most_names), ", ".join(rules)]
        scope = "; ".join(filter(None, about if len(rules) < len(result.assessments) else about[:1]))
        items.append([Strong("Warning"), f" ({scope})" if scope else "", f": {text}"])
    for assessed in result.assessments:
        if doubts := once(doubt.text for doubt in assessed.doubts):
            scope = f" ({assessed.rules.name})" if sheet.several_markets else ""
            items.append([Strong("Unconfirmed"), f"{scope}: {'; '.join(doubts)}."])
    if items:
        advice = "What is unconfirmed was not seen in a copy of the rule, and should be held against one."
        doubted = any(assessed.doubts for assessed in result.assessments)
        yield Callout([Bullets(items), *([Paragraph(advice, "note")] if doubted else [])], "caution")


def confirmed(sheet: Sheet) -> Iterator[Block]:
    said = once(text for result in sheet.result.assessments for text in statements(sheet.result.device, result))
    yield from (Paragraph([Strong("Confirmed "), text]) for text in said)
