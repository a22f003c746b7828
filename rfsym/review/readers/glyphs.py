"""A PDF page's glyphs and rules, from PDFium, turned so that most of its text runs level."""

import ctypes
import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pypdfium2 import raw

from rfsym.review.readers import limits
from rfsym.review.readers.characters import from_dingbats, plain
from rfsym.review.readers.drawing import Bounds, Drawing, Frame
from rfsym.review.readers.geometry.shapes import Box, Page, Rule, Slant

_LARGEST_TYPE = 72
_LARGEST_PAGE = 14_400
_MOST_PIECES = 1_000
_MATH_FONT = re.compile(r"math|cm(?:mi|sy|ex)|[tp]x(?:mi|sy|ex)|mt ?extra", re.IGNORECASE)
_ITALIC_FONT = re.compile(r"cmmi|mathitalic|[tp]xmi|mathmi", re.IGNORECASE)
_EXTENSION_FONT = re.compile(r"cmex|mathextension|[tp]xex", re.IGNORECASE)
# TeX's font of large signs has each in several sizes, under codes that mean other things.
_LARGE_SIGNS = {
    code: sign
    for sign, codes in {
        "(": (0, 16, 18, 32), ")": (1, 17, 19, 33), "[": (2, 20, 34, 104), "]": (3, 21, 35, 105),
        "{": (8, 26, 40, 110, 56, 58, 60, 62), "}": (9, 27, 41, 111, 57, 59, 61), "∑": (80, 88),
        "√": (112, 113, 114, 115, 116), "/": (14, 30, 44, 46),
    }.items()
    for code in codes
}  # fmt: skip
_BRACKET_PIECES = dict(zip(range(0xF8EB, 0xF8FF), "⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪⎮⎞⎟⎠⎤⎥⎦⎫⎬⎭", strict=True))
# PDFium's code for a hyphen at the end of a line.
_HYPHENS = (0x02, 0xAD, 0xFFFE)


@dataclass(frozen=True, slots=True)
class _Style:
    size: float
    turn: int | None
    """Quarter turns anticlockwise, or None for slanted text, such as a watermark."""
    invisible: bool
    math: bool
    italic: bool
    extension: bool
    dingbats: bool


def read_page(page: Any, number: int, drawing: Drawing) -> Page:
    text = page.get_textpage()
    try:
        if text.count_chars() > limits.PAGE_CHARACTERS:
            raise limits.beyond(f"characters on page {number}", limits.PAGE_CHARACTERS)
        styles: dict[bytes, _Style] = {}
        glyphs = list(_glyphs(text.raw, styles))
        turns = Counter(style.turn for _, _, style, _ in glyphs if style.turn is not None)
        turn = max(turns, key=turns.__getitem__, default=0)
        left, right, top, bottom = _turned(_clamped(page.get_bbox()), turn)
        boxes = [box for box in _boxes(text.raw, glyphs, turn) if left <= box.x <= right and top <= box.y <= bottom]
    finally:
        text.close()
    mute = [_turned(bounds, turn) for key, bounds in drawing.narrow_texts.items() if key not in styles]
    _complete_brackets(boxes, [piece for piece in mute if abs(sum(piece)) < 1e6][:_MOST_PIECES])
    level, upright, slants = [], [], []
    for x0, y0, x1, y1 in drawing.lines if len(drawing.lines) <= limits.PAGE_RULES * 4 else ():
        (x0, y0), (x1, y1) = sorted([_point(x0, y0, turn), _point(x1, y1, turn)])
        if not (left - 9 < x0 <= x1 < right + 9 and top - 9 < y0 < bottom + 9 and top - 9 < y1 < bottom + 9):
            continue
        if abs(y1 - y0) < 0.5 and x1 - x0 > 1:
            level.append(Rule((y0 + y1) / 2, x0, x1))
        elif x1 - x0 < 0.5 and abs(y1 - y0) > 1:
            upright.append(Rule((x0 + x1) / 2, min(y0, y1), max(y0, y1)))
        elif y0 - y1 > max(5, 1.5 * (x1 - x0)):
            slants.append(Slant(x0, y0, x1, y1))
    if len(level) + len(upright) > limits.PAGE_RULES:
        level, upright = [], []
    # A scanner that recognises text hides it behind the picture.
    hidden = sum(style.invisible for _, _, style, _ in glyphs) * 2 > len(glyphs)
    frame = Frame.of(page)

    def shown_at(x: float, y: float) -> tuple[float, float]:
        # Turning and mirroring a point twice brings it back.
        return frame.share(*_point(x, y, turn))

    return Page(number, top, bottom, boxes, level, upright, slants[:200], hidden, shown_at)


