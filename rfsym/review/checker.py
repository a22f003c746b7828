"""The review of one report: read it as its author meant it, once, and then check that one reading."""

from dataclasses import replace

from rfsym.review.checks.conclusions import conclusions
from rfsym.review.checks.consistency import inconsistencies
from rfsym.review.checks.contradictions import contradictions
from rfsym.review.checks.copied_tables import copied_tables
from rfsym.review.checks.formulas import printed_formulas
from rfsym.review.checks.method import Method
from rfsym.review.draft.drafting import Drafting
from rfsym.review.extract.arithmetic import worked_arithmetic
from rfsym.review.extract.outline import Outline
from rfsym.review.extract.passage import passage_of
from rfsym.review.findings import Check, Note, Review
from rfsym.review.judge.consequences import Consequences
from rfsym.review.judge.judge import Judge
from rfsym.review.judge.together import repeated_terms
from rfsym.review.judge.wording import check_of
from rfsym.review.known import Known
from rfsym.review.lexicon.markup import plain, source_span
from rfsym.review.readers import read_content
from rfsym.review.report import Report

_OCR = "This rests on text recognition, which can misread a digit: look at the page."


def review_content(name: str, content: bytes) -> Review:
    return review(read_content(name, content))


def review(report: Report, known: Known | None = None) -> Review:
    passage = passage_of(report)
    tables = copied_tables(passage)
    printed = [*tables.checks, *printed_formulas(passage)]
    judge = Judge(Outline(report, tables.lines, worked_arithmetic(passage), known or Known()))
    consequences = Consequences(judge)
    terms = {term.figure: term for term in repeated_terms(judge.outline, judge.decisions)}
    decided = [*(judge.decisions[figure] for figure in judge.outline.figures), *terms.values()]
    figures = [
        check_of(decision, consequences.change_by(decision) if decision.status == "error" else None, judge.decisions)
        for decision in decided
        if decision.status
    ]
    wrong = {figure.worked.text for figure, decision in judge.decisions.items() if decision.departs and figure.worked}
    printed = [check for check in printed if check.status != "agrees" or check.printed not in wrong]
    findings = [*figures, *printed, *conclusions(consequences), *inconsistencies(judge), *Method(consequences).notes()]
    drafting = Drafting(consequences)
    findings += [*contradictions(judge.outline, drafting.uses), *drafting.notes()]
    checks = [finding for finding in findings if isinstance(finding, Check)]
    checks = [replace(check, printed=_as_printed(check, report)) for check in checks]
    checks = [replace(check, message=f"{check.message} {_OCR}") if check.ocr else check for check in checks]
    notes = [Note("reading", sentence) for sentence in report.notes]
    notes += sorted((finding for finding in findings if isinstance(finding, Note)), key=_position)
    checks.sort(key=_position)
    return Review(report.name, tuple(checks), tuple(notes), report.lines, report.pages, draft=drafting.draft())


def _as_printed(check: Check, report: Report) -> str:
    """A figure with the report's own minus sign and markup."""
    line = report.lines[check.place.index].text if check.place else ""
    if check.kind != "number" or check.printed in line:
        return check.printed
    text, origins = plain(line)
    start = text.find(check.printed)
    if start < 0:
        return check.printed
    return line[slice(*source_span(line, origins[start], origins[start + len(check.printed) - 1]))]


def _position(finding: Check | Note) -> tuple[float, int]:
    return (finding.place.index, finding.place.column or 0) if finding.place else (float("inf"), 0)
