"""The device's own keys, from rows above the table such as `Distance | 20 cm`."""

import re
from typing import Any

from rfsym.assess.device.model import Cover
from rfsym.assess.device.table.cells import Notation, truth, with_unit, word
from rfsym.assess.device.table.headings import LIKE, meaning_of, split_unit, unit_in
from rfsym.assess.device.table.layout import distinct
from rfsym.assess.device.table.rows import CellFault
from rfsym.assess.device.table.sheets import Cell, Row
from rfsym.errors import UnitError, quoted, suggestion

IF_A_REMARK = "If the row is only a remark, start it with #."
_SWITCHES = ("ground_reflection", "interpolate")
_KEYS = ("name", "rules", "tier", "distance", "body", "route", "simultaneous", "antenna_spacing", *_SWITCHES)
_BY_WORDS = {key.replace("_", " "): key for key in (*_KEYS, *Cover.model_fields)} | {
    **dict.fromkeys(("device", "device name", "product", "product name", "eut"), "name"),
    **dict.fromkeys(("rule set", "rule sets"), "rules"),
    "simultaneous transmission": "simultaneous",
    "ic": "ic_number",
    "report no": "report_number",
}


def read_settings(above: dict[int, Row], notation: Notation) -> tuple[dict[str, Any], dict[str, int], list[str]]:
    """The keys, the row of each, and a sentence for each row."""
    keys: dict[str, Any] = {}
    rows: dict[str, int] = {}
    said = []
    for number, row in above.items():
        label, *cells = distinct(row)
        heading = label.text
        if not cells and (pair := re.fullmatch(r"([^:=]+)[:=]\s*(.+)", heading)):
            heading, cells = pair[1], [Cell(pair[2], number, label.column)]
        words, unit = split_unit(heading.rstrip(": "))
        own = meaning_of(heading.rstrip(": ")).key
        key = _BY_WORDS.get(words) or (own if own in ("distance", "body") and len(words) > 1 else "")
        if not key or heading.startswith("#"):
            _refuse_lost_key(number, heading, words, own, cells)
            said += [] if heading.startswith("#") else [f"Row {number} ({quoted(label.text)}) is taken as a title."]
            continue
        if not cells:
            continue
        if key in rows and key != "simultaneous":
            raise CellFault(f"{key} is given in row {rows[key]} too. Keep one.", number)
        try:
            value = _value(key, cells, unit, notation)
        except UnitError as error:
            raise CellFault(f"{key}: {error}", number) from None
        if key in Cover.model_fields:
            keys.setdefault("appendix", {})[key] = value
        else:
            keys[key] = [*keys.get(key, []), *value] if key == "simultaneous" else value
        rows.setdefault(key, number)
        said.append(f"Row {number} gives the device's {key}.")
    return keys, rows, said


def _refuse_lost_key(number: int, heading: str, words: str, own: str, cells: list[Cell]) -> None:
    """A row that looks like an input must not pass for a title."""
    if not cells or heading.startswith("#"):
        return
    if own in LIKE:
        raise CellFault(f"{quoted(heading)} belongs to each transmitter: give it a column. {IF_A_REMARK}", number)
    if sum(bool(re.fullmatch(r"[-+−]?\d[-–\d.,]*\s*(dB\w*|[kMG]Hz|m?W)?", each.text)) for each in cells) > 1:
        cause = "it holds figures, but stands above the headings that rfsym knows. Put all transmitters in one table."
        raise CellFault(f"{cause} {IF_A_REMARK}", number)
    if len(words) > 5 and (near := suggestion(words, [each.replace("_", " ") for each in _KEYS])):
        raise CellFault(f"{quoted(heading)} is not a key of the device.{near} {IF_A_REMARK}", number)


def _value(key: str, cells: list[Cell], unit: str, notation: Notation) -> Any:
    texts = [each.text for each in cells]
    if key == "rules":
        return [each for text in texts for each in re.split(r"[,;\s]+", text) if each]
    if key == "simultaneous":
        names = texts if len(texts) > 1 else re.split(r"\s*[,;]\s*|\s+\+\s+", texts[0])
        return [] if [each.casefold() for each in names] == ["none"] else [names]
    if key in LIKE:
        return with_unit(" ".join(map(notation.settled, cells)), unit_in(unit))
    text = " ".join(texts)
    return truth(text) if key in _SWITCHES else word(text) if key in ("tier", "body", "route") else text
