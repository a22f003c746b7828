"""The tree that printed formulas and the catalogue's are both held in, with its evaluator and its printer."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

from rfsym.units import Unit


@dataclass(frozen=True, slots=True)
class Literal:
    value: float
    text: str
    half: float = 0.0
    """Half a unit of the last printed digit."""
    unit: Unit | None = None
    start: int = field(default=-1, compare=False)
    end: int = field(default=-1, compare=False)

    @property
    def is_whole(self) -> bool:
        return self.half == 0.5


@dataclass(frozen=True)
class Name:
    """A symbol, or words that stand for one, with the unit that is printed on it."""

    text: str
    unit: Unit | None = None
    is_words: bool = False

    @cached_property
    def key(self) -> str:
        return f"{self.text}({self.unit.name})" if self.unit else self.text


@dataclass(frozen=True, slots=True)
class Call:
    function: str
    arguments: tuple["Node", ...]


Node: TypeAlias = Literal | Name | Call
Path: TypeAlias = tuple[int, ...]
Evaluator: TypeAlias = Callable[[Mapping[str, float]], float]

PI, TWO, TEN = Literal(math.pi, "π"), Literal(2, "2", 0.5), Literal(10, "10", 0.5)

_FUNCTIONS: Mapping[str, Callable[..., float]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": math.pow,
    "neg": operator.neg, "Σ": operator.pos, "sqrt": math.sqrt, "log": math.log10, "ln": math.log, "exp": math.exp,
    "abs": abs, "max": max, "min": min, "floor": math.floor,
    "round": lambda value, places=0: math.floor(value * math.pow(10, places) + 0.5 + 1e-9) / math.pow(10, places),
}  # fmt: skip
_PRECEDENCE = {"+": 1, "-": 1, "neg": 1, "*": 2, "/": 2, "Σ": 2, "^": 3}


def literal(value: float) -> Literal:
    return Literal(value, f"{value:.4g}")


def call(function: str, *arguments: Node) -> Call:
    return Call(function, arguments)


def arguments_of(node: Node, *functions: str) -> tuple[Node, ...]:
    """Its arguments if it calls one of these functions, and otherwise none."""
    return node.arguments if isinstance(node, Call) and node.function in functions else ()


def evaluator(node: Node) -> Evaluator:
    """A function of the names' values by key. Where there is no value it gives NaN."""
    compiled = _compiled(node)

    def guarded(values: Mapping[str, float]) -> float:
        try:
            result = float(compiled(values))
        except (ArithmeticError, ValueError, TypeError):
            return math.nan
        return result if math.isfinite(result) else math.nan

    return guarded


def _compiled(node: Node) -> Evaluator:
    if isinstance(node, Literal):
        return lambda _: node.value
    if isinstance(node, Name):
        return operator.itemgetter(node.key)
    function, parts = _FUNCTIONS[node.function], [_compiled(argument) for argument in node.arguments]
    if len(parts) == 2:
        left, right = parts
        return lambda values: function(left(values), right(values))
    return lambda values: function(*[part(values) for part in parts])


def value_of(node: Node) -> float:
    return evaluator(node)({})


def walk(node: Node, path: Path = ()) -> Iterator[tuple[Path, Node]]:
    yield path, node
    for position, argument in enumerate(node.arguments) if isinstance(node, Call) else ():
        yield from walk(argument, (*path, position))


def names(node: Node) -> list[Name]:
    return list(dict.fromkeys(part for _, part in walk(node) if isinstance(part, Name)))


def literals(node: Node) -> list[tuple[Path, Literal]]:
    return [(path, part) for path, part in walk(node) if isinstance(part, Literal) and part is not PI]


def replaced(node: Node, path: Path, new: Node) -> Node:
    if not path or not isinstance(node, Call):
        return new
    arguments = list(node.arguments)
    arguments[path[0]] = replaced(arguments[path[0]], path[1:], new)
    return Call(node.function, tuple(arguments))


def rewritten(node: Node, rule: Callable[[Node], Node]) -> Node:
    """The tree with the rule applied to every node, from the leaves up."""
    if isinstance(node, Call):
        node = Call(node.function, tuple(rewritten(argument, rule) for argument in node.arguments))
    return rule(node)


def substituted(node: Node, old: Node, new: Node) -> Node:
    return rewritten(node, lambda part: new if part == old else part)


def without(node: Node, function: str) -> Node:
    """The tree with each call of a function replaced by its first argument."""
    return rewritten(node, lambda part: (arguments_of(part, function) or (part,))[0])


def terms(node: Node, sign: int = 1) -> list[tuple[int, Node]]:
    """What is added up, with its sign."""
    if isinstance(node, Call) and node.function in ("+", "-"):
        first, last = node.arguments
        return terms(first, sign) + terms(last, sign if node.function == "+" else -sign)
    return [(sign, node)]


def with_denominator_bracketed(node: Node) -> Call | None:
    """a/b·c as a/(b·c)."""
    if not (factors := arguments_of(node, "*")):
        return None
    fraction = arguments_of(with_denominator_bracketed(factors[0]) or factors[0], "/")
    return call("/", fraction[0], call("*", fraction[1], factors[1])) if fraction else None


def shown(node: Node, least: int = 0) -> str:
    """As plain text, in brackets if its precedence is under `least`."""
    if isinstance(node, Literal):
        text = node.text + (node.unit.suffix if node.unit else "")
        return f"({text})" if (node.unit and least > 3) or (node.value < 0 and least > 1) else text
    if isinstance(node, Name):
        return f"({node.text})" if " " in node.text and least else node.key
    function, first, last = node.function, node.arguments[0], node.arguments[-1]
    if function not in _PRECEDENCE:
        return f"{'√' if function == 'sqrt' else function}({', '.join(map(shown, node.arguments))})"
    precedence = _PRECEDENCE[function]
    if function in ("neg", "Σ"):
        text = ("-" if function == "neg" else "Σ ") + shown(first, 2)
    elif function == "^":
        text = shown(first, 4) + ("²" if shown(last) == "2" else f"^{shown(last, 4)}")
    elif function == "*":
        text = "·".join(shown(factor, 3 if arguments_of(factor, "/") else 2) for factor in node.arguments)
    else:
        text = f"{shown(first, precedence)} {function} {shown(last, precedence + (function != '+'))}"
    return f"({text})" if precedence < least else text
