"""No command replaces a file that it would read, and a closed pipe costs neither a file nor the exit status."""

import io
import os
import subprocess
import sys

import docx
import pytest

import rfsym
from rfsym.examples import EXAMPLES

REPORT = """MPE evaluation to FCC 1.1310, at a distance of 20 cm

Mode     Frequency (MHz)   Power (dBm)   Gain (dBi)   Power density (mW/cm²)   Limit (mW/cm²)   Result
Wi-Fi    2437              20.0          3.0          0.0397                   1.00             Pass
"""
ENDINGS = (".html", ".docx", ".pdf", ".csv")


@pytest.fixture
def reports(tmp_path):
    (tmp_path / "reports").mkdir()
    (tmp_path / "reports" / "sensor.txt").write_text(REPORT, "utf-8")
    return tmp_path / "reports"


def word_report():
    word, made = docx.Document(), io.BytesIO()
    word.core_properties.title = "Review of RF-exposure calculations"
    word.add_paragraph(REPORT)
    word.save(made)
    return made.getvalue()


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_labs_report_in_the_folder_is_not_replaced_by_the_review(ending, cli, reports):
    content = {".docx": word_report(), ".pdf": b"%PDF-1.4 cut short"}.get(ending, REPORT.encode())
    report = reports / f"router{ending}"
    report.write_bytes(content)
    (link := reports.parent / f"link{ending}").hardlink_to(report)
    for output in (report, link):
        run = cli("check", reports, "-o", output)
        assert run.status == 2 and "never overwrites" in run.err
        assert report.read_bytes() == content


def test_an_earlier_review_is_replaced_but_not_an_appendix_or_a_review_that_was_worked_on(cli, reports):
    outputs = [word for ending in ENDINGS for word in ("-o", reports / f"review{ending}")]
    for _ in range(2):
        run = cli("check", reports, *outputs, "--format", "json")
        assert run.status == 0 and len(run.json["reports"]) == 1
    word = docx.Document(reports / "review.docx")
    word.add_paragraph("Ask the lab about the gain.")
    word.save(reports / "review.docx")
    rfsym.evaluate(EXAMPLES["earbud"]).write(reports / "appendix.html")
    for name in ("review.docx", "appendix.html"):
        assert "never overwrites" in cli("check", reports, "-o", reports / name).err


def into_closed_pipe(*arguments):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "rfsym", *map(str, arguments)]
    run = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, text=True)
    os.close(writing)
    return run.returncode, run.stderr


def test_a_closed_pipe_loses_neither_the_file_nor_the_status(reports, tmp_path):
    assert into_closed_pipe("check", reports, "-o", tmp_path / "review.csv") == (0, "")
    assert "0.0397" in (tmp_path / "review.csv").read_text("utf-8")
    assert into_closed_pipe("evaluate", EXAMPLES["gateway"], "--distance", "1 mm", "--format", "json") == (1, "")
    assert into_closed_pipe("export", "--to", "json") == (0, "")
