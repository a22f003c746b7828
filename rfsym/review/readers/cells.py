"""What a cell's text looks like, for readers that must find a table's rows and columns themselves."""

import re
from collections.abc import Sequence

NUMBER = r"[-−–+±<>≤≥~]{0,2}\d[\d.,]{0,24}(?:[eE][-−+]?\d{1,3})?%?"
_FIGURE = re.compile(r"[-−–—+±<>≤≥=~*(\[ /]{0,5}(?:[fF] ?/ ?|\.)?\d")
_WORD = re.compile(r"[^\W\d_]+")
_UNIT = re.compile(
    r"[kmg]?hz|db[a-zµμ]{0,2}|[mkµμun]?[wva]|[cm]?m²?|k?g|m?s|min|to|of|and|[efrx]|ft|in|sq(?:rt)?|watts?",
    re.IGNORECASE,
)
_NAME = re.compile(r"802\.1[156](?![\d ])|802\.11$|[\d.]+G(?![Hh])|10?-g\b|10?g(?! ?$)")
"""Of a radio, or of the mass over which SAR is averaged."""
_COLUMN_NUMBER = re.compile(r"[(\[]?([1-9]\d?)[)\]]?(?: ?=.{1,40})?")
_SUM_OF_COLUMNS = re.compile(r"(?<![\w.,])\(?\d\d?\)?(?: ?\+ ?\(?\d\d?\)?)+(?![\w.,])")
_LONGEST_FIGURE = 40
_LONGEST_HEADING = 9


def is_figure(text: str) -> bool:
    """A number, a range or a limit such as 180/f², with or without its unit. Not a name such as 802.11b."""
    return (
        len(text) <= _LONGEST_FIGURE
        and bool(_FIGURE.match(text))
        and not text.endswith((",", ";"))
        and not _NAME.match(text)
        and all(_UNIT.fullmatch(word) for word in _WORD.findall(text))
    )


def is_blank_mark(text: str) -> bool:
    return not text.strip("-–—/\\*") or text.upper() in ("N/A", "NA")


def is_prose(text: str) -> bool:
    words = text.split(maxsplit=_LONGEST_HEADING)
    return len(words) > _LONGEST_HEADING or text.endswith(":") or (len(words) > 4 and text.endswith((".", ",", ";")))


def numbering(row: Sequence[str], below: Sequence[str] | None = None) -> list[int]:
    """The positions of the cells that only number their columns. `below` is the next row, if that is known."""
    found = {n: int(number[1]) for n, text in enumerate(row) if (number := _COLUMN_NUMBER.fullmatch(text))}
    numbers = list(found.values())
    if len(numbers) < 2 or numbers != sorted(set(numbers)):
        return []
    sums = [n for n, text in enumerate(row) if _SUM_OF_COLUMNS.fullmatch(text)]
    others = [text for n, text in enumerate(row) if text and n not in found and n not in sums]
    if any(map(is_figure, others)):
        return []
    written = (found_sum[0] for text in (*row, *(below or ())) for found_sum in _SUM_OF_COLUMNS.finditer(text))
    added = any(set(map(int, re.findall(r"\d+", terms))) <= set(numbers) for terms in written)
    counted = numbers == list(range(1, len(numbers) + 1))
    over_names = below is not None and all(below[n] and not is_figure(below[n]) for n in found)
    alone = not others and (len(numbers) > 3 or not row[min(found)].isdigit())
    return [*found, *sums] if added or (counted and (alone or (over_names and not others))) else []


def holds_figures(texts: Sequence[str]) -> bool:
    """Whether a row belongs to a table's body and not to its headings."""
    filled = [text for text in texts if text and not is_blank_mark(text)]
    return bool(filled) and sum(map(is_figure, filled)) * 2 >= len(filled)
