"""The sentences of findings on formulas."""

from collections.abc import Iterable

from rfsym.review.findings import Operand, Value
from rfsym.review.formulas.chains import Chain
from rfsym.review.formulas.matching import Equation, Match
from rfsym.review.formulas.tree import Name, shown
from rfsym.review.formulas.trials import FIXED, POINTS, Conversion, Trial

RESULT = Name("the result", words=True)
"""The subject of an expression that is printed without one."""


def listed(parts: Iterable[str]) -> str:
    *others, last = list(parts) or [""]
    return f"{', '.join(others)} and {last}" if others else last


def sentence(words: str) -> str:
    is_word = (words[:2].isalpha() and words[:2].islower()) or words.startswith("a ")
    return f"{words[:1].upper()}{words[1:]}." if is_word else f"{words}."


def short(name: Name) -> str:
    return name.text if len(name.text) <= 30 else name.text[:30].rsplit(" ", 1)[0].rstrip(",") + "…"


def source_of(chain: Chain) -> str:
    """Such as `Far-field power density (OET Bulletin 65, equation 3)`."""
    if isinstance(chain, Conversion):
        return "the definition of the units"
    titles = [f'"{link.root.formula.title}" ({link.root.formula.source.citation})' for link in chain.links]
    part = "" if chain.root.final else "a step of "
    return part + " with ".join(titles)


def units_of(trial: Trial) -> str:
    """Such as `S in mW/cm², P in mW and G as a plain ratio`."""
    order = dict.fromkeys(name for name in trial.binding.names.values() if name != FIXED)
    counted = [(short(name), trial.units[name]) for name in order]
    return listed(f"{name} in {unit}" if unit.suffix else f"{name} as a plain number" for name, unit in counted)


def fixed_of(match: Match) -> str:
    """Such as ` It takes the measuring distance as 3 m.`"""
    slot, customary = match.trial.chain.fixed, match.trial.binding.fixed
    if slot is None:
        return ""
    value, unit = customary or (match.literal.value if match.literal else 0, match.trial.units[FIXED])
    return f" It takes the {slot.symbol.meaning.removeprefix('the ')} as {Value(value, unit.name)}."


def written(equation: Equation, relation: str) -> str:
    right = shown(equation.right)
    return right if equation.left == RESULT else f"{shown(equation.left)} {relation} {right}"


def counterexample(equation: Equation, trial: Trial) -> tuple[str, tuple[Operand, ...]]:
    """Values at which the printed equation fails, in a sentence and as inputs."""
    misses = [abs(miss) for miss in equation.misses(trial)]
    point = trial.point(next((number for number in range(POINTS) if misses[number] > max(misses) / 2), 0))
    subject = equation.left if isinstance(equation.left, Name) else None
    order = dict.fromkeys(name for name in trial.binding.names.values() if name not in (FIXED, subject))
    inputs = tuple(Operand(short(name), Value(point[name.key], trial.units[name].name)) for name in order)
    given = listed(f"{each.name} = {each.value}" for each in inputs)
    left, right = equation.sides(point)
    if subject is None:
        return f"At {given} its sides should be equal, but are {Value(left)} and {Value(right)}.", inputs
    unit = trial.units[subject].name
    printed = "has no value" if right != right else f"gives {Value(right, unit)}"
    return f"At {given} it {printed}, where {Value(left, unit)} is right.", inputs
