"""One transmitter under one rule set: every route, the one that it rests on, and what the user must be told."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from rfsym.assess import reasons
from rfsym.assess.confirmations import standing_of
from rfsym.assess.device.model import Device
from rfsym.assess.device.transmitter import Transmitter
from rfsym.assess.names import Verdict, worst
from rfsym.assess.power import powers_of
from rfsym.assess.results import RouteResult, TransmitterResult, once
from rfsym.assess.routes import MHZ, Route
from rfsym.assess.ruleset import Member, RuleSet, Setting
from rfsym.assess.search import Emitter
from rfsym.core import Trace
from rfsym.errors import RangeError
from rfsym.rules import physics
from rfsym.units import UNITS, Quantity, against

ASSUMED_GAIN = (
    "No gain is given, so the conducted power was worked back with 0 dBi. A poor antenna hides far more power: "
    "the conducted power must be confirmed."
)
PAUSES = (
    "Pauses between transmissions lower the average power. For a consumer device, only pauses that are inherent in "
    "the source may count."
)
NO_WINDOW = "The rule set has no one averaging time for this band, so on_time and off_time lower nothing."


def assess_transmitter(device: Device, transmitter: Transmitter, rules: RuleSet) -> Member:
    """`transmitter` need not be one of the device's own: it takes only the device's defaults and settings."""
    body, distance = device.body_of(transmitter), device.distance_of(transmitter)
    setting = Setting(body, device.ground_reflection, device.interpolate)
    window = _averaging_time(transmitter, rules, device.tier) if transmitter.on_time else None
    options = {"tier": device.tier, "body": "limb" if body == "limb" else "head-body"}
    emitter = Emitter(transmitter, powers_of(transmitter, window), distance, options)
    standing = standing_of(device)
    judged = (standing.route(emitter.judge(route)) for route in rules.routes(setting) if _concerns(route, emitter))
    routes = tuple(replace(each, warnings=once(_route_warnings(emitter, each))) for each in judged)

    pinned = next((each for each in routes if each.name == device.route_of(transmitter)), None)
    chosen, verdict, reason = _decide(routes, pinned)
    conditions = [each for each in routes if each.route.kind == "condition"]
    for condition in (each for each in conditions if not each.passes):
        verdict, reason = worst(verdict, Verdict.EVALUATION_REQUIRED), f"{reason} {_stimulation(condition)}".strip()

    relied = [each for each in (chosen, *conditions) if each] if verdict.passes or pinned else routes
    warnings = [
        *(warning for each in (chosen, *conditions) if each for warning in each.warnings),
        *_overruled(routes, chosen, verdict),
        *_unused_sar(transmitter, routes, verdict),
        *_input_warnings(emitter, window),
        *rules.transmitter_warnings(emitter, setting),
    ]
    doubts = once(doubt for each in relied for doubt in each.doubts)
    result = TransmitterResult(
        transmitter,
        distance,
        body,
        emitter.powers,
        routes,
        chosen,
        bool(pinned),
        verdict,
        reason,
        doubts,
        once(warnings),
    )
    return Member(emitter, result, standing)


def _averaging_time(transmitter: Transmitter, rules: RuleSet, tier: str) -> Trace | None:
    formula = rules.averaging_time
    options = {"tier": tier} if formula.options else {}
    try:
        windows = [formula.trace(frequency=end, **options) for b in transmitter.frequency for end in (b.low, b.high)]
    except RangeError:
        return None
    return windows[0] if len({each.value for each in windows}) == 1 else None


def _concerns(route: Route, emitter: Emitter) -> bool:
    """A route for one part of the spectrum concerns only a transmitter that reaches into it from above."""
    if route.part is None:
        return True
    return emitter.span[0].value < route.part.ends[-1] and any(band & route.part for band in emitter.bands)


def _ratio(route: RouteResult) -> Fraction:
    assert route.ratio is not None
    return route.ratio


def _decide(routes: Sequence[RouteResult], pinned: RouteResult | None) -> tuple[RouteResult | None, Verdict, str]:
    measured = next((each for each in routes if each.name == "measured-sar"), None)
    if measured and measured.applies and not measured.passes:
        # An exemption only waives a measurement. One that was made and failed cannot be set aside.
        return measured, Verdict.EXCEEDS, _over(measured)
    if pinned and not pinned.applies:
        return (
            pinned,
            Verdict.EVALUATION_REQUIRED,
            f"The route {pinned.name} is pinned, but does not apply. {pinned.reason}",
        )
    applying = [each for each in ([pinned] if pinned else routes) if each.applies]
    exemption = min((each for each in applying if each.route.kind == "exemption"), key=_ratio, default=None)
    # A failed evaluation comes first: a local SAR says nothing of the whole body, which the far-field limits guard.
    evaluations = (each for each in applying if each.route.kind == "evaluation")
    evaluation = min(evaluations, key=lambda each: (each.passes, _ratio(each)), default=None)
    if exemption and exemption.passes:
        return exemption, Verdict.EXEMPT, ""
    if evaluation:
        return (
            (evaluation, Verdict.COMPLIES, "")
            if evaluation.passes
            else (evaluation, Verdict.EXCEEDS, _over(evaluation))
        )
    if exemption:
        lead = "The pinned exemption fails" if pinned else "No exemption passes, and no evaluation applies. The nearest"
        return (
            exemption,
            Verdict.EVALUATION_REQUIRED,
            f"{lead}: {exemption.name}, at {against(_ratio(exemption))} times its threshold.",
        )
    return None, Verdict.EVALUATION_REQUIRED, _no_route(routes)


def _no_route(routes: Sequence[RouteResult]) -> str:
    hints = (each.route.hint for each in routes if each.route.hint and each.route.hint in each.reason)
    return " ".join(["No route applies.", *hints])


def _over(evaluation: RouteResult) -> str:
    return f"The evaluation {evaluation.name} gives {against(_ratio(evaluation))} times the limit."


def _stimulation(condition: RouteResult) -> str:
    assert condition.route.part
    below = Quantity(condition.route.part.ends[-1], MHZ)
    why = condition.reason or f"Its ratio is {against(_ratio(condition))}."
    return f"Below {below} nerve stimulation must be evaluated too: the other routes do not cover it. {why}"


def _overruled(routes: Sequence[RouteResult], chosen: RouteResult | None, verdict: Verdict) -> Iterator[str]:
    for each in routes:
        if chosen and verdict.passes and each.route.kind == "evaluation" and each.applies and not each.passes:
            yield f"The verdict rests on {chosen.name}, although the calculation for {each.name} is over its limit."


def _unused_sar(transmitter: Transmitter, routes: Sequence[RouteResult], verdict: Verdict) -> Iterator[str]:
    measured = next(each for each in routes if each.name == "measured-sar")
    if verdict.passes and not measured.applies and (transmitter.sar_1g or transmitter.sar_10g):
        yield f"The reported SAR is not held against a limit, as measured-sar does not apply. {measured.reason}"


def _inside_near_field(distance: Quantity, frequency: Quantity) -> bool:
    edge = physics.near_field_distance.trace(frequency=frequency).result
    return distance.magnitude(edge.unit) < edge.value


def _route_warnings(emitter: Emitter, route: RouteResult) -> Iterator[str]:
    if route.worst is None:
        return
    powers = emitter.powers
    if powers.gain_assumed and any(each is powers.power for trace in route.worst.traces for each in trace.earlier):
        yield ASSUMED_GAIN
    if route.route.far_field and emitter.distance and _inside_near_field(emitter.distance, emitter.span[0]):
        yield (
            f"The distance is inside λ/2π ({reasons.near_field_words(emitter.span[0])}). There the far-field formula "
            "is only an estimate, and the reactive field of a small antenna can be far stronger."
        )


def _input_warnings(emitter: Emitter, window: Trace | None) -> Iterator[str]:
    transmitter = emitter.transmitter
    if transmitter.field and _inside_near_field(transmitter.field.distance, emitter.span[0]):
        yield (
            f"The field was measured inside λ/2π ({reasons.near_field_words(emitter.span[0])}), so the EIRP worked "
            "out from it is only an estimate."
        )
    if transmitter.duty and transmitter.duty.magnitude("%") < 1:
        yield (
            f"The duty cycle is only {transmitter.duty.to('%')}. Check that this is no share meant as "
            f"{Quantity(100 * transmitter.duty.magnitude('%'), UNITS['%'])}, and that it is inherent in the source."
        )
    if transmitter.on_time:
        yield PAUSES if window else NO_WINDOW
