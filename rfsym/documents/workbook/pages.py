"""Lays an assessment out as sheets."""

from collections.abc import Mapping, Sequence

from rfsym.assess.assessment import DeviceResult, RuleSetResult
from rfsym.assess.confirmations import confirmations_of, statements
from rfsym.assess.headroom import EXPLANATION, GAINS_EXPLANATION, Headroom
from rfsym.assess.headroom.layout import HEADINGS, Notes, rows
from rfsym.assess.names import Verdict
from rfsym.assess.results import once
from rfsym.assess.service import cited
from rfsym.core import Doubt
from rfsym.documents.workbook import sums
from rfsym.documents.workbook.cells import (
    AGAIN,
    AS_ASSESSED,
    CHECK,
    MEASURE,
    NONE,
    NOT_APPLYING,
    Book,
    Sheet,
    first_of,
    words,
)
from rfsym.documents.workbook.inputs import FIRST_ROW, inputs_sheet
from rfsym.documents.workbook.routes import SHOWN, routes_sheet
from rfsym.documents.workbook.standalone import RATIO, ROUTE, VERDICT, transmitter_row
from rfsym.documents.workbook.working import Chains, Working
from rfsym.prose import listed
from rfsym.version import __version__

_MOST_NAMED = 6
_MEANINGS = {
    **{verdict.value: verdict.meaning.capitalize() + "." for verdict in Verdict},
    AGAIN: "The cells cannot decide: a ratio lies on its limit, or the verdict rests on what only rfsym works out.",
    MEASURE: "A pass would rest on a measurement made at less power or at a greater distance. Type in a new one.",
    CHECK: "A cell on the sheet Inputs is empty, is text or is out of range.",
}
_WORST_FIRST = (CHECK, Verdict.EXCEEDS, Verdict.EVALUATION_REQUIRED, MEASURE, AGAIN, Verdict.COMPLIES)
_UNCHANGED = "The inputs are those that rfsym assessed."
_CHANGED = "Inputs have been changed. What follows the table is for the old inputs: run rfsym again before you file."
_COVER = {"fcc_id": "FCC ID", "ic_number": "IC number"}


def _names(names: Sequence[str], joint: str) -> str:
    return listed(names, joint, _MOST_NAMED, joint)


def laid_out(result: DeviceResult, room: Headroom | None) -> Book:
    book = Book()
    summary = book.sheet("Summary", (46, 21, 12, 12, 34))
    inputs, cells = inputs_sheet(book, result)
    working, routes = Working(book), routes_sheet(book)
    working.sheet.filtered = routes.filtered = True
    chains = {name: Chains(working, name, row) for name, row in cells.items()}
    summed = book.sheet("Sums", sums.WIDTHS)
    summed.prose("Sums", "title")
    summed.prose(f'Each column is one try, from left to right. A try has no sum if a radio has no term ("{NONE}").')
    sheets = [_rule_set(book, summed, assessed, chains) for assessed in result.assessments]
    unchanged = f"COUNTIF({inputs.at(FIRST_ROW, 2, inputs.rows)},{words(AS_ASSESSED)})={len(cells)}"
    _verdicts(summary, result, sheets, unchanged)
    _section(summary, "What would make it pass", room.remedies if room else ())
    _cautions(summary, result, once(working.doubts))
    order = [summary, inputs, *sheets]
    if any(assessed.sums for assessed in result.assessments):
        order.append(summed)
    order += [*([_headroom(book, room)] if room else []), routes, working.sheet]
    book.sheets = {sheet.name: sheet for sheet in order}
    return book


def _rule_set(book: Book, summed: Sheet, result: RuleSetResult, chains: Mapping[str, Chains]) -> Sheet:
    device, name = result.device, result.rules.name
    columns = once(route.name for member in result.members for route in member.plan.routes)
    sheet = book.sheet(name, (30, 21, 17, 13, *(width for width, _ in SHOWN.values()), *[17] * len(columns)))
    sheet.prose(result.rules.title, "title")
    sheet.prose(
        "First the route that the verdict rests on, at the worst frequency of the band; then the ratio of every route. "
        f'1 or less passes. "{NOT_APPLYING}": frequency or distance is outside the route, or it needs a measurement.'
    )
    sheet.frozen = sheet.line("Transmitter", "Verdict", "Rests on", "Ratio", *SHOWN, *columns, style="heading")
    lives = {m.name: transmitter_row(sheet, columns, m, chains[m.name]) for m in result.members}
    for group in result.sums:
        members = [lives[name] for name in group.transmitters]
        names = _names(once(live.member.radio for live in members), " + ")
        verdict, ratio = sums.sum_block(summed, f"{name}: {names}", members, result.rules.sums(device), group)
        row = sheet.line(f"Together: {names}")
        sheet.compute(row, VERDICT, verdict, "verdict")
        sheet.put(row, ROUTE, "the sheet Sums")
        sheet.compute(row, RATIO, ratio, "ratio")
    return sheet


def _worst(cells: str, count: int) -> str:
    """Only as many passes as there are rows make a pass: an error or an emptied cell is not passed over."""

    def counted(verdict: str) -> str:
        return f"COUNTIF({cells},{words(verdict)})"

    cases = [(f"{counted(verdict)}>0", words(verdict)) for verdict in _WORST_FIRST]
    cases.insert(-1, (f"{counted(Verdict.EXEMPT)}+{counted(Verdict.COMPLIES)}<{count}", words(AGAIN)))
    return first_of(cases, words(Verdict.EXEMPT))


