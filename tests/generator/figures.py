"""The author's spreadsheet: figures that follow from each other, and the places where they are printed."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field

from tests.generator.document import mark
from tests.generator.regulations import DIPOLE_DB

SCALES = {
    **{"mW": 1, "W": 1e3, "dBm": 1, "dBW": 1e3},
    **{"numeric": 1, "dBi": 1, "dBic": 1, "dBd": 10 ** (DIPOLE_DB / 10)},
    **{"mm": 0.1, "cm": 1, "m": 100, "in": 2.54, "ft": 30.48},
    **{"mW/cm²": 1, "W/m²": 0.1, "µW/cm²": 1e-3},
    **{"MHz": 1, "GHz": 1e3, "": 1, "%": 0.01},
}
"""The size of each unit, or of a decibel unit's reference, among those of its kind."""


def is_decibel(unit):
    return unit.startswith("dB")


def converted(value, source, target):
    linear = (10 ** (value / 10) if is_decibel(source) else value) * SCALES[source] / SCALES[target]
    return 10 * math.log10(linear) if is_decibel(target) else linear


@dataclass(eq=False)
class Figure:
    what: str
    unit: str
    value: float
    decimals: int
    rule: Callable | None = None
    """From the parents' values. An input has none."""
    parents: tuple = ()
    working: str = ""
    """The arithmetic as an author writes it out, with {0} for the first parent."""
    slips: dict = field(default_factory=dict)
    """What people do in place of the rule, by name."""
    variants: tuple[Callable, ...] = ()
    """Other rules that an engineer would accept. An error is clear of these as well."""
    qualifier: str = ""
    """What sets it apart from its like: an authority, a tier, an antenna."""
    text: str = ""
    """What is printed for an input that is more than a number: a range, or a power with its tolerance."""
    is_implied: bool = False
    """Whether an engineer knows this input though the report does not print it."""
    is_copy: bool = False
    """Copies are not results: they count only when they are wrong."""
    is_exact: bool = False
    """Whether it keeps its decimals however few digits that leaves, as a regulation's own figure does."""

    def rounded(self, style):
        """The digits as printed with a decimal point, and half the last place."""
        size, decimals = abs(self.value), self.decimals
        if self.rule and size and not is_decibel(self.unit):
            magnitude = math.floor(math.log10(size))
            if size < style.scientific_below:
                return f"{self.value:.2E}", 0.005 * 10**magnitude
            decimals = max(decimals, (1 if self.is_exact else style.least_digits) - 1 - magnitude)
        digits = f"{self.value:.{decimals}f}"
        return digits.lstrip("-") if float(digits) == 0 else digits, 0.5 * 10**-decimals


@dataclass(eq=False)
class Comparison:
    """A figure that must not be over its limit."""

    figure: Figure
    limit: Figure | float

    @property
    def share(self):
        if not isinstance(self.limit, Figure):
            return self.figure.value / self.limit
        linear = 10 ** (self.figure.value / 10) if is_decibel(self.figure.unit) else self.figure.value
        limit = converted(self.limit.value, self.limit.unit, self.figure.unit) if self._differ else self.limit.value
        return linear / (10 ** (limit / 10) if is_decibel(self.figure.unit) else limit)

    @property
    def _differ(self):
        return self.limit.unit != self.figure.unit


@dataclass(eq=False)
class Verdict:
    comparisons: tuple[Comparison, ...]
    passed: str
    failed: str


