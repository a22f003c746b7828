"""Tells the rows of a table that are not transmitters from those that only seem not to be."""

import re
from collections.abc import Sequence

from rfsym.assess.device.table.cells import Notation, is_blank
from rfsym.assess.device.table.columns import CellFault, Column
from rfsym.assess.device.table.headings import IGNORE, LIKE
from rfsym.assess.device.table.settings import IF_A_REMARK, read_settings
from rfsym.assess.device.table.sheets import Row, distinct
from rfsym.errors import quoted

_TOTAL = re.compile(r"(total|sum|combined|simultaneous)\b", re.IGNORECASE)
_NEXT_FIGURE = re.compile(r"(?:[;\t|] *|,)[-+−]?\d")


def is_remark(row: Row, columns: Sequence[Column]) -> bool:
    """A row whose one cell is words, as the heading of a section or a note is, or the total of a column of results."""
    first, *others = distinct(row)
    results = {column.number for column in columns if column.key == IGNORE}
    if _TOTAL.match(first.text) and all(cell.column in results or is_blank(cell) for cell in others):
        return True
    in_figures = any(column.number == first.column and column.key in LIKE for column in columns[1:])
    return not others and (not in_figures or first.text[0].isalpha() or first.text[0] in "#*")


def refuse_lost_input(number: int, row: Row) -> None:
    """A remark must be neither a transmitter that was not parted into cells, nor one of the device's keys."""
    text = distinct(row)[0].text
    if len(_NEXT_FIGURE.findall(text)) > 2:
        cause = f"{quoted(text)} looks like a whole row in one cell. Split it into cells, as the other rows are."
        raise CellFault(f"{cause} {IF_A_REMARK}", number)
    if len(distinct(row)) == 1 and read_settings({number: row}, Notation()).keys.keys() - {"name", "appendix"}:
        raise CellFault(f"{quoted(text)} is a key of the device. Move it above the headings. {IF_A_REMARK}", number)


def refuse_swallowed_rows(number: int, row: Row, columns: Sequence[Column], separator: str) -> None:
    """In CSV, a stray quotation mark makes one cell of all the rows up to the next."""
    figures = sum(column.key in LIKE for column in columns)
    for line in (line for cell in row.values() for line in cell.text.split("\n")[1:]) if separator else ():
        if sum(bool(re.match(r"\W*\d", part)) for part in line.split(separator)) >= min(figures, 3):
            raise CellFault(f"a cell runs on into {quoted(line)}. Look for a stray quotation mark.", number)
