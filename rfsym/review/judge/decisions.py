"""What is decided of one figure, as data. `wording` puts it into sentences."""

from dataclasses import dataclass, field
from enum import Enum

from rfsym.review.bind.binding import Proposal
from rfsym.review.extract.figures import Figure
from rfsym.review.findings import Status
from rfsym.review.judge.fit import in_unit


class Evidence(Enum):
    """What shows that a binding is the author's, so that a figure which departs from it is an error."""

    SIBLINGS = "the other rows follow it"
    SLIP = "a known slip gives the printed digits"
    ARITHMETIC = "the report's own arithmetic gives something else"
    LABELS = "every input is labelled, and nothing unused beside them could explain the difference"
    LATER_RESULT = "a later result follows from the right value"


class Doubt(Enum):
    """Why a figure that departs from its binding is not called an error, or has no binding."""

    NO_INPUTS = "its inputs were not found"
    MEANING = "its label leaves its meaning or its unit open"
    OTHER_MEANING = "its label suggests that it is something else"
    QUOTED = "it may only quote the rule"
    SHAPE = "the aperture need not be round"
    NO_RULE = "the report names no rule that gives such a figure"
    LAYOUT = "the table has lost its layout, so its cells may stand under other headings"
    FRAGMENT = "it may be the rest of a number that wrapped in its cell"
    FAR_OFF = "it is so far off, with no known slip, that it may be another quantity"
    REPEATED = "several figures of this kind differ, so the report may work them out in another way"
    ASSUMED = "an input is not printed"
    OTHER_INPUTS = "the report may use other inputs than these"
    UNREAD = "a number beside it was not understood"
    UNUSED = "another figure of the report would explain the difference"
    HIDDEN_FACTOR = "the report mentions a factor that it does not print"
    WHOLE_COLUMN = "the whole column differs, so it may hold a factor that is not printed"
    RULE = "the report does not make plain which rule it follows here"
    UNCONFIRMED = "that rests on a figure which is not confirmed against the rule"
    DAMAGED = "its arithmetic may have been damaged in extraction"
    CHOICE = "the report may have a reason that it does not give"
    REPEATS_WRONG = "it repeats or converts a figure that is wrong or in doubt"


@dataclass(frozen=True, slots=True)
class Slip:
    words: str
    is_telling: bool = True
    """Whether it could hardly give the printed digits by chance, or by a misreading of ours."""
    is_typo: bool = False


@dataclass
class Decision:
    figure: Figure
    status: Status | None
    """None for a figure that is taken as given."""
    proposal: Proposal | None = None
    """The binding that it follows, or else the likeliest."""
    right: float | None = None
    """What the binding or the arithmetic gives, in the figure's own unit."""
    by_arithmetic: bool = False
    evidence: tuple[Evidence, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    slip: Slip | None = None
    query: bool = False
    rivals: tuple[Proposal, ...] = field(default=(), repr=False)
    followers: int = 0
    """How many of its siblings follow the binding."""

    @property
    def departs(self) -> bool:
        return self.status == "error" or self.query

    @property
    def has_telling_slip(self) -> bool:
        return bool(self.slip and self.slip.is_telling)

    @property
    def is_confirmed(self) -> bool:
        return self.status in ("agrees", "close")


def accuse(decision: Decision) -> Decision:
    """A figure that departs from its binding is an error if there is evidence, and otherwise a query."""
    assert decision.proposal
    decision.right = in_unit(decision.proposal.binding.value, decision.figure, decision.proposal.reading)
    decision.status, decision.query = ("error", False) if decision.evidence else ("unchecked", True)
    return decision


def withdraw(decision: Decision, doubt: Doubt, *, query: bool = True) -> None:
    decision.status, decision.evidence, decision.query = "unchecked", (), query
    decision.doubts = tuple(dict.fromkeys((doubt, *decision.doubts)))
