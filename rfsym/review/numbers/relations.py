"""The catalogue as relations between roles, on linear quantities in SI units.

Every formula takes its place by the names and kinds of its symbols. The few relations that are added here are the
catalogue's formulas rearranged or cut short, the way that labs use them, and plain arithmetic.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from itertools import product

from rfsym.core import Formula
from rfsym.core.code.conversions import bounds
from rfsym.core.expression import Term
from rfsym.core.formula import needs
from rfsym.core.symbols import Input
from rfsym.core.tables import Bands, Choice, Grid, parts
from rfsym.errors import RfsymError
from rfsym.review.numbers import roles as r
from rfsym.review.numbers.figures import counted, linear
from rfsym.review.numbers.roles import Role, role_of
from rfsym.rules import catalogue, fcc, kdb447498, oet65, physics
from rfsym.units import UNITS, Unit

Function = Callable[..., float]

NEUTRAL = (r.TOLERANCE, r.LOSS, r.DUTY)
"""Inputs that are a factor of one where a report does not print them."""


@dataclass(frozen=True, eq=False)
class Relation:
    result: Role
    inputs: tuple[Role, ...]
    make: Callable[[], Function] = field(repr=False)
    formula: Formula | None = None
    options: tuple[tuple[str, str], ...] = ()
    """Those that differ from the default."""
    way: str = ""
    """How it departs from the formula as declared, or what it does if there is none."""
    cost: float = 1
    """How far-fetched it is: the cheapest explanation of a figure is the one reported."""
    accuses: bool = True
    """Whether a figure is wrong that does not follow it."""
    heading: str = ""
    """What a figure's label must say for the relation to be meant."""
    whole: bool = False
    """Whether it is the formula itself, with the same inputs and result."""

    @property
    def id(self) -> str:
        return self.formula.id if self.formula else ""

    @cached_property
    def function(self) -> Function:
        return self.make()

    @cached_property
    def at(self) -> Callable[..., float | None]:
        """The result for these inputs, or None outside the formula's range."""
        function = self.function

        @lru_cache(maxsize=512)
        def guarded(*values: float) -> float | None:
            try:
                result = function(*values)
            except (RfsymError, ArithmeticError, ValueError):
                return None
            return result if math.isfinite(result) else None

        return guarded

    def __call__(self, *values: float) -> float | None:
        return self.at(*values)


def in_si(formula: Formula, **options: str) -> Function:
    """The formula's fast evaluator, from and to SI units, without its conditions between inputs."""
    if formula.requires:
        formula = _part(formula, len(formula.steps))
    evaluate = formula.evaluator(**{each.name: each.symbol.unit.name for each in formula.inputs}, **options)
    counters, result = [_counter(each) for each in formula.inputs], formula.result.unit
    return lambda *values: linear(
        evaluate(*[count(value) for count, value in zip(counters, values, strict=True)]), result
    )


def _counter(declared: Input) -> Callable[[float], float]:
    unit = declared.symbol.unit
    low, high = bounds(declared, unit)
    has_edges = unit.dimension in ("frequency", "length")

    def count(quantity: float) -> float:
        # Rounded, so that 5 mm which has been through metres is still on the edge of its range.
        number = round(counted(quantity, unit), 10) if has_edges else counted(quantity, unit)
        if not low <= number <= high:
            raise ValueError(number)
        return number

    return count


def _part(formula: Formula, end: int, start: int = 0) -> Formula:
    """Some of a formula's steps as a formula. With `start`, the earlier steps become inputs, and ranges are lifted."""
    steps = {
        symbol: each if isinstance(each, Bands | Choice | Grid) else Term(each)
        for symbol, each in formula.steps[start:end]
    }
    used = set().union(*(needs(each) for _, each in formula.steps[start:end]))
    earlier = [symbol for symbol, _ in formula.steps[:start]]
    inputs = [each.symbol if start else each for each in formula.inputs if each.symbol.notation in used or not start]
    inputs += [symbol for symbol in earlier if symbol.notation in used]
    return Formula(formula.id, formula.title, source=formula.source, inputs=[*inputs, *formula.options], steps=steps)


