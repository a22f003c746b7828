"""How reading a table, finding the headroom and writing the workbook grow with the number of transmitters."""

import gc
import tempfile
import time
from pathlib import Path

import rfsym
from rfsym.documents.workbook import workbook

STAGES = ("read and assess a CSV table", "headroom", "live workbook")


def seconds(folder, count):
    rows = (f"Radio {n % 5},{n},{700 + 5 * n}-{760 + 5 * n},{10 + n % 9},2\n" for n in range(count))
    path = Path(folder, "radios.csv")
    path.write_text("Radio,Mode,Frequency (MHz),Power (dBm),Gain (dBi)\n" + "".join(rows), "utf-8")
    gc.collect()
    times = [time.process_time()]
    assessment = rfsym.evaluate(path, rules=["fcc"], distance="20 cm")
    times.append(time.process_time())
    room = assessment.headroom()
    times.append(time.process_time())
    workbook(assessment, lambda book: b"{}", room)
    times.append(time.process_time())
    return [times[at + 1] - times[at] for at in range(len(STAGES))]


def run():
    with tempfile.TemporaryDirectory() as folder:
        _, few, many = (seconds(folder, count) for count in (5, 100, 1000))  # the first only warms up
    for stage, short, long in zip(STAGES, few, many, strict=True):
        yield f"{stage}, 1,000 transmitters / 100", long / short, None
