"""Changes to an unevaluated expression that leave the rest of it as it was written."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

import sympy

from rfsym.core.derivation.steps import Equation, Exact
from rfsym.core.expression import Constant, Expr, Log10, Term, constant, greater, lesser, log10
from rfsym.core.summation import OverSources
from rfsym.core.symbols import Symbol
from rfsym.errors import DeclarationError
from rfsym.units import Unit
from rfsym.units.figures import in_full

ZERO, ONE = Constant("0"), Constant("1")


def rebuilt(node: Expr, arguments: Sequence[Expr]) -> Expr:
    if isinstance(node, sympy.Max | sympy.Min):
        return (greater if isinstance(node, sympy.Max) else lesser)(*map(Term, arguments)).expression
    if _is_negation(node) and _is_negation(arguments[1]):
        return arguments[1].args[1]
    return node.func(*arguments, evaluate=False)


def mapped(node: Expr, leaf: Callable[[Expr], Expr]) -> Expr:
    return rebuilt(node, [mapped(part, leaf) for part in node.args]) if node.args else leaf(node)


def replaced(node: Expr, replacements: Mapping[str, Expr]) -> Expr:
    """With symbols replaced by their notation, all at once."""
    return mapped(node, lambda leaf: replacements.get(leaf.name, leaf) if leaf.is_Symbol else leaf)


def without_units(node: Expr) -> Expr:
    """With 377 for 377 Ω, as befits an equation between numbers that may go on to other units."""
    return mapped(node, lambda leaf: Constant(leaf.text) if isinstance(leaf, Constant) else leaf)


def notations(node: Expr) -> list[str]:
    """The symbols and named constants, in the order in which they are written."""
    if node.is_Symbol:
        return [node.name]
    return list(dict.fromkeys(name for part in node.args for name in notations(part)))


def number(value: Fraction) -> Term:
    if Fraction(in_full(value)) == value:
        return constant(in_full(value))
    return constant(value.numerator) / value.denominator


def _is_reciprocal(node: Expr) -> bool:
    return bool(node.is_Pow and node.exp is sympy.S.NegativeOne)


def _is_negation(node: Expr) -> bool:
    return bool(node.is_Mul and len(node.args) == 2 and node.args[0] is sympy.S.NegativeOne)


def _factors(node: Expr, above: bool = True) -> Iterator[tuple[Expr, bool]]:
    """Each factor of a product, and whether it stands above the line."""
    if node.is_Mul and not _is_negation(node):
        for part in node.args:
            yield from _factors(part, above)
    elif _is_reciprocal(node):
        yield from _factors(node.base, not above)
    else:
        yield node, above


def _quotient(factors: Iterable[tuple[Expr, bool]], *, cancel: bool = True) -> Expr:
    """One fraction. `cancel` removes a factor that stands both above and below the line."""
    sides: dict[bool, list[Expr]] = {True: [], False: []}
    for node, above in factors:
        if cancel and node in sides[not above]:
            sides[not above].remove(node)
        elif node != ONE:
            sides[above].append(node)
    top, bottom = (sympy.Mul(*side, evaluate=False) if side else ONE for side in sides.values())
    return (Term(top) / Term(bottom)).expression if sides[False] else top


def _terms(node: Expr, added: bool = True) -> Iterator[tuple[Expr, bool]]:
    """Each term of a sum, and whether it is added."""
    if node.is_Add:
        for part in node.args:
            yield from _terms(part, added)
    elif _is_negation(node):
        yield from _terms(node.args[1], not added)
    else:
        yield node, added


def _sum(terms: Iterable[tuple[Expr, bool]]) -> Expr:
    parts = [node if added else (-Term(node)).expression for node, added in terms if node != ZERO]
    return sympy.Add(*parts, evaluate=False) if parts else ZERO


def unstacked(node: Expr) -> Expr:
    """With fractions of fractions as one fraction."""

    def lines(part: Expr) -> int:
        return 1 + lines(part.base) if _is_reciprocal(part) else sum(map(lines, part.args)) if part.is_Mul else 0

    if node.is_Mul and not _is_negation(node) and lines(node) > 1:
        return _quotient(((unstacked(part), above) for part, above in _factors(node)), cancel=False)
    return rebuilt(node, [unstacked(part) for part in node.args]) if node.args else node


def reciprocal(node: Expr) -> Expr:
    return _quotient(_factors(node, above=False))


def negated(node: Expr) -> Expr:
    return _sum(sorted(_terms(node, added=False), key=lambda term: not term[1]))


def scaled(node: Expr, factor: Fraction) -> Expr:
    """Times a factor, written as 100 × … or … / 1000."""
    if factor == 1:
        return node
    if factor > 1:
        return (number(factor) * Term(node)).expression
    if node.is_Mul and len(node.args) == 2 and _is_reciprocal(node.args[1]):
        return (Term(node.args[0]) / (number(1 / factor) * Term(node.args[1].base))).expression
    return (Term(node) / number(1 / factor)).expression


def neutral(symbols: Iterable[Symbol]) -> dict[str, Expr]:
    """Each symbol as 1, or as 0 if it is a level: the point at which only the constants of a formula are left."""
    return {symbol.notation: ZERO if symbol.unit.decibels else ONE for symbol in symbols}


def pruned(node: Expr) -> Expr:
    """Without the factors of 1 and the terms of 0 that putting in values leaves."""
    if not node.args:
        return node
    node = rebuilt(node, [pruned(part) for part in node.args])
    if node.is_Add or _is_negation(node):
        return _sum(_terms(node))
    if node.is_Mul or _is_reciprocal(node):
        return ZERO if (ZERO, True) in list(_factors(node)) else _quotient(_factors(node))
    if node.is_Pow and (node.base == ONE or node.exp == ZERO):
        return ONE
    return ZERO if isinstance(node, Log10) and node.args[0] == ONE else node


def at_point(node: Expr, constants: Iterable[Exact], point: Mapping[str, Expr]) -> Expr:
    """In numbers alone. A sum over sources has one source."""

    def single(part: Expr) -> Expr:
        if isinstance(part, OverSources):
            return single(part.args[0])
        return rebuilt(part, [single(argument) for argument in part.args]) if part.args else part

    return pruned(replaced(closed(single(node), constants), point))


def closed(node: Expr, constants: Iterable[Exact]) -> Expr:
    """With each named constant written out."""
    return replaced(
        node,
        {
            constant.notation: Constant(constant.digits) if constant.digits else constant.definition
            for constant in constants
        },
    )


def printed(equation: Equation) -> Expr:
    """The right side as it is shown: short constants as digits, the others by name."""
    return closed(equation.right, (constant for constant in equation.constants if constant.digits))


def shifted(node: Expr, offset: Fraction) -> Expr:
    return _sum([(node, True), (number(abs(offset)).expression, offset > 0)])


def from_level(level: Expr, unit: Unit) -> Expr:
    return (10 ** (Term(level) / unit.decibels)).expression


def as_level(node: Expr, decibels: Fraction, levels: Mapping[str, tuple[Expr, Unit]]) -> Expr:
    """`decibels` × log10 of a product, as a sum. `levels` gives the symbols that are levels themselves."""
    return _sum(_logarithms(node, decibels, levels))


def _logarithms(node: Expr, weight: Fraction, levels: Mapping[str, tuple[Expr, Unit]]) -> Iterator[tuple[Expr, bool]]:
    if node.is_Mul and not _is_negation(node):
        for part in node.args:
            yield from _logarithms(part, weight, levels)
    elif node.is_Pow and (node.exp.is_Rational or isinstance(node.exp, Constant)):
        yield from _logarithms(node.base, weight * Fraction(str(node.exp)), levels)
    elif node.is_Pow and node.base == Constant("10"):
        exponent = replaced(node.exp, {name: from_level(*level) for name, level in levels.items()})
        yield _quotient([(number(abs(weight)).expression, True), *_factors(exponent)]), weight > 0
    elif node.is_Symbol and node.name in levels:
        level, unit = levels[node.name]
        yield scaled(level, abs(weight) / unit.decibels), weight > 0
    else:
        inner = replaced(node, {name: from_level(*level) for name, level in levels.items()})
        yield (number(abs(weight)) * log10(Term(inner))).expression, weight > 0


def value_for(name: str, form: Expr, value: Expr) -> Expr:
    """The unknown `name`, given that `form`, in which it is the only symbol, is equal to `value`."""
    if form.is_Symbol:
        return value
    terms, factors = list(_terms(form)), list(_factors(form))
    for parts, join, undo in ((terms, _sum, negated), (factors, _quotient, reciprocal)):
        holding = [part for part in parts if name in notations(part[0])]
        if len(holding) == 1 and holding[0][0] != form:
            (inner, direct), others = (
                holding[0],
                [(node, not sign) for node, sign in parts if (node, sign) not in holding],
            )
            rest = pruned(join([(value, True), *others]))
            return value_for(name, inner, rest if direct else undo(rest))
    raise DeclarationError(f"{name} cannot be found from this form. Write it once, as a factor, a divisor or a term.")
