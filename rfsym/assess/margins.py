"""The ratios that verdicts rest on, and how far each is from its limit in decibels."""

from dataclasses import dataclass
from fractions import Fraction

from rfsym.assess.assessment import RuleSetResult
from rfsym.assess.results import Attempt, RouteResult, SumResult, TransmitterResult
from rfsym.units import exact


@dataclass(frozen=True, eq=False)
class Margin:
    part: TransmitterResult | SumResult
    basis: RouteResult | Attempt
    ratio: Fraction
    of_fields: bool  # a ratio for nerve stimulation goes with the field or the current, not with power

    @property
    def decibels(self) -> Fraction | None:
        """Negative over the limit. None for a ratio that a rule has rounded to zero."""
        return -(20 if self.of_fields else 10) * exact.log10(self.ratio) if self.ratio else None


def margins_of(part: TransmitterResult | SumResult) -> list[Margin]:
    """That of the deciding route or sum, then those for nerve stimulation. What has no ratio has no margin."""
    if isinstance(part, SumResult):
        sums = ((part.decisive, False), (part.condition, True))
        return [Margin(part, tried, tried.ratio, linear) for tried, linear in sums if tried and tried.ratio is not None]
    return [Margin(part, route, route.worst.ratio, route.worst.method.linear) for route in part.deciding if route.worst]


def least_margin(result: RuleSetResult) -> Margin | None:
    """The one with the worst ratio."""
    return max(
        (margin for part in result.parts for margin in margins_of(part)), key=lambda margin: margin.ratio, default=None
    )
