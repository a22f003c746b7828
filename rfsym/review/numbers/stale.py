"""Results whose arithmetic adds up: from another column's input, from one left over, or by the wrong formula."""

import math

from rfsym.review.numbers import roles as r
from rfsym.review.numbers.derivation import Derivation, is_close
from rfsym.review.numbers.evidence import Column, Trial
from rfsym.review.numbers.figures import OPERAND, WORKED, Figure, counted, linear
from rfsym.review.numbers.outcome import name_of, shown
from rfsym.review.numbers.scope import Scope
from rfsym.review.numbers.slips import Slip
from rfsym.units import UNITS

_ADJUSTMENTS = r"tune|toleran|duty|averag|loss|mimo|chain|array|directional|antennas|reflect|dBd|\be\.?r\.?p"
_SAME = 0.01
_MOST_OPERANDS = 12
_OF_DECIBELS = (10, 20)
_OTHER_END = r"\bmin|lower|lowest|nominal|target|without|before"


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


def _operands(scope: Scope, result: Figure) -> list[Figure]:
    before = scope.around(result, _MOST_OPERANDS, 0)
    return [each for each in before if OPERAND in each.marks and each.place.index == result.place.index]


def miscombined(scope: Scope, trial: Trial) -> Derivation | None:
    """The derivation whose inputs are just the numbers in the figure's arithmetic, if that gives something else."""
    figure = trial.figure
    if WORKED not in figure.marks or trial.matches or figure.says(_OTHER_END) or not figure.readings:
        return None
    numbers = {abs(each.value) for each in _operands(scope, figure)}
    for right in trial.binding[:6] if trial.reading.role == figure.readings[0].role else ():
        leaves = [leaf for leaf in right.leaves() if leaf.figure]
        forms = [_forms(leaf) for leaf in leaves]
        further = numbers.difference(*forms, () if right.relation else _OF_DECIBELS)
        # The loss of a test cable is rightly added, and that of a feeder taken off.
        plain = leaves and all(leaf.role != r.LOSS for leaf in leaves)
        if plain and not further and all(own & numbers for own in forms) and not is_close(trial.value, right):
            return right
    return None


def _forms(leaf: Derivation) -> set[float]:
    """The numbers that stand for an input in arithmetic: as printed, and a frequency in GHz as well."""
    assert leaf.figure is not None
    in_gigahertz = [round(counted(leaf.value, UNITS["GHz"]), 9)] if leaf.role == r.FREQUENCY else []
    return {abs(leaf.figure.value), *in_gigahertz}


def stale_operand(scope: Scope, trial: Trial, right: Derivation) -> Slip | None:
    """If its arithmetic holds a number that stands nowhere else, in place of the report's only power or gain."""
    if scope.context.mentions(_ADJUSTMENTS):
        return None
    operands = _operands(scope, trial.figure)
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
