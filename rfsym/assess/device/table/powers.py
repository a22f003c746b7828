"""The one power of a row that gives several: in two units, measured and tuned up, conducted and radiated."""

import math
import re
from dataclasses import replace
from typing import Any

from rfsym.assess.device.keys import KeyFault
from rfsym.assess.device.table.columns import Question, ask
from rfsym.assess.device.table.headings import IGNORE, LIKE, POWERS
from rfsym.assess.device.table.reading import CellValue, RowReading
from rfsym.assess.device.transmitter import Transmitter
from rfsym.assess.power import powers_of
from rfsym.errors import quoted
from rfsym.units import UNITS, Quantity, read_quantity

Found = dict[str, list[CellValue]]

_AGREES_DB = 0.06  # levels are printed to a tenth of a decibel
_FIELD_AGREES_DB = 0.15  # and labs round the 104.77 dB between a field strength and an EIRP too
_TUNE_UP_REACH_DB = 3  # a tune-up limit is seldom further above the measured power
_MOST_TOLERANCE_DB = 6
_TARGETS = "target nominal rated declared"
_INCLUSIVE = "max including limit upper"
# Columns that differ in one of these words give different figures. Others give one figure twice, and must agree.
_KINDS = frozenset(f"{_TARGETS} measured peak burst average averaged typical total directional tuneup".split())


def quantity_of(entry: CellValue, reading: RowReading) -> Quantity:
    """With the tolerance of its own cell."""
    with reading.at(entry.column):
        (text,) = entry.value if isinstance(entry.value, list) else [entry.value]
        quantity = read_quantity(text, LIKE[entry.column.key])
        if entry.tolerance is None:
            return quantity
        added = read_quantity(entry.tolerance, UNITS["dB"]).magnitude("dB")
        return Quantity(quantity.magnitude("dBm") + added, UNITS["dBm"])


def _level(entry: CellValue, reading: RowReading) -> float:
    """In dBm or dBi."""
    quantity = quantity_of(entry, reading)
    with reading.at(entry.column):
        return float(quantity.magnitude("dBi" if entry.column.key == "gain" else "dBm"))


def _span(entry: CellValue, reading: RowReading) -> tuple[float, float]:
    """What a cell may have been before it was rounded, in a linear unit."""
    quantity = quantity_of(entry, reading)
    digits = re.search(r"\d*(?:[.,](\d+))?(?:[eE]([-+]?\d{1,3}))?\s", f"{entry} ")
    decimals = len(digits[1] or "") - int(digits[2] or 0) if digits else 0
    half = Quantity.of(f"5e{-decimals - 1}", "1").value
    if quantity.unit.decibels:
        half = min(half, Quantity.of(str(_AGREES_DB), "1").value)
    unit = "numeric" if entry.column.key == "gain" else "mW"
    with reading.at(entry.column):
        low, high = (Quantity(quantity.value + step, quantity.unit).magnitude(unit) for step in (-half, half))
    return float(low), float(high)


def _agree(one: CellValue, other: CellValue, reading: RowReading) -> bool:
    (low, high), (other_low, other_high) = _span(one, reading), _span(other, reading)
    return max(low, other_low) <= min(high, other_high)


def _is_above(entry: CellValue, maximum: CellValue, reading: RowReading) -> bool:
    if quantity_of(entry, reading).unit is quantity_of(maximum, reading).unit:
        return _level(entry, reading) > _level(maximum, reading) + 1e-9
    return _span(entry, reading)[0] > _span(maximum, reading)[1]


def _decibels(entry: CellValue, reading: RowReading) -> float:
    with reading.at(entry.column):
        return float(read_quantity(entry.tolerance or entry.value, UNITS["dB"]).magnitude("dB"))


def _set_aside(entry: CellValue, kept: CellValue, why: str, reading: RowReading) -> None:
    if entry.column != kept.column:
        reading.unused[entry.column] = why


