"""Short reports that each hold one trap. `flagged` figures must be accused or queried, and `either` may be."""

import tomllib
from pathlib import Path

import pytest

from rfsym.review.checker import review_content

FOLDER = Path(__file__).with_name("cases")
CASES = tomllib.loads((FOLDER / "cases.toml").read_text("utf-8"))["case"]


@pytest.mark.parametrize("case", CASES, ids=[case["file"] for case in CASES])
def test_a_case_comes_out_right(case):
    review = review_content(case["file"], (FOLDER / case["file"]).read_bytes())
    errors, flagged, either = (set(case.get(key, ())) for key in ("errors", "flagged", "either"))
    accused = {check.printed for check in review.errors}
    queried = {check.printed for check in review.checks if check.query}
    confirmed = {check.printed for check in review.checks if check.status in ("agrees", "close")}
    assert errors <= accused <= errors | flagged | either, case.get("why")
    assert set(case.get("agrees", ())) <= confirmed
    assert flagged <= accused | queried
