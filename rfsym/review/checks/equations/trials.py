"""Lays a printed formula's names on a chain's slots, in units, and gives points at which the chain holds."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations, count, islice, product

from rfsym.review.catalogue.chains import POWERS, Chain, Roles, Slot, chains, conversion
from rfsym.review.catalogue.pieces import ANY_POWER, counted_as, folded, possible_units
from rfsym.review.catalogue.tree import Name
from rfsym.review.extract.expressions.glossary import Meaning
from rfsym.review.lexicon import roles
from rfsym.review.lexicon.units import from_si, to_si
from rfsym.units import Unit

RESULT = Name("the result", is_words=True)
"""The subject of an expression that is printed without one."""
PUT_IN = Name("?")
"""Stands for a literal that is taken as the value of an input."""

_LONGEST_CHAIN = 3
_MOST_TRIALS = 4000
_MOST_ASSIGNMENTS = 200
# What a name may be that nothing describes.
_COMMON = frozenset({roles.POWER, roles.EIRP, roles.GAIN, roles.DISTANCE, roles.FIELD})
# What a formula may hold as a number instead of a name: in a chain of any length, and in a single formula.
_FOLDED_IN = frozenset({roles.DISTANCE, roles.DENSITY, roles.ANTENNAS})
_PUT_IN = _FOLDED_IN | POWERS | {roles.GAIN, roles.FREQUENCY, roles.THRESHOLD}


@dataclass(frozen=True)
class Names:
    """The names of a printed formula."""

    meanings: Mapping[Name, Meaning]
    subject: Name | None
    linear: frozenset[Name] = frozenset()
    """Those that stand where a level in decibels would make no sense."""
    is_bound: bool = False
    """Whether it is an inequality, in which a power may stand for its threshold."""
    literal_units: tuple[Unit, ...] = ()
    """The units of its literals, in which names of the same dimension may be meant."""

    def without_units(self) -> "Names":
        return replace(self, meanings={name: replace(meaning, units=()) for name, meaning in self.meanings.items()})

    def guessing(self) -> "Names":
        meanings = {name: replace(meant, roles=meant.roles | meant.perhaps) for name, meant in self.meanings.items()}
        return replace(self, meanings=meanings)

    def roles_of(self, name: Name) -> Roles:
        meant = self.meanings[name].roles
        if meant & POWERS and (self.is_bound or name == self.subject):
            return meant | {roles.THRESHOLD}
        return meant or _COMMON

    @property
    def unknown(self) -> tuple[Name, ...]:
        return tuple(name for name, meaning in self.meanings.items() if not meaning.roles and name != self.subject)

    @property
    def is_open_ended(self) -> bool:
        """Whether nothing says what it works out."""
        return self.subject is not None and not self.meanings[self.subject].roles


@dataclass(frozen=True, eq=False)
class Assignment:
    chain: Chain
    names: Mapping[Slot, Name]
    is_ambiguous: bool = False
    """Whether two names could change places, so that a mismatch proves nothing."""
    fixed: Slot | None = None
    """The input that the formula holds as a number."""
    customary: tuple[float, Unit] | None = None
    """That input's value, if it is folded into a constant."""
    _samples: dict[int, dict[Name, float]] = field(default_factory=dict)

    @cached_property
    def slots(self) -> dict[Name, Slot]:
        return {name: slot for slot, name in reversed([*self.names.items()])}

    def sample(self, number: int) -> dict[Name, float]:
        """Linear SI values of the names that the chain agrees with."""
        if number not in self._samples:
            ordinary = self.chain.points[number]
            values = {name: ordinary[slot] for name, slot in self.slots.items()}
            inputs = {slot: values[name] for slot, name in self.names.items()}
            if self.fixed and self.customary:
                inputs[self.fixed] = to_si(*self.customary)
            self._samples[number] = {**values, self.names[self.chain.target]: self.chain.value(inputs)}
        return self._samples[number]


@dataclass(frozen=True, eq=False, slots=True)
class Trial:
    assignment: Assignment
    units: Mapping[Name, Unit]
    first: Mapping[str, float]
    """The first point, at which most trials fail."""

    @property
    def chain(self) -> Chain:
        return self.assignment.chain

    @property
    def slots(self) -> Mapping[Name, Slot]:
        return self.assignment.slots

    def point(self, number: int) -> dict[str, float]:
        """Values of the names, by key and in these units."""
        return {name.key: from_si(value, self.units[name]) for name, value in self.assignment.sample(number).items()}


class Trials(Iterable[Trial]):
    """The plainest first, and made as they are needed, since most formulas match one of the first.

    With `fixing`, one input of each chain has no name.
    """

    def __init__(self, names: Names, *, fixing: bool = False, longest: int = _LONGEST_CHAIN) -> None:
        self._made: list[Trial] = []
        self._rest = islice(_trials(names, fixing, longest), _MOST_TRIALS)

    def __iter__(self) -> Iterator[Trial]:
        for position in count():
            if position == len(self._made):
                self._made.extend(islice(self._rest, 8))
                if position == len(self._made):
                    return
            yield self._made[position]


def stated_units(meaning: Meaning, slot: Slot) -> tuple[Unit, ...]:
    """Those of a name's units that suit the slot."""
    return tuple(dict.fromkeys(meant for unit in meaning.units for meant in counted_as(unit, slot.symbol.unit)))


def _trials(names: Names, fixing: bool, longest: int) -> Iterator[Trial]:
    longest = 1 if names.unknown else min(longest, _LONGEST_CHAIN - fixing - names.is_open_ended, len(names.meanings))
    for length in range(1, longest + 1):
        found = [made for chain in _chains(names, fixing, length) for made in _assignments(names, chain, fixing)]
        for assignment in sorted(found, key=lambda made: made.names[made.chain.target] != names.subject):
            yield from _in_units(names, assignment)


