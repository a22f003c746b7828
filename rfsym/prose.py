"""The words, equations and tables of the document model. They stand below `core`, whose derivations use them.

A plain `str` is always text, whoever wrote it; only `Math` is markup.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias


@dataclass(frozen=True)
class Math:
    """As a `Notation` prints it: LaTeX, or for the terminal plain text. Never users' text."""

    latex: str


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Strong:
    text: "Text"


@dataclass(frozen=True)
class Quiet:
    """Smaller and grey, such as a clause beside a title."""

    text: "Text"


@dataclass(frozen=True)
class Toned(Strong):
    """Also in colour, as a verdict is."""

    tone: "Tone"


@dataclass(frozen=True)
class Link:
    text: "Text"
    target: str  # "#anchor", or an address of ours. A link to an anchor that is not there is left as text


@dataclass(frozen=True)
class Break:
    """A new line within a paragraph or a cell."""


Run: TypeAlias = str | Math | Code | Strong | Quiet | Link | Break
Text: TypeAlias = Run | Sequence["Text"]
Tone: TypeAlias = Literal["pass", "caution", "fail", "note"]


@dataclass(frozen=True)
class Heading:
    text: Text
    level: int = 1
    anchor: str = ""  # ASCII letters, digits and hyphens


@dataclass(frozen=True)
class Paragraph:
    """A "lead" stays on the page of what follows it. A "note" is small, and belongs to what precedes it."""

    text: Text
    style: Literal["body", "lead", "note"] = "body"
    anchor: str = ""


@dataclass(frozen=True)
class Equation:
    """Displayed mathematics: the left side, then each further side with its sign, as ("S", "= a + b", "= 3").

    It is broken over lines where it is too wide: between sides first, then within one.
    """

    sides: tuple[str, ...]


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]


@dataclass(frozen=True)
class Cell:
    text: Text
    span: int = 1  # columns
    tone: Tone | None = None  # a colour, which only repeats what the words say


@dataclass(frozen=True)
class Table:
    """Its heading, if it has one, repeats on each page. Columns are as wide as their content asks."""

    heading: Sequence[Text | Cell]
    rows: Sequence[Sequence[Text | Cell]]
    align: str = ""  # "l", "c" or "r" for each column; left by default
    caption: Text = ""
    wide: bool = False  # as wide as the text, however little it holds


def joined(items: Iterable[Text], between: Text = ", ", last: Text | None = None) -> Text:
    parts = [part for item in items for part in (between, item)][1:]
    if last is not None and len(parts) > 1:
        parts[-2] = last
    return parts


def listed(items: Iterable[object], last: str = " and ", most: int | None = None, between: str = ", ") -> str:
    """Such as "a, b and c". Of more than `most`, the rest are counted: "a, b and 7 more"."""
    words = [str(item) for item in items]
    if most is not None and len(words) > most:
        words, last = [*words[: most - 1], f"{len(words) - most + 1} more"], " and "
    return plain(joined(words, between, last))


def runs(text: Text) -> list[Run]:
    """Nested text as one flat list."""
    if isinstance(text, str) or not isinstance(text, Sequence):
        return [text] if text else []
    return [run for part in text for run in runs(part)]


def plain(text: Text) -> str:
    """The words alone, with mathematics as its LaTeX."""
    return "".join(_plain(run) for run in runs(text))


def _plain(run: Run) -> str:
    if isinstance(run, str):
        return run
    if isinstance(run, Break):
        return "\n"
    return run.latex if isinstance(run, Math) else plain(run.text)
