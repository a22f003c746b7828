"""Decides about one printed equation or inequality. An error needs a named slip, in print that can be trusted."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property

from rfsym.review.catalogue import tree
from rfsym.review.catalogue.pieces import all_pieces
from rfsym.review.catalogue.tree import Literal, Name
from rfsym.review.checks.equations.matching import Equation, Match, exact_match, linear_names, matches, near_match
from rfsym.review.checks.equations.slips import Kind, Slip, find_slip, with_lost_power, wrong_constant
from rfsym.review.checks.equations.trials import RESULT, Names, Trial, Trials, stated_units
from rfsym.review.findings import CLOSE, Status
from rfsym.review.lexicon import roles
from rfsym.units import UNITS

MOST_NAMES = 8
_MOST_VALUES = 3
"""More literals with units make it a calculation, such as an interpolation."""
_LOSABLE = (Kind.NO_ROOT, Kind.NO_SQUARE, Kind.NO_PI)
_FIELDS = frozenset({roles.FIELD, roles.H_FIELD})
# Other models of an aperture differ from ours by a constant alone.
_APERTURE = frozenset({roles.DIAMETER, roles.AREA, roles.WAVELENGTH, roles.FEED_DIAMETER})


@dataclass(frozen=True)
class Printed:
    """An equation as it was found, and how far its print can be trusted."""

    readings: Sequence[Equation]
    names: Names
    relation: str = "="
    is_typed: bool = False
    """Whether the user typed it, so that it is meant as it stands."""
    is_damaged: bool = False
    is_mended: bool = False
    has_lost_signs: bool = False
    """Whether signs such as √ and π may have gone missing."""
    is_spaced: bool = False
    """Whether spaces set a whole denominator apart, as in P*G / 4*π*R²."""

    @cached_property
    def trials(self) -> Trials:
        return Trials(self.names)

    @cached_property
    def fixing_trials(self) -> Trials:
        return Trials(self.names, fixing=True)

    def exactly(self) -> Match | None:
        return exact_match(self.readings, self.trials) or exact_match(self.readings, self.fixing_trials)


class Outcome(Enum):
    EQUIVALENT = auto()
    NEAR = auto()
    COARSELY_ROUNDED = auto()
    REVERSED = auto()
    ONLY_IF_RADIATED = auto()
    TO_BE_CONVERTED = auto()
    SLIP = auto()
    OTHER_UNITS = auto()
    OTHER_RELATION = auto()
    UNKNOWN_NAMES = auto()
    UNKNOWN_FORMULA = auto()


class Doubt(Enum):
    """Why a difference is not called an error."""

    DAMAGED = auto()
    LOST_SIGN = auto()
    SPACING = auto()
    UNCONFIRMED = auto()
    OTHER_FORMULA = auto()
    NO_SUBJECT = auto()
    MAY_BE_A_CONDITION = auto()


_ACCUSATIONS = (Outcome.REVERSED, Outcome.SLIP, Outcome.OTHER_UNITS, Outcome.OTHER_RELATION)


@dataclass(frozen=True)
class Decision:
    printed: Printed = field(repr=False)
    outcome: Outcome
    match: Match | None = None
    """The formula that it is, or that it would be without its slip."""
    slip: Slip | None = None
    doubt: Doubt | None = None
    radiated: tuple[Name, ...] = ()
    """The bare powers that are taken as radiated ones."""
    converted: tuple[Name, ...] = ()
    """The names to which the report gives other units than those in which the formula holds."""
    holds_in: Trial | None = None
    """The other units in which it holds as printed."""

    @property
    def status(self) -> Status:
        if self.outcome in _ACCUSATIONS:
            return "unchecked" if self.doubt else "error"
        return (
            "agrees" if self.outcome is Outcome.EQUIVALENT else "close" if self.outcome is Outcome.NEAR else "unchecked"
        )

    @property
    def is_query(self) -> bool:
        """A relation between two quantities that differs from ours is most likely another regulation's."""
        is_foreign = self.doubt is Doubt.OTHER_FORMULA and (not self.slip or len(self.printed.names.meanings) < 3)
        return self.status == "unchecked" and self.match is not None and not is_foreign


