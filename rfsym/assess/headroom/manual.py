"""The one separation for the whole device, and the sentence for its user manual."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from rfsym.assess.assessment import DeviceResult
from rfsym.assess.cautions import ASSUMED_GAIN
from rfsym.assess.device.transmitter import Transmitter
from rfsym.assess.headroom.bounds import MEASURED
from rfsym.assess.headroom.distances import landmarks, least_distance
from rfsym.assess.headroom.results import Bound, Separation
from rfsym.assess.headroom.trials import Bench, Trial, all_of, variants
from rfsym.assess.results import once
from rfsym.assess.routes import USE_BOUNDARY, use_at
from rfsym.units import Quantity

MORE_THAN = f'"more than {USE_BOUNDARY}"'
_NO_DISTANCE = "There is no distance from which on the whole device passes, so no sentence is offered."
_NO_GAIN = (
    "No sentence is offered: the pass rests on a conducted power that was worked back with an assumed gain. Give gain "
    "or power."
)
# In English and in French.
_PHRASES = {
    "apart": (
        "This equipment must be installed and operated with a separation of {least} {distance} between its antennas "
        "and {person}.",
        "Cet équipement doit être installé et utilisé à une distance {least} {distance} entre ses antennes "
        "et {person}.",
    ),
    "touching": (
        "This equipment needs no separation between its antennas and {person}.",
        "Cet équipement n'exige aucune distance entre ses antennes et {person}.",
    ),
    "at least": ("at least", "d'au moins"),
    "more than": ("more than", "de plus de"),
    "anyone": ("any person", "toute personne"),
    "limbs": (
        "the user's hands, wrists, feet or ankles",
        "les mains, les poignets, les pieds ou les chevilles de l'utilisateur",
    ),
    "not the body": (
        "It must not be used at the head or body.",
        "Il ne doit pas être utilisé près de la tête ou du corps.",
    ),
    "workers": (
        "It is for occupational use only, by people who know of their exposure and can control it.",
        "Il est réservé à un usage professionnel, par des personnes informées de leur exposition et capables de la "
        "maîtriser.",
    ),
}
_FRENCH_UNITS = {"in": "po", "ft": "pi"}


def separation(result: DeviceResult, benches: Sequence[Bench]) -> Separation:
    outside = [part for part in result.transmitters if part.body != "implant"]
    was = {part.name: part.distance for part in outside if part.distance}
    if not was:
        return Separation(Bound("not-applicable"), notes=("An implant has no separation to keep.",))
    declared = max(was.values(), key=lambda distance: distance.magnitude("mm"))

    @cache
    def trial(distance: Quantity) -> Trial:
        def moved(own: Transmitter) -> Sequence[Transmitter]:
            if own.name not in was or was[own.name] == distance:
                return [own]
            return variants(own, {"distance": distance}, safer=distance.value >= was[own.name].magnitude(distance.unit))

        return all_of(bench.whole(moved) for bench in benches)

    marks = landmarks(member for bench in benches for member in bench.declared.values())
    least = replace(least_distance(trial, declared, marks), route=None)
    if least.kind not in ("least", "any"):
        return Separation(least, notes=(_NO_DISTANCE, *least.notes))
    distance = least.value if least.value and least.value.value > declared.value else declared
    there = trial(distance)
    if ASSUMED_GAIN in there.warnings:
        return Separation(least, notes=(_NO_GAIN, *least.notes))
    notes = [*least.notes, *there.warnings]
    if distance != declared:
        notes.insert(0, f"The device was assessed at {declared}. Assess it at {distance} before you use this sentence.")
    notes += [MEASURED] if any(part.transmitter.measurements for part in outside) else []
    if doubts := once(doubt.text for doubt in there.doubts):
        notes.append(f"It rests on what is unconfirmed: {'; '.join(doubts)}.")
    has_limbs = any(part.body == "limb" for part in outside)
    if has_limbs:
        notes.append("Transmitters declared for a limb were not assessed for the head or body.")
    english, french = _sentences(
        distance,
        more_than=any(MORE_THAN in warning for warning in there.warnings),
        on_a_limb=has_limbs and use_at(distance) == "portable",
        at_work=any(part.tier != "general" for bench in benches for part in bench.result.transmitters),
    )
    in_french = any(bench.rules.manual_in_french for bench in benches)
    return Separation(least, distance, english, tuple(notes), french if in_french else "")


def _sentences(distance: Quantity, *, more_than: bool, on_a_limb: bool, at_work: bool) -> list[str]:
    figure, unit = str(distance).split(" ", 1)
    distances = (str(distance), f"{figure.replace('.', ',')} {_FRENCH_UNITS.get(unit, unit)}")
    parts = ["apart" if distance.value else "touching"]
    parts += ["not the body"] if on_a_limb else []
    parts += ["workers"] if at_work else []
    return [
        " ".join(_PHRASES[part][language] for part in parts).format(
            least=_PHRASES["more than" if more_than else "at least"][language],
            distance=words,
            person=_PHRASES["limbs" if on_a_limb else "anyone"][language],
        )
        for language, words in enumerate(distances)
    ]
