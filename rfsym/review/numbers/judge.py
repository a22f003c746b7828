"""Decides whether each figure is right. Only one whose binding is certain is called an error."""

import re
from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace

from rfsym.review.findings import CLOSE
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.columns import explained
from rfsym.review.numbers.context import authority_of
from rfsym.review.numbers.copies import blamed_on_source, copies, copies_of_errors
from rfsym.review.numbers.derivation import Derivation, is_close, span_of
from rfsym.review.numbers.doubts import OTHER_INPUTS, Case, doubt
from rfsym.review.numbers.evidence import LABELLED, Column, Trial
from rfsym.review.numbers.figures import (
    GUESSED,
    HEADING,
    IGNORED,
    OPERAND,
    PASSING,
    SENTENCE,
    UNALIGNED,
    WORKED,
    Figure,
    Reading,
)
from rfsym.review.numbers.limits import is_beyond_any_band
from rfsym.review.numbers.mistyping import mistyped, mistyping
from rfsym.review.numbers.outcome import Outcome, name_of, shown
from rfsym.review.numbers.scope import Scope
from rfsym.review.numbers.search import Search
from rfsym.review.numbers.slips import ADDED_TO_LINEAR, Slip, diagnose, how_far
from rfsym.review.numbers.stale import miscombined, other_column, stale_operand

_MISTYPED = re.compile("digit is mistyped|digits are swapped")
_MISCOMBINED = "its arithmetic has the right inputs, but not the right formula"


def _weight(outcome: Outcome) -> float:
    figure = outcome.figure
    if outcome.status == "agrees":
        as_labelled = outcome.reading in figure.readings[:1] and GUESSED not in figure.marks
        return min(figure.digits, 3) + as_labelled
    return 0 if outcome.status == "unchecked" else 1 + 2 * bool(_MISTYPED.search(outcome.remark))


def _stage(figure: Figure) -> float:
    if not figure.readings:
        return r.stage(r.DENSITY) + 0.5
    role = figure.readings[0].role
    return r.stage(r.SAFE_DISTANCE) if role == r.DISTANCE and figure.value % 5 and figure.digits > 1 else r.stage(role)


def _with_duty(trial: Trial, right: Derivation) -> str:
    """A report need not average over its duty cycle, so both values are given."""
    inputs = {leaf.figure for leaf in right.leaves() if leaf.figure}
    for each in trial.derivations:
        own = {leaf.figure: leaf for leaf in each.leaves() if leaf.figure}
        further = [leaf for figure, leaf in own.items() if figure not in inputs]
        if inputs <= own.keys() and [leaf.role for leaf in further] == [r.DUTY] and not is_close(right.value, each):
            return f" With the duty cycle it would be {shown(each.value, trial.reading.unit)}."
    return ""


