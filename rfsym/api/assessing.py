"""`rfsym.evaluate`: a device in, and out an assessment that can write its appendix."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from rfsym.assess.device.model import Device
from rfsym.assess.device.toml import read_toml
from rfsym.assess.procedure import assess
from rfsym.assess.results import DeviceResult
from rfsym.errors import DeviceError, FileError, RfsymError, quoted, visible
from rfsym.files import check_writable, write_whole

if TYPE_CHECKING:
    from rfsym.assess.headroom import Headroom

PathLike = str | os.PathLike[str]


@dataclass(frozen=True, eq=False, repr=False)
class Assessment(DeviceResult):
    """A device's verdicts under its rule sets. `verdict` is the worst of them, and `to_dict()` holds them all."""

    file: Path | None = None  # the device file, which is never overwritten
    columns: tuple[str, ...] = ()  # how each column of a table was read

    def write(
        self,
        *paths: PathLike,
        detail: Literal["summary", "full"] = "summary",
        derivations: bool = False,
        fragment: bool = False,
        template: PathLike | None = None,
    ) -> tuple[str, ...]:
        """Write the appendix to each path, in the format of its ending: all of the files, or none.

        Returns warnings, such as that a format cannot show a character.
        """
        from rfsym.documents.appendix import ENDINGS, render
        from rfsym.documents.options import Options

        if detail not in ("summary", "full"):
            raise RfsymError(f"detail is {quoted(detail)}, but must be summary or full.")
        folder, outputs = self.file.parent if self.file else Path(), [Path(path) for path in paths]
        options = Options(detail, derivations, fragment, Path(template) if template else None, folder)
        logo = self.device.appendix.logo
        inputs = [path for path in (self.file, options.template, folder / logo if logo else None) if path]
        for path in outputs:
            if path.suffix.lower() not in ENDINGS:
                raise FileError(f"{visible(str(path))}: no format has this ending. Use one of {', '.join(ENDINGS)}.")
        check_writable(outputs, inputs)
        endings = dict.fromkeys(path.suffix.lower() for path in outputs)
        rendered = {ending: render(self, ending, options) for ending in endings}
        write_whole({path: rendered[path.suffix.lower()].content for path in outputs}, inputs)
        return tuple(dict.fromkeys(warning for each in rendered.values() for warning in each.warnings))

    def headroom(self) -> "Headroom":
        """The least distance, and the greatest power and gain, at which each transmitter still passes."""
        from rfsym.assess.headroom import headroom

        return headroom(self)

    def _repr_html_(self) -> str:
        from rfsym.documents.appendix import notebook_html

        return notebook_html(self)

    def __reduce__(self) -> tuple[object, ...]:
        # A route holds functions, so a pickle holds the inputs, and is assessed again when it is loaded.
        return _restored, (self.device.to_dict(), self.file, self.columns)

    def __repr__(self) -> str:
        verdicts = ", ".join(
            f"{each.rules.name}: {each.verdict}{' (unconfirmed)' if each.doubts else ''}" for each in self.assessments
        )
        return f"<Assessment of {quoted(self.device.name)}: {verdicts}>"


def evaluate(
    device: Device | Mapping[str, Any] | PathLike, /, *, rules: Iterable[str] | None = None, **keys: Any
) -> Assessment:
    """Assess a device: a TOML, CSV or Excel file, a `Device`, or a dictionary of a device file's keys.

    `rules`, and any other key of the device, replaces the device's own.
    """
    if rules is not None:
        keys["rules"] = rules if isinstance(rules, str) else list(rules)
    file: Path | None = None
    columns: tuple[str, ...] = ()
    if isinstance(device, str | os.PathLike):
        file = Path(device)
        device, columns = _read(file, keys)
    elif isinstance(device, Device):
        device = device.changed(**keys) if keys else device
    elif isinstance(device, Mapping):
        device = Device(**{str(key): value for key, value in device.items()} | keys)
    else:
        raise DeviceError(f"{quoted(device)} is not a device. Give the name of a device file, or a Device.")
    return Assessment(device, assess(device).assessments, file, columns)


def _restored(keys: Mapping[str, Any], file: Path | None, columns: tuple[str, ...]) -> Assessment:
    return replace(evaluate(keys), file=file, columns=columns)


def _read(file: Path, keys: Mapping[str, Any]) -> tuple[Device, tuple[str, ...]]:
    if file.suffix.lower() != ".toml":
        from rfsym.assess.device.table import TABLE_ENDINGS, read_table

        if file.suffix.lower() in TABLE_ENDINGS:
            return read_table(file, keys)
    if keys.keys() & {"columns", "sheet", "gain"}:
        raise DeviceError(f"{visible(str(file))}: it is not a table. Leave --column, --sheet and --gain out.")
    return read_toml(file, keys), ()
