"""What the checker found in a report: checks of figures and formulas, and notes on the method."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

from rfsym.review.draft.model import Draft
from rfsym.review.readable import readable
from rfsym.review.report import Line, Pages, Place, Table

FORMAT = 1
"""The version of the JSON."""

Kind = Literal["number", "formula", "table"]
Status = Literal["agrees", "close", "error", "unchecked"]
STATUSES: tuple[Status, ...] = ("agrees", "close", "error", "unchecked")
Section = Literal["deciding", "error", "query", "unchecked", "close", "agrees"]
SECTIONS: dict[Section, str] = {
    "deciding": "Errors that change a verdict",
    "error": "Errors",
    "query": "Queries",
    "unchecked": "Not checked",
    "close": "Close, but beyond rounding",
    "agrees": "Agreeing",
}
"""The parts of a review with their titles, in the order of every format."""
_COUNTED: dict[Kind, str] = {"number": "result", "formula": "formula", "table": "copied limit"}

CLOSE = 0.03
"""Beyond rounding but within this share of the linear quantity, a figure is `close`, and no error."""


def _position(place: Place | None) -> dict[str, Any]:
    sheet = {"sheet": place.sheet} if place and place.sheet else {}
    return {"page": place.page if place else None, "line": place.line if place else None, **sheet}


@dataclass(frozen=True, slots=True)
class Value:
    """A number and the name of its unit, which is "1" for a plain number."""

    value: float
    unit: str = "1"

    def __str__(self) -> str:
        number = f"{self.value:.0f}" if 1e4 <= abs(self.value) < 1e9 else f"{self.value:.4g}"
        return number if self.unit in ("1", "numeric", "") else f"{number} {self.unit}"

    def to_dict(self) -> dict[str, Any]:
        return {"value": self.value, "unit": self.unit}


@dataclass(frozen=True, slots=True)
class Operand:
    """An input of a check. It has no place if the report does not print it."""

    name: str
    value: Value
    place: Place | None = None
    printed: str = ""
    """Its digits, as they stand in the report."""

    def to_dict(self) -> dict[str, Any]:
        return {**self.value.to_dict(), **_position(self.place)}


@dataclass(frozen=True, slots=True)
class Check:
    kind: Kind
    place: Place | None
    """None for a formula that was given on its own."""
    printed: str
    """As it stands in the report. For a number, its digits alone."""
    status: Status
    message: str
    """Whole sentences: what it should be and the likely slip, or why it was not checked."""
    recomputed: Value | str | None = None
    """The right value; for a formula, its right form as plain text."""
    formula: str | None = None
    """The id in the catalogue."""
    inputs: tuple[Operand, ...] = ()
    changes_verdict: bool = False
    clause: str = ""
    """The citation of the formula's source."""
    what: str = ""
    """What the figure is, in a few words: "power density"."""
    query: bool = False
    """On an unchecked figure: its likeliest inputs give something else, and the reviewer should look."""
    row: str | None = None
    """The mode or band that it belongs to."""
    explanation: tuple[str, ...] = ()
    """Why it was bound, doubted or passed over: a line each for the binding, the evidence and the rivals."""

    @property
    def ocr(self) -> bool:
        return any(place and place.ocr for place in (self.place, *(operand.place for operand in self.inputs)))

    @property
    def section(self) -> Section:
        if self.status == "error" and self.changes_verdict:
            return "deciding"
        return "query" if self.status == "unchecked" and self.query else self.status

    def to_dict(self, *, explain: bool = False) -> dict[str, Any]:
        return {
            "kind": self.kind,
            **_position(self.place),
            "printed": self.printed,
            "what": readable(self.what),
            "status": self.status,
            "recomputed": self.recomputed.to_dict() if isinstance(self.recomputed, Value) else self.recomputed,
            "formula": self.formula,
            "clause": self.clause,
            "inputs": {operand.name: operand.to_dict() for operand in self.inputs},
            "message": readable(self.message),
            "changes_verdict": self.changes_verdict,
            "ocr": self.ocr,
            "query": self.query,
            "row": self.row and readable(self.row),
            **({"explanation": [readable(line) for line in self.explanation]} if explain else {}),
        }


