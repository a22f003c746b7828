"""The EU's reference levels with EN 62479, and ICNIRP 2020."""

from dataclasses import replace
from functools import cache, partial

from rfsym.assess import readings, ways
from rfsym.assess.routes import Link, Method, Route, chain
from rfsym.assess.ruleset import RuleSet, Setting
from rfsym.assess.rulesets import common
from rfsym.assess.rulesets.measurements import HEAD_BODY, Limits
from rfsym.assess.ways import Sum, Sums
from rfsym.core import Formula, Interval
from rfsym.rules import en62479, exposure, icnirp1998, icnirp2020, physics

WORST_COLUMN = "The ratio to a reference level is the worst of S, E² and H², of those that the table gives."
EU_LIMITS = Limits(
    icnirp1998.sar_limit,
    "sar_10g",
    (icnirp1998.power_density,),
    (icnirp1998.e_field,),
    (icnirp1998.h_field,),
    icnirp1998.stimulation_e_field,
    icnirp1998.stimulation_h_field,
)
EU_SUMS = Sums(
    Sum(
        ways.two_ways(icnirp1998.thermal_sum, fields_apart=True),
        ways.evaluations_alone(icnirp1998.thermal_sum, fields_apart=True),
    ),
    ways.stimulation(icnirp1998.stimulation_sum),
)
_LIMITS_2020 = Limits(
    icnirp2020.sar_limit,
    "sar_10g",
    (icnirp2020.power_density, icnirp2020.local_power_density),
    (icnirp2020.e_field, icnirp2020.local_e_field),
    (icnirp2020.h_field, icnirp2020.local_h_field),
    icnirp2020.stimulation_e_field,
    icnirp2020.stimulation_h_field,
)
_SUMS_2020 = Sums(
    Sum(ways.two_ways(icnirp2020.thermal_sum), ways.evaluations_alone(icnirp2020.thermal_sum)),
    ways.stimulation(icnirp2020.stimulation_sum),
)


def _field_methods(setting: Setting, e_limit: Formula, h_limit: Formula) -> tuple[Method, Method]:
    field = common.e_field(setting)
    electric = chain(*field, e_limit, exposure.e_field_ratio)
    magnetic = chain(*field, physics.h_field, h_limit, exposure.h_field_ratio)
    return (
        Method(electric, "field", "limit", use="mobile", squared=True),
        Method(magnetic, "magnetic_field", "limit", use="mobile", squared=True),
    )


def _reference_level(density: Formula, *methods: Method) -> Route:
    title = "Evaluation against the reference levels"
    return Route(
        "reference-level", title, "evaluation", density.source, methods, far_field=True, readings=(WORST_COLUMN,)
    )


def _stimulation(setting: Setting, limit: Formula) -> Route:
    """In a plane wave the electric field reaches its level long before the magnetic field does."""
    links = chain(Link(physics.peak_eirp, gives="eirp"), *common.e_field(setting), limit, exposure.stimulation_ratio)
    method = Method(links, "field", "limit", use="mobile", linear=True)
    return Route(
        "nerve-stimulation",
        "Unaveraged field against the level for nerve stimulation",
        "condition",
        limit.source,
        (method,),
        part=Interval(high=method.frequencies.high),
        far_field=True,
    )


LOW_POWER = Route(
    "low-power",
    "Low-power exclusion",
    "exemption",
    en62479.exclusion_level.source,
    (
        replace(common.power_method(en62479.exclusion_level), use="portable"),
        replace(common.power_method(Link(en62479.exclusion_level, options=HEAD_BODY)), use="mobile"),
    ),
    readings=("The low-power exclusion takes the greater of conducted power and EIRP.",),
)


@cache
def european_routes(limits: Limits, setting: Setting) -> tuple[Route, ...]:
    density = common.density_method(setting, limits.density[0])
    level = _reference_level(limits.density[0], density, *_field_methods(setting, limits.e[0], limits.h[0]))
    stimulation = _stimulation(setting, limits.stimulation_e)
    return common.with_shared_routes(setting, limits, LOW_POWER, level, stimulation=stimulation)


@cache
def _icnirp_routes(setting: Setting) -> tuple[Route, ...]:
    rules = icnirp2020
    densities = [common.density_method(setting, limit) for limit in (rules.power_density, rules.local_power_density)]
    fields = (
        *_field_methods(setting, rules.e_field, rules.h_field),
        *_field_methods(setting, rules.local_e_field, rules.local_h_field),
    )
    # Where there is a level for S, any one of S, E and H is enough.
    with_density = densities[0].frequencies
    below = [replace(method, within=Interval(high=with_density.low)) for method in fields]
    above = [replace(method, within=with_density, only_stricter=True) for method in fields]
    level = _reference_level(rules.power_density, *densities, *below, *above)
    return common.with_shared_routes(
        setting, _LIMITS_2020, level, stimulation=_stimulation(setting, rules.stimulation_e_field)
    )


EU = RuleSet(
    "eu",
    "EU",
    "EU: Recommendation 1999/519/EC, with EN 62311 and EN 62479",
    (icnirp1998.RECOMMENDATION, en62479.EN_62479),
    partial(european_routes, EU_LIMITS),
    lambda device: EU_SUMS,
    icnirp1998.averaging_time,
    (readings.SUMS,),
    law_for_workers="eu-workers",
)

ICNIRP_2020 = RuleSet(
    "icnirp-2020",
    "International",
    "ICNIRP 2020: whole-body and local reference levels",
    (icnirp2020.GUIDELINES,),
    _icnirp_routes,
    lambda device: _SUMS_2020,
    icnirp2020.local_averaging_time,
    (),
)
