"""What the pages of a document say, as its record carries it. Replay needs no knowledge of the layout besides.

Released records hold this, so a role keeps its meaning for ever.
"""

import base64
import json
import re
import unicodedata
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from rfsym.documents import model
from rfsym.documents.writers.tree import printable

_MOST_UNPACKED = 200_000_000  # bytes; far more than the largest device needs
_COMPRESSION = 3  # higher levels take several times as long, for a few percent

_TOKENS = re.compile(r"\\(?:begin|end|text)\{[^{}]*\}|\\[a-zA-Z]+|\\.|.", re.DOTALL)
_SIGNS = {
    "le": "≤", "ge": "≥", "ne": "≠", "approx": "≈", "pm": "±", "times": "×", "cdot": "·", "ldots": "…", "infty": "∞",
    "sum": "∑", "lfloor": "⌊", "rfloor": "⌋", "lceil": "⌈", "rceil": "⌉", "circ": "∘", "to": "→",
    "lambda": "λ", "Lambda": "Λ", "varphi": "φ", "varepsilon": "ε", "left": "", "right": "", "mathrm": "", "\\": " ",
    "quad": " ", "qquad": " ", ",": " ", ";": " ", "!": "",
}  # fmt: skip


@dataclass(frozen=True)
class Line:
    """A paragraph, or a row of a table.

    The roles: "title", "subtitle", "footer", "heading", "text", "plot" (its labels) and "legend"; and for a table,
    "table" (its caption, which may be empty), then "columns" and each "row". Headings and captions lack their numbers.
    """

    role: str
    cells: tuple[str, ...]

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))

    @property
    def has_blanks(self) -> bool:
        """Whether it leaves room to write in, as for a signature."""
        return self.role == "row" and any(cell.endswith(model.BLANK) for cell in self.cells)


def transcribe(document: model.Document) -> list[list[str]]:
    """Each line as its role, then its cells."""
    return [
        ["title", _words(document.title)],
        ["subtitle", _words(document.subtitle)],
        *_lines(document.blocks),
        ["footer", _words(document.footer)],
    ]


def _lines(blocks: Iterable[model.Block]) -> Iterator[list[str]]:
    for block in blocks:
        match block:
            case model.Heading():
                yield ["heading", _words(block.text)]
            case model.Paragraph():
                yield ["text", _words(block.text)]
            case model.Equation():
                yield ["text", _mathematics(" ".join(block.sides))]
            case model.Bullets():
                yield from (["text", _words(item)] for item in block.items)
            case model.Verbatim():
                yield ["text", _words(block.text)]
            case model.Callout():
                yield from _lines(block.blocks)
            case model.Table():
                yield ["table", _words(block.caption)]
                yield ["columns", *_cells(block.heading)]
                yield from (["row", *_cells(row)] for row in block.rows)
            case model.Figure():
                yield ["plot", " ".join(_words(mark.text) for mark in block.marks if isinstance(mark, model.Label))]
                yield ["legend", _words(block.caption)]


def _cells(row: Sequence[model.Text | model.Cell]) -> Iterator[str]:
    for cell in row:
        yield from [_words(cell.text), *[""] * (cell.span - 1)] if isinstance(cell, model.Cell) else [_words(cell)]


def _words(text: model.Text) -> str:
    return printable(text) if isinstance(text, str) else "".join(map(_run, model.runs(text)))


def _run(run: model.Run) -> str:
    if isinstance(run, model.Math):
        return _mathematics(run.latex)
    if isinstance(run, model.Break):
        return " "
    return _words(run if isinstance(run, str) else run.text)


def _mathematics(latex: str) -> str:
    """On one line, with its letters, digits and signs in the order in which they are set."""
    return " ".join(_group(iter(_TOKENS.findall(latex))).split())


def _group(tokens: Iterator[str]) -> str:
    parts = []
    for token in tokens:
        if token == "}":
            break
        parts.append(_token(token, tokens))
    return "".join(parts)


def _token(token: str, tokens: Iterator[str]) -> str:
    def argument() -> str:
        return _token(next(tokens, ""), tokens)

    if token == "{":
        return _group(tokens)
    if token in ("^", "_"):
        return token + "{" + argument().replace("{", "(").replace("}", ")") + "}"
    if token == r"\frac":
        return f"({argument()})/({argument()})"
    if token == r"\sqrt":
        return f"√({argument()})"
    if token.startswith(r"\text{"):
        return token[len(r"\text{") : -1].replace("\\", "")
    if token.startswith((r"\begin", r"\end")) or token in ("&", "~"):
        return " "
    return _command(token[1:]) if token.startswith("\\") else token


def _command(name: str) -> str:
    """A sign, a Greek letter, or a word such as log."""
    if name in _SIGNS:
        return _SIGNS[name]
    try:
        return unicodedata.lookup(f"GREEK {'SMALL' if name.islower() else 'CAPITAL'} LETTER {name.upper()}")
    except KeyError:
        return name


def lines_of(transcript: Any) -> list[Line]:
    """Raises ValueError or TypeError for what is no transcript."""
    if not all(isinstance(line, list) and all(isinstance(text, str) for text in line) for line in transcript):
        raise TypeError
    return [Line(role, tuple(cells)) for role, *cells in transcript]


def packed(transcript: object) -> str:
    """Compressed, so that it is small, and so that replacing a word throughout a file leaves it as it was."""
    text = json.dumps(transcript, separators=(",", ":"), allow_nan=False)
    return base64.b64encode(zlib.compress(text.encode(), _COMPRESSION)).decode()


def unpacked(text: str) -> Any:
    """Raises ValueError or TypeError for what `packed` did not give."""
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(base64.b64decode(text, validate=True), _MOST_UNPACKED)
    except zlib.error:
        raise ValueError from None
    if not unpacker.eof:
        raise ValueError
    return json.loads(content)
