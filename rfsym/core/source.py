"""Where a formula comes from, and how well that is known."""

from dataclasses import dataclass, replace
from typing import Literal

Evidence = Literal["rule-text", "quoted", "unconfirmed"]

EVIDENCE_WORDS: dict[Evidence, str] = {
    "rule-text": "read in the regulator's own text",
    "quoted": "read in documents that quote the rule",
    "unconfirmed": "not confirmed against any copy of the rule",
}


@dataclass(frozen=True)
class Authority:
    """Whose limits a source sets, and the words by which reports say that they follow them."""

    name: str
    cited_as: tuple[str, ...] = ()


@dataclass(frozen=True)
class Source:
    document: str
    edition: str = ""
    evidence: Evidence = "unconfirmed"
    section: str = ""
    address: str = ""
    in_force: str = ""  # in words, as far as it is known
    superseded_by: str = ""
    authority: Authority | None = None
    cited_as: tuple[str, ...] = ()  # the words by which a report picks this from its authority's other sources
    case: tuple[str, ...] = ()  # the words that name a special case, such as an implant

    def cited(self, *words: str) -> "Source":
        """The same source, for a formula that reports pick by one of these words."""
        return replace(self, cited_as=words)

    def only_for(self, *words: str) -> "Source":
        """The same source, for a formula that a report means only if it says one of these words."""
        return replace(self, case=words)

    def clause(self, section: str, evidence: Evidence | None = None) -> "Source":
        """One clause of this document, which may be known better or worse than the rest."""
        return replace(self, section=section, evidence=evidence or self.evidence)

    @property
    def citation(self) -> str:
        """Such as `47 CFR 1.1307(b)(3)(i)(B)` or `RSS-102 Issue 5, 2.5.2`."""
        joint = "" if self.section.startswith("(") or not self.section else ", "
        return f"{self.document}{joint}{self.section}"

    def __str__(self) -> str:
        return self.citation

    def to_dict(self) -> dict[str, str]:
        return {
            "document": self.document,
            "edition": self.edition,
            "clause": self.section,
            "citation": self.citation,
            "evidence": self.evidence,
            "in_force": self.in_force,
            "superseded_by": self.superseded_by,
            "address": self.address,
        }


@dataclass(frozen=True)
class Doubt:
    """An unconfirmed figure or procedure that a result rests on."""

    formula: str  # the id
    text: str
