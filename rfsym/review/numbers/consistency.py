"""Notes on what a report says of its device in one place, and works with in another."""

from collections.abc import Iterator

from rfsym.review.findings import CLOSE, Note
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.context import DISH
from rfsym.review.numbers.derivation import span_of
from rfsym.review.numbers.figures import GUESSED, IGNORED, PASSING, UNALIGNED, Figure
from rfsym.review.numbers.judge import Judge
from rfsym.review.numbers.outcome import shown
from rfsym.review.numbers.scope import Scope

_NO_DECLARED_GAIN = r"limit|exceed|allow|permi|greater|more than|less than|if\b|dipole|directional|total|array"


def inconsistencies(judge: Judge) -> Iterator[Note]:
    if not (judge.scope.context.is_measurement or judge.scope.context.mentions(DISH)):
        yield from _greater_gain(judge)
        yield from _too_near(judge)


def _plain(scope: Scope, role: str) -> list[Figure]:
    doubtful = {GUESSED, IGNORED, PASSING, UNALIGNED}
    return [each for each in scope.with_role(role) if each.unit and not each.marks & doubtful]


def _greater_gain(judge: Judge) -> Iterator[Note]:
    scope = judge.scope
    used = [
        leaf
        for outcome in judge.outcomes.values()
        if outcome.derivation and outcome.derivation.relation and outcome.reading.role != r.GAIN
        for leaf in outcome.derivation.leaves()
        if leaf.role == r.GAIN and leaf.figure
    ]
    tables = {leaf.figure.table for leaf in used if leaf.figure} - {None}
    stated = [
        scope.as_printed(each)
        for each in _plain(scope, r.GAIN)
        if each.table not in tables and each.says("gain|ant") and not each.says(_NO_DECLARED_GAIN) and not each.bound
    ]
    # A loss may have been taken off the gain, and an unexplained result may rest on any gain.
    unexplained = any(
        each.status == "unchecked" and each.reading.role in r.HELD_AGAINST for each in judge.outcomes.values()
    )
    if not (used and stated) or unexplained or scope.states(r.LOSS):
        return
    greatest, taken = (max(each, key=lambda leaf: leaf.value) for each in (stated, used))
    if greatest.bounds()[0] > taken.bounds()[1] * (1 + CLOSE):
        assert greatest.figure is not None and greatest.unit is not None
        message = (
            f"A gain of {shown(greatest.value, greatest.unit)} is stated, but the greatest that went into the "
            f"results checked is {shown(taken.value, greatest.unit)}."
        )
        yield Note("greater-gain", message, greatest.figure.place)


def _too_near(judge: Judge) -> Iterator[Note]:
    scope = judge.scope
    needed = [
        each
        for each in judge.outcomes.values()
        if each.confirmed and each.reading.role == r.SAFE_DISTANCE and each.derivation and each.derivation.relation
    ]
    worked_out = {each.figure for each in needed}
    lengths = [each for role in (r.DISTANCE, r.SAFE_DISTANCE) for each in _plain(scope, role) if each not in worked_out]
    farthest = max(map(scope.as_printed, lengths), key=lambda each: each.value, default=None)
    # Where no separation is declared, the safe distance is the one that the report asks for.
    if not (needed and farthest and farthest.figure and farthest.figure.says("separat|declar")):
        return
    worst = max(needed, key=lambda each: each.value)
    if span_of(worst.figure, worst.reading)[0] > farthest.value * (1 + CLOSE):
        unit = worst.reading.unit
        message = (
            f"The safe distance of {shown(worst.value, unit)} is more than the greatest separation that the report "
            f"states, {shown(farthest.value, unit)}."
        )
        yield Note("conclusion", message, worst.figure.place)
