"""HTML, whole or as a fragment in a text file. Each line of text keeps the place of its line of source."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from html.parser import HTMLParser
from xml.etree.ElementTree import Element, SubElement

from rfsym.review.readers import limits
from rfsym.review.readers.builder import PICTURES, ReportBuilder
from rfsym.review.readers.characters import from_dingbats, from_symbol_font, squeezed
from rfsym.review.readers.equations import from_mathml
from rfsym.review.readers.markdown import with_dollar_math
from rfsym.review.readers.source import SourceCell, SourceWriter
from rfsym.review.report import Line

_BLOCKS = frozenset(
    ["p", "div", "h1", "h2", "h3", "h4", "h5", "h6", "ul", "ol", "dl", "pre", "hr", "section", "blockquote", "caption"]
)
_LINES = frozenset(["br", "li", "dt", "dd", "figcaption"])
_HIDDEN = frozenset(["script", "style", "title", "template", "svg", "del", "s", "strike", "xml", "noscript"])
_INLINE = frozenset(["span", "font", "sup", "sub"])
_STRAY_BRACKET = re.compile(r"<(?![a-zA-Z/][^<>]*>)")
_DECLARATION = re.compile(r"<[!?][^<>]*>")


def add_html(lines: Sequence[Line], builder: ReportBuilder, *, shown: bool) -> None:
    """Add source lines. `shown` says that they are among the report's lines already."""
    parser = _Parser(SourceWriter(lines, builder, shown))
    parser.feed(_well_formed("\n".join(line.text for line in lines)))
    parser.close()
    parser.finish()


def _well_formed(source: str) -> str:
    """Without comments and unclosed tags, on which Python's parser takes quadratic time."""
    kept = []
    at = 0
    while (start := source.find("<!--", at)) >= 0:
        end = source.find("-->", start + 2)
        end = len(source) if end < 0 else end + 3
        kept += [source[at:start], _line_ends(source[start:end])]
        at = end
    source = _DECLARATION.sub(lambda found: _line_ends(found[0]), "".join(kept) + source[at:])
    source = re.sub(r"&#(?=\d{8}|[xX][0-9a-fA-F]{7})", "&amp;#", _STRAY_BRACKET.sub("&lt;", source))
    return re.sub(r"<[^<>]*>", lambda found: _with_paired_quotes(found[0]), source)


def _line_ends(text: str) -> str:
    return "\n" * text.count("\n")


def _with_paired_quotes(tag: str) -> str:
    return re.sub("[\"']", "", tag) if tag.count('"') % 2 or tag.count("'") % 2 else tag


def _is_hidden(tag: str, values: dict[str, str | None]) -> bool:
    # A hidden block is often a tab that a script shows, so only spans are judged by their style.
    if tag != "span":
        return tag in _HIDDEN
    style = (values.get("style") or "").replace(" ", "").lower()
    return "katex-html" in (values.get("class") or "") or "line-through" in style or "display:none" in style


def _span(value: str | None) -> int:
    digits = re.match(r"\s*(\d{1,9})", value or "")
    return max(int(digits[1]), 1) if digits else 1


@dataclass
class _Inline:
    tag: str
    closing: str
    font: str


@dataclass
class _State:
    hidden: str | None = None
    hidden_depth: int = 0
    preformatted: bool = False
    inline: list[_Inline] = field(default_factory=list)
    math: list[Element] = field(default_factory=list)


