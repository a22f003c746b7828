"""The headings of a table that has lost its alignment, told apart by their wording.

A wrong heading is worse than none, so they are taken only if they fall into exactly the table's columns.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from rfsym.review.readers.cells import NUMBER, is_blank_mark, is_figure, is_prose
from rfsym.review.readers.draft import Entry
from rfsym.review.report import Line

_MOST_LINES = 48
_UNIT = re.compile(
    r"\(? ?(?:dB[a-zµμ]{0,2}|[kMG]Hz|[mk]?W|[cm]?m|[Ii]n|ft|%|[Nn]umeric|[Ll]inear|(?:m?W|V|A|dB.V)/\S{1,8}) ?\)?"
)
_UNCLOSED = re.compile(
    r"\([^)]*$|\b(?:at|of|to|for|and|per|max\.?|min\.?|maximum|minimum|test|evaluation|calculat\w+)$|[-/@]$", re.I
)
_LABEL = re.compile(r"modes?|band|channel|ch\.?|modulation|results?|verdict|ratio|technology|agency", re.IGNORECASE)
_QUANTITY = re.compile(r"(?:distance|power|gain|density|frequency|limit|time|eirp|erp|tolerance|threshold)\b", re.I)
_COMPOUND = re.compile(r"power (?:density|gain|tolerance)|\w+ (?:limit|threshold)|channel (?:frequency|power)", re.I)
_CAPTION = re.compile(r"(?:Table|Tab\.) ?\d|\d+(?:\.\d+)*\.? [A-Z][a-z]")
_CONDITION = re.compile(r"[^()]+\(\d[^()]*\)")
_TWO_UNITS = re.compile(r"([^()]+)(\([^()]+\)) ?(\([^()]+\))")


@dataclass(frozen=True, slots=True)
class _Heading:
    text: str
    first: int
    last: int


def headings(lines: Sequence[Line], floor: int, end: int, row: Sequence[Entry]) -> tuple[int, list[list[Entry]]]:
    """The first line of the headings above line `end`, where a table starts with `row`, and the row that they make."""
    top = end
    while top > max(floor, end - _MOST_LINES) and _may_head(lines[top - 1].text.strip()):
        top -= 1
    stacked = row[0].place != row[-1].place
    parts = [
        _Heading(part, n, n)
        for n in range(top, end)
        for part in ([lines[n].text.strip()] if stacked else re.findall(r"\([^()]*\)|\S+", lines[n].text))
    ]
    unconditional = [h for h in _phrases(parts) if not _CONDITION.fullmatch(h.text)]
    for found in (_with_units_below(parts), _phrases(parts), unconditional):
        for count in (len(row),) if is_figure(row[0].text) else (len(row), len(row) - 1):
            spare, own = found[:-count], found[-count:]
            captioned = not spare or (spare[-1].last < own[0].first and _LABEL.fullmatch(own[0].text))
            if len(own) == count and captioned and _fit(own, row[-count:]):
                shift = len(row) - count
                # A condition among the headings, such as "Fixed use (1 W)", holds for the whole table.
                conditions = [
                    [Entry(h.text, 0, column_span=len(row), place=lines[h.first].place)]
                    for h in _phrases(parts)
                    if found is unconditional and h.first >= own[0].first and h not in found
                ]
                names = [Entry(h.text, shift + c, place=lines[h.first].place) for c, h in enumerate(own)]
                return own[0].first, [*conditions, names]
    return end, []


def _may_head(text: str) -> bool:
    named = text.count("(") > 1 and not text.endswith((".", ":")) and len(text) < 300
    numbers = sum(bool(re.fullmatch(NUMBER, word)) for word in text.split()[:60])
    return bool(text) and (named or not is_prose(text)) and numbers * 2 < len(text.split()) and not _CAPTION.match(text)


def _has_unit(text: str) -> bool:
    return text.endswith((")", "]")) or bool(_UNIT.fullmatch(text.rpartition(" ")[2]))


def _fit(own: Sequence[_Heading], row: Sequence[Entry]) -> bool:
    for heading, cell in zip(own, row, strict=True):
        figure = is_figure(cell.text)
        if _UNIT.fullmatch(heading.text) or heading.text.count(") (") > 1:
            return False
        if _has_unit(heading.text) and not (figure or is_blank_mark(cell.text)):
            return False
        if figure and heading.text.lower() in ("mode", "modulation", "verdict"):
            return False
    return True


def _ends(heading: str, following: str) -> bool:
    last = heading.rpartition(" ")[2]
    if following.startswith(("(", ")", "[")) or _UNCLOSED.search(heading) or _COMPOUND.match(f"{last} {following}"):
        return False
    if _has_unit(heading) or _LABEL.fullmatch(heading) or _LABEL.fullmatch(following):
        return True
    return bool(_QUANTITY.fullmatch(last)) and following[0].isupper() and not _UNIT.fullmatch(following)


def _phrases(parts: Sequence[_Heading]) -> list[_Heading]:
    phrases: list[_Heading] = []
    for part in parts:
        if phrases and not _ends(phrases[-1].text, part.text):
            space = "" if part.text.startswith(")") else " "
            phrases[-1] = _Heading(phrases[-1].text + space + part.text, phrases[-1].first, part.last)
        else:
            phrases.append(part)
    parted = []
    for phrase in phrases:
        pair = _TWO_UNITS.fullmatch(phrase.text)
        two = pair and _UNIT.fullmatch(pair[2]) and _UNIT.fullmatch(pair[3])
        parted += [replace(phrase, text=pair[1] + pair[n]) for n in (2, 3)] if pair and two else [phrase]
    return parted


def _with_units_below(parts: Sequence[_Heading]) -> list[_Heading]:
    """Headings whose units follow in a row of their own, shared evenly among the quantities that lack one."""
    count = next((n for n, part in enumerate(reversed(parts)) if not _UNIT.fullmatch(part.text)), 0)
    upper = _phrases(parts[: len(parts) - count])
    if (
        count > 2
        and upper
        and _QUANTITY.search(upper[-1].text)
        and parts[-count].first == upper[-1].last < parts[-1].first
    ):
        # The first of these units still stands on the upper line, and belongs to the heading there.
        count -= 1
        upper = _phrases(parts[: len(parts) - count])
    bare = [heading for heading in upper if _QUANTITY.search(heading.text) and not _has_unit(heading.text)]
    if count < 2 or not bare or count % len(bare):
        return []
    units = iter(parts[-count:])
    shared = []
    for heading in upper:
        own = [
            f"{heading.text} ({next(units).text.strip('() ')})" for _ in range(count // len(bare) * (heading in bare))
        ]
        shared += [replace(heading, text=text) for text in own] or [heading]
    return shared
