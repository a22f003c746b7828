"""The catalogue by regulation: by the first part of the ids, as `rfsym list` has it."""

from collections import Counter
from dataclasses import dataclass

from rfsym.core import Formula, Total
from rfsym.rules import catalogue

FOLDER = "reference/generated"

_MARKETS = {
    "Physics": ("physics", "exposure"),
    "United States": ("fcc", "kdb447498_d04", "kdb447498", "kdb662911", "oet65"),
    "Canada": ("rss102_i6", "rss102_i5", "sc6"),
    "Europe and ICNIRP": ("icnirp1998", "icnirp2020", "en62311", "en62479", "eu_workers"),
    "Japan": ("japan",),
}
# Where no one document names the group.
_TITLES = {
    "physics": "Far field, power and decibels",
    "exposure": "Exposure ratios",
    "fcc": "47 CFR 1.1307 and 1.1310",
    "japan": "Japan's Radio Act regulations",
}


@dataclass(frozen=True)
class Regulation:
    name: str
    title: str
    market: str
    entries: tuple[Formula | Total, ...]

    @property
    def page(self) -> str:
        return f"{FOLDER}/{self.name}"


def regulations() -> dict[str, Regulation]:
    """In the order of the markets. One that is new to the catalogue comes last."""
    markets = {name: market for market, names in _MARKETS.items() for name in names}
    groups: dict[str, list[Formula | Total]] = {name: [] for name in markets}
    for id, entry in catalogue.entries().items():
        groups.setdefault(id.partition(".")[0], []).append(entry)
    found = {}
    for name, entries in groups.items():
        [(document, _)] = Counter(entry.source.document for entry in entries).most_common(1)
        found[name] = Regulation(name, _TITLES.get(name, document), markets.get(name, "Others"), tuple(entries))
    return found
