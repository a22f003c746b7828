"""Lays a printed formula's names on a chain's slots, in units, and gives points at which the chain holds."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from itertools import count, islice, product
from types import MappingProxyType

from rfsym.core import Symbol
from rfsym.review.formulas import tree
from rfsym.review.formulas.chains import MOST_FORMULAS, Chain, Slot, accepts, chains
from rfsym.review.formulas.glossary import Meaning
from rfsym.review.formulas.pieces import Piece, all_pieces, folded
from rfsym.review.formulas.tree import Name
from rfsym.review.formulas.vocabulary import POWERS, Roles, converted, counted_as, usual_units
from rfsym.units import UNITS, Unit
from rfsym.units.table import units_of

FIXED = Name("?")
"""Stands for a literal that is taken as the value of a chain's fixed input."""

POINTS = 3
_MOST_TRIALS = 4000
_COMMON = frozenset({"conducted", "eirp", "gain", "distance", "electric field"})

# Ordinary values, unrelated to each other, at which formulas are compared.
_TYPICAL = MappingProxyType(
    {
        "power": ("mW", (200, 3, 750)),
        "length": ("cm", (30, 22, 70)),
        "wavelength": ("cm", (12, 5, 33)),
        "diameter": ("m", (1.2, 2.4, 0.9)),
        "gain": ("numeric", (5, 2.5, 16)),
        "frequency": ("MHz", (2450, 915, 5800)),
        "power density": ("mW/cm²", (0.6, 5, 0.2)),
        "electric field": ("V/m", (3, 0.4, 27)),
        "loss": ("dB", (1.5, 3, 0.7)),
        "tolerance": ("dB", (2, 0.8, 1.2)),
        "antennas": ("1", (4, 3, 8)),
    }
)
_ELSEWHERE = (0.4, 0.25, 0.6)
_SHARES = (0.3, 0.6, 0.85)
# Where labs measure a field, and where they evaluate a mobile device.
_CUSTOMARY_DISTANCES = ((3, "m"), (10, "m"), (20, "cm"))


@dataclass(frozen=True)
class Query:
    """The names of a printed formula."""

    meanings: Mapping[Name, Meaning]
    subject: Name | None
    linear: frozenset[Name] = frozenset()
    """Names that stand where a level in decibels would make no sense."""
    bound: bool = False
    """Whether it is an inequality, in which a power may stand for its threshold."""
    extra_units: tuple[Unit, ...] = ()
    """The units of its literals, in which names of the same dimension may be meant."""

    def without_units(self) -> "Query":
        return replace(self, meanings={name: replace(each, units=()) for name, each in self.meanings.items()})

    def guessing(self) -> "Query":
        meanings = {name: replace(each, roles=each.roles | each.perhaps) for name, each in self.meanings.items()}
        return replace(self, meanings=meanings)

    def roles(self, name: Name) -> Roles:
        roles = self.meanings[name].roles
        if roles & POWERS and (self.bound or name == self.subject):
            return roles | {"threshold"}
        return roles or _COMMON


@dataclass(frozen=True, eq=False)
class Binding:
    chain: Chain
    names: Mapping[Slot, Name]
    fixed: tuple[float, Unit] | None = None
    """The customary value of the chain's fixed input."""
    doubtful: bool = False
    """Whether two names could change places, so that a mismatch proves nothing."""
    _samples: dict[int, dict[Name, float]] = field(default_factory=dict)

    @cached_property
    def slots(self) -> dict[Name, Slot]:
        """For each name, the slot in whose unit its samples are counted."""
        return {name: slot for slot, name in reversed([*self.names.items()])}

    def sample(self, number: int) -> dict[Name, float]:
        if number not in self._samples:
            values = {}
            seen: list[str] = []
            for name, slot in self.slots.items():
                values[name] = typical(slot, number, seen.count(slot.symbol.unit.dimension))
                seen += [slot.symbol.unit.dimension] * (slot is not self.chain.target)
            inputs = {
                slot.key: converted(values[name], self.slots[name].symbol.unit, slot.symbol.unit)
                for slot, name in self.names.items()
            }
            if self.fixed and self.chain.fixed:
                inputs[self.chain.fixed.key] = converted(*self.fixed, self.chain.fixed.symbol.unit)
            values[self.names[self.chain.target]] = self.chain.value(inputs)
            self._samples[number] = values
        return self._samples[number]


@dataclass(frozen=True, eq=False, slots=True)
class Trial:
    binding: Binding
    units: Mapping[Name, Unit]
    first: Mapping[str, float]
    """The first point, at which most trials fail."""

    @property
    def chain(self) -> Chain:
        return self.binding.chain

    def point(self, number: int) -> dict[str, float]:
        """Values of the names, by key and in these units, that the catalogue agrees with."""
        slots, units = self.binding.slots, self.units
        sample = self.binding.sample(number)
        return {name.key: converted(value, slots[name].symbol.unit, units[name]) for name, value in sample.items()}


