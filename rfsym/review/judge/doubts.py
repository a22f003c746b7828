"""What keeps the labels alone from showing that a binding is the author's."""

import math
from collections.abc import Iterator, Mapping
from itertools import product

from rfsym.review.bind.binding import Leaf, Proposal, magnitude
from rfsym.review.extract.conditions import Citation
from rfsym.review.extract.figures import Figure, Form
from rfsym.review.extract.outline import Outline, Reach
from rfsym.review.judge.decisions import Decision, Doubt
from rfsym.review.judge.fit import gives
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import RESULTS, has
from rfsym.review.lexicon.traits import Trait
from rfsym.review.lexicon.units import to_si

_FARTHEST_INPUT = 30  # lines between an input and its result in prose
_FARTHEST_OF_SEVERAL = 12
_NEAR = 12  # figures
_TIME_DIVISION = r"gsm|gprs|edge|tdd|tdma|dect|slot"
_CHAINS = r"mimo|chains|beamform|\b[234]\s?(?:x\s?[234]|tx)\b|two antennas|both antennas|directional gain"
_TUNE_UP = r"tune.?up|toleran"
_SCALES_POWER = (r.DUTY, r.LOSS, r.TOLERANCE, r.ANTENNAS)
_MOST_CHAINS = 16.5  # as a factor on the power
_SPREAD = 0.005
_GREATEST_TOLERANCE = 2.05  # 3 dB


def doubts_about(
    figure: Figure, proposal: Proposal, outline: Outline, decided: Mapping[Figure, Decision]
) -> Iterator[Doubt]:
    binding, group = proposal.binding, figure.group
    if proposal.reading.role != figure.role and (figure.roles != RESULTS or proposal.reading.role in (r.TOTAL, r.SAR)):
        yield Doubt.OTHER_MEANING
    if r.is_limit(proposal.reading.role) and _may_only_quote(figure, proposal, outline):
        yield Doubt.QUOTED
    if (
        figure.role == r.AREA
        and not figure.twin
        and not has("dish|parabol|reflector|π|pi", figure.sentence + group.name)
    ):
        yield Doubt.SHAPE
    is_converted = figure.twin and figure.has_unit and figure.twin.has_unit and figure.twin.label == figure.label
    is_ratio = figure.roles in ((r.RATIO,), (r.TOTAL,))
    if (
        not (figure.is_labelled or is_converted or is_ratio)
        or proposal.reading != figure.readings[0]
        or figure.is_bound
    ):
        yield Doubt.MEANING
    is_flattened = group.sheet and group.sheet.flattened
    if group.doubtful or (
        group.sheet and is_flattened and (group.sheet.guessed or not _has_confirmed(figure, decided))
    ):
        yield Doubt.LAYOUT
    if row_hides_factor(figure, proposal):
        yield Doubt.UNUSED
    has_unprinted_terms = proposal.reading.role == r.TOTAL and any(leaf.role in r.POWERS for leaf in binding.leaves)
    if has_unprinted_terms and any(given.group.sheet and given.group.sheet.flattened for given in binding.figures):
        yield Doubt.LAYOUT
    if _may_be_fragment(figure):
        yield Doubt.FRAGMENT
    for leaf in binding.leaves:
        yield from _about_input(figure, leaf, decided)
    if binding.steps and _may_rest_on_unread(figure, proposal):
        yield Doubt.UNREAD
    if _is_explained_by_unused(figure, proposal, outline):
        yield Doubt.UNUSED
    if _may_have_reason(figure, proposal, outline):
        yield Doubt.CHOICE
    # The loss of a test cable is added to a reading.
    is_reading = any(Trait.MEASURED in given.traits for given in binding.figures[:1])
    if is_reading and any(leaf.role == r.LOSS for leaf in binding.leaves) and excess(figure, proposal) > 1:
        yield Doubt.CHOICE
    if _may_hide_factor(figure, proposal, outline):
        yield Doubt.HIDDEN_FACTOR
    for step in binding.steps:
        relation = step.relation
        if relation.source and relation.needs_citing and relation.authority:
            citation = outline.conditions.citation(relation.source, figure)
            is_named = has("thresh|exempt|exclu|th\\b", figure.label) or step.role != r.THRESHOLD
            if citation is Citation.NOWHERE or (citation is Citation.ELSEWHERE and not is_named):
                yield Doubt.RULE
            if citation is Citation.NOWHERE and not outline.conditions.names(relation.authority):
                yield Doubt.NO_RULE
        if relation.authority and not outline.conditions.setting("authority", figure).allowed:
            yield Doubt.RULE
        if (
            step.inputs and relation.formula and relation.is_unconfirmed(*step.arguments)
            if not hasattr(step, "unknown")
            else False
        ):
            yield Doubt.UNCONFIRMED


