"""The reasons not to call a figure wrong, although its inputs seem plain and do not give it."""

import re
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from rfsym.core.trace import Trace
from rfsym.errors import RfsymError
from rfsym.review.numbers import labels
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.context import EXCLUSION, ISSUE_6
from rfsym.review.numbers.derivation import Derivation, fits, span_of
from rfsym.review.numbers.evidence import Column, Trial
from rfsym.review.numbers.figures import GUESSED, IGNORED, SENTENCE, WORKED, Figure, Reading, counted, linear
from rfsym.review.numbers.relations import relations
from rfsym.review.numbers.slips import Slip
from rfsym.units import Quantity

if TYPE_CHECKING:
    from rfsym.review.numbers.judge import Judge

_OWN_FACTOR = r"mimo|\+|\b[234] ?tx|cdd|beamf|total|gsm|gprs|edge|slot"
_OTHER_LIMIT = "It may be a limit of another kind, such as one on output power."


def _doubts(step: Derivation) -> list[str]:
    relation = step.relation
    if not relation or not (formula := relation.formula):
        return []
    if formula.source.evidence == "unconfirmed":
        return [formula.doubt]
    if not relation.whole or formula.nature != "limit":
        return []
    try:
        return [doubt.text for doubt in traced(step).doubts]
    except RfsymError:
        return []


def traced(step: Derivation) -> Trace:
    """The exact working of a step whose inputs are those of its formula."""
    assert step.relation is not None and step.relation.formula is not None
    formula = step.relation.formula
    inputs = {
        declared.name: Quantity(Fraction(f"{counted(each.value, declared.symbol.unit):.12g}"), declared.symbol.unit)
        for declared, each in zip(formula.inputs, step.inputs, strict=True)
    }
    return formula.trace(**inputs, **dict(step.relation.options))


def is_unconfirmed(derivation: Derivation) -> bool:
    return any(map(_doubts, derivation.steps()))


def rests_on_unconfirmed(trial: Trial, right: Derivation, has_siblings: bool) -> str:
    """Sibling rows that follow a formula vouch for it, but not for another row of a table of limits."""
    for step in right.steps():
        if not (doubts := _doubts(step)):
            continue
        assert step.relation is not None and step.relation.formula is not None
        if has_siblings and step.relation.formula.nature != "limit":
            continue
        # Between two confirmed rows of a table, a figure outside both is wrong however one interpolates.
        rows = [
            each.value
            for each in trial.derivations
            if each.relation and each.relation.formula is step.relation.formula and each.relation.way
            if each.relation.options == step.relation.options and each.inputs == step.inputs
        ]
        confirmed = step.relation.formula.source.evidence != "unconfirmed" and not dict(step.relation.options).get(
            "tier"
        )
        if not (step is right and confirmed and rows and not min(rows) <= trial.value <= max(rows)):
            return f"That is no proof of an error, since it rests on what is not confirmed: {doubts[0]}."
    return ""


def doubt_about(judge: "Judge", trial: Trial, column: Column, right: Derivation, slip: Slip | None) -> str:
    """For a figure that no sibling row binds. Empty if there is no doubt."""
    figure, role, scope = trial.figure, trial.reading.role, judge.scope
    if any(map(trial.is_credible, trial.matches)) or any(
        each.relation and each.relation.options for each in trial.matches
    ):
        return "It fits another reading of the report, with too few digits to tell which is meant."
    if right.relation and right.relation.id.startswith("rss102_i5") and scope.context.mentions(ISSUE_6):
        return "The report cites RSS-102 Issue 6, whose figures are not confirmed."
    if GUESSED in figure.marks or any(leaf.figure and GUESSED in leaf.figure.marks for leaf in right.leaves()):
        return "What its column holds was worked out from the numbers, and is not certain."
    if slip and slip.excusable:
        return "So it is not called an error."
    if figure.bound:
        return "It is given only as a bound."
    if figure.twin is not None:
        return ""
    if doubt := _doubt_by_role(judge, trial, right):
        return doubt
    if slip:
        return ""
    if (figure.place.index, figure.printed) in judge.worked_out:
        return "Its own arithmetic uses other inputs."
    if any(leaf.figure and leaf.figure.step >= 1 and leaf.unit and leaf.unit.decibels for leaf in right.leaves()):
        if fits(span_of(figure, trial.reading, 0.5), _loosened(right)):
            return "It fits if a whole number of decibels among its inputs is itself rounded."
    if len({each.figure.value for each in column.trials}) > 1 and not column.accepted and not _are_close(column):
        return "No row of its column follows from the inputs found, so the report may use one that it does not print."
    if role in (r.DENSITY, r.FIELD, r.EXCLUSION_VALUE, *r.POWERS) and right.relation:
        if any(
            not scope.role(each) and IGNORED not in each.marks and each.order < figure.order
            for each in scope.beside(figure)
        ):
            return "Its row holds a figure that was not understood, which may be an input."
        if trial.value < right.value and scope.context.mentions(r"duty") and not scope.states(r.DUTY):
            return "The report speaks of a duty cycle, whose value was not found."
    return ""


