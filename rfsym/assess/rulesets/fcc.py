"""47 CFR 1.1307(b)(3) with KDB 447498 D04."""

from dataclasses import replace
from functools import cache, lru_cache

from rfsym.assess import readings, ways
from rfsym.assess.device.model import Device
from rfsym.assess.picks import Pick, first, passing, when
from rfsym.assess.plan import BandPart
from rfsym.assess.routes import SAR_EDGE, Link, Method, Route, chain
from rfsym.assess.ruleset import RuleSet, Setting
from rfsym.assess.rulesets import common
from rfsym.assess.rulesets.measurements import Limits
from rfsym.assess.ways import Sum, Sums, Way
from rfsym.core import Interval
from rfsym.rules import fcc, kdb447498_d04, kdb680106, physics
from rfsym.units import Quantity

LIMITS = Limits(
    fcc.sar_limit,
    "sar_1g",
    (fcc.mpe_power_density,),
    (kdb680106.e_field, fcc.mpe_e_field),
    (kdb680106.h_field, fcc.mpe_h_field),
    kdb680106.stimulation_e_field,
    kdb680106.stimulation_h_field,
    fcc.mpe_ratio,
)
STIMULATION = ways.stimulation(kdb680106.stimulation_sum)

ONE_MILLIWATT = Route(
    "one-milliwatt",
    "1 mW exemption",
    "exemption",
    fcc.one_milliwatt_threshold.source,
    (Method(chain(fcc.one_milliwatt_threshold, fcc.one_milliwatt_ratio), "power", "threshold"),),
    enters_sums=False,
)

ERP_BASED = Route(
    "erp-based",
    "ERP-based exemption",
    "exemption",
    fcc.erp_exemption_threshold.source,
    (Method(chain(fcc.erp_exemption_threshold, fcc.erp_exemption_ratio), "erp", "threshold"),),
    readings=("The ERP-based exemption is the one that filings also call MPE-based.",),
)


def _sar_based(setting: Setting) -> Route:
    methods = [Method(chain(fcc.sar_exemption_threshold, fcc.sar_exemption_ratio), "greater_power", "threshold")]
    if setting.body == "limb":
        limb = Link(kdb447498_d04.limb_threshold, gives="threshold")
        links = chain(fcc.sar_exemption_threshold, limb, fcc.sar_exemption_ratio)
        methods.insert(0, replace(methods[0], links=links, use="portable"))
    return Route(
        "sar-based",
        "SAR-based exemption",
        "exemption",
        fcc.sar_exemption_threshold.source,
        tuple(methods),
        exclusive=True,
        floor=kdb447498_d04.least_distance,
        readings=("The SAR-based exemption takes the greater of conducted power and ERP at every distance.",),
    )


def mobile_mpe(setting: Setting) -> Route:
    method = common.density_method(setting, fcc.mpe_power_density, fcc.mpe_ratio)
    return Route("mpe", "MPE evaluation", "evaluation", fcc.mpe_power_density.source, (method,), far_field=True)


@cache
def _routes(setting: Setting) -> tuple[Route, ...]:
    mpe = mobile_mpe(setting)
    links = (Link(physics.greater_power, gives="eirp"), *mpe.methods[0].links)
    portable = replace(mpe.methods[0], links=links, use="portable", within=Interval(SAR_EDGE, includes_low=False))
    mpe = replace(mpe, methods=(*mpe.methods, portable), from_above=True)
    routes = ONE_MILLIWATT, _sar_based(setting), ERP_BASED, mpe
    # OET 65 accepts the far-field formula inside λ/2π, and filings use it there.
    is_loop = setting.antenna == "loop"
    return common.with_shared_routes(setting, LIMITS, *routes, implants=(ONE_MILLIWATT,), loop_decides=is_loop)


def _one_milliwatt(part: BandPart) -> Pick:
    power = first(*part.where("exemption", lambda route: route.name == ONE_MILLIWATT.name).values())
    return when(passing(power), power)


def _one_milliwatt_ways(spacing: Quantity | None) -> tuple[Way, ...]:
    """(b)(3)(ii)(A), where every source has the 1 mW exemption on its own."""
    least = fcc.least_antenna_spacing.trace()
    way = Way("Sources of up to 1 mW each", _one_milliwatt, (fcc.one_milliwatt_sum,), "power", besides=(least,))
    if spacing is None or spacing.magnitude(least.symbol.unit) < least.value:
        known = "no antenna_spacing is given" if spacing is None else f"they are {spacing} apart"
        remark = f"The powers do not sum to less than 1 mW, so the radiators must be {least.result} apart; {known}."
        return (replace(way, shown="if-lower", remark=remark),)
    remark = f"The radiators are {spacing} apart, and {least.result} is enough, so each source is judged alone."
    return replace(way, shown="if-passing"), replace(way, totals=(), shown="if-passing", remark=remark)


@cache
def _for_the_public(route: Route) -> Route:
    if route.kind != "evaluation":
        return route

    def general(method: Method) -> Method:
        links = (replace(link, options={**link.options, **common.GENERAL}) for link in method.links)
        return replace(method, links=tuple(links))

    return replace(route, methods=tuple(map(general, route.methods)))


def _beside_exemptions(part: BandPart) -> Pick:
    return ways.smallest_ratio(part.varied(_for_the_public))


@lru_cache(maxsize=16)
def _sums_for(spacing: Quantity | None, occupational: bool) -> Sums:
    second = _beside_exemptions if occupational else ways.smallest_ratio
    tried = (*_one_milliwatt_ways(spacing), *ways.two_ways(fcc.mpe_sum, fcc.exemption_sum, second=second))
    if not occupational:
        return Sums(Sum(tried, ways.evaluations_alone(fcc.mpe_sum, fcc.exemption_sum)), STIMULATION)
    conclusive = ways.evaluations_alone(fcc.mpe_sum, kdb447498_d04.total_exposure_ratio)
    alone = replace(conclusive, term=ways.evaluation, partial=False, shown="if-lower", reported=True, after_a_pass=True)
    return Sums(Sum((*tried, alone), conclusive), STIMULATION)


def _sums(device: Device) -> Sums:
    return _sums_for(device.antenna_spacing, device.has_workers)


FCC = RuleSet(
    "fcc",
    "USA",
    "FCC: 47 CFR 1.1307(b)(3) and 1.1310, with KDB 447498 D04",
    (physics.CFR_1_1307, fcc.CFR_1_1310, fcc.CFR_2_1091_AND_2_1093, kdb447498_d04.D04),
    _routes,
    _sums,
    fcc.mpe_averaging_time,
    (
        "Sources of up to 1 mW each are exempt together if their powers sum to less than 1 mW, or if the radiators "
        "are far enough apart. The 1 mW exemption enters no other sum.",
        readings.SUMS,
        "Beside an exemption's ratio, an evaluation counts over the general-population limit.",
    ),
    protects_consumers=True,
    device_warnings=common.one_fcc_procedure,
)
