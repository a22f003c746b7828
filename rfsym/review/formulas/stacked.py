"""Puts a fraction that is spread over two or three lines of text back on one line."""

import re

from rfsym.review.formulas.vocabulary import UNIT

GUESSED_BAR = "\ue001"
"""A division that rests on the layout alone."""

_Line = tuple[str, list[int]]
_BAR = re.compile(r"[-_─━]{3,}")
_PIECE = re.compile(r"\S+(?: {1,2}\S+)*")
_PROSE = re.compile(r"[=:;<>≤≥§]|(?<![A-Za-z_])(?!sqrt|eirp|pout|gain|power|dist|limit|freq)[A-Za-z][a-z]{3,}", re.I)
_OPEN_END = re.compile(r"=(?= *$| {4,})")
_PRODUCT_END = re.compile(r"= {0,3}([^=/+\-:;,\t]{1,30}?) *$")
_LONGEST_LINE = 200


def unstacked(text: str, origins: list[int]) -> tuple[str, list[int]]:
    lines: list[_Line] = []
    start = 0
    for line in text.split("\n"):
        lines.append((line, origins[start : start + len(line)]))
        start += len(line) + 1
    breaks = [origins[found.start()] for found in re.finditer("\n", text)]
    filled = [number for number, (line, _) in enumerate(lines) if line.strip()]
    changed = False
    for position, number in enumerate(filled):
        if "=" in lines[number][0] and len(lines[number][0]) < _LONGEST_LINE:
            above = filled[position - 1] if position else None
            changed |= _mend(lines, above, number, filled[position + 1 : position + 4])
    if not changed:
        return text, origins
    joined = [origin for number, (_, each) in enumerate(lines) for origin in (*each, *breaks[number : number + 1])]
    return "\n".join(line for line, _ in lines), joined


def _mend(lines: list[_Line], above: int | None, number: int, below: list[int]) -> bool:
    if not below:
        return False
    line, first = lines[number][0], lines[below[0]][0]
    # The bar stands in the line of the equals sign, or it is lost and has left a gap.
    gaps = [found.span() for found in _BAR.finditer(line)] or [
        (found.end(), found.end() + (gap if line[found.end() :].strip() else _LONGEST_LINE))
        for found in _OPEN_END.finditer(line)
        for gap in [len(line) - found.end() - len(line[found.end() :].lstrip())]
    ]
    changed = False
    for start, end in reversed(gaps if above is not None else []):
        assert above is not None
        top, bottom = (_piece(lines[each][0], start, end, alone=len(gaps) == 1) for each in (above, below[0]))
        if top and bottom:
            sign = "/" if _BAR.match(line, start) else GUESSED_BAR
            _insert(lines, number, (start, end), _taken(lines, above, top), sign, _taken(lines, below[0], bottom))
            changed = True
    if changed:
        return True
    # The numerator follows the equals sign, in its line or in the next.
    numerator, rest, tail = number, below, None
    if line.rstrip().endswith("="):
        numerator, rest, tail = below[0], below[1:], _piece(first, 0, 0, alone=True)
    elif found := _PRODUCT_END.search(line) or re.search(r"= *([^=]+?) *$", line if _is_bar(first) else ""):
        tail = found.span(1)
    if not tail or not rest:
        return False
    barred, top_text = _is_bar(lines[rest[0]][0]), lines[numerator][0][slice(*tail)]
    if not barred and (_PROSE.search(top_text) or re.search(r"[/+-]|^[\d.,]+ *[a-zA-Z%]{0,4}$", top_text)):
        return False
    denominator = rest[barred:][:1]
    bottom = _piece(lines[denominator[0]][0], 0, 0, alone=True) if denominator else None
    if not bottom or (not barred and re.fullmatch(r"\s*(\d\.?|\(\d+\))\s*", lines[denominator[0]][0])):
        return False
    if barred:
        _taken(lines, rest[0], (0, len(lines[rest[0]][0])))
    sign = "/" if barred else GUESSED_BAR
    _insert(lines, numerator, tail, _taken(lines, numerator, tail), sign, _taken(lines, denominator[0], bottom))
    return True


def _is_bar(line: str) -> bool:
    return bool(_BAR.fullmatch(line.strip()))


def _piece(line: str, start: int, end: int, *, alone: bool) -> tuple[int, int] | None:
    """The stretch of mathematics over or under these columns, or with `alone` the only one of its line."""
    pieces = [found.span() for found in _PIECE.finditer(line[:_LONGEST_LINE])]
    if not (alone and len(pieces) == 1):
        pieces = [(left, right) for left, right in pieces if left < end and right > start][:1]
    if not pieces:
        return None
    text = line[slice(*pieces[0])]
    fits = len(text) <= 40 and not _PROSE.search(text) and re.match(r"[\w(\[√]", text) and not _BAR.search(text)
    return (
        pieces[0] if fits and not re.fullmatch(rf"\(?{UNIT}\)?", text) and text.count("(") == text.count(")") else None
    )


def _taken(lines: list[_Line], number: int, span: tuple[int, int]) -> _Line:
    text, origins = lines[number]
    start, end = span
    lines[number] = text[:start] + " " * (end - start) + text[end:], origins
    return text[start:end], origins[start:end]


def _insert(lines: list[_Line], number: int, span: tuple[int, int], top: _Line, sign: str, bottom: _Line) -> None:
    text, origins = lines[number]
    start, end = span
    # A root sign before the numerator may cover it alone or the whole fraction, so it stays outside the brackets.
    root = "√" if top[0].startswith("√") and "(" not in top[0] and sign == GUESSED_BAR else ""
    new = f"{root}({top[0][len(root) :]}){sign}({bottom[0]})"
    own = [top[1][0], *top[1], *[top[1][-1]] * 3, *bottom[1], bottom[1][-1]]
    if text[:start].rstrip().endswith(("√", "/")):
        new, own = f"({new})", [own[0], *own, own[-1]]
    lines[number] = text[:start] + new + text[end:], origins[:start] + own + origins[end:]
