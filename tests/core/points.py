"""Points at which generated code is held against the exact evaluator: on, beside and between a formula's edges."""

import math
import random
from fractions import Fraction

from rfsym.core import Formula, Option, Source, Symbol, bands, choice, constant, greater, only_if
from rfsym.errors import RfsymError
from rfsym.units import Quantity

x = Symbol("λ", "length", "m")
y = Symbol("new", "function", "1")
kind = Option("class", ("plain", "doubled"))
half = Symbol("max", "half", "m")

# What the catalogue has none of: gaps, rows by a step, negative bases, and names that are words of the languages.
AWKWARD = Formula(
    "test.awkward",
    'Quotes """ and */ and \\ in a title',
    source=Source('A "source"'),
    inputs=[x.within("[-4, 10]"), y.within("[0, 3)"), kind],
    requires=[only_if(y * 2 < x + 9, reason="too far")],
    steps={
        half: choice(kind, {"plain": x / 2, "doubled": x}),
        Symbol("z", "z", "m"): bands(
            half,
            {"< 0": -(half**2) - (y - half), "[0, 1)": (-half) ** 3, "(2, 4]": greater(y, 1) / (half / constant(3))},
        ),
    },
)


def inside(chance, interval):
    """A number with four figures, spread over the decades of a wide range."""
    low, high = (None if end is None else float(end) for end in (interval.low, interval.high))
    if low is None or low < 0:
        value = chance.uniform(-30 if low is None else low, 30 if high is None else high)
    else:
        high = high or low + 100
        low = low or high / 1000
        value = low * (high / low) ** chance.random()
    return Fraction(f"{value:.4g}")


def points(formula, count, units=None):
    """Pairs of floats in the order of the inputs, and options. Each edge is met, and the float either side of it."""
    chance = random.Random(formula.id)
    units = units or [each.symbol.unit for each in formula.inputs]

    def typed(place, value):
        try:
            return float(Quantity(value, formula.inputs[place].symbol.unit).magnitude(units[place]))
        except RfsymError:
            return -400.0

    def point():
        numbers = [typed(place, inside(chance, each.interval)) for place, each in enumerate(formula.inputs)]
        return numbers, {each.name: chance.choice(each.choices) for each in formula.options}

    found = [point() for _ in range(count)]
    for place, each in enumerate(formula.inputs):
        for edge in (*each.interval.ends, *formula.breakpoints(each.name)):
            at = typed(place, edge)
            for value in (math.nextafter(at, -math.inf), at, math.nextafter(at, math.inf)) if at else (-1.0, at):
                numbers, options = point()
                found.append(([*numbers[:place], value, *numbers[place + 1 :]], options))
    return found


def answer(function, *arguments, refusal=RfsymError, **named):
    """The result, or None for a refusal."""
    try:
        return function(*arguments, **named)
    except refusal:
        return None


def exactly(formula, numbers, options, units=None, to=None):
    """The exact result for the decimals that these floats print as, or None for a refusal."""
    units = units or [each.symbol.unit for each in formula.inputs]
    given = {
        each.name: Quantity(Fraction(repr(number)), unit)
        for each, number, unit in zip(formula.inputs, numbers, units, strict=True)
    }
    if any(each.unit.decibels and abs(each.value) > 300 for each in given.values()):
        return None
    return answer(lambda: float(formula.trace(**given, **options).result.magnitude(to or formula.result.unit)))


def agrees(found, expected):
    if found is None or expected is None:
        return found is expected
    return math.isclose(found, expected, rel_tol=1e-11, abs_tol=1e-13 if abs(expected) < 1e-13 else 0)
