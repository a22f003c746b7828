"""Devices of every kind, drawn from a seed."""

import random

RULES = ["fcc", "fcc-v06", "ised-5", "ised-6", "eu", "icnirp-2020"]
BANDS = ["13.56 MHz", "88-108 MHz", "150-1400 MHz", "902-928 MHz", "2402-2480 MHz", "5150-7125 MHz", "24 GHz", "7 MHz"]
DISTANCES = ["0 mm", "7.5 mm", "29 mm", "50 mm", "3 in", "15 cm", "20 cm", "40 cm", "0.7 m"]


def transmitter(chance, name):
    level = round(chance.choice([chance.uniform(-12, 3), chance.uniform(0, 24), chance.uniform(15, 40)]), 2)
    keys = chance.choice(
        [
            {"power": f"{level} dBm", "gain": f"{chance.randint(-5, 9)} dBi"},
            {"power": f"{10 ** (level / 10):.4g} mW", "gain": "1.5 dBd", "loss": "0.5 dB", "duty": "40 %"},
            {"power": f"{level} dBm", "gain": ["1 dBi", "3 dBi"], "correlated": True},
            {"eirp": f"{level} dBm"},
            {"erp": f"{10 ** (level / 10 - 3):.3g} W", "gain": "-3 dBi", "tolerance": "1 dB"},
            {"field": f"{level + 95:.2f} dBµV/m @ 3 m"},
        ]
    )
    keys |= {"name": name, "frequency": chance.choice([*BANDS, *BANDS[3:5] * 3])}
    optional = {
        "distance": chance.choice(DISTANCES),
        "body": chance.choice(["limb", "limb", "limb", "implant"]),
        "radio": "shared",
        "sar_1g": chance.choice(["0.3 W/kg", "1.1 W/kg", "1.7 W/kg"]),
        "route": chance.choice(["mpe", "sar-based", "reference-level", "one-milliwatt", "measured-sar"]),
    }
    return keys | {key: value for key, value in optional.items() if chance.random() < (0.08 if key == "route" else 0.2)}


LOW_BANDS = ["40 kHz", "90-205 kHz", "125 kHz", "1.8-2 MHz", "7 MHz", "13.56 MHz", "27-54 MHz"]
HIGH_BANDS = ["146 MHz", "LTE B13", "Bluetooth", "2402-2480 MHz", "5725-5850 MHz", "5925-7125 MHz", "6-7 GHz", "28 GHz"]
EVERY_RULE_SET = [*RULES, "eu-workers"]
ROUTES = [
    *("one-milliwatt", "sar-based", "erp-based", "mpe", "sar-exclusion", "sar-exemption", "eirp-exemption"),
    *("low-power", "reference-level", "aperture", "measured-sar", "measured-field"),
]


def _with_every_key(chance, name):
    def some(share, **options):
        return {key: chance.choice(values) for key, values in options.items() if chance.random() < share}

    is_low = chance.random() < 0.35
    keys = transmitter(chance, name) | {"frequency": chance.choice(LOW_BANDS if is_low else HIGH_BANDS)}
    keys.pop("route", None)
    keys |= some(0.2, sar_10g=["0.4 W/kg", "1.5 W/kg", "2.6 W/kg", "4.4 W/kg"], duty=["10 %", "45 %"])
    keys |= some(0.15, tier=["general", "occupational"], unlicensed=[True, False], shares_time=[True, True, False])
    keys |= some(0.1, emission=["ssb", "ft8"], route=ROUTES, radio=["other"])
    keys |= {"sar_peak": [f"{chance.randint(0, 150)} mm", "0 mm", "0 mm"]} if chance.random() < 0.4 else {}
    keys |= {"on_time": "1 min", "off_time": "4 min"} if "duty" not in keys and chance.random() < 0.1 else {}
    if chance.random() < 0.4:
        electric, magnetic = ["3 V/m", "21 V/m", "50 V/m", "70 V/m"], ["0.01 A/m", "0.06 A/m", "1.5 µT", "4 A/m"]
        fields = some(0.8 if is_low else 0.3, measured_e=electric, measured_h=magnetic)
        fields |= some(0.1 if is_low else 0.7, measured_density=["0.5 W/m²", "6 W/m²", "12 W/m²"])
        if fields and chance.random() < 0.4:
            unused = ("power", "eirp", "erp", "field", "tolerance", "gain", "correlated", "loss")
            keys = {key: value for key, value in keys.items() if key not in unused}
        keys |= fields
    if is_low and chance.random() < 0.3:
        keys |= {"coil_turns": 12, "coil_current": chance.choice(["0.02 A", "0.6 A"]), "coil_size": "60 mm"}
    elif is_low:
        keys |= some(0.4, antenna=["loop", "dipole"])
    elif keys["frequency"] in HIGH_BANDS[-3:] and "correlated" not in keys and chance.random() < 0.4:
        keys |= {"gain": "27 dBi", "antenna_diameter": "0.6 m"} | some(0.5, aperture_efficiency=["60 %"])
    return keys


def full_device(seed, rules=None, count=None):
    """Between them, these use every key that bears on a verdict."""
    chance = random.Random(f"full {seed}")
    rules = rules or [EVERY_RULE_SET[seed % len(EVERY_RULE_SET)]]
    radios = [_with_every_key(chance, f"T{n}") for n in range(count or chance.randint(1, 3))]
    if len(rules) > 1 and len(radios) > 1:
        radios[-1]["rules"] = chance.sample(rules, len(rules) - 1)
    keys = {"distance": chance.choice([*DISTANCES, "20 cm", "30 cm", "3 m"]), "transmitter": radios}
    if len(radios) > 2 and "radio" not in radios[0] and chance.random() < 0.3:
        keys["simultaneous"] = chance.choice([[], [["T0", "T1"]], [["T0", "T1"], ["T0", "T2"]]])
    return device(seed, rules) | keys


def device(seed, rules=None, count=None):
    chance = random.Random(seed)
    return {
        "rules": rules or [RULES[seed % len(RULES)]],
        "distance": chance.choice(DISTANCES),
        "tier": chance.choice(["general", "general", "occupational"]),
        "ground_reflection": chance.random() < 0.2,
        "interpolate": chance.random() < 0.3,
        "antenna_spacing": chance.choice(["1 cm", "2 cm"]),
        "transmitter": [transmitter(chance, f"T{n}") for n in range(count or chance.randint(1, 3))],
    }
