"""The kinds of value in a device file: how each is read, checked, written back and described in the schema."""

import datetime
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator, WithJsonSchema

from rfsym.assess.device.frequencies import read_frequencies
from rfsym.errors import UnitError, quoted
from rfsym.rules import bands
from rfsym.rules.kdb447498 import peak_separation
from rfsym.units import UNITS, Band, Quantity
from rfsym.units.figures import in_full
from rfsym.units.pint_bridge import as_quantity

LONGEST_TEXT = 300
MOST_FREQUENCIES = 500
MOST_ANTENNAS = 256


@dataclass(frozen=True)
class FieldStrength:
    field: Quantity
    distance: Quantity

    def __str__(self) -> str:
        return f"{spelled(self.field)} @ {spelled(self.distance)}"


def spelled(value: object) -> Any:
    """A value as a device file holds it."""
    if isinstance(value, tuple):
        return [spelled(item) for item in value]
    if isinstance(value, Quantity):
        return f"{in_full(value.value)} {'linear' if value.unit.name == '1' else value.unit}"
    return str(value)


def _reader(read: Callable[[Any], Any]) -> PlainValidator:
    def validate(value: Any) -> Any:
        try:
            return read(value)
        except UnitError as error:
            raise ValueError(str(error)) from None

    return PlainValidator(validate)


def _quantity(value: object, unit: str) -> Quantity:
    if isinstance(value, list | tuple | dict):
        raise ValueError(f'it takes one value, such as "1 {unit}".')
    return as_quantity(value, UNITS[unit])


def _positive(value: object, unit: str) -> Quantity:
    quantity = _quantity(value, unit)
    if quantity.value <= 0 and not quantity.unit.decibels:
        raise ValueError(f"{spelled(quantity)} is not above zero. Give a positive value.")
    return quantity


def _not_negative(value: object, unit: str) -> Quantity:
    quantity = _quantity(value, unit)
    if quantity.magnitude(unit) < 0:
        raise ValueError(f"{spelled(quantity)} is negative. Give zero or more.")
    return quantity


def _tolerance(value: object) -> Quantity:
    """Of `±1 dB` or `+1/-3 dB`, the upper side."""
    if isinstance(value, str):
        value = re.sub(r"^\s*(?:±|\+/?-|(\+[\d.,]+) ?(?:dB)? ?/ ?[-−–][\d.,]+)", r"\1", value)
    return _not_negative(value, "dB")


def _duty(value: object) -> Quantity:
    quantity = _positive(value, "%")
    if quantity.magnitude("1") > 1:
        raise ValueError(f"{spelled(quantity)} is over 100 %. Give the share of the time that it transmits.")
    return quantity


def _efficiency(value: object) -> Quantity:
    quantity = _positive(value, "%")
    if quantity.magnitude("1") > 1:
        raise ValueError(f"{spelled(quantity)} is over 100 %. A dish usually has 50 % to 70 %.")
    return quantity


def _magnetic_field(value: object) -> Quantity:
    """A field strength or a flux density."""
    try:
        return _positive(value, "A/m")
    except UnitError as error:
        try:
            return _positive(value, "µT")
        except UnitError:
            raise error from None


def rule_set_names(rules: object) -> object:
    """One name or a list, in any case. What is neither is left for the field's own check."""
    names = [rules] if isinstance(rules, str) else rules
    if not isinstance(names, list | tuple) or not all(isinstance(name, str) for name in names):
        return names
    if not names:
        raise ValueError('the list is empty. Name a rule set, such as ["fcc"].')
    return tuple(dict.fromkeys(name.strip().casefold() for name in names))


def _several(value: object, most: int, what: str) -> list[Any]:
    values = list(value) if isinstance(value, list | tuple) else [value]
    if not 0 < len(values) <= most:
        raise ValueError(f"the list has {len(values)} {what}. Give from 1 to {most}.")
    return values


def _ranges(value: object) -> tuple[Band, ...]:
    if isinstance(value, Band | bands.Band | str):
        return read_frequencies(str(value))
    frequency = _positive(value, "MHz")
    return (Band(frequency, frequency),)


def _frequencies(value: object) -> tuple[Band, ...]:
    return tuple(span for entry in _several(value, MOST_FREQUENCIES, "frequencies") for span in _ranges(entry))


def _gain(value: object) -> Quantity | tuple[Quantity, ...]:
    gains = tuple(_positive(gain, "dBi") for gain in _several(value, MOST_ANTENNAS, "gains"))
    return gains if len(gains) > 1 else gains[0]


