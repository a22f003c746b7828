"""Tables of which only running text is left: their headings one after another, and then their cells.

Each number is given the heading that its place in the order, its size and its likeness to the fullest row suggest.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from rfsym.review.numbers import labels
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.figures import GUESSED, IGNORED, UNALIGNED, Figure, Reading, Row
from rfsym.review.numbers.notation import is_unit, units_in
from rfsym.review.numbers.prose import Passage, Term
from rfsym.review.numbers.sizes import is_usual
from rfsym.review.numbers.tables import Sheet, cell_figures
from rfsym.review.report import Line

_FEWEST_IN_A_RUN = 4
_HEADINGS_REACH, _MOST_HEADINGS = 500, 24
_NOUN = re.compile(
    r"(?i)(?:distance|separation|power|gain|density|freq\w*|limit\w*|e\.?i?\.?r\.?p|tolerance|thresholds?|value|results?"
    r"|ratio|margin|loss|cycle|strength|modes?|band|channel|ch|modulation|verdict|calculation|range|numeric|linear|log"
    r"|Percentage-of-limit|technology|type|exclusion|\w{1,5}/\w{1,5})\W*"
)
_COMPOUND = re.compile(
    r"(?i)power (?:density|gain|tolerance)|(?!value|result|calculation|ratio|mode)\S+ (?:limit|threshold|ratio)"
    r"|(?:channel|band) (?:freq|power)|freq\S* (?:range|band)|separation dist|gain (?:numeric|linear|log)"
    r"|(?:calculation|exclusion|thresholds?|limit) value|result calc|calculation result|(?:numeric|linear) gain"
    r"|(?:thresholds?|exclusion) calc|exclusion (?:power|level)|eirp power"
)
_JOINS = re.compile(r"(?-i:[a-z]{2,4})|[(\[/@].*|W/\w+")
_LAST_BRACKET = r"\s*\([^()]*\)$"
_UNIT_GOES_ON = re.compile(r"\d\s?[cm]?m$|\bat$")
# What it costs to leave a heading without a figure, a figure without a heading, and to start a row in mid-line.
_EMPTY, _STRAY, _BREAK = 0.6, 1.2, 1.5


class Way(Enum):
    """How to read a table that has lost its layout."""

    REBUILT = auto()
    """As the reader put it together."""
    IN_ORDER = auto()
    """As running text, with the headings in the order of the cells."""
    BY_UNITS = auto()
    """As running text, with only the units of the headings in the order of the cells."""
    BARE = auto()
    """As running text, without the headings."""


@dataclass(frozen=True)
class Cell:
    terms: tuple[Term, ...]
    gap: str
    """The text between it and the cell before."""

    @property
    def value(self) -> float:
        return self.terms[0].number.value


def runs(text: str, terms: Sequence[Term]) -> Iterator[tuple[int, int]]:
    """The first term of each run of bare numbers, and the one after its last."""
    start, blanks = 0, 0
    for at in range(1, len(terms) + 1):
        gap = text[terms[at - 1].number.end : terms[at].number.start] if at < len(terms) else "="
        blank = not gap.strip(" \t\n|<±~/-–")
        if re.search(r"[=:*×·√^+]|[a-z]{3}\W+[a-z]{3,}\W+[a-z]{3}", gap) or len(gap.split()) > 5 or units_in(gap):
            if blanks >= _FEWEST_IN_A_RUN - 1 and 2 * blanks >= at - start:
                yield start, at
            start, blanks = at, 0
        else:
            blanks += blank and gap.strip() != "/"


def run_figures(passage: Passage, terms: Sequence[Term], sheet: Sheet, way: Way) -> Iterator[Figure]:
    text, table = passage.text, next(sheet.tables)
    start = terms[0].number.start
    headings, name = _headings(text[max(0, start - _HEADINGS_REACH) : start])
    if way is not Way.IN_ORDER and way is not Way.REBUILT:
        above = " ".join(text[max(0, start - _HEADINGS_REACH) : start].split("\n")[-4:])
        headings = [f"({unit})" for unit in units_in(above)][-_MOST_HEADINGS:] if way is Way.BY_UNITS else []
    cells = _cells(text, terms, name)
    rows = _aligned(cells, headings) or _by_lines(cells)
    columns = {at for own in rows for _, at in own if at is not None}
    for number, own in enumerate(rows):
        ends = [text[cell.terms[0].number.start : cell.terms[-1].number.end] * (at is None) for cell, at in own]
        lead = next(n for n, (_, at) in enumerate(own) if at is not None)
        words = "".join(cell.gap + end for (cell, _), end in zip(own[: lead + 1], ends, strict=False))
        name = " ".join(words.strip().rpartition("\n")[2].split())
        row = Row(table, number, name, name)
        placed = [at for _, at in own[lead:] if at is not None]
        gaps = len(placed) < len(own) - lead or any(placed[0] < at < placed[-1] for at in columns.difference(placed))
        struck = any(re.search(r"(?i)\s(?:-+|/|n/?a)\s", cell.gap) for cell, _ in own[lead + 1 :])
        doubtful = way is Way.BY_UNITS or gaps or struck
        marks = {UNALIGNED, GUESSED} if doubtful else {UNALIGNED}
        for cell, at in own:
            offset = max(0, cell.terms[0].number.start - 1)
            line = Line(text[offset : cell.terms[-1].number.end], passage.place_at(cell.terms[0].number.start))
            moved = [
                replace(
                    each, number=replace(each.number, start=each.number.start - offset, end=each.number.end - offset)
                )
                for each in cell.terms
            ]
            heading = headings[at] if at is not None and at >= 0 else ""
            for figure in cell_figures(line.text, moved, heading, line, row, at or 0, sheet.orders):
                yield replace(figure, marks=figure.marks | ({IGNORED} if at is None else marks))


def _cells(text: str, terms: Sequence[Term], name: str) -> list[Cell]:
    cells: list[Cell] = []
    for term in terms:
        last = cells[-1].terms[-1].number if cells else None
        gap = text[last.end : term.number.start] if last else name
        ranged = gap.strip() in ("-", "–", "~", "to") or (not gap and term.number.signed)
        if last and ranged and 300 < last.value < abs(term.number.value):
            cells[-1] = Cell((Term(replace(last, end=term.number.end), abs(term.number.value)),), cells[-1].gap)
        elif last and (gap.strip() in ("to", "~") or (term.is_tolerance and not _stands_alone(cells, gap))):
            cells[-1] = Cell((*cells[-1].terms, term), cells[-1].gap)
        else:
            cells.append(Cell((term,), gap))
    return cells


def _stands_alone(cells: Sequence[Cell], gap: str) -> bool:
    """Whether a tolerance is a cell of its own, as in "3.92 ±1"."""
    return gap[0].isspace() and gap.endswith("±") and cells[-1].terms[-1].number.step < 0.1


Rows = list[list[tuple[Cell, int | None]]]
"""Each cell with its column, which is None for a number that belongs to a row's name."""


