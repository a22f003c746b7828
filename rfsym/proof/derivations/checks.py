"""The check of each kind of step. None of them carries the move out again: each proves what the step states."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from rfsym.core import Formula, Interval, Option, Symbol, Total
from rfsym.core.derivation.moves import Compare, Put, Round, Start, Tabulate
from rfsym.core.derivation.steps import Equation, Exact, Rounding, Step, TableRow
from rfsym.core.expression import Constant, Expr
from rfsym.core.summation import OverSources, per_source
from rfsym.proof.algebra import converted, evaluated, rational
from rfsym.proof.cases import Case, cases, dependents
from rfsym.proof.derivations.quantities import (
    bounds,
    box_of,
    common,
    constant_ratio,
    in_si,
    physical,
    quantity,
    require_equal,
    require_value,
    right_side,
    si,
    values,
)
from rfsym.proof.enclosure import Box, enclose, inside, is_point, point
from rfsym.proof.outcome import Refuted
from rfsym.units import UNITS, Quantity, read_quantity, significant
from rfsym.units.figures import Direction, in_full


def check(step: Step, known: Box) -> Box:
    """Raise unless the step holds. `known` is what its premises show of each quantity's range, and so is the result."""
    move, stated = step.move, step.equation
    if isinstance(move, Round | Compare):  # there are two values of the left side, a little apart
        left = step.given[0].left
        known = common(
            {name: each for name, each in known.items() if name != left.notation}, box_of(step.given[0].scope)
        )
    if isinstance(move, Compare):
        _check_comparison(step, move, known)
    elif isinstance(move, Tabulate):
        _check_table(step, move, known)
    elif stated is None:
        raise Refuted("It states no equation.")
    elif isinstance(move, Start):
        known = _check_start(move, stated)
    else:
        known = _check_inference(step, stated, known)
    if stated is None:
        return known
    return common(known, {stated.left.notation: bounds(right_side(stated, known), known)})


def _possible(box: Box) -> Box:
    for name, interval in box.items():
        if not interval:
            raise Refuted(f"No value of {name} meets all that is assumed of it.")
    return box


# Taking from a formula


def _cases_within(
    formula: Formula, symbols: Mapping[str, Symbol], box: Box, options: Mapping[str, str]
) -> Iterator[tuple[Case, Box]]:
    """Each case of a formula that meets the box, with the part of the box that it holds in."""
    for case in cases(formula):
        ranges = ({symbols[name].notation: in_si(symbols[name], each)} for name, each in case.region.box.items())
        part = common(box, *ranges)
        if all(part.values()) and all(options.get(name, each) == each for name, each in case.region.options.items()):
            yield case, part


def _step_of(case: Case, symbol: Symbol, symbols: Mapping[str, Symbol], box: Box) -> Expr:
    expression = next(expression for each, expression in case.steps if each.notation == symbol.notation)
    return physical(expression, symbols[symbol.notation].unit, symbols, box)


def _check_start(move: Start, stated: Equation) -> Box:
    formula = move.formula.terms[0] if isinstance(move.formula, Total) else move.formula
    summed = formula is not move.formula
    writing = {old.notation: new for old, new in move.writing.items()}
    symbols = {each.notation: per_source(each) if summed else each for each in formula.symbols}
    symbols = {name: writing.get(each.notation, each).counted_in(each.unit.name) for name, each in symbols.items()}
    taken = move.step or formula.result
    left = writing.get(move.formula.result.notation, move.formula.result) if summed else symbols[taken.notation]
    if stated.left.notation != left.notation:
        raise Refuted(f"{move.formula.id} gives {left.notation}, not {stated.left.notation}.")
    box = box_of(stated.scope)
    for each in formula.inputs:
        name = symbols[each.symbol.notation].notation
        within = inside(box.get(name, Interval()), in_si(each.symbol, each.interval))
        if taken.notation in dependents(formula, each.symbol) and not within:
            raise Refuted(f"{formula.id} holds only where {name} is {each.range_words}.")
    spans: dict[str, list[Interval]] = {}
    for case, part in _cases_within(formula, symbols, box, dict(stated.scope.options)):
        for symbol, _ in case.steps:
            name = symbols[symbol.notation].notation
            part = {**part, name: bounds(_step_of(case, symbol, symbols, part), part)}
            spans.setdefault(name, []).append(part[name])
        row = _step_of(case, taken, symbols, part)
        require_equal(right_side(stated, part), OverSources(row) if summed else row, part, stated.symbols, stated.left)
    if not spans:
        raise Refuted(f"No row of {formula.id} holds there.")
    used = {each.notation for each in stated.symbols}
    return common(box, {name: _hull(each) for name, each in spans.items() if name in used})


