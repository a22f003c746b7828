"""`rfsym.evaluate`: a device in, and out an assessment that can write its appendix."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from rfsym.assess.assessment import DeviceResult
from rfsym.assess.confirmations import confirmations_of
from rfsym.assess.device.model import Device
from rfsym.assess.device.toml import read_toml
from rfsym.assess.marks_file import read_marks_file
from rfsym.assess.procedure import assess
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
    confirmation_files: tuple[Path, ...] = ()  # never overwritten either

    def write(
        self,
        *paths: PathLike,
        detail: Literal["brief", "summary", "full"] = "summary",
        derivations: bool = False,
        fragment: bool = False,
        template: PathLike | None = None,
    ) -> tuple[str, ...]:
        """Write the appendix to each path, in the format of its ending: all of the files, or none.

        Returns warnings, such as that a format cannot show a character.
        """
        from rfsym.documents.appendix import ENDINGS, render
        from rfsym.documents.options import Options

        if detail not in ("brief", "summary", "full"):
            raise RfsymError(f"detail is {quoted(detail)}, but must be brief, summary or full.")
        folder, outputs = self.file.parent if self.file else Path(), [Path(path) for path in paths]
        options = Options(detail, derivations, fragment, Path(template) if template else None, folder)
        logo = self.device.appendix.logo
        inputs = [path for path in (self.file, options.template, folder / logo if logo else None) if path]
        inputs += self.confirmation_files
        for path in outputs:
            if path.suffix.lower() not in ENDINGS:
                raise FileError(f"{visible(str(path))}: no format has this ending. Use one of {', '.join(ENDINGS)}.")
            if path.suffix.lower() == ".xlsx" and any(found["status"] == "differs" for found in self.confirmations()):
                raise FileError(
                    f"{visible(str(path))}: an item is marked as differing from the standard, and a workbook would "
                    "calculate a pass with it. Choose another format."
                )
        check_writable(outputs, inputs)
        endings = dict.fromkeys(path.suffix.lower() for path in outputs)
        rendered = {ending: render(self, ending, options) for ending in endings}
        write_whole({path: rendered[path.suffix.lower()].content for path in outputs}, inputs)
        return tuple(dict.fromkeys(warning for document in rendered.values() for warning in document.warnings))

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | ({"confirmations": self.confirmations()} if self.device.confirmations else {})

    def confirmations(self) -> list[dict[str, Any]]:
        """The engineer's marks on these rule sets, each with its `status`: confirmed, differs or lapsed."""
        confirmations = confirmations_of(self.device)
        marks = dict.fromkeys(found for result in self.assessments for found in confirmations.under(result.rules))
        return [found.to_dict() for found in marks]

    def headroom(self) -> "Headroom":
        """The least distance, and the greatest power and gain, at which each transmitter still passes."""
        from rfsym.assess.headroom import headroom

        return headroom(self)

    def _repr_html_(self) -> str:
        from rfsym.documents.appendix import notebook_html

        return notebook_html(self)

    def __reduce__(self) -> tuple[object, ...]:
        # A route holds functions, so a pickle holds the inputs, and is assessed again when it is loaded.
        return _restored, (self.device.to_dict(), self.file, self.columns, self.confirmation_files)

    def __repr__(self) -> str:
        verdicts = ", ".join(
            f"{assessed.rules.name}: {assessed.verdict}{' (unconfirmed)' if assessed.doubts else ''}"
            for assessed in self.assessments
        )
        return f"<Assessment of {quoted(self.device.name)}: {verdicts}>"


def evaluate(
    device: Device | Mapping[str, Any] | PathLike,
    /,
    *,
    rules: Iterable[str] | None = None,
    confirmations: PathLike | Iterable[PathLike] | None = None,
    **keys: Any,
) -> Assessment:
    """Assess a device: a TOML, CSV or Excel file, a `Device`, or a dictionary of a device file's keys.

    `rules`, and any other key of the device, replaces the device's own. `confirmations` names one or more files that
    `confirm` wrote and an engineer has marked.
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
    marked = _paths(confirmations)
    if marked:
        device = device.changed(confirmations=[mark for path in marked for mark in read_marks_file(path)])
    return Assessment(device, assess(device).assessments, file, columns, marked)


def _paths(given: Any) -> tuple[Path, ...]:
    listed = (
        [] if given is None else list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    )
    if not all(isinstance(name, str | os.PathLike) for name in listed):
        raise FileError(f'confirmations: {quoted(given)} is no name of a file. Name one that "rfsym confirm" wrote.')
    return tuple(map(Path, listed))


def _restored(
    keys: Mapping[str, Any], file: Path | None, columns: tuple[str, ...], marked: tuple[Path, ...] = ()
) -> Assessment:
    return replace(evaluate(keys), file=file, columns=columns, confirmation_files=marked)


def _read(file: Path, keys: Mapping[str, Any]) -> tuple[Device, tuple[str, ...]]:
    if file.suffix.lower() != ".toml":
        from rfsym.assess.device.table import TABLE_ENDINGS, read_table

        if file.suffix.lower() in TABLE_ENDINGS:
            return read_table(file, keys)
    if keys.keys() & {"columns", "sheet", "gain", "frequency"}:
        raise DeviceError(
            f"{visible(str(file))}: it is not a table. Leave --column, --sheet, --gain and --frequency out."
        )
    return read_toml(file, keys), ()
