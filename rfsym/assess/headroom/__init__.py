"""How far each transmitter's inputs can go before the device fails, and what would mend a failure.

Every figure is predicted from the ratios, and then confirmed by assessing the transmitter with that very figure.
"""

from rfsym.assess.assessment import DeviceResult
from rfsym.assess.headroom.bounds import room_of
from rfsym.assess.headroom.gains import allowed_gains, with_gain_notes
from rfsym.assess.headroom.manual import separation
from rfsym.assess.headroom.remedies import remedies
from rfsym.assess.headroom.results import (
    EXPLANATION,
    GAINS_EXPLANATION,
    Bound,
    Headroom,
    Room,
    RuleSetHeadroom,
    Separation,
    TransmitterHeadroom,
)
from rfsym.assess.headroom.trials import Bench

__all__ = [
    "EXPLANATION",
    "GAINS_EXPLANATION",
    "Bound",
    "Headroom",
    "Room",
    "RuleSetHeadroom",
    "Separation",
    "TransmitterHeadroom",
    "headroom",
]


def headroom(result: DeviceResult) -> Headroom:
    benches = [Bench(assessed) for assessed in result.assessments]
    rule_sets = tuple(
        RuleSetHeadroom(
            bench.rules.name, tuple(room_of(bench, transmitter) for transmitter in bench.device.transmitters)
        )
        for bench in benches
    )
    manual = separation(result, benches)
    pairs = list(zip(benches, rule_sets, strict=True))
    gains = tuple(gain for bench, rooms in pairs for gain in allowed_gains(bench, rooms))
    noted = tuple(with_gain_notes(bench, rooms, gains) for bench, rooms in pairs)
    return Headroom(noted, manual, remedies(result, benches, rule_sets, manual), gains)
