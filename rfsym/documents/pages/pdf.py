"""The text that a PDF shows. An editor may leave text in the file and cover it, so the pages are also drawn."""

import ctypes
import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
import pypdfium2
from pypdfium2 import raw

from rfsym.documents.pages.comparison import Comparison
from rfsym.documents.pages.findings import Findings, excerpt
from rfsym.documents.pages.pieces import Piece, letters
from rfsym.documents.pages.transcript import Line
from rfsym.documents.writers.tree import code_points
from rfsym.errors import FileError
from rfsym.review.readers import limits
from rfsym.review.readers.pdf import opened

_PAGE_NUMBER = re.compile(r"Page \d+ of \d+")
_STACKED_SCRIPTS = re.compile(r"(_\{[^{}]*\})(\^\{[^{}]*\})")
_HYPHENS = {0x2: "-", 0xFFFE: "-"}  # as pdfium gives one at the end of a line
# In heights of the line. The cells of a table stand further apart, and the words of a sentence nearer.
_WIDEST_SPACE = 0.5
_PIXELS_PER_POINT = 2.0
_MOST_PIXELS = 3000  # along a page's longer side
_LEAST_CONTRAST = 40  # of 255 levels of grey
_LEAST_LIKENESS = 0.5  # of a footer to ours, for it to be ours with an edit


class _Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def is_level_with(self, other: "_Box") -> bool:
        shared = min(self.top, other.top) - max(self.bottom, other.bottom)
        return shared > max(self.height, other.height) / 2

    def touches(self, other: "_Box") -> bool:
        return self.is_level_with(other) and max(self.left, other.left) - min(self.right, other.right) < self.height


class _Character(NamedTuple):
    drawn: int  # the place of its text object in the order of drawing
    position: int  # in pdfium's text of the page
    text: str
    box: _Box


@dataclass(frozen=True)
class _Page:
    body: list[Piece]
    footer: list[Piece]
    stamps: list[Piece]  # drawn after the footer, which is the last thing that we draw


def _characters(page: Any, text: Any) -> Iterator[_Character]:
    order = {ctypes.addressof(item.raw.contents): place for place, item in enumerate(page.get_objects())}
    if text.count_chars() > limits.PAGE_CHARACTERS:
        raise limits.beyond("characters on a page", limits.PAGE_CHARACTERS)
    for position in range(text.count_chars()):
        code, owner = raw.FPDFText_GetUnicode(text, position), raw.FPDFText_GetTextObject(text, position)
        if owner:
            drawn, box = order.get(ctypes.addressof(owner.contents), len(order)), text.get_charbox(position, loose=True)
            yield _Character(drawn, position, _HYPHENS.get(code) or chr(min(code, 0x10FFFF)), _Box(*box))


def _runs(characters: Sequence[_Character]) -> Iterator[list[_Character]]:
    """Those that follow each other closely on one line."""
    run: list[_Character] = []
    for character in characters:
        if run:
            last, box = run[-1].box, character.box
            apart = max(box.left - last.right, last.left - box.right) > _WIDEST_SPACE * max(box.height, last.height)
            if apart or (box.height and last.height and not box.is_level_with(last)):
                yield run
                run = []
        run.append(character)
    yield from [run] if run else []


def _text(characters: Sequence[_Character]) -> str:
    """pdfium gives a letter of mathematics as its two halves in UTF-16."""
    halves = "".join(character.text for character in characters)
    return halves.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


