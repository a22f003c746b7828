"""Headroom as frozen data."""

from dataclasses import dataclass
from typing import Any, Literal

from rfsym.assess.device.values import spelled
from rfsym.units import Quantity

EXPLANATION = (
    "Each figure changes one input of one transmitter and leaves all else as declared. It is rounded to the safe side, "
    "and every value beyond it on that side passes too. A power is the declared one, before tolerance and duty. "
    '"Together" means that the transmitter and all its simultaneous groups pass.'
)

Kind = Literal["least", "greatest", "between", "any", "none", "not-applicable"]


@dataclass(frozen=True)
class Bound:
    """The values of one input that pass."""

    kind: Kind
    value: Quantity | None = None
    upper: Quantity | None = None  # where the kind is "between"
    route: str | None = None  # what the transmitter rests on at `value`
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()  # those of an assessment at `value`
    unconfirmed: tuple[str, ...] = ()  # the ids of what a pass at `value` rests on

    def __str__(self) -> str:
        if self.value is None:
            return "n/a" if self.kind == "not-applicable" else self.kind
        if self.upper:
            return f"{self.value} to {self.upper}"
        return f"{'≥' if self.kind == 'least' else '≤'} {spelled(self.value)}"

    def to_dict(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "value": self.value.to_dict() if self.value else None,
            "upper": self.upper.to_dict() if self.upper else None,
            "route": self.route,
            "notes": list(self.notes),
            "warnings": list(self.warnings),
            "unconfirmed": list(self.unconfirmed),
        }


@dataclass(frozen=True)
class Room:
    distance: Bound
    power: Bound
    gain: Bound

    def to_dict(self) -> dict[str, Any]:
        return {"distance": self.distance.to_dict(), "power": self.power.to_dict(), "gain": self.gain.to_dict()}


@dataclass(frozen=True)
class TransmitterHeadroom:
    name: str
    power_key: str  # power, eirp, erp or field
    alone: Room
    together: Room | None  # None if it is in no sum

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "power_key": self.power_key,
            "alone": self.alone.to_dict(),
            "together": self.together.to_dict() if self.together else None,
        }


@dataclass(frozen=True)
class RuleSetHeadroom:
    rules: str
    transmitters: tuple[TransmitterHeadroom, ...]

    def to_dict(self) -> dict[str, Any]:
        return {"rules": self.rules, "transmitters": [each.to_dict() for each in self.transmitters]}


@dataclass(frozen=True)
class Separation:
    """One distance for all antennas, under all of the device's rule sets."""

    least: Bound
    distance: Quantity | None = None  # for the manual: never less than what was assessed
    sentence: str = ""
    notes: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return {
            "least": self.least.to_dict(),
            "distance": self.distance.to_dict() if self.distance else None,
            "sentence": self.sentence,
            "notes": list(self.notes),
        }


@dataclass(frozen=True)
class Headroom:
    rule_sets: tuple[RuleSetHeadroom, ...]
    separation: Separation
    remedies: tuple[str, ...]  # what would make a failing device pass

    def to_dict(self) -> dict[str, Any]:
        return {
            "rule_sets": [each.to_dict() for each in self.rule_sets],
            "separation": self.separation.to_dict(),
            "remedies": list(self.remedies),
        }
