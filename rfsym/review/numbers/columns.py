"""What a column, or a figure on its own, turns out to be: the one of its readings that fits."""

import math
from collections.abc import Sequence
from dataclasses import replace

from rfsym.review.numbers import labels
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.context import TOPICS
from rfsym.review.numbers.derivation import fits, span_of
from rfsym.review.numbers.evidence import LABELLED, UNLABELLED, Column, Trial
from rfsym.review.numbers.figures import OPERAND, SENTENCE, Figure, Reading
from rfsym.review.numbers.mistyping import mistyped
from rfsym.review.numbers.scope import Scope
from rfsym.review.numbers.search import Search
from rfsym.review.numbers.stale import miscombined
from rfsym.review.numbers.sums import is_total, sums

_ANYTHING = (r.DENSITY, r.EXCLUSION_VALUE, r.POWER, r.EIRP, r.GAIN, r.ERP, r.RATIO, r.SAR)
_FOUND_IN_TABLES = (r.DENSITY_LIMIT, r.NUMERIC_THRESHOLD, r.THRESHOLD)
_PROBE, _SAMPLE = 3, 10
"""How many rows tell that a reading is hopeless, and how many decide between readings."""


def explained(scope: Scope, group: Sequence[Figure]) -> Column | None:
    first, digits = group[0], max(each.digits for each in group)
    searches = [Search(scope, figure) for figure in group[:_SAMPLE]]
    columns: list[Column] = []
    for reading in _readings(scope, first, digits):
        trials = [_trial(search, reading) for search in searches[:_PROBE]]
        if len(group) > _PROBE and (columns or not first.readings) and not any(trial.matches for trial in trials):
            continue
        trials += [_trial(search, reading) for search in searches[_PROBE:]]
        columns.append(Column(trials, LABELLED if first.readings else UNLABELLED, _is_trusted(first, reading, digits)))
        if 2 * len(columns[-1].accepted) > len(trials):
            break
    if not columns:
        return None
    column = max(columns, key=lambda each: len(each.accepted))
    if not column.accepted and not first.unit:
        nearest = min(columns, key=lambda each: (not mistyped(each.trials[0]), _distance_from_binding(each)))
        column = next((each for each in columns if miscombined(scope, each.trials[0])), nearest)
    elif not column.accepted and _is_worked_distance(scope, first):
        column = columns[-1]
    if len(group) <= _SAMPLE:
        return column
    reading = column.trials[0].reading
    # What the first rows show no sign of is looked for in the others only if their label promises a result.
    hopeful = column.accepted or (reading.role in r.RESULTS and any(trial.binding for trial in column.trials))
    rest = [
        _further(scope, each, reading, column) if hopeful else Trial(each, reading, (), ()) for each in group[_SAMPLE:]
    ]
    return Column([*column.trials, *rest], column.most_luck, column.trusts_labels)


def _readings(scope: Scope, figure: Figure, digits: int) -> list[Reading]:
    found = list(figure.readings)
    if not found:
        if figure.unit or scope.context.is_measurement or (not figure.column and (digits < 3 or figure.step >= 1)):
            return []
        roles = (*_ANYTHING, *(_FOUND_IN_TABLES if figure.column else ()))
        found = [
            each for each in labels.plausible(labels.usual(roles), figure.value) if each.unit.name not in ("W", "%")
        ]
    if not figure.unit:
        # A bare result or limit is of a kind that the report speaks of.
        spoken = [each for each in found if scope.context.mentions(TOPICS.get(each.role, ""))]
        found = spoken or [*found, *labels.usual([r.EXCLUSION_VALUE, r.NUMERIC_THRESHOLD])]
        found = [each for each in found if each.unit.name != "%" or each.role == found[0].role]
    least = 3 if figure.unit else 2
    return [each for each in found if digits >= least or _is_named(figure, each, digits) or _is_limit(each, digits)]


def _is_named(figure: Figure, reading: Reading, digits: int) -> bool:
    if reading.role == r.SAFE_DISTANCE and digits > 1 and figure.value % 5:
        return True
    return bool(figure.readings) and reading.role == figure.readings[0].role


def _is_limit(reading: Reading, digits: int) -> bool:
    return reading.role in r.LIMITS and (reading.role != r.THRESHOLD or digits > 1)


def _is_trusted(figure: Figure, reading: Reading, digits: int) -> bool:
    """Whether the label says enough for a match on plain inputs to need no count of luck."""
    if not figure.readings or OPERAND in figure.marks:
        return False
    if (
        SENTENCE in figure.marks
        and digits < 2
        and figure.twin is None
        and reading.role in (*r.POWERS, r.EXCLUSION_VALUE)
    ):
        return False
    return _is_named(figure, reading, digits) or not figure.unit or (reading.role in r.LIMITS - {r.THRESHOLD})


def _trial(search: Search, reading: Reading) -> Trial:
    found = search.derivations(reading)
    if is_total(search.target, reading):
        # What holds for one source does not bind a total.
        single = (replace(each, binds=each.binds and not each.relation) for each in found)
        found = sorted([*sums(search.scope, search.target, reading), *single], key=lambda each: each.cost)
    return Trial.of(search.target, reading, found)


def _further(scope: Scope, figure: Figure, reading: Reading, sample: Column) -> Trial:
    """A row far down a long table, which most likely does just what the first rows did."""
    search = Search(scope, figure)
    for model in sample.models[:3]:
        if (same := search.like(model)) and fits(span_of(figure, reading), same):
            return Trial(figure, reading, [same], [same])
    return _trial(search, reading)


def _is_worked_distance(scope: Scope, figure: Figure) -> bool:
    """Nobody declares a distance of 17.43 cm, least of all with no power density to go with it."""
    if scope.role(figure) != r.DISTANCE or figure.step >= 1 or figure.twin is not None:
        return False
    if figure.digits < 3 and not (figure.unit and figure.unit.name == "cm" and figure.value * 2 % 1):
        return False
    others = scope.beside(figure) or scope.around(figure, 0, 10)
    return not any(scope.role(each) in (r.DENSITY, r.EXCLUSION_VALUE, r.THRESHOLD) for each in others)


def _distance_from_binding(column: Column) -> float:
    """Of the things that a figure with no unit may be, the one that it comes nearest to."""
    trial = column.trials[0]
    ratios = [abs(math.log(trial.value / each.value)) for each in trial.binding[:3] if each.value > 0 < trial.value]
    # A limit is seldom called only a result.
    unlikely = (
        trial.reading.role in r.LIMITS
        and trial.figure.readings[:1] != ()
        and trial.figure.readings[0].role not in r.LIMITS
    )
    return min(ratios, default=math.inf) + 2 * (unlikely and trial.figure.value % 1 > 0)