def _complete_brackets(boxes: list[Box], pieces: list[Bounds]) -> None:
    """Of the pieces of a tall sign, often only one says what it is. It grows by those that touch it."""
    for box in [box for box in boxes if box.text in "()[]{}√" and box.math][:_MOST_PIECES] if pieces else ():
        slack = 0.1 * box.size
        own = [piece for piece in pieces if piece[0] < box.right - slack and piece[1] > box.left + slack]
        for _, _, top, bottom in sorted(own, key=lambda piece: abs(piece[2] + piece[3] - 2 * box.y)):
            if top < box.bottom + slack and bottom > box.top - slack:
                box.top, box.bottom = min(top, box.top), max(bottom, box.bottom)


def _clamped(bounds: Bounds) -> Bounds:
    left, bottom, right, top = (max(-_LARGEST_PAGE, min(value, _LARGEST_PAGE)) for value in bounds)
    return left, bottom, right, top


def _point(x: float, y: float, turn: int) -> tuple[float, float]:
    return ((x, -y), (y, x), (-x, y), (-y, -x))[turn]


def _turned(bounds: Bounds, turn: int) -> Bounds:
    """Left, right, top and bottom, as the page is read."""
    left, bottom, right, top = bounds
    if turn == 0:
        return left, right, -top, -bottom
    if turn == 1:
        return bottom, top, left, right
    return (-right, -left, bottom, top) if turn == 2 else (-top, -bottom, -right, -left)


def _style(text: Any, index: int, owner: Any) -> _Style:
    matrix, name = raw.FS_MATRIX(), ctypes.create_string_buffer(128)
    raw.FPDFText_GetMatrix(text, index, matrix)
    raw.FPDFText_GetFontInfo(text, index, name, len(name), None)
    font = name.value.decode("latin-1")
    size = raw.FPDFText_GetFontSize(text, index)
    scale = math.hypot(matrix.a, matrix.b)
    quarters = math.atan2(matrix.b, matrix.a) / (math.pi / 2) + 2 * (size < 0)
    sound = math.isfinite(quarters) and 0 < scale < math.inf
    return _Style(
        abs(size * (matrix.a * matrix.d - matrix.b * matrix.c)) / scale if sound else 0,
        round(quarters) % 4 if sound and abs(quarters - round(quarters)) < 0.06 else None,
        raw.FPDFTextObj_GetTextRenderMode(owner) == raw.FPDF_TEXTRENDERMODE_INVISIBLE,
        bool(_MATH_FONT.search(font)),
        bool(_ITALIC_FONT.search(font)),
        bool(_EXTENSION_FONT.search(font)),
        "dings" in font.lower() or "dingbats" in font.lower(),
    )


def _glyphs(text: Any, styles: dict[bytes, _Style]) -> Iterator[tuple[int, int, _Style, bool]]:
    """Each glyph's index, code and style, and whether a space comes before it. `styles` gets each object's."""
    spaced, high = False, 0
    for index in range(raw.FPDFText_CountChars(text)):
        code = raw.FPDFText_GetUnicode(text, index)
        if 0xD800 <= code < 0xDC00:
            high = code
            continue
        if 0xDC00 <= code < 0xE000 and high:
            code = 0x10000 + (high - 0xD800 << 10) + code - 0xDC00
        if code in (10, 13, 32) and raw.FPDFText_IsGenerated(text, index):
            continue
        owner = raw.FPDFText_GetTextObject(text, index)
        if not owner or code > 0x10FFFF:
            continue
        style = styles.get(key := bytes(owner)) or styles.setdefault(key, _style(text, index, owner))
        if not style.extension and (code == 0xF020 or chr(code).isspace()):
            spaced = True
        else:
            yield index, code, style, spaced
            spaced = False


