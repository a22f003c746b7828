"""Tables whose layout is lost: a run of headings, then a run of values, broken into lines in any way or none.

The headings are cut into columns. Each value then goes to the column in which the whole run fits best, by size and
by order. A row that does not fill its columns is marked doubtful, and nothing in it is called an error.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from rfsym.review.extract.cells import Heading, figures_of_cell, values_in
from rfsym.review.extract.figures import Figure, Form, Group, Sheet, Verdict
from rfsym.review.extract.prose import SENTENCE_END, figures_in
from rfsym.review.extract.runs import Value, is_frequency, runs_in
from rfsym.review.extract.text import PlainText
from rfsym.review.extract.unheaded import Guess, guessed_columns
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import fits_without_unit, has, is_usual_size, readings, roles_named, usual_units
from rfsym.review.lexicon.units import unit_spans
from rfsym.review.lexicon.verdicts import verdict_in
from rfsym.units import UNITS, Unit

_LONGEST_HEADINGS = 900  # characters

# What a reading of the values pays for each way in which it departs from a full, plain table.
_UNUSUAL_SIZE, _RARE_SIZE, _OTHER_DECIMALS, _WORDS_IN_ROW = 5.0, 1.0, 0.3, 1.5
_EMPTY_FIRST, _EMPTY_LATER, _EMPTY_OPTIONAL = 1.0, 2.0, 0.3
_NUMBER_IN_NAME, _STRAY_NUMBER = 0.6, 4.0
_BORNE_OUT = 0.85

_COLUMN = re.compile(
    r"(?i)%\s*of\s+(?:\w+\s+)?limit|\w+\s?/\s?\w*lim\w*|limit\s+of\s+power(?:\s+density)?"
    r"|(?:power\s+density|mpe|e\.?i?\.?r\.?p\.?|sar|field(?:\s+strength)?|exclusion|exemption|power|ratio)\s+"
    r"(?:limits?|thresholds?|ratios?)|(?:limit|threshold)\s+(?:erp|power|value)|(?:mpe|separation|compliance|safe"
    r"|minimum)\s+distance"
    r"|power\s+density|tune.?up(?:\s+(?:tolerance|limit|(?:\w+\s+)?power))?|result\s+calculation"
    r"|calc(?:\.|ulat\w+)\s+(?:value|results?|thresholds?)|calculation|evaluation\s+result|(?:channel\s+)?freq\w*"
    r"|duty\s+(?:cycle|factor)|scaling\s+factor|field(?:\s+strength)?|e\.?i?\.?r\.?p\b"
    r"|\b(?:gain|density|power|pwr|distance|separation|boundary|limits?|thresholds?|ratio|value|results?|margin|loss"
    r"|duty"
    r"|tolerance|target|factor|mpe|channel|ch|sar(?=\W+w/kg)|(?-i:[PGSEfdR](?:_\w+|[a-z]{1,4})?)(?=\s+(?:\w+\s+|(?:@"
    r"|at) ?\d+ ?c?m\s+)?[(\[]))\b"
    r"|\b(?:band|mode)(?=\s*\(?[MG]Hz)|(?-i:\bS)(?=\s+m?W/)|\b(?:level|output|reading|fraction|prediction"
    r"|attenuation)(?=\W*[(\[])|\btime(?=\W+min)"
)
_CAPTION = re.compile(r"(?im)^ *(?:table|chapter|page) [\d.-]+\b.{0,120}\n")


@dataclass(frozen=True)
class Column:
    heading: Heading
    start: int
    end: int

    @property
    def is_optional(self) -> bool:
        """Whether it may hold words, or be no column at all."""
        return not self.heading.units and not has("limit|thresh|ratio|calc|gain|freq", self.heading.label)


def flattened_tables(
    source: PlainText, decimal_commas: bool, distances: Sequence[float]
) -> Iterator[tuple[int, int, Sheet]]:
    """Each table with the offsets at which its headings start and its values end. `distances` are those stated."""
    text, floor = source.text, 0
    for values in runs_in(text, decimal_commas):
        start = max(floor, values[0].start - _LONGEST_HEADINGS)
        for pattern in (SENTENCE_END, _CAPTION):
            for found in pattern.finditer(text, start, values[0].start):
                start = found.end()
        columns = _columns(text, start, values[0].start)
        top = columns[0].start if columns else values[0].start
        name = re.split(r"[)\]]", text[columns[-1].end if columns else top : values[0].start])[-1]
        values[0] = replace(values[0], words_before=name)
        caption = text[max(floor, top - 200) : top].strip()
        sheet = Sheet(caption, flattened=True)
        if sum(not column.is_optional for column in columns) > 1 and any(column.heading.units for column in columns):
            _fill(sheet, source, columns, _rows(values, columns), values[0], decimal_commas)
        guess = guessed_columns(values, text[top : values[0].start], distances)
        if guess and not _bears_out(sheet, guess):
            sheet = Sheet(caption, flattened=True, guessed=True)
            sheet.figures += [
                f for f in _with_units(source, top, values[0].start, decimal_commas) if f.role != r.FREQUENCY
            ]
            guessed = [Column(Heading(label), top, top) for label in guess.labels]
            _fill(sheet, source, guessed, guess.rows, values[0], decimal_commas)
        if any(len(group.figures) > 2 - sheet.guessed for group in sheet.groups):
            floor = values[-1].end
            yield top, floor, sheet


def _bears_out(sheet: Sheet, guess: Guess) -> bool:
    """Whether the headings give the cells the units that their arithmetic shows."""
    units = {
        (figure.number.printed, _kind(unit))
        for group in sheet.groups
        for figure in group.figures
        for _, unit in figure.readings
    }
    shown = [
        (value.numbers[0].printed, _kind(Heading(guess.labels[column]).readings[0].unit)) in units
        for row in guess.rows
        for column, value in row.items()
        if column in guess.proven and value.numbers
    ]
    return sum(shown) >= _BORNE_OUT * len(shown) and bool(sheet.groups)


def _kind(unit: Unit) -> object:
    """Arithmetic does not tell a power in dBm from a gain or a factor in dB."""
    return bool(unit.decibels) or (UNITS["mW"] if unit.name == "numeric" else unit)


def _rows(values: list[Value], columns: list[Column]) -> list[dict[int, Value]]:
    first_try = list(zip(values, _assignment(values, columns, {}), strict=True))
    counts = [Counter(value.decimals for value, at in first_try if at == column) for column in range(len(columns))]
    decimals = {column: count.most_common(1)[0][0] for column, count in enumerate(counts) if count.total() > 2}
    rows: list[dict[int, Value]] = []
    for value, column in zip(values, _assignment(values, columns, decimals), strict=True):
        if column is not None:
            rows += [{}] if not rows or column <= max(rows[-1]) else []
            rows[-1][column] = value
    return rows


def _columns(text: str, start: int, end: int) -> list[Column]:
    """Each unit goes with the name before it or, where all the names come first, with the first name that it suits."""
    words = text[start:end].replace("\n", " ").replace("\t", " ")
    units = [span for span in unit_spans(words) if span[0].name != "%" or not words[span[2] :].startswith(" of")]
    names = [found for found in _COLUMN.finditer(words) if not any(a <= found.start() < b for _, a, b in units)]
    ends = sorted([0, *(found.end() for found in names), *(last for _, _, last in units)])
    labels = {}
    for found in names:
        before = words[max(last for last in ends if last <= found.start()) : found.start()]
        labels[found] = " ".join([*re.split(r"[)\]|:]", before)[-1].split()[-4:], found[0]])
    claimed: dict[re.Match[str], list[tuple[Unit, int]]] = {}
    previous: re.Match[str] | None = None
    for unit, first, last in units:
        free = [found for found in names if found.end() <= first and found not in claimed and _suits(found[0], unit)]
        adjacent = [found for found in free if not any(found.end() < other < first for other in ends)]
        twin: list[re.Match[str]] = (
            [previous] if previous and claimed[previous][-1][0].dimension == unit.dimension else []
        )
        is_twin = twin and claimed[twin[0]][-1][0] is not unit and not adjacent
        if choices := (twin if is_twin else adjacent or free or twin):
            previous = choices[0]
            claimed.setdefault(previous, []).append((unit, last))
            labels[previous] += words[previous.end() : first].rstrip("([ ") if adjacent else ""
    first_claimed = min((found.start() for found in claimed), default=0)
    columns = []
    for found in names:
        for unit, last in claimed.get(found, ()):
            columns.append(Column(Heading(f"{labels[found]} ({unit.name})"), start + found.start(), start + last))
        is_near = found.start() > first_claimed - 30 and "\n\n" not in text[start + found.end() : start + first_claimed]
        if found not in claimed and (found.start() > first_claimed or (is_near and has("^(?:ch|freq)", found[0]))):
            columns.append(Column(Heading(labels[found]), start + found.start(), start + found.end()))
    return columns


def _suits(name: str, unit: Unit) -> bool:
    if has("limit|thresh|result|value|margin|factor|toleran|channel|^ch|band|mode", name):
        return (bool(readings(name, unit)) or unit.name == "dB") and (
            unit.dimension != "frequency" or has("ch|band|mode", name)
        )
    dimensions = {usual.dimension for role in roles_named(name) for usual in usual_units(role)}
    return (
        (unit.dimension == "length" and has("dist|bound", name))
        or unit.dimension in dimensions
        or (unit.name == "dB" and bool(readings(name, unit)))
        or has("^[PGS]", name)
    )


def _misfit(value: Value, column: Column, usual_decimals: float | None) -> float:
    """How badly a value suits a column."""
    if not value.numbers:
        return 0
    first, heading = value.numbers[0], column.heading
    if not heading.readings:
        return 0 if first.step == 1 and len(value.numbers) == 1 and not first.unit else _UNUSUAL_SIZE
    unit = first.unit or value.numbers[-1].unit
    unit = None if unit and unit.name == "dB" else unit
    options = [reading for reading in heading.readings if not unit or reading.unit.dimension == unit.dimension]
    fits = is_usual_size if heading.units else fits_without_unit
    options = [reading for reading in options if unit or len(value.numbers) > 1 or fits(reading, first.value)]
    if len(value.numbers) > 1:
        allowed = (
            (r.FREQUENCY, r.GAIN, *r.POWERS, r.TOLERANCE)
            if value.numbers[1].unit
            else (r.FREQUENCY, r.POWER, r.TOLERANCE)
        )
        is_range = abs(value.numbers[1].value) > abs(first.value) > 100
        options = [
            reading for reading in options if reading.role in allowed and (reading.role == r.FREQUENCY or not is_range)
        ]
    if not options:
        return _UNUSUAL_SIZE
    role, own = options[0]
    is_rare = (
        (role == r.GAIN and own.decibels and not unit and first.step < 0.01)
        or (own.name == "MHz" and not unit and first.value < 100)
        or (role == r.GAIN and own.decibels and first.value > 20 and first.step < 1 and len(value.numbers) == 1)
        or (role == r.DISTANCE and own.name in ("cm", "mm") and first.step < 0.1)
    )
    return _RARE_SIZE * is_rare + _OTHER_DECIMALS * (usual_decimals not in (None, value.decimals))


def _assignment(values: list[Value], columns: list[Column], decimals: dict[int, float]) -> list[int | None]:
    """The column of each value, or None for a number that is part of a name: the cheapest path through them all."""
    width = len(columns)
    empty = [_EMPTY_OPTIONAL if column.is_optional else _EMPTY_LATER for column in columns]
    leading = [min(cost, _EMPTY_FIRST) if at < 2 else cost for at, cost in enumerate(empty)]
    costs = [math.inf] * (width - 1) + [0.0]
    steps: list[list[tuple[int, int | None]]] = []
    for value in values:
        has_words = bool(re.search("[A-Za-z]", value.words_before))
        is_in_name = not value.numbers or has_words or is_frequency(value) or value.numbers[0].step == 1
        ended, row_end = min((cost + sum(empty[last + 1 :]), last) for last, cost in enumerate(costs))
        options = []
        for column in range(width):
            ways = [(ended + sum(leading[:column]), row_end)]
            for last in range(column):
                words = _WORDS_IN_ROW * (has_words and last > 0)
                ways.append((costs[last] + sum(empty[last + 1 : column]) + words, last))
            cost, last = min(ways)
            placed = (cost + _misfit(value, columns[column], decimals.get(column)), last, column)
            skipped = (costs[column] + _STRAY_NUMBER, column, None)
            if column == width - 1 and is_in_name:
                skipped = (ended + _NUMBER_IN_NAME, row_end, None)
            options.append(min(placed, skipped, key=lambda option: option[0]))
        costs = [cost for cost, _, _ in options]
        steps.append([(last, column) for _, last, column in options])
    state = min(range(width), key=lambda last: costs[last] + sum(empty[last + 1 :]))
    chosen = []
    for step in reversed(steps):
        state, placed_in = step[state]
        chosen.append(placed_in)
    return chosen[::-1]


def _fill(
    sheet: Sheet,
    source: PlainText,
    columns: list[Column],
    rows: list[dict[int, Value]],
    top: Value,
    decimal_commas: bool,
) -> None:
    text = source.text
    beside = [_with_units(source, column.start, column.end, decimal_commas) for column in columns]
    sheet.figures += dict.fromkeys(figure for figures in beside for figure in figures)
    between = [(first.end, second.start) for first, second in pairwise(columns) if first.end < second.start]
    sheet.figures += [figure for span in between for figure in _with_units(source, *span, decimal_commas)]
    position = top.start - len(top.words_before)
    last_heading = " ".join(text[max(top.start - 80, 0) : top.start].split()[-5:])
    above: dict[int, list[Figure]] = {}
    for row in rows:
        first = row[min(row)]
        words = text[position : first.start]
        if sheet.groups and (said := verdict_in(" ".join(words.split()[:1]), last_heading)):
            offset = position + len(words) - len(words.lstrip())
            sheet.groups[-1].verdicts.append(Verdict(said[0], words.split()[0], source.place(offset)))
            words = words.lstrip()[len(words.split()[0]) :]
        group = Group(" ".join(words.split()), " ".join(words.split()), sheet)
        named = _with_units(source, first.start - len(words), first.start, decimal_commas)
        cells = {-1: named} if named else {}
        for column, value in row.items():
            cell = text[value.start : value.end].replace("\n", " ")
            numbers = values_in(cell, decimal_commas)
            cells[column] = figures_of_cell(cell, numbers, source.place(value.start), columns[column].heading)
            for at, (figure, number) in enumerate(zip(cells[column], value.numbers, strict=False)):
                figure.family, figure.beside = (id(sheet), column, at), tuple(beside[column])
                figure.place = source.place(number.start)
        group.figures = [figure for figures in cells.values() for figure in figures if figure.readings]
        for figure in group.figures:
            figure.group = group
        group.shared = [figure for column, figures in above.items() if column not in cells for figure in figures]
        above |= cells
        missing = [column for column in range(min(row), len(columns)) if column not in row]
        is_short = any(not columns[column].is_optional for column in missing)
        is_unusual = any(_misfit(value, columns[column], None) >= _UNUSUAL_SIZE for column, value in row.items())
        group.doubtful = len(rows) < 3 if sheet.guessed else is_short or is_unusual
        sheet.groups.append(group)
        position = row[max(row)].end
    following = text[position : position + 20].split()[:1]
    if sheet.groups and following and (said := verdict_in(following[0], last_heading)):
        sheet.groups[-1].verdicts.append(
            Verdict(said[0], following[0], source.place(text.index(following[0], position)))
        )


def _with_units(source: PlainText, start: int, end: int, decimal_commas: bool) -> list[Figure]:
    found = [
        figure for figure in figures_in(source, start, end, decimal_commas) if figure.number.unit and figure.readings
    ]
    for figure in found:
        figure.form = Form.HEADING
    return found
