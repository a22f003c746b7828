"""`rfsym.replay`: an appendix in, and out what differs when it is worked out again from its record."""

import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from rfsym.api.assessing import Assessment, evaluate
from rfsym.assess.names import FORMAT
from rfsym.documents import differences
from rfsym.documents.appendix import render, transcript
from rfsym.documents.carriers import damaged, read_record
from rfsym.documents.differences import Difference
from rfsym.documents.options import Options
from rfsym.documents.pages.check import Addition, PageCheck, Status, check_pages, lost_warnings
from rfsym.documents.pages.transcript import unpacked
from rfsym.documents.record import fingerprints, inputs_checksum, seal
from rfsym.errors import DeviceError, FileError, RfsymError, quoted, visible
from rfsym.files import read_bytes
from rfsym.version import __version__

MOST_BYTES = 1_000_000_000  # the JSON of the largest device under all rule sets

_NOT_PROVED = (
    "that the inputs describe the real device",
    "that rfsym reads the rules rightly, or that they are still in force",
    "who wrote the file or when: it is not signed, and anyone can write a new one from other inputs",
)
_NOT_COMPARED = 'that the pages show what the record holds: they can be edited apart from it. "rfsym check" reads them'
_OTHER_LAYOUT = (
    "that every figure on the pages follows from the inputs: this version words the appendix otherwise, so the pages "
    "were held against the record's transcript of them, and that against its verdicts, failing ratios and warnings"
)
_PICTURES = "that the plots, pictures and colours are as rfsym wrote them: only text is compared"


@dataclass(frozen=True)
class Replay:
    """What came of working an appendix out again. It `agrees` if there are no `differences`."""

    file: str
    written_by: str  # the version of rfsym
    inputs_checksum: str  # as the appendix prints it
    recorded_verdict: str
    assessment: Assessment | None  # None if the inputs were changed into something that is no device
    compared: int  # verdicts and figures
    differences: tuple[Difference, ...]
    identical: bool  # whether the file is, byte for byte, what this version writes from the record
    pages: Status = "not-compared"
    added: tuple[Addition, ...] = ()  # text on the pages that is not rfsym's, and changes none of it
    same_layout: bool = False  # whether this version puts the same text on the pages as the record's transcript has

    @property
    def agrees(self) -> bool:
        return not self.differences

    @property
    def not_proved(self) -> tuple[str, ...]:
        if self.pages == "not-compared":
            return (_NOT_COMPARED, *_NOT_PROVED)
        if self.identical or not self.agrees:
            return _NOT_PROVED
        return (*(() if self.same_layout else (_OTHER_LAYOUT,)), _PICTURES, *_NOT_PROVED)

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "file": self.file,
            "agrees": self.agrees,
            "identical": self.identical,
            "pages": self.pages,
            "written_by": self.written_by,
            "replayed_by": __version__,
            "inputs_checksum": self.inputs_checksum,
            "recorded_verdict": self.recorded_verdict,
            "verdict": self.assessment.verdict.value if self.assessment else None,
            "confirmations": self.assessment.confirmations() if self.assessment else [],
            "compared": self.compared,
            "differences": [asdict(difference) for difference in self.differences],
            "added": [asdict(addition) for addition in self.added],
            "not_proved": list(self.not_proved),
        }


def replay(file: str | os.PathLike[str], /) -> Replay:
    """Work out again the PDF, Word, HTML, Excel or JSON file that `Assessment.write` wrote, and say what differs."""
    if not isinstance(file, str | os.PathLike):
        raise FileError(f"{quoted(file)} is not the name of a file. Name an appendix that rfsym wrote.")
    content = read_bytes(Path(file), most=MOST_BYTES)
    try:
        return _replayed(os.fspath(file), content)
    except RfsymError as error:
        raise FileError(f"{visible(os.fspath(file))}: {error}") from None


def _replayed(name: str, content: bytes) -> Replay:
    ending, whole = read_record(content)
    record = whole["record"]
    try:
        working = "traces" in whole["assessments"][0]["transmitters"][0]["powers"]
        recorded, formulas = differences.findings(whole, working=working), dict(record["formulas"].items())
        found = [*differences.changed_inputs(record)]
        if record["checksum"] != seal(whole):
            found.insert(0, Difference("record", "checksum", "The record has been changed since it was written."))
        about = (name, str(record["rfsym"]), inputs_checksum(record["device"]), str(whole["verdict"]))
        # A logo is not in the record, and a record must not make us open a file that it names.
        options = Options(record["options"]["detail"], record["options"]["derivations"], folder=None)
    except (LookupError, TypeError, AttributeError, RecursionError):
        raise damaged() from None
    try:
        assessment = evaluate(record["device"])
    except DeviceError as error:
        if not found:
            raise FileError(f"the device in its record cannot be used: {error}") from None
        unusable = Difference("input", "the device", f"It can no longer be assessed: {error}")
        return _with_pages(Replay(*about, None, 0, (*found, unusable), identical=False), content, ending, whole)
    if ending == ".xlsx" and not found and "pages" not in record:
        from rfsym.documents.workbook import changed_inputs

        found += (Difference("input", "the workbook", cell) for cell in changed_inputs(content, assessment))
    now = differences.findings(assessment.to_dict(), working=working)
    results = list(differences.changed_results(recorded, now))
    # Other inputs may well take other formulas, and so may a new route that changes no result.
    powers = {trace.formula.id for part in assessment.transmitters for trace in part.powers.traces}
    used = {id: digest for id, digest in fingerprints(assessment).items() if results or id in powers}
    found += differences.changed_formulas(formulas, {} if found else used)
    found += results
    outcome = Replay(*about, assessment, len(now), tuple(found), identical=False)
    if not found and (ending == ".json" or "pages" in record):
        same_layout = ending == ".json" or _holds(record["pages"], transcript(assessment, ending, options))
        repeatable = same_layout and record["rfsym"] == __version__ and not assessment.device.appendix.logo
        if repeatable and render(assessment, ending, options).content == content:
            return replace(outcome, identical=True, pages="confirmed", same_layout=True)
        outcome = replace(outcome, same_layout=same_layout)
    return _with_pages(outcome, content, ending, whole)


def _holds(pages: str, todays: object) -> bool:
    try:
        return bool(unpacked(pages) == todays)
    except (ValueError, TypeError, RecursionError):
        raise damaged() from None


def _with_pages(outcome: Replay, content: bytes, ending: str, whole: Mapping[str, Any]) -> Replay:
    if ending == ".json":
        check = _of_json(outcome, whole)
    else:
        # Where the record itself differs, its results are no measure for its transcript.
        check = check_pages(content, ending, whole, trust_transcript=outcome.same_layout or not outcome.agrees)
    found = (*outcome.differences, *check.differences)
    is_typed_over = any(difference.place == "the workbook" for difference in found)
    return replace(outcome, differences=found, pages="differ" if is_typed_over else check.status, added=check.added)


def _of_json(outcome: Replay, whole: Mapping[str, Any]) -> PageCheck:
    """The file is its own page, and its checksum covers all of it."""
    kinds = {difference.kind for difference in outcome.differences}
    if "record" not in kinds:
        return PageCheck("confirmed")
    if outcome.assessment is None or "input" in kinds:
        return PageCheck("differ")
    return PageCheck("differ", lost_warnings(whole, outcome.assessment.to_dict()))
