"""One row of the table as a transmitter's keys. Where two columns say the same thing, they must agree."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from rfsym.assess.device.keys import KeyFault
from rfsym.assess.device.table.cells import Notation, is_blank, plus_minus
from rfsym.assess.device.table.headings import IGNORE, LIKE
from rfsym.assess.device.table.layout import Column
from rfsym.assess.device.table.sheets import Row
from rfsym.assess.device.transmitter import Transmitter
from rfsym.assess.power import powers_of
from rfsym.errors import DeviceError, UnitError, quoted
from rfsym.spreadsheets.grid import letters
from rfsym.units import UNITS, Quantity, read_quantity

_POWERS = ("tune_up", "power", "eirp", "erp")
_AGREES_DB = 0.06  # levels are printed to a tenth of a decibel
_SAYS_MAXIMUM = re.compile(r"\b(max|including|limit)\b")


class CellFault(DeviceError):
    """A fault at a place in a sheet. The reader puts the file's name in front."""

    def __init__(self, cause: str, row: int = 0, column: object = None) -> None:
        super().__init__(cause)
        self.place = "".join(f", {part}" for part in (row and f"row {row}", column) if part)


@dataclass(frozen=True)
class _Entry:
    column: Column
    value: Any
    tolerance: str | None = None  # from a cell such as 7±1


@dataclass
class RowReading:
    number: int
    keys: dict[str, Any] = field(default_factory=dict)
    columns: dict[str, Column] = field(default_factory=dict)  # where each key came from
    labels: list[str] = field(default_factory=list)
    unused: dict[Column, str] = field(default_factory=dict)  # why a filled cell was only checked

    def take(self, key: str, value: Any, column: Column) -> None:
        self.keys[key], self.columns[key] = value, column

    @contextmanager
    def at(self, column: Column) -> Iterator[None]:
        try:
            yield
        except UnitError as error:
            raise CellFault(str(error), self.number, column) from None

    def fault(self, fault: KeyFault) -> CellFault:
        remedy = 'Give it in a column such as "Gain (dBi)", or for all with --gain "2 dBi".'
        cause = fault.cause.replace('Add gain, such as gain = "2 dBi".', remedy)
        column = self.columns.get(fault.key)
        return CellFault(cause if column or not fault.key else f"{fault.key}: {cause}", self.number, column)

    def clash(self, one: _Entry, other: _Entry, how: str) -> CellFault:
        return CellFault(
            f"{quoted(_shown(other))} {how} {quoted(_shown(one))} in {one.column}. Mend one, or set one aside with "
            f'--column "{letters(other.column.number)}=ignore".',
            self.number,
            other.column,
        )


def _shown(entry: _Entry) -> str:
    text = ", ".join(entry.value) if isinstance(entry.value, list) else str(entry.value)
    return f"{text} ± {entry.tolerance}" if entry.tolerance else text


def read_row(number: int, row: Row, columns: Sequence[Column], notation: Notation, gain: object) -> RowReading:
    """`gain`, if there is one, is that of every row."""
    reading = RowReading(number, {} if gain is None else {"gain": gain})
    found: dict[str, list[_Entry]] = {}
    for column in columns:
        cell, key, unit = row.get(column.number), column.key, column.meaning.unit
        if cell is None or key == IGNORE or is_blank(cell):
            continue
        with reading.at(column):
            if cell.column != column.number and key in LIKE:
                if cell.is_number and key != "frequency_high":
                    raise UnitError("a number is merged across columns. Give each column its own cell.")
                if key.startswith("frequency") and "frequency_low" not in found:
                    raise UnitError("it is merged with the cell to its left. Give the frequency its own cell.")
            if key in _POWERS:
                entry = _Entry(column, *plus_minus(notation.settled(cell), unit))
                if column.meaning.words == "tolerance" and entry.tolerance is None:
                    raise UnitError(
                        f"a tolerance in {unit} is ambiguous. Write the cell as 7±1, or say what the column is with "
                        f'--column "{letters(column.number)}=tolerance dB" or "{letters(column.number)}=tune_up".'
                    )
            else:
                entry = _Entry(column, notation.value(cell, key, unit))
        if key == "label":
            reading.labels.append(entry.value)
        else:
            found.setdefault(key, []).append(entry)
    entries = {key: _one_of(each, reading) for key, each in found.items()}
    _frequency(entries, reading)
    _field(entries, reading)
    radiated = _power(entries, reading)
    for key, entry in entries.items():
        reading.take(key, entry.value, entry.column)
    _check_radiated(radiated, reading)
    return reading