def _character(code: int, style: _Style) -> str:
    if style.extension and code in _LARGE_SIGNS:
        return _LARGE_SIGNS[code]
    if style.dingbats and (code < 0x100 or 0xF000 <= code < 0xF100):
        return from_dingbats(chr(code))
    if code in _HYPHENS:
        return "-"
    # A glyph without a meaning must leave a mark: 1?5 is no number, where 15 would be a wrong one.
    return _BRACKET_PIECES.get(code) or ("\ufffd" if code < 0x20 else plain(chr(code)))


def _boxes(text: Any, glyphs: list[tuple[int, int, _Style, bool]], turn: int) -> list[Box]:
    boxes: list[Box] = []
    loose = raw.FS_RECTF()
    x, y, ink_left, ink_right, ink_bottom, ink_top = (ctypes.c_double() for _ in range(6))
    seen: dict[tuple[str, int, int], Box] = {}
    sideways: Box | None = None
    for index, code, style, spaced in glyphs:
        character = _character(code, style)
        if style.turn is None or not character:
            continue
        raw.FPDFText_GetLooseCharBox(text, index, loose)
        raw.FPDFText_GetCharOrigin(text, index, x, y)
        raw.FPDFText_GetCharBox(text, index, ink_left, ink_right, ink_bottom, ink_top)
        _, right, high, low = _turned((loose.left, loose.bottom, loose.right, loose.top), turn)
        start, end, top, bottom = _turned((ink_left.value, ink_bottom.value, ink_right.value, ink_top.value), turn)
        left, base = _point(x.value, y.value, turn)
        # Bitmap fonts declare a size that has nothing to do with their glyphs'.
        size = style.size if style.size > (bottom - top) / 8 else max(low - high, 1)
        if not (1 <= size <= _LARGEST_TYPE and abs(left + right + top + bottom + base + start + end) < 1e6):
            continue
        if style.turn != turn:
            # A heading that is turned to fit its column becomes one word.
            if (
                sideways
                and max(abs(start - sideways.x), min(abs(top - sideways.bottom), abs(bottom - sideways.top))) < size
            ):
                sideways.text += " " * spaced + character
                sideways.top, sideways.bottom = min(top, sideways.top), max(bottom, sideways.bottom)
                sideways.base = sideways.y
            else:
                boxes.append(sideways := Box(character, start, end, top, bottom, bottom, size, spaced=True))
            continue
        variable = 0x1D400 <= code < 0x1D7CE or code == 0x210E or (style.italic and character.isalpha())
        box = Box(character, left, max(right, left), top, bottom, base, size, spaced, style.math or variable, variable)
        _place_script(box)
        if variable and boxes and boxes[-1].formula and (boxes[-1].left, boxes[-1].base) == (left, base):
            # Word gives each italic letter twice, and may name all those of a word after the first.
            if len(boxes) > 1 and boxes[-2].text in (character, "\ufffd") and abs(left - boxes[-2].right) < 0.1 * size:
                boxes[-1].text = "\ufffd"
            continue
        # Bold type is often faked by printing twice.
        twin = seen.setdefault((character, round(left / 2), round(base / 2)), box)
        if twin is box or abs(twin.left - left) > 0.08 * size or boxes[-1].left == left:
            boxes.append(box)
    return boxes


def _place_script(box: Box) -> None:
    """A font's own superscripts and subscripts claim the size and baseline of the text, but their ink is elsewhere."""
    foot, head = (box.base - box.bottom) / box.size, (box.base - box.top) / box.size
    if not (box.text.isascii() or box.text == "−") or box.math or head - foot > 0.58:
        return
    if box.text.isalnum() and head - foot > 0.15:
        shift = 0.35 if foot > 0.22 else -0.15 if head < 0.37 and foot < -0.04 else 0
    else:
        shift = 0.35 if foot > {"-": 0.42, "−": 0.42, "+": 0.3, ".": 0.22}.get(box.text, 9) else 0
    if shift:
        box.base -= shift * box.size
        box.size *= 0.65
