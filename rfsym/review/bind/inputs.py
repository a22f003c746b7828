"""The figures that can be the inputs of a result, each with its cost, its rounding and its factors."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, product
from operator import mul

from rfsym.review.bind import weights as w
from rfsym.review.bind.binding import Binding, Leaf, magnitude, printed_span, step
from rfsym.review.bind.known_distance import with_known_distance
from rfsym.review.catalogue.relations import (
    FACTORS,
    LEAST_DISTANCE,
    MOBILE_DISTANCE,
    Relation,
    arithmetic,
)
from rfsym.review.extract.figures import Figure, Form
from rfsym.review.extract.outline import Candidate, Outline, Reach
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.citations import AUTHORITY, TIER, named_in
from rfsym.review.lexicon.labels import has
from rfsym.review.lexicon.roles import Role
from rfsym.review.lexicon.traits import Trait
from rfsym.review.lexicon.units import to_si
from rfsym.rules import physics
from rfsym.units import UNITS

_USUAL_MEASURING_DISTANCE = 3.0  # m
_PATTERN = "pattern|suppress|discriminat|off.(?:beam|axis)"
_NOMINAL_BAND = 1.1
"""By what factor the frequencies of a band may differ from its name, such as "3.5 GHz"."""
_MOST_INPUTS = 12
_FINEST_GIVEN_LEVEL = 0.05  # dB: a level that is stated as 2.5 dBi is meant as that, and not as 2.45 to 2.55
# These are never worked out on the way to something else.
ALWAYS_PRINTED = (r.FREQUENCY, r.DISTANCE, r.MEASURING_DISTANCE, r.DIAMETER, r.GAIN, r.ANTENNAS, r.TOTAL, *FACTORS)


def _scaling(role: Role, factor: Role) -> Relation:
    root = 0.5 if role == r.FIELD else 1
    exponent = -root if factor == r.LOSS else root
    cites = physics.eirp if factor == r.LOSS else physics.time_averaged_power
    return arithmetic(
        role, (role, factor), lambda value, by: value * by**exponent, f"with the {r.words_for(factor)}", cites
    )


_SCALINGS = {(role, factor): _scaling(role, factor) for role in (*r.POWERS, r.FIELD) for factor in FACTORS}
_SCALINGS[r.POWER, r.ANTENNAS] = arithmetic(
    r.POWER, (r.POWER, r.ANTENNAS), mul, "times the number of carriers or chains"
)
_ALREADY_IN = {r.TOLERANCE: Trait.TUNED, r.DUTY: Trait.TIME_AVERAGED, r.ANTENNAS: Trait.TOTAL}


_STATED_EXACTLY = (*ALWAYS_PRINTED, r.POWER, r.EIRP, r.ERP, r.FIELD, r.EFFICIENCY)


class History(dict[Figure, frozenset[Figure]]):
    """For each figure that has been bound, all those that it was worked out from."""

    def __init__(self) -> None:
        super().__init__()
        self.ratios: dict[object, list[Binding]] = {}
        """The ratios of rows that print none, which every sum below them asks for."""


class Inputs:
    """The printed figures on which one result may draw."""

    def __init__(self, outline: Outline, history: History, result: Figure) -> None:
        self.outline, self.history, self.result = outline, history, result
        self._printed: dict[Role, list[Leaf]] = {}

    def printed(self, role: Role) -> list[Leaf]:
        """The figures that can be this input. None of them follows from the result itself."""
        if role not in self._printed:
            candidates = [found for found in self.outline.candidates(self.result, role) if self.may_feed(found.figure)]
            self._printed[role] = [leaf for candidate in candidates for leaf in self.leaves(candidate, role)]
            if role == r.FREQUENCY and not any(
                leaf.reach is Reach.OWN and leaf.unit.name != "GHz" for leaf in self._printed[role]
            ):
                self._printed[role] += self._named_frequencies()
            if role == r.DISTANCE:
                self._printed[role] = with_known_distance(self._printed[role], self.outline.known)
        return self._printed[role]

    def may_feed(self, figure: Figure) -> bool:
        if Trait.GREATER in figure.traits and figure.role == r.POWER and self.result.role in r.POWERS:
            return self.result.twin is figure
        if (
            Trait.TOTAL in figure.traits
            and figure.order > self.result.order
            and figure.role in (r.TOTAL, r.SAR, r.DENSITY)
        ):
            return False
        twin: Figure | None = figure
        while twin:
            if twin is self.result or self.result in self.history.get(twin, ()):
                return False
            twin = twin.twin
        return self.is_of_same_market(figure) or not (r.is_limit(figure.role) or figure.role in (r.RATIO, r.TOTAL))

    def is_of_same_market(self, figure: Figure) -> bool:
        """Whether its label names no other authority or tier than the result's."""
        own, theirs = named_in(self.result.label), named_in(figure.label)
        return not any(own[kind] and theirs[kind] and not own[kind] & theirs[kind] for kind in (AUTHORITY, TIER))

    def as_printed(self, figure: Figure, role: Role) -> list[Leaf]:
        """A figure as an input in its likeliest unit. The list is empty if it cannot have this role."""
        return list(
            islice((leaf for leaf in self.leaves(Candidate(figure, Reach.OWN), role) if not leaf.is_put_right), 1)
        )

    def leaves(self, candidate: Candidate, role: Role) -> Iterator[Leaf]:
        figure = candidate.figure
        number = figure.number
        for at, reading in enumerate(figure.readings):
            value = magnitude(number.value, reading) if reading.role == role else math.nan
            if not 0 <= value < math.inf or (role in (r.DUTY, r.EFFICIENCY) and value > 1):
                continue
            cost = w.REACH[candidate.reach] + w.RANK * candidate.rank + w.OTHER_READING * (at > 0)
            cost += w.RIVAL * (role == r.DISTANCE and figure.role == r.SAFE_DISTANCE)
            leaf = Leaf(role, value, cost, reading.unit, candidate.reach, figure, is_sole=candidate.is_sole)
            if figure.right and not at:
                yield replace(leaf.put_right(), cost=cost + w.PUT_RIGHT)
            if figure.upper is not None:
                yield from _ends_and_inside(leaf, to_si(figure.upper, reading.unit))
                continue
            half, is_worked_out = number.step / 2, bool(self.history.get(figure)) or role not in _STATED_EXACTLY
            loose = printed_span(figure, reading, half)
            if figure.unrounded:
                least, most = max(figure.unrounded[0], loose[0]), min(figure.unrounded[1], loose[1])
                rounding = (min(least, most, value), max(least, most, value))
                yield replace(leaf, rounding=rounding, loose=rounding)
            elif (
                role == r.FREQUENCY
                and number.digits < 3
                and reading.unit.name == "GHz"
                and figure.form is not Form.CELL
            ):
                rounding = (value / _NOMINAL_BAND, value * _NOMINAL_BAND)
                yield replace(leaf, rounding=loose, loose=rounding)
            elif is_worked_out:
                yield replace(leaf, rounding=loose, loose=loose)
            elif number.step >= 1 or (role in (r.DISTANCE, r.MEASURING_DISTANCE, *FACTORS) and number.digits < 3):
                yield leaf
            else:
                tight = min(half, _FINEST_GIVEN_LEVEL if reading.unit.decibels else abs(number.value) / 100)
                yield replace(leaf, rounding=printed_span(figure, reading, tight), loose=loose)

    def _named_frequencies(self) -> Iterator[Leaf]:
        bands = self.outline.bands(self.result)
        for band in bands[:_MOST_INPUTS]:
            low, high = (to_si(float(end), UNITS["MHz"]) for end in (band.low, band.high))
            leaf = Leaf(
                r.FREQUENCY,
                low,
                w.REACH[Reach.NAMED],
                UNITS["MHz"],
                Reach.NAMED,
                is_sole=len(bands) == 1,
                band=band.name,
            )
            yield from _ends_and_inside(leaf, high)

    def assumed(self, role: Role, relation: Relation) -> list[Leaf]:
        """The usual value of an input that the report does not state for this result."""
        is_known = role == r.DISTANCE and self.outline.known.distance
        if is_known or any(leaf.reach in (Reach.OWN, Reach.HEADING, Reach.SHARED) for leaf in self.printed(role)):
            return []
        values = {
            r.DISTANCE: [(MOBILE_DISTANCE, "cm"), *[(LEAST_DISTANCE, "mm")] * bool(relation.authority)][::-1],
            r.MEASURING_DISTANCE: [(_USUAL_MEASURING_DISTANCE, "m")],
            r.GAIN: [(1.0, "dBi")] if relation.result != r.POWER or r.FIELD in relation.inputs else [],
        }.get(role, [])
        stated = [leaf for leaf in self.printed(role) if leaf.reach is not Reach.FAR]
        if role == r.DISTANCE and stated and all(leaf.figure and not leaf.figure.is_bound for leaf in stated):
            values = values if len(stated) > 1 else []
        cost = w.REACH[Reach.ASSUMED]
        return [
            Leaf(role, value, cost + w.RANK * at, UNITS[unit], Reach.ASSUMED) for at, (value, unit) in enumerate(values)
        ]

    def scaled(self, leaf: Leaf) -> Iterator[Binding]:
        """A power or a field with each choice of the tolerance, duty cycles and losses that it does not yet include."""
        factors = [factor for role in (*FACTORS, r.ANTENNAS) for factor in self._factors(leaf, role)][:4]
        for applied in product((True, False), repeat=len(factors)):
            chosen = [factor for factor, is_applied in zip(factors, applied, strict=True) if is_applied]
            if sum(factor.role == r.TOLERANCE for factor in chosen) > 1:
                continue
            binding: Binding = leaf
            for factor in chosen:
                binding = step(_SCALINGS[leaf.role, factor.role], (binding, replace(factor, cost=factor.cost / 2)))
            left_out = {f.role for f in factors if f.reach is Reach.OWN and f not in chosen}
            left_out -= {factor.role for factor in chosen if factor.role == r.TOLERANCE}
            yield replace(binding, cost=binding.cost + w.FACTOR_LEFT_OUT * len(left_out)) if left_out else binding

    def _factors(self, leaf: Leaf, role: Role) -> list[Leaf]:
        figure = leaf.figure
        if (
            not figure
            or (leaf.role, role) not in _SCALINGS
            or (role != r.TOLERANCE and leaf.role == r.FIELD and not leaf.unit.decibels)
        ):
            return []
        if role == r.TOLERANCE and figure.tolerance:
            return list(self.leaves(Candidate(figure.tolerance, Reach.OWN), role))
        if _ALREADY_IN.get(role) in figure.traits:
            return []
        included = self.history.get(figure, frozenset())
        applied = [magnitude(other.number.value, other.readings[0]) for other in included if other.role == role]
        found: list[Leaf] = []
        for factor in self.printed(role):
            # The ± of another figure is that figure's alone, and a duty cycle in per cent and in dB is one factor.
            is_free = factor.figure and factor.figure.role == role and factor.figure not in self.outline.attached
            if is_free and factor.figure and role == r.LOSS:
                # The pattern of the antenna lessens what reaches a person, and no power.
                is_pattern = has(_PATTERN, factor.figure.label)
                is_free = self.result.role not in r.POWERS if is_pattern else leaf.role == r.POWER
            known = [
                1,
                *applied,
                *(other.value for other in found if other.unit is not factor.unit or other.reach is not Reach.OWN),
            ]
            if (
                is_free
                and factor.reach is not Reach.FAR
                and not any(math.isclose(factor.value, value, rel_tol=0.005) for value in known)
            ):
                found.append(factor)
        return found[:2]


def _ends_and_inside(low: Leaf, high: float) -> Iterator[Leaf]:
    yield low
    if high > low.value:
        yield replace(low, value=high, cost=low.cost + w.VARIANT)
        if low.role == r.FREQUENCY:
            ends = (low.value, high)
            yield replace(low, value=sum(ends) / 2, cost=low.cost + w.INSIDE_RANGE, rounding=ends, loose=ends)
