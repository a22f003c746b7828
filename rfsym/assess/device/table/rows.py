"""One row of the table as a transmitter's keys."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from rfsym.assess.device.table import powers
from rfsym.assess.device.table.bands import take_frequencies
from rfsym.assess.device.table.cells import Notation, is_blank, is_bound, level_and_tolerance, twins, upper_side
from rfsym.assess.device.table.columns import CellFault, Column, Question, ask
from rfsym.assess.device.table.headings import IGNORE, LIKE, POWERS
from rfsym.assess.device.table.reading import CellValue, RowReading
from rfsym.assess.device.table.sheets import Cell, Row
from rfsym.errors import UnitError, quoted
from rfsym.units import UNITS

# A heading of these words alone may be a tune-up limit as well as a rule's.
_BARE_LIMIT = frozenset(("limit", "power", "max", "output", "conducted", "p"))


def read_row(
    reading: RowReading, row: Row, columns: Sequence[Column], notation: Notation, given: Mapping[str, Any]
) -> RowReading:
    """`given` holds the gain and the frequency of the rows that have none."""
    found: powers.Found = {}
    for column in columns:
        cell = row.get(column.number)
        if cell is None or column.key == IGNORE or is_blank(cell):
            continue
        with reading.at(column):
            _refuse_merged(cell, column, found)
            for key, entry in _entries(cell, column, notation, reading):
                (reading.labels if key == "label" else found.setdefault(key, [])).append(entry)
    has_column = any(column.key.startswith("frequency") for column in columns)
    take_frequencies(found, reading, has_column=has_column, given=given.get("frequency"))
    _place_fields(found, reading)
    radiated = powers.take_power(found, reading)
    for key, entries in found.items():
        if len(entries) > 1 and key != "gain":
            raise reading.clash(entries[0], entries[1], f"gives {key} a second time, after")
        entry = powers.greatest(entries, reading) if key == "gain" else entries[0]
        reading.take(key, entry.value, entry.column)
    _settle_gain(reading, given.get("gain"))
    powers.check_radiated(radiated, reading)
    for column in filter(_may_be_tune_up, columns):
        with suppress(KeyError, UnitError):  # an empty cell, or words
            limit, _ = level_and_tolerance(notation.settled(row[column.number]), column.meaning.unit)
            powers.check_limit(CellValue(column, limit), reading)
    return reading


def _may_be_tune_up(column: Column) -> bool:
    meaning = column.meaning
    is_level = meaning.unit is UNITS["dBm"] or (meaning.unit is not None and meaning.says("power"))
    return column.key == IGNORE and meaning.says("limit") and meaning.words <= _BARE_LIMIT and is_level


def _refuse_merged(cell: Cell, column: Column, found: powers.Found) -> None:
    if cell.column == column.number or column.key not in LIKE or column.is_sideways:
        return
    if cell.is_number and column.key != "frequency_high":
        raise UnitError("a number is merged across columns. Give each column its own cell.")
    if column.key.startswith("frequency") and "frequency_low" not in found:
        raise UnitError("it is merged with the cell to its left. Give the frequency its own cell.")


def _entries(cell: Cell, column: Column, notation: Notation, reading: RowReading) -> Iterator[tuple[str, CellValue]]:
    key, meaning = column.key, column.meaning
    if key in LIKE and is_bound(cell.text):
        reading.notes.append(f"the bound {quoted(cell.text)} of {column} is taken as the value")
    if key == "frequency":
        yield key, CellValue(column, " ".join(notation.settled(cell).replace("\n", "; ").split()))
    elif key in POWERS and (tolerance := upper_side(cell.text)) and meaning.says("tuneup tolerance"):
        yield "tolerance", CellValue(column, re.sub(r"\s*dBm?$", "", notation.settled(Cell(tolerance, 0, 0))) + " dB")
    elif key in POWERS:
        for text, unit in twins(notation.settled(cell), meaning):
            entry = CellValue(column, *level_and_tolerance(text, unit))
            is_range = re.search(r"\d\s*(?:[~～]|to)", text)
            if meaning.says("tolerance") and not (entry.tolerance or is_range or meaning.says("max including limit")):
                doubt = f"{quoted(entry)} is ambiguous: it could be the tolerance, or a power with or without it"
                raise ask(doubt, reading.place, column, ("tune_up", "power", "tolerance dB"))
            yield key, entry
    elif key == "gain":
        for text, unit in twins(notation.settled(cell), meaning):
            yield key, CellValue(column, notation.parsed(text, key, unit))
    else:
        yield key, CellValue(column, notation.value(cell, key, meaning.unit))


def _place_fields(found: powers.Found, reading: RowReading) -> None:
    """Puts the measuring distance into each field strength."""
    apart = next(iter(found.pop("field_distance", [])), None)
    placed = []
    for strength in found.get("field", []):
        own, headed = re.search(r"@|\bat\b", strength.value), strength.column.meaning.measured_at
        if apart and (own or (headed and headed.replace(" ", "") != apart.value.replace(" ", ""))):
            raise reading.clash(strength, apart, "gives the measuring distance a second time, after")
        distance = "" if own else apart.value if apart else headed
        placed.append(CellValue(strength.column, f"{strength.value} @ {distance}") if distance else strength)
    if placed:
        found["field"] = placed
    elif apart and any(key.startswith("measured_") for key in found):
        cause = 'a measured field holds at the separation. Head its distance "Separation".'
        raise CellFault(cause, reading.place, apart.column)


def _settle_gain(reading: RowReading, gain: object) -> None:
    if "gain" in reading.keys:
        return
    if gain is not None:
        reading.keys["gain"] = gain
        reading.notes.append(f"the antenna gain is {quoted(gain)}, as you asked")
    elif "power" in reading.keys:
        column = reading.columns["power"]
        raise Question(
            'a conducted power needs the antenna gain. Give it in a column "Gain (dBi)", or for the rows without one '
            'with --gain "2 dBi".',
            reading.place,
            column,
            gain="2 dBi",
        )