@dataclass(frozen=True, slots=True)
class Note:
    """A flaw of method, or something that the reviewer must know about what was read."""

    topic: str
    """A few words joined by hyphens, for programs: "band-edge"."""
    message: str
    place: Place | None = None
    clause: str = ""

    def to_dict(self) -> dict[str, Any]:
        return {"topic": self.topic, **_position(self.place), "message": readable(self.message), "clause": self.clause}


@dataclass(frozen=True, slots=True)
class Original:
    """What it takes to show the findings in the report's own layout."""

    format: str
    tables: tuple[Table, ...] = ()
    content: bytes = b""
    """The file, if its pages are to be shown or marked."""


@dataclass(frozen=True)
class Review:
    """The findings on one file, in reading order, or the problem that kept it from being read."""

    file: str
    checks: tuple[Check, ...] = ()
    notes: tuple[Note, ...] = ()
    lines: tuple[Line, ...] = ()
    """The report's text. A finding stands at `lines[place.index]`."""
    pages: Pages | None = None
    problem: str | None = None
    original: Original | None = field(default=None, compare=False, repr=False)
    draft: Draft | None = field(default=None, compare=False, repr=False)
    """The device that the report describes."""

    @property
    def counts(self) -> dict[Status, int]:
        return _counts(self.checks)

    def of_kind(self, kind: Kind) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if check.kind == kind)

    @property
    def sections(self) -> dict[Section, list[Check]]:
        """The checks with what matters first. Within a section the results come before the copied limits."""
        checks = sorted(self.checks, key=lambda check: check.kind == "table")
        found = {section: [check for check in checks if check.section == section] for section in SECTIONS}
        return {section: checks for section, checks in found.items() if checks}

    @property
    def ranked(self) -> list[Check]:
        return [check for checks in self.sections.values() for check in checks]

    @property
    def errors(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if check.status == "error")

    @property
    def checked(self) -> int:
        return len(self.checks) - self.counts["unchecked"]

    @property
    def summary(self) -> str:
        """How much was checked, and how much was not."""
        if self.problem:
            return self.problem
        sentences = [_tally(checks, noun) for kind, noun in _COUNTED.items() if (checks := self.of_kind(kind))]
        if not self.of_kind("number"):
            sentences.insert(0, "Found no result to check." if self.checks else "Found no result or formula to check.")
        if self.pages and self.pages.unread:
            sentences.append(f"Read {len(self.pages.read)} of {self.pages.count} pages.")
        return " ".join(sentences)

    def to_dict(self, *, explain: bool = False) -> dict[str, Any]:
        if self.problem:
            return {"file": self.file, "problem": self.problem}
        pages = {"pages": {"count": self.pages.count, "read": list(self.pages.read)}} if self.pages else {}
        return {
            "file": self.file,
            "summary": self.summary,
            "counts": self.counts,
            "counts_by_kind": {kind: _counts(self.of_kind(kind)) for kind in _COUNTED},
            **pages,
            "checks": [check.to_dict(explain=explain) for check in self.ranked],
            "notes": [note.to_dict() for note in self.notes],
        }


def _counts(checks: Iterable[Check]) -> dict[Status, int]:
    counted = Counter(check.status for check in checks)
    return {status: counted[status] for status in STATUSES}


def _tally(checks: tuple[Check, ...], noun: str) -> str:
    """Such as "Checked 8 of 9 results: 1 wrong, 7 agreeing; 1 queried"."""
    counts = Counter(check.section for check in checks)
    deciding = f" ({counts['deciding']} changing the verdict)" if counts["deciding"] else ""
    judged = {
        f"wrong{deciding}": counts["deciding"] + counts["error"],
        "close": counts["close"],
        "agreeing": counts["agrees"],
    }
    left = {"queried": counts["query"], "not checked": counts["unchecked"]}
    lists = (", ".join(f"{count} {words}" for words, count in group.items() if count) for group in (judged, left))
    nouns = noun if len(checks) == 1 else f"{noun}s"
    return f"Checked {sum(judged.values())} of {len(checks)} {nouns}: {'; '.join(filter(None, lists))}."