class _Parser(HTMLParser):
    def __init__(self, writer: SourceWriter) -> None:
        super().__init__()
        self.writer = writer
        self.state = _State()

    def finish(self) -> None:
        if self.state.math:
            self.handle_endtag("math")
        self._close_inline(0)
        self.writer.finish()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        state, writer, values = self.state, self.writer, dict(attrs)
        tag = tag.rpartition(":")[2] if state.math or tag.endswith(":math") else tag
        if state.hidden:
            state.hidden_depth += tag == state.hidden
        elif _is_hidden(tag, values):
            state.hidden, state.hidden_depth = tag, 1
        elif state.math or tag == "math":
            if len(state.math) > limits.NESTING:
                raise limits.too_deep()
            given = {key: value or "" for key, value in attrs}
            state.math.append(SubElement(state.math[-1], tag, given) if state.math else Element(tag))
        elif tag in _INLINE:
            self._open_inline(tag, values)
        elif tag in ("td", "th"):
            self._close_inline(0)
            down = limits.LINES if values.get("rowspan") == "0" else _span(values.get("rowspan"))
            writer.open_cell(SourceCell(row_span=down, column_span=_span(values.get("colspan"))))
        elif tag == "tr":
            self._close_inline(0)
            writer.open_row()
        elif tag == "table":
            writer.open_table()
        elif tag == "img":
            # A picture before all text is a logo.
            if writer.builder.lines:
                writer.builder.note(PICTURES)
        else:
            self._break(tag)
            state.preformatted |= tag == "pre"

    def handle_endtag(self, tag: str) -> None:
        state = self.state
        if state.hidden:
            state.hidden_depth -= tag == state.hidden
            state.hidden = state.hidden if state.hidden_depth else None
        elif state.math:
            root = state.math[0]
            opened = [element.tag for element in state.math]
            name = tag.rpartition(":")[2] if tag not in ("p", "td", "div", "tr") else "math"
            if name in opened:
                del state.math[len(opened) - 1 - opened[::-1].index(name) :]
            if not state.math:
                self.writer.add(from_mathml(root), self.getpos()[0] - 1)
        elif tag in _INLINE:
            self._close_inline(max((n for n, own in enumerate(state.inline) if own.tag == tag), default=limits.NESTING))
        elif tag in ("td", "th", "tr", "table"):
            self._close_inline(0)
            self.writer.close_table() if tag == "table" else self.writer.close_cell()
        else:
            self._break(tag)
            state.preformatted &= tag != "pre"

    def handle_data(self, data: str) -> None:
        state = self.state
        if state.hidden:
            return
        if state.math:
            state.math[-1].text = (state.math[-1].text or "") + data
            return
        font = state.inline[-1].font if state.inline else ""
        data = from_symbol_font(data) if font == "symbol" else from_dingbats(data) if "dings" in font else data
        for n, text in enumerate(with_dollar_math(data).split("\n"), self.getpos()[0] - 1):
            if state.preformatted:
                if n >= self.getpos()[0]:
                    self.writer.end_line(keep_blank=True)
                self.writer.add(text, n, keep_spaces=True)
            else:
                self.writer.add(text if n < self.getpos()[0] else f" {text}", n)

    def _break(self, tag: str) -> None:
        if tag in _BLOCKS:
            self.writer.end_paragraph()
        elif tag in _LINES:
            self.writer.end_line()

    def _open_inline(self, tag: str, values: dict[str, str | None]) -> None:
        inline = self.state.inline
        if len(inline) >= limits.NESTING:
            # Old editors never close their font tags, which is no reason to refuse a page.
            self._close_inline(0)
        style = squeezed(values.get("style") or "").lower().replace(": ", ":")
        family = re.search(r"(?<![\w-])font-family:['\"]?([\w ]+)", style)
        font = (values.get("face") or (family[1] if family else inline[-1].font if inline else "")).lower()
        raised, lowered = tag == "sup" or "vertical-align:super" in style, tag == "sub" or "vertical-align:sub" in style
        if raised or lowered:
            self.writer.add("^{" if raised else "_{", self.getpos()[0] - 1)
        inline.append(_Inline(tag, "}" if raised or lowered else "", font))

    def _close_inline(self, depth: int) -> None:
        while len(self.state.inline) > depth:
            if closing := self.state.inline.pop().closing:
                self.writer.add(closing, self.getpos()[0] - 1)
