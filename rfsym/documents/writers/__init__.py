"""A document in each format, by way of one pandoc syntax tree."""

import importlib

from rfsym.documents.model import Document, Rendered
from rfsym.documents.options import Options
from rfsym.errors import FileError, quoted

_WRITERS = {".pdf": "pdf", ".docx": "word", ".html": "html", ".tex": "latex", ".md": "markdown"}
ENDINGS = tuple(_WRITERS)


def write(document: Document, ending: str, options: Options | None = None) -> Rendered:
    """The same document always gives the same bytes."""
    if ending not in _WRITERS:
        raise FileError(f"no format has the ending {quoted(ending)}. Use one of {', '.join(ENDINGS)}.")
    writer = importlib.import_module(f"{__name__}.{_WRITERS[ending]}")
    rendered: Rendered = writer.write(document, options or Options())
    return rendered
