"""PDF files: a quick pass over every page's text finds the exposure pages, and only those are read in full."""

import threading
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import pypdfium2
from pypdfium2 import raw

from rfsym.review.readers import limits, ocr
from rfsym.review.readers.builder import ReportBuilder
from rfsym.review.readers.characters import plain
from rfsym.review.readers.drawing import Bounds, Frame, read_drawing
from rfsym.review.readers.exposure import SHORT_REPORT, exposure_pages, is_about_exposure, is_other_test, names_exposure
from rfsym.review.readers.geometry.layout import MARGIN, add_pages
from rfsym.review.readers.geometry.shapes import Page
from rfsym.review.readers.glyphs import read_page
from rfsym.review.readers.limits import Unreadable
from rfsym.review.report import Pages

# PDFium crashes if two threads use it at once, even on different files.
_PDFIUM = threading.Lock()
# A scanned page may carry a typed stamp or page number.
_STAMP = 120
_PAGE_NUMBER = 30
_SCANNED_SHARE = 0.4
"""Of a page with such a stamp. A scan that is pasted into a document leaves its margins free."""
_NO_COVER = 3
"""A report of up to this many pages starts with its text."""
_LOGO_SHARE = 0.08
_MOST_FOLLOWING_SCANS = 3
_OUTLINED_LETTERS = 300
_SMALLEST_PICTURE = 1_000
"""In square points: about that of a short formula."""


def read_pdf(content: bytes, builder: ReportBuilder, chosen: Collection[int] | None) -> Pages:
    with opened(content) as document:
        if len(document) > limits.PAGES:
            raise limits.beyond("pages", limits.PAGES)
        limits.check_pages(chosen, len(document))
        wanted = range(len(document)) if chosen is None else sorted({number - 1 for number in chosen})
        texts, scans, broken = _survey(document, wanted)
        if len(broken) == len(wanted):
            raise _damaged(content)
        if chosen is None:
            typed = [] if is_other_test(texts) else exposure_pages(texts)
            recognised = _scans_to_read(texts, scans)
        else:
            typed, recognised = list(wanted), _all_scans(scans)
        typed = [n for n in typed if n not in scans and n not in broken]
        if not typed and not recognised:
            unread_scans = f" Scans or pictures were not read: {_listed(scans)}." if scans else ""
            raise Unreadable(
                f"{'its one page does not speak' if len(texts) == 1 else f'none of its {len(texts)} pages speaks'} "
                f"of RF exposure.{unread_scans} Check that it is the right file, or name the pages with --pages."
            )
        reading = _Reading(document)
        add_pages(reading.pages(sorted(typed + recognised), recognised), builder)
    unread = sorted(scans - set(recognised))
    pages = Pages(len(texts), _numbers(typed + recognised), _numbers(reading.ocr), _numbers(unread))
    if b"%%EOF" not in content[-2048:].rstrip(b"\0"):
        builder.note("The file seems to be cut short, so pages may be missing. Fetch it again.")
    if chosen is None and len(pages.read) + len(unread) + len(broken) < pages.count:
        read = _listed(typed + recognised)
        builder.note(f"Of {pages.count} pages, only those on RF exposure were read: {read}. --pages names others.")
    # A cover, or the photographs at the end of a report, are not worth a note.
    about = {n for n in typed if is_about_exposure(texts[n])}
    worded = [n for n in about or typed if (n or len(texts) <= _NO_COVER) and "photo" not in texts[n].lower()]
    unread = unread if about & {n + step for n in unread if n for step in (-1, 1)} or not about else []
    remedy = "Name them with --pages to have them read by OCR." if ocr.installed() else ocr.remedy()
    for numbers, sentence in (
        (broken, "Damaged, and not read: {}."),
        (unread, "Scans or pictures, and not read: {}. " + remedy),
        (reading.pictured(worded), "Look at the pictures, which may hold formulas or tables: {}."),
        (reading.ocr, ocr.CAUTION),
    ):
        if numbers:
            builder.note(sentence.format(_listed(numbers)))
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


def _survey(document: Any, wanted: Iterable[int]) -> tuple[list[str], set[int], set[int]]:
    """Each page's text, and the positions of the scans and of the pages that cannot be opened."""
    texts, scans, broken = [""] * len(document), set(), set()
    characters = 0
    for n in wanted:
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
        texts[n] = plain(text)
    return texts, scans, broken


