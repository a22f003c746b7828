"""What proving gives back: proofs, the jumps of the tables, and both together."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from rfsym.units import Quantity

FORMAT = 1

# "symbolic": by algebra. "interval": by rigorous enclosures over the whole range. "sampled": at many points only.
Method = Literal["symbolic", "interval", "sampled"]
METHODS: tuple[Method, ...] = ("symbolic", "interval", "sampled")  # the strongest first

# Values of inputs and choices of options, by name.
Place = Mapping[str, Quantity | str]


def place_words(place: Place) -> str:
    return ", ".join(f"{name} = {value}" for name, value in place.items())


def _place_data(place: Place) -> dict[str, object]:
    return {name: value if isinstance(value, str) else value.to_dict() for name, value in place.items()}


@dataclass(frozen=True)
class Proof:
    """One claim about a formula, a sum or a derivation, and whether it holds. An undecided claim does not."""

    id: str
    kind: str
    claim: str  # in words
    method: Method
    holds: bool
    reason: str = ""  # why it does not hold
    counterexample: Place = field(default_factory=dict)
    undecided: bool = False
    latex: str = ""  # the claim as mathematics, if it is an equation

    def __str__(self) -> str:
        if self.holds:
            return f"{self.id}: {self.claim} ({self.method})"
        at = f" Counterexample: {place_words(self.counterexample)}." if self.counterexample else ""
        return f"{self.id}: {'undecided' if self.undecided else 'fails'}: {self.claim} {self.reason}{at}"

    def to_dict(self) -> dict[str, Any]:
        data = {"id": self.id, "kind": self.kind, "claim": self.claim, "method": self.method, "holds": self.holds}
        if self.holds:
            return data
        counterexample = _place_data(self.counterexample) or None
        return data | {"undecided": self.undecided, "reason": self.reason, "counterexample": counterexample}


@dataclass(frozen=True)
class Jump:
    """A boundary at which the two sides of a table differ. `left` and `right` are their values at `where`."""

    id: str
    input: str
    at: Quantity  # a frequency is in MHz
    left: Quantity
    right: Quantity
    where: Place  # the other inputs and the options
    size: str  # as it is declared, or nothing if it is not

    @property
    def change(self) -> Fraction | None:
        """From left to right, as a share of left."""
        return self.right.value / self.left.value - 1 if self.left.value else None

    def to_dict(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "input": self.input,
            "at": self.at.to_dict(),
            "left": self.left.to_dict(),
            "right": self.right.to_dict(),
            "where": _place_data(self.where),
            "declared": self.size or None,
        }


@dataclass(frozen=True)
class Verification:
    proofs: tuple[Proof, ...] = ()
    jumps: tuple[Jump, ...] = ()

    @property
    def failures(self) -> tuple[Proof, ...]:
        """The claims that are false or undecided."""
        return tuple(proof for proof in self.proofs if not proof.holds)

    @property
    def holds(self) -> bool:
        return bool(self.proofs) and not self.failures

    def of(self, id: str) -> "Verification":
        """The part that is about one formula, sum or derivation."""
        return Verification(
            tuple(each for each in self.proofs if each.id == id), tuple(each for each in self.jumps if each.id == id)
        )

    def __repr__(self) -> str:
        held = len(self.proofs) - len(self.failures)
        return f"<Verification: {held} of {len(self.proofs)} proofs hold, {len(self.jumps)} jumps>"

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "holds": self.holds,
            "proofs": [each.to_dict() for each in self.proofs],
            "jumps": [each.to_dict() for each in self.jumps],
        }
