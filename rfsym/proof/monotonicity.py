"""What the search for a band's worst frequency assumes.

The search looks at the band's ends, at and on both sides of each of `Formula.breakpoints`, and at
`Formula.stationary_points`. It misses nothing if, with the other inputs held still, the result is monotonic from each
of those places to the next, and the requirements leave no hole in a band whose ends meet them.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, pairwise

import sympy

from rfsym.core import Formula, Interval, Stationary, Symbol
from rfsym.core.expression import Expr
from rfsym.core.formula import needs
from rfsym.errors import DeclarationError
from rfsym.proof.algebra import estimate, evaluated, identical, never_negative, rational, sign_of, value_at
from rfsym.proof.cases import Boundary, Case, dependents
from rfsym.proof.enclosure import POSITIVE, Box, Undefined, enclose, inside, is_point
from rfsym.proof.outcome import Refuted, Undecided, weakest
from rfsym.proof.region import Point, Region, difference
from rfsym.proof.result import Method
from rfsym.units import significant

Direction = int | None  # 1: never falls. -1: never rises. 0: constant. None: not known.

_STEPS = 48  # of a sweep in search of a counterexample
_SWEEPS = 12


def searched(formula: Formula) -> list[Symbol]:
    """The inputs to prove it for: frequencies, and any other that has stationary points declared."""
    found = {each.symbol.notation: each.symbol for each in formula.inputs if each.symbol.unit.dimension == "frequency"}
    found |= {claim.symbol.notation: claim.symbol for claim in formula.claims if isinstance(claim, Stationary)}
    return list(found.values())


def turning_points(formula: Formula, symbol: Symbol) -> list[Expr]:
    claims = (claim for claim in formula.claims if isinstance(claim, Stationary))
    return [claim.at.expression for claim in claims if claim.symbol.notation == symbol.notation]


def monotonic(formula: Formula, symbol: Symbol, found: Sequence[Case], edges: Sequence[Boundary]) -> Method:
    if not any(each.name == symbol.name and each.symbol.notation == symbol.notation for each in formula.inputs):
        raise DeclarationError(f"{symbol.notation} is not an input.")
    turns = turning_points(formula, symbol)
    if moving := {name for turn in turns for name in needs(turn)} & dependents(formula, symbol):
        raise DeclarationError(f"a stationary point must not depend on {', '.join(sorted(moving))}.")
    methods: list[Method] = []
    real: set[Expr] = set()
    for case in found:
        _requirements_leave_no_hole(case, symbol)
        method, used = _monotonic_piece(case, symbol, turns)
        methods.append(method)
        real.update(used)
    _ends_follow_their_pieces(formula, symbol, edges)
    if real != set(turns):
        raise Refuted("A stationary point is declared at which no piece turns.")
    return weakest(methods)


def _together(directions: Iterable[Direction]) -> Direction:
    moving = set(directions) - {0}
    return None if len(moving) > 1 else next(iter(moving), 0)


def _scaled(*factors: Direction) -> Direction:
    if 0 in factors:
        return 0
    return None if None in factors else -1 if factors.count(-1) % 2 else 1


def direction(expression: Expr, x: Expr, box: Box) -> Direction:
    """Which way an expression goes as x rises, read off its structure. This also sees through rounding, Max and Min."""
    if x not in expression.free_symbols or is_point(box[x.name]):
        return 0
    if expression == x:
        return 1
    parts = expression.args
    ways = [direction(part, x, box) for part in parts]
    if expression.is_Add or isinstance(expression, sympy.Max | sympy.Min | sympy.floor | sympy.log):
        return _together(ways)
    if expression.is_Mul:
        signs = [sign_of(part, box) for part in parts]
        return _together(_scaled(way, *signs[:index], *signs[index + 1 :]) for index, way in enumerate(ways))
    if expression.is_Pow and sign_of(parts[0], box) == 1:
        by_base, by_exponent = sign_of(parts[1], box), sign_of(parts[0] - 1, box)
        return _together([_scaled(ways[0], by_base), _scaled(ways[1], by_exponent)])
    return None


def _never_zero(expression: Expr, box: Box) -> bool:
    try:
        return Fraction(0) not in enclose(expression, box)
    except Undefined:
        return False


def _slopes(result: Expr, x: Expr, box: Box) -> Iterator[Expr]:
    """Expressions whose sign changes exactly where the derivative's does."""
    if any(
        x in part.free_symbols for part in result.atoms(sympy.floor, sympy.ceiling, sympy.Max, sympy.Min, sympy.Abs)
    ):
        return
    slope = sympy.diff(result, x)
    yield slope
    if x.is_positive and _never_zero(result, box):
        yield sympy.expand(x * slope / result)


def _monotonic_piece(case: Case, symbol: Symbol, turns: Sequence[Expr]) -> tuple[Method, Sequence[Expr]]:
    """The method, and the stationary points that the proof needed."""
    x, result, region = case.values[symbol.notation], case.result, case.region
    if x not in result.free_symbols:
        return "symbolic", ()
    if direction(result, x, region.box) is not None:
        return "interval", ()
    slopes = []
    for slope in _slopes(result, x, region.box):
        if x not in slope.free_symbols:
            return "symbolic", ()
        slopes.append(slope)
    points = {turn: evaluated(turn, case.values, region.box) for turn in turns}
    for slope in slopes:
        roots = {turn: at for turn, at in points.items() if _is_root(slope, x, at, region.box)}
        if roots and _has_no_other_root(slope, x, list(roots.values()), region.box):
            return "interval", list(roots)
    _sweep(region, result, symbol, list(points.values()))
    for slope in slopes:
        for wanted in (slope, -slope):
            try:
                return region.everywhere(never_negative(wanted), _negative(wanted)), ()
            except (Refuted, Undecided):
                continue
    raise Undecided("The sign of the slope could not be settled, and no sweep found a turn.")


