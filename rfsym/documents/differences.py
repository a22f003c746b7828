"""What differs between a record and what is worked out today. Figures and verdicts count, and wording does not."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, Literal, TypeAlias

from rfsym.documents.record import key_checksums
from rfsym.errors import quoted, visible
from rfsym.rules.catalogue import entries

Data: TypeAlias = Mapping[str, Any]
Place: TypeAlias = tuple[str, ...]
_Found: TypeAlias = Iterator[tuple[Place, object]]

_NOISE = 1e-12  # another library may round the last digit of a float the other way
_ROUTE_FIGURES = ("frequency", "value", "limit", "ratio", "passes")


@dataclass(frozen=True)
class Difference:
    kind: Literal["record", "input", "formula", "result", "page"]
    place: str
    message: str
    recorded: object = None
    recomputed: object = None


@dataclass(frozen=True)
class _Amount:
    value: float
    unit: str


def changed_inputs(record: Data) -> Iterator[Difference]:
    """The keys of the device that are not those whose checksums the record holds."""
    device = record["device"]
    tables = zip_longest((device, *device["transmitter"]), record["inputs"], key_checksums(device))
    for index, (keys, before, now) in enumerate(tables):
        if keys is None:
            yield Difference("input", f"transmitter {index}", "It has been taken out of the record.")
            continue
        owner = f"transmitter {quoted(keys.get('name', index))}" if index else "the device"
        if before is None:
            yield Difference("input", owner, "It has been added to the record.")
            continue
        for key in dict.fromkeys((*now, *before)):
            if before.get(key) != now.get(key):
                what = f"changed to {quoted(keys[key])} in" if key in now else "taken out of"
                what = what if key in before else f"added as {quoted(keys[key])} to"
                yield Difference("input", f"{owner}, {visible(key)}", f"It has been {what} the record.", keys.get(key))


def changed_formulas(recorded: Mapping[str, str], used: Mapping[str, str]) -> Iterator[Difference]:
    known = entries()
    for id, before in recorded.items():
        now = known[id].fingerprint if id in known else None
        if before != now:
            said = f"its definition now has {now}" if now else "this version of rfsym has no such formula"
            message = f"The record has the fingerprint {visible(str(before))}, and {said}."
            yield Difference("formula", visible(id), message, before, now)
    for id, now in used.items():
        if id not in recorded:
            yield Difference("formula", id, "It is used now, and the record does not name it.", None, now)


def findings(results: Data, *, working: bool) -> dict[Place, object]:
    """Each verdict and figure of format 1 by its place. Fields that later versions add are not among them."""
    found: dict[Place, object] = {}
    for place, value in _device(results, working):
        while place in found:
            place = (*place, "again")
        found[place] = _Amount(value["value"], value["unit"]) if isinstance(value, Mapping) else value
    return found


def _device(results: Data, working: bool) -> _Found:
    yield ("name",), results["name"]
    yield ("verdict",), results["verdict"]
    for rule_set in results["assessments"]:
        rules = str(rule_set["rules"])
        yield (rules, "verdict"), rule_set["verdict"]
        for transmitter in rule_set["transmitters"]:
            yield from _transmitter((rules, quoted(transmitter["name"])), transmitter, working)
        for number, group in enumerate(rule_set["simultaneous"], 1):
            yield from _sum((rules, f"sum {number}"), group)


def _transmitter(place: Place, result: Data, working: bool) -> _Found:
    yield from (((*place, key), result[key]) for key in ("name", "verdict", "route", "ratio"))
    yield from (((*place, key), result["powers"][key]) for key in ("power", "eirp", "erp"))
    traces = list(result["powers"]["traces"]) if working else []
    for route in result["routes"]:
        if route["applies"]:
            yield from (((*place, str(route["route"]), key), route[key]) for key in _ROUTE_FIGURES)
            for trace in (*route["trace"]["earlier"], route["trace"]) if working else ():
                yield from _trace((*place, str(route["route"])), trace)
    for trace in traces:
        yield from _trace(place, trace)


def _trace(place: Place, trace: Data) -> _Found:
    place = (*place, str(trace["formula"]))
    for quantity in (*trace.get("inputs", {}).values(), *trace.get("steps", ())):
        yield (*place, str(quantity["symbol"])), quantity
    yield (*place, "result"), trace["result"]


def _sum(place: Place, group: Data) -> _Found:
    yield (*place, "transmitters"), " + ".join(group["transmitters"])
    yield from (((*place, key), group[key]) for key in ("verdict", "ratio"))
    for number, attempt in enumerate(group["attempts"], 1):
        yield from (((*place, f"try {number}", key), attempt[key]) for key in ("ratio", "passes"))
        for index, term in enumerate(attempt["terms"], 1):
            yield from (((*place, f"try {number}", f"term {index}", key), term[key]) for key in ("basis", "ratio"))


def changed_results(recorded: Mapping[Place, object], now: Mapping[Place, object]) -> Iterator[Difference]:
    """Verdicts first, the device's own before all. A route or a try that the record does not have changes nothing."""
    compared = {**recorded, **{place: value for place, value in now.items() if place[-1] == "verdict"}}
    places = [place for place in compared if not _same(recorded.get(place), now.get(place))]
    for place in sorted(places, key=lambda path: (path[-1] != "verdict", len(path))):
        before, after = recorded.get(place), now.get(place)
        digits = next((n for n in range(4, 17) if _words(before, n) != _words(after, n)), 17)
        message = f"The record has {_words(before, digits)}, and recomputing gives {_words(after, digits)}."
        yield Difference("result", visible(", ".join(place)), message, _plain(before), _plain(after))


def _same(one: object, other: object) -> bool:
    if isinstance(one, _Amount) and isinstance(other, _Amount):
        return one.unit == other.unit and _same(one.value, other.value)
    if isinstance(one, bool) or isinstance(other, bool):
        return one is other
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, rel_tol=_NOISE)
    return one == other


def _words(value: object, digits: int) -> str:
    if isinstance(value, _Amount):
        return _words(value.value, digits) + ("" if value.unit == "1" else f" {visible(str(value.unit))}")
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:.{digits}g}"
    return "none" if value is None else quoted(value)


def _plain(value: object) -> object:
    return {"value": value.value, "unit": value.unit} if isinstance(value, _Amount) else value
