"""Checks one formula that a user typed, with what the user says of its symbols."""

import re
from collections.abc import Mapping
from dataclasses import replace

from rfsym.errors import RfsymError, UnitError, quoted, suggestion
from rfsym.review.catalogue import tree
from rfsym.review.catalogue.pieces import folded
from rfsym.review.catalogue.tree import Name
from rfsym.review.checks.equations.reading import FormulaReader
from rfsym.review.checks.equations.wording import check_by, source_of
from rfsym.review.checks.formulas import checks_of_statement
from rfsym.review.extract.expressions.calculations import Calculation, read_mathematics
from rfsym.review.extract.expressions.glossary import Glossary, Meaning
from rfsym.review.extract.expressions.names import described_roles, is_limit, units_in
from rfsym.review.extract.expressions.statements import DEEPEST, MOST_TOKENS, Statement, statements_of
from rfsym.review.extract.expressions.tokens import Token, tokens_of
from rfsym.review.extract.passage import passage_of_text
from rfsym.review.findings import Check, Operand, Value
from rfsym.units import UNITS, read_unit

LONGEST_FORMULA = 2000
_WORST_FIRST = ("error", "unchecked", "close", "agrees")
_REMEDY = 'Write it as in "S = P*G/(4*pi*R^2)", or in LaTeX.'


def check_formula(text: str, where: Mapping[str, str] | None = None) -> Check:
    """If the text holds several equations, the check of the worst."""
    if len(text) > LONGEST_FORMULA:
        raise RfsymError(
            f"the formula has {len(text)} characters, and the limit is {LONGEST_FORMULA}. Give one formula."
        )
    if not text.strip():
        raise RfsymError(f"the formula is empty. {_REMEDY}")
    given = {_symbol(symbol): _meaning(symbol, words) for symbol, words in (where or {}).items()}
    passage = passage_of_text(text)
    tokens = tokens_of(passage.text, 0, len(passage.text), frozenset(given))
    _refuse_malformed(text, tokens)
    found = list(statements_of(tokens))
    _refuse_partial(text, passage.text, found)
    names = (name.text for statement in found for side in statement.sides for name in tree.names(side.tree))
    printed = {folded(name): name for name in names}
    for symbol in given:
        if folded(symbol) not in printed and folded(symbol).swapcase() in printed:
            raise RfsymError(f"the formula has no symbol {quoted(symbol)}.{suggestion(symbol, printed.values())}")
    glossary = Glossary(passage.text, {folded(symbol): meaning for symbol, meaning in given.items()})
    reader, checks = FormulaReader(passage, glossary, is_typed=True), list[Check]()
    for statement, calculations in read_mathematics(found, glossary).statements:
        checks += [check_of_arithmetic(calculation) for calculation in calculations if calculation.right]
        checks += checks_of_statement(reader, statement, calculations)
    if not checks:
        raise RfsymError(f"{quoted(text)} holds no formula, nor arithmetic with a result. {_REMEDY}")
    return replace(min(checks, key=lambda check: _WORST_FIRST.index(check.status)), place=None, printed=text.strip())


def check_of_arithmetic(calculation: Calculation) -> Check:
    """In a report, the judge of figures decides about a result. Typed arithmetic has nothing but itself."""
    outcome, instance, status = calculation.outcomes[0], calculation.instance, calculation.status
    unit = calculation.unit.name if calculation.unit else "1"
    right = Value(calculation.misuse[0] if calculation.misuse else outcome.value, unit)
    message = f"The arithmetic, {tree.shown(calculation.left.tree)}, gives {right}"
    message += f", if {outcome.repair}." if outcome.repair else "."
    if calculation.misuse and instance:
        status = "error"
        message = f"The arithmetic adds up, but {calculation.misuse[1]}. By {source_of(instance.chain)} it is {right}."
    elif status != "error":
        message += f" It follows {source_of(instance.chain)}." if instance else " Only the arithmetic was checked."
    if status == "error" and calculation.doubt:
        status, message = "unchecked", f"{message} {calculation.doubt.value}"
    if instance is None:
        return Check(
            "number", None, "", status, message, right, what="result of the arithmetic", query=status == "unchecked"
        )
    inputs = tuple(Operand(put.slot.symbol.name, Value(put.literal.value, put.unit.name)) for put in instance.puts)
    check = check_by(instance.chain, status, message)
    return replace(check, kind="number", recomputed=right, inputs=inputs, query=status == "unchecked")


def _symbol(printed: str) -> str:
    return re.sub(r"\s*_\s*", "_", passage_of_text(printed[:80]).text.strip())


def _meaning(symbol: str, words: str) -> Meaning:
    """From a unit, or from a description such as "EIRP in mW"."""
    try:
        unit = read_unit(words)
    except UnitError as error:
        plain = passage_of_text(words[:200]).text
        roles, units = described_roles(plain), units_in(plain)
        if not (roles or units) or "ambiguous" in str(error):
            raise UnitError(f"{quoted(symbol)}: {error} Give a unit such as mW, dBi or numeric.") from None
        return Meaning(roles, units, is_limit=is_limit(plain))
    return Meaning(frozenset(), (UNITS["numeric"] if unit.name == "1" else unit,))


def _refuse_malformed(text: str, tokens: list[Token]) -> None:
    depth = 0
    for token in tokens:
        depth += (token.kind == "OPEN") - (token.kind == "CLOSE")
        if depth > DEEPEST:
            raise RfsymError(
                f"{quoted(text)} has brackets more than {DEEPEST} deep. Leave out those that are not needed."
            )
        if depth < 0:
            break
    if depth:
        raise RfsymError(
            f"{quoted(text)} has a bracket that is not {'closed' if depth > 0 else 'opened'}. Add its partner."
        )
    if len(tokens) > MOST_TOKENS:
        raise RfsymError(f"{quoted(text)} has more than {MOST_TOKENS} symbols and signs. Give one formula.")


def _refuse_partial(text: str, plain: str, found: list[Statement]) -> None:
    """Nothing is said to agree on the strength of a part of it."""
    if not found:
        raise RfsymError(f"{quoted(text)} cannot be read as a formula. {_REMEDY}")
    for statement in found:
        sides = statement.sides
        rest = plain[sides[-1].end :]
        prose = re.match(r"\s*(?:$|[,;.:]|\n|\t| {3}|\ue000|\(\d+\)|(?:where|for|with|and|if|when|in)\b)", rest)
        defines = len(sides) == 2 and all(isinstance(side.tree, Name) for side in sides)
        starts = (other.sides[0].start for other in found if len(other.sides) > 1)
        is_followed = any(start > sides[-1].end and not plain[sides[-1].end : start].strip() for start in starts)
        if not (defines or prose or is_followed):
            raise RfsymError(f"{quoted(text)} cannot be read from {quoted(rest.strip())} on. {_REMEDY}")
