"""Blocks to a file, with the place of every mark in it."""

from tests.generator.document import MARK, unmarked
from tests.generator.formats import office, pdf, plain

FORMATS = {"txt": 42, "md": 10, "html": 8, "csv": 5, "docx": 15, "xlsx": 8, "pdf": 12}
"""By suffix: how many reports in a hundred have it."""
_PLAIN = {"md": plain.markdown, "html": plain.web_page, "csv": plain.separated}


def write(blocks, style, suffix, damage=""):
    """The file's bytes, and by mark its `line`, `sheet` and `page`, as far as the format has them."""
    if suffix == "docx":
        return office.word(blocks, style), {}
    if suffix == "xlsx":
        return office.excel(blocks, style)
    if suffix == "pdf":
        return pdf.pdf(blocks, style)
    text = plain.text(blocks, style, damage) if suffix == "txt" else _PLAIN[suffix](blocks, style)
    lines = enumerate(text.split("\n"), 1)
    places = {found: {"line": number} for number, line in lines for found in MARK.findall(line)}
    return unmarked(text).encode(), places
