"""Tables on their side whose layout is lost: a label and some values, then the next label and as many values."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from rfsym.review.extract.cells import Heading, figures_of_cell, values_in
from rfsym.review.extract.figures import Group, Sheet
from rfsym.review.extract.prose import SENTENCE_END
from rfsym.review.extract.runs import Value, values_of
from rfsym.review.extract.text import PlainText
from rfsym.review.lexicon.labels import names_no_quantity

_FEWEST_ROWS, _LONGEST_LABEL = 3, 90


@dataclass
class _Row:
    label: str
    start: int
    values: list[Value]

    @property
    def heading(self) -> Heading:
        """A unit may stand after the last value."""
        units = [value.numbers[-1].unit for value in self.values if value.numbers]
        return Heading(f"{self.label} ({units[-1]})" if units and units[-1] and not units[0] else self.label)


def turned_tables(source: PlainText, decimal_commas: bool) -> Iterator[tuple[int, int, Sheet]]:
    """Each table with the offsets at which its first label starts and its last value ends."""
    run: list[_Row] = []
    for row in [*_rows(source.text, decimal_commas), None]:
        is_row = row and len(row.values) > 1 and (row.heading.readings or names_no_quantity(row.label))
        if run and not (
            row
            and is_row
            and len(row.values) == len(run[0].values)
            and row.start - run[-1].values[-1].end < _LONGEST_LABEL
        ):
            if len({found.label for found in run if found.heading.units and found.heading.readings}) >= _FEWEST_ROWS:
                yield run[0].start, run[-1].values[-1].end, _sheet(source, run, decimal_commas)
            run = []
        run += [row] if row and is_row else []


def _rows(text: str, decimal_commas: bool) -> list[_Row]:
    rows: list[_Row] = []
    for value in values_of(text, decimal_commas):
        words = value.words_before
        if rows and not words.strip():
            rows[-1].values.append(value)
        elif (
            rows
            and len(rows[-1].values) == 1
            and re.search(r"(?i)\b(?:at|ant|chain|@) ?$", rows[-1].label)
            and "\n" not in words
        ):
            last = rows[-1]
            rows[-1] = _Row(text[last.start : value.start], last.start, [value])
        else:
            label = SENTENCE_END.split(words[-_LONGEST_LABEL:])[-1].strip()
            is_by_lines = "\n" not in words[len(words.rstrip()) :]
            label = label.rpartition("\n")[2] if is_by_lines else " ".join(label.split("\n")[-3:])
            rows.append(
                _Row(
                    label if "=" not in label else "",
                    value.start - len(label) - len(words) + len(words.rstrip()),
                    [value],
                )
            )
    return rows


def _sheet(source: PlainText, rows: list[_Row], decimal_commas: bool) -> Sheet:
    sheet = Sheet(source.text[max(rows[0].start - 200, 0) : rows[0].start].strip(), flattened=True)
    sheet.groups = [Group(sheet=sheet) for _ in rows[0].values]
    for at, row in enumerate(rows):
        for group, value in zip(sheet.groups, row.values, strict=True):
            cell = source.text[value.start : value.end].replace("\n", " ")
            figures = figures_of_cell(cell, values_in(cell, decimal_commas), source.place(value.start), row.heading)
            for number, figure in enumerate(figures):
                figure.group, figure.family = group, (id(sheet), at, number)
            group.figures += [figure for figure in figures if figure.readings]
    return sheet
