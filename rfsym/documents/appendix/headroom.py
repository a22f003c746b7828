"""What would just pass: each transmitter's distance, power and gain, and the sentence for the user manual."""

from collections.abc import Iterable, Iterator

from rfsym.assess.headroom import EXPLANATION, Bound, Headroom, RuleSetHeadroom, Separation, TransmitterHeadroom
from rfsym.assess.results import RuleSetResult
from rfsym.documents.appendix import wording
from rfsym.documents.appendix.sheet import Sheet
from rfsym.documents.model import Block, Break, Bullets, Callout, Heading, Paragraph, Quiet, Strong, Table, Text, joined

_BOUNDS = ("Distance", "Power", "Gain")
_KINDS = {"eirp": " EIRP", "erp": " ERP"}
_WORDS = {"any": "any", "none": "none passes", "not-applicable": wording.NONE}


def headroom(sheet: Sheet, room: Headroom) -> Iterator[Block]:
    """Warnings that the first page gives are not repeated."""
    assessments = sheet.result.assessments
    yield Heading("Headroom", 1, "headroom")
    if room.remedies:
        yield Paragraph(Strong("What would make it pass"), "lead")
        yield Bullets(room.remedies)
    yield from _manual(room.separation, {each.text for result in assessments for each in result.warnings})
    yield Paragraph(EXPLANATION)
    marks: dict[str, str] = {}
    for result, rule_set in zip(assessments, room.rule_sets, strict=True):
        yield _table(result, rule_set, marks)
    notes = [f"({mark}) {text}" for text, mark in marks.items()]
    if any(e and e.unconfirmed for rooms in room.rule_sets for each in rooms.transmitters for e in _bounds(each)):
        notes.insert(0, "* It rests on unconfirmed figures.")
    if notes:
        yield Paragraph(joined(notes, Break()), "note")


def _manual(separation: Separation, known: set[str]) -> Iterator[Block]:
    notes = " ".join(each for each in separation.notes if each not in known)
    if separation.sentence:
        sentence = Paragraph([Strong("For the user manual: "), f"“{separation.sentence}”"])
        yield Callout([sentence, *([Paragraph(notes, "note")] if notes else [])])
    elif notes:
        yield Paragraph([Strong("For the user manual: "), notes])


def _bounds(transmitter: TransmitterHeadroom) -> Iterator[Bound | None]:
    for room in (transmitter.alone, transmitter.together):
        yield from (room.distance, room.power, room.gain) if room else [None] * len(_BOUNDS)


def _table(result: RuleSetResult, rooms: RuleSetHeadroom, marks: dict[str, str]) -> Table:
    scopes = ("alone", "together") if any(each.together for each in rooms.transmitters) else ("",)
    heading: list[Text] = [[bound, Break(), scope] if scope else bound for scope in scopes for bound in _BOUNDS]
    rows: list[list[Text]] = []
    for each, assessed in zip(rooms.transmitters, result.transmitters, strict=True):
        row: list[Text] = [each.name]
        for column, bound in zip(_BOUNDS * len(scopes), _bounds(each), strict=False):
            if bound is None:
                row.append(wording.NONE)
                continue
            words = _words(bound, _KINDS.get(each.power_key, "") if column == "Power" else "")
            row.append(
                [words, marked((e for e in (*bound.notes, *bound.warnings) if e not in assessed.warnings), marks)]
            )
        rows.append(row)
    caption = f"Headroom for {wording.market(result)}: the values that pass."
    return Table(["Transmitter", *heading], rows, "l" + "r" * len(heading), caption, wide=True)


def _words(bound: Bound, kind: str) -> str:
    words = wording.signed(str(bound)) + kind if bound.value else _WORDS[bound.kind]
    return words.replace("≥ ", "≥\u00a0").replace("≤ ", "≤\u00a0") + ("*" if bound.unconfirmed else "")


def marked(notes: Iterable[str], marks: dict[str, str]) -> Text:
    """Notes are marked with letters, which nobody takes for a part of the figure."""
    letters = sorted({marks.setdefault(text, _letters(len(marks))) for text in notes})
    return Quiet(f" ({','.join(letters)})") if letters else ""


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("a") + index % 26)
