"""Proves each step of a derivation from the steps that it uses, by other means than those that worked it out."""

from collections.abc import Iterable, Iterator
from functools import partial

from rfsym.core.derivation import Compare, Derivation, account
from rfsym.core.derivation.steps import Step
from rfsym.core.notation import LATEX, TEXT
from rfsym.errors import DeclarationError, RfsymError
from rfsym.proof.derivations.checks import check
from rfsym.proof.derivations.quantities import common
from rfsym.proof.enclosure import Box
from rfsym.proof.outcome import Undecided, attempt
from rfsym.proof.result import Method, Proof

KIND = "derivation"


def _claim(step: Step) -> str:
    numbers = " and ".join(str(each.number) for each in step.premises)
    start = f"Step {step.number} ({step.move.name}):"
    if step.equation:
        origin = f"step{'s' * (len(step.premises) > 1)} {numbers}" if numbers else step.move.cites[0].id
        return f"{start} {account.equation(step.equation, TEXT)} follows from {origin}."
    if not isinstance(step.move, Compare):
        return f"{start} the rows of {step.move.cites[-1].id} follow from step {numbers}."
    apart = "are equal" if step.ratio == 1 else f"differ by a constant factor, within {step.move.within}"
    return f"{start} steps {numbers} {apart}."


def prove_steps(id: str, steps: Iterable[Step]) -> Iterator[Proof]:
    """A step that goes on from a wrong one is undecided."""
    known: dict[int, Box] = {}

    def proved(step: Step) -> Method:
        if unproved := [each.number for each in step.premises if each.number not in known]:
            raise Undecided(f"It rests on step {unproved[0]}, which is not proved.")
        try:
            known[step.number] = check(step, common(*(known[each.number] for each in step.premises)))
        except RfsymError as error:
            raise DeclarationError(error) from None
        return "symbolic"

    for step in steps:
        latex = account.equation(step.equation, LATEX) if step.equation else ""
        yield attempt(id, KIND, _claim(step), partial(proved, step), latex)


def prove(derivation: Derivation) -> tuple[Proof, ...]:
    """One proof for each step, or one failure if the moves cannot be carried out."""
    try:
        steps = derivation.steps
    except DeclarationError as error:
        reason = str(error).removeprefix(f"{derivation.id}, ")
        return (Proof(derivation.id, KIND, "Each move can be made.", "symbolic", False, f"At {reason}"),)
    return tuple(prove_steps(derivation.id, steps))


def checked(derivation: Derivation) -> tuple[Proof, ...]:
    """The proofs of all steps. A step that is wrong or undecided is refused."""
    proofs = tuple(prove_steps(derivation.id, derivation.steps))
    for proof in proofs:
        if not proof.holds:
            raise DeclarationError(f"{proof} Correct that step.")
    return proofs
