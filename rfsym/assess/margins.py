"""The ratios that verdicts rest on, and how far each is from its limit in decibels."""

from dataclasses import dataclass
from fractions import Fraction

from rfsym.assess.results import Attempt, RouteResult, RuleSetResult, SumResult, TransmitterResult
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
    bases: list[tuple[RouteResult | Attempt | None, bool]]
    if isinstance(part, SumResult):
        bases = [(part.decisive, False), (part.condition, True)]
    else:
        bases = [(part.chosen, False), *((each, True) for each in part.routes if each.route.kind == "condition")]
    return [Margin(part, basis, basis.ratio, fields) for basis, fields in bases if basis and basis.ratio is not None]


def least_margin(result: RuleSetResult) -> Margin | None:
    """The one with the worst ratio."""
    return max((each for part in result.parts for each in margins_of(part)), key=lambda each: each.ratio, default=None)
