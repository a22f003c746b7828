"""What a replay found, on the terminal."""

from collections.abc import Sequence

from rfsym.api.replaying import Replay
from rfsym.assess.confirmations import confirmations_of, statements
from rfsym.cli.views.page import Page
from rfsym.documents.pages.findings import excerpt
from rfsym.version import __version__

_KINDS = {"record": "The record", "input": "Inputs", "formula": "Formulas", "result": "Results", "page": "Pages"}
_MOST_OF_A_KIND = 12
_PAGES = {
    "confirmed": "confirmed: they say what the record gives",
    "differ": "they have been edited",
    "not-compared": (
        "not compared: the record is of an earlier rfsym, and holds no transcript of them. "
        "Only the verdicts, names and warnings were looked for."
    ),
}


def show_replay(replay: Replay) -> None:
    page, assessment = Page(), replay.assessment
    kinds = {kind: found for kind in _KINDS if (found := [d for d in replay.differences if d.kind == kind])}
    if replay.agrees:
        caveat = ", but its pages were not compared" if replay.pages == "not-compared" else ""
        caveat += ", and text has been added" if replay.added else ""
        headline = f"AGREES: all {replay.compared} verdicts and figures come out as recorded{caveat}"
        page.prose(headline, style="bold yellow" if caveat else "bold green")
    else:
        page.prose(f"DIFFERS: {', '.join(_KINDS[kind].lower() for kind in kinds)}", style="bold red")
    page.prose(replay.file, "File:     ")
    if assessment:
        page.prose(assessment.device.name, "Device:   ")
        verdict = str(assessment.verdict)
        verdict += ", rests on unconfirmed figures" if any(result.doubts for result in assessment.assessments) else ""
        was = "" if assessment.verdict == replay.recorded_verdict else f" (recorded: {replay.recorded_verdict})"
        page.prose(verdict + was, "Verdict:  ")
        for result in assessment.assessments:
            confirmed = (f"Confirmed {statement}" for statement in statements(assessment.device, result))
            for text in (*confirmed, *confirmations_of(assessment.device).warnings(result.rules)):
                page.prose(text, "Standard: ")
    page.prose(f"checksum {replay.inputs_checksum}", "Inputs:   ")
    page.prose(f"written by rfsym {replay.written_by}, replayed by {__version__}", "Version:  ")
    identical = "confirmed: byte for byte what rfsym writes from this record"
    page.prose(identical if replay.identical else _PAGES[replay.pages], "Pages:    ")
    for kind, found in kinds.items():
        _show_list(page, _KINDS[kind], [f"{difference.place}: {difference.message}" for difference in found])
    added = [f"{addition.place}: {excerpt(addition.text)}" for addition in replay.added]
    _show_list(page, "Added text, which is not rfsym's and was not checked", added)
    _show_list(page, "Replay does not prove", [f"{claim}." for claim in replay.not_proved])
    page.print()


def _show_list(page: Page, title: str, items: Sequence[str]) -> None:
    if items:
        page.line()
        page.line(title, "bold")
    for item in items[:_MOST_OF_A_KIND]:
        page.prose(item, "  - ")
    if len(items) > _MOST_OF_A_KIND:
        page.line(f"  and {len(items) - _MOST_OF_A_KIND} more, which --format json lists")
