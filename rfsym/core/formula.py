"""A formula: declared once, and the source of its own numbers, LaTeX and proofs."""

import pickle
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from rfsym.core import layout
from rfsym.core.arithmetic import holds, select, value_of
from rfsym.core.claims import Claim, Stationary
from rfsym.core.expression import Expr
from rfsym.core.fingerprint import fingerprint
from rfsym.core.notation import TEXT
from rfsym.core.pickling import pickled
from rfsym.core.piecewise import piecewise
from rfsym.core.source import Source
from rfsym.core.symbols import Input, Option, Requirement, Symbol
from rfsym.core.tables import Bands, Choice, Declared, Definition, Grid, definition, parts
from rfsym.core.trace import Binding, Given, Step, Trace
from rfsym.errors import DeclarationError, RangeError, RfsymError, UnitError, quoted, suggestion
from rfsym.units.pint_bridge import as_quantity

if TYPE_CHECKING:
    from rfsym.core.solutions import Solutions

# "law": physics, whose dimensions balance, so that it holds in any coherent units.
# "limit": a limit or threshold, which is positive. "rule": any other arithmetic on numbers counted in stated units.
Nature = Literal["law", "limit", "rule"]


class Formula:
    """Named steps over inputs with units and valid ranges. The last step is the result."""

    def __init__(
        self,
        id: str,
        title: str,
        *,
        source: Source,
        inputs: Iterable[Input | Symbol | Option],
        steps: Mapping[Symbol, Declared],
        nature: Nature = "rule",
        requires: Iterable[Requirement] = (),
        claims: Iterable[Claim] = (),
        note: str = "",
    ) -> None:
        declared = tuple(inputs)
        self.id = id
        self.title = title
        self.source = source
        self.inputs = tuple(Input.of(entry) for entry in declared if not isinstance(entry, Option))
        self.options = tuple(entry for entry in declared if isinstance(entry, Option))
        self.steps: tuple[tuple[Symbol, Definition], ...] = tuple((s, definition(d)) for s, d in steps.items())
        self.nature = nature
        self.requires = tuple(requires)
        self.claims = tuple(claims)
        self.note = note
        self._check_declaration()

    def _check_declaration(self) -> None:
        if not self.steps:
            raise DeclarationError(f"{self.id}: a formula needs at least one step.")
        for words in ([symbol.notation for symbol in self.symbols], [symbol.name for symbol in self.symbols]):
            if twice := {word for word in words if words.count(word) > 1}:
                raise DeclarationError(f"{self.id}: two symbols are both called {', '.join(sorted(twice))}.")
        known = {declared.symbol.notation for declared in self.inputs} | {option.name for option in self.options}
        for symbol, defined in self.steps:
            if unknown := needs(defined) - known:
                raise DeclarationError(
                    f"{self.id}: {symbol.notation} uses {', '.join(sorted(unknown))}, "
                    "which is neither an input nor an earlier step."
                )
            known.add(symbol.notation)

    @property
    def result(self) -> Symbol:
        return self.steps[-1][0]

    @property
    def symbols(self) -> tuple[Symbol, ...]:
        """The inputs, then the steps."""
        return *(declared.symbol for declared in self.inputs), *(symbol for symbol, _ in self.steps)

    @cached_property
    def input_names(self) -> tuple[str, ...]:
        """The names of the inputs, then of the options."""
        return *(declared.name for declared in self.inputs), *(option.name for option in self.options)

    @property
    def doubt(self) -> str:
        """What a result says of itself if the source is unconfirmed."""
        return f"{self.title} ({self.source.citation})"

    def input(self, name: str) -> Input:
        self.check_names([name], complete=False)
        for declared in self.inputs:
            if declared.name == name:
                return declared
        raise RfsymError(f"{self.id}: {name} is a choice of words, not a quantity.")

    def check_names(self, names: Iterable[str], *, complete: bool = True) -> None:
        """Refuse a name that is no input or option and, if `complete`, an input that is left out."""
        given = list(names)
        for name in given:
            if name not in self.input_names:
                raise RfsymError(
                    f"{self.id}: there is no input {quoted(name)}.{suggestion(name, self.input_names)} "
                    f"It takes {', '.join(self.input_names) or 'none'}."
                )
        if complete and (missing := [declared for declared in self.inputs if declared.name not in given]):
            wanted = " and ".join(f"{declared.name} ({declared.range_words})" for declared in missing)
            raise RfsymError(f"{self.id}: an input is missing. Give {wanted}.")

    def read_options(self, given: Mapping[str, object]) -> dict[str, str]:
        try:
            return {option.name: option.read(given.get(option.name, option.default)) for option in self.options}
        except RangeError as error:
            raise RangeError(f"{self.id}: {error}") from None

    def out_of_range(self, name: str, value: object) -> RangeError:
        """The refusal that every evaluator gives."""
        return RangeError(
            f"{self.id}: {name} = {value} is outside the range of {self.source.citation}: "
            f"{self.input(name).range_words}."
        )

    def unmet(self, requirement: Requirement) -> RangeError:
        needed = " or ".join(TEXT.comparison(comparison) for comparison in requirement.any_of)
        return RangeError(f"{self.id}: {requirement.reason}: {self.source.citation} needs {needed}.")

    def bind(self, declared: Input, value: object) -> Binding:
        """One input, converted to its symbol's unit and checked against its range."""
        symbol = declared.symbol
        if isinstance(value, Trace):
            value = Given(value.result, value.formula.id, trace=value)
        try:
            given = value if isinstance(value, Given) else Given(as_quantity(value, symbol.unit))
            if given.trace and {given.trace.symbol.kind, symbol.kind} in _DISTINCT_KINDS:
                raise UnitError(f"it needs {symbol.meaning}, not {given.trace.symbol.meaning}. Convert it first.")
            magnitude = given.quantity.magnitude(symbol.unit)
        except UnitError as error:
            raise UnitError(f"{self.id}: {symbol.name}: {error}") from None
        if magnitude not in declared.interval:
            raise self.out_of_range(symbol.name, given.quantity)
        return Binding(symbol, magnitude, given)

    def trace(self, **inputs: object) -> Trace:
        """Evaluate exactly and keep the working. An input is text with its unit, a Quantity, or an earlier Trace."""
        self.check_names(inputs)
        options = self.read_options(inputs)
        bindings = tuple(self.bind(declared, inputs[declared.name]) for declared in self.inputs)
        values = {binding.symbol.notation: binding.value for binding in bindings}
        for requirement in self.requires:
            if not any(holds(comparison, values) for comparison in requirement.any_of):
                raise self.unmet(requirement)
        steps = []
        for symbol, defined in self.steps:
            try:
                selection = select(defined, values, options)
            except ArithmeticError as error:
                cause = "a division by zero" if isinstance(error, ZeroDivisionError) else error
                raise RangeError(f"{self.id}: {symbol.notation} has no value for these inputs: {cause}.") from None
            values[symbol.notation] = selection.value
            steps.append(Step(symbol, selection))
        return Trace(self, bindings, tuple(options.items()), tuple(steps))

    def __call__(self, **inputs: object) -> Any:
        """The result as a pint Quantity. An input is text with its unit, or a Quantity of a number or an array."""
        return self._caller(inputs)

    @cached_property
    def _caller(self) -> Callable[[Mapping[str, object]], Any]:
        from rfsym.core.evaluators import quantity_evaluator

        return quantity_evaluator(self)

    def evaluator(self, *, to: str | None = None, **units: str) -> Callable[..., float]:
        """A fast function of plain floats, taken in the order and the units named here. Options are fixed here."""
        from rfsym.core.evaluators import float_evaluator

        return float_evaluator(self, units, to)

    def array_evaluator(self, *, to: str | None = None, **units: str) -> Callable[..., Any]:
        """As `evaluator`, for NumPy arrays, which are broadcast."""
        from rfsym.core.evaluators import array_evaluator

        return array_evaluator(self, units, to)

    def solve(self, solve_for: str, /, *, result: object, **inputs: object) -> "Solutions":
        """The values of one input that give `result`. Their `.value` is the solution, if there is just one."""
        from rfsym.core.solving import solve

        return solve(self, solve_for, result, inputs)

    def breakpoints(self, name: str) -> tuple[Fraction, ...]:
        """Where a table changes row as one input runs through its range, counted in that input's unit."""
        return self._breakpoints[name]

    @cached_property
    def _breakpoints(self) -> dict[str, tuple[Fraction, ...]]:
        found: dict[str, set[Fraction]] = {symbol.name: set() for symbol in self.symbols}
        for part in (part for _, defined in self.steps for part in parts(defined)):
            if isinstance(part, Bands):
                found[part.symbol.name].update(end for interval in part.intervals for end in interval.ends)
            elif isinstance(part, Grid):
                found[part.down.name].update(part.cells)
                found[part.across.name].update(part.columns)
        return {
            declared.name: tuple(
                sorted(p for p in found[declared.name] - set(declared.interval.ends) if p in declared.interval)
            )
            for declared in self.inputs
        }

    def stationary_points(self, name: str, near: Trace) -> tuple[Fraction, ...]:
        """Where the result may turn round as one input runs, with the others as in `near`."""
        points = []
        for claim in self.claims:
            if isinstance(claim, Stationary) and claim.symbol.name == name:
                values = {notation: quantity.value for notation, quantity in near.quantities.items()}
                try:
                    points.append(value_of(claim.at.expression, values))
                except ArithmeticError:
                    continue
        return tuple(points)

    @cached_property
    def expression(self) -> Expr:
        """The result as one unevaluated sympy expression of the inputs, each counted in its own unit."""
        inlined: dict[Expr, Expr] = {}
        for symbol, defined in self.steps:
            inlined[symbol.expression] = piecewise(defined, inlined)
        return inlined[self.result.expression]

    def latex(self) -> str:
        """Every step, as LaTeX mathematics."""
        return layout.aligned([line for symbol, defined in self.steps for line in layout.step_latex(symbol, defined)])

    def text(self) -> str:
        """Every step, as plain text."""
        return "\n".join(line for symbol, defined in self.steps for line in layout.step_text(symbol, defined))

    @cached_property
    def fingerprint(self) -> str:
        """Changes when a constant, a range, a unit or the arithmetic does, and not with titles or notes."""
        return fingerprint(self.inputs, self.steps, self.requires)

    def _repr_latex_(self) -> str:
        return f"$${self.latex()}$$"

    def __repr__(self) -> str:
        return f"<Formula {self.id}: {self.title}>"

    def __getstate__(self) -> bytes:
        # Generated functions cannot be pickled, and are made again on demand.
        return pickled({name: value for name, value in vars(self).items() if name not in ("_caller", "expression")})

    def __setstate__(self, state: bytes) -> None:
        vars(self).update(pickle.loads(state))


_DISTINCT_KINDS = ({"eirp", "erp"}, {"conducted", "eirp"}, {"conducted", "erp"})


def needs(defined: Definition) -> set[str]:
    """The notations of the symbols, and the names of the options, that a definition uses."""
    names: set[str] = set()
    for part in parts(defined):
        if isinstance(part, Bands):
            names.add(part.symbol.notation)
        elif isinstance(part, Choice):
            names.add(part.option.name)
        elif isinstance(part, Grid):
            names |= {part.down.notation, part.across.notation}
        else:
            names |= {symbol.name for symbol in part.free_symbols}
    return names
