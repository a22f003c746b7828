"""The catalogue by regulation and by quantity, and the list of derivations."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from rfsym.core import Formula, Total
from rfsym.documents.appendix.wording import capital
from rfsym.documents.appendix.working import DEFINITIONS
from rfsym.documents.definition import symbol_of
from rfsym.documents.derivation import derivation_blocks
from rfsym.documents.model import Block, Break, Cell, Heading, Link, Paragraph, Quiet, Table, Text
from rfsym.rules import derivations
from rfsym.sphinx.blocks import to_entry, to_page
from rfsym.sphinx.directives import Shown
from rfsym.sphinx.formula.proofs import summary
from rfsym.sphinx.formula.statement import facts, standing
from rfsym.sphinx.reference.regulations import regulations
from rfsym.units import UNITS

_SUMS = "sums over several sources"


def _table(entries: Iterable[Formula | Total]) -> Table:
    rows: list[list[Text | Cell]] = []
    for entry in entries:
        mark: Text = [Break(), Quiet(capital(standing(entry)))] if standing(entry) else ""
        rows.append([to_entry(entry.id, entry.title), symbol_of(entry.result), [entry.source.citation, mark]])
    return Table(["Formula", "Gives", "Clause"], rows)


def by_regulation() -> Shown:
    blocks: list[Block] = []
    for market, group in groupby(regulations().values(), lambda regulation: regulation.market):
        blocks.append(Heading(market))
        for regulation in group:
            blocks += [Heading(to_page(regulation.page, regulation.title), 2), _table(regulation.entries)]
    return Shown("By regulation", blocks)


def of_regulation(name: str) -> Shown:
    regulation = regulations()[name]
    sources = {(entry.source.document, entry.source.edition): entry.source for entry in regulation.entries}
    rows: list[list[Text]] = []
    for source in (source for source in sources.values() if source not in DEFINITIONS):
        known = facts(source)
        replaced = f". Replaced by {source.superseded_by}" if source.superseded_by else ""
        document = Link(source.document, source.address) if source.address else source.document
        rows.append([document, known["Edition"], [known["In force"], replaced]])
    documents: list[Block] = [Heading("Documents"), Table(["Document", "Edition", "In force"], rows)] if rows else []
    return Shown(regulation.title, [_table(regulation.entries), *documents])


def _quantity(entry: Formula | Total) -> str:
    return _SUMS if isinstance(entry, Total) else entry.result.unit.dimension


def _is_limit(entry: Formula | Total) -> bool:
    return isinstance(entry, Formula) and entry.nature == "limit"


def by_quantity() -> Shown:
    entries = [entry for regulation in regulations().values() for entry in regulation.entries]
    blocks: list[Block] = [Paragraph("Each formula stands under the quantity that it gives.")]
    for quantity in (*dict.fromkeys(unit.dimension for unit in UNITS.values()), _SUMS):
        own = [entry for entry in entries if _quantity(entry) == quantity]
        kinds = {
            "Limits and thresholds": [*filter(_is_limit, own)],
            "Calculations": [e for e in own if not _is_limit(e)],
        }
        blocks += [Heading(capital(quantity))] if own else []
        for title, listed in kinds.items():
            blocks += [Heading(title, 2)] if all(kinds.values()) else []
            blocks.append(_table(listed))
    return Shown("By quantity", blocks)


def of_derivations() -> Shown:
    def blocks() -> Iterator[Block]:
        yield Paragraph(
            [
                "Where the constants in reports and rules come from. rfsym checks every step by algebra, and ",
                [to_page("deriving", "you can write your own"), "."],
            ]
        )
        for derivation in derivations.derivations().values():
            yield from (Heading(to_entry(derivation.id, derivation.title)), Paragraph(summary(derivation)))
            blocks = derivation_blocks(derivation)
            _, results, steps, *_ = (index for index, block in enumerate(blocks) if isinstance(block, Heading))
            yield from blocks[results + 1 : steps]

    return Shown("Derivations", list(blocks()))
