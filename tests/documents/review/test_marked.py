"""The report's own copy with the findings, read back with other libraries than those that wrote it."""

import io
import zipfile
from dataclasses import replace
from pathlib import Path

import docx
import pdfplumber
import pypdfium2
import pytest
from pdfminer.pdftypes import resolve1
from pdfminer.utils import decode_text

import rfsym
from tests.documents.review.samples import HOSTILE, ROWS, TITLE, WRONG, pdf_report, word_report
from tests.review.readers.samples import at, drawn

DATA = Path(__file__).parent / "data"


@pytest.fixture(autouse=True)
def _in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(name, content):
    Path(name).write_bytes(content)
    return name


def annotations(name, page=0):
    """The kind, the characters under it, and the comment of each."""
    with pdfplumber.open(name) as document:
        own = document.pages[page]
        found = []
        # pdfplumber's own list of annotations does not know PDF's encoding of text.
        for mark in map(resolve1, resolve1(own.page_obj.annots)):
            left, bottom, right, top = mark["Rect"]
            under = [
                char["text"]
                for char in own.chars
                if left < (char["x0"] + char["x1"]) / 2 < right and bottom < (char["y0"] + char["y1"]) / 2 < top
            ]
            found.append((mark["Subtype"].name, "".join(under), decode_text(mark["Contents"])))
        return found


def with_message(review, message):
    return replace(review, checks=tuple(replace(check, message=message) for check in review.checks))


def test_a_pdf_keeps_its_bytes_and_gets_a_mark_on_each_checked_figure(cli):
    report = saved("report.pdf", content := pdf_report())
    assert cli("check", report, "--marked", "marked.pdf").status == 1
    assert Path(report).read_bytes() == content
    assert Path("marked.pdf").read_bytes().startswith(content)
    marks = annotations("marked.pdf")
    ((under, comment),) = [mark[1:] for mark in marks if mark[0] == "Highlight"]
    assert under == WRONG
    assert "0.792 mW/cm²" in comment
    assert {mark[1] for mark in marks if mark[0] == "Underline"} == {"0.0397", "0.0706", "1.00", "0.52", "0.61"}
    assert "1 error" in next(mark[2] for mark in marks if mark[0] == "Text")


def test_the_mark_is_on_its_figure_on_a_page_that_is_turned():
    document, turned = pypdfium2.PdfDocument(pdf_report()), io.BytesIO()
    document[0].set_rotation(90)
    document.save(turned)
    rfsym.check(saved("report.pdf", turned.getvalue())).mark("marked.pdf")
    document, upright = pypdfium2.PdfDocument("marked.pdf"), io.BytesIO()
    document[0].set_rotation(0)
    document.save(upright)
    assert [mark[1] for mark in annotations(upright) if mark[0] == "Highlight"] == [WRONG]


def test_a_query_is_highlighted_and_what_was_not_checked_has_no_mark():
    review = rfsym.check(saved("report.pdf", pdf_report()))
    checks = [replace(check, status="unchecked", query=check.printed == "0.52") for check in review.checks]
    replace(review, checks=tuple(checks)).mark("marked.pdf")
    assert [mark[:2] for mark in annotations("marked.pdf") if mark[0] != "Text"] == [("Highlight", "0.52")]


def test_pages_are_chosen_and_marked_by_their_place_in_the_file(cli):
    report = saved("report.pdf", pdf_report("A cover.\n#pagebreak()"))
    assert cli("check", report, "--pages", "1").status == 2
    assert "has no page 3" in cli("check", report, "--pages", "2-3").err
    assert "not a list of pages" in cli("check", report, "--pages", "two").err
    run = cli("check", report, "--pages", "2", "--marked", "marked.pdf", "--format", "json")
    assert run.json["reports"][0]["pages"] == {"count": 2, "read": [2]}
    assert ("Highlight", WRONG) in [mark[:2] for mark in annotations("marked.pdf", 1)]
    assert rfsym.check(report, pages=[2]).to_dict() == run.json["reports"][0]


def test_text_stays_text_in_comments():
    with_message(rfsym.check(saved("report.pdf", pdf_report())), HOSTILE).mark("marked.pdf")
    assert all(HOSTILE in mark[2] for mark in annotations("marked.pdf") if mark[0] != "Text")
    with_message(rfsym.check(saved("report.docx", word_report())), HOSTILE).mark("marked.docx")
    assert any(HOSTILE in comment.text for comment in docx.Document("marked.docx").comments)