def doubt_despite_siblings(trial: Trial, column: Column, pattern: Derivation, slip: Slip | None) -> str:
    figure = trial.figure
    if slip and slip.excusable and re.search(_OWN_FACTOR, figure.rows[0].words if figure.rows else "", re.IGNORECASE):
        return "So it is not called an error."
    if slip and not slip.excusable:
        return ""
    factor = trial.value / pattern.value if pattern.value else 0
    for other in column.failing[:40]:
        same = next((each for each in other.derivations if each.key == pattern.key), None)
        if same and other.figure.value != figure.value and abs(other.value - factor * same.value) < 0.02 * other.value:
            return "Other rows differ by the same factor, so they may have an input that the report does not print."
    if any(step.relation and not step.relation.accuses for step in pattern.steps()) and column.distinct(pattern) < 2:
        return "Too few rows show how its column is worked out."
    return ""


def _are_close(column: Column) -> bool:
    """Whether some row comes within a few percent, which shows that the binding is right."""
    return any(
        abs(each.value - trial.value) < 0.03 * trial.value for trial in column.trials for each in trial.binding[:3]
    )


def _loosened(derivation: Derivation) -> Derivation:
    if derivation.relation:
        return replace(derivation, inputs=tuple(map(_loosened, derivation.inputs)))
    figure, unit = derivation.figure, derivation.unit
    if figure and unit and unit.decibels and derivation.role in r.RADIATION:
        return replace(derivation, span=span_of(figure, Reading(derivation.role, unit)))
    return derivation


def _doubt_by_role(judge: "Judge", trial: Trial, right: Derivation) -> str:
    figure, role = trial.figure, trial.reading.role
    loose = SENTENCE in figure.marks
    if role == r.THRESHOLD and figure.digits < 3 and not (figure.says(r"thresh|exempt|exclu|\bp_?\s?th") and not loose):
        return _OTHER_LIMIT
    if role == r.THRESHOLD and loose and not figure.says(r"thresh|exempt|exclu|\bp_?\s?th|limit"):
        return _OTHER_LIMIT
    if role in (r.FIELD, r.FIELD_LIMIT, r.H_FIELD, r.H_FIELD_LIMIT) and right.relation:
        adjusted = right.inputs and right.inputs[0].role == role
        if (trial.reading.unit.decibels and not adjusted) or figure.says("measur|probe"):
            return "It may be a measurement, or a limit on emissions."
    if role == r.NUMERIC_THRESHOLD and not (figure.value > 1 and not loose and judge.scope.context.mentions(EXCLUSION)):
        return _OTHER_LIMIT
    if role == r.RATIO_LIMIT and figure.readings[0].role != role:
        return _OTHER_LIMIT
    if role in (r.DENSITY_LIMIT, r.FIELD_LIMIT) and loose and figure.digits < 3 and _is_flat_limit(trial):
        return "It may be quoted for another band."
    if loose and WORKED in figure.marks:
        return "It is not clear what its arithmetic is meant to give."
    if role == r.RATIO and figure.readings[0].role not in (r.RATIO, r.TOTAL):
        return "It is not clear what it is."
    if role == r.SAR and not figure.says("estimat|report|scal"):
        return "It may be a measurement."
    if (
        role == r.SAFE_DISTANCE
        and figure.digits < 3
        and trial.value > right.value
        and figure.step >= 0.1
        and figure.value % 5 == 0
    ):
        return "It may be a distance that the report declares, and not one that it works out."
    if loose and role in r.POWERS and not figure.says(f"{labels.EIRP_WORDS}|{labels.ERP_WORDS}"):
        return "It may be another power."
    if loose and role == r.DENSITY and figure.digits < 3 and figure.value >= 0.2:
        return "It may be a limit."
    regional = right.relation and right.relation.heading
    if not figure.rows and not regional and role not in r.LIMITS and _is_spoken_for(judge, figure, trial, right):
        return "Those inputs already give another figure, so this one may have others."
    return ""


def _is_flat_limit(trial: Trial) -> bool:
    """Whether some limit of its kind has this value over a whole band, for either tier."""
    low, high = span_of(trial.figure, trial.reading)
    for relation in relations()[trial.reading.role]:
        if relation.formula and relation.inputs == (r.FREQUENCY,) and relation.whole:
            unit = relation.formula.inputs[0].symbol.unit
            values = (
                relation(linear(float(point), unit) * 1.001) for point in relation.formula.breakpoints("frequency")
            )
            if any(value and low <= value <= high for value in values):
                return True
    return False


def _is_spoken_for(judge: "Judge", figure: Figure, trial: Trial, right: Derivation) -> bool:
    """Whether the same inputs explain an earlier figure, with numbers between the two that may be new inputs."""
    scope = judge.scope
    newest = max(
        (leaf.figure.order for leaf in right.leaves() if leaf.figure and leaf.figure.order < figure.order), default=0
    )
    between = [
        scope.by_order[at] for at in range(max(newest + 1, figure.order - 60), figure.order) if at in scope.by_order
    ]
    for at, each in enumerate(between):
        outcome = judge.outcomes.get(each)
        if outcome and outcome.confirmed and outcome.reading.role == trial.reading.role:
            unknown = any(
                not scope.role(other) and IGNORED not in other.marks and other.digits > 1 for other in between[at:]
            )
            return unknown or not (
                SENTENCE in figure.marks or each.label == figure.label or figure.says("max|worst|high")
            )
    return False
