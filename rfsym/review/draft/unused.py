"""What a report states for a calculation, though no result is seen to rest on it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from rfsym.review.draft.calculation import SOURCES, Calculation
from rfsym.review.draft.inputs import Input, agree
from rfsym.review.extract.figures import Figure
from rfsym.review.extract.outline import Outline, Reach
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import has
from rfsym.review.lexicon.roles import Role
from rfsym.review.lexicon.traits import Trait

_ANNOUNCED_BY = {r.TOLERANCE: Trait.TUNED, r.DUTY: Trait.AVERAGED, r.LOSS: Trait.AFTER_LOSS}
_A_GAIN = r"gain|ant|\bg\b|^\W*$"
_A_SEPARATION = r"separ|evaluat|user|body|stay|\b[rd]\b"
_NO_SEPARATION = r"mode|band|radio|frequency|height|antennas are|pth|thresh|limit"


def unused_input(role: Role, calculation: Calculation, outline: Outline) -> Input | None:
    """What the report states for this row, though the result does not rest on it."""
    source = calculation.source.figure
    if role == r.TOLERANCE and source.tolerance:
        return Input.of(source.tolerance)
    offered = offered_for(role, calculation, outline)
    if role == r.GAIN:
        is_one = offered and agree(offered) and not any(Trait.CHAIN in given.figure.traits for given in offered)
        return (
            offered[0]
            if is_one
            and has(_A_GAIN, offered[0].figure.label)
            and not has("limit|allow|permi", offered[0].figure.label)
            else None
        )
    if role == r.DISTANCE:
        offered = [given for given in offered or _separations(outline) if not has(_NO_SEPARATION, given.figure.label)]
        offered = [given for given in offered if not given.figure.right]
        if (
            calculation.result.role == r.SAFE_DISTANCE
            or outline.prints(r.SAFE_DISTANCE)
            or outline.conditions.says("safe distance")
        ):
            offered = [given for given in offered if has(_A_SEPARATION, given.figure.label)]
        # A column of distances beside no power is a profile along the beam.
        is_profile = all(given.figure.group.sheet and not given.figure.group.having(*SOURCES) for given in offered)
        if is_profile and len({given.figure.family for given in offered}) == 1 and not offered[0].figure.group.name:
            return min(offered, key=lambda given: given.value)
    if role in (r.DISTANCE, r.MEASURING_DISTANCE):
        return offered[0] if offered and agree(offered) else None
    is_included = {
        r.TOLERANCE: source.traits & {Trait.TUNED, Trait.MAXIMUM}
        or (Trait.TARGET not in source.traits and bool(source.label)),
        r.DUTY: Trait.TIME_AVERAGED in source.traits,
        r.LOSS: Trait.AFTER_LOSS in source.traits or calculation.source.role != r.POWER or calculation.has_pattern,
    }
    factors = [given for given in offered if given.value != 1 and given.figure not in calculation.figures]
    factors = [given for given in factors if not has("attenuator", given.figure.label)]
    if not factors or is_included.get(role, True):
        return None
    # Unless a later label announces it, the power may include it already, or the report may have forgotten it.
    later = [figure for figure in source.group.having(*r.POWERS) if figure.order > source.order]
    is_announced = any(_ANNOUNCED_BY[role] in figure.traits for figure in later)
    return replace(factors[0], is_sure=is_announced and agree(factors))


@lru_cache(maxsize=1)
def _separations(outline: Outline) -> list[Input]:
    figures = (figure for figure in outline.figures if figure.role == r.DISTANCE and figure.label)
    return [given for given in map(Input.of, figures) if given.is_sure]


def offered_for(role: Role, calculation: Calculation, outline: Outline) -> list[Input]:
    for figure in (calculation.result, calculation.source.figure):
        if figure.group in outline.position and (found := list(_plain_candidates(figure, role, outline))):
            return found
    return []


def _plain_candidates(figure: Figure, role: Role, outline: Outline) -> Iterator[Input]:
    candidates = [found for found in outline.candidates(figure, role) if found.figure.role == role]
    for found in candidates:
        is_near = found.reach is candidates[0].reach and found.reach is not Reach.FAR
        is_sole = found.is_sole or (found.reach is Reach.OWN and bool(figure.group.sheet))
        if is_near and is_sole and (given := Input.of(found.figure)).is_sure:
            yield given
