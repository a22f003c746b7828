"""Pages in reading order: without their running headers and footers, and with tables joined across them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from rfsym.review.readers.builder import Entry, ReportBuilder, row_text
from rfsym.review.readers.cells import holds_figures, is_figure
from rfsym.review.readers.geometry.bands import banded_tables
from rfsym.review.readers.geometry.grids import PageTable, grids, ruled_tables
from rfsym.review.readers.geometry.mathematics import build_mathematics
from rfsym.review.readers.geometry.setting import SetLine, set_lines
from rfsym.review.readers.geometry.shapes import Boxes, Page, joined_rules
from rfsym.review.readers.lines import add_aligned
from rfsym.review.readers.running import Marginal, running
from rfsym.review.readers.sides import passages
from rfsym.review.readers.spans import GUTTER, PrintedWord, Span, Words
from rfsym.review.readers.wrapping import equation_runs_on
from rfsym.review.report import Area, Line, Place

Item = SetLine | PageTable

MARGIN = 0.13
"""The share of a page's height that its header or its footer may take."""
# The width of an average character, and the blank between two paragraphs, in ems.
_CHARACTER = 0.5
_PARAGRAPH = 1.0
_TALLEST_CELL = 200
"""In rows."""


@dataclass(frozen=True, slots=True)
class _Sheet:
    page: Page
    """Without its boxes, so that a long report's are never all in memory."""
    items: list[Item]


def add_pages(pages: Iterable[Page], builder: ReportBuilder) -> None:
    sheets = [_Sheet(replace(page, boxes=(), level=(), upright=(), slants=()), _items(page)) for page in pages]
    marginals = {marginal: id(item) for sheet in sheets for marginal, item in _marginals(sheet)}
    dropped = {marginals[marginal] for marginal in running(list(marginals), len(sheets))}
    flow = _Flow(builder)
    for n, sheet in enumerate(sheets):
        if n and sheet.page.number != sheets[n - 1].page.number + 1:
            flow.end()
        for column in _in_columns([item for item in sheet.items if id(item) not in dropped]):
            flow.add(column, sheet.page)
    flow.end()


def _items(page: Page) -> list[Item]:
    boxes = Boxes(page.boxes)
    found = grids(joined_rules(page.level, 1.5, 2.5), joined_rules(page.upright, 1.5, 2.5))
    borders = defaultdict(list)
    for rule in (rule for grid in found for rule in grid.level):
        borders[round(rule.at)].append(rule)
    loose = [
        rule
        for rule in joined_rules(page.level, 0.3, 0.3)
        if not any(
            own.start <= rule.start and rule.end <= own.end
            for at in range(round(rule.at) - 2, round(rule.at) + 3)
            for own in borders.get(at, ())
        )
    ]
    spare = build_mathematics(boxes, loose, page.slants)
    tables: list[PageTable] = []
    for grid in found:
        tables += ruled_tables(grid, boxes, tables, (page.bottom - page.top) / 3)
    banded, lines = banded_tables(joined_rules(spare, 1.0, 1.0), set_lines(boxes))
    items: list[Item] = [*lines, *tables, *banded]
    return sorted(items, key=lambda item: item.base if isinstance(item, SetLine) else item.top)


def _marginals(sheet: _Sheet) -> Iterator[tuple[Marginal, Item]]:
    page = sheet.page
    margin = MARGIN * (page.bottom - page.top)
    for item in sheet.items:
        at_top = item.bottom < page.top + margin
        if at_top or item.top > page.bottom - margin:
            text = item.text if isinstance(item, SetLine) else " ".join(cell.text for row in item.rows for cell in row)
            yield Marginal(text, page.number, at_top, item.top), item


