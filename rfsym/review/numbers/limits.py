"""When a printed limit that the rule does not give is wrong, and when it may be some other limit."""

import math
from collections.abc import Iterator

from rfsym.review.numbers import roles as r
from rfsym.review.numbers.context import EXCLUSION
from rfsym.review.numbers.derivation import Derivation, span_of
from rfsym.review.numbers.evidence import Column, Trial
from rfsym.review.numbers.figures import SENTENCE, linear
from rfsym.review.numbers.relations import FLAT_LIMIT_FROM, relations
from rfsym.review.numbers.scope import Scope
from rfsym.review.numbers.slips import OTHER_ROW, Slip

_THRESHOLD_WORDS = r"thresh|exempt|exclu|\bp_?\s?th"
_NAMED_THRESHOLD = r"(?:exemption|exclusion) (?:limit|threshold).* is$"
_OTHER_LIMIT = "It may be a limit of another kind, such as one on output power."
_LOW_BANDS = r"\d ?khz|\bhf\b|\bnfc\b|wireless (?:power|charg)"


def limit_doubts(scope: Scope, trial: Trial, column: Column, slip: Slip | None) -> Iterator[str]:
    figure, role = trial.figure, trial.reading.role
    loose = SENTENCE in figure.marks
    near = scope.beside(figure) or scope.around(figure, 12, 12)
    holds_something = any(
        r.HELD_AGAINST.get(own) == role or (role == r.DENSITY_LIMIT and own in (r.SAFE_DISTANCE, r.ALLOWED_GAIN))
        for each in near
        for own in (scope.role(each), *(reading.role for reading in each.readings[: 1 + (role != r.DENSITY_LIMIT)]))
    )
    precise = figure.digits > 1 and figure.step < 0.01 and figure.unit and figure.says("limit")
    holds_something = holds_something or bool(precise)
    if (role == r.SAR_LIMIT and _is_known_limit(trial)) or not (
        holds_something or (figure.digits > 2 and figure.unit) or column.accepted
    ):
        yield "It is not clear what it limits."
    if role != figure.readings[0].role and (figure.unit or role == r.RATIO_LIMIT):
        yield _OTHER_LIMIT
    if (
        role == r.THRESHOLD
        and not figure.says(_THRESHOLD_WORDS + "|limit" * (figure.digits > 2))
        and (loose or figure.digits < 3)
    ):
        yield _OTHER_LIMIT
    misread = slip and slip.words.startswith(OTHER_ROW) and figure.says(_NAMED_THRESHOLD)
    if role == r.THRESHOLD and loose and figure.digits < 3 and not misread:
        yield _OTHER_LIMIT
    if role == r.NUMERIC_THRESHOLD and (figure.value <= 1 or loose or not scope.context.mentions(EXCLUSION)):
        yield _OTHER_LIMIT
    if role == r.NUMERIC_THRESHOLD and figure.digits > 2:
        yield _OTHER_LIMIT
    if role in (r.DENSITY_LIMIT, r.FIELD_LIMIT) and loose and figure.digits < 3 and _is_flat_limit(trial):
        yield "It may be quoted for another band."


def _is_known_limit(trial: Trial) -> bool:
    """Whether some rule has this value as a limit or a trigger on SAR. Most of those are round."""
    low, high = span_of(trial.figure, trial.reading)
    return (
        trial.value < 2
        or trial.figure.digits < 2
        or any(low <= (each() or 0) <= high for each in relations()[trial.reading.role] if not each.inputs)
    )


def is_beyond_any_band(scope: Scope, trial: Trial) -> Derivation | None:
    """The highest limit on power density that may be meant, if the figure is a higher one that no band has."""
    figure = trial.figure
    if trial.reading.role != r.DENSITY_LIMIT or trial.reading not in figure.readings[:1] or not figure.unit:
        return None
    if any(each.sure or not each.relation or each.relation.options for each in trial.matches):
        return None
    meant = [each for each in trial.derivations if each.sure and each.relation and each.relation.whole]
    # Limits are higher only at the low frequencies where they fall with the square, and for local peaks.
    low = any(each.relation and (each.relation(each.inputs[0].value * 1.1) or 0) < each.value * 0.9 for each in meant)
    if not meant or low or not figure.says("limit") or figure.says("peak|local") or scope.context.mentions(_LOW_BANDS):
        return None
    highest = max(each.relation(FLAT_LIMIT_FROM * 10) or math.inf for each in meant if each.relation)
    return min(meant, key=lambda each: each.cost) if 1.1 * highest < trial.value < 9 * highest else None


def _is_flat_limit(trial: Trial) -> bool:
    """Whether some limit of its kind has this value at the start of a band, for either tier."""
    low, high = span_of(trial.figure, trial.reading)
    for relation in relations()[trial.reading.role]:
        if relation.formula and relation.inputs == (r.FREQUENCY,) and relation.whole:
            unit, points = relation.formula.inputs[0].symbol.unit, relation.formula.breakpoints("frequency")
            if any(low <= (relation(linear(float(point), unit) * 1.001) or 0) <= high for point in points):
                return True
    return False
