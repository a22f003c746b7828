"""An edit of the pages is a difference, and replay names it."""

import ctypes
import io
import re

import docx
import pypdfium2
import pytest
from pypdfium2 import raw

from tests.documents.pages.editing import (
    cell_showing,
    checked,
    in_html,
    in_word,
    in_workbook,
    original,
    retyped,
    warning,
)
from tests.documents.samples import CARRIERS

PAGED = (".pdf", ".docx", ".html")


@pytest.fixture
def replay(cli, tmp_path):
    def differences(content):
        (tmp_path / "edited").write_bytes(content)
        run = cli("replay", tmp_path / "edited", "--format", "json")
        assert (run.status, run.json["agrees"], run.json["pages"]) == (1, False, "differ")
        return run.json["differences"]

    return differences


def messages(content):
    check = checked(content)
    assert check.status == "differ"
    return " ".join(f"{difference.place}: {difference.message}" for difference in check.differences)


@pytest.mark.parametrize("ending", CARRIERS)
def test_an_edited_verdict_is_named(ending, replay):
    found = replay(retyped(ending, "Exceeds", "Complies"))
    kind = "result" if ending == ".json" else "page"
    named = [f"{d['place']} {d['message']}".lower() for d in found if d["kind"] == kind]
    assert any("exceeds" in words and "complies" in words for words in named)
    assert ending == ".xlsx" or any("backhaul" in words for words in named)


@pytest.mark.parametrize("ending", CARRIERS)
def test_a_removed_warning_is_named(ending, replay):
    found = replay(retyped(ending, warning(), ""))
    assert any(d["kind"] == "page" and warning() in d["recorded"] for d in found)


@pytest.mark.parametrize("ending", PAGED)
def test_an_edited_input_is_named_with_its_row_and_column(ending, replay):
    first = replay(retyped(ending, "15 W", "1.5 W"))[0]
    assert first["kind"] == "page" and 'row "Backhaul", column "Rated power' in first["place"]
    assert "15" in first["recorded"] and "1.5" in first["recomputed"]


@pytest.mark.parametrize("ending", CARRIERS[:-1])
def test_an_edited_name_is_named(ending, replay):
    assert any("Lantern" in d["message"] for d in replay(retyped(ending, "Beacon", "Lantern")))


@pytest.mark.parametrize("edit", [in_word, in_html])
@pytest.mark.parametrize("figure", ["1.194", "0.1194", "-11.94", "11.94e-2", "111.94"])
def test_one_edited_figure_is_one_difference(edit, figure):
    (difference,) = checked(edit(">11.94<", f">{figure}<", 1)).differences
    assert figure in difference.message


@pytest.mark.parametrize("edit", [in_word, in_html])
def test_a_word_put_into_a_sentence_is_an_edit(edit):
    assert "not over the limit" in messages(edit("over the limit.", "not over the limit.", 1))


def test_a_row_taken_out_of_a_table_or_put_into_it_is_an_edit():
    page = original(".html").decode()
    row = next(row for row in re.findall(r"<tr[ >].*?</tr>", page, re.DOTALL) if "Backhaul" in row)
    assert 'row "Backhaul"' in messages(in_html(row, "", 1))
    assert "put into the table" in messages(in_html(row, f"{row}<tr><td>Radar</td><td>Complies</td></tr>", 1))


@pytest.mark.parametrize("hiding", ["hidden", 'style="display: none"', 'style="color:#fff"', 'class="gone"'])
def test_a_warning_that_a_browser_hides_is_missing(hiding):
    content = in_html(warning(), f"<span {hiding}>{warning()}</span>")
    assert warning()[:30] in messages(content.replace(b"</style>", b"li .gone { font-size: 0 }</style>", 1))


@pytest.mark.parametrize("hiding", ["hidden", "strike"])
def test_a_warning_that_word_hides_is_missing(hiding):
    word, made = docx.Document(io.BytesIO(original(".docx"))), io.BytesIO()
    for run in next(paragraph for paragraph in word.paragraphs if warning() in paragraph.text).runs:
        setattr(run.font, hiding, True)
    word.save(made)
    assert warning()[:30] in messages(made.getvalue())


def test_a_verdict_that_is_covered_and_written_over_in_a_pdf_is_named():
    document, made = pypdfium2.PdfDocument(original(".pdf")), io.BytesIO()
    page = document[0]
    text = page.get_textpage()
    text.count_rects(*text.search("Exceeds", match_case=True).get_next())
    left, bottom, right, top = text.get_rect(0)
    cover = raw.FPDFPageObj_CreateNewRect(left - 1, bottom - 1, right - left + 2, top - bottom + 2)
    raw.FPDFPageObj_SetFillColor(cover, 255, 255, 255, 255)
    raw.FPDFPath_SetDrawMode(cover, raw.FPDF_FILLMODE_WINDING, False)
    words = raw.FPDFPageObj_NewTextObj(document, b"Helvetica", 8)
    buffer = ctypes.create_string_buffer("Complies\0".encode("utf-16-le"))
    raw.FPDFText_SetText(words, ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR)))
    raw.FPDFPageObj_Transform(words, 1, 0, 0, 1, left, bottom)
    for drawn in (cover, words):
        raw.FPDFPage_InsertObject(page, drawn)
    page.gen_content()
    document.save(made)
    assert re.search('page 1.*"Exceeds", which is covered.*"Complies" stands there', messages(made.getvalue()))


def test_a_page_taken_out_of_a_pdf_is_missing():
    document, made = pypdfium2.PdfDocument(original(".pdf")), io.BytesIO()
    document.del_page(1)
    document.save(made)
    assert "the page does not show it" in messages(made.getvalue())


def test_a_formula_of_the_workbook_that_is_changed_masked_or_hidden_is_named():
    sheet, place = cell_showing("11.9")

    def halved(book):
        book[sheet][place] = f"=({book[sheet][place].value[1:]})/20"

    def hidden(book):
        book[sheet].row_dimensions[book[sheet][place].row].hidden = True

    assert f"{sheet}!{place}" in messages(in_workbook(halved))
    assert f"{sheet}!{place}" in messages(in_workbook(lambda b: setattr(b[sheet][place], "number_format", '"0.5"')))
    assert f"{sheet}, row" in messages(in_workbook(hidden))
    assert "The sheet is missing" in messages(in_workbook(lambda book: book.remove(book["Inputs"])))