def _negative(expression: Expr) -> Callable[[Point], str]:
    return lambda at: "negative" if (found := value_at(expression, at)) and found.ends[1] < 0 else ""


def _is_root(slope: Expr, x: Expr, at: Expr, box: Box) -> bool:
    # Counted from their lower ends, inputs are positive, which lets sympy take roots of differences such as d - 50.
    shifted = {
        other: sympy.Symbol(other.name, positive=True) + rational(interval.low)
        for other in at.free_symbols
        if (interval := box[other.name]).low is not None and not interval.includes_low
    }
    try:
        if not inside(enclose(at, box), POSITIVE if x.is_positive else Interval()):
            return False
    except Undefined:
        return False
    return identical(slope.xreplace(shifted).xreplace({x: at.xreplace(shifted)}), sympy.S.Zero, box)


def _has_no_other_root(slope: Expr, x: Expr, roots: Sequence[Expr], box: Box) -> bool:
    """By Rolle's theorem, a function whose n-th derivative is never zero has at most n roots.

    The roots may lie outside the piece, so this must hold from the piece to the farthest of them.
    """
    reach = [box[x.name], *(enclose(root, box) for root in roots)]
    lows, highs = [each.low for each in reach], [each.high for each in reach]
    hull = Interval(
        None if None in lows else min(low for low in lows if low is not None),
        None if None in highs else max(high for high in highs if high is not None),
    )
    wide = {**box, x.name: hull & POSITIVE if x.is_positive else hull}
    try:
        enclose(slope, wide)
    except Undefined:
        return False
    distinct = all(_never_zero(one - other, box) for one, other in combinations(roots, 2))
    return distinct and _never_zero(sympy.diff(slope, x, len(roots)), wide)


def _stops(interval: Interval) -> list[Fraction]:
    low = interval.low if interval.low is not None else min(interval.high or Fraction(0), Fraction(0)) - 100
    high = interval.high if interval.high is not None else max(low, Fraction(1)) * 10**5
    shares = {Fraction(step, _STEPS) for step in range(_STEPS + 1)}
    shares |= {Fraction(f"{10 ** (-6 * step / _STEPS):.3g}") for step in range(_STEPS)}
    stops = (Fraction(significant(low + (high - low) * share, 6)) for share in shares)
    return sorted({stop for stop in stops if stop in interval})


def _sweep(region: Region, result: Expr, symbol: Symbol, turns: Sequence[Expr]) -> None:
    """Look for a peak or a dip with no declared stationary point between its neighbours."""
    for others in region.samples(_SWEEPS):
        declared = [estimate(found) for turn in turns if (found := value_at(turn, others))]
        line = [{**others, symbol.notation: stop} for stop in _stops(region.box[symbol.notation])]
        seen = [(at, value) for at in line if region.admits(at) and (value := value_at(result, at))]
        moves = [(start, end, a.ends[1] < b.ends[0]) for (start, a), (end, b) in pairwise(seen) if not a & b]
        for (start, at, rose), (_, end, rises) in pairwise(moves):
            low, high = start[symbol.notation], end[symbol.notation]
            if rose != rises and not any(low <= turn <= high for turn in declared):
                reason = f"It has a {'peak' if rose else 'dip'} between {symbol.quantity(low)} and "
                reason += f"{symbol.quantity(high)}, where no stationary point is declared."
                raise Refuted(reason, region.place(at), "interval")


def _requirements_leave_no_hole(case: Case, symbol: Symbol) -> None:
    formula, x = case.region.formula, case.values[symbol.notation]
    whole = {each.symbol.notation: each.interval for each in formula.inputs}
    for needed in formula.requires:
        margins = (evaluated(difference(each)[0], case.values, whole) for each in needed.any_of)
        if _together(direction(margin, x, whole) for margin in margins) is None:
            raise Undecided(f"A band whose ends are valid may hold values at which {needed.reason}.")


def _ends_follow_their_pieces(formula: Formula, symbol: Symbol, edges: Sequence[Boundary]) -> None:
    """An end of the range is no breakpoint, so a row that holds only there must go on as its neighbour went."""
    by_piece = defaultdict(list)
    for each in edges:
        if each.symbol.notation == symbol.notation and each.edge not in formula.breakpoints(symbol.name):
            by_piece[each.right if is_point(each.left.region.box[symbol.notation]) else each.left].append(each)
    for piece, ends in by_piece.items():
        ways = [direction(piece.result, piece.values[symbol.notation], piece.region.box)]
        for each in ends:
            left, right, box = each.left.result, each.right.result, each.region.box
            step = sign_of(sympy.factor_terms(right - left), box)
            ways.append(0 if step is None and identical(left, right, box) else step)
        if None in ways:
            raise Undecided(f"The row at {symbol.quantity(ends[0].edge)} may turn back on the piece beside it.")
        if _together(ways) is None:
            place = ends[-1].region.place(ends[-1].region.centre)
            raise Refuted("The row at this end of the range turns back on the piece beside it.", place, "interval")
