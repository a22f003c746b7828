"""The file of confirmations: written with nothing confirmed, and read once an engineer has marked it."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from rfsym.assess.device.keys import KeyFault
from rfsym.assess.device.marks import Mark
from rfsym.assess.device.toml import MOST_BYTES, line_of_key, parse_toml
from rfsym.assess.items import Item
from rfsym.errors import FileError, quoted, suggestion, visible
from rfsym.files import decode, read_bytes
from rfsym.rules.catalogue import entries

UNMARKED = "unconfirmed"
_STATUSES = (UNMARKED, "confirmed", "differs")
_SIGNATURE = ("name", "date")
_TABLE = "item"

_HEAD = """\
# Confirmations for {rules}. Hold each item of the sheet against your copy of the standard, then set its status:
#   "confirmed"    the standard says the same
#   "differs"      it says something else: no pass will rest on the item. Say what in the remark
#   "unconfirmed"  you have not checked it
# Leave each id and fingerprint as it is. An item may have a name and a date of its own.
# Then run: rfsym evaluate DEVICE --confirmations THIS-FILE

name = ""  # who held the items against the standard
date = ""  # on which day, such as "2025-03-31"
"""


def blank_file(rules: Sequence[str], items: Iterable[Item]) -> bytes:
    tables = (
        f"\n# {number}. {item.doubt.text}\n[[{_TABLE}]]\nid = {json.dumps(item.id)}\n"
        f'fingerprint = "{item.fingerprint}"\nstatus = "{UNMARKED}"\nremark = ""\n'
        for number, item in enumerate(items, 1)
    )
    return (_HEAD.format(rules=", ".join(rules)) + "".join(tables)).encode()


def read_marks_file(path: Path) -> tuple[Mark, ...]:
    """The items that are marked as confirmed or as differing."""
    name = visible(str(path))
    text = decode(read_bytes(path, most=MOST_BYTES), str(path)).replace("\u00a0", " ")
    keys = parse_toml(text, name, "file of confirmations", _TABLE)
    tables = keys.get(_TABLE)
    if not tables or not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise FileError(f'{name}: not a file of confirmations: it has no [[{_TABLE}]]. "rfsym confirm" writes one.')

    def refusal(cause: str, key: str, index: int | None) -> FileError:
        line = line_of_key(key, index, text.split("\n"), re.compile(rf"\s*\[\[\s*{_TABLE}\s*\]\]"))
        place = [name + (f", line {line}" if line else ""), *([] if index is None else [f"item {index + 1}"])]
        return FileError(": ".join([*place, cause]))

    for key in keys:
        if key not in (*_SIGNATURE, _TABLE):
            raise refusal(f"there is no key {quoted(key)}. Above the items stand only name and date.", key, None)
    marks = []
    for index, table in enumerate(tables):
        try:
            marks.append(_mark(_filled({key: keys.get(key, "") for key in _SIGNATURE}) | _filled(table)))
        except KeyFault as fault:
            is_shared = fault.key in _SIGNATURE and fault.key not in _filled(table)
            raise refusal(str(fault), fault.key, None if is_shared else index) from None
    return tuple(mark for mark in marks if mark)


def _filled(table: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in table.items() if not isinstance(value, str) or value.strip()}


def _mark(keys: Mapping[str, Any]) -> Mark | None:
    if "status" not in keys:
        raise KeyFault(f"it is missing. Give one of {', '.join(_STATUSES)}.", "status")
    status = str(keys["status"]).strip().casefold()
    if status not in _STATUSES:
        raise KeyFault(f"{quoted(keys['status'])} is not one of {', '.join(_STATUSES)}.", "status")
    if status == UNMARKED:
        return None
    for key in _SIGNATURE:
        if key not in keys:
            raise KeyFault(f"an item is marked, so give {Mark.model_fields[key].description}", key)
    mark = Mark(**{**keys, "status": status})
    if mark.formula not in entries():
        raise KeyFault(f"there is no item {quoted(mark.id)}.{suggestion(mark.formula, entries())}", "id")
    return mark
