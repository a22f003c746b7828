"""A formula as its regulation prints it, with its symbols and its source."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rfsym.core import Formula, Source, Symbol, Total, layout
from rfsym.core.notation import LATEX, TEXT
from rfsym.core.source import EVIDENCE_WORDS
from rfsym.core.tables import Bands, Choice, Condition, Definition, Grid, doubts_in, pieces
from rfsym.documents.appendix.wording import capital
from rfsym.documents.appendix.working import DEFINITIONS
from rfsym.documents.export_data import unconfirmed_parts
from rfsym.documents.model import (
    Block,
    Break,
    Bullets,
    Callout,
    Cell,
    Code,
    Equation,
    Link,
    Math,
    Paragraph,
    Quiet,
    Strong,
    Table,
    Text,
    joined,
)
from rfsym.proof import coverage
from rfsym.sphinx.blocks import to_entry

_MOST_CASES = 3  # behind a brace; more make a table
_IN_A_CELL = replace(LATEX, slashes=True)


def symbol_of(symbol: Symbol) -> Math:
    return Math(LATEX.symbol(symbol.notation))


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
    if isinstance(entry, Total):
        yield Equation(tuple(re.split(r" (?=\+ \\sum|\\le|<|=)", entry.latex())))
    else:
        is_known = entry.source.evidence != "unconfirmed"
        yield from (_step(symbol, defined, is_known) for symbol, defined in entry.steps)
        if any(True for table in coverage.tables(entry) for _ in coverage.shared_edges(table)):
            yield Paragraph("At an edge that two rows share, rfsym takes the lower value.", "note")
        for needed in entry.requires:
            sides = joined((Math(LATEX.comparison(each)) for each in needed.any_of), " or ")
            yield Paragraph(["It holds only where ", sides, "."])
    if entry.note:
        yield Paragraph(entry.note)


def _cautions(entry: Formula | Total) -> Iterator[Block]:
    if entry.source.evidence == "unconfirmed":
        advice = f" This formula is {EVIDENCE_WORDS['unconfirmed']}. Hold it against the clause before you rely on it."
        yield Paragraph([Strong("Unconfirmed."), advice])
    elif doubts := unconfirmed_parts(entry):
        yield Paragraph([Strong("Partly unconfirmed."), f" These parts are {EVIDENCE_WORDS['unconfirmed']}:"])
        yield Bullets([capital(each) + "." for each in doubts])
    if entry.source.superseded_by:
        yield Paragraph([Strong("Superseded."), f" {entry.source.superseded_by} has replaced this rule."])


def _step(symbol: Symbol, defined: Definition, is_known: bool) -> Block:
    """Rows are marked only in a formula that is otherwise known, or those without a mark would look confirmed."""
    if isinstance(defined, Grid):
        return _grid(symbol, defined)
    if len(rows := list(pieces(defined))) > _MOST_CASES or any(doubts_in(defined)):
        return _rows(symbol, [(path, Math(_IN_A_CELL.expression(value))) for path, value in rows], is_known)
    return Equation(tuple(layout.step_latex(symbol, defined)[0].split(" &", 1)))


def _with_unit(symbol: Symbol) -> Text:
    return [symbol_of(symbol), f" ({symbol.unit})" if symbol.unit.suffix else ""]


def _grid(symbol: Symbol, table: Grid) -> Table:
    (_, *columns), *rows = layout.grid_rows(table)
    heading = [_with_unit(table.down), *(f"{each} {table.across.unit}" for each in columns)]
    caption: Text = [
        symbol_of(symbol),
        f" in {table.unit}: {layout.grid_reading(table)}. The outer rows and columns hold beyond.",
    ]
    return Table(heading, rows, "r" * len(heading), caption)


def _condition(taken: Condition) -> Text:
    return layout.condition(taken, TEXT) if isinstance(taken.table, Choice) else Math(layout.condition(taken, LATEX))


def _rows(symbol: Symbol, rows: Sequence[tuple[Sequence[Condition], Math]], is_known: bool) -> Table:
    """Rows by range. Where an option chooses between tables, each has a heading row, as in the regulations."""
    body: list[Sequence[Text | Cell]] = []
    part: Sequence[Condition] = ()
    for path, value in rows:
        first = next((index for index, each in enumerate(path) if isinstance(each.table, Bands)), 0)
        if path[:first] != part:
            part = path[:first]
            body.append([Cell(Strong(capital(", ".join(layout.condition(each, TEXT) for each in part))), 2)])
        when = joined(map(_condition, path[first:]), Break())
        labels = [each.row.label for each in path if each.row.label]
        doubt: Text = [" ", Quiet("(unconfirmed)")] if is_known and any(each.row.doubt for each in path) else ""
        body.append([[when, [Break(), Quiet("; ".join(labels))] if labels else ""], [value, doubt]])
    return Table(["For", _with_unit(symbol)], body)


def symbols(entry: Formula | Total) -> Iterator[Block]:
    if isinstance(entry, Total):
        yield Paragraph("Each source adds one of these terms:" if entry.terms[1:] else "Each source adds:", "lead")
        yield Table(["Term", "Formula"], [[_term(each), to_entry(each.id, each.title)] for each in entry.terms])
        named = {(s.notation, s.meaning): s for term in entry.terms for s in term.symbols[:-1]}
        legend = joined(([symbol_of(each), f": {each.meaning}"] for each in named.values()), "; ")
        yield Paragraph([legend, ". Each term's page has their units and ranges."], "note")
        return
    rows: list[list[Text]] = [[*_described(each.symbol), each.range_words] for each in entry.inputs]
    rows += [[each.name, capital(each.meaning), "", ", ".join(each.choices)] for each in entry.options]
    rows += [[*_described(each), Quiet("result" if each is entry.result else "step")] for each, _ in entry.steps]
    yield Table(["Symbol", "Meaning", "Unit", "Range"], rows)


def _term(term: Formula) -> Math:
    return Math(_IN_A_CELL.expression(term.expression))


def _described(symbol: Symbol) -> list[Text]:
    return [symbol_of(symbol), capital(symbol.meaning), "" if symbol.unit.name == "1" else symbol.unit.name]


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
    return Paragraph(" ".join(f"{capital(each)}." for each in known if each), "note")
