"""Markdown, HTML and CSV. The marks stay in."""

import csv
import html
import io
import re

from tests.generator.document import Heading, Lines, Paragraph, Table, flattened, is_merged, unmerged

MARKDOWN_DAMAGE = ("latex", "headings in two rows")
"""What programs that turn PDFs into Markdown leave."""
_LATEX = {"×": r"\times ", "·": r"\cdot ", "π": r"\pi ", "²": "^2", "≤": r"\le ", "%": r"\%", "λ": r"\lambda "}


def _as_latex(line):
    """A line with two equals signs, from the first of them on, as mathematics."""
    name, _, rest = line.partition(" = ")
    if " = " not in rest:
        return line
    while opening := re.search(r"(√|sqrt|SQRT|\^)\(", rest):
        depth, end = 1, opening.end()
        while depth:
            depth, end = depth + {"(": 1, ")": -1}.get(rest[end], 0), end + 1
        command = "^" if opening[1] == "^" else r"\sqrt"
        rest = f"{rest[: opening.start()]}{command}{{{rest[opening.end() : end - 1]}}}{rest[end:]}"
    rest = re.sub(r"\^([^\s{(]?-?\d+(?:[.,]\d+)?)", r"^{\1}", rest)
    rest = re.sub(r"(?<![\\A-Za-z])(?!pi|log|x\b|[Ee]-)([A-Za-zµμ]+(?:/[A-Za-z]+)?)", r"\\,\\text{\1}", rest)
    return f"{name} $= {rest.translate(str.maketrans(_LATEX))}$"


def _markdown_rows(table, damage):
    rows = [unmerged(row) for row in table.rows]
    if not table.head:
        return [[""] * len(rows[0]), *rows]
    if damage == "headings in two rows" and len(table.head) == 1:
        halves = [cell.rpartition(" ") if " " in cell else (cell, "", "") for cell in rows[0]]
        return [[first for first, _, _ in halves], [last for _, _, last in halves], *rows[1:]]
    return rows


def markdown(blocks, style, damage=""):
    lines = []
    for block in flattened(blocks):
        match block:
            case Heading():
                lines.append(f"**{block.text}**" if style.has("bold headings", 0.3) else f"## {block.text}")
            case Paragraph():
                lines.append(block.text)
            case Lines():
                texts = [_as_latex(line) if damage == "latex" else line.strip() for line in block.lines]
                lines += [f"- {line}" if style.has("bullets", 0.4) else f"{line}  " for line in texts]
            case Table():
                rows = _markdown_rows(block, damage)
                first, *others = (f"| {' | '.join(row)} |" for row in rows)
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
