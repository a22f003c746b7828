"""Boxes set into lines: scripts joined to their bases, letters to words, and equations marked as LaTeX."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from rfsym.review.readers.geometry.shapes import Box, Boxes
from rfsym.review.readers.spans import PrintedWord, Span

# Lengths here are in ems.
_SPACE = 0.19
_THIN_SPACE = 0.12
_RUN_GAP = 0.42
_EQUATION_GAP = 0.9
_SAME_LINE = 0.36
_ASCENT = 0.85
_DESCENT = 0.22
_OPERATORS = tuple("=+-−–×·⋅∙*/<>≤≥≈±")
_FUNCTIONS = frozenset(["log", "lg", "ln", "exp", "max", "min", "sin", "cos", "tan"])
_PROSE = re.compile(r"(?!log|max|min|exp)[A-Za-z][a-z]{2,}[,.:;]?$|(?:is|at|of|in|to|or|if|by|as|so)$|.*:$")
_ESCAPED = str.maketrans({"{": r"\{", "}": r"\}", "%": r"\%", "$": r"\$", "⋅": "·", "∑": r"\sum "})
_NAME = re.compile(r"\\text\{([^{}]*)\}|\\(log|lg|ln|exp|max|min|sin|cos|tan)\b ?|\\([{}%$])")


@dataclass(frozen=True, slots=True)
class SetLine:
    words: tuple[Span, ...]
    base: float
    size: float
    top: float
    bottom: float

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)


def set_lines(boxes: Iterable[Box]) -> list[SetLine]:
    return [
        SetLine(
            tuple(_spans(row)),
            row[len(row) // 2].base,
            sorted(box.size for box in row)[len(row) // 2],
            min(box.top for box in row),
            max(box.bottom for box in row),
        )
        for row in rows(with_scripts(boxes))
    ]


def rows(boxes: Iterable[Box], tolerance: float = _SAME_LINE) -> list[list[Box]]:
    """Boxes by their baselines, from the top, and each row from the left."""
    found: list[list[Box]] = []
    for box in sorted(boxes, key=lambda box: box.base):
        if not found or box.base - found[-1][0].base > tolerance * min(box.size, found[-1][0].size * 1.5):
            found.append([])
        found[-1].append(box)
    return [sorted(row, key=lambda box: box.left) for row in found]


def with_scripts(boxes: Iterable[Box]) -> list[Box]:
    """The boxes that stand on a line, each with its scripts. The smallest go first, as scripts have scripts."""
    ordered = sorted(boxes, key=lambda box: box.size)
    if all(box.base == ordered[0].base for box in ordered):
        return ordered  # as in most cells of a table
    free = Boxes(ordered)
    grown: dict[Box, Box] = {}
    for _, alike in groupby(ordered, key=lambda box: round(box.size * 2)):
        for own in list(_runs(alike, grown)):
            run = [grown.get(box, box) for box in own]
            if found := _host(run, free):
                host, raised = found
                free.remove(own)
                box = grown.setdefault(host, replace(host))
                if raised:
                    box.upper += latex(run)
                else:
                    box.lower += latex(run)
                box.overhang = max(box.overhang, run[-1].end - box.right)
                box.formula |= any(part.formula for part in run)
    return [grown.get(box, box) for box in free]


def _runs(boxes: Iterable[Box], grown: dict[Box, Box]) -> Iterator[list[Box]]:
    for row in rows(boxes, 0.15):
        start = 0
        for n, (before, box) in enumerate(pairwise(row), 1):
            if box.left - grown.get(before, before).end > _RUN_GAP * box.size:
                yield row[start:n]
                start = n
        yield row[start:]


def _host(run: Sequence[Box], free: Boxes) -> tuple[Box, bool] | None:
    """The box whose script this run is, and whether it is raised."""
    first, size = run[0], run[0].size
    if len(run) > 40:
        return None
    middle = (first.left + run[-1].end) / 2
    options = []
    for box in free.within(first.left - 5 * size, middle + size, first.y - 3 * size, first.y + 3 * size):
        rise, gap = (box.base - first.base) / box.size, (first.left - box.right) / box.size
        smaller = size < 0.9 * box.size
        if abs(rise) < 0.05 or size > 1.05 * box.size:
            continue
        if box.text == "∑" and smaller and abs(box.x - middle) < 0.3 * box.size:
            if max(box.top - first.base, first.top - box.bottom) < 0.6 * box.size:
                options.append((-1.0, box, rise > 0))
        elif box.x < first.left and -0.4 < gap < (0.5 if smaller else 0.1):
            # A tall bracket or a fraction carries its scripts at its own top and bottom.
            highest = max(0.72, (box.base - box.top) / box.size if box.formula or box.math else 0)
            lowest = max(0.45, (box.bottom - box.base) / box.size + 0.3 if box.formula or box.math else 0)
            if smaller and (0.15 < rise < highest or 0.05 < -rise < lowest):
                options.append((abs(gap) + abs(rise) / 2, box, rise > 0))
            elif len(run) <= 8 and gap > -0.05 and 0.25 < rise < 0.6 and box.text.isalnum():
                options.append((1 + gap, box, True))
            elif box.formula and box.text.isalpha() and 0.2 < -rise < 0.45:
                # Type gets no smaller than that of a script's script.
                options.append((1 + gap, box, False))
    if not options:
        return None
    _, host, raised = min(options, key=lambda option: option[0])
    # Text that returns to the line after a script is no script of that script.
    level = free.within(first.left - 2 * size, first.left, first.base - size, first.base + size / 2)
    if host.size < 1.1 * size and any(abs(box.base - first.base) < 0.05 * size for box in level):
        return None
    return host, raised


def _apart(before: Box, box: Box) -> bool:
    gap = (box.left - before.end) / max(box.size, before.size)
    if before.text[-1:] in ".," and box.text.isdigit() and not box.spaced:
        return gap > _SPACE
    return gap > (0.02 if box.spaced else _THIN_SPACE if before.math and box.math else _SPACE)


def _words(row: Sequence[Box]) -> list[list[Box]]:
    words = [[row[0]]]
    for before, box in pairwise(row):
        if _apart(before, box):
            words.append([])
        words[-1].append(box)
    return words


def _scripts(box: Box) -> str:
    return (f"_{{{box.lower}}}" if box.lower else "") + (f"^{{{box.upper}}}" if box.upper else "")


def latex(row: Sequence[Box]) -> str:
    """A row of boxes as mathematics."""
    parts: list[str] = []
    for word in _words(row):
        letters = ""
        for box, following in zip(word, [*word[1:], None], strict=True):
            if not (_is_upright(box) or letters):
                parts += [box.text if len(box.text) > 1 else box.text.translate(_ESCAPED), _scripts(box)]
                continue
            letters += box.text
            if _scripts(box) or not (_is_upright(following) or _divides_units(word, following)):
                parts += [_name(letters, in_math_font=box.math), _scripts(box)]
                letters = ""
        parts.append(" ")
    text = re.sub(r" +(?=[ _^}])", "", "".join(parts)).strip()
    return re.sub(r"(?<=_\{)\\(max|min)\b", r"\\text{\1}", text)


def _is_upright(box: Box | None) -> bool:
    return box is not None and box.text.isalpha() and box.text.isascii() and not box.formula


def _divides_units(word: Sequence[Box], box: Box | None) -> bool:
    return box is not None and box.text == "/" and box is not word[-1] and _is_upright(word[word.index(box) + 1])


def _name(letters: str, *, in_math_font: bool) -> str:
    """Upright letters in a font for mathematics spell a name or a unit."""
    if letters in _FUNCTIONS:
        return f"\\{letters} "
    return f"\\text{{{letters}}}" if in_math_font else letters


def _prose(word: Sequence[Box]) -> str:
    return "".join(box.text + _plain_scripts(box) if box.lower or box.upper else box.text for box in word)


def _plain_scripts(box: Box) -> str:
    scripts = _NAME.sub(lambda name: name[1] or name[2] or name[3] or "", _scripts(box))
    # The stop after a script is often raised with it.
    return re.sub(r"(?<=\w)([.,;])\}$", r"}\1", scripts)


def _spans(row: Sequence[Box]) -> Iterator[Span]:
    groups: list[list[list[Box]]] = []
    words = _words(row)
    if not any(box.formula for box in row):
        yield from (_span(_prose(word), word) for word in words)
        return
    for n, word in enumerate(words):
        if not n or not _one_expression(words[n - 1], word):
            groups.append([])
        groups[-1].append(word)
    for group in groups:
        boxes = [box for word in group for box in word]
        if not any(box.formula for box in boxes):
            yield from (_span(_prose(word), word) for word in group)
            continue
        start, end = _without_punctuation(boxes)
        text = f"{_prose(boxes[:start])}${latex(boxes[start:end])}${_prose(boxes[end:])}"
        yield _span(text, boxes)


def _span(text: str, boxes: Sequence[Box]) -> Span:
    first, last = boxes[0], boxes[-1]
    top, bottom = first.base - _ASCENT * first.size, first.base + _DESCENT * first.size
    if "$" in text:
        top, bottom = min(top, *(box.top for box in boxes)), max(bottom, *(box.bottom for box in boxes))
    return Span(text, first.left, last.end, 0, (PrintedWord(text, first.left, top, last.end, bottom),))


def _one_expression(before: Sequence[Box], word: Sequence[Box]) -> bool:
    last, first = before[-1], word[0]
    if first.left - last.end > _EQUATION_GAP * max(first.size, last.size):
        return False
    if last.math and first.math:
        return True
    texts = ["".join(box.text for box in own) for own in (before, word)]
    if any(_PROSE.match(text) and not own[0].formula for text, own in zip(texts, (before, word), strict=True)):
        return False
    built = any(len(box.text) > 1 and box.formula for box in (last, first))
    named = texts[0].endswith(tuple(_FUNCTIONS)) or texts[1].partition("(")[0] in _FUNCTIONS
    return built or named or texts[0].endswith((*_OPERATORS, "(", "[")) or texts[1].startswith((*_OPERATORS, ")", "]"))


def _without_punctuation(boxes: Sequence[Box]) -> tuple[int, int]:
    """Where an equation starts and ends within the sentence's own brackets and stops."""
    start, end = 0, len(boxes)
    opened = sum((box.text in ("(", "[")) - (box.text in (")", "]")) for box in boxes)
    while not (box := boxes[end - 1]).formula and not _scripts(box):
        if box.text in (")", "]") and opened < 0 and not box.math:
            opened += 1
        elif box.text not in (".", ",", ";", ":"):
            break
        end -= 1
    if boxes[0].text == "(" and not boxes[0].math and not boxes[0].formula:
        enclosed = boxes[end - 1].text == ")" and sum(box.text == "(" for box in boxes) == 1
        if opened > 0:
            start = 1
        elif enclosed and not _scripts(boxes[end - 1]):
            start, end = 1, end - 1
    return start, end
