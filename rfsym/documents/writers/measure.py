"""Estimates of width, so that columns are shared out and equations are broken alike in every format.

Widths are in em, and err on the wide side for the fonts in use.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from rfsym.documents.model import Break, Cell, Code, Link, Math, Quiet, Strong, Text, runs

LONGEST_WORD = 20  # characters; a longer one may be broken anywhere
_TABLE_WIDTH = 54.0
_CELL_PADDING = 1.15
_WIDEST_WORD = 9.5
_EQUATION_WIDTH = 43.0
_SCRIPT = 0.72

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


def _character_width(character: str) -> float:
    if character in " .,:;'()[]|/-ijlftrI":
        return 0.34
    if character in "mwMW%@–—" or unicodedata.east_asian_width(character) in "WF":
        return 0.9 if character.isascii() else 1.0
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


def equation_lines(sides: Sequence[str]) -> list[tuple[str, str]]:
    """Each line as what stands left of the signs of equality, and the rest."""
    left, *rights = sides
    if not rights or math_width(left) > _EQUATION_WIDTH / 3:
        left, rights = "", list(sides)
    room = _EQUATION_WIDTH - math_width(left)
    lines: list[str] = []
    broken = False
    for side in rights:
        pieces = [side]
        for signs in (("+", "-"), (r"\times",)):
            pieces = [part for each in pieces for part in (_terms(each, signs) if math_width(each) > room else [each])]
        for index, piece in enumerate(pieces):
            starts_line = index == 0 and (len(pieces) > 1 or (broken and math_width(piece) > room / 4))
            if lines and not starts_line and math_width(f"{lines[-1]} {piece}") <= room:
                lines[-1] += f" {piece}"
            else:
                lines.append(rf"\quad {piece}" if index else piece)
        broken = len(pieces) > 1
    return [("" if index else left, line) for index, line in enumerate(lines)]


def _extent(text: Text) -> tuple[float, float]:
    """The widest word and the widest line."""
    word = line = widest = 0.0
    for run in runs(text):
        if isinstance(run, Break):
            widest, line = max(widest, line), 0.0
            continue
        if isinstance(run, str):
            least, most = max(map(text_width, _WORDS.findall(run)), default=0.0), text_width(run)
            least = min(least, _WIDEST_WORD) if len(run) > LONGEST_WORD else least
        elif isinstance(run, Math):
            least = most = math_width(run.latex)
        elif isinstance(run, Code):
            least, most = 0.6 * min(len(run.text), LONGEST_WORD), 0.6 * len(run.text)
        else:
            assert isinstance(run, Strong | Quiet | Link)
            least, most = (each * (1.12 if isinstance(run, Strong) else 1) for each in _extent(run.text))
        word, line = max(word, least), line + most
    return word, max(widest, line)


def column_shares(heading: Sequence[Cell], rows: Sequence[Sequence[Cell]], count: int, *, wide: bool) -> list[float]:
    """Each column's share of the text width. Short cells are kept on one line before long ones get room."""
    least, most, ample = [0.0] * count, [0.0] * count, [0.0] * count
    for row in (heading, *rows):
        column = 0
        for cell in row:
            if cell.span == 1:
                word, line = _extent(Strong(cell.text) if row is heading or cell.tone else cell.text)
                least[column] = max(least[column], word + _CELL_PADDING)
                most[column] = max(most[column], (word if row is heading else line) + _CELL_PADDING)
                ample[column] = max(ample[column], line + _CELL_PADDING)
            column += cell.span
    widths = [max(each, 2.0) for each in least]
    for wanted in (most, ample):
        for done, column in enumerate(sorted(range(count), key=lambda each: wanted[each] - widths[each])):
            fair = max(_TABLE_WIDTH - sum(widths), 0.0) / (count - done)
            widths[column] += max(0.0, min(wanted[column] - widths[column], fair))
    spans = any(cell.span > 1 for row in rows for cell in row)
    spare = max(_TABLE_WIDTH - sum(widths), 0.0)
    if not (wide or spans or spare < _TABLE_WIDTH / 2):
        spare = sum(widths) * 0.3
    # A table with no heading holds names and their values, which stand close beside them.
    takers = range(count) if heading or count == 1 else range(1, count, 2)
    widths = [each + (spare / len(takers) if column in takers else 0) for column, each in enumerate(widths)]
    return [int(each / max(sum(widths), _TABLE_WIDTH) * 1000) / 1000 for each in widths]