class _Reader:
    def __init__(self, document: Any, footer: str) -> None:
        if len(document) > limits.PAGES:
            raise limits.beyond("pages", limits.PAGES)
        self._document, self._footer = document, letters(footer)
        self._positions: dict[Piece, list[int]] = {}
        self.boxes: dict[Piece, _Box] = {}
        self.pages = [self._page(number) for number in range(1, len(document) + 1)]

    def _page(self, number: int) -> _Page:
        pieces = []
        with closing(self._document[number - 1]) as page, closing(page.get_textpage()) as text:
            for run in _runs(sorted(_characters(page, text))):
                if letters((piece := Piece(_text(run), number)).text):
                    lefts, bottoms, rights, tops = zip(*(character.box for character in run), strict=True)
                    self.boxes[piece] = _Box(min(lefts), min(bottoms), max(rights), max(tops))
                    self._positions[piece] = [character.position for character in run if letters(character.text)]
                    pieces.append(piece)
        splits = [self._split(pieces, at) for at, piece in enumerate(pieces) if _PAGE_NUMBER.fullmatch(piece.text)]
        ours = (split for split in splits if sorted(letters(_joined(split.footer))) == sorted(self._footer))
        return next(ours, splits[-1] if splits else _Page(pieces, [], []))

    def _split(self, pieces: list[Piece], page_number: int) -> _Page:
        first, box = page_number, self.boxes[pieces[page_number]]
        while first and abs(self.boxes[pieces[first - 1]].top - box.top) < 1.5 * box.height:
            first -= 1
        return _Page(pieces[:first], pieces[first:page_number], pieces[page_number + 1 :])

    def unseen(self, number: int, pieces: Sequence[Piece]) -> list[Piece]:
        """Those with a character whose place looks the same when it is not drawn."""
        with closing(self._document[number - 1]) as page, closing(page.get_textpage()) as text:
            page.set_rotation(0)
            left, _, _, top = page.get_bbox()
            scale = min(_PIXELS_PER_POINT, _MOST_PIXELS / max(*page.get_size(), 1))
            shown = _drawn(page, scale)
            for position in (position for piece in pieces for position in self._positions[piece]):
                owner = raw.FPDFText_GetTextObject(text, position)
                raw.FPDFTextObj_SetTextRenderMode(owner, raw.FPDF_TEXTRENDERMODE_INVISIBLE)
            ink = np.abs(shown - _drawn(page, scale)) >= _LEAST_CONTRAST

            def is_seen(position: int) -> bool:
                box = _Box(*text.get_charbox(position))
                edges = (top - box.top, top - box.bottom, box.left - left, box.right - left)
                upper, lower, first, last = (max(int(edge * scale // 1), -1) for edge in edges)
                return not box.height or bool(ink[max(upper, 0) : lower + 1, max(first, 0) : last + 1].any())

            return [piece for piece in pieces if not all(map(is_seen, self._positions[piece]))]

    def remarks(self, number: int) -> Iterator[str]:
        """The text of the page's comments and text boxes."""
        with closing(self._document[number - 1]) as page:
            for index in range(raw.FPDFPage_GetAnnotCount(page)):
                annotation = raw.FPDFPage_GetAnnot(page, index)
                if raw.FPDFAnnot_GetSubtype(annotation) not in (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP):
                    size = raw.FPDFAnnot_GetStringValue(annotation, b"Contents", None, 0)
                    buffer = ctypes.create_string_buffer(size)
                    wide = ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR))
                    raw.FPDFAnnot_GetStringValue(annotation, b"Contents", wide, size)
                    yield buffer.raw.decode("utf-16-le", "replace").strip("\0") or "a mark, stamp or signature"
                raw.FPDFPage_CloseAnnot(annotation)


def _drawn(page: Any, scale: float) -> Any:
    with closing(page.render(scale=scale, grayscale=True)) as bitmap:
        return bitmap.to_numpy().astype(np.int16).reshape(bitmap.height, bitmap.width)


def _joined(pieces: Sequence[Piece]) -> str:
    return " ".join(piece.text for piece in pieces)


def _as_set(lines: Sequence[Line], shown: str) -> list[Line]:
    """Typst sets a superscript before its subscript, and we print the code point of a letter that no font has."""
    used = {character for line in lines for character in line.text if not character.isascii()}
    lacking = {ord(character): name for character in used if (name := code_points(character)) in shown}
    return [
        replace(line, cells=tuple(_STACKED_SCRIPTS.sub(r"\2\1", cell).translate(lacking) for cell in line.cells))
        for line in lines
    ]


def texts(content: bytes) -> list[str]:
    try:
        with opened(content) as document:
            return [piece.text for page in _Reader(document, "").pages for piece in page.body]
    except pypdfium2.PdfiumError:
        raise _damaged() from None


def _damaged() -> FileError:
    return FileError("a page of it is damaged, and cannot be read. Fetch the file again.")


def compare(content: bytes, lines: Sequence[Line]) -> Findings:
    try:
        with opened(content) as document:
            return _compared(_Reader(document, " ".join(line.text for line in lines if line.role == "footer")), lines)
    except pypdfium2.PdfiumError:
        raise _damaged() from None


def _compared(reader: _Reader, lines: Sequence[Line]) -> Findings:
    body = [piece for page in reader.pages for piece in page.body]
    lines = _as_set(lines, letters(_joined(body)))
    footer = " ".join(line.text for line in lines if line.role == "footer")
    comparison = Comparison([line for line in lines if line.role != "footer"], body)
    findings, foreign = comparison.findings, set(comparison.foreign)
    for number, page in enumerate(reader.pages, 1):
        ours, place = [piece for piece in page.body if piece in comparison.ours], f"page {number}"
        others = [*(piece for piece in page.body if piece in foreign), *page.stamps]
        unseen = set(reader.unseen(number, ours)) if ours else set()
        for passage, group in groupby(ours, comparison.ours.__getitem__):
            own = list(group)
            near = [p for p in others if any(reader.boxes[p].touches(reader.boxes[piece]) for piece in own)]
            beside = _joined([] if passage.line.has_blanks else near)
            if hidden := _joined([piece for piece in own if piece in unseen]):
                message = f"The record has {excerpt(hidden)}, which is covered or cannot be seen on the page."
                message += f" {excerpt(beside)} stands there." if beside else ""
                findings.differ(comparison.place(passage, number), message, hidden, beside or None)
            elif beside:
                message = f"{excerpt(beside)} has been written over or against {excerpt(passage.text)}."
                findings.differ(comparison.place(passage, number), message, passage.text, beside)
        shown = _joined(page.footer)
        if sorted(letters(shown)) != sorted(letters(footer)):
            if ours and SequenceMatcher(None, shown, footer).ratio() >= _LEAST_LIKENESS:
                findings.changed(f"{place}, footer", footer, shown)
            else:
                findings.add(f"{place}, footer", shown)
        findings.add(place, _joined(page.stamps))
        for remark in reader.remarks(number):
            findings.add(f"{place}, annotation", remark)
    return findings
