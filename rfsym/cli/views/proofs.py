"""A verification in the terminal: the outcome, what does not hold, the proofs, and the jumps."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from operator import attrgetter

from rfsym.cli.views.page import Page
from rfsym.proof.jumps import percentage
from rfsym.proof.result import METHODS, Jump, Proof, Verification, place_words
from rfsym.units.figures import digits_apart, significant


def show_verification(verification: Verification, *, each_proof: bool) -> None:
    page = Page()
    proofs, failures = verification.proofs, verification.failures
    if failures:
        verb = "does" if len(failures) == 1 else "do"
        page.line(f"{len(failures)} of {len(proofs)} proofs {verb} not hold.", "bold red")
    else:
        page.line("The proof holds." if len(proofs) == 1 else f"All {len(proofs)} proofs hold.", "bold green")
    for proof in failures:
        _failure(page, proof)
    (_each_proof if each_proof else _counts)(page, proofs)
    if verification.jumps:
        _jumps(page, verification.jumps)
    if not each_proof:
        page.line()
        page.line('"rfsym verify ID" lists the proofs of one formula or derivation.')
    page.print()


def _failure(page: Page, proof: Proof) -> None:
    page.line()
    page.line(f"{proof.id}: {proof.kind}: {'undecided' if proof.undecided else 'fails'}", "bold")
    page.prose(proof.claim, "  Claim: ")
    page.prose(proof.reason, "  But:   ")
    if proof.counterexample:
        page.prose(place_words(proof.counterexample), "  At:    ")


def _counts(page: Page, proofs: Sequence[Proof]) -> None:
    held = [proof for proof in proofs if proof.holds]
    counts = Counter((kind, proof.method) for proof in held for kind in (proof.kind, "all"))
    page.line()
    page.line(f"{'Proved':<14}" + "".join(f"{method:>10}" for method in METHODS), "bold")
    for kind in (*dict.fromkeys(proof.kind for proof in held), "all"):
        page.line(f"{kind:<14}" + "".join(f"{counts[kind, method]:>10}" for method in METHODS))


def _each_proof(page: Page, proofs: Sequence[Proof]) -> None:
    for id, own in groupby(proofs, attrgetter("id")):
        page.line()
        page.line(id, "bold")
        for proof in own:
            status = proof.method if proof.holds else "UNDECIDED" if proof.undecided else "FAILS"
            page.prose(proof.claim, f"  {status:<10}")


def _jumps(page: Page, jumps: Sequence[Jump]) -> None:
    page.line()
    page.line(f"Jumps ({len(jumps)}), each at one choice of the other inputs", "bold")
    for id, own in groupby(jumps, attrgetter("id")):
        page.line(id)
        for jump in own:
            left, right = jump.left.value, jump.right.value
            digits = digits_apart(left, right, 5)
            sides = f"{significant(left, digits)} to {significant(right, digits)}{jump.right.unit.suffix}"
            change = "" if jump.change is None else percentage(jump.change)
            where = [str(value) for value in jump.where.values()] + ([] if jump.size else ["NOT DECLARED"])
            page.prose(", ".join(where), f"  {jump.at!s:>10}  {sides:<25} {change:>11}  ")
