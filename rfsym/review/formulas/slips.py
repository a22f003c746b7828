"""The slips that people make in formulas, each as the change that would undo it."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial, reduce
from itertools import islice

from rfsym.review.formulas import tree
from rfsym.review.formulas.matching import SLACK, Equation, Match, best_match
from rfsym.review.formulas.tree import PI, Call, Name, Node, Number, call, shown
from rfsym.review.formulas.trials import FIXED, Trial

TWO = Number(2, "2", 0.5)
_MOST_CHANGES = 120
_MOST_TRIALS = 120


@dataclass(frozen=True)
class Slip:
    kind: str
    """root, square and pi are signs that text extraction can lose; the others are not."""
    words: str
    mended: Match


def find_slip(equation: Equation, trials: Iterable[Trial]) -> Slip | None:
    """The one change that makes the equation right."""
    usable = list(
        islice((each for each in trials if FIXED not in each.units and not each.binding.doubtful), _MOST_TRIALS)
    )
    both = equation.both
    changes = [
        (kind, words, tree.replaced(both, path, new))
        for path, node in tree.walk(both)
        if path and not (path == (0,) and isinstance(node, Name))
        for kind, words, new in _changes(node)
    ]
    # 10 for 20 and a lost root can be the same slip, and the first is how an engineer would put it.
    changes.sort(key=lambda change: "stands for" not in change[1])
    for kind, words, changed in islice(changes, _MOST_CHANGES if usable else 0):
        if match := best_match([Equation.of(changed)], usable, exact=True):
            return Slip(kind, words, match)
    return None


def lost_power(equation: Equation) -> Equation | None:
    """The equation with 10^(x/10) for 10·(x/10). As printed that is just x, so it could pass for a linear value."""
    for path, node in tree.walk(equation.both):
        if not (isinstance(node, Call) and node.function == "*"):
            continue
        first, exponent = node.arguments
        *others, base = first.arguments if isinstance(first, Call) and first.function == "*" else (first,)
        if isinstance(exponent, Call) and exponent.function == "/" and tree.names(exponent.arguments[0]):
            divisor = exponent.arguments[1]
            if (
                isinstance(base, Number)
                and isinstance(divisor, Number)
                and base.value == 10
                and divisor.value in (10, 20)
            ):
                raised = reduce(partial(call, "*"), [*others, call("^", base, exponent)])
                return Equation.of(tree.replaced(equation.both, path, raised))
    return None


def _changes(node: Node) -> Iterator[tuple[str, str, Node]]:
    if isinstance(node, Number):
        if node.value in (10, 20):
            other = 30 - node.value
            yield "decibels", f"{node.text} stands for {other:g}", Number(other, f"{other:g}", 0.5)
        elif node.value == 4:
            yield "pi", "π is missing", call("*", node, PI)
        elif node.value < 0:
            yield "sign", f"the sign of {node.text} is wrong", tree.number(-node.value)
        return
    if isinstance(node, Call):
        yield from _structural_changes(node)
    if tree.names(node):
        yield "root", f"the square root of {shown(node)} is missing", call("sqrt", node)
        yield "square", f"{shown(node, 2)} is not squared", call("^", node, TWO)


def _structural_changes(node: Call) -> Iterator[tuple[str, str, Node]]:
    function, first, last = node.function, node.arguments[0], node.arguments[-1]
    if function in ("+", "-"):
        yield "sign", f"the sign before {shown(last, 2)} is wrong", Call("-" if function == "+" else "+", (first, last))
        yield "decibels", "linear values are added as if they were decibels", call("*", first, last)
        if mended := with_bracketed_sum(node):
            yield "grouping", "a bracket is misplaced", mended
    elif function == "neg":
        yield "sign", "the minus sign is wrong", first
    elif function in ("*", "/"):
        yield from _product_changes(node, first, last)
    elif function == "sqrt":
        yield "extra", f"{shown(first)} should have no root", first
        if isinstance(first, Call) and first.function in ("*", "/"):
            inside, outside = first.arguments
            moved = call(first.function, call("sqrt", inside), outside)
            yield "extent", f"{shown(outside, 3)} belongs outside the root", moved
    elif function == "^":
        yield from _power_changes(first, last)
    elif function in ("log", "ln"):
        yield "sign", "a minus sign is missing before the logarithm", call("neg", node)
        if function == "ln":
            yield "decibels", "the logarithm must be to base 10", call("log", first)
    elif function in ("max", "min"):
        other = "min" if function == "max" else "max"
        yield "extreme", f"{function} stands for {other}", Call(other, node.arguments)


def with_brackets(node: Node) -> Call | None:
    """a/b·c as a/(b·c)."""
    factors: list[Node] = []
    while isinstance(node, Call) and node.function == "*":
        factors.insert(0, node.arguments[1])
        node = node.arguments[0]
    if not factors or not isinstance(node, Call) or node.function != "/":
        return None
    return call("/", node.arguments[0], reduce(partial(call, "*"), factors, node.arguments[1]))


def with_bracketed_sum(node: Call) -> Node | None:
    """a − b·c as (a − b)·c."""
    first, last = node.arguments
    if not (isinstance(last, Call) and last.function in ("*", "/")):
        return None
    shorter = call(node.function, first, last.arguments[0])
    return call(last.function, with_bracketed_sum(shorter) or shorter, last.arguments[1])


def _product_changes(node: Call, first: Node, last: Node) -> Iterator[tuple[str, str, Node]]:
    if mended := with_brackets(node):
        below = shown(mended.arguments[1])
        yield "brackets", f"brackets are missing round {below}, so that it multiplies where it must divide", mended
    if node.function == "*":
        yield "inverse", f"it multiplies by {shown(last, 3)} where it must divide", call("/", first, last)
        if tree.names(first) and tree.names(last):
            yield "decibels", "decibels are multiplied where they must be added", call("+", first, last)
        elif isinstance(first, Number):
            yield "inverse", f"it multiplies by {first.text} where it must divide", call("/", last, first)
    else:
        yield "inverse", f"it divides by {shown(last, 3)} where it must multiply", call("*", first, last)
        yield "inverse", "the fraction is upside down", call("/", last, first)
    if isinstance(first, Call) and first.function == "sqrt":
        inside = call(node.function, first.arguments[0], last)
        yield "extent", f"{shown(last, 3)} belongs under the root", call("sqrt", inside)
    if isinstance(last, Call) and last.function == "^" and node.function == "*" and tree.names(first):
        whole = call("^", call("*", first, last.arguments[0]), last.arguments[1])
        yield "brackets", f"brackets are missing round {shown(whole.arguments[0])}", whole


def _power_changes(base: Node, exponent: Node) -> Iterator[tuple[str, str, Node]]:
    if isinstance(exponent, Number):
        yield "extra", f"{shown(base, 3)} should not be raised to a power", base
        yield "exponent", f"the exponent of {shown(base, 3)} must be 2", call("^", base, TWO)
        if isinstance(base, Call) and base.function in ("*", "/"):
            inner = call(base.function, base.arguments[0], call("^", base.arguments[1], exponent))
            yield "extent", f"the exponent belongs to {shown(base.arguments[1], 3)} alone", inner
    elif isinstance(exponent, Call) and exponent.function == "+":
        first, last = exponent.arguments
        if isinstance(last, Call) and last.function == "/":
            whole = call("/", call("+", first, last.arguments[0]), last.arguments[1])
            yield "brackets", "brackets are missing in the exponent", call("^", base, whole)


def wrong_constant(equation: Equation, trials: Iterable[Trial]) -> Slip | None:
    """If the equation is off by one factor everywhere: how to mend it."""
    steady = []
    for trial in islice(trials, _MOST_TRIALS):
        if not trial.chain.fixed and not trial.binding.doubtful:
            misses = equation.misses(trial)
            if max(misses) - min(misses) < SLACK and abs(misses[0]) < 100:
                steady.append((trial, misses[0]))
    if not steady:
        return None
    plainest = [each for each in steady if each[0].chain is steady[0][0].chain]
    trial, miss = min(plainest, key=lambda each: round(abs(each[1]), 3))
    literals = sorted(tree.literals(equation.both), key=lambda each: -len(each[1].text.strip("0.")))
    for path, literal in literals:
        value = _solved(equation, trial, path, literal)
        right = replace(tree.number(value), unit=literal.unit)
        mended = Equation.of(tree.replaced(equation.both, path, right))
        if value * literal.value > 0 and max(map(abs, mended.misses(trial))) < SLACK:
            words = f"the constant {literal.text} must be {right.text}"
            return Slip("constant", words, Match(mended, trial, 0, 0))
    decibels = trial.units[equation.left].decibels if isinstance(equation.left, Name) else 0
    change = tree.number(abs(miss) * decibels / math.log(10) if decibels else math.exp(-miss))
    added = call("-" if miss > 0 else "+", equation.right, change) if decibels else call("*", change, equation.right)
    words = f"a {'term' if decibels else 'factor'} of {change.text} is missing"
    return Slip("constant", words, Match(Equation(equation.left, added), trial, 0, 0))


def _solved(equation: Equation, trial: Trial, path: tree.Path, literal: Number) -> float:
    """The value of one literal at which the equation holds at the first point, by the secant method."""

    def miss(scale: float) -> float:
        changed = tree.replaced(equation.both, path, replace(literal, value=literal.value * math.exp(scale)))
        return Equation.of(changed).miss(trial, trial.first)

    before, scale, missed = 0.0, 0.01, miss(0)
    for _ in range(12):
        now = miss(scale)
        if abs(now) < 1e-9 or now == missed or not math.isfinite(now - missed):
            break
        before, scale, missed = scale, max(min(scale - now * (scale - before) / (now - missed), 60), -60), now
    return literal.value * math.exp(scale)
