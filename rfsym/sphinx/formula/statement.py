"""A formula as its regulation prints it, with its symbols and its source."""

from collections.abc import Iterator

from rfsym.core import Formula, Source, Total
from rfsym.core.source import EVIDENCE_WORDS
from rfsym.documents.appendix.wording import capital
from rfsym.documents.appendix.working import DEFINITIONS
from rfsym.documents.definition import IN_A_CELL, definition, symbol_of, symbol_table
from rfsym.documents.export_data import unconfirmed_parts
from rfsym.documents.model import (
    Block,
    Bullets,
    Callout,
    Code,
    Link,
    Math,
    Paragraph,
    Quiet,
    Strong,
    Table,
    Text,
    joined,
)
from rfsym.sphinx.blocks import to_entry


def cited(source: Source) -> Text:
    return Link(source.citation, source.address) if source.address else source.citation


def standing(entry: Formula | Total) -> str:
    """In a word or two, whatever should make a reader wary."""
    unsure = "unconfirmed" if entry.source.evidence == "unconfirmed" else "partly unconfirmed"
    marks = [unsure] if entry.source.evidence == "unconfirmed" or unconfirmed_parts(entry) else []
    return " and ".join([*marks, *(["superseded"] if entry.source.superseded_by else [])])


def statement(entry: Formula | Total) -> Iterator[Block]:
    yield Paragraph([cited(entry.source), " · ", Code(entry.id)])
    if cautions := list(_cautions(entry)):
        yield Callout(cautions, "caution")
    yield from definition(entry)


def _cautions(entry: Formula | Total) -> Iterator[Block]:
    if entry.source.evidence == "unconfirmed":
        advice = f" This formula is {EVIDENCE_WORDS['unconfirmed']}. Hold it against the clause before you rely on it."
        yield Paragraph([Strong("Unconfirmed."), advice])
    elif doubts := unconfirmed_parts(entry):
        yield Paragraph([Strong("Partly unconfirmed."), f" These parts are {EVIDENCE_WORDS['unconfirmed']}:"])
        yield Bullets([capital(doubt) + "." for doubt in doubts])
    if entry.source.superseded_by:
        yield Paragraph([Strong("Superseded."), f" {entry.source.superseded_by} has replaced this rule."])


def symbols(entry: Formula | Total) -> Iterator[Block]:
    if isinstance(entry, Total):
        yield Paragraph("Each source adds one of these terms:" if entry.terms[1:] else "Each source adds:", "lead")
        yield Table(["Term", "Formula"], [[_term(term), to_entry(term.id, term.title)] for term in entry.terms])
        named = {(s.notation, s.meaning): s for term in entry.terms for s in term.symbols[:-1]}
        legend = joined(([symbol_of(symbol), f": {symbol.meaning}"] for symbol in named.values()), "; ")
        yield Paragraph([legend, ". Each term's page has their units and ranges."], "note")
        return
    yield symbol_table(entry)


def _term(term: Formula) -> Math:
    return Math(IN_A_CELL.expression(term.expression))


def facts(source: Source) -> dict[str, Text]:
    """What is not known is said to be so."""
    if source in DEFINITIONS:
        return {"Source": f"{source.document}. It is no regulation's own, and has no dates."}
    found: dict[str, Text] = {
        "Clause": [cited(source), "" if source.address else Quiet(" (rfsym has no address for it)")],
        "Edition": source.edition or "Not recorded",
        "In force": capital(source.in_force) if source.in_force else "No dates are recorded",
        "Replaced by": source.superseded_by,
        "Evidence": [Code(source.evidence), f": {EVIDENCE_WORDS[source.evidence]}"],
    }
    return {label: text for label, text in found.items() if text}


def source_table(entry: Formula | Total) -> Table:
    return Table([], [[Strong(label), text] for label, text in facts(entry.source).items()])


def source_note(entry: Formula | Total) -> Paragraph:
    source = entry.source
    known = (source.edition and f"Edition: {source.edition}", source.in_force, EVIDENCE_WORDS[source.evidence])
    return Paragraph(" ".join(f"{capital(sentence)}." for sentence in known if sentence), "note")
