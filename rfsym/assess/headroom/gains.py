"""The greatest antenna gain in each named band: the lesser of what exposure and the radio service allow."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

from rfsym.assess.device.frequencies import NamedRange
from rfsym.assess.device.transmitter import Transmitter
from rfsym.assess.headroom.bounds import EACH_ANTENNA, room_of
from rfsym.assess.headroom.results import AllowedGain, Bound, Room, RuleSetHeadroom, TransmitterHeadroom
from rfsym.assess.headroom.scale import Scale, last_passing
from rfsym.assess.headroom.trials import Bench
from rfsym.assess.procedure import assess_under
from rfsym.assess.results import once
from rfsym.assess.service import limits_on, strictest
from rfsym.rules import bands
from rfsym.rules.bands import ServiceLimit
from rfsym.units import UNITS, Band, Quantity

EXPOSURE_ALONE = "The gain is for exposure alone: no service limit on ERP or EIRP was applied, and one may allow less."
NAME_THE_BAND = f'{EXPOSURE_ALONE} For cellular user equipment, name the band to apply it: frequency = "LTE B66".'
SERVICE_ALLOWS_LESS = "The gain is for exposure alone. The service limit allows less: see the greatest antenna gains."
NO_CONDUCTED_POWER = "A radiated figure does not say what another antenna would give. Declare the conducted power."
STRICTER_STATION = "Mobile and hand-held stations have different limits, and the stricter is taken."
WHOLE_POWER = "The limit is for a bandwidth. The whole power is held to it, which is on the safe side."
PART_OF_THE_BAND = "A limit on ERP or EIRP is known for only a part of the band, and is applied to all of it."
OUTPUT_OVER = "The output power is over its own service limit, whatever the gain."

_TENTHS = Scale(UNITS["dBi"])


@dataclass(frozen=True)
class _Outcome:
    passes: bool
    load: float


def allowed_gains(bench: Bench, rooms: RuleSetHeadroom) -> tuple[AllowedGain, ...]:
    """For each transmitter that has a band's name, if any of them has a service limit."""
    by_name = {room.name: room for room in rooms.transmitters}
    named = [part.transmitter for part in bench.result.transmitters if part.transmitter.named_ranges]
    if not any(limit.quantity != "output" for transmitter in named for limit in limits_on(transmitter, bench.rules)):
        return ()
    return tuple(_allowed_gain(bench, transmitter, by_name[transmitter.name]) for transmitter in named)


def _allowed_gain(bench: Bench, transmitter: Transmitter, room: TransmitterHeadroom) -> AllowedGain:
    limits = limits_on(transmitter, bench.rules)
    use = strictest(transmitter, limits, radiated=True)
    band = ", ".join(once(span.band.name for span in transmitter.named_ranges))
    head = AllowedGain(transmitter.name, bench.rules.name, band, use.limit if use else None)
    if not transmitter.power:
        return replace(head, notes=(NO_CONDUCTED_POWER,))
    alone = _in_tenths(room.alone.gain)
    beside = _in_tenths(_beside_others(bench, transmitter, room.together)) if room.together else None
    notes = [*_limit_notes(transmitter, limits, use.limit)] if use else [EXPOSURE_ALONE]
    notes += [EACH_ANTENNA] if isinstance(transmitter.gain, tuple) else []
    service = _service_gain(transmitter, use.limit) if use else None
    return replace(head, alone=alone, beside=beside, service=service, notes=tuple(notes))


def _in_tenths(bound: Bound) -> Bound:
    if bound.value is None:
        return bound
    return replace(bound, value=Quantity.of(Fraction(math.floor(10 * bound.value.magnitude("dBi")), 10), "dBi"))


