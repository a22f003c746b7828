"""What `rfsym verify` finds in the whole catalogue."""

from collections import Counter
from collections.abc import Iterator, Sequence

from rfsym.documents.model import Block, Callout, Cell, Code, Heading, Paragraph, Strong, Table, Text
from rfsym.proof.modules import built_in
from rfsym.proof.result import METHODS, Proof
from rfsym.sphinx.blocks import to_entry, to_page
from rfsym.sphinx.directives import Shown
from rfsym.sphinx.formula import page_title
from rfsym.sphinx.formula.proofs import JUMP_HEADING, claimed, jump_rows, outcome, proved
from rfsym.sphinx.reference.regulations import regulations


def results() -> Shown:
    proofs = [proof for entry in built_in().values() for proof in proved(entry).proofs]
    return Shown("Verification results", [*_outcome(proofs), *_counts(proofs), *_evidence(), *_jumps()])


def _outcome(proofs: Sequence[Proof]) -> Iterator[Block]:
    if failures := [proof for proof in proofs if not proof.holds]:
        yield Callout([Paragraph(Strong(f"{len(failures)} of {len(proofs)} proofs do not hold."))], "fail")
        yield Table(["Of", "Claim", "Outcome"], [[Code(e.id), claimed(e), outcome(e)] for e in failures])
    else:
        yield Callout([Paragraph(Strong(f"All {len(proofs)} proofs hold."))], "pass")
    yield Paragraph(
        [
            ["They were run when this site was built, and ", Code("rfsym verify"), " runs them again. They show that "],
            "each formula is sound as it is declared. They cannot show that it was copied rightly from the rule. ",
            [to_page("verification", "The manual"), " explains each kind of proof, and each method."],
        ]
    )


def _counts(proofs: Sequence[Proof]) -> Iterator[Block]:
    counts = Counter((kind, proof.method) for proof in proofs if proof.holds for kind in (proof.kind, ""))
    kinds = (*dict.fromkeys(proof.kind for proof in proofs), "")
    rows = [
        [Code(kind) if kind else Strong("All"), *(str(counts[kind, method]) for method in METHODS)] for kind in kinds
    ]
    yield from (Heading("Proofs that hold"), Table(["Kind", *map(str.capitalize, METHODS)], rows, "lrrr"))


def _evidence() -> Iterator[Block]:
    yield Heading("How well the sources are known")
    rows: list[list[Text]] = []
    for regulation in regulations().values():
        counts = Counter(entry.source.evidence for entry in regulation.entries)
        marks = (counts["rule-text"], counts["quoted"], counts["unconfirmed"])
        rows.append([to_page(regulation.page, regulation.title), *map(str, marks)])
    yield Table(["Formulas of", "Rule's text", "Quoted", "Unconfirmed"], rows, "lrrr")
    yield Paragraph("A formula that is known well may still have an unconfirmed row. Its page says so.", "note")


def _jumps() -> Iterator[Block]:
    yield Heading("Boundary jumps")
    yield Paragraph(
        "Where two rows of a table meet and differ. Small jumps come from the regulators' rounding. Each is shown at "
        "one choice of the other inputs."
    )
    rows: list[Sequence[Text | Cell]] = []
    for entry in (entry for regulation in regulations().values() for entry in regulation.entries):
        if jumps := proved(entry).jumps:
            rows += [[Cell(Strong(to_entry(entry.id, page_title(entry))), len(JUMP_HEADING))], *jump_rows(jumps)]
    yield Table(JUMP_HEADING, rows, "rrrr")
