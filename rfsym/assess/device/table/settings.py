"""The device's own keys, from rows above the table such as `Distance | 20 cm`."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from rfsym.assess.device.model import Cover
from rfsym.assess.device.table.cells import Notation, rule_sets, separation, truth, with_unit, word
from rfsym.assess.device.table.columns import CellFault
from rfsym.assess.device.table.headings import LIKE, is_plainly_separation, meaning_of
from rfsym.assess.device.table.sheets import Cell, Row, distinct
from rfsym.assess.device.table.words import split_unit, unit_in
from rfsym.errors import UnitError, quoted, suggestion

IF_A_REMARK = "If the row is only a remark, start it with #."
_SWITCHES = ("ground_reflection", "interpolate")
_KEYS = ("name", "rules", "tier", "distance", "body", "route", "simultaneous", "antenna_spacing", *_SWITCHES)
_HEADINGS = {key: key for key in (*_KEYS, *Cover.model_fields)} | {
    **dict.fromkeys(("device", "device name", "product", "product name", "eut"), "name"),
    **dict.fromkeys(("rule set", "rule sets"), "rules"),
    "simultaneous transmission": "simultaneous",
    "ic": "ic_number",
    "model no": "model",
}
_BY_WORDS = {split_unit(heading)[0]: key for heading, key in _HEADINGS.items()}
_PAIR = re.compile(r"([^:=：]+)[:=：]\s*(\S.*)", re.DOTALL)
_MOST_WORDS_OF_A_KEY = 4


@dataclass
class Settings:
    keys: dict[str, Any] = field(default_factory=dict)
    rows: dict[str, int] = field(default_factory=dict)  # where each key stands
    said: list[str] = field(default_factory=list)


def device_key(heading: str) -> str:
    """The key of the device that a cell names, or nothing."""
    words, own = split_unit(heading)[0], meaning_of(heading).key
    return _BY_WORDS.get(words) or (own if own in ("distance", "body", "tier") and len(words) > 1 else "")


def read_settings(above: dict[int, Row], notation: Notation, flags: Collection[str] = ()) -> Settings:
    """`flags` are the keys that the user has replaced."""
    settings = Settings()
    for number, row in above.items():
        if distinct(row)[0].text.startswith("#"):
            continue
        for heading, cells in _pairs(distinct(row)):
            if not (key := device_key(heading)):
                _refuse_lost_key(number, heading, cells)
                settings.said.append(f"Row {number} ({quoted(heading)}) is taken as a title.")
            elif cells and key in flags:
                settings.said.append(f"Row {number} ({quoted(heading)}) is not used, as you gave the {key}.")
            elif cells:
                _refuse_other_distance(number, heading, key)
                _take(settings, number, key, heading, cells, notation)
    return settings


def _names_input(text: str) -> bool:
    return bool(device_key(text)) or meaning_of(text).key in LIKE


def _pairs(cells: list[Cell]) -> list[tuple[str, list[Cell]]]:
    """A row's headings, each with the cells of its value. `Device | Tag | Distance | 5 mm` has two."""
    pairs: list[tuple[str, list[Cell]]] = []
    for cell in (part for whole in cells for part in _parts(whole)):
        key = device_key(pairs[-1][0]) if pairs else ""
        awaits_value = key == "simultaneous" or (key and not pairs[-1][1])
        pair = _PAIR.fullmatch(cell.text)
        if pair and (_names_input(pair[1]) or not pairs):
            pairs.append((pair[1].strip(), [replace(cell, text=pair[2])]))
        elif not pairs or (not awaits_value and (_names_input(cell.text) or _is_whole(key, cell))):
            pairs.append((cell.text, []))
        else:
            pairs[-1][1].append(cell)
    return pairs


def _is_whole(key: str, following: Cell) -> bool:
    """Whether a key that has one cell takes no more. A quantity may have its unit in the next."""
    return bool(key) and key != "rules" and not (key in LIKE and unit_in(following.text))


def _parts(cell: Cell) -> Iterator[Cell]:
    """`Device: Tag  Distance: 5 mm` is cut before each key but the first."""
    start = 0
    for colon in list(re.finditer("[:=：]", cell.text))[1 : len(_HEADINGS)]:
        before = re.split("[:=：]", cell.text[: colon.start()])[-1]
        # The first word after the colon before is a value.
        words = list(re.finditer(r"[^\s,;]+", before))[1:][-_MOST_WORDS_OF_A_KEY:]
        if first := next((own for own in words if _names_input(before[own.start() :])), None):
            end = colon.start() - len(before) + first.start()
            yield replace(cell, text=cell.text[start:end].rstrip(" ,;\n"))
            start = end
    yield replace(cell, text=cell.text[start:])


def _take(settings: Settings, number: int, key: str, heading: str, cells: list[Cell], notation: Notation) -> None:
    if key in settings.rows and key != "simultaneous":
        raise CellFault(f"{key} is given in row {settings.rows[key]} too. Keep one.", number)
    try:
        value = _value(key, cells, split_unit(heading)[1], notation)
    except UnitError as error:
        raise CellFault(f"{key}: {error}", number) from None
    if key in Cover.model_fields:
        settings.keys.setdefault("appendix", {})[key] = value
    else:
        settings.keys[key] = [*settings.keys.get(key, []), *value] if key == "simultaneous" else value
    settings.rows.setdefault(key, number)
    settings.said.append(f"Row {number} gives the device's {key}.")


def _refuse_other_distance(number: int, heading: str, key: str) -> None:
    if key == "distance" and not is_plainly_separation(meaning_of(heading)):
        cause = f"{quoted(heading)} is not plainly the separation from a person."
        raise CellFault(f'{cause} If it is, head it "Separation". Or give the separation with --distance.', number)


def _refuse_lost_key(number: int, heading: str, cells: list[Cell]) -> None:
    """A row that looks like an input must not pass for a title."""
    if not cells:
        return
    words = split_unit(heading)[0]
    if meaning_of(heading).key in LIKE or meaning_of(heading).words == {"d"}:
        raise CellFault(f"{quoted(heading)} belongs to each transmitter: give it a column. {IF_A_REMARK}", number)
    if sum(bool(re.fullmatch(r"[-+−]?\d[-–\d.,]*\s*(dB\w*|[kMG]Hz|m?W)?", cell.text)) for cell in cells) > 1:
        cause = "it holds figures, but stands above the headings that rfsym knows. Put all transmitters in one table."
        raise CellFault(f"{cause} {IF_A_REMARK}", number)
    if len(words) > 5 and (near := suggestion(words, [key.replace("_", " ") for key in _KEYS])):
        raise CellFault(f"{quoted(heading)} is not a key of the device.{near} {IF_A_REMARK}", number)


def _value(key: str, cells: list[Cell], unit: str, notation: Notation) -> Any:
    if fault := next((cell.fault for cell in cells if cell.fault and key != "date"), ""):
        raise UnitError(fault)
    texts = [cell.text for cell in cells]
    if key == "rules":
        return rule_sets(texts)
    if key == "simultaneous":
        names = texts if len(texts) > 1 else re.split(r"\s*[,;]\s*|\s+\+\s+", texts[0])
        return [] if [name.casefold() for name in names] == ["none"] else [names]
    if key in LIKE:
        return (separation if key == "distance" else with_unit)(" ".join(map(notation.settled, cells)), unit_in(unit))
    text = " ".join(texts)
    return truth(text) if key in _SWITCHES else word(text) if key in ("tier", "body", "route") else text
