"""What each format promises, seen in a whole appendix."""

import io
import os
import re
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import docx
import pdfplumber
import pypdfium2
import pytest
from docx.shared import Mm
from PIL import Image

import rfsym
from rfsym.documents.appendix import ENDINGS
from rfsym.examples import EXAMPLES
from tests import needs
from tests.assess.devices import radio
from tests.documents.samples import WORD, device, page_of, pdf_pages, pdflatex, word_paragraphs, word_part, written

# The widest equation that there is: a table interpolated in both frequency and distance.
WIDE = device(
    radio("WLAN_5GHz_UNII3_802.11ax_HE160_MCS11_MIMO_Beamforming", "1850-1910 MHz", power="7.123456789 mW"),
    radio("WWAN_MAIN_MIMO_WCDMA band 2", "5200 MHz", field="54.53 dBµV/m @ 3 m"),
    rules=["ised-6", "fcc-v06"],
    distance="8 mm",
    interpolate=True,
)


@pytest.fixture(scope="module")
def files():
    return {ending: written(device(), ending).content for ending in ENDINGS}


@pytest.fixture
def logo(tmp_path):
    Image.new("RGBA", (300, 90), (0, 120, 120, 200)).save(tmp_path / "logo.png")
    return device(appendix={"logo": str(tmp_path / "logo.png")})


def test_the_same_input_gives_the_same_bytes_in_another_process_place_and_time_zone(tmp_path):
    here, there = tmp_path / "here", tmp_path / "there"
    here.mkdir()
    there.mkdir()
    rfsym.evaluate(EXAMPLES["earbud"]).write(*(here / f"a{ending}" for ending in ENDINGS))
    outputs = [word for ending in ENDINGS for word in ("-o", f"b{ending}")]
    environment = os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo", "SOURCE_DATE_EPOCH": "1700000000"}
    environment["PYTHONPATH"] = str(Path(rfsym.__file__).parents[1])
    command = [sys.executable, "-m", "rfsym", "evaluate", str(EXAMPLES["earbud"]), *outputs]
    subprocess.run(command, cwd=there, env=environment, capture_output=True, check=False)
    for ending in ENDINGS:
        assert (here / f"a{ending}").read_bytes() == (there / f"b{ending}").read_bytes(), ending


def test_the_dates_that_formats_demand_are_the_fixed_one(files):
    assert pypdfium2.PdfDocument(files[".pdf"]).get_metadata_value("CreationDate").startswith("D:20000101")
    assert docx.Document(io.BytesIO(files[".docx"])).core_properties.created.date().isoformat() == "2000-01-01"


def test_the_pdf_is_pdf_a_3b_with_its_record_bookmarks_and_page_numbers(files):
    content, document = files[".pdf"], pypdfium2.PdfDocument(files[".pdf"])
    assert b"<pdfaid:part>3</pdfaid:part>" in content and b"<pdfaid:conformance>B</pdfaid:conformance>" in content
    assert re.search(rb"/AFRelationship\s*/Source", content) and b"/OutputIntent" in content
    assert document.get_attachment(0).get_name() == "rfsym-record.json"
    bookmarks = [each.get_title() for each in document.get_toc()]
    assert {"1. Inputs", "2. Powers", "4. Headroom"} <= set(bookmarks)
    for number, page in enumerate(pages := pdf_pages(content), 1):
        assert f"Page {number} of {len(pages)}" in page


@pytest.mark.parametrize(("paper", "size"), [(None, (595, 842)), ("Letter", (612, 792))])
def test_the_paper(paper, size):
    keys = device(radio(power="1 mW"), appendix={"paper": paper} if paper else {})
    assert tuple(map(round, pypdfium2.PdfDocument(written(keys, ".pdf").content)[0].get_size())) == size
    section = docx.Document(io.BytesIO(written(keys, ".docx").content)).sections[0]
    assert (round(section.page_width.pt), round(section.page_height.pt)) == size