class Judge:
    def __init__(self, scope: Scope, worked_out: Collection[tuple[int, str]] = ()) -> None:
        """`worked_out` are the line and digits of each result whose written-out arithmetic is right."""
        self.scope, self.worked_out = scope, worked_out
        self.outcomes: dict[Figure, Outcome] = {}
        self._results: dict[str, list[tuple[float, int]]] = defaultdict(list)
        groups: dict[Hashable, list[Figure]] = defaultdict(list)
        for figure in scope.figures:
            if not figure.marks & {IGNORED, HEADING} and not figure.top:
                groups[(figure.column, figure.readings) if figure.column else figure].append(figure)
        for group in sorted(groups.values(), key=lambda group: (_stage(group[0]), group[0].order)):
            self._judge(group)
        for group in groups.values():
            # Whether a flattened table's headings hold is known only when the rest of it has been judged.
            if UNALIGNED in group[0].marks and any(self._is_in_doubt(each) for each in group):
                self._judge(group)
            self._second_look(group)
        for cleared, error in list(blamed_on_source(scope, self.outcomes)):
            if cleared:
                del self.outcomes[cleared]
            self._record(error)
        for outcome in [*copies(scope, self.outcomes), *copies_of_errors(self.outcomes), *_misread(self.outcomes)]:
            self._record(outcome)

    def _record(self, outcome: Outcome) -> None:
        self.outcomes[outcome.figure] = outcome
        self.scope.settled[outcome.figure] = outcome.reading

    @property
    def explained(self) -> float:
        """How much of the report this reading of it accounts for."""
        return sum(map(_weight, self.outcomes.values()))

    def _judge(self, group: Sequence[Figure]) -> None:
        column = explained(self.scope, group)
        if column is None or not (column.accepted or group[0].readings):
            return
        if column.accepted:
            self.scope.settled.update(dict.fromkeys(group, column.trials[0].reading))
        for outcome in filter(None, (self._outcome(trial, column) for trial in column.trials)):
            self.outcomes[outcome.figure] = outcome
            if outcome.status == "error" and outcome.derivation:
                self.scope.corrections[outcome.figure] = replace(outcome.derivation, binds=True)
                self.scope.settled[outcome.figure] = outcome.reading
            if outcome.status != "unchecked":
                insort(self._results[outcome.reading.unit.dimension], (outcome.value, outcome.figure.order))

    def _outcome(self, trial: Trial, column: Column) -> Outcome | None:
        figure, reading = trial.figure, trial.reading
        match = column.accepted.get(figure)
        pattern = column.pattern(trial) if not match or column.support[match.key] == 1 < len(column.trials) else None
        if match and pattern and (slip := other_column(self.scope, trial, column, match, pattern)):
            return self._accused(trial, column, [pattern], pattern, slip)
        # A round number that only an odd reading explains does not outweigh the other rows.
        if match and (
            not pattern
            or column.support[pattern.key] < 2
            or trial.window(match) <= 0.01
            or (match.sure and not self._changes_authority(trial, match, pattern, column))
        ):
            return Outcome(figure, reading, "agrees", match)
        expected = [each for each in dict.fromkeys([pattern, *trial.binding]) if each]
        if self._is_worked_out(figure) and (right := miscombined(self.scope, trial)):
            slip = diagnose(figure, reading, right, self.scope.context) or Slip(_MISCOMBINED)
            return self._accused(trial, column, [right], None, slip)
        typed = None if OPERAND in figure.marks or not figure.readings else mistyped(trial, _chances(column))
        if typed and not (trial.matches or (expected and is_close(trial.value, expected[0]))):
            expected = [typed.meant]
        elif near := _nearly(trial, expected, pattern, self._is_worked_out(figure)):
            return near
        else:
            typed = None
        if not ((figure.rows or figure.twin is not None) and expected) and (repeated := self._repeated(trial)):
            return repeated
        if typed:
            return self._accused(trial, column, expected, pattern, Slip(typed.words, telling=True))
        if WORKED not in figure.marks and (flat := is_beyond_any_band(self.scope, trial)):
            return self._accused(trial, column, [flat], None, Slip("no band has so high a limit", telling=True))
        if figure.marks & {OPERAND, PASSING} or not (figure.readings or pattern):
            return None
        outcome = self._accused(trial, column, expected, pattern) if expected else self._unexplained(trial, column)
        if outcome.status == "error":
            return outcome
        if outcome.derivation and outcome.derivation.binds:
            # Later figures may follow from what it should be, although it is not accused.
            self.scope.corrections[figure] = replace(outcome.derivation, binds=False)
        # A round number in a sentence that nothing explains is quoted from a rule, more likely than not.
        quoted = SENTENCE in figure.marks and figure.digits < 2 and figure.step >= 0.1
        if self.scope.context.is_measurement and not (outcome.derivation and outcome.derivation.binds):
            return None
        return outcome if (reading.role in r.RESULTS and not quoted) or OTHER_INPUTS in outcome.remark else None

    def _changes_authority(self, trial: Trial, match: Derivation, pattern: Derivation, column: Column) -> bool:
        """Whether one limit in a column would be another regulator's than the rest, with nothing to say so."""
        if not (match.relation and pattern.relation and trial.reading.role in r.LIMITS):
            return False
        context = self.scope.context
        sibling = next(figure for figure, each in column.accepted.items() if each.key == pattern.key)
        alike = context.surroundings(sibling)[:2] == context.surroundings(trial.figure)[:2]
        authorities = {authority_of(each) for each in (match.relation, pattern.relation)} - {""}
        return alike and column.support[pattern.key] > 2 and len(authorities) > 1

    def _is_in_doubt(self, figure: Figure) -> bool:
        return figure in self.scope.corrections and not self.scope.corrections[figure].binds

    def _is_worked_out(self, figure: Figure) -> bool:
        return (figure.place.index, figure.printed) in self.worked_out

    def _repeated(self, trial: Trial) -> Outcome | None:
        """A figure that only repeats a result from above."""
        figure, reading = trial.figure, trial.reading
        if figure.digits < (
            3 if not figure.readings else 1 if reading.role in r.RESULTS and PASSING not in figure.marks else 2
        ):
            return None
        if figure.rows and reading.role not in r.RESULTS and figure.digits < 4:
            return None
        results = self._results[reading.unit.dimension]
        low, high = span_of(figure, reading)
        start = bisect_left(results, (low, 0))
        for value, order in results[start : start + 50]:
            source = self.outcomes[self.scope.by_order[order]]
            role, unit = source.reading
            same = role == reading.role or (figure.digits > 2 and reading.role not in (r.GAIN, r.DISTANCE))
            if (
                value > high
                or order > figure.order
                or not same
                or (figure.rows and source.figure.table == figure.table)
            ):
                continue
            if source.confirmed:
                copy = Derivation(role, value, 0, True, False, None, figure=source.figure, unit=unit)
                return Outcome(figure, reading, "agrees", copy, "It repeats a result from above.")
            if WORKED not in figure.marks:
                return Outcome(figure, reading, "unchecked", None, "It repeats a wrong figure from above.")
        return None

    def _accused(
        self,
        trial: Trial,
        column: Column,
        expected: Sequence[Derivation],
        pattern: Derivation | None,
        known: Slip | None = None,
    ) -> Outcome:
        figure, reading = trial.figure, trial.reading
        telling = figure.digits > 1 or reading.role in r.LIMITS
        slips = ((each, diagnose(figure, reading, each, self.scope.context)) for each in expected[: 3 * telling])
        right, slip = next((each for each in slips if each[1]), (expected[0], None))
        worked_out = self._is_worked_out(figure)
        if known:
            slip = replace(slip or known, telling=True) if known.telling else known
        elif not slip and worked_out and (stale := stale_operand(self.scope, trial, right)):
            slip = stale
        elif not slip and (typed := mistyping(figure, reading, right)):
            # A round figure is one digit off almost anything, so a known slip is the likelier cause.
            named = diagnose(figure, reading, right, self.scope.context) if figure.step < 1 else None
            slip = Slip(named.words if named and not named.excusable else typed.words, faint=True)
        remark = f"It is {how_far(trial.value, right.value, reading.unit)}{f': {slip.words}' if slip else ''}."
        if reason := doubt(Case(self.scope, self.outcomes, trial, column, right, pattern, slip, worked_out)):
            return Outcome(figure, reading, "unchecked", right, f"{remark} {reason}" if slip else reason)
        return Outcome(figure, reading, "error", right, remark if slip else remark + _with_duty(trial, right))

    def _unexplained(self, trial: Trial, column: Column) -> Outcome:
        figure, reading = trial.figure, trial.reading
        if len(column.trials) == 1 and (slipped := self._slipped(figure)):
            return slipped
        name = name_of(reading.role)
        if trial.matches:
            return Outcome(figure, reading, "unchecked", trial.matches[0], "It has too few digits to rule out luck.")
        if trial.derivations:
            remark = f"No figures in reach give this {name}, and it is not clear which are its inputs."
            return Outcome(figure, reading, "unchecked", None, remark)
        return Outcome(figure, reading, "unchecked", None, f"The inputs of this {name} were not found in the report.")

    def _slipped(self, figure: Figure) -> Outcome | None:
        """Four digits of a power that a peculiar slip reproduces show which inputs were meant."""
        if figure.digits < 4 or not figure.unit or GUESSED in figure.marks or figure.readings[0].role not in r.POWERS:
            return None
        for reading in figure.readings[:2]:
            for each in Search(self.scope, figure).derivations(reading)[:4]:
                slip = diagnose(figure, reading, each, self.scope.context) if each.relation else None
                if slip and slip.words == ADDED_TO_LINEAR:
                    wrong = Outcome(figure, reading, "error", each)
                    remark = f"It is {how_far(wrong.value, each.value, reading.unit)}: {slip.words}."
                    return Outcome(figure, reading, "error", each, remark)
        return None

    def _second_look(self, group: Sequence[Figure]) -> None:
        """A result that is printed before its inputs can be confirmed by them, and not accused."""
        reading = self.scope.reading(group[0])
        if not reading or OPERAND in group[0].marks or group[0].twin is not None:
            return
        converted = reading.unit.name in ("in", "ft") or (
            reading.role in (*r.POWERS, r.GAIN) and not reading.unit.decibels
        )
        if not converted and reading.role not in (r.EIRP, r.ERP):
            return
        trials: list[Trial] = []
        for figure in group:
            outcome = self.outcomes.get(figure)
            # A figure that fails its formula is not cleared by one that was converted from it.
            if not (outcome and (outcome.confirmed or (outcome.derivation and outcome.derivation.relation))):
                trials.append(Trial.of(figure, reading, self._later_sources(figure, reading, converted)))
            if len(trials) == 5 and not any(trial.matches for trial in trials):
                return
        for figure, match in Column(trials, LABELLED, True).accepted.items():
            self.outcomes[figure] = Outcome(figure, reading, "agrees", match)

    def _later_sources(self, figure: Figure, reading: Reading, converted: bool) -> list[Derivation]:
        found = Search(self.scope, figure, later=True).derivations(reading)
        found += [self.scope.as_printed(each) for each in self.scope.around(figure, 0, 1) if each.twin == figure.order]

        def admissible(each: Derivation) -> bool:
            sources = [leaf.figure for leaf in each.leaves() if leaf.figure]
            near = (
                set(s.rows) & set(figure.rows) if figure.rows else abs(s.place.index - figure.place.index) <= 3
                for s in sources
            )
            if each.relation:
                return (
                    all(near)
                    and reading.role in (r.EIRP, r.ERP)
                    and all(self.scope.role(s) not in (r.EIRP, r.ERP) for s in sources)
                )
            return (
                all(near) and converted and bool(each.unit and (each.unit.decibels or each.unit.dimension == "length"))
            )

        return list(filter(admissible, found))


