"""One self-contained LaTeX file for pdflatex, or a fragment to include."""

import io
import re
import textwrap
import unicodedata
import zlib
from collections.abc import Sequence
from itertools import groupby

from rfsym.documents.model import Document, Figure, Label, Logo, Rendered, Stroke
from rfsym.documents.options import Options
from rfsym.documents.writers import pandoc
from rfsym.documents.writers.pandoc import Node
from rfsym.documents.writers.tree import Tree, breakable, cannot_show, code_points, node, printable

_PACKAGES = (
    r"\usepackage[T1]{fontenc}",
    r"\usepackage{lmodern,amsmath,amssymb,array,booktabs,calc,graphicx,longtable,xcolor}",
    r"\usepackage[hidelinks]{hyperref}",
)
_GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        re.findall(
            r"\w+",
            "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon "
            "varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega",
        ),
        strict=True,
    )
)
_SIGNS = {"≤": "le", "≥": "ge", "≈": "approx", "≠": "ne", "√": "surd", "∞": "infty", "→": "to", "∑": "Sigma"}
_COMMANDS = {
    **{character: rf"\{character}" for character in "#$%&{}"},
    "_": r"\_\allowbreak{}",
    **{character: f"{{{character}}}" for character in "[]*"},
    **{character: rf"\ensuremath{{\{name}}}" for character, name in (_GREEK | _SIGNS | {"\u2126": "Omega"}).items()},
    **{character: rf"\textsuperscript{{{digit}}}" for digit, character in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{character: rf"\textsubscript{{{digit}}}" for digit, character in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    "⁻": r"\textsuperscript{-}",
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    "−": r"\ensuremath{-}",
    "\u00a0": "~",
}
# What LaTeX itself reads from UTF-8 with the T1 fonts: Latin-1, most of Latin Extended-A, and some punctuation.
_KNOWN = re.compile("(?![ĦħĸĿŀŉŦŧſ])[ -~¡-ſȘșȚț–—‘’‚“”„†‡•…‰€™]")
_STYLES = {
    "lead": (r"\rfsymroom{3\baselineskip}", r"\nopagebreak"),
    "note": (r"{\small\color{black!70}", r"\par}"),
    "caption": (r"\rfsymroom{7\baselineskip}\smallskip{\small", r"\par}\nopagebreak"),
    "legend": (r"\nopagebreak{\small", r"\par}\medskip"),
    "verbatim": (r"\begin{quote}", r"\end{quote}"),
}


class LatexTree(Tree):
    format = "latex"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.lacking: set[str] = set()

    def escaped(self, text: str) -> str:
        return r"\allowbreak{}".join(map(self._piece, breakable(unicodedata.normalize("NFC", printable(text)))))

    def _piece(self, text: str) -> str:
        parts = []
        for known, group in groupby(text, lambda character: character in _COMMANDS or bool(_KNOWN.match(character))):
            characters = "".join(group)
            if known:
                parts += [_COMMANDS.get(character, character) for character in characters]
            else:
                self.lacking.update(characters)
                parts.append(rf"\rfsymmissing{{{code_points(characters)}}}{{{characters}}}")
        return re.sub(r"([-,])(?=\1)", r"\1\\/", "".join(parts))  # no ligatures

    def text(self, text: str) -> list[Node]:
        return [self.raw(self.escaped(text))]

    def code(self, text: str) -> list[Node]:
        return [self.raw(rf"\texttt{{{self.escaped(text)}}}")]

    def math(self, latex: str) -> str:
        return latex

    def line_break(self) -> Node:
        return self.raw(r"\leavevmode\linebreak{}")

    def heading(self, level: int, anchor: str, inlines: list[Node]) -> list[Node]:
        """Unnumbered, as the numbers are in the text. pandoc would leave text that is escaped here out of bookmarks."""
        kind = ("section", "subsection", "subsubsection")[min(level, 3) - 1]
        start = self.raw(rf"\rfsymroom{{{15 - 2 * min(level, 3)}\baselineskip}}\{kind}*{{")
        bookmark = [self.raw(rf"\addcontentsline{{toc}}{{{kind}}}{{"), *inlines, self.raw("}")]
        label = self.raw(rf"\label{{{anchor}}}" if anchor else "")
        listed = bookmark if level < 3 and all(inline["t"] == "RawInline" for inline in inlines) else []
        return [node("Plain", [start, *inlines, self.raw(r"}\phantomsection"), *listed, label])]

    def span(self, style: str, inlines: list[Node]) -> list[Node]:
        start = r"\textcolor{black!70}{\small{}" if style == "quiet" else rf"\textcolor{{rfsym{style}}}{{\bfseries{{}}"
        return [self.raw(start), *inlines, self.raw("}")]

    def division(self, style: str, blocks: list[Node]) -> list[Node]:
        if style == "equation":
            return blocks
        rule = rf"\rfsymcallout{{rfsym{style.removeprefix('callout-')}}}"
        start, end = _STYLES.get(style, (rf"\medskip{rule}\nopagebreak", rf"\nopagebreak\smallskip{rule}"))
        return [self.raw_block(start), *blocks, self.raw_block(end)]

    def display(self, latex: str) -> Node:
        return self.raw_block(rf"\rfsymequation{{{latex}}}")

    def verbatim(self, lines: list[str]) -> list[Node]:
        inlines = [inline for line in lines for inline in (*self.code(line or "\u00a0"), self.line_break())]
        return self.division("verbatim", [node("Para", inlines[:-1])])

    def placed(self, table: Node, scale: float, *, unbroken: bool) -> list[Node]:
        points = 8 * scale**1.3  # Latin Modern's letters widen as they get smaller
        size = rf"{{\fontsize{{{points:.3g}}}{{{1.2 * points:.3g}}}\selectfont\setlength{{\tabcolsep}}{{.44em}}"
        return [
            self.raw_block(size),
            table,
            self.raw_block("}"),
        ]

    def page_break(self) -> list[Node]:
        return [self.raw_block(r"\clearpage")]

    def drawing(self, figure: Figure) -> list[Node]:
        strokes = "\n".join(_stroke(mark) for mark in figure.marks if isinstance(mark, Stroke))
        lines = [
            r"\medskip\noindent\resizebox{\linewidth}{!}{\setlength{\unitlength}{1bp}\scriptsize%",
            rf"\begin{{picture}}({figure.width},{figure.height})",
            rf"\put(0,0){{\rfsymdraw{{{strokes}}}}}",
            *(self._label(mark) for mark in figure.marks if isinstance(mark, Label)),
            r"\end{picture}}\par",
        ]
        return [self.raw_block("\n".join(lines))]

    def _label(self, label: Label) -> str:
        words = self.escaped(label.text) if label.upright else rf"\rotatebox{{90}}{{{self.escaped(label.text)}}}"
        side = "" if label.align == "center" else f"[{label.align[0]}]"
        return rf"\put({label.x:.2f},{label.y:.2f}){{\makebox(0,0){side}{{{words}}}}}"


def _stroke(stroke: Stroke) -> str:
    path = " ".join(f"{x:.2f} {y:.2f} {'l' if index else 'm'}" for index, (x, y) in enumerate(stroke.points))
    paint = "S" if stroke.fill is None else f"{'b' if stroke.width else 'f'}"
    pen = f"{stroke.width} w {stroke.grey} G {stroke.fill or 0} g [{' '.join(map(str, stroke.dash))}] 0 d 1 j"
    return textwrap.fill(f"q {pen} {path} {paint} Q", 110)


def _logo(logo: Logo) -> str:
    from PIL import Image

    image = Image.open(io.BytesIO(logo.png)).convert("RGB")
    digits = zlib.compress(image.tobytes()).hex("\n", 55)
    picture = f"BI /W {image.width} /H {image.height} /CS /RGB /BPC 8 /F [/AHx /Fl] ID\n{digits}> EI"
    placed = rf"\rfsymdraw{{q {logo.width:.2f} 0 0 {logo.height:.2f} 0 0 cm {picture} Q}}"
    return rf"\hfill\makebox[{logo.width:.2f}bp][l]{{\rule{{0pt}}{{{logo.height:.2f}bp}}{placed}}}"


def _whole(tree: LatexTree, body: Sequence[str]) -> list[str]:
    document = tree.document
    return [
        rf"\documentclass[10pt,{document.paper}paper]{{article}}",
        r"\usepackage[hmargin=22mm,top=20mm,bottom=24mm]{geometry}",
        r"\usepackage{fancyhdr}",
        *_PACKAGES,
        r"\ifdefined\pdfinfoomitdate\pdfinfoomitdate=1\pdftrailerid{}\fi",
        r"\pdfstringdefDisableCommands{\def\allowbreak{}\def\/{}\def\ensuremath#1{}}",
        r"\pagestyle{fancy}\fancyhf{}\renewcommand{\headrulewidth}{0pt}",
        rf"\fancyfoot[L]{{\footnotesize\parbox[t]{{.8\linewidth}}{{\raggedright {tree.escaped(document.footer)}}}}}",
        r"\fancyfoot[R]{\footnotesize Page \thepage\ of \pageref*{rfsym-last-page}}",
        r"\begin{document}",
        *body,
        r"\label{rfsym-last-page}",
        r"\end{document}",
    ]


def write(document: Document, options: Options) -> Rendered:
    tree = LatexTree(document)
    titles = (
        rf"\noindent{{\LARGE\bfseries\color{{rfsymnote}}{tree.escaped(document.title)}}}"
        rf"{_logo(document.logo) if document.logo else ''}\par\smallskip"
        "\n"
        rf"{{\Large {tree.escaped(document.subtitle)}\par}}\medskip"
    )
    body = [
        pandoc.resource("macros.tex"),
        r"\begingroup\raggedright\setlength{\parindent}{0pt}\setlength{\parskip}{4pt}",
        r"\setlength{\LTleft}{0pt}\setlength{\LTpre}{4pt}\setlength{\LTpost}{4pt}\renewcommand{\arraystretch}{1.2}",
        titles,
        "",
        pandoc.convert(tree.blocks(document.blocks), "latex").decode(),
        r"\endgroup",
    ]
    needs = ["% A fragment for \\input. The preamble of the including document needs:", *(f"% {e}" for e in _PACKAGES)]
    lines = [*needs, *body] if options.fragment else _whole(tree, body)
    remedy = "Write .pdf, .docx or .html to keep them."
    return Rendered(("\n".join(lines) + "\n").encode(), cannot_show("pdflatex", tree.lacking, remedy))
