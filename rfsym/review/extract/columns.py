"""What each column of some rows holds, as their arithmetic shows it."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations, permutations, product
from typing import NamedTuple

from rfsym.review.catalogue.relations import MOBILE_DISTANCE, UNROUNDED, Relation, relation_of, relations_giving
from rfsym.review.extract.runs import Value
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import EIRP_WORDS, Reading, has, is_usual_size, usual_units
from rfsym.review.lexicon.units import from_si, to_si
from rfsym.rules import kdb447498, physics
from rfsym.units import UNITS

_SLACK = 0.002
_SCATTER = 5.0
"""Over how wide a span unrelated numbers scatter, as the natural logarithm of a factor."""
_LUCK = 0.02
_NO_COLUMN = -1
_MOST_SARS = 9
_GREATEST_GAIN, _FARTHEST_EXCLUSION = 2000, 0.05  # as a factor, and in m
_DB, _DBM, _DBI = UNITS["dB"], UNITS["dBm"], UNITS["dBi"]
_LATER = (r.DENSITY_LIMIT, r.FIELD_LIMIT, r.NUMERIC_THRESHOLD, r.THRESHOLD, r.DENSITY, r.FIELD, r.RATIO)

Series = tuple[float, ...]
"""A quantity in each row, linear and in SI units."""


class Option(NamedTuple):
    """One thing that a column may be."""

    column: int
    reading: Reading
    series: Series


class Columns:
    """The meanings of the columns of rows that are equally long."""

    def __init__(self, rows: list[list[Value]], headings: str, distances: Sequence[float]) -> None:
        self.rows, self.headings = rows, headings
        self.known: dict[int, Reading] = {}
        self._tuned: set[int] = set()
        self._columns = [column for column in range(len(rows[0])) if all(row[column].numbers for row in rows)]
        self._series: dict[tuple[int, Reading], Series | None] = {}
        self._distances = [(value,) * len(rows) for value in dict.fromkeys([*distances, MOBILE_DISTANCE])]
        self._frequency = next(self._options(r.FREQUENCY, self._is_frequency), None)
        self._twins = dict(self._levels_and_linear())
        self._paired = {*self._twins, *(linear for linear, _ in self._twins.values())}
        self._terms = dict(self._sums_of_sar())
        for total, terms in self._terms.items():
            self.known |= dict.fromkeys((total, *terms), Reading(r.SAR, UNITS["W/kg"]))
        if not self._terms:
            self._find_exposure()
            self._find_powers()
            self._find_later()

    def label(self, column: int) -> str:
        reading = self.known.get(column) or (
            self._frequency[1] if self._frequency and self._frequency[0] == column else None
        )
        if not reading:
            return ""
        words = "tune-up " * (column in self._tuned) + r.words_for(reading.role)
        if self._terms and column in self.known:
            numbers = [sorted(self.known).index(term) + 1 for term in self._terms.get(column, (column,))]
            words = f"{'+'.join(map(str, numbers))} {words}"
        return words if reading.unit.name == "1" else f"{words} ({reading.unit.name})"

    def _printed(self, column: int) -> list[float]:
        """A level with a ± after it counts with its tolerance."""
        cells = [row[column].numbers for row in self.rows]
        return [cell[0].value + (cell[1].value if len(cell) > 1 and 0 < cell[1].value < 4 else 0) for cell in cells]

    def series(self, column: int, reading: Reading) -> Series | None:
        """What a column stands for in this reading, if its numbers are of a usual size for it."""
        if (column, reading) not in self._series:
            printed, own = self._printed(column), self.rows[0][column].numbers[-1].unit
            is_usual = all(is_usual_size(reading, number) for number in printed) and own in (None, _DB, reading.unit)
            values = tuple(to_si(number, reading.unit) for number in printed) if is_usual else (0,)
            self._series[column, reading] = values if min(values) > 0 else None
        return self._series[column, reading]

    def _options(self, role: str, suits: Callable[[int, Reading], bool] | None = None) -> Iterator[Option]:
        for column, unit in product(self._columns, usual_units(role)):
            reading = Reading(role, unit)
            if (not suits or suits(column, reading)) and (series := self.series(column, reading)):
                yield Option(column, reading, series)

    def _is_frequency(self, column: int, reading: Reading) -> bool:
        numbers = [row[column].numbers[0] for row in self.rows]
        if reading.unit.name == "GHz":
            return has("GHz", self.headings) and all(
                0.3 < number.value < 7.2 and number.digits > 2 for number in numbers
            )
        return (
            all(number.value >= 100 and (number.step >= 0.1 or number.value % 1 == 0) for number in numbers)
            and column < 5
        )

    def _is_round(self, column: int, reading: Reading) -> bool:
        low, high = {"cm": (0.5, 500), "mm": (5, 500), "m": (0.2, 5)}[reading.unit.name]
        printed = self._printed(column)
        is_named = has(rf"\b{reading.unit.name}\b(?!\W?[2²])", self.headings) or not has(
            r"\b[cm]?m\b(?!\W?[2²])", self.headings
        )
        return (
            is_named
            and len(set(printed)) < 3
            and all(low <= number <= high and number * 20 % 1 == 0 for number in printed)
        )

    def _luck(self, values: Series, column: int, reading: Reading, spread: float = 0) -> float:
        """The chance that so many rows of a column show these values by accident. It is 1 if they do not."""
        chances: dict[float, float] = {}
        missed = 0
        for value, row in zip(values, self.rows, strict=False):
            number = row[column].numbers[0]
            low, high = (to_si(number.value + side * number.step / 2, reading.unit) for side in (-1, 1))
            if 0 < low <= value * (1 + _SLACK + spread) and high >= value * (1 - _SLACK - spread):
                chances[number.value] = (math.log(high / low) + 2 * (_SLACK + spread)) / _SCATTER
            elif (missed := missed + 1) > (len(self.rows) > 2):
                return 1
        return math.prod(chances.values()) * (len(self.rows) if missed else 1)

    def _spread(self, given: Option) -> float:
        """How far the rounding of a linear input may move a result."""
        if given.reading.unit.decibels:
            return 0
        numbers = [row[given.column].numbers[0] for row in self.rows]
        return min(max(number.step / 2 / max(number.value, number.step) for number in numbers), 0.02)

    def _levels_and_linear(self) -> Iterator[tuple[int, tuple[int, str]]]:
        """For each level, the column that gives it in linear terms, and whether in mW or in W."""
        pairs = [pair for pair in permutations(self._columns, 2) if abs(pair[0] - pair[1]) < 4]
        taken: set[int] = set()
        for (level, linear), name in product(sorted(pairs, key=lambda pair: abs(pair[0] - pair[1] + 0.1)), ("mW", "W")):
            values, reading = self.series(level, Reading(r.POWER, _DBM)), Reading(r.POWER, UNITS[name])
            if (
                values
                and taken.isdisjoint((level, linear))
                and self._luck(values, linear, reading) * (len(self._columns) if linear == level + 1 else len(pairs))
                < 2 * _LUCK
            ):
                taken |= {level, linear}
                yield level, (linear, name)

    def _assign(self, column: int, reading: Reading) -> None:
        self.known.setdefault(column, reading)
        if reading.role == r.GAIN and reading.unit.decibels and column + 1 in self._columns:
            linear_gain = Reading(r.GAIN, UNITS["numeric"])
            if self._luck(self.series(column, reading) or (), column + 1, linear_gain) < 1:
                self.known.setdefault(column + 1, linear_gain)
        for level, (linear, name) in self._twins.items():
            if column in (level, linear) and reading.role in (r.GAIN, *r.POWERS):
                units = ("dBi", "numeric") if reading.role == r.GAIN else ("dBm", name)
                self.known[level], self.known[linear] = (Reading(reading.role, UNITS[unit]) for unit in units)

    def _find_exposure(self) -> None:
        """The likeliest choice of power, gain and distance that gives a later column as the row's result."""
        ones = (1.0,) * len(self.rows)
        gains = [Option(_NO_COLUMN, Reading(r.GAIN, _DBI), ones), *self._options(r.GAIN, self._may_be_input)]
        gains = [gain for gain in gains if max(gain.series) < _GREATEST_GAIN]
        stated = [Option(_NO_COLUMN, Reading(r.DISTANCE, UNITS["m"]), series) for series in self._distances]
        distances = [*self._options(r.DISTANCE, self._is_round), *stated]
        powers = list(self._options(r.POWER, self._may_be_input))
        trials = [
            trial
            for relation, distance in product(_exposures(), distances)
            for trial in self._trials(relation, distance, powers, gains)
        ]
        if not trials:
            return
        luck, result, power, gain, distance = min(trials, key=lambda trial: (trial[0], -trial[2].column))
        if luck * math.sqrt(len(trials)) < _LUCK * (3 if power.column in self._paired else 1):
            is_eirp = gain.column == _NO_COLUMN and has(EIRP_WORDS, self.headings)
            self._assign(power.column, Reading(r.EIRP if is_eirp else r.POWER, power.reading.unit))
            for option in (result, gain, distance):
                if option.column != _NO_COLUMN:
                    self._assign(option.column, option.reading)

    def _trials(
        self, relation: Relation, distance: Option, powers: list[Option], gains: list[Option]
    ) -> Iterator[tuple[float, Option, Option, Option, Option]]:
        """For each choice of a result, a power and a gain, the chance that it fits by accident, or else 1."""
        is_density = relation.result == r.DENSITY
        if is_density and has("thresh", self.headings) and not has(r"dens|W ?/|mpe", self.headings):
            return
        if not is_density and (not self._frequency or distance.series[0] > _FARTHEST_EXCLUSION):
            return
        given = {r.DISTANCE: distance.series, r.FREQUENCY: self._frequency.series if self._frequency else ()}
        # Each of these results goes with the power, so it is worked out once, for 1 W.
        inputs = (given.get(role, (1.0,) * len(self.rows)) for role in relation.inputs)
        scale = [relation.at(*row) for row in zip(*inputs, strict=True)]
        results = list(self._options(relation.result))
        for power, gain in product(powers, gains if is_density else gains[:1]):
            if power.column in (gain.column, distance.column) or gain.column == distance.column != _NO_COLUMN:
                continue
            values = tuple(map(math.prod, zip(scale, power.series, gain.series, strict=True)))
            is_swapped = gain.column != _NO_COLUMN and gain.series[0] > from_si(power.series[0], UNITS["mW"])
            for result in results:
                if result.column > max(power.column, gain.column) and result.column != distance.column:
                    luck = 1.0
                    if any(0.7 < value / own < 1.5 for value, own in zip(values[:2], result.series, strict=False)):
                        luck = self._luck(
                            values, result.column, result.reading, self._spread(power) + self._spread(gain)
                        )
                    oddness = 1 + 3 * is_swapped + (distance.column == _NO_COLUMN) / 4
                    yield float(f"{luck:.0e}") * oddness, result, power, gain, distance

    def _may_be_input(self, column: int, reading: Reading) -> bool:
        linear = dict(self._twins.values())
        if self._frequency and column == self._frequency.column:
            return False
        if column in linear:
            return reading.unit.name in (linear[column], "numeric")
        return bool(reading.unit.decibels) or (column not in self._twins and has(_spelled(reading), self.headings))

    def _find_powers(self) -> None:
        """A level that is the sum of two others, and the pairs that no result has given a meaning."""
        free = [column for column in self._columns if all(-60 < number < 70 for number in self._printed(column))]
        free = [column for column in free if column not in self.known or self.known[column].unit.decibels]
        free = free if has("dB", self.headings) or not has(r"W/kg|mW/g|\d ?\+ ?\d", self.headings) else []
        free = [column for column in free if column not in {linear for linear, _ in self._twins.values()}]
        for total in reversed(free):
            earlier = [column for column in free if column < total][-5:]
            if earlier and len(self.rows[0][earlier[-1]].numbers) > 1 and self._is_sum(total, earlier[-1:], 1):
                self._assign(earlier[-1], Reading(r.POWER, _DBM))
                self._assign(total, Reading(r.POWER, _DBM))
                self._tuned.add(total)
                continue
            for pair in ((first, second) for first in earlier[::-1] for second in earlier if first < second):
                if self._is_sum(total, pair, len(earlier) ** 2):
                    level, added = sorted(
                        pair,
                        key=lambda column: (self.known.get(column, ("",))[0] == r.GAIN, -abs(self._printed(column)[0])),
                    )
                    role = self.known[total].role if total in self.known else ""
                    is_tolerance = role == r.POWER or (not role and not has(EIRP_WORDS, self.headings))
                    self._assign(total, Reading(r.POWER if is_tolerance else r.EIRP, _DBM))
                    self._assign(level, Reading(r.POWER, _DBM))
                    self._assign(added, Reading(r.TOLERANCE, _DB) if is_tolerance else Reading(r.GAIN, _DBI))
                    self._tuned |= {total} if is_tolerance else set()
                    break
        for level, (_, name) in self._twins.items():
            is_gain = (
                name == "mW"
                and has("dBi", self.headings)
                and has("numeric|lin", self.headings)
                and max(self._printed(level)) < 9
            )
            if level not in self.known:
                self._assign(
                    level, Reading(r.GAIN, _DBI) if is_gain and r.GAIN not in self._roles() else Reading(r.POWER, _DBM)
                )

    def _sums_of_sar(self) -> Iterator[tuple[int, tuple[int, ...]]]:
        reading = Reading(r.SAR, UNITS["W/kg"])
        options = (
            list(self._options(r.SAR))
            if has(r"W/kg|mW/g|\bSAR\b|\d ?\+ ?\d", self.headings) and len(self.rows) > 1
            else []
        )
        options = [option for option in options if self.rows[0][option.column].decimals < 1][:_MOST_SARS]
        terms: list[Option] = []
        for total in options:
            choices = [chosen for count in (2, 3, 4) for chosen in combinations(terms, count)]
            for chosen in choices:
                values = tuple(map(sum, zip(*(term.series for term in chosen), strict=True)))
                if (
                    self._luck(values, total.column, reading, sum(map(self._spread, chosen)) / 2) * len(choices)
                    < _LUCK / 10
                ):
                    yield total.column, tuple(term.column for term in chosen)
                    break
            else:
                terms.append(total)

    def _roles(self) -> set[str]:
        return {reading.role for reading in self.known.values()}

    def _is_sum(self, total: int, terms: Sequence[int], tries: int) -> bool:
        levels = [sum(row) for row in zip(*map(self._printed, terms), strict=True)]
        is_trivial = any(not any(self._printed(term)) for term in terms)
        values = tuple(to_si(level, _DBM) for level in levels)
        return not is_trivial and self._luck(values, total, Reading(r.POWER, _DBM)) * tries < (
            1 if len(terms) == 1 else 2 * _LUCK
        )

    def _find_later(self) -> None:
        """Limits and ratios follow from what is known by the catalogue's formulas."""
        known: dict[str, list[Series]] = defaultdict(list)
        known[r.FREQUENCY] += [self._frequency[2]] if self._frequency else []
        for column, reading in sorted(self.known.items(), reverse=True):
            known[reading.role] += filter(None, [self.series(column, reading)])
        known[r.DISTANCE] = known[r.DISTANCE] or self._distances[:2]
        for role in _LATER if self.known else ():
            is_limited = any(r.LIMIT_OF.get(own) == role for own in self._roles())
            if (r.is_limit(role) and not is_limited) or (
                role == r.THRESHOLD and self._roles() & {r.DENSITY, r.EXCLUSION_VALUE}
            ):
                continue
            relations = [relation for relation in relations_giving(role) if not relation.is_special_case]
            for relation in relations:
                for inputs in product(*(known[own][:2] for own in relation.inputs)):
                    values = tuple(relation.at(*row) for row in zip(*inputs, strict=True)) or (relation.at(),) * len(
                        self.rows
                    )
                    for column, reading, series in self._options(role, lambda column, _: column not in self.known):
                        is_same_unit = role != r.DENSITY_LIMIT or reading.unit in {
                            own.unit for own in self.known.values()
                        }
                        is_same_unit &= not reading.unit.decibels
                        most = 1 if r.is_limit(role) and role != r.THRESHOLD else _LUCK / 10
                        if is_same_unit and column > min(self.known) and self._luck(values, column, reading) < most:
                            self.known.setdefault(column, reading)
                            known[role].append(series)


def _spelled(reading: Reading) -> str:
    """How the headings would name a linear unit, if they name any unit at all."""
    own = {"mW": r"mW(?!\s?/)", "W": r"\bW(?:atts?)?\b(?!\s?/)"}.get(reading.unit.name, "numeric|lin|ratio")
    return rf"{own}|^(?!.*\bdB)"


@cache
def _exposures() -> tuple[Relation, Relation]:
    ways = (found for found in relations_giving(r.EXCLUSION_VALUE) if found.formula is kdb447498.exclusion_value)
    return relation_of(physics.power_density_from_eirp), next(found for found in ways if found.way == UNROUNDED)
