"""Tables as `if` statements, in Python's spelling unless a subclass gives another."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

from rfsym.core.code.printer import Printer
from rfsym.core.tables import Bands, Choice, Definition, Row


@dataclass(frozen=True)
class StatementPrinter(Printer):
    IF: ClassVar[str] = "if {}:"
    ELSE_IF: ClassVar[str] = "elif {}:"
    ELSE: ClassVar[str] = "else:"
    END_IF: ClassVar[tuple[str, ...]] = ()
    END: ClassVar[str] = ""
    INDENT: ClassVar[str] = "    "

    def conditional(self, condition: str, then: str, otherwise: str) -> str:
        return f"({then} if {condition} else {otherwise})"

    def any_of(self, conditions: Sequence[str]) -> str:
        return " or ".join(conditions)

    def remarks(self, row: Row) -> list[str]:
        """Lines of comment before a row."""
        return []

    def statements(self, start: str, defined: Definition) -> Iterator[str]:
        """Statements that put `start`, such as `return `, before the expression that holds."""
        if not isinstance(defined, Bands | Choice):
            yield start + self.definition(defined) + self.END
            return
        cases = self.cases(defined)
        for place, (condition, row) in enumerate(cases):
            lines = [*self.remarks(row), *self.statements(start, row.then)] if row else [self.NO_VALUE + self.END]
            if len(cases) == 1:
                yield from lines
                return
            yield (self.ELSE_IF if place else self.IF).format(condition) if condition else self.ELSE
            yield from (self.INDENT + line for line in lines)
        yield from self.END_IF
