"""A table that has lost its layout is read in several ways, and the one that accounts for most is kept."""

from collections.abc import Collection

from rfsym.review.numbers import roles as r
from rfsym.review.numbers.context import Context
from rfsym.review.numbers.extraction import figures_in
from rfsym.review.numbers.figures import GUESSED, IGNORED, UNALIGNED, Figure
from rfsym.review.numbers.inference import relabelled
from rfsym.review.numbers.judge import Judge
from rfsym.review.numbers.runs import Way
from rfsym.review.numbers.scope import Scope
from rfsym.review.report import Report

_CLEARLY_BETTER = 1.1
_MOST_FIGURES = 600


def best_judge(
    report: Report, context: Context, copied: Collection[int], worked_out: Collection[tuple[int, str]]
) -> Judge:
    figures = figures_in(report, copied)
    judge, tried = _judged(figures, context, worked_out), [_layout(figures)]
    for way in (Way.IN_ORDER, Way.BY_UNITS, Way.BARE):
        if _may_be_misread(judge) and _layout(figures := figures_in(report, copied, way)) not in tried:
            tried.append(_layout(figures))
            rival = _judged(figures, context, worked_out, infer=way is Way.BARE or not _has_headings(figures))
            judge = rival if rival.explained > judge.explained * _CLEARLY_BETTER else judge
    return judge


def _layout(figures: list[Figure]) -> list[object]:
    """What a reading makes of the report, however it numbers its tables."""
    return [(each.printed, each.readings, each.rows and each.rows[0].number) for each in figures]


def _has_headings(figures: list[Figure]) -> bool:
    return all(each.readings for each in figures if UNALIGNED in each.marks)


def _judged(
    figures: list[Figure], context: Context, worked_out: Collection[tuple[int, str]], *, infer: bool = True
) -> Judge:
    judge = Judge(Scope(figures, context), worked_out)
    if infer and (guessed := relabelled(judge.scope, judge.outcomes)):
        return max(judge, Judge(Scope(guessed, context), worked_out), key=lambda each: each.explained)
    return judge


def _may_be_misread(judge: Judge) -> bool:
    """Whether a table may have other headings than those it was given. Each further reading costs as much again."""
    figures = judge.scope.figures
    if len(figures) > _MOST_FIGURES or judge.scope.context.is_measurement:
        return False
    if any(each.figure.rows and not each.confirmed for each in judge.outcomes.values()):
        return True
    flat = [each for each in judge.outcomes.values() if UNALIGNED in each.figure.marks]
    as_headed = all(each.figure.readings and each.reading.role == each.figure.readings[0].role for each in flat)
    ends = any(each.reading.role in r.HELD_AGAINST and each.reading.role not in r.POWERS for each in flat)
    doubtful = {GUESSED} if as_headed and ends else {GUESSED, UNALIGNED}
    # A figure that is neither a result nor an input may stand under the wrong heading.
    used = {leaf.figure for each in judge.outcomes.values() if each.derivation for leaf in each.derivation.leaves()}
    idle = (each for each in figures if each.rows and each not in used and each not in judge.outcomes)
    return any(
        each.marks & doubtful or (not each.readings and each.digits > 2 and IGNORED not in each.marks) for each in idle
    )
