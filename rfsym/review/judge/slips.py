"""The slips that people make, each as the value that it would give in place of a binding's."""

import math
from collections.abc import Iterator, Sequence

from rfsym.review.bind.binding import Leaf, Proposal, Step, magnitude
from rfsym.review.catalogue.relations import FACTORS
from rfsym.review.extract.figures import Figure
from rfsym.review.extract.outline import Reach
from rfsym.review.judge.decisions import Slip
from rfsym.review.judge.fit import gives, in_unit, width
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import Reading
from rfsym.review.lexicon.roles import Role
from rfsym.review.lexicon.units import from_si, to_si
from rfsym.units import UNITS, Unit
from rfsym.units.table import units_of

_DIPOLE = to_si(0, UNITS["dBd"])
_TELLING_WIDTH = 0.03
"""A figure must be printed at least this finely for one of some thirty slips to fit it by more than chance."""
_LINEAR = {"dBi": "numeric", "dBd": "numeric", "dBm": "mW", "dBW": "W", "dB": "1"}
_LEVEL = {"numeric": "dBi"}

Tried = Iterator[tuple[float, str]]


def slip_in(figure: Figure, proposal: Proposal, neighbours: Sequence[Figure] = ()) -> Slip | None:
    """The first slip that turns the binding's value into the printed digits. `neighbours` are its siblings."""
    binding, reading = proposal.binding, proposal.reading
    if not binding.value > 0:
        return None
    least, most = binding.span()
    spread = min((most - least) / (2 * binding.value), 0.02)
    is_fine = width(figure, reading) < _TELLING_WIDTH
    tried = [
        *_of_inputs(proposal),
        *_of_result(figure, proposal),
        *_of_limits(proposal),
        *_of_rows(proposal, neighbours),
    ]
    tried.sort(key=lambda slip: reading.role != r.ERP or "ERP" not in slip[1])
    for value, words in tried:
        if 0 < value < math.inf and gives(value, figure, reading, spread):
            decades = math.log10(value / binding.value)
            is_power_of_ten = math.isclose(decades, round(decades), abs_tol=1e-6)
            lacks_unit = not figure.has_unit and reading.unit.suffix
            if is_power_of_ten and (
                lacks_unit or not all(given.has_unit or given.unrounded for given in binding.figures)
            ):
                return Slip(words, is_telling=False)
            return Slip(words, is_fine or (figure.number.digits > 1 and is_power_of_ten))
    rights = [in_unit(value, figure, reading) for value in (binding.value, least, most)]
    return mistyping(figure, rights if abs(rights[2] - rights[1]) < 3 * figure.number.step else rights[:1])


def mistyping(figure: Figure, rights: Sequence[float]) -> Slip | None:
    """One wrong digit, or two that are swapped, before the last."""
    number = figure.number
    printed = str(round(abs(number.value) / number.step))
    for right in rights:
        own = str(round(abs(right) / number.step)) if math.isfinite(right) else ""
        if own == printed and right * number.value < 0:
            return Slip("the sign is wrong", number.digits > 1)
        if len(own) != len(printed) or right * number.value < 0:
            continue
        differ = [at for at, digits in enumerate(zip(own, printed, strict=True)) if digits[0] != digits[1]]
        is_telling = len(printed.rstrip("0")) > 2 or (len(printed) > 3 and len(printed.rstrip("0")) > 1)
        if len(differ) == 1 and differ[0] < len(printed) - 1:
            return Slip("one digit is mistyped", is_telling, is_typo=True)
        if len(differ) == 2 and differ[1] - differ[0] == 1 and sorted(own) == sorted(printed):
            return Slip("two digits are swapped", is_telling, is_typo=True)
    return None


