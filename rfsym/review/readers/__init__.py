"""Read a report of any format into the one model. Content decides the format, and the ending only where it cannot."""

import re
from collections.abc import Collection
from pathlib import Path, PurePath

from rfsym.errors import FileError, quoted, visible
from rfsym.files import read_bytes
from rfsym.review.readers import limits
from rfsym.review.readers.builder import ReportBuilder
from rfsym.review.readers.encodings import decoded
from rfsym.review.readers.html import add_html
from rfsym.review.readers.latex import add_latex
from rfsym.review.readers.limits import Unreadable
from rfsym.review.readers.text import read_text
from rfsym.review.report import Line, Pages, Place, Report
from rfsym.spreadsheets import COMPOUND_MARK, ZIP_MARK

_FORMATS = {
    **dict.fromkeys([".txt", ".text", ".md", ".markdown"], "text"),
    **dict.fromkeys([".html", ".htm", ".xhtml"], "html"),
    **dict.fromkeys([".tex", ".latex"], "latex"),
    **dict.fromkeys([".csv", ".tsv"], "csv"),
    **dict.fromkeys([".docx", ".docm", ".doc"], "word"),
    **dict.fromkeys([".xlsx", ".xlsm", ".xls", ".ods"], "excel"),
    **dict.fromkeys([".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".webp"], "image"),
    ".pdf": "pdf",
}
ENDINGS = frozenset(_FORMATS)
"""The endings by which reports are picked out of a folder."""
NATIVE_ENDINGS = frozenset(ending for ending, format in _FORMATS.items() if format in ("pdf", "image"))
"""Those of the formats that compiled code reads, which a damaged file might crash."""

_PDF = re.compile(rb"%PDF-\d\.\d")
_IMAGE = re.compile(rb"\x89PNG|\xff\xd8\xff|II\*\0|MM\0\*|GIF8[79]a|BM....\0\0\0\0|RIFF....WEBP", re.DOTALL)
_HTML = re.compile(r"<!doctype html|<html[ >\n]|<body[ >\n]", re.IGNORECASE)
_LATEX = re.compile(r"^\\(?:documentclass|begin\{document\})", re.MULTILINE)


def page_numbers(text: str) -> frozenset[int]:
    """The pages that a list such as "2, 10-11" names."""
    numbers: set[int] = set()
    for item in text.split(","):
        found = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:[-–]\s*([0-9]{1,9})\s*)?", item)
        first, last = (int(found[1]), int(found[2] or found[1])) if found else (0, 0)
        if not 1 <= first <= last <= limits.PAGES:
            raise FileError(f"{quoted(text)} is not a list of pages. Count them from 1, as in 2,10-11.")
        numbers.update(range(first, last + 1))
    return frozenset(numbers)


def read_report(path: str | Path, pages: Collection[int] | None = None) -> Report:
    return read_content(str(path), read_bytes(Path(path), most=limits.FILE_BYTES), pages)


def read_content(name: str, content: bytes, pages: Collection[int] | None = None) -> Report:
    """Read a file's bytes. `name` is for messages, and for its ending. `pages`, from 1, are the only ones to read."""
    builder = ReportBuilder()
    try:
        format, read = _read(PurePath(name).suffix.lower(), content, builder, pages or None)
        if pages and not read:
            builder.note("Only a PDF or a scan has pages to choose from, so the whole file was read.")
        report = builder.report(name, format, read)
        if not report.blocks:
            raise Unreadable(" ".join(["holds no text.", *report.notes, "Check that it is the right file."]))
    except Unreadable as error:
        raise FileError(f"{visible(name)}: {error}") from None
    return report


def _read(
    ending: str, content: bytes, builder: ReportBuilder, pages: Collection[int] | None
) -> tuple[str, Pages | None]:
    if not content:
        raise Unreadable("the file is empty. Fetch or save it again.")
    if len(content) > limits.FILE_BYTES:
        raise limits.beyond("MB", limits.FILE_BYTES // 1_000_000)
    if content.startswith((ZIP_MARK, COMPOUND_MARK)):
        return _read_office(content, builder), None
    if _IMAGE.match(content):
        from rfsym.review.readers.ocr import read_image

        return "image", read_image(content, builder, pages)
    if _PDF.search(content[:1024]) and (content.lstrip().startswith(b"%PDF") or b"endobj" in content):
        from rfsym.review.readers.pdf import read_pdf

        return "pdf", read_pdf(content, builder, pages)
    if content.startswith(b"{\\rtf"):
        raise Unreadable("in Rich Text Format, which rfsym does not read. Save it as .docx or PDF.")
    if len(content) > limits.TEXT_BYTES:
        raise limits.beyond("MB of text", limits.TEXT_BYTES // 1_000_000)
    return _read_text(ending, decoded(content, builder), builder), None


def _read_office(content: bytes, builder: ReportBuilder) -> str:
    from rfsym.review.readers.archive import opened
    from rfsym.review.readers.sheets import read_workbook
    from rfsym.review.readers.word import main_part, read_word

    if content.startswith(ZIP_MARK):
        with opened(content) as archive:
            if main := main_part(archive):
                read_word(archive, main, builder)
                return "word"
    read_workbook(content, builder)
    return "excel"


def _read_text(ending: str, text: str, builder: ReportBuilder) -> str:
    from rfsym.review.readers.sheets import looks_like_csv, read_csv

    if text.count("\n") > limits.LINES:
        raise limits.beyond("lines", limits.LINES)
    format = _FORMATS.get(ending, "text")
    if _HTML.search(text[:2000]) and text.lstrip().startswith("<"):
        format = "html"
    elif _LATEX.search(text[:5000]):
        format = "latex"
    elif format not in ("html", "latex", "csv"):
        format = "csv" if looks_like_csv(text) else "text"
    if ending in (".pdf", ".docx", ".xlsx"):
        builder.note(f"The file's name ends in {ending}, but it holds only text. A download may have failed.")
    if format == "text":
        read_text(text, builder)
    elif format == "csv":
        read_csv(text, builder)
    else:
        lines = [Line(line, Place(n, n + 1)) for n, line in enumerate(text.split("\n"))]
        (add_html if format == "html" else add_latex)(lines, builder, shown=False)
    return format
