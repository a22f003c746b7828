"""A report before it has a format. A mark, one private-use character, stands before the digits of each figure."""

import re
from dataclasses import dataclass, replace

_FIRST_MARK = 0xF0000
MARK = re.compile("[\U000f0000-\U000ffffd]")
NUMBER = re.compile(r"(?:(?<![\w.,)])[-−])?\d+(?:[.,]\d+)*(?:[Ee][-+−]?\d+)?")

LEFT, ABOVE = "\0left", "\0above"
"""Cells that are merged with a neighbour."""


def mark(number):
    return chr(_FIRST_MARK + number)


def unmarked(text):
    return MARK.sub("", text)


def numbers_in(text):
    return tuple(number.replace("−", "-") for number in NUMBER.findall(unmarked(text)))


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Heading(Paragraph):
    pass


@dataclass(frozen=True)
class Lines:
    """Short lines that belong together, such as the steps of a calculation."""

    lines: list[str]


@dataclass(frozen=True)
class Table:
    head: list[list[str]]
    body: list[list[str]]
    any_order: bool = False
    """Whether the rows mean the same in another order."""

    @property
    def rows(self):
        return self.head + self.body

    def span(self, row, column):
        """How many rows and columns the cell covers."""
        rows, down, across = self.rows, 1, 1
        while column + across < len(rows[row]) and rows[row][column + across] == LEFT:
            across += 1
        while row + down < len(rows) and rows[row + down][column] == ABOVE:
            down += 1
        return down, across


@dataclass(frozen=True)
class Series:
    """Runs of blocks that mean the same in another order: one for each mode."""

    parts: list[list]


@dataclass(frozen=True)
class PageBreak:
    pass


def is_merged(cell):
    return cell in (LEFT, ABOVE)


def unmerged(row):
    return ["" if is_merged(cell) else cell for cell in row]


def flattened(blocks):
    for block in blocks:
        if isinstance(block, Series):
            for part in block.parts:
                yield from flattened(part)
        else:
            yield block


def passages(blocks):
    """The text of each paragraph, line and row."""
    for block in flattened(blocks):
        match block:
            case Paragraph():
                yield block.text
            case Lines():
                yield from block.lines
            case Table():
                yield from ("\t".join(unmerged(row)) for row in block.rows)


def rewritten(blocks, change):
    """The blocks with `change` applied to every text."""

    def rows(table_rows):
        return [[cell if is_merged(cell) else change(cell) for cell in row] for row in table_rows]

    def one(block):
        match block:
            case Paragraph():
                return replace(block, text=change(block.text))
            case Lines():
                return Lines([change(line) for line in block.lines])
            case Table():
                return replace(block, head=rows(block.head), body=rows(block.body))
            case Series():
                return Series([rewritten(part, change) for part in block.parts])
        return block

    return [one(block) for block in blocks]
