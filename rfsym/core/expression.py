"""Arithmetic that builds unevaluated sympy expressions, so that a formula keeps the form its regulation gives it.

A `Term` wraps the sympy expression while it is being written. The only nodes that it builds are `Add`, `Mul`, `Pow`,
`Max`, `Min`, `floor`, `log10`, `Nearest`, `Constant`, `Symbol` and `pi`. As in sympy, a - b is `Add(a, Mul(-1, b))`,
a / b is `Mul(a, Pow(b, -1))` and a root is `Pow(a, 1/2)`. Those bare -1 and 1/2 are structure; every number that the
regulation prints is a `Constant`.
"""

import operator
from dataclasses import dataclass
from fractions import Fraction
from types import MappingProxyType
from typing import Any, TypeAlias

import sympy
from sympy.codegen import cfunctions

from rfsym.units import UNITS, Unit

Expr: TypeAlias = Any  # sympy ships no usable types
Log10 = cfunctions.log10

RELATIONS = MappingProxyType({"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge})


class Constant(sympy.AtomicExpr):  # type: ignore[misc]
    """An exact number that remembers how it is printed ("3.0", "1.31e-2") and in which unit it is counted."""

    __slots__ = ("text", "unit", "value")
    is_number = is_real = is_finite = is_commutative = True
    text: str
    unit: Unit
    value: Fraction

    def __new__(cls, text: str, unit: str = "1") -> "Constant":
        self: Constant = sympy.AtomicExpr.__new__(cls)
        self.text, self.unit, self.value = text, UNITS[unit], Fraction(text)
        return self

    def __getnewargs__(self) -> tuple[str, str]:
        return self._hashable_content()

    def _hashable_content(self) -> tuple[str, str]:
        return self.text, self.unit.name

    def doit(self, **hints: object) -> Expr:
        return sympy.Rational(self.value.numerator, self.value.denominator)

    def _eval_evalf(self, precision: int) -> Expr:
        return self.doit()._eval_evalf(precision)

    def _sympystr(self, printer: object) -> str:
        return self.text


class Nearest(sympy.Function):  # type: ignore[misc]
    """`Nearest(x, places)` is x rounded to so many decimal places, with ties going up."""

    nargs = 2


class Term:
    """An expression under construction."""

    def __init__(self, expression: Expr) -> None:
        self.expression = expression

    def __add__(self, other: "Operand") -> "Term":
        return _node(sympy.Add, self, other)

    def __radd__(self, other: "Operand") -> "Term":
        return _node(sympy.Add, other, self)

    def __sub__(self, other: "Operand") -> "Term":
        return self + -term(other)

    def __rsub__(self, other: "Operand") -> "Term":
        return other + -self

    def __neg__(self) -> "Term":
        return _node(sympy.Mul, Term(sympy.S.NegativeOne), self)

    def __mul__(self, other: "Operand") -> "Term":
        return _node(sympy.Mul, self, other)

    def __rmul__(self, other: "Operand") -> "Term":
        return _node(sympy.Mul, other, self)

    def __truediv__(self, other: "Operand") -> "Term":
        return self * term(other) ** Term(sympy.S.NegativeOne)

    def __rtruediv__(self, other: "Operand") -> "Term":
        return term(other) / self

    def __pow__(self, other: "Operand") -> "Term":
        return _node(sympy.Pow, self, other)

    def __rpow__(self, other: "Operand") -> "Term":
        return _node(sympy.Pow, other, self)

    def __lt__(self, other: "Operand") -> "Comparison":
        return Comparison(self.expression, "<", term(other).expression)

    def __le__(self, other: "Operand") -> "Comparison":
        return Comparison(self.expression, "<=", term(other).expression)

    def __gt__(self, other: "Operand") -> "Comparison":
        return Comparison(self.expression, ">", term(other).expression)

    def __ge__(self, other: "Operand") -> "Comparison":
        return Comparison(self.expression, ">=", term(other).expression)


Operand: TypeAlias = Term | int | float


@dataclass(frozen=True)
class Comparison:
    left: Expr
    relation: str  # a key of RELATIONS
    right: Expr


def constant(number: int | float | str, unit: str = "1") -> Term:
    """An exact constant. A float means the decimal as it is typed; text keeps trailing zeros and exponents too."""
    return Term(Constant(str(number), unit))


def term(operand: Operand) -> Term:
    return operand if isinstance(operand, Term) else constant(operand)


def unevaluated(kind: Any, *arguments: Expr) -> Expr:
    if kind not in (sympy.Max, sympy.Min):
        return kind(*arguments, evaluate=False)
    # Max and Min sort their arguments even when unevaluated.
    node = sympy.Expr.__new__(kind, *arguments)
    node._argset = frozenset(arguments)
    return node


def _node(kind: Any, *operands: Operand) -> Term:
    return Term(unevaluated(kind, *(term(operand).expression for operand in operands)))


pi = Term(sympy.pi)


def sqrt(operand: Operand) -> Term:
    return term(operand) ** Term(sympy.S.Half)


def log10(operand: Operand) -> Term:
    return _node(Log10, operand)


def floor(operand: Operand) -> Term:
    return _node(sympy.floor, operand)


def nearest(operand: Operand, places: int = 0) -> Term:
    """Rounded to so many decimal places, with ties going up."""
    return _node(Nearest, operand, Term(sympy.Integer(places)))


def greater(*operands: Operand) -> Term:
    """Whichever is greater."""
    return _node(sympy.Max, *operands)


def lesser(*operands: Operand) -> Term:
    """Whichever is less."""
    return _node(sympy.Min, *operands)


def plain(expression: Expr, replacements: dict[Expr, Expr] | None = None) -> Expr:
    """The expression in sympy's own nodes alone, still unevaluated, with symbols replaced as given."""
    if isinstance(expression, Constant):
        return expression.doit()
    if not expression.args:
        return (replacements or {}).get(expression, expression)
    arguments = [plain(argument, replacements) for argument in expression.args]
    if isinstance(expression, Nearest):
        scale = 10 ** arguments[1]
        return sympy.floor(arguments[0] * scale + sympy.S.Half, evaluate=False) / scale
    return expression.func(*arguments, evaluate=False)
