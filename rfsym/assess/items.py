"""What an engineer can hold against a standard: each unconfirmed formula or sum, and each unconfirmed part of one."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product
from typing import get_args

from rfsym.assess.device.transmitter import Body, Transmitter
from rfsym.assess.routes import Route
from rfsym.assess.ruleset import RuleSet, Setting
from rfsym.core import Doubt, Formula, Total
from rfsym.core.fingerprint import digest
from rfsym.core.tables import Grid, doubts_in
from rfsym.rules.catalogue import entries

_PART_DIGITS = 4  # of a digest, which tell the few parts of one formula apart
_EVERY_KEY = frozenset(Transmitter.model_fields)


@dataclass(frozen=True)
class Item:
    entry: Formula | Total
    part: str = ""  # what is unconfirmed in some rows; empty for the whole entry

    @cached_property
    def id(self) -> str:
        return f"{self.entry.id}/{digest(self.part)[:_PART_DIGITS]}" if self.part else self.entry.id

    @cached_property
    def fingerprint(self) -> str:
        """Changes with the arithmetic, and with the clause or edition that it is said to come from."""
        source = self.entry.source
        return digest((self.entry.fingerprint, source.citation, source.edition, self.part))

    @property
    def doubt(self) -> Doubt:
        """As a result that rests on the item names it."""
        return Doubt(self.entry.id, self.part or f"{self.entry.title} ({self.entry.source.citation})")


def items_in(entry: Formula | Total) -> tuple[Item, ...]:
    steps = entry.steps if isinstance(entry, Formula) else ()
    parts = dict.fromkeys(doubt for _, defined in steps for doubt in doubts_in(defined))
    whole = [Item(entry)] if entry.source.evidence == "unconfirmed" else []
    return *whole, *(Item(entry, part) for part in parts)


def twins_of(item: Item) -> Iterator[Item]:
    """The item, and those of other formulas of its document that hold the same table or the same part."""
    for entry in entries().values():
        if entry.source.document == item.entry.source.document and (item.part or _grids(entry) & _grids(item.entry)):
            yield from (other for other in items_in(entry) if other.part == item.part)
    yield item


def _grids(entry: Formula | Total) -> set[int]:
    steps = entry.steps if isinstance(entry, Formula) else ()
    return {id(defined.cells) for _, defined in steps if isinstance(defined, Grid)}


def routes_of(rules: RuleSet) -> Iterator[Route]:
    """In every setting."""
    for body, reflection, interpolate in product(get_args(Body), (False, True), (False, True)):
        yield from rules.routes(Setting(body, reflection, interpolate))
    yield from rules.routes(Setting("head-body", False, False, _EVERY_KEY, "loop"))


def formulas_in(route: Route) -> Iterator[Formula]:
    yield from [route.floor] if route.floor else []
    yield from (link.formula for method in route.methods for link in method.links)
    yield from (link.formula for link in route.estimate)


@cache
def items_of(rules: RuleSet) -> tuple[Item, ...]:
    """All that a verdict under a rule set can rest on, in the order of the catalogue."""
    used = {formula.id for route in routes_of(rules) if route.kind != "caution" for formula in formulas_in(route)}
    documents = {source.document for source in rules.sources}
    modules = {id.partition(".")[0] for id, entry in entries().items() if entry.source.document in documents}
    return tuple(
        item
        for id, entry in entries().items()
        if id in used or id.partition(".")[0] in modules
        for item in items_in(entry)
    )
