"""The figures of a table's cell, as its heading explains them."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from rfsym.review.extract.figures import Figure, Form
from rfsym.review.extract.links import Link, limit_of, link_between, make_result, upper_end
from rfsym.review.lexicon import roles as r
from rfsym.review.lexicon.labels import LIMITS, RESULTS, Reading, fits_without_unit, readings
from rfsym.review.lexicon.numbers import Number, numbers_in
from rfsym.review.lexicon.traits import Trait, traits_in
from rfsym.review.lexicon.units import unit_spans
from rfsym.review.report import Place
from rfsym.units import UNITS, Unit

_BETWEEN_VALUES = re.compile(
    r"(?i)(?:[\s()\[\]<>≤≥±~/*=,-]|\^\(?[\d#a-z]{1,2}\)?|to|or|max|e\.?i?\.?r\.?p\.?|note ?\d)*"
)
_OTHER_UNIT = {"dBi": "numeric", "numeric": "dBi", "dBm": "mW", "mW": "dBm", "dBW": "W"}


@dataclass(frozen=True)
class Heading:
    label: str

    @cached_property
    def units(self) -> tuple[Unit, ...]:
        """Those in brackets, or else those that cannot be a symbol."""
        label = re.sub(r"(?i)(dBm|dBi)\s?/\s?(?=m?W|num|lin)", r"\1, ", self.label)
        spans = unit_spans(label)
        bracketed = [span for span in spans if re.search(r"[(\[][^)\]]*$", label[: span[1]])]
        bare = [span for span in spans if span[2] - span[1] > 1 or not label[span[2] :].strip() or span[0].name == "%"]
        # In "gain dBd (linear)" each unit is that of one number of the cell.
        is_pair = len(spans) == 2 and len(bracketed) == 1 and spans[1][1] - spans[0][2] <= 2
        units = [unit for unit, _, _ in (spans if is_pair else bracketed or bare)]
        return tuple(unit for unit in dict.fromkeys(units) if unit.dimension == units[-1].dimension)

    @cached_property
    def readings(self) -> tuple[Reading, ...]:
        return readings(self.label, self.units[0] if self.units else None)

    @cached_property
    def names_quantity(self) -> bool:
        """Whether it says more than "value" or "result"."""
        roles = tuple(dict.fromkeys(reading.role for reading in self.readings))
        return bool(roles) and roles != RESULTS and (roles != LIMITS or bool(re.search("(?i)limit", self.label)))


def values_in(text: str, decimal_commas: bool) -> list[Number]:
    """The numbers of a cell that holds nothing but values. None of one that holds a name or a sentence."""
    numbers = list(numbers_in(text.strip(), decimal_commas))
    starts = [0, *(number.unit_end for number in numbers)]
    ends = [*(number.start for number in numbers), len(text)]
    text = text.strip()
    is_values = all(_BETWEEN_VALUES.fullmatch(text[start:end]) for start, end in zip(starts, ends, strict=True))
    return numbers if is_values and len(numbers) <= 6 and not text.startswith("802.1") else []


def figures_of_cell(text: str, numbers: list[Number], place: Place, heading: Heading) -> list[Figure]:
    text = text.strip()
    label = " ".join([heading.label, *re.findall(r"(?i)\be\.?i?\.?r\.?p\b", text)])
    figures: list[Figure] = []
    for at, number in enumerate(numbers):
        gap = text[numbers[at - 1].unit_end if at else 0 : number.start]
        last = figures[-1] if figures else None
        link = link_between(numbers[at - 1], gap, number) if at else None
        if last and link is Link.RANGE:
            _make_range(last, number, label)
            continue
        figure = Figure(number, replace(place, column=(place.column or 0) + number.start), label, (), Form.CELL)
        figure.is_bound = not last and bool(re.search("[<>≤≥]", gap))
        if gap.rstrip().endswith("±"):
            figure.readings = (Reading(r.TOLERANCE, UNITS["dB"]),)
            if last:
                _make_target(last, figure)
        elif last and link is Link.COMPARISON:
            _make_comparison(last, figure)
        else:
            _read(figure, _unit(number, heading, last, gap), last if link is Link.RESTATEMENT else None)
        figures.append(figure)
    return figures


def _unit(number: Number, heading: Heading, last: Figure | None, gap: str) -> Unit | None:
    if number.unit or not heading.units:
        return number.unit
    if not last:
        return heading.units[0]
    if len(heading.units) > 1:
        return heading.units[1]
    return UNITS[_OTHER_UNIT.get(heading.units[0].name, heading.units[0].name)] if "(" in gap else heading.units[0]


def _read(figure: Figure, unit: Unit | None, linked: Figure | None) -> None:
    value = figure.number.value
    figure.readings = tuple(found for found in readings(figure.label, unit) if unit or fits_without_unit(found, value))
    figure.has_unit, figure.traits = unit is not None, traits_in(figure.label)
    if not linked or not unit or not linked.readings or linked.readings[0].unit.dimension != unit.dimension:
        return
    # In "25 (14 dBi)" the first number is the linear gain, whatever the heading says.
    is_bare = not linked.number.unit and (not linked.has_unit or linked.readings[0].unit is unit)
    if figure.number.unit and is_bare and unit.name in _OTHER_UNIT:
        linked.readings, linked.has_unit = readings(linked.label, UNITS[_OTHER_UNIT[unit.name]]), True
    if linked.readings and linked.readings[0].unit is not unit:
        figure.twin = linked


def _make_range(first: Figure, second: Number, label: str) -> None:
    first.upper = upper_end(first.number, second)
    if second.unit and not first.number.unit:
        first.readings, first.has_unit = readings(label, second.unit), True


def _make_target(power: Figure, tolerance: Figure) -> None:
    """The `a` of `a ± b` is a power in dBm before its tolerance, whatever the heading calls the pair."""
    power.tolerance = tolerance
    if power.role in (r.TOLERANCE, r.POWER, "") and not (power.number.unit and not power.number.unit.decibels):
        power.readings, power.has_unit = (Reading(r.POWER, UNITS["dBm"]),), True
    power.traits = power.traits - {Trait.TUNED, Trait.MAXIMUM} | {Trait.TARGET}


def _make_comparison(result: Figure, limit: Figure) -> None:
    make_result(result)
    limit.readings, limit.has_unit = limit_of(result, limit.number, limit.number.unit), result.has_unit
    result.limit = limit
