"""One transmitter under one rule set: every route, the one that it rests on, and what the user must be told."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from rfsym.assess import cautions, reasons
from rfsym.assess.confirmations import confirmations_of
from rfsym.assess.device.model import Device
from rfsym.assess.device.transmitter import Transmitter
from rfsym.assess.member import Member, Ratios
from rfsym.assess.names import Verdict, worst
from rfsym.assess.plan import NO_ROUTE, BandPart, Plan, Ruling, plan_of
from rfsym.assess.power import powers_of
from rfsym.assess.results import RouteResult, TransmitterResult, once
from rfsym.assess.routes import MHZ, SAR_EDGE, Route, in_mhz, use_at
from rfsym.assess.ruleset import RuleSet, Setting
from rfsym.assess.search import Emitter
from rfsym.core import Trace
from rfsym.errors import RangeError
from rfsym.rules import exposure
from rfsym.units import Quantity, against

_SHAPING_KEYS = (
    *("field", "coil_turns", "antenna_diameter", "aperture_efficiency"),
    *("sar_1g", "sar_10g", "measured_e", "measured_h", "measured_density"),
)
_PART_WORDS = (f"Up to {Quantity(SAR_EDGE, MHZ).to('GHz')}", f"Above {Quantity(SAR_EDGE, MHZ).to('GHz')}")


class _Finding(NamedTuple):
    verdict: Verdict
    route: RouteResult | None
    ratio: Fraction | None
    reason: str


def assess_transmitter(device: Device, transmitter: Transmitter, rules: RuleSet) -> Member:
    """`transmitter` need not be one of the device's own: it takes only the device's defaults and settings."""
    member = _assessed(device, transmitter, rules, device.route_of(transmitter))
    if not member.result.verdict.passes:
        return member
    found: list[str] = []
    if member.plan.pin and (transmitter.measurements or transmitter.antenna_diameter):
        found += cautions.about_the_pin(_assessed(device, transmitter, rules, None).result)
    if cautions.may_be_unlicensed(member, rules):
        general = transmitter.model_copy(update={"unlicensed": True})
        found += cautions.about_the_licence(_assessed(device, general, rules, member.plan.pin).result)
    return replace(member, result=replace(member.result, warnings=(*member.result.warnings, *found)))


def _assessed(device: Device, transmitter: Transmitter, rules: RuleSet, pin: str | None) -> Member:
    body, distance, tier = (
        device.body_of(transmitter),
        device.distance_of(transmitter),
        rules.tier_of(device, transmitter),
    )
    use = "portable" if body == "implant" else use_at(distance)
    by_use = transmitter.on_time is not None and rules.protects_consumers and tier == "general"
    may_pause = not (by_use and use == "portable")
    window = _averaging_time(transmitter, rules, tier) if transmitter.on_time and may_pause else None
    options = {"tier": tier, "body": "limb" if body == "limb" else "head-body"}
    emitter = Emitter(transmitter, powers_of(transmitter, window), distance, use, options)
    setting, confirmations = _setting(device, emitter), confirmations_of(device)

    def judge(route: Route) -> RouteResult:
        judged = confirmations.route(emitter.judge(route))
        return replace(judged, warnings=once(cautions.about_a_route(emitter, judged)))

    plan, ratios = plan_of(rules.routes(setting), emitter.bands, emitter.powers.known, pin), Ratios(emitter, judge)
    result = _result(device, plan, ratios)
    warnings = [
        *result.warnings,
        *cautions.about_other_figures(plan, ratios, result),
        *cautions.about_inputs(emitter),
        *cautions.about_pauses(result, may_pause=may_pause, has_window=window is not None),
        *rules.transmitter_warnings(emitter, setting),
    ]
    return Member(plan, ratios, replace(result, warnings=once(warnings)), bool(transmitter.shares_time), by_use)


def _setting(device: Device, emitter: Emitter) -> Setting:
    own, lowest = emitter.transmitter, emitter.span[0].value
    suffice = (
        (own.measured_e and own.measured_h)
        or (own.measured_density and lowest in in_mhz(exposure.DENSITY_ALONE))
        or ((own.measured_e or own.measured_h) and lowest in in_mhz(exposure.ONE_FIELD_ALONE))
    )
    return Setting(
        device.body_of(own),
        device.ground_reflection,
        device.interpolate,
        frozenset(key for key in _SHAPING_KEYS if getattr(own, key) is not None),
        "loop" if own.is_loop else own.antenna,
        own.has_flux_density,
        bool(suffice),
    )


def _averaging_time(transmitter: Transmitter, rules: RuleSet, tier: str) -> Trace | None:
    formula = rules.averaging_time
    options = {"tier": tier} if formula.options else {}
    try:
        windows = [formula.trace(frequency=end, **options) for b in transmitter.frequency for end in (b.low, b.high)]
    except RangeError:
        return None
    return windows[0] if len({window.value for window in windows}) == 1 else None


def _result(device: Device, plan: Plan, ratios: Ratios) -> TransmitterResult:
    emitter = ratios.emitter
    parts = [_ruled(part, ratios) for part in plan.parts]
    worse = max(
        parts, key=lambda part: (list(Verdict).index(part.verdict), math.inf if part.ratio is None else part.ratio)
    )
    unmet = [_finding(ruling, ratios) for ruling in plan.conditions if ratios.holds(ruling.test)]
    verdict = worst(worse.verdict, *(finding.verdict for finding in unmet))
    judged = [ratios.route(route) for route in plan.routes]
    routes = tuple(route for route in judged if route.applies or not route.route.quiet)
    deciding = once(filter(None, (worse.route, *(part.route for part in parts))))
    deciding += tuple(route for route in routes if route.route.kind == "condition")

    sentences = [worse.reason, *(finding.reason for finding in unmet)]
    if worse.reason and len(set(parts)) > 1:
        sentences[0] = f"{_PART_WORDS[parts.index(worse)]}: {worse.reason[0].lower()}{worse.reason[1:]}"
    body = device.body_of(emitter.transmitter)
    if not worse.verdict.passes and body != "implant":
        is_above = emitter.span[1].value > SAR_EDGE and worse == parts[-1]
        sentences += _advice(emitter, routes, worse, is_above_sar=is_above)
    relied = deciding if verdict.passes or plan.pin else routes
    return TransmitterResult(
        emitter.transmitter,
        emitter.distance,
        body,
        emitter.options["tier"],
        emitter.powers,
        routes,
        worse.route,
        deciding,
        plan.pin is not None,
        verdict,
        " ".join(filter(None, sentences)),
        once(doubt for route in relied for doubt in route.doubts),
        once(warning for route in deciding for warning in route.warnings),
    )


def _ruled(part: BandPart, ratios: Ratios) -> _Finding:
    return _finding(next(ruling for ruling in part.rulings if ratios.holds(ruling.test)), ratios)


def _finding(ruling: Ruling, ratios: Ratios) -> _Finding:
    term = ratios.term(ruling.rests_on)
    route = term.route if term else ratios.route(ruling.reported_route) if ruling.reported_route else None
    if not ruling.reason or route is None:
        return _Finding(ruling.verdict, route, term.ratio if term else None, ruling.reason)
    ratio = against(term.ratio) if term else ""
    why = route.reason or (f"Its ratio is {ratio}." if term else reasons.OTHER_PART)
    reason = ruling.reason.format(route=route.name, ratio=ratio, why=why, hint=route.route.hint)
    return _Finding(ruling.verdict, route, term.ratio if term else None, reason)


def _advice(
    emitter: Emitter, routes: tuple[RouteResult, ...], finding: _Finding, *, is_above_sar: bool
) -> Iterator[str]:
    """What else the file could say."""
    if finding.verdict is Verdict.EXCEEDS:
        if finding.route and finding.route.route.far_field and emitter.may_be_a_dish:
            yield reasons.MAY_BE_A_DISH
        return
    if finding.reason == NO_ROUTE:
        yield from (route.route.hint for route in routes if route.route.hint and route.route.hint in route.reason)
    unused = [route for route in routes if route.route.rare and not route.applies and route is not finding.route]
    yield from (f"The route {route.name} does not apply. {route.reason}" for route in unused)
    if unused or (finding.route and finding.route.route.kind != "exemption"):
        return
    if emitter.powers.eirp and not emitter.powers.power:
        yield reasons.NO_CONDUCTED_POWER
    elif finding.route:
        yield from (route.route.hint for route in routes if route.route.kind == "estimate")
    if emitter.use == "portable" and is_above_sar and not emitter.transmitter.measured_density:
        yield reasons.MEASURE_THE_DENSITY
