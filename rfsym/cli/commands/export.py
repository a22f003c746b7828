"""`rfsym export`."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from rfsym.errors import visible
from rfsym.files import write_whole


class Language(StrEnum):
    python = "python"
    javascript = "javascript"
    script = "script"
    json = "json"


def command(
    to: Annotated[Language, typer.Option(help="javascript is an ES module; script is the same for a <script> tag.")],
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
    ] = None,
) -> None:
    """Give the catalogue as stand-alone code or data."""
    from rfsym.documents.export import export

    content = export(to.value).encode()
    if output:
        write_whole({output: content})
        print(f"Wrote {visible(str(output))}")
    else:
        # Source code is UTF-8, whatever the console's encoding.
        sys.stdout.flush()
        sys.stdout.buffer.write(content)
