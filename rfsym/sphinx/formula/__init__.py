"""What is shown of a formula or a sum: in brief, or as a page of its own."""

from rfsym.core import Formula, Total
from rfsym.core.derivation import Derivation
from rfsym.documents.appendix.working import DEFINITIONS
from rfsym.documents.model import Block, Heading, Quiet, Text
from rfsym.sphinx.blocks import Content, Listing
from rfsym.sphinx.formula import example, plots, proofs, statement
from rfsym.sphinx.formula.calculator import calculator
from rfsym.sphinx.formula.inputs import typical


def page_title(entry: Formula | Total) -> Text:
    """Several regulations have a formula of the same title."""
    return entry.title if entry.source in DEFINITIONS else [entry.title, " ", Quiet(f"({entry.source.document})")]


def brief(entry: Formula | Total) -> list[Block]:
    return [*statement.statement(entry), *statement.symbols(entry), statement.source_note(entry)]


def page(entry: Formula | Total) -> list[Content]:
    trace = typical(entry)
    return [
        *statement.statement(entry),
        *statement.symbols(entry),
        calculator(trace),
        Heading("Source"),
        statement.source_table(entry),
        Heading("Plot"),
        *plots.plots(trace),
        Heading("Worked example"),
        *example.worked(trace),
        Heading("Command and Python"),
        *example.to_copy(trace),
        *proofs.sections(entry),
    ]


def to_derive(derivation: Derivation) -> list[Block]:
    name = derivation.id
    return [
        Heading("Command and Python"),
        Listing(f"rfsym derive {name} -o derivation.pdf", "shell"),
        Listing(f'import rfsym\n\nprint(rfsym.derivation("{name}"))', "python"),
    ]
