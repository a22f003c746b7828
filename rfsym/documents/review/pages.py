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
from rfsym.documents.review import wording
from rfsym.review.findings import SECTIONS, Check, Note, Review, Section
from rfsym.review.readable import readable
from rfsym.review.report import Line
from rfsym.version import __version__

MOST_LINES = 2000
"""Of all reports together. Beyond it, only the lines round what does not agree are shown."""

_AROUND = 2  # lines
_LINES_IN_A_ROW = 6
_MOST_NAMED = 4
_LONGEST_LINE = 1200
_MOST_UNCHECKED = 40
_TONES: dict[Section, Tone] = {"deciding": "fail", "error": "fail", "query": "caution", "close": "note"}


def document(reviews: Sequence[Review], *, explain: bool) -> Document:
    whole = sum(len(review.lines) for review in reviews) <= MOST_LINES
    if len(reviews) == 1:
        subtitle, blocks = PurePath(reviews[0].file).name, [*_review(reviews[0], 1, whole, explain)]
        blocks.insert(1, Paragraph(wording.LIMITS, "note"))
    else:
        subtitle, blocks = f"{len(reviews)} reports", [_overview(reviews), Paragraph(wording.LIMITS, "note")]
        for review in reviews:
            blocks += [Heading(review.file), *_review(review, 2, whole, explain)]
    return Document(REVIEW_TITLE, blocks, subtitle, f"{subtitle} · rfsym {__version__}")


def _overview(reviews: Sequence[Review]) -> Table:
    rows: list[list[Text | Cell]] = []
    for review in reviews:
        words, tone = wording.headline(review)
        rows.append([review.file, Cell(words, tone=tone), *wording.overview_counts(review)])
    return Table(wording.OVERVIEW, rows, "llrrrr")


def _review(review: Review, level: int, whole: bool, explain: bool) -> Iterator[Block]:
    words, tone = wording.headline(review)
    yield Callout([Paragraph([Strong(f"{words}."), " ", review.summary])], tone)
    for section, checks in review.sections.items():
        if section != "agrees" or explain:
            most = _MOST_UNCHECKED if section == "unchecked" and not explain else len(checks)
            yield Heading(wording.section_title(section, review), level)
            yield Table([], [_finding(check, explain) for check in checks[:most]])
            if len(checks) > most:
                yield Paragraph(f"And {len(checks) - most} more, which stand beside the report below.", "note")
    if review.notes:
        yield Heading("Notes", level)
        yield Bullets(
            [[f"{str(note.place).capitalize()}: " if note.place else "", _message(note)] for note in review.notes]
        )
    if rows := list(_beside(review, whole)):
        yield Heading("The report beside the findings", level)
        if not whole:
            yield Paragraph("For length, only the lines round what does not agree are shown. CSV and JSON list all.")
        yield Table(["Place", "The report, as it was read", "Findings"], rows)


def _message(finding: Check | Note) -> Text:
    return [readable(finding.message), Quiet(f" {finding.clause}") if finding.clause else ""]


def _finding(check: Check, explain: bool) -> list[Text | Cell]:
    lines: list[Text] = [Strong(wording.title(check)), _message(check)]
    if inputs := wording.inputs(check):
        lines.append(Quiet("Inputs: " + "; ".join(inputs)))
    if explain:
        lines += map(Quiet, wording.explanation(check))
    return [Cell(str(check.place or ""), tone=_TONES.get(check.section)), joined(lines, Break())]


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_LINE else f"{text[:_LONGEST_LINE]} …"


def _shown(line: Line, marked: Sequence[str] = ()) -> Text:
    """The line with the marked figures in bold. A wide space stands for a gap between columns."""
    text = _cut(re.sub(r"\t\s*|\s{2,}", "\u2003", readable(line.text).strip()))
    if not (
        words := "|".join(re.escape(figure) for figure in sorted(set(filter(None, marked)), key=len, reverse=True))
    ):
        return text
    parts = re.split(rf"(?<![\d.])({words})(?!\.?\d)", text)
    return [Strong(part) if index % 2 else part for index, part in enumerate(parts)]


def _beside(review: Review, whole: bool) -> Iterator[list[Text | Cell]]:
    checks: defaultdict[int, list[Check]] = defaultdict(list)
    for check in review.checks:
        if check.place:
            checks[check.place.index].append(check)
    noted = {note.place.index for note in review.notes if note.place}
    doubted = noted | {index for index, some in checks.items() if any(check.status != "agrees" for check in some)}
    near = {index + step for index in doubted for step in range(-_AROUND, _AROUND + 1)}
    found = noted | checks.keys()
    lines = [line for line in review.lines if line.text.strip() and (whole or line.place.index in near)]
    for (has_findings, _), run in groupby(lines, lambda line: (line.place.index in found, line.place.page)):
        together, step = list(run), 1 if has_findings else _LINES_IN_A_ROW
        for start in range(0, len(together), step):
            some = together[start : start + step]
            here = checks.get(some[0].place.index, [])
            marked = [readable(check.printed) for check in here if check.section in _TONES]
            text = joined((_shown(line, marked) for line in some), Break())
            place = str(some[0].place)
            if not has_findings:
                yield [Quiet(place), Cell(text, span=2)]
                continue
            tone = next(
                (_TONES[section] for section in _TONES if any(check.section == section for check in here)), None
            )
            yield [Cell(place, tone=tone) if tone else Quiet(place), text, _remarks(here, some[0].place.index in noted)]


def _remarks(checks: Sequence[Check], noted: bool) -> Text:
    """What agrees is only named, so that what does not stands out."""
    remarks: list[Text] = [
        [Strong(f"{wording.OUTCOMES[section]}: {_named(check)}."), " ", readable(check.message)]
        for section in SECTIONS
        for check in checks
        if check.section == section != "agrees"
    ]
    agreeing = [_named(check) for check in checks if check.status == "agrees"]
    if agreeing:
        named = "; ".join(dict.fromkeys(agreeing)) if len(agreeing) <= _MOST_NAMED else f"{len(agreeing)} checks"
        remarks.append(Quiet(f"{wording.OUTCOMES['agrees']}: {named}."))
    return joined([*remarks, Strong("See the notes.")] if noted else remarks, Break())


def _named(check: Check) -> str:
    return "the formula" if check.kind == "formula" else readable(f"{check.what} {check.printed}").strip()
