"""Checks what a report prints as mathematics: formulas, written-out arithmetic and copied tables of limits.

Text becomes a `passage`, `tokens` and `statements`, whose sides the `grammar` turns into trees. The catalogue becomes
`pieces` and `chains`. `trials` lay the one on the other, and `matching` compares them by their values.
"""

from rfsym.review.findings import Check
from rfsym.review.formulas.arithmetic import Arithmetic
from rfsym.review.formulas.glossary import Glossary
from rfsym.review.formulas.grids import check_grids
from rfsym.review.formulas.limit_tables import check_limit_tables
from rfsym.review.formulas.passage import passage_of
from rfsym.review.formulas.statements import statements
from rfsym.review.formulas.symbolic import Formulas
from rfsym.review.formulas.typed import check_formula
from rfsym.review.report import Report

__all__ = ["check_formula", "check_report"]


def check_report(report: Report) -> list[Check]:
    passage = passage_of(report)
    glossary = Glossary(passage.text)
    formulas, arithmetic = Formulas(passage, glossary), Arithmetic(passage, glossary)
    cells = [*check_limit_tables(passage), *check_grids(passage)]
    checks = [check for _, _, check in cells]
    # A cell such as f/300 is a formula of the catalogue even in the wrong row, and must not be said to agree there.
    disputed = {offset for start, end, check in cells if check.status != "agrees" for offset in range(start, end)}
    for statement in statements(passage.text):
        if disputed.isdisjoint(range(statement.sides[0].start, statement.sides[-1].end)):
            checks += [*formulas.checks(statement), *arithmetic.checks(statement)]
    return checks
