"""Products that once got a wrong verdict, or none. Each case says why its verdict is right."""

import json
import re
import tomllib
from pathlib import Path

import pytest

CASES = [
    pytest.param(listing.parent / case["file"], case, id=case["file"])
    for listing in sorted(Path(__file__).parent.glob("cases/*/cases.toml"))
    for case in tomllib.loads(listing.read_text("utf-8"))["case"]
]


@pytest.mark.parametrize(("path", "case"), CASES)
def test_a_case_comes_out_right(cli, path, case):
    run = cli("evaluate", path, *case.get("flags", ()), "--format", "json")
    result = run.json if run.status != 2 else {"verdict": "refused", "assessments": []}
    output = json.dumps(result, ensure_ascii=False) + run.err
    warnings = " ".join(warning["text"] for part in result["assessments"] for warning in part["warnings"])
    assert case.keys() & {"verdict", "says"}
    assert result["verdict"] in case.get("verdict", [result["verdict"]]), case["why"]
    assert re.search(case.get("says", ""), output) and re.search(case.get("warns", ""), warnings), case["why"]
    assert "never" not in case or not re.search(case["never"], output, re.IGNORECASE)
    if "sum" in case:
        assert result["assessments"][0]["simultaneous"][0]["ratio"] == pytest.approx(case["sum"], rel=0.003)
