"""The slips that people make, tried one by one on a wrong figure."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from rfsym.review.numbers import roles as r
from rfsym.review.numbers.context import Context
from rfsym.review.numbers.derivation import Derivation, span_of
from rfsym.review.numbers.figures import Figure, Reading, counted, linear
from rfsym.review.numbers.outcome import name_of, shown
from rfsym.review.numbers.relations import relations
from rfsym.rules import oet65
from rfsym.units import UNITS, Unit
from rfsym.units.table import units_of

ADDED_TO_LINEAR = "the gain in decibels is added to a linear power"
OTHER_ROW = "the limit for"
_DIPOLE = linear(0, UNITS["dBd"])
_NEAR = 0.004
_SCALED = (r.DENSITY, r.RATIO, r.TOTAL, r.EXCLUSION_VALUE, *r.POWERS)


@dataclass(frozen=True)
class Slip:
    words: str
    excusable: bool = False
    """Whether it may be no slip at all, but an input that the report used and did not print."""
    telling: bool = False
    """Whether it shows, whatever else is in doubt, that the figure is wrong."""
    faint: bool = False
    """Whether it fits so few digits that it may fit by chance."""


def how_far(printed: float, right: float, unit: Unit) -> str:
    """Such as "20 times too large" or "3.0 dB too low"."""
    if printed <= 0 or right <= 0:
        return "wrong"
    factor = max(printed / right, right / printed)
    if unit.decibels:
        return f"{unit.decibels * math.log10(factor):.2f} dB too {'high' if printed > right else 'low'}"
    tens = 10 ** round(math.log10(factor))
    factor = tens if abs(factor / tens - 1) < 0.01 < tens - 1 else factor
    size = f"{float(f'{factor:.3g}'):.10g} times" if factor >= 1.95 else f"{abs(printed / right - 1) * 100:.0f} %"
    return f"{size} too {'large' if printed > right else 'small'}"


def diagnose(figure: Figure, reading: Reading, derivation: Derivation, context: Context) -> Slip | None:
    low, high = span_of(figure, reading)
    least, most = derivation.bounds()
    spread = min(0.02, (most - least) / (2 * derivation.value)) if derivation.value > 0 else 0
    reach = 1 + max(spread, _NEAR if figure.digits < 4 else _NEAR / 4)
    if derivation.value <= 0:
        return None
    for value, slip in _slips(figure, reading, derivation, context):
        if value is not None and low / reach <= value <= high * reach:
            return slip
    return None


def _slips(
    figure: Figure, reading: Reading, right: Derivation, context: Context
) -> Iterator[tuple[float | None, Slip]]:
    unit = reading.unit
    yield from _other_rows(right)
    if reading.role in _SCALED:
        yield from _unprinted(right, context)
    yield from _misread_inputs(right, unit, context)
    yield from _miswritten(right, unit)
    yield from _two_prefixes(right, unit)
    for other in _linear_units(unit):
        yield linear(counted(right.value, other), unit), Slip(f"a value in {other} is given as {unit}")
    if unit.decibels:
        yield linear(-counted(right.value, unit), unit), Slip("the sign is wrong")
    for power in (*range(-9, 0), *range(1, 10)):
        yield right.value * 10.0**power, Slip("the decimal point is misplaced")


def _two_prefixes(right: Derivation, unit: Unit) -> Iterator[tuple[float | None, Slip]]:
    """A field in mV/m that is put into a formula for V/m, whose result is then not in W."""
    for leaf in right.leaves():
        if leaf.role == r.FIELD and leaf.unit and not leaf.unit.decibels and unit.dimension == "power":
            plain, watt = UNITS["V/m"], UNITS["W"]
            if value := right.given({leaf: linear(counted(leaf.value, leaf.unit), plain)}):
                yield linear(counted(value, watt), unit), Slip(f"{leaf.unit} is taken as {plain}, and {watt} as {unit}")


def _linear_units(unit: Unit | None) -> list[Unit]:
    if unit is None or unit.decibels:
        return []
    return [other for other in units_of(unit.dimension)[:4] if other is not unit and not other.decibels]


def _other_rows(right: Derivation) -> Iterator[tuple[float | None, Slip]]:
    """The same limit for another tier, another part of the body, or another band."""
    for step in right.steps():
        relation = step.relation
        if not (relation and relation.formula and relation.formula.nature == "limit" and relation.whole):
            continue
        values = [each.value for each in step.inputs]
        for other in relations()[relation.result]:
            if (
                other.formula is relation.formula
                and other.whole
                and other is not relation
                and (value := other(*values))
            ):
                used = " and ".join(choice for _, choice in other.options) or "general"
                yield right.given({step: value}), Slip(f"the {used} limit is used")
        for at, declared in enumerate(relation.formula.inputs):
            for point in relation.formula.breakpoints(declared.name):
                edge = linear(float(point), declared.symbol.unit)
                if value := relation(*values[:at], edge, *values[at + 1 :]):
                    words = f"{OTHER_ROW} {shown(edge, declared.symbol.unit)} is used"
                    yield right.given({step: value}), Slip(words)


def _unprinted(right: Derivation, context: Context) -> Iterator[tuple[float | None, Slip]]:
    used = {leaf.role for leaf in right.leaves() if leaf.figure}
    if right.relation and context.mentions(r"mimo|chains?\b|array gain|beamform|\b[234] ?(?:tx|antennas)|two antennas"):
        for count in (2, 3, 4):
            yield right.value * count, Slip(f"the report may be counting {count} antennas", excusable=True)
    if right.relation and right.relation.formula is oet65.dish_surface_density:
        yield right.value / 2, Slip("the report may be using 2P/A, where OET 65 has 4P/A", excusable=True)
    if r.DUTY not in used and context.mentions(r"gsm|gprs"):
        for slots in range(1, 5):
            for frame in (8, 8.3):
                yield (
                    right.value * slots / frame,
                    Slip(f"the report may be counting {slots} of 8 time slots", excusable=True),
                )
    if right.relation and r.TOLERANCE not in used and context.mentions(r"tune.?up|toleran"):
        for decibels in (0.5, 1, 1.5, 2):
            words = f"the report may be adding {decibels} dB of tolerance that it does not print"
            yield right.value * linear(decibels, UNITS["dB"]), Slip(words, excusable=True)


def _misread_inputs(right: Derivation, unit: Unit, context: Context) -> Iterator[tuple[float | None, Slip]]:
    leaves = [each for each in right.leaves() if each.figure and each.unit]
    for leaf in leaves:
        assert leaf.unit is not None
        own, number, name = leaf.unit, counted(leaf.value, leaf.unit), name_of(leaf.role)

        def taken(
            value: float, words: str, leaf: Derivation = leaf, excusable: bool = False
        ) -> tuple[float | None, Slip]:
            return right.given({leaf: value}) if value > 0 else None, Slip(words, excusable)

        if leaf.role in (r.GAIN, r.TOLERANCE, r.LOSS, r.DUTY) and right.relation:
            radiated = leaf.role == r.GAIN and context.mentions(r"dB.?V/m|radiated (?:output )?power")
            yield taken(1, f"the {name} is left out", excusable=radiated)
        if own.decibels:
            yield taken(number * float(own.scale), f"the {name} in {own} is used as if it were linear")
            yield taken(linear(-number, own), f"the sign of the {name} is lost")
            yield taken(linear(number * own.decibels / (30 - own.decibels), own), "10 log and 20 log are mixed up")
        else:
            for other in _linear_units(own):
                yield taken(linear(number, other), f"{own} is taken as {other}")
            for level in [each for each in units_of(own.dimension) if each.decibels][:1]:
                yield taken(linear(number, level), f"the linear {name} is used as if it were in {level}")
                if leaf.role == r.GAIN:
                    yield taken(counted(leaf.value, level), f"the gain in {level} is used as if it were linear")
        if leaf.role == r.GAIN and own.decibels and not unit.decibels and (bare := right.given({leaf: 1})):
            yield linear(counted(bare, unit) + number, unit), Slip(ADDED_TO_LINEAR)


def _miswritten(right: Derivation, unit: Unit) -> Iterator[tuple[float | None, Slip]]:
    """Slips in the formula itself."""
    roles = {each.role for each in (*right.steps(), *right.leaves())}
    if roles & {r.EIRP, r.ERP, r.GAIN} and right.relation:
        # A distance and a field go with the root of the power.
        factor = _DIPOLE ** (0.5 if right.role in (r.SAFE_DISTANCE, r.FIELD, r.H_FIELD) else 1)
        yield right.value * factor, Slip("EIRP is taken for ERP, or dBi for dBd")
        yield right.value / factor, Slip("ERP is taken for EIRP, or dBd for dBi")
    for step in right.steps():
        if step.role in (r.EIRP, r.ERP) and {step.role, *(each.role for each in step.inputs)} == {r.EIRP, r.ERP}:
            backward = step.inputs[0].value ** 2 / step.value
            yield right.given({step: backward}), Slip("the step between ERP and EIRP is taken the wrong way")
    for step in right.steps():
        by_role = {each.role: each for each in step.inputs}
        distance, frequency = by_role.get(r.DISTANCE), by_role.get(r.FREQUENCY)
        changes: list[tuple[float, str]] = []
        if step.role in (r.DENSITY, r.THRESHOLD) and distance and distance.unit:
            number = counted(distance.value, distance.unit)
            changes.append((number if step.role == r.DENSITY else 1 / number, "the distance is not squared"))
        if step.role == r.DENSITY:
            changes += [(math.pi, "π is left out"), (4, "the 4 of 4π is left out"), (4 * math.pi, "4π is left out")]
        if step.role == r.EXCLUSION_VALUE and frequency:
            root = math.sqrt(counted(frequency.value, UNITS["GHz"]))
            changes += [(root, "the root of the frequency is not taken"), (1 / root, "the frequency is left out")]
        if step.role == r.SAFE_DISTANCE and step is right:
            changes.append((counted(step.value, unit), "the root is not taken"))
        if step.role == r.RATIO:
            changes.append((step.value**-2, "the ratio is upside down"))
        for factor, words in changes:
            yield right.given({step: step.value * factor}), Slip(words)