def _is_explained_by_unused(figure: Figure, proposal: Proposal, outline: Outline) -> bool:
    """Whether a figure that the binding leaves aside gives the printed digits, as a factor or in place of an input.

    That may be a slip of the author's, or a misreading of ours, so it is no ground for an accusation.
    """
    binding, reading = proposal.binding, proposal.reading
    near = outline.figures[max(figure.order - 3 * _NEAR, 0) : figure.order + _NEAR]
    others = [*(other for other in near if not other.group.sheet or other.group is figure.group), *outline.factors]
    others = [other for other in others if other is not figure and other not in binding.figures and other.readings]
    chief = binding.leaves[0] if binding.leaves and binding.leaves[0].role in (*r.POWERS, r.FIELD) else None
    for other in others if binding.steps else ():
        value = magnitude(other.number.value, other.readings[0])
        changes = [
            {leaf: value}
            for leaf in binding.leaves
            if leaf.reach is not Reach.OWN and leaf.unit.dimension == other.readings[0].unit.dimension
        ]
        if chief and other.role in _SCALES_POWER and other.group is not figure.group and value > 0:
            factor = 1 / value if other.role == r.LOSS else value
            changes.append({chief: chief.value * factor ** (0.5 if chief.role == r.FIELD else 1)})
        if any(gives(binding.value_with(change), figure, reading, _SPREAD) for change in changes):
            return True
    return False


def _may_rest_on_unread(figure: Figure, proposal: Proposal) -> bool:
    """Whether the numbers that were not understood are many, or one gives the digits as a factor or as an input."""
    binding, unread = proposal.binding, figure.group.unread
    if len(unread) > 4 or ((unread and figure.role == r.TOTAL) or (unread and Trait.TOTAL in figure.traits)):
        return True
    for number, leaf in product(unread, binding.leaves):
        factors = [number.value, number.value / 100, 10 ** (min(number.value, 99) / 10)]
        values = [
            to_si(number.value, leaf.unit),
            *(leaf.value * by**power for by in factors if by > 0 for power in (1, -1)),
        ]
        if any(gives(binding.value_with({leaf: value}), figure, proposal.reading, _SPREAD) for value in values):
            return True
    return False


def _may_be_fragment(figure: Figure) -> bool:
    """Whether it is a whole number in a column of numbers with decimals."""
    sheet = figure.group.sheet
    if not sheet or figure.number.step < 1:
        return False
    if (
        figure.role != r.POWER
        and len(figure.group.figures) > 2
        and all(cell.number.step >= 1 for cell in figure.group.figures)
    ):
        return any(cell.number.step < 0.1 for row in sheet.groups[:20] for cell in row.figures)
    column = [other for row in sheet.groups[:20] for other in row.figures if other.family == figure.family]
    return 2 * sum(other.number.step < 0.1 for other in column) >= len(column)


def _may_have_reason(figure: Figure, proposal: Proposal, outline: Outline) -> bool:
    """Whether the report points to another method than the binding's, or errs on the safe side as labs may."""
    binding, sheet = proposal.binding, figure.group.sheet
    if (
        figure.role in (r.H_FIELD, r.FIELD)
        and _goes_with_power(proposal)
        and outline.conditions.says(r"\bloop\b|\bcoil\b")
    ):
        return True
    if figure.form is Form.SENTENCE and outline.conditions.is_hypothetical(figure):
        return True
    is_of_dish = any(step.relation.is_special_case or step.role == r.FAR_FIELD_DISTANCE for step in binding.steps)
    is_lower = figure.role == r.DENSITY and figure.form is Form.CELL and excess(figure, proposal) < 1
    if is_lower and not is_of_dish and outline.prints(r.DIAMETER):
        return True  # near a dish the far-field formula gives too much
    if figure.role in r.POWERS and figure.form is Form.CELL and has(r"10 ?\^", figure.label):
        return True
    is_apart = any(given not in figure.group.figures for given in binding.figures[:1])
    if sheet and is_apart and figure.role in (r.DENSITY, r.FIELD) and has("measured", sheet.caption[-200:]):
        return True
    if proposal.reading.role == r.ALLOWED_GAIN and magnitude(figure.number.value, proposal.reading) < binding.value:
        return not figure.twin and len(binding.steps) > 1 and has(r"with|beside|colloc|simult|alone", figure.label)
    poor = {leaf: 1.0 for leaf in binding.leaves if leaf.role == r.GAIN and leaf.value < 1}
    return (
        bool(poor) and figure.role == r.DENSITY and gives(binding.value_with(poor), figure, proposal.reading, _SPREAD)
    )


