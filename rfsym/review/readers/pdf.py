"""PDF files: a quick pass over every page's text finds the exposure pages, and only those are read in full."""

import threading
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import pypdfium2
from pypdfium2 import raw

from rfsym.review.readers import limits, ocr
from rfsym.review.readers.characters import plain
from rfsym.review.readers.draft import Draft
from rfsym.review.readers.drawing import Bounds, read_drawing
from rfsym.review.readers.exposure import exposure_pages, is_about_exposure
from rfsym.review.readers.geometry.layout import add_pages
from rfsym.review.readers.geometry.shapes import Page
from rfsym.review.readers.glyphs import read_page
from rfsym.review.readers.limits import Unreadable
from rfsym.review.report import Pages

# PDFium crashes if two threads use it at once, even on different files.
_PDFIUM = threading.Lock()
# A scanned page may carry a typed stamp or page number.
_STAMP = 120
_OUTLINED_LETTERS = 300
_SMALLEST_PICTURE = 1_000
"""In square points: about that of a short formula."""


def read_pdf(content: bytes, draft: Draft) -> Pages:
    with opened(content) as document:
        if len(document) > limits.PAGES:
            raise limits.beyond("pages", limits.PAGES)
        texts, scans, broken = _survey(document)
        if len(broken) == len(texts):
            raise _damaged(content)
        typed = [n for n in exposure_pages(texts) if n not in scans and n not in broken]
        recognised = _scans_to_read(texts, scans, typed)
        if not typed and not recognised:
            raise Unreadable(
                f"none of its {len(texts)} pages speaks of RF exposure. "
                "Check that it is the right file, or save the pages to be checked as a PDF of their own."
            )
        reading = _Reading(document)
        add_pages(reading.pages(sorted(typed + recognised), recognised), draft)
    unread = sorted(scans - set(recognised))
    pages = Pages(len(texts), _numbers(typed + recognised), _numbers(reading.ocr), _numbers(unread))
    if b"%%EOF" not in content[-2048:].rstrip(b"\0"):
        draft.note("The file seems to be cut short, so pages may be missing. Fetch it again.")
    if len(pages.read) + len(unread) + len(broken) < pages.count:
        draft.note(f"Of {pages.count} pages, only those on RF exposure were read: {_listed(typed + recognised)}.")
    remedy = "Save them as a PDF of their own to have them read by OCR." if ocr.installed() else ocr.remedy()
    for numbers, sentence in (
        (broken, "Damaged, and not read: {}."),
        (unread, "Scans or pictures, and not read: {}. " + remedy),
        (reading.pictured(), "Pictures, which may hold formulas or tables, were not read: {}."),
        (reading.ocr, ocr.CAUTION),
    ):
        if numbers:
            draft.note(sentence.format(_listed(numbers)))
    return pages


@contextmanager
def opened(content: bytes) -> Iterator[Any]:
    with _PDFIUM:
        try:
            document = pypdfium2.PdfDocument(content)
        except pypdfium2.PdfiumError as error:
            if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                raise Unreadable("encrypted with a password. Save a copy without the password.") from None
            raise _damaged(content) from None
        with closing(document):
            yield document


def _damaged(content: bytes) -> Unreadable:
    cause = "is damaged or has no pages" if b"%%EOF" in content[-2048:] else "is cut short"
    return Unreadable(f"a PDF that {cause}. Fetch it again, or save it anew.")


def _survey(document: Any) -> tuple[list[str], set[int], set[int]]:
    """Each page's text, and the positions of the scans and of the pages that cannot be opened."""
    texts, scans, broken = [], set(), set()
    characters = 0
    for n in range(len(document)):
        text = ""
        try:
            with closing(document[n]) as page, closing(page.get_textpage()) as textpage:
                text = textpage.get_text_range(0, min(textpage.count_chars(), limits.PAGE_CHARACTERS))
                if _is_garbled(text) or (len(text.strip()) < _STAMP and _is_scan(page, typed=bool(text.strip()))):
                    scans.add(n)
        except pypdfium2.PdfiumError:
            broken.add(n)
        characters += len(text)
        if characters > limits.TEXT_BYTES:
            raise limits.beyond("MB of text", limits.TEXT_BYTES // 1_000_000)
        texts.append(plain(text))
    return texts, scans, broken


def _is_garbled(text: str) -> bool:
    """A font that does not say what its glyphs mean gives control codes, and only OCR can read it."""
    sample = "".join(text[:2000].split())
    return len(sample) > 40 and sum(not c.isprintable() and not "\uf000" <= c <= "\uf0ff" for c in sample) * 5 > len(
        sample
    )


def _area(bounds: Bounds) -> float:
    return (bounds[2] - bounds[0]) * (bounds[3] - bounds[1])


def _is_scan(page: Any, *, typed: bool) -> bool:
    drawing = read_drawing(page, lines=False)
    covered = sum(map(_area, drawing.pictures)) / max(_area(page.get_bbox()), 1)
    return covered > 0.7 if typed else covered > 0.05 or drawing.paths > _OUTLINED_LETTERS


def _scans_to_read(texts: Sequence[str], scans: set[int], typed: Sequence[int]) -> list[int]:
    """OCR is slow. Where the exposure section is typed, it reads only the scans that follow on from that."""
    about = {n for n in typed if is_about_exposure(texts[n])}
    if scans and not about:
        if len(scans) <= limits.OCR_PAGES and ocr.installed():
            return sorted(scans)
        if not any(texts[n].strip() for n in typed):
            raise ocr.missing() if not ocr.installed() else limits.beyond("scanned pages", limits.OCR_PAGES)
    following: list[int] = []
    for n in sorted(scans):
        if not texts[n].strip() and (n - 1 in about or following[-1:] == [n - 1]):
            following.append(n)
    return following if len(following) <= 3 and ocr.installed() else []


@dataclass
class _Reading:
    document: Any
    ocr: list[int] = field(default_factory=list)
    pictures: dict[int, set[tuple[int, ...]]] = field(default_factory=dict)

    def pages(self, positions: Sequence[int], scans: Sequence[int]) -> Iterator[Page]:
        for n in positions:
            with closing(self.document[n]) as page:
                if n in scans:
                    width, height = page.get_size()
                    scale = ocr.LONGEST_SIDE / max(width, height, 1)
                    read = ocr.recognised(page.render(scale=scale).to_pil(), n + 1)
                else:
                    drawing = read_drawing(page)
                    read = read_page(page, n + 1, drawing)
                    large = (own for own in drawing.pictures if _SMALLEST_PICTURE < _area(own) < 1e9 and not read.ocr)
                    self.pictures[n] = {tuple(round(edge / 4) for edge in own) for own in large}
            if read.ocr:
                self.ocr.append(n)
            yield read

    def pictured(self) -> list[int]:
        """The pages with a picture of their own. One that recurs in the same place is a logo or a watermark."""
        counts = Counter(picture for own in self.pictures.values() for picture in own)
        return [n for n, own in self.pictures.items() if any(counts[picture] == 1 for picture in own)]


def _numbers(positions: Iterable[int]) -> tuple[int, ...]:
    return tuple(sorted(n + 1 for n in positions))


def _listed(positions: Iterable[int]) -> str:
    """Such as "pages 2, 10-11"."""
    numbers = _numbers(positions)
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])]
    text = ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return f"page{'s' * (len(numbers) > 1)} {text}"
