"""The distance, the power and the gain of one transmitter, each taken as far as it will go."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

from rfsym.assess.cautions import SMALL_DUTY
from rfsym.assess.device.transmitter import Transmitter
from rfsym.assess.headroom.distances import bound_at, landmarks, least_distance
from rfsym.assess.headroom.results import Bound, Room, TransmitterHeadroom
from rfsym.assess.headroom.scale import Scale, last_passing
from rfsym.assess.headroom.trials import SMALL_GROUP, Bench, Trial, all_of, alone, variants
from rfsym.assess.member import Member
from rfsym.units import Quantity

IMPLANT = "An implant's verdict does not depend on a distance."
MEASURED = (
    "A measurement is not scaled. It counts only up to the declared power and gain and from the declared distance "
    "on: beyond those, the figure rests on another route."
)
MEASURED_OVER = "A measurement is over its limit. It is not scaled: after any change, it must be measured again."
BACKWARDS = (
    "The radiated figure is held fixed, so a lower gain means more conducted power: the bound is a least gain. "
    "It does not allow a change of antenna."
)
NO_POWER = "Only measured fields are given, and they are not scaled."
PAUSES = "Its duty cycle follows from on_time and off_time."
EACH_ANTENNA = "The gain is that of each antenna, with all of them alike."
OTHERS = "The other transmitters or modes of a group leave it no room, or it has no term that may enter their sum."
PEAKS = f"In a group of more than {SMALL_GROUP} transmitters, headroom takes no credit for the separation of SAR peaks."
_ALWAYS_ON = Quantity.of(100, "%")


def declared_power(transmitter: Transmitter) -> Quantity | None:
    own = transmitter
    return own.field.field if own.field else own.power or own.eirp or own.erp


def power_keys(transmitter: Transmitter, power: Quantity) -> dict[str, Any]:
    assert transmitter.source_key
    return {transmitter.source_key: replace(transmitter.field, field=power) if transmitter.field else power}


def power_law(transmitter: Transmitter) -> int:
    """Exposure goes with this power of the declared figure."""
    return 2 if transmitter.field else 1


def room_of(bench: Bench, transmitter: Transmitter) -> TransmitterHeadroom:
    own = bench.declared[transmitter.name]
    gains = transmitter.gain if isinstance(transmitter.gain, tuple) else (transmitter.gain or Quantity.of(0, "dBi"),)
    gain, duty = min(gains, key=lambda gain: gain.magnitude("dBi")), (transmitter.duty or _ALWAYS_ON).to("%")
    power, distance = declared_power(transmitter), own.result.distance
    declared = {"power": power, "gain": gain, "distance": distance, "duty": duty}
    signs = {"power": 1, "gain": 1 if transmitter.power else -1, "distance": -1, "duty": 1}

    @cache
    def assessed(key: str, value: Quantity) -> Sequence[Member]:
        was = declared[key]
        assert was
        several = key == "gain" and len(gains) > 1
        if value == was and not several:
            return [own]
        keys = power_keys(transmitter, value) if key == "power" else {key: (value,) * len(gains) if several else value}
        safer = signs[key] * (value.value - was.value) <= 0
        return [bench.assess(form) for form in variants(transmitter, keys, safer=safer)]

    marks = landmarks([own], near_fields=True)

    def room(judge: Callable[[Member], Trial]) -> Room:
        @cache
        def trial(key: str, value: Quantity) -> Trial:
            return all_of(map(judge, assessed(key, value)))

        unscaled = Bound("not-applicable", notes=(NO_POWER,))
        return Room(
            least_distance(partial(trial, "distance"), distance, marks)
            if distance and own.result.body != "implant"
            else Bound("not-applicable", notes=(IMPLANT,)),
            _limit(partial(trial, "power"), Scale(power.unit, law=power_law(transmitter)), power)
            if power
            else unscaled,
            _limit(partial(trial, "gain"), Scale(gain.unit, signs["gain"]), gain) if power else unscaled,
            Bound("not-applicable", notes=(PAUSES,)) if transmitter.on_time else _duty(partial(trial, "duty"), duty),
        )

    single, groups = room(alone), bench.groups_of[transmitter.name]
    together = None
    if groups:
        crowded = any(len(group.members) > SMALL_GROUP and group.has_last_resort for group in groups)
        together = _explained(room(bench.together), own, single, [PEAKS] if crowded else [])
    return TransmitterHeadroom(transmitter.name, transmitter.source_key, _explained(single, own), together)


def _duty(trial: Callable[[Quantity], Trial], declared: Quantity) -> Bound:
    scale = Scale(declared.unit)
    bound = (
        bound_at("any", None, trial(_ALWAYS_ON))
        if trial(_ALWAYS_ON).passes
        else _limit(trial, scale, declared, ends=(-scale.last, scale.step(_ALWAYS_ON)))
    )
    return replace(bound, warnings=tuple(text for text in bound.warnings if not text.startswith(SMALL_DUTY)))


def _limit(
    trial: Callable[[Quantity], Trial], scale: Scale, declared: Quantity, ends: tuple[int, int] | None = None
) -> Bound:
    step = last_passing(trial, scale, declared, ends=ends)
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
    transmitter = own.result.transmitter
    measured = [route for route in own.result.routes if route.route.measured and route.applies]
    over = not all(route.passes for route in measured)

    def noted(key: str) -> Bound:
        bound: Bound = getattr(room, key)
        if bound.kind == "not-applicable":
            return bound
        crowded_out = single is not None and bound.kind == "none" and getattr(single, key).kind != "none"
        notes = {
            MEASURED_OVER if over else MEASURED: any(key != "duty" or route.route.local for route in measured),
            BACKWARDS: key == "gain" and not transmitter.power,
            EACH_ANTENNA: key == "gain" and isinstance(transmitter.gain, tuple),
            OTHERS: crowded_out,
            f"The route {bound.route} is pinned, so no other was tried.": own.result.pinned and bool(bound.route),
        }
        return replace(bound, notes=(*bound.notes, *(text for text, holds in notes.items() if holds), *more))

    return Room(noted("distance"), noted("power"), noted("gain"), noted("duty"))
