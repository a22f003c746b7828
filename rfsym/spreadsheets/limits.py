"""How much a caller lets a file hold, and the refusal of a file."""

from dataclasses import dataclass


class Unreadable(Exception):
    """The cause and the remedy. The caller puts the file's name in front."""


@dataclass(frozen=True)
class Limits:
    parts: int
    """Of an archive."""
    unpacked_bytes: int
    cells: int
    """The filled cells of all the sheets that are read."""
    remedy: str
    """What to do with a file that is beyond them."""

    def beyond(self, what: str, most: int) -> Unreadable:
        return Unreadable(f"more than the limit of {most:,} {what}. {self.remedy}")


class CellBudget:
    """Counts the cells of one file."""

    def __init__(self, limits: Limits) -> None:
        self._limits, self._left = limits, limits.cells

    def expect(self, cells: int) -> None:
        """Refuse at once what a quick count shows to be too much."""
        if cells > self._left:
            raise self._limits.beyond("table cells", self._limits.cells)

    def spend(self, cells: int) -> None:
        self.expect(cells)
        self._left -= cells


def damaged() -> Unreadable:
    return Unreadable("a Word or spreadsheet file that is cut short or damaged. Fetch it again, or save it anew.")


def encrypted() -> Unreadable:
    return Unreadable("encrypted with a password. Save a copy without the password.")