def _quantity(entry: _Entry, reading: RowReading) -> Quantity:
    """With the tolerance of its own cell."""
    with reading.at(entry.column):
        (text,) = entry.value if isinstance(entry.value, list) else [entry.value]
        quantity = read_quantity(text, LIKE[entry.column.key])
        if entry.tolerance is None:
            return quantity
        return Quantity(
            quantity.magnitude("dBm") + read_quantity(entry.tolerance, UNITS["dB"]).magnitude("dB"), UNITS["dBm"]
        )


def _span(entry: _Entry, reading: RowReading) -> tuple[float, float]:
    """What a cell may have been before it was rounded, in a linear unit."""
    quantity = _quantity(entry, reading)
    decimals = re.search(r"[.,](\d+)", _shown(entry))
    half = Quantity.of(f"5e-{len(decimals[1]) + 1 if decimals else 1}", "1").value
    if quantity.unit.decibels:
        half = min(half, Quantity.of(str(_AGREES_DB), "1").value)
    unit = "numeric" if entry.column.key == "gain" else "mW"
    low, high = (Quantity(quantity.value + each, quantity.unit).magnitude(unit) for each in (-half, half))
    return float(low), float(high)


def _one_of(entries: list[_Entry], reading: RowReading) -> _Entry:
    """Of columns with one key, such as a power in dBm and in mW, the one that was not worked out from the other."""
    key = entries[0].column.key
    first, *others = sorted(entries, key=lambda each: (not each.tolerance, "db" not in _shown(each).casefold()))
    for other in others:
        single = all(not isinstance(each.value, list) or len(each.value) == 1 for each in (first, other))
        if key not in (*_POWERS, "gain") or not single:
            raise reading.clash(first, other, f"gives {key} a second time, after")
        spans = [_span(each, reading) for each in (first, other)]
        if max(low for low, _ in spans) > min(high for _, high in spans):
            raise reading.clash(first, other, "does not agree with")
        # Two antennas of the same gain, or two chains of the same power, are not one figure given twice.
        units = {_quantity(each, reading).unit for each in (first, other)}
        if len(units) == 1 and bool(first.tolerance) == bool(other.tolerance):
            raise reading.clash(first, other, f"gives {key} a second time, after")
        reading.unused[other.column] = f"only checked against {first.column}"
    return first


def _frequency(entries: dict[str, _Entry], reading: RowReading) -> None:
    low, high = entries.pop("frequency_low", None), entries.pop("frequency_high", None)
    given = low or high
    if given is None:
        return
    if low is None or high is None:
        raise CellFault("a band needs its low and its high frequency. Give both.", reading.number, given.column)
    ends = [_quantity(each, reading) for each in (low, high)]
    band = low.value if ends[0] == ends[1] else f"{low.value} to {high.value}"
    more = entries.pop("frequency", None)
    reading.take("frequency", [band, *(more.value if more else [])], low.column)


def _field(entries: dict[str, _Entry], reading: RowReading) -> None:
    strength, apart = entries.get("field"), entries.pop("field_distance", None)
    if strength is None:
        return
    if re.search(r"@|\bat\b", strength.value):
        if apart:
            raise reading.clash(strength, apart, "gives the measuring distance a second time, after")
    elif distance := apart.value if apart else strength.column.meaning.measured_at:
        entries["field"] = _Entry(strength.column, f"{strength.value} @ {distance}")


