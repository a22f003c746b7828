"""Recognises written-out arithmetic as a formula of the catalogue with values put in.

Most formulas are products of powers. There, the exponent with which a number acts shows which input it can be.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import islice, product

from rfsym.review.catalogue import tree
from rfsym.review.catalogue.chains import POWERS, Chain, Roles, Slot, chains
from rfsym.review.catalogue.pieces import all_symbols, counted_as, family, possible_units
from rfsym.review.catalogue.tree import Literal, Node, Path
from rfsym.review.lexicon import roles
from rfsym.review.lexicon.units import from_si, to_si
from rfsym.units import Unit

# What arithmetic that has neither a subject nor a unit usually gives.
_NAMELESS = frozenset({roles.EXCLUSION_VALUE, roles.DENSITY})
_MOST_LITERALS = 14
_MOST_ASSIGNMENTS = 400
_STEP = 1e-4
_SAME = 0.004
_SAME_LEVEL = 0.02  # labs round 104.77 dB to 104.8 or 104.7


@dataclass(frozen=True)
class Put:
    """A printed number as the value of an input."""

    slot: Slot
    path: Path | None
    """None for a customary value, which is not printed."""
    literal: Literal
    unit: Unit
    stated: tuple[Unit, ...] = ()
    """The units of this dimension with which the report prints these digits."""

    @property
    def is_contradicted(self) -> bool:
        return bool(self.stated) and self.unit not in self.stated


@dataclass(frozen=True)
class Instance:
    chain: Chain
    puts: tuple[Put, ...]
    unit: Unit
    """The unit in which the arithmetic gives the result."""

    def value(self, unit: Unit, *, as_stated: bool = False) -> float:
        units = (put.stated[0] if as_stated and put.is_contradicted else put.unit for put in self.puts)
        inputs = {put.slot: to_si(put.literal.value, own) for put, own in zip(self.puts, units, strict=True)}
        return from_si(self.chain.value(inputs), unit)

    @property
    def contradicted(self) -> list[Put]:
        return [put for put in self.puts if put.is_contradicted]


@dataclass(frozen=True)
class _Operand:
    path: Path
    literal: Literal
    slope: float
    """The derivative of the arithmetic's value by it."""
    units: Sequence[Unit]


def is_distinctive(literal: Literal) -> bool:
    """Whether the same digits elsewhere are surely the same quantity."""
    return bool(literal.unit) or len(literal.text.replace(".", "").strip("0")) > 2


def find_instance(node: Node, targets: Roles, unit: Unit | None, stated: Sequence[Sequence[Unit]]) -> Instance | None:
    """The formula that the arithmetic follows, in the report's own units if it can. `stated` has each literal's."""
    value, literals = tree.value_of(node), tree.literals(node)
    if len(literals) > _MOST_LITERALS or not math.isfinite(value):
        return None
    operands = [
        _Operand(
            path, literal, (tree.value_of(tree.replaced(node, path, _nudged(literal))) - value) / _nudge(literal), units
        )
        for (path, literal), units in zip(literals, stated, strict=True)
    ]
    best = None
    for omitted, length in ((0, 1), (0, 2), (1, 1)) if targets else ((0, 1), (1, 1)):
        for chain in _candidates(targets or _NAMELESS, length):
            fits = len(chain.slots) - omitted <= len(operands)
            for instance in _instances(chain, value, unit, operands, omitted) if fits else ():
                # A bare product or sum fits many formulas, unless the report says what its numbers are.
                is_bare = len(instance.puts) == len(operands) or (chain.is_identity and len(tree.terms(node)) > 1)
                if is_bare and len(operands) < 3 and not all(put.stated for put in instance.puts):
                    continue
                if not instance.contradicted:
                    return instance
                if best is None or len(instance.contradicted) < len(best.contradicted):
                    best = instance
    return best


def _nudge(literal: Literal) -> float:
    return abs(literal.value) * _STEP or _STEP


def _nudged(literal: Literal) -> Literal:
    return replace(literal, value=literal.value + _nudge(literal))


