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
