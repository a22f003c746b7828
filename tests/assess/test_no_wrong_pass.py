"""What must hold of every verdict, over seeded devices that use every key, under every rule set."""

import copy
import math

import pytest

import rfsym
from rfsym.assess.device.transmitter import Transmitter
from tests.assess import random_devices
from tests.assess.random_devices import EVERY_RULE_SET, ROUTES, full_device

ORDER = ["exempt", "complies", "evaluation-required", "exceeds"]
MEASUREMENTS = ("sar_1g", "sar_10g", "measured_e", "measured_h", "measured_density")
SEEDS = 60
every_rule_set = pytest.mark.parametrize("rules", EVERY_RULE_SET)


def devices(rules, **keys):
    return (full_device(seed, [rules], **keys) for seed in range(SEEDS))


def assessed(device):
    return rfsym.evaluate(device).assessments[0]


def with_keys(device, index, **keys):
    device = copy.deepcopy(device)
    device["transmitter"][index] = {k: v for k, v in (device["transmitter"][index] | keys).items() if v is not None}
    return device


def told(result):
    return " ".join(warning.text for warning in result.warnings)


def test_the_devices_use_every_key():
    used = {key for seed in range(SEEDS) for keys in full_device(seed, ["fcc", "eu"])["transmitter"] for key in keys}
    assert used == set(Transmitter.model_fields)


@every_rule_set
def test_a_pin_turns_no_failure_into_a_pass_without_a_warning(rules):
    failing = 0
    for device in devices(rules):
        free = device | {
            "transmitter": [{k: v for k, v in keys.items() if k != "route"} for keys in device["transmitter"]]
        }
        before = assessed(free)
        if before.verdict.passes:
            continue
        failing += 1
        for index, part in enumerate(before.transmitters):
            for route in (route.name for route in part.routes if route.passes and route.name in ROUTES):
                after = assessed(with_keys(free, index, route=route))
                if any(
                    new.verdict.passes > old.verdict.passes for old, new in zip(before.parts, after.parts, strict=True)
                ):
                    assert route in ("measured-sar", "mpe", "reference-level"), (route, free)
                    assert "passes only on" in told(after), (route, free)
    assert failing > 10


@every_rule_set
@pytest.mark.parametrize("count", [1, 2])
def test_measurements_over_their_limit_never_pass_in_silence(rules, count):
    """Each value is just over the highest limit that the public has for it, alone or when summed."""
    at_work = 5 if rules == "eu-workers" else 1
    excesses = [
        ("2450 MHz", {"sar_1g": f"{1.61 * at_work / count} W/kg"}),
        ("2450 MHz", {"sar_10g": f"{4.01 * at_work / count} W/kg"}),
        ("5925-7125 MHz", {"sar_1g": f"{1.61 * at_work / count} W/kg"}),
        ("8 GHz", {"sar_10g": f"{4.01 * at_work / count} W/kg"}),
        ("28 GHz", {"measured_density": f"{(31 if rules == 'icnirp-2020' else 10.1) * at_work / count} W/m²"}),
        ("28 GHz", {"measured_e": f"{63 * math.sqrt(at_work / count):.4f} V/m"}),
        ("27 MHz", {"measured_h": f"{0.083 * math.sqrt(at_work / count):.5f} A/m"}),
        ("27 MHz", {"measured_e": f"{31 * math.sqrt(at_work / count):.4f} V/m", "measured_h": "0.001 A/m"}),
    ]
    passing = 0
    for seed in range(SEEDS):
        device = random_devices.device(seed, [rules], count) | {"tier": "general"}
        frequency, keys = excesses[seed % len(excesses)]
        for own in device["transmitter"]:
            for key in ("eirp", "erp", "field", "correlated", "radio", "duty", "sar_1g"):
                own.pop(key, None)
            own |= {"frequency": frequency, "power": "0.1 mW", "gain": "0 dBi"}
        passing += assessed(device).verdict.passes
        found = assessed(device | {"transmitter": [own | keys for own in device["transmitter"]]})
        assert not found.verdict.passes or "held against a limit" in told(found) or "sum to over" in told(found), (
            device,
            keys,
        )
    assert passing > 3


@every_rule_set
def test_another_transmitter_never_improves_a_sum(rules):
    compared = 0
    for device in devices(rules, count=3):
        device.pop("simultaneous", None)
        fewer, more = assessed(device | {"transmitter": device["transmitter"][:2]}), assessed(device)
        assert ORDER.index(more.verdict) >= ORDER.index(fewer.verdict), device
        for old, new in zip(fewer.sums, more.sums, strict=False):
            compared += 1
            assert ORDER.index(new.verdict) >= ORDER.index(old.verdict), device
    assert compared > SEEDS / 2


@every_rule_set
def test_a_higher_measurement_never_improves_a_verdict(rules):
    compared = 0
    for device in devices(rules):
        before = assessed(device)
        for index, own in enumerate(device["transmitter"]):
            for key in own.keys() & MEASUREMENTS:
                value, unit = own[key].split()
                after = assessed(with_keys(device, index, **{key: f"{float(value) * 1.7:.5g} {unit}"}))
                compared += 1
                for old, new in zip(before.parts, after.parts, strict=True):
                    assert ORDER.index(new.verdict) >= ORDER.index(old.verdict), (key, index, device)
    assert compared > SEEDS / 2


@pytest.mark.parametrize("seed", range(42))
def test_the_assessment_passes_at_each_figure_of_the_headroom(seed):
    device = full_device(seed)
    result = rfsym.evaluate(device)
    own, found = device["transmitter"][0], result.headroom().rule_sets[0].transmitters[0]
    for room in filter(None, (found.alone, found.together)):
        for key, bound in (("distance", room.distance), (found.power_key, room.power), ("duty", room.duty)):
            if bound.value is None:
                continue
            after = assessed(with_keys(device, 0, **{key: f"{bound.value}{' @ 3 m' * (key == 'field')}"}))
            sums = [group for group in after.sums if room is found.together and own["name"] in group.transmitters]
            assert all(part.verdict.passes for part in (after.transmitters[0], *sums)), (key, device)
    if result.verdict.passes:
        assert "none" not in (found.alone.power.kind, found.alone.duty.kind, found.alone.distance.kind)
