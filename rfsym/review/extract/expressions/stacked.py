"""Puts a fraction that is spread over two or three lines of text back on one line."""

import re
from dataclasses import dataclass

from rfsym.review.lexicon.units import unit_at

GUESSED_BAR = "\ue001"
"""A division that rests on the layout alone."""

_BAR = re.compile(r"[-_─━]{3,}")
_PIECE = re.compile(r"\S+(?: {1,2}\S+)*")
_PROSE = re.compile(r"[=:;<>≤≥§]|(?<![A-Za-z_])(?!sqrt|eirp|pout|gain|power|dist|limit|freq)[A-Za-z][a-z]{3,}", re.I)
_GAP = re.compile(r"=( *$| {4,})")
_PRODUCT_END = re.compile(r"= {0,3}([^=/+\-:;,\t]{1,30}?) *$")
_LONGEST_LINE = 200
_LONGEST_PIECE = 40

Span = tuple[int, int]


@dataclass
class _Line:
    text: str
    origins: list[int]
    """Of its characters and of its end."""

    def take(self, span: Span) -> "_Line":
        """Cut a stretch out, and leave spaces."""
        start, end = span
        taken = _Line(self.text[start:end], self.origins[start:end])
        self.text = self.text[:start] + " " * (end - start) + self.text[end:]
        return taken

    def put_fraction(self, span: Span, top: "_Line", bar: str, bottom: "_Line") -> None:
        start, end = span
        # A root sign before the numerator may cover it alone or the whole fraction, so it stays outside the brackets.
        root = "√" if top.text.startswith("√") and "(" not in top.text and bar == GUESSED_BAR else ""
        text = f"{root}({top.text[len(root) :]}){bar}({bottom.text})"
        origins = [top.origins[0], *top.origins, *[top.origins[-1]] * 3, *bottom.origins, bottom.origins[-1]]
        if self.text[:start].rstrip().endswith(("√", "/")):
            text, origins = f"({text})", [origins[0], *origins, origins[-1]]
        self.origins[start : min(end, len(self.text))] = origins
        self.text = self.text[:start] + text + self.text[end:]

    def piece(self, under: Span | None = None, *, or_alone: bool = True) -> Span | None:
        """The stretch of mathematics in these columns, or else the only one of the line."""
        pieces = [found.span() for found in _PIECE.finditer(self.text, 0, _LONGEST_LINE)]
        if not (or_alone and len(pieces) == 1):
            pieces = [(left, right) for left, right in pieces if under and left < under[1] and right > under[0]]
        text = self.text[slice(*pieces[0])] if pieces else ""
        if len(text) > _LONGEST_PIECE or not re.match(r"[\w(\[√]", text) or _PROSE.search(text) or _BAR.search(text):
            return None
        unit = unit_at(text, text.startswith("("))
        is_unit = unit and text[unit[1] :] in ("", ")")
        return None if is_unit or text.count("(") != text.count(")") else pieces[0]


def unstacked(text: str, origins: list[int]) -> tuple[str, list[int]]:
    lines, start = [], 0
    for line in text.split("\n"):
        lines.append(_Line(line, origins[start : start + len(line) + 1]))
        start += len(line) + 1
    filled = [line for line in lines if line.text.strip()]
    for position, middle in enumerate(filled[:-1]):
        if "=" in middle.text and len(middle.text) < _LONGEST_LINE:
            below = filled[position + 1 : position + 4]
            if not (position and _mend_centred(filled[position - 1], middle, below[0])):
                _mend_hanging(middle, below)
    return "\n".join(line.text for line in lines), [origin for line in lines for origin in line.origins]


def _mend_centred(above: _Line, middle: _Line, below: _Line) -> bool:
    """The bar stands in the line of the equals sign, or is lost and has left a gap."""
    bars = [found.span() for found in _BAR.finditer(middle.text)]
    gaps = bars or [
        (found.start(1), _LONGEST_LINE if found.end() == len(middle.text) else found.end())
        for found in _GAP.finditer(middle.text)
    ]
    mended = False
    for gap in reversed(gaps):
        top, bottom = above.piece(gap, or_alone=len(gaps) == 1), below.piece(gap, or_alone=len(gaps) == 1)
        if top and bottom:
            middle.put_fraction(gap, above.take(top), "/" if bars else GUESSED_BAR, below.take(bottom))
            mended = True
    return mended


def _mend_hanging(line: _Line, below: list[_Line]) -> None:
    """The numerator follows the equals sign, in its line or in the next."""
    if line.text.rstrip().endswith("="):
        line, *below = below
        top = line.piece()
    else:
        found = _PRODUCT_END.search(line.text) or (_is_bar(below[0]) and re.search(r"= *([^=]+?) *$", line.text))
        top = found.span(1) if found else None
    if not top or not below:
        return
    bar = below.pop(0) if _is_bar(below[0]) else None
    bottom, numerator = below[0].piece() if below else None, line.text[slice(*top)]
    if not bottom or not numerator.strip():
        return
    is_whole = _PROSE.search(numerator) or re.search(r"[/+-]|^[\d.,]+ *[a-zA-Z%]{0,4}$", numerator)
    is_numbering = re.fullmatch(r"\s*(\d\.?|\(\d+\))\s*", below[0].text)
    if bar:
        bar.take((0, len(bar.text)))
    if bar or not (is_whole or is_numbering):
        line.put_fraction(top, line.take(top), "/" if bar else GUESSED_BAR, below[0].take(bottom))


def _is_bar(line: _Line) -> bool:
    return bool(_BAR.fullmatch(line.text.strip()))
