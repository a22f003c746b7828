"""Joins pieces of the catalogue into short chains that relate just the quantities which a printed formula has."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from types import MappingProxyType

from rfsym.core import Symbol, Total
from rfsym.review.formulas import tree
from rfsym.review.formulas.pieces import ANYWHERE, Piece, Range, all_pieces, overlap, steps
from rfsym.review.formulas.vocabulary import POWERS, Roles, converted, role_of
from rfsym.units import UNITS

MOST_FORMULAS = 3

# A formula that does not mention these holds where they change nothing.
_NEUTRAL = frozenset({"loss", "tolerance", "duty"})
# Labs print these as values inside a formula. Any other literal taken for an input would excuse a wrong constant.
_FIXABLE = frozenset({"distance", "power density", "efficiency", "antennas", "conducted", "eirp", "frequency"})


@dataclass(frozen=True, eq=False)
class Slot:
    """An input of a chain."""

    owner: str
    symbol: Symbol
    role: str
    range: Range = ANYWHERE
    fixed: bool = False
    """Whether the printed formula has a value in its place."""

    @cached_property
    def key(self) -> str:
        return f"{self.owner}:{self.symbol.notation}"


@dataclass(frozen=True, eq=False)
class Chain:
    """Pieces of one formula, the result's first, and where each of their inputs comes from, by notation."""

    pieces: tuple[Piece, ...]
    sources: Mapping[str, "Slot | Chain | float"] = field(default_factory=dict)

    @property
    def root(self) -> Piece:
        return self.pieces[0]

    @cached_property
    def links(self) -> tuple["Chain", ...]:
        """Itself and the chains that feed it."""
        return self, *(link for each in self.sources.values() if isinstance(each, Chain) for link in each.links)

    @cached_property
    def slots(self) -> tuple[Slot, ...]:
        return tuple(each for link in self.links for each in link.sources.values() if isinstance(each, Slot))

    @cached_property
    def target(self) -> Slot:
        return Slot(self.root.formula.id, self.root.result, self.root.role)

    @cached_property
    def fixed(self) -> Slot | None:
        return next((slot for slot in self.slots if slot.fixed), None)

    @cached_property
    def has_constant(self) -> bool:
        """Whether it is more than a product or a sum of its inputs."""
        return any(tree.literals(piece.tree) for link in self.links for piece in link.pieces)

    @property
    def confirmed(self) -> bool:
        return all(piece.confirmed for link in self.links for piece in link.pieces)

    @cached_property
    def _order(self) -> list[Piece]:
        declared = [symbol.notation for symbol in getattr(self.root.formula, "symbols", (self.root.result,))]
        return sorted(self.pieces, key=lambda piece: declared.index(piece.result.notation))

    def value(self, inputs: Mapping[str, float]) -> float:
        """The result from the slots' values by key, each counted in its symbol's unit."""
        values = {}
        for notation, source in self.sources.items():
            if isinstance(source, Chain):
                unit = next(each.unit for piece in self.pieces for each in piece.inputs if each.notation == notation)
                values[notation] = converted(source.value(inputs), source.root.result.unit, unit)
            else:
                values[notation] = inputs[source.key] if isinstance(source, Slot) else source
        for piece in self._order:
            values[piece.result.notation] = piece.evaluate(values)
        return values[self.root.result.notation]

    def __str__(self) -> str:
        first, *others = (str(piece) for link in self.links for piece in link.pieces)
        return first + (f" with {', '.join(others)}" if others else "")


def accepts(role: str, roles: Roles) -> bool:
    return role in roles or (role == "power" and bool(roles & POWERS))


@lru_cache(maxsize=512)
def chains(targets: Roles | None, available: Roles, *, fixing: bool, most: int = MOST_FORMULAS) -> tuple[Chain, ...]:
    """Chains from the available roles to one of the targets, or to anything, the shortest first.

    With `fixing`, those that need one more input, for which the printed formula may hold a value.
    """
    search = _Search(available, fixing)
    roots = [piece for piece in all_pieces() if piece.inputs and (targets is None or accepts(piece.role, targets))]
    if most == 1:
        usable = available | _NEUTRAL | ({"power"} if available & POWERS else set())
        usable |= {"conducted", "gain"} if "eirp" in available else set()
        roots = [piece for piece in roots if len(_own_inputs(piece) - usable) <= fixing]
    found = [
        chain
        for piece in roots
        for chain in search.grown(piece, most)
        if bool(chain.fixed) == fixing and _says_something(chain)
    ]
    return tuple(sorted(found, key=lambda chain: (len(chain.links), not chain.confirmed, not chain.root.final)))


