"""The distance, the power and the gain of one transmitter, each taken as far as it will go."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

from rfsym.assess.device.transmitter import Transmitter
from rfsym.assess.headroom.distances import bound_at, landmarks, least_distance
from rfsym.assess.headroom.results import Bound, Room, TransmitterHeadroom
from rfsym.assess.headroom.scale import Scale, last_passing
from rfsym.assess.headroom.trials import SMALL_GROUP, Bench, Trial, all_of, alone, has_sar, variants
from rfsym.assess.ruleset import Member
from rfsym.units import Quantity

IMPLANT = "An implant's verdict does not depend on a distance."
MEASURED = (
    "A measured SAR is not scaled. It counts only up to the declared power and gain and from the declared distance "
    "on: beyond those, the figure rests on another route."
)
MEASURED_OVER = "The measured SAR is over its limit. It is not scaled: after any change, it must be measured again."
BACKWARDS = (
    "The radiated figure is held fixed, so a lower gain means more conducted power: the bound is a least gain. "
    "It does not allow a change of antenna."
)
EACH_ANTENNA = "The gain is that of each antenna, with all of them alike."
OTHERS = "The other transmitters or modes of a group leave it no room, or it has no term that may enter their sum."
PEAKS = f"In a group of more than {SMALL_GROUP} transmitters, headroom takes no credit for the separation of SAR peaks."


def declared_power(transmitter: Transmitter) -> Quantity:
    power: Quantity = transmitter.field.field if transmitter.field else getattr(transmitter, transmitter.source_key)
    return power


def power_keys(transmitter: Transmitter, power: Quantity) -> dict[str, Any]:
    return {transmitter.source_key: replace(transmitter.field, field=power) if transmitter.field else power}


def power_scale(transmitter: Transmitter) -> Scale:
    return Scale(declared_power(transmitter).unit, law=2 if transmitter.field else 1)


def room_of(bench: Bench, transmitter: Transmitter) -> TransmitterHeadroom:
    own = bench.declared[transmitter.name]
    gains = transmitter.gain if isinstance(transmitter.gain, tuple) else (transmitter.gain or Quantity.of(0, "dBi"),)
    gain = min(gains, key=lambda each: each.magnitude("dBi"))
    power, distance = declared_power(transmitter), own.result.distance
    declared = {"power": power, "gain": gain, "distance": distance}
    signs = {"power": 1, "gain": 1 if transmitter.power else -1, "distance": -1}

    @cache
    def assessed(key: str, value: Quantity) -> Sequence[Member]:
        was = declared[key]
        assert was
        several = key == "gain" and len(gains) > 1
        if value == was and not several:
            return [own]
        keys = power_keys(transmitter, value) if key == "power" else {key: (value,) * len(gains) if several else value}
        safer = signs[key] * (value.value - was.value) <= 0
        return [bench.assess(each) for each in variants(transmitter, keys, safer=safer)]

    marks = landmarks([own.result], near_fields=True)

    def room(judge: Callable[[Member], Trial]) -> Room:
        @cache
        def trial(key: str, value: Quantity) -> Trial:
            return all_of(map(judge, assessed(key, value)))

        return Room(
            least_distance(partial(trial, "distance"), distance, marks)
            if distance and own.result.body != "implant"
            else Bound("not-applicable", notes=(IMPLANT,)),
            _limit(partial(trial, "power"), power_scale(transmitter), power),
            _limit(partial(trial, "gain"), Scale(gain.unit, signs["gain"]), gain),
        )

    single, groups = room(alone), bench.groups_of[transmitter.name]
    together = None
    if groups:
        crowded = any(len(each.members) > SMALL_GROUP and each.peaks for each in groups)
        together = _explained(room(bench.together), own, single, [PEAKS] if crowded else [])
    return TransmitterHeadroom(transmitter.name, transmitter.source_key, _explained(single, own), together)


def _limit(trial: Callable[[Quantity], Trial], scale: Scale, declared: Quantity) -> Bound:
    step = last_passing(trial, scale, declared)
    if step == scale.last:
        return bound_at("any", None, trial(scale.at(step)))
    if step is None:
        return Bound("none")
    value = scale.at(step)
    if scale.sign * (declared.value - value.value) > 0 and trial(declared).passes:
        value = declared
    return bound_at("greatest" if scale.sign > 0 else "least", value, trial(value))


def _explained(room: Room, own: Member, single: Room | None = None, more: Sequence[str] = ()) -> Room:
    """With the notes that a reader needs. `single` is the room alone, if this is the room in groups."""
    transmitter, measured = own.result.transmitter, own.result.route("measured-sar")
    over = measured is not None and measured.applies and not measured.passes

    def noted(key: str) -> Bound:
        bound: Bound = getattr(room, key)
        if bound.kind == "not-applicable":
            return bound
        crowded_out = single is not None and bound.kind == "none" and getattr(single, key).kind != "none"
        notes = {
            MEASURED_OVER if over else MEASURED: has_sar(transmitter) and measured is not None and measured.applies,
            BACKWARDS: key == "gain" and not transmitter.power,
            EACH_ANTENNA: key == "gain" and isinstance(transmitter.gain, tuple),
            OTHERS: crowded_out,
            f"The route {bound.route} is pinned, so no other was tried.": own.result.pinned and bool(bound.route),
        }
        return replace(bound, notes=(*bound.notes, *(text for text, holds in notes.items() if holds), *more))

    return Room(noted("distance"), noted("power"), noted("gain"))
