"""The warnings about one transmitter. Most name another reading of the file, and appear only if that would fail."""

from collections.abc import Iterator

from rfsym.assess import reasons
from rfsym.assess.member import Member, Ratios
from rfsym.assess.names import Verdict
from rfsym.assess.plan import Plan
from rfsym.assess.results import RouteResult, SumResult, TransmitterResult
from rfsym.assess.routes import near_field_edge
from rfsym.assess.ruleset import RuleSet
from rfsym.assess.search import Emitter
from rfsym.rules import bands
from rfsym.units import UNITS, Quantity, against

ASSUMED_GAIN = (
    "No gain is given, so the conducted power was worked back with 0 dBi. A poor antenna hides far more power: "
    "the conducted power must be confirmed."
)
PAUSES = (
    "Pauses between transmissions lower the average power. For a consumer device, only pauses that are inherent in "
    "the source may count."
)
NO_PAUSES = (
    "In portable use by the public, on_time and off_time lower nothing: 47 CFR 2.1093(d)(4). If the cycle is inherent "
    "in the source, give it as duty."
)
NO_WINDOW = "The rule set has no one averaging time for this band, so on_time and off_time lower nothing."
SMALL_DUTY = "The duty cycle is only"


def outcome(result: TransmitterResult | SumResult) -> str:
    """Such as `exceed the limit, at a ratio of 3.97`."""
    ratio = result.ratio
    if isinstance(result, TransmitterResult):
        ratio = max((route.ratio for route in result.deciding if route.ratio is not None), default=None)
    elif result.condition and result.decisive.passes:
        ratio = result.condition.ratio
    words = "exceed the limit" if result.verdict is Verdict.EXCEEDS else "need an evaluation"
    return f"{words}, at a ratio of {against(ratio)}" if ratio and ratio >= 1 else words


def about_the_pin(unpinned: TransmitterResult) -> Iterator[str]:
    if not unpinned.verdict.passes:
        route = f", as the calculation for {unpinned.chosen.name} is over its limit" if unpinned.chosen else ""
        yield f"It passes only on its pinned route. Without route it would {outcome(unpinned)}{route}."


def may_be_unlicensed(member: Member, rules: RuleSet) -> bool:
    own = member.result.transmitter
    if not rules.protects_consumers or member.result.tier == "general" or own.is_unlicensed is not None:
        return False
    return any(
        bands.overlap(span, nii) for band in bands.U_NII.values() for nii in band.ranges for span in own.frequency
    )


def about_the_licence(as_unlicensed: TransmitterResult | SumResult) -> Iterator[str]:
    if not as_unlicensed.verdict.passes:
        subject = "its sum" if isinstance(as_unlicensed, SumResult) else "it"
        yield (
            "It lies in a U-NII band, where an unlicensed device takes the general limits: 47 CFR 2.1091(d)(1). By "
            f"those {subject} would {outcome(as_unlicensed)}. Say unlicensed = true or false."
        )


def about_other_figures(plan: Plan, ratios: Ratios, result: TransmitterResult) -> Iterator[str]:
    """What speaks against a pass, and did not decide."""
    if not result.verdict.passes or result.chosen is None:
        return
    is_pin = result.pinned and result.chosen.route.measured  # `about_the_pin` speaks of that
    for route in (*result.routes, *map(ratios.route, plan.cautions)):
        if route.ratio is None or route.passes:
            continue
        if route.route.warning:
            yield route.route.warning.format(ratio=against(route.ratio))
        elif route.route.kind == "evaluation" and not result.has_replaced(route) and not is_pin:
            yield (
                f"The verdict rests on {result.chosen.name}, although the calculation for {route.name} is over its "
                f"limit, at a ratio of {against(route.ratio)}."
            )


def _inside_near_field(distance: Quantity, frequency: Quantity) -> bool:
    edge = near_field_edge(frequency)
    return distance.magnitude(edge.unit) < edge.value


def about_a_route(emitter: Emitter, route: RouteResult) -> Iterator[str]:
    if route.worst is None:
        return
    powers = emitter.powers
    if powers.gain_assumed and any(used is powers.power for trace in route.worst.traces for used in trace.earlier):
        yield ASSUMED_GAIN
    if route.route.far_field and emitter.distance and _inside_near_field(emitter.distance, emitter.span[0]):
        yield (
            f"The distance is inside λ/2π ({reasons.near_field_words(emitter.span[0])}). There the far-field formula "
            "is only an estimate, and the reactive field of a small antenna can be far stronger."
        )


def about_inputs(emitter: Emitter) -> Iterator[str]:
    transmitter = emitter.transmitter
    if transmitter.field and _inside_near_field(transmitter.field.distance, emitter.span[0]):
        yield (
            f"The field was measured inside λ/2π ({reasons.near_field_words(emitter.span[0])}), so the EIRP worked "
            "out from it is only an estimate."
        )
    if transmitter.duty and transmitter.duty.magnitude("%") < 1:
        yield (
            f"{SMALL_DUTY} {transmitter.duty.to('%')}. Check that this is no share meant as "
            f"{Quantity(100 * transmitter.duty.magnitude('%'), UNITS['%'])}, and that it is inherent in the source."
        )


def about_pauses(result: TransmitterResult, *, may_pause: bool, has_window: bool) -> Iterator[str]:
    if not result.transmitter.on_time:
        return
    if may_pause:
        yield PAUSES if has_window else NO_WINDOW
    elif not result.verdict.passes:
        yield NO_PAUSES
