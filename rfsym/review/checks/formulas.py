"""Checks the formulas that a report prints, with symbols or with values put in."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rfsym.review.catalogue import tree
from rfsym.review.catalogue.tree import Call, Literal, shown
from rfsym.review.checks.copied_tables import copied_tables
from rfsym.review.checks.equations.decisions import Decision, Outcome
from rfsym.review.checks.equations.reading import FormulaReader
from rfsym.review.checks.equations.slips import with_bracketed_sum
from rfsym.review.checks.equations.sums import SumDecision
from rfsym.review.checks.equations.wording import check_by, check_of, check_of_sum, source_of
from rfsym.review.extract.expressions.calculations import Calculation, mathematics_of
from rfsym.review.extract.expressions.statements import Side, Statement
from rfsym.review.extract.passage import Passage
from rfsym.review.findings import Check


def printed_formulas(passage: Passage) -> list[Check]:
    mathematics = mathematics_of(passage)
    reader = FormulaReader(passage, mathematics.glossary)
    # A cell such as f/300 is a copied limit. As a formula it would be counted twice, and agree even in the wrong row.
    cells = copied_tables(passage).cells
    return [
        check
        for statement, calculations in mathematics.statements
        if cells.isdisjoint(range(statement.sides[0].start, statement.sides[-1].end))
        for check in checks_of_statement(reader, statement, calculations)
    ]


def checks_of_statement(
    reader: FormulaReader, statement: Statement, calculations: Sequence[Calculation]
) -> Iterator[Check]:
    def placed(check: Check, start: int, end: int, anchor: int) -> Check:
        return replace(check, place=reader.passage.place(anchor), printed=reader.passage.printed(start, end))

    for found in reader.formulas(statement):
        if isinstance(found.decision, SumDecision):
            check = check_of_sum(found.decision)
        else:
            check = check_of(_in_units_put_in(found.decision, calculations))
        yield placed(check, found.start, found.end, found.anchor)
    for side in statement.sides:
        if misplaced := _misplaced_bracket(side):
            yield placed(misplaced, side.start, side.end, side.start)
            return
    for calculation in calculations:
        if (instance := calculation.sound_instance) and (side := calculation.left) in statement.sides:
            message = f"It is {source_of(instance.chain)} with values put in."
            yield placed(check_by(instance.chain, "agrees", message), side.start, side.end, side.start)


def _in_units_put_in(decision: Decision, calculations: Sequence[Calculation]) -> Decision:
    """The values that are put into a formula show its units better than what is said of its symbols elsewhere."""
    trial, match = decision.holds_in, decision.match
    if (
        trial
        and match
        and all(calculation.status == "agrees" and not calculation.misuse for calculation in calculations)
    ):
        instances = filter(None, (calculation.sound_instance for calculation in calculations))
        if any(instance.chain.piece.formula is trial.chain.piece.formula for instance in instances):
            match = replace(match, equation=decision.printed.readings[0], trial=trial)
            return Decision(decision.printed, Outcome.EQUIVALENT, match)
    return decision


def _misplaced_bracket(side: Side) -> Check | None:
    """In 80 mm − 50 mm × 900 MHz/150 the dimensions show the slip, whatever the result."""
    for path, node in () if side.is_damaged or side.is_symbolic else tree.walk(side.tree):
        if isinstance(node, Call) and node.function == "-" and isinstance(node.arguments[0], Literal):
            dimensions = [literal.unit and literal.unit.dimension for _, literal in tree.literals(node)]
            if dimensions[:2] == ["length"] * 2 and "frequency" in dimensions and (mended := with_bracketed_sum(node)):
                right, (first, last) = shown(tree.replaced(side.tree, path, mended)), map(shown, node.arguments)
                message = f"A bracket is misplaced: {last} is no length, and cannot be taken from {first}."
                return Check("formula", None, "", "error", f"{message} It must be {right}.", right)
    return None
