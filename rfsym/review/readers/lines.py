"""Find the tables among lines of text, however they are marked, and add the rest as paragraphs."""

import re
from collections.abc import Sequence

from rfsym.review.readers.aligned import Words, aligned_tables, spans
from rfsym.review.readers.cells import holds_figures
from rfsym.review.readers.characters import plain
from rfsym.review.readers.draft import Draft, Entry
from rfsym.review.readers.flattened import add_unaligned
from rfsym.review.readers.scripts import with_scripts_restored
from rfsym.review.report import Line

_BULLET = re.compile(r"[^\w\s]|\(?[a-z]{1,3}[.)]|\(?\d{1,2}[.)]")
_LONGEST_ROW = 1000


def add_lines(lines: Sequence[Line], draft: Draft) -> None:
    lines = [Line(plain(line.text), line.place) for line in lines]
    done = start = 0
    while start < len(lines):
        end = _tabbed_end(lines, start)
        rows = [line for line in lines[start:end] if line.text.strip()]
        if _is_tabbed_table(rows):
            _add_untabbed(lines[done:start], draft)
            draft.table([[Entry(text) for text in cells] for cells in _tabbed_cells(rows)], [r.place for r in rows])
            done = end
        start = max(end, start + 1)
    _add_untabbed(lines[done:], draft)
    draft.end_paragraph()


def add_aligned(lines: Sequence[Line], words: Sequence[Words], draft: Draft) -> None:
    """Add lines whose words have known positions."""
    done = 0
    for table in aligned_tables(words):
        add_unaligned(lines[done : table.start], draft)
        own = [lines[n] for n in table.rows]
        draft.table(list(table.rows.values()), [line.place for line in own], lines=own, inferred=True)
        done = table.end
    add_unaligned(lines[done:], draft)


def _tabbed_end(lines: Sequence[Line], start: int) -> int:
    """Where a run of tabbed lines ends. It goes on over a blank line or a subheading if the same columns do."""
    end = start
    while end < len(lines):
        if "\t" in lines[end].text:
            end += 1
            continue
        following = lines[end + 1].text.split("\t") if start < end < len(lines) - 1 else []
        same = len(following) > 2 and len(following) == lines[end - 1].text.count("\t") + 1
        if not (same and holds_figures(following) and len(lines[end].text) < 80):
            break
        end += 1
    return end


def _is_tabbed_table(rows: Sequence[Line]) -> bool:
    """Tabs also indent paragraphs and follow the marks of a list."""
    filled = [[cell.strip() for cell in row.text.split("\t") if cell.strip()] for row in rows]
    return len(rows) > 1 and any(len(c) > 2 or (len(c) == 2 and not _BULLET.fullmatch(c[0])) for c in filled)


def _tabbed_cells(rows: Sequence[Line]) -> list[list[str]]:
    """Typists press Tab until the columns line up, so empty cells count only if the rows differ without them."""
    cells = [row.text.split("\t") for row in rows]
    filled = [[text for text in row if text.strip()] for row in cells]
    return filled if len(set(map(len, filled))) == 1 and len(set(map(len, cells))) > 1 else cells


def _add_untabbed(lines: Sequence[Line], draft: Draft) -> None:
    lines = with_scripts_restored(lines)
    words = [spans(line.text.expandtabs()) if len(line.text) <= _LONGEST_ROW else spans("text:") for line in lines]
    add_aligned(lines, words, draft)
