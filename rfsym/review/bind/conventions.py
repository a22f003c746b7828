"""The arithmetic that labs add to the regulations' formulas: margins, scaling, chains, the greater and the lesser."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, product
from operator import truediv

from rfsym.core import Formula
from rfsym.review.bind import weights as w
from rfsym.review.bind.binding import Binding, Leaf, Proposal, step
from rfsym.review.bind.search import Search
from rfsym.review.catalogue.relations import Function, arithmetic, function_of
from rfsym.review.extract.outline import Reach
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import Reading, has
from rfsym.review.lexicon.roles import Role
from rfsym.review.lexicon.traits import Trait
from rfsym.review.lexicon.units import from_si, to_si
from rfsym.rules import kdb447498, kdb662911
from rfsym.units import UNITS

_MOST_CHAINS = 8


class Conventions:
    def __init__(self, search: Search, reading: Reading) -> None:
        self.search, self.reading, self.figure = search, reading, search.result

    def earlier(self, *roles: Role) -> list[Leaf]:
        """The figures of these roles before it in its own row or block, in their order."""
        leaves = (leaf for role in roles for leaf in self.search.printed(role) if leaf.reach is Reach.OWN)
        leaves = (leaf for leaf in leaves if not leaf.is_put_right)
        found = {leaf.figure: leaf for leaf in reversed(list(leaves)) if leaf.figure and leaf.figure.role == leaf.role}
        return [found[figure] for figure in sorted(found, key=lambda f: f.order) if figure.order < self.figure.order]

    def own(self, role: Role) -> list[Leaf]:
        return [leaf for leaf in self.search.printed(role) if leaf.reach is Reach.OWN and not leaf.is_put_right]

    def by(
        self,
        way: str,
        function: Function,
        inputs: Sequence[Binding],
        cites: Formula | None = None,
        *,
        meant: bool = True,
        cost: float = 0,
    ) -> Proposal:
        relation = arithmetic(self.reading.role, tuple(given.role for given in inputs), function, way, cites)
        return Proposal(step(relation, tuple(inputs)), self.reading, w.STEP + cost, meant)

    def margin(self) -> Iterator[Proposal]:
        for role, limit_role in r.LIMIT_OF.items():
            for at, result in enumerate(self.earlier(role)[::-1][:2]):
                one: Binding = Leaf(limit_role, 1, 0, UNITS["1"], Reach.OWN)
                limits = (
                    [one] if role in (r.RATIO, r.TOTAL) else self.search.ways(limit_role, frozenset({r.MARGIN}))[:3]
                )
                for limit in limits:
                    yield from self._margins(limit, result, limit.cost + w.RANK * at + w.RIVAL * (role in r.POWERS))

    def _margins(self, limit: Binding, result: Leaf, cost: float) -> Iterator[Proposal]:
        unit, pair = self.reading.unit, (limit, result)
        is_alike = unit.dimension == result.unit.dimension and not unit.decibels
        if is_alike or (unit.name == "1" and not result.unit.decibels):
            scale = 1 if is_alike else from_si(1, result.unit)
            yield self.by(
                "the limit less the result", lambda top, own: abs(top - own) * scale, pair, cost=cost, meant=is_alike
            )
        if unit.name == "%":
            yield self.by("the share of the limit that is left", lambda top, own: 1 - own / top, pair, cost=cost)
        elif unit.decibels or unit.name == "1":
            power = 2 if result.role in (r.FIELD, r.H_FIELD) and unit.decibels else 1
            # Labs head a difference of two levels "dBm".
            reference = 1 if unit.dimension == "ratio" else to_si(1, UNITS["mW"])
            for sign in (1, -1):
                is_meant = bool(unit.decibels) and (self.figure.number.value < 0) == (sign < 0)
                quotient = partial(_quotient, reference, power * sign)
                yield self.by("the limit over the result", quotient, pair, cost=cost, meant=is_meant)
                if is_meant and result.role in (r.RATIO, r.TOTAL):
                    squared = partial(_quotient, reference, 2 * sign)
                    yield self.by("for a ratio of fields", squared, pair, cost=cost + w.RANK)

    def ratio_limit(self) -> Iterator[Proposal]:
        if self.figure.group.having(r.RATIO, r.TOTAL):
            yield self.by("a ratio may be at most 1", lambda: 1, ())

    def scaling(self) -> Iterator[Proposal]:
        if has("duty", self.figure.label):
            # The rule scales a time-division radio to the duty cycle that it can reach, which need not be 100 %.
            for duty in self.earlier(r.DUTY)[-1:]:
                yield self.by("the inverse of the duty cycle", lambda duty: 1 / duty, [duty], meant=False, cost=w.RIVAL)
            return
        for pair in self._tuned_and_measured():
            yield self.by("", function_of(kdb447498.scaling_factor), pair, kdb447498.scaling_factor)

    def _tuned_and_measured(self) -> Iterator[tuple[Leaf, Leaf]]:
        powers = [(leaf, Trait.TUNED in leaf.figures[0].traits) for leaf in self.earlier(r.POWER)]
        powers += [
            (leaf, has("tune", leaf.figures[0].label))
            for leaf in self.search.printed(r.POWER)
            if leaf.reach is Reach.OWN and leaf.figure and leaf.figure.order > self.figure.order
        ]
        tuned, measured = ([leaf for leaf, is_tuned in powers if is_tuned == wanted] for wanted in (True, False))
        return ((limit, power) for limit in tuned[-2:] for power in measured[-2:])

    def sar(self) -> Iterator[Proposal]:
        """A measured SAR, scaled to the tune-up limit and perhaps to the full duty cycle."""
        measured = [leaf for leaf in self.earlier(r.SAR) if Trait.SCALED not in leaf.figures[0].traits]
        if self.figure.traits & {Trait.TOTAL, Trait.MEASURED} or not measured:
            return
        factors = [leaf for leaf in self.own(r.SCALING) if leaf.unit.name == "1"]
        for_duty = [leaf for leaf in factors if has("duty", leaf.figures[0].label)]
        duties = [leaf for leaf in self.earlier(r.DUTY)[-1:] if not math.isclose(leaf.value, 1) and len(factors) < 2]
        is_meant = Trait.SCALED in self.figure.traits
        for (at, sar), duty in product(enumerate(measured[::-1][:2]), ([], duties) if duties else ([],)):
            cost = w.RANK * at + w.FACTOR_LEFT_OUT * (duty != duties)
            scaled = [self.by("", _product, [sar, *factors], kdb447498.scaled_sar)] if factors else []
            for pair in self._tuned_and_measured():
                reported = self.by("", function_of(kdb447498.reported_sar), [sar, *pair], kdb447498.reported_sar)
                with_duty = self.by("with the factor for the duty cycle", _product, [reported.binding, *for_duty])
                scaled.append(with_duty if for_duty and not duty else reported)
            for rank, proposal in enumerate(scaled):
                whole = self.by("at the full duty cycle", truediv, [proposal.binding, *duty]) if duty else proposal
                yield replace(whole, cost=w.STEP + cost + w.RANK * bool(rank), is_meant=is_meant)

    def splsr(self) -> Iterator[Proposal]:
        separations = [leaf for leaf in self.search.printed(r.PEAK_SEPARATION) if leaf.reach is Reach.OWN][:1]
        sars = [leaf for leaf in self.search.printed(r.SAR) if leaf.reach is Reach.OWN and leaf.figure]
        function = function_of(kdb447498.splsr)
        for distance in separations:
            for total in (leaf for leaf in sars if Trait.TOTAL in leaf.figures[0].traits):
                yield self.by(
                    "", lambda sar, apart: function(sar / 2, sar / 2, apart), [total, distance], kdb447498.splsr
                )
            for pair in combinations([leaf for leaf in sars if Trait.TOTAL not in leaf.figures[0].traits][:3], 2):
                yield self.by("", function, [*pair, distance], kdb447498.splsr, cost=w.RANK)

    def power(self) -> Iterator[Proposal]:
        traits, role = self.figure.traits, self.reading.role
        own = self.earlier(role)
        own = [leaf for leaf in own if Trait.GREATER not in leaf.figures[0].traits]
        chains = [leaf for leaf in own if Trait.CHAIN in leaf.figures[0].traits and not leaf.figures[0].twin]
        if 2 <= len(chains) <= _MOST_CHAINS and Trait.CHAIN not in traits:
            yield self.by("the sum of the chains", lambda *powers: sum(powers), chains, meant=Trait.TOTAL in traits)
            yield self.by("the greatest of the chains", max, chains, meant=False, cost=w.RIVAL)
        elif Trait.TOTAL in traits and own:
            for count in self.earlier(r.ANTENNAS)[-1:]:
                yield self.by("the power of each chain, times their number", lambda p, n: p * n, [own[-1], count])
            for others in (own[-2:], own[-3:]) if len(own) > 1 else ():
                yield self.by("the sum of the powers", lambda *powers: sum(powers), others, meant=False, cost=w.RANK)
        last = [leaves[-1] for kind in r.POWERS if (leaves := self.earlier(kind))]
        if Trait.GREATER in traits and role == r.POWER:
            named = [
                leaf
                for leaf in last
                if leaf.role == r.POWER or has(rf"\b{leaf.role}", self.figure.label.replace(".", ""))
            ]
            pair = named if len(named) > 1 else last[:1] + last[-1:] if len(last) > 1 else []
            pair = pair if last[:1] and last[0].role == r.POWER else []
            if last and not pair:
                unprinted = [
                    way
                    for kind in r.POWERS
                    if kind != last[-1].role
                    for way in self.search.ways(kind, frozenset({role, r.THRESHOLD}))[:2]
                ]
                yield from (
                    self.by("the greater of the two", max, [last[-1], way], meant=False, cost=way.cost)
                    for way in unprinted
                )
            if pair:
                yield self.by("the greater of the two", max, pair)
                yield _as_slip(self.by("the lesser of the two", min, pair), "the lower figure is taken for the higher")
        elif (
            own
            and role == r.POWER
            and traits & {Trait.AVERAGED, Trait.TUNED, Trait.ROUNDED}
            and Trait.TARGET not in traits
            and not self.figure.tolerance
            and own[-1].unit is self.reading.unit
        ):
            yield Proposal(own[-1], self.reading, w.RIVAL, is_meant=False)

    def gain(self) -> Iterator[Proposal]:
        """The directional gain of several antennas, and a gain less its cable."""
        gains = [leaf for leaf in self.earlier(r.GAIN) if not leaf.figures[0].twin]
        if not gains and not self.figure.twin and self.reading.unit.name == "numeric":
            for leaf in (leaf for leaf in self.search.printed(r.GAIN) if leaf.unit.decibels):
                if leaf.reach in (Reach.STATED, Reach.SAME_ROW):
                    yield Proposal(leaf, self.reading, leaf.cost, is_meant=False)
        if not gains:
            return
        if Trait.DIRECTIONAL in self.figure.traits or Trait.TOTAL in self.figure.traits:
            gains = [leaf for leaf in gains if Trait.DIRECTIONAL not in leaf.figures[0].traits][-_MOST_CHAINS:]
            if len(gains) > 1:
                for at, (term, whole) in enumerate(_ARRAYS):
                    yield self.by("", _array_gain(term, whole), gains, whole, cost=w.RANK * at)
                array = function_of(kdb662911.array_gain)
                yield self.by(
                    "",
                    lambda *all_gains: array(max(all_gains), len(all_gains)),
                    gains,
                    kdb662911.array_gain,
                    cost=w.RIVAL / 2,
                )
                yield self.by("the greatest of the gains", max, gains, cost=w.RIVAL / 2)
            for gain in gains[-1:]:
                counts = self.search.printed(r.ANTENNAS)[:1]
                sheet = self.figure.group.sheet
                is_unprinted = not self.figure.group.unread and not (sheet and sheet.flattened)
                usual = [Leaf(r.ANTENNAS, count, 0, UNITS["1"], Reach.ASSUMED) for count in (2, 3, 4) if is_unprinted]
                for count in counts or usual:
                    function = function_of(kdb662911.array_gain)
                    yield self.by(
                        "", function, [gain, count], kdb662911.array_gain, meant=bool(counts), cost=w.RIVAL / 2
                    )
        for loss in self.earlier(r.LOSS)[-1:] if gains else ():
            is_meant = Trait.AFTER_LOSS in self.figure.traits
            yield self.by("less the cable loss", lambda gain, loss: gain / loss, [gains[-1], loss], meant=is_meant)

    def allowed_gain(self) -> Iterator[Proposal]:
        """The gain that is allowed in the end is the least of those that each limit allows."""
        group, traits = self.figure.group, self.figure.traits
        own = [
            figure
            for figure in group.having(*_GAINS)
            if r.ALLOWED_GAIN in figure.roles and figure.order < self.figure.order and not figure.twin
        ]
        if not own or (len(traits & {Trait.BY_EXPOSURE, Trait.BY_SERVICE}) == 1 and len(own) < 2) or self.figure.twin:
            return
        elsewhere = [
            f
            for row in self.search.outline.namesakes(group)[:1]
            for f in row.having(*_GAINS)
            if r.ALLOWED_GAIN in f.roles and f.order < self.figure.order
        ]
        is_last = (
            has(r"allow|overall|final|lesser|lower|\bmin|permi|result|declar", self.figure.label)
            and len(traits & {Trait.BY_EXPOSURE, Trait.BY_SERVICE}) != 1
        )
        for figures in (own, own + elsewhere) if elsewhere else (own,):
            leaves = [leaf for f in figures for leaf in self.search.as_printed(f, r.ALLOWED_GAIN)]
            if len(leaves) > 1:
                least = self.by(
                    "the least of the gains that the limits allow", min, leaves, meant=is_last, cost=-w.RIVAL
                )
                yield Proposal(least.binding, self.reading, least.cost, is_last, rounds_down=True)
                if is_last and not elsewhere:
                    yield _as_slip(
                        self.by("the greatest of them", max, leaves), "the greater gain is taken for the lesser"
                    )

    def duty(self) -> Iterator[Proposal]:
        for on, period in zip(self.earlier(r.ON_TIME)[-1:], self.earlier(r.PERIOD)[-1:], strict=False):
            yield self.by(
                "the time on air over the period",
                lambda on, period: on / period,
                [on, period],
                meant=not self.figure.twin and not self.reading.unit.decibels,
            )
        for duty in self.earlier(r.DUTY)[-1:] if self.reading.unit.decibels else ():
            if not duty.unit.decibels:
                yield Proposal(duty, self.reading, w.STEP)
                yield self.by("as it scales a field", lambda duty: duty**2, [duty], meant=False, cost=w.RIVAL / 2)

    def frequency(self) -> Iterator[Proposal]:
        own = self.earlier(r.FREQUENCY)
        if Trait.CENTRE in self.figure.traits and len(own) == 2:
            yield self.by("the middle of the band", lambda low, high: (low + high) / 2, own, meant=False)

    def root_frequency(self) -> Iterator[Proposal]:
        for leaf in self.search.printed(r.FREQUENCY)[:2]:
            yield self.by(
                "the root of the frequency in GHz",
                lambda f: math.sqrt(from_si(f, UNITS["GHz"])),
                [leaf],
                cost=leaf.cost,
            )


_GAINS = (r.ALLOWED_GAIN, r.GAIN)
_ARRAYS = ((kdb662911.field_term, kdb662911.correlated_gain), (kdb662911.power_term, kdb662911.uncorrelated_gain))
_BY_ROLE: dict[Role, Callable[[Conventions], Iterator[Proposal]]] = {
    **dict.fromkeys(r.POWERS, Conventions.power),
    r.MARGIN: Conventions.margin,
    r.RATIO_LIMIT: Conventions.ratio_limit,
    r.SCALING: Conventions.scaling,
    r.SAR: Conventions.sar,
    r.SPLSR: Conventions.splsr,
    r.GAIN: Conventions.gain,
    r.ALLOWED_GAIN: Conventions.allowed_gain,
    r.DUTY: Conventions.duty,
    r.FREQUENCY: Conventions.frequency,
    r.ROOT_FREQUENCY: Conventions.root_frequency,
}


def by_convention(search: Search, reading: Reading) -> list[Proposal]:
    found = _BY_ROLE[reading.role](Conventions(search, reading)) if reading.role in _BY_ROLE else ()
    return [proposal for proposal in found if 0 < proposal.binding.value < math.inf]


def _as_slip(proposal: Proposal, slip: str) -> Proposal:
    return Proposal(proposal.binding, proposal.reading, proposal.cost + w.RIVAL, slip=slip, is_sure_slip=True)


def _array_gain(term: Formula, whole: Formula) -> Function:
    return lambda *gains: function_of(whole)(sum(map(function_of(term), gains)), len(gains))


def _product(*factors: float) -> float:
    return math.prod(factors)


def _quotient(reference: float, power: int, limit: float, result: float) -> float:
    return reference * (limit / result) ** power