def greatest(entries: list[CellValue], reading: RowReading) -> CellValue:
    """Of the columns with one key. Of a figure in two units, the one that was not worked out from the other."""
    first, *others = sorted(entries, key=lambda entry: (not entry.tolerance, "db" not in str(entry).casefold()))
    if others and any(isinstance(entry.value, list) and len(entry.value) > 1 for entry in entries):
        raise reading.clash(first, others[0], f"gives {first.column.key} a second time, after")
    kinds: dict[frozenset[str], CellValue] = {}
    for entry in (first, *others):
        words = entry.column.meaning.words
        kind = words & (_KINDS | set(_INCLUSIVE.split()) if entry.says("tuneup tolerance") else _KINDS)
        if (twin := kinds.setdefault(kind, entry)) is not entry:
            _check_twins(twin, entry, reading)
    best, *rivals = kinds.values()
    for rival in rivals:
        best = rival if _is_above(rival, best, reading) else best
    for entry in kinds.values():
        _set_aside(entry, best, f"only checked to be no more than {best.column}", reading)
    return best


def _check_twins(first: CellValue, other: CellValue, reading: RowReading) -> None:
    if not _agree(first, other, reading):
        raise reading.clash(first, other, "does not agree with")
    # Two antennas of the same gain, or two chains of the same power, are not one figure given twice.
    same_unit = quantity_of(first, reading).unit is quantity_of(other, reading).unit
    if same_unit and bool(first.tolerance) == bool(other.tolerance):
        raise reading.clash(first, other, f"gives {first.column.key} a second time, after")
    _set_aside(other, first, f"only checked against {first.column}", reading)


def take_power(found: Found, reading: RowReading) -> list[CellValue]:
    """Takes the power and its tolerance out of `found`. Returns the radiated figures that stand beside that power."""
    tolerance = _tolerance(found.pop("tolerance", []), reading)
    tuned, conducted = found.pop("tune_up", []), found.pop("power", [])
    radiated = {key: found.pop(key) for key in ("eirp", "erp", "field") if key in found}
    if tuned or conducted:
        key, (source, tolerance) = "power", _conducted(tuned, conducted, tolerance, reading)
    elif radiated:
        key = next(iter(radiated))
        entries = radiated.pop(key)
        if key == "field" and len(entries) > 1:
            raise reading.clash(entries[0], entries[1], "gives field a second time, after")
        source = entries[0] if key == "field" else greatest(entries, reading)
        if tolerance and not source.tolerance and source.says("tuneup including tolerance"):
            tolerance = _included(source, [], tolerance, reading)
    else:
        return []
    reading.take(key, source.value, source.column)
    if tolerance and source.tolerance and _decibels(tolerance, reading) != _decibels(source, reading):
        raise reading.clash(source, tolerance, "does not agree with")
    if source.tolerance:
        reading.take("tolerance", source.tolerance, source.column)
    elif tolerance:
        reading.take("tolerance", tolerance.value, tolerance.column)
    _refuse_double_counts(source, found, reading)
    return [entry for entries in radiated.values() for entry in entries]


def _tolerance(entries: list[CellValue], reading: RowReading) -> CellValue | None:
    if len(entries) > 1:
        raise reading.clash(entries[0], entries[1], "gives tolerance a second time, after")
    for entry in entries:
        if _decibels(entry, reading) > _MOST_TOLERANCE_DB and entry.says("tuneup"):
            doubt = f"{quoted(entry)} is large for a tolerance, and could be the tune-up power in dBm"
            raise ask(doubt, reading.place, entry.column, ("tune_up dBm", "tolerance dB"))
    return entries[0] if entries else None


def _conducted(
    tuned: list[CellValue], conducted: list[CellValue], tolerance: CellValue | None, reading: RowReading
) -> tuple[CellValue, CellValue | None]:
    """The power, and the tolerance if it is still to be added."""
    tuned = tuned or _sums(conducted, tolerance, reading)
    if tuned:
        maximum = greatest(tuned, reading)
        others = [entry for entry in conducted if entry not in tuned]
        if tolerance and not maximum.tolerance:
            tolerance = _included(maximum, [*others, *tuned], tolerance, reading)
        ceiling = maximum
    else:
        targets = [entry for entry in conducted if entry.tolerance or (tolerance and entry.says(_TARGETS))]
        maximum = greatest(targets or conducted, reading)
        others = [entry for entry in conducted if targets and entry not in targets]
        ceiling = replace(maximum, tolerance=maximum.tolerance or (tolerance.value if tolerance else None))
    for entry in others:
        if _is_above(entry, ceiling, reading):
            raise reading.clash(ceiling, entry, "is above the tune-up limit,")
        _set_aside(entry, maximum, f"only checked to be within the tune-up power of {maximum.column}", reading)
    return maximum, tolerance


