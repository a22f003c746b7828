"""Puts decisions about formulas into words, as checks that have no place yet."""

import math
from dataclasses import replace

from rfsym.prose import listed
from rfsym.review.catalogue.chains import Chain
from rfsym.review.catalogue.tree import Name, shown
from rfsym.review.checks.equations.decisions import Decision, Doubt, Outcome
from rfsym.review.checks.equations.matching import Equation, Match
from rfsym.review.checks.equations.slips import Slip
from rfsym.review.checks.equations.sums import SumDecision
from rfsym.review.checks.equations.trials import PUT_IN, RESULT, Trial
from rfsym.review.findings import Check, Operand, Status, Value

_LONGEST_NAME = 30
_REVERSED = "But this inequality holds for the values that fail it."
_DOUBTS = {
    None: "",
    Doubt.DAMAGED: " Part of it may have been lost or misread, so compare it with the page.",
    Doubt.LOST_SIGN: " That sign was probably lost when the text was extracted, so compare it with the page.",
    Doubt.SPACING: " Its spacing suggests those brackets, so this is not called an error.",
    Doubt.UNCONFIRMED: " rfsym's copy of that formula is unconfirmed, so this is not called an error.",
    Doubt.OTHER_FORMULA: " It may be a formula that rfsym does not know, so this is not called an error.",
    Doubt.NO_SUBJECT: " The report does not say what it gives, so this is not called an error.",
    Doubt.MAY_BE_A_CONDITION: " It may be the condition for a further evaluation, so this is not called an error.",
}


def source_of(chain: Chain) -> str:
    """Such as `"Far-field power density" (OET Bulletin 65, equation 3)`."""
    if chain.is_conversion:
        return "the definition of the units"
    titles = (f'"{link.formula.title}" ({link.formula.source.citation})' for link in chain.links)
    return ("" if chain.piece.is_final else "a step of ") + " with ".join(titles)


def check_by(chain: Chain, status: Status, message: str, right: str | None = None) -> Check:
    if chain.is_conversion:
        return Check("formula", None, "", status, message, right, what="conversion of units")
    formula, what = chain.piece.formula, chain.piece.result.meaning
    return Check(
        "formula", None, "", status, message, right or str(chain), formula.id, (), False, formula.source.citation, what
    )


def check_of(decision: Decision) -> Check:
    printed, match = decision.printed, decision.match
    if match is None:
        message = "No known formula, nor a short chain of them, relates just these quantities."
        if decision.outcome is Outcome.UNKNOWN_NAMES:
            unknown = [_short(name) for name in printed.names.unknown]
            message = f"Nothing says what {listed(unknown)} stand{'s' * (len(unknown) == 1)} for."
            message += f' Say so with --where, as in "{unknown[0]}: power in mW".' if printed.is_typed else ""
        return Check("formula", None, "", "unchecked", message)
    if decision.outcome in (Outcome.SLIP, Outcome.OTHER_UNITS, Outcome.OTHER_RELATION):
        check = _accusation(decision, match)
    else:
        check = check_by(match.trial.chain, decision.status, _likeness(decision, match))
    return replace(check, message=check.message + _DOUBTS[decision.doubt], query=decision.is_query)


def check_of_sum(decision: SumDecision) -> Check:
    total, is_accused = decision.total, bool(decision.slip or decision.is_reversed)
    basis = f'"{total.title}" ({total.source.citation})'
    if decision.slip:
        message = f"{_sentence(decision.slip)} By {basis} it is {total.text()}."
    else:
        message = f"The sum is that of {basis}. {_REVERSED}" if decision.is_reversed else f"Equivalent to {basis}."
    doubt = decision.doubt if is_accused else None
    status: Status = "unchecked" if doubt else "error" if is_accused else "agrees"
    check = Check("formula", None, "", status, message + _DOUBTS[doubt], total.text(), total.id)
    return replace(check, clause=total.source.citation, what="sum of ratios", query=bool(doubt))


