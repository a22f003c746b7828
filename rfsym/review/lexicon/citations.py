"""The words by which a report names an authority, a source, a tier or a part of the body."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from types import MappingProxyType

from rfsym.rules import catalogue, symbols

AUTHORITY, TIER, BODY = "authority", symbols.tier.name, symbols.body.name
GENERAL, OCCUPATIONAL = symbols.tier.choices
HEAD_AND_BODY, LIMB = symbols.body.choices

# An authority's name before a product's or a lab's number says nothing of the limits that are used.
_IDENTIFIER = re.compile(
    r"\b(?:FCC|IC|ISED)[ -]?(?:ID|No\b|[Nn]umber|[Rr]egistration|[Cc]ertification|[Dd]esignation|Test Firm|CAB)"
    r"|\bIC ?: ?(?=\w+-\w)"
)
_TIERS = MappingProxyType(
    {
        GENERAL: re.compile(
            r"(?i)general[ -](?:pop|pub)|un-? ?con ?t ?r ?o ?l ?l ?ed|\bunctrl|\bpublic\b|\bgeneral\W*$|^\W*general\b"
        ),
        # "Controlled" alone may describe the product: a remote controlled toy, a crystal-controlled handset.
        OCCUPATIONAL: re.compile(
            r"(?im)occupational(?! (?!exp|lim|env|use|tier|case|are|and|or|mpe|safe|ref|lev|cat"
            r"|pop)[a-z]{4,} [a-z]{4,})"
            r"|\bworkers?\b|\btrained\b|\bctrl\b|household|\bprofessional\b(?! ?ly| install)|(?:^|[,(/:]|\b(?:for|a"
            r"|the|FCC|ISED|IC|EU)"
            r"|\. )\W*control ?led"
            r"(?=\W*$|\W+(?:exposure|env|limit|use|tier|case|area|safe|dist|mpe|min|power|cm|mw|w|allow|permit|max"
            r"|s\b|comp|req|keep|rmin)\w*\b| *[(:]|, *\d)"
        ),
    }
)
_BODIES = MappingProxyType(
    {
        HEAD_AND_BODY: re.compile(r"(?i)\b1[ -]?g\b|\bhead\b|\btrunk\b|body[ -]worn"),
        LIMB: re.compile(r"(?i)\b10[ -]?g\b|extremit|\blimb|\bwrist|\bankle|hand[ -]?held"),
    }
)
STATEMENT = re.compile(
    r"(?i)\bappl(?:y|ies|ied)\b|\bheld (?:to|against)\b|\b(?:are|were|is|was) used\b|categor|classif|environment ?:"
    r"|\btier ?:"
)
"""Words that make a mention of a tier a statement of which one holds."""


@cache
def pattern_for(phrases: Iterable[str]) -> re.Pattern[str]:
    """Any of these phrases, whatever its spaces and hyphens. An abbreviation of two letters must be in capitals."""

    def spelled(phrase: str) -> str:
        body = r"[\s,_-]{0,3}".join(map(re.escape, re.split(r"[ -]", phrase)))
        before = r"(?<![A-Za-z0-9])" if phrase[0].isalpha() else r"(?<!\d)" if phrase[0].isdigit() else ""
        return f"{before}(?-i:{body})(?![A-Za-z])" if len(phrase) <= 2 else f"{before}{body}"

    return re.compile("|".join(map(spelled, phrases)), re.IGNORECASE)


@cache
def _authorities() -> dict[str, re.Pattern[str]]:
    declared = {formula.source.authority for formula in catalogue.formulas().values()}
    return {authority.name: pattern_for((authority.name, *authority.cited_as)) for authority in declared if authority}


@cache
def _clauses() -> frozenset[str]:
    declared = {formula.source.authority for formula in catalogue.formulas().values()}
    return frozenset(word for authority in declared if authority for word in authority.cited_as)


def is_citation(digits: str) -> bool:
    """Whether these digits are the number of a rule, such as 1.1310."""
    return digits in _clauses()


@lru_cache(maxsize=4096)
def named_in(words: str) -> dict[str, frozenset[str]]:
    """The authorities, tiers and parts of the body that these words name."""
    words = _IDENTIFIER.sub("", words)
    return {
        kind: frozenset(name for name, pattern in patterns.items() if pattern.search(words))
        for kind, patterns in ((AUTHORITY, _authorities()), (TIER, _TIERS), (BODY, _BODIES))
    }


def words_naming(kind: str, words: str) -> str:
    """The first of these words that name an authority, a tier or a part of the body."""
    patterns = {AUTHORITY: _authorities(), TIER: _TIERS, BODY: _BODIES}[kind].values()
    found = filter(None, (pattern.search(_IDENTIFIER.sub("", words)) for pattern in patterns))
    first = min(found, key=lambda match: match.start(), default=None)
    return re.sub(r"^\W+|\W+$", "", first[0]) if first else ""
