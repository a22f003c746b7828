"""Tables whose headings are lost or jumbled: the cut into rows whose arithmetic explains most of the values."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from rfsym.review.extract.columns import Columns
from rfsym.review.extract.runs import Value
from rfsym.units import UNITS

_WIDEST, _ROWS_TRIED = 22, 5


@dataclass
class Guess:
    labels: list[str] = field(default_factory=list)
    rows: list[dict[int, Value]] = field(default_factory=list)
    proven: set[int] = field(default_factory=set)
    """The columns that take part in some arithmetic."""

    @property
    def explained(self) -> int:
        return sum(column in self.proven for row in self.rows for column in row)


def guessed_columns(values: list[Value], headings: str, distances: Sequence[float]) -> Guess | None:
    """Of the ways to cut the values into rows, the one whose arithmetic explains most of them."""
    guesses = []
    for rows in {tuple(map(len, rows)): rows for rows in _cuts(values)}.values():
        guess, alike = Guess(), defaultdict(list)
        for row in rows:
            alike[len(row)].append(row)
        for width, same in sorted(alike.items(), key=lambda entry: -len(entry[1]))[:4]:
            if 1 < width <= _WIDEST:
                # A row that ends in a cell which it shares with the rows below is borne out by the shorter ones.
                shorter = alike.get(width - 1, [])[: _ROWS_TRIED - 1] if len(same) == 1 else []
                tried = [[*same[:_ROWS_TRIED], *([*row, same[0][-1]] for row in shorter)], same[:_ROWS_TRIED]]
                options = [Columns(some, headings, distances) for some in tried[not shorter :]]
                _add(guess, same, max(options, key=lambda columns: len(columns.known)))
        guess.rows.sort(key=lambda row: row[min(row)].start)
        guesses.append(guess)
    best = max(guesses, key=lambda guess: guess.explained, default=None)
    return best if best and best.explained else None


def _add(guess: Guess, rows: list[list[Value]], columns: Columns) -> None:
    first = len(guess.labels)
    if columns.known:
        guess.labels += [columns.label(column) for column in range(len(rows[0]))]
        guess.proven |= {first + column for column in columns.known}
        start = min(column for column in range(len(rows[0])) if guess.labels[first + column])
        guess.rows += [dict(enumerate(row[start:], first + start)) for row in rows]


def _cuts(values: list[Value]) -> Iterator[list[list[Value]]]:
    """Rows by lines, by the names that start them, and by the period in which the digits recur."""
    for starts_row in ("\n", "[A-Za-z]"):
        rows: list[list[Value]] = [[]]
        for value in values:
            rows += [[]] if rows[-1] and re.search(starts_row, value.words_before) else []
            rows[-1].append(value)
        yield [_without_name(row) for row in rows]
    shapes = [(value.decimals, len(value.numbers)) for value in values[-200:]]
    likeness = {
        width: sum(first == second for first, second in zip(shapes, shapes[width:], strict=False))
        / (len(shapes) - width)
        for width in range(2, min(len(shapes) // 2, _WIDEST) + 1)
    }
    if likeness:
        width = max(likeness, key=lambda width: likeness[width] - width / 200)
    if likeness and likeness[width] > 0.5:
        yield [values[start : start + width] for start in range(len(values) % width, len(values), width)]


def _without_name(row: list[Value]) -> list[Value]:
    """A small whole number straight after words is part of the row's name: "Band 13"."""
    first = row[0]
    is_in_name = re.search(r"(?i)(?:band|ch\w*|ant\w*|\b[bn]|nii)[ -]?$", first.words_before) or not first.numbers
    is_in_name = is_in_name or (first.numbers[-1].unit in (UNITS["mm"], UNITS["GHz"]) and first.numbers[0].digits < 3)
    return row[1:] if is_in_name and len(row) > 1 else row
