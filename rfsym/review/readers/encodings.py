"""Text in the encodings that people save it in."""

import codecs
import re
from contextlib import suppress

from rfsym.files import marked_encoding
from rfsym.review.readers.builder import ReportBuilder
from rfsym.review.readers.limits import Unreadable
from rfsym.spreadsheets.code_pages import SIGNS, WESTERN, code_page

_DECLARED = re.compile(
    rb"""<meta[^<>]{0,200}charset=["']?([\w-]{1,20})|<\?xml[^<>]{0,60}encoding=["']([\w-]{1,20})""", re.I
)
# From a terminal's log. Without its escape character, the code for green would read as 32 m.
_COLOUR = re.compile("\x1b\\[[0-9;]{0,20}m")
_SAMPLE = 200_000


def decoded(content: bytes, builder: ReportBuilder) -> str:
    """The text, with a line feed for each line end."""
    content = content.removesuffix(b"\x1a")
    text = _COLOUR.sub("", _decoded(content, builder).lstrip("\ufeff").rstrip("\0"))
    sample = text[:_SAMPLE]
    if len(re.findall("[\x00-\x08\x0e-\x1a\ufffd]", sample)) > 2 + len(sample) / 50:
        raise _binary()
    # A carriage return counts as a line end only where there is no line feed, so that line numbers match an editor's.
    return re.sub(r"(?<!\r)\r+\n", "\n", text) if "\n" in text else text.replace("\r", "\n")


def _binary() -> Unreadable:
    return Unreadable("a binary file, not a report. Give a PDF, Word, Excel, HTML, LaTeX, CSV or text file, or a scan.")


def _decoded(content: bytes, builder: ReportBuilder) -> str:
    if marked := marked_encoding(content):
        return content.decode(marked, errors="replace")
    with suppress(UnicodeDecodeError):
        # The incremental decoder passes over a last character that is cut short.
        text = codecs.getincrementaldecoder("utf-8")().decode(content)
        if not text.isascii() or content.isascii():
            return text
    if b"\0" in content.rstrip(b"\0"):
        raise _binary()
    if declared := _DECLARED.search(content[:4000]):
        name = (declared[1] or declared[2]).decode("ascii").lower()
        if re.fullmatch(r"(?:windows|cp|iso|gb|big|shift|euc|ks|koi|mac)[\w-]*", name):
            with suppress(LookupError, UnicodeError):
                return content.decode({"iso-8859-1": "cp1252", "gb2312": "gb18030"}.get(name, name))
    mixed = content.decode("utf-8", errors="surrogateescape")
    stray = len(re.findall("[\udc80-\udcff]", mixed))
    if len(re.findall(f"[{SIGNS}]", mixed)) >= stray:
        # Text from Windows pasted into a UTF-8 file.
        return re.sub("[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), mixed)
    encoding = code_page(content)
    if encoding is None:
        raise Unreadable("not text in any encoding that rfsym knows. Save it as UTF-8 text, or as PDF.")
    if encoding != WESTERN:
        builder.note(
            f"The file does not name its encoding, and was read as {encoding}. If signs look wrong, save it as UTF-8."
        )
    return content.decode(encoding, errors="replace")