def _is_conversion(formula: Formula) -> bool:
    units = [each.symbol.unit for each in formula.inputs]
    return (
        len(units) == 1 and units[0] is not formula.result.unit and units[0].dimension == formula.result.unit.dimension
    )


@cache
def conversion(source: Unit, target: Unit) -> Formula | None:
    """The catalogue's formula for a change of unit, if it has one."""
    for formula in filter(_is_conversion, catalogue.formulas().values()):
        own = formula.inputs[0].symbol.unit, formula.result.unit
        if own == (source, target) or (own[::-1] == (source, target) and source.dimension != "power"):
            return formula
    return None


def _declared(formula: Formula) -> Iterator[Relation]:
    result = r.SAFE_DISTANCE if formula is physics.safe_distance else role_of(formula.result)
    inputs = tuple(role_of(each.symbol) for each in formula.inputs)
    names = [option.name for option in formula.options]
    for choices in product(*(option.choices for option in formula.options)):
        chosen = dict(zip(names, choices, strict=True))
        options = tuple(
            (option.name, chosen[option.name]) for option in formula.options if chosen[option.name] != option.default
        )
        relation = Relation(
            *(result, inputs, _maker(formula, chosen), formula, options),
            cost=1 + 0.2 * len(options),
            heading=_HEADINGS.get(formula.id, ""),
            accuses=formula not in _ESTIMATES and inputs != (result,),
            whole=True,
        )
        yield relation
        if any(isinstance(part, Grid) for _, defined in formula.steps for part in parts(defined)):
            yield from _neighbouring_rows(relation)


def _maker(formula: Formula, options: Mapping[str, str]) -> Callable[[], Function]:
    return lambda: in_si(formula, **options)


def _neighbouring_rows(relation: Relation) -> Iterator[Relation]:
    """Labs often read a printed table at the row before or after their frequency."""
    formula = relation.formula
    assert formula is not None
    unit = formula.inputs[0].symbol.unit
    rows = [linear(float(point), unit) for point in formula.breakpoints(formula.inputs[0].name)]

    def at(pick: Callable[[float], float]) -> Callable[[], Function]:
        return lambda: lambda first, *others: relation.function(pick(first), *others)

    for way, pick in (
        (AT_ROW_ABOVE, lambda f: min((row for row in rows if row >= f), default=rows[-1])),
        (AT_ROW_BELOW, lambda f: max((row for row in rows if row <= f), default=rows[0])),
    ):
        yield replace(relation, make=at(pick), way=way, cost=relation.cost + 0.1, whole=False)


AT_ROW_ABOVE, AT_ROW_BELOW = "at the table's next higher frequency", "at the table's next lower frequency"
UNROUNDED = "without the rounding of power and distance"

# Reports that do not print these take them from a data sheet.
_ESTIMATES = (oet65.dish_efficiency, oet65.dish_gain)
_HEADINGS = {
    oet65.dish_surface_density.id: (
        r"^(?!.*(?:sub|feed|flange|ground|between|radome)).*(?:surf|\bs_?\s?s\b|aperture|main refl)"
    ),
    oet65.dish_near_field_density.id: r"^(?!.*off).*(?:near|\bs_?\s?nf)",
    oet65.dish_transition_density.id: r"transition|\bs_?\s?t",
    oet65.dish_gain.id: "calculated",
}


def _step(formula: Formula, name: str) -> int:
    return [symbol.name for symbol, _ in formula.steps].index(name)


def _unrounded_exclusion() -> Function:
    formula = kdb447498.exclusion_value
    at = _step(formula, "unrounded_value")
    value, least = in_si(_part(formula, at + 1, at)), in_si(kdb447498.least_distance)
    return lambda power, frequency, distance: value(frequency, power, least(distance))


def _rounded_inputs() -> Function:
    return in_si(_part(kdb447498.exclusion_value, _step(kdb447498.exclusion_value, "unrounded_value") + 1))


def _threshold_step(name: str) -> Callable[[], Function]:
    def make() -> Function:
        step = in_si(_part(fcc.sar_exemption_threshold, _step(fcc.sar_exemption_threshold, name) + 1))
        return lambda frequency: step(frequency, MOBILE_DISTANCE)

    return make


def _composed(make: Callable[..., Function], *formulas: Formula) -> Callable[[], Function]:
    return lambda: make(*map(in_si, formulas))


