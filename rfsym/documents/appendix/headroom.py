"""What would just pass: each transmitter's distance, power and gain, and the sentence for the user manual."""

from collections.abc import Iterator

from rfsym.assess.headroom import EXPLANATION, Bound, Headroom, RuleSetHeadroom, Separation, TransmitterHeadroom
from rfsym.assess.results import RuleSetResult
from rfsym.documents.appendix import wording
from rfsym.documents.appendix.sheet import Sheet
from rfsym.documents.model import Block, Break, Bullets, Callout, Heading, Paragraph, Quiet, Strong, Table, Text, joined

_BOUNDS = ("Least distance", "Greatest power", "Greatest gain")
_KINDS = {"eirp": " EIRP", "erp": " ERP"}
_UNCONFIRMED = "It rests on unconfirmed figures."
_WORDS = {"any": "any", "none": "none passes", "not-applicable": wording.NONE}


def headroom(sheet: Sheet, room: Headroom) -> Iterator[Block]:
    yield Heading("Headroom", 1, "headroom")
    if room.remedies:
        yield Paragraph(Strong("What would make it pass"), "lead")
        yield Bullets(room.remedies)
    yield from _manual(room.separation)
    yield Paragraph(EXPLANATION)
    notes: dict[str, str] = {}
    for result, rule_set in zip(sheet.result.assessments, room.rule_sets, strict=True):
        yield _table(result, rule_set, notes)
    if notes:
        yield Paragraph(joined((f"({mark}) {text}" for text, mark in notes.items()), Break()), "note")


def _manual(separation: Separation) -> Iterator[Block]:
    if separation.sentence:
        sentence = Paragraph([Strong("For the user manual: "), f"“{separation.sentence}”"])
        yield Callout([sentence, *(Paragraph(Quiet(each)) for each in separation.notes)])
    elif separation.notes:
        yield Paragraph([Strong("For the user manual: "), " ".join(separation.notes)])


def _table(result: RuleSetResult, rooms: RuleSetHeadroom, notes: dict[str, str]) -> Table:
    grouped = any(each.together for each in rooms.transmitters)
    rows = [[each.name, *_cells(each, grouped, notes)] for each in rooms.transmitters]
    scopes = ("alone", "together") if grouped else ("",)
    heading: list[Text] = [[bound, Break(), scope] if scope else bound for scope in scopes for bound in _BOUNDS]
    return Table(["Transmitter", *heading], rows, "l" + "r" * len(heading), f"Headroom for {wording.market(result)}.")


def _cells(transmitter: TransmitterHeadroom, grouped: bool, notes: dict[str, str]) -> Iterator[Text]:
    for room in (transmitter.alone, transmitter.together)[: 1 + grouped]:
        if room is None:
            yield from [wording.NONE] * len(_BOUNDS)
        else:
            yield _cell(room.distance, "", notes)
            yield _cell(room.power, _KINDS.get(transmitter.power_key, ""), notes)
            yield _cell(room.gain, "", notes)


def _cell(bound: Bound, kind: str, notes: dict[str, str]) -> Text:
    """Notes are marked with letters, which nobody takes for a part of the figure."""
    texts = (*bound.notes, *bound.warnings, *([_UNCONFIRMED] if bound.unconfirmed else []))
    marks = sorted({notes.setdefault(text, _letters(len(notes))) for text in texts})
    words = wording.signed(str(bound)).replace("≥ ", "≥\u00a0").replace("≤ ", "≤\u00a0") + kind
    return [words if bound.value else _WORDS[bound.kind], Quiet(f" ({','.join(marks)})") if marks else ""]


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("a") + index % 26)
