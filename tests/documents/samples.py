"""Devices for the tests of the appendix, and its text back out of each format."""

import io
import re
import subprocess
import zipfile

import pypdfium2
from lxml import etree, html

import rfsym
from rfsym.documents.appendix import render
from rfsym.documents.options import Options
from tests import needs
from tests.assess.devices import radio

ALL_RULES = ["fcc", "fcc-v06", "ised-5", "ised-6", "eu", "icnirp-2020"]
CARRIERS = (".pdf", ".docx", ".html", ".xlsx", ".json")
WORD = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "m": "http://schemas.openxmlformats.org/officeDocument/2006/math",
}


def device(*transmitters, rules=("fcc",), distance="20 cm", **keys):
    transmitters = transmitters or (
        radio("Wi-Fi", "2412-2462 MHz", power="15 dBm", tolerance="1 dB", gain="2 dBi"),
        radio("LoRa", "902-928 MHz", power="100 mW", gain="3 dBi", duty="50 %"),
    )
    return {"name": "Sensor", "rules": list(rules), "distance": distance, "transmitter": list(transmitters), **keys}


def many(count, **keys):
    """Modes of five radios, no two alike."""
    bands = ("2412-2462 MHz", "5180-5825 MHz", "699-716 MHz", "1850-1910 MHz", "902-928 MHz")
    modes = (
        radio(f"Mode {n}", bands[n % 5], power=f"{10 + n * 37 % 1009 / 100:.2f} dBm", gain="2 dBi", radio=f"R{n % 5}")
        for n in range(count)
    )
    return device(*modes, **keys)


def written(keys, ending, **options):
    return render(rfsym.evaluate(keys), ending, Options(**options))


def pdf_pages(content):
    document = pypdfium2.PdfDocument(content)
    return [" ".join(page.get_textpage().get_text_range().replace("\ufffe", "-").split()) for page in document]


def word_part(content, name="word/document.xml"):
    return etree.fromstring(zipfile.ZipFile(io.BytesIO(content)).read(name))


def word_paragraphs(content, name="word/document.xml"):
    paragraphs = word_part(content, name).iterfind(".//w:p", WORD)
    return ["".join(each.xpath(".//w:t/text() | .//m:t/text()", namespaces=WORD)) for each in paragraphs]


def page_of(content):
    return html.fromstring(content)


def with_part(content, pattern, change):
    """A Word or Excel file in which the parts whose names match have been changed."""
    made = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(made, "w") as target:
        for name in source.namelist():
            target.writestr(name, change(source.read(name)) if re.fullmatch(pattern, name) else source.read(name))
    return made.getvalue()


def pdflatex(file):
    """The text of the pages, and the log."""
    command = [needs.program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", file.name]
    run = subprocess.run(command, cwd=file.parent, capture_output=True, check=False)
    log = run.stdout.decode(errors="replace")
    assert run.returncode == 0, log[-1500:]
    return " ".join(pdf_pages(file.with_suffix(".pdf").read_bytes())), log
