"""What a cell's text looks like, for readers that must find a table's rows and columns themselves."""

import re
from collections.abc import Sequence

NUMBER = r"[-−–+±<>≤≥~]{0,2}\d[\d.,]{0,24}(?:[eE][-−+]?\d{1,3})?%?"
_FIGURE = re.compile(r"[-−–—+±<>≤≥=~*(\[ /]{0,5}(?:[fF] ?/ ?|\.)?\d")
_WORD = re.compile(r"[^\W\d_]+")
_UNIT = re.compile(
    r"[kmg]?hz|db[a-zµμ]{0,2}|[mkµμun]?[wva]|[cm]?m²?|k?g|m?s|min|to|of|and|[efrx]|ft|in|sqrt|watts?", re.IGNORECASE
)
_RADIO = re.compile(r"802\.1[156](?![\d ])|802\.11$|[\d.]+G(?![Hh])")
_LONGEST_FIGURE = 40
_LONGEST_HEADING = 9


def is_figure(text: str) -> bool:
    """A number, a range or a limit such as 180/f², with or without its unit. Not a name such as 802.11b."""
    return (
        len(text) <= _LONGEST_FIGURE
        and bool(_FIGURE.match(text))
        and not text.endswith((",", ";"))
        and not _RADIO.match(text)
        and all(_UNIT.fullmatch(word) for word in _WORD.findall(text))
    )


def is_blank_mark(text: str) -> bool:
    return not text.strip("-–—/\\*") or text.upper() in ("N/A", "NA")


def is_prose(text: str) -> bool:
    words = text.split(maxsplit=_LONGEST_HEADING)
    return len(words) > _LONGEST_HEADING or text.endswith(":") or (len(words) > 4 and text.endswith((".", ",", ";")))


def holds_figures(texts: Sequence[str]) -> bool:
    """Whether a row belongs to a table's body and not to its headings."""
    filled = [text for text in texts if text and not is_blank_mark(text)]
    return bool(filled) and sum(map(is_figure, filled)) * 2 >= len(filled)
