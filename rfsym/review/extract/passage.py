"""A whole report as one plain text, in which formulas and copied tables are looked for across lines and cells."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate

from rfsym.review.extract.expressions.stacked import unstacked
from rfsym.review.lexicon.markup import plain, source_span
from rfsym.review.lexicon.numbers import has_decimal_commas
from rfsym.review.report import Place, Report, Table


@dataclass(frozen=True, eq=False)
class Passage:
    text: str
    """Blocks are set apart by an empty line, and cells by a tab."""
    source: str
    origins: list[int]
    """For each character of `text`, and for its end, the offset in `source`."""
    starts: list[int]
    """Where each line or cell starts in `source`."""
    places: list[Place]
    decimal_commas: bool = False
    may_lose_signs: bool = False
    """Whether a root sign may have been a drawing, which leaves no trace in the text."""

    def place(self, offset: int) -> Place:
        """Its column counts in the line as the reader gave it, markup included."""
        origin = self.origins[offset]
        segment = bisect_right(self.starts, origin) - 1
        place = self.places[segment]
        return place if place.column is None else replace(place, column=place.column + origin - self.starts[segment])

    def printed(self, start: int, end: int) -> str:
        """The source of a stretch of the text, on one line."""
        origins = self.origins[start:end]
        return " ".join(self.source[slice(*source_span(self.source, min(origins), max(origins)))].split())


def passage_of(report: Report) -> Passage:
    segments = list(_segments(report))
    source = "".join(text for text, _ in segments)
    starts = list(accumulate((len(text) for text, _ in segments), initial=0))[:-1]
    text, origins = unstacked(*plain(source))
    places = [place for _, place in segments]
    return Passage(text, source, origins, starts, places, has_decimal_commas(text), report.format in ("pdf", "image"))


def passage_of_text(source: str) -> Passage:
    text, origins = unstacked(*plain(source))
    return Passage(text, source, origins, [0], [Place(0, column=0)])


def _segments(report: Report) -> Iterator[tuple[str, Place]]:
    for block in report.blocks:
        if isinstance(block, Table) and not block.inferred:
            for number, row in enumerate(block.rows):
                for column, cell in enumerate(row):
                    text = cell.text if (cell.row, cell.column) == (number, column) else ""
                    end = "\t" if column + 1 < len(row) else "\n"
                    yield (text if "=" in text else text.replace("\n", " ")) + end, cell.place
        else:
            yield from ((line.text + "\n", replace(line.place, column=line.place.column or 0)) for line in block.lines)
        yield "\n", block.lines[-1].place
