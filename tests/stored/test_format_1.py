"""Files that the first release wrote. They are never written anew: later versions must open them as they are."""

import json
from pathlib import Path

import pytest

import rfsym
from tests.documents.test_record import validator

STORED = Path(__file__).parent / "format-1"

pytestmark = pytest.mark.generated


@pytest.mark.parametrize("name", ["record.json", "appendix.pdf"])
def test_the_record_replays_and_holds_the_device_of_the_file(name):
    replay = rfsym.replay(STORED / name)
    assert replay.differences == () and replay.written_by == "0.1.0"
    assert replay.assessment.device == rfsym.evaluate(STORED / "device.toml").device


def test_it_replays_under_another_version_number_and_other_words(monkeypatch):
    monkeypatch.setattr("rfsym.api.replaying.__version__", "9.0.0")
    monkeypatch.setattr("rfsym.assess.readings.POWER", "Worded otherwise.")
    replay = rfsym.replay(STORED / "record.json")
    assert "Worded otherwise." in replay.assessment.assessments[0].readings
    assert replay.agrees and not replay.identical


def test_a_new_route_that_changes_no_result_is_no_difference():
    replay = rfsym.replay(STORED / "nfc.json")
    assert replay.assessment.assessments[0].transmitters[0].route("near-field").passes
    assert replay.differences == ()


def test_a_verdict_that_was_corrected_is_named():
    first = next(found for found in rfsym.replay(STORED / "small-loop.json").differences if found.kind == "result")
    assert (first.place, first.recorded, first.recomputed) == ("verdict", "complies", "evaluation-required")


def test_the_record_fits_todays_schema():
    validator("record").validate(json.loads((STORED / "record.json").read_text("utf-8")))
