"""The record back out of a file. The content decides the format, whatever the file is called."""

import json
import math
import re
from typing import Any
from xml.etree import ElementTree

from rfsym.documents.record import ATTACHMENT, ELEMENT_ID, NAMESPACE, RECORD_FORMAT
from rfsym.errors import FileError, quoted
from rfsym.files import decode
from rfsym.review.readers import archive, limits

_SCRIPT = re.compile(rf"""<script\b[^<>]{{0,200}}\bid=["']?{ELEMENT_ID}\b[^<>]*>([^<]*)""", re.IGNORECASE)
_ASK = "Ask for the appendix as rfsym wrote it"
_LOST = {
    ".pdf": f"A PDF loses it when it is printed, merged into a report or exported from Word. {_ASK}.",
    ".docx": f"A Word file loses it when its text is pasted into another, or its custom XML is removed. {_ASK}.",
    ".xlsx": f"A workbook keeps it in the hidden sheet Record. {_ASK}.",
    ".json": '"rfsym evaluate DEVICE -o FILE.json" writes one; "--format json" prints only the results.',
    ".html": 'The PDF, Word, HTML, Excel and JSON files of "rfsym evaluate -o" carry one; LaTeX and Markdown do not.',
}


def damaged() -> FileError:
    return FileError(f"its record has been changed or damaged, and cannot be read. {_ASK}.")


def read_record(content: bytes) -> tuple[str, dict[str, Any]]:
    """The ending of the file's format, and its record. An error does not name the file."""
    try:
        ending, found = _records(content)
    except limits.Unreadable as error:
        raise FileError(str(error)) from None
    records = [whole for whole in map(_parsed, dict.fromkeys(found)) if ending != ".json" or "record" in whole]
    if not records:
        raise FileError(f'it holds no rfsym record. {_LOST[ending]} To check any report, use "rfsym check".')
    if len(records) > 1:
        raise FileError(f"it holds the records of {len(records)} appendices. Replay each from its own file.")
    _check_format(records[0])
    return ending, records[0]


def _records(content: bytes) -> tuple[str, list[str]]:
    if b"%PDF-" in content[:1024] and content.lstrip()[:1] not in b"{<":
        return ".pdf", _attached(content)
    if content.startswith(b"PK\x03\x04"):
        return _archived(content)
    try:
        text = decode(content, "")
    except FileError:
        text = _text(content)  # a record is ASCII, whatever has become of the page round it
    return (".json", [text]) if text.lstrip().startswith("{") else (".html", _SCRIPT.findall(text))


def _attached(content: bytes) -> list[str]:
    import pypdfium2

    from rfsym.review.readers.pdf import opened

    with opened(content) as document:
        try:
            attachments = map(document.get_attachment, range(document.count_attachments()))
            return [
                _text(bytes(attachment.get_data())) for attachment in attachments if attachment.get_name() == ATTACHMENT
            ]
        except pypdfium2.PdfiumError:
            raise damaged() from None


def _archived(content: bytes) -> tuple[str, list[str]]:
    with archive.opened(content) as parts:
        if "xl/workbook.xml" in parts.namelist():
            from rfsym.documents.workbook import record_in

            record = record_in(content)
            return ".xlsx", [_text(record)] if record else []
        names = [name for name in parts.namelist() if re.fullmatch(r"customXml/item\d+\.xml", name)]
        archive.check_size(parts, names)
        try:
            roots = [ElementTree.fromstring(archive.unpacked(parts, name)) for name in names]
        except (ElementTree.ParseError, ValueError, LookupError):
            raise damaged() from None
        ending = ".docx" if any(name.startswith("word/") for name in parts.namelist()) else ".html"
    return ending, [root.text or "" for root in roots if root.tag == f"{{{NAMESPACE}}}record"]


def _text(content: bytes) -> str:
    return content.decode(errors="replace")


def _table(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Of a key that stands twice, a person would read the first and the checksum cover the last."""
    table = dict(pairs)
    if len(table) < len(pairs):
        raise damaged()
    return table


def _number(digits: str) -> float:
    if not math.isfinite(float(digits)):
        raise damaged()
    return int(digits) if digits.lstrip("-").isdigit() else float(digits)


def _parsed(text: str) -> dict[str, Any]:
    try:
        whole = json.loads(
            text, object_pairs_hook=_table, parse_float=_number, parse_int=_number, parse_constant=_number
        )
    except (ValueError, RecursionError):
        raise damaged() from None
    if not isinstance(whole, dict):
        raise damaged()
    return whole


def _check_format(whole: dict[str, Any]) -> None:
    """Before all else: a later format may be laid out in any way."""
    record = whole.get("record")
    formats = [whole.get("format"), record.get("format") if isinstance(record, dict) else None]
    for version in formats:
        if type(version) is int and version > RECORD_FORMAT:
            raise FileError(
                f"its record has format {quoted(version)}, and this version of rfsym reads format {RECORD_FORMAT}. "
                "Upgrade rfsym to replay it."
            )
    if formats != [RECORD_FORMAT] * 2:
        raise damaged()
