"""Checking: the time for a short report, and how it grows with the rows of a table and with the length of prose."""

import os
import subprocess
import sys
from math import pi
from time import process_time

from rfsym.review.checker import review_content
from tests.benchmarks.reading import LINEAR, seconds
from tests.review.judge.reports import SAMPLES, reviewed

MEAN, SLOWEST = 0.2, 2


def sources(count):
    for n in range(count):
        frequency, power, gain = 2402 + n % 79, 3 + n * 0.37 % 21, 1 + n % 5 / 2
        eirp = 10 ** ((round(power, 2) + gain) / 10)
        yield f"{frequency}", f"{power:.2f}", f"{gain}", f"{eirp:.2f}", f"{eirp / (4 * pi * 20**2):.5f}"


def table(count):
    heading = "Frequency (MHz)\tPower (dBm)\tGain (dBi)\tEIRP (mW)\tPower density (mW/cm²)"
    return "\n".join(["RF exposure at 20 cm", heading, *map("\t".join, sources(count))])


def prose(count):
    block = "Frequency: {} MHz\nPower: {} dBm\nGain: {} dBi\nEIRP: {} mW\nPower density at 20 cm: {} mW/cm²\n"
    return "\n".join(block.format(*each) for each in sources(count))


def growth(make, count):
    small, large = (make(n).encode() for n in (count, 10 * count))
    assert review_content("report.txt", large).counts["agrees"] == 20 * count
    return seconds(lambda: review_content("report.txt", large)) / seconds(lambda: review_content("report.txt", small))


def processor_seconds(work):
    def used():
        times = os.times()
        return process_time() + times.children_user + times.children_system

    start = used()
    work()
    return used() - start


def run():
    command = [sys.executable, "-c", "import sympy, pint"]
    baseline = min(processor_seconds(lambda: subprocess.run(command, check=True)) for _ in range(5))
    # The first report to use a formula compiles it, which is part of the start-up.
    for text in SAMPLES.values():
        reviewed(text)
    times = [processor_seconds(lambda text=text: reviewed(text)) for text in SAMPLES.values()]
    yield "the mean short report / importing sympy and pint", sum(times) / len(times) / baseline, MEAN
    yield "the slowest short report / importing sympy and pint", max(times) / baseline, SLOWEST
    yield "2,000 rows / 200 rows", growth(table, 200), LINEAR
    yield "200 radios in prose / 20 radios", growth(prose, 20), LINEAR
