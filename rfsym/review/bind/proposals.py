"""All the bindings of one figure, each marked with whether its labels say that it is worked out so."""

import math
from collections.abc import Iterator
from dataclasses import replace

from rfsym.review.bind import weights as w
from rfsym.review.bind.binding import Binding, Leaf, Proposal, Step, magnitude
from rfsym.review.bind.conventions import by_convention
from rfsym.review.bind.inputs import History
from rfsym.review.bind.repeats import OF_ALL, repeats, worst_case
from rfsym.review.bind.search import Search
from rfsym.review.bind.solutions import service_limits, solutions
from rfsym.review.bind.sums import sums
from rfsym.review.extract.conditions import Citation
from rfsym.review.extract.figures import Figure, Form
from rfsym.review.extract.outline import Candidate, Outline, Reach
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import Reading, has
from rfsym.review.lexicon.traits import Trait

GIVEN = (
    *(r.FREQUENCY, r.DISTANCE, r.MEASURING_DISTANCE, r.POWER, r.GAIN, r.TOLERANCE, r.LOSS, r.DUTY, r.ANTENNAS),
    *(r.DIAMETER, r.EFFICIENCY, r.FEED_DIAMETER, r.ON_TIME, r.PERIOD, r.REFLECTION, r.PEAK_SEPARATION),
)
"""What a report states, unless its labels say that it works them out."""


def is_result(figure: Figure) -> bool:
    """Whether a figure has to follow from something, so that it is worth saying when it could not be checked."""
    if figure.worked or figure.twin:
        return True
    is_measured = Trait.MEASURED in figure.traits and Trait.SCALED not in figure.traits
    is_level = figure.role == r.FIELD and figure.readings[0].unit.decibels
    return bool(figure.role) and figure.role not in (*GIVEN, r.EIRP, r.ERP) and not is_measured and not is_level


def proposals_for(outline: Outline, history: History, figure: Figure) -> list[Proposal]:
    if figure.form in (Form.OPERAND, Form.RULE_TEXT, Form.HEADING) or figure.upper is not None:
        return []
    search = Search(outline, history, figure)
    found: list[Proposal] = []
    by_role: dict[str, list[Proposal]] = {}
    for at, reading in enumerate(figure.readings):
        if reading.role not in by_role:
            by_role[reading.role] = list(_for_reading(search, reading))
        cost = w.OTHER_READING * (at > 0)
        is_meant = reading.role == figure.role or figure.role not in GIVEN
        for proposal in by_role[reading.role]:
            found.append(
                replace(proposal, reading=reading, cost=proposal.cost + cost, is_meant=proposal.is_meant and is_meant)
            )
    return sorted(found, key=lambda proposal: proposal.cost)


def _for_reading(search: Search, reading: Reading) -> Iterator[Proposal]:
    figure, role = search.result, reading.role
    converted = list(_conversions(search, reading))
    if converted and figure.twin and figure.twin.label == figure.label and figure.form is not Form.CELL:
        yield from converted
        return
    found = [*converted, *by_convention(search, reading), *sums(search, reading)]
    # A figure that claims to be the greater, the least or the worst of others is no less wrong for being one of them.
    is_choice = role == r.ALLOWED_GAIN or Trait.GREATER in figure.traits
    if is_choice and any(proposal.is_sure_slip for proposal in found):
        yield from found
        return
    if has(OF_ALL, figure.label) and any(proposal.slip for proposal in repeats(search, reading)):
        yield from (*converted, *worst_case(search, reading))
        return
    if role in (*r.POWERS, r.FIELD):
        found += _scaled(search, reading)
    if role in (r.SAFE_DISTANCE, r.ALLOWED_GAIN, r.ALLOWED_POWER):
        is_gap = figure.role == r.DISTANCE and figure.group.sheet and figure.group.having(r.SAR)
        found += [] if is_gap else [_proposal(search, binding, reading) for binding in solutions(search, role)]
    elif role == r.THRESHOLD and figure.group.having(r.ALLOWED_GAIN):
        limits = (limit for kind in (r.EIRP, r.ERP) for limit in service_limits(search, kind))
        found += [Proposal(limit, reading, limit.cost, is_meant=False) for limit in limits]
    elif _may_follow_by_formula(figure, reading):
        found += [_proposal(search, binding, reading) for binding in search.derived(role)]
    yield from found
    is_own = any(
        p.is_meant and not p.slip and p.binding.leaves[:1] and p.binding.leaves[0].reach is Reach.OWN for p in found
    )
    if (not is_own or figure.form is not Form.CELL) and not (is_own and figure.traits & {Trait.TOTAL, Trait.GREATER}):
        yield from repeats(search, reading)


