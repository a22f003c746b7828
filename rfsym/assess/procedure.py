"""A whole device under its rule sets: each transmitter alone, then each group that is on together."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from rfsym.assess import readings, sums
from rfsym.assess.confirmations import standing_of
from rfsym.assess.device.model import Device
from rfsym.assess.names import Verdict, worst
from rfsym.assess.results import Caution, DeviceResult, RuleSetResult, SumResult, Term, TransmitterResult, once
from rfsym.assess.ruleset import Member, RuleSet
from rfsym.assess.rulesets import rule_set
from rfsym.assess.service import service_warnings
from rfsym.assess.standalone import assess_transmitter

MODE_LEFT_OUT = (
    "It is in no simultaneous group, although another mode of its radio is. If it can be on with the others, name the "
    "radio in the group."
)
SAR_SUM_OVER = (
    "They are exempt together, although their reported SAR values sum to over the limit. Check those values and the "
    "declared powers."
)


def assess(device: Device) -> DeviceResult:
    return DeviceResult(device, tuple(assess_under(device, rule_set(name)) for name in device.rules))


def assess_under(device: Device, rules: RuleSet) -> RuleSetResult:
    members = {each.name: assess_transmitter(device, each, rules) for each in device.transmitters}
    alone = tuple(member.result for member in members.values())
    together = tuple(assess_group(device, [members[each.name] for each in group], rules) for group in device.groups())
    warnings = _warnings(device, rules, alone, together)
    return RuleSetResult(rules, alone, together, warnings, once(_readings(device, rules, alone, together)))


def assess_group(device: Device, members: Sequence[Member], rules: RuleSet) -> SumResult:
    result = rules.together(device, members)
    stimulating = [member for member in members if any(each.route.kind == "condition" for each in member.result.routes)]
    if rules.stimulation_sum is None or len({member.radio for member in stimulating}) < 2:
        return result
    lacks = "ratio for nerve stimulation"
    condition = sums.attempt("Nerve stimulation", stimulating, _stimulation_term, rules.stimulation_sum, lacks)
    verdict = result.verdict if condition.passes else worst(result.verdict, Verdict.EVALUATION_REQUIRED)
    return replace(result, verdict=verdict, condition=condition)


def _stimulation_term(member: Member) -> Term | None:
    return sums.smallest(member, (each for each in member.result.routes if each.route.kind == "condition"))


def _measured_over(group: Sequence[TransmitterResult]) -> list[str]:
    """The transmitters with a reported SAR, if each radio's worst sum to over the limit."""
    ratios = {each: route.ratio for each in group if (route := each.route("measured-sar")) and route.ratio}
    radios: dict[str, Fraction] = {}
    for each, ratio in ratios.items():
        radios[each.radio] = max(ratio, radios.get(each.radio, ratio))
    return [each.name for each in ratios] if len(radios) > 1 and sum(radios.values()) > 1 else []


def _warnings(
    device: Device, rules: RuleSet, alone: Sequence[TransmitterResult], together: Sequence[SumResult]
) -> tuple[Caution, ...]:
    about: dict[str, dict[str, None]] = {text: {} for text in rules.device_warnings(device)}
    about |= {text: {} for text in standing_of(device).warnings(rules)}
    found = [(each.name, text) for each in alone for text in each.warnings]
    found += [(part.name, text) for part in alone for text in service_warnings(part.transmitter, rules)]
    named = {each.name: each for each in alone}
    for group in together:
        terms = [term for attempt in group.relied_on for term in attempt.terms]
        if any(term.route is None for term in terms):  # pairs of peaks rest on the terms of the sum before them
            terms += group.attempts[0].terms
        found += [(term.name, text) for term in terms if term.route for text in term.route.warnings]
        if group.verdict is Verdict.EXEMPT:
            found += [(name, SAR_SUM_OVER) for name in _measured_over([named[name] for name in group.transmitters])]
    found += [
        (each.name, f"The pinned route {pin} is not one of this rule set's, so the best route was taken.")
        for each in alone
        if (pin := device.route_of(each.transmitter)) and not each.pinned
    ]
    grouped = {name for group in together for name in group.transmitters}
    radios = {named[name].radio for name in grouped}
    found += [(each.name, MODE_LEFT_OUT) for each in alone if each.radio in radios and each.name not in grouped]
    for name, text in found:
        about.setdefault(text, {})[name] = None
    return tuple(Caution(text, tuple(names)) for text, names in about.items())


def _readings(
    device: Device, rules: RuleSet, alone: Sequence[TransmitterResult], together: Sequence[SumResult]
) -> Iterator[str]:
    transmitters = device.transmitters
    applied = [route for each in alone for route in each.routes if route.worst]
    steps = (step for route in applied if route.worst for trace in route.worst.traces for step in trace.steps)
    used = {
        readings.POWER: True,
        readings.RADIATED: any(each.power is None for each in transmitters),
        readings.ASSUMED_GAIN: any(each.gain is None for each in transmitters),
        readings.SEVERAL_ANTENNAS: any(isinstance(each.gain, tuple) for each in transmitters),
        readings.TIME_AVERAGING: any(each.on_time for each in transmitters),
        readings.BAND: any(len(route.searched) > 1 for route in applied),
        readings.SHARED_EDGE: any(step.selection.on_shared_edge for step in steps),
        readings.USE: True,
        readings.LIMB: any(each.body == "limb" for each in alone),
        readings.IMPLANT: any(each.body == "implant" for each in alone),
        readings.OCCUPATIONAL: device.tier != "general",
        readings.REFLECTION: device.ground_reflection,
        readings.CHOICE: not all(each.pinned for each in alone),
        readings.PINNED: any(each.pinned for each in alone),
    }
    yield from (text for text, is_used in used.items() if is_used)
    yield from (text for route in applied for text in route.route.readings)
    if together and device.simultaneous is None:
        yield readings.ALL_AT_ONCE
    if len(transmitters) > 1 and device.simultaneous is not None and not together:
        yield readings.NONE_AT_ONCE
    if any(each.radio for each in transmitters):
        yield readings.MODES
    if together:
        yield from rules.sum_readings