def _of_inputs(proposal: Proposal) -> Tried:
    binding = proposal.binding
    for leaf in binding.leaves:
        if leaf.figure and leaf.figure.has_unit and leaf.value > 0:
            for value, words in _misuses(leaf, leaf.figure, binding.role):
                if value > 0 and not math.isclose(value, leaf.value, rel_tol=0.01):
                    yield binding.value_with({leaf: value}), words
    chief, gain = binding.leaves[:1], [leaf for leaf in binding.leaves if leaf.role == r.GAIN and leaf.figure]
    if chief and gain and chief[0].role == r.POWER and gain[0].unit.decibels:
        power, unit = chief[0], UNITS["mW"]
        added = to_si(from_si(power.value, unit) + from_si(gain[0].value, gain[0].unit), unit)
        yield binding.value_with({power: added, gain[0]: 1}), "the gain in dB is added to the power in mW"
        if power.unit.decibels:
            both = {power: to_si(from_si(power.value, power.unit), unit), gain[0]: from_si(gain[0].value, gain[0].unit)}
            yield binding.value_with(both), "the power in dBm and the gain in dBi are used as if they were linear"


def _misuses(leaf: Leaf, figure: Figure, result: Role) -> Tried:
    name, unit, number = r.words_for(leaf.role), leaf.unit, from_si(leaf.value, leaf.unit)
    if unit.name in _LINEAR:
        yield to_si(number, UNITS[_LINEAR[unit.name]]), f"the {name} in {unit} is used as if it were linear"
        yield to_si(-number, unit), f"the sign of the {name} is lost"
        yield to_si(number / 2, unit), f"the {name} in {unit} is converted with 20 in place of 10"
        yield to_si(number * 2, unit), f"the {name} is applied twice"
    elif unit.name in _LEVEL:
        yield to_si(number, UNITS[_LEVEL[unit.name]]), f"the numeric {name} is used as if it were in dBi"
    if leaf.role in (r.GAIN, *FACTORS):
        yield 1, f"the {name} is left out"
    if leaf.role == r.DUTY:
        yield leaf.value**2, "the duty cycle is applied twice, or as 20 log"
        yield leaf.value * 100, "the duty cycle in per cent is used as a factor"
        yield 1 / leaf.value, "the duty cycle is divided by"
    if leaf.role == r.GAIN and unit.decibels:
        yield leaf.value * (1 / _DIPOLE if unit.name == "dBd" else _DIPOLE), "dBd and dBi are mixed up"
    if leaf.role in (r.DISTANCE, r.DIAMETER):
        for own in dict.fromkeys((unit, UNITS["cm"], UNITS["m"])):
            yield to_si(math.sqrt(from_si(leaf.value, own)), own), f"the {name} is not squared"
    if leaf.role == r.DIAMETER:
        yield from ((leaf.value * by, "radius and diameter are mixed up") for by in (2, 0.5))
    if leaf.role == r.FREQUENCY and not r.is_limit(result):
        yield to_si(from_si(leaf.value, UNITS["GHz"]) ** 2, UNITS["GHz"]), "the root of the frequency is not taken"
        yield to_si(1 / from_si(leaf.value, UNITS["GHz"]), UNITS["GHz"]), "the root of the frequency is divided by"
    for other in _neighbouring_units(unit) if leaf.role != r.GAIN and figure.upper is None else ():
        yield to_si(number, other), f"{unit} is taken as {other}"


def _neighbouring_units(unit: Unit) -> Iterator[Unit]:
    alike = [other for other in units_of(unit.dimension) if other is not unit and other.decibels == unit.decibels]
    return iter(alike[:3] if unit.dimension != "ratio" else ())


