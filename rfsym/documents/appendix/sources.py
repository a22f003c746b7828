"""What the calculations rest on, each said once: readings of the rules, sources, symbols, and the record."""

from collections.abc import Iterator

from rfsym.assess.items import Item
from rfsym.core import Source
from rfsym.core.notation import LATEX
from rfsym.core.source import EVIDENCE_WORDS
from rfsym.documents.appendix.sheet import Sheet
from rfsym.documents.appendix.wording import capital
from rfsym.documents.appendix.working import DEFINITIONS
from rfsym.documents.model import (
    BLANK,
    Block,
    Break,
    Bullets,
    Code,
    Heading,
    Link,
    Math,
    Paragraph,
    Strong,
    Table,
    Text,
    joined,
)
from rfsym.documents.record import fingerprints, inputs_checksum
from rfsym.version import __version__

_ROUNDING = (
    "Verdicts are decided on exact values. Results are printed to four significant figures, or to more where four "
    "would hide which side of a limit they are on. A value put into a formula has as many figures as a calculator "
    "needs to give the printed result."
)


def basis(sheet: Sheet) -> Iterator[Block]:
    """To be written after all the working, whose symbols it explains."""
    yield Heading("Assumptions, readings and sources", 1, "readings")
    yield Paragraph("Where the rules are silent, or leave a choice, they were read as follows.", "lead")
    yield _readings(sheet)
    yield _sources(sheet)
    symbols = sorted(sheet.working.meanings.items(), key=lambda pair: (pair[0].casefold(), pair[0]))
    legend = joined(([Math(LATEX.symbol(symbol)), f": {', or '.join(meanings)}"] for symbol, meanings in symbols), "; ")
    yield Paragraph([Strong("Symbols. "), legend, "."], "note")


def _readings(sheet: Sheet) -> Bullets:
    used: dict[str, list[str]] = {}
    for assessed in sheet.result.assessments:
        for reading in assessed.readings:
            used.setdefault(reading, []).append(assessed.rules.name)
    count = len(sheet.result.assessments)
    ordered = sorted(used.items(), key=lambda pair: len(pair[1]) < count)
    readings = (text if len(rules) == count else f"Under {', '.join(rules)}: {text}" for text, rules in ordered)
    return Bullets([*readings, _ROUNDING])


def _sources(sheet: Sheet) -> Table:
    documents: dict[tuple[str, str], tuple[Source, dict[str, dict[str, None]]]] = {}
    for assessed in sheet.result.assessments:
        formulas = dict.fromkeys(trace.formula for trace in assessed.traces)
        for formula in (formula for formula in formulas if formula.source not in DEFINITIONS):
            source, signers = formula.source, sheet.working.confirmations.signers([Item(formula).doubt])
            how = f"confirmed against the standard {signers}" if signers else EVIDENCE_WORDS[source.evidence]
            _, clauses = documents.setdefault((source.document, source.edition), (source, {}))
            clauses.setdefault(how, {})[source.section] = None
    rows: list[list[Text]] = []
    for _, (source, clauses) in sorted(documents.items()):
        replaced = f"replaced by {source.superseded_by}" if source.superseded_by else ""
        edition = "; ".join(filter(None, (source.edition, source.in_force, replaced)))
        known = [
            capital(how) + (f": {listed}." if (listed := "; ".join(filter(None, cited))) else ".")
            for how, cited in clauses.items()
        ]
        rows.append(
            [Link(source.document, source.address) if source.address else source.document, edition, " ".join(known)]
        )
    return Table(["Document", "Edition", "How it is known, and the clauses used"], rows, "", "Sources.")


def audit(sheet: Sheet, *, carries_record: bool) -> Iterator[Block]:
    yield Heading("Record", 1, "record")
    checksum = inputs_checksum(sheet.result.device.to_dict())
    where: Text = (
        "This file carries its record"
        if carries_record
        else "This format carries no record. The same appendix as PDF, Word, HTML, Excel or JSON does"
    )
    yield Paragraph(
        [
            [f"Calculated with rfsym {__version__}, from inputs with the checksum ", Code(checksum), ". ", where],
            [": the inputs, a fingerprint of each formula, and the results. ", Code("rfsym replay")],
            " recomputes it and says what differs. That does not prove that the inputs describe the device, that the "
            "rules were read rightly, or who wrote the file.",
        ]
    )
    if sheet.full:
        rows = [[Code(id), Code(fingerprint)] for id, fingerprint in fingerprints(sheet.result).items()]
        yield Table(["Formula", "Fingerprint"], rows, "", "The formulas used.")
    if author := sheet.result.device.appendix.author:
        yield _signature(author)


def signed(sheet: Sheet, *, carries_record: bool) -> Iterator[Block]:
    """The end of a brief exhibit."""
    checksum = inputs_checksum(sheet.result.device.to_dict())
    replay: Text = [" This file carries its record, which ", Code("rfsym replay"), " recomputes."]
    made: Text = [f"Calculated with rfsym {__version__}, from inputs with the checksum ", Code(checksum), "."]
    finding = f"Signed for {sheet.result.device.name}, with the verdict “{sheet.result.verdict.replace('-', ' ')}”. "
    yield Paragraph([finding, made, replay if carries_record else ""], "lead")
    yield _signature(sheet.result.device.appendix.author or BLANK)


def _signature(author: str) -> Table:
    return Table(["Prepared by", "Signature", "Date"], [[[author, Break(), BLANK * 30], BLANK * 60, BLANK * 25]])
