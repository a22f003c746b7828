"""Short ways to describe a device in a test."""

import rfsym


def radio(name="A", frequency="2450 MHz", **keys):
    if "power" in keys:
        keys.setdefault("gain", "0 dBi")
    return {"name": name, "frequency": frequency, **keys}


def assessed(rules, distance, *transmitters, **keys):
    """The JSON of one rule set."""
    device = {"rules": [rules], "transmitter": list(transmitters), **keys}
    if distance:
        device["distance"] = distance
    return rfsym.evaluate(device).to_dict()["assessments"][0]


def alone(rules, distance, frequency="2450 MHz", *, device=None, **keys):
    """The JSON of one transmitter, with its routes by name."""
    found = assessed(rules, distance, radio("A", frequency, **keys), **(device or {}))
    transmitter = found["transmitters"][0]
    routes = {route["route"]: route for route in transmitter["routes"]}
    return transmitter | {"routes": routes, "told": warnings(found), "rule_set": found}


def together(rules, distance, *transmitters, **keys):
    """The JSON of the one sum."""
    (found,) = assessed(rules, distance, *transmitters, **keys)["simultaneous"]
    return found


def warnings(rule_set):
    return " ".join(each["text"] for each in rule_set["warnings"])
