"""PDF/A-3b through Typst, with the record attached."""

import re
from collections.abc import Iterable, Mapping, Sequence

from rfsym.documents.model import Document, Figure, Label, Rendered, Stroke
from rfsym.documents.options import Options
from rfsym.documents.record import ATTACHMENT
from rfsym.documents.writers import pandoc
from rfsym.documents.writers.pandoc import Node
from rfsym.documents.writers.tree import Tree, breakable, cannot_show, code_points, node, printable
from rfsym.errors import RfsymError, visible
from rfsym.extras import pip_install

try:
    import typst
except ImportError:
    raise RfsymError(
        f"typst is missing, and PDF and Word files need it. Install it with: {pip_install('typst')}\n{pandoc.ON_ARM}"
    ) from None

LABEL_SIZE = 8  # points

_FONT = '#set text(font: "Libertinus Serif")\n'
_SURELY_SHOWN = re.compile("[ -~°±²³µ·×–—…−≤≥πλΩΣ]")
_MOST_PROBES = 400
_PIXELS_PER_INCH = 220.0
_LABEL_ROOM = 500  # points; wider than any label


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _compile(files: Mapping[str, bytes], fonts: typst.Fonts, *, picture: bool = False) -> bytes:
    compiler = typst.Compiler(dict(files), font_paths=fonts)  # type: ignore[type-var]
    if picture:
        content = compiler.compile(format="png", ppi=_PIXELS_PER_INCH)
    else:
        content = compiler.compile(format="pdf", pdf_standards="a-3b", timestamp=pandoc.FIXED_DATE, pdf_tags=False)
    assert isinstance(content, bytes)
    return content


