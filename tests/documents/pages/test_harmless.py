"""Saving anew, a template, added text and another version's layout are no edits."""

import io
import json
import re
import subprocess
from pathlib import Path

import docx
import pypdfium2
import pytest

import rfsym
from rfsym.documents.carriers import read_record
from rfsym.documents.model import Heading, PageBreak, Paragraph
from rfsym.documents.pages.transcript import packed, unpacked
from rfsym.documents.record import seal
from tests import needs
from tests.assess.devices import radio
from tests.documents.pages.editing import DEVICE, checked, in_html, in_workbook, original, reset_pdf, retyped
from tests.documents.samples import ALL_RULES, device, written

REMARK = "Tested at Acme Labs, and released by the technical manager."


@pytest.fixture
def replay(tmp_path):
    def replayed(content):
        (tmp_path / "appendix").write_bytes(content)
        return rfsym.replay(tmp_path / "appendix")

    return replayed


def added(content):
    check = checked(content)
    assert (check.status, check.differences) == ("confirmed", ())
    return [addition.text for addition in check.added]


def test_saving_anew_through_libreoffice_is_confirmed_and_hides_no_edit(tmp_path):
    files = {f"sound{ending}": original(ending) for ending in (".docx", ".xlsx")}
    files |= {f"edited{ending}": retyped(ending, "Exceeds", "Complies") for ending in (".docx", ".xlsx")}
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    program = [needs.program("soffice"), f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    for ending in ("docx", "xlsx"):
        command = [*program, "--convert-to", ending, "--outdir", "saved", f"sound.{ending}", f"edited.{ending}"]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
        sound = rfsym.replay(tmp_path / "saved" / f"sound.{ending}")
        assert (sound.agrees, sound.identical, sound.pages, sound.added) == (True, False, "confirmed", ())
        assert checked((tmp_path / "saved" / f"edited.{ending}").read_bytes()).status == "differ"


@pytest.mark.parametrize("ending", [".pdf", ".docx", ".html", ".xlsx"])
def test_all_that_rfsym_writes_is_read_back(ending):
    """Replay does not read a file that is byte for byte the same, so the readers are called directly."""
    odd = radio("Ünï <b> a_b {x} 天线", "902-928 MHz", power="100 mW", gain="3 dBi")
    keys = device(odd, radio("Wi-Fi", power="9 dBm"), rules=ALL_RULES, distance="10 mm")
    assert added(written(keys, ending, derivations=True).content) == []


def test_a_template_with_a_letterhead_is_confirmed(tmp_path, replay):
    template = docx.Document()
    template.sections[0].header.paragraphs[0].text = "Acme Labs"
    template.save(tmp_path / "lab.docx")
    outcome = replay(written(DEVICE, ".docx", template=tmp_path / "lab.docx").content)
    assert outcome.agrees and outcome.pages == "confirmed"
    assert [(addition.place, addition.text) for addition in outcome.added] == [("header", "Acme Labs")]


def test_a_logo_is_confirmed_without_its_file(tmp_path, replay):
    pypdfium2.PdfDocument(original(".pdf"))[0].render(scale=0.1).to_pil().save(tmp_path / "logo.png")
    outcome = replay(written(DEVICE | {"appendix": {"logo": "logo.png"}}, ".pdf", folder=tmp_path).content)
    assert (outcome.agrees, outcome.pages, outcome.added) == (True, "confirmed", ())


def test_text_added_to_a_word_file_and_a_signature_are_mentioned():
    word, made = docx.Document(io.BytesIO(original(".docx"))), io.BytesIO()
    word.paragraphs[0].insert_paragraph_before("Annex C")
    word.add_paragraph(REMARK)
    word.tables[-1].rows[-1].cells[-1].paragraphs[0].add_run("4 May 2026")
    word.save(made)
    assert added(made.getvalue()) == ["Annex C", f"4 May 2026 {REMARK}"]


def test_text_added_to_a_pdf_is_mentioned_though_the_pages_break_elsewhere():
    content = reset_pdf(lambda blocks: [*blocks[:2], Paragraph(REMARK), PageBreak(), *blocks[2:], Heading("Photos")])
    remark, heading = added(content)
    assert remark == REMARK and heading.endswith("Photos")


def test_notes_added_to_a_workbook_are_mentioned():
    def annotated(book):
        book.create_sheet("Lab", 0)["A1"] = "Job 4711"
        book["Inputs"]["Z40"] = REMARK

    assert sorted(added(in_workbook(annotated))) == ["Job 4711", REMARK]


def with_record(page, change):
    """An HTML appendix whose record has been changed, and has the right checksum."""
    whole = read_record(page)[1]
    change(whole["record"])
    whole["record"]["checksum"] = seal(whole)
    text = json.dumps(whole).replace("<", "\\u003c").encode()
    return re.sub(rb'(id="rfsym-record"[^>]*>)[^<]*', lambda found: found[1] + text, page)


def test_a_later_layout_still_confirms_these_pages_and_finds_their_edits(monkeypatch, replay):
    sound, edited = original(".html"), in_html(">11.94<", ">0.1194<", 1)
    monkeypatch.setattr("rfsym.documents.appendix.outline.TITLE", "Laid out anew")
    monkeypatch.setattr("rfsym.documents.appendix.sources.basis", lambda sheet: [])
    outcome = replay(sound)
    assert (outcome.agrees, outcome.identical, outcome.pages) == (True, False, "confirmed")
    assert "words the appendix otherwise" in outcome.not_proved[0]
    assert [difference.kind for difference in replay(edited).differences] == ["page"]


def test_a_transcript_that_was_edited_with_the_pages_is_held_against_the_results(replay):
    def forged(record):
        record["pages"] = packed(json.loads(json.dumps(unpacked(record["pages"])).replace("Exceeds", "Complies")))

    outcome = replay(with_record(in_html("Exceeds", "Complies"), forged))
    assert outcome.pages == "differ" and '"Backhaul", verdict' in outcome.differences[0].place


@pytest.mark.parametrize("pages", ["", "not base64", packed([[1]]), packed({"a": 1}), packed([[]]), 7])
def test_a_transcript_that_cannot_be_read_is_refused(pages, replay):
    with pytest.raises(rfsym.FileError, match="changed or damaged"):
        replay(with_record(original(".html"), lambda record: record.update(pages=pages)))


def test_an_older_record_is_not_compared_and_says_so_but_a_lost_verdict_is_found(cli, replay):
    stored = Path(__file__).parents[2] / "stored" / "format-1" / "appendix.pdf"
    run = cli("replay", stored)
    assert run.status == 0 and "pages were not compared" in " ".join(run.out.split())
    assert replay(with_record(original(".html"), lambda record: record.pop("pages"))).pages == "not-compared"
    assert replay(with_record(in_html("Exceeds", "Complies"), lambda record: record.pop("pages"))).pages == "differ"
