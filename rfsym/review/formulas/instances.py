"""Recognises written-out arithmetic as a formula of the catalogue with values put in.

Arithmetic can add up and still be the wrong sum: a distance not squared, or mV/m put where V/m belongs.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice, product

from rfsym.review.formulas import tree
from rfsym.review.formulas.chains import Chain, Slot, chains
from rfsym.review.formulas.tree import Node, Number, Path
from rfsym.review.formulas.trials import customary, typical
from rfsym.review.formulas.vocabulary import POWERS, Roles, converted, counted_as, usual_units
from rfsym.units import Unit

_INPUTS = POWERS | {"gain", "distance", "frequency", "electric field", "power density", "duty", "loss", "tolerance"}
_INPUTS |= {"wavelength", "diameter", "area", "efficiency", "threshold", "magnetic field", "exponent"}
_NAMELESS = frozenset({"value", "power density"})
_MOST_LITERALS = 14
_STEP = 1e-4
_SAME = 0.004
_SAME_LEVEL = 0.02  # labs round 104.77 dB to 104.8 or 104.7


@dataclass(frozen=True)
class Put:
    """A literal as the value of an input."""

    slot: Slot
    literal: Number
    unit: Unit
    stated: tuple[Unit, ...]
    """The units of this dimension with which the report prints these digits."""

    @property
    def contradicted(self) -> bool:
        return bool(self.stated) and self.unit not in self.stated


def is_distinctive(literal: Number) -> bool:
    """Whether the same digits elsewhere are surely the same quantity."""
    return bool(literal.unit) or len(literal.text.replace(".", "").strip("0")) > 2


@dataclass(frozen=True)
class Instance:
    chain: Chain
    puts: tuple[Put, ...]
    unit: Unit
    """The unit in which the arithmetic gives the result."""

    def value(self, unit: Unit, *, as_stated: bool = False) -> float:
        inputs = {
            put.slot.key: converted(
                put.literal.value, put.stated[0] if as_stated and put.contradicted else put.unit, put.slot.symbol.unit
            )
            for put in self.puts
        }
        return converted(self.chain.value(inputs), self.chain.root.result.unit, unit)

    @property
    def contradicted(self) -> list[Put]:
        return [put for put in self.puts if put.contradicted]


@dataclass(frozen=True)
class _Literal:
    path: Path
    number: Number
    slope: float
    """The derivative of the arithmetic's value by it."""
    units: Sequence[Unit]


def find_instance(
    node: Node, roles: Roles, unit: Unit | None, units_of: Callable[[Number], Sequence[Unit]]
) -> Instance | None:
    """The formula for one of these roles that the arithmetic follows, in the report's own units if there is one."""
    value, found = tree.value_of(node), tree.literals(node)
    if len(found) > _MOST_LITERALS or not math.isfinite(value):
        return None
    literals = []
    for path, number in found:
        step = abs(number.value) * _STEP or _STEP
        moved = tree.value_of(tree.replaced(node, path, replace(number, value=number.value + step)))
        literals.append(_Literal(path, number, (moved - value) / step, units_of(number)))
    best = None
    for fixing in (False, True):
        for chain in _candidates(roles, fixing):
            fits = len(chain.slots) - fixing <= len(literals)
            for instance in _instances(chain, value, unit, literals) if fits else ():
                # A bare product or sum fits many formulas, unless the report says what its numbers are.
                if len(instance.puts) == len(literals) < 3 and not all(put.stated for put in instance.puts):
                    continue
                if not instance.contradicted:
                    return instance
                if best is None or len(instance.contradicted) < len(best.contradicted):
                    best = instance
    return best


@lru_cache(maxsize=256)
def _candidates(roles: Roles, fixing: bool) -> tuple[Chain, ...]:
    return tuple(
        chain
        for chain in chains(roles or _NAMELESS, _INPUTS, fixing=fixing, most=2 if roles and not fixing else 1)
        if chain.has_constant and chain.root.role != "ratio" and not tree.is_call(chain.root.tree, "max", "min")
        if not chain.fixed or (chain.root.formula.id.startswith("physics.") and any(customary(chain.fixed)))
    )


