"""Everyday inputs for any formula, for its worked example, its plots and its calculator."""

from collections.abc import Iterator, Mapping
from itertools import chain, islice, product

from rfsym.core import Formula, Symbol, Total, TotalTrace, Trace
from rfsym.core.symbols import Input
from rfsym.core.trace import AnyTrace
from rfsym.errors import DeclarationError, RangeError, UnitError
from rfsym.rules import catalogue
from rfsym.units import Quantity, significant
from rfsym.units.reader import read_quantity

# By an input's name and unit, then by its name, then by its dimension. The first that the formula accepts is taken.
_TYPICAL = {
    "frequency": ("2440 MHz", "146 MHz", "6.78 MHz", "28 GHz"),
    "distance in mm": ("12 mm",),
    "distance in cm": ("25 cm",),
    "distance in m": ("3 m", "20 m"),
    "power in mW": ("12 dBm",),
    "power in W": ("10 W",),
    "power in dBm": ("12 dBm",),
    "peak_power": ("100 W",),
    "measured_power": ("11.5 dBm",),
    "scaling_factor": ("1.12",),
    "tune_up_power": ("12 dBm",),
    "threshold in mW": ("50 mW",),
    "threshold in W": ("2 W",),
    "eirp in W": ("0.5 W",),
    "erp in W": ("0.3 W",),
    "eirp": ("25 mW",),
    "erp": ("18 mW",),
    "gain in dBd": ("3 dBd",),
    "gain": ("2.5 dBi",),
    "tolerance": ("1 dB",),
    "loss": ("0.5 dB",),
    "power_density": ("0.2 mW/cm²",),
    "field": ("12 V/m",),
    "level": ("95 dBµV/m",),
    "magnetic_field": ("0.05 A/m",),
    "SAR": ("0.45 W/kg",),
    "sar2": ("1.2 W/kg",),
    "splsr": ("0.034",),
    "exclusion_value": ("1.4",),
    "antennas": ("4", "6"),
    "streams": ("2",),
    "total": ("5.4",),
    "coil_turns": ("6",),
    "coil_size": ("40 mm",),
    "diameter": ("1.2 m",),
    "feed_diameter": ("12 cm",),
    "axis_density": ("2 mW/cm²",),
    "surface_density": ("3.5 mW/cm²",),
    "bandwidth": ("20 MHz",),
    "wavelength": ("5 cm",),
    "height": ("2 m",),
    "near_field_extent": ("7 m",),
    "far_field_distance": ("17 m",),
    "beamwidth": ("120 deg",),
    "on_time": ("2 min",),
    "off_time": ("3 min",),
    "averaging_time": ("6 min",),
    "x1": ("10 mm",),
    "y1": ("15 mm",),
    "z1": ("2 mm",),
    "x2": ("40 mm",),
    "y2": ("55 mm",),
    "z2": ("2 mm",),
    "power": ("12 dBm",),
    "ratio": ("0.6",),
}
# Where those would make a poor example.
_SPECIAL: dict[str, dict[str, str]] = {
    "fcc.sar_exemption_threshold": {"distance": "2.5 cm"},
    "fcc.one_milliwatt_ratio": {"power": "0.4 mW", "threshold": "1 mW"},
    "fcc.mpe_power_density": {"frequency": "915 MHz"},
    "kdb447498.least_distance": {"distance": "3 mm"},
    "kdb447498.exclusion_value": {"power": "9 dBm"},
    "kdb447498.splsr": {"distance": "60 mm"},
    "kdb447498_d04.least_distance": {"distance": "3 mm"},
    "rss102_i5.least_distance": {"distance": "3 mm"},
    "rss102_i6.least_distance": {"distance": "3 mm"},
    "oet65.dish_efficiency": {"gain": "35 dBi"},
    "oet65.broadcast_power_density": {"erp": "1 kW", "distance": "50 m"},
    "oet65.off_beam_power_density": {"erp": "1 kW", "distance": "50 m"},
    "physics.eirp_from_field": {"field": "95 dBµV/m"},
    "physics.power_from_field": {"field": "95 dBµV/m"},
    "physics.dbm": {"power": "25 mW"},
    "physics.safe_distance": {"power": "30 dBm", "gain": "6 dBi"},
}
_MOST_TRIES = 200


def _limits(symbol: Symbol, owner: Formula | Total) -> Iterator[str]:
    """A limit that is an input is a real one, and if possible that of the same regulation for the same effect."""
    regulation = owner.id.partition(".")[0]
    own = (f"{regulation}.", "sc6." if regulation.startswith("rss102") else "fcc.")

    def remoteness(limit: Formula) -> list[bool]:
        other_effect = ("stimulation" in limit.id) != ("stimulation" in owner.id)
        return [other_effect, *(not limit.id.startswith(prefix) for prefix in own)]

    limits = (limit for limit in catalogue.formulas().values() if limit.nature == "limit")
    for limit in sorted((limit for limit in limits if limit.result.notation == symbol.notation), key=remoteness):
        yield significant(_first_trace(limit, {}, limit).value) + limit.result.unit.suffix


def _candidates(declared: Input, special: Mapping[str, str], owner: Formula | Total) -> Iterator[Quantity]:
    symbol, interval = declared.symbol, declared.interval
    keys = (f"{symbol.name} in {symbol.unit}", symbol.name, symbol.unit.dimension)
    texts = chain(
        [special[symbol.name]] if symbol.name in special else [],
        islice(_limits(symbol, owner), 1) if symbol.name == "limit" else [],
        *(_TYPICAL.get(key, ()) for key in keys),
    )
    for text in texts:
        try:
            quantity = read_quantity(text, symbol.unit)
        except UnitError:
            continue
        if quantity.magnitude(symbol.unit) in interval:
            yield quantity
    low, high = interval.low, interval.high
    inside = (low + high) / 2 if low is not None and high is not None else high - 1 if high else (low or 0) + 1
    yield Quantity.of(inside, symbol.unit.name)


def typical(entry: Formula | Total) -> AnyTrace:
    """A sum gets two sources, of different kinds if it has several."""
    if isinstance(entry, Formula):
        return typical_trace(entry)
    return entry.trace(typical_trace(term, entry) for term in (entry.terms[0], entry.terms[-1]))


def typical_trace(formula: Formula, within: Total | None = None) -> Trace:
    return _first_trace(formula, _SPECIAL.get(formula.id, {}), within or formula)


def _first_trace(formula: Formula, special: Mapping[str, str], owner: Formula | Total) -> Trace:
    choices = (_candidates(declared, special, owner) for declared in formula.inputs)
    for values in islice(product(*choices), _MOST_TRIES):
        try:
            return formula.trace(**dict(zip(formula.input_names, values, strict=False)))
        except RangeError:
            continue
    raise DeclarationError(f"{formula.id}: no everyday inputs suit it. Add some to rfsym/sphinx/formula/inputs.py.")


def terms(trace: AnyTrace) -> tuple[Trace, ...]:
    return trace.terms if isinstance(trace, TotalTrace) else (trace,)