def _may_only_quote(limit: Figure, proposal: Proposal, outline: Outline) -> bool:
    """A limit in prose is the report's own only if a result is held against it, or its frequency stands beside it."""
    if limit.form is Form.CELL or limit.twin or limit.worked:
        return False
    near = outline.figures[max(limit.order - _NEAR, 0) : limit.order + _NEAR]
    if any(result.limit is limit for result in near):
        return False
    beside = (
        other for other in near if abs(other.order - limit.order) == 1 and Form.SENTENCE in (other.form, limit.form)
    )
    if any(limit.role in other.roles and not other.twin and other.number.unit for other in beside):
        return True
    inputs = proposal.binding.figures
    if (
        not inputs
        and limit.form is Form.SENTENCE
        and not has(r"(?:under|below|against|than) (?:the|a) limit", limit.label)
    ):
        return True
    is_beside = bool(inputs) and all(abs(given.place.index - limit.place.index) <= 1 for given in inputs)
    is_for_one = is_beside and limit.role != r.THRESHOLD and not any(given.upper for given in inputs)
    results = [
        result
        for result in near
        if (r.LIMIT_OF.get(result.role) == limit.role or r.SAFE_DISTANCE in result.roles[:1] or result.worked)
        and result.is_stated
        and abs(result.place.index - limit.place.index) <= _FARTHEST_INPUT
    ]
    return not is_for_one and (
        not results
        or (
            limit.form is Form.SENTENCE
            and limit.role == r.THRESHOLD
            and not any(result.group is limit.group and result.order < limit.order for result in results)
        )
    )


def _has_confirmed(figure: Figure, decided: Mapping[Figure, Decision]) -> bool:
    groups = figure.group.sheet.groups[:20] if figure.group.sheet else []
    return any(other in decided and decided[other].is_confirmed for group in groups for other in group.figures)


def _about_input(result: Figure, leaf: Leaf, decided: Mapping[Figure, Decision]) -> Iterator[Doubt]:
    figure = leaf.figure
    if leaf.reach is Reach.ASSUMED:
        yield Doubt.ASSUMED
    elif leaf.reach in (Reach.FAR, Reach.NAMED) or (leaf.reach is not Reach.OWN and not leaf.is_sole):
        yield Doubt.OTHER_INPUTS
    if not figure:
        return
    if (
        leaf.role == r.FREQUENCY
        and leaf.reach is Reach.STATED
        and figure.form is Form.ENTRY
        and result.role == r.EXCLUSION_VALUE
        and figure.group.having(*r.POWERS)
    ):
        yield Doubt.OTHER_INPUTS
    if leaf.role in r.POWERS and leaf.role != figure.role and not result.twin:
        yield Doubt.MEANING
    if leaf.unit.name == "%" and not figure.has_unit:
        yield Doubt.CHOICE
    if leaf.role in (r.H_FIELD, r.DENSITY) and leaf.reach is not Reach.OWN and result.role == r.DENSITY:
        yield Doubt.OTHER_INPUTS
    if leaf.unit.name == "MHz" and figure.number.value < 10 and figure.number.step < 0.01:
        yield Doubt.CHOICE  # it is more likely in GHz
    if leaf.reach is Reach.SHARED and figure.group.sheet and figure.group.sheet.flattened:
        yield Doubt.OTHER_INPUTS
    if not figure.has_unit and leaf.unit.name != "1" and not (figure in decided and decided[figure].is_confirmed):
        yield Doubt.MEANING
    if result.form is Form.CELL or result.twin is figure:
        return
    is_far = abs(result.place.index - figure.place.index) > _FARTHEST_INPUT
    is_chief = leaf.role in (*r.POWERS, r.FIELD) or (leaf.role == r.FREQUENCY and r.is_limit(result.role))
    is_far |= (
        r.is_limit(result.role)
        and result.role == r.THRESHOLD
        and abs(result.place.index - figure.place.index) > _FARTHEST_OF_SEVERAL
    )
    is_far |= not leaf.is_sole and abs(result.place.index - figure.place.index) > _FARTHEST_OF_SEVERAL
    is_far |= figure.place.index > result.place.index and (result.form is Form.SENTENCE or leaf.role in r.POWERS)
    is_far |= result.form is Form.SENTENCE and Trait.WORST in result.traits
    is_chief |= leaf.role == r.FREQUENCY and result.role == r.EXCLUSION_VALUE and not leaf.is_sole
    if is_chief and (is_far or leaf.reach is not Reach.OWN or _has_served(figure, result, decided)):
        yield Doubt.OTHER_INPUTS


