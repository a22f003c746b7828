"""Simultaneous transmission: each try at each sum, term by term."""

from collections.abc import Iterator

from rfsym.assess.assessment import RuleSetResult
from rfsym.assess.results import Attempt, SumResult, Term
from rfsym.core.trace import lineage
from rfsym.documents.appendix import plots, wording
from rfsym.documents.appendix.sheet import FEW, Sheet
from rfsym.documents.model import Block, Cell, Heading, Paragraph, Strong, Table, Text
from rfsym.units import against

_BASES = {"estimated-sar": "Estimated SAR", "splsr": "SAR to peak location separation ratio"}


def _worked(sheet: Sheet, result: RuleSetResult) -> list[SumResult]:
    if sheet.full or len(result.sums) <= FEW:
        return list(result.sums)
    with_ratio = [each for each in result.sums if each.ratio is not None] or result.sums
    return [max(with_ratio, key=lambda each: each.ratio or 0)]


def sums(sheet: Sheet, result: RuleSetResult) -> Iterator[Block]:
    if not result.sums:
        return
    yield Heading("Simultaneous transmission", 2, f"sums-{result.rules.name}")
    worked = _worked(sheet, result)
    if len(worked) < len(result.sums):
        rows = [_row(sheet, each) for each in result.sums]
        caption = "Every group, with the terms of its sum. The working follows for the worst."
        yield Table(["Transmitters", "Ratios", "Sum of ratios", "Verdict"], rows, "llrl", caption)
    for group in worked:
        yield Heading(sheet.name(group), 3)
        for attempt in (*group.attempts, *group.relied_on[1:]):
            yield from _attempt(sheet, attempt, in_full=sheet.every_transmitter or attempt in group.relied_on)
        yield Paragraph([Strong("Together: "), wording.verdict_words(group.verdict, doubted=bool(group.doubts))])
    if bars := plots.bars(sheet, worked if sheet.full else result.sums):
        yield bars


def _row(sheet: Sheet, group: SumResult) -> list[Text | Cell]:
    attempt = group.decisive
    terms = wording.names([wording.ratio_words(each.ratio) for each in attempt.terms], " + " if attempt.total else ", ")
    figures = [" ".join(filter(None, (terms, attempt.remark))), wording.ratio_words(group.ratio)]
    return [sheet.name(group), *figures, wording.verdict_words(group.verdict, doubted=bool(group.doubts))]


def _basis(term: Term) -> str:
    return (
        term.route.route.title if term.route and term.basis == term.route.name else _BASES.get(term.basis, term.basis)
    )


def _is_own(term: Term) -> bool:
    """Whether it was worked out for the sum, as an estimate is."""
    return term.route is None or term.basis != term.route.name or not term.route.worst


def _compared(sheet: Sheet, term: Term) -> list[Text]:
    """The two figures that the term is the ratio of."""
    trace = term.trace
    used = {each.name for each in trace.steps[-1].selection.expression.free_symbols}
    pair = sorted(
        (e for e in trace.formula.symbols if e.notation in used), key=lambda e: e.name in ("limit", "threshold")
    )
    if len(pair) != 2:
        return [wording.NONE] * 2
    value, limit = (trace[each.name] for each in pair)
    figures = zip(wording.apart(value, limit), pair, strict=True)
    return [sheet.working.figure(digits + limit.unit.suffix, trace, each.name) for digits, each in figures]


def _attempt(sheet: Sheet, attempt: Attempt, *, in_full: bool) -> Iterator[Block]:
    working = sheet.working
    if not attempt.terms or not in_full:
        ratio = "" if attempt.ratio is None else f"The sum is {wording.ratio_words(attempt.ratio)}. "
        yield Paragraph([Strong(f"{attempt.title}."), f" {ratio}{attempt.remark}".rstrip()])
        return
    rows: list[list[Text | Cell]] = [
        [
            each.name,
            _basis(each),
            *_compared(sheet, each),
            working.link(against(each.ratio, digits=working.digits(each.trace)), each.trace),
        ]
        for each in attempt.terms
    ]
    if attempt.total:
        rows.append(
            [Strong("Sum"), "", "", "", Strong(working.link(wording.ratio_words(attempt.ratio), attempt.total))]
        )
    yield Table(["Transmitter", "Basis", "Value", "Limit", "Ratio"], rows, "llrrr", f"{attempt.title}.")
    unseen = [each for each in attempt.terms if not working.is_shown(each.trace)]
    if not sheet.every_transmitter:
        unseen = sorted(filter(_is_own, unseen), key=lambda each: each.ratio)[-1:]
    for term in unseen:
        yield Paragraph(Strong(f"{term.name}: {_basis(term)}"), "lead")
        yield from working.chain(lineage(term.trace), ratio=term.trace)
    yield from working.chain([*attempt.besides, *filter(None, [attempt.total])])
    if attempt.remark:
        yield Paragraph(attempt.remark)
