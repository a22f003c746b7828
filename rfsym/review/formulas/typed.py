"""Checks one formula that a user typed, with what the user says of its symbols."""

import re
from collections.abc import Mapping
from dataclasses import replace

from rfsym.errors import RfsymError, UnitError, quoted, suggestion
from rfsym.review.findings import Check
from rfsym.review.formulas import tree
from rfsym.review.formulas.arithmetic import Arithmetic
from rfsym.review.formulas.glossary import Glossary, Meaning
from rfsym.review.formulas.passage import passage_of_text
from rfsym.review.formulas.pieces import folded
from rfsym.review.formulas.statements import DEEPEST, MOST_TOKENS, Statement, statements_of
from rfsym.review.formulas.symbolic import Formulas
from rfsym.review.formulas.tokens import Token, tokens_of
from rfsym.review.formulas.tree import Name
from rfsym.review.formulas.vocabulary import is_limit, roles_in, units_in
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
    printed = {folded(name.text): name.text for each in found for side in each.sides for name in tree.names(side.tree)}
    for symbol in given:
        if folded(symbol) not in printed and folded(symbol).swapcase() in printed:
            raise RfsymError(f"the formula has no symbol {quoted(symbol)}.{suggestion(symbol, printed.values())}")
    glossary = Glossary(passage.text, {folded(symbol): meaning for symbol, meaning in given.items()})
    formulas, arithmetic = Formulas(passage, glossary, alone=True), Arithmetic(passage, glossary)
    checks = [check for each in found for check in (*formulas.checks(each), *arithmetic.checks(each))]
    if not checks:
        raise RfsymError(f"{quoted(text)} holds no formula, nor arithmetic with a result. {_REMEDY}")
    return replace(min(checks, key=lambda check: _WORST_FIRST.index(check.status)), printed=text.strip())


def _symbol(printed: str) -> str:
    return re.sub(r"\s*_\s*", "_", passage_of_text(printed[:80]).text.strip())


def _meaning(symbol: str, words: str) -> Meaning:
    """From a unit, or from a description such as "EIRP in mW"."""
    try:
        unit = read_unit(words)
    except UnitError as error:
        plain = passage_of_text(words[:200]).text
        roles, units = roles_in(plain), tuple(units_in(plain))
        if not (roles or units) or "ambiguous" in str(error):
            raise UnitError(f"{quoted(symbol)}: {error} Give a unit such as mW, dBi or numeric.") from None
        return Meaning(roles, units, limit=is_limit(plain))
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
        if (
            not defines
            and not prose
            and not any(
                len(each.sides) > 1 and not rest[: each.sides[0].start - sides[-1].end].strip()
                for each in found
                if each.sides[0].start > sides[-1].end
            )
        ):
            raise RfsymError(f"{quoted(text)} cannot be read from {quoted(rest.strip())} on. {_REMEDY}")