def _by_lines(cells: Sequence[Cell]) -> Rows:
    """Without headings, columns are counted from the right, since names and merged cells make the left ragged."""
    lines: list[list[Cell]] = []
    for cell in cells:
        if not lines or "\n" in cell.gap:
            lines.append([])
        lines[-1].append(cell)
    if max(map(len, lines)) < _FEWEST_IN_A_RUN or len(lines) == 1:
        width = _period(cells)
        lines = [list(cells[at : at + width]) for at in range(0, len(cells), width)]
    return [[(cell, at - len(line)) for at, cell in enumerate(line)] for line in lines]


def _period(cells: Sequence[Cell]) -> int:
    """The width at which the cells fall into rows that are alike, or else their number."""
    for width in range(_FEWEST_IN_A_RUN, min(_MOST_HEADINGS, len(cells) // 2) + 1):
        pairs = list(zip(cells, cells[width:], strict=False))
        if not len(cells) % width and sum(_likeness(*pair) for pair in pairs) > 0.6 * len(pairs):
            return width
    return len(cells)


def _likeness(cell: Cell, other: Cell) -> float:
    """From -1 to 1."""
    first, second = cell.terms[0], other.terms[0]
    if len(cell.terms) != len(other.terms) or bool(first.top) != bool(second.top):
        return -1
    sizes = abs(math.log10((abs(cell.value) + 1e-9) / (abs(other.value) + 1e-9)))
    return (0.6 if first.number.step == second.number.step else -0.4) + 0.4 * max(-1, 1 - sizes)


def _readings(heading: str) -> tuple[Reading, ...]:
    units = units_in(heading)
    return labels.readings(heading, units[-1] if units else None)


def _headings(text: str) -> tuple[list[str], str]:
    """The headings that name a quantity, in their order, and the words after them that start the first row."""
    text = re.split(r"(?<!ax)(?<!in)(?<!req)(?<!nt)(?<!lc)(?<!\))[.:]\s+(?=[A-Z\d])|\n\n\n", text)[-1]
    text = re.sub(r"\s*/\s*", "/", re.split(r"\d[.,]\d+\s+\d[\d.,]*\s", text)[-1])
    text = re.sub(r"\bin (?=m?W|dB)", "", re.sub(r"(?i)(\d\s?[cm]?m)\s+(?:separation|distance)(?!\s*\()", r"\1", text))
    text = text.replace("):", ")")
    text = re.sub(r"%\s+of\s", "Percentage-of-", text)
    phrases: list[str] = []
    closed = True
    for word in re.findall(r"\([^()]*\)|\[[^\[\]]*\]|[^\s(\[|]+", text):
        if not phrases or (word not in ("at", "@") if closed else _ends(phrases[-1], word)):
            phrases.append(word)
        else:
            phrases[-1] += f" {word}"
        closed = _is_unit(word) and (not _UNIT_GOES_ON.search(phrases[-1]) or bool(units_in(phrases[-1])))
    if not re.search(r"(?i)freq|hz", text):
        phrases = [re.sub(r"(?i)^(?:test )?(?:channel|band)$", "Frequency", each) for each in phrases]
    named = [each for each in _with_units(phrases) if _readings(each)]
    name = phrases[-1] if phrases and not _readings(phrases[-1]) else ""
    return [" ".join(each.split()[-9:]) for each in named[-_MOST_HEADINGS:]], name


def _ends(heading: str, word: str) -> bool:
    """Whether a heading without a unit ends before this word."""
    last = heading.rpartition(" ")[2]
    return bool(_NOUN.fullmatch(last)) and not (
        _is_unit(word) or _JOINS.fullmatch(word) or _COMPOUND.match(f"{last} {word}")
    )


def _is_unit(word: str) -> bool:
    return is_unit(word.replace("\n", " ")) or (word[0] in "([" and bool(units_in(word.replace("\n", ""))))


def _with_units(phrases: Sequence[str]) -> list[str]:
    """Units that stand on their own belong to the headings above them that have none, in the same order."""
    phrases = list(_detached(phrases))
    units: dict[int, list[str]] = {}
    at = 0
    for position, unit in ((n, each) for n, each in enumerate(phrases) if _is_unit(each)):
        bare = [n for n in range(at, position) if not units_in(phrases[n]) and _takes(phrases[n], unit)]
        if (owner := next((n for n in bare if unit not in units.get(n, ())), None)) is not None:
            units.setdefault(at := owner, []).append(unit)
        elif position and _takes(before := re.sub(_LAST_BRACKET, "", phrases[position - 1]), unit):
            units[position] = [f"{before} {unit}"]
    return [
        (unit if _is_unit(phrase) else f"{phrase} ({unit.strip('()[] ')})" if unit else phrase)
        for n, phrase in enumerate(phrases)
        for unit in units.get(n, [""])
    ]


def _detached(phrases: Sequence[str]) -> Iterator[str]:
    """The first of a row of units runs on from the last heading, although it belongs to an earlier one."""
    for at, (phrase, following) in enumerate(zip(phrases, [*phrases[1:], ""], strict=False)):
        unit = re.search(_LAST_BRACKET, phrase) if following and _is_unit(following) else None
        if unit and unit.start() and any(not units_in(each) and _takes(each, unit[0]) for each in phrases[:at]):
            yield from (phrase[: unit.start()], unit[0].strip())
        else:
            yield phrase


def _takes(heading: str, unit: str) -> bool:
    own = {each.role for each in labels.readings(heading, None)}
    found = _readings(f"{heading} ({unit.strip('()[] ')})")
    return bool(found) and found[0].role in own


def _fit(cell: Cell, readings: Sequence[Reading]) -> float:
    term = cell.terms[0]
    roles = {each.role for each in readings}
    if term.is_tolerance or len(cell.terms) > 1:
        return 1.5 if roles & {r.TOLERANCE, *r.POWERS} and any(each.unit.decibels for each in readings) else -3
    if term.top or (term.number.unit and term.number.unit.dimension == "frequency"):
        return 1.5 if r.FREQUENCY in roles else -3
    if not any(is_usual(each, cell.value) for each in readings[: 2 if len(roles) < 3 else None]):
        return -2
    # Frequencies and distances are few and round, so that one in its place says more than a power does.
    return 1.3 if readings[0].role in (r.FREQUENCY, r.DISTANCE) else 1


def _aligned(cells: Sequence[Cell], headings: Sequence[str]) -> Rows:
    readings = [_readings(each) for each in headings]
    if len(headings) < 3:
        return []
    fits = [[_fit(cell, each) for each in readings] for cell in cells]
    rows = _best_rows(cells, fits)
    # What stands before the first row's first heading is the table's title.
    start = next((at for _, at in rows[0] if at is not None), 0)
    for own in fits:
        own[:start] = [-math.inf] * start
    rows = _best_rows(cells, fits, start)
    model = {at: cell for cell, at in max(rows, key=_filled) if at is not None}
    if len(rows) > 1:
        for cell, own in zip(cells, fits, strict=True):
            own[:] = [fit + (0.7 * _likeness(cell, model[at]) if at in model else -0.7) for at, fit in enumerate(own)]
        rows = _best_rows(cells, fits, start)
    # The last headings may stand over words.
    span = max(model, default=0) - min(model, default=0) + 1
    unplaced = sum(at is None and cell.terms[0].number.step < 1 for row in rows for cell, at in row)
    whole = len(model) >= max(3, span - 1) and max(model) >= len(headings) - 3
    return rows if whole and unplaced <= len(rows) / 2 and all(map(_filled, rows)) else []


def _filled(row: Sequence[tuple[Cell, int | None]]) -> int:
    return sum(at is not None for _, at in row)


def _best_rows(cells: Sequence[Cell], fits: Sequence[Sequence[float]], start: int = 0) -> Rows:
    """The Viterbi path, in which a state is the next free column."""
    width, breaks = len(fits[0]), sum("\n" in cell.gap for cell in cells[1:])
    by_line = 0 < 3 * breaks < len(cells)
    # The first row may skip headings cheaply, since those may be the words of a title.
    scores = [-0.2 * at for at in range(width + 1)]
    steps: list[list[tuple[int, bool, bool]]] = []
    for n, (cell, own) in enumerate(zip(cells, fits, strict=True)):
        named = bool(re.search(r"[^\W\d_]", cell.gap))
        starts = "\n" in cell.gap if by_line else named
        ended = max(range(width + 1), key=lambda at: scores[at] - _EMPTY / 2 * (width - at))
        anew = scores[ended] - _EMPTY / 2 * (width - ended) - (0 if starts else _BREAK * (1 + by_line))
        onward = [score - (_BREAK if by_line else 0.5) * (starts and n > 0) for score in scores]
        stray = (
            0.2
            if named and cell.terms[0].number.step >= 1
            else _STRAY
            if cell.value % 1 or cell.value > 200
            else _STRAY / 2
        )
        reached = (anew + _EMPTY * start, ended, True) if n else (-math.inf, 0, False)
        options = []
        for at in range(width + 1):
            reached = max(reached, (onward[at], at, False))
            options.append(reached if at >= start else (-math.inf, 0, False))
            reached = (reached[0] - _EMPTY, *reached[1:])
        best = [
            max((options[at][0] - stray, *options[at][1:], False), (taken[0] + own[at - 1], *taken[1:], True))
            for at in range(width + 1)
            for taken in [options[at - 1] if at else (-math.inf, 0, False)]
        ]
        scores = [each[0] for each in best]
        steps.append([each[1:] for each in best])
    state = max(range(width + 1), key=lambda at: scores[at] - _EMPTY / 2 * (width - at))
    rows: Rows = [[]]
    for cell, step in zip(reversed(cells), reversed(steps), strict=True):
        before, opens, placed = step[state]
        rows[-1].append((cell, state - 1 if placed else None))
        rows += [[]] if opens else []
        state = before
    return [row[::-1] for row in reversed(rows)]
