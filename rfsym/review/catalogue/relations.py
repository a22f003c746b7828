"""The catalogue as relations between roles, on linear quantities in SI units.

Every formula takes its place by the roles of its symbols. Labs also skip a formula's rounding, read its table at the
next row, and print its intermediate steps, so each of those is a relation too.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from itertools import product

import sympy

from rfsym.core import Formula, Source
from rfsym.core.code.conversions import bounds
from rfsym.core.expression import Nearest, Term
from rfsym.core.formula import needs
from rfsym.core.symbols import Input
from rfsym.core.tables import Bands, Choice, Definition, Grid, parts
from rfsym.errors import RfsymError
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.roles import Role
from rfsym.review.lexicon.units import from_si, to_si
from rfsym.rules import catalogue, fcc, kdb447498
from rfsym.units import Quantity

Function = Callable[..., float]

FACTORS = (r.TOLERANCE, r.DUTY, r.LOSS)
"""Inputs that only scale a power. A relation takes them as one, and the search applies those that a report prints."""
UNROUNDED, INPUTS_ROUNDED = "without its rounding", "without its last rounding"
ROW_ABOVE, ROW_BELOW = "at the table's next higher frequency", "at the table's next lower frequency"
MOBILE_DISTANCE = to_si(float(fcc.PORTABLE_USE.interval.ends[-1]), fcc.PORTABLE_USE.symbol.unit)
LEAST_DISTANCE = to_si(float(kdb447498.NEAREST.expression.value), kdb447498.d_mm.unit)


@dataclass(frozen=True, eq=False)
class Relation:
    result: Role
    inputs: tuple[Role, ...]
    make: Callable[[], Function] = field(repr=False)
    """Gives the function. A formula is compiled when a report first needs it."""
    formula: Formula | None = None
    options: tuple[tuple[str, str], ...] = ()
    way: str = ""
    """How it departs from the formula as declared, or what it does if there is none."""

    @property
    def source(self) -> Source | None:
        return self.formula.source if self.formula else None

    @cached_property
    def authority(self) -> str:
        """Whose rule it is. The laws of physics, and the forming of ratios, are nobody's."""
        source = self.formula.source if self.formula and self.formula.nature != "law" else None
        return source.authority.name if source and source.authority and r.POWER != self.result != r.EIRP else ""

    @cached_property
    def needs_citing(self) -> bool:
        """Whether a report means it only where it says so."""
        source = self.source
        return bool(source and (source.case or (source.cited_as and self.authority)))

    @property
    def is_special_case(self) -> bool:
        return bool(self.source and self.source.case)

    @property
    def title(self) -> str:
        words = [self.formula.title if self.formula else "", self.way, *(choice for _, choice in self.options)]
        return ", ".join(filter(None, words))

    @cached_property
    def at(self) -> Callable[..., float]:
        """The result for these inputs, or NaN where the formula has none."""
        function = self.make()

        @lru_cache(maxsize=512)
        def guarded(*values: float) -> float:
            try:
                return function(*values)
            except (RfsymError, ArithmeticError, ValueError):
                return math.nan

        return guarded

    def _arguments(self, values: tuple[float, ...]) -> list[tuple[Input, float]]:
        assert self.formula
        return _arguments(self.formula, self.inputs, values, bool(self.authority))

    def outside_range(self, *values: float) -> Input | None:
        """The input, if any, that lies outside the range in which the formula holds."""
        for declared, number in self._arguments(values) if self.formula and self.authority else ():
            low, high = _bounds(declared)
            if not low <= number <= high:
                return declared
        return None

    def is_unconfirmed(self, *values: float) -> bool:
        """Whether its result here rests on a figure that nobody has held against the rule."""
        if not self.formula or not self.authority:
            return False
        if self.formula.source.evidence == "unconfirmed":
            return True
        given = {d.name: Quantity(Fraction(number), d.symbol.unit) for d, number in self._arguments(values)}
        try:
            return bool(self.formula.trace(**given, **dict(self.options)).doubts)
        except RfsymError:
            return False


def arithmetic(
    result: Role, inputs: tuple[Role, ...], function: Function, way: str, cites: Formula | None = None
) -> Relation:
    """A relation that is plain arithmetic, such as a sum or a margin."""
    return Relation(result, inputs, lambda: function, cites, way=way)


