"""Reports in each format, made on the spot."""

import io
import zipfile

import pytest

from rfsym.errors import FileError
from rfsym.review.readers import read_content
from rfsym.review.report import Text

ROWS = [
    ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Density (mW/cm²)"],
    ["BLE", "2402", "4.50", "-1.5", "0.0004"],
    ["802.11b", "2437", "18.00", "2.0", "0.0199"],
    ["LTE", "1880", "23.00", "3.1", "0.0810"],
]
TYPST_TABLE = ", ".join(f'"{cell}"' for row in ROWS for cell in row)
_WORD_SPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
)


def read(content, name="report.txt"):
    return read_content(name, content.encode() if isinstance(content, str) else content)


def prose(report):
    return "\n".join(block.text for block in report.blocks if isinstance(block, Text))


def refusal(content, name="report.txt"):
    with pytest.raises(FileError) as error:
        read(content, name)
    assert str(error.value).startswith(f"{name}: ")
    return str(error.value)


def typeset(source, **options):
    import typst

    return typst.compile(source.encode(), ignore_system_fonts=True, **options)


def drawn(*pages, page="", trailer=""):
    """A PDF from content streams. /F is Helvetica, /S Symbol, and /P maps its p to the private code of Symbol's π."""
    unicode_map = "1 begincodespacerange <00> <ff> endcodespacerange 1 beginbfchar <70> <f070> endbfchar"
    font = "<</Type/Font/Subtype/Type1/BaseFont/{}>>".format
    fonts = f"/F{font('Helvetica')}/S{font('Symbol')}/P{font('Helvetica/ToUnicode 3 0 R')}"
    kids = " ".join(f"{4 + 2 * n} 0 R" for n in range(len(pages)))
    stream = "<</Length {}>>\nstream\n{}\nendstream".format
    objects = ["<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>"]
    objects.append(stream(len(unicode_map), unicode_map))
    for n, content in enumerate(pages):
        resources = f"/MediaBox[0 0 600 800]/Resources<</Font<<{fonts}>>>>{page}"
        objects += [f"<</Type/Page/Parent 2 0 R{resources}/Contents {5 + 2 * n} 0 R>>", stream(len(content), content)]
    text, offsets = "%PDF-1.4\n", ""
    for n, body in enumerate(objects, 1):
        offsets += f"{len(text):010} 00000 n \n"
        text += f"{n} 0 obj\n{body}\nendobj\n"
    size = len(objects) + 1
    end = f"trailer\n<</Size {size}/Root 1 0 R{trailer}>>\nstartxref\n{len(text)}\n%%EOF\n"
    return f"{text}xref\n0 {size}\n0000000000 65535 f \n{offsets}{end}".encode("latin-1")


def at(x, y, text, size=10, font="F"):
    return f"BT /{font} {size} Tf {x} {y} Td ({text}) Tj ET\n"


def line(x0, y0, x1, y1):
    return f"0.5 w {x0} {y0} m {x1} {y1} l S\n"


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return content.getvalue()


def word(body):
    return zipped({"word/document.xml": f"<w:document {_WORD_SPACES}><w:body>{body}</w:body></w:document>"})


def converted(markdown, format, folder):
    import pypandoc

    pypandoc.convert_text(markdown, format, "markdown", outputfile=folder / "out", extra_args=["--mathml"])
    return (folder / "out").read_bytes()


def workbook(rows, change=lambda sheet: None):
    import openpyxl

    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(content)
    return content.getvalue()


def open_document(rows=ROWS, repeats=1):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    opening, closing = '<table:table-cell office:value-type="string"><text:p>', "</text:p></table:table-cell>"
    row = f'<table:table-row table:number-rows-repeated="{repeats}">'
    table = parted(closing + opening, row + opening, closing + "</table:table-row>", rows)
    content = f'<office:document-content {spaces}><table:table table:name="A">{table}</table:table>'
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "content.xml": f"{content}</office:document-content>"})


def parted(separator, start="", end="", rows=ROWS):
    return "".join(f"{start}{separator.join(row)}{end}\n" for row in rows)


def aligned(rows=ROWS):
    return "".join("".join(cell.center(20) for cell in row).rstrip() + "\n" for row in rows)


def html(rows=ROWS):
    return f"<html><body><table>\n{parted('</td><td>', '<tr><td>', '</td></tr>', rows)}</table></body></html>"


def latex(rows=ROWS):
    return "\\begin{tabular}{lrrrr}\n" + parted(" & ", "", r" \\ \hline", rows) + "\\end{tabular}\n"


def markdown(rows=ROWS):
    return parted(" | ", "| ", " |", [rows[0], ["---"] * len(rows[0]), *rows[1:]])


def word_table(rows=ROWS):
    opening, closing = "<w:tc><w:p><w:r><w:t>", "</w:t></w:r></w:p></w:tc>"
    return word(f"<w:tbl>{parted(closing + opening, '<w:tr>' + opening, closing + '</w:tr>', rows)}</w:tbl>")
