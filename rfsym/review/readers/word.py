"""Word documents, as they look with tracked changes accepted. Pictures are never unpacked."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from rfsym.review.readers import limits
from rfsym.review.readers.archive import parsed
from rfsym.review.readers.builder import PICTURES, Entry, ReportBuilder, row_text
from rfsym.review.readers.characters import Script, from_dingbats, from_symbol_font, plain, scripted, squeezed
from rfsym.review.readers.equations import attribute, child, from_omml, tag
from rfsym.review.readers.lines import add_lines
from rfsym.review.report import Line, WordParagraph

_REMOVED = frozenset(["del", "moveFrom", "Fallback", "pPr", "rPr", "tblPr", "trPr", "tcPr", "sdtPr", "sectPr", "rt"])
_MARKS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_SCRIPTS = {"superscript": Script.RAISED, "subscript": Script.LOWERED}
# In half points. Text is often nudged by a point to centre it, which makes no exponent.
_LEAST_RAISE = 6


def main_part(archive: ZipFile) -> str | None:
    """None if the archive is no Word file."""
    return next((name for name in archive.namelist() if re.fullmatch(r"word/document\d*\.xml", name)), None)


def read_word(archive: ZipFile, main: str, builder: ReportBuilder) -> None:
    names = archive.namelist()
    styles: Iterable[Element] = parsed(archive, "word/styles.xml") if "word/styles.xml" in names else []
    reader = _Reader(builder, {attribute(style, "styleId"): child(style, "rPr") for style in styles})
    for name in (main, "word/footnotes.xml", "word/endnotes.xml"):
        if name in names:
            root = parsed(archive, name)
            reader.sources = {own: WordParagraph(name, n) for n, own in enumerate(paragraphs(root))}
            reader.add(root, 0)
            reader.flush()


def paragraphs(root: Element) -> list[Element]:
    """All that a part has, in the order by which `WordParagraph` counts them."""
    return list(root.iter("{*}p"))


def _within(element: Element, names: tuple[str, ...], depth: int) -> Iterator[Element]:
    """The outermost elements of these names, through whatever wraps them."""
    if depth > limits.NESTING:
        raise limits.too_deep()
    for inner in element:
        name = tag(inner)
        if name in names:
            yield inner
        elif name not in _REMOVED:
            yield from _within(inner, names, depth + 1)


def _count(element: Element | None, default: int) -> int:
    value = attribute(element) or ""
    return int(value) if value.removeprefix("-").isdecimal() and len(value) < 10 else default


def _is_on(element: Element | None) -> bool:
    return element is not None and attribute(element) not in ("0", "false", "off")


def _in_font(text: str, font: str) -> str:
    return from_symbol_font(text) if font == "Symbol" else from_dingbats(text) if "dings" in font else text


@dataclass
class _Reader:
    builder: ReportBuilder
    styles: dict[str | None, Element | None]
    lines: list[Line] = field(default_factory=list)
    sources: dict[Element, WordParagraph] = field(default_factory=dict)

    def add(self, container: Element, depth: int) -> None:
        for block in _within(container, ("p", "tbl"), depth):
            if tag(block) == "tbl":
                self._table(block, depth + 1)
                continue
            boxes: list[Element] = []
            for text in self._paragraph(block, boxes, depth).split("\n"):
                self.lines.append(Line(text, self.builder.show(text, sources=[(text, self.sources[block])])))
            for box in boxes:
                self.add(box, depth + 1)

    def flush(self) -> None:
        add_lines(self.lines, self.builder)
        self.lines = []

    def _paragraph(self, paragraph: Element, boxes: list[Element], depth: int) -> str:
        runs: list[tuple[str, Script]] = []
        for part in _within(paragraph, ("r", "oMath"), depth):
            if tag(part) == "oMath":
                after_equation = bool(runs) and runs[-1][0].endswith("$")
                runs.append(("\n" * after_equation + from_omml(part), Script.LEVEL))
            else:
                runs.append(self._run(part, boxes, depth))
        return plain(scripted(run for run in runs if run[0]))

    def _run(self, run: Element, boxes: list[Element], depth: int) -> tuple[str, Script]:
        style = self.styles.get(attribute(child(run, "rPr", "rStyle")) or "")
        own = child(run, "rPr")
        look = {tag(setting): setting for source in (style, own) if source is not None for setting in source}
        if any(_is_on(look.get(name)) for name in ("vanish", "strike", "dstrike")):
            return "", Script.LEVEL
        text = ""
        for part in run:
            name = tag(part)
            if name == "t":
                text += _in_font(part.text or "", attribute(look.get("rFonts"), "ascii") or "")
            elif name == "sym":
                text += self._symbol(part)
            elif name == "object":
                self.builder.note(
                    "The report has embedded objects, such as equations of the old Equation Editor, which were not "
                    "read. Saved as PDF, they can be."
                )
            elif name in ("drawing", "pict", "AlternateContent"):
                found = list(_within(part, ("txbxContent",), depth))
                boxes += found
                # A picture before all text is a logo.
                if not found and any(line.text.strip() for line in self.builder.lines):
                    self.builder.note(PICTURES)
            else:
                text += _MARKS.get(name, "")
        raised = Script.RAISED if _count(look.get("position"), 0) >= _LEAST_RAISE and len(text) < 8 else Script.LEVEL
        return text, _SCRIPTS.get(attribute(look.get("vertAlign")) or "", raised)

    def _symbol(self, symbol: Element) -> str:
        try:
            code = int(attribute(symbol, "char") or "", 16)
            return _in_font(chr(code - 0xF000 if 0xF000 <= code <= 0xF0FF else code), attribute(symbol, "font") or "")
        except (ValueError, OverflowError):
            return ""

    def _table(self, table: Element, depth: int) -> None:
        self.flush()
        rows = [row for row in _within(table, ("tr",), depth) if child(row, "trPr", "del") is None]
        cells = [list(_within(row, ("tc",), depth)) for row in rows]
        start = 0
        for r, row in enumerate(cells):
            # A row that holds a table, or is the only cell, frames its content and is no data.
            if sum(map(len, cells[:2])) == len(cells) == 1 or any(child(cell, "tbl") is not None for cell in row):
                self._grid(rows[start:r], cells[start:r], depth)
                for cell in row:
                    self.add(cell, depth + 1)
                self.flush()
                start = r + 1
        self._grid(rows[start:], cells[start:], depth)

    def _grid(self, rows: list[Element], cells: list[list[Element]], depth: int) -> None:
        entries: list[list[Entry]] = []
        boxes: list[Element] = []
        tops: dict[int, tuple[int, int]] = {}
        sources: list[list[tuple[str, WordParagraph]]] = [[] for _ in rows]
        for r, row in enumerate(rows):
            entries.append([])
            column = max(_count(child(row, "trPr", "gridBefore"), 0), 0)
            for cell in cells[r]:
                span = max(_count(child(cell, "tcPr", "gridSpan"), 1), 1)
                down, across = child(cell, "tcPr", "vMerge"), child(cell, "tcPr", "hMerge")
                if down is not None and attribute(down) != "restart" and column in tops:
                    top, n = tops[column]
                    entries[top][n] = replace(entries[top][n], row_span=r - top + 1)
                elif across is not None and attribute(across) != "restart" and entries[r]:
                    entries[r][-1] = replace(entries[r][-1], column_span=entries[r][-1].column_span + span)
                else:
                    own = [
                        (squeezed(self._paragraph(paragraph, boxes, depth)), self.sources[paragraph])
                        for paragraph in _within(cell, ("p",), depth)
                    ]
                    sources[r] += own
                    text = " ".join(words for words, _ in own)
                    tops[column] = (r, len(entries[r]))
                    entries[r].append(Entry(text, column, 1, span))
                column += span
        self.builder.table(
            entries, [self.builder.show(row_text(row), sources=sources[r]) for r, row in enumerate(entries)]
        )
        for box in boxes:
            self.add(box, depth + 1)
        self.flush()
