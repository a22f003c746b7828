"""A sum over any number of sources. Each term is an ordinary formula."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import sympy

from rfsym.core.expression import Expr
from rfsym.core.fingerprint import digest
from rfsym.core.formula import Formula
from rfsym.core.notation import LATEX, TEXT, Notation
from rfsym.core.source import Doubt, Source
from rfsym.core.symbols import Symbol
from rfsym.core.trace import Trace
from rfsym.errors import RfsymError
from rfsym.units import Quantity, exact, significant
from rfsym.units.figures import DIGITS, digits_apart, rounded

_MOST_SHOWN_DIGITS = 45


@dataclass(frozen=True, eq=False)
class Total:
    """Σ over the sources of one of `terms` each. With a `relation`, it is a test: the sum against 1."""

    id: str
    title: str
    source: Source
    result: Symbol
    terms: Sequence[Formula]
    relation: str = "<="  # "<=", "<", or "" for a sum that is compared with nothing
    note: str = ""
    # Other forms of a term, such as a squared ratio of fields for a ratio of power densities. The statement of the sum
    # and its fingerprint leave them out.
    alike: Sequence[Formula] = ()

    def takes(self, term: Formula) -> bool:
        return any(term.id == allowed.id for allowed in (*self.terms, *self.alike))

    def trace(self, terms: Iterable[Trace]) -> "TotalTrace":
        traces = tuple(terms)
        if not traces:
            raise RfsymError(f"{self.id}: a sum needs at least one term.")
        for trace in traces:
            if not self.takes(trace.formula):
                allowed = ", ".join(term.id for term in (*self.terms, *self.alike))
                raise RfsymError(f"{self.id}: {trace.formula.id} is not one of its terms, which are {allowed}.")
        return TotalTrace(self, traces, exact.settle(sum((trace.value for trace in traces), Fraction(0))))

    @property
    def expression(self) -> Expr:
        """The sum in sympy, with each input indexed by its source."""
        sums = []
        for number, term in enumerate(self.terms, 1):
            index = sympy.Symbol("i", integer=True)
            indexed = {
                declared.symbol.expression: sympy.IndexedBase(declared.symbol.notation)[index]
                for declared in term.inputs
            }
            sums.append(sympy.Sum(term.expression.xreplace(indexed), (index, 1, sympy.Symbol(f"n_{number}"))))
        return sympy.Add(*sums, evaluate=False)

    def written(self, notation: Notation, terms: Iterable[Formula] | None = None) -> str:
        """The sum over all its kinds of term, or over those given."""
        sign = r"\sum " if notation.latex else "Σ "
        sums = dict.fromkeys(sign + notation.expression(term.steps[-1][1]) for term in terms or self.terms)
        return " + ".join(sums)

    def _statement(self, notation: Notation) -> str:
        if self.relation:
            return f"{self.written(notation)} {notation.relation(self.relation)} 1"
        return f"{notation.symbol(self.result.notation)} = {self.written(notation)}"

    def latex(self) -> str:
        return self._statement(LATEX)

    def text(self) -> str:
        return self._statement(TEXT)

    @property
    def fingerprint(self) -> str:
        return digest((self.relation, [term.fingerprint for term in self.terms]))

    def _repr_latex_(self) -> str:
        return f"$${self.latex()}$$"

    def __repr__(self) -> str:
        return f"<Total {self.id}: {self.title}>"


@dataclass(frozen=True)
class TotalTrace:
    formula: Total
    terms: tuple[Trace, ...]
    value: Fraction

    @property
    def symbol(self) -> Symbol:
        return self.formula.result

    @property
    def result(self) -> Quantity:
        return self.symbol.quantity(self.value)

    @property
    def passes(self) -> bool:
        return self.value < 1 if self.formula.relation == "<" else self.value <= 1

    @property
    def earlier(self) -> tuple[Trace, ...]:
        return self.terms

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        total = self.formula
        if total.source.evidence != "unconfirmed":
            return ()
        return (Doubt(total.id, f"{total.title} ({total.source.citation})"),)

    def working(self, notation: Notation = LATEX, digits: int = DIGITS) -> list[str]:
        """The sides of the line: the sum, its terms with enough figures to add up to the printed result, the result."""
        digits = shown = digits_apart(self.value, Fraction(1), digits) if self.formula.relation else digits
        while shown < _MOST_SHOWN_DIGITS and rounded(self.value, digits) != rounded(
            sum((rounded(term.value, shown) for term in self.terms), Fraction(0)), digits
        ):
            shown += 1
        return [
            self.formula.written(notation, (term.formula for term in self.terms)),
            " + ".join(notation.number(significant(term.value, shown), term.symbol.unit) for term in self.terms),
            notation.number(significant(self.value, digits), self.symbol.unit),
        ]

    def latex(self) -> str:
        return " = ".join(self.working())

    def _repr_latex_(self) -> str:
        return f"$${self.latex()}$$"

    def __repr__(self) -> str:
        return f"<Trace {self.formula.id}: {self.result}>"

    def __str__(self) -> str:
        return " = ".join(self.working(TEXT))

    def to_dict(self) -> dict[str, Any]:
        return {
            "formula": self.formula.id,
            "terms": [term.to_dict() for term in self.terms],
            "result": self.result.to_dict(),
            "source": self.formula.source.citation,
            "evidence": self.formula.source.evidence,
            "unconfirmed": [doubt.text for doubt in self.doubts],
        }
