"""What the columns of a table hold, worked out from its numbers, where its headings are lost or out of place."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise, permutations, product

from rfsym.review.numbers import roles as r
from rfsym.review.numbers.derivation import Derivation, fits, input_span, magnitude, span_of, width
from rfsym.review.numbers.figures import GUESSED, HEADING, IGNORED, OPERAND, SPREAD, Figure, Reading
from rfsym.review.numbers.outcome import Outcome
from rfsym.review.numbers.relations import UNROUNDED, Relation, relations
from rfsym.review.numbers.roles import Role
from rfsym.review.numbers.scope import Scope
from rfsym.review.numbers.sizes import SIZES, is_usual
from rfsym.rules import fcc, kdb447498, physics
from rfsym.units import UNITS

Cells = Mapping[Hashable, Figure]
"""One row, by column."""

_MOST_COLUMNS, _ROWS_TRIED, _SEEDS = 24, 8, 2
_MOST_LUCK = 0.02
_SPREAD = 8
"""Over how many factors of e the values of a wrong guess scatter."""
_FINAL = (r.DENSITY, r.EXCLUSION_VALUE, r.FIELD, r.THRESHOLD, r.SAFE_DISTANCE, r.SAR)


@cache
def _anchors() -> tuple[Relation, ...]:
    """The relations on which most tables turn, the last step of a calculation first."""
    formulas = (
        *(physics.power_density, physics.power_density_from_eirp, kdb447498.exclusion_value, physics.e_field),
        *(fcc.sar_exemption_threshold, physics.tune_up_power),
    )
    every = [each for found in relations().values() for each in found if not each.options and not each.heading]
    chosen = [
        each
        for formula in formulas
        for each in every
        if each.formula is formula and (each.inputs[0] == r.POWER if each.way == UNROUNDED else each.whole)
        if each.way or formula is not kdb447498.exclusion_value
    ]
    eirp = next(each for each in every if each.formula is physics.eirp)
    return (
        *chosen,
        replace(eirp, inputs=eirp.inputs[:2], make=lambda: lambda power, gain: eirp.function(power, gain, 1)),
    )


def _possible(figure: Figure, role: Role) -> list[Reading]:
    if figure.top and role != r.FREQUENCY:
        return []
    if role in (r.DISTANCE, r.TOLERANCE) and figure.digits > 2:
        return []
    if SPREAD in figure.marks or figure.label == r.TOLERANCE:
        return [each for each in figure.readings[:1] if each.role == role]
    return [Reading(role, UNITS[name]) for name, (low, high) in SIZES[role].items() if low <= figure.value <= high]


def _leaf(figure: Figure, reading: Reading, column: Hashable) -> Derivation:
    span = input_span(figure, reading)
    return Derivation(
        reading.role, magnitude(figure, reading), 0, False, False, column, None, (), figure, reading.unit, span
    )


@dataclass
class _Table:
    rows: Sequence[Cells]
    scope: Scope
    known: dict[Hashable, Reading]

    def pairs(self) -> Iterator[tuple[Hashable, Hashable]]:
        """Columns of which the first is the second in decibels."""
        level, plain = Reading(r.POWER, UNITS["dBm"]), Reading(r.POWER, UNITS["mW"])
        for first, second in permutations(self.rows[0], 2):
            rows = [row for row in self.rows if first in row and second in row]
            windows = []
            for row in (each for each in rows if abs(each[first].value) < 70 and each[second].value > 0):
                leaf = _leaf(row[first], level, first)
                if fits(span := span_of(row[second], plain), leaf):
                    windows.append((row[second].value, width(span) + width(leaf.bounds())))
            apart = abs(self.rows[0][first].order - self.rows[0][second].order)
            chances = len(self.rows[0]) * apart / _SPREAD / 2
            if windows and 2 * len(windows) >= len(rows) and chances * math.prod(dict(windows).values()) < _MOST_LUCK:
                yield first, second

    def _inputs(self, row: Cells, role: Role, among: Mapping[Hashable, object] | None) -> list[Derivation]:
        found = []
        for column, figure in row.items():
            own = self.known.get(column)
            if own:
                same = own.role == role or {own.role, role} == {r.POWER, r.EIRP}
                found += [_leaf(figure, Reading(role, own.unit), column)] * same
            elif among is None or column in among or role not in (*r.POWERS, r.GAIN) or self.scope.role(figure) == role:
                found += [_leaf(figure, reading, column) for reading in _possible(figure, role)]
        last = list(row.values())[-1]
        outside = [each for each in self.scope.leaves(last, role, False) if not (each.figure and each.figure.rows)]
        found += [replace(each, key=None) for each in outside[:3] if role not in r.POWERS]
        return list({(each.value, bool(each.key)): each for each in found[::-1]}.values())[::-1]

    def anchor(self, relation: Relation, among: Mapping[Hashable, object] | None) -> dict[Hashable, Reading]:
        """The columns that this relation ties together, beyond luck."""
        best: tuple[float, dict[Hashable, Reading]] = (_MOST_LUCK, {})
        for row in self.rows[:_SEEDS]:
            choices = [self._inputs(row, role, among) for role in relation.inputs]
            targets = [
                (column, reading, span_of(figure, reading))
                for column, figure in row.items()
                for reading in _possible(figure, relation.result)
                if self.known.get(column, reading) == reading and figure.value and reading.unit.name != "W"
            ]
            chances = math.prod(map(len, choices)) * len(targets) / _SPREAD / 2
            for inputs in product(*choices) if targets else ():
                keys = [each.key for each in inputs if each.key]
                value = relation(*[each.value for each in inputs]) if len(set(keys)) == len(keys) else None
                for column, reading, (low, high) in targets if value else ():
                    if not low * 0.99 <= (value or 0) <= high * 1.01 or column in keys:
                        continue
                    gaps = [
                        (each, row[column].order - each.figure.order) for each in inputs if each.key and each.figure
                    ]
                    if any(gap < 0 and each.role != r.DISTANCE for each, gap in gaps):
                        continue
                    luck = chances * self._luck(relation, inputs, column, reading) * 1.01 ** sum(dict(gaps).values())
                    if luck < best[0]:
                        used = {each.key: Reading(each.role, each.unit) for each in inputs if each.key and each.unit}
                        best = luck, {column: reading} | used
            if best[1]:
                break
        return best[1]

    def _luck(self, relation: Relation, model: Sequence[Derivation], column: Hashable, reading: Reading) -> float:
        windows: dict[float, float] = {}
        missed = 0
        for row in self.rows:
            if column not in row or any(each.key and each.key not in row for each in model):
                continue
            inputs = tuple(
                _leaf(row[each.key], Reading(each.role, each.unit), None) if each.key and each.unit else each
                for each in model
            )
            value = relation(*[each.value for each in inputs])
            derived = Derivation(relation.result, value or 0, 0, False, False, None, relation, inputs)
            if value and fits(span := span_of(row[column], reading), derived):
                windows[row[column].value] = min(
                    1, width(span) + 2 * abs(math.log(max(1e-9, magnitude(row[column], reading) / value)))
                )
            else:
                missed += 1
        return math.prod(windows.values()) * 10**missed if 2 * missed <= len(self.rows) else math.inf

    def guesses(self) -> dict[Hashable, Reading]:
        pairs = list(self.pairs())
        paired = dict.fromkeys(column for pair in pairs for column in pair)
        before = dict(self.known)
        for relation in _anchors():
            if relation.result in _FINAL and any(each.role == relation.result for each in self.known.values()):
                continue
            found = self.anchor(relation, paired) or self.anchor(relation, None)
            self.known = found | self.known
            self._spread(pairs)
        for level, plain in pairs:
            if level not in self.known and plain not in self.known and not self.scope.role(self.rows[0][plain]):
                self.known |= {level: Reading(r.POWER, UNITS["dBm"]), plain: Reading(r.POWER, UNITS["mW"])}
        return {column: reading for column, reading in self.known.items() if column not in before}

    def _spread(self, pairs: Sequence[tuple[Hashable, Hashable]]) -> None:
        for pair in pairs:
            if own := self.known.get(pair[0]) or self.known.get(pair[1]):
                units = ("dBi", "numeric") if own.role == r.GAIN else ("dBm", "mW")
                if own.unit.name in units:
                    self.known = {c: Reading(own.role, UNITS[u]) for c, u in zip(pair, units, strict=True)} | self.known


def _rows(scope: Scope) -> Iterator[list[Cells]]:
    tables: dict[int, list[Cells]] = defaultdict(list)
    for row, figures in scope.by_row.items():
        cells: Cells = {each.column: each for each in figures if not each.marks & {IGNORED, HEADING}}
        if 1 < len(cells) <= _MOST_COLUMNS:
            tables[row.table].append(cells)
    for rows in tables.values():
        usual = Counter(map(len, rows)).most_common(1)[0][0]
        rows = sorted(rows, key=lambda row: len(row) != usual)
        if len(rows) == 1 and not any(each.label for each in rows[0].values() if each.label != r.TOLERANCE):
            # All that is left of a table in one line may be cut up by its own headings.
            first = next(iter(rows[0].values()))
            near = [scope.by_order.get(at) for at in range(first.order - _MOST_COLUMNS + len(rows[0]), first.order)]
            stray = [each for each in near if each and not each.unit and not each.marks & {IGNORED, OPERAND}]
            rows = [
                {each.column or each: each for each in stray if first.place.index - each.place.index < 30}
                | dict(rows[0])
            ]
        yield rows


def relabelled(scope: Scope, outcomes: Mapping[Figure, Outcome]) -> list[Figure] | None:
    """The report's figures with the roles that their numbers show, or None if that adds nothing."""
    guessed: dict[Hashable, tuple[Reading, ...]] = {}
    for rows in () if scope.context.is_measurement else _rows(scope):
        figures = [figure for row in rows[:_ROWS_TRIED] for figure in row.values()]
        confirmed = [
            each for figure in figures if (each := outcomes.get(figure)) and each.confirmed and each.derivation
        ]
        results = [each for each in confirmed if each.reading.role not in r.LIMITS or each.figure.digits > 2]
        results = [each for each in results if each.figure.readings or each.reading.role in _FINAL]
        open_columns = {each.column for each in figures if each.digits > 1} - {each.figure.column for each in confirmed}
        if any(each.reading.role in _FINAL for each in results) and not any(
            not each.readings and each.column in open_columns and each.digits > 2 for each in figures
        ):
            continue
        known: dict[Hashable, Reading] = {each.figure.column: each.reading for each in results}
        for leaf in (leaf for each in results if each.derivation for leaf in each.derivation.leaves()):
            if leaf.figure and leaf.figure.column and leaf.unit:
                known.setdefault(leaf.figure.column, Reading(leaf.role, leaf.unit))
        found = _Table(rows[:_ROWS_TRIED], scope, dict(known)).guesses()
        labelled = {column: figure.readings for column, figure in rows[0].items()}
        changed = {
            column: (reading,) for column, reading in found.items() if reading not in labelled.get(column, ())[:3]
        }
        if any(labelled.get(column) for column in changed):
            # The headings are out of place, so none can be trusted.
            guessed |= {
                column: ()
                for column, figure in rows[0].items()
                if column not in found | known and figure.label != r.TOLERANCE
            }
        if changed:
            guessed |= changed | _frequency(rows[0], found | known)
        guessed |= _limit(rows[0], found | known, unnamed=bool(changed))
    if not guessed:
        return None
    return [
        replace(each, readings=guessed[key], marks=each.marks | {GUESSED}, unit=None, label=_label(guessed[key]))
        if (key := each.column or each) in guessed
        else each
        for each in scope.figures
    ]


def _label(readings: Sequence[Reading]) -> str:
    return "max" if readings else ""


def _frequency(row: Cells, known: Mapping[Hashable, Reading]) -> dict[Hashable, tuple[Reading, ...]]:
    """The limit needs a frequency, which no anchor may have used."""
    if any(each.role == r.FREQUENCY for each in known.values()):
        return {}
    bands = [
        c
        for c, each in row.items()
        if c not in known and (each.top or (each.step >= 0.01 and 300 <= each.value <= 7200))
    ]
    return {column: (Reading(r.FREQUENCY, UNITS["MHz"]),) for column in bands[:1]}


def _limit(row: Cells, known: Mapping[Hashable, Reading], *, unnamed: bool) -> dict[Hashable, tuple[Reading, ...]]:
    """A limit has too few digits to be told by its number, but it stands next to its result."""
    for column, following in pairwise(row):
        result = known.get(column)
        if result and result.role in (r.DENSITY, r.EXCLUSION_VALUE, r.FIELD) and following not in known:
            limit = Reading(r.HELD_AGAINST[result.role], result.unit)
            if (unnamed or not row[following].readings) and is_usual(limit, row[following].value):
                return {following: (limit,)}
    return {}
