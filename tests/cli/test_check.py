import json

import pytest

import rfsym

# 20 dBm into 3 dBi is 199.5 mW, which at 20 cm is 0.0397 mW/cm².
RIGHT = """RF exposure, FCC 1.1310
Frequency: 2437 MHz
Output power: 20 dBm
Antenna gain: 3 dBi
Distance: 20 cm
Power density: 0.0397 mW/cm²
Limit: 1.0 mW/cm²
The device complies.
"""
FILES = {
    "right.txt": RIGHT,
    "wrong.txt": RIGHT.replace("0.0397", "0.794"),
    "deciding.txt": RIGHT.replace("20 dBm", "40 dBm"),
    "bare.txt": "RF exposure, FCC 1.1310\nPower density: 0.0123 mW/cm²\n",
    "broken.pdf": "%PDF-1.7\n1 0 obj",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, "utf-8")
    return tmp_path


def words(text):
    return " ".join(text.split())


def test_a_right_report_exits_with_0_and_says_how_much_was_checked(cli):
    run = cli("check", "right.txt")
    assert (run.status, run.err) == (0, "")
    assert "Checked 2 of 2" in run.out
    assert "0.0397" not in run.out
    assert "line 6: power density 0.0397" in cli("check", "right.txt", "--all").out


def test_an_error_exits_with_1_and_is_explained(cli):
    run = cli("check", "wrong.txt")
    assert run.status == 1
    assert "line 6: power density 0.794 Should be 0.03969 mW/cm²" in words(run.out)
    assert "the distance is not squared" in words(run.out)
    assert "CHANGES THE VERDICT" not in run.out
    assert "CHANGES THE VERDICT" in cli("check", "deciding.txt").out


@pytest.mark.parametrize(
    ("name", "cause"), [("bare.txt", "nothing could be checked"), ("broken.pdf", "PDF"), ("missing.txt", "no such")]
)
def test_a_file_that_cannot_be_used_exits_with_2_and_one_message(cli, name, cause):
    run = cli("check", name)
    assert run.status == 2
    assert run.err.count("rfsym:") == 1
    assert name in run.err
    assert cause.lower() in words(run.err).lower()


def test_json_stands_alone_and_is_what_python_returns(cli):
    found = cli("check", "wrong.txt", "--format", "json").json
    assert found == {"format": 1, "reports": [rfsym.check("wrong.txt").to_dict()]}
    check = found["reports"][0]["checks"][0]
    assert check.keys() >= {"page", "recomputed", "formula", "inputs", "message", "changes_verdict"}
    assert [check[key] for key in ("kind", "line", "printed", "status")] == ["number", 6, "0.794", "error"]


def test_a_bad_file_does_not_stop_the_others(cli):
    run = cli("check", "right.txt", "broken.pdf", "wrong.txt", "--format", "json")
    assert run.status == 2
    assert [("problem" in each, each.get("counts", {}).get("error")) for each in run.json["reports"]] == [
        (False, 0),
        (True, None),
        (False, 1),
    ]


def test_a_folder_is_checked_in_order_of_name_and_summed_up(cli, folder):
    (folder / "broken.pdf").unlink()
    (folder / "notes.xyz").write_text("not a report", "utf-8")
    run = cli("check", ".")
    assert run.status == 1
    assert [line for line in run.out.splitlines() if line.endswith(".txt")] == sorted(FILES.keys() - {"broken.pdf"})
    assert "4 files: 2 with errors, 1 with none found, 1 with nothing to check, 0 not read." in words(run.out)


def test_a_review_in_the_folder_is_not_taken_for_a_report(cli, folder):
    (folder / "broken.pdf").unlink()
    for _ in range(2):
        assert cli("check", ".", "-o", "review.csv", "-o", "review.json").status == 1
        assert len(json.loads((folder / "review.json").read_text("utf-8"))["reports"]) == 4


def test_a_report_is_never_overwritten(cli, folder):
    (folder / "report.html").write_text(f"<pre>{RIGHT}</pre>", "utf-8")
    assert cli("check", "report.html", "-o", "report.html").status == 2
    assert RIGHT in (folder / "report.html").read_text("utf-8")


def test_what_the_reader_had_to_assume_is_shown(cli, folder):
    (folder / "old.txt").write_bytes((RIGHT.replace("²", "2") + "Протокол испытаний передатчика\n").encode("cp1251"))
    notes = cli("check", "old.txt", "--format", "json").json["reports"][0]["notes"]
    (message,) = [note["message"] for note in notes if note["topic"] == "reading"]
    assert message in words(cli("check", "old.txt").out)


def test_the_reviewer_s_flags_reach_every_report(cli):
    flags = ("--rules", "fcc,fcc-v06", "--tier", "general", "--body", "limb", "--column", "Notes=ignore")
    run = cli("check", "right.txt", "wrong.txt", "--distance", "25 cm", *flags, "--format", "json")
    messages = [[check["message"] for check in report["checks"]] for report in json.loads(run.out)["reports"]]
    assert all(any("but you gave --distance 25 cm" in message for message in own) for own in messages)
    assert (run.status, len(messages)) == (1, 2)


def test_a_draft_is_a_device_file_that_evaluate_takes(cli):
    run = cli("check", "deciding.txt", "--draft", "device.toml")
    assert (run.status, "Wrote device.toml" in run.out) == (1, True)
    assert 'rfsym finds "exceeds" under fcc' in words(run.out)
    assert cli("evaluate", "device.toml").out.startswith("EXCEEDS")
    assert "a draft is of one report" in words(cli("check", "right.txt", "wrong.txt", "--draft", "two.toml").err)