def _of_result(figure: Figure, proposal: Proposal) -> Tried:
    value, reading = proposal.binding.value, proposal.reading
    role, unit, steps = reading.role, reading.unit, proposal.binding.steps
    for other in _neighbouring_units(unit) if figure.has_unit else ():
        yield to_si(from_si(value, other), unit), f"a value in {other} is given as {unit}"
    for decades in (
        (1, -1, 2, -2, 3, -3, 4, -4)
        if figure.has_unit or (unit.name == "1" and role not in (r.RATIO, r.TOTAL))
        else (1, -1)
    ):
        yield (
            value * 10.0**decades,
            "the decimal point is misplaced" if not unit.decibels else "a unit prefix or ten decibels are lost",
        )
    if unit.decibels and not steps:
        yield to_si(2 * from_si(value, unit), unit), "it is converted with 20 in place of 10"
    if not steps:
        return
    power = {r.SAFE_DISTANCE: 0.5, r.FIELD: 0.5, r.ALLOWED_GAIN: -1, r.ALLOWED_POWER: -1}.get(role, 1)
    if role in (r.DENSITY, r.SAFE_DISTANCE, r.FIELD, r.EIRP, r.ERP, r.ALLOWED_GAIN, r.RATIO):
        has_erp = (
            role == r.ERP
            or any(leaf.role == r.ERP for leaf in proposal.binding.leaves)
            or any(step.role == r.ERP for step in steps)
        )
        yield (
            value / _DIPOLE**power,
            "the 2.15 dB between ERP and EIRP is taken off twice" if role == r.ERP else "ERP is taken for EIRP",
        )
        yield (
            value * _DIPOLE**power,
            "EIRP is taken for ERP" if has_erp else "the 2.15 dB between ERP and EIRP is added",
        )
        if has_erp:
            yield value * _DIPOLE ** (2 * power), "the 2.15 dB between ERP and EIRP has the wrong sign"
    if role in (r.DENSITY, r.SAFE_DISTANCE, r.ALLOWED_GAIN, r.AREA):
        for factor, words in ((math.pi, "π"), (4, "the 4 of 4π"), (4 * math.pi, "4π")):
            yield value * factor**power, f"{words} is left out"
    if role in (r.SAFE_DISTANCE, r.FIELD) and not unit.decibels:
        for own in dict.fromkeys((unit, *([UNITS["cm"], UNITS["m"]] if role == r.SAFE_DISTANCE else []))):
            yield to_si(from_si(value, own) ** 2, own), "the square root is not taken"
    if role == r.RATIO:
        yield 1 / value, "the limit is divided by the result"
    if (
        role in r.POWERS
        and unit.decibels
        and len(proposal.binding.leaves) > 1
        and all(leaf.role == role for leaf in proposal.binding.leaves)
    ):
        levels = [from_si(leaf.value, unit) for leaf in proposal.binding.leaves]
        yield to_si(sum(levels), unit), "levels in dB are added as if they were linear"
        yield value / len(levels), "the chains are averaged, and not added"


def _of_limits(proposal: Proposal) -> Tried:
    """A limit from another row or column of its table."""
    binding = proposal.binding
    if not isinstance(binding, Step) or not r.is_limit(binding.role) or not binding.relation.formula:
        return
    formula = binding.relation.formula
    for leaf in binding.leaves:
        declared = next((given for given in formula.inputs if given.symbol.role == leaf.role), None)
        points = (
            [to_si(float(point), declared.symbol.unit) for point in formula.breakpoints(declared.name)]
            if declared
            else []
        )
        for point in sorted(points, key=lambda point: abs(point - leaf.value)):
            words = f"the limit for {from_si(point, leaf.unit):g} {leaf.unit} is used"
            yield from ((binding.value_with({leaf: point * side}), words) for side in (1, 1 + 1e-6))


def _of_rows(proposal: Proposal, neighbours: Sequence[Figure]) -> Tried:
    """A spreadsheet's formula that points at the row above or below."""
    for neighbour in neighbours:
        if all(leaf.reach is Reach.OWN or leaf.is_sole for leaf in proposal.binding.leaves):
            yield magnitude(neighbour.number.value, proposal.reading), "it repeats the figure of the next row"
        for leaf in proposal.binding.leaves:
            for other in neighbour.group.figures if leaf.figure and leaf.reach is Reach.OWN else ():
                if leaf.figure and other.family == leaf.figure.family:
                    value = magnitude(other.number.value, Reading(leaf.role, leaf.unit))
                    yield (
                        proposal.binding.value_with({leaf: value}),
                        f"the {r.words_for(leaf.role)} of another row is used",
                    )