def _sums(conducted: list[CellValue], tolerance: CellValue | None, reading: RowReading) -> list[CellValue]:
    """The maximum powers that are another column with the tolerance added."""
    if not tolerance or not _decibels(tolerance, reading):
        return []
    bases = [replace(entry, tolerance=tolerance.value) for entry in conducted if not entry.says("max")]
    return [entry for entry in conducted if entry.says("max") and any(_agree(entry, base, reading) for base in bases)]


def _included(
    maximum: CellValue, others: list[CellValue], tolerance: CellValue, reading: RowReading
) -> CellValue | None:
    """The tolerance if it is still to be added to a tune-up power, which is only so when nothing says otherwise."""
    added, level = _decibels(tolerance, reading), _level(maximum, reading)
    adds_up = any(math.isclose(_level(entry, reading) + added, level, abs_tol=_AGREES_DB) for entry in others)
    if added and not adds_up and not maximum.says(_INCLUSIVE) and not maximum.column.asked:
        key = "power" if maximum.column.key == "tune_up" else maximum.column.key
        raise Question(
            f"it is not clear whether this includes the tolerance of {tolerance.column}. If it does, add "
            f"{tolerance.column.flag(IGNORE)}; if not, {maximum.column.flag(key)}.",
            reading.place,
            maximum.column,
            columns={maximum.column.address: key},
        )
    _set_aside(tolerance, maximum, f"not added, as {maximum.column} includes it", reading)
    return None


def _refuse_double_counts(source: CellValue, found: Found, reading: RowReading) -> None:
    """A duty cycle or a loss must not be taken off a power that has had it taken off already."""
    doubts = {
        "duty": ("average averaged", "%", 100, "averaged over the duty cycle"),
        "loss": ("fed measured" if source.column.key in ("power", "tune_up") else "", "dB", 0, "net of the loss"),
    }
    for key, (words, unit, neutral, what) in doubts.items():
        for entry in found.get(key, []) if source.says(words) else ():
            if quantity_of(entry, reading).magnitude(unit) != neutral:
                raise Question(
                    f"it is not clear whether this is already {what} of {entry.column}. If it is, add "
                    f"{entry.column.flag(IGNORE)}; if not, {source.column.flag(source.column.key)}.",
                    reading.place,
                    source.column,
                    columns={entry.column.address: IGNORE},
                )


def check_limit(limit: CellValue, reading: RowReading) -> None:
    """A column "Limit (dBm)" is a rule's limit, unless it is so near the power that it may be the tune-up limit."""
    column = reading.columns.get("power")
    if column and column.key == "power" and "tolerance" not in reading.keys:
        power = _level(CellValue(column, reading.keys["power"]), reading)
        if 0 < read_quantity(limit.value, UNITS["dBm"]).magnitude("dBm") - power <= _TUNE_UP_REACH_DB:
            doubt = f"{quoted(limit)} could be the limit of a rule, or the tune-up limit of {column}"
            raise ask(doubt, reading.place, limit.column, ("tune_up", IGNORE))


def check_radiated(radiated: list[CellValue], reading: RowReading) -> None:
    """A radiated figure beside the power is set aside only if it is no greater than that power gives."""
    if not radiated:
        return
    key = next(key for key in POWERS if key in reading.keys)
    source = CellValue(reading.columns[key], reading.keys[key])
    wanted = ("frequency", key, "tolerance", "gain", "correlated", "loss")
    powers = _powers({name: reading.keys[name] for name in wanted if name in reading.keys}, reading)
    for entry in radiated:
        derived = (powers.erp if entry.column.key == "erp" else powers.eirp).result
        if entry.column.key == "field":
            reading.columns["field"] = entry.column
            field = _powers({"frequency": reading.keys["frequency"], "field": entry.value}, reading)
            least, slack = field.eirp.result.magnitude("mW"), _FIELD_AGREES_DB
        else:
            least, slack = _span(entry, reading)[0], _AGREES_DB
        if least > derived.magnitude("mW") * 10 ** (slack / 10):
            name = "ERP" if entry.column.key == "erp" else "EIRP"
            raise reading.clash(source, entry, f"is more than the {derived.to('dBm')} of {name} that follow from")
        reading.unused[entry.column] = f"only checked to be no more than {source.column} gives"


def _powers(keys: dict[str, Any], reading: RowReading) -> Any:
    try:
        return powers_of(Transmitter(name="-", **keys), None)
    except KeyFault as fault:
        raise reading.fault(fault) from None
