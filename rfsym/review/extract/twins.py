"""Pairs each figure with the one that it gives again in another unit, and settles what a bare "limit" limits."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from rfsym.review.catalogue.relations import MOBILE_DISTANCE
from rfsym.review.extract.conditions import Conditions
from rfsym.review.extract.figures import Figure, Form, Group, Sheet
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import LIMITS, RESULTS, Reading, has, usual_units
from rfsym.review.lexicon.traits import Trait
from rfsym.review.lexicon.units import converted, to_si, unit_spans

_TELLS_APART = frozenset({Trait.TUNED, Trait.AVERAGED, Trait.TOTAL, Trait.TARGET, Trait.AFTER_LOSS, Trait.GREATER})
_NEAR = 12  # figures


def settle(group: Group, conditions: Conditions) -> None:
    own = [figure for figure in group.figures if figure.group is group and figure.is_stated and figure.readings]
    for at, figure in enumerate(own):
        before, after = own[max(at - _NEAR, 0) : at][::-1], own[at + 1 : at + 1 + _NEAR]
        is_in_megahertz = figure.readings[0].unit.name == "MHz" and re.fullmatch(
            r"[1-9]\d?\.\d{3}", figure.number.printed
        )
        if is_in_megahertz and conditions.decimal_commas:
            # Among decimal commas, a point parts the thousands.
            upper = figure.upper and figure.upper * 1000
            figure.number, figure.upper = replace(figure.number, value=round(figure.number.value * 1000), step=1), upper
        if figure.number.value < 0 and not any(unit.decibels or role == r.MARGIN for role, unit in figure.readings):
            # A linear quantity has no sign, so the dash before it is punctuation.
            figure.number = replace(figure.number, value=-figure.number.value)
        if figure.roles == RESULTS or (r.EXCLUSION_VALUE in figure.roles and len(figure.roles) > 1):
            _settle_result(figure, before, after, conditions)
        elif len(figure.roles) == 2 and r.LIMIT_OF.get(figure.role) == figure.roles[1]:
            _settle_exposure(figure, [*before[:3], *after[:3]])
        elif figure.roles == (r.RATIO, r.TOTAL) and any(
            other.role in r.LIMIT_OF and other.role != r.RATIO for other in before[:3]
        ):
            figure.readings = (
                figure.readings[: len(figure.readings) // 2]
                if not any(other.role == r.RATIO for other in before[:2])
                else figure.readings
            )
        elif len(figure.roles) > 1 and set(figure.roles) <= set(LIMITS):
            _settle_limit(figure, [*before, *after])
        elif figure.roles == (r.TOTAL, r.SAR) and (
            term := next((f for f in before if f.role in (r.SAR, r.RATIO)), None)
        ):
            figure.readings = figure.readings[::-1] if term.role == r.SAR else figure.readings
        elif has(r"^\W*p_? ?max\b", figure.label) and figure.role == r.POWER and conditions.says("62479|50663"):
            # The low-power standard calls its exclusion level so.
            is_level = any(other.role in r.POWERS for other in before) and figure.number.step >= 1
            figure.readings = (Reading(r.THRESHOLD, figure.readings[0].unit),) if is_level else figure.readings
        elif figure.roles == (r.GAIN, r.ALLOWED_GAIN) and _is_outcome(before, after):
            figure.readings = figure.readings[::-1]
        if not figure.twin and not (figure.worked and figure.worked.formula and figure.role == r.DENSITY):
            figure.twin = _twin(figure, [other for other in before if other not in figure.beside])
    for figure in own:
        _put_level_first(figure)
    _settle_distance(group, own)
    for level, length in pairwise(own):
        if level.readings[0].unit.decibels == 20 and length.role == r.DISTANCE and length.readings[0].unit.name == "m":
            length.readings = (Reading(r.MEASURING_DISTANCE, length.readings[0].unit), *length.readings[:1])


def _settle_distance(group: Group, own: list[Figure]) -> None:
    """A distance that comes after a power density, with none before it, is the one at which that limit is met."""
    lengths = [figure for figure in own if figure.role == r.DISTANCE and not figure.twin]
    is_second = (
        len(lengths) == 2 and group.sheet and r.SAFE_DISTANCE in lengths[1].roles and has("min", lengths[1].label)
    )
    if is_second and any(figure.role == r.DENSITY for figure in own[: own.index(lengths[1])]):
        lengths[1].readings = lengths[1].readings[::-1]
    distance = next(iter(lengths), None)
    if not distance or r.SAFE_DISTANCE not in distance.roles or any(distance in figure.beside for figure in own):
        return
    before = own[: own.index(distance)]
    densities = [figure for figure in before if figure.role == r.DENSITY]
    limits = [figure for figure in before if figure.role == r.DENSITY_LIMIT]
    if not any(figure.role in r.POWERS for figure in [*before, *group.shared, *group.continued]):
        return
    if bool(densities) == bool(limits):
        if densities and distance.number.step < 1 and has("min", distance.label) and distance.number.digits > 2:
            distance.readings = distance.readings[::-1]
        return
    metres = to_si(distance.number.value, distance.readings[0].unit)
    if distance.number.step < 1 and not (metres == MOBILE_DISTANCE and _is_constant(distance)):
        is_sure = distance.form is Form.CELL or bool(limits)
        for figure, role in ((distance, r.SAFE_DISTANCE), *((density, r.DENSITY_LIMIT) for density in densities[:1])):
            likeliest = Reading(role, figure.readings[0].unit)
            figure.readings = (likeliest,) if is_sure else tuple(dict.fromkeys((likeliest, *figure.readings)))
            for twin in (other for other in own if other.twin is figure):
                twin.readings = (Reading(role, twin.readings[0].unit),)


def _is_outcome(before: list[Figure], after: list[Figure]) -> bool:
    """Whether a "maximum gain" comes after a power and a limit, and no result is worked out with it."""
    earlier, roles = {figure.role for figure in before}, {figure.role for figure in (*before, *after)}
    return {r.POWER, r.DENSITY_LIMIT} <= earlier and roles.isdisjoint((r.DENSITY, r.SAFE_DISTANCE, r.EIRP, r.ERP))


def _is_constant(cell: Figure) -> bool:
    rows = cell.group.sheet.groups[:_NEAR] if cell.group.sheet else []
    return all(
        other.number.value == cell.number.value for row in rows for other in row.figures if other.family == cell.family
    )


def _settle_exposure(figure: Figure, near: list[Figure]) -> None:
    """ "MPE" is the result where a limit stands beside it, and the limit where a result does."""
    plain = {
        other.role
        for other in near
        if len(other.roles) == 1
        and other is not figure.twin
        and other.twin is not figure
        and other.label != figure.label
    }
    roles = [role for role in figure.roles if role not in plain]
    if len(roles) == 1 and (roles[0] == figure.role or (figure.form is not Form.SENTENCE and has("mpe", figure.label))):
        figure.readings = (
            tuple(sorted(figure.readings, key=lambda reading: reading.role != roles[0]))[
                : 1 if roles[0] == figure.role else None
            ]
            if figure.has_unit
            else figure.readings
        )


def _settle_result(figure: Figure, before: list[Figure], after: list[Figure], conditions: Conditions) -> None:
    """Of two neighbours that may each be an exclusion value or its threshold, the first is the value."""
    if before and before[0].role == r.EXCLUSION_VALUE and r.NUMERIC_THRESHOLD in figure.roles:
        role = r.NUMERIC_THRESHOLD
    elif after and r.NUMERIC_THRESHOLD in after[0].roles and has("thresh|calc", figure.label):
        role = r.EXCLUSION_VALUE
    elif (
        figure.roles == RESULTS
        and conditions.says("447498|exclusion")
        and not conditions.says(r"W ?/ ?(?:sq )?c?m|1\.1310")
    ):
        is_plain = not has("sar", figure.label) or has("exclu", figure.label)
        figure.readings = (
            figure.readings[:1] if is_plain and any(other.role in r.POWERS for other in before) else figure.readings
        )
        return
    elif after and after[0].roles == (r.DENSITY_LIMIT,) and after[0].has_unit and r.DENSITY in figure.roles:
        figure.readings = (Reading(r.DENSITY, after[0].readings[0].unit), *figure.readings)
        return
    else:
        return
    figure.readings = (Reading(role, usual_units(role)[0]),)


def _settle_limit(figure: Figure, others: list[Figure]) -> None:
    """A limit with no unit is that of the nearest result, in the result's unit."""
    results = [other for other in others if r.LIMIT_OF.get(other.role) in figure.roles]
    result = next((other for other in results if other.role not in r.POWERS), None)
    if result and (len(result.roles) == 1 or result.role in (r.RATIO, r.TOTAL) or result.has_unit):
        figure.readings = (Reading(r.LIMIT_OF[result.role], result.readings[0].unit),)
        figure.has_unit = result.has_unit


