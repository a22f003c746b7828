"""Reads data/: the figures of the regulations, transcribed apart from rfsym/rules/.

There is a file for each module, and in it a section for each formula or sum:

evidence    how well its source is known
ranges      of the inputs, but for those that take any positive value or any level
edges       at which its tables change row, where `tables` does not give them
refuses     inputs that are in range and miss a requirement
worked      inputs, and the rule's arithmetic written out for them
tables      the printed rows, with f in MHz
values      published results. They hold to their last digit, unless `within` says otherwise. In a `grid`, the first
            line has the second input.

What is marked "unconfirmed", as the evidence or beside a figure, is a second transcription. It catches a slip of the
keyboard and confirms nothing. The tests check that results say so, and that no others do.
"""

import math
import tomllib
from fractions import Fraction
from pathlib import Path

from rfsym.core import Interval
from rfsym.units import UNITS

SECTIONS = {
    f"{path.stem}.{name}": section
    for path in sorted((Path(__file__).parent / "data").glob("*.toml"))
    for name, section in tomllib.loads(path.read_text(encoding="utf-8")).items()
}


def arguments(text):
    return dict(each.split("=") for each in text.split(", ") if each)


def arithmetic(text, **symbols):
    """Our own data, in Python's floats."""
    return eval(text, {"__builtins__": {}, "sqrt": math.sqrt, "log10": math.log10, "pi": math.pi}, symbols)


def interval(text):
    """Such as "(0, 200] mm" or "[1, inf)", as a range and its unit."""
    low, high, *unit = text.split()
    top = None if high == "inf)" else Fraction(high[:-1])
    return Interval(Fraction(low[1:-1]), top, low[0] == "[", high[-1] == "]" or top is None), UNITS[
        unit[0] if unit else "1"
    ]


def printed(table):
    """Each value of a table of `values`, as its arguments and its digits."""
    lines = [line.split() for line in table["rows"].strip().splitlines()]
    if table.get("grid"):
        lines = [
            [row, *cell] for row, *cells in lines[1:] for cell in zip(lines[0], cells, strict=True) if cell[1] != "-"
        ]
    for *numbers, digits in lines:
        given = arguments(table.get("given", ""))
        for heading, number in zip(table["inputs"], numbers, strict=True):
            name, _, unit = heading.partition(" ")
            given[name] = number if unit in ("", "1") else f"{number} {unit}"
        yield given, digits


def last_digit(digits):
    return Fraction(1, 10 ** len(digits.partition(".")[2]))


def as_printed(trace, text):
    """Whether a result rounds to a printed figure, such as "54.05 mW"."""
    digits, _, unit = text.partition(" ")
    return abs(trace.result.magnitude(unit or "1") - Fraction(digits)) <= last_digit(digits) / 2
