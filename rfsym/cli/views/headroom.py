"""What would just pass, on the terminal."""

from collections.abc import Sequence
from itertools import groupby

from rich.cells import cell_len

from rfsym.assess.headroom import EXPLANATION, GAINS_EXPLANATION, Bound, Headroom, Room
from rfsym.assess.service import cited
from rfsym.cli.views.page import Page

_NAME_WIDTH = 24


def add_remedies(page: Page, room: Headroom) -> None:
    if room.remedies:
        page.line()
        page.line("What would make it pass", "bold")
    for sentence in room.remedies:
        page.prose(sentence, "  - ")


def add_headroom(page: Page, room: Headroom) -> None:
    notes: dict[str, int] = {}

    def cell(bound: Bound) -> str:
        unconfirmed = ["It rests on unconfirmed figures."] if bound.unconfirmed else []
        numbers = [notes.setdefault(text, len(notes) + 1) for text in (*bound.notes, *bound.warnings, *unconfirmed)]
        return f"{bound} ({','.join(map(str, sorted(numbers)))})" if numbers else str(bound)

    def row(label: str, found: Room) -> None:
        page.line(f"    {label:10}{cell(found.distance):26} {cell(found.power):20} {cell(found.gain)}")

    page.line()
    page.line("Headroom", "bold")
    page.prose(EXPLANATION, style="dim")
    for rule_set in room.rule_sets:
        page.line(f"{rule_set.rules:14}{'Distance':26} {'Power':20} Gain", "bold")
        for each in rule_set.transmitters:
            page.prose(each.name + ("" if each.power_key == "power" else f" (power as {each.power_key})"), "  ")
            row("alone", each.alone)
            if each.together:
                row("together", each.together)
    for text, number in notes.items():
        page.prose(text, f"({number}) ")
    if room.separation.sentence:
        page.prose(room.separation.sentence, "For the user manual: ", "  ")
    for note in room.separation.notes:
        page.prose(note, "  ")
    _add_gains(page, room)


def _add_gains(page: Page, room: Headroom) -> None:
    if not room.gains:
        return
    page.line()
    page.line("Greatest antenna gains (dBi)", "bold")
    page.prose(GAINS_EXPLANATION, style="dim")
    notes: dict[str, int] = {}

    def row(name: str, figures: Sequence[str], marks: str = "", style: str = "") -> None:
        if cell_len(name) > _NAME_WIDTH:
            page.prose(name, "  ")
            name = ""
        cells = "".join(f"{figure:>10}" for figure in figures)
        page.line(f"{name}{' ' * (_NAME_WIDTH - cell_len(name))}{cells} {marks}", style)

    for rules, gains in groupby(room.gains, lambda gain: gain.rules):
        row(rules, ("Alone", "Together", "Service", "Allowed"), style="bold")
        for gain in gains:
            texts = [*([f"Service limit: {cited(gain.limit)}."] if gain.limit else []), *gain.remarks]
            numbers = sorted(notes.setdefault(text, len(notes) + 1) for text in texts)
            row(f"  {gain.transmitter}", gain.figures("-"), f"({','.join(map(str, numbers))})")
    for text, number in notes.items():
        page.prose(text, f"({number}) ")
