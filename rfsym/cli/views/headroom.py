"""What would just pass, on the terminal."""

from collections.abc import Sequence
from itertools import groupby

from rich.cells import cell_len

from rfsym.assess.headroom import EXPLANATION, GAINS_EXPLANATION, Headroom
from rfsym.assess.headroom.layout import HEADINGS, Notes, rows
from rfsym.assess.service import cited
from rfsym.cli.views.page import Page

_NAME_WIDTH = 24


def add_remedies(page: Page, room: Headroom) -> None:
    if room.remedies:
        page.line()
        page.line("What would make it pass", "bold")
    for sentence in room.remedies:
        page.prose(sentence, "  - ")


def _columns(label: str, cells: Sequence[str]) -> str:
    return f"{label:13} {' '.join(f'{cell:17}' for cell in cells)}".rstrip()


def add_headroom(page: Page, room: Headroom) -> None:
    notes = Notes()
    page.line()
    page.line("Headroom", "bold")
    page.prose(EXPLANATION, style="dim")
    for rule_set in room.rule_sets:
        page.line(_columns(rule_set.rules, HEADINGS), "bold")
        for row in rows(rule_set, notes):
            if row.scope == "alone":
                page.prose(row.transmitter, "  ")
            page.line(_columns(f"    {row.scope}", [figure + mark for figure, mark in row.cells]))
    for mark, text in notes:
        page.prose(text, mark)
    for label, sentence in room.separation.sentences:
        page.prose(sentence, label, "  ")
    for note in room.separation.notes:
        page.prose(note, "  ")
    _add_gains(page, room)


def _add_gains(page: Page, room: Headroom) -> None:
    if not room.gains:
        return
    page.line()
    page.line("Greatest antenna gains (dBi)", "bold")
    page.prose(GAINS_EXPLANATION, style="dim")
    notes = Notes()

    def row(name: str, figures: Sequence[str], marks: str = "", style: str = "") -> None:
        if cell_len(name) > _NAME_WIDTH:
            page.prose(name, "  ")
            name = ""
        cells = "".join(f"{figure:>10}" for figure in figures)
        page.line(f"{name}{' ' * (_NAME_WIDTH - cell_len(name))}{cells}{marks}", style)

    for rules, gains in groupby(room.gains, lambda gain: gain.rules):
        row(rules, ("Alone", "Together", "Service", "Allowed"), style="bold")
        for gain in gains:
            texts = [*([f"Service limit: {cited(gain.limit)}."] if gain.limit else []), *gain.remarks]
            row(f"  {gain.transmitter}", gain.figures("-"), notes.mark(texts))
    for mark, text in notes:
        page.prose(text, mark)
