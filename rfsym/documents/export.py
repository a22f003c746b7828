"""The catalogue as stand-alone code or data."""

import json
from collections.abc import Iterable
from typing import Literal

from rfsym.core import Formula, Total
from rfsym.documents.export_code import JAVASCRIPT, PYTHON, SCRIPT, module
from rfsym.documents.export_data import catalogue_data
from rfsym.rules import catalogue

Target = Literal["python", "javascript", "script", "json"]


def export(to: Target, entries: Iterable[Formula | Total] | None = None) -> str:
    """`script` is the JavaScript as a classic script. Without `entries` it is the whole catalogue."""
    chosen = list(catalogue.entries().values() if entries is None else entries)
    if to == "json":
        return json.dumps(catalogue_data(chosen), indent=1, allow_nan=False) + "\n"
    return module({"python": PYTHON, "javascript": JAVASCRIPT, "script": SCRIPT}[to], chosen)
