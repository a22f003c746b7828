"""Figures that are copied from one place of a report to another, and which of two that differ is to blame."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping

from rfsym.review.numbers import roles as r
from rfsym.review.numbers.derivation import Derivation, fits, is_close, magnitude, span_of
from rfsym.review.numbers.figures import HEADING, IGNORED, OPERAND, PASSING, WORKED, Figure, Reading
from rfsym.review.numbers.mistyping import MOST_LUCK, mistyping
from rfsym.review.numbers.outcome import Outcome
from rfsym.review.numbers.scope import Scope
from rfsym.review.numbers.slips import how_far

Outcomes = Mapping[Figure, Outcome]

_NEAR_LINES = 4
_MOST_SOURCES = 40


def _shape(figure: Figure) -> Hashable:
    """The same for figures of one size and precision."""
    return f"{figure.step:.0e}", len(f"{abs(figure.value) / figure.step:.0f}"), figure.value < 0


def _may_copy(figure: Figure, source: Outcome) -> bool:
    if figure.rows and figure.table == source.figure.table:
        return False
    if figure.unit and figure.unit is not source.reading.unit:
        return False
    roles = {each.role for each in figure.readings}
    if source.reading.role in r.POWERS:
        return bool(roles & set(r.POWERS))
    return not roles or source.reading.role in roles or (not figure.unit and bool(roles & r.RESULTS))


def copies(scope: Scope, outcomes: Outcomes) -> Iterator[Outcome]:
    """Figures that nothing explains, and that repeat a confirmed one either exactly or but for one digit."""
    sources: dict[Hashable, dict[float, Outcome]] = defaultdict(dict)
    for each in outcomes.values():
        if each.confirmed and each.reading.role != r.FREQUENCY and each.figure.digits > 1:
            sources[_shape(each.figure)].setdefault(each.figure.value, each)
    first = {figure.value: figure for figure in reversed(scope.figures) if OPERAND not in figure.marks}
    for figure in () if scope.context.is_measurement else scope.figures:
        own = outcomes.get(figure)
        if figure.marks & {IGNORED, HEADING, OPERAND} or figure.top or (own and own.status != "unchecked"):
            continue
        is_result = not figure.readings or scope.role(figure) in r.RESULTS
        if figure.rows and not (is_result and figure.readings):
            continue
        alike = sources.get(_shape(figure), {})
        if (same := alike.get(figure.value)) and _may_copy(figure, same):
            near = 0 <= figure.place.index - same.figure.place.index <= _NEAR_LINES
            if is_result and (figure.digits > 2 or near):
                yield Outcome(figure, same.reading, "agrees", _copy(same), "It repeats a result that is confirmed.")
        elif first[figure.value] is figure and len(alike) <= _MOST_SOURCES and not _is_excused(own):
            likely = [each for each in alike.values() if _may_copy(figure, each)]
            likely = [each for each in likely if each.reading.role == scope.role(figure)] or likely
            for source in likely:
                found = mistyping(figure, source.reading, _copy(source))
                if found and found.luck * len(likely) <= MOST_LUCK / (1 if figure.readings and is_result else 3):
                    remark = f"It is meant to repeat that figure, and {found.words}."
                    yield Outcome(figure, source.reading, "error", found.meant, remark)
                    break


def _is_excused(outcome: Outcome | None) -> bool:
    return bool(outcome and re.search("luck|repeats", outcome.remark))


def _copy(source: Outcome) -> Derivation:
    role, unit = source.reading
    return Derivation(role, source.value, 0, True, False, None, figure=source.figure, unit=unit)


def blamed_on_source(scope: Scope, outcomes: Outcomes) -> Iterator[tuple[Figure | None, Outcome]]:
    """Of a value in two units, the first is the wrong one if only it is a digit away from being right.

    So it is if the second is confirmed in another way. Yields the figure that is cleared, if any, and the error.
    """
    for figure, outcome in outcomes.items():
        if outcome.confirmed and (error := _twin_of_confirmed(scope, outcomes, outcome)):
            yield None, error
        right = outcome.derivation
        if outcome.status != "error" or not right or not right.figure or not right.unit or right.unit is figure.unit:
            continue
        source, reading, back = right.figure, Reading(right.role, right.unit), scope.as_printed(figure)
        own = outcomes.get(source)
        if (own and own.status != "unchecked") or PASSING in source.marks or _is_rough(outcome):
            continue
        found, rival = mistyping(source, reading, back), mistyping(figure, outcome.reading, right)
        if found and not (rival and rival.luck <= found.luck):
            remark = f"It is {how_far(right.value, back.value, right.unit)}: {found.words}."
            yield figure, Outcome(source, reading, "error", back, remark)


def _is_rough(outcome: Outcome) -> bool:
    """One digit of a linear value stands for too wide a range. A whole number of decibels is exact."""
    return outcome.figure.digits < 2 and not outcome.reading.unit.decibels


def _twin_of_confirmed(scope: Scope, outcomes: Outcomes, second: Outcome) -> Outcome | None:
    first = None if second.figure.twin is None else scope.by_order[second.figure.twin]
    if not first or first in outcomes or not (reading := scope.reading(first)):
        return None
    right, value = scope.as_printed(second.figure), magnitude(first, reading)
    if fits(span_of(first, reading, 1), right) or is_close(value, right):
        return None
    return Outcome(first, reading, "error", right, f"It is {how_far(value, right.value, reading.unit)}.")


def copies_of_errors(outcomes: Outcomes) -> Iterator[Outcome]:
    """A wrong result that is copied into a table is blamed where it is worked out."""
    errors = [each for each in outcomes.values() if each.status == "error"]
    worked = {(f"{each.value:.1e}", each.reading.unit.dimension) for each in errors if WORKED in each.figure.marks}
    for each in errors:
        if WORKED not in each.figure.marks and (f"{each.value:.1e}", each.reading.unit.dimension) in worked:
            remark = "It repeats a wrong figure that is worked out elsewhere."
            yield Outcome(each.figure, each.reading, "unchecked", None, remark)
