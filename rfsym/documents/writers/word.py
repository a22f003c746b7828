"""Word, with equations that can be edited, in our styles or in those of a lab's template."""

import base64
import io
import re
import tempfile
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import docx
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt

from rfsym.documents.model import Document, Figure, Rendered, plain
from rfsym.documents.options import Options
from rfsym.documents.record import FOOTER_STYLE, NAMESPACE
from rfsym.documents.writers import pandoc, pdf
from rfsym.documents.writers.pandoc import Node
from rfsym.documents.writers.tree import Tree, attributes, cannot_show, node, printable
from rfsym.errors import FileError, RfsymError, visible
from rfsym.files import read_bytes
from rfsym.review.readers import archive, limits

_PAPER = {"a4": (210, 297), "letter": (215.9, 279.4)}  # mm
_MARGIN = 22  # mm
_CELL_SIZE = 8.5  # points, as in the style "RF cell"
# Points to allow for an em. The reader's fonts may be as wide as Verdana, and LibreOffice sets equations in 12 points.
_CELL_EM, _EQUATION_EM = 10.0, 12.5
_TWIPS = 20  # in a point
_LARGEST_TEMPLATE = 50_000_000
_ITEM_PROPERTIES = (
    '<ds:datastoreItem xmlns:ds="http://schemas.openxmlformats.org/officeDocument/2006/customXml" '
    'ds:itemID="{6F1C52D4-8A37-4B0E-9C55-7E2A41D3B906}"/>'
)
_W = nsdecls("w")
_STYLE_ID, _VALUE = qn("w:styleId"), qn("w:val")


@dataclass(frozen=True)
class _Template:
    content: bytes
    styles: frozenset[str]  # their names
    numbers_headings: bool
    text_width: float | None  # points


class _WordTree(Tree):
    format = "openxml"

    def __init__(self, document: Document, text_width: float) -> None:
        super().__init__(document)
        self.lacking: set[str] = set()
        self.tables: list[tuple[float, bool]] = []  # for each, the scale of its text and whether it is unbroken
        self.text_width = text_width
        self.table_width, self.equation_width = text_width / _CELL_EM, text_width / _EQUATION_EM

    def placed(self, table: Node, scale: float, *, unbroken: bool) -> list[Node]:
        self.tables.append((scale, unbroken))
        return [table]

    def styled(self, name: str, blocks: list[Node]) -> list[Node]:
        return [node("Div", [attributes(pairs=[("custom-style", name)]), blocks])]

    def span(self, style: str, inlines: list[Node]) -> list[Node]:
        return [node("Span", [attributes(pairs=[("custom-style", f"RF {style} text")]), inlines])]

    def division(self, style: str, blocks: list[Node]) -> list[Node]:
        if style.startswith("callout"):
            # A list or a note has a style and an indent of its own, which would break the box.
            blocks = [part for block in blocks for part in self._unlisted(block)]
        return self.styled(f"RF {style}", blocks)

    def math(self, latex: str) -> str:
        """LibreOffice would set these names in italics."""
        return re.sub(r"\\(max|min)\b", r"\\text{\1}", super().math(latex))

    def _unlisted(self, block: Node) -> list[Node]:
        if block["t"] == "Div":
            return list(block["c"][1])
        if block["t"] != "BulletList":
            return [block]
        return [node("Para", [*self.text("• "), *item[0]["c"]]) for item in block["c"]]

    def equation(self, lines: Sequence[tuple[str, str]]) -> list[Node]:
        """One equation for each line, which is easier to edit than a matrix. LibreOffice needs a left operand."""
        starts = (left or (r"\text{}" if index == 0 else r"\text{\ \ \ \ }") for index, (left, _) in enumerate(lines))
        *first, last = (self.display(f"{start} {rest}") for start, (_, rest) in zip(starts, lines, strict=True))
        return [*(self.styled("RF equation start", first) if first else []), last]

    def picture(self, style: str, png: bytes, width: float, words: str) -> list[Node]:
        source = "data:image/png;base64," + base64.b64encode(png).decode()
        image = node("Image", [attributes(pairs=[("width", f"{width / 72:.3f}in")]), self.inlines(words), [source, ""]])
        return self.division(style, [node("Para", [image])])

    def drawing(self, figure: Figure) -> list[Node]:
        png, lacking = pdf.png(figure)
        self.lacking |= lacking
        return self.picture("figure", png, min(figure.width, self.text_width), plain(figure.caption))

    def page_break(self) -> list[Node]:
        return [self.raw_block('<w:p><w:r><w:br w:type="page"/></w:r></w:p>')]

    def whole(self) -> list[Node]:
        document, logo = self.document, self.document.logo
        return [
            *(self.picture("logo", logo.png, logo.width, "Logo") if logo else []),
            *self.styled("Title", [self.paragraph(document.title)]),
            *self.styled("Subtitle", [self.paragraph(document.subtitle)] if document.subtitle else []),
            *self.blocks(document.blocks),
        ]


