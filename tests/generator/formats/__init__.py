"""Blocks to a file, with the place of every mark in it."""

from tests.generator.document import MARK, unmarked
from tests.generator.formats import office, pdf, plain, text

FORMATS = {"txt": 50, "md": 9, "html": 6, "csv": 4, "docx": 12, "xlsx": 6, "pdf": 13}
"""By suffix: how many reports in a hundred have it."""
DAMAGE = {"txt": text.DAMAGE, "md": plain.MARKDOWN_DAMAGE, "pdf": pdf.DAMAGE}
_PLAIN = {"html": plain.web_page, "csv": plain.separated}


def write(blocks, style, suffix, damage=""):
    """The file's bytes, and by mark its `line`, `sheet` and `page`, as far as the format has them."""
    if suffix == "docx":
        return office.word(blocks, style), {}
    if suffix == "xlsx":
        return office.excel(blocks, style)
    if suffix == "pdf":
        return pdf.pdf(blocks, style, damage)
    if suffix in _PLAIN:
        whole = _PLAIN[suffix](blocks, style)
    else:
        whole = (text.text if suffix == "txt" else plain.markdown)(blocks, style, damage)
    lines = enumerate(whole.split("\n"), 1)
    places = {found: {"line": number} for number, line in lines for found in MARK.findall(line)}
    return unmarked(whole).encode(), places
