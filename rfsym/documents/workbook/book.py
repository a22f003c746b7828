"""Writes sheets as an .xlsx file that has the same bytes every time."""

import datetime
import io
import math
import unicodedata
from collections.abc import Iterator
from typing import Any

from rfsym.assess.names import Verdict
from rfsym.documents.workbook.cells import AGAIN, CHANGED, CHECK, MEASURE, NONE, NOT_APPLYING, Book, Sheet, words
from rfsym.errors import visible

# The format demands a date in its metadata. This is the earliest that its archive can hold.
FIXED_DATE = datetime.datetime(1980, 1, 1)


def storable(text: str) -> str:
    """With the characters spelled out that XML cannot hold."""
    return visible(text).replace("\ufffe", "\\ufffe").replace("\uffff", "\\uffff")


def _write_text(page: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>"):  # XlsxWriter would take it for markup, unless it comes in three pieces
        page.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        page.write_string(row, column, text, style)


def new_book(content: io.BytesIO, title: str) -> Any:
    import xlsxwriter

    book = xlsxwriter.Workbook(content, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False})
    book.set_properties({"title": storable(title), "author": "rfsym", "created": FIXED_DATE})
    return book


_WRAPPED = {"text_wrap": True}
_RATIO = {"num_format": "[<0.0001]0.000E+00;[<0.1]0.000000;0.0000", "align": "right"}
_INPUT = {"bg_color": "#FFF8D6", "locked": False, "border": 1, "border_color": "#C9C2A0", "align": "right"}
_STYLES: dict[str, dict[str, Any]] = {
    "text": _WRAPPED,
    "prose": _WRAPPED,
    "state": _WRAPPED,
    "title": {"bold": True, "font_size": 14, **_WRAPPED},
    "headline": {"bold": True, "font_size": 20, **_WRAPPED},
    "section": {"bold": True, "bottom": 1, **_WRAPPED},
    "heading": {"bold": True, "bg_color": "#DDE3EA", "bottom": 1, **_WRAPPED},
    "number": {"align": "right"},
    "figure": {"num_format": "[<0.001]0.000E+00;[<1]0.000000;0.000", "align": "right"},
    "unit": {"indent": 1, "align": "left", **_WRAPPED},
    "together": {"bold": True, "top": 1},
    "ratio": _RATIO,
    "total": {**_RATIO, "bold": True, "top": 1},
    "decibels": {"num_format": "0.00", "align": "right"},
    "verdict": {"bold": True},
    "input": _INPUT,
    # Typing 50 in a cell of this format gives 50 %, and so does typing 50%.
    "share": {**_INPUT, "num_format": "0.0###%"},
}
# A heading is aligned as the cell under it is.
_STYLES |= {
    f"heading over {name}": _STYLES["heading"] | {key: keys[key] for key in ("align", "indent") if key in keys}
    for name, keys in _STYLES.items()
}
_UNRULED = ("prose", "state", "title", "headline")
_RULED = {"bottom": 1, "bottom_color": "#C8CDD3"}
_LINE = 15  # points
_TALLEST = 409
_PORTRAIT = 130  # the widest sheet, in characters, that is printed upright
_GOOD, _DOUBTFUL, _BAD = "#D5EBD3", "#FFE699", "#F4C7C3"


def written(book: Book, title: str, paper: str | None) -> bytes:
    content = io.BytesIO()
    with new_book(content, title) as file:
        styles = {
            name: file.add_format({"valign": "top", **({} if name in _UNRULED else _RULED), **keys})
            for name, keys in _STYLES.items()
        }
        for sheet in book.sheets.values():
            page = file.add_worksheet(sheet.name)
            _set_up(page, sheet, paper)
            _fill(page, sheet, styles)
            _colour(file, page, sheet)
    return content.getvalue()


