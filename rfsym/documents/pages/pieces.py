"""The text that a file shows, and the letters by which it is compared with a transcript."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import accumulate

# Each format draws these in its own way, or as no character at all: the brackets and bars of mathematics, and bullets.
_UNCOMPARED = re.compile(r"[\s()\[\]{}|/\\^_√∑⌊⌋⌈⌉•⁄∕\u239b-\u23b7\ufe00-\ufe0f]")
_ALIKE = str.maketrans("−–—‐‘’′“”⋅∙∗∆⩽⩾∘", "----'''\"\"··*Δ≤≥°")
# What a heading or a caption may start with: "3.2.", "A.1", "Table 4." or "Appendix C:".
_NUMBER = re.compile(
    r"\s*(?:(?:Table|Figure|Appendix|Annex|Exhibit|Section)\s+[A-Z\d][\d.\-]*|[A-Z]?[\d.]*\d|[A-Z](?=\.))"
    r"[.:]?(?:\s+|$)(?:[-–—]\s+)?"
)
_INDEXED = 12  # letters


@cache
def _letters(character: str) -> str:
    if unicodedata.category(character) in ("Cf", "Cc"):
        return ""
    return _UNCOMPARED.sub("", unicodedata.normalize("NFKD", character)).translate(_ALIKE)


def letters(text: str) -> str:
    """Text without its spacing and its typography, which saving anew may change."""
    return "".join(map(_letters, text))


@dataclass(frozen=True, eq=False)
class Piece:
    """A paragraph of a Word or HTML file, or what stands together on one line of a PDF."""

    text: str
    page: int | None = None  # from 1
    table: int | None = None  # the same number for all that one table holds

    def part(self, start: int, end: int) -> str:
        """The text that gives these of its letters."""
        counts = list(accumulate(len(_letters(character)) for character in self.text))
        return self.text[bisect_right(counts, start) if start else 0 : bisect_right(counts, end)].strip()


class Stream:
    """The letters of all pieces in a row. A position counts those letters."""

    def __init__(self, pieces: Iterable[Piece]) -> None:
        lettered = [(piece, found) for piece in pieces if (found := letters(piece.text))]
        self.pieces = [piece for piece, _ in lettered]
        self.letters = "".join(found for _, found in lettered)
        self.starts = [0, *accumulate(len(found) for _, found in lettered)]  # and last, the end
        self.edges = frozenset(self.starts)

    def index(self, position: int) -> int:
        return bisect_right(self.starts, position) - 1

    def piece(self, position: int) -> Piece:
        return self.pieces[self.index(position)]

    def parts(self, start: int, end: int) -> Iterator[tuple[Piece, str]]:
        """Each piece between two positions, with as much of its text as lies between them."""
        for index in range(self.index(start), self.index(end - 1) + 1) if start < end else ():
            piece, first, last = self.pieces[index], self.starts[index], self.starts[index + 1]
            whole = start <= first and last <= end
            yield piece, piece.text if whole else piece.part(max(start - first, 0), end - first)

    def text(self, start: int, end: int) -> str:
        return " ".join(" ".join(text for _, text in self.parts(start, end)).split())

    @cached_property
    def page_turns(self) -> list[int]:
        """Where each page of a PDF starts, but the first."""
        pairs = zip(self.pieces, self.pieces[1:], self.starts[1:], strict=False)
        return [start for earlier, piece, start in pairs if earlier.page != piece.page]

    @cached_property
    def numbered(self) -> dict[int, int]:
        """For the position after each heading's or caption's number, where that number starts."""
        return {
            start + len(letters(number[0])): start
            for piece, start in zip(self.pieces, self.starts, strict=False)
            # Only in a PDF may the number be a piece of its own.
            if (number := _NUMBER.match(piece.text)) and (piece.page or number.end() < len(piece.text))
        }

    @cached_property
    def _openings(self) -> dict[str, list[int]]:
        openings: dict[str, list[int]] = {}
        for start in sorted(self.edges | self.numbered.keys()):
            openings.setdefault(self.letters[start : start + _INDEXED], []).append(start)
        return openings

    def openings(self, wanted: str) -> Iterator[int]:
        """Where a piece starts with these letters, or does after its number."""
        if len(wanted) >= _INDEXED:
            return (at for at in self._openings.get(wanted[:_INDEXED], ()) if self.letters.startswith(wanted, at))
        return (at for at in self.occurrences(wanted, 0, len(self.letters)) if at in self.edges or at in self.numbered)

    def occurrences(self, wanted: str, start: int, end: int) -> Iterator[int]:
        while (start := self.letters.find(wanted, start, end)) >= 0:
            yield start
            start += 1
