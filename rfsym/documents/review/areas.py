"""Where characters of a report's lines stand on the page of a PDF or a scan."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import cached_property
from typing import Any

from rfsym.documents.review.marks import Extent
from rfsym.review.readers.drawing import Frame
from rfsym.review.report import Area, Line, Spot

_SPACE = 0.015
"""In shares of the page's width. Words that stand closer get one mark."""


class PageText:
    """A PDF page's characters. They are loaded only for a figure that is a part of a word or of an equation."""

    def __init__(self, page: Any) -> None:
        self._page = page
        self._found: dict[str, list[Area]] = {}
        self.frame = Frame.of(page)

    @cached_property
    def _text(self) -> Any:
        return self._page.get_textpage()

    def find(self, characters: str) -> list[Area]:
        if characters not in self._found:
            with closing(self._text.search(characters, match_case=True)) as search:
                hits = list(iter(search.get_next, None))
            self._found[characters] = [
                _bounding_box(map(self._area, (first, first + count - 1))) for first, count in hits
            ]
        return self._found[characters]

    def _area(self, index: int) -> Area:
        left, bottom, right, top = self._text.get_charbox(index, loose=True)
        return _bounding_box(
            Area(x, y, x, y) for x, y in (self.frame.share(left, top), self.frame.share(right, bottom))
        )


def areas(line: Line, extent: Extent, page: PageText | None) -> list[Area]:
    """One for each run of words that stand side by side."""
    runs: list[Area] = []
    for area in _words(line, extent, page):
        if runs and _follows(runs[-1], area):
            area = _bounding_box([runs.pop(), area])
        runs.append(area)
    return runs


def _follows(before: Area, area: Area) -> bool:
    is_level = before.top < (area.top + area.bottom) / 2 < before.bottom
    return is_level and before.left < area.left < before.right + _SPACE


def _words(line: Line, extent: Extent, page: PageText | None) -> Iterator[Area]:
    for spot in line.spots:
        start, end = max(spot.start, extent.start), min(spot.end, extent.end)
        if start < end and isinstance(spot.source, Area):
            is_part = end - start < spot.end - spot.start
            yield (_part(line.text, spot, spot.source, start, end, page) if is_part and page else None) or spot.source


def _part(text: str, spot: Spot, whole: Area, start: int, end: int, page: PageText) -> Area | None:
    characters = text[start:end]
    inside = [
        area
        for area in page.find(characters)
        if whole.left <= (area.left + area.right) / 2 <= whole.right
        and whole.top <= (area.top + area.bottom) / 2 <= whole.bottom
    ]
    if len(inside) != text.count(characters, spot.start, spot.end):
        return None
    found = inside[text.count(characters, spot.start, start)]
    # Fonts for mathematics claim several lines of height for every glyph.
    return found._replace(top=max(found.top, whole.top), bottom=min(found.bottom, whole.bottom))


def _bounding_box(parts: Iterable[Area]) -> Area:
    lefts, tops, rights, bottoms = zip(*parts, strict=True)
    return Area(min(lefts), min(tops), max(rights), max(bottoms))
