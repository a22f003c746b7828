"""Works out the workbook's own cell formulas, so that each cell can store its value.

Previews and protected views do not recalculate. This knows only what the workbook writes, and never sees users' text.
"""

import math
import operator
import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import Any

Value = float | str | bool
# A part of a formula, as a function of the values that the formula refers to. A range is a list.
_Node = Callable[[Sequence[Any]], Any]

REFERENCE = re.compile(r"'([^']+)'!([A-Z]+)(\d+)(?::([A-Z]+)(\d+))?")
_TOKEN = re.compile(r'"[^"]*"|\{[^}]*\}|[0-9.]+(?:E[-+]?\d+)?|[A-Z][A-Z0-9]*\(?|<=|>=|<>|.')
_FAULTS = (ArithmeticError, ValueError, TypeError)


def _number(value: Any) -> float:
    if isinstance(value, str):
        raise TypeError(value)
    return float(value)


def _arithmetic(operation: Callable[[float, float], float]) -> Callable[[Any, Any], float]:
    return lambda left, right: operation(_number(left), _number(right))


def _comparison(relation: Callable[[Any, Any], bool]) -> Callable[[Any, Any], bool]:
    # Any text is greater than any number.
    return lambda left, right: relation((isinstance(left, str), left), (isinstance(right, str), right))


_RELATIONS = {"=": "eq", "<>": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}
_OPERATORS: dict[str, tuple[int, Callable[[Any, Any], Any]]] = {
    **{sign: (1, _comparison(getattr(operator, name))) for sign, name in _RELATIONS.items()},
    "+": (2, _arithmetic(operator.add)),
    "-": (2, _arithmetic(operator.sub)),
    "*": (3, _arithmetic(operator.mul)),
    "/": (3, _arithmetic(operator.truediv)),
    "^": (4, _arithmetic(math.pow)),
}


def _flat(values: Sequence[Any]) -> Iterator[Any]:
    for value in values:
        yield from _flat(value) if isinstance(value, list) else [value]


def _numbers(*values: Any) -> list[float]:
    return [value for value in _flat(values) if isinstance(value, float)]


def _match(value: float, nodes: list[Any], kind: float = 1) -> float:
    return float(sum(node <= value for node in _flat(nodes)) if kind else nodes.index(value) + 1)


def _index(rows: list[Any], row: float, column: float = 0) -> Any:
    return rows[int(row) - 1][int(column) - 1] if column else rows[int(row) - 1]


def _round(value: float, places: float) -> float:
    return math.copysign(math.floor(abs(value) * math.pow(10, places) + 0.5), value) / math.pow(10, places)


def _no_value() -> float:
    raise ValueError("#N/A")


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "ABS": abs,
    "AND": lambda *values: all(values),
    "COUNT": lambda *values: float(len(_numbers(*values))),
    "COUNTIF": lambda values, wanted: float(sum(value == wanted for value in _flat([values]))),
    "INDEX": _index,
    "INT": lambda value: float(math.floor(value)),
    "LOG10": math.log10,
    "LOOKUP": lambda value, nodes, results=None: (results or nodes)[0][int(_match(value, nodes)) - 1],
    "MATCH": _match,
    "MAX": lambda *values: max(_numbers(*values), default=0.0),
    "MEDIAN": lambda *three: sorted(three)[1],
    "MIN": lambda *values: min(_numbers(*values), default=0.0),
    "NA": _no_value,
    "NOT": operator.not_,
    "OR": lambda *values: any(values),
    "PI": lambda: math.pi,
    "ROUND": _round,
    "SQRT": math.sqrt,
    "SUM": lambda *values: math.fsum(_numbers(*values)),
}


def _or_else(tried: _Node, otherwise: _Node, cells: Sequence[Any]) -> Any:
    try:
        return tried(cells)
    except _FAULTS:
        return otherwise(cells)


def _fixed(value: object) -> _Node:
    return lambda cells: value


def _call(name: str, parts: list[_Node]) -> _Node:
    if name == "IF":
        return lambda cells: parts[1 if parts[0](cells) else 2](cells)
    if name == "IFERROR":
        return partial(_or_else, parts[0], parts[1])
    if name == "ISNUMBER":
        return partial(_or_else, lambda cells: isinstance(parts[0](cells), float), _fixed(False))
    function = _FUNCTIONS[name]
    return lambda cells: function(*[part(cells) for part in parts])


def _applied(operation: Callable[[Any, Any], Any], left: _Node, right: _Node) -> _Node:
    return lambda cells: operation(left(cells), right(cells))


class _Parser:
    def __init__(self, shape: str) -> None:
        self._tokens = ["", *reversed(_TOKEN.findall(shape))]
        self._references = 0

    def expression(self, above: int = 0) -> _Node:
        node = self._operand()
        while self._tokens[-1] in _OPERATORS and _OPERATORS[self._tokens[-1]][0] > above:
            binding, operation = _OPERATORS[self._tokens.pop()]
            node = _applied(operation, node, self.expression(binding))
        return node

    def _operand(self) -> _Node:
        token = self._tokens.pop()
        if token == "@":
            self._references += 1
            return operator.itemgetter(self._references - 1)
        if token == "-":
            return _applied(_OPERATORS["-"][1], _fixed(0.0), self._operand())
        if token.endswith("("):
            parts = []
            while self._tokens[-1] != ")":
                parts.append(self.expression())
                if self._tokens[-1] == ",":
                    self._tokens.pop()
            self._tokens.pop()
            return parts[0] if token == "(" else _call(token[:-1], parts)
        if token.startswith("{"):
            return _fixed([[float(number) for number in row.split(",")] for row in token[1:-1].split(";")])
        if token in ("TRUE", "FALSE"):
            return _fixed(token == "TRUE")
        return _fixed(token[1:-1] if token.startswith('"') else float(token))


@lru_cache(maxsize=2048)
def _parsed(shape: str) -> _Node:
    return _Parser(shape).expression()


def calculated(formula: str, look_up: Callable[..., Any]) -> Value:
    """`look_up` takes the groups of a `REFERENCE`, and gives a cell's value or a range's values."""
    cells = [look_up(*reference) for reference in REFERENCE.findall(formula)]
    value: Value = _parsed(REFERENCE.sub("@", formula))(cells)
    return value
