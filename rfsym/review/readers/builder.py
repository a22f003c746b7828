"""A report while it is being read: every reader adds its lines and tables here."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from rfsym.review.readers import limits
from rfsym.review.readers.cells import numbering
from rfsym.review.readers.characters import plain, squeezed
from rfsym.review.readers.spans import PrintedWord
from rfsym.review.report import Area, Block, Cell, Line, Pages, Place, Report, Spot, Table, Text, WordParagraph

PICTURES = "Look at the report's pictures, which may hold formulas or tables and were not read."
_MARKUP = 2000
"""How many characters may stand between two cells in a line of source. It keeps the search for them linear."""


@dataclass(frozen=True, slots=True)
class Entry:
    """A cell as a format gives it. Without a column it takes the next free one, as in HTML."""

    text: str
    column: int | None = None
    row_span: int = 1
    column_span: int = 1
    place: Place | None = None
    printed: tuple[PrintedWord, ...] = ()


Rows = Sequence[Sequence[Entry]]


@dataclass
class ReportBuilder:
    lines: list[Line] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    side: int = 0
    """That of the paragraphs which are being written."""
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
        sources: Iterable[tuple[str, Area | WordParagraph]] = (),
    ) -> Place:
        """Add a line to those that a review shows. `sources` are its words in order, with where each stands."""
        if len(self.lines) >= limits.LINES:
            raise limits.beyond("lines", limits.LINES)
        place = Place(len(self.lines), line, page, sheet, ocr)
        spots, end = [], 0
        for words, source in sources:
            if words and (start := text.find(words, end, end + len(words) + _MARKUP)) >= 0:
                spots.append(Spot(start, end := start + len(words), source))
        self.lines.append(Line(text, place, tuple(spots)))
        return place

    def write(self, text: str, place: Place) -> None:
        """Add a line to the open paragraph, or end it with a blank one."""
        if text := plain(text).rstrip():
            self._paragraph.append(Line(text, place))
        else:
            self.end_paragraph()

    def end_paragraph(self) -> None:
        if self._paragraph:
            self.blocks.append(Text(tuple(self._paragraph), self.side))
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
        searched: dict[int, int] = {}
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
                text = squeezed(plain(entry.text))
                cell = Cell(text, self._placed(text, entry.place or places[r], searched), r, c, down, across)
                for covered in taken[r : r + down]:
                    covered.update(dict.fromkeys(range(c, c + across), cell))
                c += across
        self._cells += width * len(rows)
        grid = [[row.get(c) or Cell("", places[r], r, c) for c in range(width)] for r, row in enumerate(taken)]
        _mark_numbering(grid)
        return tuple(map(tuple, grid))

    def _placed(self, text: str, place: Place, searched: dict[int, int]) -> Place:
        """With the offset of a cell in its line. `searched` says how far each line is taken by earlier cells."""
        if place.column is not None or not text:
            return place
        line, start = self.lines[place.index].text, searched.get(place.index, 0)
        for words in (text, text.partition(" ")[0]):
            if (column := line.find(words, start, start + len(words) + _MARKUP)) >= 0:
                searched[place.index] = column + len(words)
                return Place(place.index, place.line, place.page, place.sheet, place.ocr, column)
        return place


def _mark_numbering(grid: list[list[Cell]]) -> None:
    for r, (row, below) in enumerate(pairwise(grid)):
        own = [cell.text if (cell.row, cell.column) == (r, c) else "" for c, cell in enumerate(row)]
        for c in numbering(own, [cell.text for cell in below]):
            cell = replace(row[c], numbering=True)
            for covered in grid[r : r + cell.row_span]:
                covered[c : c + cell.column_span] = [cell] * cell.column_span


def row_text(row: Sequence[Entry]) -> str:
    """A row's cells between tabs, each in its own column where that is known."""
    texts: list[str] = []
    for entry in row:
        texts += [""] * (min(entry.column or 0, limits.COLUMNS) - len(texts))
        texts.append(squeezed(plain(entry.text)))
    return "\t".join(texts).rstrip()
