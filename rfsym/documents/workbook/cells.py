"""The workbook's cells before they are written, and the phrases that its formulas are made of."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from rfsym.documents.workbook.calculator import Value, calculated
from rfsym.errors import FileError
from rfsym.spreadsheets.grid import letters

NONE = "n/a"
NOT_APPLYING = "does not apply"
AGAIN = "run rfsym again"
MEASURE = "measure again"
CHECK = "check the inputs"
AS_ASSESSED = "as assessed"
CHANGED = "changed"

# Nearer to 1 than this, binary floats cannot tell which side a ratio is on.
CLOSE = "1E-9"
_MOST_ROWS = 2**20


def number(value: Fraction | float) -> str:
    """With the 15 digits that Excel keeps."""
    return f"{float(value):.15G}"


def words(text: str) -> str:
    """One of our own phrases. Users' text never stands in a formula."""
    return f'"{text}"'


def first_of(cases: Iterable[tuple[str, str]], otherwise: str) -> str:
    """Nested IFs, from conditions with their values."""
    for condition, value in reversed(list(cases)):
        if condition != "FALSE":
            otherwise = value if condition == "TRUE" else f"IF({condition},{value},{otherwise})"
    return otherwise


def either(conditions: Iterable[str]) -> str:
    return _joined("OR", conditions, "FALSE", "TRUE")


def both(conditions: Iterable[str]) -> str:
    return _joined("AND", conditions, "TRUE", "FALSE")


def negated(condition: str) -> str:
    return {"TRUE": "FALSE", "FALSE": "TRUE"}.get(condition) or f"NOT({condition})"


def _joined(function: str, conditions: Iterable[str], idle: str, decisive: str) -> str:
    left = [condition for condition in dict.fromkeys(conditions) if condition != idle]
    if decisive in left:
        return decisive
    return f"{function}({','.join(left)})" if len(left) > 1 else left[0] if left else idle


def least(cells: Sequence[str]) -> str:
    """The least of those that hold a number."""
    listed = ",".join(cells)
    return f"IF(COUNT({listed})>0,MIN({listed}),{words(NONE)})" if cells else words(NONE)


def of_all(function: str, listed: str, count: int, otherwise: str = NONE) -> str:
    """MAX or SUM, only if every one of the cells holds a number."""
    return f"IF(COUNT({listed})={count},{function}({listed}),{words(otherwise)})"


def passes(cell: str) -> str:
    # Text is greater than any number, so it never passes.
    return f"{cell}<=1+{CLOSE}"


def is_over(cell: str) -> str:
    return f"AND(ISNUMBER({cell}),{cell}>1+{CLOSE})"


def is_close(cell: str) -> str:
    return f"AND({cell}>=1-{CLOSE},{cell}<=1+{CLOSE})"


@dataclass(frozen=True, slots=True)
class Cell:
    value: Value
    style: str = "text"
    formula: str = ""
    span: int = 1


@dataclass(eq=False)
class Sheet:
    name: str
    book: "Book"
    widths: Sequence[float] = ()
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)  # by row and column, from 1
    rows: int = 0
    frozen: int = 0  # how many rows stay in view
    hidden: bool = False
    filtered: bool = False  # its headings offer filters
    allowed: dict[tuple[int, int], str] = field(default_factory=dict)  # for an input, the test of what is typed

    def new_row(self) -> int:
        self.rows += 1
        if self.rows > _MOST_ROWS:
            raise FileError("this device needs more rows than a worksheet has. Write one workbook for each rule set.")
        return self.rows

    def at(self, row: int, column: int, last_row: int = 0) -> str:
        return f"'{self.name}'!{letters(column)}{row}" + (f":{letters(column)}{last_row}" if last_row else "")

    def put(self, row: int, column: int, value: Value, style: str = "text", span: int = 1) -> str:
        self.cells[row, column] = Cell(value, style, span=span)
        return self.at(row, column)

    def compute(self, row: int, column: int, formula: str, style: str = "number", span: int = 1) -> str:
        """The cells that a formula refers to must be there already."""
        self.cells[row, column] = Cell(self.book.value(formula), style, formula, span)
        return self.at(row, column)

    def line(self, *texts: str, style: str = "text", span: int = 1) -> int:
        row = self.new_row()
        for column, text in enumerate(texts, 1):
            if text or style == "heading":
                self.put(row, column, text, style, span)
        return row

    def prose(self, text: str, style: str = "prose") -> None:
        self.line(text, style=style, span=len(self.widths))


@dataclass(eq=False)
class Book:
    sheets: dict[str, Sheet] = field(default_factory=dict)

    def sheet(self, name: str, widths: Sequence[float] = ()) -> Sheet:
        self.sheets[name] = Sheet(name, self, widths)
        return self.sheets[name]

    def value(self, formula: str) -> Value:
        return calculated(formula, self._look_up)

    def _look_up(self, sheet: str, column: str, row: str, last_column: str, last_row: str) -> Any:
        """No sheet has more than 26 columns, and a range lies in one of them."""
        cells, at = self.sheets[sheet].cells, ord(column) - ord("A") + 1
        if not last_row:
            return cells[int(row), at].value
        return [cells[number, at].value for number in range(int(row), int(last_row) + 1) if (number, at) in cells]
