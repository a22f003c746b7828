"""Word and Excel. Word's XML is written directly, which is many times quicker than through a library."""

import datetime
import io
import re
import zipfile
from xml.sax.saxutils import escape

import xlsxwriter

from tests.generator.document import (
    ABOVE,
    LEFT,
    MARK,
    Heading,
    Lines,
    PageBreak,
    Paragraph,
    Table,
    flattened,
    is_merged,
    unmarked,
)
from tests.generator.formats.plain import grid

_SCHEMAS = "http://schemas.openxmlformats.org"
_WORD = f'xmlns:w="{_SCHEMAS}/wordprocessingml/2006/main"'
_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_RELATION = (
    f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
    f'<Relationship Id="rId1" Type="{_SCHEMAS}/officeDocument/2006/relationships/{{}}" Target="{{}}"/></Relationships>'
)
_PARTS = {
    "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    f'<Override PartName="/word/document.xml" ContentType="{_TYPE}.document.main+xml"/>'
    f'<Override PartName="/word/styles.xml" ContentType="{_TYPE}.styles+xml"/></Types>',
    "_rels/.rels": _RELATION.format("officeDocument", "word/document.xml"),
    "word/_rels/document.xml.rels": _RELATION.format("styles", "styles.xml"),
    "word/styles.xml": f'<w:styles {_WORD}><w:style w:type="paragraph" w:styleId="Heading1">'
    '<w:name w:val="heading 1"/><w:rPr><w:b/></w:rPr></w:style></w:styles>',
}
_SIDES = ("top", "left", "bottom", "right", "insideH", "insideV")
_BORDERS = "".join(f'<w:{side} w:val="single" w:sz="4"/>' for side in _SIDES)
_SHEET = "RF exposure"


def word(blocks, style):
    def paragraph(text, properties=""):
        runs = [
            '<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr><w:t>2</w:t></w:r>'
            if part == "²" and style.has("raised squares", 0.5)
            else f'<w:r><w:t xml:space="preserve">{escape(part)}</w:t></w:r>'
            for part in re.split("(²)", unmarked(text))
        ]
        return f"<w:p>{properties}{''.join(runs)}</w:p>"

    def cell(table, place, column):
        content, (down, across) = table.rows[place][column], table.span(place, column)
        properties = f'<w:gridSpan w:val="{across}"/>' if across > 1 else ""
        if content == ABOVE:
            return f"<w:tc><w:tcPr>{properties}<w:vMerge/></w:tcPr><w:p/></w:tc>"
        properties += '<w:vMerge w:val="restart"/>' if down > 1 else ""
        is_broken = place < len(table.head) and style.has("units on their own line", 0.5)
        parts = re.split(r" (?=[(\[])", content) if is_broken else [content]
        return f"<w:tc><w:tcPr>{properties}</w:tcPr>{''.join(map(paragraph, parts))}</w:tc>"

    body = []
    for block in flattened(blocks):
        match block:
            case Heading() if style.has("heading styles", 0.6):
                body.append(paragraph(block.text, '<w:pPr><w:pStyle w:val="Heading1"/></w:pPr>'))
            case Paragraph():
                body.append(paragraph(block.text))
            case Lines():
                body += map(paragraph, block.lines)
            case PageBreak():
                body.append('<w:p><w:r><w:br w:type="page"/></w:r></w:p>')
            case Table():
                body.append(f"<w:tbl><w:tblPr><w:tblBorders>{_BORDERS}</w:tblBorders></w:tblPr>")
                body.append(f"<w:tblGrid>{'<w:gridCol/>' * len(block.rows[0])}</w:tblGrid>")
                for place, row in enumerate(block.rows):
                    cells = [cell(block, place, column) for column, content in enumerate(row) if content != LEFT]
                    body.append(f"<w:tr>{''.join(cells)}</w:tr>")
                body.append("</w:tbl><w:p/>")
    document = f"<w:document {_WORD}><w:body>{''.join(body)}</w:body></w:document>"
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, part in {**_PARTS, "word/document.xml": document}.items():
            archive.writestr(zipfile.ZipInfo(name), f'<?xml version="1.0" encoding="UTF-8"?>{part}')
    return output.getvalue()


def excel(blocks, style):
    """The workbook, and the sheet and row of each mark."""
    output, places, formats = io.BytesIO(), {}, {}
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": datetime.datetime(2024, 1, 1)})
        sheet, margin = workbook.add_worksheet(_SHEET), style.pick("empty columns", (0, 0, 1))
        for line, (row, table, place) in enumerate(grid(blocks)):
            for column, content in enumerate(row):
                if is_merged(content):
                    continue
                places |= {found: {"sheet": _SHEET, "line": line + 1} for found in MARK.findall(content)}
                down, across = table.span(place, column) if table else (1, 1)
                left, shown = column + margin, unmarked(content)
                if down * across > 1:
                    sheet.merge_range(line, left, line + down - 1, left + across - 1, "")
                if number := re.fullmatch(r"-?\d+(\.\d+)?", shown):
                    pattern = "0" + re.sub(r"\d", "0", number[1] or "")
                    if pattern not in formats:
                        formats[pattern] = workbook.add_format({"num_format": pattern})
                    sheet.write_number(line, left, float(shown), formats[pattern])
                else:
                    sheet.write_string(line, left, shown)
    return output.getvalue(), places
