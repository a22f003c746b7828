"""Makes one mistake on a finished sheet, carries it downstream, and says what each printed figure then is.

A label rests on what the report prints and on nothing else: a figure is held against the range that its nearest printed
inputs allow, given their rounding.
"""

import math
from dataclasses import dataclass, field
from itertools import product

from tests.generator.figures import Figure, Verdict, is_decibel

CLEARLY_WRONG = 1.08
"""How far an error is outside all that rounding allows, as a factor."""
CLEARLY_OVER = 1.15
"""How far a figure beside a false pass is over its limit."""
FALSE_PASS = "pass over the limit"
_TRIES = 25
_WHOLE_COLUMN = 0.15
"""The chance that a slip in a formula is filled down its column."""
_ONLY_WHERE_PRINTED = {"duty left out", "loss left out", "tolerance left out", "not converted", "lower taken as higher"}
"""Inside a step that is not printed, these could be a choice of the author's."""
_FAVOURED = {
    "term left out": 8,
    "wrong worst row": 6,
    "lower taken as higher": 6,
    "greater gain allowed": 6,
    "frequency of another band": 8,
    "other kind of array": 5,
    "not scaled": 3,
}
"""The weights of slips that few figures offer, against 1 for the others."""
_NAMED_SHARE = 0.65
_TABLE_CELL_WEIGHT, _COPY_WEIGHT = 0.03, 0.3
"""How likely these are to be mistyped, against 1 for a result."""


@dataclass(frozen=True)
class Slip:
    name: str
    rules: dict
    """What each figure is worked out by in place of its rule."""
    is_carried: bool = True
    """False for a slip of typing: the spreadsheet behind the report stays right."""


@dataclass
class Outcome:
    slip: str = ""
    labels: dict = field(default_factory=dict)
    """For each printed figure: `ok`, `error`, `carried`, or `given` for inputs and what cannot be recomputed."""
    right: dict = field(default_factory=dict)
    """What each figure is without the slip."""
    changes_verdict: bool = False


