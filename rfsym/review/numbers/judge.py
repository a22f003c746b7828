"""Decides what each figure is, and whether it is right. Only a figure whose binding is certain is called an error."""

import math
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Collection, Hashable, Sequence
from dataclasses import replace

from rfsym.review.numbers import labels
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.context import TOPICS
from rfsym.review.numbers.derivation import Derivation, fits, is_close, span_of
from rfsym.review.numbers.doubts import doubt_about, doubt_despite_siblings, rests_on_unconfirmed
from rfsym.review.numbers.evidence import LABELLED, UNLABELLED, Column, Trial
from rfsym.review.numbers.figures import GUESSED, HEADING, IGNORED, OPERAND, PASSING, SENTENCE, WORKED, Figure, Reading
from rfsym.review.numbers.outcome import Outcome, name_of
from rfsym.review.numbers.scope import Scope
from rfsym.review.numbers.search import Search, Standings
from rfsym.review.numbers.slips import diagnose, how_far
from rfsym.review.numbers.sums import is_total, sums

_ANYTHING = (r.DENSITY, r.EXCLUSION_VALUE, r.POWER, r.EIRP, r.GAIN, r.ERP, r.RATIO, r.SAR)
_FOUND_IN_TABLES = (r.DENSITY_LIMIT, r.NUMERIC_THRESHOLD, r.THRESHOLD)
_SAMPLE = 12
"""How many rows of a column decide what the column is."""


def _stage(figure: Figure) -> float:
    if not figure.readings:
        return r.stage(r.DENSITY) + 0.5
    role = figure.readings[0].role
    return r.stage(r.SAFE_DISTANCE) if role == r.DISTANCE and figure.value % 5 and figure.digits > 1 else r.stage(role)


