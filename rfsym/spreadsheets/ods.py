"""OpenDocument spreadsheets. A cell stores the text that it displays beside its value."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any
from zipfile import ZipFile

from rfsym.spreadsheets import archive
from rfsym.spreadsheets.grid import Area, Grid, Kind, Run, StoredCell, Workbook, Worksheet, mark_placeholders, text_cell
from rfsym.spreadsheets.limits import CellBudget, Limits, damaged, encrypted
from rfsym.spreadsheets.number_formats import in_full, number_cell

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_MANIFEST = "META-INF/manifest.xml"
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}


def open_ods(parts: ZipFile, limits: Limits) -> Workbook:
    names = parts.namelist()
    if _MANIFEST in names and b"encryption-data" in archive.unpacked(parts, _MANIFEST, limits):
        raise encrypted()
    source, budget = archive.unpacked(parts, "content.xml", limits), CellBudget(limits)
    budget.expect(source.count(b"office:value-type="))
    fonts: dict[str, Run] = {}
    sheets, hiding_styles, grid, number = [], set(), Grid(), 1
    try:
        for element in archive.streamed(source, f"{_STYLE}style", f"{_TABLE}table-row", f"{_TABLE}table"):
            if element.tag == f"{_STYLE}style":
                name = element.get(f"{_STYLE}name")
                fonts[name] = _font(element)
                if any(setting.get(f"{_TABLE}display") == "false" for setting in element):
                    hiding_styles.add(name)
            elif element.tag == f"{_TABLE}table-row":
                number += _add_rows(element, number, grid, fonts, budget)
            else:
                hidden = element.get(f"{_TABLE}style-name") in hiding_styles
                sheets.append(Worksheet(element.get(f"{_TABLE}name", ""), hidden, partial(mark_placeholders, grid)))
                grid, number = Grid(), 1
    except ValueError:
        raise damaged() from None
    return Workbook(sheets, any(name.startswith("Pictures/") for name in names))


def _font(style: Any) -> Run:
    settings = {name: value for part in style.iterfind(f"{_STYLE}text-properties") for name, value in part.items()}
    position = settings.get(f"{_STYLE}text-position", "0")
    rise = -1 if position.startswith(("sub", "-")) else 0 if position.startswith("0") else 1
    return Run("", rise, settings.get(f"{_STYLE}font-name", ""))


def _count(element: Any, name: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{name}", 1)), 1)


def _add_rows(row: Any, first: int, grid: Grid, fonts: Mapping[str, Run], budget: CellBudget) -> int:
    """Returns how many rows the element stands for. One element may stand for a million empty rows or cells."""
    repeats, column = _count(row, "rows-repeated"), 1
    cells: dict[int, StoredCell] = {}
    for element in row:
        width = _count(element, "columns-repeated")
        if element.tag == f"{_TABLE}table-cell" and (cell := _cell(element, fonts)):
            budget.spend(width * repeats)
            cells |= dict.fromkeys(range(column, column + width), cell)
            down, across = _count(element, "rows-spanned"), _count(element, "columns-spanned")
            if down * across > 1:
                grid.merged += [
                    Area(top, column, top + down - 1, column + across - 1) for top in range(first, first + repeats)
                ]
        column += width
    if cells:
        grid.rows |= {number: dict(cells) for number in range(first, first + repeats)}
    return repeats


def _cell(element: Any, fonts: Mapping[str, Run]) -> StoredCell | None:
    kind, is_formula = element.get(f"{_OFFICE}value-type"), f"{_TABLE}formula" in element.attrib
    runs: list[Run] = []
    for paragraph in element.iterchildren(f"{_TEXT}p"):
        runs += [Run("\n"), *_runs(paragraph, Run(""), fonts)]
    cell = text_cell(runs[1:] or [Run(element.get(f"{_OFFICE}string-value", ""))])
    if is_formula and _ERROR.fullmatch(cell.text):
        return StoredCell(cell.text, Kind.ERROR, is_formula=True)
    if kind in ("float", "percentage", "currency") and (value := element.get(f"{_OFFICE}value")):
        is_percentage = kind == "percentage"
        stored = number_cell(float(value), "General%" if is_percentage else "General", is_formula=is_formula)
        # A column that is too narrow shows ###.
        if stored.kind is Kind.ERROR or not cell.text.strip("# "):
            return stored
        return replace(stored, text=cell.text, number=in_full(float(value)).scaleb(2 if is_percentage else 0))
    if kind in ("date", "time"):
        return StoredCell(cell.text or element.get(f"{_OFFICE}{kind}-value", ""), Kind.DATE, is_formula=is_formula)
    if kind == "boolean":
        return StoredCell(element.get(f"{_OFFICE}boolean-value", "").upper(), is_formula=is_formula)
    if is_formula and kind != "string" and not runs:
        return StoredCell("", Kind.UNCALCULATED, is_formula=True)
    return replace(cell, is_formula=is_formula) if cell.text.strip() else None


def _runs(element: Any, font: Run, fonts: Mapping[str, Run]) -> Iterator[Run]:
    yield font._replace(text=element.text or _SPACES.get(element.tag, ""))
    for child in element:
        yield from _runs(child, fonts.get(child.get(f"{_TEXT}style-name"), font), fonts)
        yield font._replace(text=child.tail or "")
