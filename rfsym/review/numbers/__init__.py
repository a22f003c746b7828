"""Checks the numbers of a report: find the figures, explain each from the catalogue, judge, and diagnose."""

from collections.abc import Collection

from rfsym.review.findings import Check, Note
from rfsym.review.numbers.conclusions import conclusions
from rfsym.review.numbers.consistency import inconsistencies
from rfsym.review.numbers.context import Context
from rfsym.review.numbers.coverage import coverage, swapped_headings
from rfsym.review.numbers.extraction import chart_lines
from rfsym.review.numbers.method import notes
from rfsym.review.numbers.rivals import best_judge
from rfsym.review.report import Report


def check_numbers(
    report: Report, copied: Collection[int] = (), worked_out: Collection[tuple[int, str]] = ()
) -> list[Check | Note]:
    """`copied` are the lines of limit tables; `worked_out` the line and digits of arithmetic that is right."""
    copied = {*copied, *chart_lines(report)}
    context = Context(report, copied)
    judge = best_judge(report, context, copied, worked_out)
    others = [*conclusions(judge), *swapped_headings(judge), *notes(judge), *inconsistencies(judge), *coverage(judge)]
    outcomes = sorted(judge.outcomes.values(), key=lambda outcome: outcome.figure.order)
    return [*(outcome.check() for outcome in outcomes), *others]
