"""Fractions, roots and cases, found from where their bars and brackets lie and each made one box of LaTeX."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from rfsym.review.readers.geometry.setting import latex, rows, with_scripts
from rfsym.review.readers.geometry.shapes import Box, Boxes, Rule, Slant

# The height of a fraction's bar above the baseline, in ems.
_AXIS = 0.25
_TALL = 1.3
_REACH = 40
_LONGEST = 4_000
_PIECES = {
    piece: bracket
    for bracket, pieces in {"(": "⎛⎜⎝", ")": "⎞⎟⎠", "[": "⎡⎢⎣", "]": "⎤⎥⎦", "{": "⎧⎨⎩⎪", "}": "⎫⎬⎭", "√": "⎷"}.items()
    for piece in bracket + pieces
}


def build_mathematics(boxes: Boxes, bars: Sequence[Rule], slants: Sequence[Slant]) -> list[Rule]:
    """Replace the parts of each construction by one box, and return the bars that belong to none."""
    _join_brackets(boxes)
    signs = {bar: _root_sign(bar, boxes, slants) for bar in bars}
    spare = []
    # What lies inside has the shorter bar. A root's may be no longer than that of the fraction under it.
    for bar in sorted(bars, key=lambda bar: bar.end - bar.start + 1.5 * bool(signs[bar])):
        sign = signs[bar]
        if not (_root(bar, sign, boxes) if sign else _fraction(bar, boxes)):
            spare.append(bar)
    for brace in [box for box in boxes if box.text == "{" and box.bottom - box.top > 1.7 * box.size]:
        _cases(brace, boxes)
    return spare


def _has(boxes: Boxes, box: Box) -> bool:
    return box in boxes.within(box.x - 1, box.x + 1, box.y - 1, box.y + 1)


def _join_brackets(boxes: Boxes) -> None:
    """Tall brackets come in pieces, and fonts hang them from baselines of their own."""
    for box in sorted((box for box in boxes if box.text in _PIECES or box.text == "∑"), key=lambda box: box.top):
        pieced = box.text != _PIECES.get(box.text, "∑")
        size = box.size if box.text == "∑" else _size_of_line(box, boxes)
        if not (box.math or pieced or box.bottom - box.top > _TALL * size) or not _has(boxes, box):
            continue
        whole = replace(box, text=_PIECES.get(box.text, box.text), size=size)
        boxes.remove([box])
        while below := [
            piece
            for piece in boxes.within(box.left, box.right, whole.top, whole.bottom + 2 * box.size)
            if (_PIECES.get(piece.text) == whole.text or piece.text == "⎪")
            and abs(piece.left - box.left) < 0.05 * box.size
            and piece.top < whole.bottom + 0.03 * box.size
        ]:
            boxes.remove(below)
            whole.bottom = max(whole.bottom, *(piece.bottom for piece in below))
        if whole.bottom - whole.top > 1.1 * size or whole.text in "∑√":
            whole.base, whole.math = whole.y + _AXIS * size, True
        whole.formula |= whole.text == "∑"
        boxes.add(whole)


def _size_of_line(sign: Box, boxes: Boxes) -> float:
    """Some editors stretch a sign by setting it in larger type than the rest of its line."""
    near = boxes.within(sign.left - sign.size, sign.right + sign.size, sign.top, sign.bottom)
    size = max((box.size for box in near if box.text not in _PIECES and box.text != "∑"), default=sign.size)
    return size if sign.size > 1.5 * size or (sign.size > 1.15 * size and not sign.math) else sign.size


def _root_sign(bar: Rule, boxes: Boxes, slants: Sequence[Slant]) -> Box | Slant | None:
    for box in boxes.within(bar.start - _REACH / 2, bar.start + 1, bar.at, bar.at + _REACH):
        if box.text == "√" and abs(box.right - bar.start) < 0.3 * box.size and abs(box.top - bar.at) < 0.3 * box.size:
            return box
    return next((s for s in slants if abs(s.right - bar.start) < 1.5 and abs(s.top - bar.at) < 1.5), None)


def _root(bar: Rule, sign: Box | Slant, boxes: Boxes) -> bool:
    parts = boxes.within(bar.start, bar.end, bar.at, sign.bottom + 1)
    parts = [box for box in parts if box is not sign]
    found = rows(with_scripts(parts))
    if len(found) != 1 or (isinstance(sign, Box) and not _has(boxes, sign)):
        return False
    main = max(found[0], key=lambda box: box.size)
    left = sign.left if isinstance(sign, Box) else sign.left - 0.3 * main.size
    degree = [
        box
        for box in boxes.within(left, bar.start, bar.at - main.size / 2, (bar.at + sign.bottom) / 2)
        if box.size < 0.8 * main.size and box.text.isalnum()
    ]
    text = rf"\sqrt{f'[{latex(rows(degree)[0])}]' if degree else ''}{{{latex(found[0])}}}"
    used = [*parts, *degree, *([sign] if isinstance(sign, Box) else [])]
    # A fraction within a line of text is set small, but its root stands on the line.
    small = isinstance(sign, Box) and main.text.startswith(r"\frac") and 1 < sign.size / main.size < 1.5
    size = sign.size if small and isinstance(sign, Box) else main.size
    base = main.base + _AXIS * (size - main.size)
    return _replace(used, Box(text, left, bar.end, bar.at, sign.bottom, base, size), boxes)


def _replace(parts: Sequence[Box], whole: Box, boxes: Boxes) -> bool:
    if len(whole.text) > _LONGEST:
        return False
    boxes.remove(parts)
    boxes.add(replace(whole, math=True, formula=True))
    return True


def _beside(bar: Rule, boxes: Boxes, *, above: bool) -> tuple[list[Box], list[Box]]:
    """The row next to a bar on one side: as it is on the page, and with its scripts joined."""
    top, bottom = (bar.at - _REACH, bar.at) if above else (bar.at, bar.at + _REACH)
    near = boxes.within(bar.start - 0.5, bar.end + 0.5, top, bottom)
    if not 0 < len(near) < 600:
        return [], []
    found = rows(with_scripts(near))
    row = found.pop(-1 if above else 0)
    size, base = max(box.size for box in row), row[0].base
    # Its scripts are the boxes that stand on no row and lie nearer to this one than to the next.
    standing = {(box.left, box.base) for other in found for box in other}
    other = found[-1 if above else 0][0].base if found else None
    own = [
        box
        for box in near
        if (box.left, box.base) not in standing
        and (other is None or abs(box.y - base + 0.3 * size) <= abs(box.y - other + 0.3 * size))
    ]
    gap = min((bar.at - box.bottom if above else box.top - bar.at for box in own), default=size)
    return (own, row) if -0.25 * size < gap < 0.9 * size else ([], [])


def _fraction(bar: Rule, boxes: Boxes) -> bool:
    over, numerator = _beside(bar, boxes, above=True)
    under, denominator = _beside(bar, boxes, above=False) if over else ([], [])
    if not under:
        return False
    size = max(box.size for box in numerator + denominator)
    margins = [(row[0].left - bar.start, bar.end - max(box.end for box in row)) for row in (numerator, denominator)]
    gaps = [b.left - a.end for row in (numerator, denominator) for a, b in pairwise(row)]
    if min(map(min, margins)) < -0.3 * size or min(map(sum, margins)) > 1.5 * size or max(gaps, default=0) > 1.5 * size:
        return False
    centred = all(abs(left - right) < 0.8 * size for left, right in margins)
    reach = 1.8 * size
    sides = [
        box
        for left, right in ((bar.start - reach, bar.start - 0.5), (bar.end + 0.5, bar.end + reach))
        for box in boxes.within(left, right, bar.at - size, bar.at + 1.2 * size)
    ]
    on_axis = [box for box in sides if abs(box.base - _AXIS * box.size - bar.at) < 0.17 * box.size]
    lifted = bar.at - max(box.base for box in numerator) > 0.18 * size
    mathematical = all(box.math for box in over + under) or (lifted and any(box.formula for box in over + under))
    typeset = centred and (on_axis or mathematical)
    # Typists underline the numerator after an equals sign, and put the denominator alone on the next line.
    typed = any(box.text == "=" and box.x < bar.start for box in sides) and not any(
        abs(box.base - denominator[0].base) < 0.3 * size
        for box in boxes.within(bar.start - 20 * size, bar.start - 0.5, bar.at, bar.at + 2 * size)
    )
    if not (typeset or (typed and not lifted and any(box.text.isalnum() for box in denominator))):
        return False
    base = bar.at + _AXIS * size if typeset else numerator[0].base
    if line := [box for box in on_axis if box.size >= size]:
        base, size = line[0].base, line[0].size
    text = rf"\frac{{{latex(numerator)}}}{{{latex(denominator)}}}"
    top, bottom = min(box.top for box in over), max(box.bottom for box in under)
    return _replace(over + under, Box(text, bar.start, bar.end, top, bottom, base, size), boxes)


def _cases(brace: Box, boxes: Boxes) -> None:
    parts = [box for box in boxes.within(brace.right, brace.right + 600, brace.top, brace.bottom) if box is not brace]
    closed = any(box.text == "}" and box.bottom - box.top > _TALL * box.size for box in parts)
    # A full stop or an equation's number after the cases stands level with the brace's point, far to the right.
    found = [row for row in rows(with_scripts(parts)) if row[0].left - brace.right < 6 * brace.size]
    if closed or len(found) < 2 or not _has(boxes, brace):
        return
    lines = []
    for row in found:
        cut = max(range(1, len(row)), key=lambda n: row[n].left - row[n - 1].end, default=0)
        shared = [n for n in range(1, len(row)) if _starts_column(row, n, found)]
        cut = shared[0] if shared else cut if cut and row[cut].left - row[cut - 1].end > 0.8 * brace.size else 0
        lines.append(f"{latex(row[:cut])} & {latex(row[cut:])}" if cut else latex(row))
    right = max(row[-1].end for row in found)
    text = r"\begin{cases} " + r" \\ ".join(lines) + r" \end{cases}"
    whole = Box(text, brace.left, right, brace.top, brace.bottom, brace.base, brace.size)
    _replace([brace, *(box for box in parts if box.left < right)], whole, boxes)


def _starts_column(row: Sequence[Box], n: int, found: Sequence[Sequence[Box]]) -> bool:
    """Whether a box starts here in every row, in one of them after more than a space."""
    gaps = [
        next((b.left - a.end for a, b in pairwise(other) if abs(b.left - row[n].left) < 0.3), -row[n].size)
        / row[n].size
        for other in found
    ]
    return min(gaps) > -0.15 and max(gaps) > 0.5
