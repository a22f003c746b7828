"""How well a value fits printed digits, and how likely it is to fit them by chance."""

import math
from collections.abc import Sequence
from enum import IntEnum

from rfsym.review.bind.binding import Binding, Proposal, magnitude, printed_span
from rfsym.review.catalogue.relations import UNROUNDED
from rfsym.review.extract.figures import Figure
from rfsym.review.findings import CLOSE
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import Reading
from rfsym.review.lexicon.units import from_si

CONSTANTS = 0.0015
"""How far the usual stand-ins for constants move a result: 3.14 for π, 377 for 120π, 0.0795 for 1/4π."""
_SCATTER = 3.0
"""Over how wide a span wrong bindings scatter, as the natural logarithm of a factor."""
_COARSEST_GAIN_STEP = 0.5  # dB
_NEAR, _FAR = 1.2, 3.0
"""Factors: rounding a result or a rule's inputs moves it by less than the first, and any rounding by the second."""


class Fit(IntEnum):
    NONE = 0
    CLOSE = 1
    EXACT = 2


def fit(figure: Figure, proposal: Proposal) -> Fit:
    binding, reading = proposal.binding, proposal.reading
    low, high = printed_span(figure, reading, figure.number.step / 2)
    cut_low, cut_high = printed_span(figure, reading, figure.number.step)
    reach = _FAR if figure.role == r.EXCLUSION_VALUE or r.is_limit(reading.role) else min(binding.play * _NEAR, _FAR)
    if not binding.value / reach <= cut_high or not binding.value * reach >= cut_low:
        return Fit.NONE
    # A conversion has no constant in it.
    slack = CONSTANTS if binding.steps else 1e-9
    if low <= binding.value * (1 + slack) and high >= binding.value * (1 - slack):
        return Fit.EXACT
    least, most = binding.span()
    if _is_rounded_by_rule(binding):
        return Fit.EXACT if gives(least, figure, reading) or gives(most, figure, reading) else Fit.NONE
    if (low <= most * (1 + slack) and high >= least * (1 - slack)) or _is_rounded_safely(figure, proposal):
        return Fit.EXACT
    least, most = binding.span(loose=True)
    printed = magnitude(figure.number.value, reading)
    is_near = abs(printed - binding.value) <= CLOSE * binding.value or (low <= most and high >= least)
    # Cutting digits off, or rounding up, moves a figure by up to one step.
    is_cut = cut_low < binding.value < cut_high and (figure.number.step < 1 or not reading.unit.decibels)
    return Fit.CLOSE if is_near or is_cut else Fit.NONE


def _is_rounded_by_rule(binding: Binding) -> bool:
    """Such a result moves in steps, so that nothing between two of them follows from its inputs."""
    return binding.role == r.EXCLUSION_VALUE and any(
        step.relation.formula and step.relation.way != UNROUNDED for step in binding.steps[:1]
    )


def _is_rounded_safely(figure: Figure, proposal: Proposal) -> bool:
    """A greatest gain is rounded down, and a safe distance up."""
    number, role = figure.number, proposal.reading.role
    excess = in_unit(proposal.binding.value, figure, proposal.reading) - number.value
    if role == r.SAFE_DISTANCE:
        return -number.step < excess <= 0
    is_coarse = proposal.rounds_down and number.value % _COARSEST_GAIN_STEP == 0
    step = max(
        number.step,
        _COARSEST_GAIN_STEP
        if is_coarse
        else 0.1
        if round(number.value, 1) == number.value and proposal.rounds_down
        else 0,
    )
    return role in (r.ALLOWED_GAIN, r.ALLOWED_POWER) and 0 <= excess < step


def in_unit(value: float, figure: Figure, reading: Reading) -> float:
    """A quantity as the figure would print it."""
    number = from_si(value, reading.unit)
    is_signless = reading.unit.decibels and reading.role in (r.DUTY, r.LOSS)
    return math.copysign(number, figure.number.value) if is_signless else number


def gives(value: float, figure: Figure, reading: Reading, spread: float = 0) -> bool:
    """Whether a quantity, give or take a share of itself, rounds to the printed digits."""
    low, high = printed_span(figure, reading, figure.number.step / 2)
    slack = CONSTANTS + spread
    return low <= value * (1 + slack) and high >= value * (1 - slack)


def width(figure: Figure, reading: Reading) -> float:
    """The share of its own size that a figure's last digit leaves open."""
    low, high = printed_span(figure, reading, figure.number.step / 2)
    return math.log(high / low) + 2 * CONSTANTS if 0 < low < high < math.inf else _SCATTER


def luck(figure: Figure, proposal: Proposal, proposals: Sequence[Proposal]) -> float:
    """The chance that this binding, or a likelier one, would fit the digits by accident."""
    tried = {f"{other.binding.value:.3g}" for other in proposals if other.cost <= proposal.cost}
    least, most = proposal.binding.span()
    own = math.log(most / least) if least > 0 else 0
    return max(len(tried), 1) * (width(figure, proposal.reading) + own) / _SCATTER
