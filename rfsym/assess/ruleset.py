"""What the procedure needs to know of a rule set."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from rfsym.assess.device.model import Device
from rfsym.assess.device.transmitter import Body
from rfsym.assess.results import SumResult, Term, TransmitterResult
from rfsym.assess.routes import Route
from rfsym.assess.search import Emitter
from rfsym.core import Formula, Source, Total

if TYPE_CHECKING:
    from rfsym.assess.confirmations import Standing


@dataclass(frozen=True)
class Setting:
    """What decides how a route is built."""

    body: Body
    ground_reflection: bool
    interpolate: bool


@dataclass(frozen=True, eq=False)
class Member:
    """A transmitter as a sum sees it."""

    emitter: Emitter
    result: TransmitterResult
    standing: "Standing"  # of the device's confirmations

    @property
    def radio(self) -> str:
        return self.result.radio


@dataclass(frozen=True, eq=False)
class RuleSet:
    name: str
    market: str
    title: str
    sources: tuple[Source, ...]
    routes: Callable[[Setting], tuple[Route, ...]]
    together: Callable[[Device, Sequence[Member]], SumResult]
    averaging_time: Formula
    sum_readings: tuple[str, ...]
    estimate: Callable[[Member], Term | None] | None = None  # an exempt source's term in a sum of estimated SAR
    stimulation_sum: Total | None = None
    device_warnings: Callable[[Device], Sequence[str]] = lambda device: ()
    transmitter_warnings: Callable[[Emitter, Setting], Sequence[str]] = lambda emitter, setting: ()

    def __repr__(self) -> str:
        return f"<RuleSet {self.name}>"