def _hull(intervals: list[Interval]) -> Interval:
    below, above = (
        next(end for end in ends if all(inside(each, end) for each in intervals))
        for ends in (
            [replace(each, high=None) for each in intervals] + [Interval()],
            [replace(each, low=None) for each in intervals] + [Interval()],
        )
    )
    return below & above


# From one equation to the next


def _assumed(step: Step) -> dict[str, Symbol | Quantity]:
    """What a special case takes each of some quantities to be: another quantity, or a value."""
    found: dict[str, Symbol | Quantity] = {}
    for key, value in step.move.values.items() if isinstance(step.move, Put) else ():
        symbol = step.given[0].symbol(key.notation)
        if isinstance(value, Symbol):
            found[key.notation] = value
        else:
            found[key.notation] = read_quantity(str(value), symbol.unit).to(symbol.unit)
    return found


def _under(assumed: Mapping[str, Symbol | Quantity], box: Box) -> Box:
    renamed = (
        {new.notation if isinstance(new := assumed.get(name), Symbol) else name: each} for name, each in box.items()
    )
    fixed = {name: point(each.magnitude(si(each.unit))) for name, each in assumed.items() if isinstance(each, Quantity)}
    return common(*renamed, fixed)


def _exactly(value: Quantity) -> Expr:
    return converted(rational(value.value), value.unit, si(value.unit))


def _check_scope(step: Step, stated: Equation, assumed: Mapping[str, Symbol | Quantity]) -> None:
    claimed = box_of(stated.scope)
    for number, premise in zip((each.number for each in step.premises), step.given, strict=True):
        for name, allowed in _under(assumed, box_of(premise.scope)).items():
            if not inside(claimed.get(name, Interval()), allowed):
                raise Refuted(f"It is stated for values of {name} at which step {number} does not hold.")
        if missing := set(premise.scope.options) - set(stated.scope.options):
            raise Refuted(f"Step {number} holds only for {' '.join(min(missing))}.")
    if not stated.approximate and (isinstance(step.move, Round) or any(each.approximate for each in step.given)):
        raise Refuted("It rests on a rounded constant, but is stated as exact.")


def _check_inference(step: Step, stated: Equation, known: Box) -> Box:
    """The equation must become an identity when the left side of each premise is replaced by its right."""
    assumed = _assumed(step)
    _check_scope(step, stated, assumed)
    box = _possible(common(_under(assumed, known), box_of(stated.scope)))
    premises = (_rounded_premise(step, step.move),) if isinstance(step.move, Round) else step.given
    special = {
        quantity(premises[0].symbol(name), known): quantity(new, box) if isinstance(new, Symbol) else _exactly(new)
        for name, new in assumed.items()
    }
    before = {**box, **{name: known.get(name, Interval()) for name in assumed}}
    symbols = [symbol for each in (stated, *premises) for symbol in each.symbols]
    for equation in filter(None, (step.working, stated)):
        for each in equation.constants:
            _check_constant(each)
        sides = [quantity(equation.left, box), right_side(equation, box)]
        values(sides[1], box)
        for premise in premises:
            left, right = (
                side.xreplace(special) for side in (quantity(premise.left, before), right_side(premise, before))
            )
            sides = [side.xreplace({left: right}) for side in sides]
        require_equal(sides[1], sides[0], box, symbols, equation.left)
    if step.found and step.found not in stated.constants:
        raise Refuted(f"The equation does not have the value of {step.found.notation} that is given with it.")
    if step.ratio is not None:
        _check_ratio(step.ratio, stated, step.given[0], box)
    return box


def _check_constant(constant: Exact) -> None:
    require_value(constant.value, evaluated(constant.definition, {}, {}), constant.notation)
    if constant.digits and Fraction(constant.digits) != constant.value:
        raise Refuted(f"{constant.notation} is {in_full(constant.value)}, not {constant.digits}.")


# Rounding


def _check_rounding(rounding: Rounding, exact: Expr, last_place: Fraction, direction: Direction) -> None:
    require_value(rounding.exact, exact, "The exact constant")
    size = abs(rounding.rounded)
    allowed = {
        "nearest": Interval(size - last_place / 2, size + last_place / 2, True, False),
        "down": Interval(size, size + last_place, True, False),
        "up": Interval(size - last_place, size, False, True),
    }[direction]
    if size % last_place or not inside(enclose(exact if rounding.rounded > 0 else -exact, {}), allowed):
        way = "" if direction == "nearest" else f" {direction}"
        raise Refuted(f"{significant(rounding.exact, 7)} does not round{way} to {in_full(rounding.rounded)}.")


