"""The one walk over expressions and tables. A language is a subclass that says how it spells things."""

import keyword
import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import ClassVar, NamedTuple

import sympy

from rfsym.core.code.branches import Branch, branches
from rfsym.core.expression import Comparison, Constant, Expr, Log10, Nearest
from rfsym.core.interval import Interval
from rfsym.core.symbols import Option, Requirement
from rfsym.core.tables import Bands, Choice, Definition, Grid, Row
from rfsym.errors import DeclarationError

# How tightly a piece of code binds.
SUM, PRODUCT, POWER, ATOM = range(4)

# Floats can leave a computed value a few units of the last place short of a tie or a whole number that it really is.
# Rounding adds this share of the value first.
SLACK = 2e-15

_FUNCTIONS = {Log10: "log10", sympy.Max: "max", sympy.Min: "min", sympy.floor: "floor"}


class Code(NamedTuple):
    text: str
    binding: int = ATOM

    def at_least(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


def _spelled(sign: str) -> str:
    if not sign.isalnum():
        return "_"
    word = unicodedata.name(sign, "x").split()[-1].replace("LAMDA", "LAMBDA").replace("-", "_")
    return word.capitalize() if sign.isupper() else word.lower()


def identifier(word: str, reserved: frozenset[str] = frozenset()) -> str:
    """A name or notation as the name of a variable, in ASCII: λ is lambda_."""
    name = re.sub(r"[^A-Za-z0-9_]", lambda sign: _spelled(sign[0]), word)
    name = name if name.isidentifier() else f"v{name}"
    return f"{name}_" if keyword.iskeyword(name) or name in reserved else name


@dataclass(frozen=True)
class Printer(ABC):
    """Keeps the order of operations in which an expression was written."""

    variables: Mapping[str, str]  # by notation: the code for a symbol's number, counted in its own unit
    ranges: Mapping[str, Interval] = field(default_factory=dict)  # by notation, where they are checked beforehand
    options: Mapping[str, str] = field(default_factory=dict)  # the choices that are fixed when the code is printed

    PI: ClassVar[str]
    NO_VALUE: ClassVar[str]  # where no row of a table holds
    SPACE: ClassVar[str] = " "

    @abstractmethod
    def call(self, function: str, *arguments: str) -> str:
        """One of sqrt, log10, max, min, floor, and nearest, whose second argument is the decimal places."""

    @abstractmethod
    def conditional(self, condition: str, then: str, otherwise: str) -> str: ...

    @abstractmethod
    def any_of(self, conditions: Sequence[str]) -> str: ...

    @abstractmethod
    def look_up(self, table: Grid) -> str: ...

    def is_chosen(self, option: Option, choice: str) -> str:
        raise DeclarationError(f"the option {option.name} must be fixed before this code is printed.")

    def number(self, value: Fraction, printed: str) -> str:
        """`printed` is the regulation's own spelling, or nothing."""
        return printed or (str(value) if value.denominator == 1 else repr(float(value)))

    def power(self, base: Expr, exponent: Expr) -> Code:
        return Code(f"{self.code(base).at_least(ATOM)} ** {self.code(exponent).at_least(ATOM)}", POWER)

    def nearest(self, operand: Expr, places: int) -> Code:
        return Code(self.call("nearest", self.expression(operand), str(places)))

    def compare(self, notation: str, relation: str, edge: Fraction) -> str:
        """A symbol against a number that is counted in the symbol's unit."""
        return self.SPACE.join((self.variables[notation], relation, self.number(edge, "")))

    def expression(self, node: Expr) -> str:
        return self.code(node).text

    def code(self, node: Expr) -> Code:
        if node.is_Symbol:
            return Code(self.variables[node.name])
        if isinstance(node, Constant) or node.is_Rational:
            value, printed = (node.value, node.text) if isinstance(node, Constant) else (Fraction(node.p, node.q), "")
            return Code(self.number(value, "" if "/" in printed else printed), SUM if value < 0 else ATOM)
        if node is sympy.pi:
            return Code(self.PI)
        if node.is_Add or (node.is_Mul and _negated(node) is None):
            return self._chain(node)
        if (operand := _negated(node)) is not None:
            # Spreadsheets read -x^2 as (-x)^2, and JavaScript refuses it.
            return Code("-" + self.code(operand).at_least(ATOM), SUM)
        if node.is_Pow:
            if node.exp is sympy.S.Half:
                return Code(self.call("sqrt", self.expression(node.base)))
            return self.power(node.base, node.exp)
        if isinstance(node, Nearest):
            return self.nearest(node.args[0], int(node.args[1]))
        if node.func not in _FUNCTIONS:
            raise DeclarationError(f"rfsym cannot print {node.func.__name__} as code.")
        return Code(self.call(_FUNCTIONS[node.func], *map(self.expression, node.args)))

    def _chain(self, node: Expr) -> Code:
        binding, signs, undone = (SUM, "+-", _negated) if node.is_Add else (PRODUCT, "*/", _inverted)
        words = [self.code(node.args[0]).at_least(binding)]
        for operand in node.args[1:]:
            inner = undone(operand)
            words += [signs[inner is not None], self.code(operand if inner is None else inner).at_least(binding + 1)]
        return Code(self.SPACE.join(words), binding)

    def comparison(self, comparison: Comparison) -> str:
        if comparison.left.is_Symbol and isinstance(comparison.right, Constant):
            return self.compare(comparison.left.name, comparison.relation, comparison.right.value)
        return self.SPACE.join(
            (self.expression(comparison.left), comparison.relation, self.expression(comparison.right))
        )

    def within(self, notation: str, interval: Interval) -> list[str]:
        """The conditions for a symbol to lie in a range."""
        ends = (
            (">=" if interval.includes_low else ">", interval.low),
            ("<=" if interval.includes_high else "<", interval.high),
        )
        return [self.compare(notation, relation, end) for relation, end in ends if end is not None]

    def requirement(self, requirement: Requirement) -> str:
        return self.any_of([self.comparison(comparison) for comparison in requirement.any_of])

    def branches(self, table: Bands) -> tuple[Branch, ...]:
        return branches(table, self.ranges.get(table.symbol.notation, Interval()))

    def cases(self, table: Bands | Choice) -> list[tuple[str, Row | None]]:
        """The rows to try in turn, each with its condition. The last has none; a gap in the table has no row."""
        if isinstance(table, Bands):
            return [
                ("" if edge is None else self.compare(table.symbol.notation, relation, edge), row)
                for relation, edge, row in self.branches(table)
            ]
        if table.option.name in self.options:
            return [("", table.row(self.options[table.option.name]))]
        *first, last = table.rows
        return [*((self.is_chosen(table.option, str(row.when)), row) for row in first), ("", last)]

    def definition(self, defined: Definition) -> str:
        """A step's whole definition as one expression."""
        if isinstance(defined, Grid):
            return self.look_up(defined)
        if not isinstance(defined, Bands | Choice):
            return self.expression(defined)
        text = ""
        for condition, row in reversed(self.cases(defined)):
            value = self.definition(row.then) if row else self.NO_VALUE
            text = self.conditional(condition, value, text) if condition else value
        return text


def _negated(node: Expr) -> Expr | None:
    return node.args[1] if node.is_Mul and len(node.args) == 2 and node.args[0] is sympy.S.NegativeOne else None


def _inverted(node: Expr) -> Expr | None:
    return node.base if node.is_Pow and node.exp is sympy.S.NegativeOne else None