@lru_cache(maxsize=256)
def _candidates(targets: Roles, length: int) -> tuple[Chain, ...]:
    # A count or a bare factor could stand for any number.
    measured = (symbol for symbol in all_symbols() if symbol.unit.dimension != "ratio")
    inputs = POWERS | {family(symbol.role) for symbol in measured} | {"exponent"}
    inputs |= {roles.DUTY, roles.LOSS, roles.TOLERANCE, roles.EFFICIENCY}
    return tuple(
        chain
        for chain in chains(targets, inputs, length)
        if chain.has_constant and chain.target.role != roles.RATIO
        if not tree.arguments_of(chain.piece.tree, "max", "min") and (length == 1 or _exponents(chain))
    )


def _instances(
    chain: Chain, value: float, unit: Unit | None, operands: list[_Operand], omitted: int
) -> Iterator[Instance]:
    own, exponents = chain.piece.result.unit, _exponents(chain)
    if (omitted or not exponents) and not _may_be_printed(chain, operands, omitted):
        return
    for result in counted_as(unit, own) if unit else possible_units(chain.piece.result):
        if not exponents and result is not own:
            continue
        # How the linear result changes, relatively, with the arithmetic's value.
        scale = math.log(10) / result.decibels if result.decibels else 1 / value if value else math.nan
        options: list[list[Put]] = []
        for position, slot in enumerate(chain.slots):
            options.append(list(_puts(slot, exponents[position] if exponents else None, scale, operands)))
            options[-1] += [Put(slot, None, tree.literal(number), its) for number, its in slot.customary * omitted]
            if not options[-1]:
                break
        for puts in islice(product(*options), _MOST_ASSIGNMENTS):
            paths = {put.path for put in puts}
            if len(paths) == len(puts) and (None in paths) == omitted and paths != {None}:
                instance = Instance(chain, puts, result)
                is_same = abs((instance.value(result) - value) * scale) < (_SAME_LEVEL if result.decibels else _SAME)
                if is_same and (exponents or _moves_alike(instance, operands)):
                    yield instance


def _may_be_printed(chain: Chain, operands: list[_Operand], omitted: int) -> bool:
    if omitted:
        return chain.piece.formula.id.startswith("physics.") and any(slot.customary for slot in chain.slots)
    printed = {operand.literal.value for operand in operands}
    return any(constant.value in printed for _, constant in tree.literals(chain.piece.tree))


def _puts(slot: Slot, exponent: float | None, scale: float, operands: list[_Operand]) -> Iterator[Put]:
    own = slot.symbol.unit
    for operand in operands:
        literal, slope = operand.literal, operand.slope * scale
        # By a unit's decibels, the exponent with which the number acts if it is counted in that unit.
        acts = {0: slope * literal.value, 10: slope * 10 / math.log(10), 20: slope * 20 / math.log(10)}
        kinds = [decibels for decibels, acting in acts.items() if exponent is None or abs(acting - exponent) < 0.01]
        stated = tuple(meant for unit in operand.units for meant in counted_as(unit, own)) if kinds else ()
        if not kinds or (operand.units and not stated and is_distinctive(literal)):
            continue
        for unit in dict.fromkeys((*stated, *((own,) if exponent is None else possible_units(slot.symbol)))):
            if unit.decibels in kinds and slot.range[0] <= to_si(literal.value, unit) <= slot.range[1]:
                yield Put(slot, operand.path, literal, unit, stated)


def _moves_alike(instance: Instance, operands: list[_Operand]) -> bool:
    """Whether the arithmetic and the formula change alike with each input, so that their equality is no accident."""
    slopes, base = {operand.path: operand.slope for operand in operands}, instance.value(instance.unit)
    for put in instance.puts:
        puts = tuple(replace(put, literal=_nudged(put.literal)) if other is put else other for other in instance.puts)
        slope = (replace(instance, puts=puts).value(instance.unit) - base) / _nudge(put.literal)
        if put.path is None or not slope or not math.isclose(slope, slopes[put.path], rel_tol=0.02):
            return False
    return True


@cache
def _exponents(chain: Chain) -> tuple[float, ...]:
    """The exponent of each input, if the result is a product of powers of them."""

    def exponent(point: dict[Slot, float], slot: Slot) -> float:
        moved, result = chain.value({**point, slot: point[slot] * (1 + _STEP)}), point[chain.target]
        return (moved / result - 1) / _STEP if result else math.nan

    first, second = ([exponent(point, slot) for slot in chain.slots] for point in chain.points[:2])
    is_steady = all(abs(one - other) < 1e-3 and abs(one) > 0.01 for one, other in zip(first, second, strict=True))
    return tuple(first) if is_steady else ()
