"""Assesses a device again with one thing changed."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from rfsym.assess import sums
from rfsym.assess.device.model import Device
from rfsym.assess.device.transmitter import Transmitter
from rfsym.assess.headroom import shares
from rfsym.assess.headroom.shares import Tally
from rfsym.assess.procedure import assess_group
from rfsym.assess.results import RuleSetResult, SumResult, TransmitterResult, once
from rfsym.assess.ruleset import Member
from rfsym.assess.standalone import assess_transmitter
from rfsym.core import Doubt

# A group up to this size is assessed whole at each try. A larger one is judged by its shares, with this margin.
SMALL_GROUP = 12
_MARGIN = 1e-12
_NO_SAR = {"sar_1g": None, "sar_10g": None, "sar_peak": None}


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
        all(each.passes for each in found),
        max(each.load for each in found),
        found[-1].route,
        once(text for each in found for text in each.warnings),
        once(doubt for each in found for doubt in each.doubts),
    )


def has_sar(transmitter: Transmitter) -> bool:
    return bool(transmitter.sar_1g or transmitter.sar_10g)


def variants(transmitter: Transmitter, keys: Mapping[str, Any], *, safer: bool) -> list[Transmitter]:
    """The transmitter with some keys changed, in each form that must pass.

    A measured SAR says nothing of more power or less distance, so such a change must pass without it as well.
    """
    changed = transmitter.model_copy(update=keys)
    return [changed] if safer or not has_sar(transmitter) else [changed, changed.model_copy(update=_NO_SAR)]


def alone(member: Member) -> Trial:
    result = member.result
    ratios = [float(each.ratio or 0) for each in sums.usable(member, sums.EITHER)]
    load = max(min(ratios, default=math.inf), shares.stimulation(member))
    if not result.verdict.passes and load < 1:  # a failed measurement, which no other route sets aside
        load = math.inf
    return Trial(result.verdict.passes, load, _route(result), result.warnings, result.doubts)


def _route(result: TransmitterResult) -> str | None:
    return result.chosen.name if result.chosen else None


@dataclass(frozen=True, eq=False)
class _Group:
    members: Sequence[Member]
    declared: SumResult
    tallies: Sequence[Tally]  # one for each way, then the one for nerve stimulation

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        return self.declared.doubts

    @cached_property
    def peaks(self) -> bool:
        return any(each.result.transmitter.sar_peak for each in self.members)


class Bench:
    """A device under one rule set."""

    def __init__(self, device: Device, result: RuleSetResult) -> None:
        self.device, self.result, self.rules = device, result, result.rules
        self._shares = (*shares.ways(device, self.rules), shares.stimulation)
        self._names = [[each.name for each in group] for group in device.groups()]

    def assess(self, transmitter: Transmitter) -> Member:
        return assess_transmitter(self.device, transmitter, self.rules)

    @cached_property
    def declared(self) -> dict[str, Member]:
        return {each.name: self.assess(each) for each in self.device.transmitters}

    @cached_property
    def groups_of(self) -> dict[str, list[_Group]]:
        found: dict[str, list[_Group]] = {name: [] for name in self.declared}
        for names, declared in zip(self._names, self.result.sums, strict=True):
            members = [self.declared[name] for name in names]
            group = _Group(members, declared, [Tally.of(members, share) for share in self._shares])
            for name in names:
                found[name].append(group)
        return found

    def together(self, member: Member) -> Trial:
        """A changed transmitter alone and in its groups, with the others as declared."""
        name, own = member.result.name, [share(member) for share in self._shares]
        trials = []
        for group in self.groups_of[name]:
            left = [tally.left_for(member) for tally in group.tallies]
            loads = [share / room if room > 0 else math.inf for share, room in zip(own, left, strict=True)]
            load = max(min(loads[:-1]), loads[-1] if own[-1] else 0)
            if len(group.members) <= SMALL_GROUP or member.standing.differing:
                members = [member if each.result.name == name else each for each in group.members]
                summed = assess_group(self.device, members, self.rules)
                trials.append(Trial(summed.verdict.passes, load, doubts=summed.doubts))
            else:
                stimulates = group.declared.condition is not None and loads[-1] > 1 - _MARGIN
                trials.append(Trial(load <= 1 - _MARGIN and not stimulates, load, doubts=group.doubts))
        return all_of([*trials, alone(member)])

    def whole(self, change: Callable[[Transmitter], Sequence[Transmitter]]) -> Trial:
        """The device with every transmitter changed. `change` gives each one's `variants`."""
        forms = [
            [self.declared[each.name] if form is each else self.assess(form) for form in change(each)]
            for each in self.device.transmitters
        ]
        trials = [alone(member) for each in forms for member in each]
        for pick in (0, -1) if any(len(each) > 1 for each in forms) else (0,):
            by_name = {each[pick].result.name: each[pick] for each in forms}
            for names in self._names:
                members = [by_name[name] for name in names]
                *totals, stimulation = (Tally.of(members, share).total for share in self._shares)
                summed = assess_group(self.device, members, self.rules)
                trials.append(Trial(summed.verdict.passes, max(min(totals), stimulation), doubts=summed.doubts))
        return all_of(trials)
