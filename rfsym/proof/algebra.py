"""Declared expressions in sympy's evaluated form, and the identities and bounds that hold between them."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache, lru_cache

import sympy

from rfsym.core import Interval
from rfsym.core.expression import Expr, plain
from rfsym.core.symbols import Input
from rfsym.errors import DeclarationError
from rfsym.proof.enclosure import NOT_NEGATIVE, POSITIVE, Box, Undefined, enclose, inside, is_point, sign
from rfsym.proof.outcome import Refuted, Undecided
from rfsym.proof.region import Point, Region, boxed
from rfsym.proof.result import Method
from rfsym.units import Unit, significant
from rfsym.units.figures import digits_apart
from rfsym.units.quantity import convertible

Values = Mapping[str, Expr]  # by notation

_SAMPLES = 200
_FEWEST_SAMPLES = 50
_AGREEMENT = Fraction(1, 10**30)
_LARGEST_TO_SIMPLIFY = 40  # operations; sympy can take minutes beyond


def variable(declared: Input) -> Expr:
    """An input as a symbol that knows its sign, without which sympy leaves roots and logarithms alone."""
    known = "real"
    if inside(declared.interval, NOT_NEGATIVE):
        known = "positive" if inside(declared.interval, POSITIVE) else "nonnegative"
    return sympy.Symbol(declared.symbol.notation, **{known: True})


def rational(value: Fraction) -> Expr:
    return sympy.Rational(value.numerator, value.denominator)


def evaluated(expression: Expr, values: Values, box: Box) -> Expr:
    """A declared expression with `values` for its symbols, and each Max and Min settled as far as the box allows."""
    names = _names(expression)
    if unknown := [name for name in names if name not in values]:
        raise DeclarationError(f"it uses {', '.join(unknown)}, which is neither an input nor a step.")
    result = _evaluated(expression, tuple((name, values[name]) for name in names))
    if _has_extremes(result):
        return result.replace(lambda part: isinstance(part, sympy.Max | sympy.Min), lambda part: _settled(part, box))
    return result


@lru_cache(maxsize=4096)
def _names(expression: Expr) -> tuple[str, ...]:
    return tuple(sorted(symbol.name for symbol in expression.free_symbols))


@lru_cache(maxsize=4096)
def _has_extremes(expression: Expr) -> bool:
    return bool(expression.has(sympy.Max, sympy.Min))


@lru_cache(maxsize=4096)
def _evaluated(expression: Expr, values: tuple[tuple[str, Expr], ...]) -> Expr:
    named = dict(values)

    def built(node: Expr) -> Expr:
        if not node.args:
            return named[node.name] if node.is_Symbol else node
        arguments = [built(part) for part in node.args]
        return _log10(*arguments) if node.func.__name__ == "log10" else node.func(*arguments)

    return built(plain(expression))


def _log10(value: Expr) -> Expr:
    return sympy.log(value) / sympy.log(10)


def _settled(extreme: Expr, box: Box) -> Expr:
    wanted = 1 if isinstance(extreme, sympy.Max) else -1
    for candidate in extreme.args:
        if all(sign_of(candidate - other, box) in (0, wanted) for other in extreme.args):
            return candidate
    return extreme


def converted(value: Expr, source: Unit, target: Unit) -> Expr:
    """A number counted in one unit, as it is counted in another."""
    if source is target:
        return value
    if not convertible(source, target):
        raise DeclarationError(f"{source} ({source.dimension}) cannot be given in {target} ({target.dimension}).")
    if source.decibels:
        value = 10 ** ((value + rational(source.offset)) / source.decibels)
    value *= rational(source.scale / target.scale)
    return target.decibels * _log10(value) - rational(target.offset) if target.decibels else value


def sign_of(expression: Expr, box: Box) -> int | None:
    try:
        return sign(enclose(expression, box))
    except Undefined:
        return None


def value_at(expression: Expr, at: Point) -> Interval | None:
    """A tight enclosure at one point, if there is a finite one."""
    try:
        found = enclose(expression, boxed(at))
    except Undefined:
        return None
    return found if len(found.ends) == 2 else None


def estimate(enclosure: Interval) -> Fraction:
    return sum(enclosure.ends, Fraction(0)) / 2


def apart(first: Interval, second: Interval) -> tuple[str, str]:
    """Two values with enough figures to tell them apart."""
    one, other = estimate(first), estimate(second)
    digits = digits_apart(one, other)
    return significant(one, digits), significant(other, digits)


def _rewritten(left: Expr, right: Expr) -> Iterator[Expr]:
    """Expressions that are zero only if the two are equal, the cheapest first."""
    yield left - right
    yield sympy.expand(left - right)
    if left.is_positive and right.is_positive:
        yield sympy.expand(sympy.expand_log(sympy.log(left) - sympy.log(right), factor=True))
    if sympy.count_ops(left - right) <= _LARGEST_TO_SIMPLIFY:
        yield sympy.simplify(left - right)


def identical(left: Expr, right: Expr, box: Box) -> bool:
    """Whether algebra shows the two to be equal wherever both have a value in the box."""
    fixed = {
        symbol: rational(box[symbol.name].ends[0])
        for symbol in left.free_symbols | right.free_symbols
        if is_point(box[symbol.name])
    }
    return any(each == 0 for each in _rewritten(left.xreplace(fixed), right.xreplace(fixed)))


def equal(left: Expr, right: Expr, region: Region, wording: str = "One side is {}, the other {}.") -> Method:
    """Prove an identity by algebra, or else hold it against samples to 30 digits."""

    def agreeing(count: int) -> int:
        agreed = 0
        for at in region.samples(count):
            one, other = value_at(left, at), value_at(right, at)
            if one is None or other is None:
                continue
            if not one & other:
                raise Refuted(wording.format(*apart(one, other)), region.place(at), "interval")
            ends = (*one.ends, *other.ends)
            agreed += max(ends) - min(ends) <= _AGREEMENT * max(Fraction(1), abs(ends[0]))
        return agreed

    if left == right:
        return "symbolic"
    agreeing(1)
    if identical(left, right, region.box):
        return "symbolic"
    if agreeing(_SAMPLES) < (1 if all(map(is_point, region.box.values())) else _FEWEST_SAMPLES):
        raise Undecided("Algebra does not settle it, and too few samples have a value.")
    return "sampled"


def never_negative(expression: Expr) -> Callable[[Box], bool]:
    """A test of boxes. An enclosure is tight only if each symbol stands once, so it tries two forms."""
    factored = cache(lambda: sympy.factor_terms(sympy.expand_mul(expression)))
    return lambda box: sign_of(expression, box) in (0, 1) or sign_of(factored(), box) in (0, 1)


def ratio_within(
    top: Expr, bottom: Expr, bounds: Interval, region: Region, wording: Callable[[Fraction], str]
) -> Method:
    """Prove that a quotient stays within closed bounds. `wording` says what is wrong with one that does not."""
    quotient = top / bottom
    low, high = map(rational, bounds.ends)
    margins = cache(lambda: (never_negative(top - low * bottom), never_negative(high * bottom - top)))

    def proves(box: Box) -> bool:
        if inside(enclose(quotient, box), bounds):
            return True
        return inside(enclose(bottom, box), POSITIVE) and all(margin(box) for margin in margins())

    def refutes(at: Point) -> str:
        found = value_at(quotient, at)
        return wording(estimate(found)) if found is not None and not found & bounds else ""

    return region.everywhere(proves, refutes)
