"""The LaTeX builder gets what rfsym's own LaTeX writer prints. Builders of plain text get the mathematics as LaTeX."""

from dataclasses import fields, is_dataclass, replace
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform

from rfsym.documents import model, writers
from rfsym.documents.options import Options
from rfsym.documents.writers.latex import LatexTree
from rfsym.sphinx import links
from rfsym.sphinx.blocks import ENTRY, PAGE, Calculator
from rfsym.sphinx.doctree import Pending

_PACKAGES = ("array", "booktabs", "calc", "longtable")  # beyond those that Sphinx always loads


def register(app: Sphinx) -> None:
    for name in _PACKAGES:
        app.add_latex_package(name)
    app.add_post_transform(_ToLatex)
    app.add_post_transform(_ToText)


class _ToLatex(SphinxPostTransform):
    default_priority = 5
    formats = ("latex",)

    def run(self, **_: Any) -> None:
        parts = [element for element in self.document.findall(nodes.Element) if "rfsym-blocks" in element]
        for number, part in enumerate(parts):
            title = part[0]
            blocks = [_for_paper(e, f"rfsym-{number}-") for e in part["rfsym-blocks"] if not isinstance(e, Calculator)]
            if isinstance(part, nodes.section):
                _escape(title)
            else:
                blocks.insert(0, model.Paragraph(model.Strong(title.astext()), "lead"))
                title = nodes.target(ids=[part["rfsym-anchor"]])  # Sphinx gives a container no label
            rendered = writers.write(model.Document("", blocks), ".tex", Options(fragment=True))
            part[:] = [title, nodes.raw("", rendered.content.decode(), format="latex")]
            for warning in rendered.warnings:
                links.warn(warning, "characters", part)
        for words in [element for element in self.document.findall(nodes.inline) if links.TITLE in element["classes"]]:
            _escape(words)


def _escape(title: nodes.Element) -> None:
    """Sphinx leaves the Greek in a formula's title for pdflatex to stumble over."""
    words = title.astext().replace(
        "\N{MICRO SIGN}", "\N{GREEK SMALL LETTER MU}"
    )  # a chapter's title is set in capitals
    title[:] = [nodes.raw("", LatexTree(model.Document("", ())).escaped(words), format="latex")]


def _for_paper(value: Any, prefix: str) -> Any:
    """With anchors that are unique in the book, and with headings that leave its numbering alone."""
    if isinstance(value, list | tuple):
        return [_for_paper(item, prefix) for item in value]
    if isinstance(value, model.Link) and value.target.startswith((ENTRY, PAGE)):
        return _for_paper(value.text, prefix)
    if isinstance(value, model.Link):
        target = f"#{prefix}{value.target[1:]}" if value.target.startswith("#") else value.target
        return model.Link(_for_paper(value.text, prefix), target)
    if isinstance(value, model.Heading):
        value = model.Paragraph(model.Strong(value.text), "lead", value.anchor)
    if isinstance(value, model.Paragraph) and value.anchor:
        value = replace(value, anchor=prefix + value.anchor)
    if not is_dataclass(value) or isinstance(value, type | model.Stroke):
        return value
    return replace(value, **{member.name: _for_paper(getattr(value, member.name), prefix) for member in fields(value)})


class _ToText(SphinxPostTransform):
    default_priority = 6  # whatever HTML and LaTeX have left

    def run(self, **_: Any) -> None:
        for placeholder in list(self.document.findall(Pending)):
            match content := placeholder["content"]:
                case model.Math():
                    placeholder.replace_self(nodes.math("", content.latex))
                case model.Equation():
                    latex = " ".join(content.sides)
                    placeholder.replace_self(nodes.math_block(latex, latex, number=None, nowrap=False))
                case _:
                    placeholder.replace_self(nodes.Text(" "))
