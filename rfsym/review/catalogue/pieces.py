"""The catalogue cut into pieces as reports print them: one expression each, with its ranges and options."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial, reduce

import sympy

from rfsym.core import Formula, Interval, Symbol, Total
from rfsym.core.expression import Constant, Expr, Log10, Nearest
from rfsym.core.tables import Bands, Grid, pieces
from rfsym.review.catalogue import tree
from rfsym.review.catalogue.tree import Call, Evaluator, Literal, Name, Node, arguments_of, call
from rfsym.review.lexicon import roles
from rfsym.review.lexicon.labels import usual_units
from rfsym.review.lexicon.roles import Role
from rfsym.rules import catalogue
from rfsym.units import UNITS, Unit
from rfsym.units.table import units_of

Range = tuple[float, float]
ANYWHERE: Range = (-math.inf, math.inf)
ANY_POWER = "any_power"
"""The family of a symbol that may be conducted or radiated."""
NEUTRAL = frozenset({roles.LOSS, roles.TOLERANCE, roles.DUTY})
"""A formula that does not mention these holds where they change nothing."""
_MOST_TERMS = 4


@dataclass(frozen=True, eq=False)
class Piece:
    formula: Formula | Total
    result: Symbol
    tree: Node
    symbols: Mapping[str, Symbol]
    """By notation."""
    ranges: Mapping[str, Range] = field(default_factory=dict)
    """By notation, counted in the symbol's unit."""
    options: Mapping[str, str] = field(default_factory=dict)
    is_confirmed: bool = True
    is_factor: bool = False
    """Whether it is only a factor of its result."""

    @cached_property
    def inputs(self) -> tuple[Symbol, ...]:
        return tuple(self.symbols[name.text] for name in tree.names(self.tree))

    @cached_property
    def evaluate(self) -> Evaluator:
        return tree.evaluator(self.tree)

    @property
    def is_final(self) -> bool:
        return self.result is self.formula.result

    @property
    def is_limit(self) -> bool:
        return isinstance(self.formula, Formula) and self.formula.nature == "limit"

    def __str__(self) -> str:
        return tree.shown(self.tree) if self.is_factor else f"{self.result.notation} = {tree.shown(self.tree)}"


def family(role: Role) -> Role:
    """A printed formula seldom tells apart a quantity and its limit, or the distances from an antenna."""
    if re.search("distance|extent|separation", role):
        return roles.DISTANCE
    return roles.THRESHOLD if roles.THRESHOLD in role else re.sub("^allowed_|^feed_|_limit$", "", role)


def family_of(symbol: Symbol) -> Role:
    return ANY_POWER if (symbol.role, symbol.kind) == (roles.POWER, "power") else family(symbol.role)


@cache
def all_symbols() -> tuple[Symbol, ...]:
    return tuple(dict.fromkeys(symbol for formula in catalogue.formulas().values() for symbol in formula.symbols))


@cache
def possible_units(symbol: Symbol) -> tuple[Unit, ...]:
    """What a formula may count a quantity in without saying so: the catalogue's units, the usual ones, and SI."""
    role, dimension = family(symbol.role), symbol.unit.dimension
    declared = [other.unit for other in all_symbols() if family(other.role) == role]
    coherent = [unit for unit in units_of(dimension) if unit.scale == 1 and (role in NEUTRAL or not unit.decibels)]
    lengths = usual_units(roles.DISTANCE) if dimension == "length" else ()
    units = dict.fromkeys([symbol.unit, *usual_units(role), *declared, *lengths, *coherent])
    return tuple(unit for unit in units if unit.dimension == dimension)


def counted_as(printed: Unit, like: Unit) -> tuple[Unit, ...]:
    """What a printed unit can mean for a quantity that the catalogue counts in `like`. Labs write dB for any level."""
    if printed.name == "dB":
        return tuple(unit for unit in units_of(like.dimension) if unit.decibels)
    if printed.name in ("numeric", "1") and like.dimension in ("gain", "ratio"):
        return (UNITS["numeric" if like.dimension == "gain" else "1"],)
    return (printed,) if printed.dimension == like.dimension else ()


def folded(notation: str) -> str:
    """A symbol without what extraction and habit change: the mark and the case of its subscript."""
    letters = notation.replace("_", "")
    return letters[:1] + letters[1:].lower()


@cache
def all_pieces() -> tuple[Piece, ...]:
    """Confirmed ones first, and of those general physics, so that a formula is named by its plainest source."""
    found = [piece for formula in catalogue.formulas().values() for piece in _pieces(formula)]
    found += [piece for total in catalogue.totals().values() if not total.relation for piece in _sums(total)]
    return tuple(sorted(found, key=lambda piece: (not piece.is_confirmed, not piece.formula.id.startswith("physics."))))


