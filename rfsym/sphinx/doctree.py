"""The document model as docutils nodes, so that a project's own theme sets it."""

import re
from collections.abc import Iterable, Iterator, Sequence

from docutils import nodes
from sphinx.addnodes import pending_xref

from rfsym.documents import model
from rfsym.documents.model import Cell, Text
from rfsym.documents.writers.tree import printable
from rfsym.proof.modules import built_in
from rfsym.sphinx import links
from rfsym.sphinx.blocks import ENTRY, PAGE, Calculator, Content, Listing

_TEXT_WIDTH, _NARROWEST = 70, 10
"""In characters, for the text builder: the others size the columns themselves."""
_ROOMY = 6  # columns; a table with more is set smaller
_ALIGNMENTS = {"c": ["rfsym-centre"], "r": ["rfsym-right"]}


class Pending(nodes.Inline, nodes.Element):  # type: ignore[misc]
    """Mathematics, a drawing or a calculator, as its attribute `content`. Each builder sets it in its own way.

    Sphinx's own nodes for mathematics would make a page load MathJax.
    """


def _anchors(blocks: Iterable[Content]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, model.Heading | model.Paragraph) and block.anchor:
            yield block.anchor
        elif isinstance(block, model.Callout):
            yield from _anchors(block.blocks)


class Doctree:
    """Converts the blocks of one directive. Its anchors start with `prefix`, as a page may hold several."""

    def __init__(self, blocks: Sequence[Content], page: str, prefix: str) -> None:
        self._content, self._page, self._prefix = blocks, page, prefix
        self._anchors = set(_anchors(blocks))
        self._ids = built_in()

    def flat(self, title: Text) -> nodes.container:
        """With headings that open no section, so that it can stand anywhere."""
        heading = nodes.rubric("", "", *self._inlines(title), classes=["rfsym-title"])
        return nodes.container("", heading, *self._blocks(self._content))

    def sections(self, title: Text, document: nodes.document) -> nodes.section:
        top = nodes.section("", nodes.title("", "", *self._inlines(title)))
        opened = [(0, top)]
        for block in self._content:
            if not isinstance(block, model.Heading):
                opened[-1][1].extend(self._block(block))
                continue
            opened = [section for section in opened if section[0] < block.level]
            section = nodes.section("", nodes.title("", "", *self._inlines(block.text)), ids=self._ids_of(block.anchor))
            section["names"] = [] if block.anchor else [nodes.fully_normalize_name(model.plain(block.text))]
            document.set_id(section)
            opened[-1][1].append(section)
            opened.append((block.level, section))
        return top

    def _ids_of(self, anchor: str) -> list[str]:
        return [self._prefix + anchor] if anchor else []

    def _inlines(self, text: Text) -> list[nodes.Node]:
        return [self._run(run) for run in model.runs(text)]

    def _run(self, run: model.Run) -> nodes.Node:
        match run:
            case str():
                return nodes.Text(printable(run))
            case model.Math() | model.Break():
                return Pending(content=run)
            case model.Code():
                code = nodes.literal("", printable(run.text))
                return links.reference(run.text, code, self._page) if run.text in self._ids else code
            case model.Strong():
                classes = [f"rfsym-{run.tone}"] if isinstance(run, model.Toned) else []
                return nodes.strong("", "", *self._inlines(run.text), classes=classes)
            case model.Quiet():
                return nodes.inline("", "", *self._inlines(run.text), classes=["rfsym-quiet"])
            case model.Link():
                return self._link(run.target, nodes.inline("", "", *self._inlines(run.text)))

    def _link(self, target: str, words: nodes.inline) -> nodes.Node:
        if target.startswith(ENTRY):
            return links.reference(target.removeprefix(ENTRY), words, self._page)
        if target.startswith(PAGE):
            flags = {"refdomain": "std", "reftype": "doc", "refexplicit": True, "refwarn": True}
            return pending_xref("", words, reftarget="/" + target.removeprefix(PAGE), refdoc=self._page, **flags)
        if not target.startswith("#"):
            return nodes.reference("", "", words, refuri=target)
        return nodes.reference("", "", words, refid=self._prefix + target[1:]) if target[1:] in self._anchors else words

    def _paragraph(self, text: Text, *classes: str) -> nodes.paragraph:
        return nodes.paragraph("", "", *self._inlines(text), classes=list(classes))

    def _blocks(self, blocks: Iterable[Content]) -> list[nodes.Node]:
        return [child for block in blocks for child in self._block(block)]

    def _block(self, block: Content) -> list[nodes.Node]:
        match block:
            case model.Heading():
                marks = {"ids": self._ids_of(block.anchor), "classes": [f"rfsym-heading-{block.level}"]}
                return [nodes.rubric("", "", *self._inlines(block.text), **marks)]
            case model.Paragraph():
                paragraph = self._paragraph(block.text, f"rfsym-{block.style}")
                paragraph["ids"] = self._ids_of(block.anchor)
                return [paragraph]
            case model.Equation() | Calculator():
                return [nodes.container("", Pending(content=block))]
            case model.Bullets():
                items = [nodes.list_item("", self._paragraph(item)) for item in block.items]
                return [nodes.bullet_list("", *items)] if items else []
            case model.Table():
                return self._table(block)
            case model.Figure():
                drawing = nodes.container("", Pending(content=block), classes=["rfsym-figure"])
                return [drawing, self._paragraph(block.caption, "rfsym-note")]
            case model.Callout():
                classes = ["rfsym-callout", f"rfsym-{block.tone}"]
                return [nodes.container("", *self._blocks(block.blocks), classes=classes)]
            case model.Verbatim():
                text = "\n".join(printable(line) for line in block.text.expandtabs(4).split("\n"))
                if isinstance(block, Listing):
                    return [nodes.literal_block(text, text, language=block.language, classes=["rfsym-copy"])]
                return [nodes.literal_block(text, text, language="none")]
            case model.PageBreak():
                return []

    def _table(self, table: model.Table) -> list[nodes.Node]:
        heading, *rows = ([e if isinstance(e, Cell) else Cell(e) for e in row] for row in (table.heading, *table.rows))
        count = max(sum(cell.span for cell in row) for row in (heading, *rows))
        if not rows:
            return []
        width = max(_NARROWEST, _TEXT_WIDTH // count)
        group = nodes.tgroup("", *(nodes.colspec(colwidth=width) for _ in range(count)), cols=count)
        if heading:
            group += nodes.thead("", self._row(heading, table.align, count))
        group += nodes.tbody("", *(self._row(row, table.align, count) for row in rows))
        whole = nodes.table("", group, classes=["colwidths-auto"])
        caption = [self._paragraph(table.caption, "rfsym-lead")] if table.caption else []
        return [*caption, nodes.container("", whole, classes=["rfsym-table", *["rfsym-dense"] * (count > _ROOMY)])]

    def _row(self, cells: Sequence[Cell], align: str, count: int) -> nodes.row:
        row, column = nodes.row(), 0
        for cell in (*cells, *[Cell("")] * (count - sum(cell.span for cell in cells))):
            classes = [] if cell.span > 1 else _ALIGNMENTS.get(align[column : column + 1], [])
            tone = [f"rfsym-{cell.tone}"] if cell.tone else []
            figure = ["rfsym-figures"] if re.fullmatch(r"[-−+]?\d\S*( \S{1,7})?", model.plain(cell.text)) else []
            row += nodes.entry("", self._paragraph(cell.text), classes=[*classes, *tone, *figure])
            if cell.span > 1:
                row[-1]["morecols"] = cell.span - 1
            column += cell.span
        return row
