"""A sum as data: the ways in which it is tried, and the terms that several rule sets share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from rfsym.assess.member import Member
from rfsym.assess.picks import (
    ALWAYS,
    MOBILE,
    NEVER,
    PORTABLE,
    Estimate,
    Pick,
    all_true,
    first,
    given,
    greatest,
    least,
    negated,
    over,
    when,
)
from rfsym.assess.plan import BandPart, Plan, TermOf
from rfsym.assess.results import Attempt
from rfsym.assess.routes import Field
from rfsym.core import Total
from rfsym.core.trace import AnyTrace


@dataclass(frozen=True, eq=False)
class Way:
    """One try at a sum, over the worst mode of each radio. A pass is `complies` if any term is an evaluation."""

    title: str
    term: TermOf
    totals: tuple[Total, ...]  # the first that takes all the terms; with none, each term is judged alone
    lacks: str  # what a source without a term has none of
    shown: Literal["always", "if-lower", "if-passing"] = "always"  # if-lower: than the try before it
    reported: bool = False  # if no try passes, the least ratio of these is the sum's
    after_a_pass: bool = False  # it is tried after a pass with evaluations too, and takes its place if lower
    fields_apart: bool = False  # measured E and measured H have a sum each, and the worse counts
    partial: bool = False  # a source without a term is left out, so it can show a failure and no pass
    for_estimates: bool = False  # it is tried only if some term is an estimate
    remark: str = ""  # said of a sum that fails, and of terms that are judged alone
    besides: tuple[AnyTrace, ...] = ()  # the calculations that the remark speaks of

    def fields(self, plans: Sequence[Plan]) -> tuple[Field | None, ...]:
        return ("E", "H") if self.fields_apart and any(plan.has_fields for plan in plans) else (None,)

    def pick(self, plan: Plan, field: Field | None) -> Pick:
        return plan.any_term(self.term, field) if self.partial else plan.term(self.term, field)


@dataclass(frozen=True, eq=False)
class LastResort:
    """A try that is no sum. The workbook leaves it to rfsym."""

    key: str  # it is tried if a member declares this, and the last way has a sum that is over 1
    attempt: Callable[[Sequence[Member]], Attempt | None]


@dataclass(frozen=True, eq=False)
class Sum:
    """The first way that passes gives the verdict. If none does, it is `exceeds` only if `conclusive` is over 1."""

    ways: tuple[Way, ...]
    conclusive: Way
    last_resort: LastResort | None = None


@dataclass(frozen=True, eq=False)
class Sums:
    heating: Sum
    stimulation: Sum  # of the sources that have a condition. It must pass too


def measured_or(part: BandPart, calculated: Pick) -> Pick:
    """Nothing replaces a measurement. In mobile use, a local SAR does not replace what is calculated either."""
    is_pinned = any(route.local for route in part.usable("evaluation")) and part.pin is not None
    keeps_both = all_true(NEVER if is_pinned else MOBILE, negated(given(part.measured_field)))
    if given(part.measurement) is NEVER:
        return calculated
    return first(when(keeps_both, greatest(part.measurement, calculated)), part.measurement, calculated)


def calculation(part: BandPart) -> Pick:
    """Unless the estimate of the near field speaks against it."""
    return when(negated(over(part.near_field)), part.calculation)


def _exemption(part: BandPart) -> Pick:
    return least(*part.usable("exemption", lambda route: route.enters_sums).values())


def best_exemption(part: BandPart) -> Pick:
    exemption = _exemption(part)
    has_measurement = given(part.measurement) is not NEVER
    return when(given(exemption) if has_measurement else ALWAYS, greatest(exemption, part.measurement))


def smallest_ratio(part: BandPart) -> Pick:
    return measured_or(part, least(_exemption(part), calculation(part)))


def evaluation(part: BandPart) -> Pick:
    return measured_or(part, calculation(part))


def estimate(part: BandPart) -> Pick:
    """The estimated SAR of an exempt portable source."""
    exemptions = part.usable("exemption", lambda route: bool(route.estimate))
    return least(*(when(all_true(PORTABLE, given(ratio)), Estimate(route)) for route, ratio in exemptions.items()))


def _conclusive_evaluation(part: BandPart) -> Pick:
    return measured_or(part, part.conclusive_calculation)


def _condition(part: BandPart) -> Pick:
    return part.condition


def _measured_condition(part: BandPart) -> Pick:
    return when(MOBILE, first(*part.where("condition", lambda route: route.measured).values()))


def two_ways(*totals: Total, second: TermOf = smallest_ratio, fields_apart: bool = False) -> tuple[Way, Way]:
    """With exemptions alone; then with evaluations too."""
    lacks = "that may enter a sum"
    return (
        Way("Each source's best exemption", best_exemption, totals, f"exemption {lacks}", fields_apart=fields_apart),
        Way("Each source's smallest ratio", second, totals, f"route {lacks}", reported=True, fields_apart=fields_apart),
    )


def evaluations_alone(*totals: Total, fields_apart: bool = False) -> Way:
    return Way(
        "Evaluations alone", _conclusive_evaluation, totals, "evaluation", partial=True, fields_apart=fields_apart
    )


def stimulation(total: Total) -> Sum:
    title, lacks = "Nerve stimulation", "ratio for nerve stimulation"
    return Sum(
        (Way(title, _condition, (total,), lacks, reported=True, fields_apart=True),),
        Way(title, _measured_condition, (total,), lacks, partial=True, fields_apart=True),
    )
