"""The table of the headroom, as the terminal, the appendix and the workbook all show it."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from rfsym.assess.headroom.results import Bound, RuleSetHeadroom

HEADINGS = ("Distance", "Power", "Gain", "Duty cycle")
UNCONFIRMED = "It rests on unconfirmed figures."
_RADIATED = {"eirp": " EIRP", "erp": " ERP"}


@dataclass(frozen=True)
class Notes:
    """They are marked with letters, which nobody takes for a part of the figure."""

    letters: dict[str, str] = field(default_factory=dict)

    def mark(self, texts: Iterable[str]) -> str:
        """Such as ` (a,c)`; empty for no notes."""
        found = sorted({self.letters.setdefault(text, _letters(len(self.letters))) for text in texts})
        return f" ({','.join(found)})" if found else ""

    def __iter__(self) -> Iterator[tuple[str, str]]:
        """The mark and the text of each."""
        return ((f"({letters}) ", text) for text, letters in self.letters.items())


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("a") + index % 26)


class Row(NamedTuple):
    transmitter: str
    scope: str  # alone or together
    cells: list[tuple[str, str]]  # for each of `HEADINGS`, the figure and its mark


def rows(rooms: RuleSetHeadroom, notes: Notes, known: Collection[str] = ()) -> Iterator[Row]:
    """The `known` warnings are shown elsewhere, and get no note."""

    def cell(bound: Bound, kind: str = "") -> tuple[str, str]:
        warnings = (text for text in bound.warnings if text not in known)
        texts = (*bound.notes, *warnings, *([UNCONFIRMED] if bound.unconfirmed else []))
        return f"{bound}{kind if bound.value else ''}", notes.mark(texts)

    for own in rooms.transmitters:
        for scope, room in (("alone", own.alone), ("together", own.together)):
            if room:
                power = cell(room.power, _RADIATED.get(own.power_key or "", ""))
                yield Row(own.name, scope, [cell(room.distance), power, cell(room.gain), cell(room.duty)])
