"""Judges one printed equation or inequality against the catalogue."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile

from rfsym.review.findings import CLOSE, Check, Status
from rfsym.review.formulas import tree, wording
from rfsym.review.formulas.chains import Chain
from rfsym.review.formulas.matching import Equation, Match, best_match, exact_matches, linear_names
from rfsym.review.formulas.slips import Slip, find_slip, lost_power, wrong_constant
from rfsym.review.formulas.tree import Name
from rfsym.review.formulas.trials import Conversion, Query, Trial, Trials, stated
from rfsym.review.formulas.wording import RESULT, sentence, source_of, units_of
from rfsym.units import UNITS

MOST_NAMES = 8
_FIELDS = ("electric field", "magnetic field")
_MOST_VALUES = 3
OTHER_UNITS = "It belongs to other units"


@dataclass(frozen=True)
class Printed:
    """An equation as it was found, and how far its print can be trusted."""

    readings: Sequence[Equation]
    query: Query
    relation: str = "="
    alone: bool = False
    """Whether the user typed it, so that it is meant as it stands."""
    damaged: bool = False
    mended: bool = False
    lost_signs: bool = False
    """Whether the print shows that signs such as √ and π went missing."""
    spaced: bool = False
    """Whether spaces set a whole denominator apart, as in P*G / 4*π*R²."""

    @cached_property
    def trials(self) -> Trials:
        return Trials(self.query)

    @cached_property
    def fixing_trials(self) -> Trials:
        return Trials(self.query, fixing=True)

    @property
    def unknown(self) -> list[Name]:
        query = self.query
        return [name for name, meaning in query.meanings.items() if not meaning.roles and name != query.subject]


def judge(printed: Printed) -> Check:
    """A check without its place and printed text."""
    if len(printed.query.meanings) > MOST_NAMES:
        return _unchecked(f"It has more than {MOST_NAMES} symbols, which no short chain of known formulas relates.")
    if len(printed.unknown) > (len(printed.query.meanings) > 3):
        return _not_understood(printed)
    if raised := lost_power(printed.readings[0]):
        trials = Trials(replace(printed.query, linear=linear_names(raised.both)))
        if mended := best_match([raised], trials, exact=True):
            words = "10 is multiplied by what must be its exponent"
            return _wrong(printed, Slip("power", words, mended), sentence(words))
    match = best_match(printed.readings, printed.trials)
    if not match or not match.exact:
        match = best_match(printed.readings, printed.fixing_trials, exact=True) or match
    if match:
        return _matched(printed, match)
    guessing = printed.query.guessing()
    if guessing != printed.query and (match := _exact(printed, guessing)):
        return _guessed(printed, match)
    return _mismatched(printed)


def confirm(printed: Printed) -> Check | None:
    """For a scrap of mathematics without a subject, which is worth a word only if it is a known formula."""
    if printed.unknown or len(printed.query.meanings) > MOST_NAMES:
        return None
    plain = takewhile(lambda trial: len(trial.chain.links) == 1, printed.trials)
    match = best_match(printed.readings[:1], plain, exact=True) or best_match(
        printed.readings[1:], printed.trials, exact=True
    )
    return _matched(printed, match) if match else None


def _exact(printed: Printed, query: Query) -> Match | None:
    match = best_match(printed.readings, Trials(query), exact=True)
    return match or best_match(printed.readings, Trials(query, fixing=True), exact=True)


def finding(status: Status, message: str, chain: Chain, right: str | None = None) -> Check:
    if isinstance(chain, Conversion):
        return Check("formula", None, "", status, message, right, what="conversion of units")
    formula = chain.root.formula
    clause, what = formula.source.citation, chain.root.result.meaning
    return Check("formula", None, "", status, message, right or str(chain), formula.id, clause=clause, what=what)


def _unchecked(message: str) -> Check:
    return Check("formula", None, "", "unchecked", message)


def _not_understood(printed: Printed) -> Check:
    unknown = [wording.short(name) for name in printed.unknown]
    remedy = f' Say so with --where, as in "{unknown[0]}: power in mW".' if printed.alone else ""
    return _unchecked(f"Nothing says what {wording.listed(unknown)} stand{'s' * (len(unknown) == 1)} for.{remedy}")


def _matched(printed: Printed, match: Match) -> Check:
    chain = match.trial.chain
    basis = f"{source_of(chain)}, for {units_of(match.trial)}.{wording.fixed_of(match)}"
    for name in printed.unknown:
        basis += f" It takes {wording.short(name)} as the {match.trial.binding.slots[name].symbol.meaning}."
    if printed.mended or match.equation != printed.readings[0]:
        basis += f" It was read as {wording.written(match.equation, printed.relation)}."
    if not chain.confirmed:
        basis += " rfsym's copy of that formula is unconfirmed."
    if printed.relation != "=" and not _faces_the_right_way(printed, match):
        message = f"The bound is that of {basis} But this inequality holds for the values that fail it."
        return finding("error" if printed.alone and chain.confirmed else "unchecked", message, chain)
    if match.exact:
        return finding("agrees", f"Equivalent to {basis}", chain)
    if match.miss <= CLOSE:
        return finding("close", f"Off by {match.miss:.1%}, more than its rounding explains, from {basis}", chain)
    return finding("unchecked", f"A constant is rounded so far that it is {match.miss:.0%} off {basis}", chain)


def _faces_the_right_way(printed: Printed, match: Match) -> bool:
    """Whether an inequality holds on the safe side: for less power or exposure, or at a greater distance."""
    trial = match.trial
    slots = trial.binding.slots
    name = trial.binding.names[trial.chain.target]
    if name == RESULT or printed.query.meanings[name].limit:
        return True
    point, step = dict(trial.first), 0.1 if slots[name].role == "distance" else -0.1
    point[name.key] += step * abs(point[name.key])
    left, right = match.equation.sides(point)
    return (left < right) == (printed.relation in "<≤") or not (trial.chain.root.is_limit or printed.alone)


def _guessed(printed: Printed, match: Match) -> Check:
    """It holds if a power that nothing describes is a radiated one."""
    slots = match.trial.binding.slots
    changed = [name for name, each in printed.query.meanings.items() if slots[name].role in each.perhaps - each.roles]
    taken = wording.listed(f"{wording.short(name)} is the {slots[name].symbol.notation}" for name in changed)
    if changed and (printed.alone or any(slots[name].role == "erp" for name in changed)):
        remedy = f' If so, say it with --where "{changed[0].text}: {slots[changed[0]].symbol.notation} in mW".'
        message = f"Right only if {taken}; otherwise the antenna gain is missing.{remedy * printed.alone}"
        return finding("unchecked", message, match.trial.chain)
    check = _matched(printed, match)
    return replace(check, message=f"{check.message} That holds if {taken}.") if changed else check


def _mismatched(printed: Printed) -> Check:
    if printed.unknown:
        return _not_understood(printed)
    equation, query = printed.readings[0], printed.query
    if not printed.alone and sum(bool(each.unit) for _, each in tree.literals(equation.right)) > _MOST_VALUES:
        return _unchecked("It holds values of its own, as an interpolation does, and is no known formula.")
    other_units = _in_other_units(printed)
    if other_units and (excused := _excused(printed, other_units)):
        return excused
    if slip := find_slip(equation, printed.trials) or find_slip(equation, printed.fixing_trials):
        return _wrong(printed, slip, sentence(slip.words))
    constant = wrong_constant(equation, printed.trials)
    if other_units:
        cause = f"{OTHER_UNITS}: it holds for {units_of(other_units.trial)}."
        same = [each for each in printed.trials if each.chain is other_units.trial.chain]
        constant = wrong_constant(equation, same)
        if constant or same:
            return _wrong(printed, constant or _no_slip("units", equation, same[0]), cause)
    if constant:
        return _wrong(printed, constant, sentence(constant.words), sure=_constant_is_sure(printed, constant))
    if candidates := [each for each in printed.trials if not each.binding.doubtful]:
        cause = "It is not the known relation between these quantities."
        named = query.subject is None or bool(query.meanings[query.subject].roles)
        return _wrong(printed, _no_slip("", equation, candidates[0]), cause, sure=printed.alone and named)
    return _unchecked("No known formula, nor a short chain of them, relates just these quantities.")


def _no_slip(kind: str, equation: Equation, trial: Trial) -> Slip:
    return Slip(kind, "", Match(equation, trial, math.inf, 0))


def _in_other_units(printed: Printed) -> Match | None:
    """The match that departs least from the stated units."""
    if not any(meaning.units for meaning in printed.query.meanings.values()):
        return None
    free = printed.query.without_units()
    matches = exact_matches(printed.readings, Trials(free)) or exact_matches(
        printed.readings, Trials(free, fixing=True)
    )
    return min(
        matches, key=lambda each: sum(2 - kind for kind in _departures(printed, each.trial).values()), default=None
    )


def _departures(printed: Printed, trial: Trial) -> dict[Name, bool]:
    """The names that the trial counts in a unit that the report never gives them, and whether only one is a level."""
    found = {}
    for name, meaning in printed.query.meanings.items():
        slot, unit = trial.binding.slots[name], trial.units[name]
        units = stated(meaning, slot)
        if units and unit not in units and (meaning.firm or unit not in meaning.elsewhere):
            found[name] = all(bool(each.decibels) != bool(unit.decibels) for each in units)
    return found


def _excused(printed: Printed, match: Match) -> Check | None:
    """A law is true of the quantities themselves, though a report's list of symbols may give them in other units."""
    trial, meanings = match.trial, printed.query.meanings
    departures = _departures(printed, trial)
    if not departures:
        return _matched(printed, match)
    if printed.alone or any(meanings[name].firm for name in departures) or trial.chain.root.is_limit:
        return None
    given = wording.listed(f"{wording.short(name)} in {meanings[name].units[0]}" for name in departures)
    check = _matched(printed, match)
    message = f"{check.message} The report gives {given}, which must be converted first."
    if all(departures.values()):
        return replace(check, message=message)
    fields = any(slot.role in _FIELDS for slot in trial.binding.slots.values())
    if fields and all(UNITS["mm"] in meanings[name].units for name in departures):
        # That is the distance from the body, and not the one at which a field is measured.
        return check
    return None if fields or not _is_coherent(printed) else replace(check, status="unchecked", message=message)


