"""A device as a table of transmitters, in CSV or Excel, which `rfsym evaluate` reads back."""

import csv
import io
import re
from typing import Any

from rfsym.assess.device.model import Device
from rfsym.assess.device.transmitter import Transmitter
from rfsym.documents.workbook.book import new_book

_HEADINGS = {
    "eirp": "EIRP",
    "erp": "ERP",
    "field": "Field strength",
    "loss": "Cable loss",
    "duty": "Duty cycle",
    "sar_1g": "SAR 1 g",
    "sar_10g": "SAR 10 g",
    "sar_peak": "SAR peak",
    "name": "Name",
}
# The columns that a template has even if they are empty.
_OFFERED = {"radio": "", "tolerance": "dB", "gain": "dBi", "loss": "dB", "duty": "%", "distance": "cm"}
_ADVICE = (
    "# A table of transmitters for rfsym: one in each row. A unit stands in the heading or in the cell.",
    "# Rows with the same Radio are its modes: one is on at a time. An empty Distance is the device's.",
    "# All radios are on at once unless rows Simultaneous name the groups (one name in each cell) or say none.",
    "# EIRP or ERP or Field strength may stand for Power. Rules: fcc fcc-v06 ised-5 ised-6 eu eu-workers icnirp-2020.",
)
_PLAIN = re.compile(r"([-0-9.e]+) (\S+)")
_NUMBER = re.compile(r"-?[0-9]{1,7}(\.[0-9]{1,8})?")


def _words(key: str) -> str:
    return key.replace("_", " ").capitalize()


def _text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _settings(keys: dict[str, Any]) -> list[list[str]]:
    rows = [["Device", keys["name"]], ["Rules", *keys["rules"]]]
    for key in ("distance", "body", "tier", "route", "antenna_spacing", "ground_reflection", "interpolate"):
        rows += [[_words(key), _text(keys[key])]] if keys.get(key) else []
    if "simultaneous" in keys:
        rows += [["Simultaneous", *group] for group in keys["simultaneous"] or [["none"]]]
    return rows + [[_words(key), value] for key, value in keys["appendix"].items()]


def _column(key: str, values: list[Any]) -> list[str]:
    """With the unit in the heading if all cells share it, so that Excel sees numbers."""
    cells = [
        [] if value is None else list(map(_text, value if isinstance(value, list) else [value])) for value in values
    ]
    split = [_PLAIN.fullmatch(part) for cell in cells for part in cell]
    units = {found[2] if found and key not in ("name", "radio") else "" for found in split} or {_OFFERED[key]}
    unit = units.pop() if len(units) == 1 else ""
    heading = _HEADINGS.get(key, _words(key)) + (f" ({unit})" if unit else "")
    return [heading, *(" / ".join(part.removesuffix(f" {unit}") for part in cell) for cell in cells)]


def _table_rows(device: Device) -> tuple[list[list[str]], list[list[str]]]:
    """The rows with the device's keys, and the table with its heading."""
    keys = device.to_dict()
    radios = keys["transmitter"]
    used = [key for key in Transmitter.model_fields if key in _OFFERED or any(key in radio for radio in radios)]
    columns = [_column(key, [radio.get(key) for radio in radios]) for key in used]
    return _settings(keys), [list(row) for row in zip(*columns, strict=True)]


def template(device: Device, ending: str) -> bytes:
    settings, table = _table_rows(device)
    rows = [*([line] for line in _ADVICE), [], *settings, [], *table]
    if ending == ".csv":
        stream = io.StringIO()
        csv.writer(stream).writerows(row + [""] * (len(table[0]) - len(row)) for row in rows)
        return stream.getvalue().encode("utf-8-sig")  # without the mark, Excel misreads µ
    content = io.BytesIO()
    with new_book(content, "Transmitters") as book:
        sheet, heading = book.add_worksheet("Transmitters"), len(rows) - len(table)
        quiet, bold = book.add_format({"font_color": "#595959", "italic": True}), book.add_format({"bold": True})
        top = book.add_format({"bold": True, "bg_color": "#DDE3EA", "bottom": 1})
        # As text, a band such as 3-5 does not turn into a date.
        text, number = book.add_format({"num_format": "@"}), book.add_format({"align": "left"})
        for column, cells in enumerate(zip(*table, strict=True)):
            width = max(*map(len, cells), 0 if column else 16) + 3
            sheet.set_column(column, column, width, text if cells[0].startswith("Frequency") else number)
        for at, row in enumerate(rows):
            for column, cell in enumerate(row):
                top_cell = table[0][column] if at > heading else ""
                if _NUMBER.fullmatch(cell) and "(" in top_cell and not top_cell.startswith("Frequency"):
                    sheet.write_number(at, column, float(cell))
                elif cell:
                    label = bold if at < heading and not column else None
                    sheet.write_string(
                        at, column, cell, quiet if at < len(_ADVICE) else top if at == heading else label
                    )
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
    return content.getvalue()
