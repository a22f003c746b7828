"""Files that release 0.2 wrote. They are never written anew: later versions must open them as they are."""

import json
from pathlib import Path

import pytest

import rfsym
from tests.documents.test_record import validator

STORED = Path(__file__).parent / "release-0.2"
OF_THE_TABLE = ["record.json", "appendix.docx", "appendix.html", "appendix.xlsx"]

pytestmark = pytest.mark.generated


@pytest.fixture(autouse=True)
def later_version(monkeypatch):
    """So that the pages are read, and not only found to be the same bytes."""
    monkeypatch.setattr("rfsym.api.replaying.__version__", "9.0.0")


@pytest.mark.parametrize("name", OF_THE_TABLE)
def test_each_format_replays_and_holds_the_device_of_the_table(name):
    replay = rfsym.replay(STORED / name)
    assert (replay.differences, replay.written_by, replay.pages) == ((), "0.2.0", "confirmed")
    assert replay.assessment.device == rfsym.evaluate(STORED / "table.csv").device


def test_the_pdf_replays_and_holds_the_device_of_the_file_with_its_confirmation():
    replay = rfsym.replay(STORED / "appendix.pdf")
    assert (replay.differences, replay.written_by, replay.pages) == ((), "0.2.0", "confirmed")
    today = rfsym.evaluate(STORED / "device.toml", confirmations=STORED / "confirmations.toml")
    assert replay.assessment.device == today.device
    marks = [(mark["id"], mark["status"]) for mark in replay.to_dict()["confirmations"]]
    assert marks == [("rss102_i6.eirp_exemption_limit", "confirmed")]


def test_an_edit_of_the_pages_is_still_found(tmp_path):
    edited = tmp_path / "appendix.html"
    # 24 dBm over the threshold of 2040 × 0.777 mW
    edited.write_bytes((STORED / "appendix.html").read_bytes().replace(b">0.1585<", b">0.1085<", 1))
    assert [difference.kind for difference in rfsym.replay(edited).differences] == ["page"]


def test_the_record_fits_todays_schema():
    validator("record").validate(json.loads((STORED / "record.json").read_text("utf-8")))
