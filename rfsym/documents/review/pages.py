"""Reviews as pages of the document model: what is wrong first, then the report's text beside every finding."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import PurePath

from rfsym.documents.authorship import REVIEW_TITLE
from rfsym.documents.model import (
    Block,
    Break,
    Bullets,
    Callout,
    Cell,
    Document,
    Heading,
    Paragraph,
    Quiet,
    Strong,
    Table,
    Text,
    Tone,
    joined,
)
from rfsym.review.findings import CLOSE, Check, Note, Review, Status
from rfsym.review.report import Line
from rfsym.version import __version__

MOST_LINES = 2000
"""Of all reports together. Beyond it, only the lines round what does not agree are shown."""

_AROUND = 2  # lines
_LINES_IN_A_ROW = 6
_MOST_NAMED = 4
_LONGEST_LINE = 1200
_WORDS: dict[Status, str] = {"error": "Wrong", "close": "Close", "unchecked": "Not checked", "agrees": "Agrees"}
_TONES: dict[Status, Tone] = {"error": "fail", "close": "caution"}
_LIMITS = (
    "A figure that agrees follows from the report's own inputs, within the rounding of the printed digits. "
    f"One that is close lies beyond that rounding, but within {CLOSE * 100:.0f} %. "
    "Measured and declared values are taken as given. "
    "A review without errors does not show that the device complies."
)


def document(reviews: Sequence[Review]) -> Document:
    whole = sum(len(each.lines) for each in reviews) <= MOST_LINES
    if len(reviews) == 1:
        subtitle, blocks = _name(reviews[0]), [*_review(reviews[0], 1, whole)]
        blocks.insert(1, Paragraph(_LIMITS, "note"))
    else:
        subtitle, blocks = f"{len(reviews)} reports", [_overview(reviews), Paragraph(_LIMITS, "note")]
        for review in reviews:
            blocks += [Heading(review.file), *_review(review, 2, whole)]
    return Document(REVIEW_TITLE, blocks, subtitle, f"{subtitle} · rfsym {__version__}")


def _name(review: Review) -> str:
    return PurePath(review.file).name


def _finding(review: Review) -> tuple[str, Tone]:
    if review.problem:
        return "Not read", "caution"
    if review.errors:
        return f"{len(review.errors)} error{'s' * (len(review.errors) > 1)}", "fail"
    if not review.checked:
        return "Nothing could be checked", "caution"
    if review.counts["unchecked"] > review.checked:
        return "Mostly not checked", "caution"
    return "No error found", "note" if review.counts["unchecked"] or review.counts["close"] else "pass"


def _overview(reviews: Sequence[Review]) -> Table:
    rows: list[list[Text | Cell]] = []
    for review in reviews:
        words, tone = _finding(review)
        counts = [str(review.counts[status]) for status in ("agrees", "close", "unchecked")]
        rows.append([review.file, Cell(words, tone=tone), *counts])
    return Table(["Report", "Finding", "Agreeing", "Close", "Not checked"], rows, "llrrr")


def _review(review: Review, level: int, whole: bool) -> Iterator[Block]:
    words, tone = _finding(review)
    yield Callout([Paragraph([Strong(f"{words}."), " ", review.summary])], tone)
    for status, title in (("error", "Errors"), ("close", "Close, but beyond rounding")):
        if checks := [check for check in review.checks if check.status == status]:
            yield Heading(title, level)
            yield Table([], [_fault(check) for check in checks])
    if review.notes:
        yield Heading("Notes", level)
        yield Bullets([[f"{str(each.place).capitalize()}: " * bool(each.place), _said(each)] for each in review.notes])
    if rows := list(_beside(review, whole)):
        yield Heading("The report beside the findings", level)
        if not whole:
            yield Paragraph("For length, only the lines round what does not agree are shown. CSV and JSON list all.")
        yield Table(["Place", "The report, as it was read", "Findings"], rows)


def _said(finding: Check | Note) -> Text:
    return [finding.message, Quiet(f" {finding.clause}") if finding.clause else ""]


def _fault(check: Check) -> list[Text | Cell]:
    # A formula's inputs are those of its counterexample, which its message gives.
    inputs = [f"{each.name} {each.value} ({each.place or 'not printed'})" for each in check.inputs]
    lines: list[Text] = [
        Strong(f"{check.what}: {_cut(check.printed)}" if check.what else _cut(check.printed)),
        *[Strong("This changes the verdict.")] * check.changes_verdict,
        _said(check),
        *[Quiet("Inputs: " + "; ".join(inputs))] * bool(inputs and check.kind != "formula"),
    ]
    return [Cell(str(check.place), tone=_TONES[check.status]), joined(lines, Break())]


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_LINE else f"{text[:_LONGEST_LINE]} …"


def _shown(line: Line, marked: Sequence[str] = ()) -> Text:
    """The line with the marked figures in bold. A wide space stands for a gap between columns."""
    text = _cut(re.sub(r"\t\s*|\s{2,}", "\u2003", line.text.strip()))
    if not (words := "|".join(re.escape(each) for each in sorted(set(filter(None, marked)), key=len, reverse=True))):
        return text
    parts = re.split(rf"(?<![\d.])({words})(?!\.?\d)", text)
    return [Strong(part) if index % 2 else part for index, part in enumerate(parts)]


def _beside(review: Review, whole: bool) -> Iterator[list[Text | Cell]]:
    checks: defaultdict[int, list[Check]] = defaultdict(list)
    for check in review.checks:
        if check.place:
            checks[check.place.index].append(check)
    noted = {note.place.index for note in review.notes if note.place}
    doubted = noted | {index for index, some in checks.items() if any(each.status != "agrees" for each in some)}
    near = {index + step for index in doubted for step in range(-_AROUND, _AROUND + 1)}
    found = noted | checks.keys()
    lines = [line for line in review.lines if line.text.strip() and (whole or line.place.index in near)]
    for (has_findings, _), run in groupby(lines, lambda line: (line.place.index in found, line.place.page)):
        together, step = list(run), 1 if has_findings else _LINES_IN_A_ROW
        for start in range(0, len(together), step):
            some = together[start : start + step]
            here = checks.get(some[0].place.index, [])
            marked = [each.printed for each in here if each.status in ("error", "close")]
            text = joined((_shown(line, marked) for line in some), Break())
            place = str(some[0].place)
            if not has_findings:
                yield [Quiet(place), Cell(text, span=2)]
                continue
            tone = next((_TONES[status] for status in _TONES if any(each.status == status for each in here)), None)
            yield [Cell(place, tone=tone) if tone else Quiet(place), text, _remarks(here, some[0].place.index in noted)]


def _remarks(checks: Sequence[Check], noted: bool) -> Text:
    """What agrees is only named, so that what does not stands out."""
    remarks: list[Text] = [
        [Strong(f"{_WORDS[status]}: {_named(check)}."), " ", check.message]
        for status in ("error", "close", "unchecked")
        for check in checks
        if check.status == status
    ]
    agreeing = [_named(check) for check in checks if check.status == "agrees"]
    if agreeing:
        named = "; ".join(dict.fromkeys(agreeing)) if len(agreeing) <= _MOST_NAMED else f"{len(agreeing)} checks"
        remarks.append(Quiet(f"{_WORDS['agrees']}: {named}."))
    return joined([*remarks, *[Strong("See the notes.")] * noted], Break())


def _named(check: Check) -> str:
    return "the formula" if check.kind == "formula" else f"{check.what} {check.printed}".strip()
