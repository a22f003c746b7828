"""What has been read of one transmitter, and from which cells."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from rfsym.assess.device.keys import KeyFault
from rfsym.assess.device.table.columns import CellFault, Column, Question
from rfsym.assess.device.table.headings import IGNORE
from rfsym.errors import UnitError, quoted


@dataclass(frozen=True)
class CellValue:
    column: Column
    value: Any
    tolerance: str | None = None  # from a cell such as 7±1

    def __str__(self) -> str:
        text = ", ".join(self.value) if isinstance(self.value, list) else str(self.value)
        return f"{text} ± {self.tolerance}" if self.tolerance else text

    def says(self, words: str) -> bool:
        return self.column.meaning.says(words)


@dataclass
class RowReading:
    number: int
    place: str  # "row 3", or "column C" in a table that runs sideways
    keys: dict[str, Any] = field(default_factory=dict)
    columns: dict[str, Column] = field(default_factory=dict)  # where each key came from
    labels: list[CellValue] = field(default_factory=list)
    unused: dict[Column, str] = field(default_factory=dict)  # why a filled cell was only checked
    notes: list[str] = field(default_factory=list)  # what else the user should know of how it was read

    def take(self, key: str, value: Any, column: Column) -> None:
        self.keys[key], self.columns[key] = value, column

    @contextmanager
    def at(self, column: Column) -> Iterator[None]:
        try:
            yield
        except UnitError as error:
            raise CellFault(str(error), self.place, column) from None

    def fault(self, fault: KeyFault) -> CellFault:
        column = self.columns.get(fault.key)
        cause = fault.cause if column or not fault.key else f"{fault.key}: {fault.cause}"
        return CellFault(cause, self.place, column)

    def clash(self, one: CellValue, other: CellValue, how: str) -> CellFault:
        if one.column == other.column:
            return CellFault(f"{quoted(other)} {how} {quoted(one)}. Mend the cell.", self.place, other.column)
        return Question(
            f"{quoted(other)} {how} {quoted(one)} in {one.column}. Mend one, or set one aside with "
            f"{other.column.flag(IGNORE)} or {one.column.flag(IGNORE)}.",
            self.place,
            other.column,
            columns={other.column.address: IGNORE},
        )