def _instances(chain: Chain, value: float, unit: Unit | None, literals: list[_Literal]) -> Iterator[Instance]:
    own, powers = chain.root.result.unit, _powers(chain)
    for result in counted_as(unit, own) if unit else usual_units(chain.root.role, own):
        # How the linear result changes, relatively, with the arithmetic's value.
        gain = math.log(10) / result.decibels if result.decibels else 1 / value if value else math.nan
        if not powers and (result is not own or len(chain.links) > 1):
            continue
        options: list[list[tuple[Path, Put]]] = []
        for position, slot in enumerate(chain.slots):
            if slot.fixed:
                options.append([((-1,), Put(slot, tree.number(each), its, ())) for each, its in customary(slot)])
            else:
                options.append(list(_puts(slot, powers[position] if powers else None, gain, literals)))
            if not options[-1]:
                break
        for chosen in islice(product(*options), 400):
            if len({path for path, _ in chosen}) == len(chosen):
                instance = Instance(chain, tuple(put for _, put in chosen), result)
                same = abs((instance.value(result) - value) * gain) < (_SAME if not result.decibels else _SAME_LEVEL)
                if same and (powers or _moves_alike(instance, chosen, literals)):
                    yield instance


def _puts(slot: Slot, power: float | None, gain: float, literals: list[_Literal]) -> Iterator[tuple[Path, Put]]:
    own = slot.symbol.unit
    for literal in literals:
        number = literal.number
        stated = tuple(each for unit in literal.units for each in counted_as(unit, own))
        if literal.units and not stated and is_distinctive(number):
            continue
        for level in (False, True):
            if power is not None and not level and abs(literal.slope * gain * number.value - power) > 0.01:
                continue
            for unit in dict.fromkeys((*stated, *((own,) if power is None else usual_units(slot.role, own)))):
                if bool(unit.decibels) != level:
                    continue
                if (
                    power is not None
                    and level
                    and abs(literal.slope * gain * unit.decibels / math.log(10) - power) > 0.01
                ):
                    continue
                if slot.range[0] <= converted(number.value, unit, own) <= slot.range[1]:
                    yield literal.path, Put(slot, number, unit, stated)


def _moves_alike(instance: Instance, chosen: Sequence[tuple[Path, Put]], literals: list[_Literal]) -> bool:
    """Whether the arithmetic and the formula change alike with each input, so that their equality is no accident."""
    slopes, base = {literal.path: literal.slope for literal in literals}, instance.value(instance.unit)
    for position, (path, put) in enumerate(chosen):
        step = abs(put.literal.value) * _STEP or _STEP
        puts = list(instance.puts)
        puts[position] = replace(put, literal=replace(put.literal, value=put.literal.value + step))
        slope = (replace(instance, puts=tuple(puts)).value(instance.unit) - base) / step
        if not slope or not math.isclose(slope, slopes[path], rel_tol=0.02):
            return False
    return True


@lru_cache(maxsize=4096)
def _powers(chain: Chain) -> tuple[float, ...] | None:
    """The exponent of each input, if the result as a linear quantity is a product of powers of them."""
    found = []
    for number in (0, 1):
        inputs = {slot.key: typical(slot, number) for slot in chain.slots}
        base, exponents = _logarithm(chain.value(inputs), chain.root.result.unit), []
        for slot in chain.slots:
            value, decibels = inputs[slot.key], slot.symbol.unit.decibels
            moved = value + _STEP * decibels / math.log(10) if decibels else value * math.exp(_STEP)
            exponents.append(
                (_logarithm(chain.value({**inputs, slot.key: moved}), chain.root.result.unit) - base) / _STEP
            )
        found.append(exponents)
    steady = all(abs(first - second) < 1e-3 and abs(first) > 0.01 for first, second in zip(*found, strict=True))
    return tuple(found[0]) if steady else None


def _logarithm(value: float, unit: Unit) -> float:
    if unit.decibels:
        return value * math.log(10) / unit.decibels
    return math.log(value) if value > 0 else math.nan
