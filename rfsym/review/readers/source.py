"""What the readers of HTML and LaTeX share: text and cells arrive piece by piece, each from a line of source."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from rfsym.review.readers import limits
from rfsym.review.readers.builder import Entry, ReportBuilder, row_text
from rfsym.review.readers.characters import plain, squeezed
from rfsym.review.readers.lines import add_lines
from rfsym.review.report import Line, Place

_SPLIT_SCRIPT = re.compile(r"([\^_])\{([^{}]{0,40})\}\1\{")
_EMPTY_SCRIPT = re.compile(r"[\^_]\{( ?)\}")


@dataclass
class SourceCell:
    row_span: int = 1
    column_span: int = 1
    placeholder: bool = False
    """Whether it only holds the place under a merged cell."""
    parts: list[str] = field(default_factory=list)
    line: int | None = None

    @property
    def text(self) -> str:
        return _tidy(squeezed("".join(self.parts)))


@dataclass
class SourceWriter:
    source: Sequence[Line]
    builder: ReportBuilder
    shown: bool
    """Whether the source is among the report's lines. If not, the text read from it is shown."""
    cell: SourceCell | None = None
    _rows: list[list[SourceCell]] = field(default_factory=list)
    _depth: int = 0
    _prose: list[Line] = field(default_factory=list)
    _parts: list[str] = field(default_factory=list)
    _line: int | None = None
    _keep_spaces: bool = False

    def add(self, text: str, line: int, *, keep_spaces: bool = False) -> None:
        """Add text that stands on this line of the source, from 0."""
        line = min(line, len(self.source) - 1)
        if self.cell:
            self.cell.parts.append(text)
            if self.cell.line is None and text.strip():
                self.cell.line = line
            return
        if text.strip():
            if self._line not in (None, line) and text[0].isspace():
                self.end_line()
            self._line = line if self._line is None else self._line
        self._parts.append(text)
        self._keep_spaces = keep_spaces

    def end_line(self, *, keep_blank: bool = False) -> None:
        if self.cell:
            self.cell.parts.append(" ")
            return
        text = "".join(self._parts)
        if self._line is not None:
            text = _tidy(text if self._keep_spaces else squeezed(text))
            self._prose.append(Line(text, self._place(text, self._line)))
        elif keep_blank and self._prose:
            self._prose.append(Line("", self._prose[-1].place))
        self._parts, self._line = [], None

    def end_paragraph(self) -> None:
        self.end_line()
        if not self.cell and self._prose:
            add_lines(self._prose, self.builder)
            self._prose = []

    def open_table(self) -> None:
        """A table inside a cell shows that the outer one only lays out the page, so that one ends here."""
        self._depth += 1
        if self._depth > limits.NESTING:
            raise limits.too_deep()
        self._add_table()

    def open_row(self) -> None:
        self.cell = None
        self._rows.append([])

    def open_cell(self, cell: SourceCell) -> None:
        self.cell = None
        self.end_paragraph()
        if not self._rows:
            self._rows.append([])
        if len(self._rows[-1]) >= limits.COLUMNS:
            raise limits.beyond("columns in a table", limits.COLUMNS)
        self._rows[-1].append(cell)
        self.cell = cell

    def close_cell(self) -> None:
        self.cell = None

    def close_table(self) -> None:
        self._depth = max(self._depth - 1, 0)
        self._add_table()

    def finish(self) -> None:
        self._add_table()

    def _add_table(self) -> None:
        self.cell = None
        self.end_paragraph()
        rows, self._rows = self._rows, []
        while rows and not any(cell.text for cell in rows[-1]):
            rows.pop()
        line = next((cell.line for row in rows for cell in row if cell.line is not None), 0)
        entries, places = [], []
        for row in rows:
            line = next((cell.line for cell in row if cell.line is not None), line)
            place = self._place(row_text([Entry(cell.text) for cell in row]), line)
            places.append(place)
            own = [cell for cell in row if cell.text or not cell.placeholder]
            entries.append([Entry(c.text, None, c.row_span, c.column_span, self._within(place, c.line)) for c in own])
        self.builder.table(entries, places)

    def _place(self, text: str, line: int) -> Place:
        place = self.source[line].place
        return place if self.shown else self.builder.show(plain(text), line=place.line)

    def _within(self, row: Place, line: int | None) -> Place:
        if line is None:
            return row
        return self.source[line].place if self.shown else Place(row.index, self.source[line].place.line)


def _tidy(text: str) -> str:
    """Editors split an exponent such as -2 over several tags, and leave empty ones behind."""
    if "{" not in text:
        return text
    for _ in range(4):
        text = _SPLIT_SCRIPT.sub(r"\1{\2", text)
    return _EMPTY_SCRIPT.sub(r"\1", text)
