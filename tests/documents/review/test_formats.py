import csv
import html
import io
import json
import re

import pypdfium2
import pytest

import rfsym
from rfsym.cli.views.review import TextListing
from rfsym.documents.review import pages, render
from rfsym.documents.review.html import MOST_LINES as HTML_LINES
from rfsym.review.findings import Check, Note, Review, Value
from rfsym.review.report import Line, Place

HOSTILE = '=1+1 <script>x</script> \\input{a} #read("a") $_{&%'

# 100 mW / (4π · 20² cm²) is 0.0199 mW/cm², and 200 mW gives 0.0398, not 0.3979.
REPORT = """\
MPE evaluation at a distance of 20 cm

| Frequency (MHz) | Power (mW) | Gain (numeric) | Power density (mW/cm2) | Limit (mW/cm2) |
|---|---|---|---|---|
| 2412 | 100.0 | 1.00 | 0.0199 | 1.0 |
| 2437 | 200.0 | 1.00 | 0.3979 | 1.0 |
| 2462 | 300.0 | 1.00 | 0.0597 | 1.0 |
"""


@pytest.fixture
def report(tmp_path):
    path = tmp_path / "report.md"
    path.write_text(REPORT, "utf-8")
    return path


def words(content, ending):
    if ending == ".pdf":
        text = " ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(content))
    else:
        text = html.unescape(re.sub(r"<[^>]*>", "", content.decode().partition("<body>")[2]))
    return " ".join(text.split())


def rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def made_up(text, status="error", lines=1):
    shown = tuple(Line(text if at == 0 else f"line number {at + 1}.", Place(at, at + 1)) for at in range(lines))
    check = Check("number", shown[0].place, text, status, text, Value(-2.5, "dBm"), what="power")
    return Review(text, (check,), (Note("reading", text),), shown)


def test_the_error_comes_first_and_again_beside_the_reports_own_line(report):
    rfsym.check(report).write(out := report.with_name("review.pdf"))
    first, _, beside = words(out.read_bytes(), ".pdf").partition("The report beside the findings")
    assert "1 error." in first
    assert re.search(r"line 6 .*power density 0\.3979.*0\.03979", first)
    assert re.search(r"2437.*0\.3979.*Wrong: power density 0\.3979.*2462.*Agrees: power density 0\.0597", beside)


def test_csv_has_a_row_for_each_check_and_json_is_what_the_command_prints(report, cli):
    table, data = report.with_name("review.csv"), report.with_name("review.json")
    run = cli("check", report, "--format", "json", "-o", table, "-o", data)
    assert run.status == 1
    assert json.loads(data.read_text("utf-8")) == json.loads(run.out)
    checks = [row for row in rows(table.read_bytes()) if row["status"]]
    assert len(checks) == len(json.loads(run.out)["reports"][0]["checks"])
    [wrong] = [row for row in checks if row["status"] == "error"]
    assert (wrong["line"], wrong["printed"], wrong["unit"]) == ("6", "0.3979", "mW/cm²")
    assert float(wrong["recomputed"]) == pytest.approx(0.039789, rel=1e-4)


@pytest.mark.parametrize("ending", [".pdf", ".html"])
def test_a_reports_text_stays_text(ending):
    content = render([made_up(HOSTILE)], ending).content
    assert HOSTILE in words(content, ending)
    assert b"<script>x" not in content


def test_no_cell_of_the_csv_is_a_formula_but_negative_numbers_stay_numbers():
    table = rows(render([made_up(HOSTILE)], ".csv").content)
    assert not [cell for row in table for cell in row.values() if cell.startswith("=")]
    assert (table[1]["printed"], table[1]["recomputed"]) == ("'" + HOSTILE, "-2.5")


def test_several_reports_open_with_an_overview_that_hides_nothing_unread_or_unchecked():
    reviews = [made_up("a", "agrees"), Review("b", problem="b: it is encrypted."), made_up("c", "unchecked")]
    text = words(render(reviews, ".html").content, ".html")
    assert re.search("a No error found.*b Not read.*c Nothing could be checked.*it is encrypted", text)


@pytest.mark.parametrize(("ending", "most"), [(".pdf", pages.MOST_LINES), (".html", HTML_LINES)])
def test_a_long_report_shows_the_lines_round_its_errors_and_says_so(ending, most):
    text = words(render([made_up("x", lines=most + 1)], ending).content, ending)
    assert "line number 3." in text
    assert "line number 4." not in text
    assert "only the lines round" in text


def test_the_report_is_never_overwritten_and_an_unknown_ending_is_refused(tmp_path, cli):
    report = tmp_path / "report.html"
    report.write_text(before := f"<pre>{REPORT}</pre>", "utf-8")
    assert cli("check", report, "-o", report).status == 2
    assert "no format has this ending" in cli("check", report, "-o", tmp_path / "review.txt").err
    assert report.read_text("utf-8") == before
    assert list(tmp_path.iterdir()) == [report]


def mixed():
    """One check for each section, in the wrong order."""
    lines = (Line("1 2 3 4 5 6", Place(0, 1)),)

    def check(printed, status, kind="number", **more):
        return Check(kind, lines[0].place, printed, status, "In mW/cm^{2}.", what=f"figure{printed}", **more)

    checks = (
        check("6", "agrees", "table"),
        check("5", "agrees", explanation=("Bound by its heading.",)),
        check("4", "unchecked"),
        check("3", "unchecked", query=True),
        check("2", "error"),
        check("1", "error", changes_verdict=True, row="LTE band 13"),
    )
    return Review("report.txt", checks, (), lines)


@pytest.mark.parametrize("ending", [".pdf", ".html", ".csv", ".json", "terminal"])
def test_every_review_opens_with_what_matters_and_explains_on_request(ending, capsys):
    def text(explain):
        if ending == "terminal":
            TextListing(every=False, explain=explain, alone=True).add(mixed())
            return " ".join(capsys.readouterr().out.split())
        content = render([mixed()], ending, explain=explain).content
        return words(content, ending) if ending in (".pdf", ".html") else content.decode()

    plain = text(False)
    assert re.findall(r"figure(\d)", plain)[:4] == ["1", "2", "3", "4"]
    assert "LTE band 13" in plain
    assert "Checked 3 of 5 results" in plain
    assert "Checked 1 of 1 copied limit" in plain
    assert "^{2}" not in plain
    assert "Bound by its heading." not in plain
    assert "Bound by its heading." in text(True)
