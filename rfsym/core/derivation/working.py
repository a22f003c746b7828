"""Carries out each kind of move. It proves nothing: that is done apart, by other means, in `rfsym.proof`."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import get_args

from rfsym.core.arithmetic import value_of
from rfsym.core.derivation import rewriting
from rfsym.core.derivation.citing import (
    assembled,
    check_where,
    cited,
    counted_in,
    joined,
    merged,
    renamed,
    rows_within,
    scope_of,
    valid_scope,
)
from rfsym.core.derivation.moves import (
    ChangeUnits,
    Compare,
    Move,
    Put,
    Rearrange,
    Rewrite,
    Round,
    SolveFor,
    Start,
    Substitute,
    Tabulate,
    ToDecibels,
    Unknown,
)
from rfsym.core.derivation.rewriting import at_point, neutral, notations, pruned, replaced
from rfsym.core.derivation.steps import Equation, Exact, Rounding, Scope, Step, TableRow
from rfsym.core.expression import Constant, Expr, term
from rfsym.core.formula import Formula
from rfsym.core.interval import Interval
from rfsym.core.symbols import Input, Symbol
from rfsym.errors import DeclarationError
from rfsym.units import exact, read_quantity, read_unit, significant
from rfsym.units.figures import Direction, in_full, rounded

_SHORT = 8  # a constant with no more figures than this is printed as the number that it is
_MOST_FIGURES = 15


def worked(number: int, move: Move, premises: tuple[Step, ...]) -> Step:
    step = Step(number, move, premises)
    if len(step.given) != len(premises):
        raise DeclarationError("it goes on from a comparison or a table, which gives no equation.")
    match move:
        case Start():
            return replace(step, equation=cited(move))
        case Compare():
            return replace(step, ratio=_compared(*step.given))
        case Tabulate():
            return replace(step, rows=_tabulated(move, *step.given))
        case Round():
            return _with_form(_rounded(step, move, *step.given), move)
        case Substitute():
            equation = _substituted(move, *step.given)
        case SolveFor() | Rearrange():
            return _stated(step, move, *step.given)
        case Put():
            equation = _put(move, *step.given)
        case ChangeUnits():
            equation = _in_units(move.units, *step.given)
        case ToDecibels():
            equation = _in_decibels(move.units, *step.given)
        case _:
            raise DeclarationError(f"{type(move).__name__} is not a move that rfsym knows.")
    return _with_form(replace(step, equation=equation), move)


def _stated(step: Step, move: SolveFor | Rearrange, old: Equation) -> Step:
    if move.gives is None:
        raise DeclarationError("this move needs `gives`, the right side that it leads to.")
    if isinstance(move, Rearrange):
        return replace(_with_form(replace(step, equation=old), move), working=None)
    left, form = old.symbol(move.symbol.notation), rewriting.without_units(term(move.gives).expression)
    return replace(step, equation=assembled(left, form, old.symbols, old.constants, old.scope, old.approximate))


def _with_form(step: Step, move: Rewrite) -> Step:
    """The step with its equation in the declared form, and the value of any new unknown in that."""
    if move.gives is None or step.equation is None:
        return step
    old, form = step.equation, rewriting.without_units(term(move.gives).expression)
    symbols = [*(symbol for given in step.given for symbol in given.symbols), *old.symbols]
    constants = {constant.notation: constant for equation in (*step.given, old) for constant in equation.constants}
    new = sorted(atom.name for atom in form.atoms(Unknown) if atom.name not in constants)
    if len(new) > 1:
        raise DeclarationError(f"one step can find one unknown, not {' and '.join(new)}.")
    found = None
    if new:
        if any(symbol.notation == new[0] for symbol in symbols):
            raise DeclarationError(f"{new[0]} is a symbol already. Give the unknown another name.")
        point = neutral(symbols)
        sides = (at_point(side, constants.values(), point) for side in (form, old.right))
        found = constants[new[0]] = _exact(new[0], rewriting.value_for(new[0], *sides))
    equation = assembled(old.left, form, symbols, constants.values(), old.scope, old.approximate)
    return replace(step, equation=equation, working=old, found=found)


def _exact(notation: str, definition: Expr) -> Exact:
    value = value_of(definition, {})
    return Exact(notation, definition, value, in_full(value) if rounded(value, _SHORT) == value else "")


def _substituted(move: Substitute, old: Equation, *using: Equation) -> Equation:
    equations = (old, *using)
    constants: dict[str, Exact] = {}
    for constant in (constant for equation in equations for constant in equation.constants):
        if constants.setdefault(constant.notation, constant).value != constant.value:
            raise DeclarationError(f"{constant.notation} has two values here. Give one of them another name.")
    right = old.right
    for equation in using:
        if equation.left.notation not in notations(right) and move.gives is None:
            raise DeclarationError(f"there is no {equation.left.notation} to substitute for.")
        right = rewriting.unstacked(replaced(right, {equation.left.notation: equation.right}))
    symbols = merged(*(equation.symbols for equation in equations)).values()
    scope = joined(*(equation.scope for equation in equations))
    return assembled(
        old.left, right, symbols, constants.values(), scope, any(equation.approximate for equation in equations)
    )


def _put(move: Put, old: Equation) -> Equation:
    numbers, scopes = {}, []
    for key, text in move.values.items():
        if not isinstance(text, Symbol):
            symbol = old.symbol(key.notation)
            value = read_quantity(str(text), symbol.unit).magnitude(symbol.unit)
            if symbol is old.left:
                raise DeclarationError(f"{symbol.notation} is the left side. Solve for another symbol first.")
            if Fraction(in_full(value)) != value:
                raise DeclarationError(f"{text} is no exact decimal in {symbol.unit}. Change units first.")
            numbers[symbol.notation] = Constant(in_full(value))
            scopes.append(Scope((symbol.within(Interval(value, value)),)))
    right = replaced(old.right, numbers)
    if {rewriting.ZERO, rewriting.ONE} & set(numbers.values()):
        right = pruned(right)
    special = assembled(old.left, right, old.symbols, old.constants, joined(old.scope, *scopes), old.approximate)
    others = {key: value for key, value in move.values.items() if isinstance(value, Symbol)}
    new = renamed(special, others)
    unranged = [new.symbol(symbol.notation) for symbol in others.values() if not new.scope.range_of(symbol.notation)]
    return replace(new, scope=joined(new.scope, Scope(tuple(map(Input.of, unranged)))))


def _recounted(units: Mapping[Symbol, str], old: Equation, *, decibels: bool) -> dict[str, Symbol]:
    new = {}
    for key, text in units.items():
        symbol = old.symbol(key.notation)
        unit = read_unit(str(text), symbol.unit)
        if symbol.unit.decibels:
            raise DeclarationError(f"{symbol.notation} is in {symbol.unit} already. Start from a linear form.")
        if bool(unit.decibels) != decibels:
            raise DeclarationError(f"for {unit}, use {'ChangeUnits' if decibels else 'ToDecibels'}.")
        new[symbol.notation] = symbol.counted_in(unit.name)
    return new


def _with_symbols(old: Equation, new: Mapping[str, Symbol], right: Expr) -> Equation:
    ranges = tuple(
        counted_in(declared, new.get(declared.symbol.notation, declared.symbol)) for declared in old.scope.ranges
    )
    left, symbols = new.get(old.left.notation, old.left), (*old.symbols, *new.values())
    return assembled(left, right, symbols, old.constants, replace(old.scope, ranges=ranges), old.approximate)


def _in_units(units: Mapping[Symbol, str], old: Equation) -> Equation:
    new = _recounted(units, old, decibels=False)
    factors = {name: symbol.unit.scale / old.symbol(name).unit.scale for name, symbol in new.items()}
    right = replaced(old.right, {name: rewriting.scaled(new[name].expression, by) for name, by in factors.items()})
    return _with_symbols(old, new, rewriting.scaled(right, 1 / factors.get(old.left.notation, Fraction(1))))


def _in_decibels(units: Mapping[Symbol, str], old: Equation) -> Equation:
    new = _recounted(units, old, decibels=True)
    # The level of one of the old unit: 1 W is 30 dBm.
    offsets = {name: old.symbol(name).quantity(Fraction(1)).magnitude(symbol.unit) for name, symbol in new.items()}
    levels = {name: (rewriting.shifted(symbol.expression, -offsets[name]), symbol.unit) for name, symbol in new.items()}
    if left := new.get(old.left.notation):
        level = rewriting.as_level(old.right, Fraction(left.unit.decibels), levels)
        return _with_symbols(old, new, rewriting.shifted(level, offsets[left.notation]))
    linear = {name: rewriting.from_level(*level) for name, level in levels.items()}
    return _with_symbols(old, new, replaced(old.right, linear))


def _rounded(step: Step, move: Round, old: Equation) -> Step:
    before = old.constant(str(term(move.constant).expression))
    if move.figures not in range(1, _MOST_FIGURES + 1) or move.direction not in get_args(Direction):
        raise DeclarationError(f'round to between 1 and {_MOST_FIGURES} figures, and "nearest", "up" or "down".')
    size = rounded(abs(before.value), move.figures, move.direction)
    # From the exact value a last zero is kept, as in 0.080, but whole digits would not be rounded away.
    printed = significant(size if size >= 10**move.figures else abs(before.value), move.figures, move.direction)
    digits = "-" * (before.value < 0) + printed
    after = Exact(before.notation, Constant(digits), Fraction(digits), digits)
    new = replace(
        old, constants=tuple(after if constant is before else constant for constant in old.constants), approximate=True
    )
    ratios = {_ratio(new, old, shift) for shift in (Fraction(0), Fraction(3, 7))}
    ratio = ratios.pop() if len({rounded(ratio, 30) for ratio in ratios}) == 1 else None
    return replace(step, equation=new, rounding=Rounding(before.value, after.value), ratio=ratio)


def _value(equation: Equation, shift: Fraction = Fraction(0)) -> Fraction:
    """The right side with each symbol so far from its neutral value."""
    point = {name: rewriting.shifted(value, shift) for name, value in neutral(equation.symbols).items()}
    return value_of(at_point(equation.right, equation.constants, point), {})


def _ratio(first: Equation, second: Equation, shift: Fraction = Fraction(0)) -> Fraction:
    above, below = _value(first, shift), _value(second, shift)
    if decibels := first.left.unit.decibels:
        return exact.power(Fraction(10), (above - below) / decibels)
    return exact.settle(above / below)


def _compared(first: Equation, second: Equation) -> Fraction:
    if first.left.notation != second.left.notation:
        raise DeclarationError(f"one equation gives {first.left.notation} and the other {second.left.notation}.")
    merged(first.symbols, second.symbols)
    joined(first.scope, second.scope)
    return _ratio(first, second)


def _tabulated(move: Tabulate, old: Equation) -> tuple[TableRow, ...]:
    if not isinstance(move.using, Formula) or move.direction not in get_args(Direction):
        raise DeclarationError('it takes two formulas, and rounds to the "nearest", "up" or "down".')
    check_where(move.where, move.using, move.published)
    limit, result = old.symbol(move.using.result.notation), move.published.result
    if result.notation != old.left.notation:
        raise DeclarationError(f"the equation gives {old.left.notation}, but {move.published.id} {result.notation}.")
    symbols = merged(old.symbols, move.using.symbols, move.published.symbols).values()
    scope = joined(valid_scope(move.using, limit), valid_scope(move.published, result), old.scope, scope_of(move.where))
    rows = []
    for outer, row in rows_within(move.using.steps[-1][1], scope):
        for inner, published in rows_within(move.published.steps[-1][1], outer):
            if _points(inner) == _points(scope):
                sides = (replaced(old.right, {limit.notation: row}), published)
                values = (_value(assembled(old.left, side, symbols, old.constants, inner, False)) for side in sides)
                rows.append(TableRow(inner, row, published, Rounding(*values)))
    if not rows:
        raise DeclarationError("the two tables have no range in common.")
    return tuple(rows)


def _points(scope: Scope) -> int:
    """How many ranges are a single value. Two rows that merely touch have one more than their tables."""
    return sum(
        declared.interval.low is not None and declared.interval.low == declared.interval.high
        for declared in scope.ranges
    )
