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
    keys = _parsed(text.replace("\u00a0", " "), name)  # no-break spaces come with text copied from a page
    if not keys:
        raise DeviceError(f'{name}: the file is empty. "rfsym init" writes one to start from.')
    try:
        return Device(**(keys | dict(overrides)))
    except KeyFault as fault:
        if fault.transmitter is None and fault.key in overrides:
            raise
        line = _line_of(fault, text.split("\n"))
        raise DeviceError(f"{name}{f', line {line}' if line else ''}: {fault}") from None


def _parsed(text: str, name: str) -> dict[str, Any]:
    if _DOTTED.search(text):
        raise DeviceError(f"{name}: not a device file: it is nested too deeply.")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        position = _POSITION.search(str(error))
        lines = text.split("\n")
        number = int(position[1]) if position and position[1] else len(text.rstrip("\n").split("\n"))
        cause = visible(_POSITION.sub("", str(error))[:100])
        raise DeviceError(
            f"{name}, line {number}: not valid TOML ({cause}). {_remedy(lines[number - 1], cause)}"
        ) from None
    except (RecursionError, ValueError):
        raise DeviceError(f"{name}: not a device file: it is nested too deeply, or a number is too long.") from None


def _remedy(line: str, cause: str) -> str:
    if re.search(r"[“”„‘’«»]", line):
        return 'Replace the curly quotes with straight ones: ".'
    if line.startswith("```"):
        return "Delete the lines of backticks that were copied with it."
    if "overwrite" in cause or "twice" in cause:
        return "A key stands twice. Start each transmitter with its own line [[transmitter]]."
    if "\\" in line:
        return "Inside double quotes, write a backslash twice, or use single quotes."
    return 'Write each line as key = "value", with the unit inside the quotes.'


def _line_of(fault: KeyFault, lines: list[str]) -> int | None:
    """The line of the key, or else that of its transmitter."""
    starts = [index for index, line in enumerate(lines) if _TRANSMITTER.match(line)]
    first, end, heading = 0, len(lines), None
    if fault.transmitter is not None:
        if fault.transmitter >= len(starts):
            return None
        first, end = [*starts, len(lines)][fault.transmitter : fault.transmitter + 2]
        heading = first + 1
    key = re.compile(rf"""\s*\[*["']?{re.escape(fault.key)}["']?\s*[=\]]""")
    return next((index + 1 for index in range(first, end) if fault.key and key.match(lines[index])), heading)
