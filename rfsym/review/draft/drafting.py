"""Puts the draft together."""

from collections.abc import Iterator

from rfsym.prose import listed
from rfsym.review.draft.calculations import calculations
from rfsym.review.draft.model import Draft, Entry
from rfsym.review.draft.names import squeezed
from rfsym.review.draft.settings import settings, uses_in
from rfsym.review.draft.together import Simultaneous
from rfsym.review.draft.transmitters import UNNAMED, keys_of, transmitters
from rfsym.review.extract.figures import Figure
from rfsym.review.findings import Note
from rfsym.review.judge.consequences import Consequences
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import has
from rfsym.review.lexicon.radios import radios_in
from rfsym.review.lexicon.traits import Trait

_EXPOSURES = (r.DENSITY, r.EXCLUSION_VALUE)
_SUM = r"\bsum|\btotal (?!power|gain|eirp|pages)|[Σ∑]|\bTER\b|\d[ %)]{0,3}\+[ (]{0,3}\d[^\n]{0,80}[=<≤]"


class Drafting:
    def __init__(self, consequences: Consequences) -> None:
        self.judge = consequences.judge
        self.calculations = calculations(consequences)
        self.uses = uses_in(self.calculations)
        self.transmitters = transmitters(self.calculations, self.judge.outline)
        self.simultaneous = Simultaneous(self.transmitters, self.judge)

    def draft(self) -> Draft:
        device = settings(self.uses, self.judge)
        tables = {transmitter: keys_of(transmitter, self.judge) for transmitter in self.transmitters}
        distances = [keys["distance"] for keys in tables.values()]
        if len({entry.value for entry in distances}) == 1:
            device["distance"] = distances[0]
            for keys in tables.values():
                del keys["distance"]
        groups, radios = self.simultaneous.keys()
        device |= {"simultaneous": groups} if groups else {}
        for transmitter, radio in radios.items():
            tables[transmitter] = {
                "name": tables[transmitter]["name"],
                "radio": Entry(radio, groups.places if groups else ()),
            } | tables[transmitter]
        return Draft(device, tuple(tables.values()), tuple(self._omissions()), self._conclusion())

    def _conclusion(self) -> bool | None:
        said = {verdict.passes for group in self.judge.outline.groups for verdict in group.verdicts}
        return said.pop() if len(said) == 1 else None

    def _omissions(self) -> Iterator[str]:
        if left_out := self._results_left_out():
            places = listed(dict.fromkeys(figure.place for figure in left_out), most=5)
            yield f"No transmitter was found for the results at {places}."
        if radios := self._radios_left_out():
            yield f"The report has rows for {listed(radios)}, and no calculation was found in them."
        if any(calculation.has_pattern for calculation in self.calculations):
            yield "The report allows for the antenna's pattern, and rfsym takes the main beam."
        if any(relation.formula and relation.formula.id == "oet65.full_reflection" for relation, _ in self.uses):
            yield "The report allows for full reflection, for which a device file has no key."

    def _radios_left_out(self) -> list[str]:
        groups = (group for group in self.judge.outline.groups if group.having(*r.POWERS, r.RATIO, *_EXPOSURES))
        kinds = dict.fromkeys(kind for group in groups for kind in radios_in(group.name))
        drafted = {kind for each in self.transmitters for kind in each.kinds}
        is_named = self.transmitters and not any(each.name.startswith(UNNAMED) for each in self.transmitters)
        return [kind for kind in kinds if kind not in drafted and is_named]

    def _results_left_out(self) -> list[Figure]:
        """The exposures of rows that gave no calculation, and repeat none."""
        covered = {
            group for own in self.transmitters for calculation in own.calculations for group in calculation.groups
        }
        named = {squeezed(each.name) for each in self.transmitters}
        dropped = [each.result for each in self.calculations if each.result.group not in covered and each.relations]
        return dropped + [
            figure
            for figure, decision in self.judge.decisions.items()
            if figure.role in _EXPOSURES
            and figure.group not in covered
            and decision.status
            and not decision.is_confirmed
            if Trait.TOTAL not in figure.traits and squeezed(figure.group.name) not in named
        ]

    def notes(self) -> Iterator[Note]:
        """Radios that are on together, in a report that adds nothing up."""
        outline = self.judge.outline
        for together in self.simultaneous.stated[:1]:
            after = "\n".join(outline.conditions.lines[together.place.index :])
            is_added = outline.prints(r.TOTAL) or self.simultaneous.summed or has(_SUM, after)
            if not is_added:
                names = listed(
                    member[0].name if len(member) == 1 else (member[0].kinds or ("others",))[0]
                    for member in together.members
                )
                message = f"The report says that {names} transmit together, but it has no sum of their exposures."
                yield Note("not-summed", message, together.place)