def test_a_signed_pdf_is_warned_of():
    content = drawn(at(50, 700, "RF exposure: EIRP 20 dBm = 100 mW"))
    field = b"/AcroForm<</Fields[<</FT/Sig/T(a)/V<</Type/Sig/Contents<0102>>>>>]>>"
    assert rfsym.check(saved("report.pdf", content)).mark("marked.pdf") == ()
    signed = content.replace(b"/Type/Catalog", b"/Type/Catalog" + field)
    (warning,) = rfsym.check(saved("signed.pdf", signed)).mark("marked.pdf")
    assert "signed.pdf is digitally signed" in warning


def test_an_encrypted_pdf_is_warned_of_and_its_comments_can_be_read():
    (warning,) = rfsym.check(DATA / "encrypted.pdf").mark("marked.pdf")
    assert "keeps that encryption" in warning
    assert "forbid commenting" in warning
    assert any(mark[1] == WRONG and "0.792 mW/cm²" in mark[2] for mark in annotations("marked.pdf"))


def commented(document):
    """The text that each comment is tied to, by its number."""
    tied = {}
    for start in document.element.xpath("//w:commentRangeStart"):
        text = ""
        for sibling in start.itersiblings():
            if sibling.tag.endswith("commentRangeEnd") and sibling.values() == start.values():
                break
            text += sibling.text or ""
        tied[int(start.values()[0])] = text
    return tied


def test_a_word_report_keeps_its_text_parts_and_comments_and_gains_ours():
    def by_the_lab(document):
        document.add_comment(document.paragraphs[0].runs, "Is this the right rule?", author="Kim")

    report = saved("report.docx", word_report(by_the_lab))
    assert rfsym.check(report).mark("marked.docx") == ()
    document = docx.Document("marked.docx")
    assert document.paragraphs[0].text == TITLE
    assert [[cell.text for cell in row.cells] for row in document.tables[0].rows] == ROWS
    comments = {comment.comment_id: comment for comment in document.comments}
    assert [comment.author for comment in comments.values()][:3] == ["Kim", "rfsym", "rfsym"]
    (number,) = [number for number, text in commented(document).items() if text == WRONG]
    assert "0.792 mW/cm²" in comments[number].text
    runs = [run for row in document.tables[0].rows for cell in row.cells for run in cell.paragraphs[0].runs]
    assert {run.text for run in runs if run.underline} == {"0.0397", "0.0706", "1.00", "0.52", "0.61"}
    with zipfile.ZipFile(report) as before, zipfile.ZipFile("marked.docx") as after:
        changed = {name for name in before.namelist() if before.read(name) != after.read(name)}
    assert changed <= {"word/document.xml", "word/comments.xml", "word/_rels/document.xml.rels", "[Content_Types].xml"}


def test_a_figure_is_cut_out_of_a_sentence_whose_runs_break_it():
    def add_sentence(document):
        paragraph = document.add_paragraph()
        for text in ("The EIRP is 20 dBm = 1", "58.", "5 mW at most."):
            paragraph.add_run(text)

    review = rfsym.check(saved("report.docx", word_report(add_sentence)))
    line = next(line for line in review.lines if "158.5" in line.text)
    replace(review, checks=(replace(review.errors[0], place=line.place, printed="158.5"),)).mark("marked.docx")
    document = docx.Document("marked.docx")
    assert document.paragraphs[-1].text == "The EIRP is 20 dBm = 158.5 mW at most."
    assert "158.5" in commented(document).values()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("report.pdf", "--marked", "report.pdf"), "never overwrites"),
        (("report.pdf", "--marked", "marked.docx"), "ends in .pdf"),
        (("report.pdf", "--marked", "marked.txt"), "ends in .pdf or .docx"),
        (("report.pdf", "--marked", "marked.pdf", "-o", "marked.pdf"), "two names"),
        (("report.pdf", "report.txt", "--marked", "marked.pdf"), "of one report"),
        (("report.txt", "--marked", "marked.pdf", "-o", "review.html"), "only a PDF or Word report"),
    ],
)
def test_what_cannot_be_marked_is_refused_and_nothing_is_written(cli, arguments, cause):
    files = {"report.pdf": pdf_report(), "report.txt": "\n".join([TITLE, *map("\t".join, ROWS)]).encode()}
    for name, content in files.items():
        saved(name, content)
    run = cli("check", *arguments)
    assert run.status == 2
    assert cause in " ".join(run.err.split())
    assert {path.name: path.read_bytes() for path in Path().iterdir()} == files
