"""Checks what a report prints as mathematics: formulas, written-out arithmetic and copied tables of limits.

Text becomes a `passage`, `tokens` and `statements`, whose sides the `grammar` turns into trees. The catalogue becomes
`pieces` and `chains`. `trials` lay the one on the other, and `matching` compares them by their values.
"""

from rfsym.review.findings import Check
from rfsym.review.formulas.arithmetic import Arithmetic
from rfsym.review.formulas.glossary import Glossary
from rfsym.review.formulas.passage import passage_of
from rfsym.review.formulas.statements import statements
from rfsym.review.formulas.symbolic import Formulas
from rfsym.review.report import Report

__all__ = ["check_report"]


def check_report(report: Report) -> list[Check]:
    passage = passage_of(report)
    glossary = Glossary(passage.text)
    formulas, arithmetic = Formulas(passage, glossary), Arithmetic(passage, glossary)
    checks: list[Check] = []
    for statement in statements(passage.text):
        checks += [*formulas.checks(statement), *arithmetic.checks(statement)]
    return checks
