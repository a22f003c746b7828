"""A column of the table, and the refusal of a place in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from rfsym.assess.device.table.headings import Meaning
from rfsym.errors import DeviceError, quoted
from rfsym.prose import listed
from rfsym.spreadsheets.grid import letters

first_few = partial(listed, most=6)  # of the rows or sheets that a message names


@dataclass(frozen=True)
class Column:
    """In a table that runs sideways, a row of the sheet."""

    number: int
    heading: str
    meaning: Meaning
    asked: str = ""  # how the user named it, if they said what it is
    is_sideways: bool = False

    @property
    def key(self) -> str:
        return self.meaning.key

    @property
    def address(self) -> str:
        """As --column takes it."""
        return str(self.number) if self.is_sideways else letters(self.number)

    def flag(self, answer: str) -> str:
        return f'--column "{self.address}={answer}"'

    def __str__(self) -> str:
        place = f"{'row' if self.is_sideways else 'column'} {self.address}"
        return f"{place} ({quoted(self.heading)})" if self.heading else place


class CellFault(DeviceError):
    """A fault at a place in a sheet. The reader puts the file's name in front."""

    def __init__(self, cause: str, row: int | str = 0, column: Column | None = None) -> None:
        super().__init__(cause)
        row = f"row {row}" if row and isinstance(row, int) else row
        self.place = "".join(f", {part}" for part in (row, column) if part)


class Question(CellFault):
    """A fault that a flag answers. With the likeliest answer, the reader can go on and find the other questions."""

    def __init__(self, cause: str, row: int | str = 0, column: Column | None = None, **assumed: Any) -> None:
        super().__init__(cause, row, column)
        self.assumed: Mapping[str, Any] = assumed


def ask(doubt: str, row: int | str, column: Column, choices: Sequence[str]) -> Question:
    """What the column is. The likeliest choice comes first."""
    flags = " or ".join(map(column.flag, choices))
    return Question(f"{doubt}. Say what it is, with {flags}.", row, column, columns={column.address: choices[0]})
