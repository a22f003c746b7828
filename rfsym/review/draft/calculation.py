"""One result of a report, with the inputs that a device file has keys for."""

from dataclasses import dataclass, field, replace

from rfsym.review.catalogue.relations import Relation
from rfsym.review.draft.inputs import Input
from rfsym.review.extract.figures import Figure, Group
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.roles import Role

SOURCES = (*r.POWERS, r.FIELD)
"""What a calculation can start from."""


@dataclass(eq=False)
class Calculation:
    result: Figure
    source: Input
    groups: list[Group]
    """Where it stands, the result's row or block first."""
    figures: set[Figure]
    inputs: dict[Role, Input] = field(default_factory=dict)
    frequencies: list[Input] = field(default_factory=list)
    relations: list[Relation] = field(default_factory=list)
    has_pattern: bool = False

    def doubt(self) -> None:
        self.source = replace(self.source, is_sure=False)
        self.inputs |= {
            role: replace(given, is_sure=False) for role, given in self.inputs.items() if role != r.DISTANCE
        }

    @property
    def is_radiated(self) -> bool:
        """Whether its strength includes the gain."""
        return self.source.role != r.POWER or r.GAIN in self.inputs

    @property
    def strength(self) -> float:
        """The time-averaged EIRP in W, as far as the inputs go."""
        factors = {role: given.value for role, given in self.inputs.items()}
        level = self.source.top * factors.get(r.TOLERANCE, 1) ** (0.5 if self.source.role == r.FIELD else 1)
        if self.source.role == r.FIELD:
            level = (level * factors.get(r.MEASURING_DISTANCE, 1)) ** 2 / 30
        gain = factors.get(r.GAIN, 1) if self.source.role == r.POWER else 1
        return level * gain * factors.get(r.DUTY, 1) / factors.get(r.LOSS, 1)
