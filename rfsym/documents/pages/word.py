"""The text that a Word file shows: not what is hidden, struck out or deleted as a tracked change."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from rfsym.documents.pages.comparison import Comparison
from rfsym.documents.pages.findings import Findings
from rfsym.documents.pages.pieces import Piece, letters
from rfsym.documents.pages.transcript import Line
from rfsym.documents.record import FOOTER_STYLE
from rfsym.review.readers import archive
from rfsym.spreadsheets.limits import damaged

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"  # repeats what precedes it
_NOT_SHOWN = frozenset((f"{_W}del", f"{_W}moveFrom", f"{_W}pPr", _FALLBACK))
_SPACES = frozenset((f"{_W}tab", f"{_W}br", f"{_W}cr"))
_OUTSIDE = re.compile(r"word/(header|footer|footnote|endnote|comment)s?\d*\.xml")
_OUR_PAGE_NUMBER = re.compile(r"\s*Page \d+ of \d+\s*")
_LEAST_SIZE = 6  # half points
_PALE = re.compile("(?:[EF][0-9A-F]){3}", re.IGNORECASE)
_LONGEST_ANCESTRY = 20  # of a style; they might be based on each other in a circle


class _Styles:
    def __init__(self, root: Any) -> None:
        self._by_id = {style.get(f"{_W}styleId"): style for style in root.iter(f"{_W}style")}

    def ancestry(self, reference: Any) -> Iterator[Any]:
        for _ in range(_LONGEST_ANCESTRY):
            style = None if reference is None else self._by_id.get(reference.get(f"{_W}val"))
            if style is None:
                return
            yield style
            reference = style.find(f"{_W}basedOn")

    def name(self, run: Any) -> str | None:
        style = next(self.ancestry(run.find(f"{_W}rPr/{_W}rStyle")), None)
        return None if style is None else _value([style], "name")

    def hides(self, run: Any) -> bool:
        paragraph = next(run.iterancestors(f"{_W}p"), run)
        holders = [
            run,
            *self.ancestry(run.find(f"{_W}rPr/{_W}rStyle")),
            *self.ancestry(paragraph.find(f"{_W}pPr/{_W}pStyle")),
        ]
        formats = [found for holder in holders if (found := holder.find(f"{_W}rPr")) is not None]
        if any(_value(formats, name) not in (None, "0", "false", "off") for name in ("vanish", "strike", "dstrike")):
            return True
        size = _value(formats, "sz") or ""
        if size.isdecimal() and float(size) < _LEAST_SIZE:
            return True
        if not _PALE.fullmatch(_value(formats, "color") or ""):
            return False
        # White on a dark ground is a lab's heading.
        grounds = [*holders, paragraph.find(f"{_W}pPr"), *(c.find(f"{_W}tcPr") for c in run.iterancestors(f"{_W}tc"))]
        fills = (shade.get(f"{_W}fill", "auto") for g in grounds if g is not None for shade in g.iter(f"{_W}shd"))
        return all(fill == "auto" or _PALE.fullmatch(fill) for fill in fills)


def _value(holders: Sequence[Any], name: str) -> str | None:
    """Of the first that has this property. One that is merely there is switched on."""
    found = (element for holder in holders if (element := holder.find(f"{_W}{name}")) is not None)
    return next((str(element.get(f"{_W}val", "1")) for element in found), None)


def _texts(element: Any, styles: _Styles) -> Iterator[str]:
    for child in element:
        if child.tag in (f"{_W}t", f"{_M}t"):
            yield child.text or ""
        elif child.tag in _SPACES:
            yield " "
        elif child.tag == f"{_W}noBreakHyphen":
            yield "-"
        elif child.tag == f"{_W}sym":
            yield "\ufffd"
        elif child.tag in (f"{_W}r", f"{_M}r"):
            yield from () if styles.hides(child) else _texts(child, styles)
        elif child.tag not in _NOT_SHOWN and child.tag != f"{_W}txbxContent":
            yield from _texts(child, styles)


def _pieces(root: Any, styles: _Styles) -> Iterator[Piece]:
    """A text box follows the paragraph that it is anchored in."""
    tables = {table: number for number, table in enumerate(root.iter(f"{_W}tbl"))}
    for paragraph in root.iter(f"{_W}p"):
        if next(paragraph.iterancestors(*_NOT_SHOWN), None) is None:
            table = tables.get(next(paragraph.iterancestors(f"{_W}tbl"), None))
            yield Piece("".join(_texts(paragraph, styles)), table=table)


def _body(content: bytes) -> list[Piece]:
    with archive.opened(content) as parts:
        return list(_pieces(archive.parsed(parts, _main(parts)), _styles(parts)))


def texts(content: bytes) -> list[str]:
    return [piece.text for piece in _body(content)]


def _main(parts: Any) -> str:
    names = [name for name in parts.namelist() if re.fullmatch(r"word/document\d*\.xml", name)]
    if len(names) != 1:
        raise damaged()
    return str(names[0])


def _styles(parts: Any) -> _Styles:
    return _Styles(archive.parsed(parts, "word/styles.xml" if "word/styles.xml" in parts.namelist() else _main(parts)))


def compare(content: bytes, lines: Sequence[Line]) -> Findings:
    """A plot is a picture here, and a template may bring a footer of its own."""
    findings = Comparison([line for line in lines if line.role not in ("plot", "footer")], _body(content)).findings
    footer = " ".join(line.text for line in lines if line.role == "footer")
    with archive.opened(content) as parts:
        styles, outside = _styles(parts), list(filter(None, map(_OUTSIDE.fullmatch, parts.namelist())))
        archive.check_size(parts, [name[0] for name in outside])
        roots = [(name[1], archive.parsed(parts, name[0])) for name in outside]
    for place, root in roots:
        named = [run for run in root.iter(f"{_W}r") if place == "footer" and styles.name(run) == FOOTER_STYLE]
        shown = "".join(text for run in named for text in _texts(run, styles))
        if letters(shown) and letters(shown) != letters(footer):
            findings.changed(place, footer, shown)
        rest = " ".join(piece.text for piece in _pieces(root, styles)).replace(shown, "", 1)
        findings.add(place, "" if _OUR_PAGE_NUMBER.fullmatch(rest) else rest)
    return findings
