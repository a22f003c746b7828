"""What would make a failing device pass."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache

from rfsym.assess.assessment import DeviceResult, RuleSetResult
from rfsym.assess.device.transmitter import Transmitter
from rfsym.assess.device.values import spelled
from rfsym.assess.headroom.bounds import MEASURED_OVER, declared_power, power_keys, power_law
from rfsym.assess.headroom.manual import MORE_THAN
from rfsym.assess.headroom.results import Bound, Room, RuleSetHeadroom, Separation, TransmitterHeadroom
from rfsym.assess.headroom.scale import Scale, last_passing
from rfsym.assess.headroom.trials import Bench, Trial, all_of, variants
from rfsym.assess.results import TransmitterResult
from rfsym.errors import quoted
from rfsym.units import UNITS, Quantity, exact

_MOST_NAMED = 8  # under one rule set
_POWER_WORDS = {"power": "a power", "eirp": "an EIRP", "erp": "an ERP", "field": "a field strength"}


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
        remedies = list(_for_rule_set(assessment, room))
        found += remedies[:_MOST_NAMED]
        if len(remedies) > _MOST_NAMED:
            found.append(f"Under {room.rules}, the headroom gives the figures for {len(remedies) - _MOST_NAMED} more.")
    return tuple(found)


def _common_cut(benches: Sequence[Bench]) -> str:
    @cache
    def trial(change: Quantity) -> Trial:
        def lowered(transmitter: Transmitter) -> Sequence[Transmitter]:
            power, law = declared_power(transmitter), power_law(transmitter)
            if power is None:
                return [transmitter]
            factor = exact.power(Fraction(10), change.value / (10 * law))
            value = power.value + change.value if power.unit.decibels else power.value * factor
            return (
                variants(transmitter, power_keys(transmitter, Quantity(value, power.unit)), safer=True)
                if change.value
                else [transmitter]
            )

        return all_of(bench.whole(lowered) for bench in benches)

    scale = Scale(UNITS["dB"])
    step = last_passing(trial, scale, scale.at(0), ends=(-scale.last // 2, 0))
    if step is None:
        return ""
    return f"{scale.at(-step)}{' (unconfirmed)' if trial(scale.at(step)).doubts else ''}"


def _for_rule_set(assessment: RuleSetResult, rooms: RuleSetHeadroom) -> Iterator[str]:
    crowded = {name for summed in assessment.sums if not summed.verdict.passes for name in summed.transmitters}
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
            names = ", ".join(map(quoted, group.transmitters[:3])) + (" and others" if group.transmitters[3:] else "")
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
    named = {"a distance": room.distance}
    if transmitter.power_key:
        named[_POWER_WORDS[transmitter.power_key]] = room.power
    if transmitter.power_key == "power":
        named["a gain"] = room.gain
    named["an inherent duty cycle"] = room.duty
    return ", or ".join(f"{name} of {_words(bound)}{_caveat(bound)}" for name, bound in named.items() if bound.value)


def _words(bound: Bound) -> str:
    return str(bound) if bound.upper else f"{spelled(bound.value)} or {'more' if bound.kind == 'least' else 'less'}"


def _caveat(bound: Bound) -> str:
    caveats = {
        f"the manual must say {MORE_THAN}": any(MORE_THAN in warning for warning in bound.warnings),
        "with a warning": any(MORE_THAN not in warning for warning in bound.warnings),
        "unconfirmed": bool(bound.unconfirmed),
    }
    said = "; ".join(text for text, holds in caveats.items() if holds)
    return f" ({said})" if said else ""