def decide(printed: Printed) -> Decision:
    names = printed.names
    if len(names.meanings) > MOST_NAMES:
        return Decision(printed, Outcome.UNKNOWN_FORMULA)
    # One name that nothing describes can be told by its place among three that are known.
    if len(names.unknown) > (len(names.meanings) > 3):
        return Decision(printed, Outcome.UNKNOWN_NAMES)
    raised = with_lost_power(printed.readings[0])
    if raised and (match := exact_match([raised], Trials(replace(names, linear=linear_names(raised))))):
        return _accused(printed, Outcome.SLIP, match, Slip(Kind.NO_POWER))
    if match := printed.exactly() or near_match(printed.readings, printed.trials):
        return _matched(printed, match)
    if (guessing := names.guessing()) != names and (match := replace(printed, names=guessing).exactly()):
        return _guessed(printed, match)
    return Decision(printed, Outcome.UNKNOWN_NAMES) if names.unknown else _mismatched(printed)


def confirm(printed: Printed) -> Decision | None:
    """For a scrap of mathematics without a subject, which is worth a word only if it is a known formula."""
    if printed.names.unknown or len(printed.names.meanings) > MOST_NAMES:
        return None
    match = exact_match(printed.readings, Trials(printed.names, longest=1))
    return _matched(printed, match) if match else None


def within_limit(printed: Printed, bound: float) -> Decision | None:
    """A known value against a number that its own clause gives as a limit."""
    if printed.names.unknown or len(printed.names.meanings) > MOST_NAMES:
        return None
    exact = (match for match in matches(printed.readings, printed.trials) if match.is_exact)
    values = (match for match in exact if match.trial.chain.piece.is_final and not match.trial.chain.piece.is_limit)
    if not (match := next(values, None)):
        return None
    root = match.trial.chain.piece
    limits = [
        piece.evaluate({})
        for piece in all_pieces()
        if piece.is_limit and piece.is_final and not piece.inputs and piece.result.unit is root.result.unit
        if piece.formula.source.citation == root.formula.source.citation
    ]
    is_limit = bound in ([1] if root.result.role == roles.RATIO else limits)
    return Decision(printed, Outcome.EQUIVALENT, match) if is_limit else None


def _matched(printed: Printed, match: Match) -> Decision:
    if printed.relation != "=" and not _faces_the_right_way(printed, match):
        doubt = Doubt.MAY_BE_A_CONDITION if not printed.is_typed else None
        return Decision(
            printed, Outcome.REVERSED, match, None, doubt if match.trial.chain.is_confirmed else Doubt.UNCONFIRMED
        )
    outcome = (
        Outcome.EQUIVALENT if match.is_exact else Outcome.NEAR if match.miss <= CLOSE else Outcome.COARSELY_ROUNDED
    )
    return Decision(printed, outcome, match)


def _faces_the_right_way(printed: Printed, match: Match) -> bool:
    """Whether an inequality holds on the safe side: for less power or exposure, or at a greater distance."""
    trial = match.trial
    name = trial.assignment.names[trial.chain.target]
    if name == RESULT or printed.names.meanings[name].is_limit:
        return True
    point = dict(trial.first)
    point[name.key] += (0.1 if trial.slots[name].role == roles.DISTANCE else -0.1) * abs(point[name.key])
    left, right = match.equation.sides(point)
    return (left < right) == (printed.relation in "<≤") or not (trial.chain.piece.is_limit or printed.is_typed)


def _guessed(printed: Printed, match: Match) -> Decision:
    """It holds if a power that nothing describes is a radiated one."""
    slots, meanings = match.trial.slots, printed.names.meanings
    radiated = tuple(name for name, meaning in meanings.items() if slots[name].role in meaning.perhaps - meaning.roles)
    if radiated and (printed.is_typed or any(slots[name].role == roles.ERP for name in radiated)):
        return Decision(printed, Outcome.ONLY_IF_RADIATED, match, radiated=radiated)
    return replace(_matched(printed, match), radiated=radiated)


def _mismatched(printed: Printed) -> Decision:
    equation = printed.readings[0]
    if not printed.is_typed and sum(bool(literal.unit) for _, literal in tree.literals(equation.right)) > _MOST_VALUES:
        return Decision(printed, Outcome.UNKNOWN_FORMULA)
    elsewhere = _in_other_units(printed)
    if elsewhere and (excused := _excused(printed, elsewhere)):
        return excused
    if mending := find_slip(equation, printed.trials) or find_slip(equation, printed.fixing_trials):
        return _accused(printed, Outcome.SLIP, mending[1], mending[0])
    if elsewhere and (same := [trial for trial in printed.trials if trial.chain is elsewhere.trial.chain]):
        slip, match = wrong_constant(equation, same) or (None, Match(equation, same[0]))
        return replace(_accused(printed, Outcome.OTHER_UNITS, match, slip), holds_in=elsewhere.trial)
    if mending := wrong_constant(equation, printed.trials):
        return _accused(printed, Outcome.SLIP, mending[1], mending[0], is_sure=_is_wrong_constant(printed, *mending))
    if trial := next((trial for trial in printed.trials if not trial.assignment.is_ambiguous), None):
        is_sure = printed.is_typed and not printed.names.is_open_ended
        return _accused(printed, Outcome.OTHER_RELATION, Match(equation, trial), None, is_sure=is_sure)
    return Decision(printed, Outcome.UNKNOWN_FORMULA)