def _misread(outcomes: Mapping[Figure, Outcome]) -> Iterator[Outcome]:
    """Several errors in a table that has lost its layout are more likely one error in reading it."""
    errors = [each for each in outcomes.values() if each.status == "error" and UNALIGNED in each.figure.marks]
    tables = Counter(each.figure.table for each in errors)
    for each in errors:
        if tables[each.figure.table] > 1:
            remark = "Its table has lost its layout, and other figures do not fit either: compare it with the page."
            yield replace(each, status="unchecked", remark=remark)


def _chances(column: Column) -> int:
    return 1 if column.accepted else len({each.figure.value for each in column.trials[:20]})


def _very_near(trial: Trial, most: int) -> list[Derivation]:
    """Inputs that are not sure must come nearer than others."""
    return [each for each in trial.derivations[:most] if abs(each.value - trial.value) < CLOSE / 3 * trial.value]


def _uses_operand(derivation: Derivation) -> bool:
    return any(leaf.figure and OPERAND in leaf.figure.marks for leaf in derivation.leaves())


def _nearly(
    trial: Trial, expected: Sequence[Derivation], pattern: Derivation | None, worked_out: bool
) -> Outcome | None:
    """A figure that is beyond rounding, but not by much."""
    figure, reading = trial.figure, trial.reading
    if not figure.readings and len(expected) != 1:
        return None
    likely = [each for each in trial.derivations[:12] if each.sure and (reading.role in r.RESULTS or not each.relation)]
    if not expected and figure.digits > 2 and reading.role in r.RESULTS:
        likely += _very_near(trial, 3)
    elif not expected and figure.digits > 2 and not figure.rows:
        likely += _very_near(trial, 1)
    # Among many far-fetched values, one is always close.
    dearest = min((each.cost for each in expected[:1] or likely), default=0) + (0.3 if pattern else 1)
    if worked_out and figure.digits > 2:
        likely, dearest = [each for each in trial.derivations if _uses_operand(each)] + likely, dearest + 3
    if close := [each for each in (*expected, *likely) if each.cost <= dearest and is_close(trial.value, each)]:
        nearest = min(close, key=lambda each: abs(each.value - trial.value))
        return Outcome(figure, reading, "agrees" if nearest in trial.matches else "close", nearest)
    if SENTENCE in figure.marks or (reading.unit.decibels and figure.step >= 1):
        return None
    low, high = span_of(figure, reading, 1)
    for each in expected[:3]:
        if each.sure and low < each.value < high and (figure.step < 1 or each.value > trial.value / 2):
            if each.value < trial.value and reading.role not in r.LIMITS:
                return Outcome(figure, reading, "agrees", each, "It is rounded up.")
            return Outcome(figure, reading, "unchecked", each, "It may be cut off, and has too few digits to tell.")
    return None