@cache
def _producers() -> Mapping[tuple[str, str], tuple[Piece, ...]]:
    """By the name and role of what they give. A distance is never worked out on the way: it is where one stands."""
    found: dict[tuple[str, str], tuple[Piece, ...]] = {}
    for piece in all_pieces():
        if piece.final and piece.inputs and piece.role not in ("distance", "power"):
            key = piece.result.name, piece.role
            found[key] = (*found.get(key, ()), piece)
    return MappingProxyType(found)


@cache
def _own_inputs(piece: Piece) -> Roles:
    """The roles that no step of its formula can supply."""
    return frozenset(role_of(each) for each in piece.inputs if (piece.formula.id, each.notation) not in steps())


def _unity(symbol: Symbol) -> float:
    return converted(1.0, UNITS["1"], symbol.unit)


def _says_something(chain: Chain) -> bool:
    """Whether it has a free input, and does more than pass that on."""
    free = [slot for slot in chain.slots if not slot.fixed]
    neutral = any(isinstance(source, float) for source in chain.sources.values())
    return bool(free) and not (neutral and len(chain.slots) == 1 and free[0].role == chain.root.role)


class _Search:
    def __init__(self, available: Roles, fixing: bool) -> None:
        self.available, self.fixing = available, fixing
        self.feeding: dict[tuple[str, str, int], list[Chain]] = {}

    def grown(self, piece: Piece, most: int, *, inner: bool = False) -> Iterator[Chain]:
        for chain in self._completed(Chain((piece,)), piece.inputs, most, inner):
            ranges: dict[str, Range] = {}
            for each in chain.pieces:
                for notation, valid in each.ranges.items():
                    ranges[notation] = overlap(ranges.get(notation, ANYWHERE), valid)
            if all(low < high for low, high in ranges.values()):
                sources = {
                    notation: replace(source, range=ranges.get(notation, ANYWHERE))
                    if isinstance(source, Slot)
                    else source
                    for notation, source in chain.sources.items()
                }
                yield Chain(chain.pieces, sources)

    def _completed(self, chain: Chain, needed: tuple[Symbol, ...], most: int, inner: bool) -> Iterator[Chain]:
        known = {*chain.sources, *(piece.result.notation for piece in chain.pieces)}
        needed = tuple(symbol for symbol in needed if symbol.notation not in known)
        if not needed:
            yield chain
            return
        symbol, owner = needed[0], chain.root.formula.id
        if chain.root.role == "distance" and role_of(symbol) == "conducted" and "eirp" in self.available:
            # A distance from power and gain follows from their product too.
            for gain in (each for each in needed if role_of(each) == "gain"):
                sources: dict[str, Slot | Chain | float] = {
                    symbol.notation: Slot(owner, symbol, "eirp"),
                    gain.notation: _unity(gain),
                }
                yield from self._completed(Chain(chain.pieces, {**chain.sources, **sources}), needed, most, inner)
        step = steps().get((owner, symbol.notation), ())
        for source in self._sources(chain, symbol, most, is_step=bool(step), inner=inner):
            yield from self._completed(
                Chain(chain.pieces, {**chain.sources, symbol.notation: source}), needed, most, inner
            )
        for piece in step:
            if all(
                each.options.get(name, choice) == choice
                for each in chain.pieces
                for name, choice in piece.options.items()
            ):
                yield from self._completed(
                    Chain((*chain.pieces, piece), chain.sources), needed + piece.inputs, most, inner
                )

    def _sources(
        self, chain: Chain, symbol: Symbol, most: int, *, is_step: bool, inner: bool
    ) -> Iterator["Slot | Chain | float"]:
        role, owner = role_of(symbol), chain.root.formula.id
        if accepts(role, self.available):
            yield Slot(owner, symbol, role)
        if is_step:
            return
        if role in _NEUTRAL:
            yield _unity(symbol)
        if self.fixing and not chain.fixed and role in (("distance",) if inner else _FIXABLE):
            yield Slot(owner, symbol, role, fixed=True)
        room = most - len(chain.links)
        for feeder in self._feeders(symbol.name, role, room) if room > 0 and not chain.root.is_limit else ():
            given = {link.root.role for link in chain.links}
            loops = any(link.root.role in given for link in feeder.links)
            loops |= any(slot.role == chain.root.role != feeder.root.role for slot in feeder.slots)
            if isinstance(feeder.root.formula, Total):
                # Only its note says which sum a formula takes.
                loops = feeder.root.formula.id not in chain.root.formula.note
            if not loops and not (feeder.fixed and chain.fixed):
                yield feeder

    def _feeders(self, name: str, role: str, room: int) -> list[Chain]:
        if (name, role, room) not in self.feeding:
            grown = (self.grown(piece, room, inner=True) for piece in _producers().get((name, role), ()))
            self.feeding[name, role, room] = [chain for each in grown for chain in each if _says_something(chain)]
        return self.feeding[name, role, room]
