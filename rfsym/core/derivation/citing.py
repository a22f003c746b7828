"""Takes an equation out of a formula of the catalogue, with the scope in which it holds."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

import sympy

from rfsym.core.derivation.moves import Start, Where
from rfsym.core.derivation.rewriting import notations, rebuilt, replaced, without_units
from rfsym.core.derivation.steps import Equation, Exact, Scope
from rfsym.core.expression import Comparison, Constant, Expr
from rfsym.core.formula import Formula, needs
from rfsym.core.interval import Interval
from rfsym.core.summation import OverSources, per_source
from rfsym.core.symbols import Input, Option, Symbol
from rfsym.core.tables import Bands, Condition, Definition, Grid, parts, pieces
from rfsym.core.total import Total
from rfsym.errors import DeclarationError, quoted

_POWERS = frozenset({"conducted", "eirp", "erp"})


def assembled(
    left: Symbol, right: Expr, symbols: Iterable[Symbol], constants: Iterable[Exact], scope: Scope, approximate: bool
) -> Equation:
    """An equation with those of the symbols and constants that it uses."""
    by_notation, named = (
        {symbol.notation: symbol for symbol in symbols},
        {constant.notation: constant for constant in constants},
    )
    used = notations(right)
    if left.notation in used:
        raise DeclarationError(f"{left.notation} stands on both sides.")
    if strangers := [name for name in used if name not in by_notation and name not in named]:
        raise DeclarationError(f"{', '.join(strangers)} is in none of the equations that this step uses.")
    on_right = (by_notation[name] for name in used if name in by_notation)
    return Equation(left, right, (left, *on_right), tuple(named[n] for n in used if n in named), scope, approximate)


def counted_in(declared: Input, symbol: Symbol) -> Input:
    """The same range for `symbol`, in its unit. It stays in its own where one of the two is in decibels."""
    old, new = declared.symbol.unit, symbol.unit
    if old is not new and (old.decibels or new.decibels):
        return symbol.counted_in(old.name).within(declared.interval)
    return symbol.within(declared.interval.scaled(old.scale / new.scale))


def _overlap(first: Input, second: Input) -> Input:
    if first.symbol.unit.decibels and not second.symbol.unit.decibels:
        first, second = second, first
    interval = counted_in(second, first.symbol).interval
    if second.symbol.unit.decibels:
        low, high = (
            None if end is None else second.symbol.quantity(end).magnitude(first.symbol.unit)
            for end in (interval.low, interval.high)
        )
        interval = replace(interval, low=low, high=high)
    return first.symbol.within(first.interval & interval)


def joined(*scopes: Scope) -> Scope:
    """Where all of them hold."""
    ranges: dict[str, Input] = {}
    options: dict[str, str] = {}
    for scope in scopes:
        for declared in scope.ranges:
            name = declared.symbol.notation
            earlier = ranges.get(name)
            ranges[name] = _overlap(earlier, declared) if earlier else declared
            if earlier and not ranges[name].interval:
                raise DeclarationError(f"{name} cannot be both {earlier.range_words} and {declared.range_words}.")
        for name, choice in scope.options:
            if options.setdefault(name, choice) != choice:
                raise DeclarationError(f"{name} cannot be both {options[name]} and {choice}.")
    return Scope(tuple(ranges.values()), tuple(options.items()))


def scope_of(where: Where) -> Scope:
    return Scope(
        tuple(key.within(str(text)) for key, text in where.items() if isinstance(key, Symbol)),
        tuple((key.name, key.read(text)) for key, text in where.items() if isinstance(key, Option)),
    )


def check_where(where: Where, *formulas: Formula) -> None:
    taken = {
        (declared.symbol.notation, declared.symbol.unit.dimension)
        for formula in formulas
        for declared in formula.inputs
    }
    taken |= {(option.name, "") for formula in formulas for option in formula.options}
    for key in where:
        named = (key.notation, key.unit.dimension) if isinstance(key, Symbol) else (key.name, "")
        if named not in taken:
            known = ", ".join(sorted(name for name, _ in taken)) or "nothing"
            raise DeclarationError(f"{named[0]} is no input of {formulas[-1].id}. `where` can name {known}.")


def stand_in(old: Symbol, new: Symbol) -> Symbol:
    """`new`, counted in the unit of the symbol whose place it takes."""
    if not isinstance(new, Symbol):
        raise DeclarationError(f"{quoted(new)} is not a Symbol, so it cannot stand for {old.notation}.")
    if old.unit.dimension != new.unit.dimension or (old.kind != new.kind and {old.kind, new.kind} <= _POWERS):
        raise DeclarationError(f"{new.notation} ({new.meaning}) cannot stand for {old.notation} ({old.meaning}).")
    return new.counted_in(old.unit.name)


def merged(*groups: Iterable[Symbol]) -> dict[str, Symbol]:
    """The symbols of several equations, in which one letter must be one quantity in one unit."""
    found: dict[str, Symbol] = {}
    for symbol in (symbol for group in groups for symbol in group):
        first = found.setdefault(symbol.notation, symbol)
        if (first.name, first.kind) != (symbol.name, symbol.kind):
            raise DeclarationError(
                f"{symbol.notation} means both {first.meaning} and {symbol.meaning}. Rename one with `writing`."
            )
        if first.unit is not symbol.unit:
            raise DeclarationError(
                f"{symbol.notation} is counted both in {first.unit} and in {symbol.unit}. Change units first."
            )
    return found


def renamed(equation: Equation, writing: Mapping[Symbol, Symbol]) -> Equation:
    """With other symbols in the place of some, which take over their ranges."""
    new = {old.notation: stand_in(equation.symbol(old.notation), symbol) for old, symbol in writing.items()}
    symbols = merged(new.get(symbol.notation, symbol) for symbol in equation.symbols)
    ranges = tuple(
        counted_in(declared, new.get(declared.symbol.notation, declared.symbol)) for declared in equation.scope.ranges
    )
    return assembled(
        new.get(equation.left.notation, equation.left),
        replaced(equation.right, {old: symbol.expression for old, symbol in new.items()}),
        symbols.values(),
        equation.constants,
        joined(Scope(ranges, equation.scope.options)),
        equation.approximate,
    )


def _pieces_within(defined: Definition, scope: Scope) -> Iterator[tuple[Scope, Expr, tuple[Condition, ...]]]:
    for path, expression in pieces(defined):
        try:
            yield joined(scope, *map(_scope_of_row, path)), expression, path
        except DeclarationError:
            continue


def rows_within(defined: Definition, scope: Scope) -> Iterator[tuple[Scope, Expr]]:
    """Each expression of a definition that holds somewhere in the scope, with the part of the scope where it does."""
    return ((part, without_units(expression)) for part, expression, _ in _pieces_within(defined, scope))


def doubts_within(defined: Definition, scope: Scope) -> Iterator[str]:
    """What is unconfirmed about those rows."""
    yield from (
        condition.row.doubt for *_, path in _pieces_within(defined, scope) for condition in path if condition.row.doubt
    )
    for table in parts(defined):
        if isinstance(table, Grid):
            yield from filter(None, (table.doubt_between_rows, table.doubt_beyond_rows))


def _scope_of_row(taken: Condition) -> Scope:
    when = taken.row.when
    if isinstance(taken.table, Bands):
        return Scope((taken.table.symbol.within(when),))
    return Scope(options=((taken.table.option.name, str(when)),))


def _decided(node: Expr, scope: Scope) -> Expr:
    """With max(d, 5) as d, or as 5, where the scope leaves no doubt."""
    if not node.args:
        return node
    operands = [_decided(part, scope) for part in node.args]
    if isinstance(node, sympy.Max | sympy.Min):
        spans = [_span(part, scope) for part in operands]
        for index, span in enumerate(spans):
            others = spans[:index] + spans[index + 1 :]
            pairs = [(other, span) if isinstance(node, sympy.Max) else (span, other) for other in others]
            if all(_under(low.high, high.low) for low, high in pairs):
                return operands[index]
    return rebuilt(node, operands)


def is_settled(comparison: Comparison, scope: Scope) -> bool:
    """Whether a comparison of a symbol with a number holds throughout the scope."""
    low, high = (_span(side, scope) for side in (comparison.left, comparison.right))
    if ">" in comparison.relation:
        low, high = high, low
    return _under(low.high, high.low) and ("=" in comparison.relation or not low & high)


def _under(low: Fraction | None, high: Fraction | None) -> bool:
    return low is not None and high is not None and low <= high


def _span(node: Expr, scope: Scope) -> Interval:
    if isinstance(node, Constant):
        return Interval(node.value, node.value)
    declared = scope.range_of(node.name) if node.is_Symbol else None
    return declared.interval if declared else Interval()


def valid_scope(formula: Formula, step: Symbol) -> Scope:
    """The ranges of the inputs that one step rests on."""
    wanted = {step.notation}
    for symbol, defined in reversed(formula.steps):
        if symbol.notation in wanted:
            wanted |= needs(defined)
    return Scope(tuple(declared for declared in formula.inputs if declared.symbol.notation in wanted))


def _from_formula(formula: Formula, step: Symbol | None, where: Where) -> Equation:
    steps = {symbol.notation: (symbol, defined) for symbol, defined in formula.steps}
    if step is not None and step.notation not in steps:
        raise DeclarationError(f"{formula.id} has no step {step.notation}. It has {', '.join(steps)}.")
    left, defined = steps[(step or formula.result).notation]
    check_where(where, formula)
    scope = joined(valid_scope(formula, left), scope_of(where))
    found = {_decided(expression, scope) for _, expression in rows_within(defined, scope)}
    if len(found) != 1:
        raise DeclarationError(f"{formula.id} has {len(found)} rows for {left.notation} here. Choose one with `where`.")
    return assembled(left, found.pop(), formula.symbols, (), scope, False)


def _from_total(total: Total, where: Where) -> Equation:
    if len(total.terms) != 1:
        raise DeclarationError(f"{total.id} has several kinds of term. Start from a sum that has one.")
    term = _from_formula(total.terms[0], None, where)
    term = renamed(term, {symbol: per_source(symbol) for symbol in term.symbols})
    return assembled(total.result, OverSources(term.right), term.symbols, (), term.scope, False)


def cited(move: Start) -> Equation:
    if isinstance(move.formula, Total):
        return renamed(_from_total(move.formula, move.where), move.writing)
    return renamed(_from_formula(move.formula, move.step, move.where), move.writing)