def _beside_others(bench: Bench, transmitter: Transmitter, together: Room) -> Bound:
    """Another band of its own radio that fails the sum takes nothing from this one, as it does in the headroom."""
    device = bench.device
    siblings = {
        mode.name
        for mode in device.transmitters
        if mode.radio and mode.radio == transmitter.radio and not (mode.shares_time and transmitter.shares_time)
    }
    siblings.discard(transmitter.name)
    if together.gain.kind != "none" or not siblings:
        return together.gain
    reduced = device.keeping([other for other in device.transmitters if other.name not in siblings])
    room = room_of(Bench(assess_under(reduced, bench.rules)), transmitter)
    return (room.together or room.alone).gain


def _service_gain(transmitter: Transmitter, limit: ServiceLimit) -> Quantity:
    @cache
    def trial(gain: Quantity) -> _Outcome:
        gains = (gain,) * len(transmitter.gain) if isinstance(transmitter.gain, tuple) else gain
        use = strictest(transmitter.model_copy(update={"gain": gains}), (limit,), radiated=True)
        assert use
        return _Outcome(use.ratio <= 1, float(use.ratio))

    step = last_passing(trial, _TENTHS, _TENTHS.at(0))
    return _TENTHS.at(-_TENTHS.last if step is None else step)


def _limit_notes(transmitter: Transmitter, limits: tuple[ServiceLimit, ...], taken: ServiceLimit) -> Iterator[str]:
    radiated = [limit for limit in limits if limit.quantity != "output"]
    if {bands.MOBILE, bands.HAND_HELD} <= {limit.stations for limit in radiated}:
        yield STRICTER_STATION
    if taken.bandwidth:
        yield WHOLE_POWER
    if not all(_is_limited_throughout(span, radiated) for span in transmitter.frequency):
        yield PART_OF_THE_BAND
    if (output := strictest(transmitter, limits, radiated=False)) and output.ratio > 1:
        yield OUTPUT_OVER


def _is_limited_throughout(span: Band, limits: Sequence[ServiceLimit]) -> bool:
    own = [limit for limit in limits if isinstance(span, NamedRange) and limit in span.band.limits]
    reached = span.low.magnitude("MHz")
    for part in sorted((limit.part or span for limit in own), key=lambda part: part.low.magnitude("MHz")):
        if part.low.magnitude("MHz") <= reached:
            reached = max(reached, part.high.magnitude("MHz"))
    return bool(own) and reached >= span.high.magnitude("MHz")


def with_gain_notes(bench: Bench, rooms: RuleSetHeadroom, gains: Sequence[AllowedGain]) -> RuleSetHeadroom:
    """Each greatest gain that a service limit may lower says so."""
    service = {gain.transmitter: gain.service for gain in gains if gain.rules == rooms.rules}
    transmitters = {part.name: part.transmitter for part in bench.result.transmitters}

    def noted(room: Room, transmitter: Transmitter) -> Room:
        gain, allowed = room.gain, service.get(transmitter.name)
        if gain.kind not in ("greatest", "any") or not transmitter.power:
            return room
        if allowed and gain.value and gain.value.magnitude("dBi") <= allowed.value:
            return room
        may_be_named = bench.rules.market == bands.MARKET and _lies_in_a_limited_band(transmitter)
        note = SERVICE_ALLOWS_LESS if allowed else NAME_THE_BAND if may_be_named else EXPOSURE_ALONE
        return replace(room, gain=replace(gain, notes=(*gain.notes, note)))

    return replace(
        rooms,
        transmitters=tuple(
            replace(
                own,
                alone=noted(own.alone, transmitters[own.name]),
                together=own.together and noted(own.together, transmitters[own.name]),
            )
            for own in rooms.transmitters
        ),
    )


def _lies_in_a_limited_band(transmitter: Transmitter) -> bool:
    first = transmitter.frequency[0]
    ends = [first.low.magnitude("MHz"), first.high.magnitude("MHz")]
    return not transmitter.named_ranges and any(
        band.limits and all(map(band.covers, ends)) for band in bands.BANDS.values()
    )
