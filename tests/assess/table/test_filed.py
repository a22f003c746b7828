"""Tables as labs file them, and files that once gave a wrong verdict or a needless refusal."""

import csv
import re
import tomllib
from pathlib import Path

import pytest

import rfsym
from rfsym.assess.device.table import read_table

DATA = Path(__file__).parent / "data"
FILED = tomllib.loads((DATA / "filed.toml").read_text("utf-8"))
CASES = tomllib.loads((DATA / "cases" / "cases.toml").read_text("utf-8"))["case"]


def figures(device, transmitter):
    power = (transmitter.power or transmitter.eirp or transmitter.erp).magnitude("dBm")
    return [
        min(span.low.magnitude("MHz") for span in transmitter.frequency),
        max(span.high.magnitude("MHz") for span in transmitter.frequency),
        power + (transmitter.tolerance.magnitude("dB") if transmitter.tolerance else 0),
        transmitter.gain.magnitude("dBi") if transmitter.gain else 0,
        device.distance_of(transmitter).magnitude("mm"),
    ]


@pytest.mark.parametrize("name", FILED)
def test_a_filed_table_is_read_at_once_or_after_one_message(tmp_path, name):
    table, path = FILED[name], tmp_path / "table.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(line.split("|") for line in table["text"].split("\n"))
    keys = {"rules": ["fcc"], **table.get("given", {})}
    if answers := table.get("answers"):
        with pytest.raises(rfsym.RfsymError) as refusal:
            read_table(path, keys)
        offered = re.findall(r'--column "(\w+)=([^"]+)"', str(refusal.value))
        assert set(answers.items()) <= set(offered)
    device, _ = read_table(path, keys | {"columns": answers})
    found = [list(map(float, figures(device, transmitter))) for transmitter in device.transmitters]
    assert found == [pytest.approx(row, abs=0.011) for row in table["rows"]]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_case(cli, case):
    command = case.get("command", "evaluate")
    run = cli(command, DATA / "cases" / case["file"], *case.get("flags", []), "--format", "json")
    if command == "check":
        assert run.status != 1, case["why"]
        assert "recalculate" in run.out + run.err
        return
    verdict = "refused" if run.status == 2 else run.json["assessments"][0]["verdict"]
    assert verdict in case.get("verdict", ["exempt", "complies"]), case["why"]
    assert "Traceback" not in run.err
    assert re.search(case.get("says", ""), run.out)
