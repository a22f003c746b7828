"""Which transmitters a report says are on together, and which it adds up."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod

from rfsym.review.draft.inputs import Inputs, binding_of
from rfsym.review.draft.model import Entry
from rfsym.review.draft.transmitters import UNNAMED, Transmitter
from rfsym.review.extract.conditions import Conditions
from rfsym.review.judge.judge import Judge
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import has
from rfsym.review.lexicon.radios import radios_in
from rfsym.review.lexicon.traits import Trait
from rfsym.review.report import Place
from rfsym.rules.band_names import bands_named

_TOGETHER = r"simultan|at the same time|concurrent|\btogether\b|\bat once\b|co-?locat"
_DENIED = r"\bnot\b|n['’]t\b|cannot|\bnever\b|\bno\b|\bnone\b|\bunable\b"
_OF_A_RULE = r"\b(?:if|when|where|whether|shall|must|unless)\b"
_ALL = r"\b(?:all|both)\b(?: \w+){0,2} (?:carriers|radios|transmitters|modules|antennas)"
_SENTENCE = re.compile(r"(?:[^.;\n]|\.(?=\S)|\n(?![\n|]))+")
_BETWEEN_MEMBERS = re.compile(r"(?i),|\+|&|:|\band\b|\bwith\b")
_MOST_GROUPS = 200

Member = tuple[Transmitter, ...]
"""The modes of one radio, of which one is on at a time."""


@dataclass(frozen=True)
class Together:
    members: tuple[Member, ...]
    place: Place


class Simultaneous:
    def __init__(self, transmitters: Sequence[Transmitter], judge: Judge) -> None:
        self.transmitters, self._judge = transmitters, judge
        self.stated: list[Together] = []
        self.denials: list[Place] = []
        for sentence, place in _sentences(judge.outline.conditions) if len(transmitters) > 1 else ():
            self._read(sentence, place)
        self.summed = list(self._sums())

    def _read(self, sentence: str, place: Place) -> None:
        parts = (self._named(words) for words in _BETWEEN_MEMBERS.split(sentence))
        members = tuple(dict.fromkeys(filter(None, parts)))
        if has(_DENIED, sentence):
            named = {transmitter for member in members for transmitter in member}
            self.denials += [place] * (not named or named == set(self.transmitters))
        elif len(members) > 1 and len({*sum(members, ())}) == sum(map(len, members)):
            is_example = has("worst", sentence) and all(len(member) == 1 for member in members)
            self.stated.append(Together(self._as_radios(sum(members, ())) if is_example else members, place))
        elif has(_ALL, sentence) and not members:
            self.stated.append(Together(self._as_radios(self.transmitters), place))

    def _named(self, words: str) -> Member:
        """The transmitters that these words mean: by name, or else by band, or else by the kind of radio."""
        bands, kinds = set(bands_named(words)), set(radios_in(words))
        of_kind = tuple(each for each in self.transmitters if kinds & set(each.kinds))
        by_name = [each for each in self.transmitters if has(rf"(?<!\w){re.escape(each.name)}(?!\w)", words)]
        by_band = tuple(each for each in of_kind if bands & set(bands_named(each.name)))
        if of_kind and not re.search(r"\d", words):
            return of_kind
        return (max(by_name, key=lambda each: len(each.name)),) if by_name else by_band

    def _as_radios(self, chosen: Sequence[Transmitter]) -> tuple[Member, ...]:
        """Each with the other modes of its radio, unless two of those are chosen."""
        kinds = [each.kinds for each in chosen]
        if chosen is self.transmitters:
            keys = [kind or each for kind, each in zip(kinds, chosen, strict=True)]
            pairs = list(zip(keys, chosen, strict=True))
            return tuple(tuple(each for own, each in pairs if own == key) for key in dict.fromkeys(keys))
        return tuple(
            tuple(other for other in self.transmitters if other.kinds == kind)
            if kind and kinds.count(kind) == 1
            else (each,)
            for kind, each in zip(kinds, chosen, strict=True)
        )

    def _sums(self) -> Iterator[Together]:
        decisions = self._judge.decisions
        owners = {each.source.figure: own for own in self.transmitters for each in own.calculations}
        for figure, decision in decisions.items():
            is_sum = figure.role == r.TOTAL or (Trait.TOTAL in figure.traits and figure.role in (r.SAR, r.DENSITY))
            if is_sum and binding_of(decision) and (decision.is_confirmed or decision.status == "error"):
                behind = sorted(Inputs(figure, decisions).figures & owners.keys(), key=lambda given: given.order)
                terms = list(dict.fromkeys(owners[given] for given in behind))
                kinds = [term.kinds or term for term in terms]
                if len(set(kinds)) > 1:
                    yield Together(self._as_radios(terms), figure.place)

    def keys(self) -> tuple[Entry | None, dict[Transmitter, str]]:
        """The device's `simultaneous`, if the report says anything of it, and the `radio` of those that need one."""
        found: list[Together] = []
        for each in sorted([*self.stated, *self.summed], key=lambda each: -len(each.members)):
            modes = {*sum(each.members, ())}
            found += [each] * (not any(modes <= {*sum(other.members, ())} for other in found))
        if not found:
            return Entry((), tuple(self.denials[:1])) if self.denials else None, {}
        members = {member for each in found for member in each.members}
        radios = {
            member: f"{kinds[0]} radio"
            for member in members
            if len(member) > 1 and (kinds := member[0].kinds)
            if not any(other != member and other[0].kinds == kinds for other in members)
        }
        names = [
            [[radios[member]] if member in radios else [mode.name for mode in member] for member in each.members]
            for each in found
        ]
        places = tuple(each.place for each in found)
        if any(
            each.name.startswith(UNNAMED) and not any(each in member for member in members)
            for each in self.transmitters
        ):
            return Entry(None, places, "the report has groups, but not all of its transmitters' names were found"), {}
        if sum(prod(map(len, each)) for each in names) > _MOST_GROUPS:
            return Entry(None, places, "too many combinations to list: give the modes of each radio a radio key"), {}
        groups = tuple(dict.fromkeys(group for each in names for group in product(*each)))
        return Entry(groups, places), {mode: name for member, name in radios.items() for mode in member}


def _sentences(conditions: Conditions) -> Iterator[tuple[str, Place]]:
    """Those that speak of this device's simultaneous transmission."""
    text, line, position = conditions.text, 0, 0
    for found in _SENTENCE.finditer(text) if conditions.says(_TOGETHER) else ():
        if words := list(re.finditer(_TOGETHER, found[0], re.IGNORECASE)):
            at = found.start() + words[-1].start()
            line, position = line + text.count("\n", position, at), at
            # A heading or a table may run into it from above, with no full stop.
            before = found[0][: words[-1].start()].split("\n")[-2:]
            after = found[0][words[-1].start() :].split("\n")[:2]
            sentence = " ".join((" ".join(before) + " ".join(after)).split())
            if not has(_OF_A_RULE, sentence):
                yield sentence, conditions.places[line]