def _in_other_units(printed: Printed) -> Match | None:
    """The match that departs least from the stated units."""
    if not any(meaning.units for meaning in printed.names.meanings.values()):
        return None
    for fixing in (False, True):
        trials = Trials(printed.names.without_units(), fixing=fixing)
        if exact := [match for match in matches(printed.readings, trials) if match.is_exact]:
            return min(exact, key=lambda match: sum(2 - level for level in _departures(printed, match.trial).values()))
    return None


def _departures(printed: Printed, trial: Trial) -> dict[Name, bool]:
    """The names that the trial counts in a unit that the report never gives them, and whether only one is a level."""
    found = {}
    for name, meaning in printed.names.meanings.items():
        unit, stated = trial.units[name], stated_units(meaning, trial.slots[name])
        if stated and unit not in stated and (meaning.is_firm or unit not in meaning.units_elsewhere):
            found[name] = all(bool(other.decibels) != bool(unit.decibels) for other in stated)
    return found


def _excused(printed: Printed, match: Match) -> Decision | None:
    """A law is true of the quantities themselves, though a report's list of symbols may give them in other units."""
    meanings, departures = printed.names.meanings, _departures(printed, match.trial)
    # A constant that carries its ohms makes it an equation of quantities, which holds in any units.
    in_ohms = any(literal.unit is UNITS["Ω"] for _, literal in tree.literals(printed.readings[0].right))
    if not departures or in_ohms:
        return _matched(printed, match)
    if printed.is_typed or any(meanings[name].is_firm for name in departures) or match.trial.chain.piece.is_limit:
        return None
    if all(departures.values()):
        return replace(_matched(printed, match), converted=tuple(departures))
    if any(slot.role in _FIELDS for slot in match.trial.slots.values()):
        # Millimetres are the distance from the body, and not the one at which a field is measured.
        return _matched(printed, match) if all(UNITS["mm"] in meanings[name].units for name in departures) else None
    # If it holds in SI units without prefixes, no constant in it belongs to particular units.
    free = Trials(printed.names.without_units())
    coherent = [trial for trial in free if all(unit.scale == 1 and not unit.decibels for unit in trial.units.values())]
    is_law = exact_match(printed.readings, coherent)
    return Decision(printed, Outcome.TO_BE_CONVERTED, match, converted=tuple(departures)) if is_law else None


def _is_wrong_constant(printed: Printed, slip: Slip, match: Match) -> bool:
    """In a report, another constant may be a duty cycle, another regulation's limit or another model of an antenna."""
    if printed.is_typed:
        return True
    related = {slot.role for slot in match.trial.slots.values()}
    if slip.kind is Kind.CONSTANT:
        found, right = (part.text.replace(".", "").strip("0") for part in slip.parts if isinstance(part, Literal))
        is_shifted = len(found) > 2 and found[:3] == right[:3]
        has_levels = any(unit.decibels for unit in match.trial.units.values())
        if tree.shown(slip.parts[1]) == "1" or (has_levels and roles.FIELD not in related and not is_shifted):
            return False
    return len(related) >= 3 and related.isdisjoint(_APERTURE) and not printed.has_lost_signs


def _accused(printed: Printed, outcome: Outcome, match: Match, slip: Slip | None, *, is_sure: bool = True) -> Decision:
    kind = slip and slip.kind
    doubts = {
        Doubt.DAMAGED: printed.is_damaged,
        Doubt.LOST_SIGN: printed.has_lost_signs and kind in _LOSABLE,
        Doubt.SPACING: printed.is_spaced and kind is Kind.NO_BRACKETS,
        Doubt.UNCONFIRMED: not match.trial.chain.is_confirmed,
        Doubt.OTHER_FORMULA: not is_sure,
    }
    return Decision(printed, outcome, match, slip, next((doubt for doubt, holds in doubts.items() if holds), None))
