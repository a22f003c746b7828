"""What became of one figure, and how that is put into words."""

from dataclasses import dataclass

from rfsym.review.findings import Check, Operand, Status, Value
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.derivation import Derivation, magnitude
from rfsym.review.numbers.figures import Figure, Reading, counted
from rfsym.review.numbers.relations import conversion
from rfsym.units import Unit

_NAMES = {
    r.REACTIVE_DISTANCE: "λ/2π",
    r.SPLSR: "SPLSR",
    r.DUTY: "duty cycle",
}
_OPTIONS = {"occupational": "for occupational exposure", "limb": "for limbs"}


def name_of(role: str) -> str:
    return _NAMES.get(role, role)


def shown(quantity: float, unit: Unit) -> Value:
    # Twelve digits drop the noise of the trip through SI units.
    number = counted(quantity, unit)
    return Value(float(f"{round(number, 10) + 0 if unit.decibels else number:.12g}"), unit.name)


def listed(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


@dataclass(frozen=True)
class Outcome:
    figure: Figure
    reading: Reading
    status: Status
    derivation: Derivation | None = None
    remark: str = ""
    """Whole sentences: the slip, or why the figure was not checked."""
    changes_verdict: bool = False

    @property
    def confirmed(self) -> bool:
        return self.status in ("agrees", "close")

    @property
    def value(self) -> float:
        return magnitude(self.figure, self.reading)

    def check(self) -> Check:
        derivation, unit, figure = self.derivation, self.reading.unit, self.figure
        what = name_of(self.reading.role)
        if derivation is None:
            return Check("number", figure.place, figure.printed, self.status, self.remark, what=what)
        value, inputs = shown(derivation.value, unit), operands(derivation)
        formula = derivation.relation.formula if derivation.relation else conversion(derivation.unit or unit, unit)
        basis = _basis(derivation, inputs)
        message = {
            "agrees": f"Recomputed as {value}{basis}.",
            "close": f"Recomputed as {value}{basis}: beyond rounding, but close.",
            "error": f"Should be {value}{basis}.",
            "unchecked": f"Would be {value}{basis}.",
        }[self.status]
        return Check(
            *("number", figure.place, figure.printed, self.status, f"{message} {self.remark}".strip(), value),
            formula=formula.id if formula else None,
            inputs=inputs,
            changes_verdict=self.changes_verdict,
            clause=formula.source.citation if formula else "",
            what=what,
        )


def operands(derivation: Derivation) -> tuple[Operand, ...]:
    found: dict[str, Operand] = {}
    for leaf in derivation.leaves():
        if leaf.unit is None and leaf.figure is None:
            continue
        name = base = name_of(leaf.role)
        while name in found:
            name = f"{base} {len(found) + 1}"
        value = shown(leaf.value, leaf.unit) if leaf.unit else Value(leaf.value)
        found[name] = Operand(name, value, leaf.figure.place if leaf.figure else None)
    return tuple(found.values())


def _basis(derivation: Derivation, inputs: tuple[Operand, ...]) -> str:
    terms = [f"{each.name} {each.value}{'' if each.place else ' (assumed)'}" for each in inputs]
    ways = [
        words
        for step in derivation.steps()
        if step.relation
        for words in (*(_OPTIONS.get(choice, choice) for _, choice in step.relation.options), step.relation.way)
        if words
    ]
    return "".join([f" from {listed(terms)}" if terms else "", *(f", {way}" for way in dict.fromkeys(ways))])
