"""Which printed figures can be the inputs of another, and how sure that is."""

import math
import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace

from rfsym.review.numbers import roles as r
from rfsym.review.numbers.context import Context
from rfsym.review.numbers.derivation import Derivation, input_span, magnitude
from rfsym.review.numbers.figures import HEADING, OPERAND, PASSING, SENTENCE, Figure, Reading, Row, linear
from rfsym.review.numbers.relations import FLAT_LIMIT_FROM, LEAST_DISTANCE, MOBILE_DISTANCE
from rfsym.review.numbers.roles import Role
from rfsym.units import UNITS

# Not from any rule: the bands that these names stand for, in MHz.
_CELLULAR_BANDS = (
    (r"(?:gsm|gprs|edge|cdma|cellular) ?850|(?:lte|wcdma|umts|fdd) ?(?:b|band)? ?(?:5|v)\b", 824, 849),
    (r"(?:gsm|gprs|edge|pcs|cdma) ?1900|(?:lte|wcdma|umts|fdd) ?(?:b|band)? ?(?:2|ii)\b", 1850, 1910),
    (r"(?:lte|wcdma|umts|fdd) ?(?:b|band)? ?(?:4|iv)\b", 1710, 1755),
    (r"(?:lte|fdd) ?(?:b|band)? ?12\b", 699, 716),
    (r"(?:lte|fdd) ?(?:b|band)? ?13\b", 777, 787),
)
NAMED_BANDS = (
    (r"bluetooth|\bbt\b|\bble\b|zigbee|\bedr\b|802\.11\s?[bg]|2\.4\s?g|wi-?fi|wlan", 2400, 2483.5),
    (r"\b5(?:\.\d)?\s?ghz|\b5(?:\.\d)?\s?g\b.{0,3}(?:wi|wl|band)|(?:wi-?fi|wlan)\s?5|u-?nii|802\.11\s?a", 5150, 5850),
    *_CELLULAR_BANDS,
)
_ASSUMED = {
    r.DISTANCE: ((MOBILE_DISTANCE, "cm"), (LEAST_DISTANCE, "mm")),
    r.MEASURING_DISTANCE: ((3.0, "m"),),  # the usual range of a test site
}
_TIME_SLOTS = r"(?i)gsm|gprs|edge|pcs"
_SLOTS_IN_A_FRAME = 8
_SETTINGS = (r.FREQUENCY, r.DISTANCE, r.MEASURING_DISTANCE, r.GAIN, *(r.TOLERANCE, r.LOSS, r.DUTY, r.DIAMETER))
_STANDS_IN = {(r.SAFE_DISTANCE, r.DISTANCE), (r.DISTANCE, r.MEASURING_DISTANCE)}
_LOOK_BACK, _LOOK_AHEAD, _MOST_VALUES = 60, 20, 6
_NEAR_LINES = 30


def is_band_name(figure: Figure) -> bool:
    """Such as the 5 GHz of "5 GHz band"."""
    return PASSING in figure.marks and figure.unit is UNITS["GHz"] and figure.digits < 3 and not figure.top


def _bands_named(figure: Figure) -> list[tuple[float, float]]:
    """The cellular bands that its row names. "Wi-Fi" and the like stand for several."""
    words = " ".join(row.words for row in figure.rows[:1])
    megahertz = UNITS["MHz"]
    return [
        (linear(low, megahertz), linear(high, megahertz))
        for pattern, low, high in _CELLULAR_BANDS
        if re.search(pattern, words, re.IGNORECASE)
    ]


def _name(row: Row) -> str:
    return re.sub(r"\W", "", row.name).lower()


