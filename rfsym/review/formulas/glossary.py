"""What a report says of its symbols: "where P = power in mW"."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from rfsym.review.formulas.pieces import folded, notations
from rfsym.review.formulas.tree import Name
from rfsym.review.formulas.vocabulary import (
    POWERS,
    UNIT,
    Roles,
    is_limit,
    roles_in,
    roles_of_letters,
    roles_of_unit,
    unit_at,
    units_in,
)
from rfsym.units import Unit

REACH = 1500
"""How many characters away from a formula its symbols are looked up."""

_SYMBOL = r"[A-Za-zλη][A-Za-z\d_]{0,11}"
_DEFINITION = re.compile(
    rf"(?<![\w/*^)])(?P<symbol>{_SYMBOL})(?: ?[(\[](?P<unit>{UNIT})[)\]])?"
    r"(?: *\n? *[=:]| +- |\t| {1,5}(?:is|are|stands? for|standing for|means|denotes|represents|being)\b| (?=in ))"
    rf"(?=(?P<words>(?:(?![,.]? (?:and )?{_SYMBOL} ?(?:=|:| is ))[^\n;=]){{1,160}})(?P<more>\n[^\n=:;]{{1,30}}\n)?)"
)
_MENTION = re.compile(rf"(?<![\w/*^)])(?P<symbol>{_SYMBOL})\s?[(\[](?:in )?(?P<unit>{UNIT})[)\]]")
_VALUE = re.compile(rf"(?<![\w.,])(-?\d+(?:[.,]\d+)?) ?\(?(?={UNIT})")


@dataclass(frozen=True)
class Meaning:
    """No roles means that the name could be anything."""

    roles: Roles
    units: tuple[Unit, ...] = ()
    firm: bool = False
    """Whether the units stand on the symbol itself or were given by the user, and were not looked up."""
    limit: bool = False
    perhaps: Roles = frozenset()
    """Roles that it may have though nothing says so: a bare P may be the EIRP."""
    elsewhere: tuple[Unit, ...] = ()
    """Units that the report gives it further away, or in passing."""


@dataclass(frozen=True)
class _Entry:
    offset: int
    roles: Roles
    units: tuple[Unit, ...]
    words: str = ""
    passing: bool = False


@dataclass
class Glossary:
    text: str
    given: Mapping[str, Meaning] = field(default_factory=dict)
    """What the user says, by the folded symbol."""
    _pages: dict[int, dict[str, list[_Entry]]] = field(default_factory=dict)

    def meaning(self, name: Name, offset: int, label: str | None = None) -> Meaning:
        """What a name at this offset stands for. The subject of an equation has a `label`, the words before it."""
        own = (name.unit,) if name.unit else ()
        given = self.given.get(folded(name.text))
        if name.words and not given:
            roles = roles_in(name.text) or (roles_of_unit(name.unit) if name.unit else frozenset())
            plain = roles == {"conducted"} and not re.search(r"(?i)conduct|input|\bto\b|into|fed", name.text)
            return Meaning(roles, own, bool(own), is_limit(name.text), POWERS if plain else frozenset())
        around = [] if given else self._entries(name.text, offset)
        entries = _nearest(around, offset)
        said = given.roles if given else frozenset().union(*(entry.roles for entry in entries))
        letters = roles_of_letters(name.text)
        if not letters or len(name.text) > 1 or label is not None:
            letters |= notations().get(folded(name.text), frozenset())
        letters = letters - {"power"} | (POWERS if "power" in letters and not letters & POWERS else frozenset())
        stem = name.text.partition("_")[0]
        letters = letters or roles_in(name.text) or roles_of_letters(stem)
        if said & POWERS and said != {"conducted"} and not (letters & POWERS and len(stem) > 2):
            letters -= POWERS
        roles = said | letters or roles_in(label or "")
        units = own or (given.units if given else _units(entry for entry in entries if not entry.passing))
        by_unit = frozenset().union(*map(roles_of_unit, units))
        if units and (own or given) and not roles & by_unit and units[0].name != "dB":
            roles = by_unit
        words = " ".join(entry.words for entry in entries)
        plain = roles & POWERS == {"conducted"} and not re.search(r"(?i)conduct|input|antenna", words)
        limit = is_limit(name.text) or is_limit(words[:60]) or bool(given and given.limit)
        return Meaning(
            roles, units, bool(own or (given and units)), limit, POWERS if plain else frozenset(), _units(around)
        )

    def units_of_value(self, digits: str, offset: int) -> list[Unit]:
        """The units with which these digits stand nearby."""
        start = max(offset - REACH, 0)
        values = _VALUE.finditer(self.text, start, offset + REACH // 3)
        spelled = (unit_at(self.text, found.end()) for found in values if found[1] == digits)
        return list(dict.fromkeys(each[0] for each in spelled if each))

    def _entries(self, symbol: str, offset: int) -> list[_Entry]:
        """What is said of a symbol near this offset, or else of its letter in the other case or with no index."""
        page = offset // REACH
        spelled = [self._page(number) for number in (page - 1, page, page + 1) if number >= 0]
        for key in (
            folded(symbol),
            folded(symbol).swapcase(),
            folded(symbol).capitalize(),
            folded(symbol).rstrip("0123456789ijkn"),
        ):
            entries = [entry for each in spelled for entry in each.get(key, ()) if abs(entry.offset - offset) < REACH]
            if entries:
                return entries if key == folded(symbol) else [replace(entry, passing=True) for entry in entries]
        return []

    def _page(self, number: int) -> dict[str, list[_Entry]]:
        if number not in self._pages:
            entries: dict[str, list[_Entry]] = {}
            for symbol, entry in sorted(self._read(number * REACH), key=lambda each: each[1].offset):
                entries.setdefault(folded(symbol), []).append(entry)
            self._pages[number] = entries
        return self._pages[number]

    def _read(self, start: int) -> Iterator[tuple[str, _Entry]]:
        for found in _DEFINITION.finditer(self.text, start, start + REACH + 200):
            words = found["words"]
            if found.start() >= start + REACH or re.search(r"[*√]|\^(?! ?\(?2)|^\s*[(\[]*\w{1,4} ?[+/] ", words):
                continue
            if found["more"] and not units_in(words) and not re.match(r"\s*-?[\d.]", words):
                words += found["more"]
            roles, units = roles_in(words), tuple(units_in(found["unit"] or words))
            if roles or (units and re.match(r"\s*\(?in\s", words)):
                yield found["symbol"], _Entry(found.start(), roles, units, words if roles else "")
        for found in _MENTION.finditer(self.text, start, start + REACH + 40):
            if found.start() < start + REACH:
                before = re.search(r"([A-Za-z.]+), $", self.text[max(found.start() - 20, 0) : found.start()])
                roles = roles_in(before[1]) if before else frozenset()
                yield found["symbol"], _Entry(found.start(), roles, tuple(units_in(found["unit"])), passing=True)


def _nearest(entries: list[_Entry], offset: int) -> list[_Entry]:
    """A list of symbols may stand before its formula or after it, so the nearest on each side counts."""
    nearest = []
    for kind in (
        [each for each in entries if each.roles],
        [each for each in entries if each.units and not each.passing],
    ):
        nearest += [each for each in kind if each.offset < offset][-1:]
        nearest += [each for each in kind if each.offset >= offset][:1]
    return list(dict.fromkeys(nearest))


def _units(entries: Iterable[_Entry]) -> tuple[Unit, ...]:
    return tuple(dict.fromkeys(unit for entry in entries for unit in entry.units))