def _may_follow_by_formula(figure: Figure, reading: Reading) -> bool:
    if reading.role == r.SAR:
        has_inputs = figure.form is not Form.CELL or bool(figure.group.having(*r.POWERS))
        is_measured = figure.traits & {Trait.MEASURED, Trait.SCALED, Trait.TOTAL}
        return Trait.ESTIMATED in figure.traits or (has_inputs and not is_measured)
    if reading.role == r.POWER:
        row = (
            {other.role for other in (*figure.group.figures, *figure.group.continued)}
            if figure.group.sheet
            else {r.FIELD}
        )
        return figure.traits.isdisjoint({Trait.GREATER, Trait.TARGET}) and not row.isdisjoint((r.EIRP, r.ERP, r.FIELD))
    if reading.role == r.RATIO and figure.group.sheet and figure.group.having(r.SAR):
        return bool(figure.group.having(r.SAR_LIMIT))
    is_level = reading.role == r.FIELD and reading.unit.decibels
    return not is_level and reading.role not in (r.FREQUENCY, r.DISTANCE, r.DIAMETER)


def _conversions(search: Search, reading: Reading) -> Iterator[Proposal]:
    twin = search.result.twin
    if twin and not twin.is_bound:
        for leaf in search.leaves(Candidate(twin, Reach.OWN), reading.role):
            if leaf.unit is not reading.unit:
                yield Proposal(leaf, reading, leaf.cost - w.STEP)


def _scaled(search: Search, reading: Reading) -> Iterator[Proposal]:
    """A power from an earlier one of its row or block, with a tolerance, a duty cycle or a loss."""
    figure = search.result
    radiated = search.printed(r.EIRP) if reading.role == r.POWER and not figure.group.having(r.GAIN) else []
    for leaf in (*search.printed(reading.role), *radiated):
        source = leaf.figure
        if not source or source.order > figure.order or leaf.reach in (Reach.FAR, Reach.HEADING):
            continue
        for binding in search.scaled(leaf):
            applied = {factor.role for factor in binding.leaves[1:]}
            if applied:
                is_meant = leaf.reach is Reach.OWN and leaf.role == reading.role and _says_so(figure, source, binding)
                yield Proposal(binding, reading, binding.cost + w.STEP, is_meant)
            elif leaf.reach is Reach.OWN and (leaf.unit is not reading.unit or Trait.ROUNDED in figure.traits):
                yield Proposal(binding, reading, binding.cost + w.RIVAL / 2, is_meant=False)


def _says_so(figure: Figure, source: Figure, binding: Binding) -> bool:
    """Whether a label announces each factor, and the figure that they scale does not include them already."""
    announced = {
        r.TOLERANCE: Trait.TUNED in figure.traits
        or ((Trait.TARGET in source.traits or bool(source.tolerance)) and Trait.MAXIMUM in figure.traits),
        r.ANTENNAS: Trait.TOTAL in figure.traits,
        r.DUTY: Trait.AVERAGED in figure.traits and Trait.AVERAGED not in source.traits,
        r.LOSS: Trait.AFTER_LOSS in figure.traits and Trait.AFTER_LOSS not in source.traits,
    }
    factors = binding.leaves[1:]
    is_measured = (
        figure.traits & {Trait.MEASURED, Trait.TARGET} or has(r"\bmin|\blow", figure.label) or figure.tolerance
    )
    # A measured power is not what the tolerance is added to where a target stands beside it.
    return not is_measured and any(
        announced[leaf.role] and (leaf.reach is Reach.OWN or leaf.is_sole) for leaf in factors
    )


def _proposal(search: Search, binding: Step, reading: Reading) -> Proposal:
    slip, is_sure = binding.foreign, binding.against_statement
    formula = binding.relation.formula
    if slip and formula and binding.relation.authority in slip and reading.unit is formula.result.unit:
        # A limit in another authority's own unit may be meant as that authority's.
        is_sure = is_sure and has(r"fcc|ised|\bic\b|rss|canad|icnirp|\beu\b", search.result.label)
    slip = slip or _before_tune_up(search, binding) or _without_gain(search, binding)
    return Proposal(binding, reading, binding.cost, _is_meant(search, binding), slip, is_sure)


