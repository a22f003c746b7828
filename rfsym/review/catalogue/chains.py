"""Joins pieces of the catalogue into short chains that relate just the quantities which a printed formula has.

All values here are linear, and in SI units.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from itertools import product

from rfsym.core import Symbol, Total
from rfsym.review.catalogue import tree
from rfsym.review.catalogue.pieces import ANY_POWER, ANYWHERE, NEUTRAL, Piece, Range, all_pieces, family_of
from rfsym.review.catalogue.tree import Name
from rfsym.review.lexicon import roles
from rfsym.review.lexicon.roles import Role
from rfsym.review.lexicon.units import from_si, to_si
from rfsym.rules import fcc, physics, symbols
from rfsym.units import UNITS, Unit

Roles = frozenset[Role]
POWERS = frozenset(roles.POWERS)
POINTS = 3
"""At how many points two formulas are compared."""

# Ordinary values, unrelated to each other, by role or else by dimension.
_ORDINARY = {
    **{"power": (0.2, 0.003, 0.75), "length": (0.3, 0.22, 0.7), "gain": (5, 2.5, 16), "power density": (6, 50, 2)},
    **{"frequency": (2450e6, 915e6, 5800e6), "electric field": (3, 0.4, 27), roles.ANTENNAS: (4, 3, 8)},
    **{roles.WAVELENGTH: (0.12, 0.05, 0.33), roles.DIAMETER: (1.2, 2.4, 0.9)},
    **{roles.LOSS: (10**0.15, 10**0.3, 10**0.07), roles.TOLERANCE: (10**0.2, 10**0.08, 10**0.12)},
}
_SHARES = (0.4, 0.25, 0.85)
_MEASURING_DISTANCES = ((3.0, UNITS["m"]), (10.0, UNITS["m"]))
MOBILE_DISTANCE = float(fcc.PORTABLE_USE.interval.ends[-1]), fcc.PORTABLE_USE.symbol.unit


@dataclass(frozen=True, eq=False)
class Slot:
    """An input or the result of a chain."""

    symbol: Symbol
    role: Role
    """Its family of roles."""
    range: Range = ANYWHERE

    def accepts(self, offered: Roles) -> bool:
        return self.role in offered or (self.role == ANY_POWER and not offered.isdisjoint(POWERS))

    @property
    def is_limit(self) -> bool:
        return self.symbol.name == "limit"

    def ordinary(self, point: int, twins: int) -> float:
        """A value in its range. `twins` counts the slots of the same dimension before it."""
        low, high = self.range
        usual = _ORDINARY.get(self.role) or _ORDINARY.get(self.symbol.unit.dimension, _SHARES)
        values = [value / (1 + 0.25 * twins * (1 + index)) for index, value in enumerate(usual)]
        if not all(low < value < high for value in values):
            top = high if high < math.inf else 4 * max(low, 1)
            values = [low * (top / low) ** share if low > 0 else top * share for share in _SHARES]
        value = values[(point + twins) % POINTS]
        return value if self.symbol.unit.name == "dB" else float(f"{value:.3g}")

    @property
    def customary(self) -> tuple[tuple[float, Unit], ...]:
        """The values that labs fold into a formula's constant without a word."""
        if self.symbol.role == roles.MEASURING_DISTANCE:
            return _MEASURING_DISTANCES
        if self.symbol.role == roles.DISTANCE:
            return (MOBILE_DISTANCE, *_MEASURING_DISTANCES)
        return (_usual_density_limit(),) if self.symbol.role == roles.DENSITY_LIMIT else ()


@dataclass(frozen=True, eq=False)
class Chain:
    piece: Piece
    sources: tuple["Slot | Chain | None", ...]
    """Where each of the piece's inputs comes from. None leaves it neutral."""
    is_conversion: bool = False
    """Whether it is a change of unit that rests on no formula."""

    @cached_property
    def links(self) -> tuple[Piece, ...]:
        return self.piece, *(link for source in self.sources if isinstance(source, Chain) for link in source.links)

    @cached_property
    def slots(self) -> tuple[Slot, ...]:
        nested = (source.slots if isinstance(source, Chain) else (source,) for source in self.sources if source)
        return tuple(slot for slots in nested for slot in slots)

    @cached_property
    def target(self) -> Slot:
        return Slot(self.piece.result, family_of(self.piece.result))

    @cached_property
    def all_slots(self) -> tuple[Slot, ...]:
        return self.target, *self.slots

    @cached_property
    def owners(self) -> dict[Slot, Piece]:
        """The link that each slot is an input of."""
        inner = (source.owners for source in self.sources if isinstance(source, Chain))
        return dict.fromkeys(self.slots, self.piece) | {slot: link for owners in inner for slot, link in owners.items()}

    @cached_property
    def has_constant(self) -> bool:
        return any(tree.literals(link.tree) for link in self.links)

    @property
    def is_confirmed(self) -> bool:
        return all(link.is_confirmed for link in self.links)

    @cached_property
    def points(self) -> tuple[dict[Slot, float], ...]:
        """Ordinary values of the slots, with the target's that they give."""
        dimensions = [slot.symbol.unit.dimension for slot in self.slots]
        twins = {slot: dimensions[:at].count(dimensions[at]) for at, slot in enumerate(self.slots)}
        inputs = ({slot: slot.ordinary(point, twins[slot]) for slot in self.slots} for point in range(POINTS))
        return tuple({**values, self.target: self.value(values)} for values in inputs)

    @cached_property
    def is_identity(self) -> bool:
        """Whether it changes the unit at most."""
        if len(self.slots) != 1 or self.slots[0].role != self.target.role:
            return False
        return math.isclose(*self.points[0].values()) and not tree.arguments_of(self.piece.tree, "max", "min")

    def value(self, inputs: Mapping[Slot, float]) -> float:
        values = {}
        for symbol, source in zip(self.piece.inputs, self.sources, strict=True):
            quantity = source.value(inputs) if isinstance(source, Chain) else inputs[source] if source else 1
            values[symbol.notation] = from_si(quantity, symbol.unit)
        return to_si(self.piece.evaluate(values), self.piece.result.unit)

    def __str__(self) -> str:
        first, *others = map(str, self.links)
        return first + (f" with {', '.join(others)}" if others else "")


