"""Each figure is put back into the device as text, as a user would, and the whole device is assessed again."""

import json
import math
from decimal import Decimal

import pytest

import rfsym
from rfsym.assess.headroom import headroom, trials
from tests.assess import random_devices
from tests.assess.devices import radio


def room_of(rules, distance, *transmitters, **keys):
    device = {"rules": rules.split(), "transmitter": list(transmitters), **keys}
    return headroom(rfsym.evaluate(device | ({"distance": distance} if distance else {})))


def single(rules, distance, frequency="2450 MHz", **keys):
    return room_of(rules, distance, radio("A", frequency, **keys)).rule_sets[0].transmitters[0].alone


def stepped(value, steps):
    """The text of a value so many round steps on."""
    number = Decimal(value.value.numerator) / value.value.denominator
    if value.unit.decibels:
        return f"{number + steps * Decimal('0.1')} {value.unit}"
    return f"{number + steps * Decimal(10) ** (number.adjusted() - 2):f} {value.unit}"


def passes(device, index, key, text, together, keep_sar=True):
    own = dict(device["transmitter"][index])
    if key == "field":
        text += " @ 3 m"
    own[key] = [text] * 2 if isinstance(own.get(key), list) else text
    if not keep_sar:
        own.pop("sar_1g", None)
    radios = [own if n == index else each for n, each in enumerate(device["transmitter"])]
    (found,) = rfsym.evaluate(device | {"transmitter": radios}).assessments
    sums = [each for each in found.sums if together and own["name"] in each.transmitters]
    return all(each.verdict.passes for each in (found.transmitters[index], *sums))


def check(device, index, key, bound, together):
    def holds(text, **more):
        return passes(device, index, key, text, together, **more)

    unit = "dBµV/m" if key == "field" else "dBi" if key == "gain" else "dBm"
    spread = [f"{level} {unit}" for level in (-60, 0, 60)]
    if key == "distance":
        spread = [f"{each} mm" for each in (0, 4, 12, 50, 50.01, 120, 199.9, 200, 300, 400, 400.01, 900, 9000)]
    if bound.kind == "any":
        assert all(map(holds, spread))
    elif bound.kind == "none":
        assert not any(holds(each) and holds(each, keep_sar=False) for each in spread)
    elif bound.value:
        outwards = 1 if bound.kind == "greatest" else -1
        assert holds(stepped(bound.value, 0))
        assert holds(stepped(bound.value, -outwards)) or bound.upper
        beyond = stepped(bound.value, outwards)
        assert not bound.value.value or not (holds(beyond) and holds(beyond, keep_sar=False))
        if key == "distance" and not bound.upper:
            assert all(holds(each) for each in spread if float(each.split()[0]) >= bound.value.magnitude("mm"))


def check_all(device, indices):
    rooms = headroom(rfsym.evaluate(device)).rule_sets[0].transmitters
    for index in indices:
        each = rooms[index]
        for room, together in ((each.alone, False), (each.together, True)):
            for key, name in (("distance", "distance"), (each.power_key, "power"), ("gain", "gain")) if room else ():
                check(device, index, key, getattr(room, name), together)


@pytest.mark.parametrize("seed", range(30))
def test_each_figure_passes_and_a_step_beyond_it_fails(seed):
    check_all(random_devices.device(seed), [0])


