"""The study of an earth station: each region round a dish, against the limits for both tiers."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from typing import get_args

from rfsym.assess.device.transmitter import Tier
from rfsym.assess.headroom.scale import Scale, last_passing
from rfsym.assess.headroom.trials import Trial
from rfsym.assess.member import Member
from rfsym.assess.power import result_of
from rfsym.assess.routes import USE_BOUNDARY, Link, Route
from rfsym.assess.search import Emitter
from rfsym.core import Given, Trace
from rfsym.rules import oet65
from rfsym.units import UNITS, Quantity

_METRES = Scale(UNITS["m"], -1, 2)


@dataclass(frozen=True, eq=False)
class Region:
    name: str
    density: Trace  # the greatest in it
    start: Trace | None = None  # its distances along the axis
    end: Trace | None = None


@dataclass(frozen=True, eq=False)
class Study:
    frequency: Quantity  # the worst for the verdict
    regions: tuple[Region, ...]
    limits: dict[str, Trace]  # by tier
    safe_distances: dict[str, Quantity | None]  # by tier, over the whole band; None if all of the axis is within it

    def ratio(self, region: Region, tier: str) -> Fraction:
        limit = self.limits[tier].result
        return region.density.result.magnitude(limit.unit) / limit.value


def study_of(member: Member) -> Study | None:
    """None unless a route for dishes applies."""
    found = next((route for route in member.result.routes if route.worst and "diameter" in route.route.needs), None)
    if found is None or found.worst is None:
        return None
    emitter, route = member.ratios.emitter, found.route
    *start, _, far_field, limit, _ = route.methods[-1].links
    named = emitter.given(route) | {"frequency": found.worst.given_frequency}
    made: dict[str, Trace] = {}
    for link in start:
        made[link.result_name] = emitter.run(link, named)
        named[link.result_name] = result_of(made[link.result_name])

    def run(link: Link, **more: Given) -> Trace:
        return emitter.run(link, named | more)

    near, extent, far = (made[name] for name in ("near_field_density", "near_field_extent", "far_field_distance"))
    regions = (
        Region("Surface of the reflector", run(Link(oet65.dish_surface_density))),
        Region("Near field", near, end=extent),
        Region("Transition region", near, extent, far),
        Region("Far field", run(far_field, distance=result_of(far)), far),
        Region("Off axis, by one diameter", run(Link(oet65.dish_off_axis_density), axis_density=result_of(near))),
        Region("Between reflector and ground", run(Link(oet65.dish_ground_density))),
    )
    tiers = get_args(Tier) if limit.formula.options else (member.result.tier,)
    return Study(
        found.worst.frequency,
        regions,
        {tier: run(replace(limit, options={"tier": tier})) for tier in tiers},
        {tier: _safe_distance(replace(emitter, options={**emitter.options, "tier": tier}), route) for tier in tiers},
    )


def _safe_distance(emitter: Emitter, route: Route) -> Quantity | None:
    @cache
    def trial(distance: Quantity) -> Trial:
        judged = replace(emitter, distance=distance).judge(route)
        return Trial(judged.passes, float(judged.ratio or 0))

    nearest = USE_BOUNDARY.to(_METRES.unit)
    if trial(nearest).passes:
        return None
    step = last_passing(trial, _METRES, nearest, ends=(-_METRES.last, _METRES.step(nearest)), curved=True)
    return _METRES.at(-_METRES.last if step is None else step)
