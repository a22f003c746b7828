"""The one document model. A plain `str` in it is always text, whoever wrote it; only `Math` is markup."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

BLANK = "\N{NO-BREAK SPACE}"  # at the end of a cell, it leaves room that may be written in


@dataclass(frozen=True)
class Math:
    """LaTeX as `Notation` prints it. Never users' text."""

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


@dataclass(frozen=True)
class Stroke:
    """A line through points, or a polygon if it has a `fill`. Lengths are in points, from the lower left."""

    points: tuple[tuple[float, float], ...]
    width: float = 0.5
    grey: float = 0.0  # 0 is black and 1 white
    dash: tuple[float, ...] = ()
    fill: float | None = None


@dataclass(frozen=True)
class Label:
    text: str
    x: float
    y: float  # of its middle
    align: Literal["left", "center", "right"] = "center"
    upright: bool = True  # otherwise it reads upwards


@dataclass(frozen=True)
class Figure:
    """A drawing in greys, which each format sets with its own means and in its own fonts."""

    width: float
    height: float
    marks: tuple[Stroke | Label, ...]
    caption: Text
    values: Table | None = None  # stands in for it in Markdown, where one file can hold no picture


@dataclass(frozen=True)
class Callout:
    blocks: Sequence["Block"]
    tone: Tone = "note"


@dataclass(frozen=True)
class Verbatim:
    """Lines in a fixed-width font, wrapped where they are too long."""

    text: str


@dataclass(frozen=True)
class PageBreak:
    pass


Block: TypeAlias = Heading | Paragraph | Equation | Bullets | Table | Figure | Callout | Verbatim | PageBreak


@dataclass(frozen=True)
class Logo:
    png: bytes
    width: float  # in points
    height: float


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]
    subtitle: str = ""
    footer: str = ""  # beside "Page n of m"
    author: str = ""
    paper: Literal["a4", "letter"] = "a4"
    logo: Logo | None = None
    numbered: bool = False  # whether headings of levels 1 and 2 are
    record: bytes = b""  # JSON, carried inside PDF, Word and HTML files


@dataclass(frozen=True)
class Rendered:
    content: bytes
    warnings: tuple[str, ...] = ()  # such as that the format cannot show a character


def joined(items: Iterable[Text], between: Text = ", ") -> Text:
    return [part for index, item in enumerate(items) for part in ((between, item) if index else (item,))]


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
