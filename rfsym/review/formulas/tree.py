"""The tree that printed formulas and the catalogue's are both held in, with its evaluator and its printer."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import TypeAlias

from rfsym.units import Unit


@dataclass(frozen=True, slots=True)
class Number:
    value: float
    text: str
    half: float = 0.0
    """Half a unit of the last printed digit."""
    unit: Unit | None = None
    start: int = field(default=-1, compare=False)
    end: int = field(default=-1, compare=False)

    @property
    def whole(self) -> bool:
        return self.text.replace(",", "").isdigit() and self.half == 0.5


@dataclass(frozen=True, slots=True)
class Name:
    """A symbol, or words that stand for one, with the unit that is printed on it."""

    text: str
    unit: Unit | None = None
    words: bool = False
    key: str = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "key", f"{self.text}({self.unit.name})" if self.unit else self.text)

    def __hash__(self) -> int:
        return hash(self.key)


@dataclass(frozen=True, slots=True)
class Call:
    function: str
    arguments: tuple["Node", ...]


Node: TypeAlias = Number | Name | Call
Path: TypeAlias = tuple[int, ...]
Evaluator: TypeAlias = Callable[[Mapping[str, float]], float]

PI = Number(math.pi, "π")


def _nearest(value: float, places: float = 0) -> float:
    scale = math.pow(10, places)
    return math.floor(value * scale + 0.5 + 1e-9) / scale


_FUNCTIONS: Mapping[str, Callable[..., float]] = MappingProxyType(
    {
        "+": operator.add,
        "-": operator.sub,
        "*": operator.mul,
        "/": operator.truediv,
        "^": math.pow,
        "neg": operator.neg,
        "Σ": operator.pos,
        "sqrt": math.sqrt,
        "log": math.log10,
        "ln": math.log,
        "exp": math.exp,
        "abs": abs,
        "max": max,
        "min": min,
        "round": _nearest,
        "floor": math.floor,
    }
)


def number(value: float) -> Number:
    return Number(value, f"{value:.4g}")


def call(function: str, *arguments: Node) -> Call:
    return Call(function, arguments)


def is_call(node: Node, *functions: str) -> bool:
    return isinstance(node, Call) and node.function in functions


def evaluator(node: Node) -> Evaluator:
    """A function of the names' values by key. Where there is no value it gives NaN."""
    inner = _compiled(node)

    def guarded(values: Mapping[str, float]) -> float:
        try:
            result = float(inner(values))
        except (ArithmeticError, ValueError, TypeError):
            return math.nan
        return result if math.isfinite(result) else math.nan

    return guarded


def _compiled(node: Node) -> Evaluator:
    if isinstance(node, Number):
        value = node.value
        return lambda _: value
    if isinstance(node, Name):
        return operator.itemgetter(node.key)
    function, parts = _FUNCTIONS[node.function], [_compiled(each) for each in node.arguments]
    if len(parts) == 2:
        left, right = parts
        return lambda values: function(left(values), right(values))
    return lambda values: function(*[part(values) for part in parts])


def value_of(node: Node) -> float:
    return evaluator(node)({})


def walk(node: Node, path: Path = ()) -> Iterator[tuple[Path, Node]]:
    yield path, node
    if isinstance(node, Call):
        for position, argument in enumerate(node.arguments):
            yield from walk(argument, (*path, position))


def names(node: Node) -> list[Name]:
    return list(dict.fromkeys(each for _, each in walk(node) if isinstance(each, Name)))


def literals(node: Node) -> list[tuple[Path, Number]]:
    return [(path, each) for path, each in walk(node) if isinstance(each, Number) and each is not PI]


def replaced(node: Node, path: Path, new: Node) -> Node:
    if not path or not isinstance(node, Call):
        return new
    arguments = list(node.arguments)
    arguments[path[0]] = replaced(arguments[path[0]], path[1:], new)
    return Call(node.function, tuple(arguments))


def rewritten(node: Node, rule: Callable[[Node], Node]) -> Node:
    """The tree with the rule applied to every node, from the leaves up."""
    if isinstance(node, Call):
        node = Call(node.function, tuple(rewritten(each, rule) for each in node.arguments))
    return rule(node)


def unrounded(node: Node) -> Node:
    return rewritten(
        node, lambda each: each.arguments[0] if isinstance(each, Call) and is_call(each, "round") else each
    )


def terms(node: Node) -> list[Node]:
    """What is added up."""
    if isinstance(node, Call) and node.function == "+":
        return [term for each in node.arguments for term in terms(each)]
    return [node]


_BINDING = MappingProxyType({"+": 1, "-": 1, "neg": 1, "*": 2, "/": 2, "Σ": 2, "^": 3})


def shown(node: Node, least: int = 0) -> str:
    """As plain text, in brackets if it binds less tightly than `least`."""
    if isinstance(node, Number):
        text = node.text + (node.unit.suffix if node.unit else "")
        return f"({text})" if (node.unit and least > 3) or (node.value < 0 and least > 1) else text
    if isinstance(node, Name):
        return f"({node.text})" if " " in node.text and least else node.key
    function, first, last = node.function, node.arguments[0], node.arguments[-1]
    if function not in _BINDING:
        return f"{'√' if function == 'sqrt' else function}({', '.join(map(shown, node.arguments))})"
    if function in ("neg", "Σ"):
        text = ("-" if function == "neg" else "Σ ") + shown(first, 2)
    elif function == "^":
        text = shown(first, 4) + ("²" if shown(last) == "2" else f"^{shown(last, 4)}")
    elif function == "*":
        text = f"{shown(first, 3 if is_call(first, '/') else 2)}·{shown(last, 3 if is_call(last, '/') else 2)}"
    else:
        binding = _BINDING[function]
        text = f"{shown(first, binding)} {function} {shown(last, binding + (function != '+'))}"
    return f"({text})" if _BINDING[function] < least else text