def _words(figure: Figure) -> list[str]:
    label = figure.label
    for _, start, end in reversed(unit_spans(label)):
        label = label[:start] + label[end:]
    return re.findall(r"[a-z]+|\d+", label.lower())


def _twin(figure: Figure, before: list[Figure]) -> Figure | None:
    """The earlier figure with the same words, or the neighbour whose words do not tell it apart."""
    role, unit = figure.readings[0]
    for distance, other in enumerate(before):
        own = other.readings[0].unit
        if other.tolerance and other.role == role and Trait.MAXIMUM in figure.traits:
            return None
        if role == r.FREQUENCY or other.role != role or own is unit or own.dimension != unit.dimension:
            continue
        if other.twin and other.twin.readings[0].unit is unit:
            return None
        if figure.form is not Form.CELL and distance and r.is_limit(role):
            return None
        is_neighbour = distance <= bool(other.tolerance) and (role == r.GAIN or figure.form is not Form.SENTENCE)
        is_neighbour |= role == r.GAIN and figure.has_unit and sum(near.role == r.GAIN for near in before) == 1
        alike = other.traits & _TELLS_APART == figure.traits & _TELLS_APART and Trait.CHAIN not in other.traits
        if (other.has_unit or role == r.GAIN) and (
            _words(other) == _words(figure) or (is_neighbour and alike and role in (r.GAIN, *r.POWERS))
        ):
            return None if other.tolerance else other
    return None


