"""`rfsym.confirm`: rule sets in, and out what is unconfirmed in them, as a sheet and a file to mark."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args

from rfsym.assess.items import Item, items_of
from rfsym.assess.marks_file import blank_file
from rfsym.assess.names import FORMAT, RuleSetName
from rfsym.assess.results import once
from rfsym.assess.rulesets import rule_set
from rfsym.documents import writers
from rfsym.errors import FileError, RfsymError, quoted, suggestion, visible
from rfsym.files import check_writable, write_whole

FILE_ENDING = ".toml"


@dataclass(frozen=True)
class Unconfirmed:
    """The `items` of some rule sets that rfsym has not seen in a copy of the rule."""

    rules: tuple[str, ...]
    items: tuple[Item, ...]

    def write(self, *paths: str | os.PathLike[str]) -> tuple[str, ...]:
        """Write the sheet (.pdf, .docx, .html, .tex, .md) and the file of confirmations (.toml): all, or none.

        A file of confirmations is never overwritten. Returns warnings, such as that a format cannot show a character.
        """
        from rfsym.documents.confirmation_sheet import confirmation_sheet

        if not self.items:
            raise RfsymError(f"nothing in {', '.join(self.rules)} is unconfirmed, so there is no sheet to write.")
        outputs, endings = [Path(path) for path in paths], (*writers.ENDINGS, FILE_ENDING)
        check_writable(outputs)
        for path in outputs:
            if path.suffix.lower() not in endings:
                raise FileError(f"{visible(str(path))}: no format has this ending. Use one of {', '.join(endings)}.")
            if path.suffix.lower() == FILE_ENDING and path.exists():
                raise FileError(f"{visible(str(path))}: it exists already, and may hold marks. Choose another name.")
        sheet = confirmation_sheet([rule_set(name) for name in self.rules], self.items)
        sheets = {
            path: writers.write(sheet, path.suffix.lower()) for path in outputs if path.suffix.lower() != FILE_ENDING
        }
        blank = blank_file(self.rules, self.items)
        write_whole({path: sheets[path].content if path in sheets else blank for path in outputs})
        return once(warning for rendered in sheets.values() for warning in rendered.warnings)

    def to_dict(self) -> dict[str, Any]:
        items = [
            {
                "id": item.id,
                "fingerprint": item.fingerprint,
                "item": item.doubt.text,
                "source": item.entry.source.to_dict(),
            }
            for item in self.items
        ]
        return {"format": FORMAT, "rules": list(self.rules), "items": items}


def confirm(rules: str | Iterable[str]) -> Unconfirmed:
    """What an engineer must hold against the standard, so that nothing under these rule sets is unconfirmed."""
    known = get_args(RuleSetName)
    listed = rules if isinstance(rules, Iterable) and not isinstance(rules, str) else [rules]
    names = once(str(name).strip().casefold() for name in listed)
    for name in names or ("",):
        if name not in known:
            raise RfsymError(f"rules: {quoted(name)} is not one of {', '.join(known)}.{suggestion(name, known)}")
    return Unconfirmed(names, once(item for name in names for item in items_of(rule_set(name))))
