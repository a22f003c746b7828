"""Text, Markdown, HTML and CSV, and the damage that taking text out of a PDF does. The marks stay in."""

import csv
import html
import io
import re
from itertools import zip_longest

from tests.generator.document import (
    LEFT,
    Heading,
    Lines,
    Paragraph,
    Table,
    flattened,
    is_merged,
    unmarked,
    unmerged,
)

TABLE_FORMS = ("aligned", "aligned", "aligned", "ruled", "tabs")
DAMAGE = ("wrapped headings", "single spaces", "cell to a line", "lost signs", "page furniture")
_LOST_SIGNS = str.maketrans({"π": "p", "≤": "", "µ": "u", "λ": "l", "η": "h", "Σ": ""})
_PAGE_LINES = 28


def _width(text):
    return len(unmarked(text))


def _wrapped(text, width):
    lines = [""]
    for word in text.split(" "):
        if lines[-1] and _width(f"{lines[-1]} {word}") > width:
            lines.append(word)
        else:
            lines[-1] = f"{lines[-1]} {word}" if lines[-1] else word
    return lines


def text(blocks, style, damage=""):
    lines, width = [], style.pick("line width", (72, 90, 110, 1000))
    for block in flattened(blocks):
        match block:
            case Paragraph():
                lines += _wrapped(block.text, width)
            case Lines():
                lines += block.lines
            case Table():
                lines += _text_table(block, style, damage)
        if not (damage and style.has("no blank lines", 0.4)):
            lines.append("")
    if damage == "page furniture":
        for page, place in reversed(list(enumerate(range(_PAGE_LINES, len(lines), _PAGE_LINES), 1))):
            lines[place:place] = ["", f"Form RF-07 rev. 3{' ' * 30}Page {page} of 9", "\fTest Laboratory", ""]
    whole = "\n".join(lines)
    if damage == "lost signs":
        # The square of a number would become another number, and no reader could get it back.
        whole = re.sub(r"(?<=[A-Za-z])²", style.pick("flat square", ("2", " 2")), whole).translate(_LOST_SIGNS)
    return whole


def _text_table(table, style, damage):
    rows = [unmerged(row) for row in table.rows]
    if damage == "cell to a line":
        split = style.has("units on their own line", 0.5)
        cells = [cell for row in rows for cell in row if cell]
        return [part for cell in cells for part in (re.split(r" (?=[(\[])", cell) if split else [cell])]
    if damage == "single spaces":
        return [" ".join(filter(None, row)) for row in rows]
    form = "aligned" if damage == "wrapped headings" else style.pick("table form", TABLE_FORMS)
    if form == "tabs":
        return ["\t".join(row) for row in rows]
    return _aligned(table, style, form == "ruled", 12 if damage == "wrapped headings" else 1000)


def _aligned(table, style, is_ruled, heading_width):
    gap = " | " if is_ruled else " " * style.pick("column gap", (2, 3, 3, 5))
    cells = [
        [
            (column, table.span(place, column)[1], _wrapped(shown, heading_width if place < len(table.head) else 1000))
            for column, (cell, shown) in enumerate(zip(row, unmerged(row), strict=True))
            if cell != LEFT
        ]
        for place, row in enumerate(table.rows)
    ]
    widths = [1] * len(table.rows[0])
    for column, across, parts in sorted((cell for row in cells for cell in row), key=lambda cell: cell[1]):
        room = sum(widths[column : column + across]) + len(gap) * (across - 1)
        for step in range(max(map(_width, parts)) - room):
            widths[column + step % across] += 1
    share, lines = style.pick("alignment", (0, 0, 0.5, 0.5, 1)), []
    for place, row in enumerate(cells):
        for parts in zip_longest(*(parts for _, _, parts in row), fillvalue=""):
            padded = []
            for (column, across, _), part in zip(row, parts, strict=True):
                spare = sum(widths[column : column + across]) + len(gap) * (across - 1) - _width(part)
                before = int(spare * (0.5 if across > 1 else share if column else 0))
                padded.append(" " * before + part + " " * (spare - before))
            lines.append(f"| {gap.join(padded)} |" if is_ruled else gap.join(padded).rstrip())
        if is_ruled and place + 1 in (len(table.head), len(cells)):
            lines.append("+" + "+".join("-" * (width + 2) for width in widths) + "+")
    return lines


def markdown(blocks, style):
    lines = []
    for block in flattened(blocks):
        match block:
            case Heading():
                lines.append(f"**{block.text}**" if style.has("bold headings", 0.3) else f"## {block.text}")
            case Paragraph():
                lines.append(block.text)
            case Lines():
                lines += [f"- {line}" if style.has("bullets", 0.4) else f"{line}  " for line in block.lines]
            case Table():
                rows = block.rows if block.head else [[""] * len(block.rows[0]), *block.rows]
                first, *others = (f"| {' | '.join(unmerged(row))} |" for row in rows)
                lines += [first, "|" + "---|" * len(rows[0]), *others]
        lines.append("")
    return "\n".join(lines)


def web_page(blocks, style):
    def escaped(text):
        return html.escape(text).replace("²", "<sup>2</sup>" if style.has("raised squares", 0.5) else "²")

    lines = ['<!DOCTYPE html><html><head><meta charset="utf-8"></head><body>']
    for block in flattened(blocks):
        match block:
            case Heading():
                lines.append(f"<h2>{escaped(block.text)}</h2>")
            case Paragraph():
                lines.append(f"<p>{escaped(block.text)}</p>")
            case Lines():
                lines.append("<p>" + "<br>\n".join(map(escaped, block.lines)) + "</p>")
            case Table():
                lines.append('<table border="1">')
                for place, row in enumerate(block.rows):
                    tag = "th" if place < len(block.head) and style.has("heading cells", 0.7) else "td"
                    cells = [
                        f"<{tag}{_spans(*block.span(place, column))}>{escaped(cell)}</{tag}>"
                        for column, cell in enumerate(row)
                        if not is_merged(cell)
                    ]
                    lines.append(f"<tr>{''.join(cells)}</tr>")
                lines.append("</table>")
    return "\n".join([*lines, "</body></html>"])


def _spans(down, across):
    return (f' rowspan="{down}"' if down > 1 else "") + (f' colspan="{across}"' if across > 1 else "")


def grid(blocks):
    """The blocks as the rows of one worksheet, each with its table and its place in that."""
    for block in flattened(blocks):
        match block:
            case Paragraph():
                yield [block.text], None, 0
            case Lines():
                yield from (([line], None, 0) for line in block.lines)
            case Table():
                yield from ((row, block, place) for place, row in enumerate(block.rows))
        if not isinstance(block, Heading):
            yield [], None, 0


def separated(blocks, style):
    rows = [unmerged(row) for row, _, _ in grid(blocks)]
    width, output = max(map(len, rows)) if style.has("padded rows", 0.6) else 0, io.StringIO()
    # Unquoted, a file of one column with decimal commas could as well be one of two columns.
    dialect = {"delimiter": ";", "quoting": csv.QUOTE_ALL} if style.decimal_comma else {}
    writer = csv.writer(output, lineterminator="\n", **dialect)
    writer.writerows(row + [""] * (width - len(row)) for row in rows)
    return output.getvalue()
