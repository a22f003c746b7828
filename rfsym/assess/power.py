"""From what a transmitter declares to its time-averaged conducted power, EIRP and ERP."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from rfsym.assess.device.transmitter import Transmitter
from rfsym.core import Given, Trace
from rfsym.core.trace import AnyTrace, lineage
from rfsym.rules import kdb662911, loop, oet65, physics
from rfsym.units import Quantity


def declared(quantity: Quantity, key: str) -> Given:
    return Given(quantity, "the device file", key)


def result_of(trace: AnyTrace) -> Given:
    return Given(trace.result, trace.formula.id, trace=trace)


def needed(transmitter: Transmitter, needs: Mapping[str, str]) -> dict[str, Given]:
    """`needs` holds the transmitter's key for each name."""
    values = {name: getattr(transmitter, key) for name, key in needs.items()}
    return {
        name: declared(value if isinstance(value, Quantity) else Quantity.of(value, "1"), needs[name])
        for name, value in values.items()
    }


def _or_else(quantity: Quantity | None, key: str, value: int, unit: str) -> Given:
    return declared(quantity, key) if quantity else Given(Quantity.of(value, unit), "not given", key)


@dataclass(frozen=True, eq=False)
class Powers:
    """Each with tune-up tolerance, averaged over time. None where what is declared does not tell."""

    power: Trace | None
    eirp: Trace | None
    erp: Trace | None
    gain: Given
    duty: Given
    gain_assumed: bool

    @property
    def traces(self) -> tuple[AnyTrace, ...]:
        return lineage(*self.by_name.values())

    @cached_property
    def by_name(self) -> dict[str, Trace]:
        return {name: trace for name in ("power", "eirp", "erp") if (trace := getattr(self, name))}

    @property
    def known(self) -> frozenset[str]:
        return frozenset(self.by_name)

    @cached_property
    def named(self) -> dict[str, Given]:
        """As a route's chain takes them."""
        return {name: result_of(trace) for name, trace in self.by_name.items()} | {"gain": self.gain, "duty": self.duty}

    def to_dict(self) -> dict[str, Any]:
        return {
            **dict.fromkeys(("power", "eirp", "erp")),
            **{name: trace.result.to_dict() for name, trace in self.by_name.items()},
            "gain_assumed": self.gain_assumed,
            "traces": [trace.to_dict() for trace in self.traces],
        }


def powers_of(transmitter: Transmitter, window: Trace | None) -> Powers:
    """`window` is the rule set's averaging time. Without one, pauses between transmissions count for nothing."""
    gain, duty = _gain(transmitter), _duty(transmitter, window)
    tolerance = _or_else(transmitter.tolerance, "tolerance", 0, "dB")
    loss = _or_else(transmitter.loss, "loss", 0, "dB")
    power: Trace | None
    if transmitter.source_key is None:
        return Powers(None, None, None, gain, duty, gain_assumed=False)
    if transmitter.power:
        rated = _linear(transmitter.power, "power")
        power = physics.time_averaged_power.trace(rated_power=rated, tolerance=tolerance, duty=duty)
        eirp = physics.eirp.trace(power=power, gain=gain, loss=loss)
    else:
        eirp = physics.time_averaged_eirp.trace(rated_eirp=_rated_eirp(transmitter), tolerance=tolerance, duty=duty)
        power = None if _is_inductive(transmitter) else physics.power_from_eirp.trace(eirp=eirp, gain=gain, loss=loss)
    return Powers(power, eirp, physics.erp.trace(eirp=eirp), gain, duty, transmitter.gain is None)


def _is_inductive(transmitter: Transmitter) -> bool:
    """Whether it radiates next to nothing of the power that it is fed."""
    valid = loop.INDUCTIVE_FREQUENCIES
    is_low = any(span.low.magnitude(valid.symbol.unit) in valid.interval for span in transmitter.frequency)
    return transmitter.is_loop or (is_low and (transmitter.field is not None or transmitter.antenna != "dipole"))


def _linear(power: Quantity, key: str) -> Given:
    given = declared(power, key)
    return result_of(physics.milliwatts.trace(power=given)) if power.unit.decibels else given


def _rated_eirp(transmitter: Transmitter) -> Given:
    if transmitter.eirp:
        return _linear(transmitter.eirp, "eirp")
    if transmitter.erp:
        return result_of(physics.eirp_from_erp.trace(erp=_linear(transmitter.erp, "erp")))
    assert transmitter.field
    field, distance = declared(transmitter.field.field, "field"), declared(transmitter.field.distance, "field_distance")
    if field.quantity.unit.decibels:
        field = result_of(physics.field_from_level.trace(level=field))
    return result_of(physics.eirp_from_field.trace(field=field, distance=distance))


def _gain(transmitter: Transmitter) -> Given:
    if transmitter.gain is None:
        return Given(Quantity.of(0, "dBi"), "assumed", "gain")
    if isinstance(transmitter.gain, Quantity):
        return _over_isotropic(declared(transmitter.gain, "gain"))
    total, directional = (
        (kdb662911.field_sum, kdb662911.correlated_gain)
        if transmitter.correlated
        else (kdb662911.power_sum, kdb662911.uncorrelated_gain)
    )
    gains = [_over_isotropic(declared(gain, f"gain_{n}")) for n, gain in enumerate(transmitter.gain, 1)]
    summed = total.trace(total.terms[0].trace(gain=gain) for gain in gains)
    antennas = Given(Quantity.of(len(gains), "1"), "the number of gains")
    return result_of(directional.trace(total=result_of(summed), antennas=antennas))


def _over_isotropic(gain: Given) -> Given:
    return result_of(physics.dbi.trace(gain=gain)) if gain.quantity.unit.name == "dBd" else gain


def _duty(transmitter: Transmitter, window: Trace | None) -> Given:
    share = _or_else(transmitter.duty, "duty", 100, "%")
    if transmitter.on_time and transmitter.off_time and window:
        on_time, off_time = declared(transmitter.on_time, "on_time"), declared(transmitter.off_time, "off_time")
        share = result_of(oet65.on_air_share.trace(on_time=on_time, off_time=off_time, averaging_time=window))
    if transmitter.emission is None:
        return share
    factor = oet65.duty_factor.trace(emission=transmitter.emission)
    return result_of(oet65.overall_duty.trace(duty_factor=factor, on_air_share=share))
