"""47 CFR 1.1307(b)(3) with KDB 447498 D04."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from rfsym.assess import readings, sums
from rfsym.assess.device.model import Device
from rfsym.assess.results import Attempt, RouteResult, SumResult, Term
from rfsym.assess.routes import Link, Method, Route, chain, in_mhz
from rfsym.assess.ruleset import Member, RuleSet, Setting
from rfsym.assess.rulesets import common
from rfsym.core import Interval, Total
from rfsym.rules import fcc, kdb447498_d04, physics

ONE_MILLIWATT = Route(
    "one-milliwatt",
    "1 mW exemption",
    "exemption",
    fcc.one_milliwatt_threshold.source,
    (Method(chain(fcc.one_milliwatt_threshold, fcc.one_milliwatt_ratio), "power", "threshold"),),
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
    above_sar = Interval(in_mhz(fcc.SAR_FREQUENCIES).high, includes_low=False)
    mpe = replace(mpe, methods=(*mpe.methods, replace(mpe.methods[0], use="portable", within=above_sar)))
    measured = common.measured_sar(setting, fcc.sar_limit)
    routes = ONE_MILLIWATT, _sar_based(setting), ERP_BASED, mpe, measured
    return common.for_body(setting, *routes, implants=(ONE_MILLIWATT,))


def _one_milliwatt_each(device: Device, members: Sequence[Member]) -> Attempt | None:
    """(b)(3)(ii)(A), where every source has the 1 mW exemption on its own."""
    routes = {member: member.result.route(ONE_MILLIWATT.name) for member in members}
    if not all(route and route.passes for route in routes.values()):
        return None
    title = "Sources of up to 1 mW each"
    summed = sums.attempt(title, members, lambda each: sums.term(each, routes[each]), fcc.one_milliwatt_sum, "power")
    if summed.passes:
        return summed
    least, spacing = fcc.least_antenna_spacing.trace(), device.antenna_spacing
    if spacing is None or spacing.magnitude(least.symbol.unit) < least.value:
        known = "no antenna_spacing is given" if spacing is None else f"they are {spacing} apart"
        remark = f"The powers do not sum to less than 1 mW, so the radiators must be {least.result} apart; {known}."
        return replace(summed, remark=remark, besides=(least,))
    remark = f"The radiators are {spacing} apart, and {least.result} is enough, so each source is judged alone."
    return Attempt(title, summed.terms, None, max(each.ratio for each in summed.terms), True, remark, (least,))


def _exemptions(member: Member) -> list[RouteResult]:
    return [each for each in sums.usable(member, sums.EXEMPTIONS) if each.route is not ONE_MILLIWATT]


def beside_exemptions(member: Member) -> Term | None:
    """The smallest ratio, with an evaluation counted over the general-population limit."""
    evaluations = sums.usable(member, sums.EVALUATIONS)
    if member.emitter.options["tier"] != "general":
        general = replace(member.emitter, options={**member.emitter.options, **common.GENERAL})
        evaluations = [replace(general.judge(each.route), warnings=each.warnings) for each in evaluations]
    return sums.smallest(member, [*_exemptions(member), *evaluations])


def _total(terms: Sequence[Term]) -> Total:
    return fcc.mpe_sum if all(each.basis == "mpe" for each in terms) else fcc.exemption_sum


def _occupational_total(terms: Sequence[Term]) -> Total:
    return fcc.mpe_sum if _total(terms) is fcc.mpe_sum else kdb447498_d04.total_exposure_ratio


def _together(device: Device, members: Sequence[Member]) -> SumResult:
    attempts = [each for each in [_one_milliwatt_each(device, members)] if each]
    if attempts and attempts[-1].passes:
        return sums.passed(members, attempts)
    tries = sums.two_tries(members, lambda each: sums.smallest(each, _exemptions(each)), beside_exemptions, _total)
    attempts += tries
    occupational = device.tier != "general"
    if tries[-1].passes and (len(tries) == 1 or not occupational):
        return sums.passed(members, attempts, evaluated=len(tries) > 1)
    alone = sums.evaluations_alone(members, _occupational_total if occupational else _total)
    if occupational and alone.ratio is not None and (tries[-1].ratio is None or alone.ratio < tries[-1].ratio):
        attempts.append(alone)
    if attempts[-1].passes:
        return sums.passed(members, attempts, evaluated=True)
    return sums.failed(members, attempts, attempts[-1], alone)


FCC = RuleSet(
    "fcc",
    "USA",
    "FCC: 47 CFR 1.1307(b)(3) and 1.1310, with KDB 447498 D04",
    (physics.CFR_1_1307, fcc.CFR_1_1310, fcc.CFR_2_1091_AND_2_1093, kdb447498_d04.D04),
    _routes,
    _together,
    fcc.mpe_averaging_time,
    (
        "Sources of up to 1 mW each are exempt together if their powers sum to less than 1 mW, or if the radiators "
        "are far enough apart. The 1 mW exemption enters no other sum.",
        readings.SUMS,
        "Beside an exemption's ratio, an evaluation counts over the general-population limit.",
    ),
    device_warnings=common.one_fcc_procedure,
)
