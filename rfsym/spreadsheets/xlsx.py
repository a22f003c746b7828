"""Excel's .xlsx and .xlsm, in the usual and the strict dialect.

Only the cells and their number formats are read, so nothing that is wrong with styles or names can refuse a workbook.
openpyxl refuses such files, and python-calamine gives neither formats nor formulas, and reads an error as empty.
"""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any
from zipfile import ZipFile

from rfsym.spreadsheets import archive
from rfsym.spreadsheets.grid import Area, Grid, Kind, Run, StoredCell, Workbook, Worksheet, mark_placeholders, text_cell
from rfsym.spreadsheets.limits import CellBudget, Limits, damaged
from rfsym.spreadsheets.number_formats import number_cell

_WORKBOOK = "xl/workbook.xml"
_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,7})")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_RISES = {"superscript": 1, "subscript": -1}
_TRUE = ("1", "true")
# ECMA-376, 18.8.30. Those from 27 and from 50 are the dates of East Asia.
_BUILT_IN_FORMATS = {
    **{1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00", 48: "##0.0E+0"},
    **dict.fromkeys((37, 38, 41), "#,##0"),
    **dict.fromkeys((39, 40, 43), "#,##0.00"),
    **dict.fromkeys([*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)], "yyyy-mm-dd"),
}


@dataclass(frozen=True)
class _Shared:
    """What the sheets of a workbook have in common."""

    parts: ZipFile
    limits: Limits
    budget: CellBudget
    strings: list[StoredCell]
    formats: list[str]
    awaits_calculation: bool


def open_xlsx(parts: ZipFile, limits: Limits) -> Workbook:
    relations = archive.parsed(parts, "xl/_rels/workbook.xml.rels", limits)
    targets = {link.get("Id"): (link.get("Type", "").rpartition("/")[2], _part(link)) for link in relations}
    by_type = {kind: name for kind, name in targets.values() if name in parts.NameToInfo}
    book = archive.parsed(parts, _WORKBOOK, limits)
    tabs = [(tab, *targets.get(_relation(tab), ("", ""))) for tab in book.iterfind("{*}sheets/{*}sheet")]
    worksheets = [(tab, name) for tab, kind, name in tabs if kind == "worksheet"]
    # A part counts as often as it is named, since it would be read that often.
    xml = [name for name in parts.namelist() if name.endswith(".xml")]
    archive.check_size(parts, xml, limits)
    archive.check_size(parts, [name for _, name in worksheets], limits)
    if not worksheets:
        raise damaged()
    strings, styles = by_type.get("sharedStrings"), by_type.get("styles")
    shared = _Shared(
        parts,
        limits,
        CellBudget(limits),
        _strings(archive.unpacked(parts, strings, limits), limits) if strings else [],
        _formats(archive.parsed(parts, styles, limits)) if styles else [],
        any(map(_awaits_calculation, book.iterfind("{*}calcPr"))),
    )
    sheets = [
        Worksheet(tab.get("name", ""), tab.get("state", "visible") != "visible", partial(_grid, name, shared))
        for tab, name in worksheets
    ]
    return Workbook(sheets, any("/media/" in name for name in parts.namelist()), shared.awaits_calculation)


def _part(link: Any) -> str:
    return str(posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))).lstrip("/")


def _relation(tab: Any) -> str | None:
    return next((value for name, value in tab.items() if name.endswith("}id")), None)


def _awaits_calculation(settings: Any) -> bool:
    saved_stale = settings.get("calcMode") == "manual" and settings.get("calcOnSave", "1") not in _TRUE
    return settings.get("fullCalcOnLoad") in _TRUE or settings.get("calcCompleted", "1") not in _TRUE or saved_stale


def _strings(source: bytes, limits: Limits) -> list[StoredCell]:
    CellBudget(limits).expect(source.count(b"si>") // 2)
    return [_string(item) for item in archive.streamed(source, "{*}si")]


def _string(item: Any) -> StoredCell:
    """Without the phonetic guides that a Japanese Excel stores beside the text."""
    return text_cell(_run(part) for part in item if part.tag.endswith(("}t", "}r")))


def _run(part: Any) -> Run:
    if part.tag.endswith("}t"):
        return Run(_unescaped(part.text or ""))
    style = {setting.tag.rpartition("}")[2]: setting.get("val", "") for setting in part.iterfind("{*}rPr/*")}
    return Run(_unescaped(part.findtext("{*}t", "")), _RISES.get(style.get("vertAlign", ""), 0), style.get("rFont", ""))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


def _formats(styles: Any) -> list[str]:
    """The number format of each cell style."""
    codes = {str(number): code for number, code in _BUILT_IN_FORMATS.items()}
    codes |= {own.get("numFmtId"): own.get("formatCode", "") for own in styles.iterfind("{*}numFmts/{*}numFmt")}
    return [codes.get(style.get("numFmtId"), "General") for style in styles.iterfind("{*}cellXfs/{*}xf")]


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise damaged()
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _grid(name: str, shared: _Shared) -> Grid:
    source = archive.unpacked(shared.parts, name, shared.limits)
    shared.budget.expect(source.count(b"</v>") + source.count(b"</is>"))
    grid, number = Grid(), 0
    try:
        for element in archive.streamed(source, "{*}row", "{*}mergeCell"):
            if element.tag.endswith("mergeCell"):
                if len(corners := _ADDRESS.findall(element.get("ref", ""))) == 2:
                    (left, top), (right, bottom) = corners
                    grid.merged.append(Area(int(top), _column(left), int(bottom), _column(right)))
                continue
            number = int(element.get("r", number + 1))
            if cells := dict(_cells(element, shared)):
                shared.budget.spend(len(cells))
                grid.rows[number] = dict(sorted((grid.rows.get(number, {}) | cells).items()))
    except (ValueError, IndexError):
        raise damaged() from None
    grid.rows = dict(sorted(grid.rows.items()))
    return mark_placeholders(grid, awaits_calculation=shared.awaits_calculation)


def _cells(row: Any, shared: _Shared) -> Iterator[tuple[int, StoredCell]]:
    column = 0
    for element in row:
        address = element.get("r")
        column = _column(address.rstrip("0123456789")) if address else column + 1
        if len(element) and (cell := _cell(element, shared)) and (cell.text.strip() or cell.kind is not Kind.TEXT):
            yield column, cell


def _cell(element: Any, shared: _Shared) -> StoredCell | None:
    children = {child.tag.rpartition("}")[2]: child for child in element}
    kind, is_formula = element.get("t", "n"), "f" in children
    if "is" in children:
        return _string(children["is"])
    value = children["v"].text if "v" in children else None
    if not value:
        gives_empty_text = kind == "str" and "v" in children and not shared.awaits_calculation
        return StoredCell("", Kind.UNCALCULATED, is_formula=True) if is_formula and not gives_empty_text else None
    if kind == "n":
        style = int(element.get("s", 0))
        format = shared.formats[style] if 0 <= style < len(shared.formats) else "General"
        return number_cell(float(value), format, is_formula=is_formula)
    if kind == "s":
        return replace(shared.strings[int(value)], is_formula=True) if is_formula else shared.strings[int(value)]
    text = str(value in _TRUE).upper() if kind == "b" else _unescaped(value)
    return StoredCell(text, {"e": Kind.ERROR, "d": Kind.DATE}.get(kind, Kind.TEXT), is_formula=is_formula)
