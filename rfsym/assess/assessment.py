"""What was found of a whole device, under one rule set and under all, as frozen data."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from rfsym.assess.device.model import Device
from rfsym.assess.member import Member
from rfsym.assess.names import FORMAT, Verdict, worst
from rfsym.assess.results import SumResult, TransmitterResult, ids_of, once
from rfsym.assess.ruleset import RuleSet
from rfsym.core import Doubt
from rfsym.core.trace import AnyTrace, lineage


@dataclass(frozen=True)
class Caution:
    """A warning that every output shows, with the transmitters that it is about."""

    text: str
    transmitters: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class RuleSetResult:
    rules: RuleSet
    device: Device  # with the transmitters that this rule set assesses
    members: tuple[Member, ...]
    sums: tuple[SumResult, ...]
    warnings: tuple[Caution, ...]  # about the rule set as a whole, then about transmitters
    readings: tuple[str, ...]  # how the rules were read where they are silent

    @cached_property
    def transmitters(self) -> tuple[TransmitterResult, ...]:
        return tuple(member.result for member in self.members)

    @cached_property
    def named(self) -> dict[str, TransmitterResult]:
        return {part.name: part for part in self.transmitters}

    @property
    def parts(self) -> tuple[TransmitterResult | SumResult, ...]:
        return *self.transmitters, *self.sums

    @property
    def verdict(self) -> Verdict:
        return worst(*(part.verdict for part in self.parts))

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        return once(doubt for part in self.parts for doubt in part.doubts)

    @property
    def traces(self) -> tuple[AnyTrace, ...]:
        """Every calculation, each once and after those that it uses."""
        last: list[AnyTrace] = []
        for standalone in self.transmitters:
            last += [*standalone.powers.traces, *(route.worst.trace for route in standalone.routes if route.worst)]
            last += (point.trace for route in standalone.routes for point in route.others)
        for attempt in (attempt for group in self.sums for attempt in (*group.attempts, *group.relied_on)):
            last += [*(term.trace for term in attempt.terms), *attempt.besides, *filter(None, [attempt.total])]
        return lineage(*last)

    def to_dict(self) -> dict[str, Any]:
        return {
            "rules": self.rules.name,
            "verdict": self.verdict.value,
            "unconfirmed": ids_of(self.doubts),
            "unconfirmed_notes": list(once(doubt.text for doubt in self.doubts)),
            "warnings": [
                {"text": warning.text, "transmitters": list(warning.transmitters)} for warning in self.warnings
            ],
            "readings": list(self.readings),
            "transmitters": [standalone.to_dict() for standalone in self.transmitters],
            "simultaneous": [summed.to_dict() for summed in self.sums],
        }


@dataclass(frozen=True, eq=False)
class DeviceResult:
    device: Device
    assessments: tuple[RuleSetResult, ...]

    @property
    def verdict(self) -> Verdict:
        return worst(*(assessed.verdict for assessed in self.assessments))

    @property
    def transmitters(self) -> tuple[TransmitterResult, ...]:
        """Each one that is assessed, under the first rule set that does so, in the order of the device."""
        found = {part.name: part for result in reversed(self.assessments) for part in result.transmitters}
        return tuple(found[own.name] for own in self.device.transmitters if own.name in found)

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "name": self.device.name,
            "verdict": self.verdict.value,
            "assessments": [assessed.to_dict() for assessed in self.assessments],
        }
