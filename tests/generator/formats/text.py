"""Plain text, and the damage that taking it out of a PDF does. The marks stay in, and no digit is harmed."""

import random
import re
from itertools import cycle, zip_longest

from tests.generator import words
from tests.generator.document import LEFT, Lines, Paragraph, Table, flattened, unmarked, unmerged

DAMAGE = (
    "wrapped headings",
    "interleaved headings",
    "single spaces",
    "cell to a line",
    "run-on",
    "ragged",
    "squares on their own line",
    "text alongside",
    "misread letters",
    "page furniture",
)
_TABLE_FORMS = ("aligned", "aligned", "aligned", "ruled", "tabs")
_LOST_SIGNS = str.maketrans({"π": "p", "≤": "", "µ": "u", "λ": "l", "η": "h", "Σ": ""})
_MISREADINGS = (("m", "rn"), ("i", "l"), ("e", "c"), ("w", "vv"), ("ti", "ﬁ"))
_UNIT_GLYPHS = {"MHz": "㎒", "GHz": "㎓", "dB": "㏈", "mW": "㎽", "cm": "㎝", "mm": "㎜"}
_PAGE_LINES = 28
_UNLIMITED = 1000


def _width(text):
    return len(unmarked(text))


def _wrapped(text, width):
    lines = [""]
    for word in text.split(" "):
        if lines[-1] and _width(f"{lines[-1]} {word}") > width:
            lines.append(word)
        else:
            lines[-1] = f"{lines[-1]} {word}" if lines[-1] else word
    return lines


def text(blocks, style, damage=""):
    rng = random.Random(style.pick("noise", range(1000)))
    lines, width = [], style.pick("line width", (72, 90, 110, _UNLIMITED))
    for block in flattened(blocks):
        match block:
            case Paragraph():
                lines += _wrapped(block.text, width)
            case Lines() if damage == "run-on":
                lines += _wrapped(" ".join(line.strip() for line in block.lines), width)
            case Lines() if damage == "text alongside":
                lines += _with_aside(block.lines)
            case Lines() if damage == "cell to a line":
                lines += [part for line in block.lines for part in re.split(r"(?<=[:=]) +", line)]
            case Lines():
                lines += block.lines
            case Table() if damage == "run-on":
                lines += _wrapped(" ".join(cell for row in block.rows for cell in unmerged(row) if cell), width)
            case Table():
                lines += _table(block, style, damage, rng)
        if not (damage and style.has("no blank lines", 0.4)):
            lines.append("")
    if damage == "page furniture":
        for page, place in reversed(list(enumerate(range(_PAGE_LINES, len(lines), _PAGE_LINES), 1))):
            lines[place:place] = ["", f"Form RF-07 rev. 3{' ' * 30}Page {page} of 9", "\fTest Laboratory", ""]
    return _with_damaged_signs("\n".join(lines), style, damage, rng) if damage else "\n".join(lines)


def _with_damaged_signs(whole, style, damage, rng):
    """Only the squares of units and symbols are flattened: that of a number would become another number."""
    if damage == "squares on their own line":
        whole = re.sub(r"(?<=[A-Za-z])(²|\^2)|(?<=/m)2|(?<=/cm)2", "\n2\n", whole)
    if damage == "misread letters":

        def misread(word):
            return word[0].replace(*rng.choice(_MISREADINGS), 1) if rng.random() < 0.2 else word[0]

        whole = re.sub(r"[A-Za-z]{7,}", misread, whole)
    if style.has("lost signs", 0.4):
        return re.sub(r"(?<=[A-Za-z])²", style.pick("flat square", ("2", " 2")), whole).translate(_LOST_SIGNS)
    if style.has("unit glyphs", 0.08):
        return re.sub(rf"(?<![A-Za-z])({'|'.join(_UNIT_GLYPHS)})", lambda unit: _UNIT_GLYPHS[unit[0]], whole)
    return whole


def _with_aside(lines):
    width = max(map(_width, lines)) + 6
    return [line + " " * (width - _width(line)) + aside for line, aside in zip(lines, cycle(words.ASIDES))]


def _table(table, style, damage, rng):
    rows = [unmerged(row) for row in table.rows]
    if damage == "cell to a line":
        split = style.has("units on their own line", 0.5)
        cells = [cell for row in rows for cell in row if cell]
        return [part for cell in cells for part in (re.split(r" (?=[(\[])", cell) if split else [cell])]
    if damage in ("single spaces", "squares on their own line"):
        return [" ".join(filter(None, row)) for row in rows]
    if not damage:
        form = style.pick("table form", _TABLE_FORMS)
        return (
            ["\t".join(row) for row in rows] if form == "tabs" else _aligned(table, style, form == "ruled", _UNLIMITED)
        )
    lines = _aligned(table, style, False, 12)
    if damage == "interleaved headings":
        return [" ".join(line.split()) for line in lines]
    if damage == "ragged":

        def shifted(gap):
            return " " * max(2, len(gap[0]) + rng.randint(-3, 3))

        return [re.sub(" {2,}", shifted, line) + "\n" * (rng.random() < 0.3) for line in lines]
    return lines


def _aligned(table, style, is_ruled, heading_width):
    gap = " | " if is_ruled else " " * style.pick("column gap", (2, 3, 3, 5))
    cells = [
        [
            (
                column,
                table.span(place, column)[1],
                _wrapped(shown, heading_width if place < len(table.head) else _UNLIMITED),
            )
            for column, (cell, shown) in enumerate(zip(row, unmerged(row), strict=True))
            if cell != LEFT
        ]
        for place, row in enumerate(table.rows)
    ]
    widths = [1] * len(table.rows[0])
    for column, across, parts in sorted((cell for row in cells for cell in row), key=lambda cell: cell[1]):
        room = sum(widths[column : column + across]) + len(gap) * (across - 1)
        for step in range(max(map(_width, parts)) - room):
            widths[column + step % across] += 1
    share, lines = style.pick("alignment", (0, 0, 0.5, 0.5, 1)), []
    for place, row in enumerate(cells):
        for parts in zip_longest(*(parts for _, _, parts in row), fillvalue=""):
            padded = []
            for (column, across, _), part in zip(row, parts, strict=True):
                spare = sum(widths[column : column + across]) + len(gap) * (across - 1) - _width(part)
                before = int(spare * (0.5 if across > 1 else share if column else 0))
                padded.append(" " * before + part + " " * (spare - before))
            lines.append(f"| {gap.join(padded)} |" if is_ruled else gap.join(padded).rstrip())
        if is_ruled and place + 1 in (len(table.head), len(cells)):
            lines.append("+" + "+".join("-" * (width + 2) for width in widths) + "+")
    return lines