@lru_cache(maxsize=1024)
def chains(targets: Roles | None, available: Roles, length: int) -> tuple[Chain, ...]:
    """The chains of so many formulas from the available roles to one of the targets, or to anything."""
    roots = (root for root in _roots() if targets is None or root.target.accepts(targets))
    found = (chain for root in roots for chain in _grown(root, available, length))
    return tuple(sorted(found, key=lambda chain: (not chain.is_confirmed, not chain.piece.is_final)))


@cache
def conversion(role: Role) -> Chain | None:
    """The same quantity in two units."""
    known = (slot.symbol for root in _roots() for slot in root.slots if slot.role == role)
    if (symbol := next(known, None)) is None:
        return None
    piece = Piece(physics.power_density, symbol, Name(symbol.notation), {symbol.notation: symbol})
    return Chain(piece, (Slot(symbol, role),), is_conversion=True)


@cache
def _roots() -> tuple[Chain, ...]:
    """Each piece with a slot for every input. Steps that only round, and repeats in other editions, are left out."""
    distinct: dict[object, Piece] = {}
    for piece in (variant for declared in all_pieces() for variant in (declared, *_from_eirp(declared))):
        if piece.inputs and not isinstance(piece.tree, Name):
            signature = [(family_of(symbol), symbol.unit) for symbol in (piece.result, *piece.inputs)]
            distinct.setdefault((piece.tree, piece.is_final, *signature, *piece.ranges.values()), piece)
    return tuple(Chain(piece, tuple(_slot(piece, symbol) for symbol in piece.inputs)) for piece in distinct.values())


def _slot(piece: Piece, symbol: Symbol) -> Slot:
    low, high = piece.ranges.get(symbol.notation, ANYWHERE)
    return Slot(symbol, family_of(symbol), (to_si(low, symbol.unit), to_si(high, symbol.unit)))


def _from_eirp(piece: Piece) -> Iterator[Piece]:
    """A distance that follows from power and gain follows from their product too."""
    node = tree.substituted(
        piece.tree, tree.call("*", Name(symbols.P.notation), Name(symbols.G.notation)), Name(symbols.EIRP.notation)
    )
    if piece.result.role == roles.DISTANCE and node != piece.tree:
        eirp = symbols.EIRP.counted_in(piece.symbols[symbols.P.notation].unit.name)
        yield replace(piece, tree=node, symbols={**piece.symbols, eirp.notation: eirp})


@cache
def _producers(slot: Slot) -> tuple[Chain, ...]:
    """A distance is never worked out on the way: it is where one stands."""
    return tuple(
        root
        for root in _roots()
        if (root.piece.result.name, root.target.role) == (slot.symbol.name, slot.role)
        and root.piece.is_final
        and slot.role not in (roles.DISTANCE, ANY_POWER)
        and not root.is_identity
    )


@lru_cache(maxsize=16384)
def _grown(root: Chain, available: Roles, length: int) -> tuple[Chain, ...]:
    options: list[list[Slot | Chain | None]] = []
    for slot in root.slots:
        options.append([slot] if slot.accepts(available) else [])
        options[-1] += [None] if slot.role in NEUTRAL else []
        for room in () if root.piece.is_limit else range(1, length):
            feeders = (chain for producer in _producers(slot) for chain in _grown(producer, available, room))
            options[-1] += [feeder for feeder in feeders if _may_feed(feeder, root)]
        if not options[-1]:
            return ()
    grown = (root if sources == root.sources else Chain(root.piece, sources) for sources in product(*options))
    return tuple(
        chain
        for chain in grown
        if len(chain.links) == length == len({family_of(link.result) for link in chain.links})
        and chain.slots
        and (chain is root or not chain.is_identity)
    )


def _may_feed(feeder: Chain, root: Chain) -> bool:
    if isinstance(feeder.piece.formula, Total):
        return feeder.piece.formula.id in root.piece.formula.note  # only its note says which sum a formula takes
    return all(slot.role != root.target.role for slot in feeder.slots)


@cache
def _usual_density_limit() -> tuple[float, Unit]:
    """The FCC's limit for the public at the highest frequencies, which labs leave out as it is 1 mW/cm²."""
    rows = [piece for piece in all_pieces() if piece.formula is fcc.mpe_power_density]
    last = [piece for piece in rows if piece.options[symbols.tier.name] == symbols.tier.default][-1]
    return last.evaluate({}), last.result.unit