def _put_level_first(figure: Figure) -> None:
    """Of a level and its linear value side by side, labs work the second out from the first, whatever their order."""
    linear = figure.twin
    if not linear or linear.twin or not figure.readings[0].unit.decibels or linear.readings[0].unit.decibels:
        return
    in_one_cell = figure.number.unit and figure.label == linear.label
    is_finer = linear.number.digits >= max(figure.number.digits, 3)
    may_be_first = figure.role == r.GAIN or (figure.role in r.POWERS and in_one_cell and is_finer)
    level = converted(linear.number.value, linear.readings[0].unit, figure.readings[0].unit)
    is_mistyped = math.isfinite(level) and round((level - figure.number.value) / figure.number.step) % 10 == 0
    if may_be_first and (
        _converts_to(figure, linear) or not (_converts_to(linear, figure) or (is_mistyped and figure.role != r.GAIN))
    ):
        figure.twin, linear.twin = None, figure
        figures = figure.group.figures
        first, second = figures.index(linear), figures.index(figure)
        figures[first], figures[second] = figure, linear


def _converts_to(source: Figure, target: Figure) -> bool:
    value = converted(source.number.value, source.readings[0].unit, target.readings[0].unit)
    return abs(value - target.number.value) <= 0.51 * target.number.step + (
        0 if target.readings[0].unit.decibels else 0.002 * abs(value)
    )


def put_headings_right(sheet: Sheet) -> Iterator[tuple[Figure, Figure]]:
    """Swap the meanings of a column of limits that vary and one of results that are all the same, and greater.

    Gives the first result and limit of each such pair of columns.
    """
    for role in (r.DENSITY, r.FIELD, r.H_FIELD):
        rows = [(group.having(r.LIMIT_OF[role]), group.having(role)) for group in sheet.groups]
        pairs = [(limits[0], results[0]) for limits, results in rows if len(limits) == len(results) == 1]
        varying, constant = ({pair[side].number.value for pair in pairs} for side in (0, 1))
        is_alike = all(first.readings[0].unit is second.readings[0].unit for first, second in pairs)
        is_alike &= all(
            has("result|calc|measur|density|strength|field|value|mpe", second.label) for _, second in pairs[:1]
        )
        if len(varying) > 1 and len(constant) == 1 and is_alike and max(varying) < min(constant):
            for figure, own in {(pair[side], (role, r.LIMIT_OF[role])[side]) for pair in pairs for side in (0, 1)}:
                figure.readings = (Reading(own, figure.readings[0].unit),)
                figure.traits -= {Trait.MEASURED}
            yield pairs[0]
