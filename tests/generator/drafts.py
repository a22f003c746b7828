"""Holds the draft of a report against the device that the report was made from.

A draft is right if it has each transmitter once, with every key that the report states, and the rules, tier, part of
the body and groups. It holds a wrong value if anything that it fills in is not the device's. A blank is never wrong.
"""

import math
import re
from itertools import product

from tests.generator.figures import converted
from tests.generator.regulations import DIPOLE_DB
from tests.generator.scoring import Score

RIGHT, WRONG = "drafts that are the device", "drafts with a wrong value"
DRAFT_MEASURES = (RIGHT, WRONG)
_NO_BLANK_NEEDED = ("tier", "body", "tolerance", "loss", "duty", "simultaneous")
_ROUNDING_DB = 0.06
_BAND_EDGE = 0.02
"""A band that is given by its name may reach so much further than the radio's outermost channels."""


def score_draft(report, draft):
    keys = draft.to_dict() if draft else {"transmitter": []}
    for drafted, entries in zip(keys["transmitter"], draft.transmitters if draft else (), strict=True):
        # Until its tolerance is filled in, a power says nothing.
        if "tolerance" in entries and "tolerance" not in drafted:
            drafted.pop("power", None)
    faults = list(_faults(report.device.to_dict(), keys))
    faults += [(False, key) for key in (draft.blanks if draft else ()) if key in _NO_BLANK_NEEDED]
    result = Score()
    result.totals.update(DRAFT_MEASURES)
    result.hits.update([RIGHT] * (not faults) + [WRONG] * any(is_wrong for is_wrong, _ in faults))
    result.misses += [
        f"  seed {report.seed} ({', '.join(report.kinds)}): draft: {'wrong' if is_wrong else 'lacks'} {words}"
        for is_wrong, words in faults
    ]
    return result


def _faults(device, keys):
    """Pairs of whether it is a wrong value, and words."""
    unstated, matched = set(device["unstated"]), {}
    for drafted in keys["transmitter"]:
        drafted = {"distance": keys["distance"], **drafted} if "distance" in keys else drafted
        options = [(own, list(_transmitter_faults(own, drafted, unstated))) for own in device["transmitters"]]
        own, faults = min(options, key=lambda pair: _remoteness(*pair, drafted, matched))
        if own["name"] in matched.values():
            yield False, f"one transmitter for {own['name']}: {drafted['name']} is a second"
        matched[drafted["name"]] = own["name"]
        yield from ((is_wrong, f"{words} of {own['name']}") for is_wrong, words in faults)
    yield from ((False, own["name"]) for own in device["transmitters"] if own["name"] not in matched.values())
    if set(keys.get("rules", ())) != set(device["rules"]):
        yield not set(keys.get("rules", ())) <= set(device["rules"]), f"rules {keys.get('rules')}"
    for key, choice, holds in (("tier", "occupational", device["occupational"]), ("body", "limb", device["limb"])):
        if (keys.get(key) == choice) != holds:
            yield key in keys, key
    modes = {drafted["name"]: [drafted["name"]] for drafted in keys["transmitter"]}
    for drafted in keys["transmitter"]:
        modes.setdefault(drafted.get("radio"), []).append(drafted["name"])
    groups = {
        frozenset(matched[name] for name in names)
        for group in keys.get("simultaneous", ())
        for names in product(*(modes[member] for member in group))
    }
    true = set(map(frozenset, device["groups"]))
    if groups != true:
        is_denied = keys.get("simultaneous") == ()
        yield is_denied or not all(any(group <= whole for whole in true) for group in groups), "groups"


def _remoteness(own, faults, drafted, matched):
    is_named = _letters(own["name"]) == _letters(drafted["name"])
    return not is_named, sum(is_wrong for is_wrong, _ in faults), own["name"] in matched.values()


def _letters(name):
    return re.sub(r"\W", "", name.lower())


def _transmitter_faults(own, drafted, unstated):
    if "frequency" not in drafted:
        yield False, "frequency"
    else:
        (low, high), (bottom, top) = _band(drafted["frequency"]), own["band_mhz"]
        if low < bottom * (1 - _BAND_EDGE) or high > top * (1 + _BAND_EDGE):
            yield True, f"frequency {drafted['frequency']}"
        elif not all(low * 0.999 <= megahertz <= high * 1.001 for megahertz in own["evaluated_mhz"]):
            yield False, f"a part of the band {drafted['frequency']}"
    if "distance" in drafted:
        if not math.isclose(converted(*_split(drafted["distance"]), "cm"), own["distance_cm"] or -1, rel_tol=0.01):
            yield True, f"distance {drafted['distance']}"
    elif own["distance_cm"] and "distance_cm" not in unstated:
        yield False, "distance"
    if "gain" in drafted:
        number, unit = _split(drafted["gain"])
        if abs(number + DIPOLE_DB * (unit == "dBd") - own["gain_dbi"]) > _ROUNDING_DB:
            yield True, f"gain {drafted['gain']}"
    elif "gain_dbi" not in unstated:
        yield False, "gain"
    yield from _power_faults(own, drafted, unstated)


def _power_faults(own, drafted, unstated):
    """A power that has the loss or the duty cycle in it already is no wrong value, but the key is then lacking."""
    tolerance, loss = (_split(drafted.get(key, "0 dB"))[0] for key in ("tolerance", "loss"))
    duty = _split(drafted.get("duty", "100 %"))[0]
    included = 0
    for key, value, true, level in (
        ("loss", loss, own["loss_db"], -own["loss_db"]),
        ("duty", duty, own["duty_percent"], 10 * math.log10(own["duty_percent"] / 100)),
    ):
        if not math.isclose(value, true, abs_tol=0.01):
            included += level
            yield key in drafted, f"{key} {drafted.get(key, '')}"
    key = next((key for key in ("power", "eirp", "erp", "field") if key in drafted), None)
    if key == "field":
        level, metres = (_split(part)[0] for part in drafted[key].split(" @ "))
        dbm = level + 20 * math.log10(metres) - 104.77
    elif key:
        dbm = converted(*_split(drafted[key]), "dBm") + DIPOLE_DB * (key == "erp")
    if not key or (key != "power" and "power_dbm" not in unstated):
        yield False, "power"
    true = own["power_dbm"] if key == "power" else own["power_dbm"] + own["gain_dbi"]
    if key and all(abs(dbm + tolerance - true - shift) > _ROUNDING_DB for shift in (0, included)):
        yield True, f"{key} {drafted[key]} + {tolerance:g} dB"


def _split(quantity):
    number, unit = quantity.split(" ")
    return float(number), unit


def _band(frequency):
    from rfsym.rules.band_names import read_band

    if not re.fullmatch(r"[\d.-]+ MHz", frequency):
        return float(read_band(frequency).low), float(read_band(frequency).high)
    ends = [float(end) for end in frequency.removesuffix(" MHz").split("-")]
    return ends[0], ends[-1]
