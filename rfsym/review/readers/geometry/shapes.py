"""What stands on a page. Lengths are in points, from the top left corner as the page is read."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

_SQUARE = 24


@dataclass(slots=True, eq=False)
class Box:
    """A glyph, or something built of glyphs, such as a fraction. It grows as its scripts are found."""

    text: str
    left: float
    right: float
    top: float
    bottom: float
    base: float
    size: float
    spaced: bool = False
    """Whether the file has a space before it."""
    math: bool = False
    """Whether it is set in a font for mathematics."""
    formula: bool = False
    """Whether only a formula has it: a variable in mathematical italics, a fraction or a root."""
    lower: str = ""
    upper: str = ""
    overhang: float = 0
    """How far its scripts reach beyond `right`."""

    @property
    def end(self) -> float:
        return self.right + self.overhang

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2


@dataclass(frozen=True, slots=True, order=True)
class Rule:
    """A level or upright line: where it lies across its direction, and its extent along it."""

    at: float
    start: float
    end: float


@dataclass(frozen=True, slots=True)
class Slant:
    """A line that rises to the right, as in a root sign that is drawn."""

    left: float
    bottom: float
    right: float
    top: float


@dataclass(frozen=True, slots=True)
class Page:
    number: int
    top: float
    bottom: float
    boxes: Sequence[Box]
    level: Sequence[Rule] = ()
    upright: Sequence[Rule] = ()
    slants: Sequence[Slant] = ()
    ocr: bool = False
    shown_at: Callable[[float, float], tuple[float, float]] = lambda x, y: (x, y)
    """From a point here to its position on the page as that is shown, in shares of its width and height."""


class Boxes:
    """Boxes by the position of their middles, in a fixed order."""

    def __init__(self, boxes: Iterable[Box]) -> None:
        self._squares: dict[int, dict[int, list[Box]]] = defaultdict(lambda: defaultdict(list))
        for box in boxes:
            self.add(box)

    def __iter__(self) -> Iterator[Box]:
        return (box for row in self._squares.values() for square in row.values() for box in square)

    def add(self, box: Box) -> None:
        self._squares[int(box.y // _SQUARE)][int(box.x // _SQUARE)].append(box)

    def remove(self, boxes: Iterable[Box]) -> None:
        for box in boxes:
            self._squares[int(box.y // _SQUARE)][int(box.x // _SQUARE)].remove(box)

    def within(self, left: float, right: float, top: float, bottom: float) -> list[Box]:
        first, last = left // _SQUARE, right // _SQUARE
        return [
            box
            for r in range(int(top // _SQUARE), int(bottom // _SQUARE) + 1)
            for c, square in self._squares.get(r, {}).items()
            if first <= c <= last
            for box in square
            if left <= box.x < right and top <= box.y < bottom
        ]


def joined_rules(rules: Iterable[Rule], across: float, along: float) -> list[Rule]:
    """Rules with the pieces of each line made one, given how far apart pieces may lie."""
    groups: list[list[Rule]] = []
    for rule in sorted(rules):
        if not groups or rule.at - groups[-1][0].at > across:
            groups.append([])
        groups[-1].append(rule)
    joined: list[Rule] = []
    for group in groups:
        first = len(joined)
        for rule in sorted(group, key=lambda rule: rule.start):
            if len(joined) > first and rule.start - joined[-1].end <= along:
                joined[-1] = Rule(joined[-1].at, joined[-1].start, max(rule.end, joined[-1].end))
            else:
                joined.append(rule)
    return joined
