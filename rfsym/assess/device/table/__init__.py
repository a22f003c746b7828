"""Reads a table of transmitters from CSV or Excel, and says how it read each column."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from rfsym.assess.device.keys import KeyFault
from rfsym.assess.device.model import MOST_TRANSMITTERS, Device
from rfsym.assess.device.table.cells import Notation, is_blank
from rfsym.assess.device.table.headings import IGNORE, LIKE
from rfsym.assess.device.table.layout import Column, Layout, distinct, find_table
from rfsym.assess.device.table.remarks import is_remark, refuse_lost_input, refuse_swallowed_rows
from rfsym.assess.device.table.rows import CellFault, RowReading, read_row
from rfsym.assess.device.table.settings import read_settings
from rfsym.assess.device.table.sheets import LIMITS, MOST_BYTES, csv_readings, decoded, is_appendix, read_sheet
from rfsym.errors import DeviceError, FileError, quoted, suggestion, visible
from rfsym.files import read_bytes
from rfsym.spreadsheets import COMPOUND_MARK, ZIP_MARK, open_workbook
from rfsym.spreadsheets.grid import letters
from rfsym.spreadsheets.limits import Unreadable

__all__ = ["TABLE_ENDINGS", "read_table"]

# The last is here to be refused with its remedy.
TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".xlsb")

_MOST_LISTED = 5
_NO_TABLE = (
    'no table of transmitters was found. It needs a row of headings such as "Name", "Frequency (MHz)", "Power (dBm)" '
    'and "Gain (dBi)". "rfsym init device.csv" writes one, and --column "B=frequency MHz" names a column of your own.'
)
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


def read_table(path: Path, overrides: Mapping[str, Any]) -> tuple[Device, tuple[str, ...]]:
    """The device, and sentences on how it was read.

    `overrides` replace the device's keys. Three more may stand among them: `columns`, which says for a heading or a
    column's letter what it is (a key, a key and a unit, or "ignore"), `sheet`, and the `gain` of every row.
    """
    keys = dict(overrides)
    answers, wanted = keys.pop("columns", None) or {}, keys.pop("sheet", None)
    if not isinstance(answers, Mapping) or not all(isinstance(each, str) for pair in answers.items() for each in pair):
        raise DeviceError('columns must give a key for each heading, such as {"Level": "power dBm"}.')
    content, place = read_bytes(path, most=MOST_BYTES), visible(str(path))
    try:
        if content.startswith((ZIP_MARK, COMPOUND_MARK)):
            layout, said = _workbook(content, answers, wanted)
        else:
            text, code_page = decoded(content, str(path))
            layout, said = _csv(text, answers, wanted)
            said += [f"The file does not name its encoding, and was read as {code_page}."] if code_page else []
        place += f", sheet {quoted(layout.sheet.name)}" if layout.sheet.name else ""
        device, more = _device(layout, answers, keys)
    except Unreadable as error:
        raise FileError(f"{place}: {error}") from None
    except CellFault as fault:
        raise DeviceError(f"{place}{fault.place}: {fault}") from None
    return device, (*said, *more)


def _csv(text: str, answers: Mapping[str, str], wanted: object) -> tuple[Layout, list[str]]:
    if wanted:
        raise CellFault("a CSV file has no sheets. Leave --sheet out.")
    found = [layout for sheet in csv_readings(text) if (layout := find_table(sheet, answers))]
    if not found:
        raise CellFault(_NO_TABLE)
    return max(found, key=lambda each: each.known), []


def _workbook(content: bytes, answers: Mapping[str, str], wanted: object) -> tuple[Layout, list[str]]:
    book = open_workbook(content, LIMITS)
    if is_appendix(book):
        raise Unreadable(
            'this is an appendix, not a device. Evaluate the device file, or check this with "rfsym replay".'
        )
    names = [each.name for each in book.sheets]
    sheets = [
        read_sheet(each, book)
        for each in book.sheets
        if (each.name.casefold() == str(wanted).casefold() if wanted else not each.hidden)
    ]
    if wanted and not sheets:
        raise CellFault(f"there is no sheet {quoted(wanted)}. It has {_listed([quoted(each) for each in names])}.")
    found = [layout for sheet in sheets if (layout := find_table(sheet, answers))]
    if not found:
        raise CellFault(_NO_TABLE)
    if len(found) > 1:
        tables = _listed([quoted(each.sheet.name) for each in found])
        raise CellFault(
            f"the sheets {tables} each hold a table. Put all transmitters in one, or name one with --sheet."
        )
    skipped = {found[0].sheet.name, *(sheet.name for sheet in sheets if not sheet.rows)}
    others = [quoted(name) for name in names if name not in skipped]
    return found[0], [f"The sheet {quoted(found[0].sheet.name)} was read, and not {_listed(others)}."] if others else []


def _listed(items: Sequence[object]) -> str:
    more = f" and {len(items) - _MOST_LISTED} more" if len(items) > _MOST_LISTED else ""
    return ", ".join(map(str, items[:_MOST_LISTED])) + more


def _checked_columns(layout: Layout, answers: Mapping[str, str]) -> list[Column]:
    columns = list(layout.columns)
    for name in answers:
        if all(name != each.asked for each in columns):
            hint = suggestion(name, [each.heading for each in columns]) or " Give its whole heading, or its letter."
            raise CellFault(f"--column names {quoted(name)}, and there is no such column, or it is named twice.{hint}")
    if doubtful := [each for each in columns if each.meaning.doubt]:
        first, letter = doubtful[0], letters(doubtful[0].number)
        others = f" Not understood either: {_listed(doubtful[1:])}." if doubtful[1:] else ""
        raise CellFault(
            f'{first.meaning.doubt}. Rename it, or say what it is, as in --column "{letter}=ignore" or '
            f'--column "{letter}=power dBm".{others}',
            next(n for n, row in (layout.heading | layout.body).items() if first.number in row),
            first,
        )
    return columns


def _device(layout: Layout, answers: Mapping[str, str], overrides: dict[str, Any]) -> tuple[Device, list[str]]:
    columns = _checked_columns(layout, answers)
    gain = overrides.pop("gain", None)
    if gain is not None and (own := next((each for each in columns if each.key == "gain"), None)):
        raise CellFault(f'{own} gives the gain. Leave --gain out, or add --column "{letters(own.number)}=ignore".')
    figures = {each.number for each in columns if each.key in LIKE}
    cells = (cell for row in layout.body.values() for n, cell in row.items() if n in figures)
    notation = Notation.of(cells, layout.sheet.separator)
    keys, key_rows, said = read_settings(layout.above, notation)
    headings = [[each.text for each in row.values()] for row in layout.heading.values()]
    readings: list[RowReading] = []
    remarks = []
    for number, row in layout.body.items():
        if all(map(is_blank, row.values())) or [each.text for each in row.values()] in headings:
            continue
        refuse_swallowed_rows(number, row, columns, layout.sheet.separator)
        if is_remark(row, columns):
            if not (text := distinct(row)[0].text).startswith("#"):
                refuse_lost_input(number, row)
                remarks.append(f"{number} ({quoted(text)})")
        elif len(readings) == MOST_TRANSMITTERS:
            raise CellFault(f"it has more than {MOST_TRANSMITTERS} transmitters, which is the limit. Split it.", number)
        else:
            readings.append(read_row(number, row, columns, notation, gain))
    if not readings:
        raise CellFault("the table has headings, but no transmitter. Add a row for each.", max(layout.heading))
    said += [_how_read(each, readings, layout) for each in columns]
    said += [f"Not read as a transmitter, as it holds no inputs: row {_listed(remarks)}."] if remarks else []
    said += [] if gain is None else [f"Every row has the antenna gain {quoted(gain)}, as you asked."]
    said += _name(readings, columns)
    if "rules" not in keys | overrides:
        raise CellFault('no rule set is named. Add --rules fcc, or a row "Rules" above the table.')
    try:
        return Device(**keys | overrides | {"transmitter": [each.keys for each in readings]}), said
    except KeyFault as fault:
        if fault.transmitter is not None:
            if fault.cause.startswith("distance is missing"):
                fault.cause = 'distance is missing. Give it in a column, or for all with --distance "20 cm".'
            raise readings[fault.transmitter].fault(fault) from None
        if fault.key in overrides:
            raise
        raise CellFault(str(fault), key_rows.get(fault.key, 0)) from None


def _how_read(column: Column, readings: Sequence[RowReading], layout: Layout) -> str:
    lead, key = f"C{str(column)[1:]}", column.key
    empty = [each.number for each in readings if is_blank(layout.body[each.number].get(column.number))]
    if len(empty) == len(readings):
        return f"{lead} is empty."
    if key == IGNORE:
        return f"{lead} is not used{', as you asked' if column.asked else ': it holds results or remarks'}."
    unused = [each for each in readings if column in each.unused]
    if len(unused) + len(empty) == len(readings):
        return f"{lead} is {unused[0].unused[column]}."
    if key == "label" and any("name" in each.keys for each in readings):
        return f"{lead} only tells apart rows of the same name."
    own = column.meaning.unit
    unit = "" if own is None else ", as a plain ratio" if own.name in ("1", "numeric") else f", in {own}"
    text = f"{lead} is {_READ_AS.get(key, f'the key {key}')}{unit}."
    text += f" In row {_listed([each.number for each in unused])} it is {unused[0].unused[column]}." if unused else ""
    so = f", where {_WITHOUT[key]}" if key in _WITHOUT else ""
    return text + (f" It is empty in row {_listed(empty)}{so}." if empty and key != "label" else "")


def _name(readings: Sequence[RowReading], columns: Sequence[Column]) -> Iterator[str]:
    """Gives each row a name of its own."""
    naming = [each for each in columns if each.key in ("name", "label", "radio")]
    radios = Counter(each.keys.get("radio") for each in readings)
    for each in readings:
        if "name" in each.keys:
            continue
        radio = each.keys.get("radio")
        if naming and not (radio or each.labels):
            cause = "the name is missing. Give one; if the cell was merged, repeat its text in each row."
            raise CellFault(cause, each.number, naming[0])
        each.keys["name"] = " ".join(filter(None, [radio, *each.labels])) or f"Row {each.number}"
        each.labels.clear()
        if radio == each.keys["name"] and radios[radio] == 1:
            del each.keys["radio"]
    first = [each.keys["name"] for each in readings]
    for attempt in range(3):
        counts = Counter(each.keys["name"] for each in readings)
        for name, each in zip(first, readings, strict=True):
            more = (" ".join(each.labels), ", ".join(each.keys.get("frequency", [])), f"row {each.number}")[attempt]
            if counts[each.keys["name"]] > 1 and more:
                each.keys["name"] = f"{name} ({more})"
    renamed = [each for name, each in zip(first, readings, strict=True) if name != each.keys["name"]]
    if separate := [each.number for each in renamed if "radio" not in each.keys]:
        yield (
            f"Rows {_listed(separate)} repeat a name, and count as separate transmitters. If they are modes, of which "
            'one is on at a time, give them the same text in a column "Radio".'
        )
