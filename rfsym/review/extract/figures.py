"""A report's figures, and the rows, columns and blocks that they stand in."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from enum import Enum
from functools import lru_cache
from typing import TYPE_CHECKING

from rfsym.review.lexicon.labels import Reading
from rfsym.review.lexicon.numbers import Number
from rfsym.review.lexicon.roles import Role
from rfsym.review.lexicon.traits import Trait
from rfsym.review.report import Place

if TYPE_CHECKING:
    from rfsym.review.extract.arithmetic import Worked


class Form(Enum):
    CELL = "a cell of a table"
    ENTRY = "a labelled entry"
    SENTENCE = "a sentence"
    HEADING = "a heading"
    OPERAND = "a term of printed arithmetic"
    RULE_TEXT = "a bound in the text of a rule"


@dataclass(frozen=True, slots=True)
class Verdict:
    passes: bool
    printed: str
    place: Place
    heading: str = ""


@dataclass(eq=False)
class Sheet:
    """A table of results."""

    caption: str = ""
    groups: list["Group"] = field(default_factory=list)
    figures: list["Figure"] = field(default_factory=list)
    """Those in its headings, such as the distance in "Power density at 20 cm"."""
    flattened: bool = False
    """Whether its columns were worked out from the order and size of its numbers."""
    aligned: bool = False
    """Whether its columns were worked out from the spaces between them."""
    guessed: bool = False
    """Whether its headings were of no use, so that only its arithmetic shows what its columns hold."""


@dataclass(eq=False)
class Group:
    """The figures of one calculation: a row, a column of a table on its side, or a block of prose."""

    name: str = ""
    words: str = ""
    """All that heads it: its name, and any heading inside its table."""
    sheet: Sheet | None = None
    figures: list["Figure"] = field(default_factory=list)
    shared: list["Figure"] = field(default_factory=list)
    """Figures of other rows that may hold for the cells that this row leaves empty."""
    continued: list["Figure"] = field(default_factory=list)
    """The figures of its first half, where a wide table is printed as two."""
    verdicts: list[Verdict] = field(default_factory=list)
    unread: list[Number] = field(default_factory=list)
    """Its numbers that have no known meaning."""
    doubtful: bool = False
    """Whether its cells may have been given the wrong headings."""

    def having(self, *roles: Role) -> list["Figure"]:
        return [figure for figure in self.figures if figure.role in roles and figure.is_stated]


@dataclass(eq=False)
class Figure:
    number: Number
    place: Place
    label: str
    readings: tuple[Reading, ...]
    """What it may be, the likeliest first."""
    form: Form
    traits: frozenset[Trait] = frozenset()
    has_unit: bool = True
    """Whether the report gives its unit, beside it or in its label."""
    upper: float | None = None
    """The upper end, if it is a range."""
    is_bound: bool = False
    """Whether it is printed with < or >."""
    sentence: str = ""
    subject: str = ""
    """What the words after it say that it is for: the "BLE" of "2 dBi for BLE"."""
    twin: "Figure | None" = None
    """The same quantity in another unit, from which this one is converted."""
    tolerance: "Figure | None" = None
    """What follows its ± sign."""
    limit: "Figure | None" = None
    """What it is compared with in so many words or signs."""
    beside: tuple["Figure", ...] = ()
    """The figures in its own heading or label, and in the column that crosses its row."""
    worked: "Worked | None" = None
    unrounded: tuple[float, float] | None = None
    """Once it is confirmed: between what its binding puts it, as linear SI quantities."""
    right: tuple[float, float, float] | None = None
    """Once it is found to depart from its binding: what that gives, and the least and most that it allows."""
    family: Hashable = None
    """The same for its siblings: the cells of its column, or the entries with its label in other blocks."""
    group: Group = field(default_factory=Group)
    order: int = 0

    @property
    def role(self) -> Role:
        return self.readings[0].role if self.readings else ""

    @property
    def roles(self) -> tuple[Role, ...]:
        return _roles(self.readings)

    @property
    def is_stated(self) -> bool:
        """Whether the report states it of the device, in its own right."""
        return self.form not in (Form.OPERAND, Form.RULE_TEXT)

    @property
    def is_labelled(self) -> bool:
        """Whether its label and unit leave one meaning."""
        return len(self.roles) == 1 and (self.has_unit or self.readings[0].unit.name == "1")

    def __repr__(self) -> str:
        return f"<Figure {self.number.printed} {self.role} at {self.place}>"


@lru_cache(maxsize=4096)
def _roles(readings: tuple[Reading, ...]) -> tuple[Role, ...]:
    return tuple(dict.fromkeys(reading.role for reading in readings))
