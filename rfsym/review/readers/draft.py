"""A report while it is being read: every reader adds its lines and tables here."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from rfsym.review.readers import limits
from rfsym.review.readers.characters import plain, squeezed
from rfsym.review.report import Block, Cell, Line, Pages, Place, Report, Table, Text


@dataclass(frozen=True, slots=True)
class Entry:
    """A cell as a format gives it. Without a column it takes the next free one, as in HTML."""

    text: str
    column: int | None = None
    row_span: int = 1
    column_span: int = 1
    place: Place | None = None


Rows = Sequence[Sequence[Entry]]


@dataclass
class Draft:
    lines: list[Line] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    _paragraph: list[Line] = field(default_factory=list)
    _cells: int = 0

    def show(
        self,
        text: str,
        *,
        line: int | None = None,
        page: int | None = None,
        sheet: str | None = None,
        ocr: bool = False,
    ) -> Place:
        """Add a line to those that a review shows."""
        if len(self.lines) >= limits.LINES:
            raise limits.beyond("lines", limits.LINES)
        place = Place(len(self.lines), line, page, sheet, ocr)
        self.lines.append(Line(text, place))
        return place

    def write(self, text: str, place: Place) -> None:
        """Add a line to the open paragraph, or end it with a blank one."""
        if text := plain(text).rstrip():
            self._paragraph.append(Line(text, place))
        else:
            self.end_paragraph()

    def end_paragraph(self) -> None:
        if self._paragraph:
            self.blocks.append(Text(tuple(self._paragraph)))
            self._paragraph.clear()

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def table(self, rows: Rows, places: Sequence[Place], *, lines: Sequence[Line] = (), inferred: bool = False) -> None:
        """Add a table, given each row's place. Its running text is its cells between tabs, unless `lines` are given."""
        self.end_paragraph()
        grid = self._grid(rows, places)
        if any(cell.text for row in grid for cell in row):
            text = lines or [Line(row_text(row), place) for row, place in zip(rows, places, strict=True)]
            self.blocks.append(Table(grid, tuple(text), inferred))

    def report(self, name: str, format: str, pages: Pages | None = None) -> Report:
        self.end_paragraph()
        return Report(name, format, tuple(self.blocks), tuple(self.lines), pages, tuple(self.notes))

    def _grid(self, rows: Rows, places: Sequence[Place]) -> tuple[tuple[Cell, ...], ...]:
        taken: list[dict[int, Cell]] = [{} for _ in rows]
        width = 0
        for r, row in enumerate(rows):
            c = 0
            for entry in row:
                c = max(c, entry.column or 0)
                while c in taken[r]:
                    c += 1
                if c + entry.column_span > limits.COLUMNS:
                    raise limits.beyond("columns in a table", limits.COLUMNS)
                across = next((n for n in range(1, entry.column_span) if c + n in taken[r]), max(entry.column_span, 1))
                down = max(1, min(entry.row_span, len(rows) - r))
                width = max(width, c + across)
                if self._cells + width * len(rows) > limits.CELLS:
                    raise limits.beyond("table cells", limits.CELLS)
                cell = Cell(squeezed(plain(entry.text)), entry.place or places[r], r, c, down, across)
                for covered in taken[r : r + down]:
                    covered.update(dict.fromkeys(range(c, c + across), cell))
                c += across
        self._cells += width * len(rows)
        return tuple(
            tuple(row.get(c) or Cell("", places[r], r, c) for c in range(width)) for r, row in enumerate(taken)
        )


def row_text(row: Sequence[Entry]) -> str:
    """A row's cells between tabs, each in its own column where that is known."""
    texts: list[str] = []
    for entry in row:
        texts += [""] * (min(entry.column or 0, limits.COLUMNS) - len(texts))
        texts.append(squeezed(plain(entry.text)))
    return "\t".join(texts).rstrip()
