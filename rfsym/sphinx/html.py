"""Sets mathematics as MathML, drawings as SVG, and calculators, with nothing from the network."""

import json
import re
from collections.abc import Iterable
from functools import cache
from html import escape
from importlib import resources
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform

from rfsym.documents.export import export
from rfsym.documents.model import Break, Equation, Figure, Label, Math, Stroke, plain
from rfsym.documents.writers import measure, pandoc
from rfsym.documents.writers.tree import node, printable
from rfsym.sphinx.blocks import Calculator
from rfsym.sphinx.doctree import Pending
from rfsym.sphinx.plotting import CURVE, DASHES

_STYLE, _SCRIPTS = "rfsym.css", ("rfsym-formulas.js", "rfsym.js")
_WIDEST_LEFT = 6  # em; a left side that is wider gets no column of its own
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}


def register(app: Sphinx) -> None:
    app.add_post_transform(_ToHtml)
    app.connect("builder-inited", _write_assets)
    app.connect("html-page-context", _add_assets)


def _write_assets(app: Sphinx) -> None:
    """Before the pages, which name each asset with its checksum."""
    if app.builder.format != "html":
        return
    folder = Path(app.outdir, "_static")
    folder.mkdir(parents=True, exist_ok=True)
    formulas, calculator = _SCRIPTS
    (folder / formulas).write_bytes(export("script").encode())
    for name in (_STYLE, calculator):
        (folder / name).write_bytes(resources.files(__package__).joinpath("static", name).read_bytes())
    app.add_css_file(_STYLE)


def _add_assets(app: Sphinx, name: str, template: str, context: dict[str, Any], doctree: nodes.document | None) -> None:
    if re.search('class="[^"]*rfsym-(calculator|copy)', context.get("body", "")):
        for script in _SCRIPTS:
            app.add_js_file(script, loading_method="defer")


class _ToHtml(SphinxPostTransform):
    default_priority = 5  # before links are resolved, as Sphinx copies what is in them
    formats = ("html",)

    def run(self, **_: Any) -> None:
        pending = list(self.document.findall(Pending))
        written = _mathml(latex for placeholder in pending for latex in _mathematics(placeholder["content"]))
        for placeholder in pending:
            placeholder.replace_self(nodes.raw("", _html(placeholder["content"], written), format="html"))


def _mathematics(content: object) -> list[str]:
    if isinstance(content, Equation):
        pieces = (rest for side in content.sides for _, rest in measure.equation_lines(("", side)))
        # With nothing before it, a sign would be set as that of a number.
        return [re.sub(r"^(\\quad )?([-+] )?", lambda found: f"{{}}{found[2]}" if found[2] else "", e) for e in pieces]
    return [content.latex] if isinstance(content, Math) else []


def _mathml(sources: Iterable[str]) -> dict[str, str]:
    """All of a page's mathematics, through one run of pandoc."""
    distinct = list(dict.fromkeys(sources))
    if not distinct:
        return {}
    blocks = [node("Para", [node("Math", [node("DisplayMath"), latex])]) for latex in distinct]
    page = pandoc.convert(blocks, "html", "--mathml").decode()
    found = re.findall(r"<math[^>]*><semantics>(.*?)<annotation", page, re.DOTALL)
    return dict(zip(distinct, found, strict=True))


def _html(content: object, written: dict[str, str]) -> str:
    match content:
        case Break():
            return "<br>"
        case Math():
            return f"<math>{written[content.latex]}</math>"
        case Equation():
            # Each side is an element of its own, so that the browser breaks the line to suit the screen.
            sides = [f'<math displaystyle="true">{written[latex]}</math>' for latex in _mathematics(content)]
            left, *rest = sides if measure.math_width(content.sides[0]) < _WIDEST_LEFT else ["", *sides]
            return f'<div class="rfsym-equation">{left}<div>{" ".join(rest)}</div></div>'
        case Figure():
            return _svg(content)
        case _:
            assert isinstance(content, Calculator)
            data = escape(json.dumps(content.data, ensure_ascii=False, separators=(",", ":")))
            unavailable = "<noscript>The calculator needs JavaScript.</noscript>"
            return f'<div class="rfsym-calculator" data-rfsym="{data}">{unavailable}</div>'


def _svg(figure: Figure) -> str:
    marks = (_label(e, figure.height) if isinstance(e, Label) else _stroke(e, figure.height) for e in figure.marks)
    size = f'viewBox="0 0 {figure.width} {figure.height}" style="--width: {figure.width}"'
    return f'<svg {size} role="img" aria-label="{escape(printable(plain(figure.caption)))}">{"".join(marks)}</svg>'


@cache
def _ink(grey: float) -> str:
    """Between the theme's own text and background, so that a dark page gets a light drawing."""
    return f"color-mix(in srgb, currentColor {round(100 - 100 * grey)}%, var(--rfsym-paper))"


def _stroke(stroke: Stroke, height: float) -> str:
    points = " ".join(f"{x:.1f},{height - y:.1f}" for x, y in stroke.points)
    is_curve = stroke.fill is None and stroke.width == CURVE and stroke.dash in DASHES
    colour = f"var(--rfsym-curve-{DASHES.index(stroke.dash) + 1})" if is_curve else _ink(stroke.grey)
    shape, fill = ("polyline", "none") if stroke.fill is None else ("polygon", _ink(stroke.fill))
    dash = f";stroke-dasharray:{' '.join(map(str, stroke.dash))}" if stroke.dash else ""
    return f'<{shape} points="{points}" style="fill:{fill};stroke:{colour};stroke-width:{stroke.width}{dash}"/>'


def _label(label: Label, height: float) -> str:
    place = f"translate({label.x:.1f} {height - label.y:.1f})" + ("" if label.upright else " rotate(-90)")
    words = escape(printable(label.text))
    return f'<text transform="{place}" dy=".35em" text-anchor="{_ANCHORS[label.align]}">{words} </text>'
