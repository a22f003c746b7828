"""Reads a device file in TOML, and says on which line a fault stands."""

import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rfsym.assess.device.keys import KeyFault
from rfsym.assess.device.model import Device
from rfsym.errors import DeviceError, visible
from rfsym.files import decode, read_bytes

MOST_BYTES = 2_000_000
# tomllib takes quadratic time over the parts of a dotted key.
_DOTTED = re.compile(r"(?m)^[ \t\[]*+(?:[\w\- \t\"']*+\.){100}")

_TRANSMITTER = re.compile(r"\s*\[\[\s*transmitters?\s*\]\]")
_POSITION = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")


def read_toml(path: Path, overrides: Mapping[str, Any]) -> Device:
    """`overrides` replace the file's own keys for the device."""
    name = visible(str(path))
    text = decode(read_bytes(path, most=MOST_BYTES), str(path))
    keys = parse_toml(text.replace("\u00a0", " "), name)  # no-break spaces come with text copied from a page
    if not keys:
        raise DeviceError(f'{name}: the file is empty. "rfsym init" writes one to start from.')
    try:
        return Device(**(keys | dict(overrides)))
    except KeyFault as fault:
        if fault.transmitter is None and fault.key in overrides:
            raise
        line = line_of_key(fault.key, fault.transmitter, text.split("\n"), _TRANSMITTER)
        raise DeviceError(f"{name}{f', line {line}' if line else ''}: {fault}") from None


def parse_toml(text: str, name: str, kind: str = "device file", table: str = "transmitter") -> dict[str, Any]:
    """`table` is the one that a file of this `kind` repeats."""
    if _DOTTED.search(text):
        raise DeviceError(f"{name}: not a {kind}: it is nested too deeply.")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        position = _POSITION.search(str(error))
        lines = text.split("\n")
        number = int(position[1]) if position and position[1] else len(text.rstrip("\n").split("\n"))
        cause = visible(_POSITION.sub("", str(error))[:100])
        raise DeviceError(
            f"{name}, line {number}: not valid TOML ({cause}). {_remedy(lines[number - 1], cause, table)}"
        ) from None
    except (RecursionError, ValueError):
        raise DeviceError(f"{name}: not a {kind}: it is nested too deeply, or a number is too long.") from None


def _remedy(line: str, cause: str, table: str) -> str:
    if re.search(r"[“”„‘’«»]", line):
        return 'Replace the curly quotes with straight ones: ".'
    if line.startswith("```"):
        return "Delete the lines of backticks that were copied with it."
    if "overwrite" in cause or "twice" in cause:
        return f"A key stands twice. Start each {table} with its own line [[{table}]]."
    if "\\" in line:
        return "Inside double quotes, write a backslash twice, or use single quotes."
    return 'Write each line as key = "value", with the unit inside the quotes.'


def line_of_key(key: str, table: int | None, lines: list[str], start: re.Pattern[str]) -> int | None:
    """The line of a key, or else that of its table, which is counted among those whose first line matches `start`."""
    starts = [index for index, line in enumerate(lines) if start.match(line)]
    first, end, heading = 0, len(lines), None
    if table is not None:
        if table >= len(starts):
            return None
        first, end = [*starts, len(lines)][table : table + 2]
        heading = first + 1
    pattern = re.compile(rf"""\s*\[*["']?{re.escape(key)}["']?\s*[=\]]""")
    return next((index + 1 for index in range(first, end) if key and pattern.match(lines[index])), heading)