MOBILE_DISTANCE = linear(float(fcc.PORTABLE_USE.interval.ends[0]), fcc.PORTABLE_USE.symbol.unit)
LEAST_DISTANCE = linear(float(kdb447498.NEAREST.expression.value), UNITS["mm"])
FLAT_LIMIT_FROM = linear(float(fcc.mpe_power_density.breakpoints("frequency")[-1]), UNITS["MHz"])
STEP_A_DISTANCE = linear(float(kdb447498.NEAR.expression.value), UNITS["mm"])


def _rearranged() -> Iterator[Relation]:
    exclusion, threshold = kdb447498.exclusion_value, fcc.sar_exemption_threshold
    density, safe, field = physics.power_density, physics.safe_distance, physics.e_field_from_eirp
    estimate = kdb447498.estimated_sar
    for power in r.POWERS:
        inputs, cost = (power, r.FREQUENCY, r.DISTANCE), 1.05 if power == r.POWER else 1.5
        yield Relation(r.EXCLUSION_VALUE, inputs, _unrounded_exclusion, exclusion, way=UNROUNDED, cost=cost - 0.1)
        yield Relation(r.EXCLUSION_VALUE, inputs, _rounded_inputs, exclusion, cost=cost)
    yield Relation(r.EXPONENT, (r.FREQUENCY,), _threshold_step("exponent"), threshold)
    yield Relation(r.THRESHOLD, (r.FREQUENCY,), _threshold_step("threshold_at_20_cm"), threshold, heading=r"erp.?\s?20")
    yield Relation(
        r.SAR, (r.EIRP, r.FREQUENCY, r.DISTANCE), lambda: in_si(estimate, body="head-body"), estimate, cost=1.5
    )
    yield Relation(
        *(r.THRESHOLD, (r.FREQUENCY, r.DISTANCE)),
        _composed(lambda at, least: lambda f, d: at(f, least(d)), threshold, kdb447498.least_distance),
        threshold,
        cost=1.1,
    )
    yield Relation(
        *(r.THRESHOLD, (r.FREQUENCY,)),
        _composed(lambda at: lambda f: at(f, STEP_A_DISTANCE), kdb447498.exclusion_threshold),
        kdb447498.exclusion_threshold,
        way="at the far end of step a)",
        cost=2,
        accuses=False,
    )
    yield Relation(
        r.SAFE_DISTANCE, (r.EIRP, r.DENSITY_LIMIT), _composed(lambda at: lambda p, s: at(p, 1, s), safe), safe
    )
    yield Relation(
        r.SAFE_DISTANCE, (r.EIRP, r.FIELD_LIMIT), _composed(lambda at: lambda p, e: at(p, 1) / e, field), field, cost=2
    )
    yield Relation(
        *(r.ALLOWED_GAIN, (r.POWER, r.DISTANCE, r.DENSITY_LIMIT)),
        _composed(lambda at: lambda p, d, s: s / at(p, 1, d), density),
        density,
        accuses=False,
    )
    yield Relation(
        *(r.THRESHOLD, (r.DISTANCE, r.DENSITY_LIMIT)),
        _composed(lambda at: lambda d, s: s / at(1, 1, d), density),
        density,
        way="as the EIRP that reaches the limit",
        cost=3,
        accuses=False,
    )
    yield Relation(
        *(r.DENSITY, (r.POWER, r.GAIN, r.FAR_FIELD_DISTANCE), _composed(lambda at: at, density), density),
        heading=r"^(?!.*off).*(?:far|\bs_?\s?ff)",
    )
    surface, near = oet65.dish_surface_density, oet65.dish_near_field_density
    yield Relation(r.AREA, (r.DIAMETER,), lambda: _area(surface), surface)
    yield Relation(
        *(r.DENSITY, (r.POWER, r.AREA)),
        lambda: _by_area(surface),
        surface,
        heading=_HEADINGS[surface.id],
    )
    yield Relation(
        *(r.DENSITY, (r.POWER, r.DIAMETER), _composed(lambda at: lambda p, d: at(1, p, d), near), near),
        way="with an efficiency of one",
        cost=2,
        accuses=False,
        heading=f"{_HEADINGS[near.id]}|{_HEADINGS[oet65.dish_transition_density.id]}",
    )
    yield Relation(
        *(r.DENSITY, (r.EFFICIENCY, r.POWER, r.DIAMETER), _composed(lambda at: at, near), near),
        way="at the start of the transition region",
        cost=2,
        accuses=False,
        heading=_HEADINGS[oet65.dish_transition_density.id],
    )


