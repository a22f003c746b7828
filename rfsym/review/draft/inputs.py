"""Follows a result back through its bindings, to the figures that the report starts from."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from rfsym.review.bind.binding import Binding, Leaf, Step, magnitude
from rfsym.review.catalogue.relations import Relation
from rfsym.review.extract.arithmetic import Worked
from rfsym.review.extract.figures import Figure, Form, Group
from rfsym.review.extract.outline import Reach
from rfsym.review.judge.decisions import Decision
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import Reading, has
from rfsym.review.lexicon.roles import Role
from rfsym.review.lexicon.traits import Trait
from rfsym.review.lexicon.units import to_si
from rfsym.units import UNITS, Unit

# A device file takes these as they are, however the report came by them.
_TAKEN_WHOLE = {r.GAIN: "dBi", r.DUTY: "%", r.DISTANCE: "cm", r.FREQUENCY: "MHz", r.EFFICIENCY: "%", r.DIAMETER: "m"}
_A_POWER = r"^(?!.*\b(?:when|if|reach|exceed|limit of)).*(?:pow|out|\bP|r\.?p|field|tune|target|read|:)"
_SAME = 0.005
_DEEPEST = 12
DECLARED = frozenset({Trait.TUNED, Trait.MAXIMUM})
_WORKED_OUT = frozenset({Trait.ROUNDED, Trait.GREATER, Trait.AVERAGED, Trait.AFTER_LOSS})


@dataclass(frozen=True, slots=True)
class Input:
    role: Role
    value: float
    """Linear, in SI units."""
    unit: Unit
    figure: Figure
    is_sure: bool
    is_printed: bool = True
    """If not, it is worked out from several figures, or is what a wrong figure should have been."""

    @classmethod
    def of(cls, figure: Figure) -> "Input":
        reading = figure.readings[0]
        return cls(reading.role, magnitude(figure.number.value, reading), reading.unit, figure, is_plain(figure))

    @property
    def top(self) -> float:
        """The upper end of a range, or else the value."""
        return self.value if self.figure.upper is None else to_si(self.figure.upper, self.unit)


def agree(inputs: Iterable[Input]) -> bool:
    first, *others = inputs
    return all(math.isclose(first.value, other.value, rel_tol=_SAME) for other in others)


def is_plain(figure: Figure) -> bool:
    """Whether its own label shows what it is, with no result to confirm that."""
    sheet = figure.group.sheet
    is_named = figure.role not in (*r.POWERS, r.FIELD) or has(_A_POWER, figure.label) or figure.form is Form.CELL
    is_placed = is_named and not figure.group.doubtful and not (sheet and sheet.guessed)
    return is_placed and figure.is_stated and (figure.has_unit or figure.role == r.DUTY or bool(figure.tolerance))


def binding_of(decision: Decision | None) -> Binding | None:
    return decision.proposal.binding if decision and decision.proposal and decision.right is not None else None


class Inputs:
    """All that one result rests on."""

    def __init__(self, result: Figure, decisions: Mapping[Figure, Decision]) -> None:
        self.result, self._decisions = result, decisions
        self.by_role: defaultdict[Role, list[Input]] = defaultdict(list)
        self.figures: set[Figure] = set()
        """Its inputs, and the results on the way to them."""
        self.groups: dict[Group, None] = {}
        """Those of the results on the way."""
        self.relations: list[Relation] = []
        self._figure(Input.of(result), 0)

    def _figure(self, given: Input, depth: int) -> None:
        figure = given.figure
        self.figures.add(figure)
        decision = self._decisions.get(figure)
        binding = binding_of(decision) if depth < _DEEPEST and not figure.tolerance else None
        is_wrong = bool(decision and decision.departs and not figure.tolerance)
        if decision and not binding and figure.worked and figure.worked.formula and depth < _DEEPEST:
            return self._arithmetic(given, figure.worked, depth)
        if not decision or not binding or not (decision.is_confirmed or is_wrong or decision.doubts):
            return self._unexplained(replace(given, is_sure=given.is_sure and not is_wrong), depth)
        is_shown = decision.is_confirmed and not decision.by_arithmetic
        is_meant = is_shown or decision.status == "error" or bool(decision.followers)
        if isinstance(binding, Step) and _is_whole(binding):
            self.figures.update(binding.figures)
            if decision.is_confirmed:
                return self._add(replace(given, is_sure=True))
            return self._add(replace(given, value=binding.value, is_sure=is_meant, is_printed=False))
        if decision.is_confirmed and _is_tune_up_of_reading(figure, binding):
            return self._add(replace(given, is_sure=True))
        self.groups[figure.group], is_doubted = None, decision.query
        self.relations += [step.relation for step in binding.steps if decision.is_confirmed]
        if figure.worked and not r.is_limit(figure.role):
            put_in = re.findall(r"\d[\d.,]*\d|\d", figure.worked.text)
            is_put_in = [other.number.printed.lstrip("+-") in put_in for other in binding.figures]
            is_shown |= all(is_put_in)
            is_doubted |= decision.by_arithmetic and not all(is_put_in)
        # Most limits are the same over many frequencies, so one that agrees shows little.
        is_shown &= not r.is_limit(figure.role)
        return self._binding(binding, is_shown, is_doubted, depth + 1)

    def _arithmetic(self, given: Input, worked: Worked, depth: int) -> None:
        """The values that are put into a formula of the catalogue, where the report prints them with their units."""
        earlier = [other for other in given.figure.group.figures if other.order < given.figure.order and other.readings]
        for operand in worked.operands:
            same = (
                other
                for other in reversed(earlier)
                if other.number.value == operand.value and other.readings[0].unit is operand.unit and other.has_unit
            )
            if (figure := next(same, None)) and figure not in self.figures:
                self._figure(replace(Input.of(figure), is_sure=figure.role == operand.role), depth + 1)
        if not any(self.by_role[role] for role in r.POWERS):
            self._unexplained(replace(given, is_sure=False), depth)

    def _unexplained(self, given: Input, depth: int) -> None:
        """A power that its label calls worked out stands for the one before it, though its step was not found."""
        figure = given.figure
        if given.role in r.POWERS and depth < _DEEPEST and (figure.traits & _WORKED_OUT or figure.worked):
            earlier = [other for other in figure.group.having(r.POWER) if other.order < figure.order]
            if earlier and earlier[-1] not in self.figures and figure.traits & _WORKED_OUT:
                return self._figure(Input.of(earlier[-1]), depth + 1)
            given = replace(given, is_sure=given.is_sure and not earlier and Trait.GREATER not in figure.traits)
        return self._add(given)

    def _binding(self, binding: Binding, is_shown: bool, is_doubted: bool, depth: int) -> None:
        """`is_shown` says that the figures bear the binding out. Otherwise each input must speak for itself."""
        if isinstance(binding, Step) and _is_whole(binding) and binding.figures:
            unit = UNITS[_TAKEN_WHOLE.get(binding.role, "dBm")]
            is_sure = is_shown or all(_speaks(leaf, is_doubted) for leaf in binding.leaves)
            self.figures.update(binding.figures)
            self._add(Input(binding.role, binding.value, unit, binding.figures[0], is_sure, is_printed=False))
        elif isinstance(binding, Step):
            for given in binding.inputs:
                self._binding(given, is_shown, is_doubted, depth)
        elif isinstance(binding, Leaf) and (figure := binding.figure):
            value = magnitude(figure.number.value, Reading(binding.role, binding.unit))
            is_chosen = binding.role == r.FREQUENCY and not binding.is_sole and binding.reach is not Reach.OWN
            is_sure = (is_shown and not is_chosen) or _speaks(binding, is_doubted)
            self._figure(Input(binding.role, value, binding.unit, figure, is_sure), depth)

    def _add(self, given: Input) -> None:
        if math.isfinite(given.value):
            self.by_role[given.role].append(given)


def _speaks(leaf: Leaf, is_doubted: bool) -> bool:
    """Whether its label and place show that it is this input. Those of a queried result must stand in its row."""
    figure = leaf.figure
    if not figure or not is_plain(figure) or figure.readings[0] != Reading(leaf.role, leaf.unit):
        return False
    return leaf.reach is Reach.OWN or (leaf.is_sole and leaf.reach is not Reach.FAR and not is_doubted)


def _is_tune_up_of_reading(figure: Figure, binding: Binding) -> bool:
    """A declared maximum stands in its own right, even where it is the measured power rounded up."""
    is_declared = figure.role == r.POWER and figure.traits & DECLARED and not figure.twin
    is_declared = is_declared and not figure.traits & {Trait.MEASURED, *_WORKED_OUT}
    return bool(is_declared) and any(Trait.MEASURED in other.traits for other in binding.figures)


def _is_whole(step: Step) -> bool:
    """Whether it is a gain or the like, or the total power of several chains or carriers."""
    if step.role not in r.POWERS:
        return step.role in _TAKEN_WHOLE
    terms = [given.value for given in step.inputs if given.role in r.POWERS]
    return any(given.role == r.ANTENNAS for given in step.inputs) or (len(terms) > 1 and step.value not in terms)