def _pieces(formula: Formula) -> Iterator[Piece]:
    symbols = {symbol.notation: symbol for symbol in formula.symbols}
    valid = {declared.symbol.notation: _range(declared.interval) for declared in formula.inputs}
    steps: list[Piece] = []
    for result, defined in formula.steps:
        earlier = tuple(steps)
        for path, expression in () if isinstance(defined, Grid) else pieces(defined):
            ranges, options = valid, {}
            for taken in path:
                if isinstance(taken.table, Bands) and isinstance(taken.row.when, Interval):
                    ranges = _narrowed(ranges, {taken.table.symbol.notation: _range(taken.row.when)})
                elif not isinstance(taken.table, Bands):
                    options[taken.table.option.name] = str(taken.row.when)
            is_confirmed = formula.source.evidence != "unconfirmed" and not any(taken.row.doubt for taken in path)
            steps.append(Piece(formula, result, _node(expression), symbols, ranges, options, is_confirmed))
            yield from _with_steps_put_in(steps[-1], earlier)
    # Reports quote a factor of a limit, such as 1 + log(100/f), on its own.
    factors = {factor: piece for piece in steps for factor in arguments_of(piece.tree, "*") if piece.is_limit}
    for factor, piece in factors.items():
        if arguments_of(factor, "+"):
            yield replace(piece, result=Symbol("factor", "limit_factor", "1"), tree=factor, is_factor=True)


def _with_steps_put_in(piece: Piece, steps: Sequence[Piece]) -> Iterator[Piece]:
    """The piece as it stands, and with each choice of its formula's earlier steps written out."""
    yield piece
    for position, step in enumerate(steps):
        if step.result in piece.inputs and {**piece.options, **step.options}.items() >= piece.options.items():
            ranges = _narrowed(piece.ranges, step.ranges)
            if all(low < high for low, high in ranges.values()):
                node = tree.substituted(piece.tree, Name(step.result.notation), step.tree)
                options, is_confirmed = {**piece.options, **step.options}, piece.is_confirmed and step.is_confirmed
                longer = replace(piece, tree=node, ranges=ranges, options=options, is_confirmed=is_confirmed)
                yield from _with_steps_put_in(longer, steps[:position])


def _sums(total: Total) -> Iterator[Piece]:
    """A sum of like terms, written out for each small number of them."""
    for term in total.terms:
        for count in range(1, _MOST_TERMS + 1) if len(term.inputs) == len(term.steps) == 1 else ():
            symbol, node = term.inputs[0].symbol, _node(term.steps[0][1])
            indexed = {(name := f"{symbol.notation}{index + 1}"): symbol.written(name) for index in range(count)}
            added: list[Node] = [tree.substituted(node, Name(symbol.notation), Name(name)) for name in indexed]
            is_confirmed = total.source.evidence != "unconfirmed"
            yield Piece(total, total.result, reduce(partial(call, "+"), added), indexed, is_confirmed=is_confirmed)


def _range(interval: Interval) -> Range:
    low, high = interval.low, interval.high
    return -math.inf if low is None else float(low), math.inf if high is None else float(high)


def _narrowed(ranges: Mapping[str, Range], others: Mapping[str, Range]) -> dict[str, Range]:
    narrowed = dict(ranges)
    for notation, (low, high) in others.items():
        own_low, own_high = ranges.get(notation, ANYWHERE)
        narrowed[notation] = max(low, own_low), min(high, own_high)
    return narrowed


def _node(expression: Expr) -> Node:
    """Without the regulation's rounding, which reports state in words."""
    if isinstance(expression, Constant):
        return Literal(float(expression.value), expression.text)
    if expression.is_Symbol:
        return Name(expression.name)
    if expression is sympy.pi:
        return tree.PI
    if expression.is_Rational:
        return tree.literal(expression.p / expression.q)
    if isinstance(expression, Nearest):
        return _node(expression.args[0])
    parts = [_node(argument) for argument in expression.args]
    if expression.is_Pow:
        return call("sqrt", parts[0]) if expression.exp is sympy.S.Half else call("^", *parts)
    if expression.is_Add or expression.is_Mul:
        return reduce(_sum if expression.is_Add else _product, parts)
    return Call("log" if isinstance(expression, Log10) else expression.func.__name__.lower(), tuple(parts))


def _sum(left: Node, right: Node) -> Node:
    negated = arguments_of(right, "neg")
    return call("-", left, *negated) if negated else call("+", left, right)


def _product(left: Node, right: Node) -> Node:
    minus_one = tree.literal(-1)
    if (power := arguments_of(right, "^")) and power[1] == minus_one:
        return call("/", left, power[0])
    return call("neg", right) if left == minus_one else call("*", left, right)
