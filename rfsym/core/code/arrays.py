"""A formula as one NumPy function of a block of points. It gives NaN for a point that floats cannot decide."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from rfsym.core.code.floats import FloatPrinter, defined_function, float_functions
from rfsym.core.code.signature import Signature
from rfsym.core.tables import Grid


@dataclass(frozen=True)
class ArrayPrinter(FloatPrinter):
    NO_VALUE = "_nan"

    def conditional(self, condition: str, then: str, otherwise: str) -> str:
        return self.call("where", condition, then, otherwise)

    def any_of(self, conditions: Sequence[str]) -> str:
        return " | ".join(f"({condition})" for condition in conditions)

    def reader(self, table: Grid, starts: list[float]) -> Callable[[Any, Any, Any], Any]:
        rows, columns = np.array(list(table.cells), float), np.array(table.columns, float)
        # One more row and column, equal to the last, let every cell have a next one.
        cells = np.pad(np.array(list(table.cells.values()), float), (0, 1), mode="edge")
        width = cells.shape[1]

        def read(down: Any, across: Any, typed: Any) -> Any:
            row, column = _count(down, rows[1:]), _count(typed, starts)
            cell, share = row * width + column, _share(down, rows, row)
            value = _between(cells.take(cell), cells.take(cell + width), share)
            if not table.interpolates_columns:
                return value
            beside = _between(cells.take(cell + 1), cells.take(cell + width + 1), share)
            return _between(value, beside, _share(across, columns, column))

        return read


def _where(condition: Any, then: Any, otherwise: Any) -> Any:
    """np.where without a branch for each point, which the processor mispredicts when points come in no order."""
    taken = np.count_nonzero(condition)
    if taken in (0, np.size(condition)):
        return then if taken else otherwise
    bits = np.asarray(otherwise).view(np.int64)
    chosen = (np.asarray(then).view(np.int64) ^ bits) * condition
    chosen ^= bits
    return chosen.view(np.float64)


def _count(at: Any, starts: Any) -> Any:
    """How many of `starts` each point has reached. For a few, this is much faster than a binary search."""
    count = np.zeros(np.shape(at), np.min_scalar_type(len(starts)))
    for start in starts:
        count += np.greater_equal(at, start).view(np.uint8)
    return count.astype(np.intp)


def _share(at: Any, nodes: Any, place: Any) -> Any:
    return np.maximum((at - nodes.take(place)) / np.diff(nodes, append=np.inf).take(place), 0.0)


def _between(first: Any, second: Any, share: Any) -> Any:
    return first + share * (second - first)


def _array_functions() -> dict[str, object]:
    return float_functions() | {
        "_nan": np.nan,
        "_where": _where,
        "_sqrt": np.sqrt,
        "_log10": np.log10,
        "_pow": np.power,
        "_max": lambda *operands: reduce(np.maximum, operands),
        "_min": lambda *operands: reduce(np.minimum, operands),
    }


def block_function(signature: Signature) -> Callable[..., Any]:
    """Takes arrays of floats that are known to lie in range."""
    printer, formula = ArrayPrinter.of(signature), signature.formula
    body = list(printer.conversions())
    body += [
        f"{printer.variables[symbol.notation]} = {printer.definition(defined)}" for symbol, defined in formula.steps
    ]
    result = printer.converting(printer.variables[formula.result.notation], formula.result.unit, signature.to)
    for requirement in formula.requires:
        result = printer.conditional(printer.requirement(requirement), result, printer.NO_VALUE)
    lines = [
        f"def _evaluate({', '.join(argument.name for argument in printer.arguments.values())}):",
        *(f" {line}" for line in body),
        f" return {result}",
    ]
    return defined_function(signature, lines, _array_functions() | printer.names)
