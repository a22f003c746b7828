import io
import json

import openpyxl
import pypdfium2
import pytest

import rfsym
from rfsym.documents.record import key_checksums, seal
from tests.assess.devices import radio
from tests.documents.samples import CARRIERS, device, with_part, written


@pytest.fixture(scope="module")
def files():
    return {ending: written(device(), ending).content for ending in (*CARRIERS, ".md", ".tex")}


@pytest.fixture
def replay(cli, tmp_path):
    def run(content, *flags, name="appendix.bin"):
        (tmp_path / name).write_bytes(json.dumps(content).encode() if isinstance(content, dict) else content)
        return cli("replay", tmp_path / name, *flags)

    return run


@pytest.fixture
def record(files):
    return json.loads(files[".json"])


def resealed(whole):
    whole["record"]["inputs"] = key_checksums(whole["record"]["device"])
    whole["record"]["checksum"] = seal(whole)
    return whole


def differences(run):
    assert run.status == 1, run.err
    return {(each["kind"], each["place"]): each for each in run.json["differences"]}


def with_attachments(content, *records):
    document, made = pypdfium2.PdfDocument.new(), io.BytesIO()
    document.import_pages(pypdfium2.PdfDocument(content))
    for each in records:
        document.new_attachment("rfsym-record.json").set_data(each)
    document.save(made)
    return made.getvalue()


@pytest.mark.parametrize("ending", CARRIERS)
def test_each_carrier_replays_whatever_it_is_called(ending, files, replay):
    run = replay(files[ending], "--format", "json")
    assert (run.status, run.err) == (0, "")
    assert run.json["agrees"] and run.json["identical"] and run.json["differences"] == []
    assert run.json["verdict"] == run.json["recorded_verdict"] == "exempt"
    assert run.json["compared"] > 40


def test_it_says_what_it_does_not_prove_and_gives_the_printed_checksum(files, replay):
    run = replay(files[".html"])
    assert run.out.startswith("AGREES")
    assert "does not prove" in run.out and "describe the real device" in run.out
    assert run.out.split("checksum ")[1][:16].encode() in files[".md"]


def test_an_appendix_of_a_failing_device_agrees(replay):
    run = replay(written(device(radio(power="15 W", gain="20 dBi"), distance="1 m"), ".json").content)
    assert run.status == 0 and "exceeds" in run.out


@pytest.mark.parametrize("ending", [".pdf", ".docx", ".html", ".json"])
def test_a_changed_input_is_named_with_the_results_that_follow(ending, files, replay):
    def changed(content):
        return content.replace(b'"100 mW"', b'"9 W"')

    content = files[ending]
    if ending == ".pdf":
        attached = bytes(pypdfium2.PdfDocument(content).get_attachment(0).get_data())
        content = with_attachments(content, changed(attached))
    else:
        content = with_part(content, "customXml/.*", changed) if ending == ".docx" else changed(content)
    found = differences(replay(content, "--format", "json"))
    assert [place for kind, place in found if kind != "result"] == ["checksum", 'transmitter "LoRa", power']
    assert found["result", 'fcc, "LoRa", power']["recomputed"] == {"value": 4500, "unit": "mW"}
    assert found["result", "verdict"]["recomputed"] == "exceeds"


def test_an_input_typed_over_in_the_workbook_is_named(files, replay):
    book, made = openpyxl.load_workbook(io.BytesIO(files[".xlsx"])), io.BytesIO()
    cell = next(cell for row in book["Inputs"].iter_rows() for cell in row if cell.value == 15)
    cell.value = 25
    book.save(made)
    (found,) = differences(replay(made.getvalue(), "--format", "json")).values()
    assert found["kind"] == "input" and cell.coordinate in found["message"] and "Wi-Fi" in found["message"]


def test_inputs_that_were_added_or_taken_out_are_named(record, replay):
    first, second = record["record"]["device"]["transmitter"]
    del first["tolerance"]
    first["loss"] = "1 dB"
    record["record"]["device"]["transmitter"].remove(second)
    found = differences(replay(record, "--format", "json"))
    assert "taken out" in found["input", 'transmitter "Wi-Fi", tolerance']["message"]
    assert "added" in found["input", 'transmitter "Wi-Fi", loss']["message"]
    assert "taken out" in found["input", "transmitter 2"]["message"]


def test_an_input_changed_into_nonsense_is_a_difference(record, replay):
    record["record"]["device"]["distance"] = "far"
    run = replay(record)
    assert run.status == 1 and "can no longer be assessed" in " ".join(run.out.split())
    assert replay(resealed(record)).status == 2


def test_a_changed_result_differs_even_under_a_new_checksum(record, replay):
    record["assessments"][0]["simultaneous"][0]["ratio"] *= 1.000001
    (found,) = differences(replay(resealed(record), "--format", "json")).values()
    assert (found["kind"], found["place"]) == ("result", "fcc, sum 1, ratio")
    before, after = (part.split()[-1].rstrip(".") for part in found["message"].split(", and"))
    assert before != after


