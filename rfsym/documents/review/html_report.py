"""The report's half of the HTML review: its pages as pictures, or its text with the columns kept, and the marks."""

import base64
import io
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from html import escape
from itertools import groupby, pairwise
from typing import Any

from rfsym.documents.review.areas import PageText, areas
from rfsym.documents.review.marks import Extent, occurrences
from rfsym.documents.writers.tree import printable
from rfsym.review.findings import SECTIONS, Review, Section
from rfsym.review.readable import readable
from rfsym.review.readers import ocr
from rfsym.review.readers.pdf import listed_pages, opened
from rfsym.review.report import Cell, Line, Table

_PIXELS = 1600
"""Along a page's longer side: enough for footnotes, at about 80 kB a page."""
_AROUND = 2
"""The lines that are shown on each side of a mark, in a report that is too long to be shown whole."""
_LONGEST_LINE = 4000
# Private characters carry the marks through the rewriting of scripts and equations.
_FIRST_OPENER, _CLOSER = 0xF0000, "\U0010fffd"
_PRIVATE = re.compile("[\U000f0000-\U0010fffd]")
_MARKED = re.compile(f"([\U000f0000-\U000ffffd])([^\U000f0000-\U0010fffd]*){_CLOSER}")
_COLUMN = re.compile(r"\S(?:\S| (?=\S))*(\s*)")
_RANKS = {section: rank for rank, section in enumerate(SECTIONS)}


@dataclass
class Target:
    """Characters that the list of findings points at: a figure that was checked, an input, or a noted line."""

    name: str
    findings: list[tuple[Section, str]] = field(default_factory=list)
    """The section and the element of each check on it."""


Targets = Mapping[Extent, Target]


def escaped(text: str) -> str:
    return escape(printable(text))


def _tag(targets: Sequence[Target], style: str = "") -> str:
    """Of the checks on the same characters, the one that matters most gives the colour, and opens on a click."""
    findings = [finding for target in targets for finding in target.findings]
    attributes = f' data-at="{" ".join(target.name for target in targets)}"' + (f' style="{style}"' if style else "")
    if not findings:
        return f"<a{attributes}>"
    section, finding = min(findings, key=lambda finding: _RANKS[finding[0]])
    return f'<a class="{section}" href="#{finding}" aria-label="{SECTIONS[section]}"{attributes}>'


def pages(review: Review, content: bytes, targets: Targets, most: int) -> Iterator[str]:
    """The pages that were read. Of more than `most`, those with the findings that matter most."""
    by_page: defaultdict[int, list[Extent]] = defaultdict(list)
    for extent in targets:
        by_page[review.lines[extent.line].place.page or 1].append(extent)
    read = review.pages.read if review.pages else ()
    shown = set(list(dict.fromkeys([*by_page, *read]))[:most])
    if left_out := set(read) - shown:
        yield f'<p class="aside">Left out for length: {listed_pages(left_out)}. <code>--marked</code> marks all.</p>'
    for number, picture, text in _pictures(
        content, shown, is_pdf=bool(review.original and review.original.format == "pdf")
    ):
        data = io.BytesIO()
        picture.save(data, "WEBP", quality=60, method=2)
        yield (
            f'<figure><figcaption>Page {number}</figcaption><div class="page"><img alt="Page {number}" '
            f'width="{picture.width}" height="{picture.height}" '
            f'src="data:image/webp;base64,{base64.b64encode(data.getvalue()).decode()}">'
        )
        # The shorter mark lies on top, so that a figure within a formula can be clicked.
        for extent in sorted(by_page[number], key=lambda extent: extent.start - extent.end):
            for left, top, right, bottom in areas(review.lines[extent.line], extent, text):
                box = f"left:{left:.2%};top:{top:.2%};width:{right - left:.2%};height:{bottom - top:.2%}"
                yield f"{_tag([targets[extent]], box)}</a>"
        yield "</div></figure>"


def _pictures(content: bytes, numbers: Collection[int], *, is_pdf: bool) -> Iterator[tuple[int, Any, PageText | None]]:
    if not is_pdf:
        yield from ((number, scan, None) for number, scan in enumerate(ocr.pictures(content), 1) if number in numbers)
        return
    with opened(content) as document:
        document.init_forms()
        for number in sorted(numbers):
            with closing(document[number - 1]) as page:
                yield number, page.render(scale=_PIXELS / max(*page.get_size(), 1)).to_pil(), PageText(page)


