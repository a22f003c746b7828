"""The sentences that say how a table was read, and the names of its rows."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from rfsym.assess.device.table.cells import is_blank
from rfsym.assess.device.table.columns import CellFault, Column, first_few
from rfsym.assess.device.table.headings import IGNORE, LIKE
from rfsym.assess.device.table.layout import Layout
from rfsym.assess.device.table.reading import RowReading
from rfsym.errors import quoted

# The keys that both the device and a transmitter have, and of which the transmitter's counts.
_SHARED_KEYS = ("distance", "body", "tier", "route")
_WITHOUT = {
    "tolerance": "no tolerance is added",
    "loss": "there is no loss",
    "duty": "the duty cycle is 100 %",
    "distance": "the device's distance holds",
    "radio": "the row is a radio of its own",
}
_READ_AS = {
    "tune_up": "the power, as the greatest conducted power with its tolerance",
    "power": "the conducted power",
    "label": "part of the name",
    "radio": "the radio: rows that share one are its modes, and only one of them is on at a time",
    "field_distance": "the distance at which the field was measured",
    "frequency_low": "the low end of the band",
    "frequency_high": "the high end of the band",
    "eirp": "the EIRP",
    "erp": "the ERP",
    "field": "the field strength",
    "gain": "the antenna gain",
    "loss": "the cable loss",
    "duty": "the duty cycle",
    "tolerance": "the tune-up tolerance, which is added to the power",
    **{key: f"the {key}" for key in ("name", "frequency", "distance")},
}


def _lines(readings: Sequence[RowReading], layout: Layout) -> str:
    return f"{layout.line_word} {first_few([layout.line(reading.number) for reading in readings])}"


def how_read(column: Column, readings: Sequence[RowReading], layout: Layout) -> str:
    lead, key = str(column)[0].upper() + str(column)[1:], column.key
    empty = [reading for reading in readings if is_blank(layout.body[reading.number].get(column.number))]
    if len(empty) == len(readings):
        return f"{lead} is empty."
    if key == IGNORE:
        return f"{lead} is not used{', as you asked' if column.asked else ': it holds results or remarks'}."
    unused = [reading for reading in readings if column in reading.unused]
    if len(unused) + len(empty) == len(readings):
        return f"{lead} is {unused[0].unused[column]}."
    if key == "label" and any("name" in reading.keys for reading in readings):
        return f"{lead} only tells apart rows of the same name."
    own = column.meaning.unit
    gives = {name for reading in readings for name, source in reading.columns.items() if source == column}
    if key != "tolerance" and gives == {"tolerance"}:
        return f"{lead} is {_READ_AS['tolerance']}."
    unit = "" if own is None else ", as a plain ratio" if own.name in ("1", "numeric") else f", in {own}"
    text = f"{lead} is {_READ_AS.get(key, f'the key {key}')}{unit}."
    text += f" In {_lines(unused, layout)} it is {unused[0].unused[column]}." if unused else ""
    so = f", where {_WITHOUT[key]}" if key in _WITHOUT else ""
    return text + (f" It is empty in {_lines(empty, layout)}{so}." if empty and key != "label" else "")


def notes(readings: Sequence[RowReading], layout: Layout) -> Iterator[str]:
    """Each once, with its rows."""
    rows: dict[str, list[RowReading]] = {}
    for reading in readings:
        for note in dict.fromkeys(reading.notes):
            rows.setdefault(note, []).append(reading)
    for note, own in rows.items():
        yield f"In {_lines(own, layout)} {note}."


def overridden(
    readings: Sequence[RowReading], layout: Layout, keys: Mapping[str, Any], flags: Mapping[str, Any]
) -> Iterator[str]:
    """Which of the device's `keys` and of the `flags` give way to a column."""
    for key in (*_SHARED_KEYS, "gain", "frequency"):
        own = [reading for reading in readings if key in reading.columns]
        if own and key in flags:
            given = f"--{key} {quoted(flags[key])}"
        elif own and key in keys and any(reading.keys[key] != keys[key] for reading in own):
            given = f"The device's {key}, {quoted(keys[key])},"
        else:
            continue
        yield f"{given} is not used in {_lines(own, layout)}, where {own[0].columns[key]} gives the {key}."


def name_rows(readings: Sequence[RowReading], columns: Sequence[Column], layout: Layout) -> Iterator[str]:
    """Gives each row a name of its own."""
    radios = Counter(reading.keys.get("radio") for reading in readings)
    _refuse_lost_merges(readings, columns, layout)
    for reading in readings:
        if "name" not in reading.keys:
            radio = reading.keys.get("radio")
            words = [radio, *(label.value for label in reading.labels)]
            reading.keys["name"] = " ".join(filter(None, words)) or reading.place[0].upper() + reading.place[1:]
            reading.labels.clear()
            if radio == reading.keys["name"] and radios[radio] == 1:
                del reading.keys["radio"]
    first = [reading.keys["name"] for reading in readings]
    for attempt in range(3):
        counts = Counter(reading.keys["name"] for reading in readings)
        for name, reading in zip(first, readings, strict=True):
            labels = " ".join(label.value for label in reading.labels)
            more = (labels, ", ".join(map(str, reading.keys["frequency"])), reading.place)[attempt]
            if counts[reading.keys["name"]] > 1 and more:
                reading.keys["name"] = f"{name} ({more})"
    renamed = [reading for name, reading in zip(first, readings, strict=True) if name != reading.keys["name"]]
    if separate := [layout.line(reading.number) for reading in renamed if "radio" not in reading.keys]:
        yield (
            f"{layout.line_word.capitalize()}s {first_few(separate)} repeat a name, and count as separate "
            'transmitters. If they are modes, of which one is on at a time, give them the same text under "Radio".'
        )


def _refuse_lost_merges(readings: Sequence[RowReading], columns: Sequence[Column], layout: Layout) -> None:
    """CSV keeps a merged cell only in its first row. A row without a name may have lost figures in that way too."""
    naming = [column for column in columns if column.key in ("name", "label", "radio")]
    figures = [column for column in columns if column.key in LIKE]
    filled: set[int] = set()
    for reading in readings if naming else ():
        row = layout.body[reading.number]
        if naming[0].number in row:
            filled = set(row)
        elif lost := [column for column in figures if column.number in filled and column.number not in row]:
            cause = f"it is empty, as {naming[0]} is. If it was merged, repeat its text in each row; if not, write -."
            raise CellFault(cause, reading.place, lost[0])
        elif naming[0].key == "name" and not reading.labels:
            cause = "the name is missing. Give one; if the cell was merged, repeat its text in each row."
            raise CellFault(cause, reading.place, naming[0])