@lru_cache(maxsize=4096)
def typical(slot: Slot, number: int, twin: int = 0) -> float:
    """An ordinary value in the slot's range. `twin` counts the slots of the same dimension before it."""
    unit, (low, high) = slot.symbol.unit, slot.range
    own, values = _TYPICAL.get(slot.role) or _TYPICAL.get(unit.dimension) or (unit.name, _ELSEWHERE)
    scaled = [converted(value / (1 + 0.25 * twin * (1 + each)), UNITS[own], unit) for each, value in enumerate(values)]
    if all(low < value < high for value in scaled):
        return float(f"{scaled[(number + twin) % POINTS]:.3g}")
    share = _SHARES[(number + len(slot.role) + twin) % POINTS]
    if math.isinf(high):
        return float(f"{max(low, 1) * (1 + 3 * share):.3g}")
    return float(f"{low * (high / low) ** share if low > 0 else high * share:.3g}")


class Trials(Iterable[Trial]):
    """The plainest first: short chains, and those that are solved for the printed formula's subject.

    They are made as they are needed, since most formulas match one of the first.
    """

    def __init__(self, query: Query, *, fixing: bool = False) -> None:
        self._made: list[Trial] = []
        self._rest = islice(self._all(query, fixing), _MOST_TRIALS)

    def __iter__(self) -> Iterator[Trial]:
        for position in count():
            if position == len(self._made):
                self._made.extend(islice(self._rest, 8))
                if position == len(self._made):
                    return
            yield self._made[position]

    @staticmethod
    def _all(query: Query, fixing: bool) -> Iterator[Trial]:
        open_ended = query.subject is not None and not query.meanings[query.subject].roles
        longest = min(MOST_FORMULAS - fixing - open_ended, len(query.meanings))
        for length in range(1, longest + 1):
            bindings = _bindings(query, fixing, length)
            for binding in sorted(bindings, key=lambda each: each.names[each.chain.target] != query.subject):
                yield from _in_units(query, binding)


def _bindings(query: Query, fixing: bool, length: int) -> Iterator[Binding]:
    names = list(query.meanings)
    open_ended = query.subject is not None and not query.meanings[query.subject].roles
    known = frozenset().union(*(query.roles(name) for name in names if not (open_ended and name == query.subject)))
    guessed = any(not query.meanings[name].roles for name in names if name != query.subject)
    if guessed and length > 1:
        return
    found = [
        each
        for each in chains(None if open_ended else known, known, fixing=fixing, most=length)
        if len(each.links) == length
    ]
    conversion = () if fixing or length > 1 or len(names) != 2 else _conversions(query)
    levels = not all(each.firm and not any(unit.decibels for unit in each.units) for each in query.meanings.values())
    stated_roles = frozenset().union(*(each.roles for each in query.meanings.values()))
    for chain in (*found, *conversion) if levels else (*conversion, *found):
        # A distance that the formula may well hold is not replaced by a customary one.
        if chain.fixed and chain.fixed.role == "distance" and "distance" in stated_roles:
            continue
        slots = [chain.target, *(slot for slot in chain.slots if not slot.fixed)]
        if not len(names) <= len(slots) <= len(names) + 1:
            continue
        options = [[name for name in names if _fits(query, name, slot, chain)] for slot in slots]
        for chosen in islice(product(*options), 200):
            if len(set(chosen)) == len(names) and (doubtful := _doubtful(query, slots, chosen)) is not None:
                bound = dict(zip(slots, chosen, strict=True))
                if chain.fixed:
                    yield from (Binding(chain, bound, value, doubtful) for value in customary(chain.fixed))
                if not chain.fixed:
                    yield Binding(chain, bound, None, doubtful)
                elif chain.has_constant and chain.root.final and (len(names) > 2 or not open_ended):
                    yield Binding(chain, {**bound, chain.fixed: FIXED}, None, doubtful)


def _fits(query: Query, name: Name, slot: Slot, chain: Chain) -> bool:
    if name == query.subject and not query.meanings[name].roles:
        return slot is chain.target
    if not accepts(slot.role, query.roles(name)):
        return False
    if slot.role == "threshold" and "threshold" not in query.meanings[name].roles and slot is not chain.target:
        return False
    # A symbol with a subscript that the catalogue uses too means what it means there.
    spelled = folded(name.text)
    namesakes = [each for each in (chain.target, *chain.slots) if _spelling(each.symbol) == spelled]
    return not namesakes or slot in namesakes or not any(each.role == slot.role for each in namesakes)


def _spelling(symbol: Symbol) -> str:
    return folded(symbol.notation) if "_" in symbol.notation else ""


