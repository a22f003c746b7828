"""Headroom of the device as a whole: the separation for its manual, and what would make it pass."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache

from rfsym.assess.device.transmitter import Transmitter
from rfsym.assess.device.values import spelled
from rfsym.assess.headroom.bounds import MEASURED, MEASURED_OVER, declared_power, power_keys, power_scale
from rfsym.assess.headroom.distances import landmarks, least_distance
from rfsym.assess.headroom.results import Bound, Room, RuleSetHeadroom, Separation, TransmitterHeadroom
from rfsym.assess.headroom.scale import Scale, last_passing
from rfsym.assess.headroom.trials import Bench, Trial, all_of, has_sar, variants
from rfsym.assess.results import DeviceResult, RuleSetResult, TransmitterResult, once
from rfsym.assess.routes import USE_BOUNDARY
from rfsym.errors import quoted
from rfsym.units import UNITS, Quantity, exact

_MOST_NAMED = 8  # under one rule set
_POWER_WORDS = {"power": "a power", "eirp": "an EIRP", "erp": "an ERP", "field": "a field strength"}
_MORE_THAN = f'"more than {USE_BOUNDARY}"'


def separation(result: DeviceResult, benches: Sequence[Bench]) -> Separation:
    device = result.device
    outside = [each for each in device.transmitters if device.body_of(each) != "implant"]
    was = {each.name: distance for each in outside if (distance := device.distance_of(each))}
    if not was:
        return Separation(Bound("not-applicable"), notes=("An implant has no separation to keep.",))
    declared = max(was.values(), key=lambda each: each.magnitude("mm"))

    @cache
    def trial(distance: Quantity) -> Trial:
        def moved(each: Transmitter) -> Sequence[Transmitter]:
            if each.name not in was or was[each.name] == distance:
                return [each]
            return variants(
                each, {"distance": distance}, safer=distance.value >= was[each.name].magnitude(distance.unit)
            )

        return all_of(bench.whole(moved) for bench in benches)

    marks = landmarks(each for assessment in result.assessments for each in assessment.transmitters)
    least = replace(least_distance(trial, declared, marks), route=None)
    if least.kind not in ("least", "any"):
        cause = "There is no distance from which on the whole device passes, so no sentence is offered."
        return Separation(least, notes=(cause, *least.notes))
    distance = least.value if least.value and least.value.value > declared.value else declared
    there = trial(distance)
    notes = [*least.notes, *there.warnings]
    if distance != declared:
        notes.insert(0, f"The device was assessed at {declared}. Assess it at {distance} before you use this sentence.")
    notes += [MEASURED] if any(map(has_sar, outside)) else []
    if doubts := once(each.text for each in there.doubts):
        notes.append(f"It rests on what is unconfirmed: {'; '.join(doubts)}.")
    limbs = {device.body_of(each) == "limb" for each in outside}
    more_than = any(_MORE_THAN in each for each in there.warnings)
    sentence = _sentence(
        distance, more_than, True in limbs and distance.magnitude(USE_BOUNDARY.unit) < USE_BOUNDARY.value
    )
    if True in limbs:
        notes.append("Transmitters declared for a limb were not assessed for the head or body.")
    if device.tier != "general":
        sentence += " It is for occupational use only, by people who know of their exposure and can control it."
    return Separation(least, distance, sentence, tuple(notes))


def _sentence(distance: Quantity, more_than: bool, limb: bool) -> str:
    person = "the user's hands, wrists, feet or ankles" if limb else "any person"
    apart = " It must not be used at the head or body." if limb else ""
    if not distance.value:
        return f"This equipment needs no separation between its antennas and {person}.{apart}"
    least = "more than" if more_than else "at least"
    return (
        f"This equipment must be installed and operated with a separation of {least} "
        f"{distance} between its antennas and {person}.{apart}"
    )


def remedies(
    result: DeviceResult, benches: Sequence[Bench], rooms: Sequence[RuleSetHeadroom], manual: Separation
) -> tuple[str, ...]:
    if result.verdict.passes:
        return ()
    found = []
    if manual.least.value:
        found.append(f"The whole device passes with every antenna at {_words(manual.least)}{_caveat(manual.least)}.")
    if cut := _common_cut(benches):
        found.append(f"The whole device passes with every transmitter's power lowered by {cut}.")
    for assessment, room in zip(result.assessments, rooms, strict=True):
        each = list(_for_rule_set(assessment, room))
        found += each[:_MOST_NAMED]
        if len(each) > _MOST_NAMED:
            found.append(f"Under {room.rules}, the headroom gives the figures for {len(each) - _MOST_NAMED} more.")
    return tuple(found)


def _common_cut(benches: Sequence[Bench]) -> str:
    @cache
    def trial(change: Quantity) -> Trial:
        def lowered(each: Transmitter) -> Sequence[Transmitter]:
            power, law = declared_power(each), power_scale(each).law
            factor = exact.power(Fraction(10), change.value / (10 * law))
            value = power.value + change.value if power.unit.decibels else power.value * factor
            return variants(each, power_keys(each, Quantity(value, power.unit)), safer=True) if change.value else [each]

        return all_of(bench.whole(lowered) for bench in benches)

    scale = Scale(UNITS["dB"])
    step = last_passing(trial, scale, scale.at(0), ends=(-scale.last // 2, 0))
    if step is None:
        return ""
    return f"{scale.at(-step)}{' (unconfirmed)' if trial(scale.at(step)).doubts else ''}"


def _for_rule_set(assessment: RuleSetResult, rooms: RuleSetHeadroom) -> Iterator[str]:
    crowded = {name for each in assessment.sums if not each.verdict.passes for name in each.transmitters}
    pairs = list(zip(assessment.transmitters, rooms.transmitters, strict=True))
    helped = set()
    # Those that fail alone first, then the largest parts of the sums.
    for result, room in sorted(pairs, key=lambda pair: (pair[0].verdict.passes, -(pair[0].ratio or 0))):
        lead = f"Under {rooms.rules}, {quoted(result.name)}"
        if not result.verdict.passes or result.name in crowded:
            if room.together and (options := _options(room, room.together)):
                helped.add(result.name)
                yield f"{lead} and its groups pass with {options}."
            elif not result.verdict.passes:
                yield _alone(lead, result, room)
    for group in assessment.sums:
        if not group.verdict.passes and not helped.intersection(group.transmitters):
            names = ", ".join(map(quoted, group.transmitters[:3])) + (" and others" * (len(group.transmitters) > 3))
            yield (
                f"Under {rooms.rules}, no change to one transmitter alone makes the group {names} pass. Change "
                "several, keep them from being on together, or evaluate them by measurement."
            )


def _alone(lead: str, result: TransmitterResult, room: TransmitterHeadroom) -> str:
    if options := _options(room, room.alone):
        return f"{lead} passes{' alone, though not in its groups,' if room.together else ''} with {options}."
    if MEASURED_OVER in room.alone.power.notes:
        return f"{lead} cannot be made to pass by calculation. {MEASURED_OVER}"
    return f"{lead} does not pass by a change of its distance, power or gain alone. {result.reason}"


def _options(transmitter: TransmitterHeadroom, room: Room) -> str:
    named = {"a distance": room.distance, _POWER_WORDS[transmitter.power_key]: room.power}
    if transmitter.power_key == "power":
        named["a gain"] = room.gain
    return ", or ".join(f"{name} of {_words(each)}{_caveat(each)}" for name, each in named.items() if each.value)


def _words(bound: Bound) -> str:
    return str(bound) if bound.upper else f"{spelled(bound.value)} or {'more' if bound.kind == 'least' else 'less'}"


def _caveat(bound: Bound) -> str:
    caveats = {
        f"the manual must say {_MORE_THAN}": any(_MORE_THAN in each for each in bound.warnings),
        "with a warning": any(_MORE_THAN not in each for each in bound.warnings),
        "unconfirmed": bool(bound.unconfirmed),
    }
    said = "; ".join(text for text, holds in caveats.items() if holds)
    return f" ({said})" if said else ""
