"""Checks what a report prints as mathematics: formulas, written-out arithmetic and copied tables of limits.

Text becomes a `passage`, `tokens` and `statements`, whose sides the `grammar` turns into trees. The catalogue becomes
`pieces` and `chains`. `trials` lay the one on the other, and `matching` compares them by their values.
"""

from collections.abc import Sequence
from dataclasses import replace

from rfsym.review.findings import Check
from rfsym.review.formulas.arithmetic import Arithmetic
from rfsym.review.formulas.equations import OTHER_UNITS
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
            worked = list(arithmetic.checks(statement))
            checks += [*(_in_units_put_in(each, worked) for each in formulas.checks(statement)), *worked]
    return checks


def _in_units_put_in(check: Check, worked: Sequence[Check]) -> Check:
    """The values that are put into a formula show its units better than what is said of its symbols elsewhere."""
    same = [each for each in worked if each.formula == check.formula and each.kind == "formula"]
    if check.message.startswith(OTHER_UNITS) and same and all(each.status == "agrees" for each in worked):
        return replace(check, status="agrees", message="It holds in the units of the values that are put into it.")
    return check
