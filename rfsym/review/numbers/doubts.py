"""The reasons not to call a figure wrong, although its inputs seem plain and do not give it."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from rfsym.review.numbers import labels
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.context import ISSUE_6, TOPICS
from rfsym.review.numbers.derivation import Derivation, fits, is_close, span_of
from rfsym.review.numbers.evidence import Column, Trial
from rfsym.review.numbers.figures import GUESSED, IGNORED, OPERAND, SENTENCE, SPREAD, UNALIGNED, WORKED, Figure, Reading
from rfsym.review.numbers.limits import limit_doubts
from rfsym.review.numbers.outcome import Outcome
from rfsym.review.numbers.scope import NAMED_BANDS, Scope
from rfsym.review.numbers.slips import Slip
from rfsym.review.numbers.sums import SUM
from rfsym.review.numbers.unconfirmed import unconfirmed_in

_OWN_FACTOR = r"mimo|\+|\b[234] ?tx|cdd|beamf|total|gsm|gprs|edge|slot"
_ARRAYS = r"directional gain|array gain|correlated|beamform"
_NEAR_LINES = 6
_FAR_OFF = 15
_EXCUSED = "So it is not called an error."
OTHER_INPUTS = "Its own arithmetic adds up, but uses other inputs."


@dataclass(frozen=True)
class Case:
    """A figure that its inputs do not give."""

    scope: Scope
    outcomes: Mapping[Figure, Outcome]
    trial: Trial
    column: Column
    right: Derivation
    pattern: Derivation | None
    """What its sibling rows do."""
    slip: Slip | None
    worked_out: bool
    """Whether it is the right result of the arithmetic that is written out before it."""


def doubt(case: Case) -> str:
    """The first reason, or nothing if the figure is an error."""
    own = () if case.slip and case.slip.telling else (_despite_siblings if case.pattern else _alone,)
    for reasons in (_unconfirmed, _always, *own):
        if reason := next(reasons(case), ""):
            return reason
    return ""


def _unconfirmed(case: Case) -> Iterator[str]:
    for step in case.right.steps():
        if not (doubts := unconfirmed_in(step)):
            continue
        assert step.relation is not None and step.relation.formula is not None
        formula, options = step.relation.formula, step.relation.options
        # Sibling rows that follow a formula vouch for it, but not for another row of a table of limits.
        if case.pattern and formula.nature != "limit":
            continue
        # Between two confirmed rows of a table, a figure outside both is wrong however one interpolates.
        rows = [
            each.value
            for each in case.trial.derivations
            if each.relation and each.relation.way and each.inputs == step.inputs
            if (each.relation.formula, each.relation.options) == (formula, options)
        ]
        confirmed = formula.source.evidence != "unconfirmed" and "tier" not in dict(options)
        if not (confirmed and rows and not min(rows) <= case.trial.value <= max(rows)):
            yield f"That is no proof of an error, since it rests on what is not confirmed: {doubts[0]}."


def _always(case: Case) -> Iterator[str]:
    figure, role, context = case.trial.figure, case.trial.reading.role, case.scope.context
    steps = [step.relation for step in case.right.steps() if step.relation]
    if any(each.id.startswith("rss102_i5") for each in steps) and context.mentions(ISSUE_6):
        yield "The report cites RSS-102 Issue 6, whose figures are not confirmed."
    sources = [leaf.figure for leaf in case.right.leaves() if leaf.figure and leaf.role != r.DISTANCE]
    if figure.twin is None and (SPREAD in figure.marks or any(each.bound for each in sources if each.rows)):
        yield "It or one of its inputs is only a bound, or a nominal value."
    if figure.twin is None and (role == r.FREQUENCY or (role == r.AREA and not case.slip)):
        yield "It may be another quantity."
    if context.is_measurement and figure.twin is None and not _is_plain_among_measurements(case):
        yield "In a report of SAR measurements, it may well be something else."
    if UNALIGNED in figure.marks and not case.pattern and not _row_holds(case):
        yield "Its table has lost its layout, and the other figures do not bear out its headings."
    if role in (r.FIELD_LIMIT, r.H_FIELD_LIMIT) and (case.trial.reading.unit.scale < 1):
        yield "It may be a limit on emissions."
    if role in r.POWERS and figure.digits > 2 and figure.rows and _is_summary(case.scope, figure):
        yield "Its heading does not say what it is, and it stands in another table too."
    if case.right.relation is SUM and _leaves_out_rows(case):
        yield "Its column holds other figures, which were not understood."
    if role == r.POWER and any(_came_from_a_power(case, each) for each in sources):
        yield "The radiated power before it belongs to another conducted power."
    telling = bool(case.slip and case.slip.telling)
    if {UNALIGNED, GUESSED} <= figure.marks and not (telling or _is_the_odd_row(case)):
        yield "Its table has lost its layout, and what its cells hold is not certain."
    leaves = list(case.right.leaves())
    if any(each.role == r.FREQUENCY and each.key is None for each in leaves) and not telling:
        yield "The report gives no frequency for it."
    if role in r.LIMITS and not telling and _band_is_anothers(case):
        yield "The report gives no frequency for it, and the band that it names is that of another limit."
    averaged = any(each.says(labels.AVERAGED_WORDS) for each in sources)
    lower = (
        case.trial.value < case.right.value
        and not averaged
        and not any(each.role == r.DUTY and each.unit for each in leaves)
    )
    if lower and not telling and figure.says(labels.AVERAGED_WORDS) and context.mentions(r"gsm|gprs|tdd|tdma|slot"):
        yield "It may be averaged over time slots that the report does not count."
    named = [bool(context.surroundings(each)[0]) for each in (figure, *list(case.column.accepted)[:4])]
    if role in r.LIMITS and len(named) > 1 and not named[0] and all(named[1:]):
        yield "Its row may be for a rule that rfsym does not know."


def _band_is_anothers(case: Case) -> bool:
    figure, scope = case.trial.figure, case.scope
    if not any(each.role == r.FREQUENCY and not each.figure for each in case.right.leaves()):
        return False
    words = " ".join([scope.context.text_at(figure.place), *(row.words for row in figure.rows[:1])])
    return not any(labels.has(pattern, words) for pattern, _, _ in NAMED_BANDS) and any(
        each.value != figure.value and scope.role(each) == case.trial.reading.role
        for each in scope.around(figure, 20, 0)
    )


def _is_plain_among_measurements(case: Case) -> bool:
    figure, pattern = case.trial.figure, case.pattern
    if not (pattern and pattern.sure and figure.readings and GUESSED not in figure.marks):
        return False
    own = all(set(leaf.figure.rows) & set(figure.rows) for leaf in pattern.leaves() if leaf.figure)
    alike = case.column.support[pattern.key] >= 0.9 * len(case.column.trials) - 1
    return own and alike and case.column.distinct(pattern) > 2 and case.trial.reading.role == figure.readings[0].role


def _despite_siblings(case: Case) -> Iterator[str]:
    trial, column, pattern, slip = case.trial, case.column, case.pattern, case.slip
    assert pattern is not None
    if slip and slip.excusable and re.search(_OWN_FACTOR, trial.figure.rows[0].words, re.IGNORECASE):
        yield _EXCUSED
    if re.search(_OWN_FACTOR, trial.figure.rows[0].words, re.IGNORECASE):
        yield from _several_antennas(case)
    if slip and not (slip.excusable or slip.faint):
        return
    if not pattern.sure and column.support[pattern.key] < 2:
        yield "Its row may have other inputs than the row beside it."
    if (
        not pattern.binds
        and column.distinct(pattern) < 2
        and (trial.reading.role not in r.LIMITS or not trial.figure.readings)
    ):
        yield "Too few rows show how its column is worked out."
    factor = trial.value / pattern.value if pattern.value else 0
    for other in column.failing[:40]:
        same = next((each for each in other.derivations if each.key == pattern.key), None)
        if (
            same
            and other.figure.value != trial.figure.value
            and abs(other.value - factor * same.value) < 0.02 * other.value
        ):
            yield "Other rows differ by the same factor, so they may have an input that the report does not print."


def _alone(case: Case) -> Iterator[str]:
    """For a figure that no sibling row binds."""
    trial, right, scope = case.trial, case.right, case.scope
    figure, role = trial.figure, trial.reading.role
    sources = [leaf.figure for leaf in right.leaves() if leaf.figure]
    if case.worked_out and _is_a_step(case):
        yield "It may be one step of a longer calculation."
    if any(trial.is_credible(each) or (each.relation and each.relation.options) for each in trial.matches):
        yield "It fits another reading of the report, with too few digits to tell which is meant."
    if any(GUESSED in each.marks for each in (figure, *sources)):
        yield "What its column holds was worked out from the numbers, and is not certain."
    if case.slip and case.slip.excusable:
        yield _EXCUSED
    if figure.bound:
        yield "It is given only as a bound."
    if not figure.unit and not scope.context.mentions(TOPICS.get(role, "")):
        yield "It is not clear what it is meant to be."
    if right.relation is SUM and (
        trial.matches or any(each.printed == figure.printed for each in scope.around(figure, 100, 0))
    ):
        yield "It may be the sum of only some of these."
    if figure.twin is not None:
        return
    yield from limit_doubts(scope, trial, case.column, case.slip) if role in r.LIMITS else _as_value(case)
    yield from _several_antennas(case)
    if case.slip and not case.slip.faint:
        return
    far = _FAR_OFF**2 if role in r.LIMITS - {r.THRESHOLD} else _FAR_OFF
    if not case.slip and trial.value and not 1 / far < trial.value / (right.value or 1) < far:
        yield "It is so far from that, and by no known slip, that it is more likely another quantity."
    if case.worked_out:
        yield OTHER_INPUTS
    if fits(span_of(figure, trial.reading), _loosened(right)):
        yield "It fits if a whole number among its inputs is itself rounded."
    trials = case.column.trials
    near = any(is_close(other.value, each) for other in trials[:20] for each in other.binding[:3])
    if len({each.figure.value for each in trials[:20]}) > 1 and not case.column.accepted and not near:
        yield "No row of its column follows from the inputs found, so the report may use one that it does not print."
    if case.column.accepted and len(case.column.failing) > len(case.column.accepted) + 1:
        yield "Most rows of its column do not follow from the inputs found either."
    if role in (r.DENSITY, r.FIELD, r.EXCLUSION_VALUE, r.SAFE_DISTANCE, *r.POWERS) and right.relation:
        if any(_is_unknown(scope, each) and each.order < figure.order for each in scope.beside(figure)):
            yield "Its row holds a figure that was not understood, which may be an input."
        spoken_of = (
            scope.context.mentions("duty")
            if figure.rows
            else scope.context.lines_since("duty", figure.place) < math.inf
        )
        if trial.value < right.value and spoken_of and not scope.states(r.DUTY):
            yield "The report speaks of a duty cycle, whose value was not found."


def _is_a_step(case: Case) -> bool:
    """Whether a bare result, such as that of `P/d = 6/5`, goes straight into further arithmetic."""
    figure = case.trial.figure
    named = not re.search(r"[/*×·^]", figure.label) and labels.readings(figure.label, None)
    further = (OPERAND in each.marks and each.printed == figure.printed for each in case.scope.around(figure, 0, 3))
    return not (figure.unit or named) and any(further)


def _several_antennas(case: Case) -> Iterator[str]:
    figure, right = case.trial.figure, case.right
    gains = [leaf.figure for leaf in right.leaves() if leaf.figure and leaf.role == r.GAIN]
    as_field = case.trial.reading.role == r.GAIN and case.worked_out
    elsewhere = any(not set(each.rows) & set(figure.rows) for each in gains)
    if (
        elsewhere
        and case.scope.context.mentions(_ARRAYS)
        and (as_field or right.value < case.trial.value < 4.1 * right.value)
    ):
        yield "The report may use the directional gain of several antennas."


def _leaves_out_rows(case: Case) -> bool:
    figure, terms = case.trial.figure, {each.figure for each in case.right.inputs}
    if not figure.column or terms <= set(case.scope.beside(figure)):
        return False
    above = [each for each in case.scope.around(figure, 200, 0) if each.column == figure.column]
    return any(each not in terms and case.scope.role(each) not in (r.RATIO, r.TOTAL) for each in above)


def _came_from_a_power(case: Case, source: Figure) -> bool:
    outcome = case.outcomes.get(source)
    if not (outcome and outcome.derivation and outcome.reading.role in (r.EIRP, r.ERP)):
        return False
    return any(
        leaf.role == r.POWER
        or (leaf.figure and leaf.figure.order < source.order and _came_from_a_power(case, leaf.figure))
        for leaf in outcome.derivation.leaves()
    )


def _is_summary(scope: Scope, figure: Figure) -> bool:
    """A column that is only called a value holds whatever decides each row."""
    return figure.says(r"^\W*(?:value|result)") and any(
        each.printed == figure.printed and each.table != figure.table for each in scope.figures
    )


def _is_the_odd_row(case: Case) -> bool:
    """Whether it alone departs from rows that are laid out as its own."""
    column, size = case.column, len(case.scope.beside(case.trial.figure))
    alike = all(len(case.scope.beside(each)) == size for each in list(column.accepted)[:3])
    return bool(case.pattern and column.distinct(case.pattern) > 1 and len(column.failing) == 1 and alike)


def _row_holds(case: Case) -> bool:
    """Whether the headings have given some figure of the row, and have failed no other of its row or column."""
    scope, figure, column = case.scope, case.trial.figure, case.column
    others = [outcome for each in scope.beside(figure) if (outcome := case.outcomes.get(each))]
    if column.accepted and case.slip and GUESSED not in figure.marks:
        return True
    if len(column.failing) > 1 or GUESSED in figure.marks or not all(each.confirmed for each in others):
        return False
    return bool(others) or bool(case.slip and case.slip.telling and figure.digits > 3)


def _is_unknown(scope: Scope, figure: Figure) -> bool:
    return not scope.role(figure) and IGNORED not in figure.marks


def _loosened(derivation: Derivation) -> Derivation:
    if derivation.relation:
        return replace(derivation, inputs=tuple(map(_loosened, derivation.inputs)))
    figure, unit = derivation.figure, derivation.unit
    if figure and unit and derivation.role in r.RADIATION and figure.value % 10:
        return replace(derivation, span=span_of(figure, Reading(derivation.role, unit)))
    return derivation


def _as_value(case: Case) -> Iterator[str]:
    trial, right = case.trial, case.right
    figure, role = trial.figure, trial.reading.role
    loose = SENTENCE in figure.marks
    if role in (r.FIELD, r.H_FIELD) and right.relation:
        adjusted = right.inputs[0].role == role
        if (trial.reading.unit.scale < 1 and not adjusted) or figure.says("measur|probe"):
            yield "It may be a measurement."
    if (role == r.SAR and right.relation is not SUM and not figure.says("estimat|report|scal")) or (
        role == r.DENSITY and figure.says("measured")
    ):
        yield "It may be a measurement."
    vague = loose and (WORKED in figure.marks or (not figure.unit and len(figure.readings) > 4))
    named = role == r.EXCLUSION_VALUE and figure.says("exclusion (?:value|result|calculation)")
    if (vague and not named and not (case.slip and figure.digits > 2)) or (
        role in (r.RATIO, r.TOTAL) and figure.readings[0].role not in (r.RATIO, r.TOTAL)
    ):
        yield "It is not clear what it is meant to be."
    if role == r.SAFE_DISTANCE and trial.value > right.value and figure.digits < 3 and _is_round_length(trial):
        yield "It may be a distance that the report declares, and not one that it works out."
    if loose and role == r.SAFE_DISTANCE != figure.readings[0].role and trial.value > right.value and not case.slip:
        yield "It may be the distance for another rule."
    above = [figure.place.index - leaf.figure.place.index for leaf in right.leaves() if leaf.figure]
    if loose and role == r.RATIO and not any(0 <= lines <= _NEAR_LINES for lines in above):
        yield "It may be the ratio of other figures."
    if role == r.SAFE_DISTANCE and trial.reading.unit.name == "mm" and figure.digits < 3:
        yield "It may be a distance that the report declares, and not one that it works out."
    if not right.relation and any(_converts(case, each) for each in case.scope.beside(figure)):
        yield "Its row has that value in this unit already, so this may be another."
    duties = [leaf.figure.place for leaf in right.leaves() if leaf.figure and leaf.role == r.DUTY]
    averaged = figure.place in duties and figure.says(r"averaged? (?:\w+ )?power is$")
    if loose and role in r.POWERS and not (averaged or figure.says(f"{labels.EIRP_WORDS}|{labels.ERP_WORDS}")):
        yield "It may be another power."
    if loose and role == r.DENSITY and figure.digits < 3 and figure.value >= 0.2:
        yield "It may be a limit."
    if not figure.rows and not (right.relation and right.relation.heading) and _is_spoken_for(case):
        yield "Those inputs already give another figure, so this one may have others."


def _converts(case: Case, other: Figure) -> bool:
    outcome = case.outcomes.get(other)
    if not (outcome and outcome.confirmed and outcome.reading.unit is case.trial.reading.unit):
        return False
    return is_close(outcome.value, case.right)


def _is_round_length(trial: Trial) -> bool:
    return (
        trial.figure.value >= 20 * (trial.reading.unit.name == "cm")
        and not round(trial.figure.value * (1 if trial.reading.unit.name == "cm" else 100), 6) % 5
    )


def _is_spoken_for(case: Case) -> bool:
    """Whether the same inputs explain an earlier figure, which this one does not plainly repeat."""
    figure = case.trial.figure
    orders = [leaf.figure.order for leaf in case.right.leaves() if leaf.figure and leaf.figure.order < figure.order]
    between = case.scope.around(figure, min(60, figure.order - max(orders, default=0) - 1), 0)
    for at, each in enumerate(between):
        outcome = case.outcomes.get(each)
        if case.trial.reading.role in r.POWERS and case.scope.role(each) in (r.DENSITY, r.EXCLUSION_VALUE):
            return True  # the calculation had come to its end
        if outcome and outcome.confirmed and outcome.reading.role == case.trial.reading.role:
            repeats = SENTENCE in figure.marks or each.label == figure.label or figure.says("max|worst|high")
            return not repeats or any(_is_unknown(case.scope, other) and other.digits > 1 for other in between[at:])
    return False
