"""A lab report as the checker sees it, the same from every format: text and tables, with their places.

Superscripts are written `^{...}` unless the file has characters such as ², subscripts `_{...}`, and equations as
LaTeX between `$` signs. Numbers keep the digits that the report prints.
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple


@dataclass(frozen=True, slots=True)
class Place:
    """Where something stands in a report."""

    index: int
    """The position of its line in `Report.lines`, in every format."""
    line: int | None = None
    """From 1, counted at line feeds, in text files; the row of a worksheet."""
    page: int | None = None
    """From 1, in PDFs and images."""
    sheet: str | None = None
    ocr: bool = False
    column: int | None = field(default=None, compare=False)
    """The offset in the text of its line, where that is known."""

    def __str__(self) -> str:
        if self.page:
            return f"page {self.page}"
        if self.sheet:
            return f"{self.sheet}, row {self.line}"
        return f"line {self.line}" if self.line else f"paragraph {self.index + 1}"


class Area(NamedTuple):
    """A box on a page as it is shown, in shares of the page's width and height from its top left corner."""

    left: float
    top: float
    right: float
    bottom: float


class WordParagraph(NamedTuple):
    """A paragraph of a Word file: the name of its part in the archive, and its position there, from 0."""

    part: str
    number: int


class Spot(NamedTuple):
    """Where the characters of a line from `start` to `end` stand in the file."""

    start: int
    end: int
    source: Area | WordParagraph


@dataclass(frozen=True, slots=True)
class Line:
    text: str
    place: Place
    spots: tuple[Spot, ...] = field(default=(), compare=False, repr=False)
    """In `Report.lines`, for marking a PDF, a scan or a Word file."""


@dataclass(frozen=True, slots=True)
class Text:
    """A paragraph: lines with no blank line or table between them."""

    lines: tuple[Line, ...]
    side: int = 0
    """From 1, if it is one of several calculations of the same form that stand side by side."""

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    @property
    def place(self) -> Place:
        return self.lines[0].place

    def place_at(self, offset: int) -> Place:
        """The place of the character at this offset of `text`."""
        for line in self.lines:
            if offset <= len(line.text):
                return replace(line.place, column=(line.place.column or 0) + offset)
            offset -= len(line.text) + 1
        return self.lines[-1].place


@dataclass(frozen=True, slots=True)
class Cell:
    """A cell's text, with the row and column (from 0) where it starts and the number of each that it covers."""

    text: str
    place: Place
    row: int
    column: int
    row_span: int = 1
    column_span: int = 1
    numbering: bool = False
    """Whether it only numbers its column, as "2" and "1+2" do above the terms of a sum. It is then no figure."""


@dataclass(frozen=True, slots=True)
class Table:
    """A rectangle of cells, headers included. A merged cell is the same object at every position that it covers."""

    rows: tuple[tuple[Cell, ...], ...]
    lines: tuple[Line, ...]
    """The table as running text, for when its cells make no sense."""
    inferred: bool = False
    """Whether the columns were worked out from alignment, the file marking none."""

    @property
    def width(self) -> int:
        return len(self.rows[0])

    @property
    def place(self) -> Place:
        return self.lines[0].place

    @property
    def cells(self) -> tuple[Cell, ...]:
        """Each cell once, row by row."""
        return tuple(
            cell for r, row in enumerate(self.rows) for c, cell in enumerate(row) if (cell.row, cell.column) == (r, c)
        )

    @property
    def texts(self) -> list[list[str]]:
        return [[cell.text for cell in row] for row in self.rows]


Block = Text | Table


@dataclass(frozen=True, slots=True)
class Pages:
    """Which pages of a PDF or an image were read, from 1."""

    count: int
    read: tuple[int, ...]
    ocr: tuple[int, ...] = ()
    """Those of `read` that went through OCR."""
    unread_scans: tuple[int, ...] = ()
    """Pages that hold a picture and no text, and were not read."""

    @property
    def unread(self) -> tuple[int, ...]:
        return tuple(sorted(set(range(1, self.count + 1)) - set(self.read)))


@dataclass(frozen=True, slots=True)
class Report:
    name: str
    format: str
    """`text` (Markdown too), `html`, `latex`, `csv`, `excel`, `word`, `pdf` or `image`."""
    blocks: tuple[Block, ...]
    lines: tuple[Line, ...]
    """What was read, for showing beside the findings: a plain text file's own lines, untouched."""
    pages: Pages | None = None
    notes: tuple[str, ...] = ()
    """Sentences for the reviewer about what was not read, or was read on an assumption."""

    @property
    def ocr(self) -> bool:
        return bool(self.pages and self.pages.ocr)

    @property
    def tables(self) -> tuple[Table, ...]:
        return tuple(block for block in self.blocks if isinstance(block, Table))