def _has_served(chief: Figure, result: Figure, decided: Mapping[Figure, Decision]) -> bool:
    """Whether the same input has given a result of this kind already, so that this one may be another radio's."""
    figures = result.group.figures
    for other in figures[-200:]:
        is_final = result.role in r.POWERS and other.role in (r.DENSITY, r.EXCLUSION_VALUE) and not result.twin
        if is_final and chief.order < other.order < result.order:
            return True
        if chief.order < other.order < result.order and other.role == result.role and other is not result.twin:
            is_alike = other.traits == result.traits and (
                other.label == result.label or Form.SENTENCE in (other.form, result.form)
            )
            if is_alike and not other.twin and other in decided and decided[other].is_confirmed:
                return True
    return False


def excess(figure: Figure, proposal: Proposal) -> float:
    """By what factor the power would have to be greater for the binding to give the printed figure."""
    ratio = (
        magnitude(figure.number.value, proposal.reading) / proposal.binding.value
        if proposal.binding.value
        else math.inf
    )
    power = {r.SAFE_DISTANCE: 2, r.FIELD: 2, r.ALLOWED_GAIN: -1}.get(proposal.reading.role, 1)
    return ratio**power if 0 < ratio < 1e30 else math.inf


def row_hides_factor(figure: Figure, proposal: Proposal) -> bool:
    """Whether the name of its own row speaks of time slots or chains that would explain the difference."""
    factor, words = excess(figure, proposal), f"{figure.group.words} {figure.label}"
    if not _goes_with_power(proposal) or not 0 < factor < math.inf:
        return False
    is_gain_apart = any(
        leaf.role == r.GAIN and leaf.figure not in figure.group.figures for leaf in proposal.binding.leaves
    )
    if is_gain_apart and 1 < factor < _MOST_CHAINS and has(_CHAINS, words):
        return True
    is_slots = (
        factor < 1 and has(_TIME_DIVISION, words) and abs(8 * factor - round(8 * factor)) < 0.16 and factor > 0.11
    )
    return is_slots or (1.9 < factor < _MOST_CHAINS and has(_CHAINS, words) and abs(factor / round(factor) - 1) < 0.02)


def _goes_with_power(proposal: Proposal) -> bool:
    return any(leaf.role in (*r.POWERS, r.FIELD) for leaf in proposal.binding.leaves)


def _may_hide_factor(figure: Figure, proposal: Proposal, outline: Outline) -> bool:
    if not _goes_with_power(proposal) or (figure.twin and figure.label == figure.twin.label):
        return False
    factor, says = excess(figure, proposal), outline.conditions.says
    powers = [leaf.figure for leaf in proposal.binding.leaves if leaf.figure and leaf.role in r.POWERS]
    if factor < 1:
        is_printed = outline.prints(r.DUTY) or (outline.prints(r.LOSS) and not says("duty"))
        is_announced = Trait.AVERAGED in figure.traits and not any(Trait.AVERAGED in power.traits for power in powers)
        if is_announced and not any(leaf.role == r.DUTY for leaf in proposal.binding.leaves):
            return True
        is_mentioned = says(r"duty (?:cycle|factor)(?![^.\n]{0,30}100 ?%)(?<!100% duty cycle)|cable loss|feed\w* loss")
        return row_hides_factor(figure, proposal) or (
            not is_printed and (is_announced or (is_mentioned and bool(proposal.binding.steps)))
        )
    is_tuned = any(Trait.TUNED in power.traits or power.tolerance for power in powers) or any(
        Trait.TUNED in other.traits for other in figure.group.figures if other is not figure
    )
    if factor < _GREATEST_TOLERANCE and not is_tuned and says(_TUNE_UP) and not outline.prints(r.TOLERANCE):
        level = 10 * math.log10(factor)
        return (
            Trait.TUNED in figure.traits or abs(2 * level - round(2 * level)) < 0.1 or says(r"with tune|includ\w+ tune")
        )
    return 1.9 < factor < _MOST_CHAINS and says(_CHAINS) and abs(factor / round(factor) - 1) < 0.02
