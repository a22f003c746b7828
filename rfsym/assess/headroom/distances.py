"""The distances that pass. They need not be one run: a route can end, or give way to a stricter one, further out."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from rfsym.assess.headroom.results import Bound, Kind
from rfsym.assess.headroom.scale import Scale, last_passing
from rfsym.assess.headroom.trials import Trial
from rfsym.assess.member import Member
from rfsym.assess.results import once
from rfsym.assess.routes import USE_BOUNDARY, Route, near_field_edge
from rfsym.core.symbols import Input
from rfsym.core.tables import Grid
from rfsym.units import UNITS, Quantity, Unit

_MM = UNITS["mm"]
_JUST = Fraction(1, 10**12)
_NEAREST = Quantity.of("0.01", "mm")  # but for contact, nothing nearer is tried


@dataclass(frozen=True)
class Landmarks:
    """In mm."""

    starts: frozenset[Fraction]  # from each on, a greater distance is never worse until the next
    jumps: frozenset[Fraction]  # where a threshold leaps up, or a route begins


def _ranges(route: Route) -> Iterator[Input]:
    for method in route.methods:
        yield from [method.distances] if method.distances else []
        yield from (
            declared for link in method.links for declared in link.formula.inputs if declared.name == "distance"
        )


def landmarks(members: Iterable[Member], *, near_fields: bool = False) -> Landmarks:
    found = list(members)
    boundary = USE_BOUNDARY.magnitude(_MM)
    starts = {Fraction(0), boundary}
    jumps: set[Fraction] = set()
    for route in once(route for member in found for route in member.plan.routes if not route.barred):
        for valid in _ranges(route):
            if valid.interval.high is not None and (end := valid.symbol.quantity(valid.interval.high).magnitude(_MM)):
                starts.add(end + _JUST if valid.interval.includes_high and end != boundary else end)
        for _, table in (step for method in route.methods for link in method.links for step in link.formula.steps):
            if isinstance(table, Grid) and not table.interpolates_columns:
                jumps.update(table.across.quantity(column).magnitude(_MM) for column in table.columns[1:])
    for member in found if near_fields else ():
        links = (link for route in member.plan.routes for method in route.methods for link in method.links)
        if any("λ/2π" in condition.reason for link in links for condition in link.formula.requires):
            jumps.add(near_field_edge(member.ratios.emitter.span[0]).magnitude(_MM))
    return Landmarks(frozenset(starts), frozenset(jumps))


def bound_at(kind: Kind, value: Quantity | None, trial: Trial) -> Bound:
    return Bound(kind, value, None, trial.route, (), trial.warnings, once(doubt.formula for doubt in trial.doubts))


def least_distance(trial: Callable[[Quantity], Trial], declared: Quantity, marks: Landmarks) -> Bound:
    """The least distance from which on every distance passes. Nearer runs that pass are given in the notes."""
    runs = _runs(trial, declared, marks)
    if not runs:
        return Bound("none")
    *nearer, (low, high) = runs
    notes = [f"It also passes from {start} to {end}, but not between {end} and {low}." for start, end in nearer[-1:]]
    notes += [f"It also passes from {start} to {end}." for start, end in nearer[:-1]]
    if high is not None:
        notes.append(f"No distance beyond {high} passes: the route that it rests on ends there.")
        return replace(bound_at("between", low, trial(low)), upper=high, notes=tuple(notes))
    bound = bound_at("least", low, trial(low)) if low.value else bound_at("any", None, trial(low))
    return replace(bound, notes=tuple(notes))


def _runs(
    trial: Callable[[Quantity], Trial], declared: Quantity, marks: Landmarks
) -> list[tuple[Quantity, Quantity | None]]:
    """The runs of distances that pass, nearest first. The last may have no end."""
    unit = declared.unit
    scale = Scale(unit, -1, 2)
    runs: list[tuple[Quantity, Quantity | None]] = []
    joins = False
    starts = [_in(unit, start) for start in sorted(marks.starts)]
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        nearest = scale.step(start if start.value else _NEAREST)
        furthest = scale.step(end) + 1 if end else -scale.last
        inside = start.value < declared.value and (end is None or declared.value < end.value)
        high = scale.at(furthest) if end else None
        # If the declared distance fails, so does all of its stretch that is nearer.
        if (not inside or trial(declared).passes) and trial(start).passes:
            low = runs.pop()[0] if joins else scale.at(nearest) if start.value else start
        else:
            step = last_passing(
                trial,
                scale,
                declared if inside else high or start,
                ends=(furthest, nearest),
                jumps=(scale.step(Quantity(jump, _MM)) for jump in marks.jumps),
                curved=True,
            )
            if step is None:
                joins = False
                continue
            low = scale.at(step)
            if inside and declared.value < low.value and trial(declared).passes:
                low = declared
        runs.append((low, high))
        joins = True
    return runs


def _in(unit: Unit, millimetres: Fraction) -> Quantity:
    return Quantity(millimetres * _MM.scale / unit.scale, unit)
