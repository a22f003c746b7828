"""The EU's reference levels with EN 62479, and ICNIRP 2020."""

from dataclasses import replace
from functools import cache

from rfsym.assess import readings, sums
from rfsym.assess.device.model import Device
from rfsym.assess.routes import Link, Method, Route, chain
from rfsym.assess.ruleset import RuleSet, Setting
from rfsym.assess.rulesets import common
from rfsym.core import Formula, Interval
from rfsym.rules import en62479, exposure, icnirp1998, icnirp2020, physics

WORST_COLUMN = "The ratio to a reference level is the worst of S, E² and H², of those that the table gives."
SAR_KEY = "sar_10g"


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
    method = Method(links, "field", "limit", use="mobile")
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
        replace(common.power_method(Link(en62479.exclusion_level, options=common.HEAD_BODY)), use="mobile"),
    ),
    readings=("The low-power exclusion takes the greater of conducted power and EIRP.",),
)


@cache
def _eu_routes(setting: Setting) -> tuple[Route, ...]:
    rules = icnirp1998
    density = common.density_method(setting, rules.power_density)
    return common.for_body(
        setting,
        LOW_POWER,
        _reference_level(rules.power_density, density, *_field_methods(setting, rules.e_field, rules.h_field)),
        common.measured_sar(setting, rules.sar_limit, SAR_KEY),
        _stimulation(setting, rules.stimulation_e_field),
    )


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
    below = [replace(each, within=Interval(high=with_density.low)) for each in fields]
    above = [replace(each, within=with_density, only_stricter=True) for each in fields]
    return common.for_body(
        setting,
        _reference_level(rules.power_density, *densities, *below, *above),
        common.measured_sar(setting, rules.sar_limit, SAR_KEY),
        _stimulation(setting, rules.stimulation_e_field),
    )


def _workers(device: Device) -> list[str]:
    if device.tier == "general":
        return []
    return ["1999/519/EC covers the public only. These are ICNIRP 1998's levels for workers, not EU workplace law."]


EU = RuleSet(
    "eu",
    "EU",
    "EU: Recommendation 1999/519/EC, with EN 62311 and EN 62479",
    (icnirp1998.RECOMMENDATION, en62479.EN_62479),
    _eu_routes,
    lambda device, members: sums.ordinary_sum(members, icnirp1998.thermal_sum),
    icnirp1998.averaging_time,
    (readings.SUMS,),
    stimulation_sum=icnirp1998.stimulation_sum,
    device_warnings=_workers,
)

ICNIRP_2020 = RuleSet(
    "icnirp-2020",
    "International",
    "ICNIRP 2020: whole-body and local reference levels",
    (icnirp2020.GUIDELINES,),
    _icnirp_routes,
    lambda device, members: sums.ordinary_sum(members, icnirp2020.thermal_sum),
    icnirp2020.local_averaging_time,
    (),
    stimulation_sum=icnirp2020.stimulation_sum,
)
