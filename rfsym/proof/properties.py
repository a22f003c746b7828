"""The property tests that a declaration gives. Each is seeded, and fails if it finds no valid example."""

import math
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache, partial
from typing import Any

import numpy as np
from hypothesis import HealthCheck, Phase, assume, given, settings
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable

from rfsym.core import Agrees, Equivalent, Formula, Inverse, Total, Trace
from rfsym.core.arithmetic import value_of
from rfsym.core.claims import read_percentage
from rfsym.core.expression import Term
from rfsym.errors import RangeError, RfsymError
from rfsym.proof import reference, strategies
from rfsym.proof.cases import whole_range
from rfsym.proof.coverage import tables
from rfsym.proof.region import Point
from rfsym.proof.strategies import as_text, choices, points, typed
from rfsym.units import Quantity, Unit
from rfsym.units.pint_bridge import default_registry, to_pint
from rfsym.units.quantity import convertible
from rfsym.units.table import units_of

Options = Mapping[str, str]
Test = Callable[[], None]

EXAMPLES = 24
_EXACT = Fraction(1, 10**40)  # how near the exact evaluator must come


def properties(entry: Formula | Total, examples: int = EXAMPLES) -> dict[str, Test]:
    """The tests that apply to a formula or a sum, by name. Each raises AssertionError with the inputs that fail."""
    if isinstance(entry, Total):
        return {"sum": partial(_sum_agrees, entry, examples // 3)}
    found: dict[str, Test] = {"evaluators": partial(_evaluators_agree, entry, examples)}
    if entry.inputs:
        found["units"] = partial(_units_do_not_matter, entry, examples // 2)
    if entry.inputs or entry.options:
        found["range"] = partial(_out_of_range_is_refused, entry, examples // 6)
    if tables(entry):
        found["boundaries"] = partial(_boundaries_pick_their_rows, entry, examples // 6)
    forms = [claim for claim in entry.claims if isinstance(claim, Equivalent | Agrees | Inverse)]
    for number, claim in enumerate(forms, 1):
        found[f"form-{number}"] = partial(_form_agrees, entry, claim, examples // 2)
    return found


def _for_all(id: str, examples: int, test: Callable[..., None], *drawn: st.SearchStrategy[Any]) -> None:
    @settings(
        max_examples=max(examples, 1),
        derandomize=True,
        database=None,
        deadline=None,
        phases=(Phase.generate, Phase.shrink),
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )
    @given(st.tuples(*drawn))
    def run(example: tuple[Any, ...]) -> None:
        test(*example)

    try:
        run()
    except Unsatisfiable:
        raise AssertionError(f"{id}: no valid example was found, so nothing was tested.") from None


class _Evaluators:
    """Every evaluator of one formula, taking numbers in the same units."""

    def __init__(self, formula: Formula, options: Options, units: tuple[Unit, ...], to: Unit) -> None:
        self.formula, self.options, self.units, self.to = formula, options, units, to
        named = {each.name: unit.name for each, unit in zip(formula.inputs, units, strict=True)}
        self.floats = formula.evaluator(**named, **options, to=to.name)
        self.arrays = formula.array_evaluator(**named, **options, to=to.name)

    def texts(self, numbers: list[Fraction]) -> dict[str, str]:
        given = zip(self.formula.inputs, numbers, self.units, strict=True)
        return {each.name: as_text(number, unit.name) for each, number, unit in given} | dict(self.options)

    def trace(self, numbers: list[Fraction]) -> Trace:
        return self.formula.trace(**self.texts(numbers))

    def array(self, *numbers: float) -> float:
        return float(np.ravel(self.arrays(*(np.full(2, number) for number in numbers)))[-1])

    def call(self, numbers: list[Fraction]) -> Any:
        quantities = {
            each.name: default_registry().Quantity(float(number), unit.pint)
            for each, number, unit in zip(self.formula.inputs, numbers, self.units, strict=True)
            if not unit.decibels
        }
        return self.formula(**self.texts(numbers) | quantities)

    def agree(self, numbers: list[Fraction]) -> bool:
        """Check that all give mpmath's result, or that all refuse. Whether the input is valid."""
        formula, unit = self.formula, self.formula.result.unit
        given = zip(formula.inputs, numbers, self.units, strict=True)
        at = {
            each.symbol.notation: reference.convert(number, source, each.symbol.unit) for each, number, source in given
        }
        place, floats = f"{formula.id} at {self.texts(numbers)}", [float(number) for number in numbers]
        wanted = reference.expected(formula, at, self.options)
        if wanted is None:
            _refuses(f"{place}: the exact evaluator", lambda: self.trace(numbers))
            _refuses(f"{place}: the call", lambda: self.call(numbers))
            self.refuse_floats(floats)
            return False
        trace = self.trace(numbers)
        _near(
            f"{place}: the exact evaluator", trace.value, wanted.value, _EXACT * Fraction(wanted.float_error) * 10**15
        )
        for taken in (each for step in trace.steps for each in step.selection.conditions):
            if taken.row not in wanted.rows:
                raise AssertionError(f"{place}: the exact evaluator takes the wrong row.")
        # A conversion of the result costs a few bits, and more through decibels.
        allowed = wanted.float_error + (
            1e-13 * (abs(float(wanted.value)) + unit.decibels) if self.to is not unit else 0
        )
        if wanted.value > 0 or unit.decibels or not self.to.decibels:
            for name, evaluator in (("float", self.floats), ("NumPy", self.array)):
                found = reference.convert(typed(float(evaluator(*floats))), self.to, unit)
                _near(f"{place}: the {name} evaluator", found, wanted.value, allowed)
        low, high = (to_pint(float(wanted.value) + side * 2 * wanted.float_error, unit) for side in (-1, 1))
        called = self.call(numbers)
        if called.units != low.units or not low.magnitude <= called.magnitude <= high.magnitude:
            raise AssertionError(f"{place}: the call gives {called}, not {float(wanted.value)!r}{unit.suffix}.")
        return True

    def refuse_floats(self, floats: list[float]) -> None:
        _refuses(f"{self.formula.id} at {floats}: the float evaluator", lambda: self.floats(*floats))
        _refuses(f"{self.formula.id} at {floats}: the NumPy evaluator", lambda: self.array(*floats))


def _near(what: str, found: Fraction, wanted: Fraction, allowed: Fraction | float) -> None:
    if abs(found - wanted) > allowed:
        raise AssertionError(f"{what} gives {float(found)!r}, not {float(wanted)!r}.")


def _refuses(what: str, evaluate: Callable[[], object]) -> None:
    try:
        result = evaluate()
    except RfsymError:
        return
    raise AssertionError(f"{what} gives {result!r}, but must refuse.")


def _in_own_units(formula: Formula) -> Callable[[Options], _Evaluators]:
    units = tuple(each.symbol.unit for each in formula.inputs)
    made = cache(lambda options: _Evaluators(formula, dict(options), units, formula.result.unit))
    return lambda options: made(tuple(options.items()))


def _numbers(formula: Formula, at: Point) -> list[Fraction]:
    return [at[each.symbol.notation] for each in formula.inputs]


def _evaluators_agree(formula: Formula, examples: int) -> None:
    evaluators = _in_own_units(formula)

    def test(at: Point, options: Options) -> None:
        assume(evaluators(options).agree(_numbers(formula, at)))

    _for_all(formula.id, examples, test, points(formula), choices(formula))


def _other_units(unit: Unit) -> st.SearchStrategy[Unit]:
    """Its own unit comes last, as Hypothesis starts with the first."""
    others = [each for each in units_of(unit.dimension) if convertible(each, unit) and convertible(unit, each)]
    return st.sampled_from([*(each for each in others if each.name not in (unit.name, "1")), unit])


def _units_do_not_matter(formula: Formula, examples: int) -> None:
    def test(at: Point, options: Options, drawn: tuple[Unit, ...], to: Unit) -> None:
        numbers, units = [], []
        for each, unit in zip(formula.inputs, drawn, strict=True):
            value, own = at[each.symbol.notation], each.symbol.unit
            units.append(unit if value > 0 or own.decibels or not unit.decibels else own)
            # Twelve digits, as one would type it: an edge stays an edge, in whichever unit it can be written.
            numbers.append(Fraction(f"{float(reference.convert(value, own, units[-1])):.12g}"))
        assume(_Evaluators(formula, options, tuple(units), to).agree(numbers))

    units = st.tuples(*(_other_units(each.symbol.unit) for each in formula.inputs))
    _for_all(formula.id, examples, test, points(formula), choices(formula), units, _other_units(formula.result.unit))


def _boundaries_pick_their_rows(formula: Formula, examples: int) -> None:
    evaluators = _in_own_units(formula)

    def test(at: Point) -> None:
        valid = [
            evaluators(scope.options).agree(_numbers(formula, {**at, each.symbol.notation: value}))
            for scope in whole_range(formula)
            for each in formula.inputs
            for edge in strategies.edges(formula, each)
            for value in strategies.around(edge)
        ]
        assume(any(valid))

    # With one input, the edges are all the examples there are.
    _for_all(formula.id, examples if len(formula.inputs) > 1 else 1, test, points(formula))


def _out_of_range_is_refused(formula: Formula, examples: int) -> None:
    evaluators = _in_own_units(formula)

    def test(at: Point, options: Options, excess: int) -> None:
        fast, numbers = evaluators(options), _numbers(formula, at)
        assume(reference.expected(formula, at, options))
        for index, each in enumerate(formula.inputs):
            for end in each.interval.ends:
                for value in (*strategies.around(end), typed(float(end - excess)), typed(float(end + excess))):
                    if not reference.holds(each.interval, value):
                        fast.agree([*numbers[:index], value, *numbers[index + 1 :]])
            for bad in (math.nan, math.inf, -math.inf):
                fast.refuse_floats([bad if place == index else float(value) for place, value in enumerate(numbers)])
        for option in formula.options:
            given = fast.texts(numbers) | {option.name: "no such choice"}
            _refuses(f"{formula.id} at {given}", partial(formula.trace, **given))

    _for_all(formula.id, examples, test, points(formula), choices(formula), st.integers(1, 100))


def _trace(formula: Formula, at: Point, options: Options) -> Trace:
    """A trace, or else the example is passed over."""
    symbols = (each.symbol for each in formula.inputs)
    return _tried(formula, {symbol.name: symbol.quantity(at[symbol.notation]) for symbol in symbols} | dict(options))


def _tried(formula: Formula, named: Mapping[str, object]) -> Trace:
    try:
        return formula.trace(**{name: value for name, value in named.items() if name in formula.input_names})
    except RangeError:
        assume(False)
        raise


def _sides(trace: Trace, claim: Equivalent | Agrees | Inverse) -> tuple[Fraction, Fraction]:
    """What the claim gives, and what it should."""
    values = {notation: quantity.value for notation, quantity in trace.quantities.items()}
    named: dict[str, Quantity | str] = {each.symbol.name: each.quantity for each in trace.inputs} | dict(trace.options)
    if isinstance(claim, Inverse):
        return value_of(claim.equals.expression, values), values[claim.symbol.notation]
    if isinstance(claim, Agrees):
        column, via = _tried(claim.column, named), claim.via
        if isinstance(via, Term):
            return value_of(via.expression, values), column.value
        return _tried(via, {via.inputs[0].name: trace.result}).result.magnitude(column.symbol.unit), column.value
    if isinstance(claim.form, Term):
        return value_of(claim.form.expression, values), trace.value
    for name, value in claim.given.items():
        named[name] = claim.form.input(name).symbol.quantity(value_of(value.expression, values))
    return _tried(claim.form, named).result.magnitude(trace.symbol.unit), trace.value


def _form_agrees(formula: Formula, claim: Equivalent | Agrees | Inverse, examples: int) -> None:
    where = [claim.symbol.within(claim.on)] if isinstance(claim, Inverse) and claim.on else getattr(claim, "where", ())
    bound = 0 if isinstance(claim, Inverse) or not claim.within else abs(read_percentage(claim.within)[0])

    def test(at: Point, options: Options) -> None:
        found, wanted = _sides(trace := _trace(formula, at, options), claim)
        place = {each.symbol.name: str(each.quantity) for each in trace.inputs} | dict(options)
        allowed = bound * abs(wanted) + _EXACT * max(abs(wanted), Fraction(1))
        _near(f"{formula.id} at {place}: the {type(claim).__name__} claim", found, wanted, allowed)

    _for_all(formula.id, examples, test, points(formula, where), choices(formula))


def _sum_agrees(total: Total, examples: int) -> None:
    def terms(drawn: list[tuple[Formula, Point, Options]]) -> Iterator[tuple[Trace, Fraction]]:
        for term, at, options in drawn:
            trace, wanted = _trace(term, at, options), reference.expected(term, at, options)
            assert wanted is not None, f"{term.id} must refuse {at}."
            yield trace, reference.convert(wanted.value, term.result.unit, total.result.unit)

    def test(drawn: list[tuple[Formula, Point, Options]]) -> None:
        traces, values = zip(*terms(drawn), strict=True)
        for ordered in (traces, traces[::-1]):
            _near(
                f"{total.id} of {ordered}",
                total.trace(ordered).value,
                sum(values, Fraction(0)),
                _EXACT * sum(map(abs, values)),
            )

    source = st.one_of([st.tuples(st.just(term), points(term), choices(term)) for term in total.terms])
    _for_all(total.id, examples, test, st.lists(source, min_size=2, max_size=4))
