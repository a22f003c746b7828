"""Whether a derivation rests on a figure that nobody has confirmed against the rule."""

from fractions import Fraction

from rfsym.core.trace import Trace
from rfsym.errors import RfsymError
from rfsym.review.numbers.derivation import Derivation
from rfsym.review.numbers.figures import counted
from rfsym.units import Quantity


def traced(step: Derivation) -> Trace:
    """The exact working of a step whose inputs are those of its formula."""
    assert step.relation is not None and step.relation.formula is not None
    formula = step.relation.formula
    inputs = {
        declared.name: Quantity(Fraction(f"{counted(each.value, declared.symbol.unit):.12g}"), declared.symbol.unit)
        for declared, each in zip(formula.inputs, step.inputs, strict=True)
    }
    return formula.trace(**inputs, **dict(step.relation.options))


def unconfirmed_in(step: Derivation) -> list[str]:
    """In this step itself, apart from those that give its inputs."""
    relation = step.relation
    if not relation or not (formula := relation.formula):
        return []
    if formula.source.evidence == "unconfirmed":
        return [formula.doubt]
    if formula.nature != "limit" or len(step.inputs) != len(formula.inputs) or (relation.way and not relation.options):
        return []
    try:
        return [doubt.text for doubt in traced(step).doubts]
    except RfsymError:
        return []


def is_unconfirmed(derivation: Derivation) -> bool:
    return any(map(unconfirmed_in, derivation.steps()))
