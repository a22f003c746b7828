"""An exact number with its unit, and a band of frequencies."""

from dataclasses import dataclass
from fractions import Fraction

from rfsym.errors import UnitError
from rfsym.units import exact
from rfsym.units.figures import in_full
from rfsym.units.table import UNITS, Unit

_TEN = Fraction(10)


def convertible(source: Unit, target: Unit) -> bool:
    """Whether a value in one unit can stand for a value in the other.

    A gain in plain "dB" could be dBi or dBd, and "10 %" of tolerance does not mean -10 dB, so neither converts.
    """
    if source.dimension == target.dimension:
        return (source.name, target.name) != ("%", "dB")
    dimensions = {source.dimension, target.dimension}
    return dimensions == {"gain", "ratio"} and "1" in (source.name, target.name)


@dataclass(frozen=True)
class Quantity:
    value: Fraction
    unit: Unit

    @classmethod
    def of(cls, value: Fraction | int | str, unit: str) -> "Quantity":
        """A quantity from our own code. Users' text goes through `read_quantity`."""
        return cls(Fraction(value), UNITS[unit])

    def to(self, unit: Unit | str) -> "Quantity":
        target = UNITS[unit] if isinstance(unit, str) else unit
        return self if target is self.unit else Quantity(self.magnitude(target), target)

    def magnitude(self, unit: Unit | str) -> Fraction:
        """The number that this quantity is when counted in `unit`."""
        source, target = self.unit, UNITS[unit] if isinstance(unit, str) else unit
        if source is target:
            return self.value
        if not convertible(source, target):
            raise UnitError(f"{self} ({source.dimension}) cannot be given in {target} ({target.dimension}).")
        factor = source.scale / target.scale
        if source.decibels and target.decibels:
            return self.value + source.offset + target.decibels * exact.log10(factor) - target.offset
        linear = exact.power(_TEN, (self.value + source.offset) / source.decibels) if source.decibels else self.value
        if not target.decibels:
            return exact.settle(linear * factor)
        if linear <= 0:
            raise UnitError(f"{self} has no value in {target}, as it is not above zero.")
        return exact.settle(target.decibels * exact.log10(linear * factor) - target.offset)

    def __str__(self) -> str:
        return in_full(self.value) + self.unit.suffix

    def to_dict(self) -> dict[str, float | str]:
        return {"value": float(self.value), "unit": self.unit.name}


@dataclass(frozen=True)
class Band:
    """The frequencies from `low` to `high`, both included. A single frequency has equal ends."""

    low: Quantity
    high: Quantity

    def __str__(self) -> str:
        if self.low == self.high:
            return str(self.low)
        return f"{in_full(self.low.value) if self.low.unit is self.high.unit else self.low}-{self.high}"