def test_a_changed_step_of_the_working_differs(record, replay):
    record["assessments"][0]["transmitters"][0]["routes"][1]["trace"]["earlier"][-1]["steps"][0]["value"] += 1
    assert [kind for kind, _ in differences(replay(resealed(record), "--format", "json"))] == ["result"]


def test_results_cannot_be_left_out(record, replay):
    del record["assessments"][0]["simultaneous"][0]
    assert ("result", "fcc, sum 1, verdict") in differences(replay(resealed(record), "--format", "json"))


def test_a_formula_that_has_changed_gone_or_come_is_named(record, replay):
    formulas = record["record"]["formulas"]
    formulas["fcc.sar_exemption_threshold"], formulas["fcc.withdrawn"] = "0" * 16, formulas.pop("physics.erp")
    found = differences(replay(resealed(record), "--format", "json"))
    assert set(found) == {("formula", id) for id in ("fcc.sar_exemption_threshold", "fcc.withdrawn", "physics.erp")}


def test_changed_words_fail_the_checksum_but_another_versions_words_do_not(record, replay):
    record["assessments"][0]["readings"] = ["Worded otherwise."]
    record["record"]["rfsym"], record["novelty"] = "0.0.1", 1
    assert set(differences(replay(record, "--format", "json"))) == {("record", "checksum")}
    run = replay(resealed(record), "--format", "json")
    assert (run.status, run.json["written_by"], run.json["identical"]) == (0, "0.0.1", False)


def test_edited_pages_differ_and_added_text_is_mentioned(files, replay):
    run = replay(files[".html"].replace(b"Verdict: exempt", b"Verdict: complies"))
    assert run.status == 1 and run.out.startswith("DIFFERS: pages") and "Verdict: complies" in run.out
    run = replay(files[".html"].replace(b"<h1", b"<p>Filed by Acme Labs.</p><h1", 1))
    assert run.status == 0 and "text has been added" in " ".join(run.out.split()) and "Acme Labs" in run.out


def test_json_saved_anew_by_another_program_agrees(record, replay):
    assert replay(json.dumps(record, sort_keys=True, indent=3).replace(".0,", ",").encode("utf-16")).status == 0


def test_a_page_saved_in_another_encoding_agrees(files, replay):
    assert replay(files[".html"].replace(b"</h1>", b"\x81\xe9</h1>")).status == 0


def test_a_file_with_no_record_gets_a_clear_message(files, record, replay):
    del record["record"]
    bare = {
        "printed, merged": with_attachments(files[".pdf"]),
        "pasted": with_part(files[".docx"], r"customXml/item\d+.xml", lambda _: b"<other/>"),
        "hidden sheet": with_part(files[".xlsx"], "xl/workbook.xml", lambda xml: xml.replace(b'"Record"', b'"R"')),
        "only the results": record,
    }
    others = (files[".md"], files[".tex"], b"", b"\x00\xff\xfe\x01", b"[1]", b"<html><p>A report</p></html>")
    for words, content in (*bare.items(), *(("LaTeX and Markdown do not", each) for each in others)):
        run = replay(content, name="lab report.x")
        assert (run.status, run.out) == (2, "")
        assert "lab report.x: " in run.err and "no rfsym record" in run.err and words in run.err


@pytest.mark.parametrize("ending", CARRIERS)
def test_a_file_that_is_cut_short_is_refused(ending, files, replay):
    run = replay(files[ending][:-700])
    assert run.status == 2 and ("damaged" in run.err or "cut short" in run.err)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace('"verdict":', '"verdict": "exceeds", "verdict":', 1),
        lambda text: text.replace('"ratio":', '"ratio": NaN, "x":', 1),
        lambda text: text.replace('"ratio":', f'"ratio": 1{"0" * 400}, "x":', 1),
        lambda text: text.replace('"record": {', '"record": 1, "x": {'),
        lambda text: text.replace('"assessments": [', '"assessments": [7, '),
        lambda text: text.replace('"transmitter": [', '"transmitter": [[], '),
        lambda text: '{"record":' * 100_000,
    ],
)
def test_a_record_that_cannot_be_read_is_refused(change, files, replay):
    run = replay(change(files[".json"].decode()).encode())
    assert run.status == 2 and "changed or damaged" in run.err


def test_the_records_of_two_appendices_in_one_file_are_refused(files, replay):
    run = replay(files[".html"] + written(device(distance="30 cm"), ".html").content)
    assert run.status == 2 and "2 appendices" in run.err


def test_a_later_format_is_refused(record, replay):
    for later in ({"format": 2, "record": "laid out anew"}, record | {"record": {"format": 2}}):
        run = replay(later)
        assert run.status == 2 and "Upgrade rfsym" in run.err


def test_the_python_call(tmp_path):
    rfsym.evaluate(device(appendix={"author": "A. Tester"})).write(tmp_path / "a.json", detail="full")
    outcome = rfsym.replay(tmp_path / "a.json")
    assert outcome.agrees and outcome.identical and outcome.assessment.device.appendix.author == "A. Tester"
    for bad in (tmp_path / "missing.pdf", tmp_path, 3):
        with pytest.raises(rfsym.FileError):
            rfsym.replay(bad)
