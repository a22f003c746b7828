"""Running headers and footers: what recurs in the margins of the pages, alike but for the page's number."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rfsym.review.readers.cells import is_figure

_SHIFT = 6
"""In points: how far a header may move from page to page."""


@dataclass(frozen=True, slots=True, eq=False)
class Marginal:
    """A line or a table near the top or the foot of a page."""

    text: str
    page: int
    at_top: bool
    height: float = 0


def running(marginals: Sequence[Marginal], pages: int) -> set[Marginal]:
    """Those that recur. A header's first showing is left out, so that it is still read."""
    seen: dict[tuple[str, bool], list[Marginal]] = defaultdict(list)
    for marginal in marginals:
        if not _has_results(marginal.text):
            for wording in _wordings(marginal.text, marginal.page):
                seen[wording, marginal.at_top].append(marginal)
    found: set[Marginal] = set()
    for (_, at_top), alike in seen.items():
        level = [marginal for marginal in alike if abs(marginal.height - alike[-1].height) < _SHIFT]
        if len({marginal.page for marginal in level}) >= max(2, min(pages / 2, 4)):
            found.update(level[1:] if at_top else level)
    return found


def _has_results(text: str) -> bool:
    return "$" in text or "=" in text or sum(is_figure(word) and "." in word for word in text.split()) > 1


def _wordings(text: str, page: int) -> Iterator[str]:
    """The text, and the text with each of its whole numbers in turn counted from the page's."""
    yield text
    for number in list(re.finditer(r"(?<![\d.])\d{1,4}(?![\d.])", text))[:12]:
        yield f"{text[: number.start()]}\0{int(number[0]) - page}\0{text[number.end() :]}"
