"""The units that rfsym knows. Factors are exact, and a test holds each against pint's."""

from dataclasses import dataclass
from fractions import Fraction
from types import MappingProxyType

# What the unit dBd means (KDB 412172). The 1.64 of 47 CFR 1.1307 is 2.148 dB, which is 0.04 % less.
DIPOLE_GAIN_DB = "2.15"


@dataclass(frozen=True, eq=False)
class Unit:
    """A linear unit, or a level in decibels: `decibels * log10(linear / scale) - offset`."""

    name: str
    dimension: str
    scale: Fraction  # in SI units; for a level, its reference
    pint: str  # pint's name of the unit; for a level, of its reference
    decibels: int = 0  # 10 for a level of power, 20 for a level of a field
    offset: Fraction = Fraction(0)

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"Unit({self.name!r})"

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return _named, (self.name,)

    @property
    def suffix(self) -> str:
        """What follows a number: a space and the name, or nothing for a plain number."""
        return "" if self.name in ("1", "numeric") else f" {self.name}"


def _named(name: str) -> Unit:
    return UNITS[name]


def _linear(dimension: str, *units: tuple[str, str, str]) -> list[Unit]:
    return [Unit(name, dimension, Fraction(scale), pint) for name, scale, pint in units]


_ALL = (
    *_linear(
        "power",
        ("mW", "1e-3", "milliwatt"),
        ("W", "1", "watt"),
        ("kW", "1e3", "kilowatt"),
        ("µW", "1e-6", "microwatt"),
        ("nW", "1e-9", "nanowatt"),
        ("pW", "1e-12", "picowatt"),
    ),
    Unit("dBm", "power", Fraction("1e-3"), "milliwatt", decibels=10),
    Unit("dBW", "power", Fraction(1), "watt", decibels=10),
    *_linear(
        "frequency",
        ("MHz", "1e6", "megahertz"),
        ("GHz", "1e9", "gigahertz"),
        ("kHz", "1e3", "kilohertz"),
        ("Hz", "1", "hertz"),
    ),
    *_linear(
        "length",
        ("cm", "1e-2", "centimeter"),
        ("mm", "1e-3", "millimeter"),
        ("m", "1", "meter"),
        ("km", "1e3", "kilometer"),
        ("in", "0.0254", "inch"),
        ("ft", "0.3048", "foot"),
    ),
    *_linear("area", ("m²", "1", "meter ** 2"), ("cm²", "1e-4", "centimeter ** 2")),
    *_linear(
        "power density",
        ("mW/cm²", "10", "milliwatt / centimeter ** 2"),
        ("W/m²", "1", "watt / meter ** 2"),
        ("µW/cm²", "1e-2", "microwatt / centimeter ** 2"),
        ("W/cm²", "1e4", "watt / centimeter ** 2"),
        ("mW/m²", "1e-3", "milliwatt / meter ** 2"),
        ("µW/m²", "1e-6", "microwatt / meter ** 2"),
    ),
    *_linear(
        "electric field",
        ("V/m", "1", "volt / meter"),
        ("mV/m", "1e-3", "millivolt / meter"),
        ("µV/m", "1e-6", "microvolt / meter"),
        ("kV/m", "1e3", "kilovolt / meter"),
    ),
    Unit("dBµV/m", "electric field", Fraction("1e-6"), "microvolt / meter", decibels=20),
    Unit("dBmV/m", "electric field", Fraction("1e-3"), "millivolt / meter", decibels=20),
    Unit("dBV/m", "electric field", Fraction(1), "volt / meter", decibels=20),
    *_linear(
        "magnetic field",
        ("A/m", "1", "ampere / meter"),
        ("mA/m", "1e-3", "milliampere / meter"),
        ("µA/m", "1e-6", "microampere / meter"),
    ),
    Unit("dBµA/m", "magnetic field", Fraction("1e-6"), "microampere / meter", decibels=20),
    *_linear("flux density", ("µT", "1e-6", "microtesla"), ("mT", "1e-3", "millitesla"), ("T", "1", "tesla")),
    Unit("dBi", "gain", Fraction(1), "dimensionless", decibels=10),
    # Over a circularly polarised isotropic antenna. The power density in the beam is that of the same gain in dBi.
    Unit("dBic", "gain", Fraction(1), "dimensionless", decibels=10),
    Unit("dBd", "gain", Fraction(1), "dimensionless", decibels=10, offset=Fraction(DIPOLE_GAIN_DB)),
    *_linear("gain", ("numeric", "1", "dimensionless")),
    *_linear("ratio", ("%", "1e-2", "percent"), ("1", "1", "dimensionless")),
    Unit("dB", "ratio", Fraction(1), "dimensionless", decibels=10),
    *_linear(
        "SAR",
        ("W/kg", "1", "watt / kilogram"),
        ("mW/g", "1", "milliwatt / gram"),
        ("mW/kg", "1e-3", "milliwatt / kilogram"),
    ),
    *_linear(
        "time",
        ("min", "60", "minute"),
        ("s", "1", "second"),
        ("ms", "1e-3", "millisecond"),
        ("µs", "1e-6", "microsecond"),
        ("h", "3600", "hour"),
    ),
    *_linear("current", ("A", "1", "ampere"), ("mA", "1e-3", "milliampere")),
    *_linear("magnetic moment", ("A·m²", "1", "meter ** 2 * ampere")),
    *_linear("angle", ("deg", "1", "degree")),
    *_linear("impedance", ("Ω", "1", "ohm")),
    *_linear("speed", ("m/s", "1", "meter / second"), ("m·MHz", "1e6", "meter * megahertz")),
)

UNITS = MappingProxyType({unit.name: unit for unit in _ALL})


def units_of(dimension: str) -> tuple[Unit, ...]:
    """The units of one dimension, the most usual first."""
    return tuple(unit for unit in _ALL if unit.dimension == dimension)
