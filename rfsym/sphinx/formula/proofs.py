"""A formula's other forms, its derivations, what is proved of it, and where it jumps."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import groupby

from rfsym.core import Formula, Total
from rfsym.core.derivation import Derivation
from rfsym.documents.appendix.wording import capital
from rfsym.documents.derivation import derivation_blocks
from rfsym.documents.model import Block, Bullets, Cell, Code, Equation, Heading, Math, Paragraph, Quiet, Table, Text
from rfsym.proof.jumps import percentage
from rfsym.proof.modules import Entry, built_in
from rfsym.proof.result import Jump, Proof, Verification, place_words
from rfsym.proof.verification import prove
from rfsym.rules import catalogue, derivations
from rfsym.sphinx.blocks import to_entry
from rfsym.units import significant
from rfsym.units.figures import digits_apart

JUMP_HEADING = ("At", "Below", "Above", "Change")

_FORMS = ("equivalent", "inverse", "columns")


@cache
def proved(entry: Entry) -> Verification:
    return prove(entry)


def sections(entry: Formula | Total) -> Iterator[Block]:
    verification = proved(entry)
    yield Heading("Equivalent forms")
    yield from list(_forms(verification.proofs)) or [Paragraph("No other form is declared.")]
    yield Heading("Derivations")
    yield from list(_derivations(entry)) or [Paragraph("No derivation uses it.")]
    if sums := [total for total in catalogue.totals().values() if entry in total.terms]:
        yield Heading("Sums that it is a term of")
        yield Bullets([[to_entry(total.id, total.title), " ", Quiet(f"({total.source.citation})")] for total in sums])
    yield Heading("Proofs")
    yield Table(["Claim", "Method"], [[claimed(proof), outcome(proof)] for proof in verification.proofs])
    yield Paragraph([Code(f"rfsym verify {entry.id}"), " proves these again."], "note")
    yield Heading("Boundary jumps")
    if verification.jumps:
        yield Paragraph("The two sides of these boundaries differ. Each is shown at one choice of the other inputs.")
        yield Table(JUMP_HEADING, list(jump_rows(verification.jumps)), "rrrr")
    elif any(proof.kind == "continuity" and proof.holds for proof in verification.proofs):
        yield Paragraph("None: the two sides of each boundary agree.")
    else:
        yield Paragraph("No jump is known." if verification.failures else "None: it has no boundary between rows.")


def _bound(proof: Proof) -> str:
    found = re.search(r", (within .*)\.$", proof.claim)
    return found[1] if found else ""


def claimed(proof: Proof) -> Text:
    """As mathematics if it is an equation. Otherwise in words, with each id as a link."""
    if proof.latex:
        return [Math(proof.latex), f", {_bound(proof)}" if _bound(proof) else ""]
    known = built_in()
    return [Code(part) if part in known else part for part in re.split(r"(\b[a-z]\w+\.[a-z]\w+)", proof.claim)]


def outcome(proof: Proof) -> Cell:
    if proof.holds:
        return Cell(proof.method)
    return Cell(f"{'Undecided' if proof.undecided else 'Fails'}. {proof.reason}", tone="fail")


def _forms(proofs: Iterable[Proof]) -> Iterator[Block]:
    def lead(proof: Proof) -> str:
        return "Solved for an input:" if proof.kind == "inverse" else f"{capital(_bound(proof) or 'exactly')}:"

    held = [proof for proof in proofs if proof.kind in _FORMS and proof.holds]
    yield from (Paragraph(claimed(proof)) for proof in held if not proof.latex)
    for words, alike in groupby((proof for proof in held if proof.latex), lead):
        yield Paragraph(words, "lead")
        yield from (Equation(tuple(re.split(r" (?==|\\approx|\\quad)", e.latex, maxsplit=2))) for e in alike)


def _derivations(entry: Formula | Total) -> Iterator[Block]:
    for derivation in derivations.involving(entry.id):
        yield Paragraph([to_entry(derivation.id, derivation.title), ". ", summary(derivation)])


@cache
def summary(derivation: Derivation) -> Text:
    _, first, *_ = derivation_blocks(derivation)
    return first.text if derivation.summary and isinstance(first, Paragraph) else ""


def jump_rows(jumps: Iterable[Jump]) -> Iterator[Sequence[Text | Cell]]:
    for where, alike in groupby(jumps, lambda jump: place_words(jump.where)):
        if where:
            yield [Cell(Quiet(f"With {where}"), len(JUMP_HEADING))]
        for jump in alike:
            left, right = jump.left.value, jump.right.value
            digits = digits_apart(left, right, 5)
            sides = (significant(side, digits) + jump.right.unit.suffix for side in (left, right))
            yield [str(jump.at), *sides, "" if jump.change is None else percentage(jump.change)]
