"""Results that are worked out rightly from the wrong input: another column's, or one left over from another report."""

import math

from rfsym.review.numbers import roles as r
from rfsym.review.numbers.derivation import Derivation, is_close
from rfsym.review.numbers.evidence import Column, Trial
from rfsym.review.numbers.figures import OPERAND, Figure, linear
from rfsym.review.numbers.outcome import name_of, shown
from rfsym.review.numbers.scope import Scope
from rfsym.review.numbers.slips import Slip

_ADJUSTMENTS = r"tune|toleran|duty|averag|loss|mimo|chain|array|directional|antennas|reflect|dBd|\be\.?r\.?p"
_SAME = 0.01
_MOST_OPERANDS = 12


def other_column(scope: Scope, trial: Trial, column: Column, match: Derivation, pattern: Derivation) -> Slip | None:
    """If one row alone takes a lower power than the others do, such as the target for the tune-up maximum."""
    if column.support[pattern.key] < max(2, len(column.trials) - 1) or column.distinct(pattern) < 2:
        return None
    if not (match.relation and pattern.sure) or trial.value > pattern.value or is_close(trial.value, pattern):
        return None
    used, usual = ({leaf.figure for leaf in each.leaves() if leaf.figure} for each in (match, pattern))
    if len(used - usual) != 1 or not usual - used or not (used | usual).isdisjoint(scope.corrections):
        return None
    (taken,) = used - usual
    if scope.role(taken) != r.POWER or not used ^ usual <= set(scope.beside(trial.figure)):
        return None
    return Slip(f"it follows from the power {taken.printed}, where the other rows use another column")


def stale_operand(scope: Scope, trial: Trial, right: Derivation) -> Slip | None:
    """If its arithmetic holds a number that stands nowhere else, in place of the report's only power or gain."""
    if scope.context.mentions(_ADJUSTMENTS):
        return None
    before = scope.around(trial.figure, _MOST_OPERANDS, 0)
    operands = [each for each in before if OPERAND in each.marks and each.place.index == trial.figure.place.index]
    for leaf in right.leaves():
        if not (leaf.unit and leaf.role in (r.POWER, r.EIRP, r.GAIN) and scope.states(leaf.role) == 1):
            continue
        values = {each: linear(each.value, leaf.unit) for each in operands}
        if any(is_close(value, leaf) for value in values.values()):
            continue
        for operand, value in values.items():
            fits = math.isclose(right.given({leaf: value}) or 0, trial.value, rel_tol=_SAME)
            if fits and operand.digits > 1 and not _stands_elsewhere(scope, operand, value):
                stated = shown(leaf.value, leaf.unit)
                return Slip(f"its arithmetic has {operand.printed} for the {name_of(leaf.role)}, which is {stated}")
    return None


def _stands_elsewhere(scope: Scope, operand: Figure, value: float) -> bool:
    return any(
        each.value == operand.value or (each.unit and math.isclose(linear(each.value, each.unit), value, rel_tol=_SAME))
        for each in scope.figures
        if OPERAND not in each.marks
    )
