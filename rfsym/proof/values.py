"""Results are finite, and limits are positive. Both are proved on the declared form: algebra would cancel x/x."""

from collections.abc import Callable, Mapping, Sequence

from rfsym.core import Formula, Interval
from rfsym.core.arithmetic import value_of
from rfsym.core.expression import Expr, Term
from rfsym.proof.cases import Case
from rfsym.proof.enclosure import POSITIVE, Box, Undefined, enclose, inside
from rfsym.proof.outcome import weakest
from rfsym.proof.region import Point, Region, boxed, difference
from rfsym.proof.result import Method
from rfsym.units import significant

Steps = Sequence[tuple[str, Expr]]  # each with its name


def finite(found: Sequence[Case]) -> Method:
    return weakest(defined(case, case.region) for case in found)


def defined(case: Case, region: Region, form: Expr | None = None) -> Method:
    """Every step of a case has a value all over a region, and so has one more `form` that is written in them."""
    steps = [(symbol.notation, expression) for symbol, expression in case.steps]
    return _result_within([*steps, ("The form", form)] if form is not None else steps, Interval(), region, str)


def positive(found: Sequence[Case]) -> Method:
    def check(case: Case) -> Method:
        steps = [(symbol.notation, expression) for symbol, expression in case.steps]
        unit = case.region.formula.result.unit
        return _result_within(steps, POSITIVE, case.region, lambda value: f"The result is {value}{unit.suffix}.")

    return weakest(map(check, found))


def _required(formula: Formula) -> Mapping[Expr, Interval]:
    """What the requirements say of differences: where a ≥ b is required, a − b is not negative."""
    known = {}
    for needed in formula.requires:
        if len(needed.any_of) == 1:
            larger, allowed = difference(needed.any_of[0])
            minuend, subtrahend = Term(larger.args[0]), Term(larger.args[1].args[1])
            known[larger] = allowed
            known[(subtrahend - minuend).expression] = Interval(None, allowed.low, True, allowed.includes_low)
    return known


def _result_within(steps: Steps, bounds: Interval, region: Region, wording: Callable[[str], str]) -> Method:
    known = _required(region.formula)

    def result(box: Box) -> Interval:
        enclosures = dict(box)
        for name, expression in steps:
            enclosures[name] = enclose(expression, enclosures, known)
        return enclosures[name]

    def refutes(at: Point) -> str:
        try:
            found = result(boxed(at))
        except Undefined:
            return _without_value(steps, at)
        return "" if found & bounds else wording(significant(found.ends[-1]))

    return region.everywhere(lambda box: inside(result(box), bounds), refutes)


def _without_value(steps: Steps, at: Point) -> str:
    """An enclosure only says that a step may have no value. The exact evaluator says whether it has."""
    values = dict(at)
    for name, expression in steps:
        try:
            values[name] = value_of(expression, values)
        except ArithmeticError as error:
            return f"{name} has no value: {'a division by zero' if isinstance(error, ZeroDivisionError) else error}."
    return ""
