import json

import pytest

import rfsym
from rfsym.cli import main


@pytest.mark.parametrize(
    ("words", "names"),
    [
        (["LTE", "B13"], ["LTE B13"]),
        (["ble"], ["Bluetooth"]),
        (["gsm"], ["GSM 850", "GSM 900", "GSM 1800", "GSM 1900"]),
        (["90.542"], ["LTE B14", "NR n14"]),
        (["2440 MHz"], ["Wi-Fi 2.4 GHz", "Bluetooth"]),
        (["5.3-5.5", "GHz"], ["LTE B46", "NR n46", "Wi-Fi 5 GHz", "U-NII-2A", "U-NII-2C"]),
    ],
)
def test_words_pick_bands(words, names):
    assert [band.name for band in rfsym.bands(*words)] == names


def test_the_listing_gives_the_range_each_limit_and_how_they_are_known(capsys):
    assert main(["bands", "LTE B13"]) == 0
    printed = capsys.readouterr().out
    for words in ("777-787", "3 W ERP, hand-held: 27.50(b)(10)", "30 W ERP, mobile", "as of April 2020"):
        assert words in printed


def test_the_whole_listing_marks_what_is_unconfirmed(capsys):
    assert main(["bands"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert all(any(line.startswith(f"{band.name} ") for line in lines) for band in rfsym.bands())
    assert sum("unconfirmed" in line for line in lines) == 3


def test_json(capsys):
    assert main(["bands", "n71", "--format", "json"]) == 0
    [band] = json.loads(capsys.readouterr().out)["bands"]
    assert band["ranges"] == [{"low": {"value": 663, "unit": "MHz"}, "high": {"value": 698, "unit": "MHz"}}]
    assert [(limit["power"], limit["quantity"]) for limit in band["limits"]] == [({"value": 3, "unit": "W"}, "ERP")]


@pytest.mark.parametrize(("words", "cause"), [("LTE B29", "no uplink"), ("zigbee", "no band"), ("100 MHz", "no band")])
def test_words_that_pick_none_are_refused(words, cause, capsys):
    assert main(["bands", words]) == 2
    assert cause in capsys.readouterr().err
