"""What a user may choose about a document, beyond its format."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal


@dataclass(frozen=True)
class Options:
    detail: Literal["brief", "summary", "full"] = "summary"
    derivations: bool = False
    fragment: bool = False  # LaTeX or HTML to include in another document
    template: Path | None = None  # a Word file whose styles, header and footer are used
    folder: Path | None = Path()  # where the logo is looked for; None leaves it out
