"""The cells of a workbook against those that were written: their values, and the formulas that give them."""

import io
import math
import re
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import TYPE_CHECKING, Any, NamedTuple

from openpyxl.utils import get_column_letter

from rfsym.documents.differences import Difference
from rfsym.documents.pages.findings import Findings, excerpt
from rfsym.errors import FileError, visible

if TYPE_CHECKING:
    from rfsym.documents.workbook.cells import Book

_NOISE = 1e-9  # a spreadsheet program works in binary floats, in an order of its own
_INPUT_NOISE = 1e-13  # a typed number is kept to 15 digits
_ZERO = 1e-12
_INPUT_STYLES = ("input", "share")
_RECORD_SHEET = "Record"
_TOKEN = re.compile(
    r"""(?P<text>"(?:[^"]|"")*")"""
    r"|(?:(?P<sheet>'[^']+'|[\w.]+)!)?\$?(?P<column>[A-Z]{1,3})\$?(?P<row>\d+)(?![\w(])"
    r"(?::\$?(?P<last_column>[A-Z]{1,3})\$?(?P<last_row>\d+))?"
    r"|(?P<truth>TRUE|FALSE)(?:\(\))?|(?:_xlfn\.)?(?P<name>[A-Za-z][\w.]*)|(?P<number>(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?)|\S"
)
# A format of numbers can print words of its own in place of the value, or nothing.
_MASK = re.compile(r'"[^"]*\w[^"]*"|\\\w|^;*$')
_WHITE = re.compile("..FFFFFF", re.IGNORECASE)
_ESCAPE = re.compile("_x([0-9A-F]{4})_")


class _Written(NamedTuple):
    value: str | float
    formula: str
    is_input: bool


class _Shown(NamedTuple):
    value: object  # None where nothing has calculated the formula
    formula: str
    is_masked: bool


@dataclass
class _Sheet:
    rows: dict[int, dict[int, _Shown]] = field(default_factory=dict)
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()


def transcribe(book: "Book") -> list[dict[str, Any]]:
    """Each cell as its row, column, value and formula, and whether it is an input."""
    from rfsym.documents.workbook.book import storable

    return [
        {
            "name": sheet.name,
            "headings": sheet.frozen,
            "filtered": sheet.filtered,
            "cells": [
                [*place, storable(cell.value) if isinstance(cell.value, str) else cell.value, cell.formula, is_input]
                for place, cell in sorted(sheet.cells.items())
                for is_input in [cell.style in _INPUT_STYLES]
            ],
        }
        for sheet in book.sheets.values()
        if not sheet.hidden
    ]


def _read(content: bytes) -> dict[str, _Sheet]:
    """The record has been read from it already, so its size is within the limits."""
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):
            formulas, values = (
                openpyxl.load_workbook(io.BytesIO(content), data_only=calculated, keep_links=False)
                for calculated in (False, True)
            )
        return {page.title: _sheet(page, values[page.title]) for page in formulas.worksheets}
    except Exception:  # openpyxl meets damage with whichever error comes first
        raise FileError("its sheets are damaged, and cannot be read. Fetch the file again.") from None


def _sheet(page: Any, values: Any) -> _Sheet:
    hidden_rows = frozenset(row for row, size in page.row_dimensions.items() if size.hidden or size.height == 0)
    hidden_columns = [(size.min, size.max) for size in page.column_dimensions.values() if size.hidden]
    sheet = _Sheet({}, page.sheet_state != "visible", hidden_rows)
    # Unlike `iter_rows`, this does not make every empty cell up to the farthest.
    for (row, column), cell in sorted(page._cells.items()):
        if cell.value is not None and str(cell.value).strip():
            formula = str(getattr(cell.value, "text", cell.value))[1:] if cell.data_type == "f" else ""
            is_masked = _is_masked(cell) or any(first <= column <= last for first, last in hidden_columns)
            sheet.rows.setdefault(row, {})[column] = _Shown(values.cell(row, column).value, formula, is_masked)
    return sheet


def _is_masked(cell: Any) -> bool:
    colour = cell.font.color
    is_white = colour is not None and (colour.value == 0 if colour.type == "theme" else _WHITE.match(str(colour.value)))
    return bool(_MASK.search(cell.number_format) or cell.font.strike or (is_white and not cell.fill.patternType))


def _tokens(formula: str, sheet: str, moved: Mapping[str, Mapping[int, int]]) -> Iterator[object]:
    """A formula without the spelling that each program gives it, and with the rows to which its cells have moved."""
    for token in _TOKEN.finditer(formula):
        if token["column"]:
            name = (token["sheet"] or sheet).strip("'")
            first, last = int(token["row"]), int(token["last_row"] or token["row"])
            rows = [moved.get(name, {}).get(row, row) for row in (first, last)]
            yield name, token["column"], token["last_column"] or token["column"], *rows
        elif token["number"]:
            yield f"{float(token['number']):.14g}"
        else:
            yield token["truth"] or token["name"] or token[0]


def _row_signature(cells: Mapping[int, _Written] | Mapping[int, _Shown]) -> tuple[object, ...]:
    """What tells a row from the others, and stays the same when it moves or is recalculated."""
    return tuple(
        (column, None if cell.formula or not isinstance(cell.value, str) else _spaced(cell.value))
        for column, cell in cells.items()
    )


