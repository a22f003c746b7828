"""Text whose cells are parted by commas, semicolons, tabs or bars."""

import csv
import io
import re

from rfsym.spreadsheets.grid import Grid, StoredCell
from rfsym.spreadsheets.limits import CellBudget, Limits, Unreadable

SEPARATORS = "\t;|,"

_NAMED = re.compile(r'"?sep=([^\n\r"])"?[,;\t]*\n')


def named_separator(text: str) -> str | None:
    """What a first line such as `sep=;` tells Excel."""
    named = _NAMED.match(text)
    return named[1] if named else None


def read_delimited(text: str, separator: str, limits: Limits) -> Grid:
    """Of text with a line feed for each line end."""
    if named := _NAMED.match(text):
        text = "\n" + text[named.end() :]
    budget, grid, line = CellBudget(limits), Grid(), 1
    # Every cell that is not empty ends in a separator or a line end, and only quotes can hide one.
    if '"' not in text:
        budget.expect(len(re.findall(rf"[^\s{re.escape(separator)}][\n{re.escape(separator)}]", text)))
    reader = csv.reader(io.StringIO(text.replace("\r", " ")), delimiter=separator, skipinitialspace=separator != " ")
    try:
        for number, fields in enumerate(reader, 1):
            filled = [(column, field) for column, field in enumerate(fields, 1) if field.strip()]
            if filled:
                budget.spend(len(filled))
                grid.rows[number], grid.lines[number] = {column: StoredCell(field) for column, field in filled}, line
            line = reader.line_num + 1
    except csv.Error:
        raise Unreadable(f"line {line}: a cell never ends. Look for a missing quotation mark.") from None
    return grid