def _is_coherent(printed: Printed) -> bool:
    """Whether it holds in SI units without prefixes, so that no constant in it belongs to particular units."""
    plain = [
        trial
        for trial in Trials(printed.query.without_units())
        if all(unit.scale == 1 and not unit.decibels for unit in trial.units.values())
    ]
    return best_match(printed.readings, plain, exact=True) is not None


def _is_shifted(slip: Slip) -> bool:
    """Whether a constant has the right digits, and its decimal point in the wrong place."""
    digits = [each.replace(".", "").strip("0") for each in re.findall(r"\d[\d.]*", slip.words)]
    return len(digits) == 2 and len(digits[0]) > 2 and digits[0][:3] == digits[1][:3]


def _constant_is_sure(printed: Printed, slip: Slip) -> bool:
    """In a report, another constant may be a duty cycle, another regulation's limit or another model of an antenna."""
    if printed.alone:
        return True
    roles = {slot.role for slot in slip.mended.trial.binding.slots.values()}
    levels = any(unit.decibels for unit in slip.mended.trial.units.values())
    extra = slip.words.endswith(" must be 1")
    extra |= levels and "missing" not in slip.words and "electric field" not in roles and not _is_shifted(slip)
    return len(roles) >= 3 and not extra and not roles & {"diameter", "area", "wavelength"} and not printed.lost_signs


