"""Plain text and Markdown, often the output of another program's extraction from a PDF."""

import re
from collections.abc import Sequence

from rfsym.review.readers.draft import Draft, Entry
from rfsym.review.readers.markdown import is_rule, pipe_cells, resolved
from rfsym.review.report import Line

_BULLET = re.compile(r"\s*(?:[^\w\s]|\(?\w{1,2}[.)]|\d+(?:\.\d+)+\.)?\s*")


def read_text(text: str, draft: Draft) -> None:
    for number, line in enumerate(text.removesuffix("\n").split("\n"), 1):
        draft.show(line, line=number)
    lines = list(draft.lines)
    start = 0
    while start < len(lines):
        end = _pipe_table(lines, start, draft) or _tab_table(lines, start, draft)
        if not end:
            draft.write(resolved(lines[start].text), lines[start].place)
        start = end or start + 1


def _pipe_table(lines: Sequence[Line], start: int, draft: Draft) -> int | None:
    end = start
    while end < len(lines) and "|" in lines[end].text:
        end += 1
    rows = [line for line in lines[start:end] if not is_rule(line.text)]
    if len(rows) < 2:
        return None
    framed = all(line.text.lstrip().startswith("|") for line in rows)
    cells = [[Entry(resolved(cell)) for cell in pipe_cells(line.text, framed=framed)] for line in rows]
    draft.table(cells, [line.place for line in rows])
    return end


def _tab_table(lines: Sequence[Line], start: int, draft: Draft) -> int | None:
    end = start
    while end < len(lines) and "\t" in lines[end].text:
        end += 1
    rows = lines[start:end]
    if len(rows) < 2:
        return None
    draft.table([[Entry(resolved(cell)) for cell in line.text.split("\t")] for line in rows], [r.place for r in rows])
    return end
