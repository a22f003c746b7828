"""Lines of text for a terminal, wrapped under their own indent and printed at once."""

from rich.cells import cell_len, chop_cells
from rich.text import Text

from rfsym.cli.terminal import console
from rfsym.errors import visible

WIDTH = 80


class Page:
    def __init__(self) -> None:
        self._text = Text()

    def line(self, text: str = "", style: str = "") -> None:
        """One line as it stands, unless it is too long."""
        if cell_len(text) > WIDTH:
            indent = " " * (len(text) - len(text.lstrip()))
            self.prose(text, indent, indent + "    ", style)
        else:
            self.unbroken(text, style)

    def unbroken(self, line: str, style: str = "") -> None:
        """One line however long, such as an address that is to be copied."""
        self._text.append(visible(line).rstrip() + "\n", style or None)

    def prose(self, text: str, first: str = "", rest: str | None = None, style: str = "") -> None:
        """Words wrapped after the prefix `first`, with `rest` before the later lines."""
        rest = " " * cell_len(first) if rest is None else rest
        line, empty = first, True
        room = WIDTH - max(cell_len(first), cell_len(rest))
        for word in (part for whole in visible(text).split() for part in chop_cells(whole, room)):
            if not empty and cell_len(line) + 1 + cell_len(word) > WIDTH:
                self.unbroken(line, style)
                line, empty = rest, True
            line, empty = line + ("" if empty else " ") + word, False
        self.unbroken(line, style)

    def print(self) -> None:
        console().print(self._text, end="", soft_wrap=True)