def _rounded_premise(step: Step, move: Round) -> Equation:
    """The premise with the rounded constant in it, once that is shown to be rightly rounded."""
    if step.rounding is None:
        raise Refuted("It does not state its rounding.")
    old = step.given[0]
    before, after = old.constant(str(move.constant.expression)), step.rounding.rounded
    decade = Decimal(significant(before.value, 1, "down" if before.value > 0 else "up")).adjusted()
    exact = rational(before.value) if before.digits else evaluated(before.definition, {}, {})
    _check_rounding(step.rounding, exact, Fraction(10) ** (decade + 1 - move.figures), move.direction)
    new = Exact(before.notation, rational(after), after)
    return replace(old, constants=tuple(new if each is before else each for each in old.constants))


# Comparing


def _check_ratio(stated: Fraction, first: Equation, second: Equation, box: Box) -> Expr:
    if first.left.notation != second.left.notation:
        raise Refuted(f"One equation gives {first.left.notation}, the other {second.left.notation}.")
    symbols = (*first.symbols, *second.symbols)
    ratio = constant_ratio(right_side(first, box), right_side(second, box), box, symbols, first.left)
    require_value(stated, ratio, "The factor")
    return ratio


def _check_comparison(step: Step, move: Compare, known: Box) -> None:
    if step.ratio is None:
        raise Refuted("It does not state the factor.")
    first, second = step.given
    ratio = _check_ratio(step.ratio, first, second, _possible(known))
    allowed = read_quantity(move.within, UNITS["%"])
    bound = allowed.magnitude("1") - bool(allowed.unit.decibels)
    if step.ratio == 1:
        require_equal(right_side(first, known), right_side(second, known), known, first.symbols, first.left)
    elif not inside(enclose(ratio, {}), Interval(1 - bound, 1 + bound)):
        apart = Quantity(abs(step.ratio - 1), UNITS["1"]).magnitude("%")
        raise Refuted(f"The two differ by {significant(apart, 3)} %, which is more than {allowed}.")


def _check_table(step: Step, move: Tabulate, known: Box) -> None:
    (general,) = step.given
    ranges = {
        key.notation: in_si(key, Interval.read(text)) for key, text in move.where.items() if isinstance(key, Symbol)
    }
    options = dict(general.scope.options) | {
        key.name: text for key, text in move.where.items() if isinstance(key, Option)
    }
    box = _possible(common(known, ranges))
    inputs, results = ({each.notation: each for each in table.symbols} for table in (move.using, move.published))
    unchecked = list(step.rows)
    for limit, outer in _cases_within(move.using, inputs, box, options):
        for published, part in _cases_within(move.published, results, outer, options | dict(limit.region.options)):
            if any(is_point(each) and not is_point(box.get(name, Interval())) for name, each in part.items()):
                continue
            row = _row_for(step.rows, part, {**limit.region.options, **published.region.options})
            unchecked = [each for each in unchecked if each is not row]
            sides = []
            for case, shown, table in ((limit, row.limit, inputs), (published, row.published, results)):
                result = case.region.formula.result
                sides.append(_step_of(case, result, table, part))
                require_equal(physical(shown, result.unit, table, part), sides[-1], part, table.values(), result)
            derived = right_side(general, part).xreplace({quantity(move.using.result, part): sides[0]})
            ratio = constant_ratio(derived, sides[1], part, (*inputs.values(), *results.values()), general.left)
            exact = ratio * rational(row.rounding.rounded)
            _check_rounding(row.rounding, exact, _last_place(row), move.direction)
    if unchecked or not step.rows:
        raise Refuted("It has a row that the two tables do not have.")


def _row_for(rows: tuple[TableRow, ...], part: Box, options: Mapping[str, str]) -> TableRow:
    for row in rows:
        if all(options.get(name, choice) == choice for name, choice in row.scope.options) and all(
            inside(replace(part[name], includes_low=False, includes_high=False), each)
            for name, each in box_of(row.scope).items()
            if name in part
        ):
            return row
    raise Refuted("It leaves out a row of the tables.")


def _last_place(row: TableRow) -> Fraction:
    """The unit of the last figure of the published constant. Zeros that end a whole number do not count."""
    for each in row.published.atoms(Constant):
        if each.value == row.rounding.rounded:
            digits = Decimal(each.text) if "." in each.text else Decimal(each.text).normalize()
            return Fraction(10) ** int(digits.as_tuple().exponent)
    raise Refuted(f"The published row has no constant {in_full(row.rounding.rounded)}.")
