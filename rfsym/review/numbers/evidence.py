"""How much a match proves: the rows of a column that share it, and the chance that it is luck."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from rfsym.review.numbers.derivation import SLACK, Derivation, fits, magnitude, span_of, width
from rfsym.review.numbers.figures import Figure, Reading

LABELLED, UNLABELLED = 0.12, 0.012
"""The greatest chance of luck at which a match confirms a figure whose role is, or is not, known."""
_FAR_FETCHED = 0.01
_CREDIBLE = 1.25
"""How much more than the plain explanation another may cost, and still be as likely."""


@dataclass(frozen=True)
class Trial:
    """One figure, read in one way, against all its derivations."""

    figure: Figure
    reading: Reading
    derivations: Sequence[Derivation]
    matches: Sequence[Derivation]

    @classmethod
    def of(cls, figure: Figure, reading: Reading, derivations: Sequence[Derivation]) -> "Trial":
        span = span_of(figure, reading)
        return cls(figure, reading, derivations, [each for each in derivations if fits(span, each)])

    @property
    def value(self) -> float:
        return magnitude(self.figure, self.reading)

    @property
    def binding(self) -> list[Derivation]:
        return [each for each in self.derivations if each.binds]

    def is_credible(self, match: Derivation) -> bool:
        binding = next((each for each in self.derivations if each.binds), None)
        return binding is None or match.cost <= binding.cost + _CREDIBLE

    def window(self, match: Derivation) -> float:
        """The chance that some one value would match. Trailing zeros prove nothing, as round numbers are everywhere."""
        figure = self.figure
        units = abs(figure.value) / figure.step
        zeros = len(digits := f"{units:.0f}") - len(digits.rstrip("0")) if units >= 1 else 0
        steps = 0.5 * 10 ** min(zeros, 1 if figure.digits > 1 else 6)
        return min(1.0, width(span_of(figure, self.reading, steps)) + width(match.bounds()) / 2 + SLACK)

    def rivals(self, match: Derivation) -> int:
        """How many different values were as likely as the match."""
        values = [each.value for each in self.derivations if each.cost <= match.cost + 0.25 and each.value > 0]
        return max(1, len({round(math.log(value) * 100) for value in values}))


def _cluster(trial: Trial) -> int:
    """Values that are nearly the same are one piece of evidence."""
    return round(math.log(trial.value) * 30) if trial.value > 0 else 0


class Column:
    """The trials of the figures under one heading, or of a single figure."""

    def __init__(self, trials: Sequence[Trial], most_luck: float, trusts_labels: bool) -> None:
        self.trials, self.most_luck, self.trusts_labels = trials, most_luck, trusts_labels
        self._values = set(map(_cluster, trials))
        self.support: Counter[Hashable] = Counter()
        self._windows: dict[Hashable, dict[int, float]] = defaultdict(dict)
        for trial in trials:
            for key, match in {match.key: match for match in trial.matches}.items():
                self.support[key] += 1
                if len(self._windows[key]) < 6:
                    self._windows[key].setdefault(_cluster(trial), trial.window(match))
        self.accepted = {trial.figure: found for trial in trials if (found := self._accepted(trial))}
        self._used = Counter(match.key for match in self.accepted.values())
        self.models = list({each.key: each for each in self.accepted.values()}.values())
        self.failing = [trial for trial in trials if trial.figure not in self.accepted]

    def distinct(self, match: Derivation) -> int:
        """How many different values the rows that share a match have."""
        return len(self._windows[match.key])

    def luck(self, trial: Trial, match: Derivation) -> float:
        windows, values = self._windows[match.key], len(self._values)
        # Each row that does not match was another chance.
        chances = math.comb(values, len(windows)) if 2 * self.support[match.key] <= len(self.trials) else 1
        return trial.rivals(match) * chances * math.prod(windows.values())

    def _proves(self, trial: Trial, match: Derivation) -> bool:
        if match.sure and self.trusts_labels:
            return True
        # Against inputs that are plainly meant, a far-fetched explanation needs many more digits.
        return self.luck(trial, match) <= (
            self.most_luck if trial.is_credible(match) else min(self.most_luck, _FAR_FETCHED)
        )

    def _accepted(self, trial: Trial) -> Derivation | None:
        for match in sorted(trial.matches, key=lambda each: (-self.support[each.key], not each.sure, each.cost))[:6]:
            if self._proves(trial, match):
                return match
        return None

    def pattern(self, trial: Trial) -> Derivation | None:
        """What the figure would be if it were worked out like most of its siblings."""
        used = self._used
        known = [each for each in trial.derivations if used[each.key] > (each in trial.matches)]
        best = max(known, key=lambda each: (used[each.key], -each.cost), default=None)
        if best is None:
            return None
        enough = best.binds or used[best.key] >= max(2, len(self.trials) / 4) or len(self.trials) == 2
        return best if enough and 2 * len(self.accepted) >= len(self.trials) - 1 else None
