"""What a report says of its symbols: "where P = power in mW"."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from rfsym.review.catalogue.chains import POWERS, Roles
from rfsym.review.catalogue.pieces import folded
from rfsym.review.catalogue.tree import Literal, Name
from rfsym.review.extract.expressions.names import (
    customary_roles,
    declared_roles,
    described_roles,
    is_limit,
    unit_roles,
    units_in,
)
from rfsym.review.lexicon import roles
from rfsym.review.lexicon.numbers import number_at
from rfsym.units import Unit

_REACH = 1500
"""How many characters away from a formula its symbols are looked up."""
_LABELLED = 60
"""How far before its formula a subject may stand, in a list that is aligned with spaces."""

_SYMBOL = r"[A-Za-zλη][A-Za-z\d_]{0,11}"
_OCCURRENCE = re.compile(rf"(?<![\w/*^)]){_SYMBOL}\b|(?<![\w.,])-?\d+(?:[.,]\d+)?")
_BRACKETS = r"(?:\s?[(\[](?P<bracketed>[^()\[\]]{1,16}(?:\(2\))?)[)\]])"
_MENTION = re.compile(_BRACKETS)
_DEFINITION = re.compile(
    rf"{_BRACKETS}?(?: *\n? *[=:]| +- |\t| {{1,5}}(?:is|are|stands? for|standing for|means|denotes|represents|being)\b"
    rf"| (?=in ))(?P<words>(?:(?![,.]? (?:and )?{_SYMBOL} ?(?:=|:| is ))[^\n;=]){{1,160}})"
    r"(?P<more>\n[^\n=:;]{1,30}\n)?"
)
_ARITHMETIC = re.compile(r"[*√]|\^(?! ?\(?2)|^\s*[(\[]*\w{1,4} ?[+/] ")


@dataclass(frozen=True)
class Meaning:
    """No roles means that the name could be anything."""

    roles: Roles = frozenset()
    units: tuple[Unit, ...] = ()
    is_firm: bool = False
    """Whether the units stand on the symbol itself or were given by the user, and were not looked up."""
    is_limit: bool = False
    perhaps: Roles = frozenset()
    """Roles that it may have though nothing says so: a bare P may be the EIRP."""
    units_elsewhere: tuple[Unit, ...] = ()
    """Those that the report gives it further away, or in passing."""


@dataclass(frozen=True)
class _Entry:
    offset: int
    roles: Roles
    units: tuple[Unit, ...]
    words: str = ""
    is_passing: bool = False


@dataclass
class Glossary:
    text: str
    given: Mapping[str, Meaning] = field(default_factory=dict)
    """What the user says, by the folded symbol."""
    _read: dict[int, _Entry | None] = field(default_factory=dict)

    def meaning(self, name: Name, offset: int, label: str | None = None) -> Meaning:
        """What a name at this offset stands for. The subject of an equation has a `label`, the words before it."""
        own, given = (name.unit,) if name.unit else (), self.given.get(folded(name.text))
        if name.is_words and not given:
            meant = described_roles(name.text) or (unit_roles(name.unit) if name.unit else declared_roles(name.text))
            return Meaning(meant, own, bool(own), is_limit(name.text), _perhaps(meant, name.text))
        around = [] if given else self._entries(name.text, offset)
        entries = _nearest(around, offset)
        said = given.roles if given else frozenset().union(*(entry.roles for entry in entries))
        lettered, stem = customary_roles(name.text), name.text.partition("_")[0]
        if not lettered or len(name.text) > 1 or label is not None:
            lettered |= declared_roles(name.text)
        lettered = lettered or described_roles(name.text) or customary_roles(stem)
        if said & POWERS and said != {roles.POWER} and len(stem) < 3:
            lettered -= POWERS
        meant = said | lettered or described_roles(label or "")
        if label and f"({name.text})" in self.text[max(offset - _LABELLED, 0) : offset]:
            meant = described_roles(label) or meant  # as in "Antenna surface area, (Sa) = …"
        units = own or (given.units if given else _units(entry for entry in entries if not entry.is_passing))
        is_firm = bool(own or (given and units))
        if is_firm and not meant & unit_roles(units[0]) and units[0].name != "dB":
            meant = unit_roles(units[0])
        words = " ".join(entry.words for entry in entries)
        names_limit = is_limit(name.text) or is_limit(words[:60]) or bool(given and given.is_limit)
        return Meaning(meant, units, is_firm, names_limit, _perhaps(meant, words), _units(around))

    def at(self, offset: int) -> Callable[[Name], Meaning]:
        return lambda name: self.meaning(name, offset)

    def units_of_value(self, literal: Literal) -> tuple[Unit, ...]:
        """The units with which the same digits stand nearby."""
        spans = self._near(literal.text, literal.start - _REACH, literal.start + _REACH // 3)
        numbers = (number_at(self.text, start + literal.text.startswith("-")) for start, _ in spans)
        return tuple(dict.fromkeys(number.unit for number in numbers if number and number.unit))

    @cached_property
    def _occurrences(self) -> dict[str, list[tuple[int, int]]]:
        spans: dict[str, list[tuple[int, int]]] = {}
        for found in _OCCURRENCE.finditer(self.text):
            spans.setdefault(folded(found[0]), []).append(found.span())
        return spans

    def _near(self, key: str, first: int, last: int) -> list[tuple[int, int]]:
        spans = self._occurrences.get(key, [])
        return spans[bisect_left(spans, (first,)) : bisect_left(spans, (last,))]

    def _entries(self, symbol: str, offset: int) -> list[_Entry]:
        """What is said of a symbol near this offset, or else of its letter in the other case or with no index."""
        own = folded(symbol)
        for key in dict.fromkeys((own, own.swapcase(), own.capitalize(), own.rstrip("0123456789ijkn"))):
            spans = self._near(key, offset - _REACH, offset + _REACH)
            self._read.update({start: self._entry(start, end) for start, end in spans if start not in self._read})
            if entries := [entry for start, _ in spans if (entry := self._read[start])]:
                return entries if key == own else [replace(entry, is_passing=True) for entry in entries]
        return []

    def _entry(self, start: int, end: int) -> _Entry | None:
        mention = _MENTION.match(self.text, end)
        bracketed = units_in(mention["bracketed"]) if mention else ()
        found = _DEFINITION.match(self.text, end)
        if found and not _ARITHMETIC.search(words := found["words"]):
            if found["more"] and not units_in(words) and not re.match(r"\s*-?[\d.]", words):
                words += found["more"]
            is_formula = re.search(r"(?:[/+]| - ) ?[(\[]*\w{1,4}\b|\w ?[xX] ?\w{1,4}\b", words) and not re.search(
                r"[a-z]{5}", words
            )
            meant, units = (
                frozenset() if is_formula or not re.search("[A-Za-z]{3}", words) else described_roles(words),
                bracketed or units_in(words),
            )
            if meant or (units and re.match(r"\s*\(?in\s", words)):
                return _Entry(start, meant, units, words if meant else "")
        if not bracketed:
            return None
        before = re.search(r"([A-Za-z.]+), $", self.text[max(start - 20, 0) : start])
        return _Entry(start, described_roles(before[1] if before else ""), bracketed, is_passing=True)


def _perhaps(meant: Roles, words: str) -> Roles:
    is_conducted = re.search(r"(?i)conduct|input|antenna|\bto\b|into|fed", words)
    return POWERS if meant & POWERS == {roles.POWER} and not is_conducted else frozenset()


def _nearest(entries: list[_Entry], offset: int) -> list[_Entry]:
    """A list of symbols may stand before its formula or after it, so the nearest on each side counts."""
    with_roles = [entry for entry in entries if entry.roles]
    with_units = [entry for entry in entries if entry.units and not entry.is_passing]
    nearest = []
    for kind in (with_roles, with_units):
        nearest += [entry for entry in kind if entry.offset < offset][-1:]
        nearest += [entry for entry in kind if entry.offset >= offset][:1]
    return list(dict.fromkeys(nearest))


def _units(entries: Iterable[_Entry]) -> tuple[Unit, ...]:
    return tuple(dict.fromkeys(unit for entry in entries for unit in entry.units))