class Judge:
    def __init__(self, scope: Scope, worked_out: Collection[tuple[int, str]] = ()) -> None:
        """`worked_out` are the line and digits of each result whose written-out arithmetic is right."""
        self.scope, self.worked_out = scope, worked_out
        self.outcomes: dict[Figure, Outcome] = {}
        self._standings: Standings = {}
        self._results: dict[str, list[tuple[float, int]]] = defaultdict(list)

    def run(self) -> dict[Figure, Outcome]:
        groups: dict[Hashable, list[Figure]] = defaultdict(list)
        for figure in self.scope.figures:
            if not figure.marks & {IGNORED, HEADING} and not figure.top:
                groups[(figure.column, figure.readings) if figure.column else figure].append(figure)
        ordered = sorted(groups.values(), key=lambda group: (_stage(group[0]), group[0].order))
        for group in ordered:
            self._judge(group)
        for figure in (each for group in ordered for each in group):
            self._second_look(figure)
        self._blame_once()
        return self.outcomes

    def search(self, figure: Figure, *, later: bool = False) -> Search:
        return Search(self.scope, self._standings, figure, later=later)

    def _trial(self, search: Search, reading: Reading) -> Trial:
        found = search.derivations(reading)
        if is_total(search.target, reading):
            totals = list(sums(self.scope, self._standings, search.target, reading))
            # What holds for one source does not bind a total.
            found = sorted(
                [*totals, *(replace(each, binds=each.binds and not each.relation) for each in found)],
                key=lambda each: each.cost,
            )
        return Trial.of(search.target, reading, found)

    def _readings(self, group: Sequence[Figure]) -> tuple[Reading, ...]:
        figure = group[0]
        if figure.readings:
            return self._on_topic(figure.readings) if not figure.unit else figure.readings
        if figure.unit or (max(each.digits for each in group) < 3 and not figure.column):
            return ()
        if not figure.column and figure.step >= 1:
            return ()
        roles = (*_ANYTHING, *(_FOUND_IN_TABLES if figure.column else ()))
        found = labels.plausible(labels.usual(roles), figure.value)
        return self._on_topic([each for each in found if each.unit.name not in ("W", "%")])

    def _on_topic(self, readings: Sequence[Reading]) -> tuple[Reading, ...]:
        """A bare result or limit is of a kind that the report speaks of."""
        kept = [each for each in readings if self.scope.context.mentions(TOPICS.get(each.role, ""))]
        return tuple(kept or readings)

    def _judge(self, group: Sequence[Figure]) -> None:
        first = group[0]
        labelled = bool(first.readings)
        searches = [self.search(figure) for figure in group[:_SAMPLE]]
        columns: list[Column] = []
        for reading in self._readings(group):
            digits = max(each.digits for each in group)
            named = labelled and reading.role == first.readings[0].role
            limit = reading.role in r.LIMITS and (reading.role != r.THRESHOLD or digits > 1)
            named = named or (reading.role == r.SAFE_DISTANCE and digits > 1 and first.value % 5 != 0)
            if not (named or limit or digits > (2 if first.unit else 1)):
                continue
            vague = (
                SENTENCE in first.marks
                and digits < 2
                and first.twin is None
                and reading.role in (*r.POWERS, r.EXCLUSION_VALUE)
            )
            trusted = (
                labelled
                and OPERAND not in first.marks
                and not vague
                and (named or not first.unit or (limit and reading.role != r.THRESHOLD))
            )
            trials = [self._trial(search, reading) for search in searches]
            columns.append(Column(trials, LABELLED if labelled else UNLABELLED, trusted))
            if 2 * len(columns[-1].accepted) > len(trials):
                break
        if not columns:
            return
        column = max(columns, key=lambda each: len(each.accepted))
        if not column.accepted and not first.unit:
            column = min(columns, key=_distance_from_binding)
        elif not column.accepted and self._is_worked_distance(first):
            column = columns[-1]
        reading = column.trials[0].reading
        if len(group) > _SAMPLE and any(trial.derivations for trial in column.trials):
            rest = [self._further(figure, reading, column) for figure in group[_SAMPLE:]]
            column = Column([*column.trials, *rest], column.most_luck, column.trusts_labels)
        elif len(group) > _SAMPLE:
            column = Column([Trial(figure, reading, (), ()) for figure in group], column.most_luck, False)
        if column.accepted:
            self.scope.settled.update(dict.fromkeys(group, reading))
        if labelled or column.accepted:
            for trial in column.trials:
                self._record(self._outcome(trial, column))

    def _is_worked_distance(self, figure: Figure) -> bool:
        """Nobody declares a distance of 17.43 cm, least of all with no power density to go with it."""
        scope = self.scope
        others = scope.beside(figure) or [scope.by_order.get(figure.order + step) for step in range(1, 10)]
        if scope.role(figure) != r.DISTANCE or figure.digits < 3 or figure.step >= 1 or figure.twin is not None:
            return False
        return not any(each and scope.role(each) in (r.DENSITY, r.EXCLUSION_VALUE, r.THRESHOLD) for each in others)

    def _further(self, figure: Figure, reading: Reading, sample: Column) -> Trial:
        """A row far down a long table, which most likely does just what the first rows did."""
        search = self.search(figure)
        for model in list({each.key: each for each in sample.accepted.values()}.values())[:3]:
            if (same := search.like(model)) and fits(span_of(figure, reading), same):
                return Trial(figure, reading, [same], [same])
        return self._trial(search, reading)

    def _record(self, outcome: Outcome | None) -> None:
        if outcome:
            self.outcomes[outcome.figure] = outcome
            if outcome.status == "error" and outcome.derivation:
                self.scope.corrections[outcome.figure] = outcome.derivation
                self.scope.settled[outcome.figure] = outcome.reading
            if outcome.status != "unchecked":
                insort(self._results[outcome.reading.unit.dimension], (outcome.value, outcome.figure.order))

    def _outcome(self, trial: Trial, column: Column) -> Outcome | None:
        figure, reading = trial.figure, trial.reading
        match = column.accepted.get(figure)
        pattern = column.pattern(trial) if not match or column.support[match.key] == 1 < len(column.trials) else None
        if match and pattern and column.support[pattern.key] > 1 and not match.sure and trial.window(match) > 0.01:
            match = None
        if match:
            return Outcome(figure, reading, "agrees", match)
        expected = [each for each in dict.fromkeys([pattern, *trial.binding]) if each]
        if near := self._nearly(trial, expected or [each for each in trial.derivations[:3] if figure.digits > 2]):
            return near
        if not (figure.rows and expected) and (repeated := self._repeated(trial)):
            return repeated
        if OPERAND in figure.marks or not (figure.readings or pattern):
            return None
        if PASSING in figure.marks or reading.role == r.AREA:
            return None
        outcome = self._accused(trial, column, expected, pattern) if expected else self._unexplained(trial)
        # A round number in a sentence that nothing explains is quoted from a rule, more likely than not.
        quoted = SENTENCE in figure.marks and figure.digits < 2 and figure.step >= 0.1
        return None if quoted and outcome and outcome.status == "unchecked" else outcome

    def _nearly(self, trial: Trial, expected: Sequence[Derivation]) -> Outcome | None:
        figure, reading = trial.figure, trial.reading
        if not figure.readings and len(expected) != 1:
            return None
        others = [each for each in trial.derivations[:12] if each.sure]
        if close := [each for each in (*expected, *others) if is_close(trial.value, each)]:
            return Outcome(figure, reading, "close", min(close, key=lambda each: abs(each.value - trial.value)))
        for each in expected[:3]:
            low, high = span_of(figure, reading, 1)
            if (
                each.sure
                and SENTENCE not in figure.marks
                and (figure.step < 1 or each.value > trial.value / 2)
                and low < each.value < high
                and not (reading.unit.decibels and figure.step >= 1)
            ):
                if each.value < trial.value and reading.role not in r.LIMITS:
                    return Outcome(figure, reading, "agrees", each, "It is rounded up.")
                return Outcome(figure, reading, "unchecked", each, "It may be cut off, and has too few digits to tell.")
        return None

    def _repeated(self, trial: Trial) -> Outcome | None:
        """A figure that only repeats a result from above."""
        figure, reading = trial.figure, trial.reading
        results = self._results[reading.unit.dimension]
        low, high = span_of(figure, reading)
        start = bisect_left(results, (low, 0))
        for value, order in results[start : start + 50]:
            source = self.outcomes[self.scope.by_order[order]]
            same = source.reading.role == reading.role or (
                figure.digits > 2 and reading.role not in (r.GAIN, r.DISTANCE)
            )
            if value > high or order > figure.order or not same or (not figure.readings and figure.digits < 3):
                continue
            if figure.digits < 2 and (reading.role not in r.RESULTS or PASSING in figure.marks):
                continue
            copy = Derivation(
                source.reading.role, value, 0, True, False, None, figure=source.figure, unit=source.reading.unit
            )
            if source.confirmed:
                return Outcome(figure, reading, "agrees", copy, "It repeats a result from above.")
            if WORKED not in figure.marks:
                return Outcome(figure, reading, "unchecked", None, "It repeats a wrong figure from above.")
        return None

    def _accused(
        self, trial: Trial, column: Column, expected: Sequence[Derivation], pattern: Derivation | None
    ) -> Outcome | None:
        figure, reading = trial.figure, trial.reading
        context = self.scope.context
        slips = ((each, diagnose(figure, reading, each, context)) for each in expected[:3])
        right, slip = next((each for each in slips if each[1]), (expected[0], None))
        if slip and figure.digits < 2 and not reading.role in r.LIMITS:
            right, slip = expected[0], None
        distance = f"It is {how_far(trial.value, right.value, reading.unit)}"
        remark = f"{distance}: {slip.words}." if slip else f"{distance}."
        diagnosed = bool(slip and not slip.excusable)
        doubt = rests_on_unconfirmed(trial, right, bool(pattern))
        if not doubt and pattern is None:
            doubt = doubt_about(self, trial, column, right, slip)
        elif not doubt and pattern and not (pattern.sure or column.support[pattern.key] > 1) and not diagnosed:
            doubt = "Its row may have other inputs than the row beside it."
        if not doubt and pattern:
            doubt = doubt_despite_siblings(trial, column, pattern, slip)
        if not doubt and reading.role in r.LIMITS and self._is_foreign(figure, column):
            doubt = "Its row may be for a rule that rfsym does not know."
        if not doubt:
            return Outcome(figure, reading, "error", right, remark, diagnosed)
        if reading.role not in r.RESULTS:
            return None
        return Outcome(figure, reading, "unchecked", right, f"{remark} {doubt}" if slip else doubt)

    def _is_foreign(self, figure: Figure, column: Column) -> bool:
        """Whether the other rows each name an authority that rfsym knows, and this one does not."""
        named = [bool(self.scope.context.surroundings(each)[0]) for each in (figure, *list(column.accepted)[:4])]
        return len(named) > 1 and not named[0] and all(named[1:])

    def _unexplained(self, trial: Trial) -> Outcome | None:
        figure, reading = trial.figure, trial.reading
        if figure.digits > 3 and GUESSED not in figure.marks and (slipped := self._slipped(trial)):
            return slipped
        if reading.role not in r.RESULTS:
            return None
        name = name_of(reading.role)
        if trial.matches:
            return Outcome(figure, reading, "unchecked", trial.matches[0], "It has too few digits to rule out luck.")
        if trial.derivations:
            return Outcome(
                figure,
                reading,
                "unchecked",
                None,
                f"No figures in reach give this {name}, and it is not clear which are its inputs.",
            )
        return Outcome(figure, reading, "unchecked", None, f"The inputs of this {name} were not found in the report.")

    def _slipped(self, trial: Trial) -> Outcome | None:
        """Four digits that a slip reproduces show which inputs were meant."""
        figure = trial.figure
        for reading in figure.readings[:2] if figure.unit else ():
            for each in self.search(figure).derivations(reading)[:4]:
                slip = diagnose(figure, reading, each, self.scope.context) if each.relation else None
                if slip and "added to" in slip.words and not rests_on_unconfirmed(trial, each, False):
                    remark = f"It is {how_far(trial.value, each.value, reading.unit)}: {slip.words}."
                    return Outcome(figure, reading, "error", each, remark, True)
        return None

    def _second_look(self, figure: Figure) -> None:
        """A result that is printed before its inputs can be confirmed by them, and not accused."""
        reading, outcome = self.scope.reading(figure), self.outcomes.get(figure)
        if not reading or (outcome and outcome.confirmed):
            return
        imperial = reading.unit.name in ("in", "ft")
        if reading.role not in (*r.POWERS, r.GAIN) and not imperial:
            return
        if OPERAND in figure.marks or figure.twin is not None:
            return
        radiated = reading.role in (r.EIRP, r.ERP) and not (outcome and outcome.derivation)
        if reading.unit.decibels and not radiated:
            return

        def admissible(each: Derivation) -> bool:
            sources = [leaf.figure for leaf in each.leaves() if leaf.figure]
            near = all(set(s.rows) & set(figure.rows) or abs(s.place.index - figure.place.index) <= 3 for s in sources)
            if each.relation:
                return (
                    radiated
                    and near
                    and not any(
                        self._follows_from(source, figure) and source.says(labels.EIRP_WORDS) for source in sources
                    )
                )
            converts = imperial or (bool(each.unit and each.unit.decibels) and not reading.unit.decibels)
            # A figure that fails its formula is not cleared by one that was converted from it.
            return near and converts and not (outcome and outcome.derivation and outcome.derivation.relation)

        found = [each for each in self.search(figure, later=True).derivations(reading) if admissible(each)]
        if (following := self.scope.by_order.get(figure.order + 1)) and following.twin == figure.order:
            found += [each for each in [self.scope.as_printed(following)] if admissible(each)]
        trial = Trial.of(figure, reading, found)
        if match := Column([trial], LABELLED, True).accepted.get(figure):
            self.outcomes[figure] = Outcome(figure, reading, "agrees", match)

    def _follows_from(self, figure: Figure, source: Figure) -> bool:
        outcome = self.outcomes.get(figure)
        return bool(
            outcome and outcome.derivation and any(leaf.figure is source for leaf in outcome.derivation.leaves())
        )

    def _blame_once(self) -> None:
        """A wrong result that is copied into a table is blamed where it is worked out."""
        errors = [each for each in self.outcomes.values() if each.status == "error"]
        worked = {(f"{each.value:.1e}", each.reading.unit.dimension) for each in errors if WORKED in each.figure.marks}
        for each in errors:
            if WORKED not in each.figure.marks and (f"{each.value:.1e}", each.reading.unit.dimension) in worked:
                remark = "It repeats a wrong figure that is worked out elsewhere."
                self.outcomes[each.figure] = Outcome(each.figure, each.reading, "unchecked", None, remark)


def _distance_from_binding(column: Column) -> float:
    """Of the things that a figure with no unit may be, the one that it comes nearest to."""
    trial = column.trials[0]
    ratios = [abs(math.log(trial.value / each.value)) for each in trial.binding[:3] if each.value > 0 < trial.value]
    return min(ratios, default=math.inf)
