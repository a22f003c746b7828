"""Printed arithmetic is one more binding: it confirms a figure unless the report's own inputs convict it."""

from rfsym.review.extract.arithmetic import Worked
from rfsym.review.extract.expressions.values import Outcome
from rfsym.review.extract.figures import Figure, Form
from rfsym.review.findings import CLOSE
from rfsym.review.judge.decisions import Decision, Doubt, Evidence, Slip, withdraw
from rfsym.review.judge.fit import CONSTANTS
from rfsym.review.judge.slips import mistyping
from rfsym.review.lexicon import roles as r

_NEAR = 15  # lines
_CLOSE_IN_DB = 0.13


def by_arithmetic(decision: Decision) -> Decision:
    """`decision` is what the figure's other bindings come to, none of which confirms it."""
    figure, worked = decision.figure, decision.figure.worked
    assert worked
    if worked.misuse:
        right, words = worked.misuse
        misused = Decision(figure, "error", decision.proposal, right, True, (Evidence.SLIP,), slip=Slip(words))
        if not worked.intact:
            withdraw(misused, Doubt.DAMAGED)
        return misused
    exact, near = _fitting(figure, worked)
    if exact or near:
        rivals = (decision.proposal,) if decision.proposal else ()
        confirmed = Decision(
            figure, "agrees" if exact else "close", None, (exact or near)[0].value, True, rivals=rivals
        )
        return _with_other_inputs(decision, worked) or confirmed
    if decision.status == "error":
        decision.evidence += (Evidence.ARITHMETIC,) * worked.intact
        return decision
    right = worked.readings[0].value
    slip = mistyping(figure, [right])
    if worked.intact or (slip and slip.is_telling):
        return Decision(figure, "error", None, right, True, (Evidence.ARITHMETIC,), slip=slip)
    return Decision(figure, "unchecked", None, right, True, doubts=(Doubt.DAMAGED,), query=True)


def _fitting(figure: Figure, worked: Worked) -> tuple[list[Outcome], list[Outcome]]:
    """The readings of the arithmetic that give the printed digits, and those that come close."""
    value, step = figure.number.value, figure.number.step
    exact = [
        outcome
        for outcome in worked.readings
        if outcome.low - abs(outcome.low) * CONSTANTS - step / 2
        <= value
        <= outcome.high + abs(outcome.high) * CONSTANTS + step / 2
    ]
    is_level = worked.unit and worked.unit.decibels
    near = [
        outcome
        for outcome in worked.readings
        if abs(value - outcome.value) <= (_CLOSE_IN_DB if is_level else max(CLOSE * abs(outcome.value), 0.999 * step))
    ]
    return exact, near


def _with_other_inputs(decision: Decision, worked: Worked) -> Decision | None:
    """Arithmetic that adds up may still put in other values than the report states."""
    inputs = decision.proposal.binding.figures if decision.proposal else ()
    is_near = all(abs(given.place.index - decision.figure.place.index) <= _NEAR for given in inputs)
    if decision.status != "error" and not (decision.query and decision.doubts == (Doubt.HIDDEN_FACTOR,)):
        return None
    if not (is_near or decision.followers or worked.addends):
        return None
    if decision.figure.role in r.POWERS and (
        (len(worked.operands) > len(inputs) and not decision.has_telling_slip)
        or any(given.form is Form.SENTENCE for given in inputs[1:])
    ):
        return None  # it has a factor of its own, or one that we took from a sentence in another sense
    if decision.figure.role == r.DENSITY and decision.proposal and not decision.proposal.binding.steps:
        return None
    is_shown = (
        Evidence.SIBLINGS in decision.evidence
        or (decision.slip and not decision.slip.is_typo)
        or (worked.formula and not worked.addends)
    )
    if decision.status != "error" or not is_shown or {Doubt.OTHER_INPUTS, Doubt.MEANING} & {*decision.doubts}:
        withdraw(decision, Doubt.OTHER_INPUTS)
    return decision