def _level(entry: _Entry, reading: RowReading) -> float:
    quantity = _quantity(entry, reading)
    with reading.at(entry.column):
        return float(quantity.magnitude("dBm"))


def _power(entries: dict[str, _Entry], reading: RowReading) -> list[_Entry]:
    """Settles the power and its tolerance. Returns the radiated figures that stand beside a conducted one."""
    most, tolerance = entries.pop("tune_up", None), entries.get("tolerance")
    if most:
        power = entries.get("power")
        if power and _level(power, reading) > _level(most, reading) + 1e-9:
            raise reading.clash(most, power, "is above the tune-up limit,")
        if power:
            reading.unused[power.column] = f"only checked to be within the tune-up power of {most.column}"
        if tolerance and not most.tolerance:
            _check_included(most, power, tolerance, reading)
            reading.unused[entries.pop("tolerance").column] = f"not added, as {most.column} includes it"
        entries["power"] = most
    radiated = [entries.pop(key) for key in ("eirp", "erp") if key in entries and "power" in entries]
    source = next((entries[key] for key in _POWERS if key in entries), None)
    if source and tolerance and "tolerance" in entries and not source.tolerance and _is_tuned(source):
        _check_included(source, None, tolerance, reading)
        reading.unused[entries.pop("tolerance").column] = f"not added, as {source.column} includes it"
    if source and source.tolerance:
        if "tolerance" in entries and _decibels(entries["tolerance"], reading) != _decibels(source, reading):
            raise reading.clash(source, entries["tolerance"], "does not agree with")
        entries["tolerance"] = _Entry(source.column, source.tolerance)
    return radiated


def _is_tuned(entry: _Entry) -> bool:
    return bool(re.search(r"\b(tuneup|including)\b", entry.column.meaning.words))


def _decibels(entry: _Entry, reading: RowReading) -> float:
    with reading.at(entry.column):
        text = re.sub(r"^\s*(±|\+/?-)", "", entry.tolerance or entry.value)
        return float(read_quantity(text, UNITS["dB"]).magnitude("dB"))


def _check_included(most: _Entry, power: _Entry | None, tolerance: _Entry, reading: RowReading) -> None:
    added = _decibels(tolerance, reading)
    adds_up = power and math.isclose(_level(power, reading) + added, _level(most, reading), abs_tol=_AGREES_DB)
    if added and not adds_up and not _SAYS_MAXIMUM.search(most.column.meaning.words):
        letter, key = letters(most.column.number), most.column.key
        included = f"{letters(tolerance.column.number)}=ignore"
        raise CellFault(
            f"it is not clear whether this includes the tolerance of {tolerance.column}. If it does, add "
            f'--column "{included}"; if not, --column "{letter}={"power" if key == "tune_up" else key}".',
            reading.number,
            most.column,
        )


def _check_radiated(radiated: list[_Entry], reading: RowReading) -> None:
    """A radiated figure beside a conducted power is set aside only if it is no greater than that power gives."""
    if not radiated:
        return
    keys = {key: value for key, value in reading.keys.items() if key not in ("duty", "emission")}
    keys["name"] = "-"
    try:
        powers = powers_of(Transmitter(**keys), None)
    except KeyFault as fault:
        raise reading.fault(fault) from None
    for entry in radiated:
        derived = (powers.eirp if entry.column.key == "eirp" else powers.erp).result
        if _span(entry, reading)[0] > derived.magnitude("mW"):
            conducted = _Entry(reading.columns["power"], reading.keys["power"])
            raise reading.clash(conducted, entry, f"is more than the {derived.to('dBm')} that the gain gives from")
        reading.unused[entry.column] = "only checked to be no more than the conducted power and the gain give"