def _is_meant(search: Search, binding: Step) -> bool:
    figure, role = search.result, binding.role
    chief = binding.leaves[0] if binding.leaves else None
    if has("all (?:the )?modes", figure.label):
        return False
    is_measured = Trait.MEASURED in figure.traits and not has("calc|test result", figure.label)
    if is_measured and not r.is_limit(role):
        return False
    if (role == r.THRESHOLD and not binding.leaves) or role in binding.relation.inputs:
        source = binding.relation.source
        return source is not None and search.outline.conditions.citation(source, figure) is Citation.LABEL
    if role == r.RATIO and chief and chief.role == r.SAR:
        return any(leaf.role == r.SAR_LIMIT and leaf.reach is Reach.OWN for leaf in binding.leaves)
    if role == r.SAR:
        return Trait.ESTIMATED in figure.traits or (
            bool(chief and chief.role == r.SAR) and Trait.SCALED in figure.traits
        )
    if (
        role in (r.DENSITY, r.RATIO, r.SAR, r.FIELD)
        and Trait.TOTAL in figure.traits
        and chief
        and chief.reach is not Reach.OWN
    ):
        return False
    if role == r.FIELD and figure.form is not Form.CELL and chief and chief.figure:
        return chief.figure.order < figure.order
    if role not in (*GIVEN, r.EIRP, r.ERP):
        return True
    if (
        not chief
        or not chief.figure
        or figure.tolerance
        or any(leaf.role == r.GAIN and not leaf.figure for leaf in binding.leaves)
    ):
        return False
    is_near = chief.reach is Reach.OWN or (figure.form is Form.CELL and chief.reach in (Reach.SHARED, Reach.SAME_ROW))
    if role == r.POWER:
        is_from_field = chief.role == r.FIELD or any(f.role == r.FIELD for f in search.history.get(chief.figure, ()))
        is_first = not any(other.order < figure.order for other in figure.group.having(r.POWER))
        return is_near and is_from_field and is_first and Trait.TARGET not in figure.traits
    if (
        role in r.POWERS
        and Trait.WORST in figure.traits
        and figure.form is Form.SENTENCE
        and figure.group.having(role)[0] is not figure
    ):
        return False
    return is_near and role not in GIVEN and (chief.figure.order < figure.order or figure.form is Form.CELL)


def _before_tune_up(search: Search, binding: Binding) -> str:
    """Exposure is worked out from the greatest power, so a binding from a lower one beside it is a slip."""
    chief = binding.leaves[0] if binding.leaves else None
    source, result = chief and chief.figure, search.result
    if (
        not chief
        or not source
        or chief.role != r.POWER
        or chief.reach is not Reach.OWN
        or binding.role in (r.SCALING, r.SAR)
    ):
        return ""
    behind = {source, *search.history.get(source, ())}
    if any(leaf.role == r.TOLERANCE for leaf in binding.leaves) or any(
        Trait.AVERAGED in f.traits and Trait.MEASURED not in f.traits for f in behind
    ):
        return ""
    if (
        any(figure.role == r.TOLERANCE or Trait.TUNED in figure.traits for figure in behind)
        or Trait.MEASURED in result.traits
    ):
        return ""
    for other in result.group.having(r.POWER):
        is_tuned = (Trait.TUNED in other.traits or other.tolerance) and other.order < result.order
        if is_tuned and _greatest(other, search, chief) > 1.03 * chief.value:
            return "the power before its tune-up tolerance is used"
    return ""


def _greatest(power: Figure, search: Search, chief: Leaf) -> float:
    factor = magnitude(power.tolerance.number.value, power.tolerance.readings[0]) if power.tolerance else 1
    value = magnitude(power.number.value, power.readings[0]) * factor
    return value if math.isfinite(value) else chief.value


def _without_gain(search: Search, binding: Binding) -> str:
    """To take a poor antenna as isotropic errs on the safe side. To take a good one so is a slip."""
    is_assumed = any(leaf.role == r.GAIN and not leaf.figure for leaf in binding.leaves)
    if not is_assumed or binding.role not in (r.DENSITY, r.SAFE_DISTANCE, r.EIRP) or binding.leaves[0].role != r.POWER:
        return ""
    gains = [leaf for leaf in search.printed(r.GAIN) if leaf.reach is not Reach.FAR]
    is_conducted = all(figure.roles == (r.POWER,) for figure in binding.figures[:1])
    return "the antenna gain is left out" if is_conducted and gains and gains[0].value > 1.05 else ""
