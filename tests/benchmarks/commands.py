"""Whole commands, from a new process, against the import of the libraries that they rest on."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from rfsym.examples import EXAMPLES

ROUNDS = 9
FIFTH_RADIO = '\n[[transmitter]]\nname = "NFC"\nfrequency = "13.56 MHz"\nfield = "60 dBµV/m @ 3 m"\n'


def run():
    with tempfile.TemporaryDirectory() as folder:
        device = Path(folder, "five.toml")
        device.write_text(EXAMPLES["tracker"].read_text("utf-8") + FIFTH_RADIO, "utf-8")
        evaluate = ["-m", "rfsym", "evaluate", str(device)]
        commands = {
            "baseline": ["-c", "import sympy, pint"],
            "three": evaluate,
            "six": [*evaluate, "--rules", "fcc,fcc-v06,ised-5,ised-6,eu,icnirp-2020"],
            "failing": [*evaluate, "--distance", "1 cm"],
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
        ("--help", "help", None),
    ]
    return [(f"{work} / import sympy, pint", best[name] / best["baseline"], target) for work, name, target in rows]