class Marker:
    def __init__(self, sheet):
        self.sheet, self.rng = sheet, sheet.rng
        self.printed = dict.fromkeys(figure for figure in sheet.printings.values() if isinstance(figure, Figure))
        self.inputs = {figure: figure.value for figure in sheet.figures if not figure.rule}
        self._evaluate(Slip("", {}))
        self.right = {figure: figure.value for figure in sheet.figures}
        self.right_digits = {figure: self._rounded(figure)[0] for figure in self.printed}
        self.right_passes = self._passes()
        self.checkable = [figure for figure in self.printed if figure.rule and self._range(figure)]

    def without_slip(self):
        self._evaluate(Slip("", {}))
        return Outcome("", self._labels(), self.right)

    def with_slip(self):
        """The sheet with a clear error in it if one can be found. None if the planned slip gives no clear error."""
        if self.sheet.planned_slip:
            figure, name = self.sheet.planned_slip
            return self._tried(Slip(name, {figure: figure.slips[name]}))
        for _ in range(_TRIES):
            slip = self._named_slip() if self.rng.random() < _NAMED_SHARE else self._typing_slip()
            if slip and (outcome := self._tried(slip)):
                return outcome
        return self.without_slip()

    def with_false_pass(self):
        """The sheet with "pass" beside its failures, or None unless it has some and all of them are clear."""
        verdicts = [verdict for verdict in self.sheet.printings.values() if isinstance(verdict, Verdict)]
        failures = [comparison for comparison in self.sheet.comparisons if comparison.share > 1]
        judged = [comparison for verdict in verdicts for comparison in verdict.comparisons]
        are_clear = all(
            failure.share > CLEARLY_OVER
            and failure in judged
            and {failure.figure, failure.limit} & {*self.sheet.figures} <= self.printed.keys()
            for failure in failures
        )
        return Outcome(FALSE_PASS, self._labels(), self.right, True) if failures and are_clear else None

    def _tried(self, slip):
        try:
            self._evaluate(slip)
            labels = self._labels()
        except (ValueError, ZeroDivisionError, OverflowError):  # a slip can lead to the logarithm of nothing
            return None
        passes = self._passes()
        # An author who comes to a failure looks again.
        is_noticed = any(right and not now for right, now in zip(self.right_passes, passes, strict=True))
        if is_noticed or "error" not in labels.values():
            return None
        return Outcome(slip.name, labels, self.right, passes != self.right_passes)

    def _named_slip(self):
        offers = {}
        for figure in self.sheet.figures:
            for name in figure.slips:
                if figure in self.printed or (figure.rule and name not in _ONLY_WHERE_PRINTED):
                    offers.setdefault(name, []).append(figure)
        if not offers:
            return None
        weights = [_FAVOURED.get(name, 1) for name in offers]
        (name,) = self.rng.choices(list(offers), weights)
        first = self.rng.choice(offers[name])
        targets = [first]
        if first.rule and not first.is_copy and self.rng.random() < _WHOLE_COLUMN:
            targets = [figure for figure in offers[name] if _column(figure) == _column(first)]
        return Slip(name, {figure: figure.slips[name] for figure in targets})

    def _typing_slip(self):
        if not self.checkable:
            return None
        weights = [
            _TABLE_CELL_WEIGHT if figure.what == "table cell" else _COPY_WEIGHT if figure.is_copy else 1
            for figure in self.checkable
        ]
        (figure,) = self.rng.choices(self.checkable, weights)
        right, rng = self.right[figure], self.rng
        siblings = [other for other in self.checkable if other is not figure and _column(other) == _column(figure)]
        values = {"digits swapped": _swapped(self.right_digits[figure])}
        if is_decibel(figure.unit):
            values["left from an earlier version"] = right + rng.choice((-3, -2, -1, 1, 2, 3))
        else:
            values["left from an earlier version"] = right * rng.uniform(1.15, 2.2) ** rng.choice((-1, 1))
            values["decimal point"] = right * rng.choice((0.1, 0.1, 10))
        if siblings and figure.what != "table cell":
            values["copied from another row"] = self.right[rng.choice(siblings)]
        name = rng.choice(list(values))
        return Slip(name, {figure: lambda *_: values[name]}, is_carried=rng.random() < 0.65)

    def _evaluate(self, slip):
        used = {}
        for figure in self.sheet.figures:
            operands = [used[parent] for parent in figure.parents]
            figure.value = figure.rule(*operands) if figure.rule else self.inputs[figure]
            used[figure] = self._as_used(figure)
            if figure in slip.rules:
                figure.value = slip.rules[figure](*operands)
                if figure.value <= 0 and not is_decibel(figure.unit):
                    raise ValueError("nobody prints that")
                if slip.is_carried:
                    used[figure] = self._as_used(figure)

    def _as_used(self, figure):
        is_rounded = self.sheet.style.carries_rounded and figure.rule and figure in self.printed
        return float(self._rounded(figure)[0]) if is_rounded else figure.value

    def _rounded(self, figure):
        return figure.rounded(self.sheet.style)

    def _passes(self):
        return [comparison.share <= 1 for comparison in self.sheet.comparisons]

    def _range(self, figure):
        """The least and the greatest that the figure can rightly be, or None if the report does not say enough."""
        if not figure.rule:
            return self.inputs[figure], self.inputs[figure]
        ranges = [self._range_as_operand(parent) for parent in figure.parents]
        if None in ranges:
            return None
        values = [figure.rule(*corner) for corner in product(*({*ends} for ends in ranges))]
        return min(values), max(values)

    def _range_as_operand(self, figure):
        if not figure.rule:
            return (figure.value, figure.value) if figure in self.printed or figure.is_implied else None
        if figure not in self.printed:
            return self._range(figure)
        digits, half = self._rounded(figure)
        return float(digits) - half, float(digits) + half

    def _labels(self):
        return {figure: self._label(figure) for figure in self.printed}

    def _label(self, figure):
        digits, half = self._rounded(figure)
        is_changed, allowed = digits != self.right_digits[figure], self._range(figure)
        if not allowed:
            return "carried" if is_changed else "given"
        half = half if figure.rule else 0
        low, high = float(digits) - half, float(digits) + half
        gap = max(_excess(low, allowed[1], figure.unit), _excess(allowed[0], high, figure.unit))
        if is_changed:
            right = self.right[figure]
            moved = max(_excess(low, right, figure.unit), _excess(right, high, figure.unit))
            return "error" if min(gap, moved) > CLEARLY_WRONG and not _is_variant(figure, low, high) else "carried"
        if gap > 1 + 1e-9:  # right, but not by a mistyped input
            return "carried"
        return "ok" if figure.rule and not figure.is_copy else "given"


def _is_variant(figure, low, high):
    values = [variant(*(parent.value for parent in figure.parents)) for variant in figure.variants]
    values += [figure.rule(*(parent.value for parent in figure.parents))] if values else []
    return bool(values) and low <= max(values) * CLEARLY_WRONG and min(values) <= high * CLEARLY_WRONG


def _excess(value, bound, unit):
    """The factor by which the value is over the bound."""
    if is_decibel(unit):
        return 10 ** ((value - bound) / 10)
    return value / bound if bound > 0 else math.inf


def _column(figure):
    return figure.what, figure.unit, figure.qualifier, figure.is_copy


def _swapped(digits):
    """The number with its first two significant digits exchanged."""
    characters = list(digits)
    places = [place for place, character in enumerate(digits.partition("E")[0]) if character.isdigit()]
    while places and characters[places[0]] == "0":
        del places[0]
    if len(places) > 1:
        first, second = places[:2]
        characters[first], characters[second] = characters[second], characters[first]
    return float("".join(characters))
