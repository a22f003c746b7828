"""Pickles that keep a formula's printed form. sympy's own evaluate each node again as they are loaded."""

import io
import pickle
from typing import Any

import sympy

from rfsym.core.expression import Expr, unevaluated


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        if isinstance(value, sympy.Expr):
            node: Expr = value
            if node.args:
                return unevaluated, (node.func, *node.args)
        return NotImplemented


def pickled(value: object) -> bytes:
    content = io.BytesIO()
    _Pickler(content).dump(value)
    return content.getvalue()
