"""Finds rows of limits, in a table of any layout or in prose: a range of frequencies, then numbers or powers of f."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

from rfsym.review.formulas.schedules import ORDER, exponents, schedules
from rfsym.review.formulas.vocabulary import UNIT, converted, unit_at
from rfsym.units import UNITS, Unit

_DIGITS = r"(?:[1-9]\d{0,2}(?:,\d{3})+(?!\d)|\d+(?:[.,]\d+)?|\.\d+)"
_EDGE = rf"(?:[1-9]\d{{0,2}}[ '.]000(?![\d.,])(?<!\b\d\.000)|1 500(?![\d.,])|{_DIGITS})"
_HERTZ = r"(?i:[kmg]?hz)"
_RANGE = re.compile(
    rf"(?<![\w.,/^(-])(?!(?<=[x*] )10 ?-)(?:(?P<low>{_EDGE}) ?(?P<low_unit>{_HERTZ})?"
    rf"(?P<joint> ?\n?(?:-{{1,2}}|~)\n? ?| to | ?[<≤] ?[fF] ?[<≤] ?"
    r"|\s+(?:and|but|to)\s+(?:below|less than|under)\s+| and )"
    rf"(?P<high>{_EDGE})(?:[ \n]?(?P<unit>{_HERTZ}))?(?![\d/]|\.\d)"
    rf"|(?P<open>(?i:below|above|under|over|less than|greater than)\s+|(?:[fF] ?)?[<≤>≥] ?)(?P<edge>{_EDGE})"
    rf"(?!\d|[.,]\d| ?(?:{_HERTZ})?(?: ?[-~] ?\d|\s+(?:and|but|to)\s+(?:below|less|under|\d)))"
    rf"(?:\s?(?P<edge_unit>{_HERTZ}))?)"
)
_COEFFICIENT = re.compile(
    rf"(?P<digits>{_DIGITS})(?:[eE](?P<e>[-+]\d\d?)"
    r"| ?[*xX·] ?10 ?\^? ?\(?(?P<power>- ?\d)(?:(?<=\(-\d)\))?)?(?![\d.]\d)"
)
_VARIABLE = re.compile(
    r" {0,2}(?P<sign>[*x·/]?) {0,2}(?P<open>\(?)(?P<root>(?:√|sqrt) ?\(?)?(?P<letter>[fFRr])(?P<giga>_?G(?:Hz)?)?"
    r"(?:_?M(?:Hz)?| ?\(MHz\))?(?![A-Za-eg-z])"
)
_RAISED = re.compile(r" ?\^ ?\(? ?(1/2|-?\d+(?:[.,]\d+)?)(?: ?\))?")
_FLAT = re.compile(r"( {0,2}|\n)\(?(1/2|\d(?:[.,]\d+)?)(?:(?<=\(1/2)\))?(?![\d.,]?\d| ?/ ?\d|\s?[-~]\s?\d)")
_DIVISOR = re.compile(rf" ?/ ?({_DIGITS})")
_FILLER = re.compile(
    r"(?:[\s*()\[\]|≤<:=_…†]|[-/\\]+(?![\d.]*\d)|\.(?!\d)|\^\([^()]{1,5}\)|(?i:n/?\.?a\b|none\b|instantaneous))*"
)
_STATED = re.compile(r"(?<![\w.,/^])(?:\d|[fF] ?/)")
_PROSE_REACH = 220


@dataclass(frozen=True)
class Cell:
    """A limit as it is printed: a coefficient times powers of the frequency and the distance."""

    start: int
    end: int
    coefficients: tuple[float, ...]
    """More than one if a comma may mark thousands or decimals."""
    rounding: float
    """Half a unit of the coefficient's last digit, relative to it."""
    frequency_power: float = 0
    distance_power: float = 0
    gigahertz: bool = False
    unit: Unit | None = None

    @property
    def is_formula(self) -> bool:
        return bool(self.frequency_power or self.distance_power)


