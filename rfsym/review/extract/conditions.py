"""The authority, tier and part of the body that hold at each place of a report.

A statement outranks a stray word, and the nearer outranks the farther.
"""

import re
from bisect import bisect_right
from collections.abc import Collection
from dataclasses import dataclass
from enum import IntEnum

from rfsym.core import Source
from rfsym.review.extract.figures import Figure
from rfsym.review.known import Known
from rfsym.review.lexicon import citations as c
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import has
from rfsym.review.lexicon.markup import plain
from rfsym.review.lexicon.numbers import has_decimal_commas
from rfsym.review.report import Report
from rfsym.review.rule_sets import documents_of

_LONGEST_HEADING = 12  # words
_NEAR = 6  # lines
_NO_STATEMENT = "in situations|in which|also apply"
_OF_A_RULE = r"\b(?:if|provided|when|where|may|shall|devices|hand.?held)\b"
_WORN = r"\bworn\b|\bholds?\b"


@dataclass(frozen=True, slots=True)
class Setting:
    """The choices that a figure may rest on. With none, it may rest on any."""

    allowed: frozenset[str] = frozenset()
    likeliest: frozenset[str] = frozenset()
    is_stated: bool = False
    """Whether the report says so, and it is not merely the usual choice."""


class Citation(IntEnum):
    """How near to a figure the report names a source."""

    LABEL = 0
    NEARBY = 1
    ELSEWHERE = 2
    GIVEN = 3
    """Only the reviewer names its rule set."""
    NOWHERE = 4


def is_settled_by_rules(figure: Figure) -> bool:
    """A power beside the word "limit" may be anything. Only its own label makes it one of a rule set's thresholds."""
    return r.THRESHOLD not in figure.roles or has(r"thresh|exempt|exclu|th\b", figure.label)


