"""Whole commands, from a new process, against the import of the libraries that they rest on."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from rfsym.examples import EXAMPLES
from rfsym.rules.bands import LTE, NR

ROUNDS = 9
FIFTH_RADIO = '\n[[transmitter]]\nname = "NFC"\nfrequency = "13.56 MHz"\nfield = "60 dBµV/m @ 3 m"\n'
MODULE_BANDS = 40


def module():
    """A cellular module, first with the bands that have a service limit, and three other radios."""
    cellular = sorted((*LTE.values(), *NR.values()), key=lambda band: not band.limits)[:MODULE_BANDS]
    radios = [(band.name, "Cellular", "23 dBm") for band in cellular]
    radios += [(name, name, "15 dBm") for name in ("Wi-Fi 2.4 GHz", "Wi-Fi 5 GHz", "Bluetooth")]
    return 'rules = ["fcc"]\ndistance = "20 cm"\n' + "".join(
        f'[[transmitter]]\nname = "{name}"\nradio = "{radio}"\nfrequency = "{name}"\npower = "{power}"\n'
        'tolerance = "1 dB"\ngain = "2 dBi"\n'
        for name, radio, power in radios
    )


def run():
    with tempfile.TemporaryDirectory() as folder:
        device = Path(folder, "five.toml")
        device.write_text(EXAMPLES["tracker"].read_text("utf-8") + FIFTH_RADIO, "utf-8")
        Path(folder, "module.toml").write_text(module(), "utf-8")
        evaluate = ["-m", "rfsym", "evaluate", str(device)]
        commands = {
            "baseline": ["-c", "import sympy, pint"],
            "three": evaluate,
            "six": [*evaluate, "--rules", "fcc,fcc-v06,ised-5,ised-6,eu,icnirp-2020"],
            "failing": [*evaluate, "--distance", "1 cm"],
            "module": ["-m", "rfsym", "evaluate", str(Path(folder, "module.toml")), "--headroom"],
            "help": ["-m", "rfsym", "--help"],
        }
        best = dict.fromkeys(commands, float("inf"))
        for _ in range(ROUNDS):
            for name, arguments in commands.items():
                start = time.perf_counter()
                done = subprocess.run([sys.executable, *arguments], capture_output=True, check=False)
                best[name] = min(best[name], time.perf_counter() - start)
                assert not done.stderr, done.stderr
    rows = [
        ("evaluate, five radios, three rule sets", "three", 2.0),
        ("evaluate, five radios, six rule sets", "six", 2.0),
        ("evaluate, five radios that fail, with what would pass", "failing", 2.0),
        ("evaluate, 40 bands and three other radios, with the greatest gains", "module", 3.0),
        ("--help", "help", None),
    ]
    return [(f"{work} / import sympy, pint", best[name] / best["baseline"], target) for work, name, target in rows]
