"""Runs the pandoc that comes with pypandoc-binary, as a separate program."""

import datetime
import importlib.util
import json
import os
import shutil
import subprocess
from importlib import resources
from pathlib import Path
from typing import Any

from rfsym.errors import RfsymError, visible
from rfsym.extras import pip_install

Node = dict[str, Any]

# PDF/A and Office files must hold a date. A fixed one keeps the bytes the same.
FIXED_DATE = datetime.datetime(2000, 1, 1, tzinfo=datetime.UTC)
_API_VERSION = [1, 23, 1]
ON_ARM = "On Windows on ARM it has no wheel: install rfsym with the x64 build of Python."
_REMEDY = f"Reinstall it with: {pip_install('--force-reinstall', 'pypandoc-binary')}"


def resource(name: str) -> str:
    """A style sheet or preamble that lies beside the writers."""
    return resources.files(__package__).joinpath(name).read_text(encoding="utf-8")


def _program() -> str:
    # pypandoc itself takes the newest pandoc on the machine, so the bytes would depend on what else is installed.
    package = importlib.util.find_spec("pypandoc")
    folder = Path(package.origin).parent / "files" if package and package.origin else None
    found = (folder and shutil.which(folder / ("pandoc.exe" if os.name == "nt" else "pandoc"))) or shutil.which(
        "pandoc"
    )
    if not found:
        raise RfsymError(f"pandoc is missing, and documents need it. {_REMEDY}\n{ON_ARM}")
    return str(found)


def convert(blocks: list[Node], to: str, *arguments: str) -> bytes:
    """Mathematics that pandoc cannot read is an error: it would otherwise be left as raw TeX."""
    tree = json.dumps({"pandoc-api-version": _API_VERSION, "meta": {}, "blocks": blocks}, separators=(",", ":"))
    command = [_program(), "--from=json", f"--to={to}", "--output=-", "--wrap=none", "--eol=lf", *arguments]
    environment = {**os.environ, "SOURCE_DATE_EPOCH": str(int(FIXED_DATE.timestamp()))}
    try:
        run = subprocess.run(
            [*command, "--sandbox", "--fail-if-warnings"], input=tree.encode(), capture_output=True, env=environment
        )
    except OSError as error:
        raise RfsymError(f"pandoc cannot be started: {error.strerror}. {_REMEDY}") from None
    if run.returncode:
        said = " ".join(run.stderr.decode(errors="replace").split())[:400]
        raise RfsymError(f"pandoc could not write the document: {visible(said)}")
    return run.stdout
