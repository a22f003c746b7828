"""What would just pass: each transmitter's distance, power, gain and duty, and the sentence for the user manual."""

from collections.abc import Iterator

from rfsym.assess.assessment import RuleSetResult
from rfsym.assess.headroom import EXPLANATION, Headroom, RuleSetHeadroom, Separation
from rfsym.assess.headroom.layout import HEADINGS, Notes, rows
from rfsym.documents.appendix import wording
from rfsym.documents.appendix.sheet import Sheet
from rfsym.documents.model import Block, Break, Bullets, Callout, Heading, Paragraph, Quiet, Strong, Table, Text, joined


def headroom(sheet: Sheet, room: Headroom) -> Iterator[Block]:
    yield Heading("Headroom", 1, "headroom")
    if room.remedies:
        yield Paragraph(Strong("What would make it pass"), "lead")
        yield Bullets(room.remedies)
    yield from manual(sheet, room.separation)
    yield Paragraph(EXPLANATION)
    notes = Notes()
    for result, rule_set in zip(sheet.result.assessments, room.rule_sets, strict=True):
        yield _table(result, rule_set, notes)
    yield from listed(notes)


def listed(notes: Notes) -> Iterator[Block]:
    if notes.letters:
        yield Paragraph(joined((mark + text for mark, text in notes), Break()), "note")


def marked(mark: str) -> Text:
    return Quiet(mark) if mark else ""


def manual(sheet: Sheet, separation: Separation) -> Iterator[Block]:
    """A warning that the first page gives is pointed to, and not repeated."""
    known = {warning.text for result in sheet.result.assessments for warning in result.warnings}
    pointer = ["The warnings beside the verdict hold for it too."] if known.intersection(separation.notes) else []
    notes = " ".join([*(note for note in separation.notes if note not in known), *pointer])
    if separation.sentence:
        sentences = [Paragraph([Strong(label), f"“{sentence}”"]) for label, sentence in separation.sentences]
        yield Callout([*sentences, *([Paragraph(notes, "note")] if notes else [])])
    elif notes:
        yield Paragraph([Strong("For the user manual: "), notes])


def _table(result: RuleSetResult, rooms: RuleSetHeadroom, notes: Notes) -> Table:
    has_groups = any(own.together for own in rooms.transmitters)
    body: list[list[Text]] = []
    for row in rows(rooms, notes, {warning.text for warning in result.warnings}):
        cells: list[Text] = [[_unbroken(wording.signed(figure)), marked(mark)] for figure, mark in row.cells]
        body.append([row.transmitter, *([row.scope] if has_groups else []), *cells])
    caption = f"Headroom for {wording.market(result)}: the values that pass."
    names = ["Transmitter", *(["Alone or together"] if has_groups else [])]
    return Table([*names, *HEADINGS], body, "l" * len(names) + "r" * len(HEADINGS), caption, wide=True)


def _unbroken(figure: str) -> str:
    return figure.replace("≥ ", "≥\u00a0").replace("≤ ", "≤\u00a0")