class Sheet:
    """Printing a figure leaves a mark in the text. Its digits are filled in once the slip is known."""

    def __init__(self, rng, style, first_mark=0):
        self.rng, self.style = rng, style
        self.figures, self.comparisons = [], []
        self.printings = {}
        """By mark: a Figure, a Verdict, or a function that gives words."""
        self.repeats = set()
        """The marks that restate a figure which is worked out elsewhere."""
        self.description, self.summary = [], []
        """Blocks for the first pages of the report."""
        self.may_slip = False
        self.planned_slip = None
        """A figure and the name of its slip, where the slip shows in the layout as well."""
        self._first_mark, self._conversions = first_mark, {}

    def given(self, what, unit, value, decimals=0, **details):
        """An input. It is printed with all its digits, and with at least `decimals`."""
        value = round(value, 6)
        needed = len(f"{value:.6f}".rstrip("0").partition(".")[2])
        return self._added(Figure(what, unit, value, max(needed, decimals), **details))

    def result(self, what, unit, rule, parents, working="", **details):
        value = rule(*(parent.value for parent in parents))
        decimals = self.style.decimals(what, unit)
        return self._added(Figure(what, unit, value, decimals, rule, tuple(parents), working, **details))

    def greatest(self, figures, **details):
        """The greatest of like figures, copied to another place."""
        slips = {"wrong worst row": lambda *values: sorted(values)[-2]} if len(figures) > 1 else {}
        like = figures[0]
        details = {"qualifier": like.qualifier, "slips": slips, "is_copy": True, **details}
        return self.result(like.what, like.unit, lambda *values: max(values), figures, **details)

    def convert(self, figure, unit):
        """The figure in another unit: the same figure each time, so that what is printed is what is used."""
        source = figure.unit
        if source == unit:
            return figure
        origin = next((key[0] for key, known in self._conversions.items() if known is figure), None)
        if origin and origin.unit == unit:
            return origin
        if (figure, unit) not in self._conversions:
            working, slips = _conversion(source, unit)
            self._conversions[figure, unit] = self.result(
                figure.what,
                unit,
                lambda value: converted(value, source, unit),
                [figure],
                working,
                slips=slips,
                qualifier=figure.qualifier,
            )
        return self._conversions[figure, unit]

    def compare(self, figure, limit):
        self.comparisons.append(Comparison(figure, limit))
        return self.comparisons[-1]

    def show(self, printing, again=False):
        """The mark that stands for it in the text."""
        placeholder = mark(self._first_mark + len(self.printings))
        self.printings[placeholder] = printing
        if again:
            self.repeats.add(placeholder)
        return placeholder

    def with_unit(self, figure, again=False):
        return self.style.attach_unit(self.show(figure, again), figure.unit)

    def verdict(self, comparisons, words=None):
        return self.show(Verdict(tuple(comparisons), *(words or self.style.verdict_words)))

    def can_write_out(self, figure, printed):
        used = [figure.parents[int(position)] for position in re.findall(r"\{(\d+)\}", figure.working)]
        return bool(used) and all(
            not parent.text and (not parent.rule or parent in printed or self.can_write_out(parent, printed))
            for parent in used
        )

    def written_out(self, figure, printed, with_units=False):
        """The figure's arithmetic with numbers in it, or "". Steps that are not among `printed` are expanded."""
        if not self.can_write_out(figure, printed):
            return ""
        operands = []
        for position, parent in enumerate(figure.parents):
            if f"{{{position}}}" not in figure.working:
                operands.append("")
            elif parent.rule and parent not in printed:
                operands.append(f"({self.written_out(parent, printed, with_units)})")
            else:
                has_unit = with_units and parent.unit not in ("numeric", "%", "")
                operand = self.with_unit(parent, again=True) if has_unit else self.show(parent, again=True)
                is_raised = re.search(rf"\{{{position}\}}[²^]", figure.working)
                is_small = parent.rule and 0 < parent.value < 10 * self.style.scientific_below
                operands.append(f"({operand})" if parent.value < 0 or is_small or (has_unit and is_raised) else operand)
        return self.style.arithmetic(figure.working).format(*operands)

    def _added(self, figure):
        self.figures.append(figure)
        return figure


def _conversion(source, target):
    """The arithmetic of a change of unit, and its slips."""
    factor = SCALES[source] / SCALES[target]
    scaling = "" if factor == 1 else f" × {factor:.4g}" if factor > 1 else f" / {1 / factor:.4g}"
    if is_decibel(source) and is_decibel(target):
        shift = 10 * math.log10(factor)
        slips = {"sign of a correction": lambda value: value - shift, "not converted": lambda value: value}
        return f"{{0}} {'+' if shift >= 0 else '-'} {abs(shift):.4g}", slips
    if is_decibel(source):
        slips = {
            "decibels taken as linear": lambda value: abs(value) * factor,
            "20 log for 10 log": lambda value: 10 ** (value / 20) * factor,
            "minus sign lost": lambda value: 10 ** (abs(value) / 10) * factor,
        }
        return f"10^({{0}}/10){scaling}", slips
    if is_decibel(target):
        return f"10 × log({{0}}{scaling})", {"20 log for 10 log": lambda value: 20 * math.log10(value * factor)}
    return f"{{0}}{scaling}", {"not converted": lambda value: value} if 0.05 < factor < 20 else {}
