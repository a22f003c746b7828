"""The document model as a pandoc syntax tree. Each format supplies only what pandoc has no node for."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence

from rfsym.documents import model
from rfsym.documents.model import Block, Cell, Document, Text
from rfsym.documents.writers import measure
from rfsym.documents.writers.pandoc import Node
from rfsym.errors import visible
from rfsym.prose import listed

_ALIGNMENTS = {"l": "AlignLeft", "c": "AlignCenter", "r": "AlignRight"}
_LINES_ON_ONE_PAGE = 8
_ON_ONE_PAGE = (8, 1500)
_MOST_NAMED = 8
# Of a long word: up to a separator where one is near, and otherwise a few letters with their accents.
_PIECES = re.compile(r"[^_/]{0,9}[_/]|(?:.[\u0300-\u036f]*){1,4}")
_NOT_CHARACTERS = re.compile("[\ufffe\uffff]")


def node(kind: str, content: object = None) -> Node:
    return {"t": kind} if content is None else {"t": kind, "c": content}


def attributes(anchor: str = "", classes: Sequence[str] = (), pairs: Sequence[tuple[str, str]] = ()) -> list[object]:
    return [anchor, classes, pairs]


def printable(text: str) -> str:
    """Text on one line, with control characters spelled out."""
    return _NOT_CHARACTERS.sub("\ufffd", visible(text.replace("\n", " ").replace("\t", " ")))


def breakable(text: str) -> list[str]:
    """Text in pieces between which a line may break, so that no long word leaves its column."""
    pieces = [""]
    for index, part in enumerate(re.split(rf"(\S{{{measure.LONGEST_WORD + 1},}})", text)):
        first, *rest = _PIECES.findall(part) if index % 2 else [part]
        pieces[-1] += first
        pieces += rest
    return pieces


def code_points(characters: Iterable[str]) -> str:
    return " ".join(f"U+{ord(character):04X}" for character in characters)


def cannot_show(what: str, characters: Iterable[str], remedy: str) -> tuple[str, ...]:
    """The warning for characters that stand in a document as their code points."""
    named = listed((f"{character} ({code_points(character)})" for character in sorted(characters)), most=_MOST_NAMED)
    return (f"{what} cannot show {named}, so their code points are printed instead. {remedy}",) if named else ()


def _is_short(rows: Sequence[Sequence[Cell]]) -> bool:
    """Whether a table is to be kept on one page."""
    most_rows, most_characters = _ON_ONE_PAGE
    return len(rows) <= most_rows and sum(len(model.plain(cell.text)) for row in rows for cell in row) < most_characters


def _anchors(blocks: Iterable[Block]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, model.Heading | model.Paragraph):
            yield block.anchor
        elif isinstance(block, model.Callout):
            yield from _anchors(block.blocks)


def _cells(row: Sequence[Text | Cell]) -> list[Cell]:
    return [cell if isinstance(cell, Cell) else Cell(cell) for cell in row]


class Tree(ABC):
    """Builds one document's tree, numbering its headings, tables and figures on the way."""

    format: str  # of raw nodes
    table_classes: tuple[str, ...] = ()
    table_width, equation_width = measure.TABLE_WIDTH, measure.EQUATION_WIDTH

    def __init__(self, document: Document) -> None:
        self.document = document
        self._anchors = set(_anchors(document.blocks))
        self._counts = dict.fromkeys(("section", "subsection", "Table", "Figure"), 0)

    @abstractmethod
    def span(self, style: str, inlines: list[Node]) -> list[Node]:
        """The styles are "quiet" and the tones."""

    @abstractmethod
    def division(self, style: str, blocks: list[Node]) -> list[Node]:
        """The styles are "lead", "note", "caption", "legend", "equation", "verbatim" and "callout-" with a tone."""

    @abstractmethod
    def drawing(self, figure: model.Figure) -> list[Node]: ...

    @abstractmethod
    def page_break(self) -> list[Node]: ...

    def text(self, text: str) -> list[Node]:
        return [node("Str", text)]

    def code(self, text: str) -> list[Node]:
        return [node("Code", [attributes(), text])]

    def math(self, latex: str) -> str:
        """The µ of a unit is upright, and stays with its other letters."""
        return re.sub(r"(?:\\text\{(dB)\})?\\mu\\text\{", r"\\text{\1µ", latex)

    def line_break(self) -> Node:
        return node("LineBreak")

    def anchor(self, name: str) -> Node:
        return node("Span", [attributes(name), []])

    def raw(self, source: str) -> Node:
        return node("RawInline", [self.format, source])

    def raw_block(self, source: str) -> Node:
        return node("RawBlock", [self.format, source])

    def inlines(self, text: Text) -> list[Node]:
        return [inline for run in model.runs(text) for inline in self._run(run)]

    def _run(self, run: model.Run) -> list[Node]:
        match run:
            case str():
                return self.text(printable(run))
            case model.Math():
                return [node("Math", [node("InlineMath"), self.math(run.latex)])]
            case model.Code():
                return self.code(printable(run.text))
            case model.Toned():
                return self.span(run.tone, self.inlines(run.text))
            case model.Strong():
                return [node("Strong", self.inlines(run.text))]
            case model.Quiet():
                return self.span("quiet", self.inlines(run.text))
            case model.Break():
                return [self.line_break()]
            case model.Link():
                if run.target.startswith("#") and (run.target == "#" or run.target[1:] not in self._anchors):
                    return self.inlines(run.text)
                return [node("Link", [attributes(), self.inlines(run.text), [run.target, ""]])]

    def paragraph(self, text: Text) -> Node:
        return node("Para", self.inlines(text))

    def blocks(self, blocks: Iterable[Block]) -> list[Node]:
        return [part for block in blocks for part in self._block(block)]

    def _block(self, block: Block) -> list[Node]:
        match block:
            case model.Heading():
                return self.heading(block.level, block.anchor, self.inlines([self._number(block.level), block.text]))
            case model.Paragraph():
                whole = [
                    node("Para", [*([self.anchor(block.anchor)] if block.anchor else []), *self.inlines(block.text)])
                ]
                return whole if block.style == "body" else self.division(block.style, whole)
            case model.Equation():
                return self.division(
                    "equation", self.equation(measure.equation_lines(block.sides, self.equation_width))
                )
            case model.Bullets():
                items = [[node("Plain", self.inlines(item))] for item in block.items]
                return [node("BulletList", items)] if items else []
            case model.Table():
                return [*self.caption("Table", "caption", block.caption), *self.table(block)]
            case model.Figure():
                return self.figure(block)
            case model.Callout():
                return self.division(f"callout-{block.tone}", self.blocks(block.blocks))
            case model.Verbatim():
                return self.verbatim([printable(line) for line in block.text.expandtabs(4).split("\n")])
            case model.PageBreak():
                return self.page_break()

    def heading(self, level: int, anchor: str, inlines: list[Node]) -> list[Node]:
        return [node("Header", [level, attributes(anchor), inlines])]

    def _number(self, level: int) -> str:
        if not self.document.numbered or level > 2:
            return ""
        counts = self._counts
        counts["section"] += level == 1
        counts["subsection"] = 0 if level == 1 else counts["subsection"] + 1
        return f"{counts['section']}. " if level == 1 else f"{counts['section']}.{counts['subsection']}. "

    def caption(self, word: str, style: str, text: Text) -> list[Node]:
        if not text:
            return []
        self._counts[word] += 1
        return self.division(style, [self.paragraph([model.Strong(f"{word} {self._counts[word]}."), " ", text])])

    def figure(self, figure: model.Figure) -> list[Node]:
        return [*self.drawing(figure), *self.caption("Figure", "legend", figure.caption)]

    def display(self, latex: str) -> Node:
        return node("Para", [node("Math", [node("DisplayMath"), self.math(latex)])])

    def equation(self, lines: Sequence[tuple[str, str]]) -> list[Node]:
        if len(lines) == 1:
            return [self.display(" ".join(lines[0]).strip())]
        rows = [f"{left} &{rest}" for left, rest in lines]
        parts = (rows[start : start + _LINES_ON_ONE_PAGE] for start in range(0, len(rows), _LINES_ON_ONE_PAGE))
        return [self.display(r"\begin{aligned}" + r" \\ ".join(part) + r"\end{aligned}") for part in parts]

    def verbatim(self, lines: list[str]) -> list[Node]:
        return [node("CodeBlock", [attributes(), "\n".join(lines)])]

    def table(self, table: model.Table) -> list[Node]:
        heading, rows = _cells(table.heading), [_cells(row) for row in table.rows]
        count = max((sum(cell.span for cell in row) for row in (heading, *rows)), default=0)
        if not count:
            return []
        alignments = [node(_ALIGNMENTS[letter]) for letter in table.align.ljust(count, "l")[:count]]
        widths = measure.column_widths([heading, *rows], count, self.table_width, wide=table.wide)
        whole = max(sum(widths), self.table_width)
        columns = [(align, self.column(width / whole)) for align, width in zip(alignments, widths, strict=True)]
        head = [self.row([Cell(model.Strong(c.text) if c.text else "", c.span) for c in heading])] if heading else []
        body = [attributes(), 0, [], [self.row(row) for row in rows]]
        parts = [[None, []], columns, [attributes(), head], [body], [attributes(), []]]
        built = node("Table", [attributes(classes=self.table_classes), *parts])
        return self.placed(built, round(self.table_width / whole, 2), unbroken=_is_short(rows))

    def placed(self, table: Node, scale: float, *, unbroken: bool) -> list[Node]:
        """`scale` is how much smaller its text must be for no word to leave its column."""
        return [table]

    def column(self, share: float) -> Node:
        return node("ColWidth", int(share * 1000) / 1000)

    def row(self, cells: Sequence[Cell]) -> list[object]:
        return [attributes(), [self._cell(cell) for cell in cells]]

    def _cell(self, cell: Cell) -> list[object]:
        inlines = self.span(cell.tone, self.inlines(cell.text)) if cell.tone else self.inlines(cell.text)
        align = node("AlignLeft" if cell.span > 1 else "AlignDefault")
        return [attributes(), align, 1, cell.span, [node("Plain", inlines)]]
