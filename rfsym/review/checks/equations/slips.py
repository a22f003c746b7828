"""The slips that people make in formulas, each as the change that would undo it."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import Enum
from itertools import islice

from rfsym.review.catalogue import tree
from rfsym.review.catalogue.tree import PI, TWO, Call, Literal, Name, Node, Path, arguments_of, call
from rfsym.review.checks.equations.matching import SLACK, Equation, Match, exact_match
from rfsym.review.checks.equations.trials import PUT_IN, Trial

_MOST_CHANGES = 120
_MOST_TRIALS = 120


class Kind(Enum):
    """The value is its wording, with places for the slip's parts."""

    STANDS_FOR = "{} stands for {}"
    NO_PI = "π is missing"
    NO_ROOT = "the square root of {} is missing"
    NO_SQUARE = "{} is not squared"
    NO_BRACKETS = "brackets are missing round {}"
    NO_POWER = "10 is multiplied by what must be its exponent"
    SIGN = "the sign of {} is wrong"
    ADDED = "linear values are added as if they were decibels"
    MULTIPLIED = "decibels are multiplied where they must be added"
    BRACKET = "a bracket is misplaced"
    EXTRA_ROOT = "{} should have no root"
    EXTENT_OF_ROOT = "{} is on the wrong side of the root sign"
    EXPONENT = "the exponent of {} must be {}"
    EXTENT_OF_EXPONENT = "the exponent belongs to {} alone"
    MUST_DIVIDE = "it multiplies by {} where it must divide"
    MUST_MULTIPLY = "it divides by {} where it must multiply"
    UPSIDE_DOWN = "{} is upside down"
    CONSTANT = "the constant {} must be {}"
    NO_FACTOR = "a factor of {} is missing"
    NO_TERM = "a term of {} is missing"
    SQUARED_RATIO = "{} is a ratio of powers, and must not be squared"
    BOUND = "the sum must be held against 1, not {}"


@dataclass(frozen=True)
class Slip:
    kind: Kind
    parts: tuple[Node, ...] = ()


Mending = tuple[Slip, Match]
"""A slip, and the match of the equation without it."""
_Change = tuple[Node, Kind, *tuple[Node, ...]]


def find_slip(equation: Equation, trials: Iterable[Trial]) -> Mending | None:
    """The one change that makes the equation right."""
    plain = (trial for trial in trials if PUT_IN not in trial.units and not trial.assignment.is_ambiguous)
    usable = list(islice(plain, _MOST_TRIALS))
    changes = [
        (path, new, Slip(kind, tuple(parts)))
        for path, node in (tree.walk(equation.both) if usable else ())
        if path and not (path == (0,) and isinstance(node, Name))
        for new, kind, *parts in _changes(node)
    ]
    # 10 for 20 and a lost root can be the same slip, and the first is how an engineer would put it.
    changes.sort(key=lambda change: change[2].kind is not Kind.STANDS_FOR)
    for path, new, slip in changes[:_MOST_CHANGES]:
        if match := exact_match([equation.replaced(path, new)], usable):
            return slip, match
    return None


def with_lost_power(equation: Equation) -> Equation | None:
    """The equation with 10^(x/10) for 10·(x/10). As printed that is just x, so it could pass for a linear value."""
    for path, node in tree.walk(equation.both):
        match node:
            case Call("*", (first, Call("/", (level, Literal(10 | 20))) as exponent)) if tree.names(level):
                *others, base = arguments_of(first, "*") or (first,)
                if isinstance(base, Literal) and base.value == 10:
                    raised = call("^", base, exponent)
                    return equation.replaced(path, call("*", *others, raised) if others else raised)
    return None