@dataclass(frozen=True)
class Row:
    start: int
    end: int
    """Of the range."""
    low: float | None
    high: float | None
    """In MHz."""
    unit: Unit
    cells: tuple[Cell, ...]
    prose: bool

    @property
    def edges(self) -> list[float]:
        return [edge for edge in (self.low, self.high) if edge is not None]


def rows_of(text: str) -> Iterator[Row]:
    ranges = list(_ranges(text))
    for position, (found, (low, high, unit)) in enumerate(ranges):
        stop = ranges[position + 1][0].start() if position + 1 < len(ranges) else len(text)
        cells = (
            []
            if found["open"] and found["open"][0].isalpha() and not _opens_line(text, found.start())
            else _cells(text, found.end(), stop)
        )
        prose = not cells
        if prose and (found["unit"] or found["edge_unit"]):
            line_start = max(text.rfind("\n", 0, found.start()) + 1, ranges[position - 1][0].end() if position else 0)
            closes_line = not text[found.end() : found.end() + 200].partition("\n")[0].strip(" .;,)")
            before = _stated(text, max(line_start, found.start() - 60), found.start())[-1:] if closes_line else []
            cells = before or _stated(text, found.end(), min(stop, found.end() + _PROSE_REACH))[:1]
        if cells:
            yield Row(found.start(), found.end(), low, high, unit, tuple(cells), prose)


def _ranges(text: str) -> Iterator[tuple[re.Match[str], tuple[float | None, float | None, Unit]]]:
    known, position = frozenset().union(*(each.edges for each in schedules())), 0
    while found := _RANGE.search(text, position):
        # A dash for an empty cell makes a false range out of its neighbours, of which the second may open a true one.
        span = _span(text, found, known)
        position = found.end() if span or found["open"] else found.end("low")
        if span:
            yield found, span


def _opens_line(text: str, position: int) -> bool:
    return bool(re.search(r"(?:^|[\n\t|])[ >]*$", text[max(position - 60, 0) : position]))


def _span(text: str, found: re.Match[str], known: frozenset[float]) -> tuple[float | None, float | None, Unit] | None:
    """The range in MHz and its printed unit, if it may be a row of a schedule."""

    def unit(*groups: str) -> Unit:
        spelled = next((unit_at(found[group], 0) for group in groups if found[group]), None)
        return spelled[0] if spelled else UNITS["MHz"]

    def megahertz(digits: str, counted: Unit) -> float:
        values = [
            round(converted(value, counted, UNITS["MHz"]), 9)
            for value in _values(re.sub(r"[ ']|(?<=\d\d)\.(?=000$)", "", digits))
        ]
        return next((value for value in values if value in known), values[0])

    if found["open"]:
        edge = megahertz(found["edge"], unit("edge_unit"))
        if edge not in known or not (
            found["edge_unit"] or (_opens_line(text, found.start()) and text[found.start() - 1] != "\t")
        ):
            return None
        below = re.match(r"(?i)below|under|less|.*[<≤]", found["open"])
        return (None, edge, unit("edge_unit")) if below else (edge, None, unit("edge_unit"))
    low, high = megahertz(found["low"], unit("low_unit", "unit")), megahertz(found["high"], unit("unit", "low_unit"))
    hits = (low in known) + (high in known)
    spaced = found["joint"].startswith(" ") and not found["unit"] and not _opens_line(text, found.start())
    if (
        not 0 < low < high
        or hits < 2 - _opens_line(text, found.start())
        or (found["joint"] == " and " and not found["unit"])
    ):
        return None
    if spaced and not any({low, high} <= each.edges for each in schedules()):
        return None
    return low, high, unit("unit", "low_unit")


def _values(digits: str) -> list[float]:
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", digits):
        return [float(digits.replace(",", "")), *([float(digits.replace(",", "."))] if digits.count(",") == 1 else [])]
    return [float(digits.replace(",", "."))]


