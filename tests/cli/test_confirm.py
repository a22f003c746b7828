"""`rfsym confirm`, and what an engineer's marks do to a verdict, its appendix and its replay."""

import json
import pickle
import re
import tomllib
from pathlib import Path
from typing import get_args

import pytest

import rfsym
from rfsym.assess.names import RuleSetName
from tests.assess.random_devices import device as random_device

EIRP_LIMIT, TABLE_11 = "rss102_i6.eirp_exemption_limit", "rss102_i6.sar_exemption_limit"
SIGNED = "by Aïcha Tremblay on 2025-03-31"
GATEWAY = """
rules = ["ised-6"]
distance = "25 cm"

[[transmitter]]
name = "Wi-Fi"
frequency = "2412-2462 MHz"
power = "20 dBm"
gain = "2 dBi"

[[transmitter]]
name = "LoRa"
frequency = "902-928 MHz"
power = "14 dBm"
gain = "2 dBi"
"""
EARBUD = {
    "rules": ["ised-6"],
    "distance": "5 mm",
    "transmitter": [{"name": "BT", "frequency": "2402-2480 MHz", "power": "1 mW", "gain": "0 dBi"}],
}


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("device.toml").write_text(GATEWAY, "utf-8")


def marked(others="confirmed", rules="ised-6", name="marks.toml", **statuses):
    """The file that `confirm` writes, filled in as an engineer would."""
    path = Path(name)
    path.unlink(missing_ok=True)
    rfsym.confirm(rules).write(path)
    text = path.read_text("utf-8").replace('name = ""', 'name = "Aïcha Tremblay"')
    text = re.sub(
        r'(id = "(.*)"\n.*\nstatus = )"unconfirmed"',
        lambda found: f'{found[1]}"{statuses.get(found[2], others)}"',
        text.replace('date = ""', "date = 2025-03-31"),
    )
    path.write_text(text, "utf-8")
    return path