def _chains(names: Names, fixing: bool, length: int) -> Sequence[Chain]:
    described = [name for name in names.meanings if not (names.is_open_ended and name == names.subject)]
    known = frozenset().union(*map(names.roles_of, described))
    available = known | (_PUT_IN if length == 1 else _FOLDED_IN) if fixing else known
    found = chains(None if names.is_open_ended else known, available, length)
    if fixing or length > 1 or len(names.meanings) != 2:
        return found
    first, second = names.meanings.values()
    conversions = [chain for role in sorted(first.roles & second.roles) if (chain := conversion(role))]
    is_linear = all(meant.is_firm and not any(unit.decibels for unit in meant.units) for meant in (first, second))
    return [*conversions, *found] if is_linear else [*found, *conversions]


def _assignments(names: Names, chain: Chain, fixing: bool) -> Iterator[Assignment]:
    # One name may fill two slots, as a frequency does in two links of a chain.
    if not 0 <= len(chain.slots) + 1 - fixing - len(names.meanings) <= 1:
        return
    options = {slot: [name for name in names.meanings if _fits(names, name, slot, chain)] for slot in chain.all_slots}
    for fixed in chain.slots if fixing else (None,):
        # A distance that the formula may well name is not replaced by a number.
        if fixed and fixed.role == roles.DISTANCE and any(roles.DISTANCE in m.roles for m in names.meanings.values()):
            continue
        slots = [slot for slot in options if slot is not fixed]
        for chosen in islice(product(*(options[slot] for slot in slots)), _MOST_ASSIGNMENTS):
            given = dict(zip(slots, chosen, strict=True))
            if len(set(chosen)) < len(names.meanings) or not _may_stand(names, chain, given):
                continue
            plain = Assignment(chain, given, _is_ambiguous(names, given))
            if fixed is None:
                yield plain
                continue
            yield from (Assignment(chain, given, plain.is_ambiguous, fixed, value) for value in fixed.customary)
            if chain.has_constant and chain.piece.is_final and (len(names.meanings) > 2 or not names.is_open_ended):
                yield Assignment(chain, {**given, fixed: PUT_IN}, plain.is_ambiguous, fixed)


def _fits(names: Names, name: Name, slot: Slot, chain: Chain) -> bool:
    if name == names.subject and names.is_open_ended:
        return slot is chain.target
    if not slot.accepts(names.roles_of(name)):
        return False
    if slot.role == roles.THRESHOLD and slot.role not in names.meanings[name].roles and slot is not chain.target:
        return False
    # A symbol with a subscript that the catalogue uses too means what it means there.
    namesakes = [other for other in chain.all_slots if other.role == slot.role and _is_namesake(other, name)]
    return not namesakes or slot in namesakes


def _is_namesake(slot: Slot, name: Name) -> bool:
    return "_" in slot.symbol.notation and folded(slot.symbol.notation) == folded(name.text)


def _may_stand(names: Names, chain: Chain, given: Mapping[Slot, Name]) -> bool:
    for (one, name), (other, other_name) in combinations(given.items(), 2):
        if name == other_name:
            if one is chain.target or one.role != other.role or chain.owners[one] is chain.owners[other]:
                return False
        elif one.role == other.role:
            said = names.meanings[name].is_limit, names.meanings[other_name].is_limit
            if one.is_limit != other.is_limit and (one.is_limit, other.is_limit) != said:
                return False
            if one.role == ANY_POWER and not names.roles_of(name) & names.roles_of(other_name) & POWERS:
                return False
            if one is chain.target and other_name == names.subject:
                return False
    return True


def _is_ambiguous(names: Names, given: Mapping[Slot, Name]) -> bool:
    if len(given) == 2 and all(meaning.is_firm for meaning in names.meanings.values()):
        return False
    return any(
        name != other_name and (one.role, one.is_limit) == (other.role, other.is_limit)
        for (one, name), (other, other_name) in combinations(given.items(), 2)
        if not (_is_namesake(one, name) or _is_namesake(other, other_name))
    )


def _in_units(names: Names, assignment: Assignment) -> Iterator[Trial]:
    options = []
    for name, slot in assignment.slots.items():
        meaning = names.meanings.get(name, Meaning())
        units = stated_units(meaning, slot)
        if meaning.is_firm and meaning.units and not units:
            return
        if units and not meaning.is_firm:
            units += tuple(u for u in names.literal_units if u.dimension == units[0].dimension and u not in units)
        possible = (unit for unit in possible_units(slot.symbol) if not (unit.decibels and name in names.linear))
        options.append(units or tuple(possible))
    sample, keys = assignment.sample(0), [name.key for name in assignment.slots]
    values = [
        [from_si(sample[name], unit) for unit in own] for name, own in zip(assignment.slots, options, strict=True)
    ]
    for chosen, point in zip(product(*options), product(*values), strict=True):
        if not assignment.chain.is_identity or _is_conversion(names, *chosen):
            yield Trial(
                assignment, dict(zip(assignment.slots, chosen, strict=True)), dict(zip(keys, point, strict=True))
            )


def _is_conversion(names: Names, *units: Unit) -> bool:
    """A factor between two symbols that carry no units could be anything."""
    is_firm = all(meaning.is_firm for meaning in names.meanings.values())
    return units[0] is not units[-1] and (is_firm or bool(units[0].decibels) != bool(units[-1].decibels))