def _wrong(printed: Printed, slip: Slip, cause: str, *, sure: bool = True) -> Check:
    trial, equation = slip.mended.trial, printed.readings[0]
    chain = trial.chain
    if math.isinf(slip.mended.miss):
        own = wording.listed(
            f"{slot.symbol.notation} in {slot.symbol.unit}"
            for slot in (chain.target, *chain.slots)
            if slot.symbol.unit.suffix
        )
        right, units = str(chain), own
    else:
        right, units = wording.written(slip.mended.equation, printed.relation), units_of(trial)
    example, inputs = wording.counterexample(equation, trial)
    message = f"{cause} By {source_of(chain)} it is {right}{', for ' * bool(units)}{units}. {example}"
    doubt = ""
    if printed.damaged:
        doubt = "Part of it may have been lost or misread, so compare it with the page."
    elif printed.lost_signs and slip.kind in ("root", "square", "pi"):
        doubt = "That sign was probably lost when the text was extracted, so compare it with the page."
    elif printed.spaced and slip.kind == "brackets":
        doubt = "Its spacing suggests those brackets, so this is not called an error."
    elif not chain.confirmed:
        doubt = "rfsym's copy of that formula is unconfirmed, so this is not called an error."
    elif not sure:
        doubt = "It may be a formula that rfsym does not know, so this is not called an error."
    return replace(
        finding("unchecked" if doubt else "error", f"{message} {doubt}".strip(), chain, right), inputs=inputs
    )
