"""A formula's range, cut into the cases in which each step is one plain expression."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from rfsym.core import Formula, Interval, Symbol
from rfsym.core.arithmetic import owned_intervals
from rfsym.core.expression import Expr
from rfsym.core.formula import needs
from rfsym.core.tables import Bands, Choice, Condition, Definition, Grid
from rfsym.proof.algebra import Values, evaluated, variable
from rfsym.proof.enclosure import Box
from rfsym.proof.outcome import Undecided
from rfsym.proof.region import Region


@dataclass(frozen=True, eq=False)
class Case:
    region: Region
    steps: tuple[tuple[Symbol, Expr], ...]  # as declared
    rows: tuple[Condition, ...]  # that were taken

    def with_inputs(self, inputs: Values, box: Box) -> Values:
        """Every input and step in terms of other variables, which run through `box`."""
        values = dict(inputs)
        for symbol, expression in self.steps:
            values[symbol.notation] = evaluated(expression, values, box)
        return values

    @cached_property
    def values(self) -> Values:
        """Every input and step as an evaluated expression of the inputs."""
        inputs = {each.symbol.notation: variable(each) for each in self.region.formula.inputs}
        return self.with_inputs(inputs, self.region.box)

    @property
    def result(self) -> Expr:
        return self.values[self.region.formula.result.notation]


@dataclass(frozen=True, eq=False)
class Boundary:
    """Where two cases meet as one input rises."""

    symbol: Symbol
    edge: Fraction
    left: Case
    right: Case
    region: Region  # the input is held at the edge


def whole_range(formula: Formula) -> Iterator[Region]:
    """One region for each choice of the options, the defaults first."""
    box = {each.symbol.notation: each.interval for each in formula.inputs}
    for choices in itertools.product(*(option.choices for option in formula.options)):
        yield Region(formula, dict(zip((option.name for option in formula.options), choices, strict=True)), box)


def cases(formula: Formula) -> tuple[Case, ...]:
    """They do not overlap: an edge that two rows share belongs to the one that generated code gives it to."""
    found = [Case(region, (), ()) for region in whole_range(formula)]
    owned: dict[Bands, Sequence[Interval]] = {}
    for symbol, defined in formula.steps:
        found = [
            Case(region, (*case.steps, (symbol, expression)), (*case.rows, *rows))
            for case in found
            for region, expression, rows in _pieces(defined, case.region, owned)
        ]
    if not found:
        raise Undecided("No input lies in the formula's range and in a row of each of its tables.")
    return tuple(found)


def _pieces(
    defined: Definition, region: Region, owned: dict[Bands, Sequence[Interval]]
) -> Iterator[tuple[Region, Expr, tuple[Condition, ...]]]:
    if isinstance(defined, Grid):
        defined = defined.bands
    if isinstance(defined, Choice):
        yield from _pieces(defined.row(region.options[defined.option.name]).then, region, owned)
    elif isinstance(defined, Bands):
        if defined.symbol.notation not in region.box:
            raise Undecided(f"A table goes by the step {defined.symbol.notation}. Only tables by an input are proved.")
        if defined not in owned:
            owned[defined] = owned_intervals(defined)
        for row, interval in zip(defined.rows, owned[defined], strict=True):
            if part := region.cut({defined.symbol.notation: interval}):
                for inner, expression, rows in _pieces(row.then, part, owned):
                    yield inner, expression, (Condition(defined, row), *rows)
    else:
        yield region, defined, ()


def boundaries(formula: Formula, found: Sequence[Case]) -> Iterator[Boundary]:
    for symbol in (each.symbol for each in formula.inputs):
        starting: Mapping[object, list[Case]] = defaultdict(list)
        for case in found:
            interval = case.region.box[symbol.notation]
            starting[*case.region.options.values(), interval.low, interval.includes_low].append(case)
        for left in found:
            interval = left.region.box[symbol.notation]
            if interval.high is None:
                continue
            for right in starting[*left.region.options.values(), interval.high, not interval.includes_high]:
                others = {notation: each for notation, each in right.region.box.items() if notation != symbol.notation}
                if region := left.region.at(symbol.notation, interval.high).cut(others):
                    yield Boundary(symbol, interval.high, left, right, region)


def dependents(formula: Formula, symbol: Symbol) -> set[str]:
    """The notations of an input and of the steps that depend on it."""
    found = {symbol.notation}
    for step, defined in formula.steps:
        if needs(defined) & found:
            found.add(step.notation)
    return found
