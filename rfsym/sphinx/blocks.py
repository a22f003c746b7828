"""What a web page can hold beyond the document model."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from rfsym.documents.model import Block, Link, Text, Verbatim

ENTRY, PAGE = "rfsym:", "page:"  # the targets of links within a project start with one of these


@dataclass(frozen=True)
class Listing(Verbatim):
    """Code to copy."""

    language: str = "text"


@dataclass(frozen=True)
class Calculator:
    """A form, which `static/rfsym.js` builds from `data`. Formats that run no script leave it out."""

    data: Mapping[str, Any]


Content: TypeAlias = Block | Calculator


def to_entry(id: str, text: Text) -> Link:
    """A link to a formula or a derivation, if the project shows it."""
    return Link(text, ENTRY + id)


def to_page(name: str, text: Text) -> Link:
    return Link(text, PAGE + name)
