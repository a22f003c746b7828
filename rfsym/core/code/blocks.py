"""Runs a formula over arrays of any size: in blocks that stay in the processor's cache, on several threads."""

import inspect
import itertools
import math
import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from rfsym.core.code.arrays import block_function
from rfsym.core.code.conversions import bounds
from rfsym.core.code.printer import identifier
from rfsym.core.code.signature import Signature
from rfsym.errors import RfsymError, UnitError

BLOCK = 65_536  # points
_BLOCKS_FOR_A_THREAD = 2
_MOST_THREADS = 4  # beyond this they mostly wait for the interpreter

_Block = tuple[slice, ...]


class ArrayEvaluator:
    def __init__(self, signature: Signature) -> None:
        self._signature = signature
        self._kernel = block_function(signature)
        self._bounds = [bounds(declared, unit) for declared, unit in signature.arguments]
        self.__signature__ = inspect.Signature(
            [
                inspect.Parameter(identifier(declared.name), inspect.Parameter.POSITIONAL_OR_KEYWORD)
                for declared, _ in signature.arguments
            ]
        )
        self.__doc__ = signature.description

    def __repr__(self) -> str:
        return f"<array evaluator of {self._signature.formula.id}{self.__signature__}>"

    def __call__(self, *values: object, **named: object) -> Any:
        if named or len(values) != len(self._bounds):
            values = self.__signature__.bind(*values, **named).args
        arrays = [self._array(place, value) for place, value in enumerate(values)]
        shape = self._shape(arrays)
        result = np.empty(shape or (1,))
        arrays = [array.reshape((1,) * (result.ndim - array.ndim) + array.shape) for array in arrays]
        if result.size:
            threads = min(_cores(), _MOST_THREADS, result.size // (BLOCK * _BLOCKS_FOR_A_THREAD))
            _each(lambda block: self._fill(result, arrays, block, bool(shape)), _blocks(result.shape), threads)
        return result if shape else result[0]

    def _array(self, place: int, value: Any) -> Any:
        declared, unit = self._signature.arguments[place]
        start = f"{self._signature.formula.id}: {declared.name}"
        if hasattr(value, "magnitude") or hasattr(value, "unit"):
            raise UnitError(f"{start}: this evaluator takes plain numbers. Give the numbers of {unit} alone.")
        try:
            array = np.asanyarray(value)
        except (TypeError, ValueError):
            array = None
        if array is None or array.dtype.kind not in "fiu":
            raise UnitError(f"{start}: this is not an array of real numbers. Give the numbers of {unit} alone.")
        # What lies under a mask is no measurement.
        return np.asarray(array.astype(float).filled(np.nan) if hasattr(array, "filled") else array)

    def _shape(self, arrays: list[Any]) -> tuple[int, ...]:
        try:
            return np.broadcast_shapes(*(array.shape for array in arrays))
        except ValueError:
            names = (declared.name for declared, _ in self._signature.arguments)
            shapes = ", ".join(f"{name} {array.shape}" for name, array in zip(names, arrays, strict=True))
            raise RfsymError(
                f"{self._signature.formula.id}: the arrays' shapes do not broadcast: {shapes}. "
                "Give them the same length, or each its own axis."
            ) from None

    def _fill(self, result: Any, arrays: list[Any], block: _Block, indexed: bool) -> None:
        pieces = [_piece(array, block) for array in arrays]
        out = result[block]
        with np.errstate(all="ignore"):
            try:
                out[...] = self._kernel(*pieces)
            except ArithmeticError:  # among constants, which are Python's floats
                out[...] = np.nan
            for piece, (low, high) in zip(pieces, self._bounds, strict=True):
                if not (piece.min() >= low and piece.max() <= high):
                    np.copyto(out, np.nan, where=~((piece >= low) & (piece <= high)))
            decided = np.isfinite(out)
        if decided.all():
            return
        whole = [np.broadcast_to(piece, out.shape) for piece in pieces]
        for place in map(tuple, np.argwhere(~decided).tolist()):
            index = [(part.start or 0) + offset for part, offset in zip(block, place, strict=True)]
            words = str(index[0] if len(index) == 1 else tuple(index)) if indexed else ""
            out[place] = self._signature.exactly(*(float(piece[place]) for piece in whole), index=words)


def _piece(array: Any, block: _Block) -> Any:
    """An array's part of a block, not yet broadcast: a step of one input need not be worked out for each point."""
    parts = tuple(part if length > 1 else slice(None) for part, length in zip(block, array.shape, strict=True))
    return array[parts].astype(float, copy=False)


def _blocks(shape: tuple[int, ...]) -> Iterator[_Block]:
    """Blocks of at most BLOCK points, in the order of the indices."""
    axis = next(axis for axis in range(len(shape)) if math.prod(shape[axis + 1 :]) <= BLOCK)
    length, whole = BLOCK // math.prod(shape[axis + 1 :]), (slice(None),) * (len(shape) - axis - 1)
    for outer in itertools.product(*map(range, shape[:axis])):
        for start in range(0, shape[axis], length):
            yield *(slice(index, index + 1) for index in outer), slice(start, start + length), *whole


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _each(work: Callable[[_Block], None], blocks: Iterator[_Block], threads: int) -> None:
    """Work through the blocks. Whatever the threads do, a refusal is that of the first bad block."""
    queue, lock, stop = enumerate(blocks), threading.Lock(), threading.Event()
    refusals: dict[int, RfsymError] = {}

    def drain() -> None:
        while not stop.is_set():
            with lock:
                number, block = next(queue, (0, None))
            if block is None:
                return
            try:
                work(block)
            except RfsymError as refusal:
                refusals[number] = refusal
                stop.set()

    if threads < 2:
        drain()
    else:
        with ThreadPoolExecutor(threads - 1) as pool:
            others = [pool.submit(drain) for _ in range(threads - 1)]
            try:
                drain()
            finally:
                stop.set()
            for other in others:
                other.result()
    if refusals:
        raise refusals[min(refusals)]
