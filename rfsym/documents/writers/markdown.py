"""Markdown as GitHub renders it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from rfsym.documents.model import Block, Cell, Document, Figure, Paragraph, Rendered, Strong, Table
from rfsym.documents.options import Options
from rfsym.documents.writers import pandoc
from rfsym.documents.writers.pandoc import Node
from rfsym.documents.writers.tree import Tree, node

_MARKUP = re.compile(r"[\\`*_\[\]#|~!]|^[-+=](?![\d.])|(?<=^\d)[.)](?= )|(?<=^\d\d)[.)](?= )")
# GitHub finds mathematics, emoji and addresses after it has read the escapes, so these are put in a tag of their own.
_FOUND_LATER = re.compile(r"[$@]|:(?=\S)|(?<=www)\.", re.IGNORECASE)
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


class _MarkdownTree(Tree):
    format = "markdown"

    def text(self, text: str) -> list[Node]:
        escaped = _MARKUP.sub(r"\\\g<0>", text.translate(_ENTITIES))
        return [self.raw(_FOUND_LATER.sub(r"<span>\g<0></span>", escaped).replace("$", "\\$"))]

    def line_break(self) -> Node:
        return self.raw("<br>")

    def anchor(self, name: str) -> Node:
        return self.raw(f'<a id="{name}"></a>')

    def heading(self, level: int, anchor: str, inlines: list[Node]) -> list[Node]:
        return super().heading(level + 1, "", [self.anchor(anchor), *inlines] if anchor else inlines)

    def span(self, style: str, inlines: list[Node]) -> list[Node]:
        return inlines if style == "quiet" else [node("Strong", inlines)]

    def division(self, style: str, blocks: list[Node]) -> list[Node]:
        return [node("BlockQuote", blocks)] if style.startswith("callout") else blocks

    def column(self, share: float) -> Node:
        return node("ColWidthDefault")

    def row(self, cells: Sequence[Cell]) -> list[object]:
        """A table with merged cells would be written as HTML, in which GitHub sets no mathematics."""
        return super().row([part for c in cells for part in (replace(c, span=1), *[Cell("")] * (c.span - 1))])

    def figure(self, figure: Figure) -> list[Node]:
        return self.blocks([figure.values]) if isinstance(figure.values, Table) else []

    def drawing(self, figure: Figure) -> list[Node]:
        return []

    def page_break(self) -> list[Node]:
        return []


def write(document: Document, options: Options) -> Rendered:
    tree = _MarkdownTree(document)
    subtitle: list[Block] = [Paragraph(Strong(document.subtitle))] if document.subtitle else []
    blocks = [*tree.heading(0, "", tree.inlines(document.title)), *tree.blocks([*subtitle, *document.blocks])]
    content = pandoc.convert(blocks, "gfm").replace(b"``` math\n", b"```math\n")
    return Rendered(content, ("Markdown holds no pictures, so the logo is left out.",) if document.logo else ())
