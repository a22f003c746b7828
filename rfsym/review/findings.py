"""What the checker found in a report: checks of figures and formulas, and notes on the method."""

from collections import Counter
from dataclasses import dataclass
from typing import Any, Literal

from rfsym.review.report import Line, Pages, Place

FORMAT = 1
"""The version of the JSON."""

Kind = Literal["number", "formula", "table"]
Status = Literal["agrees", "close", "error", "unchecked"]
STATUSES: tuple[Status, ...] = ("agrees", "close", "error", "unchecked")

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
        return any(place and place.ocr for place in (self.place, *(each.place for each in self.inputs)))

    def to_dict(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            **_position(self.place),
            "printed": self.printed,
            "what": self.what,
            "status": self.status,
            "recomputed": self.recomputed.to_dict() if isinstance(self.recomputed, Value) else self.recomputed,
            "formula": self.formula,
            "clause": self.clause,
            "inputs": {each.name: each.to_dict() for each in self.inputs},
            "message": self.message,
            "changes_verdict": self.changes_verdict,
            "ocr": self.ocr,
            "query": self.query,
            "row": self.row,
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
        return {"topic": self.topic, **_position(self.place), "message": self.message, "clause": self.clause}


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

    @property
    def counts(self) -> dict[Status, int]:
        counted = Counter(check.status for check in self.checks)
        return {status: counted[status] for status in STATUSES}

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
        counts = self.counts
        wrong = f"{counts['error']} wrong"
        if deciding := sum(check.changes_verdict for check in self.errors):
            wrong += f" ({deciding} changing the verdict)"
        sentences = [
            f"Checked {self.checked} of {len(self.checks)} results and formulas found: "
            f"{counts['agrees']} agreeing, {counts['close']} close, {wrong}; {counts['unchecked']} not checked."
            if self.checks
            else "Found no result or formula to check."
        ]
        if self.pages and self.pages.unread:
            sentences.append(f"Read {len(self.pages.read)} of {self.pages.count} pages.")
        return " ".join(sentences)

    def to_dict(self) -> dict[str, Any]:
        if self.problem:
            return {"file": self.file, "problem": self.problem}
        pages = {"pages": {"count": self.pages.count, "read": list(self.pages.read)}} if self.pages else {}
        return {
            "file": self.file,
            "summary": self.summary,
            "counts": self.counts,
            **pages,
            "checks": [check.to_dict() for check in self.checks],
            "notes": [note.to_dict() for note in self.notes],
        }
