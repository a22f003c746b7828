"""Decides about sums of exposure ratios, with Σ or written out term by term."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from rfsym.core import Total
from rfsym.review.catalogue import tree
from rfsym.review.catalogue.chains import POWERS, Roles
from rfsym.review.catalogue.pieces import all_pieces, family
from rfsym.review.catalogue.tree import Call, Literal, Name, Node, arguments_of
from rfsym.review.checks.equations.decisions import Doubt
from rfsym.review.checks.equations.slips import Kind, Slip
from rfsym.review.extract.expressions.glossary import Meaning
from rfsym.review.extract.expressions.statements import Side
from rfsym.review.lexicon import roles
from rfsym.rules import catalogue

_FIELDS = frozenset({roles.FIELD, roles.H_FIELD})
_EXPOSURES = _FIELDS | POWERS | {roles.DENSITY, roles.SAR}


@dataclass(frozen=True)
class _Term:
    roles: Roles
    is_squared: bool = False
    slip: Slip | None = None


@dataclass(frozen=True)
class SumDecision:
    total: Total
    slip: Slip | None = None
    is_reversed: bool = False
    doubt: Doubt | None = None


def decide_sum(
    side: Side, bound: Side | None, meaning: Callable[[Name], Meaning], is_typed: bool
) -> SumDecision | None:
    """None if it is no sum of ratios."""
    node = tree.without(side.tree, "Σ")
    added = [term for sign, term in tree.terms(node) if sign > 0]
    if len(added) < len(tree.terms(node)) or (len(added) < 2 and node == side.tree):
        return None
    terms = [term for part in added if (term := _term(part, meaning))]
    covering = [total for total, kinds in _kinds_of_term() if all(_is_among(term, kinds) for term in terms)]
    if len(terms) < len(added) or not covering:
        return None
    total = covering[0]
    slip = next((term.slip for term in terms if term.slip), None)
    if bound and isinstance(limit := bound.tree, Literal) and limit.value != (100 if limit.unit else 1):
        if all(isinstance(part, Name) for part in added):
            return None
        slip = slip or Slip(Kind.BOUND, (limit,))
    is_reversed = not slip and bound is not None and bound.relation in ">≥"
    doubts = {
        Doubt.DAMAGED: side.is_damaged,
        Doubt.UNCONFIRMED: total.source.evidence == "unconfirmed",
        Doubt.MAY_BE_A_CONDITION: is_reversed and not is_typed,
    }
    return SumDecision(total, slip, is_reversed, next((doubt for doubt, holds in doubts.items() if holds), None))


@cache
def _kinds_of_term() -> list[tuple[Total, set[tuple[str, bool]]]]:
    """The sums that are tests, the plainest first, each with the roles that it takes and whether it squares them."""
    squared = {piece.formula for piece in all_pieces() if piece.is_final and _unsquared(piece.tree)[1]}
    tests = [total for total in catalogue.totals().values() if total.relation]
    tests.sort(key=lambda total: (total.source.evidence == "unconfirmed", total.relation == "<", len(total.terms)))
    return [
        (total, {(family(symbol.role), term in squared) for term in total.terms for symbol in term.symbols[:-1]})
        for total in tests
    ]


def _is_among(term: _Term, kinds: set[tuple[str, bool]]) -> bool:
    return any((role, term.is_squared and not term.slip) in kinds for role in term.roles)


def _term(node: Node, meaning: Callable[[Name], Meaning]) -> _Term | None:
    if isinstance(node, Name):
        return _Term(frozenset({roles.DENSITY})) if roles.RATIO in meaning(node).roles else None
    node, is_squared = _unsquared(node)
    if not (fraction := arguments_of(node, "/")):
        return None
    (top, is_top_squared), (bottom, is_bottom_squared) = map(_unsquared, fraction)
    above = [meaning(part) for _, part in tree.terms(top) if isinstance(part, Name)]
    if len(above) < len(tree.terms(top)) or is_top_squared != is_bottom_squared:
        return None
    named, slip = above[0].roles & _EXPOSURES, None
    if isinstance(bottom, Literal):
        limits = (piece for piece in all_pieces() if piece.is_limit and not piece.inputs)
        if not any(family(piece.result.role) in named and piece.evaluate({}) == bottom.value for piece in limits):
            return None
    elif not isinstance(bottom, Name) or meaning(bottom).is_limit == above[0].is_limit:
        return None
    elif above[0].is_limit:
        named, slip = meaning(bottom).roles & _EXPOSURES, Slip(Kind.UPSIDE_DOWN, (node,))
    if (is_squared or is_top_squared) and named and not named & _FIELDS:
        slip = Slip(Kind.SQUARED_RATIO, (node,))
    return _Term(named or _EXPOSURES, is_squared or is_top_squared, slip)


def _unsquared(node: Node) -> tuple[Node, bool]:
    match node:
        case Call("^", (base, Literal(2))):
            return base, True
    return node, False