def _character_width(items: Sequence[Item]) -> float:
    sizes = sorted(item.size for item in items if isinstance(item, SetLine) for _ in item.words)
    return _CHARACTER * sizes[len(sizes) // 2] if sizes else 1


def _in_columns(items: Sequence[Item]) -> Iterator[list[Item]]:
    """A page's items, with each column of its text apart. A table goes with the column in which it stands."""
    unit = _character_width(items)
    lines = [_words(item, unit) for item in items]
    for passage in passages(lines, prose_only=True):
        column: list[Item] = []
        for n, words in passage.lines.items():
            if words and isinstance(item := items[n], SetLine):
                first = lines[n].index(words[0])
                column.append(replace(item, words=item.words[first : first + len(words)]))
            elif words:
                column.append(items[n])
        yield column


def _words(item: Item, unit: float) -> Words:
    if isinstance(item, SetLine):
        return _measured(item, unit)[1]
    return [Span("-", item.edges[0] / unit, item.edges[-1] / unit)]


def _measured(line: SetLine, unit: float) -> tuple[str, list[Span]]:
    """A line's text, in which a wide gap stays wider than a space, and its words in character widths."""
    text, words = "", list[Span]()
    for word in line.words:
        left = word.left / unit
        gap = left - words[-1].right if words else 0
        if GUTTER <= gap < GUTTER * _CHARACTER * line.size / unit:
            # A space in large type is no gap between columns.
            left, gap = words[-1].right + 1, 1
        text += " " * (bool(words) if gap < 1.8 else min(round(gap), 40))
        words.append(Span(word.text, left, word.right / unit, len(text)))
        text += word.text
    return text, words


@dataclass
class _Flow:
    """Holds back the last table, or the last lines, until it is clear whether the next page goes on with them."""

    builder: ReportBuilder
    lines: list[Line] = field(default_factory=list)
    words: list[Words] = field(default_factory=list)
    table: PageTable | None = None
    places: list[Place] = field(default_factory=list)

    def add(self, items: Sequence[Item], page: Page) -> None:
        unit = _character_width(items)
        margin = min((item.words[0].left for item in items if isinstance(item, SetLine)), default=0)
        above = None
        for item in _with_whole_equations(items):
            if isinstance(item, PageTable):
                self._add_table(item, page, turned=above is None)
            else:
                if self.table:
                    self.end()
                if self.lines and _opens_paragraph(item, above):
                    self.lines.append(Line("", self.lines[-1].place))
                    self.words.append([])
                text, words = _measured(item, unit)
                indent = min(round((item.words[0].left - margin) / unit), 80)
                place = self._show(" " * indent + text, (box for word in item.words for box in word.printed), page)
                self.words.append(words)
                self.lines.append(Line(text, replace(place, column=indent)))
            above = item

    def end(self) -> None:
        if self.table:
            self.builder.table(self.table.rows, self.places, inferred=self.table.inferred)
        add_aligned(self.lines, self.words, self.builder)
        self.builder.end_paragraph()
        self.lines, self.words, self.table, self.places = [], [], None, []

    def _add_table(self, table: PageTable, page: Page, *, turned: bool) -> None:
        rows = _continuation(self.table, table) if self.table and turned else None
        if self.table and rows is not None:
            _run_on(self.table.rows, rows)
        else:
            self.end()
            self.table, rows = replace(table, rows=list(table.rows)), table.rows
        self.places += [self._show(row_text(row), (box for cell in row for box in cell.printed), page) for row in rows]

    def _show(self, text: str, printed: Iterable[PrintedWord], page: Page) -> Place:
        # An equation that was joined to its next line has lost a dollar sign.
        sources = ((word.text.strip("$"), _area(word, page)) for word in printed)
        return self.builder.show(text, page=page.number, ocr=page.ocr, sources=sources)


def _area(word: PrintedWord, page: Page) -> Area:
    (left, top), (right, bottom) = page.shown_at(word.left, word.top), page.shown_at(word.right, word.bottom)
    return Area(min(left, right), min(top, bottom), max(left, right), max(top, bottom))


def _run_on(rows: list[list[Entry]], following: Sequence[list[Entry]]) -> None:
    """Add the next page's rows. A merged cell that the page break has cut is empty after it."""
    first = list(following[0]) if following else []
    empty = {(cell.column, cell.column_span): cell for cell in first if not cell.text}
    for r in range(max(len(rows) - _TALLEST_CELL, 0), len(rows)) if len(empty) < len(first) else ():
        for n, cell in enumerate(rows[r]):
            rest = empty.get((cell.column, cell.column_span))
            if rest and cell.text and r and r + cell.row_span == len(rows) and max(cell.row_span, rest.row_span) > 1:
                rows[r][n] = replace(cell, row_span=cell.row_span + rest.row_span)
                first.remove(rest)
    rows += [first, *following[1:]] if following else []


def _opens_paragraph(line: SetLine, above: Item | None) -> bool:
    if isinstance(above, SetLine):
        return line.top - above.bottom > _PARAGRAPH * min(line.size, above.size)
    return not line.text[0].islower()


def _with_whole_equations(items: Sequence[Item]) -> list[Item]:
    """With each equation that is broken over lines joined to its start."""
    joined: list[Item] = []
    for item in items:
        above = joined[-1] if joined else None
        if isinstance(item, SetLine) and isinstance(above, SetLine):
            last, first = above.words[-1], item.words[0]
            if last.text.endswith("$") and first.text.startswith("$") and equation_runs_on(last.text, first.text):
                whole = replace(last, text=f"{last.text[:-1]} {first.text[1:]}", printed=last.printed + first.printed)
                joined[-1] = replace(above, words=(*above.words[:-1], whole), bottom=item.bottom)
                if len(item.words) == 1:
                    continue
                item = replace(item, words=item.words[1:])
        joined.append(item)
    return joined


def _continuation(table: PageTable, following: PageTable) -> list[list[Entry]] | None:
    """The rows that the top of the next page adds to a table, or None if another table starts there."""
    if len(table.edges) != len(following.edges):
        return None
    repeated = 0
    for old, new in zip(table.rows, following.rows, strict=False):
        texts = [entry.text for entry in new]
        if [entry.text for entry in old] != texts or (repeated and holds_figures(texts)):
            break
        repeated += 1
    rows = following.rows[repeated:]
    shift = following.edges[0] - table.edges[0]
    aligned = all(abs(new - old - shift) < 12 for old, new in zip(table.edges, following.edges, strict=True))
    if any(r + entry.row_span > repeated for r, row in enumerate(following.rows[:repeated]) for entry in row):
        return None
    figures = not rows or any(is_figure(entry.text) for entry in rows[0])
    return rows if (repeated or aligned) and (figures or (repeated and aligned)) else None
