"""Checks the numbers of a report: find the figures, explain each from the catalogue, judge, and diagnose."""

from collections.abc import Collection

from rfsym.review.findings import Check, Note
from rfsym.review.numbers.conclusions import conclusions
from rfsym.review.numbers.context import Context
from rfsym.review.numbers.coverage import coverage, swapped_headings
from rfsym.review.numbers.extraction import chart_lines, figures_in
from rfsym.review.numbers.figures import GUESSED, IGNORED, UNALIGNED, Figure
from rfsym.review.numbers.inference import relabelled
from rfsym.review.numbers.judge import Judge
from rfsym.review.numbers.method import notes
from rfsym.review.numbers.runs import Way
from rfsym.review.numbers.scope import Scope
from rfsym.review.report import Report

_CLEARLY_BETTER = 1.1
_MOST_FIGURES = 600


def check_numbers(
    report: Report, copied: Collection[int] = (), worked_out: Collection[tuple[int, str]] = ()
) -> list[Check | Note]:
    """`copied` are the lines of limit tables; `worked_out` the line and digits of arithmetic that is right."""
    copied = {*copied, *chart_lines(report)}
    context = Context(report, copied)
    judge = _judged(figures_in(report, copied), context, worked_out)
    for way in (Way.IN_ORDER, Way.BY_UNITS, Way.BARE):
        if _may_be_misread(judge):
            rival = _judged(figures_in(report, copied, way), context, worked_out)
            judge = rival if rival.explained > judge.explained * _CLEARLY_BETTER else judge
    others = [*conclusions(judge), *swapped_headings(judge), *notes(judge), *coverage(judge)]
    outcomes = sorted(judge.outcomes.values(), key=lambda outcome: outcome.figure.order)
    return [*(outcome.check() for outcome in outcomes), *others]


def _judged(figures: list[Figure], context: Context, worked_out: Collection[tuple[int, str]]) -> Judge:
    judge = Judge(Scope(figures, context), worked_out)
    if guessed := relabelled(judge.scope, judge.outcomes):
        return max(judge, Judge(Scope(guessed, context), worked_out), key=lambda each: each.explained)
    return judge


def _may_be_misread(judge: Judge) -> bool:
    """Whether a table may have other headings than those it was given. Each further reading costs as much again."""
    figures = judge.scope.figures
    if len(figures) > _MOST_FIGURES or judge.scope.context.is_measurement:
        return False
    failed = any(each.figure.rows and not each.confirmed for each in judge.outcomes.values())
    return failed or any(
        each.marks & {UNALIGNED, GUESSED}
        or (each.rows and not each.readings and each.digits > 2 and IGNORED not in each.marks)
        for each in figures
    )
