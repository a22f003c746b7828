"""How much a report may hold. Each limit lies well above what real reports need."""

from collections.abc import Collection

from rfsym.spreadsheets.limits import Limits
from rfsym.spreadsheets.limits import Unreadable as Unreadable

FILE_BYTES = 200_000_000
TEXT_BYTES = 20_000_000
"""Of plain text, Markdown, HTML, LaTeX and CSV."""
UNPACKED_BYTES = 50_000_000
"""Of the XML in a Word or Excel file. Its pictures are never unpacked."""
ARCHIVE_MEMBERS = 10_000
PAGES = 3_000
PAGE_CHARACTERS = 50_000
PAGE_RULES = 5_000
"""A page with more straight lines is a drawing, and is read without them."""
OCR_PAGES = 30
PIXELS = 100_000_000
LINES = 500_000
COLUMNS = 500
CELLS = 1_000_000
"""Of all tables together, a merged cell counting once for each position that it covers."""
NESTING = 100
SECONDS = 900
"""For one file of a batch."""


def of_files() -> Limits:
    return Limits(ARCHIVE_MEMBERS, UNPACKED_BYTES, CELLS, "Keep only the RF exposure section.")


def beyond(what: str, most: int) -> Unreadable:
    return of_files().beyond(what, most)


def check_pages(chosen: Collection[int] | None, count: int) -> None:
    if absent := [number for number in chosen or () if not 1 <= number <= count]:
        raise Unreadable(f"has no page {min(absent)}. Name pages from 1 to {count}, counted from the file's first.")


def too_deep() -> Unreadable:
    return Unreadable(f"nested deeper than the limit of {NESTING} levels. Save it again as PDF or plain text.")