def _is_garbled(text: str) -> bool:
    """A font that does not say what its glyphs mean gives control codes, and only OCR can read it."""
    sample = "".join(text[:2000].split())
    codes = sum(not letter.isprintable() and not "\uf000" <= letter <= "\uf0ff" for letter in sample)
    return len(sample) > 40 and codes * 5 > len(sample)


def _area(bounds: Bounds) -> float:
    return (bounds[2] - bounds[0]) * (bounds[3] - bounds[1])


def _is_scan(page: Any, *, typed: bool) -> bool:
    drawing = read_drawing(page, lines=False)
    covered = sum(map(_area, drawing.pictures)) / max(_area(page.get_bbox()), 1)
    return covered > _SCANNED_SHARE if typed else covered > 0.05 or drawing.paths > _OUTLINED_LETTERS


def _all_scans(scans: set[int]) -> list[int]:
    if scans and not ocr.installed():
        raise ocr.missing()
    if len(scans) > limits.OCR_PAGES:
        raise limits.beyond("scanned pages", limits.OCR_PAGES)
    return sorted(scans)


def _scans_to_read(texts: Sequence[str], scans: set[int]) -> list[int]:
    """OCR is slow. Of a typed report it reads only the scans that follow on from the exposure section."""
    typed = {n: text for n, text in enumerate(texts) if n not in scans and text.strip()}
    readable = len(scans) <= limits.OCR_PAGES and ocr.installed()
    about = {n for n, text in typed.items() if is_about_exposure(text)}
    if not typed or (not about and readable and len(scans) >= len(typed) and not is_other_test(texts)):
        return _all_scans(scans)
    leading = about or {n for n, text in typed.items() if names_exposure(text)}
    following: list[int] = []
    for n in sorted(scans):
        # In a long report, a page with a whole footer is more often a screenshot or a certificate.
        is_stamp = len(texts) <= SHORT_REPORT or len(texts[n].strip()) <= _PAGE_NUMBER
        numbered = is_stamp and not is_other_test(texts[n : n + 1]) and "photo" not in texts[n].lower()
        titled = names_exposure(texts[n]) and not about
        if titled or (numbered and (n - 1 in leading or following[-1:] == [n - 1])):
            following.append(n)
    return following if len(following) <= _MOST_FOLLOWING_SCANS and ocr.installed() else []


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
                    large = [] if read.ocr else _in_the_text(drawing.pictures, read, Frame.of(page))
                    self.pictures[n] = {tuple(round(edge / 4) for edge in own) for own in large}
            if read.ocr:
                self.ocr.append(n)
            yield read

    def pictured(self, positions: Iterable[int]) -> list[int]:
        """Those pages that have a picture of their own. One that recurs in the same place is a logo or a watermark."""
        counts = Counter(picture for own in self.pictures.values() for picture in own)
        return [n for n in positions if any(counts[picture] == 1 for picture in self.pictures.get(n, ()))]


def _in_the_text(pictures: Iterable[Bounds], page: Page, frame: Frame) -> Iterator[Bounds]:
    """The pictures that may be a formula or a table. A small one above all text, or in a margin, is a logo."""
    pictures = [picture for picture in pictures if _SMALLEST_PICTURE < _area(picture) < 1e9]
    heights = (page.shown_at(box.x, box.y)[1] for box in page.boxes) if pictures else ()
    text_top = min((height for height in heights if height > MARGIN / 2), default=0)
    for picture in pictures:
        top, bottom = sorted([frame.share(*picture[:2])[1], frame.share(*picture[2:])[1]])
        outside = top < text_top or bottom < MARGIN or top > 1 - MARGIN
        if not outside or _area(picture) > _LOGO_SHARE * _area(frame.bounds):
            yield picture


def _numbers(positions: Iterable[int]) -> tuple[int, ...]:
    return tuple(sorted(n + 1 for n in positions))


def _listed(positions: Iterable[int]) -> str:
    return listed_pages(_numbers(positions))


def listed_pages(pages: Iterable[int]) -> str:
    """Such as "pages 2, 10-11"."""
    numbers = sorted(pages)
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])]
    text = ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return f"page{'s' * (len(numbers) > 1)} {text}"
