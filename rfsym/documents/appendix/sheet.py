"""What every part of one appendix is written from."""

from dataclasses import dataclass, field

from rfsym.assess.results import DeviceResult
from rfsym.documents.appendix.working import Working

FEW = 6  # transmitters or groups; up to so many, each has its working in full


@dataclass(frozen=True)
class Sheet:
    result: DeviceResult
    full: bool  # `--detail full`
    working: Working = field(default_factory=Working)

    @property
    def every_transmitter(self) -> bool:
        """Whether all have their working shown, or only each route's worst case."""
        return self.full or len(self.result.device.transmitters) <= FEW

    @property
    def several_markets(self) -> bool:
        return len(self.result.assessments) > 1
