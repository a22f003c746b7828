"""The lines of an aligned table put together into rows: wrapped cells joined, and merged cells given their reach."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from rfsym.review.readers.builder import Entry
from rfsym.review.readers.cells import is_figure, numbering
from rfsym.review.readers.spans import Span, Words
from rfsym.review.readers.wrapping import is_broken_number, rejoined, runs_on
from rfsym.review.report import Place

_TIGHT = 4.0
"""In character widths. A column with more room than this beside it has had no need to break a word."""
_SUMMARIES = ("total", "sum", "limit")


@dataclass(eq=False)
class Part:
    """A cell, or one line of it, from the column `first` to `last` and from the line `top` to `bottom`."""

    span: Span
    first: int
    last: int
    top: int
    place: Place

    def __post_init__(self) -> None:
        self.text, self.bottom = self.span.text, self.top

    def add(self, below: "Part", columns: Words) -> None:
        self.text = rejoined(self.text, below.text, full=self.is_full(columns))
        self.span, self.bottom = below.span, below.bottom

    def is_full(self, columns: Words) -> bool:
        """Whether its last line is one word that leaves no room in its column."""
        column = columns[self.first]
        beside = columns[self.first + 1 if self.first + 1 < len(columns) else self.first - 1]
        widest = self.span.right - self.span.left > column.right - column.left - 1.2
        return " " not in self.span.text and widest and min(column.gap(beside), self.span.gap(beside)) <= _TIGHT

    def entry(self, rows: int) -> Entry:
        return Entry(self.text, self.first, rows, self.last - self.first + 1, self.place)


Lines = Mapping[int, Sequence[Part]]


def heading_rows(lines: Lines, columns: Words) -> list[list[Entry]]:
    """One row for each level of the headings. The lines of one heading stand over the same columns."""
    lowest: dict[int, Part] = {}
    levels: dict[Part, int] = {}
    numbers: set[Part] = set()
    for parts in lines.values():
        numbers.update(parts[n] for n in numbering([part.text for part in parts]))
        for part in parts:
            covered = range(part.first, part.last + 1)
            above = [lowest[column] for column in covered if column in lowest]
            alike = bool(above) and (above[0].first, above[0].last) == (part.first, part.last)
            if alike and len(set(above)) == 1 and not numbers & {part, above[0]}:
                above[0].add(part, columns)
            else:
                levels[part] = max((levels[upper] + 1 for upper in above), default=0)
                lowest.update(dict.fromkeys(covered, part))
    rows: list[list[Entry]] = [[] for _ in range(max(levels.values(), default=-1) + 1)]
    for part, level in sorted(levels.items(), key=lambda item: item[0].first):
        at_foot = all(lowest[column] is part for column in range(part.first, part.last + 1))
        rows[level].append(part.entry(len(rows) - level if at_foot else 1))
    return rows


def body_rows(lines: Lines, with_figures: Collection[int], columns: Words) -> list[list[Entry]]:
    """The lines `with_figures` are rows, unless they only end the cells above. Other lines may be subheadings."""
    rows, parts = _unwrapped(lines, with_figures, columns)
    by_column = defaultdict(list)
    for part in parts:
        by_column[part.first].append(part)
    reach: dict[Part, tuple[int, int]] = {}
    ordered = sorted(rows)
    for stack in by_column.values():
        reach |= _centred(stack, ordered)
        filled = {part.top for part in stack}
        for part in stack:
            free = [n for n in (part.top - 1, part.top + 1) if n in rows and n not in filled]
            # A line between two rows that both leave its column empty is a subheading.
            beside = len(free) == 1 and part.top not in rows and not {part.top - 1, part.top + 1} <= rows
            line = free[0] if beside or (free and part.bottom == part.top + 2) else part.top
            filled.add(line)
            reach.setdefault(part, (line, line))
    numbers = {line: n for n, line in enumerate(sorted(rows | {top for top, _ in reach.values()}))}
    entries: list[list[Entry]] = [[] for _ in numbers]
    for part, (top, bottom) in sorted(reach.items(), key=lambda item: item[0].first):
        entries[numbers[top]].append(part.entry(numbers[bottom] - numbers[top] + 1))
    return entries


def _unwrapped(lines: Lines, with_figures: Collection[int], columns: Words) -> tuple[set[int], list[Part]]:
    rows: set[int] = set()
    whole: list[Part] = []
    lowest: dict[int, Part] = {}
    for n, parts in lines.items():
        pairs = [(lowest.get(part.first), part) for part in parts]
        tail = n in with_figures and _is_tail(pairs, n, columns)
        if n in with_figures and not tail:
            rows.add(n)
        for above, part in pairs:
            if above and n not in rows and (tail or _is_rest(above, part, rows, columns, _lacks(lines, n + 1, part))):
                above.add(part, columns)
            elif above and above.top == n - 1 and n - 1 not in rows and runs_on(above.text, part.text):
                # The cell stands at the foot of its row.
                above.add(part, columns)
                above.top = n
            else:
                whole.append(part)
                lowest[part.first] = part
    return rows, whole


def _lacks(lines: Lines, line: int, part: Part) -> bool:
    """Whether a line has figures, and nothing in the column of this part."""
    parts = lines.get(line, ())
    return any(is_figure(own.text) for own in parts) and all(own.first != part.first for own in parts)


def _is_rest(above: Part, part: Part, rows: Collection[int], columns: Words, heads_next: bool) -> bool:
    """Whether a part that stands between the rows belongs to the cell above it."""
    if above.bottom == part.top - 1:
        alone = not any(line in rows for line in range(above.top, part.top))
        return alone or _ends(above, part, columns)
    # A cell of two lines that is centred on its row has one line on each side of it.
    return above.top == part.top - 2 and above.top + 1 in rows and above.top not in rows and not heads_next


def _ends(above: Part, part: Part, columns: Words) -> bool:
    if is_figure(part.text) and not is_figure(above.text):
        return part.first == 0 or runs_on(above.text, part.text)
    if is_figure(above.text) and part.text[0].isalpha() and " " in part.text:
        return False
    return runs_on(above.text, part.text) or (is_broken_number(above.text, part.text) and above.is_full(columns))


def _is_tail(pairs: Sequence[tuple[Part | None, Part]], line: int, columns: Words) -> bool:
    """Whether a line that holds figures has nothing but the ends of the cells above it."""
    stacked = [(above, part) for above, part in pairs if above and above.bottom == line - 1]
    if len(stacked) < len(pairs) or pairs[0][1].text.lower().startswith(_SUMMARIES):
        return False
    few = len(pairs) * 2 <= len(columns)
    certain = any(above.text.endswith((".", "-", "~")) or part.text[0] == "(" for above, part in stacked)
    return (few or certain) and all(_ends(above, part, columns) for above, part in stacked)


def _centred(stack: Sequence[Part], rows: Sequence[int]) -> dict[Part, tuple[int, int]]:
    """The first and last line of each cell of a column, if each stands in the middle of the rows that it covers."""
    reach: dict[Part, tuple[int, int]] = {}
    start = 0
    for part in stack if len(stack) < len(rows) else ():
        if start == len(rows):
            return {}
        mirrored = part.top + part.bottom - rows[start]
        end = start
        while end + 1 < len(rows) and abs(rows[end + 1] - mirrored) < abs(rows[end] - mirrored):
            end += 1
        # In a cell over an even number of rows, the text may share the line of one of the middle two.
        if abs(rows[end] - mirrored) > (rows[start] < part.top and part.bottom < rows[end]):
            return {}
        reach[part], start = (rows[start], rows[end]), end + 1
    return reach if start == len(rows) else {}


def part_of(span: Span, first: int, last: int, line: int, place: Place) -> Part:
    return Part(span, first, last, line, replace(place, column=(place.column or 0) + span.offset))
