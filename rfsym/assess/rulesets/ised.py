"""RSS-102, Issues 5 and 6."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

from rfsym.assess import readings, ways
from rfsym.assess.device.model import Device
from rfsym.assess.picks import MOBILE, PORTABLE, Pick, all_true, first, given, when
from rfsym.assess.plan import BandPart
from rfsym.assess.routes import USE_BOUNDARY, Link, Method, Route, chain, in_mhz
from rfsym.assess.ruleset import RuleSet, Setting
from rfsym.assess.rulesets import common
from rfsym.assess.rulesets.measurements import HEAD_BODY, Limits
from rfsym.assess.search import Emitter
from rfsym.assess.ways import Sum, Sums, Way
from rfsym.core import Formula, Total
from rfsym.rules import exposure, rss102_i5, rss102_i6, sc6

Routes = Callable[[Setting], tuple[Route, ...]]

TABLE = (
    "The SAR exemption takes the greater of conducted power and EIRP. Its table is linear in frequency, and its last "
    "row holds up to 6 GHz. Controlled use on a limb takes the factor for controlled use alone."
)
SMALLER_COLUMN = "Between two columns of the SAR exemption table, the column of the smaller distance is taken."
INTERPOLATED = "Between two columns, the SAR exemption table is linear in distance, as the device file asks."
_MORE_THAN = (
    f'RSS-102 counts exactly {USE_BOUNDARY} as portable, {{why}}. The user manual must say "more than {USE_BOUNDARY}".'
)
SUM_READINGS = (
    readings.SUMS,
    "Where those ratios sum to over 1, each exempt portable source enters with its estimated SAR, beside the others' "
    "evaluations.",
)


def _limits(sar: Formula) -> Limits:
    electric, magnetic = (sc6.sar_based_e_field, sc6.e_field), (sc6.sar_based_h_field, sc6.h_field)
    return Limits(
        sar, "sar_1g", (sc6.power_density,), electric, magnetic, sc6.stimulation_e_field, sc6.stimulation_h_field
    )


def _sar_exemption(
    setting: Setting, table: Formula, implant: Formula, floor: Formula, column: str, *estimate: Formula | Link
) -> Route:
    """`estimate` gives the SAR limit, and the estimated SAR."""
    route = Route("sar-exemption", "SAR exemption", "exemption", implant.source, (common.power_method(implant),))
    if setting.body == "implant":
        return route
    method = replace(common.power_method(table), use="portable")
    route = replace(route, estimate=chain(*estimate, exposure.sar_ratio))
    return replace(route, source=table.source, methods=(method,), floor=floor, readings=(TABLE, column))


def _eirp_exemption(limit: Formula, ratio: Formula) -> Route:
    method = Method(chain(limit, ratio), "eirp", "threshold", use="mobile")
    return Route("eirp-exemption", "E.i.r.p. exemption", "exemption", limit.source, (method,))


def _reference_level(setting: Setting) -> Route:
    method = common.density_method(setting, sc6.power_density)
    title = "Evaluation against the reference level"
    return Route("reference-level", title, "evaluation", sc6.power_density.source, (method,), far_field=True)


_NO_COIL_EXEMPTION = "Issue 5 has no exemption for it. Issue 6 has one for coils."
COIL = Route(
    "nerve-stimulation",
    "Exemption from the evaluation of nerve stimulation",
    "condition",
    rss102_i6.coil_exemption_limit.source,
    (
        Method(
            chain(rss102_i6.coil_exemption_limit, rss102_i6.coil_exemption_ratio), "ampere_turns", "limit", linear=True
        ),
    ),
    floor=rss102_i6.coil_distance,
    needs={key: key for key in ("coil_turns", "coil_current", "coil_size")},
    part=in_mhz(sc6.STIMULATION_FREQUENCIES),
)


@cache
def _issue_5_routes(setting: Setting) -> tuple[Route, ...]:
    rules = rss102_i5
    # The estimate is for 1 g and the public, whichever factor the exemption limit had.
    estimate = Link(rules.sar_limit, options=HEAD_BODY | common.GENERAL), rules.estimated_sar
    table = _sar_exemption(
        setting,
        rules.sar_exemption_limit,
        rules.implant_exemption_limit,
        rules.least_distance,
        SMALLER_COLUMN,
        *estimate,
    )
    table = replace(table, hint="For portable use at higher frequencies, use the rule set ised-6.")
    return common.with_shared_routes(
        setting,
        _limits(rules.sar_limit),
        table,
        _eirp_exemption(rules.eirp_exemption_limit, rules.eirp_exemption_ratio),
        _reference_level(setting),
        stimulation=replace(COIL, source=rules.ISSUE_5, barred=_NO_COIL_EXEMPTION),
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
    estimate = rules.sar_limit, rules.estimated_sar
    table = _sar_exemption(setting, limit, rules.implant_exemption_limit, rules.least_distance, column, *estimate)
    small = replace(ONE_MILLIWATT, estimate=() if setting.body == "implant" else chain(rules.one_milliwatt_term))
    return common.with_shared_routes(
        setting,
        _limits(rules.sar_limit),
        table,
        small,
        _eirp_exemption(rules.eirp_exemption_limit, rules.eirp_exemption_ratio),
        _reference_level(setting),
        stimulation=COIL,
        implants=(table, small),
    )


def _at_the_boundary(routes: Routes, emitter: Emitter, setting: Setting) -> list[str]:
    """RSS-102 words exactly 20 cm as portable, but filings declare 20 cm and use the mobile routes."""
    if setting.body == "implant" or emitter.distance is None or emitter.distance.to(USE_BOUNDARY.unit) != USE_BOUNDARY:
        return []
    table = routes(setting)[0]
    if emitter.powers.power is None:
        return [_MORE_THAN.format(why="and these routes are for mobile use")]
    if emitter.judge(replace(table, methods=tuple(replace(method, use=None) for method in table.methods))).passes:
        return []
    return [_MORE_THAN.format(why="and there the SAR exemption would not hold")]


def _estimated(part: BandPart) -> Pick:
    """A mobile source needs an evaluation of its fields, which a local SAR is not."""
    mobile = when(all_true(MOBILE, given(first(part.measured_field, ways.calculation(part)))), ways.evaluation(part))
    return first(when(PORTABLE, part.measurement), mobile, ways.estimate(part))


def _sums(total: Total, estimates: Total, stimulation: Total) -> Callable[[Device], Sums]:
    estimated = Way("Estimated SAR", _estimated, (estimates,), "estimate", shown="if-lower", for_estimates=True)
    described = Sums(
        Sum((*ways.two_ways(total), estimated), ways.evaluations_alone(total)), ways.stimulation(stimulation)
    )
    return lambda device: described


def _replaced(device: Device) -> list[str]:
    old = rss102_i5.ISSUE_5
    return [f"{old.superseded_by} has replaced Issue 5 for new filings: Issue 5 was {old.in_force}. Use ised-6."]


ISSUE_5 = RuleSet(
    "ised-5",
    "Canada",
    "ISED: RSS-102 Issue 5 and Safety Code 6",
    (rss102_i5.ISSUE_5, sc6.SAFETY_CODE_6),
    _issue_5_routes,
    _sums(rss102_i5.ratio_sum, rss102_i5.estimated_sar_sum, rss102_i5.stimulation_sum),
    sc6.averaging_time,
    SUM_READINGS,
    manual_in_french=True,
    device_warnings=_replaced,
    transmitter_warnings=partial(_at_the_boundary, _issue_5_routes),
)

ISSUE_6 = RuleSet(
    "ised-6",
    "Canada",
    "ISED: RSS-102 Issue 6 and Safety Code 6",
    (rss102_i6.ISSUE_6, sc6.SAFETY_CODE_6),
    _issue_6_routes,
    _sums(rss102_i6.ratio_sum, rss102_i6.total_exposure_ratio, rss102_i6.stimulation_sum),
    sc6.averaging_time,
    SUM_READINGS,
    manual_in_french=True,
    transmitter_warnings=partial(_at_the_boundary, _issue_6_routes),
)