def _name(style: Any) -> str:
    name = style.find(qn("w:name"))
    return "" if name is None else str(name.get(qn("w:val"))).casefold()


def _not_a_template(path: Path, cause: str) -> FileError:
    return FileError(f"{visible(str(path))}: cannot be used as a template: {cause}")


def _read_template(path: Path) -> _Template:
    content = read_bytes(path, most=_LARGEST_TEMPLATE)
    try:
        parts = archive.opened(content) if zipfile.is_zipfile(io.BytesIO(content)) else None
        if parts is None or not {"word/document.xml", "word/styles.xml"} <= set(parts.namelist()):
            raise _not_a_template(path, "it is not a Word file. Save it from Word as .docx or .dotx.")
        archive.check_size(parts, parts.namelist())
        for name in parts.namelist():
            if name.endswith((".xml", ".rels")):
                archive.unpacked(parts, name)
        styles = {_name(style): style for style in archive.parsed(parts, "word/styles.xml").iter(qn("w:style"))}
        sections = list(archive.parsed(parts, "word/document.xml").iter(qn("w:sectPr")))
    except limits.Unreadable as error:
        raise _not_a_template(path, str(error)) from None
    numbered = "heading 1" in styles and styles["heading 1"].find(f".//{qn('w:numId')}") is not None
    return _Template(content, frozenset(styles), numbered, _text_width(sections[-1]) if sections else None)


def _text_width(section: Any) -> float | None:
    size, margins = section.find(qn("w:pgSz")), section.find(qn("w:pgMar"))
    try:
        twips = int(size.get(qn("w:w"))) - int(margins.get(qn("w:left"))) - int(margins.get(qn("w:right")))
    except (AttributeError, TypeError, ValueError):
        return None
    return max(twips / _TWIPS, 100)


def _add_styles(word: Any, template: _Template | None) -> None:
    """All of ours, or those that the template lacks. pandoc leaves empty ones in their place."""
    styles, ours = word.styles.element, parse_xml(pandoc.resource("styles.xml"))
    if template is None:
        styles[:] = list(ours)
        return
    added = {_name(style): style for style in ours.findall(qn("w:style")) if _name(style) not in template.styles}
    for style in styles.findall(qn("w:style")):
        if _name(style) in added:
            styles.remove(style)
    # Word translates a style's id and keeps its name: "Normal" has the id "Standard" in a German template.
    theirs = {_name(style): style.get(_STYLE_ID) for style in styles.findall(qn("w:style"))}
    ids: dict[str, str] = {}
    for style in ours.findall(qn("w:style")):
        own = style.get(_STYLE_ID)
        ids[own] = theirs.get(_name(style)) or (f"RF{own}" if own in theirs.values() else own)
    renamed = {style.get(_STYLE_ID): ids[style.get(_STYLE_ID)] for style in added.values()}
    for reference in word.element.body.iter(qn("w:pStyle"), qn("w:rStyle")):
        reference.set(_VALUE, renamed.get(reference.get(_VALUE), reference.get(_VALUE)))
    for style in added.values():
        style.set(_STYLE_ID, ids[style.get(_STYLE_ID)])
        for reference in style.iter(qn("w:basedOn"), qn("w:next")):
            reference.set(_VALUE, ids[reference.get(_VALUE)])
    styles.extend(added.values())


def _set_equations(word: Any) -> None:
    for justification in word.element.body.iter(qn("m:jc")):
        justification.set(qn("m:val"), "left")
    # pandoc marks upright words both as normal text and with a style of mathematics. The schema allows only one.
    for normal in word.element.body.iter(qn("m:nor")):
        properties = normal.getparent()
        for style in [*properties.findall(qn("m:sty")), *properties.findall(qn("m:scr"))]:
            properties.remove(style)


def _set_tables(word: Any, tree: _WordTree) -> None:
    ids = {_name(style): style.get(_STYLE_ID) for style in word.styles.element}
    for table, (scale, unbroken) in zip(word.element.body.findall(qn("w:tbl")), tree.tables, strict=True):
        table.tblPr.style = ids["rf table"]
        rows = table.findall(qn("w:tr"))
        for row in rows:
            row.get_or_add_trPr().insert(0, parse_xml(f"<w:cantSplit {_W}/>"))
            for style in row.iter(qn("w:pStyle")):
                style.set(qn("w:val"), ids["rf cell"])
                if unbroken and row is not rows[-1]:
                    style.getparent().keepNext_val = True
        for run in table.iter(qn("w:r")) if scale < 1 else ():
            run.get_or_add_rPr().sz_val = Pt(_CELL_SIZE * scale)
        # pandoc gives the grid for a page of its own.
        columns = table.tblGrid.findall(qn("w:gridCol"))
        width = int(table.tblPr.find(qn("w:tblW")).get(qn("w:w"))) / 5000 * tree.text_width * _TWIPS
        whole = sum(int(column.get(qn("w:w"))) for column in columns)
        for column in columns:
            column.set(qn("w:w"), str(round(int(column.get(qn("w:w"))) / whole * width)))
        # Word would join two tables that touch, and leaves no space under one.
        table.addnext(parse_xml(f'<w:p {_W}><w:pPr><w:spacing w:line="60" w:lineRule="exact"/></w:pPr></w:p>'))


