"""What an engineer's marks do to a result.

A confirmed item is no longer a doubt, and one that differs from the standard allows no pass. No figure changes.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, Literal

from rfsym.assess.assessment import RuleSetResult
from rfsym.assess.device.marks import Mark
from rfsym.assess.device.model import Device
from rfsym.assess.items import Item, items_in, items_of, twins_of
from rfsym.assess.results import Attempt, RouteResult, once
from rfsym.assess.ruleset import RuleSet
from rfsym.core import Doubt
from rfsym.rules.catalogue import entries

State = Literal["confirmed", "differs", "lapsed"]


@dataclass(frozen=True)
class Confirmation:
    """A mark, held against the item as it is today."""

    mark: Mark
    item: Item | None  # None if the catalogue no longer has it as unconfirmed

    @property
    def is_current(self) -> bool:
        return self.item is not None and self.item.fingerprint == self.mark.fingerprint

    @property
    def state(self) -> State:
        """A difference outlasts a change of the item, which may not have mended it."""
        return self.mark.status if self.is_current or (self.item and self.mark.status == "differs") else "lapsed"

    @property
    def subject(self) -> str:
        return self.item.doubt.text if self.item else self.mark.id

    @property
    def signed(self) -> str:
        return f"by {self.mark.name} on {self.mark.date}"

    def to_dict(self) -> dict[str, Any]:
        return self.mark.to_dict() | {"status": self.state, "item": self.subject}


@dataclass(frozen=True, eq=False)
class Confirmations:
    """All of a device's marks."""

    confirmations: tuple[Confirmation, ...]

    @cached_property
    def differing(self) -> dict[Doubt, Confirmation]:
        marked = (found for found in self.confirmations if found.state == "differs")
        return {twin.doubt: found for found in marked if found.item for twin in twins_of(found.item)}

    @cached_property
    def confirmed(self) -> dict[Doubt, Confirmation]:
        """Where two engineers disagree, the difference counts."""
        agreed = {found.item.doubt: found for found in self.confirmations if found.item and found.state == "confirmed"}
        return {doubt: found for doubt, found in agreed.items() if doubt not in self.differing}

    def open(self, doubts: Iterable[Doubt]) -> tuple[Doubt, ...]:
        """Those that are not confirmed."""
        return tuple(doubt for doubt in doubts if doubt not in self.confirmed)

    def signers(self, doubts: Sequence[Doubt]) -> str:
        """Such as `by A. Tremblay on 2025-03-31`, if all of these are confirmed."""
        return "" if self.open(doubts) else " and ".join(once(self.confirmed[doubt].signed for doubt in doubts))

    def objection(self, doubts: Iterable[Doubt]) -> str:
        """Why no pass can rest on these; empty if one can."""
        found = next((self.differing[doubt] for doubt in doubts if doubt in self.differing), None)
        return f"It rests on an item that is marked as differing from the standard: {found.subject}." if found else ""

    def route(self, route: RouteResult) -> RouteResult:
        """A failure stands, so that a mark never takes away a figure that speaks against a pass."""
        if not self.confirmations or not route.doubts:
            return route
        if route.passes and (objection := self.objection(route.doubts)):
            return RouteResult(route.route, reason=objection)
        return replace(route, doubts=self.open(route.doubts))

    def attempt(self, attempt: Attempt) -> Attempt:
        if not self.confirmations or not attempt.doubts:
            return attempt
        if attempt.passes and (objection := self.objection(attempt.doubts)):
            return Attempt(attempt.title, remark=objection)
        return replace(attempt, doubts=self.open(attempt.doubts))

    def under(self, rules: RuleSet) -> tuple[Confirmation, ...]:
        """Those of this rule set's items."""
        formulas = {item.entry.id for item in items_of(rules)} if self.confirmations else set()
        return tuple(found for found in self.confirmations if found.mark.formula in formulas)

    def warnings(self, rules: RuleSet) -> Iterator[str]:
        for found in self.under(rules):
            if found.state == "differs":
                remark = f" ({found.mark.remark})" if found.mark.remark else ""
                changed = "" if found.is_current else " The item has changed since: hold it against the standard again."
                yield (
                    f"{found.subject} was marked as differing from the standard {found.signed}{remark}. "
                    f"No pass rests on it.{changed}"
                )
            elif found.state == "lapsed" and not (found.item and found.item.doubt in self.confirmed):
                yield (
                    f"The confirmation of {found.subject}, given {found.signed}, has lapsed: the item has changed "
                    'since. Write a new sheet with "rfsym confirm", and hold the item against the standard again.'
                )


def confirmations_of(device: Device) -> Confirmations:
    return _confirmations(device.confirmations or ())


@lru_cache(maxsize=4)  # the headroom asks at every try
def _confirmations(marks: tuple[Mark, ...]) -> Confirmations:
    return Confirmations(tuple(Confirmation(mark, _item_of(mark)) for mark in marks))


def _item_of(mark: Mark) -> Item | None:
    entry = entries().get(mark.formula)
    return next((item for item in items_in(entry) if item.id == mark.id), None) if entry else None


def statements(device: Device, result: RuleSetResult) -> list[str]:
    """Who confirmed what a result's calculations use: a sentence for each engineer and day, to follow "Confirmed"."""
    confirmed = confirmations_of(device).confirmed
    used = once(doubt for trace in result.traces for doubt in trace.doubts if doubt in confirmed) if confirmed else ()
    signed: dict[str, list[str]] = {}
    for doubt in used:
        signed.setdefault(confirmed[doubt].signed, []).append(doubt.text)
    return [f"against the standard {signature}: {'; '.join(once(texts))}." for signature, texts in signed.items()]
