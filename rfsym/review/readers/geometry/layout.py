"""Pages in reading order: without their running headers and footers, and with tables joined across them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from rfsym.review.readers.aligned import Span, Words
from rfsym.review.readers.cells import holds_figures, is_figure
from rfsym.review.readers.draft import Draft, Entry, row_text
from rfsym.review.readers.geometry.bands import banded_tables
from rfsym.review.readers.geometry.grids import PageTable, continues, grids, ruled_tables
from rfsym.review.readers.geometry.mathematics import build_mathematics
from rfsym.review.readers.geometry.setting import SetLine, set_lines
from rfsym.review.readers.geometry.shapes import Boxes, Page, joined_rules
from rfsym.review.readers.lines import add_aligned
from rfsym.review.report import Line, Place

Item = SetLine | PageTable

_MARGIN = 0.13
# The width of an average character, and the blank between two paragraphs, in ems.
_CHARACTER = 0.5
_PARAGRAPH = 1.0


@dataclass(frozen=True, slots=True)
class _Sheet:
    page: Page
    """Without its boxes, so that a long report's are never all in memory."""
    items: list[Item]


def add_pages(pages: Iterable[Page], draft: Draft) -> None:
    sheets = [_Sheet(Page(page.number, page.top, page.bottom, (), ocr=page.ocr), _items(page)) for page in pages]
    running = _running(sheets)
    flow = _Flow(draft)
    for n, sheet in enumerate(sheets):
        if n and sheet.page.number != sheets[n - 1].page.number + 1:
            flow.end()
        flow.add([item for k, item in enumerate(sheet.items) if (n, k) not in running], sheet.page)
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


def _text(item: Item) -> str:
    return item.text if isinstance(item, SetLine) else " ".join(entry.text for row in item.rows for entry in row)


def _running(sheets: Sequence[_Sheet]) -> set[tuple[int, int]]:
    """The items that recur in the margins, alike but for the page's number. A header's first showing is kept."""
    seen: dict[tuple[str, bool], list[tuple[int, int, float]]] = defaultdict(list)
    for n, sheet in enumerate(sheets):
        page = sheet.page
        margin = _MARGIN * (page.bottom - page.top)
        for k, item in enumerate(sheet.items):
            header = item.bottom < page.top + margin
            text = _text(item)
            if (header or item.top > page.bottom - margin) and not _has_results(text):
                for wording in _wordings(text, page.number):
                    seen[wording, header].append((n, k, item.top))
    running = set()
    for (_, header), places in seen.items():
        level = [(n, k) for n, k, top in places if abs(top - places[-1][2]) < 6]
        if len({n for n, _ in level}) >= max(2, min(len(sheets) / 2, 4)):
            running.update(level[1:] if header else level)
    return running


def _has_results(text: str) -> bool:
    words = text.split()
    return "$" in text or "=" in text or sum(is_figure(word) and "." in word for word in words) > 1


def _wordings(text: str, page: int) -> Iterator[str]:
    """The text, and the text with each of its whole numbers in turn counted from the page's."""
    yield text
    for number in list(re.finditer(r"(?<![\d.])\d{1,4}(?![\d.])", text))[:12]:
        yield f"{text[: number.start()]}\0{int(number[0]) - page}\0{text[number.end() :]}"


@dataclass
class _Flow:
    """Holds back the last table, or the last lines, until it is clear whether the next page goes on with them."""

    draft: Draft
    lines: list[Line] = field(default_factory=list)
    words: list[Words] = field(default_factory=list)
    table: PageTable | None = None
    places: list[Place] = field(default_factory=list)

    def add(self, items: Sequence[Item], page: Page) -> None:
        lines = [item for item in items if isinstance(item, SetLine)]
        sizes = sorted(line.size for line in lines for _ in line.words)
        unit = _CHARACTER * sizes[len(sizes) // 2] if sizes else 1
        margin = min((line.words[0].left for line in lines), default=0)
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
                self.words.append([Span(w.text, w.left / unit, w.right / unit) for w in item.words])
                text = _spaced(self.words[-1])
                indent = " " * min(round((item.words[0].left - margin) / unit), 80)
                self.lines.append(Line(text, self.draft.show(indent + text, page=page.number, ocr=page.ocr)))
            above = item

    def end(self) -> None:
        if self.table:
            self.draft.table(self.table.rows, self.places, inferred=self.table.inferred)
        add_aligned(self.lines, self.words, self.draft)
        self.draft.end_paragraph()
        self.lines, self.words, self.table, self.places = [], [], None, []

    def _add_table(self, table: PageTable, page: Page, *, turned: bool) -> None:
        rows = _continuation(self.table, table) if self.table and turned else None
        if self.table and rows is not None:
            self.table.rows.extend(rows)
        else:
            self.end()
            self.table, rows = replace(table, rows=list(table.rows)), table.rows
        self.places += [self.draft.show(row_text(row), page=page.number, ocr=page.ocr) for row in rows]


def _opens_paragraph(line: SetLine, above: Item | None) -> bool:
    if isinstance(above, SetLine):
        return line.top - above.bottom > _PARAGRAPH * min(line.size, above.size)
    return not line.text[0].islower()


def _spaced(words: Words) -> str:
    """A line's text, in which a wide gap stays wider than a space."""
    text = words[0].text
    for before, word in pairwise(words):
        gap = word.left - before.right
        text += " " * (1 if gap < 1.8 else min(round(gap), 40)) + word.text
    return text


def _with_whole_equations(items: Sequence[Item]) -> list[Item]:
    """With each equation that is broken over lines joined to its start."""
    joined: list[Item] = []
    for item in items:
        above = joined[-1] if joined else None
        if isinstance(item, SetLine) and isinstance(above, SetLine):
            last, first = above.words[-1], item.words[0]
            if last.text.endswith("$") and first.text.startswith("$") and continues(last.text, first.text):
                whole = replace(last, text=f"{last.text[:-1]} {first.text[1:]}")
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
