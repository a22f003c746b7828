"""The one document model: the prose of `rfsym.prose`, and the figures and pages that only a file has."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from rfsym.prose import (
    Break,
    Bullets,
    Cell,
    Code,
    Equation,
    Heading,
    Link,
    Math,
    Paragraph,
    Quiet,
    Run,
    Strong,
    Table,
    Text,
    Tone,
    Toned,
    joined,
    plain,
    runs,
)

__all__ = [
    "BLANK",
    "Block",
    "Break",
    "Bullets",
    "Callout",
    "Cell",
    "Code",
    "Document",
    "Equation",
    "Figure",
    "Heading",
    "Label",
    "Link",
    "Logo",
    "Math",
    "PageBreak",
    "Paragraph",
    "Quiet",
    "Rendered",
    "Run",
    "Stroke",
    "Strong",
    "Table",
    "Text",
    "Tone",
    "Toned",
    "Verbatim",
    "joined",
    "plain",
    "runs",
]

BLANK = "\N{NO-BREAK SPACE}"  # at the end of a cell, it leaves room that may be written in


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