def text(review: Review, targets: Targets, *, whole: bool) -> Iterator[str]:
    """Unless it is to be `whole`, only the lines round the marks."""
    by_line: defaultdict[int, dict[Extent, Target]] = defaultdict(dict)
    for extent, target in targets.items():
        by_line[extent.line][extent] = target
    near = {index + step for index in by_line for step in range(-_AROUND, _AROUND + 1)}
    # A table that was found by alignment shows its columns best in its own lines.
    tables = [table for table in (review.original.tables if review.original else ()) if not table.inferred]
    owners = {index: n for n, table in enumerate(tables) for index in _indices(table)}
    if not whole:
        yield '<p class="aside">For length, only the lines round what does not agree are shown.</p>'
    for owner, group in groupby(review.lines, lambda line: owners.get(line.place.index)):
        lines = [line for line in group if whole or line.place.index in near]
        if lines and owner is not None:
            yield from _table(tables[owner], review.lines, by_line, None if whole else near)
        elif any(line.text.strip() for line in lines):
            fixed = not review.original or review.original.format in ("text", "pdf", "image")
            yield f'<div class="lines{" fixed" if fixed else ""}">'
            for line in lines:
                spans = [(extent.start, extent.end, target) for extent, target in by_line[line.place.index].items()]
                unwrapped = ' class="columns"' if re.search(r"\S\s{3}", line.text.rstrip()) else ""
                yield f'<p data-place="{_number(line)}"{unwrapped}>{_marked(line.text, spans)}</p>'
            yield "</div>"


def _indices(table: Table) -> range:
    indices = [cell.place.index for cell in table.cells]
    return range(min(indices), max(indices) + 1)


def _number(line: Line) -> int:
    return line.place.page or line.place.line or line.place.index + 1


def _table(
    table: Table, lines: Sequence[Line], by_line: Mapping[int, Targets], near: Collection[int] | None
) -> Iterator[str]:
    spans = _in_cells(table, lines, by_line)
    sheet = f"<caption>{escaped(table.place.sheet)}</caption>" if table.place.sheet else ""
    yield f'<div class="grid"><table>{sheet}'
    for number, row in enumerate(table.rows):
        line = lines[max(cell.place.index for cell in row)]
        if near is None:
            cells = [cell for column, cell in enumerate(row) if (cell.row, cell.column) == (number, column)]
            openings = list(map(_opening, cells))
        elif not number or any(cell.place.index in near for cell in row):
            cells, openings = list(row), ["<td>"] * len(row)
        else:
            continue
        shown = (_marked(cell.text, spans[cell.row, cell.column]) for cell in cells)
        yield f"<tr><th>{_number(line)}</th>{''.join(map('{}{}</td>'.format, openings, shown))}</tr>"
    yield "</table></div>"


def _opening(cell: Cell) -> str:
    merged = cell.row_span > 1 or cell.column_span > 1
    return f'<td rowspan="{cell.row_span}" colspan="{cell.column_span}">' if merged else "<td>"


_Span = tuple[int, int, Target]


def _in_cells(
    table: Table, lines: Sequence[Line], by_line: Mapping[int, Targets]
) -> defaultdict[tuple[int, int], list[_Span]]:
    """The marks of a table's lines, by the row and column of their cells and with their offsets there."""
    cells_by_line: defaultdict[int, list[Cell]] = defaultdict(list)
    for cell in table.cells:
        if cell.text:
            cells_by_line[cell.place.index].append(cell)
    spans: defaultdict[tuple[int, int], list[_Span]] = defaultdict(list)
    for index, cells in cells_by_line.items():
        for extent, target in by_line.get(index, {}).items():
            printed = lines[index].text[extent.start : extent.end]
            holding = [cell for cell in cells if occurrences(printed, cell.text)]
            before = [cell for cell in holding if (cell.place.column or 0) <= extent.start]
            for cell in before[-1:] or holding[:1]:
                offset = extent.start - (cell.place.column or 0)
                hit = min(occurrences(printed, cell.text), key=lambda hit: abs(hit.start() - offset))
                spans[cell.row, cell.column].append((*hit.span(), target))
            for cell in () if holding else cells:
                if cell.place.column is None or extent.start < cell.place.column + len(cell.text) <= extent.end + 1:
                    spans[cell.row, cell.column].append((0, len(cell.text), target))
    return spans


def _marked(text: str, spans: Iterable[_Span]) -> str:
    spans = list(spans)
    reach = max([_LONGEST_LINE, *(end for _, end, _ in spans)])
    text = _PRIVATE.sub("\ufffd", text[:reach].replace("\f", " ")) + (" …" if len(text) > reach else "")
    tags: list[str] = []
    parts = []
    for start, end in pairwise(sorted({0, len(text), *(at for span in spans for at in span[:2])})):
        if over := [target for first, last, target in spans if first <= start < last]:
            parts += [chr(_FIRST_OPENER + len(tags)), text[start:end], _CLOSER]
            tags.append(_tag(over))
        else:
            parts.append(text[start:end])
    # A line that would lose a mark, or its nesting, is shown as it was read.
    for shown in (_readable_in_columns("".join(parts)), "".join(parts)):
        safe = "\t".join(map(escaped, shown.split("\t")))
        marked, count = _MARKED.subn(lambda mark: f"{tags[ord(mark[1]) - _FIRST_OPENER]}{mark[2]}</a>", safe)
        if count == len(tags):
            break
    return marked


def _readable_in_columns(text: str) -> str:
    """What a script loses in length, the gap after its column gains."""
    if "$" in text or "\\" in text:
        return readable(text)
    return _COLUMN.sub(lambda column: readable(column[0]).ljust(len(column[0]) if column[1] else 0), text)