@pytest.mark.parametrize("seed", range(90))
def test_the_shares_of_a_large_group_give_what_assessing_it_gives(seed, monkeypatch):
    draw = random_devices.full_device if seed % 2 else random_devices.device
    result = rfsym.evaluate(draw(seed // 2, count=2 + (seed % 4 == 1)))
    exact = headroom(result).rule_sets[0].transmitters
    monkeypatch.setattr(trials, "SMALL_GROUP", 0)
    monkeypatch.setattr(trials, "_MARGIN", -1e-12)  # or a sum of exactly 1 would cost a step
    for one, other in zip(exact, headroom(result).rule_sets[0].transmitters, strict=True):
        if one.together:
            assert list(map(str, vars(one.together).values())) == list(map(str, vars(other.together).values()))


def test_the_figures_of_the_far_field_formula():
    # 1 mW/cm² at 50 cm is 4π·2500 = 31416 mW or 44.97 dBm; 10 W of EIRP reach it at √(10000/4π) = 28.21 cm.
    room = single("fcc", "50 cm", power="5 W", gain="3.0103 dBi")
    assert (str(room.distance), str(room.power), str(room.gain)) == ("≥ 28.3 cm", "≤ 15.7 W", "≤ 7.9 dBi")
    assert room.power.route == "mpe"


def test_the_others_take_their_share():
    # Each takes 1000/(4π·400) = 0.1989 of the limit, which leaves 4026.5 mW.
    radios = [radio(name, power="1000 mW") for name in "AB"]
    first = room_of("fcc-v06", "20 cm", *radios).rule_sets[0].transmitters[0]
    assert (str(first.alone.power), str(first.together.power)) == ("≤ 5020 mW", "≤ 4020 mW")


def test_a_large_group_costs_each_member_no_more_than_a_small_one(monkeypatch):
    seen = []
    assess_group = trials.assess_group
    monkeypatch.setattr(trials, "assess_group", lambda *given: seen.append(len(given[1])) or assess_group(*given))
    radios = [radio(f"T{n}", power="100 mW") for n in range(40)]
    first = room_of("fcc-v06", "20 cm", *radios).rule_sets[0].transmitters[0]
    assert first.together.power.value.value == math.floor((4 * math.pi * 400 - 3900) / 10) * 10
    assert len(seen) < 20


def test_a_pass_nearer_than_a_failure_is_not_the_least_distance():
    # On a limb 6 W are exempt up to 20 cm, but the far field needs √(6000/4π) = 21.85 cm.
    bound = single("fcc", "19 cm", power="6 W", body="limb").distance
    assert str(bound) == "≥ 21.9 cm"
    assert bound.notes == ("It also passes from 17.7 cm to 19.9 cm, but not between 19.9 cm and 21.9 cm.",)


def test_a_pinned_route_that_ends_gives_a_range():
    bound = single("fcc", "10 cm", power="1 W", route="sar-based").distance
    assert (bound.kind, str(bound.upper)) == ("between", "40 cm")
    assert room_of("fcc", "10 cm", radio(power="1 W", route="sar-based")).separation.sentence == ""


def test_the_erp_exemption_begins_at_the_edge_of_the_near_field():
    assert str(single("fcc", "5 m", "13.56 MHz", power="1 W", route="erp-based").distance) == "≥ 3.52 m"


def test_a_measured_sar_is_not_scaled():
    room = single("fcc", "5 mm", power="20.05 dBm", gain="1 dBi", sar_1g="0.4 W/kg")
    assert (str(room.distance), str(room.power), str(room.gain)) == ("≥ 5 mm", "≤ 20.05 dBm", "≤ 1 dBi")
    assert "not scaled" in room.power.notes[0]


def test_a_failed_measurement_is_not_calculated_away():
    room = room_of("fcc", "5 mm", radio(power="20 dBm", sar_1g="1.7 W/kg"))
    assert {each.kind for each in vars(room.rule_sets[0].transmitters[0].alone).values()} == {"none"}
    assert "measured again" in room.remedies[0]


def test_the_gain_of_a_radiated_source_works_backwards():
    # 10 mW of EIRP against the 20 mW of EN 62479: the conducted power reaches it at -3.01 dBi.
    bound = single("eu", "5 mm", eirp="10 mW").gain
    assert str(bound) == "≥ -3 dBi"
    assert "held fixed" in bound.notes[0]


def test_an_implant_has_no_distance():
    room = room_of("fcc", None, radio(frequency="403 MHz", power="0.5 mW"), body="implant")
    found = room.rule_sets[0].transmitters[0].alone
    assert (str(found.distance), str(found.power), str(found.gain)) == ("n/a", "≤ 1 mW", "any")
    assert room.separation.sentence == ""


def test_a_figure_says_if_it_rests_on_something_unconfirmed():
    assert single("ised-6", "25 cm", power="1 W").distance.unconfirmed
    assert not single("fcc", "25 cm", power="1 W").distance.unconfirmed


def test_the_manual_says_more_than_20_cm_where_ised_needs_it():
    assert "more than 20 cm" in room_of("fcc ised-6", "20 cm", radio(power="1 W")).separation.sentence
    assert "at least 20 cm" in room_of("fcc ised-6", "20 cm", radio(power="10 mW")).separation.sentence
    assert "at least 20 cm" in room_of("fcc", "20 cm", radio(power="1 W")).separation.sentence


def test_the_manual_never_gives_less_than_was_assessed():
    manual = room_of("fcc", "25 cm", radio(power="1 W"), radio("B", power="1 mW", distance="5 mm")).separation
    assert manual.least.value.magnitude("cm") < 20
    assert "at least 25 cm" in manual.sentence


@pytest.mark.parametrize("seed", range(10))
def test_the_whole_device_passes_at_the_manuals_distance_and_beyond(seed):
    device = random_devices.device(seed, rules=random_devices.RULES[seed % 2 :: 2])
    radios = [{k: v for k, v in each.items() if k not in ("distance", "route")} for each in device["transmitter"]]
    device |= {"transmitter": radios}
    manual = headroom(rfsym.evaluate(device)).separation
    distance, assumed = manual.distance, "assumed gain" in " ".join(manual.notes)
    if distance is None:
        assert (
            not rfsym.evaluate(device, distance="1 km").verdict.passes or radios[0].get("body") == "implant" or assumed
        )
        return
    further = [f"{each} mm" for each in (51, 200, 401, 3000) if each > distance.magnitude("mm")]
    assert all(rfsym.evaluate(device, distance=each).verdict.passes for each in (str(distance), *further))


def test_a_sum_that_no_single_change_mends():
    # Each takes 3000/(4π·400) = 0.5968: together 1.790, which is 2.53 dB, or √1.790 × 20 = 26.76 cm.
    room = room_of("fcc-v06", "20 cm", *(radio(name, power="3 W") for name in "ABC"))
    assert room.remedies[:2] == (
        "The whole device passes with every antenna at 26.8 cm or more.",
        "The whole device passes with every transmitter's power lowered by 2.6 dB.",
    )
    assert "no change to one transmitter alone" in room.remedies[2]
    assert "Assess it at 26.8 cm" in room.separation.notes[0]


def test_a_failing_transmitter_is_told_its_remedies():
    room = room_of("fcc", "20 cm", radio(power="10 W"))
    assert room.remedies[-1] == (
        'Under fcc, "A" passes with a distance of 28.3 cm or more, or a power of 5.02 W or less, '
        "or a gain of -3 dBi or less, or an inherent duty cycle of 50.2 % or less."
    )
    assert json.loads(json.dumps(room.to_dict()))["rule_sets"][0]["transmitters"][0]["alone"]["power"]["value"] == {
        "value": 5.02,
        "unit": "W",
    }


def test_a_passing_device_needs_no_remedy():
    assert room_of("fcc", "20 cm", radio(power="1 W")).remedies == ()
