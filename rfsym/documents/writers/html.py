"""One HTML file with MathML, which needs no network and runs no script."""

import base64
from html import escape

from rfsym.documents.model import Document, Figure, Heading, Label, Link, Rendered, Stroke, joined, plain
from rfsym.documents.options import Options
from rfsym.documents.record import ELEMENT_ID
from rfsym.documents.writers import pandoc
from rfsym.documents.writers.pandoc import Node
from rfsym.documents.writers.tree import Tree, attributes, breakable, node, printable

_RECORD_TAG = f'<script type="application/json" id="{ELEMENT_ID}">'
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
_PAGE_NUMBERS = '@bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt serif; }'
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
_LEAST_SECTIONS = 3  # for a line of links to them


def _escaped(text: str) -> str:
    return escape(printable(text))


class _HtmlTree(Tree):
    format = "html"

    def text(self, text: str) -> list[Node]:
        return [inline for piece in breakable(text) for inline in (self.raw("<wbr>"), node("Str", piece))][1:]

    def span(self, style: str, inlines: list[Node]) -> list[Node]:
        return [node("Span", [attributes(classes=[style]), inlines])]

    def division(self, style: str, blocks: list[Node]) -> list[Node]:
        return [node("Div", [attributes(classes=style.split()), blocks])]

    def heading(self, level: int, anchor: str, inlines: list[Node]) -> list[Node]:
        return super().heading(level + 1, anchor, inlines)

    def placed(self, table: Node, scale: float, *, unbroken: bool) -> list[Node]:
        return self.division("table" + (" unbroken" if unbroken else "") + (" tight" if scale < 1 else ""), [table])

    def page_break(self) -> list[Node]:
        return self.division("page-break", [])

    def drawing(self, figure: Figure) -> list[Node]:
        marks = (_label(e, figure.height) if isinstance(e, Label) else _stroke(e, figure.height) for e in figure.marks)
        box = f'viewBox="0 0 {figure.width} {figure.height}" font-size="7.5"'
        return [
            self.raw_block(
                f'<svg {box} role="img" aria-label="{_escaped(plain(figure.caption))}">{"".join(marks)}</svg>'
            )
        ]


def _grey(level: float) -> str:
    return "#" + f"{round(level * 255):02x}" * 3


def _stroke(stroke: Stroke, height: float) -> str:
    points = " ".join(f"{x:.2f},{height - y:.2f}" for x, y in stroke.points)
    shape, fill = ("polyline", "none") if stroke.fill is None else ("polygon", _grey(stroke.fill))
    dash = f' stroke-dasharray="{" ".join(map(str, stroke.dash))}"' if stroke.dash else ""
    return (
        f'<{shape} points="{points}" fill="{fill}" stroke="{_grey(stroke.grey)}" stroke-width="{stroke.width}"{dash}/>'
    )


def _label(label: Label, height: float) -> str:
    place = f"translate({label.x:.2f} {height - label.y:.2f})" + ("" if label.upright else " rotate(-90)")
    return f'<text transform="{place}" dy=".35em" text-anchor="{_ANCHORS[label.align]}">{_escaped(label.text)}</text>'


def _article(document: Document, *, navigation: bool) -> str:
    tree = _HtmlTree(document)
    sections = [block for block in document.blocks if isinstance(block, Heading) and block.level == 1 and block.anchor]
    blocks = tree.blocks(document.blocks)
    if navigation and len(sections) >= _LEAST_SECTIONS:
        links = tree.paragraph(joined((Link(section.text, f"#{section.anchor}") for section in sections), " · "))
        blocks = [tree.raw_block("<nav>"), links, tree.raw_block("</nav>"), *blocks]
    logo = ""
    if document.logo:
        source = "data:image/png;base64," + base64.b64encode(document.logo.png).decode()
        logo = f'<img alt="Logo" style="width: {document.logo.width:.1f}pt" src="{source}">'
    titles = f'<h1>{_escaped(document.title)}</h1><p class="subtitle">{_escaped(document.subtitle)}</p>'
    return (
        f'<article class="rfsym">\n<header><div>{titles}</div>{logo}</header>\n'
        f"{pandoc.convert(blocks, 'html', '--mathml').decode()}"
        f"<footer>{_escaped(document.footer)}</footer>\n</article>\n"
    )


def fragment(document: Document) -> str:
    """For a page of someone else's, such as a notebook. Its styles reach nothing outside it."""
    return f"<style>\n{pandoc.resource('style.css')}</style>\n{_article(document, navigation=False)}"


def write(document: Document, options: Options) -> Rendered:
    # In JSON, "<" stands only inside strings, where its escape means the same.
    record = document.record.decode().replace("<", "\\u003c")
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{_escaped(': '.join(filter(None, (document.title, document.subtitle))))}</title>",
        f"<style>\n@page {{ size: {document.paper}; margin: 20mm; {_PAGE_NUMBERS} }}",
        f"{pandoc.resource('style.css')}</style>\n</head>\n<body>",
        _article(document, navigation=True) + (f"{_RECORD_TAG}{record}</script>" if record else ""),
        "</body>\n</html>\n",
    ]
    return Rendered("\n".join(lines).encode())