def _cells(text: str, position: int, stop: int) -> list[Cell]:
    """The cells that follow a range: those of its line or, if each has a line of its own, those up to the next row."""
    cells: list[Cell] = []
    flattened = False
    while len(cells) < 2 * len(ORDER):
        filler = _FILLER.match(text, position, stop)
        assert filler
        flattened |= not cells and "\n" in filler[0]
        cell = None if "\n" in filler[0] and not flattened else _cell(text, filler.end(), stop)
        if cell is None or (
            not cell.unit
            and re.match(r"[.)]? ?[A-Za-z]{2}(?<!In)", text[cell.end : cell.end + 4])
            and not cell.is_formula
        ):
            break
        cells.append(cell)
        position = spelled[1] if cell.unit and (spelled := _unit_after(text, cell.end)) else cell.end
    return cells


def _stated(text: str, start: int, stop: int) -> list[Cell]:
    """The limits in a stretch of prose: values with the unit of one, or powers of f."""
    cells: list[Cell] = []
    for found in _STATED.finditer(text, start, stop):
        cell = None if cells and found.start() < cells[-1].end else _cell(text, found.start(), stop)
        if cell and (cell.unit or cell.is_formula):
            cells.append(cell)
    return cells


def _unit_after(text: str, position: int) -> tuple[Unit, int] | None:
    gap = re.match(rf"\)?\*? {{0,2}}\n?\(?(?={UNIT})", text[position : position + 30])
    spelled = unit_at(text, position + gap.end()) if gap else None
    return spelled if spelled and spelled[0].dimension in ORDER and not spelled[0].decibels else None


def _cell(text: str, start: int, stop: int) -> Cell | None:
    coefficients, rounding, position, gigahertz = [1.0], 0.0, start, False
    if found := _COEFFICIENT.match(text, start, stop):
        digits = found["digits"][:30]
        scale = 10.0 ** int((found["e"] or found["power"] or "0").replace(" ", ""))
        values = _values(digits)
        places = 0 if len(values) > 1 else len(re.split(r"[.,]", digits + ".")[1])
        coefficients, position = [value * scale for value in values], found.end()
        rounding = 0.5 * 10.0**-places / values[0] if values[0] else 0
    powers = {"f": 0.0, "r": 0.0}
    while (variable := _VARIABLE.match(text, position, stop)) and not powers[variable["letter"].lower()]:
        # "f/200" after a space is the next cell.
        if position > start and not variable["sign"] and variable[0][0] == " " and _DIVISOR.match(text, variable.end()):
            break
        power, position = _power(text, variable, stop)
        powers[variable["letter"].lower()] = -power if variable["sign"] == "/" else power
        gigahertz |= bool(variable["giga"])
    if any(powers.values()) and (divisor := _DIVISOR.match(text, position, stop)) and (by := _values(divisor[1])[0]):
        coefficients, position = [each / by for each in coefficients], divisor.end()
    if position == start or not math.isfinite(coefficients[0]):
        return None
    spelled = _unit_after(text, position)
    return Cell(
        start,
        position,
        tuple(coefficients),
        rounding,
        powers["f"],
        powers["r"],
        gigahertz,
        spelled[0] if spelled else None,
    )


def _power(text: str, variable: re.Match[str], stop: int) -> tuple[float, int]:
    """The exponent of a variable, and where it ends."""
    position = variable.end()
    closed = text[position : position + 1] == ")" and "(" in variable[0]
    if variable["root"]:
        return 0.5, position + closed
    position += closed
    found = _RAISED.match(text, position, stop) or _FLAT.match(text, position, stop)
    if found is None:
        return 1, position
    digits = found[found.lastindex or 1]
    power = 0.5 if digits == "1/2" else float(digits.replace(",", "."))
    if found.re is _FLAT and found[1] and power not in exponents():
        return 1, position
    return (power, found.end()) if abs(power) < 10 else (1, position)