def _likeness(decision: Decision, match: Match) -> str:
    printed, trial = decision.printed, match.trial
    radiated = listed(f"{_short(name)} is the {trial.slots[name].symbol.notation}" for name in decision.radiated)
    if decision.outcome is Outcome.ONLY_IF_RADIATED:
        name = decision.radiated[0]
        remedy = f' If so, say it with --where "{name.text}: {trial.slots[name].symbol.notation} in mW".'
        return f"Right only if {radiated}; otherwise the antenna gain is missing.{remedy if printed.is_typed else ''}"
    opening = {
        Outcome.NEAR: f"Off by {match.miss:.1%}, more than its rounding explains, from",
        Outcome.COARSELY_ROUNDED: f"A constant is rounded so far that it is {match.miss:.0%} off",
        Outcome.REVERSED: "The bound is that of",
    }.get(decision.outcome, "Equivalent to")
    sentences = [f"{opening} {source_of(trial.chain)}, for {_units(trial)}."]
    if fixed := trial.assignment.fixed:
        value, unit = trial.assignment.customary or (match.literal.value if match.literal else 0, trial.units[PUT_IN])
        sentences.append(f"It takes the {fixed.symbol.meaning.removeprefix('the ')} as {Value(value, unit.name)}.")
    sentences += [
        f"It takes {_short(name)} as the {trial.slots[name].symbol.meaning}." for name in printed.names.unknown
    ]
    if printed.is_mended or match.equation != printed.readings[0]:
        sentences.append(f"It was read as {_written(match.equation, printed.relation)}.")
    if radiated:
        sentences.append(f"That holds if {radiated}.")
    if given := listed(f"{_short(name)} in {printed.names.meanings[name].units[0]}" for name in decision.converted):
        sentences.append(f"The report gives {given}, which must be converted first.")
    if decision.outcome is Outcome.REVERSED:
        sentences.append(_REVERSED)
    elif not trial.chain.is_confirmed:
        sentences.append("rfsym's copy of that formula is unconfirmed.")
    return " ".join(sentences)


def _accusation(decision: Decision, match: Match) -> Check:
    trial, chain = match.trial, match.trial.chain
    if decision.holds_in:
        cause = f"It belongs to other units: it holds for {_units(decision.holds_in)}."
    else:
        cause = _sentence(decision.slip) if decision.slip else "It is not the known relation between these quantities."
    if decision.slip:
        right, units = _written(match.equation, decision.printed.relation), _units(trial)
    else:
        symbols = (slot.symbol for slot in chain.all_slots if slot.symbol.unit.suffix)
        right, units = str(chain), listed(f"{symbol.notation} in {symbol.unit}" for symbol in symbols)
    example, inputs = _counterexample(decision.printed.readings[0], trial)
    message = f"{cause} By {source_of(chain)} it is {right}{f', for {units}' if units else ''}. {example}"
    return replace(check_by(chain, decision.status, message, right), inputs=inputs)


def _sentence(slip: Slip) -> str:
    words = slip.kind.value.format(*(shown(part, 2) for part in slip.parts))
    return (
        f"{words[0].upper()}{words[1:]}." if slip.kind.value[0].isascii() and slip.kind.value[0] != "{" else f"{words}."
    )


def _short(name: Name) -> str:
    text = name.text
    return text if len(text) <= _LONGEST_NAME else text[:_LONGEST_NAME].rsplit(" ", 1)[0].rstrip(",") + "…"


def _names(trial: Trial) -> list[Name]:
    return list(dict.fromkeys(name for name in trial.assignment.names.values() if name != PUT_IN))


def _units(trial: Trial) -> str:
    """Such as `S in mW/cm², P in mW and G as a plain number`."""
    counted = ((_short(name), trial.units[name]) for name in _names(trial))
    return listed(f"{name} in {unit}" if unit.suffix else f"{name} as a plain number" for name, unit in counted)


def _written(equation: Equation, relation: str) -> str:
    right = shown(equation.right)
    return right if equation.left == RESULT else f"{shown(equation.left)} {relation} {right}"


def _counterexample(equation: Equation, trial: Trial) -> tuple[str, tuple[Operand, ...]]:
    """Values at which the printed equation fails, in a sentence and as inputs."""
    misses = [abs(miss) for miss in equation.misses(trial)]
    point = trial.point(next((number for number, miss in enumerate(misses) if miss > max(misses) / 2), 0))
    names = (name for name in _names(trial) if name != equation.left)
    inputs = tuple(Operand(_short(name), Value(point[name.key], trial.units[name].name)) for name in names)
    given = listed(f"{operand.name} = {operand.value}" for operand in inputs)
    left, right = equation.sides(point)
    if not isinstance(equation.left, Name):
        return f"At {given} its sides should be equal, but are {Value(left)} and {Value(right)}.", inputs
    unit = trial.units[equation.left].name
    outcome = "has no value" if math.isnan(right) else f"gives {Value(right, unit)}"
    return f"At {given} it {outcome}, where {Value(left, unit)} is right.", inputs
