"""Read a report of any format into the one model. Content decides the format, and the ending only where it cannot."""

import re
from pathlib import Path, PurePath

from rfsym.errors import FileError, visible
from rfsym.files import read_bytes
from rfsym.review.readers import limits
from rfsym.review.readers.draft import Draft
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


def read_report(path: str | Path) -> Report:
    return read_content(str(path), read_bytes(Path(path), most=limits.FILE_BYTES))


def read_content(name: str, content: bytes) -> Report:
    """Read a file's bytes. `name` is for messages, and for its ending."""
    draft = Draft()
    try:
        format, pages = _read(PurePath(name).suffix.lower(), content, draft)
        report = draft.report(name, format, pages)
        if not report.blocks:
            raise Unreadable(" ".join(["holds no text.", *report.notes, "Check that it is the right file."]))
    except Unreadable as error:
        raise FileError(f"{visible(name)}: {error}") from None
    return report


def _read(ending: str, content: bytes, draft: Draft) -> tuple[str, Pages | None]:
    if not content:
        raise Unreadable("the file is empty. Fetch or save it again.")
    if len(content) > limits.FILE_BYTES:
        raise limits.beyond("MB", limits.FILE_BYTES // 1_000_000)
    if content.startswith((ZIP_MARK, COMPOUND_MARK)):
        return _read_office(content, draft), None
    if _IMAGE.match(content):
        from rfsym.review.readers.ocr import read_image

        return "image", read_image(content, draft)
    if _PDF.search(content[:1024]) and (content.lstrip().startswith(b"%PDF") or b"endobj" in content):
        from rfsym.review.readers.pdf import read_pdf

        return "pdf", read_pdf(content, draft)
    if content.startswith(b"{\\rtf"):
        raise Unreadable("in Rich Text Format, which rfsym does not read. Save it as .docx or PDF.")
    if len(content) > limits.TEXT_BYTES:
        raise limits.beyond("MB of text", limits.TEXT_BYTES // 1_000_000)
    return _read_text(ending, decoded(content, draft), draft), None


def _read_office(content: bytes, draft: Draft) -> str:
    from rfsym.review.readers.archive import opened
    from rfsym.review.readers.sheets import read_workbook
    from rfsym.review.readers.word import read_word

    if content.startswith(ZIP_MARK):
        with opened(content) as archive:
            if main := next(
                (name for name in archive.namelist() if re.fullmatch(r"word/document\d*\.xml", name)), None
            ):
                read_word(archive, main, draft)
                return "word"
    read_workbook(content, draft)
    return "excel"


def _read_text(ending: str, text: str, draft: Draft) -> str:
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
        draft.note(f"The file's name ends in {ending}, but it holds only text. A download may have failed.")
    if format == "text":
        read_text(text, draft)
    elif format == "csv":
        read_csv(text, draft)
    else:
        lines = [Line(line, Place(n, n + 1)) for n, line in enumerate(text.split("\n"))]
        (add_html if format == "html" else add_latex)(lines, draft, shown=False)
    return format