def _set_up(page: Any, sheet: Sheet, paper: str | None) -> None:
    for column, width in enumerate(sheet.widths):
        page.set_column(column, column, width)
    page.protect(options={"format_columns": True, "format_rows": True, "autofilter": True})
    page.set_paper(1 if paper == "letter" else 9)
    page.fit_to_pages(1, 0)
    page.set_footer("&L&A&RPage &P of &N")
    if sheet.hidden:
        page.hide()
    if sheet.filtered:
        page.autofilter(sheet.frozen - 1, 0, sheet.rows - 1, len(sheet.widths) - 1)
    if sheet.frozen:
        page.freeze_panes(sheet.frozen, 0)
        page.repeat_rows(sheet.frozen - 1)
        page.set_landscape()
    elif sum(sheet.widths) > _PORTRAIT:
        page.set_landscape()
    page.set_margins(0.5, 0.5, 0.6, 0.75)
    page.hide_gridlines(2)
    for (row, column), test in sheet.allowed.items():
        rule = {"validate": "custom", "value": _local(test, sheet), "ignore_blank": False}
        page.data_validation(
            row - 1, column - 1, row - 1, column - 1, rule | {"error_message": "Give a number in range."}
        )


def _local(formula: str, sheet: Sheet) -> str:
    return "=" + formula.replace(f"'{sheet.name}'!", "")


def _gaps(sheet: Sheet) -> Iterator[tuple[int, int]]:
    """The empty places in the rows of tables, which are ruled as the others are."""
    width = 0
    for row in range(1, sheet.rows + 1):
        first = sheet.cells.get((row, 1))
        empty = [column for column in range(1, len(sheet.widths) + 1) if (row, column) not in sheet.cells]
        if first and first.style == "heading":
            width = len(sheet.widths) - len(empty)
        elif first and first.style == "text":
            yield from ((row, column) for column in empty if column <= width)


def _fill(page: Any, sheet: Sheet, styles: dict[str, Any]) -> None:
    heights: dict[int, float] = {}
    for row, column in _gaps(sheet):
        page.write_blank(row - 1, column - 1, None, styles["text"])
    for (row, column), cell in sheet.cells.items():
        below = sheet.cells.get((row + 1, column)) if cell.style == "heading" else None
        place, style = (row - 1, column - 1), styles[f"heading over {below.style}" if below else cell.style]
        value = storable(str(cell.value)) if isinstance(cell.value, str) else cell.value
        if cell.span > 1:
            page.merge_range(*place, row - 1, column + cell.span - 2, "", style)
        if cell.formula:
            page.write_formula(*place, _local(cell.formula, sheet), style, value)
        elif not isinstance(value, str):
            page.write_number(*place, value, style)
        else:
            _write_text(page, *place, value, style)
        if "text_wrap" in (keys := _STYLES[cell.style]):
            # No program fits a row to a merged cell.
            size, width = keys.get("font_size", 11) / 11, sum(sheet.widths[column - 1 : column - 1 + cell.span])
            length = sum(1 + (unicodedata.east_asian_width(character) == "W") for character in str(value))
            heights[row] = max(heights.get(row, 0), math.ceil(length * size * 1.02 / width) * _LINE * size)
    for row, height in heights.items():
        if height > _LINE:
            page.set_row(row - 1, min(height, _TALLEST))


def _colour(file: Any, page: Any, sheet: Sheet) -> None:
    areas: dict[tuple[str, int], list[int]] = {}
    for (row, column), cell in sheet.cells.items():
        if cell.style in ("verdict", "headline", "state", "ratio", "total"):
            areas.setdefault(("ratio" if cell.style == "total" else cell.style, column), []).append(row)
    for (style, column), rows in areas.items():
        area = (min(rows) - 1, column - 1, max(rows) - 1, column - 1)
        if style == "ratio":  # 1.00004 must not show as 1.0000
            rule = {"type": "cell", "criteria": "between", "minimum": 0.9999, "maximum": 1.0001}
            page.conditional_format(*area, rule | {"format": file.add_format({"num_format": "0.000000000"})})
            for text in (NONE, NOT_APPLYING):
                rule = {"type": "cell", "criteria": "==", "value": words(text)}
                page.conditional_format(*area, rule | {"format": file.add_format({"font_color": "#707070"})})
        elif style == "state":
            rule = {"type": "text", "criteria": "containing", "value": CHANGED}
            page.conditional_format(*area, rule | {"format": file.add_format({"bg_color": _DOUBTFUL, "bold": True})})
        else:
            colours = {verdict.value: _GOOD if verdict.passes else _BAD for verdict in Verdict}
            for text, colour in (colours | dict.fromkeys((AGAIN, MEASURE, CHANGED), _DOUBTFUL) | {CHECK: _BAD}).items():
                rule = {"type": "cell", "criteria": "==", "value": words(text)}
                page.conditional_format(*area, rule | {"format": file.add_format({"bg_color": colour})})
