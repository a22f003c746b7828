"""One spelling for characters that fonts and editors write in several ways."""

import re
from collections.abc import Iterable
from enum import Enum
from itertools import groupby
from unicodedata import normalize

# Adobe's Symbol encoding from 0x20 and from 0xA0. A pilcrow marks a code with no glyph of use here.
_SYMBOL_LOW = " !∀#∃%&∋()*+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_¶αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}~"
_SYMBOL_HIGH = "€ϒ′≤/∞ƒ•♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…¶¶↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√·¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪¶〉∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭"
_SYMBOL = {
    start + n: glyph
    for start, glyphs in ((0x20, _SYMBOL_LOW), (0xA0, _SYMBOL_HIGH))
    for n, glyph in enumerate(glyphs)
    if glyph != "¶"
}
_PRIVATE_USE = 0xF000
# Wingdings shares the private-use codes. Its tick boxes fall on Symbol glyphs that running text never holds.
_BOXES = {0xF0A8: "☐", 0xF0FC: "✓", 0xF0FD: "☒", 0xF0FE: "☑"}
_PLAIN: dict[int, str | None] = {
    **dict.fromkeys([*range(0x09), *range(0x0E, 0x20), *range(0x7F, 0xA0), *range(0xD800, 0xE000)]),
    **dict.fromkeys(map(ord, "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2062\u2063\ufeff\ufffe\uffff")),
    **dict.fromkeys([*range(0x202A, 0x202F), *range(0x2066, 0x206A)]),
    **dict.fromkeys([0x0B, 0x0C, 0x0D, 0x85, 0xA0, *range(0x2000, 0x200B), 0x2028, 0x2029, 0x202F, 0x3000], " "),
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},
    **{_PRIVATE_USE + code: glyph for code, glyph in _SYMBOL.items()},
    **_BOXES,
    **str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "\u2010": "-", "\u2011": "-"}),
    **str.maketrans({"≦": "≤", "≧": "≥", "⩽": "≤", "⩾": "≥", "\ua78f": "·"}),
    **str.maketrans({"㎒": "MHz", "㎓": "GHz", "㎑": "kHz", "㎽": "mW", "㎝": "cm", "㎜": "mm", "㏈": "dB"}),
    **str.maketrans({"㎠": "cm²", "㎡": "m²", "㎶": "µV", "㎼": "µW", "㎏": "kg"}),
}
_MATH_LETTER = re.compile("[\U0001d400-\U0001d7ff\u210e]")


class Script(Enum):
    LEVEL = ""
    RAISED = "^"
    LOWERED = "_"


def plain(text: str) -> str:
    """Text without private-use, full-width, invisible and italic mathematical characters. Tabs stay."""
    if text.isascii() and text.isprintable():
        return text
    return _MATH_LETTER.sub(lambda letter: normalize("NFKC", letter[0]), text.translate(_PLAIN))


def from_symbol_font(text: str) -> str:
    """What text shows when set in the Symbol font, where p is π."""
    return text.translate(_SYMBOL)


def from_dingbats(text: str) -> str:
    """Tick boxes and bullets, which must not pass for the Greek letters that share their codes."""
    return "".join(c if c.isspace() else _BOXES.get(ord(c) | _PRIVATE_USE, "•") for c in text)


def squeezed(text: str) -> str:
    return " ".join(text.split())


def scripted(runs: Iterable[tuple[str, Script]]) -> str:
    """Runs of text joined, neighbours at the same height sharing one pair of braces."""
    parts = []
    for script, group in groupby(runs, key=lambda run: run[1]):
        text = "".join(run[0] for run in group)
        if script is not Script.LEVEL and (core := text.strip()):
            text = f"{script.value}{{{core}}}{text[len(text.rstrip()) :]}"
        parts.append(text)
    return "".join(parts)