def _field_strength(value: object) -> FieldStrength:
    parts = re.split(r"@|\bat\b", str(value), flags=re.IGNORECASE) if isinstance(value, str | FieldStrength) else value
    if not isinstance(parts, list | tuple) or len(parts) != 2:
        raise ValueError(f'{quoted(value)} needs its measuring distance. Write it as "94.93 dBµV/m @ 3 m".')
    return FieldStrength(_positive(parts[0], "V/m"), _positive(parts[1], "m"))


def _peak(value: object) -> tuple[Quantity, ...]:
    if not isinstance(value, list | tuple) or len(value) != 3:
        raise ValueError('it takes three lengths, such as ["4.9 mm", "-80.8 mm", "-1.4 mm"].')
    lengths, allowed = tuple(_quantity(coordinate, "mm") for coordinate in value), peak_separation.inputs[0]
    for length in lengths:
        if length.magnitude(allowed.symbol.unit) not in allowed.interval:
            raise ValueError(f"{length} is not on a body. Give {allowed.range_words}.")
    return lengths


def _turns(value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 1 <= value <= 10**6 or Fraction(value) % 1:
        raise ValueError(f"{quoted(value)} is not a number of turns. Give a whole number, without quotes.")
    return int(value)


def _text(value: object) -> str:
    if isinstance(value, datetime.date):
        return value.isoformat()
    if not isinstance(value, str):
        raise ValueError(f"{quoted(value)} is not text. Put it in quotes.")
    if not value.strip():
        raise ValueError("it is empty. Give some text, or leave the key out.")
    if len(value) > LONGEST_TEXT:
        raise ValueError(f"it is longer than {LONGEST_TEXT} characters. Shorten it.")
    return unicodedata.normalize("NFC", value.strip())


def _schema(example: str, *, several: bool = False, pattern: str = "[0-9]") -> WithJsonSchema:
    one: dict[str, Any] = {"type": "string", "pattern": pattern, "examples": [example]}
    return WithJsonSchema({"anyOf": [one, {"type": "array", "items": one, "minItems": 1}]} if several else one)


_SPELLED = PlainSerializer(spelled)

Text = Annotated[str, _reader(_text), WithJsonSchema({"type": "string", "minLength": 1, "maxLength": LONGEST_TEXT})]
Power = Annotated[Quantity, _reader(lambda value: _positive(value, "mW")), _SPELLED, _schema("15 dBm")]
Distance = Annotated[Quantity, _reader(lambda value: _not_negative(value, "cm")), _SPELLED, _schema("20 cm")]
Size = Annotated[Quantity, _reader(lambda value: _positive(value, "mm")), _SPELLED, _schema("40 mm")]
Tolerance = Annotated[Quantity, _reader(_tolerance), _SPELLED, _schema("1 dB")]
Loss = Annotated[Quantity, _reader(lambda value: _not_negative(value, "dB")), _SPELLED, _schema("0.5 dB")]
Duty = Annotated[Quantity, _reader(_duty), _SPELLED, _schema("50 %")]
Time = Annotated[Quantity, _reader(lambda value: _positive(value, "min")), _SPELLED, _schema("2 min")]
Sar = Annotated[Quantity, _reader(lambda value: _positive(value, "W/kg")), _SPELLED, _schema("0.82 W/kg")]
Current = Annotated[Quantity, _reader(lambda value: _positive(value, "A")), _SPELLED, _schema("0.5 A")]
ElectricField = Annotated[Quantity, _reader(lambda value: _positive(value, "V/m")), _SPELLED, _schema("4.1 V/m")]
MagneticField = Annotated[Quantity, _reader(_magnetic_field), _SPELLED, _schema("0.35 A/m")]
Density = Annotated[Quantity, _reader(lambda value: _positive(value, "W/m²")), _SPELLED, _schema("6.1 W/m²")]
Diameter = Annotated[Quantity, _reader(lambda value: _positive(value, "m")), _SPELLED, _schema("1.2 m")]
Efficiency = Annotated[Quantity, _reader(_efficiency), _SPELLED, _schema("65 %")]
Turns = Annotated[int, _reader(_turns), WithJsonSchema({"type": "integer", "minimum": 1})]
Gain = Annotated[Quantity | tuple[Quantity, ...], _reader(_gain), _SPELLED, _schema("2.8 dBi", several=True)]
Peak = Annotated[tuple[Quantity, ...], _reader(_peak), _SPELLED, _schema("4.9 mm", several=True)]
Measured = Annotated[FieldStrength, _reader(_field_strength), _SPELLED, _schema("94.93 dBµV/m @ 3 m")]
Bands = Annotated[
    tuple[Band, ...], _reader(_frequencies), _SPELLED, _schema("2402-2480 MHz", several=True, pattern="[0-9A-Za-z]")
]
