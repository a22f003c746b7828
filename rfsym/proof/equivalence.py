"""Equivalent forms are equal, columns agree, and inverses undo their formulas."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction

from rfsym.core import Agrees, Equivalent, Formula, Interval, Inverse, Symbol
from rfsym.core.claims import read_percentage
from rfsym.core.expression import Expr, Term
from rfsym.core.formula import needs
from rfsym.core.notation import LATEX, TEXT, Notation
from rfsym.core.symbols import Input
from rfsym.errors import DeclarationError
from rfsym.proof.algebra import Values, converted, equal, evaluated, ratio_within
from rfsym.proof.cases import Case, cases, dependents
from rfsym.proof.enclosure import Box, inside
from rfsym.proof.jumps import percentage
from rfsym.proof.outcome import Refuted, Undecided, attempt, weakest
from rfsym.proof.region import Region, narrowing
from rfsym.proof.result import Method, Proof
from rfsym.proof.values import defined

Cases = Callable[[], Sequence[Case]]


def _scope(where: Sequence[Input], notation: Notation) -> str:
    ranges = [notation.interval(each.symbol.notation, each.interval, each.symbol.unit) for each in where]
    if not ranges:
        return ""
    return rf" \quad ({', '.join(ranges)})" if notation.latex else f", for {' and '.join(ranges)}"


def _equation(symbol: Symbol, form: Term, where: Sequence[Input], notation: Notation, exact: bool = True) -> str:
    relation = "=" if exact else r"\approx" if notation.latex else "≈"
    sides = f"{notation.symbol(symbol.notation)} {relation} {notation.expression(form.expression)}"
    return sides + _scope(where, notation)


def _compared(methods: Iterator[Method]) -> Method:
    found = list(methods)
    if not found:
        raise Refuted("It applies nowhere in the formula's range.")
    return weakest(found)


def _parts(found: Sequence[Case], box: Box) -> Iterator[tuple[Case, Region]]:
    return ((case, region) for case in found if (region := case.region.cut(box)))


def _form(case: Case, region: Region, form: Term) -> Expr:
    expression = evaluated(form.expression, case.values, region.box)
    defined(case, region, form.expression)
    return expression


def _close(value: Expr, reference: Expr, within: str, region: Region) -> Method:
    if not within:
        return equal(value, reference, region, "It gives {}, not {}.")
    bound = abs(read_percentage(within)[0])
    bounds = Interval(1 - bound, 1 + bound)
    return ratio_within(value, reference, bounds, region, lambda ratio: f"They differ by {percentage(ratio - 1, 4)}.")


def _by_name(other: Formula, case: Case, given: Mapping[str, Expr]) -> Values:
    """Another formula's inputs: as given, or else the inputs of this one that have their names."""
    own = {each.name: each.symbol for each in case.region.formula.inputs}
    if unknown := set(given) - {each.name for each in other.inputs}:
        raise DeclarationError(f"{other.id} has no input {', '.join(sorted(unknown))}.")
    inputs = {}
    for symbol in (each.symbol for each in other.inputs):
        if symbol.name in given:
            inputs[symbol.notation] = given[symbol.name]
        elif symbol.name in own:
            inputs[symbol.notation] = converted(
                case.values[own[symbol.name].notation], own[symbol.name].unit, symbol.unit
            )
        else:
            raise DeclarationError(f"nothing is given for the input {symbol.name} of {other.id}.")
    return inputs


def _applied(pieces: Sequence[Case], inputs: Values, region: Region) -> Iterator[tuple[Expr, Region]]:
    """Another formula's result at these inputs, for each of its cases that overlaps the region."""
    other = pieces[0].region.formula
    options = {option.name: region.options.get(option.name, option.default) for option in other.options}
    for piece in (each for each in pieces if each.region.options == options):
        box: dict[str, Interval] = {}
        for each in other.inputs:
            interval = piece.region.box[each.symbol.notation]
            factor, rest = inputs[each.symbol.notation].as_coeff_Mul()
            if rest.is_Symbol and factor > 0:
                box[rest.name] = box.get(rest.name, Interval()) & interval.scaled(Fraction(factor.q, factor.p))
            elif not inside(each.interval, interval):
                raise Undecided(f"{other.id} has a table by {each.name}, which is not given as a plain input.")
        if part := region.cut(box):
            yield piece.with_inputs(inputs, part.box)[other.result.notation], part


def prove_equivalent(formula: Formula, claim: Equivalent, found: Cases) -> Proof:
    form, result = claim.form, formula.result

    def comparisons() -> Iterator[Method]:
        pieces = cases(form) if isinstance(form, Formula) else ()
        for case, region in _parts(found(), narrowing(formula, claim.where)):
            if not isinstance(form, Formula):
                yield _close(_form(case, region, form), case.result, claim.within, region)
                continue
            given = {name: _form(case, region, value) for name, value in claim.given.items()}
            for value, part in _applied(pieces, _by_name(form, case, given), region):
                yield _close(converted(value, form.result.unit, result.unit), case.result, claim.within, part)

    bound = f", within {claim.within}" if claim.within else ""
    if isinstance(form, Formula):
        put = " and ".join(f"{name} = {TEXT.expression(value.expression)}" for name, value in claim.given.items())
        words, latex = f"It equals {form.id}{f' with {put}' if put else ''}{_scope(claim.where, TEXT)}", ""
    else:
        words, latex = (_equation(result, form, claim.where, each, not claim.within) for each in (TEXT, LATEX))
    return attempt(formula.id, "equivalent", f"{words}{bound}.", lambda: _compared(comparisons()), latex)


def prove_agreement(formula: Formula, claim: Agrees, found: Cases) -> Proof:
    via, column, result = claim.via, claim.column, formula.result

    def as_column(case: Case) -> Iterator[tuple[Expr, Region]]:
        if not isinstance(via, Formula):
            yield _form(case, case.region, via), case.region
            return
        if len(via.inputs) != 1:
            raise DeclarationError(f"{via.id} must have one input, to take the result.")
        taking = via.inputs[0].symbol
        inputs = {taking.notation: converted(case.result, result.unit, taking.unit)}
        for value, region in _applied(cases(via), inputs, case.region):
            yield converted(value, via.result.unit, column.result.unit), region

    def comparisons() -> Iterator[Method]:
        pieces = cases(column)
        for case in found():
            for value, region in as_column(case):
                for reference, part in _applied(pieces, _by_name(column, case, {}), region):
                    yield _close(value, reference, claim.within, part)

    turned = via.id if isinstance(via, Formula) else TEXT.expression(via.expression)
    words = f"Through {turned} it agrees with {column.id} within {claim.within}."
    return attempt(formula.id, "columns", words, lambda: _compared(comparisons()))


def prove_inverse(formula: Formula, claim: Inverse, found: Cases) -> Proof:
    symbol = claim.symbol

    def where() -> list[Input]:
        return [symbol.within(claim.on)] if claim.on else []

    def comparisons() -> Iterator[Method]:
        narrowing(formula, [symbol.within(Interval())])
        if circular := needs(claim.equals.expression) & dependents(formula, symbol) - {formula.result.notation}:
            raise DeclarationError(f"an inverse must not use {', '.join(sorted(circular))}.")
        for case, region in _parts(found(), narrowing(formula, where())):
            yield equal(_form(case, region, claim.equals), case.values[symbol.notation], region, "It gives {}, not {}.")

    words, latex = (_equation(symbol, claim.equals, where(), each) for each in (TEXT, LATEX))
    return attempt(formula.id, "inverse", f"{words}.", lambda: _compared(comparisons()), latex)
