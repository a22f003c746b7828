"""Assesses a device again with one thing changed."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from rfsym.assess import group_cautions, ways
from rfsym.assess.assessment import RuleSetResult
from rfsym.assess.confirmations import confirmations_of
from rfsym.assess.device.transmitter import REPORTED_SAR, Transmitter
from rfsym.assess.headroom.shares import Tallies
from rfsym.assess.member import Member
from rfsym.assess.results import SumResult, once
from rfsym.assess.standalone import assess_transmitter
from rfsym.assess.sums import assess_group
from rfsym.core import Doubt

# A group up to this size is assessed whole at each try. A larger one is judged by its shares, with this margin.
SMALL_GROUP = 12
_MARGIN = 1e-12


@dataclass(frozen=True)
class Trial:
    passes: bool
    load: float
    route: str | None = None
    warnings: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()


def all_of(trials: Iterable[Trial]) -> Trial:
    found = list(trials)
    return Trial(
        all(trial.passes for trial in found),
        max(trial.load for trial in found),
        found[-1].route,
        once(text for trial in found for text in trial.warnings),
        once(doubt for trial in found for doubt in trial.doubts),
    )


def variants(transmitter: Transmitter, keys: Mapping[str, Any], *, safer: bool) -> list[Transmitter]:
    """The transmitter with some keys changed, in each form that must pass.

    A measurement says nothing of more power or less distance, so such a change must pass without it as well. Fields
    are measured while it transmits, and so hold for any duty cycle.
    """
    changed = transmitter.model_copy(update=keys)
    outdated = [key for key in transmitter.measurements if "duty" not in keys or key in REPORTED_SAR]
    if safer or not outdated:
        return [changed]
    return [changed, changed.model_copy(update=dict.fromkeys((*outdated, "sar_peak")))]


def alone(member: Member) -> Trial:
    result = member.result
    smallest = member.ratios.term(member.plan.term(ways.smallest_ratio))
    ratios = [float(route.ratio) for route in result.deciding if route.ratio is not None]
    load = max(ratios, default=math.inf)
    if smallest and result.chosen and result.chosen.ratio is not None:
        others = [float(route.ratio or 0) for route in result.deciding[1:] if route.route.kind == "condition"]
        load = max([float(min(smallest.ratio, result.chosen.ratio)), *others])
    if not result.verdict.passes and load < 1:  # a failed measurement, which no other route sets aside
        load = math.inf
    return Trial(
        result.verdict.passes, load, result.chosen.name if result.chosen else None, result.warnings, result.doubts
    )


def _summed(result: SumResult, load: float) -> Trial:
    warnings = once(text for text, _ in group_cautions.inherited(result))
    return Trial(result.verdict.passes, load, warnings=warnings, doubts=result.doubts)


@dataclass(frozen=True, eq=False)
class _Group:
    members: Sequence[Member]
    declared: SumResult
    tallies: Tallies
    has_last_resort: bool  # which the shares know nothing of

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        return self.declared.doubts


class Bench:
    """A device under one rule set."""

    def __init__(self, result: RuleSetResult) -> None:
        self.device, self.result, self.rules = result.device, result, result.rules
        self.declared = {member.name: member for member in result.members}
        self._sums = self.rules.sums(self.device)

    def assess(self, transmitter: Transmitter) -> Member:
        return assess_transmitter(self.device, transmitter, self.rules)

    @cached_property
    def groups_of(self) -> dict[str, list[_Group]]:
        found: dict[str, list[_Group]] = {name: [] for name in self.declared}
        resort = self._sums.heating.last_resort
        for declared in self.result.sums:
            members = [self.declared[name] for name in declared.transmitters]
            has_resort = resort is not None and any(getattr(m.result.transmitter, resort.key) for m in members)
            group = _Group(members, declared, Tallies.of(members, self._sums), has_resort)
            for name in declared.transmitters:
                found[name].append(group)
        return found

    def together(self, member: Member) -> Trial:
        """A changed transmitter alone and in its groups, with the others as declared."""
        trials = []
        for group in self.groups_of[member.name]:
            # Without its measurements, it may be in other sums than as declared.
            is_alike = bool(member.plan.conditions) == bool(self.declared[member.name].plan.conditions)
            load = group.tallies.load(member)
            if len(group.members) <= SMALL_GROUP or not is_alike or confirmations_of(self.device).differing:
                members = [member if other.name == member.name else other for other in group.members]
                summed = assess_group(self.device, members, self.rules)
                trials.append(Trial(summed.verdict.passes, load, doubts=summed.doubts))
            else:
                trials.append(Trial(load <= 1 - _MARGIN, load, doubts=group.doubts))
        return all_of([*trials, alone(member)])

    def whole(self, change: Callable[[Transmitter], Sequence[Transmitter]]) -> Trial:
        """The device with every transmitter changed. `change` gives each one's `variants`."""
        forms = [
            [self.declared[own.name] if form is own else self.assess(form) for form in change(own)]
            for own in self.device.transmitters
        ]
        trials = [alone(member) for members in forms for member in members]
        for pick in (0, -1) if any(len(members) > 1 for members in forms) else (0,):
            by_name = {members[pick].name: members[pick] for members in forms}
            for declared in self.result.sums:
                members = [by_name[name] for name in declared.transmitters]
                load = Tallies.of(members, self._sums).load()
                trials.append(_summed(assess_group(self.device, members, self.rules), load))
        return all_of(trials)
