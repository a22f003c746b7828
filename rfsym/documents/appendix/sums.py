"""Simultaneous transmission: each try at each sum, term by term."""

from collections.abc import Iterator, Sequence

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
    with_ratio = [summed for summed in result.sums if summed.ratio is not None] or result.sums
    return [max(with_ratio, key=lambda summed: summed.ratio or 0)]


def sums(sheet: Sheet, result: RuleSetResult) -> Iterator[Block]:
    if not result.sums:
        return
    yield Heading("Simultaneous transmission", 2, f"sums-{result.rules.name}")
    worked = _worked(sheet, result)
    if len(worked) < len(result.sums):
        yield table(sheet, result.sums, "Every group, with the terms of its sum. The working follows for the worst.")
    for group in worked:
        yield Heading(sheet.name(group), 3)
        for attempt in (*group.attempts, *group.relied_on[1:]):
            yield from _attempt(sheet, attempt, in_full=sheet.every_transmitter or attempt in group.relied_on)
        yield Paragraph([Strong("Together: "), wording.verdict_words(group.verdict, doubted=bool(group.doubts))])
    if bars := plots.bars(sheet, worked if sheet.full else result.sums):
        yield bars


def table(sheet: Sheet, groups: Sequence[SumResult], caption: str) -> Table:
    rows: list[list[Text | Cell]] = []
    for group in groups:
        verdict = wording.verdict_words(group.verdict, doubted=bool(group.doubts))
        for attempt in group.relied_on:
            ratios = [wording.ratio_words(term.ratio) for term in attempt.terms]
            words = " ".join(filter(None, (wording.names(ratios, " + " if attempt.total else ", "), attempt.remark)))
            name = sheet.name(group) + (", for nerve stimulation" if attempt is group.condition else "")
            rows.append([name, words, wording.ratio_words(attempt.ratio), verdict])
    return Table(["Transmitters", "Ratios", "Sum of ratios", "Verdict"], rows, "llrl", caption, wide=True)


def basis(term: Term) -> str:
    return (
        term.route.route.title if term.route and term.basis == term.route.name else _BASES.get(term.basis, term.basis)
    )


def is_own(term: Term) -> bool:
    """Whether it was worked out for the sum, as an estimate is."""
    return term.route is None or term.basis != term.route.name or not term.route.worst


def _compared(sheet: Sheet, term: Term) -> list[Text]:
    """The two figures that the term is the ratio of."""
    trace = term.trace
    used = {symbol.name for symbol in trace.steps[-1].selection.expression.free_symbols}
    pair = sorted(
        (e for e in trace.formula.symbols if e.notation in used), key=lambda e: e.name in ("limit", "threshold")
    )
    if len(pair) != 2:
        return [wording.NONE] * 2
    value, limit = (trace[symbol.name] for symbol in pair)
    figures = zip(wording.apart(value, limit), pair, strict=True)
    return [sheet.working.figure(digits + limit.unit.suffix, trace, symbol.name) for digits, symbol in figures]


def terms(sheet: Sheet, attempt: Attempt, caption: str) -> Table:
    working = sheet.working
    rows: list[list[Text | Cell]] = [
        [
            term.name,
            basis(term),
            *_compared(sheet, term),
            working.link(against(term.ratio, digits=working.digits(term.trace)), term.trace),
        ]
        for term in attempt.terms
    ]
    if attempt.total:
        rows.append(
            [Strong("Sum"), "", "", "", Strong(working.link(wording.ratio_words(attempt.ratio), attempt.total))]
        )
    return Table(["Transmitter", "Basis", "Value", "Limit", "Ratio"], rows, "llrrr", caption)


def _attempt(sheet: Sheet, attempt: Attempt, *, in_full: bool) -> Iterator[Block]:
    working = sheet.working
    if not attempt.terms or not in_full:
        ratio = "" if attempt.ratio is None else f"The sum is {wording.ratio_words(attempt.ratio)}. "
        yield Paragraph([Strong(f"{attempt.title}."), f" {ratio}{attempt.remark}".rstrip()])
        return
    yield terms(sheet, attempt, f"{attempt.title}.")
    unseen = [term for term in attempt.terms if not working.is_shown(term.trace)]
    if not sheet.every_transmitter:
        unseen = sorted(filter(is_own, unseen), key=lambda term: term.ratio)[-1:]
    for term in unseen:
        yield Paragraph(Strong(f"{term.name}: {basis(term)}"), "lead")
        yield from working.chain(lineage(term.trace), ratio=term.trace)
    yield from working.chain([*attempt.besides, *filter(None, [attempt.total])])
    if attempt.remark:
        yield Paragraph(attempt.remark)
