"""What the procedure needs to know of a rule set."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rfsym.assess.device.model import Device
from rfsym.assess.device.transmitter import Body, Tier, Transmitter
from rfsym.assess.routes import Route
from rfsym.assess.search import Emitter
from rfsym.assess.ways import Sums
from rfsym.core import Formula, Source


@dataclass(frozen=True)
class Setting:
    """What decides how a route is built."""

    body: Body
    ground_reflection: bool
    interpolate: bool
    keys: frozenset[str] = frozenset()  # those that the transmitter declares
    antenna: str | None = None  # a declared coil is a loop
    flux_density: bool = False  # measured_h is given as B
    fields_suffice: bool = False  # enough of E, H and S is measured to show compliance


@dataclass(frozen=True, eq=False)
class RuleSet:
    name: str
    market: str
    title: str
    sources: tuple[Source, ...]
    routes: Callable[[Setting], tuple[Route, ...]]
    sums: Callable[[Device], Sums]
    averaging_time: Formula
    sum_readings: tuple[str, ...]
    tier: Tier | None = None  # the only one that it has
    protects_consumers: bool = False  # unlicensed devices take the general limits, and portable ones no pauses
    manual_in_french: bool = False
    law_for_workers: str = ""  # the rule set that holds at work, if that is another
    device_warnings: Callable[[Device], Sequence[str]] = lambda device: ()
    transmitter_warnings: Callable[[Emitter, Setting], Sequence[str]] = lambda emitter, setting: ()

    def tier_of(self, device: Device, transmitter: Transmitter) -> Tier:
        if self.protects_consumers and transmitter.is_unlicensed:
            return "general"
        return self.tier or transmitter.tier or device.tier

    def __repr__(self) -> str:
        return f"<RuleSet {self.name}>"