def _moved(written: Mapping[int, Mapping[int, _Written]], shown: _Sheet) -> dict[int, int]:
    """The row in which each written row now stands: a lab may have put rows of its own between them."""
    before, after = list(written), list(shown.rows)
    one, other = [_row_signature(written[row]) for row in before], [_row_signature(shown.rows[row]) for row in after]
    if all(
        _row_signature(shown.rows.get(row, {}))[:1] == signature[:1] for row, signature in zip(before, one, strict=True)
    ):
        return {row: row for row in before}
    moved: dict[int, int] = {}
    for _, first, last, new_first, new_last in SequenceMatcher(None, one, other).get_opcodes():
        moved |= zip(before[first:last], after[new_first:new_last], strict=False)
    return moved


def _spaced(text: str) -> str:
    return " ".join(_ESCAPE.sub(lambda found: chr(int(found[1], 16)), text).split())


def _same(written: _Written, value: object) -> bool:
    if isinstance(written.value, str) or not isinstance(value, int | float):
        return _spaced(str(written.value)) == _spaced(str(value))
    if written.is_input:
        return math.isclose(written.value, value, rel_tol=_INPUT_NOISE)
    return math.isclose(written.value, value, rel_tol=_NOISE, abs_tol=_ZERO if 0 in (written.value, value) else 0)


def _words(value: object) -> str:
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def _written_rows(sheet: Mapping[str, Any]) -> dict[int, dict[int, _Written]]:
    """Raises ValueError, TypeError or LookupError for what is no sheet of a transcript."""
    rows: dict[int, dict[int, _Written]] = {}
    for row, column, value, formula, is_input in sheet["cells"]:
        get_column_letter(column)
        if formula or str(value).strip():
            shown = value if isinstance(value, str) else float(value)
            rows.setdefault(int(row), {})[column] = _Written(shown, str(formula), bool(is_input))
    return rows


def compare(content: bytes, transcript: Any) -> Findings:
    shown, findings = _read(content), Findings()
    written = {sheet["name"]: _written_rows(sheet) for sheet in transcript}
    moved = {name: _moved(rows, shown[name]) for name, rows in written.items() if name in shown}
    consequences = Findings()
    for sheet in transcript:
        name = sheet["name"]
        if name not in shown or shown[name].is_hidden:
            findings.differ(f"sheet {name}", f"The sheet is {'hidden' if name in shown else 'missing'}.")
        else:
            _compare_sheet(sheet, written[name], shown[name], moved, findings, consequences)
    for name in (name for name in shown if name not in written and name != _RECORD_SHEET):
        cells = (cell for cells in shown[name].rows.values() for cell in cells.values())
        findings.add(f"sheet {name}", " ".join(map(_text, cells)))
    # The workbook is live: other inputs give other results, and those are no further edits.
    if not any(difference.kind == "input" for difference in findings.differences):
        findings.differences += consequences.differences
    return findings


def _text(cell: _Shown) -> str:
    return f"={cell.formula}" if cell.value is None else _words(cell.value)


def _compare_sheet(
    sheet: Mapping[str, Any],
    written: Mapping[int, Mapping[int, _Written]],
    shown: _Sheet,
    moved: Mapping[str, Mapping[int, int]],
    findings: Findings,
    consequences: Findings,
) -> None:
    name = sheet["name"]
    headings = written.get(sheet["headings"], {})
    for row, cells in written.items():
        now = moved[name].get(row)
        # A filter hides rows, and the sheets of the working offer one.
        if now not in shown.rows or (now in shown.hidden_rows and not sheet["filtered"]):
            findings.missing(f"{name}, row {now or row}", " ".join(_words(cell.value) for cell in cells.values()))
            continue
        for column, cell in cells.items():
            labels = [cells.get(1), headings.get(column)] if column > 1 and row > sheet["headings"] else []
            about = ", ".join(excerpt(_words(label.value)) for label in labels if label)
            place = f"{name}!{get_column_letter(column)}{now}" + (f" ({about})" if about else "")
            found, recorded = shown.rows[now].get(column), _words(cell.value)
            if cell.is_input and not (found and not found.formula and _same(cell, found.value)):
                holds = f"holds {excerpt(_text(found))}" if found else "is empty"
                message = visible(f"{place} {holds}, and the record has {recorded}.")
                findings.differences.append(Difference("input", "the workbook", message, cell.value))
            elif found is None or found.is_masked:
                findings.missing(place, recorded)
            elif list(_tokens(cell.formula, name, moved)) != list(_tokens(found.formula, name, {})):
                if found.value is not None and not _same(cell, found.value):
                    findings.changed(place, recorded, _text(found))
                else:
                    now_holds = excerpt(f"={found.formula}" if found.formula else _text(found))
                    findings.differ(place, f"The cell for {excerpt(recorded)} has been typed over with {now_holds}.")
            elif found.value is not None and not _same(cell, found.value):
                (consequences if cell.formula else findings).changed(place, recorded, _text(found))
    origins = {now: row for row, now in moved[name].items()}
    for now, shown_cells in shown.rows.items():
        ours = written.get(origins.get(now, 0), {})
        others = {column: cell for column, cell in shown_cells.items() if column not in ours}
        if others:
            findings.add(f"{name}!{get_column_letter(min(others))}{now}", " ".join(map(_text, others.values())))


def texts(content: bytes) -> list[str]:
    return [_text(cell) for sheet in _read(content).values() for row in sheet.rows.values() for cell in row.values()]
