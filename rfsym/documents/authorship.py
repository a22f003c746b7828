"""Tells a review that rfsym wrote, which may be replaced, from any other file, which may be someone's only copy."""

import re
from contextlib import suppress

from rfsym.documents.writers.pandoc import FIXED_DATE
from rfsym.review.readers import archive, limits

REVIEW_TITLE = "Review of RF-exposure calculations"

_CSV_START = '\ufeff"file","page","sheet","line","kind","status",'.encode()
_HTML_HEAD = 2000  # bytes


def is_review(content: bytes) -> bool:
    """One that a program has saved since then has lost rfsym's fixed date, and may hold a reviewer's remarks."""
    with suppress(limits.Unreadable, KeyError):
        if content.startswith(b"%PDF-"):
            return _is_pdf_review(content)
        if content.startswith(b"PK\x03\x04"):
            return _is_word_review(content)
    titled = f"<title>{REVIEW_TITLE}".encode() in content[:_HTML_HEAD]
    return content.startswith(_CSV_START) or (titled and b'class="rfsym' in content)


def _is_pdf_review(content: bytes) -> bool:
    from rfsym.review.readers.pdf import opened

    with opened(content) as document:
        title, modified = (str(document.get_metadata_value(key)) for key in ("Title", "ModDate"))
    is_first_save = content.count(b"%%EOF") == 1
    return title.startswith(REVIEW_TITLE) and modified.startswith(f"D:{FIXED_DATE:%Y%m%d}") and is_first_save


def _is_word_review(content: bytes) -> bool:
    with archive.opened(content) as parts:
        properties = archive.unpacked(parts, "docProps/core.xml").decode(errors="replace")
        is_first_save = {member.date_time[:3] for member in parts.infolist()} == {FIXED_DATE.timetuple()[:3]}
    return is_first_save and bool(re.search(f"<dc:title>{REVIEW_TITLE}</", properties))
