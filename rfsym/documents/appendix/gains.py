"""The table of greatest antenna gains, which a module's maker files and its customers build on."""

from collections.abc import Iterator

from rfsym.assess.headroom import GAINS_EXPLANATION, Headroom
from rfsym.assess.headroom.layout import Notes
from rfsym.assess.service import cited
from rfsym.documents.appendix import wording
from rfsym.documents.appendix.headroom import listed, marked
from rfsym.documents.appendix.sheet import Sheet
from rfsym.documents.model import Block, Heading, Paragraph, Strong, Table, Text
from rfsym.units import UNITS

TITLE = "Greatest antenna gains"


def greatest_gains(sheet: Sheet, room: Headroom) -> Iterator[Block]:
    if room.gains:
        yield Heading(TITLE, 1, "gains")
        yield Paragraph(GAINS_EXPLANATION)
        yield from gain_tables(sheet, room)


def gain_tables(sheet: Sheet, room: Headroom) -> Iterator[Block]:
    notes = Notes()
    for result in sheet.result.assessments:
        gains = [gain for gain in room.gains if gain.rules == result.rules.name]
        if not gains:
            continue
        has_others = any(gain.beside for gain in gains)
        has_names = any(gain.transmitter != gain.band for gain in gains)
        rows: list[list[Text]] = []
        for gain in gains:
            alone, beside, service, allowed = (wording.signed(figure) for figure in gain.figures(wording.NONE))
            rows.append(
                [
                    *([gain.transmitter] if has_names else []),
                    gain.band,
                    cited(gain.limit) if gain.limit else "None is known",
                    alone,
                    *([beside] if has_others else []),
                    service,
                    [Strong(allowed), marked(notes.mark(gain.remarks))],
                ]
            )
        titles = ["By exposure, alone", "By exposure, with the others"] if has_others else ["By exposure"]
        figures = [wording.heading(title, UNITS["dBi"]) for title in (*titles, "By service limit", "Greatest gain")]
        heading: list[Text] = [*(["Transmitter"] if has_names else []), "Band", "Service limit"]
        align = "l" * len(heading) + "r" * len(figures)
        yield Table([*heading, *figures], rows, align, f"{TITLE} for {wording.market(result)}.", wide=True)
    yield from listed(notes)
