"""Finds rows of limits, in a table of any layout or in prose: a range of frequencies, then numbers or powers of f."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from rfsym.review.catalogue.schedules import MHZ, ORDER, exponents, schedules
from rfsym.review.lexicon.numbers import Number, number_at
from rfsym.review.lexicon.units import converted, unit_at
from rfsym.units import Unit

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
# A space parts the cells of a row, unless it belongs to a power of ten.
_COEFFICIENT = re.compile(rf"{_DIGITS}(?:[eE][-+]\d\d?| ?[*xX·] ?10 ?\^? ?(?:- ?\d|\(- ?\d\)))?(?![\d.]\d)")
_BEFORE_UNIT = re.compile(r"\)?\*? {0,2}\n?\(?")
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
class LimitCell:
    """A limit as it is printed: a coefficient times powers of the frequency and the distance."""

    start: int
    end: int
    coefficients: tuple[float, ...]
    """More than one if a comma may mark thousands or decimals."""
    rounding: float
    """Half a unit of the coefficient's last digit, relative to it."""
    frequency_power: float = 0
    distance_power: float = 0
    is_in_gigahertz: bool = False
    unit: Unit | None = None

    @property
    def is_formula(self) -> bool:
        return bool(self.frequency_power or self.distance_power)


@dataclass(frozen=True)
class LimitRow:
    start: int
    end: int
    """Of the range."""
    low: float | None
    high: float | None
    """In MHz."""
    unit: Unit
    cells: tuple[LimitCell, ...]
    is_prose: bool

    @property
    def edges(self) -> list[float]:
        return [edge for edge in (self.low, self.high) if edge is not None]


def limit_rows(text: str) -> Iterator[LimitRow]:
    ranges = list(_ranges(text))
    for position, (found, (low, high, unit)) in enumerate(ranges):
        start, end = found.span()
        stop = ranges[position + 1][0].start() if position + 1 < len(ranges) else len(text)
        is_in_sentence = found["open"] and found["open"][0].isalpha() and not _opens_line(text, start)
        cells = [] if is_in_sentence else _cells(text, end, stop)
        is_prose = not cells
        if is_prose and (found["unit"] or found["edge_unit"]):
            earliest = max(start - 60, ranges[position - 1][0].end() if position else 0)
            closes_line = not text[end : end + 200].partition("\n")[0].strip(" .;,)")
            before = _stated(text, text.rfind("\n", earliest, start) + 1 or earliest, start) if closes_line else []
            cells = before[-1:] or _stated(text, end, min(stop, end + _PROSE_REACH))[:1]
        if cells:
            yield LimitRow(start, end, low, high, unit, tuple(cells), is_prose)


def _ranges(text: str) -> Iterator[tuple[re.Match[str], tuple[float | None, float | None, Unit]]]:
    known, position = frozenset().union(*(schedule.edges for schedule in schedules())), 0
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
        return spelled[0] if spelled else MHZ

    def megahertz(digits: str, counted: Unit) -> float:
        numbers = _numbers(re.sub(r"[ ']|(?<=\d\d)\.(?=000$)", "", digits))
        values = [round(converted(number.value, counted, MHZ), 9) for number in numbers]
        return next((value for value in values if value in known), values[0] if values else 0)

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
    if spaced and not any({low, high} <= schedule.edges for schedule in schedules()):
        return None
    return low, high, unit("unit", "low_unit")


def _numbers(printed: str) -> list[Number]:
    """Two if a comma may mark thousands or decimals."""
    return list(dict.fromkeys(filter(None, (number_at(printed, 0, commas) for commas in (False, True)))))


def _cells(text: str, position: int, stop: int) -> list[LimitCell]:
    """The cells that follow a range: those of its line or, if each has a line of its own, those up to the next row."""
    cells: list[LimitCell] = []
    flattened = False
    while len(cells) < 2 * len(ORDER):
        filler = _FILLER.match(text, position, stop)
        assert filler
        flattened |= not cells and "\n" in filler[0]
        cell = None if "\n" in filler[0] and not flattened else _cell(text, filler.end(), stop)
        opens_words = cell and re.match(r"[.)]? ?[A-Za-z]{2}(?<!In)", text[cell.end : cell.end + 4])
        if cell is None or (opens_words and not cell.unit and not cell.is_formula):
            break
        cells.append(cell)
        position = spelled[1] if cell.unit and (spelled := _unit_after(text, cell.end)) else cell.end
    return cells


def _stated(text: str, start: int, stop: int) -> list[LimitCell]:
    """The limits in a stretch of prose: values with the unit of one, or powers of f."""
    cells: list[LimitCell] = []
    for found in _STATED.finditer(text, start, stop):
        cell = None if cells and found.start() < cells[-1].end else _cell(text, found.start(), stop)
        if cell and (cell.unit or cell.is_formula):
            cells.append(cell)
    return cells


def _unit_after(text: str, position: int) -> tuple[Unit, int] | None:
    gap = _BEFORE_UNIT.match(text, position)
    spelled = unit_at(text, gap.end()) if gap else None
    return spelled if spelled and spelled[0].dimension in ORDER and not spelled[0].decibels else None


def _cell(text: str, start: int, stop: int) -> LimitCell | None:
    coefficients, rounding, position, gigahertz = [1.0], 0.0, start, False
    if (found := _COEFFICIENT.match(text, start, stop)) and (numbers := _numbers(found[0])):
        coefficients, position = [number.value for number in numbers], found.end()
        rounding = numbers[0].step / 2 / numbers[0].value if numbers[0].value else 0
    powers = {"f": 0.0, "r": 0.0}
    while (variable := _VARIABLE.match(text, position, stop)) and not powers[variable["letter"].lower()]:
        # "f/200" after a space is the next cell.
        if position > start and not variable["sign"] and variable[0][0] == " " and _DIVISOR.match(text, variable.end()):
            break
        power, position = _power(text, variable, stop)
        powers[variable["letter"].lower()] = -power if variable["sign"] == "/" else power
        gigahertz |= bool(variable["giga"])
    divisor = _DIVISOR.match(text, position, stop) if any(powers.values()) else None
    if divisor and (numbers := _numbers(divisor[1])) and numbers[0].value:
        coefficients, position = [coefficient / numbers[0].value for coefficient in coefficients], divisor.end()
    if position == start:
        return None
    unit = spelled[0] if (spelled := _unit_after(text, position)) else None
    return LimitCell(start, position, tuple(coefficients), rounding, powers["f"], powers["r"], gigahertz, unit)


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
