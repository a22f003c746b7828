"""What a replay found, on the terminal."""

from rfsym.api.replaying import Replay
from rfsym.assess.confirmations import standing_of, statements
from rfsym.cli.views.page import Page
from rfsym.version import __version__

_KINDS = {"record": "The record", "input": "Inputs", "formula": "Formulas", "result": "Results"}
_MOST_OF_A_KIND = 12


def show_replay(replay: Replay) -> None:
    page, assessment = Page(), replay.assessment
    kinds = {kind: found for kind in _KINDS if (found := [each for each in replay.differences if each.kind == kind])}
    if replay.agrees:
        caveat, style = ("", "bold green") if replay.identical else (", but its pages are not confirmed", "bold yellow")
        page.prose(f"AGREES: all {replay.compared} verdicts and figures come out as recorded{caveat}", style=style)
    else:
        page.prose(f"DIFFERS: {', '.join(_KINDS[kind].lower() for kind in kinds)}", style="bold red")
    page.prose(replay.file, "File:     ")
    if assessment:
        page.prose(assessment.device.name, "Device:   ")
        verdict = str(assessment.verdict)
        verdict += ", rests on unconfirmed figures" if any(each.doubts for each in assessment.assessments) else ""
        was = "" if assessment.verdict == replay.recorded_verdict else f" (recorded: {replay.recorded_verdict})"
        page.prose(verdict + was, "Verdict:  ")
        for result in assessment.assessments:
            confirmed = (f"Confirmed {statement}" for statement in statements(assessment.device, result))
            for text in (*confirmed, *standing_of(assessment.device).warnings(result.rules)):
                page.prose(text, "Standard: ")
    page.prose(f"checksum {replay.inputs_checksum}", "Inputs:   ")
    page.prose(f"written by rfsym {replay.written_by}, replayed by {__version__}", "Version:  ")
    if replay.identical:
        page.prose("byte for byte what rfsym writes from this record", "Content:  ")
    elif replay.agrees:
        causes = "An edit, saving it anew, a template, a logo or another version would each explain that."
        page.prose(f"not confirmed: the file is not what rfsym writes from the record alone. {causes}", "Content:  ")
    for kind, found in kinds.items():
        page.line()
        page.line(_KINDS[kind], "bold")
        for each in found[:_MOST_OF_A_KIND]:
            page.prose(f"{each.place}: {each.message}", "  - ")
        if len(found) > _MOST_OF_A_KIND:
            page.line(f"  and {len(found) - _MOST_OF_A_KIND} more, which --format json lists")
    page.line()
    page.line("Replay does not prove", "bold")
    for claim in replay.not_proved:
        page.prose(f"{claim}.", "  - ")
    page.print()
