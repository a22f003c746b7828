"""Headroom as frozen data."""

from dataclasses import dataclass
from typing import Any, Literal

from rfsym.assess.device.values import spelled
from rfsym.rules.bands import ServiceLimit
from rfsym.units import Quantity

EXPLANATION = (
    "Each figure changes one input of one transmitter and leaves all else as declared. It is rounded to the safe side, "
    "and every value beyond it on that side passes too. A power is the declared one, before tolerance and duty. "
    "A duty cycle counts only if it is inherent in the source. "
    '"Together" means that the transmitter and all its simultaneous groups pass.'
)
GAINS_EXPLANATION = (
    "The greatest gain is the lesser of what exposure and the radio service's limit on ERP or EIRP allow, rounded "
    "down. Each is for the declared power, tolerance, cable loss and distance, with the other radios as declared. A "
    "duty cycle does not count towards a service limit. The service limits are from 47 CFR as of 2020 or earlier."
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
    duty: Bound  # in %

    def to_dict(self) -> dict[str, Any]:
        return {key: bound.to_dict() for key, bound in vars(self).items()}


@dataclass(frozen=True)
class TransmitterHeadroom:
    name: str
    power_key: str | None  # power, eirp, erp or field; None where only fields were measured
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
        return {"rules": self.rules, "transmitters": [room.to_dict() for room in self.transmitters]}


@dataclass(frozen=True)
class Separation:
    """One distance for all antennas, under all of the device's rule sets."""

    least: Bound
    distance: Quantity | None = None  # for the manual: never less than what was assessed
    sentence: str = ""
    notes: tuple[str, ...] = ()
    french: str = ""  # the sentence in French, where a rule set asks for it

    @property
    def sentences(self) -> list[tuple[str, str]]:
        """Each with its label."""
        labelled = (("For the user manual: ", self.sentence), ("In French: ", self.french))
        return [(label, sentence) for label, sentence in labelled if sentence]

    def to_dict(self) -> dict[str, Any]:
        return {
            "least": self.least.to_dict(),
            "distance": self.distance.to_dict() if self.distance else None,
            "sentence": self.sentence,
            "french": self.french,
            "notes": list(self.notes),
        }


@dataclass(frozen=True)
class AllowedGain:
    """The greatest antenna gain of a transmitter in a named band. Gains are in dBi, rounded down to a tenth."""

    transmitter: str
    rules: str
    band: str
    limit: ServiceLimit | None  # the strictest on its ERP or EIRP
    alone: Bound | None = None  # by exposure; None without a conducted power
    beside: Bound | None = None  # by exposure, beside the other radios; None if it is in no sum
    service: Quantity | None = None
    notes: tuple[str, ...] = ()

    @property
    def exposure(self) -> Bound | None:
        return self.beside or self.alone

    @property
    def allowed(self) -> Quantity | None:
        """None where no gain passes, or where nothing bounds it."""
        if self.exposure is None or self.exposure.kind not in ("greatest", "any"):
            return None
        return min(filter(None, (self.exposure.value, self.service)), key=lambda gain: gain.value, default=None)

    @property
    def remarks(self) -> tuple[str, ...]:
        """The notes, and what an assessment at the gain that exposure allows would add."""
        doubts = ["It rests on unconfirmed figures."] if self.exposure and self.exposure.unconfirmed else []
        return *self.notes, *(self.exposure.warnings if self.exposure else ()), *doubts

    def figures(self, blank: str) -> tuple[str, str, str, str]:
        """By exposure alone and beside the others, by the service limit, and the lesser."""

        def shown(value: Quantity | None, bound: Bound | None = None) -> str:
            return f"{float(value.value):.1f}" if value else bound.kind if bound else blank

        alone, beside = (shown(bound.value if bound else None, bound) for bound in (self.alone, self.beside))
        return alone, beside, shown(self.service), shown(self.allowed, self.exposure)

    def to_dict(self) -> dict[str, Any]:
        gains = {
            "exposure": self.exposure.value if self.exposure else None,
            "exposure_alone": self.alone.value if self.alone else None,
            "service": self.service,
            "allowed": self.allowed,
        }
        return {
            "transmitter": self.transmitter,
            "rules": self.rules,
            "band": self.band,
            **{key: gain.to_dict() if gain else None for key, gain in gains.items()},
            "exposure_kind": self.exposure.kind if self.exposure else "not-applicable",
            "limit": self.limit.to_dict() if self.limit else None,
            "notes": list(self.remarks),
        }


@dataclass(frozen=True)
class Headroom:
    rule_sets: tuple[RuleSetHeadroom, ...]
    separation: Separation
    remedies: tuple[str, ...]  # what would make a failing device pass
    gains: tuple[AllowedGain, ...] = ()  # of each named band, under the rule sets that know a service limit for one

    def to_dict(self) -> dict[str, Any]:
        return {
            "rule_sets": [room.to_dict() for room in self.rule_sets],
            "separation": self.separation.to_dict(),
            "remedies": list(self.remedies),
            "allowed_gain": [gain.to_dict() for gain in self.gains if gain.limit],
        }
