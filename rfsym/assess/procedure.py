"""A whole device under its rule sets: each transmitter alone, then each group that is on together."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rfsym.assess import cautions, readings
from rfsym.assess.assessment import Caution, DeviceResult, RuleSetResult
from rfsym.assess.confirmations import confirmations_of
from rfsym.assess.device.model import Device
from rfsym.assess.group_cautions import Groups, NamedWarning
from rfsym.assess.results import SumResult, TransmitterResult, once
from rfsym.assess.ruleset import RuleSet
from rfsym.assess.rulesets import rule_set
from rfsym.assess.service import service_warnings
from rfsym.assess.standalone import assess_transmitter
from rfsym.assess.sums import assess_group


def assess(device: Device) -> DeviceResult:
    return DeviceResult(device, tuple(_under(device, rule_set(name)) for name in device.rules))


def _under(device: Device, rules: RuleSet) -> RuleSetResult:
    result = assess_under(device.under(rules.name), rules)
    others = [own for own in device.transmitters if own.rules and rules.name not in own.rules]
    forgotten = [own.name for own in others if any(rule_set(name).market == rules.market for name in own.rules or ())]
    text = (
        f"Its rules name another rule set of this market, so {rules.name} leaves it out. Add {rules.name} if it is on."
    )
    warnings = (*result.warnings, *([Caution(text, tuple(forgotten))] if forgotten else []))
    return replace(result, warnings=warnings, readings=(*result.readings, *([readings.OWN_RULES] if others else [])))


def assess_under(device: Device, rules: RuleSet) -> RuleSetResult:
    """All of the device's transmitters, whatever their own `rules` say."""
    members = {own.name: assess_transmitter(device, own, rules) for own in device.transmitters}
    alone = tuple(member.result for member in members.values())
    together = tuple(assess_group(device, [members[own.name] for own in group], rules) for group in device.groups())
    found: list[NamedWarning] = [
        (text, ()) for text in (*rules.device_warnings(device), *confirmations_of(device).warnings(rules))
    ]
    found += _at_work(device, rules, alone)
    found += ((text, [result.name]) for result in alone for text in result.warnings)
    found += ((text, [result.name]) for result in alone for text in service_warnings(result.transmitter, rules))
    found += Groups(device, rules, members, together).warnings()
    found += (
        (f"The pinned route {pin} is not one of this rule set's, so the best route was taken.", [result.name])
        for result in alone
        if (pin := device.route_of(result.transmitter)) and not result.pinned
    )
    about: dict[str, dict[str, None]] = {}
    for text, names in found:
        about.setdefault(text, {}).update(dict.fromkeys(names))
    warnings = tuple(Caution(text, tuple(names)) for text, names in about.items())
    return RuleSetResult(
        rules, device, tuple(members.values()), together, warnings, once(_readings(device, rules, alone, together))
    )


def _at_work(device: Device, rules: RuleSet, alone: Sequence[TransmitterResult]) -> Iterator[NamedWarning]:
    law = rules.law_for_workers
    if not law or all(result.tier == "general" for result in alone) or law in device.rules:
        return
    yield f"These levels for workers are not the law at work. For that, use the rule set {law}.", ()
    other = assess_under(device, rule_set(law))
    failing = [part for part in other.parts if not part.verdict.passes]
    if failing and all(result.verdict.passes for result in alone):
        part = max(failing, key=lambda part: part.ratio or 0)
        names = part.transmitters if isinstance(part, SumResult) else [part.name]
        yield f"Under {law} it would {cautions.outcome(part)}.", names


def _readings(
    device: Device, rules: RuleSet, alone: Sequence[TransmitterResult], together: Sequence[SumResult]
) -> Iterator[str]:
    transmitters = device.transmitters
    powered = [own for own in transmitters if own.source_key]
    applied = [route for result in alone for route in result.routes if route.worst]
    steps = (step for route in applied if route.worst for trace in route.worst.traces for step in trace.steps)
    used = {
        readings.POWER: bool(powered),
        readings.RADIATED: any(result.powers.power and not result.transmitter.power for result in alone),
        readings.INDUCTIVE: any(result.powers.eirp and not result.powers.power for result in alone),
        readings.ASSUMED_GAIN: any(result.powers.power and result.powers.gain_assumed for result in alone),
        readings.SEVERAL_ANTENNAS: any(isinstance(own.gain, tuple) for own in powered),
        readings.TIME_AVERAGING: any(own.on_time for own in transmitters),
        readings.BAND: any(len(route.searched) > 1 for route in applied),
        readings.SPLIT: any(
            result.use == "portable" and r.route.portable_part for result in alone for r in result.routes
        ),
        readings.SHARED_EDGE: any(step.selection.on_shared_edge for step in steps),
        readings.USE: True,
        readings.LIMB: any(result.body == "limb" for result in alone),
        readings.IMPLANT: any(result.body == "implant" for result in alone),
        readings.OCCUPATIONAL: any(result.tier != "general" for result in alone),
        readings.UNLICENSED: any(
            result.tier == "general" != (result.transmitter.tier or device.tier) for result in alone
        ),
        readings.REFLECTION: device.ground_reflection,
        readings.CHOICE: not all(result.pinned for result in alone),
        readings.PINNED: any(result.pinned for result in alone),
    }
    yield from (text for text, is_used in used.items() if is_used)
    yield from (text for route in applied for text in route.route.readings)
    if together and device.simultaneous is None:
        yield readings.ALL_AT_ONCE
    if len(transmitters) > 1 and device.simultaneous is not None and not together:
        yield readings.NONE_AT_ONCE
    if any(own.radio for own in transmitters):
        yield readings.MODES
    if together:
        yield from [readings.SHARED_TIME] if any(own.shares_time for own in transmitters) else []
        yield from rules.sum_readings
        yield from [readings.MEASURED_TERMS] if any(own.measurements for own in transmitters) else []
