"""The HTML review, as a reviewer uses it."""

from dataclasses import replace

import pdfplumber
import pytest

import rfsym
from tests.documents.review.samples import ROWS, TITLE, WRONG, pdf_report, word_report
from tests.review.readers.samples import aligned
from tests.sphinx.browsing import browser, tab  # noqa: F401

SCRIPT = "<img src=x onerror=\"document.title='ran'\"><script>document.title='ran'</script>"


@pytest.fixture
def opened(tab, tmp_path):  # noqa: F811
    def open_review(name, content, change=lambda review: review):
        (tmp_path / name).write_bytes(content)
        change(rfsym.check(tmp_path / name)).write(tmp_path / "review.html")
        tab.goto((tmp_path / "review.html").as_uri())
        return tab

    return open_review


def words_under(page, marks, report):
    """The PDF's words whose middles lie under these marks of its picture."""
    frame = page.locator(".page img").bounding_box()
    with pdfplumber.open(report) as document:
        scale, words = frame["width"] / document.pages[0].width, document.pages[0].extract_words()
    boxes = [mark.bounding_box() for mark in page.locator(marks).all()]
    return {
        word["text"]
        for word in words
        for box in boxes
        if 0 < frame["x"] + scale * (word["x0"] + word["x1"]) / 2 - box["x"] < box["width"]
        and 0 < frame["y"] + scale * (word["top"] + word["bottom"]) / 2 - box["y"] < box["height"]
    }


def test_the_page_is_shown_with_its_marks_and_a_click_shows_a_results_inputs(opened, tmp_path):
    page, report = opened("report.pdf", pdf_report()), tmp_path / "report.pdf"
    assert page.locator(".page img").evaluate("picture => picture.naturalWidth") > 1000
    assert words_under(page, ".page a.deciding", report) == {WRONG}
    assert words_under(page, ".page a.input", report) >= {"30.0", "6.0", "20"}
    page.locator(".page a.agrees").first.click()
    assert words_under(page, ".page a.chosen", report) == {"0.0397"}
    assert words_under(page, ".page a.input", report) >= {"20.0", "3.0"}
    assert "0.0397" in page.locator("li.chosen").inner_text()
    page.locator(".deciding li").click()
    assert words_under(page, ".page a.chosen", report) == {WRONG}


@pytest.mark.parametrize("name", ["report.txt", "report.docx"])
def test_text_keeps_its_columns(opened, name):
    rows = [[cell.center(24) for cell in row] for row in ROWS]
    page = opened(name, word_report() if name.endswith("docx") else f"{TITLE}\n\n{aligned(rows)}".encode())
    assert page.locator(".report a.deciding").inner_text() == WRONG
    assert {"30.0", "6.0"} <= set(page.locator(".report a.input").all_inner_texts())
    lefts = [page.locator(".report a", has_text=row[4]).bounding_box()["x"] for row in ROWS[1:]]
    assert max(lefts) - min(lefts) < 1


def test_a_reports_text_is_shown_and_never_run(opened):
    def with_script(review):
        return replace(review, checks=tuple(replace(check, row=SCRIPT, message=SCRIPT) for check in review.checks))

    page = opened("report.docx", word_report(lambda document: document.add_paragraph(SCRIPT)), with_script)
    assert SCRIPT in page.locator(".report").inner_text()
    assert SCRIPT in page.locator(".deciding li").inner_text()
    assert page.locator("img").count() == 0
    assert page.title() != "ran"
