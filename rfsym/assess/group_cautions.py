"""The warnings about sums. Each names another reading of the file, and appears only if that would fail."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from rfsym.assess import cautions
from rfsym.assess.device.model import Device
from rfsym.assess.member import Member, are_several, turns_of
from rfsym.assess.results import SumResult, once
from rfsym.assess.ruleset import RuleSet
from rfsym.assess.standalone import assess_transmitter
from rfsym.assess.sums import assess_group
from rfsym.errors import quoted
from rfsym.prose import listed
from rfsym.units import against

NamedWarning = tuple[str, Sequence[str]]  # a warning, and the transmitters that it is about

MODE_LEFT_OUT = (
    "It is in no simultaneous group, although another mode of its radio is. If it can be on with the others, name the "
    "radio in the group."
)
_MOST_NAMED = 4
_MOST_TRIED = 8  # groups, or sets of sources that might share time
_MOST_TURNS = 32  # in one such set


def inherited(result: SumResult) -> Iterator[NamedWarning]:
    """The warnings of the routes that its terms rest on."""
    terms = [term for attempt in result.relied_on for term in attempt.terms]
    if any(term.route is None for term in terms):  # pairs of peaks rest on the terms of the sum before them
        terms += result.attempts[0].terms
    yield from ((text, [term.name]) for term in terms if term.route for text in term.route.warnings)


def _listed(members: Sequence[Member]) -> str:
    return listed((quoted(member.name) for member in members), most=_MOST_NAMED)


def _rough_sum(members: Sequence[Member]) -> Fraction:
    """Roughly their sum, to try the worst first."""
    return sum((member.result.ratio or Fraction(0) for member in members), Fraction(0))


def _duty(member: Member) -> Fraction:
    own = member.result.transmitter
    if own.on_time and own.off_time:
        return own.on_time.magnitude("s") / (own.on_time.magnitude("s") + own.off_time.magnitude("s"))
    return own.duty.magnitude("1") if own.duty else Fraction(1)


@dataclass(frozen=True)
class Groups:
    """A device's transmitters and sums under one rule set."""

    device: Device
    rules: RuleSet
    members: dict[str, Member]
    sums: Sequence[SumResult]

    def warnings(self) -> Iterator[NamedWarning]:
        for result in self.sums:
            yield from inherited(result)
            if result.verdict.passes:
                yield from self._unsummed_figures(result)
                yield from self._other_readings(result)
        yield from self._left_out()
        if all(result.verdict.passes for result in self.sums) and all(
            member.result.verdict.passes for member in self.members.values()
        ):
            yield from self._taking_turns()

    def _of(self, result: SumResult) -> list[Member]:
        return [self.members[name] for name in result.transmitters]

    def _assess(self, members: Sequence[Member]) -> SumResult:
        return assess_group(self.device, members, self.rules)

    def _passes(self, members: Sequence[Member]) -> bool:
        return not are_several(members) or self._assess(members).verdict.passes

    def _unsummed_figures(self, result: SumResult) -> Iterator[NamedWarning]:
        """Measurements and estimates that the sum did not take, and that add up to over their limit."""
        by_peaks = any(term.route is None for term in result.decisive.terms)
        ratios: dict[str, dict[Member, Fraction]] = {}
        for member in self._of(result):
            counted = {key for route in member.result.routes if route.applies for key in route.route.needs.values()}
            estimates = (route for route in member.plan.routes if route.kind == "estimate")
            for route in (*member.plan.cautions, *estimates):
                is_settled = by_peaks and counted.issuperset(route.needs.values()) and route.kind == "caution"
                if route.summed_as and not is_settled and (ratio := member.ratios.route(route).ratio):
                    ratios.setdefault(route.summed_as, {})[member] = ratio
        for subject, found in ratios.items():
            radios = turns_of(list(found)).values()
            total = sum(max(sum(found[mode] for mode in turn) for turn in turns.values()) for turns in radios)
            if total > 1 >= max(found.values()):
                text = f"They pass together, although {subject} sum to over the limit: {against(Fraction(total))}."
                yield f"{text} Check those values, and whether they are on together.", [member.name for member in found]

    def _other_readings(self, result: SumResult) -> Iterator[NamedWarning]:
        members = self._of(result)
        if maybe_unlicensed := [member for member in members if cautions.may_be_unlicensed(member, self.rules)]:
            other = self._with_changed(members, maybe_unlicensed, self.device, {"unlicensed": True})
            yield from (
                (text, [member.name for member in maybe_unlicensed]) for text in cautions.about_the_licence(other)
            )
        pinned = [
            member
            for member in members
            if member.plan.pin and (member.result.transmitter.measurements or member.plan.cautions)
        ]
        if pinned:
            other = self._with_changed(members, pinned, self.device.model_copy(update={"route": None}), {"route": None})
            if not other.verdict.passes:
                text = f"The sum passes only on pinned routes. Without route it would {cautions.outcome(other)}."
                yield text, [member.name for member in pinned]

    def _with_changed(
        self, members: Sequence[Member], changed: Sequence[Member], device: Device, keys: dict[str, object]
    ) -> SumResult:
        others = {
            member: assess_transmitter(device, member.result.transmitter.model_copy(update=keys), self.rules)
            for member in changed
        }
        return self._assess([others.get(member, member) for member in members])

    def _left_out(self) -> Iterator[NamedWarning]:
        groups = [[self.members[own.name] for own in group] for group in self.device.listed_groups()]
        named = {member for group in groups for member in group}
        radios = {self.members[name].radio for result in self.sums for name in result.transmitters}
        left = [member for member in self.members.values() if member not in named] if named else []
        yield from ((MODE_LEFT_OUT, [member.name]) for member in left if member.radio in radios)
        left = [member for member in left if member.radio not in radios]
        groups = sorted(groups, key=_rough_sum, reverse=True)[:_MOST_TRIED]
        joined = [(self._assess([*group, *left]), group) for group in groups if left and are_several([*group, *left])]
        failing = [(other, group) for other, group in joined if not other.verdict.passes and self._passes(group)]
        if failing:
            other, group = max(failing, key=lambda pair: pair[0].ratio or 0)
            yield (
                f"No simultaneous group names {_listed(left)}. Together with {_listed(group)}, the sum would "
                f"{cautions.outcome(other)}. Add each to its groups, or give it a group of its own if it is on alone.",
                [member.name for member in left],
            )

    @cached_property
    def _groups_of(self) -> dict[str, set[int]]:
        found: dict[str, set[int]] = {name: set() for name in self.members}
        for number, result in enumerate(self.sums):
            for name in result.transmitters:
                found[name].add(number)
        return found

    def _are_summed(self, one: Member, other: Member) -> bool:
        if one.shares_time and other.shares_time:
            return True
        return one.radio != other.radio and bool(self._groups_of[one.name] & self._groups_of[other.name])

    def _taking_turns(self) -> Iterator[NamedWarning]:
        """Sources that are not summed, though their duty cycles would fit into one averaging period."""
        cycling = [
            member
            for member in self.members.values()
            if _duty(member) < 1 and member.result.transmitter.shares_time is not False
        ]
        heaviest = sorted(cycling, key=lambda member: member.result.ratio or 0, reverse=True)
        densest = sorted(cycling, key=lambda member: (member.result.ratio or 0) / _duty(member), reverse=True)
        seeds = [*heaviest[:_MOST_TRIED], *{member.radio: member for member in reversed(heaviest)}.values()]
        fitting = once(self._fitting(seed, order) for seed in seeds[: 4 * _MOST_TRIED] for order in (heaviest, densest))
        ranked = sorted(fitting, key=_rough_sum, reverse=True)
        for turns in [turns for turns in ranked if len(turns) > 1][:_MOST_TRIED]:
            sharing = {member.name: replace(member, shares_time=True) for member in turns}
            numbers = sorted({number for name in sharing for number in self._groups_of[name]})
            for names in [self.sums[number].transmitters for number in numbers] or [()]:
                other = self._assess(list(({name: self.members[name] for name in names} | sharing).values()))
                if not other.verdict.passes:
                    yield (
                        f"{_listed(turns)} are not summed, but their duty cycles fit into one averaging period. "
                        f"If they take turns within it, the sum would {cautions.outcome(other)}. "
                        "Say shares_time = true or false for each.",
                        list(sharing),
                    )
                    return

    def _fitting(self, seed: Member, order: Sequence[Member]) -> tuple[Member, ...]:
        turns, used = [seed], _duty(seed)
        for member in order:
            fits = member is not seed and len(turns) < _MOST_TURNS and used + _duty(member) <= 1
            if fits and all(other.radio == member.radio or not self._are_summed(member, other) for other in turns):
                turns.append(member)
                used += _duty(member)
        is_open = not all(member.shares_time for member in turns)
        return tuple(sorted(turns, key=lambda member: member.name)) if is_open else ()