def _doubtful(query: Query, slots: Sequence[Slot], chosen: Sequence[Name]) -> bool | None:
    """Whether names of one role could change places; None if they cannot stand as chosen."""
    doubtful = False
    for first in range(len(slots)):
        for second in range(first + 1, len(slots)):
            one, other = slots[first], slots[second]
            if chosen[first] == chosen[second]:
                if first == 0 or one.owner == other.owner or one.role != other.role:
                    return None
            elif one.role == other.role:
                meanings = query.meanings[chosen[first]], query.meanings[chosen[second]]
                limits = one.symbol.name == "limit", other.symbol.name == "limit"
                if limits[0] != limits[1] and limits != (meanings[0].limit, meanings[1].limit):
                    return None
                if one.role == "power" and not query.roles(chosen[first]) & query.roles(chosen[second]) & POWERS:
                    return None
                if first == 0 and chosen[second] == query.subject:
                    return None
                named = any(_spelling(slots[each].symbol) == folded(chosen[each].text) for each in (first, second))
                firm = all(each.firm for each in meanings) and len(slots) == 2
                doubtful |= not (named or firm or limits[0] != limits[1])
    return doubtful


def customary(slot: Slot) -> Iterator[tuple[float, Unit]]:
    if slot.role == "distance":
        yield from ((value, UNITS[unit]) for value, unit in _CUSTOMARY_DISTANCES)
    elif slot.role == "power density" and slot.symbol.name == "limit":
        yield _usual_limit()


@cache
def _usual_limit() -> tuple[float, Unit]:
    """The FCC's limit for the public at the highest frequencies, which labs leave out as it is 1 mW/cm²."""
    rows = [each for each in all_pieces() if each.formula.id == "fcc.mpe_power_density"]
    last = [each for each in rows if each.options["tier"] == "general"][-1]
    return last.evaluate({}), last.result.unit


def _conversions(query: Query) -> Iterator[Chain]:
    """The same quantity on both sides, in two units."""
    first, second = query.meanings.values()
    for role in sorted(first.roles & second.roles):
        if chain := _conversion(role):
            yield chain


@cache
def _conversion(role: str) -> Chain | None:
    model = next((each for each in all_pieces() if each.role == role and each.final), None)
    model = model or next((each for each in all_pieces() if each.result.unit.dimension == role), None)
    unit = model.result.unit if model else next(iter(units_of(role)), None)
    if unit is None:
        return None
    source, result = (Symbol(notation, role, unit.name, kind=role) for notation in ("value", "the same value"))
    piece = Piece(all_pieces()[0].formula, result, Name("value"), (source,), {}, {}, confirmed=True)
    return Conversion((piece,), {"value": Slot("", source, role)})


class Conversion(Chain):
    """A change of unit alone, which rests on no formula."""

    @cached_property
    def target(self) -> Slot:
        return Slot("", self.root.result, self.slots[0].role)

    @cached_property
    def _order(self) -> list[Piece]:
        return list(self.pieces)


def stated(meaning: Meaning, slot: Slot) -> tuple[Unit, ...]:
    """Those of a name's units that suit the slot."""
    return tuple(dict.fromkeys(each for unit in meaning.units for each in counted_as(unit, slot.symbol.unit)))


@lru_cache(maxsize=4096)
def _is_identity(chain: Chain) -> bool:
    """Whether it only changes the unit."""
    if len(chain.slots) != 1 or chain.slots[0].role != chain.target.role or tree.is_call(chain.root.tree, "max", "min"):
        return False
    slot = chain.slots[0]
    value = typical(slot, 0)
    return math.isclose(converted(chain.value({slot.key: value}), chain.root.result.unit, slot.symbol.unit), value)


def _is_conversion(query: Query, units: Sequence[Unit]) -> bool:
    """A factor between two symbols that carry no units could be anything."""
    firm = all(meaning.firm for meaning in query.meanings.values())
    return units[0] is not units[1] and (firm or bool(units[0].decibels) != bool(units[1].decibels))


def _in_units(query: Query, binding: Binding) -> Iterator[Trial]:
    options = []
    for name, slot in binding.slots.items():
        meaning, own = query.meanings.get(name, Meaning(frozenset())), slot.symbol.unit
        units = stated(meaning, slot)
        if meaning.firm and meaning.units and not units:
            return
        if units and not meaning.firm:
            units += tuple(unit for unit in query.extra_units if unit.dimension == own.dimension and unit not in units)
        usual = (own,) if slot.role == "factor" else usual_units(slot.role, own)
        options.append(units or tuple(unit for unit in usual if not (unit.decibels and name in query.linear)))
    sample, identity = binding.sample(0), _is_identity(binding.chain)
    names, keys = list(binding.slots), [name.key for name in binding.slots]
    values = [
        [converted(sample[name], slot.symbol.unit, unit) for unit in units]
        for (name, slot), units in zip(binding.slots.items(), options, strict=True)
    ]
    for chosen, point in zip(product(*options), product(*values), strict=True):
        if not identity or _is_conversion(query, chosen):
            yield Trial(binding, dict(zip(names, chosen, strict=True)), dict(zip(keys, point, strict=True)))
