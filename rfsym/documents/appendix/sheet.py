"""What every part of one appendix is written from."""

from dataclasses import dataclass
from functools import cached_property

from rfsym.assess.assessment import DeviceResult
from rfsym.assess.results import SumResult, TransmitterResult, once
from rfsym.documents.appendix import wording
from rfsym.documents.appendix.working import Working

FEW = 6  # transmitters or groups; up to so many, each has its working in full
_MOST_NAMED = 5

Part = TransmitterResult | SumResult
Row = tuple[Part | None, ...]  # one transmitter or group under each rule set, of which some may leave it out


@dataclass(frozen=True)
class Sheet:
    result: DeviceResult
    full: bool  # `--detail full`

    @cached_property
    def working(self) -> Working:
        return Working(self.result)

    @cached_property
    def rows(self) -> list[Row]:
        """The transmitters, then the sums."""
        assessments = self.result.assessments
        found: dict[object, list[Part | None]] = {
            part.name: [None] * len(assessments) for part in self.result.transmitters
        }
        for column, result in enumerate(assessments):
            for part in result.parts:
                key = part.transmitters if isinstance(part, SumResult) else part.name
                found.setdefault(key, [None] * len(assessments))[column] = part
        return [tuple(row) for row in found.values()]

    @property
    def every_transmitter(self) -> bool:
        """Whether all have their working shown, or only each route's worst case."""
        return self.full or len(self.result.device.transmitters) <= FEW

    @property
    def every_route(self) -> bool:
        """Whether that goes for the routes that their verdicts do not rest on, too."""
        return self.full or len(self.result.device.transmitters) * len(self.result.assessments) <= FEW

    @property
    def several_markets(self) -> bool:
        return len(self.result.assessments) > 1

    def name(self, part: Part) -> str:
        """A group is called by its members, and a radio whose modes are all in it by the radio's name."""
        if isinstance(part, TransmitterResult):
            return part.name
        transmitters, members = self.result.device.transmitters, set(part.transmitters)
        if len(members) == len(transmitters) > 3:
            return "All radios together"
        split = {transmitter.radio for transmitter in transmitters if transmitter.name not in members}
        radios = {
            transmitter.name: transmitter.radio
            for transmitter in transmitters
            if transmitter.radio and transmitter.radio not in split
        }
        return (
            wording.names(once(radios.get(name, name) for name in part.transmitters), " + ", _MOST_NAMED) + " together"
        )
