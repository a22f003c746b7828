"""A transmitter against the power limits of its band's radio service. They warn, and never decide a verdict."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from rfsym.assess.device.transmitter import Transmitter
from rfsym.assess.power import powers_of
from rfsym.assess.ruleset import RuleSet
from rfsym.rules import bands
from rfsym.rules.bands import ServiceLimit
from rfsym.units import Quantity, against

_ALWAYS_ON = dict.fromkeys(("duty", "emission", "on_time", "off_time"))


@dataclass(frozen=True)
class ServiceUse:
    """What a transmitter takes of one limit."""

    limit: ServiceLimit
    power: Quantity  # of the limit's kind, while it transmits, with its tune-up tolerance

    @property
    def ratio(self) -> Fraction:
        return self.power.magnitude("mW") / self.limit.power.magnitude("mW")


def limits_on(transmitter: Transmitter, rules: RuleSet) -> tuple[ServiceLimit, ...]:
    """Only a band's name brings its limits: the same frequencies may belong to another service or kind of station."""
    if rules.market != bands.MARKET:
        return ()
    found = (
        limit
        for span in transmitter.named_ranges
        for limit in span.band.limits
        if limit.part is None or bands.overlap(span, limit.part)
    )
    return tuple(dict.fromkeys(found))


def strictest(transmitter: Transmitter, limits: tuple[ServiceLimit, ...], *, radiated: bool) -> ServiceUse | None:
    """Of the limits on the ERP or EIRP, or else of those on the output power."""
    wanted = [limit for limit in limits if (limit.quantity != "output") == radiated]
    if not wanted or transmitter.source_key is None:
        return None
    powers = powers_of(transmitter.model_copy(update=_ALWAYS_ON), None)
    kinds = {"ERP": powers.erp, "EIRP": powers.eirp, "output": powers.power}
    uses = (ServiceUse(limit, trace.result) for limit in wanted if (trace := kinds[limit.quantity]))
    return max(uses, key=lambda use: use.ratio, default=None)


def cited(limit: ServiceLimit) -> str:
    """Such as `1 W EIRP, 47 CFR 27.50(d)(4)`."""
    return f"{limit}, {limit.source.citation}{' (unconfirmed)' if limit.source.evidence == 'unconfirmed' else ''}"


def service_warnings(transmitter: Transmitter, rules: RuleSet) -> Iterator[str]:
    limits = limits_on(transmitter, rules)
    for use in filter(None, (strictest(transmitter, limits, radiated=radiated) for radiated in (True, False))):
        if use.ratio > 1:
            limit, unit = use.limit, use.limit.power.unit
            cause = "output power" if limit.quantity == "output" else limit.quantity
            spread = f" A signal wider than {limit.bandwidth} may still meet it." if limit.bandwidth else ""
            remedy = "the power" if limit.quantity == "output" else "the antenna gain or the power"
            yield (
                f"The {cause} of {against(use.power.magnitude(unit), limit.power.value)}{unit.suffix} is over the "
                f"service limit for {limit.stations} stations: {cited(limit)}.{spread} That is no exposure limit, "
                f"and changes no verdict here. Lower {remedy}."
            )