class Scope:
    """The report's figures by role and by row. `settled` grows as the judge finds out what each figure is."""

    def __init__(self, figures: Sequence[Figure], context: Context) -> None:
        self.figures, self.context = figures, context
        self.by_order = {figure.order: figure for figure in figures}
        self.settled: dict[Figure, Reading] = {}
        self.corrections: dict[Figure, Derivation] = {}
        """What each wrong figure should be: later figures may follow from either."""
        self.by_row: dict[Row, list[Figure]] = defaultdict(list)
        self._by_role: dict[Role, list[Figure]] = defaultdict(list)
        self._linked: dict[Hashable, dict[int, list[Row]]] = defaultdict(dict)
        self.extent: dict[int, tuple[Figure, Figure]] = {}
        for figure in figures:
            for row in figure.rows:
                self.by_row[row].append(figure)
                self.extent[row.table] = (self.extent.get(row.table, (figure,))[0], figure)
            for role in dict.fromkeys(each.role for each in figure.readings):
                self._by_role[role].append(figure)
        self._by_role[r.MEASURING_DISTANCE] = [
            figure for figure in figures if figure.readings and figure.readings[0].role == r.MEASURING_DISTANCE
        ]
        self._orders = {role: [figure.order for figure in found] for role, found in self._by_role.items()}
        for row in self.by_row:
            for key in self._keys(row):
                self._linked[key].setdefault(row.table, []).append(row)
        self.bands = [each for each in figures if each.top and each.readings and PASSING not in each.marks]
        self._stated: dict[tuple[Role, bool], set[str]] = defaultdict(set)
        for figure in figures:
            if figure.readings and PASSING not in figure.marks:
                role, value = figure.readings[0].role, magnitude(figure, figure.readings[0])
                self._stated[role, self._is_far(role, value)].add(f"{value:.1e}")

    @staticmethod
    def _is_far(role: Role, value: float) -> bool:
        return role == r.DISTANCE and value >= MOBILE_DISTANCE * 0.999

    def states(self, role: Role, *, far: bool = False) -> int:
        """How many different values the report gives for a role."""
        return len(self._stated[role, far])

    def reading(self, figure: Figure) -> Reading | None:
        return self.settled.get(figure) or (figure.readings[0] if figure.readings else None)

    def role(self, figure: Figure) -> Role:
        return reading.role if (reading := self.reading(figure)) else ""

    def with_role(self, role: Role) -> list[Figure]:
        return [figure for figure in self._by_role.get(role, ()) if self.role(figure) == role]

    def beside(self, target: Figure) -> list[Figure]:
        """The other figures of its row."""
        return [
            each for each in dict.fromkeys(f for row in target.rows[:6] for f in self.by_row[row]) if each is not target
        ]

    def around(self, figure: Figure, before: int, after: int) -> list[Figure]:
        """So many of the figures before it and after it."""
        orders = range(figure.order - before, figure.order + after + 1)
        return [self.by_order[at] for at in orders if at != figure.order and at in self.by_order]

    def as_printed(self, figure: Figure) -> Derivation:
        reading = self.reading(figure)
        assert reading is not None
        value, span = magnitude(figure, reading), input_span(figure, reading)
        return Derivation(
            reading.role, value, 0, True, True, figure.column, figure=figure, unit=reading.unit, span=span
        )

    def twin_of(self, target: Figure) -> list[Derivation]:
        assert target.twin is not None
        first = self.by_order[target.twin]
        return list(self._leaves(first, self.role(first), 0, True, "twin"))[: 1 + (first in self.corrections)]

    def is_paired(self, figure: Figure) -> bool:
        """Whether it is printed in two units, one straight after the other."""
        following = self.by_order.get(figure.order + 1)
        return figure.twin is not None or bool(following and following.twin == figure.order)

    def _keys(self, row: Row) -> Iterator[Hashable]:
        """What a row has in common with the row of the same mode or channel in another table."""
        name = _name(row)
        for figure in self.by_row[row]:
            if figure.readings and figure.readings[0].role == r.FREQUENCY and row.number >= 0:
                frequency = f"{magnitude(figure, figure.readings[0]):.4e}"
                yield from ((name, frequency), frequency)
        if name and not re.match("pass|compli|yes|exempt", name):
            yield name

    def _as(self, figure: Figure, role: Role) -> list[Reading]:
        own = self.reading(figure)
        if own and (own.role, role) in _STANDS_IN:
            return [Reading(role, own.unit)]
        if not own or own.role != role:
            return []
        return [own] if figure in self.settled else [each for each in figure.readings if each.role == role]

    def _leaves(self, figure: Figure, role: Role, cost: float, sure: bool, key: Hashable) -> Iterator[Derivation]:
        found = self._as(figure, role)
        if found and (right := self.corrections.get(figure)):
            yield Derivation(
                role,
                right.value,
                cost,
                sure,
                sure and right.binds,
                (key, 0),
                figure=figure,
                unit=found[0].unit,
                span=right.bounds(),
            )
        for rank, reading in enumerate(found):
            value, unit = magnitude(figure, reading), reading.unit
            if value <= 0:
                # A power printed as 0.00 or a distance of 0 mm
                value = linear(figure.step / 4, unit)
            usual = any(abs(value / each - 1) < 1e-9 for each, _ in _ASSUMED.get(role, ()))
            own = cost + 0.1 * rank * (not usual), sure, sure and (len(found) == 1 or usual or role in r.POWERS)
            if figure.top:
                top = linear(figure.top, unit)
                for part, at in (("low", value), ("high", top)):
                    yield Derivation(role, at, *own, (key, part), figure=figure, unit=unit)
                middle, band = (value + top) / 2, (value, top) if top < 1.2 * value else None
                yield Derivation(
                    role, middle, cost + 0.5, sure, False, (key, "mid"), figure=figure, unit=unit, span=band
                )
            else:
                yield Derivation(
                    role, value, *own, (key, rank), figure=figure, unit=unit, span=input_span(figure, reading)
                )

    def leaves(self, target: Figure, role: Role, earlier_only: bool) -> list[Derivation]:
        """The values that an input of the target may have. `earlier_only` keeps a figure from explaining its source."""

        def usable(figure: Figure) -> bool:
            measured = role == r.FIELD and bool(figure.unit and figure.unit.decibels) and self.role(target) != r.FIELD
            return figure is not target and (not earlier_only or measured or figure.order < target.order)

        own = [figure for figure in self.beside(target) if self._as(figure, role) and not is_band_name(figure)]
        found: list[Derivation] = []
        for rank, figure in enumerate(
            sorted(filter(usable, own), key=lambda each: abs(target.order - 0.1 - each.order))[:8]
        ):
            passing = PASSING in figure.marks or self.role(figure) != role
            found += self._leaves(figure, role, 0.05 * rank + passing, not passing, figure.column)
        if self.context.is_measurement and role != r.FREQUENCY:
            # Among so many figures of other things, only those of the same row can be told to belong together.
            return found
        has_own = any(each.sure for each in found)
        if has_own and role not in (r.GAIN, r.DISTANCE) and role not in r.POWERS:
            return found
        if role in r.POWERS and any(self.role(figure) in r.POWERS and usable(figure) for figure in self.beside(target)):
            return found
        has_own = has_own or (
            role == r.GAIN and any(map(self._is_struck_out, target.rows[:1])) and self._has_column(target, role)
        )
        outside = [
            leaf
            for figure, cost, sure, key in self._outside(target, role)
            if usable(figure) and not (has_own and figure.table == target.table and HEADING not in figure.marks)
            for leaf in self._leaves(figure, role, cost + 2 * has_own, sure and not has_own, key)
        ]
        if role == r.FREQUENCY and (bands := _bands_named(target)):
            outside = [each for each in outside if any(0.9 * low < each.value < 1.1 * high for low, high in bands)]
        values: set[tuple[str, str]] = set()
        for leaf in sorted(outside, key=lambda each: (not each.sure, each.cost)):
            if role == r.FREQUENCY and leaf.figure and not has_own and PASSING not in leaf.figure.marks:
                # Whichever of the device's frequencies gives a limit, the limit is the device's.
                leaf = replace(leaf, sure=leaf.sure or self.role(target) in r.LIMITS)
            if (value := (f"{leaf.value:.5e}", str(leaf.unit))) not in values and len(values) < 2 * _MOST_VALUES:
                values.add(value)
                found.append(leaf)
        return found if has_own else found + list(self._assumed(target, role, found))

    def _has_column(self, target: Figure, role: Role) -> bool:
        at = bisect_left(self._orders.get(role, []), target.order)
        return any(each.table == target.table for each in self._by_role.get(role, [])[max(0, at - 1) : at + 1])

    def _assumed(self, target: Figure, role: Role, found: Sequence[Derivation]) -> Iterator[Derivation]:
        for value, unit in _ASSUMED.get(role, ()):
            if not any(abs(each.value / value - 1) < 1e-9 for each in found):
                stated = self.states(role, far=self._is_far(role, value))
                yield Derivation(role, value, 2.5 if stated else 1.2, False, False, value, unit=UNITS[unit])
        if (
            role == r.DUTY
            and not found
            and re.search(_TIME_SLOTS, words := " ".join(row.words for row in target.rows[:1]))
        ):
            count = re.search(r"(?i)([1-4])\s?(?:tx|up|ul|slot|ts)|([1-4])\s?/\s?8", words)
            for slots in [int(count[1] or count[2])] if count else [1, 2]:
                share = slots / _SLOTS_IN_A_FRAME
                # Labs count the guard times or not, and round the factor to whole decibels.
                for each in (share, share * 8 / 8.3, 10 ** round(math.log10(share), 1)):
                    yield Derivation(role, each, 0.5, bool(count), False, "slots", unit=UNITS["1"])
        if role == r.FREQUENCY and not self.states(role) and self.role(target) == r.DENSITY_LIMIT:
            yield Derivation(role, FLAT_LIMIT_FROM, 2.5, True, False, None, unit=UNITS["MHz"])
        if role == r.FREQUENCY and not any(each.binds for each in found):
            words = " ".join(row.words for row in target.rows[:1])
            own = any(re.search(pattern, words, re.IGNORECASE) for pattern, _, _ in NAMED_BANDS)
            for pattern, low, high in NAMED_BANDS:
                named = bool(re.search(pattern, words, re.IGNORECASE))
                if named or self.context.mentions(pattern):
                    megahertz = UNITS["MHz"]
                    band = linear(low, megahertz), linear(high, megahertz)
                    near = self.context.lines_since(pattern, target.place) <= _NEAR_LINES / 3
                    sure = named or (near and not own and not self.states(role))
                    for end in band:
                        yield Derivation(role, end, 2, sure, sure, (pattern, end), unit=megahertz, span=band)

    def _outside(self, target: Figure, role: Role) -> Iterator[tuple[Figure, float, bool, Hashable]]:
        """Figures from beyond the target's row, each with its cost, whether it is sure, and its key."""
        if target.rows:
            yield from self._from_tables(target, role)
        elif role in (r.FREQUENCY, r.DISTANCE):
            # As in "1.37 W at 902 MHz"
            for figure in filter(None, (self.by_order.get(target.order + 1 + step) for step in range(3))):
                if figure.twin is None and not (
                    SENTENCE in figure.marks and figure.says(r"(?:\bat|@|distance of)\W*(?:band)?$")
                ):
                    break
                yield figure, 0.2, True, figure.order
        first, last = self.extent[target.table] if target.table is not None else (target, target)
        figures, orders = self._by_role.get(role, []), self._orders.get(role, [])
        start, end = bisect_left(orders, first.order), bisect_left(orders, last.order + 1)
        before = figures[max(0, start - _LOOK_BACK) : start][::-1]
        yield from self._nearest(before, role, first, 0.5, True)
        in_reach = bool(target.rows) or not any(PASSING not in each.marks for each in before)
        yield from self._nearest(figures[end : end + _LOOK_AHEAD], role, last, 0.6 if in_reach else 1.5, in_reach)
        if tabled := [each for each in before if each.rows and self._as(each, role)]:
            greatest = max(tabled, key=lambda each: magnitude(each, self._as(each, role)[0]))
            yield greatest, 1, False, greatest.order

    def _nearest(
        self, figures: Iterable[Figure], role: Role, to: Figure, cost: float, in_reach: bool
    ) -> Iterator[tuple[Figure, float, bool, Hashable]]:
        seen: set[Hashable] = set()
        taken: dict[bool, Figure] = {}
        for figure in figures:
            found = self._as(figure, role)
            if not found or (figure.value, figure.unit, PASSING in figure.marks) in seen or is_band_name(figure):
                continue
            seen.add((figure.value, figure.unit, PASSING in figure.marks))
            value = magnitude(figure, found[0])
            far, lines = self._is_far(role, value), abs(figure.place.index - to.place.index)
            if PASSING in figure.marks or self.role(figure) != role:
                usual = any(abs(value / each - 1) < 1e-9 for each, _ in _ASSUMED.get(role, ()))
                worked = OPERAND in figure.marks and lines <= 2
                sure = usual and not self.states(role, far=far)
                yield figure, cost + (0.2 if worked else 0.6 if sure else 2), sure, figure.order
                continue
            # The same quantity is often given twice running, in two units.
            first = taken.setdefault(far, figure)
            nearest = first is figure or (first.unit is not figure.unit and abs(first.order - figure.order) <= 2)
            alone = self.states(role, far=far) == 1 and (role in _SETTINGS or not to.rows)
            in_prose = in_reach and nearest and not figure.rows and lines <= _NEAR_LINES
            if to.rows and (role not in _SETTINGS or lines > _NEAR_LINES / 3):
                in_prose = in_prose and role not in r.RADIATION and role != r.GAIN
            if figure.rows and not to.rows:
                in_prose = in_reach and lines <= _NEAR_LINES and self._is_only_row(figure)
            loose = 0.1 * (SENTENCE in figure.marks) + min(lines, 200) / 1000
            yield figure, cost + loose + (0 if nearest else 0.3 * len(seen)), alone or in_prose, figure.order
            if len(seen) >= _MOST_VALUES:
                return

    def _is_only_row(self, figure: Figure) -> bool:
        first, last = self.extent[figure.rows[0].table]
        return first.rows[0] == last.rows[0] or (
            HEADING in first.marks and self.by_order.get(first.order + 1, last).rows == last.rows
        )

    def _is_struck_out(self, row: Row) -> bool:
        return bool(re.search(r"(?i)(?:^|\s)(?:/|-+|n/?a)(?:\s|$)", row.words[len(row.name) :]))

    def _from_tables(self, target: Figure, role: Role) -> Iterator[tuple[Figure, float, bool, Hashable]]:
        row = target.rows[0]
        for figure in self.by_row.get(Row(row.table, -1), ()):
            elsewhere = bool(figure.column and target.column and figure.column[1] != target.column[1])
            yield figure, 0.1 + 0.1 * elsewhere, True, figure.column
        figures, orders = self._by_role.get(role, []), self._orders.get(role, [])
        at = bisect_left(orders, target.order)
        if (role in _SETTINGS or role in r.LIMITS) and not self._is_struck_out(row):
            # A merged cell whose value stands in only one of its rows
            for side, others in enumerate((figures[max(0, at - 2) : at][::-1], figures[at : at + 2])):
                for figure in others[:1]:
                    if figure.table == row.table and row not in figure.rows and HEADING not in figure.marks:
                        sure = role in (r.DISTANCE, r.FREQUENCY) or self.states(role) == 1
                        yield figure, 0.4 + 0.1 * side, sure, (figure.column, "merged")
        for rank, key in enumerate(self._keys(row)):
            tables = [table for table in self._linked[key] if table != row.table]
            for table in sorted(tables, key=lambda each: abs(each - row.table + 0.4))[:3]:
                rows = self._linked[key][table]
                for figure in (each for other in rows[:6] for each in self.by_row[other]):
                    sure = len(rows) == 1 and abs(table - row.table) <= 4 and role in _SETTINGS
                    yield figure, 0.4 + 0.05 * rank + 0.02 * abs(table - row.table), sure, figure.column
