"""Estimates of width, so that columns are shared out and equations are broken alike in every format.

Widths are in em, and err on the wide side for the fonts in use.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache

from rfsym.documents.model import Break, Cell, Code, Link, Math, Quiet, Strong, Text, runs

LONGEST_WORD = 20  # characters; a longer one may be broken anywhere
TABLE_WIDTH = 54.0
_CELL_PADDING = 1.15
_BROKEN_WORD = 8.0
EQUATION_WIDTH = 43.0
_SCRIPT = 0.72
_OPENING, _CLOSING = r"\text{[}", r"\text{]}"

_TOKENS = re.compile(r"\\(?:begin|end|text)\{[^{}]*\}|\\[a-zA-Z]+|\\.|.", re.DOTALL)
_OPERATORS = {"+", "-", "=", "<", ">", r"\times", r"\cdot", r"\le", r"\ge", r"\approx"}
_WIDTHS = {
    **dict.fromkeys(_OPERATORS, 1.3),
    **dict.fromkeys((r"\left", r"\right", r"\,", r"\;", ".", ","), 0.25),
    **dict.fromkeys((r"\max", r"\min", r"\log", r"\sum"), 1.8),
    **dict.fromkeys((r"\sqrt", r"\quad", r"\ldots"), 1.1),
    r"\qquad": 2.0,
    " ": 0.0,
}
_WORDS = re.compile(r"\S*\d [^\s\d]{1,6}(?!\S)|\S+")  # a number stays with its unit


def text_width(text: str) -> float:
    return sum(map(_character_width, text))


def _is_wide(character: str) -> bool:
    return unicodedata.east_asian_width(character) in ("W", "F")


@cache
def _character_width(character: str) -> float:
    if character in " .,:;'()[]|/-ijlftrI":
        return 0.34
    if character in "MW@—" or _is_wide(character):
        return 1.1
    if character in "mw%–":
        return 0.85
    if character.isdigit():
        return 0.57
    return 0.72 if character.isupper() or not character.isalnum() else 0.53


def math_width(latex: str) -> float:
    return _group_width(iter(_TOKENS.findall(latex)))


def _group_width(tokens: Iterator[str]) -> float:
    widest = width = 0.0
    for token in tokens:
        if token == "}" or token.startswith(r"\end"):
            break
        if token == "\\\\":
            widest, width = max(widest, width), 0.0
        else:
            width += _token_width(token, tokens)
    return max(widest, width)


def _token_width(token: str, tokens: Iterator[str]) -> float:
    def argument() -> float:
        return _token_width(next(tokens, " "), tokens)

    if token == "{" or token.startswith(r"\begin"):
        return _group_width(tokens)
    if token == r"\frac":
        return max(argument(), argument()) + 0.3
    if token in ("^", "_"):
        return _SCRIPT * argument()
    if token.startswith(r"\text{"):
        return text_width(token[6:-1])
    return _WIDTHS.get(token, 0.5 if token.isdigit() else 0.7)


def _terms(side: str, signs: tuple[str, ...]) -> list[str]:
    """A side, cut before each of these signs that stands outside all brackets."""
    cuts, depth = [0], 0
    for token in _TOKENS.finditer(side):
        word = token[0]
        depth += (word in ("{", r"\left") or word.startswith(r"\begin")) - (
            word in ("}", r"\right") or word.startswith(r"\end")
        )
        spaced = side[token.start() - 1 : token.end() + 1] == f" {word} "
        if depth == 0 and word in signs and spaced and not side[token.end() :].startswith(" 10^"):
            cuts.append(token.start())
    return [side[start:end].strip() for start, end in zip(cuts, [*cuts[1:], len(side)], strict=True)]


def _fitted(side: str, room: float) -> list[str]:
    """In pieces that fit: cut between terms, then between factors, and last inside a closing pair of brackets."""
    if math_width(side) <= room:
        return [side]
    for signs in (("+", "-"), (r"\times",)):
        if len(parts := _terms(side, signs)) > 1:
            return [piece for part in parts for piece in _fitted(part, room)]
    depth = 0
    for token in reversed(list(_TOKENS.finditer(side))) if side.endswith(r"\right)") else ():
        depth += (token[0] == r"\right") - (token[0] == r"\left")
        if token[0] == r"\left" and not depth:
            first, *rest = _fitted(side[token.end() + 1 : -len(r"\right)")], room)
            # A pair that grows with its content cannot span two lines.
            return [f"{side[: token.start()]}{_OPENING}{first}", *rest[:-1], rest[-1] + _CLOSING] if rest else [side]
    return [side]


def equation_lines(sides: Sequence[str], width: float = EQUATION_WIDTH) -> list[tuple[str, str]]:
    """Each line as what stands left of the signs of equality, and the rest."""
    left, *rights = sides
    if not rights or math_width(left) > width / 3:
        left, rights = "", list(sides)
    room = width - math_width(left)
    lines: list[str] = []
    broken = False
    for side in rights:
        pieces = _fitted(side, room)
        for index, piece in enumerate(pieces):
            starts_line = index == 0 and (len(pieces) > 1 or (broken and math_width(piece) > room / 4))
            starts_line |= _OPENING in piece
            if lines and not starts_line and math_width(f"{lines[-1]} {piece}") <= room:
                lines[-1] += f" {piece}"
            else:
                lines.append(rf"\quad {piece}" if index else piece)
        broken = len(pieces) > 1
    return [("" if index else left, line) for index, line in enumerate(lines)]


def _extent(text: Text) -> tuple[float, float, float]:
    """The widest word, the widest number with its unit, and the widest line."""
    word = figure = line = widest = 0.0
    for run in runs(text):
        if isinstance(run, Break):
            widest, line = max(widest, line), 0.0
            continue
        if isinstance(run, str):
            found: tuple[float, ...] = (_widest(run.split(" ")), _widest(_WORDS.findall(run)), text_width(run))
        elif isinstance(run, Math):
            found = (math_width(run.latex),) * 3
        elif isinstance(run, Code):
            found = (*[0.6 * min(len(run.text), LONGEST_WORD)] * 2, 0.6 * len(run.text))
        else:
            assert isinstance(run, Strong | Quiet | Link)
            found = tuple(width * (1.12 if isinstance(run, Strong) else 1) for width in _extent(run.text))
        word, figure, line = max(word, found[0]), max(figure, found[1]), line + found[2]
    return word, figure, max(widest, line)


def _widest(words: Sequence[str]) -> float:
    """A very long word may be broken, and so may Chinese or Japanese."""
    widths = ((text_width(word), len(word) > LONGEST_WORD or _is_wide(word[-1])) for word in words if word)
    return max((min(width, _BROKEN_WORD) if breaks else width for width, breaks in widths), default=0.0)


def column_widths(rows: Sequence[Sequence[Cell]], count: int, room: float, *, wide: bool) -> list[float]:
    """The first row is the heading. Short cells are kept on one line before long ones get room.

    The widths sum to more than `room` only if the longest words need it.
    """
    heading = rows[0]
    widths, *wishes = ([2.0] * count for _ in range(4))
    for row in rows:
        column = 0
        for cell in row:
            if cell.span == 1:
                word, figure, line = _extent(Strong(cell.text) if row is heading or cell.tone else cell.text)
                asked = (word, figure, word if row is heading else line, line)
                for known, width in zip((widths, *wishes), asked, strict=True):
                    known[column] = max(known[column], width + _CELL_PADDING)
            column += cell.span
    for wanted in wishes:
        for done, column in enumerate(sorted(range(count), key=lambda column: wanted[column] - widths[column])):
            fair = max(room - sum(widths), 0.0) / (count - done)
            widths[column] += max(0.0, min(wanted[column] - widths[column], fair))
    spans = any(cell.span > 1 for row in rows[1:] for cell in row)
    spare = max(room - sum(widths), 0.0)
    if not (wide or spans or spare < room / 2):
        spare = sum(widths) * 0.3
    # A table with no heading holds names and their values, which stand close beside them.
    takers = range(count) if heading or count == 1 else range(1, count, 2)
    return [own_width + (spare / len(takers) if column in takers else 0) for column, own_width in enumerate(widths)]
