"""Puts the checks of formulas and of numbers together into the review of one report."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from rfsym.review.catalogue.tree import Literal, value_of
from rfsym.review.checks.copied_tables import copied_tables
from rfsym.review.checks.formulas import printed_formulas
from rfsym.review.checks.typed_formula import check_of_arithmetic
from rfsym.review.extract.expressions.calculations import mathematics_of
from rfsym.review.extract.passage import Passage, passage_of
from rfsym.review.findings import Check, Note, Review
from rfsym.review.numbers import check_numbers
from rfsym.review.numbers.doubts import OTHER_INPUTS
from rfsym.review.readers import read_content
from rfsym.review.report import Report

_OCR = "This rests on text recognition, which can misread a digit: look at the page."
# Of two checks on one figure, the one that comes first here is kept.
_PRECEDENCE = ("error", "agrees", "close", "unchecked")


def review_content(name: str, content: bytes) -> Review:
    return review(read_content(name, content))


def review(report: Report) -> Review:
    passage = passage_of(report)
    written = [*copied_tables(passage).checks, *_arithmetic(passage), *printed_formulas(passage)]
    printed = [each for each in written if isinstance(each, Check) and each.place]
    copied = {check.place.index for check in printed if check.kind == "table" and check.place}
    worked_out = {_key(check) for check in printed if check.kind == "number" and check.status == "agrees"}
    meant = check_numbers(report, copied, worked_out)
    checks = _merged([each for each in meant if isinstance(each, Check)], printed)
    notes = [Note("reading", sentence) for sentence in report.notes]
    notes += sorted((each for each in (*written, *meant) if isinstance(each, Note)), key=_position)
    checks = [replace(check, message=f"{check.message} {_OCR}") if check.ocr else check for check in checks]
    return Review(report.name, tuple(sorted(checks, key=_position)), tuple(notes), report.lines, report.pages)


def _arithmetic(passage: Passage) -> Iterable[Check]:
    for statement, calculations in mathematics_of(passage).statements:
        last = statement.sides[-1]
        bound = last.tree.value if last.relation in ("<", "≤") and isinstance(last.tree, Literal) else math.nan
        for calculation in calculations:
            if side := calculation.right:
                start, end = (
                    (side.tree.start, side.tree.end) if isinstance(side.tree, Literal) else (side.start, side.end)
                )
                printed = passage.printed(start, end)
                check = replace(check_of_arithmetic(calculation), place=passage.place(start), printed=printed)
                changes = check.status == "error" and value_of(side.tree) <= bound < calculation.outcomes[0].value
                yield replace(check, changes_verdict=changes)


def _position(finding: Check | Note) -> float:
    return finding.place.index if finding.place else float("inf")


def _key(check: Check) -> tuple[int, str]:
    return check.place.index if check.place else -1, check.printed


def _merged(numbers: Sequence[Check], printed: Iterable[Check]) -> list[Check]:
    """One check for each figure, whether it was checked by its meaning, by its arithmetic or as a copied limit."""
    merged = list(numbers)
    unpaired: dict[tuple[int, str], list[int]] = {}
    for at, check in enumerate(numbers):
        unpaired.setdefault(_key(check), []).append(at)
    overruled = None
    for check in printed:
        previous, overruled = overruled, None
        if check.kind == "formula" and previous and (check.formula, check.status) == (previous, "agrees"):
            continue  # the formula that the overruled arithmetic seemed to follow
        if check.kind == "formula" or not unpaired.get(_key(check)):
            merged.append(check)
            continue
        at = unpaired[_key(check)].pop()
        # A sum that merely adds up does not clear a figure for which the report's inputs give something else.
        if check.kind == "number" and check.status == "agrees" and _is_disputed(merged[at]):
            overruled = check.formula
        elif check.kind == "table" or _PRECEDENCE.index(check.status) < _PRECEDENCE.index(merged[at].status):
            merged[at] = check
    return merged


def _is_disputed(check: Check) -> bool:
    return check.status == "error" or OTHER_INPUTS in check.message
