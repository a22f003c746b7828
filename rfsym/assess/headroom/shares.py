"""What the other transmitters of a group leave for one of them, so that trying a change costs the same in any group."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from rfsym.assess import sums
from rfsym.assess.device.model import Device
from rfsym.assess.names import Verdict
from rfsym.assess.results import Term
from rfsym.assess.ruleset import Member, RuleSet
from rfsym.rules.fcc import least_antenna_spacing

Share = Callable[[Member], float]  # infinite for a source that has no term


def _ratio(term: Term | None) -> float:
    return float(term.ratio) if term else math.inf


def _of(term_of: sums.TermOf) -> Share:
    return lambda member: _ratio(term_of(member))


def far_enough_apart(device: Device) -> bool:
    """Whether the FCC judges sources of up to 1 mW one by one."""
    least, spacing = least_antenna_spacing.trace(), device.antenna_spacing
    return spacing is not None and spacing.magnitude(least.symbol.unit) >= least.value


def _one_milliwatt(apart: bool, member: Member) -> float:
    route = member.result.route("one-milliwatt")
    if route is None or not route.passes:
        return math.inf
    return 0 if apart else _ratio(sums.term(member, route))


def _estimated(estimate: sums.TermOf, member: Member) -> float:
    result = member.result
    may = result.use == "portable" and result.body != "implant" and result.verdict is Verdict.EXEMPT
    return _ratio(estimate(member)) if may else math.inf


def ways(device: Device, rules: RuleSet) -> tuple[Share, ...]:
    """A group passes if, in any one of these ways, the shares of its radios add up to no more than 1."""
    if rules.name == "fcc":
        from rfsym.assess.rulesets.fcc import beside_exemptions

        alone = [_of(sums.best(sums.EVALUATIONS))] if device.tier != "general" else []
        return partial(_one_milliwatt, far_enough_apart(device)), _of(beside_exemptions), *alone
    if rules.name == "fcc-v06":
        from rfsym.assess.rulesets.fcc_v06 import sum_term

        return (_of(sum_term),)
    estimated = [partial(_estimated, rules.estimate)] if rules.estimate else []
    return _of(sums.best(sums.EITHER)), *estimated


def stimulation(member: Member) -> float:
    """Its share of the sum for nerve stimulation, which must pass besides."""
    conditions = [each for each in member.result.routes if each.route.kind == "condition"]
    return _ratio(sums.smallest(member, conditions)) if conditions else 0


@dataclass(frozen=True)
class Tally:
    """The shares of a group in one way of summing."""

    worst: dict[str, list[tuple[float, str]]]  # by radio: its two worst modes, with their names
    known: float  # the sum over the radios that have a term
    missing: int  # how many have none

    @classmethod
    def of(cls, members: Sequence[Member], share: Share) -> "Tally":
        worst: dict[str, list[tuple[float, str]]] = {}
        for member in members:
            modes = [*worst.get(member.radio, ()), (share(member), member.result.name)]
            worst[member.radio] = sorted(modes, reverse=True)[:2]
        finite = [modes[0][0] for modes in worst.values() if modes[0][0] < math.inf]
        return cls(worst, math.fsum(finite), len(worst) - len(finite))

    @property
    def total(self) -> float:
        return math.inf if self.missing else self.known

    def left_for(self, member: Member) -> float:
        """What the other radios leave. It is nothing if they, or another mode of this one, take more than all."""
        modes = self.worst[member.radio]
        lacks = modes[0][0] == math.inf
        if self.missing > lacks:
            return 0
        # The subtraction is good to a few parts in 1e16 of the whole sum.
        left = 1 - (self.known if lacks else self.known - modes[0][0]) - self.known * 1e-15
        return left if all(share <= left for share, name in modes if name != member.result.name) else 0
