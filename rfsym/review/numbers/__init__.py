"""Checks the numbers of a report: find the figures, explain each from the catalogue, judge, and diagnose."""

from collections.abc import Collection

from rfsym.review.findings import Check, Note
from rfsym.review.numbers.conclusions import conclusions
from rfsym.review.numbers.context import Context
from rfsym.review.numbers.coverage import coverage, swapped_headings
from rfsym.review.numbers.extraction import figures_in
from rfsym.review.numbers.inference import relabelled
from rfsym.review.numbers.judge import Judge
from rfsym.review.numbers.method import notes
from rfsym.review.numbers.scope import Scope
from rfsym.review.report import Report


def check_numbers(
    report: Report, copied: Collection[int] = (), worked_out: Collection[tuple[int, str]] = ()
) -> list[Check | Note]:
    """`copied` are the lines of limit tables; `worked_out` the line and digits of arithmetic that is right."""
    context = Context(report, copied)
    judge = Judge(Scope(figures_in(report, copied), context), worked_out)
    if figures := relabelled(judge.scope, judge.outcomes):
        judge = Judge(Scope(figures, context), worked_out)
    others = [*conclusions(judge), *swapped_headings(judge), *notes(judge), *coverage(judge)]
    outcomes = sorted(judge.outcomes.values(), key=lambda outcome: outcome.figure.order)
    return [*(outcome.check() for outcome in outcomes), *others]
