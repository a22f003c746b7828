"""Users' text stays text."""

import json
import subprocess

import pytest
import typst
from pypandoc import get_pandoc_path

from rfsym.documents.model import Bullets, Document, Figure, Heading, Label, Paragraph, Table
from rfsym.documents.writers import pdf, write
from tests.assess.devices import radio
from tests.documents.samples import device, page_of, pdf_pages, pdflatex, word_paragraphs, written

HOSTILE = '=1+1 <script>x</script> \\input{a} #read("a") $_{&%'
CHINESE = "无线模块"
MARKUP = ("</script><!--", "*a* _b_ `c` ~d~ |e|", "[f](g) @h :+1:", "1. a -- b", "- ]; // /* ^^41", "$x$ &amp; \\")


def named(name):
    """It stands in the title, the footer, the tables, the headings and both kinds of plot."""
    return device(radio(name, power="1 W"), radio("B", power="5 mW"), name=name, appendix={"applicant": name})


def text_of(content, ending, folder):
    if ending == ".pdf":
        return " ".join(pdf_pages(content))
    if ending == ".docx":
        return " ".join(word_paragraphs(content))
    if ending == ".tex":
        (folder / "a.tex").write_bytes(content)
        return pdflatex(folder / "a.tex")[0]
    if ending == ".md":
        command = [get_pandoc_path(), "--from=gfm", "--to=html", "--wrap=none", "--mathml"]
        content = b'<meta charset="utf-8">' + subprocess.run(command, input=content, capture_output=True).stdout
    page = page_of(content)
    assert page.xpath("//script[not(@id='rfsym-record')]") == []
    return " ".join(page.xpath("//body")[0].xpath("string()").split()).partition('{"format"')[0]


def squeezed(text):
    return "".join(text.split())


@pytest.mark.parametrize("ending", [".pdf", ".docx", ".html", ".tex", ".md"])
def test_a_hostile_name_is_just_that_text(ending, tmp_path):
    rendered = written(named(HOSTILE), ending)
    plain = text_of(written(named("Plainname"), ending).content, ending, tmp_path)
    text = squeezed(text_of(rendered.content, ending, tmp_path))
    assert rendered.warnings == ()
    assert text.count(squeezed(HOSTILE)) == text.count("=1+1") >= plain.count("Plainname") - 6 > 6


@pytest.mark.parametrize("ending", [".pdf", ".docx", ".html", ".tex", ".md"])
def test_each_formats_own_markup_is_just_text(ending, tmp_path):
    blocks = [b for e in MARKUP for b in (Heading(e), Paragraph(e), Bullets([e]), Table([e, "z"], [[e, "z"]]))]
    text = squeezed(text_of(write(Document("Title", blocks), ending).content, ending, tmp_path))
    assert [text.count(squeezed(each)) for each in MARKUP] == [5] * len(MARKUP)


@pytest.mark.parametrize("name", [HOSTILE, CHINESE])
def test_names_in_the_plots_and_the_record(name):
    page = page_of(written(named(name), ".html").content)
    assert [name in plot.xpath(".//text/text()") for plot in page.xpath("//svg")] == [True, True]
    assert json.loads(page.xpath("//script")[0].text)["name"] == name
    assert json.loads(written(named(name), ".json").content)["assessments"][0]["transmitters"][0]["name"] == name


@pytest.mark.parametrize("ending", [".pdf", ".tex"])
def test_a_hostile_label_of_a_plot_is_just_that_text(ending, tmp_path):
    document = Document("Title", [Figure(400, 40, (Label(HOSTILE, 10, 20, "left"),), "A plot")])
    assert squeezed(HOSTILE) in squeezed(text_of(write(document, ending).content, ending, tmp_path))


@pytest.mark.parametrize("ending", [".pdf", ".docx", ".html", ".md"])
def test_a_chinese_name_is_shown_or_the_user_is_told(ending, tmp_path):
    rendered = written(named(CHINESE), ending)
    no_font = ending in (".pdf", ".docx") and bool(pdf.fonts_for(CHINESE)[1])
    assert bool(rendered.warnings) == no_font
    assert ("[U+65E0]" if no_font and ending == ".pdf" else CHINESE) in text_of(rendered.content, ending, tmp_path)


@pytest.mark.parametrize("ending", [".pdf", ".docx", ".tex"])
def test_without_a_font_the_code_points_are_printed_and_the_user_is_told(ending, tmp_path, monkeypatch):
    built_in = typst.Fonts(include_system_fonts=False)
    monkeypatch.setattr(typst, "Fonts", lambda **_: built_in)
    rendered = written(named(CHINESE), ending)
    (warning,) = rendered.warnings
    assert "cannot show" in warning and "无 (U+65E0)" in warning
    assert (CHINESE if ending == ".docx" else "U+65E0") in text_of(rendered.content, ending, tmp_path)


def test_the_warning_reaches_the_terminal(cli, tmp_path):
    keys = f'rules = ["fcc"]\ndistance = "1 m"\n[[transmitter]]\nname = "{CHINESE}"\nfrequency = "1 GHz"\neirp = "1 W"'
    (tmp_path / "a.toml").write_text(keys, "utf-8")
    assert "Warning: pdflatex cannot show" in cli("evaluate", tmp_path / "a.toml", "-o", tmp_path / "a.tex").out


@pytest.mark.parametrize("ending", [".pdf", ".docx", ".html", ".md"])
def test_control_characters_are_spelled_out(ending, tmp_path):
    document = Document("Title", [Paragraph("a\x1b[0m\u202eb")], footer="\x00", author="\x07")
    assert "a\\x1b[0m\\u202eb" in text_of(write(document, ending).content, ending, tmp_path)