def _area(surface: Formula) -> Function:
    area = in_si(_part(surface, 1))
    return lambda diameter: area(1, diameter)


def _by_area(surface: Formula) -> Function:
    density, unit_area = in_si(surface), _area(surface)(1)
    return lambda power, area: density(power, 1) * unit_area / area


def _arithmetic() -> Iterator[Relation]:
    def plain(result: Role, inputs: tuple[Role, ...], function: Function, way: str, **others: float | str) -> Relation:
        return replace(Relation(result, inputs, lambda: function, way=way), **others)  # type: ignore[arg-type]

    gigahertz = UNITS["GHz"]
    yield plain(r.ROOT_FREQUENCY, (r.FREQUENCY,), lambda f: math.sqrt(counted(f, gigahertz)), "as its root in GHz")
    yield plain(
        r.FREQUENCY,
        (r.FREQUENCY,) * 2,
        lambda a, b: (a + b) / 2,
        "as their mean",
        heading="cent(?:er|re)",
        accuses=False,
    )
    yield plain(r.FIELD, (r.FIELD, r.TOLERANCE), lambda e, t: e * math.sqrt(t), "by adding the tolerance")
    yield plain(r.FIELD, (r.FIELD, r.DUTY), lambda e, duty: e * duty, "by applying the duty cycle", accuses=False)
    yield plain(r.DENSITY, (r.DENSITY, r.DUTY), lambda s, duty: s * duty, "by applying the duty cycle", accuses=False)
    yield plain(r.ERP, (r.ERP, r.TOLERANCE, r.DUTY), lambda p, t, duty: p * t * duty, "with tolerance and duty cycle")
    yield plain(r.POWER, (r.POWER, r.LOSS), lambda p, loss: p / loss, "by taking off the loss", accuses=False)
    yield plain(r.GAIN, (r.GAIN, r.LOSS), lambda g, loss: g / loss, "by taking off the loss", accuses=False)
    yield plain(r.SCALING, (r.POWER, r.POWER), lambda tuned, measured: tuned / measured, QUOTIENT, accuses=False)
    yield plain(r.SAR, (r.SAR, r.SCALING), lambda sar, factor: sar * factor, "as their product", accuses=False)
    for radiated in (r.ERP, r.EIRP):
        yield plain(
            r.POWER, (r.POWER, radiated), max, "as the greater of them", heading="greater|higher|larger", cost=0.4
        )
    yield plain(r.RATIO_LIMIT, (), lambda: 1.0, "the whole of a limit")
    for value, limit in r.HELD_AGAINST.items():
        yield plain(r.MARGIN, (value, limit), lambda a, b: b - a, DIFFERENCE, accuses=False)
        yield plain(r.MARGIN, (value, limit), lambda a, b: b / a, QUOTIENT, accuses=False)
    # A margin in decibels is of power, so that of a field is squared.
    for value in (r.FIELD, r.H_FIELD, r.RATIO):
        inputs = (value, r.HELD_AGAINST[value])
        yield plain(r.MARGIN, inputs, lambda a, b: (b / a) ** 2, QUOTIENT, accuses=False, cost=1.5)


DIFFERENCE, QUOTIENT = "as their difference", "as their quotient"


@cache
def relations() -> Mapping[Role, tuple[Relation, ...]]:
    """Every relation, by the role of its result."""
    declared = [
        relation
        for formula in catalogue.formulas().values()
        if not _is_conversion(formula) and len(formula.inputs) <= 4
        for relation in _declared(formula)
        # A limit that is scaled from another is searched for as part of a chain, with its option.
        if relation.inputs != (relation.result,) or formula.nature == "limit"
    ]
    by_result: dict[Role, list[Relation]] = {}
    for relation in (*declared, *_rearranged(), *_arithmetic()):
        by_result.setdefault(relation.result, []).append(relation)
    return {role: tuple(found) for role, found in by_result.items()}