def _changes(node: Node) -> Iterator[_Change]:
    match node:
        case Literal(10 | 20):
            other = Literal(30 - node.value, f"{30 - node.value:g}", 0.5)
            yield other, Kind.STANDS_FOR, node, other
        case Literal(4):
            yield call("*", node, PI), Kind.NO_PI
        case Literal(value) if value < 0:
            yield tree.literal(-value), Kind.SIGN, node
        case Call("+" | "-" as sign, (first, last)):
            yield call("-" if sign == "+" else "+", first, last), Kind.SIGN, last
            yield call("*", first, last), Kind.ADDED
            if mended := with_bracketed_sum(node):
                yield mended, Kind.BRACKET
        case Call("neg", (first,)):
            yield first, Kind.SIGN, first
        case Call("*" | "/", (first, last)):
            yield from _product_changes(node, first, last)
        case Call("sqrt", (first,)):
            yield first, Kind.EXTRA_ROOT, first
            if isinstance(first, Call) and (factors := arguments_of(first, "*", "/")):
                yield call(first.function, call("sqrt", factors[0]), factors[1]), Kind.EXTENT_OF_ROOT, factors[1]
        case Call("^", (base, Literal() as exponent)):
            yield base, Kind.EXPONENT, base, tree.literal(1)
            yield call("^", base, TWO), Kind.EXPONENT, base, TWO
            if isinstance(base, Call) and (factors := arguments_of(base, "*", "/")):
                inner = call(base.function, factors[0], call("^", factors[1], exponent))
                yield inner, Kind.EXTENT_OF_EXPONENT, factors[1]
        case Call("^", (base, Call("+", (first, Call("/", (last, divisor)))))):
            yield call("^", base, call("/", both := call("+", first, last), divisor)), Kind.NO_BRACKETS, both
        case Call("log" | "ln" as function, arguments):
            yield call("neg", node), Kind.SIGN, node
            if function == "ln":
                yield Call("log", arguments), Kind.STANDS_FOR, Name("ln"), Name("log10")
        case Call("max" | "min" as function, arguments):
            opposite = "min" if function == "max" else "max"
            yield Call(opposite, arguments), Kind.STANDS_FOR, Name(function), Name(opposite)
    if tree.names(node):
        yield call("sqrt", node), Kind.NO_ROOT, node
        yield call("^", node, TWO), Kind.NO_SQUARE, node


def with_bracketed_sum(node: Call) -> Node | None:
    """a − b·c as (a − b)·c."""
    first, last = node.arguments
    if not (isinstance(last, Call) and last.function in ("*", "/")):
        return None
    shorter = call(node.function, first, last.arguments[0])
    return call(last.function, with_bracketed_sum(shorter) or shorter, last.arguments[1])


def _product_changes(node: Call, first: Node, last: Node) -> Iterator[_Change]:
    if mended := tree.with_denominator_bracketed(node):
        yield mended, Kind.NO_BRACKETS, mended.arguments[1]
    if node.function == "/":
        yield call("*", first, last), Kind.MUST_MULTIPLY, last
        yield call("/", last, first), Kind.UPSIDE_DOWN, node
    else:
        yield call("/", first, last), Kind.MUST_DIVIDE, last
        if tree.names(first) and tree.names(last):
            yield call("+", first, last), Kind.MULTIPLIED
        elif isinstance(first, Literal):
            yield call("/", last, first), Kind.MUST_DIVIDE, first
        if (power := arguments_of(last, "^")) and tree.names(first):
            yield call("^", whole := call("*", first, power[0]), power[1]), Kind.NO_BRACKETS, whole
    if rooted := arguments_of(first, "sqrt"):
        yield call("sqrt", call(node.function, rooted[0], last)), Kind.EXTENT_OF_ROOT, last


def wrong_constant(equation: Equation, trials: Iterable[Trial]) -> Mending | None:
    """If the equation is off by one factor everywhere: how to mend it."""
    steady = []
    for trial in islice(trials, _MOST_TRIALS):
        misses = [] if trial.assignment.is_ambiguous else equation.misses(trial)
        if misses and max(misses) - min(misses) < SLACK and abs(misses[0]) < 100:
            steady.append((trial, misses[0]))
    if not steady:
        return None
    plainest = [found for found in steady if found[0].chain is steady[0][0].chain]
    trial, miss = min(plainest, key=lambda found: round(abs(found[1]), 3))
    for path, literal in sorted(tree.literals(equation.both), key=lambda found: -len(found[1].text.strip("0."))):
        right = replace(tree.literal(_solved(equation, trial, path, literal)), unit=literal.unit)
        mended = equation.replaced(path, right)
        if right.value * literal.value > 0 and max(map(abs, mended.misses(trial))) < SLACK:
            return Slip(Kind.CONSTANT, (literal, right)), Match(mended, trial)
    if decibels := equation.decibels(trial):
        change = tree.literal(abs(miss) * decibels / math.log(10))
        kind, added = Kind.NO_TERM, call("-" if miss > 0 else "+", equation.right, change)
    else:
        kind, added = Kind.NO_FACTOR, call("*", change := tree.literal(math.exp(-miss)), equation.right)
    return Slip(kind, (change,)), Match(Equation(equation.left, added), trial)


def _solved(equation: Equation, trial: Trial, path: Path, literal: Literal) -> float:
    """The value of one literal at which the equation holds at the first point, by the secant method."""

    def miss(scale: float) -> float:
        return equation.replaced(path, replace(literal, value=literal.value * math.exp(scale))).miss(trial, trial.first)

    before, scale, missed = 0.0, 0.01, miss(0)
    for _ in range(12):
        now = miss(scale)
        if abs(now) < 1e-9 or now == missed or not math.isfinite(now - missed):
            break
        before, scale, missed = scale, max(min(scale - now * (scale - before) / (now - missed), 60), -60), now
    return literal.value * math.exp(scale)
