"""However a file is damaged, it is read into a sound model or refused with a message."""

import io
import random
import zipfile
from functools import cache

import pytest

from rfsym.errors import FileError
from tests.review.readers import samples
from tests.review.readers.samples import at, drawn, line, read, zipped

PIECES = [
    *"\n\t|&{}$<>\\\"'^_*()[]-+=.,;/ 2%²π\0\r",
    *(
        "\n\n",
        "   ",
        "\\\\",
        "1e999",
        "9" * 30,
        "-1",
        "0",
        "&#x110000;",
        "<table>",
        "</table>",
        "<tr>",
        "<td>",
        "<sup>",
    ),
    *("<math>", "<mfrac>", "<pre>", "\\begin{tabular}", "\\end{tabular}", "\\multirow", "\\SI{}", "\\begin{align}"),
]
PROSE = "# Limit\nS = PG/4πR\n2\nP<sub>t</sub> **is** $\\frac{a}{b}$\n\n"
EQUATION = "<w:p><m:oMath><m:f><m:num><m:r><m:t>P</m:t></m:r></m:num><m:den><m:rad/></m:den></m:f></m:oMath></w:p>"
TEXTS = {
    "aligned.txt": PROSE + samples.aligned(),
    "tabs.txt": samples.parted("\t"),
    "rows.txt": samples.parted(" "),
    "cells.txt": samples.parted("\n"),
    "a.md": PROSE + samples.markdown() + samples.latex(),
    "a.csv": samples.parted('";"', '"', '"'),
    "a.html": samples.html() + "<math><msup><mi>R</mi><mn>2</mn></msup></math><td rowspan=2 colspan=2>",
    "a.tex": "\\def\\p{1}\\SI{\\p}{\\watt} \\[a\\]" + samples.latex().replace("BLE", "\\multirow{2}{*}{BLE}"),
}
KINDS = [*TEXTS, "table.docx", "equation.docx", "a.xlsx", "bytes.docx", "bytes.pdf", "drawing.pdf"]


def mutated(text, chance):
    for _ in range(chance.randint(1, 6)):
        start = chance.randrange(len(text) + 1)
        other = chance.randrange(len(text) + 1)
        piece = chance.choice([chance.choice(PIECES), text[other : other + chance.randrange(40)], ""])
        text = text[:start] + piece + text[start + chance.choice([0, 0, 1, 3, 20]) :]
    return text


def drawing(chance):
    """Glyphs and rules crowded on a coarse lattice, so that they often pass for scripts, fractions and tables."""

    def step(size, count):
        return 100 + size * chance.randrange(count)

    page = ""
    for _ in range(chance.randrange(1, 50)):
        text = chance.choice(["1.5", "P", "=", "{", "\\(", "\\)", "\\326", "\\345", "\\354", "mW", "$", "20 30", "-"])
        page += at(step(6, 14), step(3, 16), text, chance.choice([5, 7, 10, 10, 10, 22]), chance.choice("FFS"))
    for _ in range(chance.randrange(16)):
        x, y, long = step(6, 14), step(3, 16), chance.choice([6, 12, 40])
        page += chance.choice([line(x, y, x + long, y), line(95, y, 200, y), line(x, 95, x, y + long)])
    return page


@cache
def original(kind):
    makers = {
        "equation.docx": lambda: samples.word(EQUATION),
        "a.xlsx": lambda: samples.workbook([*samples.ROWS, [1.5, 2]], lambda sheet: sheet.merge_cells("A1:B2")),
        "bytes.pdf": lambda: drawn(drawing(random.Random(1))),
    }
    return makers.get(kind, samples.word_table)()


def damaged(kind, seed):
    chance = random.Random(seed)
    if kind in TEXTS:
        return mutated(TEXTS[kind], chance).encode(chance.choice(["utf-8", "utf-8", "utf-16", "cp1252"]), "replace")
    if kind == "drawing.pdf":
        return drawn(drawing(chance), drawing(chance))
    if kind.startswith("bytes"):
        return mutated(original(kind).decode("latin-1"), chance).encode("latin-1", "replace")
    with zipfile.ZipFile(io.BytesIO(original(kind))) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    name = next(name for name in parts if name.endswith(("document.xml", "sheet1.xml")))
    return zipped({**parts, name: mutated(parts[name], chance)})


def is_read_soundly(kind, seed):
    try:
        report = read(damaged(kind, seed), kind)
    except FileError as error:
        assert str(error).startswith(f"{kind}: ") and str(error).isprintable()
        return False
    for block in report.blocks:
        assert all(0 <= own.place.index < len(report.lines) for own in block.lines) and block.lines
    for table in report.tables:
        for r, row in enumerate(table.rows):
            assert len(row) == table.width
            for c, cell in enumerate(row):
                assert 0 <= r - cell.row < cell.row_span and 0 <= c - cell.column < cell.column_span
                assert table.rows[cell.row][cell.column] is cell
    return True


@pytest.mark.parametrize("kind", KINDS)
def test_damaged_files(kind):
    outcomes = [is_read_soundly(kind, seed) for seed in range(60)]
    assert any(outcomes) or kind == "bytes.docx"
