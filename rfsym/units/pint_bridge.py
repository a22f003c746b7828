"""Quantities to and from pint, in whichever registry the user works. pint is imported only when needed."""

import math
import sys
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from rfsym.errors import UnitError, quoted
from rfsym.units.quantity import Quantity, convertible
from rfsym.units.reader import checked, read_quantity, read_unit
from rfsym.units.table import UNITS, Unit

_BY_PINT_NAME = {unit.pint: unit for unit in UNITS.values() if not unit.decibels} | {
    "decibelmilliwatt": UNITS["dBm"],
    "decibelwatt": UNITS["dBW"],
    "decibel": UNITS["dB"],
}
# What pint's default registry makes of "dBi" and "dBd".
_MISREAD = {"decibiot": "dBi", "decibaud": "dBd"}


def is_pint(value: object) -> bool:
    pint = sys.modules.get("pint")
    return pint is not None and isinstance(value, pint.facets.plain.PlainQuantity)


def default_registry() -> Any:
    import pint

    return pint.get_application_registry()  # type: ignore[no-untyped-call]


def registry_of(values: Iterable[Any]) -> Any:
    """The registry of the last pint Quantity among these values, or None."""
    return next((value._REGISTRY for value in reversed(list(values)) if is_pint(value)), None)


def _name(units: Any) -> str:
    """pint's units spelled as our table spells them, as far as they are a quotient."""
    powers = sorted(units.items(), key=lambda item: -item[1])
    text = ""
    for part, power in powers:
        sign = (" * " if text else "") if power > 0 else " / " if text else "1 / "
        text += sign + (part if abs(power) == 1 else f"{part} ** {float(abs(power)):g}")
    return text or "dimensionless"


def known_unit(units: Any, like: Unit) -> Unit | None:
    """Our unit for the `_units` of a pint Quantity, if we have one. It must be able to stand for `like`."""
    name = _name(units)
    if name in _MISREAD:
        raise UnitError(
            f'pint reads {_MISREAD[name]} as "{name}". Give the gain as text, such as "2 {_MISREAD[name]}".'
        )
    unit = _BY_PINT_NAME.get(name)
    return unit and read_unit(unit.name, like)


def magnitude_and_unit(value: Any, like: Unit) -> tuple[Any, Unit]:
    """A pint Quantity's magnitude, untouched where we know its unit: pint's own conversions drift."""
    if unit := known_unit(value._units, like):
        return value.magnitude, unit
    linear = _BY_PINT_NAME[like.pint]
    try:
        return value.to(linear.pint).magnitude, linear
    except (TypeError, AttributeError, AssertionError):
        raise UnitError(f"{quoted(_name(value._units))} is not a unit of {like.dimension}.") from None


def exact_number(number: Any) -> Fraction:
    """The decimal that a float was typed as: 0.1 is one tenth."""
    if isinstance(number, bool | str):
        raise UnitError(f"{quoted(number)} is not a number.")
    if isinstance(number, int | Fraction):
        return Fraction(number)
    try:
        finite = getattr(number, "ndim", 0) == 0 and math.isfinite(number)
    except (TypeError, ValueError):
        finite = False
    if not finite:
        raise UnitError(f"{quoted(number)} is not one finite number.")
    return Fraction(number if isinstance(number, Decimal) else repr(float(number)))


def as_quantity(value: object, like: Unit) -> Quantity:
    """Text, a pint Quantity or one of ours, as an exact quantity that can stand for `like`."""
    if isinstance(value, Quantity):
        if not convertible(value.unit, like):
            raise UnitError(f"{value} is not a value of {like.dimension}.")
        return value
    if isinstance(value, str):
        return read_quantity(value, like)
    if is_pint(value):
        magnitude, unit = magnitude_and_unit(value, like)
        return checked(Quantity(exact_number(magnitude), unit))
    if isinstance(value, int) and abs(value).bit_length() > 200:
        raise UnitError("the number is absurdly large.")
    if like is UNITS["1"]:
        return checked(Quantity(exact_number(value), like))
    raise UnitError(f'{quoted(value)} has no unit. Write it in quotes with its unit, such as "1 {like}".')


def pint_maker(unit: Unit, registry: Any = None) -> Callable[[Any], Any]:
    """What makes numbers of `unit` a pint Quantity. pint has no dBi, dBd or field levels, so those become linear."""
    registry = default_registry() if registry is None else registry
    level = next((name for name, known in _BY_PINT_NAME.items() if known is unit and unit.decibels), None)
    try:
        quantity, units = registry.Quantity, registry.Unit(level or unit.pint)._units
    except AttributeError:
        raise UnitError(f"the pint registry has no unit {level or unit.pint} for the result. Define it.") from None
    if unit.decibels and level is None:
        return lambda magnitude: quantity(10 ** ((magnitude + float(unit.offset)) / unit.decibels), units)
    return lambda magnitude: quantity(magnitude, units)


def to_pint(magnitude: Any, unit: Unit, registry: Any = None) -> Any:
    return pint_maker(unit, registry)(magnitude)
