"""Keeps output legible on a console or in a pipe that cannot encode mathematics, as is usual on Windows."""

import codecs
import io
import re
import sys
import unicodedata

_HANDLER = "rfsym-spell-out"
_ROOT = re.compile(r"√(\w+(?:\.\d+)?)")  # of one symbol or number, which has no brackets
_SPELLINGS = {
    "≤": "<=", "≥": ">=", "≈": "~", "≠": "!=", "±": "+/-", "−": "-", "–": "-", "—": "-", "×": "x", "·": "*", "…": "...",
    "√": "sqrt", "Σ": "sum", "²": "^2", "³": "^3", "µ": "u", "μ": "u", "Ω": "ohm", "π": "pi", "λ": "lambda",
    "η": "eta", "θ": "theta", "Δ": "delta", "→": "->", "°": "deg", "“": '"', "”": '"', "‘": "'", "’": "'",
}  # fmt: skip


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    if root := _ROOT.match(error.object, error.start):
        return f"sqrt({root[1]})".encode("ascii", _HANDLER).decode(), root.end()
    return _spelled(error.object[error.start]), error.start + 1


def _spelled(character: str) -> str:
    if unicodedata.name(character, "").startswith("BOX DRAWINGS"):
        return "-"
    return _SPELLINGS.get(character) or ascii(character)[1:-1]


def spell_out_unencodable() -> None:
    codecs.register_error(_HANDLER, _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)