def _verdicts(sheet: Sheet, result: DeviceResult, sheets: Sequence[Sheet], unchanged: str) -> None:
    sheet.prose(f"RF exposure: {result.device.name}", "title")
    cover = result.device.appendix.to_dict()
    for key in (key for key in cover if key not in ("logo", "paper")):
        sheet.prose(f"{_COVER.get(key, key.replace('_', ' ').capitalize())}: {cover[key]}")
    _, verdict, meaning, state, _ = (sheet.new_row() for _ in range(5))
    first = 1 + sheet.line("Rule set", "Verdict", "Worst ratio", "Margin (dB)", "Worst ratio of", style="heading")
    for assessed, own in zip(result.assessments, sheets, strict=True):
        row = sheet.line(assessed.rules.title + (" (rests on unconfirmed figures)" if assessed.doubts else ""))
        names, verdicts, ratios = (own.at(own.frozen + 1, column, own.rows) for column in (1, VERDICT, RATIO))
        sheet.compute(row, 2, _worst(verdicts, len(assessed.parts)), "verdict")
        every = f"COUNT({ratios})={len(assessed.parts)}"
        ratio = sheet.compute(row, 3, first_of([(every, f"MAX({ratios})")], words(NONE)), "ratio")
        # Rounded down, so that a failure never shows as no margin.
        sheet.compute(row, 4, f"IFERROR(INT(ROUND(-1000*LOG10({ratio}+0),9))/100,{words(NONE)})", "decibels")
        whose = f"INDEX({names},MATCH({ratio},{ratios},0))"
        sheet.compute(row, 5, first_of([(f"ISNUMBER({ratio})", whose)], words("")), "unit")
    cell = sheet.compute(verdict, 1, _worst(sheet.at(first, 2, sheet.rows), len(sheets)), "headline", 5)
    has_doubts = any(assessed.doubts for assessed in result.assessments)
    doubted = " As assessed, it rests on unconfirmed figures." if has_doubts else ""
    meanings = ((f"{cell}={words(name)}", words(text + doubted)) for name, text in _MEANINGS.items())
    sheet.compute(meaning, 1, first_of(meanings, words("")), "prose", 5)
    sheet.compute(state, 1, first_of([(unchanged, words(_UNCHANGED))], words(_CHANGED)), "state", 5)


def _section(sheet: Sheet, title: str, texts: Sequence[str]) -> None:
    if texts:
        sheet.new_row()
        sheet.prose(title, "section")
    for text in texts:
        sheet.prose(text)


def _cautions(sheet: Sheet, result: DeviceResult, possible: Sequence[Doubt]) -> None:
    device, assessments = result.device, result.assessments
    warnings = [
        ", ".join(filter(None, [assessed.rules.name, _names(warning.transmitters, ", ")])) + f": {warning.text}"
        for assessed in assessments
        for warning in assessed.warnings
    ]
    _section(sheet, "Warnings", warnings)
    doubts = once(doubt.text for assessed in assessments for doubt in assessed.doubts)
    _section(
        sheet, "Unconfirmed: the verdict rests on these, and they were not checked against the rule's text", doubts
    )
    _section(
        sheet,
        "Unconfirmed: after a change, the verdict may come to rest on these",
        once(doubt.text for doubt in confirmations_of(device).open(possible) if doubt.text not in doubts),
    )
    _section(
        sheet, "Confirmations", once(f"Confirmed {text}" for part in assessments for text in statements(device, part))
    )
    settings = [f"Tier: {device.tier}"]
    if device.ground_reflection:
        settings.append("With ground reflection")
    if device.antenna_spacing:
        settings.append(f"Antenna spacing: {device.antenna_spacing}")
    _section(sheet, "Device", settings)
    _section(sheet, "How the rules were read", once(text for assessed in assessments for text in assessed.readings))
    sources = once(source for assessed in assessments for source in assessed.rules.sources)
    _section(
        sheet,
        "Sources",
        [
            source.document if source.edition in source.document else f"{source.document} ({source.edition})"
            for source in sources
        ],
    )
    made = (
        f'Written by rfsym {__version__}. "rfsym replay" recomputes the record in this file. The sheets are protected '
        "against slips, with no password; a formula that is typed over is no longer rfsym's."
    )
    _section(sheet, "This workbook", [made])


def _headroom(book: Book, room: Headroom) -> Sheet:
    sheet = book.sheet("Headroom", (12, 28, 18, *[22] * len(HEADINGS)))
    sheet.prose("Headroom of the inputs as assessed", "title")
    sheet.prose(f"This sheet does not follow changes. {EXPLANATION}")
    sheet.frozen = sheet.line("Rule set", "Transmitter", "Alone or together", *HEADINGS, style="heading")
    notes = Notes()
    for rule_set in room.rule_sets:
        for row in rows(rule_set, notes):
            sheet.line(rule_set.rules, row.transmitter, row.scope, *(figure + mark for figure, mark in row.cells))
    _section(sheet, "Notes", [mark + text for mark, text in notes])
    if room.gains:
        _section(sheet, "Greatest antenna gains (dBi)", [GAINS_EXPLANATION])
        titles = ("By exposure, alone", "With the others", "By service limit", "Greatest gain")
        sheet.line("Rule set", "Transmitter", *titles, style="heading")
    for gain in room.gains:
        sheet.line(gain.rules, gain.transmitter, *gain.figures(NONE))
    for gain in room.gains:
        limit = [f"Service limit: {cited(gain.limit)}."] if gain.limit else []
        sheet.prose(" ".join([f"{gain.transmitter}, under {gain.rules}:", *limit, *gain.remarks]))
    _section(sheet, "For the user manual", [*(text for _, text in room.separation.sentences), *room.separation.notes])
    return sheet
