"""Gathers a report's calculations into transmitters: one for the channels, markets and distances of each name."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

from rfsym.review.draft.calculation import Calculation
from rfsym.review.draft.frequencies import frequency_entry
from rfsym.review.draft.inputs import Input
from rfsym.review.draft.model import Entry
from rfsym.review.draft.names import is_later_channel, is_radio, name_of, squeezed
from rfsym.review.draft.quantities import NOT_STATED, entry_of, text_of
from rfsym.review.extract.figures import Figure
from rfsym.review.extract.outline import Outline, lies_in
from rfsym.review.judge.judge import Judge
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import has
from rfsym.review.lexicon.radios import radios_in
from rfsym.review.lexicon.traits import Trait
from rfsym.rules.band_names import bands_named

UNNAMED = "Transmitter"
_NEXT_CHANNEL = 1.08
"""Frequencies that are further apart than by this factor are of two bands."""
_KEYS = {r.POWER: "power", r.EIRP: "eirp", r.ERP: "erp", r.FIELD: "field"}
_MOST_COMPARED = 20
_AS_STRONG = 1.03


@dataclass(eq=False)
class Transmitter:
    name: str
    calculations: list[Calculation]

    @cached_property
    def kinds(self) -> tuple[str, ...]:
        """The kinds of radio that its name shows."""
        return radios_in(self.name) or radios_in(" ".join(band.name for band in bands_named(self.name)))

    @property
    def frequencies(self) -> list[Input]:
        return [given for calculation in self.calculations for given in calculation.frequencies]

    @property
    def strongest(self) -> Calculation:
        """Of those that say most: a sure conducted power, with its gain."""

        def rank(each: Calculation) -> tuple[bool, bool, bool, bool, float]:
            is_sure = all(given.is_sure for role, given in each.inputs.items() if role != r.DISTANCE)
            return each.source.is_sure, each.is_radiated, each.source.role == r.POWER, is_sure, each.strength

        return max(self.calculations, key=rank)


def transmitters(calculations: Sequence[Calculation], outline: Outline) -> list[Transmitter]:
    by_name: dict[str, list[Transmitter]] = {}
    found: list[Transmitter] = []
    owners: dict[Figure, Transmitter] = {}
    names = {calculation: name_of(calculation, outline) for calculation in calculations}
    misnamed = {each.result.group.sheet for each, name in names.items() if _has_slipped(name, each)} - {None}
    for calculation, name in names.items():
        has_slipped = _has_slipped(name, calculation)
        namesakes = by_name.setdefault(squeezed(name), [])
        owner = owners.get(calculation.source.figure)
        if (
            owner
            and (has_slipped or not is_radio(name) or name == owner.name)
            and _belongs(calculation, owner, is_named=False)
        ):
            owner.calculations.append(calculation)
            continue
        if has_slipped or calculation.result.group.sheet in misnamed:
            calculation.doubt()
        is_next = found and name in ("", found[-1].name) and is_later_channel(calculation, outline)
        others = found[-1:] if is_next else namesakes[:-_MOST_COMPARED:-1]
        if same := next((other for other in others if _belongs(calculation, other, bool(name or is_next))), None):
            same.calculations.append(calculation)
        else:
            namesakes.append(Transmitter(name, [calculation]))
            found.append(namesakes[-1])
        is_own = calculation.source.figure.group is calculation.result.group or not name or outline.prints(r.DIAMETER)
        owners |= {calculation.source.figure: same or found[-1]} if is_own else {}
    found = [each for each in found if radios_in(each.name) or each.strongest.source.is_sure or each.frequencies]
    taken: dict[str, Iterator[int]] = {}
    for transmitter in found:
        name = transmitter.name or UNNAMED
        number = next(taken.setdefault(name.casefold(), count(1)))
        transmitter.name = name if number == 1 else f"{name} ({number})"
    return found


def _has_slipped(name: str, calculation: Calculation) -> bool:
    """Outside a ruled table, a name that does not suit the frequency may be that of another row."""
    sheet = calculation.result.group.sheet
    bands, frequencies = bands_named(name), calculation.frequencies
    is_loose = not sheet or sheet.aligned or sheet.flattened
    is_apart = bands and frequencies and not any(lies_in(given.figure, band) for band in bands for given in frequencies)
    return is_loose and bool(is_apart)


def _belongs(calculation: Calculation, other: Transmitter, is_named: bool) -> bool:
    """Rows without a name are one transmitter only if they share a power, or are the cells of a matrix."""
    spans = [(given.value, given.top) for given in calculation.frequencies]
    theirs = [(given.value, given.top) for given in other.frequencies[-_MOST_COMPARED:]]
    step = _NEXT_CHANNEL if is_named else 1.001
    is_near = any(low <= top * step and bottom <= high * step for low, high in spans for bottom, top in theirs)
    is_same = any(
        each.source.figure is calculation.source.figure
        or math.isclose(each.strength, calculation.strength, rel_tol=0.01)
        or (each.result.beside and each.result.group.sheet is calculation.result.group.sheet and is_near)
        for each in other.calculations[-_MOST_COMPARED:]
    )
    return (is_near or not (spans and theirs)) and (is_named or is_same)


def keys_of(transmitter: Transmitter, judge: Judge) -> dict[str, Entry]:
    chosen = transmitter.strongest
    source, inputs = chosen.source, chosen.inputs
    power = entry_of(source)
    if source.role == r.FIELD:
        at = inputs.get(r.MEASURING_DISTANCE)
        is_whole = power.value and at and at.is_sure
        blank = Entry(None, power.places, f"{text_of(source)}, measured at a distance that is {NOT_STATED}")
        power = replace(power, value=f"{power.value} @ {text_of(at)}") if at and is_whole else blank
    rivals = [each for each in transmitter.calculations if each.is_radiated == chosen.is_radiated]
    if stronger := [each for each in rivals if each.strength > _AS_STRONG * chosen.strength]:
        power = Entry(
            None, power.places, f"perhaps {text_of(source)}, but {stronger[0].result.place} seems to have more"
        )
    rows = len({each.source.figure for each in transmitter.calculations})
    if rows > 1 and not power.remark:
        power = replace(power, remark=f"the strongest of {rows} calculations")
    keys = {
        "name": Entry(transmitter.name),
        "frequency": frequency_entry(transmitter.name, transmitter.frequencies, judge.outline),
        _KEYS[source.role]: power,
    }
    optional = {"tolerance": r.TOLERANCE, "gain": r.GAIN, "loss": r.LOSS, "duty": r.DUTY}
    keys |= {key: entry_of(inputs[role]) for key, role in optional.items() if role in inputs}
    if source.role == r.POWER:
        keys.setdefault("gain", Entry(remark=NOT_STATED))
    if diameters := [each.inputs[r.DIAMETER] for each in transmitter.calculations if r.DIAMETER in each.inputs]:
        keys["antenna_diameter"] = entry_of(max(diameters, key=lambda given: given.value))
    return keys | _reported_sar(transmitter, judge) | {"distance": _distance(transmitter, judge.outline)}


def _distance(transmitter: Transmitter, outline: Outline) -> Entry:
    """The least. The lengths in the study of a dish are those of its regions."""
    if outline.known.distance:
        return Entry(str(outline.known.distance), remark="from --distance")
    stated = [each.inputs[r.DISTANCE] for each in transmitter.calculations if r.DISTANCE in each.inputs]
    if not stated or outline.prints(r.DIAMETER):
        return Entry(remark=NOT_STATED)
    return entry_of(min(stated, key=lambda given: (not given.is_sure, given.value)))


def _reported_sar(transmitter: Transmitter, judge: Judge) -> dict[str, Entry]:
    greatest: dict[str, Input] = {}
    for result in (each.result for each in transmitter.calculations if each.result.role == r.SAR):
        if Trait.SCALED in result.traits and Trait.ESTIMATED not in result.traits:
            given, key = Input.of(result), "sar_10g" if has(r"10 ?-?g", result.label) else "sar_1g"
            if result.right:
                is_sure = judge.decisions[result].status == "error"
                given = replace(given, value=result.right[0], is_sure=is_sure, is_printed=False)
            greatest[key] = max(given, greatest.get(key, given), key=lambda each: each.value)
    return {key: entry_of(given) for key, given in greatest.items()}
