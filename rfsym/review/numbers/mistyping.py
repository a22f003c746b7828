"""A figure that is right but for one digit. The digits that are right show which value was meant."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from rfsym.review.numbers import roles as r
from rfsym.review.numbers.derivation import SLACK, Derivation
from rfsym.review.numbers.evidence import Trial
from rfsym.review.numbers.figures import Figure, Reading, counted

MOST_LUCK = 0.025
# How often two values that have nothing to do with each other share their size, and their first digit too.
_SAME_SIZE, _SAME_START = 0.7, 0.4
_NEAR_LINES = 10
_UNPRINTED_DECIBELS = 15
"""A gain, a tolerance or a second antenna moves a level by whole decibels, and leaves its other digits alone."""


@dataclass(frozen=True)
class Mistyping:
    meant: Derivation
    words: str
    luck: float
    """The chance that a value which was not meant would come as near."""


def _variants(figure: Figure) -> Iterator[tuple[float, int, str]]:
    """What may have been meant, in steps of the last digit; how many digits bear that out; and the slip."""
    digits = f"{abs(figure.value) / figure.step:.0f}"
    telling = len(digits.rstrip("0"))
    for at, digit in enumerate(digits[:-1]):
        for other in "0123456789"[not at :].replace(digit, ""):
            yield float(f"{digits[:at]}{other}{digits[at + 1 :]}"), telling - at - 1, "one digit is mistyped"
        if digit != digits[at + 1] and (at or digits[1] != "0"):
            swapped = f"{digits[:at]}{digits[at + 1]}{digit}{digits[at + 2 :]}"
            yield float(swapped), telling - at - 1, "two digits are swapped"


def mistyping(figure: Figure, reading: Reading, meant: Derivation) -> Mistyping | None:
    if meant.value <= 0 or not figure.value or re.search(r"\d{16}", figure.printed):
        return None
    unit, sign = reading.unit, -1 if figure.value < 0 and reading.unit.decibels else 1
    value = sign * counted(meant.value, unit) / figure.step
    if not 0.1 < value * figure.step / abs(figure.value) < 10:
        return None
    least, most = meant.bounds()
    low, high = sorted(sign * counted(each, unit) / figure.step for each in (least * (1 - SLACK), most * (1 + SLACK)))
    fitting = [each for each in _variants(figure) if low - 0.5 <= each[0] <= high + 0.5]
    if not fitting:
        return None
    steps, telling, words = min(fitting, key=lambda each: abs(each[0] - value))
    luck = (_SAME_SIZE if telling == figure.digits - 1 else _SAME_START) / 10 ** max(telling, 0)
    if abs(steps - value) > 0.5:
        luck *= 1 + high - low
    if abs(steps - value) > 1.5 and luck > 4 * MOST_LUCK:
        return None
    if unit.decibels and abs(steps * figure.step - abs(figure.value)) < _UNPRINTED_DECIBELS:
        luck = 1
    return Mistyping(meant, words, min(luck, 1))


def mistyped(trial: Trial, chances: int = 1) -> Mistyping | None:
    """The derivation that the figure was meant to be, beyond luck. `chances` is how many others fail with it."""
    if trial.figure.digits < 3 or trial.reading.role == r.FREQUENCY:
        return None
    for each in trial.derivations[:12]:
        found = mistyping(trial.figure, trial.reading, each)
        if found and found.luck * (1 if each.binds else trial.rivals(each)) * chances <= _most_luck(trial, each):
            return found
    return None


def _most_luck(trial: Trial, meant: Derivation) -> float:
    """Most powers are given and not worked out, and each of those is one more chance of a match with any other."""
    figure = trial.figure
    sources = [leaf.figure for leaf in meant.leaves() if leaf.figure]
    near = all(
        set(each.rows) & set(figure.rows)
        or (not each.rows and abs(each.place.index - figure.place.index) <= _NEAR_LINES)
        for each in sources
    )
    return MOST_LUCK if near or trial.reading.role in (*r.RESULTS, r.GAIN) else MOST_LUCK / 10
