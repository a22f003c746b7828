"""`rfsym init`."""

from pathlib import Path
from typing import Annotated

import typer

from rfsym.errors import FileError, RfsymError, quoted, suggestion, visible
from rfsym.examples import EXAMPLES
from rfsym.files import write_whole

_TEMPLATE = "template"


def command(
    file: Annotated[Path, typer.Argument(help="The file to write: .toml, or .csv or .xlsx for a table.")] = Path(
        "device.toml"
    ),
    example: Annotated[
        str, typer.Option(metavar="NAME", help=f"One of {', '.join(EXAMPLES)}.", show_default=False)
    ] = _TEMPLATE,
) -> None:
    """Write a commented device file to start from."""
    if example not in EXAMPLES:
        raise RfsymError(
            f"there is no example {quoted(example)}.{suggestion(example, EXAMPLES)} There are: {', '.join(EXAMPLES)}."
        )
    name, ending = visible(str(file)), file.suffix.lower()
    if ending not in (".toml", ".csv", ".xlsx"):
        raise FileError(f"{name}: a device file ends in .toml, .csv or .xlsx. Choose such a name.")
    if file.is_symlink() or _exists(file):
        raise FileError(f"{name}: it exists already, and is left as it is. Choose another name.")
    if ending == ".toml":
        content = EXAMPLES[example].read_bytes()
    else:
        from rfsym.assess.device.toml import read_toml
        from rfsym.documents.table_template import template

        content = template(read_toml(EXAMPLES[example], {}), ending)
    write_whole({file: content})
    shown = f'"{name}"' if " " in name else name
    print(f"Wrote {name}. Describe your device in it, then run:\n  rfsym evaluate {shown} -o appendix.pdf")


def _exists(file: Path) -> bool:
    try:
        return file.exists()
    except OSError:  # writing it will fail too, and say why
        return False
