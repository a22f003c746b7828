"""Sums of exposure ratios, with Σ or written out term by term."""

from collections.abc import Callable
from dataclasses import dataclass

from rfsym.core import Total
from rfsym.review.findings import Status
from rfsym.review.formulas import tree
from rfsym.review.formulas.glossary import Meaning
from rfsym.review.formulas.pieces import all_pieces
from rfsym.review.formulas.tree import Call, Name, Node, Number, shown
from rfsym.review.formulas.vocabulary import LIMITED, POWERS, Roles, role_of
from rfsym.rules import catalogue

_FIELDS = frozenset({"electric field", "magnetic field"})
_EXPOSURES = (LIMITED | POWERS) - {"threshold", "limit"}


@dataclass(frozen=True)
class _Term:
    roles: Roles
    squared: bool = False
    fault: str = ""


@dataclass(frozen=True)
class SumFinding:
    status: Status
    total: Total
    fault: str = ""


def check_sum(node: Node, bound: Number | None, meaning: Callable[[Name], Meaning]) -> SumFinding | None:
    """None if it is no sum of ratios. `bound` is what it must not exceed."""
    added = tree.terms(node)
    if len(added) < 2 and not any(tree.is_call(each, "Σ") for _, each in tree.walk(node)):
        return None
    terms = [term for each in added if (term := _term(each, meaning))]
    ratios = [total for total in catalogue.totals().values() if total.relation and _covers(total, terms)]
    if len(terms) < len(added) or not ratios:
        return None
    wanted = frozenset().union(*(term.roles for term in terms))
    total = min(
        ratios, key=lambda each: (each.source.evidence == "unconfirmed", each.relation == "<", _rank(each, wanted))
    )
    faults = [term.fault for term in terms if term.fault]
    if bound and bound.value != 1 and not (bound.value == 100 and bound.unit):
        if all(isinstance(each, Name) for each in added):
            return None
        faults.append(f"the sum must be held against 1, not {bound.text}")
    if not faults:
        return SumFinding("agrees", total)
    return SumFinding("unchecked" if total.source.evidence == "unconfirmed" else "error", total, faults[0])


def _rank(total: Total, wanted: Roles) -> int:
    return sum(role_of(term.inputs[0].symbol) not in wanted for term in total.terms)


def _covers(total: Total, terms: list[_Term]) -> bool:
    kinds = {
        (role_of(symbol), "²" in term.text() or "^2" in term.text())
        for term in total.terms
        for symbol in term.symbols[:-1]
    }
    return all(any((role, term.squared and not term.fault) in kinds for role in term.roles) for term in terms)


def _term(node: Node, meaning: Callable[[Name], Meaning]) -> _Term | None:
    node = tree.rewritten(
        node, lambda each: each.arguments[0] if isinstance(each, Call) and each.function == "Σ" else each
    )
    if isinstance(node, Name):
        return _Term(frozenset({"power density"})) if "ratio" in meaning(node).roles else None
    node, squared = _unsquared(node)
    if not isinstance(node, Call) or node.function != "/":
        return None
    (top, top_squared), (bottom, bottom_squared) = map(_unsquared, node.arguments)
    above = [meaning(each) if isinstance(each, Name) else None for each in tree.terms(top)]
    first = above[0]
    if first is None or None in above or top_squared != bottom_squared:
        return None
    roles, squared, fault = first.roles & _EXPOSURES or _EXPOSURES, squared or top_squared, ""
    if isinstance(bottom, Number):
        limits = (each for each in all_pieces() if each.is_limit and each.role in roles and not each.inputs)
        if not first.roles & _EXPOSURES or bottom.value not in (each.evaluate({}) for each in limits):
            return None
    elif not isinstance(bottom, Name) or meaning(bottom).limit == first.limit:
        return None
    elif first.limit:
        roles, fault = meaning(bottom).roles & _EXPOSURES or _EXPOSURES, f"{shown(node)} is upside down"
    if squared and not roles & _FIELDS:
        fault = f"{shown(node)} is a ratio of powers, and must not be squared"
    return _Term(roles, squared, fault)


def _unsquared(node: Node) -> tuple[Node, bool]:
    if isinstance(node, Call) and node.function == "^" and shown(node.arguments[1]) == "2":
        return node.arguments[0], True
    return node, False
