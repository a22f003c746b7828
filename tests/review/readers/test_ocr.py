import io
import socket

import pytest
from PIL import Image

from rfsym.review.readers import limits, ocr
from tests import needs
from tests.review.readers.samples import ROWS, TYPST_TABLE, at, drawn, read, refusal, typeset

BLANK_SCAN = "q 600 0 0 800 0 0 cm BI /W 1 /H 1 /CS /G /BPC 8 ID x EI Q\n"


@pytest.fixture
def engine(monkeypatch):
    needs.module("rapidocr")
    monkeypatch.setattr(socket.socket, "connect", lambda *_: pytest.fail("OCR used the network"))
    monkeypatch.setattr(ocr, "LONGEST_SIDE", 1000)


def scan(format, stroke="0.5pt", angle=0):
    source = f"""#set page(width: 16cm, height: 6cm, margin: 8mm)
        #table(columns: 5, inset: 7pt, stroke: {stroke}, {TYPST_TABLE})"""
    image = Image.open(io.BytesIO(typeset(source, format="png", ppi=150))).convert("L")
    content = io.BytesIO()
    image.rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=255).save(content, format)
    return content.getvalue()


@pytest.mark.parametrize(
    ("format", "stroke", "angle"), [("JPEG", "0.5pt", 1.5), ("PDF", "none", 0), ("PNG", "1pt", 90)]
)
def test_a_table_is_rebuilt_from_a_scan(engine, format, stroke, angle):
    report = read(scan(format, stroke, angle))
    (table,) = report.tables
    assert table.texts[1:] == ROWS[1:]
    assert [heading.split()[0] for heading in table.texts[0]] == ["Mode", "Frequency", "Power", "Gain", "Density"]
    assert all(cell.place.ocr and cell.place.page == 1 for cell in table.cells)
    assert report.ocr and "OCR" in report.notes[0]


def test_without_the_extra_the_message_names_it(monkeypatch):
    monkeypatch.setattr(ocr, "installed", lambda: False)
    assert '"ocr" extra. Install it' in refusal(scan("PNG"))
    assert '"ocr" extra. Install it' in refusal(drawn(BLANK_SCAN))
    report = read(drawn(at(100, 700, "RF exposure limit: 1 mW/cm2"), BLANK_SCAN))
    assert report.pages.unread_scans == (2,) and '"ocr" extra. Install it' in report.notes[0]


def test_damaged_and_oversized_scans_are_refused_before_ocr_starts(monkeypatch):
    monkeypatch.setattr(ocr, "installed", lambda: True)
    assert "cut short or damaged" in refusal(scan("PNG")[:500])
    assert "limit of 30 scanned pages" in refusal(drawn(*[BLANK_SCAN] * 31))
    monkeypatch.setattr(limits, "PIXELS", 1000)
    assert "limit of 1,000 pixels" in refusal(scan("PNG"))
