"""Prints an expression in the order in which it was written, as LaTeX or as plain text."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import sympy

from rfsym.core.expression import Comparison, Constant, Expr, Log10, Nearest
from rfsym.core.interval import Interval
from rfsym.core.summation import INDEX, OverSources, is_per_source
from rfsym.units import UNITS, Unit
from rfsym.units.figures import in_full

_GREEK = {"λ": r"\lambda", "η": r"\eta", "θ": r"\theta", "Δ": r"\Delta", "τ": r"\tau", "Γ": r"\Gamma"}
_UNIT_SIGNS = {"µ": r"\mu", "Ω": r"\Omega", "²": "^{2}", "%": r"\%", "·": r"{\cdot}"}
_RELATIONS = {"<=": (r"\le", "≤"), ">=": (r"\ge", "≥"), "~=": (r"\approx", "≈")}
# After a word such as EIRP, or after a unit, a thin space would not read as a product.
_WORD_AT_END = re.compile(r"(\\text\{[^{}]*\}(\^\{2\})?|\\Omega)$")

# How tightly a piece of text binds. A number with a unit binds like a product.
_SUM, _QUOTIENT, _PRODUCT, _POWER, _ATOM = range(5)


class _Piece(NamedTuple):
    text: str
    binding: int
    numeric: bool = False  # ends in a number or a unit


# Gives the digits and the unit to print in place of a symbol, by its notation; None leaves the symbol.
Substitute = Callable[[str], tuple[str, Unit] | None]


@dataclass(frozen=True)
class Notation:
    """The printer. There are two: `LATEX` and `TEXT`."""

    latex: bool
    slashes: bool = False  # in LaTeX, fractions on one line, as in the cell of a table

    def symbol(self, notation: str) -> str:
        if not self.latex:
            return notation
        base, _, subscript = notation.partition("_")
        index = f",{INDEX}" if is_per_source(subscript) else ""
        subscript = subscript[: len(subscript) - len(index)].replace("_", ",")
        return self._letters(base) + (f"_{{{self._letters(subscript)}{index}}}" if subscript else "")

    def _letters(self, word: str) -> str:
        return _GREEK.get(word) or (word if len(word) == 1 or word.isdigit() else self.words(word))

    def words(self, text: str) -> str:
        """Our own words inside mathematics."""
        return rf"\text{{{text}}}" if self.latex else text

    def unit(self, unit: Unit) -> str:
        if not self.latex:
            return unit.name
        return "".join(
            _UNIT_SIGNS.get(part) or self.words(part) for part in re.findall(r"[µΩ²%·]|[^µΩ²%·]+", unit.name)
        )

    def number(self, digits: str, unit: Unit = UNITS["1"]) -> str:
        """Digits as `significant` gives them, with their unit."""
        if not self.latex:
            return digits + unit.suffix
        mantissa, _, exponent = digits.partition("e")
        text = rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else digits
        return text + (rf"\,{self.unit(unit)}" if unit.suffix else "")

    def relation(self, sign: str) -> str:
        in_latex, in_text = _RELATIONS.get(sign, (sign, sign))
        return in_latex if self.latex else in_text

    def comparison(self, comparison: Comparison, substitute: Substitute | None = None) -> str:
        left, right = (self.expression(side, substitute) for side in (comparison.left, comparison.right))
        return f"{left} {self.relation(comparison.relation)} {right}"

    def interval(self, notation: str, interval: Interval, unit: Unit) -> str:
        """Such as `0.3 ≤ f < 1.5 GHz`."""
        symbol = self.symbol(notation)
        if interval.high is None:
            if interval.low is None:
                return f"{self.words('any ')}{symbol}"
            sign = self.relation(">=" if interval.includes_low else ">")
            return f"{symbol} {sign} {self.number(in_full(interval.low), unit)}"
        high = self.number(in_full(interval.high), unit)
        if interval.low == interval.high:
            return f"{symbol} = {high}"
        upper = f"{symbol} {self.relation('<=' if interval.includes_high else '<')} {high}"
        if interval.low is None:
            return upper
        return f"{self.number(in_full(interval.low))} {self.relation('<=' if interval.includes_low else '<')} {upper}"

    def expression(self, expression: Expr, substitute: Substitute | None = None) -> str:
        return self._piece(expression, substitute).text

    def _piece(self, node: Expr, substitute: Substitute | None) -> _Piece:
        if node.is_Symbol:
            value = substitute(node.name) if substitute else None
            return self._value(*value) if value else _Piece(self.symbol(node.name), _ATOM)
        if isinstance(node, Constant):
            return self._value(node.text, node.unit)
        if node.is_Rational:
            return self._rational(Fraction(node.p, node.q))
        if node is sympy.pi:
            return _Piece(r"\pi" if self.latex else "π", _ATOM)
        if node.is_Add:
            return self._sum(node.args, substitute)
        if node.is_Mul or _is_reciprocal(node):
            return self._product(node.args if node.is_Mul else (node,), substitute)
        if node.is_Pow:
            return self._power(node, substitute)
        return self._function(node, substitute)

    def _value(self, digits: str, unit: Unit = UNITS["1"]) -> _Piece:
        binding = _SUM if digits.startswith("-") else _PRODUCT if unit.suffix or "e" in digits else _ATOM
        return _Piece(self.number(digits, unit), binding, numeric=True)

    def _rational(self, value: Fraction) -> _Piece:
        if Fraction(in_full(value)) == value:
            return self._value(in_full(value))
        top, bottom = abs(value.numerator), value.denominator
        text = rf"\frac{{{top}}}{{{bottom}}}" if self.latex else f"{top}/{bottom}"
        return _Piece(f"-{text}", _SUM) if value < 0 else _Piece(text, _QUOTIENT)

    def _bracketed(self, text: str) -> str:
        return rf"\left({text}\right)" if self.latex else f"({text})"

    def _at_least(self, piece: _Piece, binding: int) -> str:
        return piece.text if piece.binding >= binding else self._bracketed(piece.text)

    def _sum(self, terms: Sequence[Expr], substitute: Substitute | None) -> _Piece:
        text = self.expression(terms[0], substitute)
        if isinstance(terms[0], OverSources):
            text = self._bracketed(text)
        for node in terms[1:]:
            piece = self._piece(node, substitute)
            if piece.text.startswith("-") and (node.is_Rational or (node.is_Mul and node.args[0].is_Rational)):
                text += f" - {piece.text[1:]}"
            else:
                text += f" + {self._bracketed(piece.text) if piece.text.startswith('-') else piece.text}"
        return _Piece(text, _SUM)

    def _product(self, factors: Sequence[Expr], substitute: Substitute | None) -> _Piece:
        if factors[0].is_Rational and factors[0] < 0:
            rest = factors[1:] if factors[0] == -1 else (-factors[0], *factors[1:])
            return _Piece("-" + self._at_least(self._product(rest, substitute), _QUOTIENT), _SUM)
        above = [node for node in factors if not _is_reciprocal(node)] or [sympy.S.One]
        below = [
            node.base if node.exp == -1 else sympy.Pow(node.base, -node.exp, evaluate=False)
            for node in factors
            if _is_reciprocal(node)
        ]
        top = self._factors(above, substitute)
        if not below:
            return top
        bottom = self._factors(below, substitute)
        if self.latex and not self.slashes:
            return _Piece(rf"\frac{{{top.text}}}{{{bottom.text}}}", _PRODUCT, top.numeric or bottom.numeric)
        lone_value = len(below) == 1 and below[0].is_Atom and bottom.binding == _PRODUCT
        divisor = bottom.text if lone_value else self._at_least(bottom, _POWER)
        return _Piece(f"{self._at_least(top, _PRODUCT)} / {divisor}", _QUOTIENT)

    def _factors(self, factors: Sequence[Expr], substitute: Substitute | None) -> _Piece:
        pieces = [self._piece(node, substitute) for node in factors]
        if len(pieces) == 1:
            return pieces[0]
        text = self._at_least(pieces[0], _PRODUCT)
        ends_in_sum = isinstance(factors[-1], OverSources)  # which reaches to the end, and so needs no brackets
        for piece in pieces[1:]:
            factor = piece.text if ends_in_sum and piece is pieces[-1] else self._at_least(piece, _PRODUCT)
            if factor in ("π", r"\pi") or factor.startswith(r"\sum"):
                text += factor
            elif substitute or factor[0].isdigit() or piece.numeric or factor.startswith(r"\frac"):
                text += (r" \times " if self.latex else " × ") + factor
            else:
                text += (r" \cdot " if _WORD_AT_END.search(text) else r"\,") + factor if self.latex else f"·{factor}"
        return _Piece(text, _SUM if ends_in_sum else _PRODUCT, pieces[-1].numeric)

    def _power(self, node: Expr, substitute: Substitute | None) -> _Piece:
        base = self._piece(node.base, substitute)
        if node.exp is sympy.S.Half:
            return _Piece(rf"\sqrt{{{base.text}}}" if self.latex else f"√{self._at_least(base, _ATOM)}", _POWER)
        raised = self._at_least(base, _ATOM)
        if self.latex:
            return _Piece(f"{raised}^{{{self._exponent(node.exp, substitute)}}}", _POWER)
        exponent = self._at_least(self._piece(node.exp, substitute), _ATOM)
        return _Piece(raised + ("²" if exponent == "2" else f"^{exponent}"), _POWER)

    def _exponent(self, node: Expr, substitute: Substitute | None) -> str:
        """A fraction in an exponent is set on one line, where it stays legible."""
        if node.is_Mul and len(node.args) == 2 and node.args[1].is_Pow and node.args[1].exp == -1:
            top, bottom = self._piece(node.args[0], substitute), self._piece(node.args[1].base, substitute)
            return f"{self._at_least(top, _PRODUCT if node.args[0].is_Add else _SUM)}/{self._at_least(bottom, _POWER)}"
        return self.expression(node, substitute)

    def _function(self, node: Expr, substitute: Substitute | None) -> _Piece:
        if isinstance(node, OverSources):
            term = self._at_least(self._piece(node.args[0], substitute), _QUOTIENT)
            return _Piece(rf"\sum_{{{INDEX}}} {term}" if self.latex else f"Σ {term}", _SUM)
        if isinstance(node, Nearest):
            places, inner = int(node.args[1]), self.expression(node.args[0], substitute)
            text = self.words("round") + self._bracketed(f"{inner}, {places}" if places else inner)
            return _Piece(text, _POWER)
        inner = (r",\; " if self.latex else ", ").join(self.expression(part, substitute) for part in node.args)
        if isinstance(node, sympy.floor) and self.latex:
            return _Piece(rf"\left\lfloor {inner} \right\rfloor", _ATOM)
        names = {
            Log10: (r"\log_{10}", "log10"),
            sympy.log: (r"\ln", "ln"),
            sympy.Max: (r"\max", "max"),
            sympy.Min: (r"\min", "min"),
        }
        in_latex, in_text = names.get(node.func, (self.words(node.func.__name__), node.func.__name__))
        return _Piece((in_latex if self.latex else in_text) + self._bracketed(inner), _POWER)


def _is_reciprocal(node: Expr) -> bool:
    return bool(node.is_Pow and node.exp.is_Rational and node.exp < 0)


LATEX = Notation(latex=True)
TEXT = Notation(latex=False)
