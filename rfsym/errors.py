"""The errors that bad input raises. Each message names the place, the cause and the remedy."""

import difflib
import unicodedata
from collections.abc import Iterable

_LONGEST_QUOTE = 60
_BIDI_CONTROLS = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


class RfsymError(Exception):
    """Input that rfsym cannot use."""


class UnitError(RfsymError):
    """A quantity that cannot be read, or is of the wrong kind."""


class RangeError(RfsymError):
    """An input outside the range in which a formula holds."""


class FileError(RfsymError):
    """A file that cannot be read or written."""


class DeviceError(RfsymError):
    """A device description that is incomplete or contradicts itself."""


class DeclarationError(RfsymError):
    """A formula or derivation that is declared wrongly."""


def visible(text: str) -> str:
    """Users' text with its control characters spelled out, so that it cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(
        ascii(c)[1:-1] if unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") or c in _BIDI_CONTROLS else c
        for c in text
    )


def quoted(value: object) -> str:
    """Users' text as a message shows it: visible, cut short and in quotes."""
    text = str(value)
    return f'"{visible(text[:_LONGEST_QUOTE])}{"…" if len(text) > _LONGEST_QUOTE else ""}"'


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, with a leading space, or nothing."""
    by_folded = {name.casefold(): name for name in known}
    near = difflib.get_close_matches(word[:_LONGEST_QUOTE].casefold(), by_folded, n=1)
    return f" Did you mean {quoted(by_folded[near[0]])}?" if near else ""