@cache
def _bounds(declared: Input) -> tuple[float, float]:
    return bounds(declared, declared.symbol.unit)


def _arguments(
    formula: Formula, roles: tuple[Role, ...], values: tuple[float, ...], is_rule: bool
) -> list[tuple[Input, float]]:
    """The inputs that a relation takes, each with its number in its own unit."""
    remaining = list(zip(roles, values, strict=True))
    found = []
    for declared in formula.inputs:
        symbol = declared.symbol
        if remaining and remaining[0][0] == symbol.role:
            value = remaining.pop(0)[1]
            value = max(value, LEAST_DISTANCE) if is_rule and symbol.role == r.DISTANCE else value
            # Rounded, so that 5 mm which has been through metres is still on the edge of its range.
            found.append((declared, float(f"{from_si(value, symbol.unit):.12g}")))
    return found


def _steps(formula: Formula, end: int, rounded: int) -> dict[object, Definition]:
    """Its first steps, of which only the first `rounded` keep their rounding."""
    steps: dict[object, Definition] = {}
    for at, (symbol, defined) in enumerate(formula.steps[:end]):
        if at >= rounded and isinstance(defined, sympy.Basic):
            with sympy.evaluate(False):
                defined = defined.replace(lambda node: isinstance(node, Nearest), lambda node: node.args[0])
        steps[symbol] = defined
    return steps


def _compile(formula: Formula, roles: tuple[Role, ...], options: Mapping[str, str], end: int, rounded: int) -> Function:
    """A limit holds only in its ranges. Any other formula is evaluated outside them too, as labs do."""
    steps = _steps(formula, end, rounded)
    used = _needed(formula, end)
    declared = [given for given in formula.inputs if given.symbol.notation in used]
    is_limit = formula.nature == "limit"
    part = Formula(
        formula.id,
        formula.title,
        source=formula.source,
        inputs=[
            *(given if is_limit or given.symbol.role in FACTORS else given.symbol for given in declared),
            *formula.options,
        ],
        steps={
            symbol: defined if isinstance(defined, Bands | Choice | Grid) else Term(defined)  # type: ignore[misc]
            for symbol, defined in steps.items()
            if symbol.notation in used  # type: ignore[attr-defined]
        },
    )
    evaluate = part.evaluator(**{given.name: given.symbol.unit.name for given in declared}, **options)
    is_rule = formula.nature != "law" and formula.source.authority is not None

    def function(*values: float) -> float:
        numbers = {given.name: number for given, number in _arguments(formula, roles, values, is_rule)}
        for given in part.inputs:
            low, high = _bounds(given)
            if not low <= numbers.setdefault(given.name, from_si(1, given.symbol.unit)) <= high:
                return math.nan
        return to_si(evaluate(*(numbers[given.name] for given in declared)), part.result.unit)

    return function


def _needed(formula: Formula, end: int) -> set[str]:
    """The notations of the inputs and steps that lead to one step."""
    used = {formula.steps[end - 1][0].notation}
    for symbol, defined in reversed(formula.steps[:end]):
        used |= needs(defined) if symbol.notation in used else set()
    return used


def _from_printed_steps(formula: Formula) -> Iterator[Formula]:
    """The rest of a law, from each step that a report may print and then use as printed."""
    for at, (symbol, _) in enumerate(formula.steps[:-1] if formula.nature == "law" else ()):
        rest = formula.steps[at + 1 :]
        used = set().union(*(needs(defined) for _, defined in rest))
        if at == 0 and symbol.role != formula.result.role and symbol.unit.dimension != "ratio":
            inputs = [*(given for given in formula.inputs if given.symbol.notation in used), Input.of(symbol)]
            steps = {step: Term(defined) for step, defined in rest}
            yield Formula(formula.id, formula.title, source=formula.source, inputs=inputs, steps=steps)


