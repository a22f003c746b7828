"""What the other transmitters of a group leave for one of them, so that trying a change costs the same in any group."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from rfsym.assess.member import Member, are_several, turns_of
from rfsym.assess.routes import Field
from rfsym.assess.ways import Sum, Sums, Way


def share(way: Way, field: Field | None, member: Member) -> float:
    """Infinite for a source that has no term."""
    term = member.ratios.term(way.pick(member.plan, field))
    if term is None or (not way.totals and term.ratio > 1):
        return math.inf
    return float(term.ratio) if way.totals else 0


@dataclass(frozen=True)
class Tally:
    """The shares of a group in one way of summing."""

    way: Way
    field: Field | None
    worst: dict[str, list[tuple[float, str]]]  # by radio: its two worst turns, with their names
    sharing: dict[str, dict[str, float]]  # by radio: the shares of its modes that share time
    known: float  # the sum over the radios that have a term
    missing: int  # how many have none

    @classmethod
    def of(cls, members: Sequence[Member], way: Way, field: Field | None) -> "Tally":
        worst, sharing = {}, {}
        for radio, turns in turns_of(members).items():
            shares = {turn: {mode.name: share(way, field, mode) for mode in modes} for turn, modes in turns.items()}
            worst[radio] = sorted(((math.fsum(own.values()), turn) for turn, own in shares.items()), reverse=True)[:2]
            sharing[radio] = shares.get("", {})
        finite = [turns[0][0] for turns in worst.values() if turns[0][0] < math.inf]
        return cls(way, field, worst, sharing, math.fsum(finite), len(worst) - len(finite))

    def load(self, member: Member | None) -> float:
        """The sum; or how much a changed member takes of what the others leave it."""
        if member is None:
            return math.inf if self.missing else self.known
        left = self._left_for(member)
        return share(self.way, self.field, member) / left if left > 0 else math.inf

    def _left_for(self, member: Member) -> float:
        """It is nothing if the other radios, or another turn of this one, take more than all."""
        turns = self.worst[member.radio]
        lacks = turns[0][0] == math.inf
        if self.missing > lacks:
            return 0
        # The subtraction is good to a few parts in 1e16 of the whole sum.
        left = 1 - (self.known if lacks else self.known - turns[0][0]) - self.known * 1e-15
        if any(taken > left for taken, turn in turns if turn != member.turn):
            return 0
        mates = self.sharing[member.radio] if member.shares_time else {}
        return left - math.fsum(taken for name, taken in mates.items() if name != member.name)


@dataclass(frozen=True)
class Tallies:
    """For each way of a sum, the tally of each field."""

    heating: list[list[Tally]]
    stimulation: list[list[Tally]]

    @classmethod
    def of(cls, members: Sequence[Member], sums: Sums) -> "Tallies":
        def tallies(description: Sum, group: Sequence[Member]) -> list[list[Tally]]:
            plans = [member.plan for member in group]
            return [[Tally.of(group, way, field) for field in way.fields(plans)] for way in description.ways]

        stimulating = [member for member in members if member.plan.conditions]
        return cls(
            tallies(sums.heating, members), tallies(sums.stimulation, stimulating) if are_several(stimulating) else []
        )

    def load(self, member: Member | None = None) -> float:
        """1 or less passes. See `Tally.load`."""

        def best(ways: list[list[Tally]], changed: Member | None) -> float:
            return min((max(tally.load(changed) for tally in fields) for fields in ways), default=0)

        if member is None or member.plan.conditions:
            return max(best(self.heating, member), best(self.stimulation, member))
        return best(self.heating, member) if best(self.stimulation, None) <= 1 else math.inf
