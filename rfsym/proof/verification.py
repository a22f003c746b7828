"""All the proofs about one formula, sum or derivation, found from its declaration alone."""

from collections.abc import Iterable, Iterator
from functools import cache, partial

from rfsym.core import Agrees, Equivalent, Formula, Inverse, Jumps, Stationary, Symbol, Total
from rfsym.core.formula import needs
from rfsym.core.notation import TEXT
from rfsym.errors import DeclarationError
from rfsym.proof import coverage, derivations, dimensions, equivalence, monotonicity, values
from rfsym.proof.cases import boundaries, cases
from rfsym.proof.jumps import prove_boundaries
from rfsym.proof.modules import Entry
from rfsym.proof.outcome import Undecided, attempt
from rfsym.proof.result import Jump, Method, Proof, Verification


def prove(*entries: Entry) -> Verification:
    """A claim that is false, undecided or wrongly declared gives a proof that does not hold, never an error."""
    found = [each for entry in entries for each in _findings(entry)]
    return Verification(
        tuple(each for each in found if isinstance(each, Proof)),
        tuple(each for each in found if isinstance(each, Jump)),
    )


def _findings(entry: Entry) -> Iterable[Proof | Jump]:
    if isinstance(entry, Formula):
        return _about_formula(entry)
    if isinstance(entry, Total):
        words = "Its terms all have the unit of the sum."
        return [attempt(entry.id, "dimensions", words, lambda: dimensions.terms_match(entry))]
    return derivations.prove(entry)


def _about_formula(formula: Formula) -> Iterator[Proof | Jump]:
    sides = (side for needed in formula.requires for each in needed.any_of for side in (each.left, each.right))
    if stray := {name for side in sides for name in needs(side)} - {each.symbol.notation for each in formula.inputs}:
        reason = f"One uses {', '.join(sorted(stray))}."
        yield Proof(formula.id, "finite", "The requirements use inputs alone.", "symbolic", False, reason)
        return
    proof = partial(attempt, formula.id)
    found = cache(lambda: cases(formula))
    edges = cache(lambda: tuple(boundaries(formula, found())))

    words = "Dimensions and units agree" + ("." if formula.nature == "law" else ", where no bare number hides a unit.")
    yield proof("dimensions", words, lambda: dimensions.balanced(formula))
    yield proof("finite", "Every step has a finite value over the whole range.", lambda: values.finite(found()))
    if formula.nature == "limit":
        yield proof("positive", "The result is positive over the whole range.", lambda: values.positive(found()))

    tables = coverage.tables(formula)
    if tables:
        words = "The rows cover the range, with no gap and no overlap but shared edges."
        yield proof("coverage", words, lambda: coverage.covered(formula))
    if any(True for table in tables for _ in coverage.shared_edges(table)):
        words = "Which row is lower at a shared edge does not depend on the other inputs."
        yield proof("shared-edges", words, lambda: coverage.lower_row_owns_edges(found()))
    try:
        at_boundaries = prove_boundaries(formula, edges())
    except (Undecided, DeclarationError, ArithmeticError) as error:
        reason = f"The boundaries cannot be found: {error}"
        yield Proof(formula.id, "continuity", "The sides of each boundary agree.", "symbolic", False, reason, {}, True)
    else:
        yield from at_boundaries.proofs
        yield from at_boundaries.jumps

    def monotonic(symbol: Symbol) -> Method:
        return monotonicity.monotonic(formula, symbol, found(), edges())

    for symbol in monotonicity.searched(formula):
        turns = " and ".join(TEXT.expression(turn) for turn in monotonicity.turning_points(formula, symbol))
        words = f"Each piece is monotonic in {symbol.name}" + (f", or turns only at {turns}." if turns else ".")
        yield proof("monotonic", words, partial(monotonic, symbol))

    for claim in formula.claims:
        if isinstance(claim, Equivalent):
            yield equivalence.prove_equivalent(formula, claim, found)
        elif isinstance(claim, Agrees):
            yield equivalence.prove_agreement(formula, claim, found)
        elif isinstance(claim, Inverse):
            yield equivalence.prove_inverse(formula, claim, found)
        elif not isinstance(claim, Jumps | Stationary):
            reason = "It is no kind of claim that rfsym knows."
            yield Proof(formula.id, "claim", f"{type(claim).__name__}.", "symbolic", False, reason, undecided=True)
