"""Holds the pages of an appendix against the transcript that its record carries."""

import importlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from rfsym.documents.carriers import damaged
from rfsym.documents.differences import Difference
from rfsym.documents.pages import essentials
from rfsym.documents.pages.findings import Addition, Findings, excerpt
from rfsym.documents.pages.transcript import lines_of, unpacked
from rfsym.errors import FileError
from rfsym.review.readers import limits

__all__ = ["Addition", "PageCheck", "Status", "check_pages", "lost_warnings"]

Status = Literal["confirmed", "differ", "not-compared"]

_READERS = {".pdf": "pdf", ".docx": "word", ".html": "html", ".xlsx": "workbook"}


@dataclass(frozen=True)
class PageCheck:
    status: Status
    differences: tuple[Difference, ...] = ()
    added: tuple[Addition, ...] = ()


def lost_warnings(whole: Mapping[str, Any], now: Mapping[str, Any]) -> tuple[Difference, ...]:
    """Those that the inputs give, and that a JSON file which has been edited does not hold."""
    findings = Findings()
    try:
        held = set(essentials.warnings(whole))
    except (TypeError, LookupError):
        held = set()
    for place, text in essentials.warnings(now):
        if (place, text) not in held:
            findings.differ(place, f"The inputs give {excerpt(text)}, and the file does not hold it.", text)
    return tuple(findings.differences)


def check_pages(content: bytes, ending: str, whole: Mapping[str, Any], *, trust_transcript: bool) -> PageCheck:
    """Unless the transcript is trusted, as one is that this version makes too, it is held against the results."""
    reader = importlib.import_module(f"{__package__}.{_READERS[ending]}")
    try:
        if "pages" not in whole["record"]:
            found = essentials.lacking(whole, reader.texts(content), is_workbook=ending == ".xlsx")
            return PageCheck("differ" if found.differences else "not-compared", tuple(found.differences))
        transcript = unpacked(whole["record"]["pages"])
        if ending == ".xlsx":
            texts = [str(value) for sheet in transcript for _, _, value, *_ in sheet["cells"]]
        else:
            transcript = lines_of(transcript)
            texts = [line.text for line in transcript]
        findings: Findings = reader.compare(content, transcript)
        if not (trust_transcript or findings.differences):
            findings.differences += essentials.lacking(whole, texts, is_workbook=ending == ".xlsx").differences
            findings.differences += essentials.lacking_ratios(whole, texts).differences
    except limits.Unreadable as error:
        raise FileError(str(error)) from None
    except (ValueError, TypeError, LookupError, RecursionError):
        raise damaged() from None
    status: Status = "differ" if findings.differences else "confirmed"
    return PageCheck(status, tuple(findings.differences), tuple(findings.added))
