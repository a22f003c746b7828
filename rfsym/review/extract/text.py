"""Lines of a report as one plain text that still knows where each character stood."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import replace

from rfsym.review.lexicon.markup import plain
from rfsym.review.report import Place


class PlainText:
    def __init__(self, pieces: Iterable[tuple[str, Place]]) -> None:
        """Each piece ends with whatever parts it from the next."""
        self._starts: list[int] = []
        self._places: list[Place] = []
        texts, length = [], 0
        for text, place in pieces:
            self._starts.append(length)
            self._places.append(place)
            texts.append(text)
            length += len(text)
        self.text, self._origins = plain("".join(texts))

    def place(self, offset: int) -> Place:
        origin = self._origins[offset]
        piece = bisect_right(self._starts, origin) - 1
        place = self._places[piece]
        return replace(place, column=(place.column or 0) + origin - self._starts[piece])