class Conditions:
    def __init__(self, report: Report, copied: Collection[int], known: Known) -> None:
        self.known, self.tables = known, report.tables
        self.lines = [plain(line.text)[0].replace("\n", " ") for line in report.lines]
        self.places = [line.place for line in report.lines]
        self.text = "\n".join(self.lines)
        self.decimal_commas = has_decimal_commas(self.text)
        self._mentions: dict[str, list[tuple[int, frozenset[str]]]] = {kind: [] for kind in c.named_in("")}
        self._copied: dict[str, frozenset[str]] = dict.fromkeys(self._mentions, frozenset())
        self._stated_tiers: frozenset[str] = frozenset()
        for index, line in enumerate(self.lines):
            for kind, named in c.named_in(line).items() if line.strip() else ():
                if named and index in copied:
                    self._copied[kind] |= named
                elif named:
                    self._mentions[kind].append((index, named))
                    is_statement = kind == c.TIER and len(named) == 1 and c.STATEMENT.search(line)
                    if is_statement and not has(_NO_STATEMENT, line):
                        self._stated_tiers |= named
        self._everywhere = {
            kind: frozenset().union(*(named for _, named in mentions)) for kind, mentions in self._mentions.items()
        }
        self._citing: dict[tuple[str, ...], list[int]] = {}
        self._said: dict[str, bool] = {}
        self._given = {kind: known.choices(kind) for kind in self._mentions if not self.contradicts(kind)}

    def mentions(self, kind: str) -> frozenset[str]:
        """All that it names outside its copied tables."""
        return self._everywhere[kind]

    def statements(self, kind: str) -> list[tuple[int, frozenset[str]]]:
        """The lines that plainly say which authorities, tier or part of the body hold, with what each names."""
        mentions = self._mentions[kind]
        if kind == c.AUTHORITY:
            return mentions
        plain = [
            (index, named)
            for index, named in mentions
            if len(named) == 1
            and (c.STATEMENT.search(line := self.lines[index]) or (kind == c.BODY and has(_WORN, line)))
            and not has(f"{_NO_STATEMENT}|{_OF_A_RULE}", line)
        ]
        return plain or (mentions if kind == c.TIER and self._everywhere[kind] == {c.GENERAL} else [])

    def contradicts(self, kind: str) -> bool:
        """Whether all its statements name something else than the reviewer does."""
        given = self.known.choices(kind)
        statements = self.statements(kind) if given else []
        return bool(statements) and all(given.isdisjoint(named) for _, named in statements)

    def says(self, pattern: str) -> bool:
        if pattern not in self._said:
            self._said[pattern] = has(pattern, self.text)
        return self._said[pattern]

    def is_hypothetical(self, figure: Figure) -> bool:
        """Whether its sentence, which may begin on the line above, says what would be."""
        before = " ".join(self.lines[max(figure.place.index - 1, 0) : figure.place.index + 1])
        sentence = re.split(r"\. (?=[A-Z])", before.rpartition(figure.number.printed)[0])[-1]
        return has(r"(?-i:\bIf\b)|\bwould\b|\bwere\b", sentence)

    def names(self, authority: str) -> bool:
        named = self._everywhere[c.AUTHORITY] | self._copied[c.AUTHORITY]
        return authority in named or authority in self._given.get(c.AUTHORITY, ())

    def setting(self, kind: str, figure: Figure) -> Setting:
        sheet = figure.group.sheet
        # A label that runs back over several lines may have taken in the heading of another column.
        own_lines = "\n".join(self.lines[max(figure.place.index - 2, 0) : figure.place.index + 1])
        is_near = sheet or c.named_in(own_lines)[kind]
        for words in (figure.label, figure.group.words if sheet else figure.sentence) if is_near else ():
            if len(named := c.named_in(words)[kind]) == 1:
                # The EU averages over 10 g for the head too, so that mass alone names no limb.
                is_mass = kind == c.BODY and c.LIMB in named and not has("extrem|limb|wrist", words)
                return Setting(frozenset() if is_mass else named, named, is_stated=True)
            if named:
                return Setting(named, named, is_stated=True)
        everywhere = self._everywhere[kind]
        index, nearest = self._last_mention(kind, figure)
        first = (sheet.groups[0] if sheet else figure.group).figures[:1] or [figure]
        is_heading = bool(nearest) and index >= first[0].place.index - _NEAR
        is_heading = is_heading and len(self.lines[index].split()) <= _LONGEST_HEADING
        given = self._given.get(kind)
        # The reviewer does not overrule a part of the report that is for another market, nor a heading.
        if given and kind == c.AUTHORITY:
            return Setting(given | everywhere, nearest & given or nearest or given, is_stated=everywhere <= given)
        if given:
            own = nearest if len(nearest) == 1 and is_heading else frozenset()
            is_for_both = kind == c.TIER and len(everywhere) > 1 and len(figure.group.having(figure.role)) > 1
            return Setting(everywhere if is_for_both else given | own, own or given, is_stated=True)
        if kind == c.AUTHORITY:
            return Setting(everywhere | self._copied[kind], nearest, is_stated=len(everywhere) == 1)
        if kind == c.BODY:
            return Setting(everywhere | self._copied[kind] | {c.HEAD_AND_BODY}, frozenset({c.HEAD_AND_BODY}))
        if len(everywhere) > 1 and is_heading and len(nearest) == 1 and sheet:
            return Setting(nearest, nearest, is_stated=True)
        if self._stated_tiers == {c.GENERAL} and (c.OCCUPATIONAL not in everywhere or not is_heading):
            return Setting(self._stated_tiers, self._stated_tiers, is_stated=True)
        allowed = everywhere | {c.GENERAL}
        if not everywhere and self._copied[kind] == {c.OCCUPATIONAL}:
            allowed |= self._copied[kind]
        likeliest = nearest if len(nearest) == 1 and (is_heading or len(everywhere) == 1) else frozenset({c.GENERAL})
        return Setting(allowed, likeliest, is_stated=everywhere == {c.GENERAL})

    def _last_mention(self, kind: str, figure: Figure) -> tuple[int, frozenset[str]]:
        mentions = self._mentions[kind]
        sheet = figure.group.sheet
        first = sheet.groups[0].figures[0] if sheet and sheet.groups[0].figures else figure
        at = bisect_right(mentions, first.place.index, key=lambda mention: mention[0])
        return mentions[at - 1] if at else (0, frozenset())

    def citation(self, source: Source, figure: Figure) -> Citation:
        words = source.case or source.cited_as
        pattern = c.pattern_for(words)
        if pattern.search(figure.label) or (figure.group.sheet and pattern.search(figure.group.words)):
            return Citation.LABEL
        if words not in self._citing:
            self._citing[words] = [at for at, line in enumerate(self.lines) if pattern.search(line)]
        lines = self._citing[words]
        sheet = figure.group.sheet
        first = (sheet.groups[0] if sheet else figure.group).figures[:1] or [figure]
        at = bisect_right(lines, figure.place.index)
        if at and lines[at - 1] >= first[0].place.index - 2 * _NEAR:
            return Citation.NEARBY
        rules = (
            self.known.rules if c.AUTHORITY in self._given and not source.case and is_settled_by_rules(figure) else ()
        )
        if any(source.document in documents_of(name) for name in rules):
            return Citation.NEARBY if lines else Citation.GIVEN
        return Citation.ELSEWHERE if lines else Citation.NOWHERE