def _lacking(characters: Sequence[str], fonts: typst.Fonts, probes: int) -> list[str]:
    """Those that no font has, found by halving: PDF/A refuses a text with a missing glyph."""
    lacking: list[str] = []
    untried = [characters] if characters else []
    while untried:
        some, probes = untried.pop(), probes - 1
        try:
            if probes >= 0:
                _compile({"main.typ": f"{_FONT}#{_string(' '.join(some))}".encode()}, fonts)
                continue
        except typst.TypstError:
            pass
        if len(some) > 1 and probes > 0:
            untried += [some[: len(some) // 2], some[len(some) // 2 :]]
        else:
            lacking += some
    return lacking


def fonts_for(characters: Iterable[str]) -> tuple[typst.Fonts, frozenset[str]]:
    """The fonts, and the characters that they lack. The machine's own are taken only where Typst's are not enough."""
    doubtful = sorted(character for character in set(characters) if not _SURELY_SHOWN.match(character))
    fonts = typst.Fonts(include_system_fonts=False)
    if not _lacking(doubtful, fonts, 1):
        return fonts, frozenset()
    fonts = typst.Fonts(include_system_fonts=True)
    return fonts, frozenset(_lacking(doubtful, fonts, _MOST_PROBES))


class TypstTree(Tree):
    """Text goes in as Typst strings, in which nothing is markup."""

    format = "typst"
    table_classes = ("typst:no-figure",)

    def __init__(self, document: Document, lacking: frozenset[str] = frozenset()) -> None:
        super().__init__(document)
        self.characters: set[str] = set()
        self._stand_ins = {ord(character): f"[{code_points(character)}]" for character in lacking}

    def markup(self, text: str) -> str:
        self.characters.update(text)
        return "#box();".join(f"#{_string(piece)};" for piece in breakable(text.translate(self._stand_ins)))

    def text(self, text: str) -> list[Node]:
        return [self.raw(self.markup(text))]

    def code(self, text: str) -> list[Node]:
        return [self.raw(f"#mono[{self.markup(text)}];")]

    def math(self, latex: str) -> str:
        """Typst sets a space beside text but not beside upright letters, and pandoc writes a thick space as none."""
        return re.sub(r"\\text(?=\{[A-Za-zµ/]+\})", r"\\mathrm", super().math(latex)).replace(r"\;", r"\,")

    def line_break(self) -> Node:
        return self.raw("#linebreak();")

    def anchor(self, name: str) -> Node:
        return self.raw(f"#[#metadata(none)<{name}>];")

    def span(self, style: str, inlines: list[Node]) -> list[Node]:
        return [self.raw("#quiet[" if style == "quiet" else f'#toned("{style}")['), *inlines, self.raw("];")]

    def division(self, style: str, blocks: list[Node]) -> list[Node]:
        name, _, tone = style.partition("-")
        return [self.raw_block(f'#{name}("{tone}")[' if tone else f"#{name}["), *blocks, self.raw_block("]")]

    def verbatim(self, lines: list[str]) -> list[Node]:
        inlines = [inline for line in lines for inline in (*self.code(line), self.line_break())]
        return self.division("verbatim", [node("Para", inlines[:-1])])

    def placed(self, table: Node, scale: float, *, unbroken: bool) -> list[Node]:
        return [self.raw_block(f"#placed({scale}, {str(not unbroken).lower()})["), table, self.raw_block("]")]

    def page_break(self) -> list[Node]:
        return [self.raw_block("#pagebreak(weak: true)")]

    def drawing(self, figure: Figure) -> list[Node]:
        return [self.raw_block(f"#block(sticky: true, above: 1.2em, below: 0pt, {self.picture(figure)})")]

    def picture(self, figure: Figure) -> str:
        marks = (
            self._label(mark, figure.height) if isinstance(mark, Label) else _stroke(mark, figure.height)
            for mark in figure.marks
        )
        return f"block(width: {figure.width}pt, height: {figure.height}pt, {{\n" + "\n".join(marks) + "\n})"

    def _label(self, label: Label, height: float) -> str:
        room = _LABEL_ROOM if label.upright else height
        back = room * {"left": 0, "center": 0.5, "right": 1}[label.align]
        words = f"align({label.align} + horizon, text({LABEL_SIZE}pt)[{self.markup(printable(label.text))}])"
        box = f"box(width: {room}pt, height: 20pt, {words})"
        turned = box if label.upright else f"rotate(-90deg, {box})"
        return f"place(dx: {label.x - back:.2f}pt, dy: {height - label.y - 10:.2f}pt, {turned})"


def _stroke(stroke: Stroke, height: float) -> str:
    points = [f"({x:.2f}pt, {height - y:.2f}pt)" for x, y in stroke.points]
    dash = f", dash: ({', '.join(f'{length}pt' for length in stroke.dash)})" if stroke.dash else ""
    pen = (
        f'(thickness: {stroke.width}pt, paint: luma({stroke.grey:.0%}), join: "round"{dash})'
        if stroke.width
        else "none"
    )
    if stroke.fill is not None:
        return f"place(polygon(fill: luma({stroke.fill:.0%}), stroke: {pen}, {', '.join(points)}))"
    lines = ", ".join(f"curve.line({point})" for point in points[1:])
    return f"place(curve(stroke: {pen}, curve.move({points[0]}), {lines}))"


def png(figure: Figure) -> tuple[bytes, frozenset[str]]:
    """A figure as a picture, and the characters in it that no font has."""
    fonts, lacking = fonts_for(c for mark in figure.marks if isinstance(mark, Label) for c in printable(mark.text))
    picture = TypstTree(Document("", ()), lacking).picture(figure)
    source = f"{_FONT}#set page(width: auto, height: auto, margin: 0pt)\n#{picture}"
    return _compile({"main.typ": source.encode()}, fonts, picture=True), lacking


def _front(tree: TypstTree) -> str:
    document = tree.document
    name = printable(": ".join(filter(None, (document.title, document.subtitle))))
    title, subtitle, footer = (tree.markup(printable(e)) for e in (document.title, document.subtitle, document.footer))
    authors = f"({_string(printable(document.author))},)" if document.author else "()"
    paper = "us-letter" if document.paper == "letter" else "a4"
    # Typst's Python binding takes only text files from memory, so the picture is written into the source.
    logo = f"image(bytes({tuple(document.logo.png)}), width: {document.logo.width:.2f}pt)" if document.logo else "none"
    lines = [
        f'#let about = (name: {_string(name)}, authors: {authors}, paper: "{paper}", footer: [{footer}])',
        pandoc.resource("style.typ"),
        f"#masthead([{title}], [{subtitle}], {logo})",
    ]
    if document.record:
        described = 'mime-type: "application/json", description: "The record that rfsym replay recomputes"'
        lines.append(f'#pdf.attach("{ATTACHMENT}", relationship: "source", {described})')
    return "\n".join(lines) + "\n\n"


def write(document: Document, options: Options) -> Rendered:
    tree = TypstTree(document)
    front, body = _front(tree), tree.blocks(document.blocks)
    fonts, lacking = fonts_for(tree.characters)
    if lacking:
        tree = TypstTree(document, lacking)
        front, body = _front(tree), tree.blocks(document.blocks)
    files = {"main.typ": front.encode() + pandoc.convert(body, "typst"), ATTACHMENT: document.record}
    try:
        content = _compile(files, fonts)
    except typst.TypstError as error:
        raise RfsymError(f"the PDF could not be set: {visible(error.message)}. Write .docx or .html instead.") from None
    remedy = "Install a font that has them, or write .docx or .html."
    return Rendered(content, cannot_show("The PDF's fonts", lacking, remedy))
