"""The record that an appendix carries: the inputs, the version, a fingerprint of each formula, and the results.

Released records must open for ever, so the way in which the checksums are made must not change.
"""

import hashlib
import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from rfsym.documents.options import Options
from rfsym.version import __version__

if TYPE_CHECKING:
    from rfsym.assess.assessment import DeviceResult
    from rfsym.assess.headroom import Headroom

RECORD_FORMAT = 1
# Where it lies in a PDF, in HTML and in a Word file.
ATTACHMENT = "rfsym-record.json"
ELEMENT_ID = "rfsym-record"
NAMESPACE = "urn:rfsym:record"
FOOTER_STYLE = "RF device"  # in a Word file, of the words in the footer that name the device

_WORKING = frozenset(("trace", "traces", "readings"))


def checksum(data: object, length: int = 64) -> str:
    """SHA-256 of the data, whatever the spacing, the order of keys and the spelling of numbers in its JSON."""
    canonical = json.dumps(json.loads(json.dumps(data), parse_int=float), sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(canonical.encode()).hexdigest()[:length]


def inputs_checksum(device: Mapping[str, Any]) -> str:
    """Short enough to print, and to compare by eye."""
    return checksum(device, 16)


def key_checksums(device: Mapping[str, Any]) -> list[dict[str, str]]:
    """For the device's own keys, then for each transmitter's. They let replay name an input that was changed."""
    own = {key: value for key, value in device.items() if key != "transmitter"}
    return [{key: checksum(value, 8) for key, value in keys.items()} for keys in (own, *device["transmitter"])]


def seal(whole: Mapping[str, Any]) -> str:
    """The checksum of all but itself."""
    return checksum({**whole, "record": {key: value for key, value in whole["record"].items() if key != "checksum"}})


def _without_working(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _without_working(value) for key, value in data.items() if key not in _WORKING}
    return [_without_working(item) for item in data] if isinstance(data, list) else data


def fingerprints(result: "DeviceResult") -> dict[str, str]:
    formulas = {trace.formula.id: trace.formula for assessment in result.assessments for trace in assessment.traces}
    return {id: formulas[id].fingerprint for id in sorted(formulas)}


def record(
    result: "DeviceResult", options: Options, *, room: "Headroom | None" = None, pages: str = ""
) -> dict[str, Any]:
    """What `--format json` prints, with the key `record` beside it.

    A document shows the headroom and the working on its pages, so its record is made without `room`, and lacks both.
    It has `pages` instead, the packed transcript of what they say.
    """
    results, device = result.to_dict(), result.device.to_dict()
    whole: dict[str, Any] = results | {"headroom": room.to_dict()} if room else _without_working(results)
    whole["record"] = {
        "format": RECORD_FORMAT,
        "rfsym": __version__,
        "device": device,
        "formulas": fingerprints(result),
        "options": {"detail": options.detail, "derivations": options.derivations},
        "inputs": key_checksums(device),
        **({"pages": pages} if pages else {}),
    }
    whole["record"]["checksum"] = seal(whole)
    return whole
