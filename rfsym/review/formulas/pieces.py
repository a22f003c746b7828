"""The catalogue cut into pieces: one expression each, with the ranges and options under which it holds."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property, reduce
from types import MappingProxyType

import sympy

from rfsym.core import Formula, Interval, Symbol, Total
from rfsym.core.expression import Constant, Expr, Log10, Nearest
from rfsym.core.tables import Bands, Condition, Grid, pieces
from rfsym.review.formulas import tree
from rfsym.review.formulas.tree import PI, Call, Evaluator, Name, Node, Number, call
from rfsym.review.formulas.vocabulary import role_of
from rfsym.rules import catalogue

Range = tuple[float, float]
ANYWHERE: Range = (-math.inf, math.inf)
_MOST_TERMS = 4


@dataclass(frozen=True, eq=False)
class Piece:
    formula: Formula | Total
    result: Symbol
    tree: Node
    inputs: tuple[Symbol, ...]
    ranges: Mapping[str, Range]
    """By notation, counted in the symbol's unit."""
    options: Mapping[str, str]
    confirmed: bool
    partial: bool = False
    """Whether it is only a factor of an expression."""

    @cached_property
    def evaluate(self) -> Evaluator:
        return tree.evaluator(self.tree)

    @cached_property
    def role(self) -> str:
        return "factor" if self.partial else role_of(self.result)

    @property
    def final(self) -> bool:
        return self.result is self.formula.result and not self.partial

    @property
    def is_limit(self) -> bool:
        return isinstance(self.formula, Formula) and self.formula.nature == "limit"

    def __str__(self) -> str:
        return tree.shown(self.tree) if self.partial else f"{self.result.notation} = {tree.shown(self.tree)}"


def overlap(first: Range, second: Range) -> Range:
    return max(first[0], second[0]), min(first[1], second[1])


@cache
def all_pieces() -> tuple[Piece, ...]:
    """Those of general physics first, so that a formula is named by its plainest source."""
    found = [piece for formula in catalogue.formulas().values() for piece in _pieces(formula)]
    found += [piece for total in catalogue.totals().values() if not total.relation for piece in _sums(total)]
    return tuple(sorted(found, key=lambda piece: (not piece.confirmed, not piece.formula.id.startswith("physics."))))


@cache
def steps() -> Mapping[tuple[str, str], tuple[Piece, ...]]:
    """By the formula's id and the step's notation."""
    found: dict[tuple[str, str], tuple[Piece, ...]] = {}
    for piece in all_pieces():
        if not piece.partial:
            key = piece.formula.id, piece.result.notation
            found[key] = (*found.get(key, ()), piece)
    return MappingProxyType(found)


def folded(notation: str) -> str:
    """A symbol without what extraction and habit change: the marks and the case of its subscript."""
    letters = notation.replace("_", "")
    return letters[:1] + letters[1:].lower()


@cache
def notations() -> Mapping[str, frozenset[str]]:
    """The roles that the catalogue gives each of its symbols, by the folded notation."""
    found: dict[str, frozenset[str]] = {}
    for formula in catalogue.formulas().values():
        for symbol in formula.symbols:
            key = folded(symbol.notation)
            found[key] = found.get(key, frozenset()) | {role_of(symbol)}
    return MappingProxyType(found)


def _pieces(formula: Formula) -> Iterator[Piece]:
    symbols = {symbol.notation: symbol for symbol in formula.symbols}
    valid = {each.symbol.notation: _range(each.interval) for each in formula.inputs}
    factors: set[Node] = set()
    for result, defined in formula.steps:
        for path, expression in () if isinstance(defined, Grid) else pieces(defined):
            node = _node(expression)
            ranges, options = _conditions(path, valid)
            confirmed = formula.source.evidence != "unconfirmed" and not any(each.row.doubt for each in path)
            inputs = tuple(symbols[name.text] for name in tree.names(node))
            piece = Piece(formula, result, node, inputs, ranges, options, confirmed)
            yield piece
            # Reports quote a factor such as 1 + log(100/f) on its own.
            for factor in node.arguments if isinstance(node, Call) and node.function == "*" else ():
                if tree.is_call(factor, "+") and factor not in factors and piece.is_limit:
                    factors.add(factor)
                    used = tuple(symbols[name.text] for name in tree.names(factor))
                    yield replace(piece, tree=factor, inputs=used, partial=True)


def _sums(total: Total) -> Iterator[Piece]:
    """A sum of like terms, written out for each small number of them."""
    for term in total.terms:
        for count in range(1, _MOST_TERMS + 1) if len(term.inputs) == len(term.steps) == 1 else ():
            symbol, node = term.inputs[0].symbol, _node(term.steps[0][1])
            indexed = tuple(symbol.written(f"{symbol.notation}{number + 1}") for number in range(count))
            added = reduce(lambda left, right: call("+", left, right), [_renamed(node, each) for each in indexed])
            yield Piece(total, total.result, added, indexed, {}, {}, total.source.evidence != "unconfirmed")


def _renamed(node: Node, symbol: Symbol) -> Node:
    return tree.rewritten(node, lambda each: Name(symbol.notation) if isinstance(each, Name) else each)


def _range(interval: Interval) -> Range:
    low, high = interval.low, interval.high
    return -math.inf if low is None else float(low), math.inf if high is None else float(high)


def _conditions(path: tuple[Condition, ...], valid: Mapping[str, Range]) -> tuple[dict[str, Range], dict[str, str]]:
    ranges, options = dict(valid), {}
    for taken in path:
        if isinstance(taken.table, Bands):
            assert isinstance(taken.row.when, Interval)
            notation = taken.table.symbol.notation
            ranges[notation] = overlap(ranges.get(notation, ANYWHERE), _range(taken.row.when))
        else:
            options[taken.table.option.name] = str(taken.row.when)
    return ranges, options


def _node(expression: Expr) -> Node:
    """Without the regulation's rounding, which reports state in words."""
    if isinstance(expression, Constant):
        return Number(float(expression.value), expression.text)
    if expression.is_Symbol:
        return Name(expression.name)
    if expression is sympy.pi:
        return PI
    if expression.is_Rational:
        return tree.number(expression.p / expression.q)
    if isinstance(expression, Nearest):
        return _node(expression.args[0])
    parts = [_node(each) for each in expression.args]
    if expression.is_Pow:
        return call("sqrt", parts[0]) if expression.exp is sympy.S.Half else call("^", *parts)
    if expression.is_Add or expression.is_Mul:
        return reduce(_sum if expression.is_Add else _product, parts)
    return Call("log" if isinstance(expression, Log10) else expression.func.__name__.lower(), tuple(parts))


def _sum(left: Node, right: Node) -> Node:
    if isinstance(right, Call) and right.function == "neg":
        return call("-", left, right.arguments[0])
    return call("+", left, right)


def _product(left: Node, right: Node) -> Node:
    minus_one = tree.number(-1)
    if isinstance(right, Call) and right.function == "^" and right.arguments[1] == minus_one:
        return call("/", left, right.arguments[0])
    return call("neg", right) if left == minus_one else call("*", left, right)