def test_nothing_in_the_pdf_leaves_the_text_or_its_column():
    with pdfplumber.open(io.BytesIO(written(WIDE, ".pdf").content)) as document:
        for page in document.pages:
            assert 55 < min(each["x0"] for each in page.chars) < max(each["x1"] for each in page.chars) < 535
            level = [each for each in page.chars if abs(each["matrix"][1]) < 0.01]
            letters = [each for each in level if "Libertinus" in each["fontname"]]
            letters.sort(key=lambda each: (round(each["bottom"]), each["x0"]))
            for one, other in pairwise(letters):
                assert one["bottom"] != other["bottom"] or other["x0"] > one["x1"] - 1.5, (one["text"], other["text"])
            assert min(each["size"] for each in level) > 4.9


@pytest.mark.parametrize("ending", [".pdf", ".docx", ".html", ".md"])
def test_the_logo(ending, logo):
    rendered = written(logo, ending)
    signs = {".pdf": rb"/Subtype\s*/Image", ".docx": rb"word/media/", ".html": rb'<img alt="Logo"', ".md": b"^"}
    assert re.search(signs[ending], rendered.content)
    assert len(rendered.warnings) == (ending == ".md")


def test_a_logo_that_is_no_picture_is_refused_and_nothing_is_written(logo, tmp_path):
    (tmp_path / "logo.png").write_text("<svg/>")
    with pytest.raises(rfsym.FileError, match="not a PNG or JPEG"):
        rfsym.evaluate(logo).write(tmp_path / "a.json", tmp_path / "a.pdf")
    assert [each.name for each in tmp_path.iterdir()] == ["logo.png"]


def test_word_has_real_equations_headings_tables_and_page_numbers(files):
    body, word = word_part(files[".docx"]), docx.Document(io.BytesIO(files[".docx"]))
    assert body.xpath("//m:oMath//m:f", namespaces=WORD) and body.xpath("//m:oMath//m:rad", namespaces=WORD)
    assert not any("\\" in each for each in word_paragraphs(files[".docx"]))
    assert "1. Inputs" in [each.text for each in word.paragraphs if each.style.name == "Heading 1"]
    assert len(body.xpath("//w:tblHeader", namespaces=WORD)) == len(word.tables) - 1  # the cover has no heading
    assert word.sections[0].footer._element.xpath(".//w:fldSimple/@w:instr") == ["PAGE", "NUMPAGES"]
    defined = set(word_part(files[".docx"], "word/styles.xml").xpath("//@w:styleId", namespaces=WORD))
    assert set(body.xpath("(//w:pStyle | //w:rStyle | //w:tblStyle)/@w:val", namespaces=WORD)) <= defined


def test_a_template_gives_its_styles_header_footer_and_page_but_not_its_text(tmp_path):
    template = docx.Document()
    template.styles["Heading 1"].font.name = "Lab Sans"
    section = template.sections[0]
    section.header.paragraphs[0].text, section.footer.paragraphs[0].text = "Example Lab", "Confidential"
    section.left_margin = Mm(50)
    template.add_paragraph("Last year's report")
    template.save(tmp_path / "lab.docx")
    content = written(device(), ".docx", template=tmp_path / "lab.docx").content
    word = docx.Document(io.BytesIO(content))
    made = word.sections[0]
    assert word.styles["Heading 1"].font.name == "Lab Sans"
    assert (made.header.paragraphs[0].text, made.footer.paragraphs[0].text) == ("Example Lab", "Confidential")
    assert "Last year's report" not in word_paragraphs(content)
    room = made.page_width - made.left_margin - made.right_margin
    assert made.left_margin == section.left_margin
    assert all(sum(column.width for column in table.columns) < room * 1.01 for table in word.tables)
    assert all(each.width <= room * 1.01 for each in word.inline_shapes)


def test_an_appendix_as_the_template_does_not_bring_its_record(files, tmp_path):
    (tmp_path / "old.docx").write_bytes(files[".docx"])
    rfsym.evaluate(device(name="New")).write(tmp_path / "new.docx", template=tmp_path / "old.docx")
    assert rfsym.replay(tmp_path / "new.docx").assessment.device.name == "New"
    footer = docx.Document(tmp_path / "new.docx").sections[0].footer
    assert "New" in footer.paragraphs[0].text and "Sensor" not in footer.paragraphs[0].text