def _set_page(word: Any, document: Document) -> None:
    section = word.sections[-1]
    width, height = _PAPER[document.paper]
    section.page_width, section.page_height = Mm(width), Mm(height)
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Mm(_MARGIN)
    section.header_distance = section.footer_distance = Mm(_MARGIN / 2)
    section.gutter = Mm(0)
    footer = section.footer.paragraphs[0]
    footer.paragraph_format.tab_stops.add_tab_stop(Mm(width - 2 * _MARGIN), WD_TAB_ALIGNMENT.RIGHT)
    footer.add_run("", FOOTER_STYLE)
    for words, field in (("\tPage ", "PAGE"), (" of ", "NUMPAGES")):
        footer.add_run(words)
        footer._p.append(parse_xml(f'<w:fldSimple {_W} w:instr="{field}"><w:r><w:t>1</w:t></w:r></w:fldSimple>'))


def _name_in_footer(word: Any, document: Document) -> None:
    """Also in a template that was once an appendix, whose footer would name another device."""
    footer = word.sections[-1].footer
    for paragraph in () if footer.is_linked_to_previous else footer.paragraphs:
        named = [run for run in paragraph.runs if run.style is not None and run.style.name == FOOTER_STYLE]
        for index, run in enumerate(named):
            run.text = "" if index else printable(document.footer)


def _attach(word: Any, record: bytes) -> None:
    """As custom XML, which Word and LibreOffice keep when they save."""
    package = word.part.package
    name = package.next_partname("/customXml/item%d.xml")
    content = f'<record xmlns="{NAMESPACE}">{escape(record.decode())}</record>'
    item = Part(name, "application/xml", content.encode(), package)
    kind = "application/vnd.openxmlformats-officedocument.customXmlProperties+xml"
    properties = Part(PackURI(name.replace("item", "itemProps")), kind, _ITEM_PROPERTIES.encode(), package)
    item.relate_to(properties, RELATIONSHIP_TYPE.CUSTOM_XML_PROPS)
    word.part.relate_to(item, RELATIONSHIP_TYPE.CUSTOM_XML)


def _saved(word: Any) -> bytes:
    """With fixed times in the archive."""
    draft, final = io.BytesIO(), io.BytesIO()
    word.save(draft)
    with zipfile.ZipFile(draft) as source, zipfile.ZipFile(final, "w") as target:
        for name in source.namelist():
            member = zipfile.ZipInfo(name, pandoc.FIXED_DATE.timetuple()[:6])
            member.create_system = 0
            target.writestr(member, source.read(name), zipfile.ZIP_DEFLATED)
    return final.getvalue()


def _converted(blocks: list[Node], template: _Template | None) -> Any:
    if template is None:
        return docx.Document(io.BytesIO(pandoc.convert(blocks, "docx")))
    with tempfile.TemporaryDirectory() as folder:
        reference = Path(folder, "template.docx")
        reference.write_bytes(template.content)
        return docx.Document(io.BytesIO(pandoc.convert(blocks, "docx", f"--reference-doc={reference}")))


def write(document: Document, options: Options) -> Rendered:
    template = _read_template(options.template) if options.template else None
    text_width = (template and template.text_width) or Mm(_PAPER[document.paper][0] - 2 * _MARGIN).pt
    numbered = document.numbered and not (template and template.numbers_headings)
    tree = _WordTree(replace(document, numbered=numbered), text_width)
    blocks = tree.whole()
    try:
        word = _converted(blocks, template)
    except (RfsymError, KeyError, ValueError, SyntaxError):
        if options.template is None:
            raise
        raise _not_a_template(options.template, "a part of it is damaged. Save it anew from Word.") from None
    _add_styles(word, template)
    if template is None:
        _set_page(word, document)
    _name_in_footer(word, document)
    _set_tables(word, tree)
    _set_equations(word)
    properties = word.core_properties
    properties.title, properties.author = printable(document.title)[:255], printable(document.author)[:255]
    properties.created = properties.modified = pandoc.FIXED_DATE
    if document.record:
        _attach(word, document.record)
    return Rendered(_saved(word), cannot_show("The fonts of the plots", tree.lacking, "Install a font that has them."))
