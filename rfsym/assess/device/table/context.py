"""Headings that mean different things in different tables, settled by their cells and by the columns beside them."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from rfsym.assess.device.table.cells import Notation, is_blank, word
from rfsym.assess.device.table.columns import Column
from rfsym.assess.device.table.headings import (
    IGNORE,
    LIKE,
    MEASURED,
    POWERS,
    Meaning,
    is_plainly_separation,
    with_usual_units,
)
from rfsym.assess.device.table.sheets import Cell, Row
from rfsym.errors import UnitError
from rfsym.units import UNITS, Quantity, read_quantity
from rfsym.units.pint_bridge import as_quantity

ANTENNAS = ("loop", "dipole")

_USUAL_TEST_SITE = "3 m"
_BARE_NUMBER = re.compile(r"[-+−]?[\d.,]+")
_GAIN = re.compile(r"[-+−]?[\d.,]+\s*dB[id]", re.IGNORECASE)
# The separations that the rules and their tables name, in mm. A calculated distance is hardly ever one of them.
_CUSTOMARY_MM = (*range(0, 55, 5), 200)


def settled_columns(
    columns: Sequence[Column], rows: Mapping[int, Row], notation: Notation, distance: object
) -> list[Column]:
    """`distance` is the device's, from a flag or from a row above the table, or None."""
    given = None
    with suppress(UnitError):  # the device's own check reports it
        given = None if distance is None else as_quantity(distance, UNITS["cm"])
    settled = []
    for column in columns:
        cells = [row[column.number] for row in rows.values() if not is_blank(row.get(column.number))]
        others = [other for other in columns if other is not column]
        if cells and not column.asked:
            column = replace(column, meaning=_beside_others(column.meaning, cells, others))
            if column.key == "distance" and not column.meaning.doubt:
                column = _distance(column, cells, others, notation, given)
        settled.append(_with_unit_asked(column, cells))
    return settled


def _ambiguous(column: Column, doubt: str, *choices: str) -> Column:
    return replace(column, meaning=replace(column.meaning, doubt=doubt, choices=choices))


def _with_unit_asked(column: Column, cells: list[Cell]) -> Column:
    meaning = column.meaning
    lacks_unit = column.key in LIKE and not meaning.unit and not meaning.doubt and not meaning.says("band")
    if lacks_unit and cells and all(_BARE_NUMBER.fullmatch(cell.text) for cell in cells):
        return _ambiguous(column, "it has no unit", *with_usual_units(column.key), IGNORE)
    return column


def _beside_others(meaning: Meaning, cells: list[Cell], others: Sequence[Column]) -> Meaning:
    keys = {other.key for other in others}
    if meaning.key == "label" and meaning.words == {"antenna"}:
        if all(word(cell.text) in ANTENNAS for cell in cells):
            return replace(meaning, key="antenna")
        if all(_GAIN.fullmatch(cell.text) for cell in cells):
            return replace(meaning, key="gain")
    if not meaning.key and meaning.says("measured") and any(f"sar_{mass}" in keys for mass in meaning.words):
        return Meaning(IGNORE)  # the reported SAR beside it is the same, scaled up
    if meaning.key == "duty" and any({"duty", "scaling"} <= other.meaning.words for other in others):
        return Meaning(IGNORE)  # of the test signal, from which the SAR was scaled up to the device's
    if meaning.key in ("frequency_low", "frequency_high") and not {"frequency_low", "frequency_high"} & keys:
        return replace(meaning, doubt="it is only one end of the band", choices=("frequency", IGNORE))
    if meaning.key == "field" and not meaning.measured_at and "field_distance" not in keys:
        return _field_without_distance(meaning, cells, keys)
    if meaning.key == "measured_e" and "field_distance" in keys:
        return replace(meaning, key="field")
    return meaning


def _field_without_distance(meaning: Meaning, cells: list[Cell], keys: set[str]) -> Meaning:
    if meaning.doubt or any(re.search(r"@|\bat\b", cell.text) for cell in cells):
        return meaning
    if keys & set(POWERS):
        # In V/m it follows from the power. In dBµV/m the power follows from it, and is checked against it.
        is_result = meaning.unit and not meaning.unit.decibels
        return Meaning(IGNORE) if is_result else replace(meaning, measured_at=_USUAL_TEST_SITE)
    choices = (f"field @ {_USUAL_TEST_SITE}", "measured_e")
    return replace(meaning, doubt="it does not say at which distance the field was measured", choices=choices)


def _distance(
    column: Column, cells: list[Cell], others: Sequence[Column], notation: Notation, given: Quantity | None
) -> Column:
    if given and not column.meaning.unit and all(_is_number(cell, given) for cell in cells):
        return replace(column, meaning=replace(column.meaning, unit=given.unit))
    lengths = {_millimetres(cell, column, notation) for cell in cells} - {None}
    if not lengths or (given and lengths == {given.magnitude("mm")}):
        return column
    fields = [other for other in others if other.key == "field"]
    # Beside a field strength, a distance that does not name the person or the separation may be the test site's.
    may_be_site = fields and not column.meaning.says("separation gap user use body person human exposure")
    if may_be_site and not lengths <= set(_CUSTOMARY_MM):
        doubt = "it could be the separation from a person, or the distance at which the field was measured"
        return _ambiguous(column, doubt, IGNORE if fields[0].meaning.measured_at else "field_distance", "distance")
    is_surveyed = any(other.key in MEASURED for other in others)
    if is_plainly_separation(column.meaning) or (column.meaning.says("test") and is_surveyed):
        return column
    if given:
        doubt = f"it differs from the device's distance of {given}, and its heading is not plainly the separation"
        return _ambiguous(column, doubt, IGNORE, "distance")
    if lengths <= set(_CUSTOMARY_MM):
        return column
    doubt = "it could be the separation from a person, or another distance, such as a result"
    return _ambiguous(column, doubt, IGNORE, "distance")


def _is_number(cell: Cell, quantity: Quantity) -> bool:
    try:
        return bool(_BARE_NUMBER.fullmatch(cell.text)) and read_quantity(f"{cell.text} {quantity.unit}") == quantity
    except UnitError:
        return False


def _millimetres(cell: Cell, column: Column, notation: Notation) -> Any:
    """None for a cell that will be refused in its row."""
    try:
        return read_quantity(notation.value(cell, "distance", column.meaning.unit), UNITS["mm"]).magnitude("mm")
    except UnitError:
        return None