def _relations_of(formula: Formula) -> Iterator[Relation]:
    last = len(formula.steps)
    rounds = any(isinstance(defined, sympy.Basic) and defined.has(Nearest) for _, defined in formula.steps)
    variants = (
        [(last, 0, UNROUNDED), (last, last - 1, INPUTS_ROUNDED), (last, last, "")] if rounds else [(last, last, "")]
    )
    taken = {formula.result.role, *(declared.symbol.role for declared in formula.inputs)}
    for end, (symbol, _) in enumerate(formula.steps[:-1], 1):
        if symbol.role not in (*taken, r.AREA, r.WAVELENGTH) and (
            symbol.unit.dimension != "ratio" or symbol.role == r.EXPONENT
        ):
            variants.append((end, last, f"its step for the {symbol.meaning}"))
    for (end, rounded, way), choices in product(variants, product(*(option.choices for option in formula.options))):
        used = _needed(formula, end)
        roles = tuple(
            declared.symbol.role
            for declared in formula.inputs
            if declared.symbol.notation in used and declared.symbol.role not in FACTORS
        )
        options = {option.name: choice for option, choice in zip(formula.options, choices, strict=True)}

        def make(
            roles: tuple[Role, ...] = roles, options: Mapping[str, str] = options, at: tuple[int, int] = (end, rounded)
        ) -> Function:
            return _compile(formula, roles, options, *at)

        relation = Relation(formula.steps[end - 1][0].role, roles, make, formula, tuple(options.items()), way)
        yield relation
        if any(isinstance(part, Grid) for _, defined in formula.steps for part in parts(defined)):
            yield from _at_neighbouring_rows(relation, formula)


def _at_neighbouring_rows(relation: Relation, formula: Formula) -> Iterator[Relation]:
    first = formula.inputs[0]
    rows = [to_si(float(point), first.symbol.unit) for point in formula.breakpoints(first.name)]

    def above(value: float, *others: float) -> float:
        return relation.at(min((row for row in rows if row >= value), default=rows[-1]), *others)

    def below(value: float, *others: float) -> float:
        return relation.at(max((row for row in rows if row <= value), default=rows[0]), *others)

    yield replace(relation, make=lambda: above, way=ROW_ABOVE)
    yield replace(relation, make=lambda: below, way=ROW_BELOW)


def _is_useful(relation: Relation) -> bool:
    """A change of unit needs no relation, and a step from a role to itself is taken only where a report names it."""
    if relation.result in relation.inputs:
        return relation.is_special_case
    return len(set(relation.inputs)) == len(relation.inputs) and (bool(relation.inputs) or r.is_limit(relation.result))


@cache
def _index() -> Mapping[Role, tuple[Relation, ...]]:
    found: dict[Role, dict[object, Relation]] = {}
    # Physics first, so that of two formulas that say the same, the general one is cited.
    formulas = sorted(catalogue.formulas().values(), key=lambda formula: not formula.id.startswith("physics."))
    rests = [rest for formula in formulas for rest in _from_printed_steps(formula)]
    for formula in (*formulas, *rests):
        for relation in filter(_is_useful, _relations_of(formula)):
            is_own = relation.authority or relation.needs_citing
            shape = _shape(formula) if not relation.way else relation.result
            key = (formula, relation.options, relation.way) if is_own else (relation.inputs, shape)
            found.setdefault(relation.result, {}).setdefault(key, relation)
    return {role: tuple(relations.values()) for role, relations in found.items()}


def _shape(formula: Formula) -> str:
    """Its steps with roles for symbols, which is the same for two formulas that say the same."""
    names = {symbol.expression: sympy.Symbol(symbol.role) for symbol in formula.symbols}
    with sympy.evaluate(False):
        return str(
            [
                defined.xreplace(names) if isinstance(defined, sympy.Basic) else id(defined)
                for _, defined in formula.steps
            ]
        )


def relations_giving(role: Role) -> tuple[Relation, ...]:
    return _index().get(role, ())


@cache
def function_of(formula: Formula) -> Function:
    """A formula without options as a function of all its inputs."""
    roles = tuple(declared.symbol.role for declared in formula.inputs)
    return _compile(formula, roles, {}, len(formula.steps), len(formula.steps))


def relation_of(formula: Formula, **options: str) -> Relation:
    """A formula as it is declared, with these options or its defaults."""
    chosen = tuple(formula.read_options(options).items())
    relations = relations_giving(formula.result.role)
    return next(found for found in relations if found.formula is formula and found.options == chosen and not found.way)
