"""Read a report of any format into the one model."""

from pathlib import Path

from rfsym.errors import FileError, visible
from rfsym.files import decode, read_bytes
from rfsym.review.readers import limits
from rfsym.review.readers.draft import Draft
from rfsym.review.readers.text import read_text
from rfsym.review.report import Report


def read_report(path: str | Path) -> Report:
    return read_content(str(path), read_bytes(Path(path), most=limits.FILE_BYTES))


def read_content(name: str, content: bytes) -> Report:
    draft = Draft()
    try:
        read_text(decode(content, name), draft)
    except limits.Unreadable as error:
        raise FileError(f"{visible(name)}: {error}") from None
    return draft.report(name, "text")
