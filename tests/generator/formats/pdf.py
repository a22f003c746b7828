"""PDF, set by Typst, which also tells the page of each mark."""

import json
import re
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.generator.document import MARK, Heading, Lines, PageBreak, Paragraph, Table, flattened, is_merged, unmarked

DAMAGE = ("narrow cells", "two columns")
_WRAPPED_AFTER = 6
"""The characters of a number that fit in a narrow cell."""
_CHARACTERS_UPRIGHT = 70
"""A table whose longest words add up to more than this turns the pages on their side."""
_PREAMBLE = """#set document(date: none)
#set page(paper: "a4", flipped: {flipped}, columns: {columns},
  margin: 18mm, header: [Test Laboratory #h(1fr) Form RF-07],
  footer: context [#h(1fr) Page #counter(page).display("1 of 1", both: true)])
#set text(size: 10pt, hyphenate: false)
#show table: set text(size: {size}pt)
#set table(stroke: {stroke}, align: {align} + horizon, inset: 4pt)
#let at(mark) = context [#metadata((mark, here().page())) <mark>]
"""


def pdf(blocks, style, damage=""):
    import typst  # slow to load, and most reports are not PDFs

    def content(text):
        parts = []
        for part in filter(None, re.split(f"({MARK.pattern}|²)", text)):
            if MARK.fullmatch(part):
                parts.append(f"#at({ord(part)});")
            elif part == "²" and style.has("raised squares", 0.5):
                parts.append("#super(typographic: false)[2];")
            else:
                parts.append(f"#{json.dumps(part, ensure_ascii=False)};")
        return f"[{''.join(parts)}]"

    def cells(table, places):
        return "".join(
            "table.cell(rowspan: {}, colspan: {}, breakable: false){},".format(
                *table.span(place, column), content(cell)
            )
            for place in places
            for column, cell in enumerate(table.rows[place])
            if not is_merged(cell)
        )

    source, widest = [], 0
    for block in flattened(blocks):
        match block:
            case Heading():
                source.append(f"#heading(level: 2){content(block.text)}")
            case Paragraph():
                source.append(f"#par{content(block.text)}")
            case Lines():
                source.append(f"#par({' + linebreak() + '.join(map(content, block.lines))})")
            case PageBreak():
                source.append("#pagebreak()")
            case Table():
                is_narrow = damage == "narrow cells"
                block = _narrowed(block) if is_narrow else block
                widths = [_longest_word(column) for column in zip(*block.rows, strict=True)]
                widest, depth = max(widest, sum(widths)), len(block.head)
                shares = ", ".join(f"{width * 0.42:.1f}em" if is_narrow else f"{width}fr" for width in widths)
                head = f"table.header({cells(block, range(depth))})," if depth else ""
                source.append(f"#table(columns: ({shares},), {head}{cells(block, range(depth, len(block.rows)))})")
    columns = 2 if damage == "two columns" and widest < _CHARACTERS_UPRIGHT * 1.5 else 1
    widest *= columns
    if columns > 1:
        start = source.index("#pagebreak()") if "#pagebreak()" in source else 0
        source.insert((start + len(source)) // 2 + 1, "#colbreak()")
    is_flipped = widest > _CHARACTERS_UPRIGHT
    preamble = _PREAMBLE.format(
        columns=columns,
        flipped=str(is_flipped).lower(),
        size=min(9, round((1300 if is_flipped else 850) / max(widest, 1), 1)),
        stroke=style.pick("rules", ("0.5pt", "0.5pt", "0.5pt", "(x: none, y: 0.5pt)", "none")),
        align=style.pick("cell alignment", ("center", "center", "left")),
    )
    with TemporaryDirectory() as folder:
        path = Path(folder, "report.typ")
        path.write_text(preamble + "\n\n".join(source), "utf-8")
        compiler = typst.Compiler(path, ignore_system_fonts=True)
        document, pages = compiler.compile(format="pdf"), json.loads(compiler.query("<mark>", field="value"))
    return document, {chr(code): {"page": page} for code, page in reversed(pages)}


def _narrowed(table):
    """The table with its columns of figures too narrow for their longer words and numbers, which wrap."""
    has_figures = [any(MARK.search(cell) for cell in column) for column in zip(*table.rows, strict=True)]

    def broken(cell):
        cell = re.sub(r"(?<=\d{3}[-~])(?=\d{3})", "\n", cell)
        return re.sub(
            rf"(\d[\d.,]{{{_WRAPPED_AFTER - 1}}}(?=\d)|[A-Za-z]{{{_WRAPPED_AFTER + 1}}}(?=[a-z]))", "\\1\n", cell
        )

    def rows(lines):
        return [
            [broken(cell) if is_narrow else cell for cell, is_narrow in zip(row, has_figures, strict=True)]
            for row in lines
        ]

    return Table(rows(table.head), rows(table.body))


def _longest_word(column):
    """With room for the cell's margins."""
    return 3 + max((len(word) for cell in column if not is_merged(cell) for word in unmarked(cell).split()), default=1)
