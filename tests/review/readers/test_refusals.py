from pathlib import Path

import pytest

from rfsym.errors import FileError
from rfsym.review.readers import limits, read_report
from tests.review.readers.samples import ROWS, html, parted, read, refusal, word, word_table, workbook, zipped

OLD_OFFICE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(100)
CAUSES = {
    "the file is empty": lambda: b"",
    "holds no text": lambda: b" \n\n",
    "a binary file": lambda: b"\x7fELF" + bytes(range(256)),
    "cut short": lambda: OLD_OFFICE,
    "encrypted with a password": lambda: OLD_OFFICE + "EncryptedPackage".encode("utf-16-le"),
    "Rich Text Format": lambda: rb"{\rtf1 Power}",
    "a zip archive": lambda: zipped({"a.txt": "Power"}),
    "OpenDocument": lambda: zipped({"content.xml": "<a/>"}),
    "cut short or damaged": lambda: word_table()[:-40],
    "XML entities": lambda: zipped({"word/document.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}),
    "nested deeper": lambda: word("<w:sdt>" * 150 + "</w:sdt>" * 150),
    "limit of 100 levels": lambda: "<html>" + "<table><tr><td>" * 150,
    "100 levels": lambda: "\\begin{document}" + "{" * 150,
    "limit of 500 columns": lambda: "<html><table><tr><td colspan=999999>1",
    "from LaTeX macros": lambda: "\\documentclass{a}\\def\\a{" + "\\a" * 90 + "}" + "\\a" * 90,
    "limit of 500,000 lines": lambda: "a\n" * 500_001,
    "limit of 20 MB of text": lambda: b"a" * 20_000_001,
    "limit of 50 MB when unpacked": lambda: zipped({"word/document.xml": b" " * 50_000_001}),
}


@pytest.mark.parametrize("cause", CAUSES)
def test_the_message_names_the_cause(cause):
    assert cause in refusal(CAUSES[cause]())


@pytest.mark.parametrize("make", [html, word_table, lambda: workbook(ROWS), lambda: parted(",")])
def test_too_many_cells(make, monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 19)
    assert "limit of 19 table cells" in refusal(make())


def test_a_large_file_is_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 1_000_000)
    (tmp_path / "a.pdf").write_bytes(bytes(1_000_001))
    with pytest.raises(FileError, match="limit of 1 MB"):
        read_report(tmp_path / "a.pdf")


def test_content_decides_the_format():
    assert read(word_table(), "a.pdf").format == "word"
    assert "A download may have failed" in read("<html>Not found</html>", "a.pdf").notes[0]


def test_the_manual_states_the_limits():
    manual = (Path(__file__).parents[3] / "docs" / "report-formats.md").read_text(encoding="utf-8")
    for name, most in vars(limits).items():
        if name.isupper() and name != "PAGE_RULES":
            assert (f"| {most // 1_000_000} MB |" if name.endswith("BYTES") else f"| {most:,} ") in manual, name
