"""The sheet on which an engineer holds the unconfirmed items of a rule set against the standard."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from rfsym.assess.items import Item, formulas_in, routes_of
from rfsym.assess.results import once
from rfsym.assess.ruleset import RuleSet
from rfsym.core import Formula, Total
from rfsym.documents.definition import IN_A_CELL, definition, symbol_of
from rfsym.documents.model import (
    Block,
    Break,
    Bullets,
    Code,
    Document,
    Heading,
    Link,
    Math,
    Paragraph,
    Quiet,
    Strong,
    Table,
    Text,
    joined,
)
from rfsym.version import __version__

TITLE = "Items to hold against the standard"
_BLANK = "\N{NO-BREAK SPACE}"  # makes room to write in
_BOX = f"[{_BLANK * 3}]"
_STEPS = (
    "Hold each item against your own copy of the standard: every figure, unit and range, and the clause.",
    "In the file of confirmations, set the item's status to “confirmed” or “differs”, and give your name and the date.",
    "Give that file to rfsym evaluate with --confirmations. The appendix then says who confirmed what, and when.",
)
_EFFECT = (
    "A confirmation changes no figure. It lapses if a later version of rfsym changes the item. No pass rests on an "
    "item that is marked as differing."
)


def confirmation_sheet(rule_sets: Sequence[RuleSet], items: Sequence[Item]) -> Document:
    names = ", ".join(rules.name for rules in rule_sets)
    blocks: list[Block] = [
        Paragraph(f"rfsym {__version__} has not seen these {len(items)} items in a copy of the rule.", "lead"),
        Bullets(_STEPS),
        Paragraph(_EFFECT),
        _documents(items),
    ]
    for entry, numbered in groupby(enumerate(items, 1), lambda pair: pair[1].entry):
        blocks += _entry(entry, list(numbered), rule_sets)
    blocks.append(
        Table(["Checked by", "Signature", "Date"], [[[_BLANK * 50, Break(), _BLANK], _BLANK * 60, _BLANK * 25]])
    )
    return Document(TITLE, blocks, "; ".join(rules.title for rules in rule_sets), f"Confirmations for {names}")


def _documents(items: Sequence[Item]) -> Table:
    rows: dict[tuple[str, str], tuple[Text, list[str]]] = {}
    for number, item in enumerate(items, 1):
        source = item.entry.source
        named = Link(source.document, source.address) if source.address else source.document
        rows.setdefault((source.document, source.edition), (named, []))[1].append(str(number))
    body = [[named, edition, ", ".join(numbers)] for (_, edition), (named, numbers) in rows.items()]
    return Table(["Document needed", "Edition", "Items"], body, wide=True)


def _entry(entry: Formula | Total, items: Sequence[tuple[int, Item]], rule_sets: Sequence[RuleSet]) -> Iterator[Block]:
    yield Heading(f"{entry.source.citation}: {entry.title}", 2)
    yield from definition(entry)
    if isinstance(entry, Total):
        terms = joined(
            ([Math(IN_A_CELL.expression(term.expression)), f" ({term.title})"] for term in entry.terms), "; "
        )
        yield Paragraph(["Each source adds one of: ", terms, "."], "note")
    else:
        yield Paragraph([_symbols(entry), "."], "note")
        if readings := _readings(entry, rule_sets):
            yield Paragraph([Strong("How rfsym applies it. "), " ".join(readings)], "note")
    rows: list[list[Text]] = [
        [
            Strong(str(number)),
            [_subject(item, items), Break(), Quiet([Code(item.id), ", fingerprint ", Code(item.fingerprint)])],
            _BOX,
            _BOX,
        ]
        for number, item in items
    ]
    yield Table(["Item", "To hold against the standard", "Confirmed", "Differs"], rows, "llcc", wide=True)


def _subject(item: Item, items: Sequence[tuple[int, Item]]) -> str:
    return item.part or ("All of the above" + (", but for the items below" if items[1:] else ""))


def _symbols(formula: Formula) -> Text:
    """Each with its unit, and an input with the range in which rfsym uses the formula."""
    meanings = [(given.symbol, f", {given.range_words}") for given in formula.inputs]
    meanings += [(symbol, f", in {symbol.unit}" if symbol.unit.suffix else "") for symbol, _ in formula.steps]
    return joined(([symbol_of(symbol), f": {symbol.meaning}{unit}"] for symbol, unit in meanings), "; ")


def _readings(formula: Formula, rule_sets: Sequence[RuleSet]) -> tuple[str, ...]:
    """Those of the routes whose limit it gives."""
    routes = (route for rules in rule_sets for route in routes_of(rules) if formula in formulas_in(route))
    return once(reading for route in routes for reading in route.readings) if formula.nature == "limit" else ()
