"""Finds the constants in a module of rules, and the ways in which each could be mistyped."""

import ast
import re
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

NUMBER = re.compile(rb"[0-9]+(?:\.[0-9]+)?")


@dataclass(frozen=True)
class Constant:
    line: int
    start: int  # in the bytes of the source
    digits: str

    def mistyped(self, source, slip):
        return source[: self.start] + slip.encode() + source[self.start + len(self.digits) :]


def slips(digits):
    """The last digit off by one, each pair of neighbours swapped, and the last digit of a whole number lost."""
    found = [digits[:-1] + ("8" if digits[-1] == "9" else str(int(digits[-1]) + 1))]
    places = [index for index, each in enumerate(digits) if each != "."]
    for first, second in pairwise(places):
        swapped = list(digits)
        swapped[first], swapped[second] = digits[second], digits[first]
        found.append("".join(swapped))
    if digits.isdigit() and len(digits) > 1:
        found.append(digits[:-1])
    typed = (re.sub(r"^0+(?=[0-9])", "", each) for each in found)
    return [each for each in dict.fromkeys(typed) if Fraction(each) != Fraction(digits)]


def _called(node):
    return getattr(node.func, "id", None) or getattr(node.func, "attr", "") if isinstance(node, ast.Call) else ""


def _literals(node):
    """Numbers, and the strings that hold numbers. Claims state no rule, and an index is no figure."""
    if (isinstance(node, ast.keyword) and node.arg == "claims") or _called(node) == "Jumps":
        return
    if isinstance(node, ast.Subscript):
        return
    if isinstance(node, ast.Constant) and type(node.value) in (int, float):
        yield node
    if _called(node) in ("within", "constant", "grid", "bands"):
        last = node.args[0] if _called(node) == "constant" else node.args[-1]
        texts = last.keys if isinstance(last, ast.Dict) else [last]
        yield from (each for each in texts if isinstance(each, ast.Constant) and isinstance(each.value, str))
    if isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") == "DIPOLE_GAIN_DB":
        yield node.value
    for child in ast.iter_child_nodes(node):
        yield from _literals(child)


def constants(source, only=None):
    """Every figure in a module's source, in order; or those in the assignment to the name `only`."""
    starts = [0]
    for line in source.splitlines(keepends=True):
        starts.append(starts[-1] + len(line))
    statements = [
        each
        for each in ast.parse(source).body
        if only is None or (isinstance(each, ast.Assign) and getattr(each.targets[0], "id", "") == only)
    ]
    found = []
    for node in (each for statement in statements for each in _literals(statement)):
        span = starts[node.lineno - 1] + node.col_offset, starts[node.end_lineno - 1] + node.end_col_offset
        for number in NUMBER.finditer(source, *span):
            found.append(Constant(source.count(b"\n", 0, number.start()) + 1, number.start(), number[0].decode()))
    return sorted(found, key=lambda each: each.start)
