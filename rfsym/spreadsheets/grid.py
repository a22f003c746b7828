"""A sheet's cells as a file stores them, whatever its format."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple


class Kind(Enum):
    TEXT = auto()
    NUMBER = auto()
    DATE = auto()
    ERROR = auto()
    UNCALCULATED = auto()
    """A formula without a result, or with the placeholder that a program stores for one."""


class Run(NamedTuple):
    """A stretch of a cell's text in one font."""

    text: str
    rise: int = 0
    """1 for a superscript, and -1 for a subscript."""
    font: str = ""


@dataclass(frozen=True, slots=True)
class StoredCell:
    text: str
    """As it is displayed."""
    kind: Kind = Kind.TEXT
    number: Decimal | None = None
    """With all its digits, on the scale on which it is displayed: 50 for 50 %."""
    runs: tuple[Run, ...] = ()
    """Empty if the text is in one font."""
    is_formula: bool = False


class Area(NamedTuple):
    """From 1, with both ends."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Grid:
    rows: dict[int, dict[int, StoredCell]] = field(default_factory=dict)
    """The filled cells by row and column, both from 1 and in order."""
    merged: list[Area] = field(default_factory=list)
    lines: dict[int, int] = field(default_factory=dict)
    """In a text file, the line on which each row starts."""


@dataclass(frozen=True)
class Worksheet:
    name: str
    hidden: bool
    read: Callable[[], Grid]


@dataclass(frozen=True)
class Workbook:
    sheets: list[Worksheet]
    has_pictures: bool = False
    awaits_calculation: bool = False
    """Whether it tells the program that opens it not to trust the stored results of its formulas."""


def letters(column: int) -> str:
    return letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""


def text_cell(runs: Iterable[Run]) -> StoredCell:
    runs = tuple(runs)
    is_plain = not any(run.rise or run.font == "Symbol" for run in runs)
    return StoredCell("".join(run.text for run in runs), runs=() if is_plain else runs)


def mark_placeholders(grid: Grid, *, awaits_calculation: bool = False) -> Grid:
    """A program that writes formulas stores 0 or nothing as their results.

    The workbook's request to be calculated gives that away. LibreOffice drops the request and keeps the zeros, so a
    sheet on which no formula has another result counts as never calculated, too.
    """
    formulas = [(row, column, cell) for row in grid.rows.values() for column, cell in row.items() if cell.is_formula]
    zeros = [(row, column, cell) for row, column, cell in formulas if cell.number == 0]
    if awaits_calculation or len(zeros) == sum(cell.kind is not Kind.UNCALCULATED for _, _, cell in formulas):
        for row, column, cell in zeros:
            row[column] = replace(cell, text="", kind=Kind.UNCALCULATED, number=None)
    return grid
