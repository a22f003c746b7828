"""Writing a PDF from a new process: against the import of the libraries, and as the device grows tenfold."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from rfsym.examples import EXAMPLES
from tests.benchmarks.commands import FIFTH_RADIO
from tests.documents.samples import many

ROUNDS = 5
# Runs a command, and prints the most memory that it or pandoc held. Windows cannot tell.
PEAK = """
import subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL)
if sys.platform != "win32":
    import resource
    print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def measured(*arguments):
    start = time.perf_counter()
    done = subprocess.run([sys.executable, *arguments], capture_output=True, check=False)
    assert not done.stderr, done.stderr
    return time.perf_counter() - start, done.stdout


def evaluate(folder, text):
    Path(folder, "device.toml").write_text(text, "utf-8")
    return ["-m", "rfsym", "evaluate", str(Path(folder, "device.toml")), "-o", str(Path(folder, "appendix.pdf"))]


def toml(keys):
    def lines(table):
        return "".join(f"{key} = {json.dumps(value)}\n" for key, value in table.items() if key != "transmitter")

    return lines(keys) + "".join(f"[[transmitter]]\n{lines(each)}" for each in keys["transmitter"])


def run():
    with tempfile.TemporaryDirectory() as folder:
        five = evaluate(folder, EXAMPLES["tracker"].read_text("utf-8") + FIFTH_RADIO)
        commands = (["-c", "import sympy, pint"], [*five, "--rules", "fcc"], five)
        rounds = [[measured(*each)[0] for each in commands] for _ in range(ROUNDS)]
        baseline, one, three = map(min, zip(*rounds, strict=True))
        yield "PDF of five radios, one rule set / import sympy, pint", one / baseline, 5.0
        yield "PDF of five radios, three rule sets / import sympy, pint", three / baseline, 5.0
        (short, small), (long, large) = (
            measured("-c", PEAK, sys.executable, *evaluate(folder, toml(many(count)))) for count in (100, 1000)
        )
        yield "PDF of 1,000 transmitters / of 100, time", long / short, 10.0
        if small.strip():
            yield "PDF of 1,000 transmitters / of 100, memory", int(large) / int(small), 10.0
