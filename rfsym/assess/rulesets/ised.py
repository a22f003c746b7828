"""RSS-102, Issues 5 and 6."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial

from rfsym.assess import readings, sums
from rfsym.assess.device.model import Device
from rfsym.assess.names import Verdict
from rfsym.assess.power import result_of
from rfsym.assess.results import SumResult, Term
from rfsym.assess.routes import USE_BOUNDARY, Link, Method, Route, chain, in_mhz
from rfsym.assess.ruleset import Member, RuleSet, Setting
from rfsym.assess.rulesets import common
from rfsym.assess.search import Emitter
from rfsym.core import Formula, Given, Total
from rfsym.rules import exposure, rss102_i5, rss102_i6, sc6

Routes = Callable[[Setting], tuple[Route, ...]]

TABLE = (
    "The SAR exemption takes the greater of conducted power and EIRP. Its table is linear in frequency, and its last "
    "row holds up to 6 GHz. Controlled use on a limb takes the factor for controlled use alone."
)
SMALLER_COLUMN = "Between two columns of the SAR exemption table, the column of the smaller distance is taken."
INTERPOLATED = "Between two columns, the SAR exemption table is linear in distance, as the device file asks."
SUM_READINGS = (
    readings.SUMS,
    "Estimated SAR is summed only where the ratios sum to over 1, all sources are portable and each is exempt alone.",
)


def _sar_exemption(setting: Setting, table: Formula, implant: Formula, floor: Formula, column: str) -> Route:
    route = Route("sar-exemption", "SAR exemption", "exemption", implant.source, (common.power_method(implant),))
    if setting.body == "implant":
        return route
    method = replace(common.power_method(table), use="portable")
    return replace(route, source=table.source, methods=(method,), floor=floor, readings=(TABLE, column))


def _eirp_exemption(limit: Formula, ratio: Formula) -> Route:
    method = Method(chain(limit, ratio), "eirp", "threshold", use="mobile")
    return Route("eirp-exemption", "E.i.r.p. exemption", "exemption", limit.source, (method,))


def _reference_level(setting: Setting) -> Route:
    method = common.density_method(setting, sc6.power_density)
    title = "Evaluation against the reference level"
    return Route("reference-level", title, "evaluation", sc6.power_density.source, (method,), far_field=True)


COIL = Route(
    "nerve-stimulation",
    "Exemption from the evaluation of nerve stimulation",
    "condition",
    rss102_i6.coil_exemption_limit.source,
    (Method(chain(rss102_i6.coil_exemption_limit, rss102_i6.coil_exemption_ratio), "ampere_turns", "limit"),),
    needs={key: key for key in ("coil_turns", "coil_current", "coil_size")},
    part=in_mhz(sc6.STIMULATION_FREQUENCIES),
)


@cache
def _issue_5_routes(setting: Setting) -> tuple[Route, ...]:
    rules = rss102_i5
    table = _sar_exemption(
        setting, rules.sar_exemption_limit, rules.implant_exemption_limit, rules.least_distance, SMALLER_COLUMN
    )
    table = replace(table, hint="For portable use at higher frequencies, use the rule set ised-6.")
    return common.for_body(
        setting,
        table,
        _eirp_exemption(rules.eirp_exemption_limit, rules.eirp_exemption_ratio),
        _reference_level(setting),
        common.measured_sar(setting, rules.sar_limit),
        replace(COIL, source=rules.ISSUE_5, barred="Issue 5 has no exemption for it. Issue 6 has one for coils."),
        implants=(table,),
    )


ONE_MILLIWATT = Route(
    "one-milliwatt",
    "1 mW exemption from 6 to 30 GHz",
    "exemption",
    rss102_i6.one_milliwatt_limit.source,
    (common.power_method(rss102_i6.one_milliwatt_limit),),
)


@cache
def _issue_6_routes(setting: Setting) -> tuple[Route, ...]:
    rules = rss102_i6
    limit, column = (
        (rules.interpolated_sar_exemption_limit, INTERPOLATED)
        if setting.interpolate
        else (rules.sar_exemption_limit, SMALLER_COLUMN)
    )
    table = _sar_exemption(setting, limit, rules.implant_exemption_limit, rules.least_distance, column)
    return common.for_body(
        setting,
        table,
        ONE_MILLIWATT,
        _eirp_exemption(rules.eirp_exemption_limit, rules.eirp_exemption_ratio),
        _reference_level(setting),
        common.measured_sar(setting, rules.sar_limit),
        COIL,
        implants=(table, ONE_MILLIWATT),
    )


def _at_the_boundary(routes: Routes, emitter: Emitter, setting: Setting) -> list[str]:
    """RSS-102 words exactly 20 cm as portable, but filings declare 20 cm and use the mobile routes."""
    if setting.body == "implant" or emitter.distance is None or emitter.distance.to(USE_BOUNDARY.unit) != USE_BOUNDARY:
        return []
    table = routes(setting)[0]
    if emitter.judge(replace(table, methods=tuple(replace(each, use=None) for each in table.methods))).passes:
        return []
    return [
        f"RSS-102 counts exactly {USE_BOUNDARY} as portable, and there the SAR exemption would not hold. "
        f'The user manual must say "more than {USE_BOUNDARY}".'
    ]


def _estimate(estimated_sar: Formula, limit: Link, member: Member) -> Term | None:
    if measured := sums.term(member, None if member.result.pinned else member.result.route("measured-sar")):
        return measured
    exempt, emitter = member.result.chosen, member.emitter
    assert exempt and exempt.worst
    named = {"exemption_ratio": result_of(exempt.worst.trace), "frequency": Given(exempt.worst.frequency)}
    if exempt.route is ONE_MILLIWATT:
        return Term(
            member.result.name, "estimated-sar", emitter.run(Link(rss102_i6.one_milliwatt_term), named), False, exempt
        )
    named["limit"] = result_of(emitter.run(limit, named))
    named["sar"] = result_of(emitter.run(Link(estimated_sar), named))
    return Term(member.result.name, "estimated-sar", emitter.run(Link(exposure.sar_ratio), named), False, exempt)


def _together(
    total: Total, estimates: Total, estimate: sums.TermOf, device: Device, members: Sequence[Member]
) -> SumResult:
    result = sums.ordinary_sum(members, total)
    alone = [member.result for member in members]
    if result.verdict.passes or not all(
        each.use == "portable" and each.body != "implant" and each.verdict is Verdict.EXEMPT for each in alone
    ):
        return result
    attempts = (*result.attempts, sums.attempt("Estimated SAR", members, estimate, estimates, "estimate"))
    return sums.passed(members, attempts) if attempts[-1].passes else replace(result, attempts=attempts)


def _replaced(device: Device) -> list[str]:
    old = rss102_i5.ISSUE_5
    return [f"{old.superseded_by} has replaced Issue 5 for new filings: Issue 5 was {old.in_force}. Use ised-6."]


# Issue 5's estimate is for 1 g and the public, whichever factor the exemption limit had.
_ESTIMATE_5 = partial(
    _estimate, rss102_i5.estimated_sar, Link(rss102_i5.sar_limit, options=common.HEAD_BODY | common.GENERAL)
)
_ESTIMATE_6 = partial(_estimate, rss102_i6.estimated_sar, Link(rss102_i6.sar_limit))

ISSUE_5 = RuleSet(
    "ised-5",
    "Canada",
    "ISED: RSS-102 Issue 5 and Safety Code 6",
    (rss102_i5.ISSUE_5, sc6.SAFETY_CODE_6),
    _issue_5_routes,
    partial(_together, rss102_i5.ratio_sum, rss102_i5.estimated_sar_sum, _ESTIMATE_5),
    sc6.averaging_time,
    SUM_READINGS,
    estimate=_ESTIMATE_5,
    device_warnings=_replaced,
    transmitter_warnings=partial(_at_the_boundary, _issue_5_routes),
)

ISSUE_6 = RuleSet(
    "ised-6",
    "Canada",
    "ISED: RSS-102 Issue 6 and Safety Code 6",
    (rss102_i6.ISSUE_6, sc6.SAFETY_CODE_6),
    _issue_6_routes,
    partial(_together, rss102_i6.ratio_sum, rss102_i6.total_exposure_ratio, _ESTIMATE_6),
    sc6.averaging_time,
    SUM_READINGS,
    estimate=_ESTIMATE_6,
    stimulation_sum=rss102_i6.stimulation_sum,
    transmitter_warnings=partial(_at_the_boundary, _issue_6_routes),
)
