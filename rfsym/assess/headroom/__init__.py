"""How far each transmitter's distance, power and gain can go before the device fails, and what would mend a failure.

Every figure is predicted from the ratios, and then confirmed by assessing the transmitter with that very figure.
"""

from rfsym.assess.headroom.bounds import room_of
from rfsym.assess.headroom.remedies import remedies, separation
from rfsym.assess.headroom.results import (
    EXPLANATION,
    Bound,
    Headroom,
    Room,
    RuleSetHeadroom,
    Separation,
    TransmitterHeadroom,
)
from rfsym.assess.headroom.trials import Bench
from rfsym.assess.results import DeviceResult

__all__ = [
    "EXPLANATION",
    "Bound",
    "Headroom",
    "Room",
    "RuleSetHeadroom",
    "Separation",
    "TransmitterHeadroom",
    "headroom",
]


def headroom(result: DeviceResult) -> Headroom:
    benches = [Bench(result.device, each) for each in result.assessments]
    rule_sets = tuple(
        RuleSetHeadroom(bench.rules.name, tuple(room_of(bench, each) for each in result.device.transmitters))
        for bench in benches
    )
    manual = separation(result, benches)
    return Headroom(rule_sets, manual, remedies(result, benches, rule_sets, manual))