def test_a_template_that_is_no_word_file_is_refused(files, tmp_path):
    for content in (b"text", files[".xlsx"], files[".docx"][:5000]):
        (tmp_path / "lab.docx").write_bytes(content)
        with pytest.raises(rfsym.FileError, match=r"lab\.docx: cannot be used as a template"):
            written(device(), ".docx", template=tmp_path / "lab.docx")


def test_libreoffice_opens_the_word_file(tmp_path):
    (tmp_path / "a.docx").write_bytes(written(WIDE, ".docx").content)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [needs.program("soffice"), profile, "--headless", "--convert-to", "pdf", "a.docx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    text = " ".join(pdf_pages((tmp_path / "a.pdf").read_bytes()))
    assert "Verdict: " in text and "¿" not in text  # its mark for an equation that it cannot read


def test_html_needs_no_network_and_runs_no_script(files):
    page = page_of(files[".html"])
    assert page.xpath("//math//mfrac") and page.xpath("//svg")
    assert page.xpath("//script/@type") == ["application/json"]
    assert not page.xpath("//link | //iframe | //*[@src]") and not re.search(rb"url\(|@import", files[".html"])


def test_in_html_each_figure_of_the_results_links_to_the_step_that_made_it(files):
    page = page_of(files[".html"])
    assert {each[1:] for each in page.xpath("//a/@href") if each[0] == "#"} <= set(page.xpath("//@id"))
    rows = page.xpath("(//table)[2]/tbody/tr")
    assert [len(row.xpath(".//a")) for row in rows] == [3, 3, 1]  # value, limit and ratio; then the sum
    for link in page.xpath("//td//a[starts-with(@href, '#step')]"):
        (anchor,) = page.xpath("//*[@id=$id]", id=link.get("href")[1:])
        step = [anchor.getparent()]
        for each in anchor.xpath("ancestor::div[@class='lead']/following-sibling::*"):
            if each.get("class") != "equation":
                break
            step.append(each)
        heading = link.xpath(
            "string(ancestor::table//th[$n])", n=len(link.xpath("ancestor::td/preceding-sibling::*")) + 1
        )
        if "dBm" not in heading:
            digits = link.text_content().split()[0].replace(".", "").strip("0")
            assert any(digits == n.replace(".", "").strip("0") for each in step for n in each.xpath(".//mn/text()"))


def test_latex_compiles_whole_with_nothing_in_the_margin(logo, tmp_path):
    (tmp_path / "a.tex").write_bytes(written(WIDE | {"appendix": logo["appendix"]}, ".tex", derivations=True).content)
    text, log = pdflatex(tmp_path / "a.tex")
    assert "Verdict: " in text and "Derivations" in text
    assert all(float(each) < 2 for each in re.findall(r"Overfull \\hbox \(([\d.]+)pt", log))


def test_a_latex_fragment_compiles_with_the_packages_that_it_names(tmp_path):
    fragment = written(device(), ".tex", fragment=True).content.decode()
    assert "\\documentclass" not in fragment
    (tmp_path / "part.tex").write_text(fragment, "utf-8")
    packages = "\n".join(re.findall(r"^% (\\usepackage.*)", fragment, re.MULTILINE))
    report = rf"\documentclass{{report}}{packages}\begin{{document}}Before\par\input{{part}}After\end{{document}}"
    (tmp_path / "report.tex").write_text(report, "utf-8")
    assert re.search("Before.*Verdict: exempt.*After", pdflatex(tmp_path / "report.tex")[0])


def test_markdown_has_githubs_tables_and_mathematics(files):
    text = files[".md"].decode()
    assert "```math\n" in text and "$`" in text and "\n|:---|" in text
    assert set(re.findall(r"<(\w+)", re.sub(r"(?s)```math.*?```", "", text))) <= {"a", "br", "span"}
    assert set(re.findall(r"\]\(#([^)]+)\)", text)) <= set(re.findall(r'<a id="([^"]+)"', text))