def edited(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")
    return path


def words(text):
    return " ".join(text.split())


def test_it_writes_a_sheet_and_a_file_with_nothing_confirmed(cli):
    run = cli("confirm", "--rules", "ised-6")
    assert run.status == 0
    assert Path("ised-6-sheet.pdf").read_bytes().startswith(b"%PDF")
    items = tomllib.loads(Path("ised-6-confirmations.toml").read_text("utf-8"))["item"]
    assert {item["status"] for item in items} == {"unconfirmed"}
    assert {id for id in rfsym.formulas() if id.startswith("rss102_i6.")} <= {item["id"] for item in items}
    with_file = cli("evaluate", "device.toml", "--confirmations", "ised-6-confirmations.toml", "--format", "json")
    assert with_file.json == cli("evaluate", "device.toml", "--format", "json").json


def test_the_sheet_prints_tables_as_the_standard_does_with_clause_and_fingerprint(cli):
    found = cli("confirm", "--rules", "ised-6", "-o", "sheet.md", "--format", "json").json
    sheet = Path("sheet.md").read_text("utf-8")
    assert re.search(r"\|\s*".join(f"{cell} +" for cell in (2450, 3, 7, 16, 32, 56, 89, 128, 170, 209, 245)), sheet)
    for item in found["items"]:
        assert item["fingerprint"] in sheet
        assert item["source"]["citation"] in sheet


def test_a_marked_file_is_never_overwritten(cli):
    before = marked(name="ised-6-confirmations.toml").read_bytes()
    assert "Kept ised-6-confirmations.toml" in cli("confirm", "--rules", "ised-6", "-o", "sheet.md").out
    run = cli("confirm", "--rules", "ised-6", "-o", "ised-6-confirmations.toml", "-o", "other.md")
    assert (run.status, Path("other.md").exists()) == (2, False)
    assert Path("ised-6-confirmations.toml").read_bytes() == before
    run = cli("evaluate", "device.toml", "--confirmations", marked(name="m.toml").rename("m.md"), "-o", "m.md")
    assert "it is an input" in run.err


def test_an_unknown_rule_set_is_refused(cli):
    run = cli("confirm", "--rules", "ised6")
    assert run.status == 2
    assert 'Did you mean "ised-6"' in run.err


@pytest.mark.parametrize("seed", range(4))
def test_every_doubt_of_a_verdict_can_be_confirmed_and_no_figure_changes(seed):
    device = random_device(seed, list(get_args(RuleSetName)))
    before, after = rfsym.evaluate(device), rfsym.evaluate(device, confirmations=marked(rules=device["rules"]))
    assert any(result.doubts for result in before.assessments)
    assert not any(result.doubts for result in after.assessments)
    outcomes = [
        [(part.verdict, part.ratio) for result in assessment.assessments for part in result.parts]
        for assessment in (before, after)
    ]
    assert outcomes[0] == outcomes[1]
    assert rfsym.formula(EIRP_LIMIT).source.evidence == "unconfirmed"


@pytest.mark.parametrize("detail", ["summary", "full"])
@pytest.mark.parametrize("device", ["device.toml", EARBUD])
def test_the_appendix_says_who_confirmed_in_place_of_unconfirmed(device, detail):
    rfsym.evaluate(device, confirmations=marked()).write("a.md", detail=detail)
    appendix = words(Path("a.md").read_text("utf-8")).casefold()
    assert f"against the standard {SIGNED}".casefold() in appendix
    assert "unconfirmed" not in appendix
    assert "not confirmed" not in appendix


def test_what_is_left_unmarked_stays_unconfirmed(cli):
    run = cli("evaluate", "device.toml", "--confirmations", marked(**{EIRP_LIMIT: "unconfirmed"}), "--format", "json")
    assert run.json["assessments"][0]["unconfirmed"] == [EIRP_LIMIT]


@pytest.mark.parametrize("ending", [".pdf", ".xlsx", ".json"])
def test_replay_shows_the_confirmations_without_their_file(cli, ending):
    cli("evaluate", "device.toml", "--confirmations", marked(), "-o", f"a{ending}")
    Path("marks.toml").unlink()
    run = cli("replay", f"a{ending}")
    assert run.status == 0
    assert f"Confirmed against the standard {SIGNED}" in words(run.out)
    assert {mark["status"] for mark in rfsym.replay(f"a{ending}").to_dict()["confirmations"]} == {"confirmed"}


def test_a_name_that_is_changed_in_the_record_is_a_difference():
    rfsym.evaluate("device.toml", confirmations=marked()).write("a.json")
    whole = json.loads(Path("a.json").read_text("utf-8"))
    whole["record"]["device"]["confirmations"][0]["name"] = "Someone else"
    Path("a.json").write_text(json.dumps(whole), "utf-8")
    assert "the device, confirmations" in [difference.place for difference in rfsym.replay("a.json").differences]


def test_a_pickle_keeps_them():
    restored = pickle.loads(pickle.dumps(rfsym.evaluate("device.toml", confirmations=marked())))
    assert not restored.assessments[0].doubts


def test_a_confirmation_lapses_when_its_item_changes(cli):
    fingerprint = next(item.fingerprint for item in rfsym.confirm("ised-6").items if item.id == EIRP_LIMIT)
    path = edited(marked(), fingerprint, "0" * 16)
    found = cli("evaluate", "device.toml", "--confirmations", path, "--format", "json").json
    assert found["assessments"][0]["unconfirmed"] == [EIRP_LIMIT]
    assert f"given {SIGNED}, has lapsed" in found["assessments"][0]["warnings"][0]["text"]
    assert [mark["id"] for mark in found["confirmations"] if mark["status"] == "lapsed"] == [EIRP_LIMIT]


def test_an_item_that_differs_allows_no_pass_on_it():
    assert rfsym.evaluate(EARBUD).verdict == "exempt"
    path = marked(**{TABLE_11: "differs"})
    assessment = rfsym.evaluate(EARBUD, confirmations=path)
    assert assessment.verdict == "evaluation-required"
    assert f"marked as differing from the standard {SIGNED}" in assessment.assessments[0].warnings[0].text
    assert assessment.headroom().rule_sets[0].transmitters[0].alone.power.kind == "none"
    assert rfsym.evaluate(EARBUD, confirmations=path, interpolate=True).verdict == "evaluation-required"
    with pytest.raises(rfsym.FileError, match="Choose another format"):
        assessment.write("a.xlsx")


def test_a_difference_outlasts_a_change_of_its_item_and_another_engineers_confirmation():
    fingerprint = next(item.fingerprint for item in rfsym.confirm("ised-6").items if item.id == TABLE_11)
    path = edited(marked(**{TABLE_11: "differs"}), fingerprint, "0" * 16)
    assert rfsym.evaluate(EARBUD, confirmations=[path, marked(name="other.toml")]).verdict == "evaluation-required"


def test_another_route_may_pass_where_one_differs():
    assessment = rfsym.evaluate("device.toml", confirmations=marked(**{EIRP_LIMIT: "differs"}))
    assert assessment.verdict == "complies"
    assert {result.chosen.name for result in assessment.assessments[0].transmitters} == {"reference-level"}


@pytest.mark.parametrize("radios", [2, 14])
def test_a_sum_that_differs_allows_no_pass_nor_headroom_together(radios):
    transmitters = [{**EARBUD["transmitter"][0], "name": f"Radio {number}"} for number in range(radios)]
    device = EARBUD | {"distance": "25 cm", "transmitter": transmitters}
    assessment = rfsym.evaluate(device, confirmations=marked(**{"rss102_i6.ratio_sum": "differs"}))
    assert [part.verdict for part in assessment.assessments[0].parts] == ["exempt"] * radios + ["evaluation-required"]
    assert assessment.headroom().rule_sets[0].transmitters[0].together.power.kind == "none"


def test_a_part_that_differs_bars_only_what_uses_it():
    factor = next(item.id for item in rfsym.confirm("ised-6").items if "controlled use" in item.part)
    path = marked(**{factor: "differs"})
    assert rfsym.evaluate(EARBUD, confirmations=path).verdict == "exempt"
    assert rfsym.evaluate(EARBUD, confirmations=path, tier="occupational").verdict == "evaluation-required"


def test_a_failed_measurement_stands_although_its_limit_differs():
    device = EARBUD | {"transmitter": [EARBUD["transmitter"][0] | {"sar_1g": "2 W/kg"}]}
    assert rfsym.evaluate(device, confirmations=marked(**{"rss102_i6.sar_limit": "differs"})).verdict == "exceeds"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"Aïcha Tremblay"', '" "', r"line 8: name: an item is marked, so give the name"),
        ("date = 2025-03-31", 'date = "soon"', r"line 9: date: it is no date"),
        ('status = "confirmed"', 'status = "yes"', r'line 15: item 1: status: "yes" is not one of'),
        ('status = "confirmed"', "status = confirmed", r"line 15: not valid TOML"),
        ('status = "confirmed"', "", r"item 1: status: it is missing"),
        ('id = "rss102_i6.', 'id = "rss102_6.', r"line 13: item 1: id: there is no item .* Did you mean"),
        ('remark = ""', 'note = "x"', r"item 1: note: there is no such key"),
        ("name = ", "engineer = ", r'line 8: there is no key "engineer"'),
    ],
)
def test_a_faulty_file_is_refused_with_its_place(cli, old, new, message):
    run = cli("evaluate", "device.toml", "--confirmations", edited(marked(), old, new))
    assert run.status == 2
    assert re.search(message, run.err)


def test_a_device_file_is_no_file_of_confirmations(cli):
    assert "not a file of confirmations" in cli("evaluate", "device.toml", "--confirmations", "device.toml").err
