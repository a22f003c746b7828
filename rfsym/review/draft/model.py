"""A draft of a device file, as data: each key with the place that it came from."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from rfsym.review.report import Place

Setting = str | bool | tuple["Setting", ...]


@dataclass(frozen=True, slots=True)
class Entry:
    value: Setting | None = None
    """As a device file has it. None is a blank, which the reviewer must fill in."""
    places: tuple[Place, ...] = ()
    remark: str = ""


@dataclass(frozen=True)
class Draft:
    device: Mapping[str, Entry]
    transmitters: tuple[Mapping[str, Entry], ...]
    omissions: tuple[str, ...] = ()
    """Sentences on what the report holds and the draft does not."""
    passes: bool | None = None
    """The report's own conclusion, if it has a plain one."""

    @property
    def leaves_groups_open(self) -> bool:
        return len(self.transmitters) > 1 and "simultaneous" not in self.device

    @property
    def blanks(self) -> tuple[str, ...]:
        """The keys that are left to fill in, each once."""
        tables = (self.device, *self.transmitters)
        return tuple(dict.fromkeys(key for table in tables for key, entry in table.items() if entry.value is None))

    def to_dict(self) -> dict[str, Any]:
        """The keys of a device file, without the blanks."""
        return _filled(self.device) | {"transmitter": [_filled(keys) for keys in self.transmitters]}


def _filled(keys: Mapping[str, Entry]) -> dict[str, Any]:
    return {key: entry.value for key, entry in keys.items() if entry.value is not None}
