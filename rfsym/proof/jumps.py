"""At each boundary the two sides agree, or the jump is declared with its size."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from rfsym.core import Formula, Interval, Jumps
from rfsym.core.claims import read_span
from rfsym.core.expression import Term
from rfsym.core.notation import TEXT
from rfsym.errors import DeclarationError
from rfsym.proof.algebra import equal, estimate, evaluated, ratio_within, value_at
from rfsym.proof.cases import Boundary, whole_range
from rfsym.proof.enclosure import inside
from rfsym.proof.outcome import Refuted, Undecided, attempt, weakest
from rfsym.proof.region import Point, middle, narrowing
from rfsym.proof.result import Jump, Method, Proof, Verification, place_words
from rfsym.units import Quantity, significant
from rfsym.units.figures import rounded

_SHOWN_DIGITS = 30  # of a side's value: an enclosure is good to more


@dataclass(frozen=True, eq=False)
class _Declared:
    """One line of a `Jumps` claim."""

    claim: Jumps
    edges: tuple[Fraction, ...]
    size: str | Term

    @property
    def size_words(self) -> str:
        return f"a factor of {TEXT.expression(self.size.expression)}" if isinstance(self.size, Term) else str(self.size)

    @property
    def words(self) -> str:
        claim, symbol = self.claim, self.claim.symbol
        at = ", ".join(significant(edge, 12) for edge in self.edges) + symbol.unit.suffix
        narrowed = [TEXT.interval(each.symbol.notation, each.interval, each.symbol.unit) for each in claim.where]
        scope = ", ".join([*claim.options.values(), *narrowed])
        return f"The result jumps by {self.size_words} at {symbol.notation} = {at}{f' ({scope})' if scope else ''}."

    def covers(self, boundary: Boundary) -> bool:
        region = boundary.region
        return (
            boundary.symbol.notation == self.claim.symbol.notation
            and boundary.edge in self.edges
            and self.claim.options.items() <= region.options.items()
            and all(
                inside(region.box.get(each.symbol.notation, Interval()), each.interval) for each in self.claim.where
            )
        )


def percentage(change: Fraction, digits: int = 3) -> str:
    return f"{'+' if change > 0 else ''}{significant(100 * change, digits)} %"


def prove_boundaries(formula: Formula, found: Sequence[Boundary]) -> Verification:
    """One proof that there is no undeclared jump, one for each declared size, and the jumps themselves."""
    declared = [
        _Declared(claim, tuple(Fraction(str(edge)) for edge in (at if isinstance(at, tuple) else (at,))), size)
        for claim in formula.claims
        if isinstance(claim, Jumps)
        for at, size in claim.sizes
    ]
    undeclared = [boundary for boundary in found if not any(each.covers(boundary) for each in declared)]
    jumps: list[Jump] = []
    proofs: list[Proof] = []
    if found:
        words = "The two sides of each boundary agree" + (", but for the declared jumps." if declared else ".")
        proofs.append(attempt(formula.id, "continuity", words, lambda: _continuous(undeclared, jumps)))
    proofs += [_prove_declared(formula, each, list(filter(each.covers, found)), jumps) for each in declared]
    return Verification(tuple(proofs), tuple(jumps))


def _continuous(found: Sequence[Boundary], jumps: list[Jump]) -> Method:
    methods, refutations = [], []
    for boundary in found:
        try:
            wording = "The left side is {} and the right {}, and no jump is declared."
            methods.append(equal(boundary.left.result, boundary.right.result, boundary.region, wording))
        except Refuted as refutation:
            jump = _jump(boundary, "")
            hint = (
                f" If the rule itself has it, declare it as {percentage(jump.change)}." if jump and jump.change else ""
            )
            refutations.append(Refuted(f"{refutation}{hint}", refutation.counterexample, refutation.method))
            jumps.extend([jump] if jump else [])
    if refutations:
        raise refutations[0]
    return weakest(methods)


def _prove_declared(formula: Formula, declared: _Declared, found: Sequence[Boundary], jumps: list[Jump]) -> Proof:
    def check() -> Method:
        claim = declared.claim
        narrowing(formula, (claim.symbol.within(Interval()), *claim.where))
        scopes = [each for each in whole_range(formula) if claim.options.items() <= each.options.items()]
        if not scopes:
            raise DeclarationError(f"the formula has no such choice as {place_words(claim.options)}.")
        for edge in declared.edges:
            for scope in scopes:
                here = (each for each in found if each.edge == edge and each.region.options == scope.options)
                jump = next(filter(None, (_jump(each, declared.size_words) for each in here)), None)
                if jump is None:
                    raise Refuted("There is no jump here.", scope.place({claim.symbol.notation: edge}))
                if scope is scopes[0]:
                    jumps.append(jump)
        if isinstance(declared.size, Term):
            return weakest(_has_factor(each, declared.size) for each in found)
        return _has_span(found, declared.size)

    return attempt(formula.id, "jump", declared.words, check)


def _has_factor(boundary: Boundary, factor: Term) -> Method:
    left = boundary.left
    expected = left.result * evaluated(factor.expression, left.values, boundary.region.box)
    return equal(boundary.right.result, expected, boundary.region, "The right side is {}, not {}.")


def _has_span(found: Sequence[Boundary], size: str) -> Method:
    """Every change lies in the span, and both its ends are reached, each to its last digit."""
    least, most = read_span(size)
    bounds = Interval(1 + least.ends[0], 1 + most.ends[1])
    method = weakest(
        ratio_within(
            each.right.result, each.left.result, bounds, each.region, lambda ratio: f"It is {percentage(ratio - 1, 4)}."
        )
        for each in found
    )
    for samples in (0, 100):
        changes = [change for each in found for change in _changes(each, samples)]
        if changes and min(changes) <= least.ends[1] and max(changes) >= most.ends[0]:
            return method
    seen = f" Those seen run from {percentage(min(changes))} to {percentage(max(changes))}." if changes else ""
    raise Undecided(f"No point was found at which the jump reaches each end of that span.{seen}")


def _changes(boundary: Boundary, samples: int) -> Iterator[Fraction]:
    for at in (*boundary.region.corners(), *boundary.region.samples(samples)):
        if (sides := _sides(boundary, at)) and (left := estimate(sides[0])):
            yield estimate(sides[1]) / left - 1


def _sides(boundary: Boundary, at: Point) -> tuple[Interval, Interval] | None:
    left, right = value_at(boundary.left.result, at), value_at(boundary.right.result, at)
    return None if left is None or right is None else (left, right)


def _jump(boundary: Boundary, size: str) -> Jump | None:
    """The jump at a plain point of the boundary, if the two sides differ. A table of R² reads best at R = 1."""
    region, symbol = boundary.region, boundary.symbol
    plain = {
        notation: Fraction(1) if Fraction(1) in interval and interval.high is None else middle(interval)
        for notation, interval in region.box.items()
    }
    for points in ([plain], region.samples(50)):
        for at in points:
            if (sides := _sides(boundary, at)) and not sides[0] & sides[1]:
                left, right = (region.formula.result.quantity(rounded(estimate(s), _SHOWN_DIGITS)) for s in sides)
                where = region.place({notation: value for notation, value in at.items() if notation != symbol.notation})
                return Jump(
                    region.formula.id, symbol.name, _usual(symbol.quantity(boundary.edge)), left, right, where, size
                )
    return None


def _usual(quantity: Quantity) -> Quantity:
    return quantity.to("MHz") if quantity.unit.dimension == "frequency" else quantity
